"""Whether a linked file lines up with the rated one. One that does not would double the structure."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from taishin.analysis.arrays import Floats
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.geometry.plan import PlanIndex, centre_of, hull_of
from taishin.ifc_mapping.ledger import Ledger
from taishin.ifc_mapping.refusal import Refusal

_ADVICE = "Export both with the same shared coordinates."
_ALIKE = 0.9
"""Two files hold the same columns if this share of each one's have a partner in the other."""
_SHARED_PLAN = 0.1
"""Structures that share more of their plan than this are not side by side."""
_OVERHANGING = 0.2
"""More of a linked file's walls than this share stand off the rated floors only if it is out of place."""


def check_place(linked: Sequence[Part], known: Sequence[Part], name: str) -> None:
    _check_distance(linked, known, name)
    theirs, ours = _columns(linked), _columns(known)
    if min(len(theirs), len(ours)) < 3:
        return
    (low, high), (foot, head) = _heights(theirs), _heights(ours)
    first, second = _plan(theirs), _plan(ours)
    is_apart = first.intersection(second).area <= _SHARED_PLAN * min(first.area, second.area)
    if is_apart or min(high, head) - max(low, foot) < tol.MIN_STOREY / 2:
        return
    if (shift := _shift(_places(theirs), _places(ours))) is not None:
        is_raised = abs((low - foot) - (high - head)) <= tol.TOUCH and abs(low - foot) > tol.REACH
        if shift > tol.MAX_LINK_SHIFT or is_raised:
            distance = math.hypot(shift, (low - foot) * is_raised) / 1000
            raise Refusal(
                f"holds the same columns as {name}, to which it is linked, but {distance:.2f} m away.",
                _ADVICE,
            )
    elif (turn := _turn(_places(theirs), _places(ours))) is not None:
        raise Refusal(
            f"holds the same columns as {name}, to which it is linked, but turned by {turn:.1f}°.", _ADVICE
        )
    among = [
        part for part in theirs if second.intersects(part.solid.hull) and foot < part.solid.mid_height < head
    ]
    index = PlanIndex((part, part.solid.hull) for part in ours)
    strays = [part for part in among if not index.near(part.solid.hull.centroid)]
    if 2 * len(strays) > len(among) and len(_places(strays)) >= max(3, len(_places(ours)) / 3):
        raise Refusal(
            f"does not line up with {name}, to which it is linked: {len(strays)} of its columns stand "
            "between that file's, and not on them.",
            f"{_ADVICE} If the two really hold different columns of one frame, export them as one file.",
        )


def review_links(parts: Sequence[Part], ledger: Ledger) -> None:
    """Call this once every part has its role."""
    rated, linked = ([part for part in parts if bool(part.file) == own] for own in (False, True))
    if not linked:
        return
    for role in ("column", "beam"):
        added = [part for part in linked if ledger.role(part) == role]
        if added and any(ledger.role(part) == role for part in rated):
            ledger.find("linked_members", added)
    floors = _plan([part for part in rated if part.kind in ("column", "beam", "slab")]).buffer(tol.REACH)
    walls = [part for part in linked if part.kind == "wall"]
    beyond = {part: part.solid.hull.difference(floors).area for part in walls}
    if floors.area and sum(beyond.values()) > _OVERHANGING * sum(part.solid.hull.area for part in walls):
        ledger.find("linked_walls_outside", [part for part, area in beyond.items() if area])


def _check_distance(linked: Sequence[Part], known: Sequence[Part], name: str) -> None:
    if linked and known:
        first, second = (hull_of(part.solid.hull for part in own) for own in (linked, known))
        heights = [
            (min(p.solid.bottom for p in own), max(p.solid.top for p in own)) for own in (linked, known)
        ]
        gap = math.hypot(
            first.distance(second), max(max(low for low, _ in heights) - min(high for _, high in heights), 0)
        )
        if gap > tol.OVERHANG:
            raise Refusal(
                f"lies {gap / 1000:.0f} m away from {name}, to which it is linked.",
                _ADVICE,
            )


def _columns(parts: Sequence[Part]) -> list[Part]:
    return [part for part in parts if part.kind == "column" and part.makeup.core in tol.MAY_BE_CONCRETE]


def _plan(parts: Sequence[Part]) -> BaseGeometry:
    return hull_of(part.solid.hull for part in parts)


def _heights(parts: Sequence[Part]) -> tuple[float, float]:
    return min(part.solid.bottom for part in parts), max(part.solid.top for part in parts)


def _places(columns: Sequence[Part]) -> Floats:
    """One point for each line of columns."""
    points = np.reshape([centre_of(part.solid.hull) for part in columns], (-1, 2))
    return np.delete(points, KDTree(points).query_pairs(tol.REACH, output_type="ndarray")[:, 1], axis=0)


def _shift(first: Floats, second: Floats) -> float | None:
    """How far apart two sets of places are, if they are alike."""
    shift = first.mean(axis=0) - second.mean(axis=0)
    for own, other in ((first - shift, second), (second, first - shift)):
        if np.mean(KDTree(other).query(own)[0] <= tol.REACH) < _ALIKE:
            return None
    return math.hypot(*shift)


def _turn(first: Floats, second: Floats) -> float | None:
    """The least angle in degrees, as between true and project north, that makes two sets of places alike."""
    own, other = ((places - places.mean(axis=0)) @ (1, 1j) for places in (first, second))
    farthest = own[np.argmax(np.abs(own))]
    partners = other[np.abs(np.abs(other) - abs(farthest)) <= tol.REACH]
    for angle in sorted(np.angle(partners * farthest.conjugate()), key=abs):
        turned = own * np.exp(1j * angle)
        if _shift(np.column_stack([turned.real, turned.imag]), second) is not None:
            return abs(math.degrees(angle))
    return None
