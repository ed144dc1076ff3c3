"""Time Taishin beside OpenSees, on the same frames and through the same steps.

Run it as `python benchmarks/speed.py [PART...]`. With no part it runs them all:

    push      pushes of 5, 15 and 30 storeys in both programs; each time covers gravity and the push
    rating    reading and rating the five-storey frame in one direction, against OpenSees' push alone
    history   a motion of 40 s on that frame in both programs
    growth    Taishin alone, on 3 and 30 storeys of one plan

Taishin's times are the best of three in a warm process. The last line is JSON.
"""

import json
import sys
import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import five_storey
import numpy as np
from measuring import timed

import taishin
from taishin import examples
from taishin.analysis import HistoryOptions, Motion, Options, Shaking, Site, rate, shake
from taishin.analysis.code.spectrum import very_rare_demand
from taishin.analysis.motions.synthetic import synthetic_motion
from taishin.analysis.solver.elastic import Elastic
from taishin.ifc_mapping.writing import building_ifc

REPEATS = 3
STEPS, TRIAL_STEPS = 100, 5
STEP_DRIFT = 1.5 / 20_300
"""Of the height. The roof ends at a drift of about 1/100, well past yield."""
SAME_CURVE, SAME_DRIFT = 0.05, 0.15
"""Further than these shares from Taishin's answer, that of an OpenSees solver is not counted."""
STRONG_MOTION = slice(800, 840)
ONE_DIRECTION = "[analysis]\ndirections = [0]\n"


def push_in_taishin(grid):
    """Seconds, the curve, and the forces that it was pushed with."""
    model = five_storey.model(grid)
    forces, step = five_storey.first_mode_forces(model), STEP_DRIFT * sum(grid.heights)
    return *timed(five_storey.push, model, forces, step, STEPS, repeats=REPEATS), forces


@cache
def push_in_both(grid):
    from opensees_race import fastest
    from opensees_twin import Twin

    model = five_storey.model(grid)
    print(f"Push of {len(grid.heights)} storeys: {len(model.lines)} members, {model.size} equations")
    ours, curve, forces = push_in_taishin(grid)
    roof = curve[-1, 0]

    def gap(other):
        """Over the stretch that both curves cover."""
        shared = curve[curve[:, 0] >= other[0, 0]]
        return np.abs(np.interp(shared[:, 0], *other.T) - shared[:, 1]).max() / curve[:, 1].max()

    theirs, other, choice = fastest(
        grid,
        lambda twin: twin.push(forces, roof * TRIAL_STEPS / STEPS, TRIAL_STEPS),
        lambda twin: twin.push(forces, roof, STEPS),
        lambda other: gap(other) <= SAME_CURVE,
    )
    twin, weight = Twin(grid), sum(floor.mass for floor in model.floors) * 9.80665
    periods = Elastic(model).modes.periods[:3]
    print(f"  Weight, kN           {weight:.0f} and {sum(twin.weights) / 1e3:.0f}")
    print(f"  Periods, s           {np.round(periods, 3)} and {np.round(twin.periods(), 3)}")
    print(f"  Peak base shear, kN  {curve[:, 1].max() / 1e3:.0f} and {other[:, 1].max() / 1e3:.0f}")
    print(f"  The curves are within {gap(other):.1%} of the peak, up to {roof:.0f} mm at the roof")
    return _compared(ours, theirs, choice)


def push():
    return {len(grid.heights): push_in_both(grid) for grid in five_storey.SIZES}


def rating():
    theirs = push_in_both(five_storey.Grid())["opensees_s"]
    with tempfile.TemporaryDirectory() as folder:
        model, settings = (Path(folder, name) for name in examples.example_names("bare"))
        for name, content in examples.example_files("bare").items():
            Path(folder, name).write_bytes(content)
        settings.write_text(settings.read_text("utf-8").replace("[0, 90, 180, 270]", "[0]"), "utf-8")
        taishin.assess(model, settings)
        ours, rated = timed(taishin.assess, model, settings, repeats=REPEATS)
    assert len(rated.cases) == 1
    print(f"Reading and rating in one direction: {ours:.2f} s, or {ours / theirs:.2f} of OpenSees' push")
    return {"taishin_s": round(ours, 3), "share_of_opensees_push": round(ours / theirs, 3)}


def history():
    """The motion fits half of the very rare spectrum. Taishin's time includes making its model."""
    from opensees_race import fastest

    grid, options = five_storey.Grid(), HistoryOptions(directions=(0,), step=0.01)
    building = five_storey.building(grid)
    motion = synthetic_motion(lambda period: very_rare_demand(period, Site()) / 2, 1, "half", duration=40)
    trial = motion.acceleration[STRONG_MOTION]
    print("Time history of 40 s")
    shake(building, [Shaking(Motion("warm", motion.step, trial))], history=options)
    ours, run = timed(lambda: shake(building, [Shaking(motion)], history=options).runs[0], repeats=REPEATS)

    def drift(floors):
        return (np.abs(np.diff(floors, axis=1, prepend=0.0)) / grid.heights).max()

    theirs, floors, choice = fastest(
        grid,
        lambda twin: twin.shake(trial, options.step),
        lambda twin: twin.shake(motion.acceleration, options.step),
        lambda floors: abs(run.max_drift / drift(floors) - 1) <= SAME_DRIFT,
    )
    print(f"  Peak drift           1/{1 / run.max_drift:.1f} and 1/{1 / drift(floors):.1f}")
    print(
        f"  Roof, mm             {1e3 * run.max_roof_displacement_m:.1f} and {abs(floors[:, -1]).max():.1f}"
    )
    print(f"  Ductility {run.max_ductility:.2f}; energy balances to {run.energy.error:.3%}")
    return _compared(ours, theirs, choice)


def growth():
    """Both have the tall frame's sections. From IFC the bars are unknown, so that rating has a range too."""
    times = []
    for storeys in (3, 30):
        grid = five_storey.SIZES[-1].with_storeys(storeys)
        building = five_storey.building(grid)
        with tempfile.TemporaryDirectory() as folder:
            model, settings = Path(folder, "frame.ifc"), Path(folder, "frame.toml")
            model.write_bytes(building_ifc(replace(building, name="Frame")))
            settings.write_text(ONE_DIRECTION, "utf-8")
            times.append(
                {
                    "push": push_in_taishin(grid)[0],
                    "rating": timed(rate, building, Site(), Options(directions=(0,)), repeats=REPEATS)[0],
                    "assess": timed(taishin.assess, model, settings, repeats=REPEATS)[0],
                }
            )
    low, tall = times
    print("Growth from 3 storeys to 30")
    for name in low:
        print(f"  {name:8} {low[name]:.2f} s and {tall[name]:.2f} s: {tall[name] / low[name]:.1f} times")
    return {name: round(tall[name] / low[name], 1) for name in low}


def _compared(ours, theirs, choice):
    print(f"  Taishin {ours:.2f} s; OpenSees {theirs:.1f} s with {choice}: {theirs / ours:.1f} times as fast")
    return {"taishin_s": round(ours, 3), "opensees_s": round(theirs, 2), "times": round(theirs / ours, 1)}


def main(names):
    parts = {part.__name__: part for part in (push, rating, history, growth)}
    if unknown := [name for name in names if name not in parts]:
        sys.exit(f"There is no part called {unknown[0]}.\n\n{__doc__}")
    print(json.dumps({name: parts[name]() for name in names or parts}))


if __name__ == "__main__":
    main(sys.argv[1:])
