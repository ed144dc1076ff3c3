"""The way to the ground, followed upwards tier by tier."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import shapely

from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.frame.levels import Tier
from taishin.ifc_mapping.frame.spans import Span, find_spans
from taishin.ifc_mapping.frame.stacks import Stack
from taishin.ifc_mapping.geometry.plan import PlanIndex


@dataclass
class LoadPath:
    """Everything here is above the base."""

    base: float
    has_ground_floor: bool
    tiers: list[Tier]
    standing: list[Stack]
    """Columns with a way to the ground."""
    planted: dict[Stack, tuple[Tier, Span | Stack]] = field(default_factory=dict)
    """Those of them that start on a beam, a wider column or a wall."""
    spans: dict[Tier, list[Span]] = field(default_factory=dict)
    loose_stacks: list[Stack] = field(default_factory=list)
    loose_spans: list[Span] = field(default_factory=list)
    jutting: list[Span] = field(default_factory=list)
    """Those of them that the edge of a slab holds, as it does the beams of a pergola."""

    @property
    def floors(self) -> list[Tier]:
        return [tier for tier in self.tiers if tier.is_floor]

    @property
    def loose(self) -> list[Stack | Span]:
        return [*self.loose_stacks, *self.loose_spans]

    def has_a_frame(self, tier: Tier) -> bool:
        """Whether any beam of the tier runs from one column to another."""
        ends = (span.carriers for span in self.spans[tier])
        return any(len(pair) == 2 and all(type(carrier) is Stack for carrier in pair) for pair in ends)

    def above_the_roof(self) -> list[Stack]:
        """The columns that go on for a storey's height above the top floor."""
        roof = self.floors[-1]
        return [stack for stack in self.standing if stack.top >= roof.height_over(stack) + tol.MIN_STOREY]

    def columns_at(self, tier: Tier) -> list[Stack]:
        """The standing columns that come up to a tier, or start on it."""
        touching = set(tier.touching)
        return [
            stack
            for stack in self.standing
            if stack in touching or stack.bottom - tol.REACH <= tier.z <= stack.top + tol.REACH
        ]


def trace(base: float, tiers: Sequence[Tier], stacks: Sequence[Stack], footings: Sequence[Part]) -> LoadPath:
    above = [tier for tier in tiers if tier.z > base + tol.LEVEL_SPREAD]
    for tier in above:
        tier.is_floor &= tier.z >= base + tol.MIN_STOREY
    pads = PlanIndex((part, part.solid.hull) for part in footings)
    rising = [stack for stack in stacks if stack.top > base + tol.LEVEL_SPREAD]
    tied = any(abs(tier.z - base) <= tol.TOUCH and tier.touching for tier in tiers)
    path = LoadPath(base, tied, above, [stack for stack in rising if _is_grounded(stack, base, pads)])
    grounded = set(path.standing)
    path.loose_stacks = [stack for stack in rising if stack not in grounded]
    for tier in above:
        below = [stack for stack in path.columns_at(tier) if stack.rises_to(tier.z)]
        path.spans[tier], loose = find_spans(tier, below)
        path.loose_spans += loose
        path.jutting += [span for span in loose if _juts_from_a_slab(span, tier)]
        _plant(path, tier, below)
    return path


def _juts_from_a_slab(span: Span, tier: Tier) -> bool:
    piece = span.piece
    beside = [item.outline for item in tier.plates if item.bottom < piece.top and piece.bottom < item.top]
    if span.length > tol.MAX_CANTILEVER or not beside:
        return False
    slab = shapely.union_all(beside)
    held = [slab.dwithin(shapely.Point(span.point(station)), tol.TOUCH) for station in span.clear]
    return sum(held) == 1 and 2 * slab.intersection(span.outline).area < span.outline.area


def _is_grounded(stack: Stack, base: float, pads: PlanIndex[Part]) -> bool:
    return stack.bottom <= base + tol.MAX_PLINTH or any(
        pad.solid.bottom <= stack.bottom <= pad.solid.top + tol.REACH
        for pad in pads.near(stack.outline(stack.bottom))
    )


def _plant(path: LoadPath, tier: Tier, below: Sequence[Stack]) -> None:
    columns = PlanIndex((stack, stack.outline(tier.z)) for stack in below)
    girders = PlanIndex((span, span.outline) for span in path.spans[tier])
    walls = PlanIndex((wall, wall.outline(tier.z)) for wall in tier.walls)
    for stack in list(path.loose_stacks):
        if stack not in tier.touching or stack.top < tier.z + tol.LEVEL_SPREAD:
            continue
        foot = stack.outline(tier.z)
        beams = [
            span
            for span in girders.near(foot, tol.TOUCH)
            if span.piece.bottom - tol.REACH <= stack.bottom <= max(span.piece.top, tier.z) + tol.REACH
        ]
        beams.sort(key=lambda span: (not span.in_frame, -round(span.outline.intersection(foot).area, -3)))
        heads = columns.near(foot) if abs(stack.bottom - tier.z) <= tol.LEVEL_SPREAD else []
        under = walls.near(foot) if abs(stack.bottom - tier.z) <= tol.LEVEL_SPREAD else []
        carriers: list[Span | Stack] = [*heads, *beams, *under]
        if not carriers:
            continue
        if isinstance(carriers[0], Span):
            carriers[0].planted.append(stack)
            carriers[0].join_frame()
        path.planted[stack] = tier, carriers[0]
        path.standing.append(stack)
        path.loose_stacks.remove(stack)
