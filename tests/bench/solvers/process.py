"""Runs a whole process against the clock."""

import os
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Timed:
    lines: list[tuple[float, str]]  # each with the second at which it was printed
    seconds: float
    cpu_seconds: float
    peak_megabytes: float


def run_timed(command: list[str], folder: Path, kill_after: float) -> Timed:
    start = time.monotonic()
    with subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          text=True) as process:
        assert process.stdout
        killer = threading.Timer(kill_after, process.kill)
        killer.start()
        lines = [(time.monotonic() - start, line) for line in process.stdout]
        killer.cancel()
        _, process.returncode, usage = os.wait4(process.pid, 0)
    return Timed(lines, time.monotonic() - start, usage.ru_utime + usage.ru_stime,
                 usage.ru_maxrss / 1024)
