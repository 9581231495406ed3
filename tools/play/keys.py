"""What the person asks for: single keys from a terminal, or words from a pipe."""

import os
import re
import select
import signal
import sys
import termios
import tty
from collections.abc import Iterator
from contextlib import contextmanager, suppress

HINT, QUIT = "hint", "quit"
_KEYS = {"f": "fold", "c": "call", "k": "call", "x": "call", "r": "raise", "b": "raise"}
_KEYS |= {"h": HINT, "?": HINT, "q": QUIT, "\x04": QUIT}
_WORDS = {word: word for word in _KEYS.values()} | {"check": "call", "bet": "raise", "exit": QUIT}
_ESCAPE_SEQUENCE = re.compile(r"\x1b(?:\[[0-?]*[ -/]*[@-~]|O?.)?")  # the right arrow ends in C
_MAX_LINE = 1 << 20


def on_keyboard() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


@contextmanager
def requests() -> Iterator[Iterator[str]]:
    """Yield an action's name, `HINT`, `QUIT` or else what was typed, until the input ends."""
    if not on_keyboard():
        yield _words()
        return
    terminal = sys.stdin.fileno()
    before = termios.tcgetattr(terminal)
    # After Ctrl-Z, the shell hands the terminal back in line mode.
    handler = signal.signal(signal.SIGCONT, lambda *_: tty.setcbreak(terminal, termios.TCSANOW))
    try:
        tty.setcbreak(terminal, termios.TCSANOW)
        yield _keys(terminal)
    finally:
        signal.signal(signal.SIGCONT, handler)
        with suppress(termios.error):  # the terminal may be gone
            termios.tcsetattr(terminal, termios.TCSAFLUSH, before)


def _keys(terminal: int) -> Iterator[str]:
    with suppress(OSError):
        while typed := _wait_for_keys(terminal):
            for key in _ESCAPE_SEQUENCE.sub("", typed.decode(errors="replace")).lower():
                if not key.isspace():
                    yield _KEYS.get(key, key)


def _wait_for_keys(terminal: int) -> bytes:
    # Python acts on a signal that comes just before a wait only when the wait ends, so keep waits short.
    while not select.select([terminal], [], [], 0.2)[0]:
        pass
    return os.read(terminal, 1024)


def _words() -> Iterator[str]:
    while sys.stdin and (line := sys.stdin.buffer.readline(_MAX_LINE)):
        text = line.replace(b"\0", b"").decode(errors="replace").lower()
        for word in re.findall(r"[^\s,/\ufeff\ufffd]+", text.partition("#")[0]):
            if word not in _WORDS and set(word) <= _KEYS.keys():
                yield from (_KEYS[key] for key in word)
            else:
                yield _WORDS.get(word, word)
