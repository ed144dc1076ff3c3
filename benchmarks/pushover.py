"""Time one push of the five-storey frame in Taishin and in OpenSees, through the same steps.

Run it as `python benchmarks/pushover.py`. Each time covers gravity and the push, and is the best of three.
"""

import time

import five_storey
import numpy as np
from opensees_twin import Twin

from taishin.analysis.solver.elastic import Elastic

STEPS, STEP_MM, REPEATS = 100, 1.5, 3
SYSTEMS = ("BandSPD", "ProfileSPD", "BandGeneral", "SparseSYM", "UmfPack")


def timed(job, *arguments):
    start = time.perf_counter()
    result = job(*arguments)
    return time.perf_counter() - start, result


def best(runs):
    return min(runs, key=lambda run: run[0])


def main():
    grid = five_storey.Grid()
    forces = five_storey.first_mode_forces(five_storey.model(grid))
    building_time, model = timed(five_storey.model, grid)
    ours, curve = best(timed(five_storey.push, model, forces, STEP_MM, STEPS) for _ in range(REPEATS))
    print(f"{len(model.lines)} members, {model.size} equations, {STEPS} steps to {curve[-1, 0]:.0f} mm")
    print(f"Taishin              {ours:6.2f} s   (making the model: {building_time:.2f} s)")

    times = {}
    for system in SYSTEMS:
        try:
            runs = (timed(Twin(grid, system).push, forces, curve[-1, 0], STEPS) for _ in range(REPEATS))
            times[system], theirs = best(runs)
        except RuntimeError as error:
            print(f"OpenSees {system:11} {error}")
            continue
        shears = np.interp(curve[:, 0], *theirs.T)
        gap = np.abs(shears - curve[:, 1]).max() / shears.max()
        print(f"OpenSees {system:11} {times[system]:6.2f} s   (curves within {gap:.1%} of the peak)")

    twin = Twin(grid)
    weight = sum(floor.mass for floor in model.floors) * 9.80665
    periods = Elastic(model).modes.periods[:3]
    print(f"Weight, kN           {weight:.0f} and {sum(twin.weights) / 1e3:.0f}")
    print(f"Periods, s           {np.round(periods, 4)} and {np.round(twin.periods(), 4)}")
    print(f"Peak base shear, kN  {curve[:, 1].max() / 1e3:.0f} and {shears.max() / 1e3:.0f}")
    print(f"Taishin is {min(times.values()) / ours:.1f} times as fast as the fastest solver of OpenSees")


if __name__ == "__main__":
    main()
