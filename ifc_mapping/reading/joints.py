"""Expansion joints: gaps too narrow to tell from a slip, but for the columns or walls on both sides."""

from collections.abc import Callable, Sequence

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from taishin.analysis.arrays import Ints
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.frame.groups import connected
from taishin.ifc_mapping.geometry.plan import hull_of, narrowest_box
from taishin.ifc_mapping.geometry.solid import BOX_TRIANGLES


def parted_at_joints(
    members: Sequence[Part],
    group: list[int],
    pairs: tuple[Ints, Ints],
    is_structure: Callable[[list[int]], bool],
) -> list[list[int]]:
    """The structures in a group of members, of which these pairs are within reach of each other."""
    inside = np.isin(pairs[0], group) & np.isin(pairs[1], group) & (pairs[0] < pairs[1])
    first, second = pairs[0][inside], pairs[1][inside]
    upright = np.array([part.kind in ("column", "wall") for part in members])
    # A cover plate or a light roof over a joint ties nothing.
    ties = np.array(
        [
            part.makeup.core in tol.MAY_BE_CONCRETE
            and (part.kind != "roof" or part.makeup.core == "concrete")
            for part in members
        ]
    )
    if not (upright & ties)[group].any():  # Nothing to part, and the footprints of rolled steel are slow.
        return [group]
    hulls = np.array([part.solid.hull for part in members])
    if not (
        upright[first] & upright[second] & ~shapely.dwithin(hulls[first], hulls[second], tol.MIN_JOINT)
    ).any():
        return [group]
    plans: NDArray[np.object_] = hulls.copy()
    for index in (own for own in group if ties[own] and len(members[own].solid.triangles) > BOX_TRIANGLES):
        plans[index] = hulls[index] if (own := members[index].solid.footprint).is_empty else own
    gaps = shapely.distance(plans[first], plans[second])
    tight = (gaps <= tol.MIN_JOINT) & ties[first] & ties[second]
    sides = list(
        filter(
            is_structure, connected(group, zip(first[tight].tolist(), second[tight].tolist(), strict=True))
        )
    )
    side_of = {index: number for number, side in enumerate(sides) for index in side}
    facing: dict[tuple[int, int], list[BaseGeometry]] = {}
    for a, b, gap in zip(first.tolist(), second.tolist(), gaps.tolist(), strict=True):
        if gap <= tol.REACH and a in side_of and b in side_of and side_of[a] != side_of[b]:
            twins = facing.setdefault((min(side_of[a], side_of[b]), max(side_of[a], side_of[b])), [])
            if upright[a] and upright[b] and _side_by_side(members[a], members[b]):
                twins.append(plans[a].intersection(plans[b].buffer(tol.REACH + 1)))
    joints = {pair for pair, twins in facing.items() if is_a_line(twins)}
    if not joints:
        return [group]
    joined = connected(range(len(sides)), facing.keys() - joints)
    return [[index for number in own for index in sides[number]] for own in joined]


def is_a_line(twins: Sequence[BaseGeometry]) -> bool:
    """Whether these run for longer than one column does."""
    hull = hull_of(twins)
    return not hull.is_empty and narrowest_box(hull).length > tol.MAX_COLUMN_SECTION


def _side_by_side(first: Part, second: Part) -> bool:
    return (
        min(first.solid.top, second.solid.top) - max(first.solid.bottom, second.solid.bottom)
        >= tol.MIN_STOREY / 2
    )
