"""How the time and the memory of reading grow with the number of elements.

Run it as `python benchmarks/reading.py`, on Linux. Each model is read in a process of its own. Memory is what
that process and its mesher gain over reading the smallest frame.
"""

import re
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import psutil

from taishin.analysis import Opening, Rectangle, Wall, regular_frame
from taishin.ifc_mapping.writing import building_ifc
from taishin.job import Job

SIZES = ((1, 1, 1), (6, 5, 7), (8, 7, 12), (10, 9, 16), (13, 11, 20))
"""Bays each way, and storeys."""


def building(along, across, storeys):
    frame = regular_frame(
        [6000] * along, [6000] * across, [3500] * storeys, Rectangle(700, 700), Rectangle(400, 700)
    )
    window = (Opening(2000, 900, 2000, 1200),)
    walls = [
        Wall(storey=storey, axis=((6000 * bay, y), (6000 * bay + 6000, y)), thickness=180, openings=window)
        for storey in range(storeys)
        for bay in range(along)
        for y in (0, 6000 * across)
    ]
    return replace(frame, walls=tuple(walls))


def peak_kib(pid):
    """Unlike `getrusage`, this does not start from the size of the process's parent."""
    return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text("utf-8"))[1])


def read(small, path):
    assert Job(small, None).buildings  # The libraries and the mesher start once, whatever the size.
    start = time.perf_counter()
    (found,) = Job(path, None).buildings
    seconds = time.perf_counter() - start
    kib = sum(peak_kib(own.pid) for own in (psutil.Process(), *psutil.Process().children()))
    print(len(found.provenance.elements), seconds, kib / 1024)


def main():
    with tempfile.TemporaryDirectory() as folder:
        paths, rows = [Path(folder) / f"{number}.ifc" for number in range(len(SIZES))], []
        for path, size in zip(paths, SIZES, strict=True):
            path.write_bytes(building_ifc(building(*size)))
        for path in paths:
            said = subprocess.check_output([sys.executable, __file__, paths[0], path], text=True)
            rows.append([float(own) for own in said.split()])
    print("elements  seconds  ms each  MiB  KiB each")
    for count, seconds, mib in rows[1:]:
        gained = mib - rows[0][2]
        print(
            f"{count:8.0f} {seconds:8.1f} {1000 * seconds / count:8.2f} {gained:4.0f} "
            f"{1024 * gained / count:9.0f}"
        )


if __name__ == "__main__":
    read(*map(Path, sys.argv[1:])) if len(sys.argv) > 1 else main()
