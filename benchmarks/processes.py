"""Running `holdem` in a new process, to see what the whole command costs."""

import json
import os
import subprocess
import sys
import time
from typing import Any, NamedTuple


class Run(NamedTuple):
    result: dict[str, Any]
    seconds: float
    cpu_seconds: float
    megabytes: float


def holdem(*arguments: object) -> Run:
    command = [sys.executable, "-m", "holdem_agent.tools", *map(str, arguments), "--json"]
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(command)} failed")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Run(json.loads(output), time.perf_counter() - started, usage.ru_utime + usage.ru_stime, megabytes)
