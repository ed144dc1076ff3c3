"""Dampers as links across their bays, and the sizes that are assumed for those that have none."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.building import Building, Damper
from taishin.analysis.choices import Variant, choice_of
from taishin.analysis.code.storey_shear import sum_from_top
from taishin.analysis.errors import InputError
from taishin.analysis.idealisation.links import IN_THE_SPRING, racking_line
from taishin.analysis.materials.springs import BILINEAR, Spring
from taishin.analysis.members.line import Line
from taishin.analysis.walls.bays import Plane

ASSUMED_SHARE = 0.05
"""Of the weight above: what a storey's dampers of unknown size together carry each way (ours)."""
ASSUMED_YIELD_DRIFT = 1 / 800
USUAL_SPEED = 100.0
"""mm/s, at which a viscous damper of unknown size gives that force."""
ASSUMED_BRACING = 20.0
"""Per second: a viscous damper's stiffness over its force for each unit of that speed (ours)."""
OFF_THE_LINE = 3.0
"""In finding the joints of a damper's bay, a distance across it counts this many times."""


def is_assumed(damper: Damper) -> bool:
    return (damper.yield_force if damper.kind == "hysteretic" else damper.coefficient) is None


def sized_dampers(
    building: Building, weights: Floats, scale: float = 1.0, variant: Variant = "designed"
) -> tuple[Damper, ...]:
    """Each with all its values. `weights` are by floor, and `scale` is on the forces that are assumed."""
    counts, sized = Counter(map(_group, filter(is_assumed, building.dampers))), []
    for damper in building.dampers:
        cos, viscous = math.cos(damper.slope), damper.kind == "viscous"
        if is_assumed(damper):
            force = (
                scale * ASSUMED_SHARE * sum_from_top(weights)[damper.storey] / counts[_group(damper)] / cos
            )
            kept, coefficient = choice_of(damper.kept, variant), force / USUAL_SPEED**damper.exponent
            damper = (
                replace(damper, coefficient=(kept and kept.coefficient) or coefficient, source="assumed")
                if viscous
                else replace(damper, yield_force=(kept and kept.yield_force) or force, source="assumed")
            )
        usual = (
            ASSUMED_BRACING * (damper.coefficient or 0.0) * USUAL_SPEED ** (damper.exponent - 1)
            if viscous
            else (damper.yield_force or 0.0)
            / (ASSUMED_YIELD_DRIFT * building.storeys[damper.storey].height * cos)
        )
        sized.append(replace(damper, stiffness=damper.stiffness or usual))
    return tuple(sized)


def damper_line(damper: Damper, building: Building, elastic: bool = False) -> Line:
    """Its shear and its slip are the level parts of the damper's force and stroke."""
    assert damper.stiffness is not None
    plane, cos = Plane.through(damper.axis), math.cos(damper.slope)
    centre, flexibility = np.mean(damper.axis, axis=0), 1 / (damper.stiffness * cos**2)
    feet, heads = (
        _bay(building, level, Plane(centre, plane.along), damper)
        for level in (damper.storey, damper.storey + 1)
    )
    line = racking_line(
        building, damper.storey, list(zip(feet, heads, strict=True)), centre, plane.along, flexibility
    )
    if elastic:
        return line
    if damper.coefficient is not None and damper.kind == "viscous":
        spring = Spring.dashpot(damper.coefficient * cos ** (1 + damper.exponent), damper.exponent)
    else:
        assert damper.yield_force is not None
        force, own = damper.yield_force * cos, IN_THE_SPRING * flexibility
        corners = ((force * own, force), (2 * force * own, force * (1 + max(damper.hardening, 1e-4))))
        spring = Spring(corners, corners, rule=BILINEAR)
    return replace(line, shear_springs=(spring,))


def _group(damper: Damper) -> tuple[int, bool]:
    x, y = np.abs(np.subtract(*damper.axis))
    return damper.storey, bool(x >= y)


def _bay(building: Building, level: int, plane: Plane, damper: Damper) -> Sequence[int]:
    """The joint nearest each of its ends, one on each side of its middle if there is one."""
    joints = [index for index, joint in enumerate(building.joints) if joint.level == level]
    places = np.reshape([(building.joints[index].x, building.joints[index].y) for index in joints], (-1, 2))
    stations, across, half = (
        plane.stations(places),
        OFF_THE_LINE * plane.offsets(places),
        math.dist(*damper.axis) / 2,
    )
    found: list[int] = []
    for side in (-1, 1):
        distances = np.hypot(stations - side * half, across) + 1e6 * (side * stations <= 0)
        for taken in found:
            distances[np.linalg.norm(places - places[taken], axis=1) < 1] = np.inf
        if not np.isfinite(distances).any():
            raise InputError(f"Damper {damper.identity.name} has no bay of the frame to work in.")
        found.append(int(distances.argmin()))
    return [joints[index] for index in found]
