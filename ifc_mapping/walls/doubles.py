"""Walls that are drawn twice: with and without their openings, or by the architect and by the engineer."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.geometry.plan import PlanIndex
from taishin.ifc_mapping.geometry.solid import polygonal, polygons
from taishin.ifc_mapping.walls.planes import Sheet, WallPlane

_WITHIN = 0.9
"""Of a sheet, that lies in others that it doubles."""
_SAME_OUTLINE = 0.8
_MOSTLY = 0.7
"""Of a wall that is not concrete, that lies in one that is. The rest is where it runs over beams and
columns."""


def remove_doubles(planes: Sequence[WallPlane]) -> dict[Part, Part]:
    """Returns those that go, with their twins. An opening in either is in the one that stays."""
    dropped: dict[Part, Part] = {}
    for plane in planes:
        _within_a_plane(plane, dropped)
    concrete = PlanIndex((plane, _trace(plane)) for plane in planes if plane.is_concrete and plane.sheets)
    for plane in (plane for plane in planes if not plane.is_concrete and plane.sheets):
        for other in concrete.near(_trace(plane)):
            if plane.line.angle_to(other.line) < 0.02:
                _within_concrete(plane, other, dropped)
    kept = {sheet.part for plane in planes for sheet in plane.sheets}
    return {part: twin for part, twin in dropped.items() if part not in kept}


def _within_a_plane(plane: WallPlane, dropped: dict[Part, Part]) -> None:
    """Of two with one outline, that with more cut out stays. Then a wall goes that others cover between
    them."""
    sheets = sorted(
        plane.sheets, key=lambda own: (round(own.face.area, -3), own.thickness, own.part.identity.guid)
    )
    tree, gone = shapely.STRtree([sheet.face for sheet in sheets]), set[int]()
    pairs = [(a, b) for a, b in sorted(tree.query([sheet.face for sheet in sheets]).T.tolist()) if a < b]
    for lesser, greater in pairs:
        if gone.isdisjoint((lesser, greater)) and _doubles(sheets[lesser], sheets[greater]):
            gone.add(greater)
            dropped[sheets[greater].part] = sheets[lesser].part
    for index in reversed(range(len(sheets))):
        sheet = sheets[index]
        near = [
            own
            for own in sorted(tree.query(sheet.face).tolist())
            if own not in gone and sheets[own].part.key != sheet.part.key
        ]
        if index not in gone and (
            twins := _covering(sheet.face, sheet.offset, sheet.thickness, sheets, near, _WITHIN)
        ):
            gone.add(index)
            dropped[sheet.part] = sheets[twins[0]].part
            for twin in twins:
                sheets[twin] = _opened(sheets[twin], sheet.face)
    order = {sheet.part: number for number, sheet in reversed(list(enumerate(plane.sheets)))}
    kept = (sheet for index, sheet in enumerate(sheets) if index not in gone and not sheet.face.is_empty)
    plane.sheets = sorted(kept, key=lambda sheet: order[sheet.part])


def _within_concrete(plane: WallPlane, concrete: WallPlane, dropped: dict[Part, Part]) -> None:
    shift, way = (
        concrete.line.station(plane.line.origin),
        np.sign(np.cos(plane.line.angle - concrete.line.angle)),
    )
    tree = shapely.STRtree([sheet.face for sheet in concrete.sheets])
    for sheet in list(plane.sheets):
        face = shapely.transform(sheet.face, lambda points: points * (way, 1) + (shift, 0))
        offset = concrete.line.offset(plane.line.at(sheet.face.centroid.x, sheet.offset))
        if twins := _covering(
            face, offset, sheet.thickness, concrete.sheets, sorted(tree.query(face).tolist()), _MOSTLY
        ):
            plane.sheets.remove(sheet)
            dropped[sheet.part] = concrete.sheets[twins[0]].part
            for twin in twins:
                concrete.sheets[twin] = _opened(concrete.sheets[twin], face)


def _covering(
    face: BaseGeometry,
    offset: float,
    thickness: float,
    sheets: Sequence[Sheet],
    near: Sequence[int],
    share: float,
) -> list[int]:
    """Those of the near sheets that lie in the same place, if between them they cover this share of the
    face."""
    twins = [
        index
        for index in near
        if abs(sheets[index].offset - offset) < max(sheets[index].thickness, thickness) / 2
        and sheets[index].face.intersection(face).area
        > (1 - _WITHIN) * min(sheets[index].face.area, face.area)
    ]
    covered = shapely.union_all([sheets[index].face.envelope for index in twins]).intersection(face).area
    return twins if covered >= share * face.area else []


def _opened(sheet: Sheet, double: BaseGeometry) -> Sheet:
    holes = shapely.union_all([own.envelope.difference(own) for own in polygons(double)])
    return replace(sheet, face=polygonal(sheet.face.difference(holes))) if holes.area else sheet


def _trace(plane: WallPlane) -> BaseGeometry:
    bounds = np.array([sheet.face.bounds for sheet in plane.sheets])
    return plane.line.strip(bounds[:, 0].min(), bounds[:, 2].max(), plane.width)


def _doubles(lesser: Sheet, greater: Sheet) -> bool:
    if (
        lesser.part.key == greater.part.key
        or lesser.face.envelope.area < _SAME_OUTLINE * greater.face.envelope.area
    ):
        return False
    return lesser.face.intersection(greater.face).area >= _WITHIN * lesser.face.area
