"""The players, and how a name on the command line becomes one."""
