"""The floors and the base, from where beams and slabs hold the columns."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

import shapely
from shapely.geometry.base import BaseGeometry

from taishin.analysis.shapes import Point
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.frame.pieces import BeamPiece, Plate
from taishin.ifc_mapping.frame.roofs import true_top
from taishin.ifc_mapping.frame.stacks import Stack, WallStack
from taishin.ifc_mapping.geometry.plan import PlanIndex, hull_of, to_mm

S = TypeVar("S", bound=Stack)

_TRIBUTARY = 1000.0
"""In the vote on a level's height, a beam counts as a slab of this width."""


@dataclass(eq=False)
class Tier:
    """Beams and slabs at about one height: a floor, or a landing between floors."""

    z: float
    beams: list[BeamPiece]
    plates: list[Plate]
    touching: list[Stack] = field(default_factory=list)
    """The columns that these reach."""
    walls: list[WallStack] = field(default_factory=list)
    """The concrete walls that come up to them."""
    is_floor: bool = False
    is_split: bool = False
    """It is a floor of only a part of the building."""

    @cached_property
    def _sloping(self) -> PlanIndex[BeamPiece | Plate] | None:
        items: list[BeamPiece | Plate] = [
            *(b for b in self.beams if b.rake),
            *(p for p in self.plates if p.slopes),
        ]
        return PlanIndex((item, item.outline) for item in items) if items else None

    @property
    def slopes(self) -> bool:
        return self._sloping is not None

    def height_at(self, point: Point, reach: float) -> float:
        """Its own, but in a sloping roof that of the beam or slab that is within reach."""
        near = self._sloping.near(shapely.Point(point), reach) if self._sloping else []
        beams = [item for item in near if isinstance(item, BeamPiece)]
        return max([self.z, *(true_top(item, point) for item in beams or near)])

    def height_over(self, stack: Stack) -> float:
        """Where it meets this column."""
        piece = stack.under(self.z)
        shape = piece.section.shape
        return self.height_at(piece.centre(self.z), tol.REACH + max(shape.width, shape.depth) / 2)

    @property
    def stands_on_walls(self) -> bool:
        """Whether concrete walls come up to it in two directions."""
        lines = [wall.line(self.z) for wall in self.walls]
        return any(line.angle_to(lines[0]) >= tol.MIN_CROSSING for line in lines)

    def reached_by(self, stack: Stack) -> bool:
        return stack.bottom - tol.LEVEL_SPREAD <= self.z <= stack.top + tol.MAX_JOINT_DEPTH


def find_tiers(
    beams: Sequence[BeamPiece],
    plates: Sequence[Plate],
    stacks: Sequence[Stack],
    walls: Sequence[WallStack] = (),
    failed: Collection[tuple[WallStack, float]] = (),
) -> list[Tier]:
    """Lowest first. A floor is a tier that holds most of the columns at its height, or else the walls.

    `failed` are the walls that were found to carry nothing at some height.
    """
    tiers, largest = list[Tier](), 0.0
    areas = {item: item.outline.area for item in plates}
    while beams or plates:
        z = _heaviest(
            [(beam.top, beam.length * _TRIBUTARY) for beam in beams]
            + [(item.top, areas[item]) for item in plates]
        )
        tier = Tier(z, [b for b in beams if _belongs(b, z)], [p for p in plates if _belongs(p, z)])
        taken = {*tier.beams, *tier.plates}
        beams, plates = [b for b in beams if b not in taken], [p for p in plates if p not in taken]
        tier.touching = _touching(tier, stacks)
        meeting = _touching(tier, walls)
        tier.walls = [wall for wall in meeting if wall.rises_to(z)]
        crowded = any(other.is_floor and abs(other.z - z) < tol.MIN_STOREY for other in tiers)
        rising = [stack for stack in _present(stacks, z) if stack.rises_to(z)]
        on_walls = (
            len(rising) < 3
            and _area(tier) > max(tol.PENTHOUSE * largest, tol.MIN_DRAWN_SHARE * _enclosed(meeting, z))
            and _is_most(meeting, walls, z)
        )
        tier.is_floor = (_is_most(tier.touching, stacks, z) or on_walls) and not crowded
        tiers.append(tier)
        largest = max(largest, _area(tier) * tier.is_floor)
    tiers.sort(key=lambda tier: tier.z)
    _add_split_levels(tiers, stacks, bool(walls))
    if _is_centre_line(tiers):
        for tier in tiers:
            if tier.beams:
                tier.z = _heaviest(((beam.bottom + beam.top) / 2, beam.length) for beam in tier.beams)
    for tier in tiers:
        tier.walls = [wall for wall in tier.walls if (wall, tier.z) not in failed]
    return tiers


def _add_split_levels(tiers: Sequence[Tier], stacks: Sequence[Stack], has_walls: bool) -> None:
    """A large level that holds only some of the columns is a floor too, with a sway of its own.

    Such a floor cuts off the walls that pass it by, so with walls it is made only if much depends on it.
    """
    has_slabs = any(tier.plates for tier in tiers)

    def plan(tier: Tier) -> BaseGeometry:
        if has_slabs:
            return shapely.union_all([item.outline for item in tier.plates])
        return hull_of(beam.outline for beam in tier.beams)

    lowest = usual_foot(stacks) + tol.MIN_STOREY if stacks else math.inf
    plans = {tier: plan(tier) for tier in tiers if tier.z >= lowest}
    between = [tier for tier in plans if not tier.is_floor]
    if has_walls and sum(plans[t].area for t in between) <= tol.MAX_BETWEEN_FLOORS * sum(
        p.area for p in plans.values()
    ):
        return
    for tier in sorted(between, key=lambda tier: -round(plans[tier].area, -3)):
        own, floors = plans[tier], [other for other in plans if other.is_floor]
        columns = [stack.outline(tier.z) for stack in tier.touching if stack.rises_to(tier.z)]
        nearest = min(floors, key=lambda other: abs(other.z - tier.z), default=tier)
        crowding = shapely.union_all(
            [plans[other] for other in floors if abs(other.z - tier.z) < tol.MIN_STOREY]
        )
        tier.is_floor = tier.is_split = (
            len(columns) >= 3
            and own.area >= max(tol.MIN_SPLIT_LEVEL * plans[nearest].area, tol.MIN_STRUCTURE)
            and 2 * hull_of(columns).intersection(own).area > own.area
            and own.intersection(crowding).area < tol.MIN_SPLIT_LEVEL * own.area
        )


def meets(stack: Stack, items: Sequence[BeamPiece | Plate]) -> bool:
    """Whether a column comes up or down to any of the beams and slabs that are round it in plan."""
    return any(
        stack.top + tol.REACH >= item.bottom and stack.bottom - tol.REACH <= item.top for item in items
    )


def usual_foot(stacks: Sequence[Stack]) -> float:
    """The height at which most of the lowest columns start."""
    feet = sorted(stack.bottom for stack in stacks)
    # A pit or two under the building does not set it.
    reference = feet[len(feet) // 4]
    counts = Counter(to_mm(foot) for foot in feet if foot < reference + tol.MIN_STOREY)

    def support(foot: float) -> tuple[int, int, float]:
        near = sum(count for other, count in counts.items() if abs(other - foot) <= tol.TOUCH)
        return near, counts[foot], -foot

    best = max(counts, key=support)
    near = [foot for foot in feet if abs(foot - best) <= tol.TOUCH]
    return near[len(near) // 2]


def _belongs(item: BeamPiece | Plate, z: float) -> bool:
    is_upstand = item.bottom <= z + tol.TOUCH < item.top <= z + tol.MIN_STOREY
    return abs(item.top - z) <= tol.LEVEL_SPREAD or (isinstance(item, BeamPiece) and is_upstand)


def _heaviest(votes: Iterable[tuple[float, float]]) -> float:
    """The height with the most weight near it; of equal ones, the highest."""
    weights: dict[float, float] = defaultdict(float)
    heights: dict[float, float] = {}
    for z, weight in votes:
        weights[whole := to_mm(z)] += weight
        heights[whole] = z
    levels = sorted(weights)

    def support(z: float) -> tuple[float, float, float]:
        within = levels[bisect_left(levels, z - tol.TOUCH) : bisect_right(levels, z + tol.TOUCH)]
        near = sum(weights[other] for other in within)
        return float(f"{near:.4g}"), float(f"{weights[z]:.4g}"), z

    return heights[max(weights, key=support)]


def _present(stacks: Sequence[S], z: float) -> set[S]:
    return {stack for stack in stacks if stack.bottom - tol.REACH <= z <= stack.top + tol.REACH}


def _is_most(touching: Sequence[S], stacks: Sequence[S], z: float) -> bool:
    return 2 * len(touching) > len(_present(stacks, z) | set(touching))


def _enclosed(walls: Sequence[WallStack], z: float) -> float:
    return float(hull_of(wall.outline(z) for wall in walls).area)


def _area(tier: Tier) -> float:
    return sum(item.outline.area for item in tier.plates) + sum(
        beam.length * _TRIBUTARY for beam in tier.beams
    )


def _touching(tier: Tier, stacks: Sequence[S]) -> list[S]:
    items: list[BeamPiece | Plate] = [*tier.beams, *tier.plates]
    index = PlanIndex((item, item.outline) for item in items)
    reaching = [stack for stack in stacks if tier.reached_by(stack)]
    around = index.near_each([stack.outline(tier.z) for stack in reaching], tol.REACH)
    return [stack for stack, near in zip(reaching, around, strict=True) if meets(stack, near)]


def _is_centre_line(tiers: Sequence[Tier]) -> bool:
    """Whether the columns end at the centres of bare beams, as they do in a model drawn from its axes."""
    heads = at_centres = 0
    for tier in tiers:
        centres = {to_mm((beam.bottom + beam.top) / 2) for beam in tier.beams}
        for stack in tier.touching:
            if stack.top < tier.z + tol.LEVEL_SPREAD:
                heads += 1
                at_centres += not tier.plates and any(abs(stack.top - z) <= tol.TOUCH for z in centres)
    return 2 * at_centres > heads
