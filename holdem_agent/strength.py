"""The strength table: built on first use, kept in the user's cache, and memory-mapped."""

import functools
import os
import stat
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import platformdirs
from numpy.typing import NDArray

from . import _core, progress
from .errors import InputError
from .storage import ARRAY_DAMAGE, replacing

STREET_ROWS = (range(0, 1), range(1, 1756), range(1756, 18188))
"""The rows of the table before the flop, on it and on the turn: one for each board up to suits."""

_SHAPE = (STREET_ROWS[-1].stop, 1326, 2)
_FILE_NAME = "strength-1.npy"
_ROWS_A_TASK = 128


@functools.cache
def strength_table() -> NDArray[np.uint8]:
    """[row, holding]: 255 x the mean and 510 x the standard deviation of the final hand rank."""
    for folder in cache_folders():
        if (table := _open(folder / _FILE_NAME)) is not None:
            return table
    with progress.display("Building the strength table (first use only)") as report:
        built = build_table(report)
    for folder in cache_folders():
        if _store(built, folder / _FILE_NAME) and (table := _open(folder / _FILE_NAME)) is not None:
            return table
    return built


def cache_folders() -> list[Path]:
    """`HOLDEM_CACHE` or the user's cache, and then a private temporary folder for a read-only home."""
    folders = [Path(os.environ.get("HOLDEM_CACHE") or platformdirs.user_cache_dir("holdem-agent"))]
    if hasattr(os, "getuid"):
        spare = Path(tempfile.gettempdir(), f"holdem-agent-{os.getuid()}")
        if not os.path.lexists(spare) or _is_own_folder(spare):
            folders.append(spare)
    return folders


def _is_own_folder(path: Path) -> bool:
    status = path.lstat()
    return stat.S_ISDIR(status.st_mode) and status.st_uid == os.getuid()


def build_table(report: progress.Progress = progress.no_progress) -> NDArray[np.uint8]:
    table = np.zeros(_SHAPE, np.uint8)
    done = 0

    def fill(rows: range) -> int:
        _core.fill_strength_rows(table, rows.start, rows.stop)
        return len(rows)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for street in reversed(STREET_ROWS):
            tasks = [street[start : start + _ROWS_A_TASK] for start in range(0, len(street), _ROWS_A_TASK)]
            for count in pool.map(fill, tasks):
                done += count
                report(done, len(table))
    return table


def _open(path: Path) -> NDArray[np.uint8] | None:
    try:
        table = np.load(path, mmap_mode="r")
    except (OSError, *ARRAY_DAMAGE):
        return None
    whole = table.shape == _SHAPE and table.dtype == np.uint8 and table[0].any() and table[-1].any()
    return np.asarray(table) if whole else None


def _store(table: NDArray[np.uint8], path: Path) -> bool:
    """Two processes may both get here: each renames a whole file of the same bytes into place."""
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with replacing(path) as temporary:
            np.save(temporary, table)
    except (OSError, InputError):
        return False
    return True
