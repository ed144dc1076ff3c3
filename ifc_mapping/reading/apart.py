"""Structures that share a file but no floor."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from taishin.analysis.arrays import Floats, Ints
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.frame.groups import connected
from taishin.ifc_mapping.geometry.plan import hull_of, narrowest_box
from taishin.ifc_mapping.reading.joints import parted_at_joints

_LEVEL = ("beam", "slab", "roof")


class Divided(Exception):  # noqa: N818 (it is not an error)
    """The parts that make each of several structures, found while they were being read as one."""

    def __init__(self, cores: Sequence[Sequence[Part]]) -> None:
        self.cores = cores


def has_room(uprights: Sequence[BaseGeometry]) -> bool:
    """Whether these columns and walls enclose enough to be a structure."""
    hull = hull_of(uprights)
    return (
        len(uprights) >= 3
        and hull.area >= tol.MIN_STRUCTURE
        and narrowest_box(hull).width >= 2 * tol.MIN_BREADTH
    )


def standing_apart(parts: Sequence[Part]) -> list[list[Part]]:
    """The groups that do not even touch above the ground. Each may have its own levels and its own
    material."""
    kinds = (*_LEVEL, "column", "member", "proxy")
    members = [p for p in parts if p.kind in kinds or (p.kind == "wall" and p.makeup.core == "concrete")]
    if not members:
        return []
    hulls = np.array([part.solid.hull for part in members])
    lows, highs = (
        np.array([part.solid.low for part in members]),
        np.array([part.solid.high for part in members]),
    )
    first, second = _neighbours(lows, highs)
    touch = shapely.dwithin(hulls[first], hulls[second], tol.REACH)
    first, second = (
        np.concatenate([first[touch], second[touch]]),
        np.concatenate([second[touch], first[touch]]),
    )
    is_upright = np.array([part.kind in ("column", "wall") for part in members])
    foot = lows[:, 2].copy()
    np.minimum.at(foot, first[is_upright[second]], lows[second[is_upright[second]], 2])
    on_uprights = np.isin(np.arange(len(members)), first[is_upright[second]])
    is_ground = ~is_upright & on_uprights & (highs[:, 2] < foot + tol.MIN_STOREY)
    kept = [index for index in range(len(members)) if not is_ground[index]]
    groups = connected(kept, zip(first.tolist(), second.tolist(), strict=True))

    def is_structure(group: list[int]) -> bool:
        return not is_upright[group].all() and has_room(hulls[group][is_upright[group]].tolist())

    groups = [
        side
        for group in groups
        for side in (
            parted_at_joints(members, group, (first, second), is_structure)
            if is_structure(group)
            else [group]
        )
    ]
    structures = {
        number: [members[index] for index in group]
        for number, group in enumerate(groups)
        if is_structure(group)
    }
    bearings = [part for part in parts if part.kind == "isolator"]
    return [
        own
        for number, own in structures.items()
        if _is_grounded(groups[number], groups, lows, hulls)
        and not any(_lies_on(own, other, bearings) for other in structures.values() if other is not own)
    ]


def _lies_on(upper: Sequence[Part], lower: Sequence[Part], bearings: Sequence[Part]) -> bool:
    """Whether isolators stand between the two."""
    if not bearings:
        return False
    over, under = (shapely.GeometryCollection([part.solid.hull for part in own]) for own in (upper, lower))
    shared = over.convex_hull.intersection(under.convex_hull)
    foot, ground = (min(part.solid.bottom for part in own) for own in (upper, lower))
    between = (
        own for own in bearings if ground < own.solid.bottom < foot and shared.intersects(own.solid.hull)
    )
    return sum(1 for _ in between) >= 3


def shared_out(parts: Sequence[Part], cores: Sequence[Sequence[Part]]) -> list[list[Part]]:
    """Every other part goes to the nearest structure, and what lies under several goes to them all."""
    owners = {part: number for number, core in enumerate(cores) for part in core}
    plans = [shapely.union_all([part.solid.hull for part in core]) for core in cores]
    lowest = [
        min(part.solid.top for part in core if part.kind in _LEVEL) - tol.MIN_STOREY / 2
        if any(p.kind in _LEVEL for p in core)
        else -np.inf
        for core in cores
    ]
    shares: list[list[Part]] = [[] for _ in cores]
    for part in parts:
        numbers = [owners[part]] if part in owners else []
        if not numbers:
            distances = shapely.distance(plans, part.solid.hull)
            numbers = [
                n
                for n, distance in enumerate(distances)
                if distance == 0 and part.solid.top < lowest[n] and part.kind != "wall"
            ]
            numbers = numbers or [int(shapely.distance(plans, part.solid.hull.centroid).argmin())]
        for number in numbers:
            shares[number].append(part)
    return shares


def _neighbours(lows: Floats, highs: Floats) -> tuple[Ints, Ints]:
    """The pairs whose boxes come within reach of each other, each once."""
    pairs = []
    for z in np.arange(lows[:, 2].min() - tol.REACH, highs[:, 2].max() + tol.REACH, tol.MAX_JOINT_DEPTH):
        band = np.flatnonzero((lows[:, 2] - tol.REACH <= z + tol.MAX_JOINT_DEPTH) & (highs[:, 2] >= z))
        boxes = np.array(
            shapely.box(*(lows[band, :2] - tol.REACH / 2).T, *(highs[band, :2] + tol.REACH / 2).T)
        )
        pairs.append(band[shapely.STRtree(boxes).query(boxes)])
    first, second = np.unique(np.concatenate(pairs, axis=1), axis=1)
    near = (first < second) & (
        np.maximum(lows[first, 2] - highs[second, 2], lows[second, 2] - highs[first, 2]) <= tol.REACH
    )
    return first[near], second[near]


def _is_grounded(
    group: Sequence[int], groups: Sequence[Sequence[int]], lows: Floats, hulls: NDArray[np.object_]
) -> bool:
    """Not if it hangs over another, as the storeys above a gap in a model do."""
    plan, bottom = hull_of(hulls[group].tolist()), lows[group, 2].min()
    lower = [
        index
        for other in groups
        if other is not group
        for index in other
        if lows[index, 2] < bottom - tol.MIN_STOREY
    ]
    return bool(
        shapely.area(shapely.intersection(hulls[lower], plan)).sum() < tol.MIN_DRAWN_SHARE * plan.area
    )
