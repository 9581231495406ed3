"""Being told to stop, in whatever way, as one thing."""

import signal
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager


@contextmanager
def termination_as_interrupt() -> Iterator[None]:
    """Within the block, `kill` and a closed terminal act like Ctrl-C, so that work gets saved."""
    with ExitStack() as stack:
        for number in (signal.SIGTERM, signal.SIGHUP):
            if signal.getsignal(number) is signal.SIG_DFL:  # nohup's choice stands
                signal.signal(number, signal.default_int_handler)
                stack.callback(signal.signal, number, signal.SIG_DFL)
        yield
