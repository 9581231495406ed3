"""The players, and how a name on the command line becomes one."""

DEFAULT_AGENT = "adaptive"
"""The strongest player."""
