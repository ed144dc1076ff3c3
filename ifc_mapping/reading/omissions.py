"""Findings on concrete that is outside the frame though it may matter, and on columns that seem missing."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from shapely.geometry.base import BaseGeometry

from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.frame.levels import Tier
from taishin.ifc_mapping.frame.load_path import LoadPath
from taishin.ifc_mapping.frame.sorting import Sorted
from taishin.ifc_mapping.frame.stacks import Stack
from taishin.ifc_mapping.geometry.plan import PlanIndex, narrowest_box
from taishin.ifc_mapping.ledger import Ledger

_MEMBERS = ("column", "beam", "member", "proxy")


def review_omissions(parts: Sequence[Part], found: Sorted, path: LoadPath, ledger: Ledger) -> None:
    """Call this last. It passes over what another finding names."""
    shaped, named = found.parts, ledger.named()
    left = [
        part
        for part in parts
        if part.kind in (*_MEMBERS, "slab", "stair")
        and ledger.role(part) in ("weight_only", "ignored")
        and (part in shaped or part.makeup.core == "concrete")
        and part.key not in named
    ]
    columns = PlanIndex((stack, piece.part.solid.hull) for stack in path.standing for piece in stack.pieces)
    levels = [path.base, *(tier.z for tier in path.floors)]
    props = [part for part in left if _is_between(part, levels) and _meets(part, columns)]
    large = [
        part
        for part in left
        if part.kind in _MEMBERS
        and ledger.role(part) == "weight_only"
        and part not in props
        and _is_structural(part, levels)
    ]
    for code, culprits in {
        "props_left_out": props,
        "concrete_left_out": large,
        "column_missing": list(_beside_gaps(path)),
    }.items():
        if culprits:
            ledger.find(code, culprits)


def _is_between(part: Part, levels: Sequence[float]) -> bool:
    """Whether it lies level, clear of the floors over and under it, and is thick enough to be cast."""
    solid = part.solid
    box, depth = narrowest_box(solid.hull), solid.top - solid.bottom
    return (
        box.length >= max(depth, tol.MIN_MEMBER)
        and min(box.width, depth) >= tol.MIN_SECTION - 0.5
        and any(
            low + tol.REACH < solid.bottom and solid.top < high - tol.LEVEL_SPREAD
            for low, high in pairwise(levels)
        )
    )


def _meets(part: Part, columns: PlanIndex[Stack]) -> bool:
    solid = part.solid
    return any(
        stack.bottom < solid.bottom
        and solid.top < stack.top
        and stack.outline(solid.top).dwithin(solid.hull, tol.TOUCH)
        for stack in columns.near(solid.hull, tol.TOUCH)
    )


def _is_structural(part: Part, levels: Sequence[float]) -> bool:
    """Whether it is a storey high under the roof, or as long and at a floor. A lintel is neither."""
    solid = part.solid
    box, height = narrowest_box(solid.hull), solid.top - solid.bottom
    if min(box.width, height) < tol.MIN_SECTION - 0.5:
        return False
    if height >= tol.MIN_STOREY:
        return solid.bottom < levels[-1] - tol.LEVEL_SPREAD
    return box.length >= tol.MIN_STOREY and any(abs(solid.top - z) <= tol.LEVEL_SPREAD for z in levels[1:])


def _beside_gaps(path: LoadPath) -> Iterator[Part]:
    """The columns over or under a place where beams end with nothing to rest on."""
    for below, tier in zip([None, *path.floors], path.floors, strict=False):
        suspects = [
            (stack, stack.top)
            for stack in path.standing
            if below and stack in below.touching and stack.top < below.z + tol.LEVEL_SPREAD
        ]
        suspects += [
            (stack, stack.bottom)
            for stack in path.loose_stacks
            if abs(stack.bottom - tier.z) <= tol.LEVEL_SPREAD
        ]
        if not suspects:
            continue
        rising = (
            own for own in (*path.columns_at(tier), *tier.walls) if own.bottom < tier.z - tol.LEVEL_SPREAD
        )
        supports = PlanIndex((own, own.outline(tier.z)) for own in rising)
        for stack, z in suspects:
            if not supports.near(place := stack.outline(z), tol.REACH) and _beams_end_at(tier, place):
                yield stack.under(z).part


def _beams_end_at(tier: Tier, place: BaseGeometry) -> bool:
    """Whether two or more do, and none runs past."""
    beams = [beam for beam in tier.beams if beam.outline.dwithin(place, tol.TOUCH)]
    extents = ((beam.line.extent(beam.outline), beam.line.extent(place)) for beam in beams)
    return len(beams) > 1 and not any(
        start < low - tol.REACH and high + tol.REACH < end for (start, end), (low, high) in extents
    )
