"""Where the ground is. Leaving a storey out flatters a building, so that takes evidence."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import shapely

from taishin.analysis.building import Storey
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.elements.storeys import StoreyMark
from taishin.ifc_mapping.elements.substances import normalise
from taishin.ifc_mapping.frame.levels import Tier, usual_foot
from taishin.ifc_mapping.frame.stacks import Stack
from taishin.ifc_mapping.geometry.plan import hull_of, to_mm
from taishin.ifc_mapping.ledger import Ledger
from taishin.ifc_mapping.refusal import Refusal
from taishin.ifc_mapping.storey_names import level_names

_ENCLOSED = 0.7
"""The share of a storey's perimeter that concrete walls must close for it to pass as a basement."""


def on_the_ground(tiers: Sequence[Tier], columns: Sequence[Stack], walls: Sequence[Stack]) -> Sequence[Stack]:
    """Its columns, unless the building has next to none or they start on a storey of walls."""
    if len(columns) < 3:
        return [*columns, *walls]
    highest = usual_foot(columns) + tol.LEVEL_SPREAD
    for tier in tiers:
        is_lid = tier.is_floor and tier.z <= highest and tier.stands_on_walls
        if is_lid and usual_foot(tier.walls) <= tier.z - tol.MIN_STOREY:
            return tier.walls
    return columns


def find_base(
    tiers: Sequence[Tier],
    stacks: Sequence[Stack],
    walls: Sequence[Part],
    marks: Sequence[StoreyMark],
    zero: float,
    ledger: Ledger,
) -> float:
    """The height of the fixed base, in the file's coordinates. `stacks` are what the building stands on."""
    if not stacks:
        return zero
    base = _lowest_floor(tiers, stacks)
    floors = [tier for tier in tiers if tier.is_floor and tier.z >= base + tol.MIN_STOREY]
    lowest = base
    for index, floor in enumerate(floors[:-1]):
        beneath = floors[index - 1].z if index else lowest
        if _is_underground(beneath, floor, floors[-1].z, walls, marks, zero):
            base = floor.z
    if base > lowest:
        ledger.find("below_ground", depth_m=round((base - lowest) / 1000, 2))
    elif doubtful := [floor.z for floor in floors[:-1] if _is_at_zero(floor.z, marks, zero)]:
        ledger.find("base_uncertain", depth_m=round((doubtful[0] - base) / 1000, 2))
    ledger.assume("base_level", elevation_m=round(base / 1000, 3) + 0.0)
    return base


def given_base(
    given: float | str,
    tiers: Sequence[Tier],
    stacks: Sequence[Stack],
    marks: Sequence[StoreyMark],
    zero: float,
) -> float:
    """The floor at about the height that the settings give, or that height itself."""
    advice = "Correct [model] base_level_m or base_storey in the settings."
    if isinstance(given, str):
        if not (named := [mark.z for mark in marks if normalise(mark.name) == normalise(given)]):
            listed = ", ".join(f'"{mark.name}"' for mark in marks[:20]) or "none"
            raise Refusal(f'has no storey called "{given}". It has {listed}.', advice)
        z = named[0]
    else:
        z = zero + given
    feet = [usual_foot(stacks)] if stacks else []
    z = min(
        (own for own in (*(t.z for t in tiers if t.is_floor), *feet) if abs(own - z) <= tol.LEVEL_SPREAD),
        key=lambda own: abs(own - z),
        default=z,
    )
    if (
        stacks
        and not feet[0] - tol.MAX_PLINTH
        <= z
        <= max((tier.z for tier in tiers), default=math.inf) - tol.MIN_STOREY
    ):
        raise Refusal(
            f"has no storey that starts {(z - zero) / 1000:.2f} m above its zero: its columns or walls "
            "start at "
            f"{(feet[0] - zero) / 1000:.2f} m, and it needs a floor above its base.",
            advice,
        )
    return z


def isolated_base(
    given: float | str | None,
    tiers: Sequence[Tier],
    stacks: Sequence[Stack],
    marks: Sequence[StoreyMark],
    zero: float,
) -> float:
    """The floor on the isolators. A basement over them sways too."""
    base = _lowest_floor(tiers, stacks) if stacks else zero
    if given is not None and abs(given_base(given, tiers, stacks, marks, zero) - base) > tol.MAX_PLINTH:
        raise Refusal(
            f"has a floor on isolators {(base - zero) / 1000:.2f} m above its zero, which must be its base.",
            "Remove [model] base_level_m or base_storey from the settings.",
        )
    return base


def name_storeys(elevations: Sequence[float], marks: Sequence[StoreyMark]) -> tuple[Storey, ...]:
    """A storey is named for the level at its foot. An entity names only the level that is nearest to it."""
    levels = [to_mm(z - elevations[0]) for z in elevations]
    heights = [upper - lower for lower, upper in pairwise(levels)]
    naming: dict[int, StoreyMark] = {}
    # One entity that holds a whole building of several storeys names none of them.
    for level, z in enumerate(elevations if len(marks) > 1 or len(heights) == 1 else ()):
        mark = _mark_at(z, marks)
        if mark and mark.name and z == min(elevations, key=lambda own: to_mm(abs(own - mark.z))):
            naming[level] = mark
    names = level_names(
        heights, [naming[level].name if level in naming else "" for level in range(len(levels))]
    )
    storeys = [
        Storey(names[level], height, naming[level].guid if level in naming else "")
        for level, height in enumerate(heights)
    ]
    return (*storeys[:-1], *(replace(top, top_name=names[-1]) for top in storeys[-1:]))


def _lowest_floor(tiers: Sequence[Tier], stacks: Sequence[Stack]) -> float:
    foot = usual_foot(stacks)
    on_ground = [
        tier.z
        for tier in tiers
        if foot + tol.TOUCH < tier.z < foot + tol.MIN_STOREY and _ties_the_feet(tier, stacks)
    ]
    level_with_feet = [tier.z for tier in tiers if tier.is_floor and abs(tier.z - foot) <= tol.TOUCH]
    return max(on_ground or level_with_feet or [foot])


def _ties_the_feet(tier: Tier, stacks: Sequence[Stack]) -> bool:
    """A ground slab or ground beams reach most columns, and those go on above."""
    present = [stack for stack in stacks if stack.bottom < tier.z < stack.top - tol.LEVEL_SPREAD]
    return 2 * len(set(present) & {*tier.touching, *tier.walls}) > len(present)


def _mark_at(z: float, marks: Sequence[StoreyMark]) -> StoreyMark | None:
    near = [mark for mark in marks if abs(mark.z - z) <= tol.MAX_PLINTH]
    return min(near, key=lambda mark: to_mm(abs(mark.z - z)), default=None)


def _is_at_zero(z: float, marks: Sequence[StoreyMark], zero: float) -> bool:
    mark = _mark_at(z, marks)
    return abs(z - zero if mark is None else mark.elevation) <= tol.MAX_PLINTH


def _is_underground(
    foot: float, floor: Tier, roof: float, walls: Sequence[Part], marks: Sequence[StoreyMark], zero: float
) -> bool:
    """Whether the storey from `foot` up to this floor is below the ground."""
    lower, upper = _mark_at(foot, marks), _mark_at(floor.z, marks)
    if lower is not None and lower.is_basement:
        return True
    if not _is_at_zero(floor.z, marks, zero) or (lower is not None and lower.is_ground):
        return False
    named = (upper is not None and upper.is_ground) or (lower is not None and lower.is_foundation)
    return named or roof - floor.z > tol.TOWER or _is_walled_in((foot + floor.z) / 2, floor, walls)


def _is_walled_in(z: float, floor: Tier, walls: Sequence[Part]) -> bool:
    edge = hull_of(stack.outline(z) for stack in floor.touching or floor.walls).boundary
    slices = [
        wall.solid.section(z).buffer(tol.OVERHANG / 2)
        for wall in walls
        if wall.makeup.core == "concrete" and wall.solid.bottom < z < wall.solid.top
    ]
    return edge.intersection(shapely.union_all(slices)).length >= _ENCLOSED * edge.length
