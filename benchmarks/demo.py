"""Time the whole `taishin demo`, first with nothing compiled and then warm, and read its peak memory.

Run it as `python benchmarks/demo.py`, on Linux or macOS.
"""

import os
import subprocess
import sys
import tempfile
import time
from statistics import median

WARM_RUNS = 3


def run(folder):
    """Seconds, MiB, and whether it said that it was compiling."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "taishin", "demo"],
        cwd=folder,
        env={**os.environ, "NUMBA_CACHE_DIR": folder},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
    )
    said = process.stderr.read().decode()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(said)
    mib = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return time.perf_counter() - start, mib, "compiling" in said


def main():
    with tempfile.TemporaryDirectory() as folder:
        first, *warm = (run(folder) for _ in range(1 + WARM_RUNS))
    seconds = median(own[0] for own in warm)
    print(f"First run {first[0]:5.1f} s, {first[1]:4.0f} MiB; says that it compiles: {first[2]}")
    print(f"Warm      {seconds:5.1f} s, {max(own[1] for own in warm):4.0f} MiB; median of {WARM_RUNS}")
    print(f"Compiling adds {first[0] - seconds:.1f} s")


if __name__ == "__main__":
    main()
