"""How long work reports its progress without knowing about terminals."""

from collections.abc import Callable

Progress = Callable[[float, float], None]
"""Called with the work done so far and the total."""


def no_progress(done: float, total: float) -> None:
    """The `Progress` that shows nothing."""
