"""The time of a call, and the time and peak memory of one whole command, on Linux or macOS."""

import os
import subprocess
import sys
import time


def timed(job, *arguments, repeats=1):
    """The least of so many times in seconds, and the result."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = job(*arguments)
        seconds.append(time.perf_counter() - start)
    return min(seconds), result


def measured(folder, *arguments, **environment):
    """Seconds, MiB, and whether it said that it was compiling."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "taishin", *arguments],
        cwd=folder,
        env={**os.environ, **environment},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
    )
    said = process.stderr.read().decode()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(said)
    mib = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return time.perf_counter() - start, mib, "compiling" in said
