"""Finding equilibrium, under a given gravity or at a given displacement.

A push controls the displacement on which its own pattern of forces does work. Equilibrium is then a least
energy under one constraint, with the load factor as its multiplier. So where Newton's method fails, as at a
brittle drop, going downhill still arrives: at the state that the structure would snap to.
"""

import math
from dataclasses import dataclass

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.solver.structure import Structure

TOLERANCE = 1e-4
"""On the forces out of balance, as a share of the largest base shear so far."""
GRAVITY_TOLERANCE = 1e-6
"""The same, as a share of the weight; it serves until there is a base shear."""
NEWTON_ITERATIONS = 14
PATIENCE, GAIN = 4, 0.9
"""Newton's method is going round in circles after so many iterations with no residual under this share of
the least so far."""
DESCENT_ITERATIONS = 400
LINE_SEARCHES = 6
RUNAWAY = 0.2
"""An iteration that moves a node by this share of the longest member has left the structure behind."""
SMALLEST_GRAVITY_STEP = 1 / 128


@dataclass(frozen=True, eq=False)
class Control:
    """Hold `pattern · displacement` at the target, by whatever factor on the pattern that takes."""

    pattern: Floats
    target: float
    peak: float = 0.0


def equilibrate(
    structure: Structure, gravity: float, control: Control | None = None, descend: bool = False
) -> bool:
    """Move the trial state to equilibrium. If that fails, revert it."""
    with np.errstate(all="ignore"):
        found = _iterate(structure, gravity, control, descend)
    if not found:
        structure.revert()
    return found


def apply_gravity(structure: Structure) -> bool:
    """Commit the whole of gravity. False, with as much committed as it can stand under, if it cannot."""
    step = 0.5
    while structure.gravity < 1 and step >= SMALLEST_GRAVITY_STEP:
        share = min(structure.gravity + step, 1.0)
        found = equilibrate(structure, share) or equilibrate(structure, share, descend=True)
        if found and not structure.tangent().unstable_modes:
            structure.commit()
        else:
            structure.revert()
            step /= 2
    return structure.gravity == 1


def _iterate(structure: Structure, gravity: float, control: Control | None, descend: bool) -> bool:
    model = structure.model
    pattern = control.pattern if control else np.zeros(model.size)
    lateral, start = structure.lateral, structure.displacement.copy()
    if gravity != structure.gravity:
        structure.attempt(structure.displacement, gravity, lateral)
    residual = gravity * model.gravity + lateral * pattern - structure.resisting
    residuals = []
    for iteration in range(DESCENT_ITERATIONS if descend else NEWTON_ITERATIONS):
        tangent = structure.tangent()
        unit = tangent.solve(pattern) if control else pattern
        # One unstable mode does no harm if it is the one that the control holds.
        if descend and tangent.unstable_modes != (pattern @ unit < 0):
            tangent = tangent.made_stable()
            unit = tangent.solve(pattern)
        step = tangent.solve(residual)
        if control:
            change = float((control.target - pattern @ (structure.displacement + step)) / (pattern @ unit))
            step, lateral = step + change * unit, lateral + change
        if not np.isfinite(step).all():
            return False
        load = gravity * model.gravity + lateral * pattern
        if control and iteration == 0:
            settled = structure.attempt(structure.displacement + step, gravity, lateral)
        else:
            settled = _search_line(structure, step, load, lateral)
        if not (
            np.abs(structure.displacement - start) / model.as_force <= RUNAWAY * model.lengths.max()
        ).all():
            return False
        residual = load - structure.resisting
        shear = max(abs(lateral), control.peak) if control else 0.0
        allowed = max(TOLERANCE * shear, GRAVITY_TOLERANCE * abs(model.weight), 1e-6)
        # The residual of a frame's many joints could add up along one storey, so check its sum as well.
        forces = residual * model.as_force
        residuals.append(max(math.sqrt(forces @ forces), np.abs(forces[model.floor_dofs[:, :2]]).sum()))
        if settled and residuals[-1] <= allowed:
            return True
        if not descend and min(residuals[-PATIENCE:]) > GAIN * min(residuals[:-PATIENCE], default=math.inf):
            return False
    return False


def _search_line(structure: Structure, step: Floats, load: Floats, lateral: float) -> bool:
    """Take the step, or as much of it as brings the energy near its least along that line."""
    start = structure.displacement.copy()
    first = float(step @ (load - structure.resisting))
    short, long, pull_short, pull_long, share, settled = 0.0, 1.0, first, 0.0, 1.0, False
    for _ in range(LINE_SEARCHES):
        settled = structure.attempt(start + share * step, structure.gravity, lateral)
        pull = float(step @ (load - structure.resisting))
        if first <= 0 or abs(pull) <= 0.6 * first or (pull > 0 and share == 1.0) or not np.isfinite(pull):
            break
        if pull > 0:
            short, pull_short = share, pull
        else:
            long, pull_long = share, pull
        share = short + (long - short) * min(max(pull_short / (pull_short - pull_long), 0.05), 0.9)
    return settled
