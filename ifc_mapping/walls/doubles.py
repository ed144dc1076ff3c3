"""Walls that are drawn twice, as when an exporter writes one both with and without its openings."""

from collections.abc import Sequence

import shapely

from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.walls.planes import Sheet, WallPlane

_WITHIN = 0.9
"""Of a sheet, that lies in another that it doubles."""
_SAME_OUTLINE = 0.8


def remove_doubles(planes: Sequence[WallPlane]) -> dict[Part, Part]:
    """Of two sheets with one outline, keep that with more cut out. Returns the others, with their twins."""
    dropped: dict[Part, Part] = {}
    for plane in planes:
        sheets = sorted(
            plane.sheets, key=lambda own: (round(own.face.area, -3), own.thickness, own.part.identity.guid)
        )
        tree, gone = shapely.STRtree([sheet.face for sheet in sheets]), set[int]()
        for lesser, greater in sorted(tree.query([sheet.face for sheet in sheets]).T.tolist()):
            if (
                lesser < greater
                and gone.isdisjoint((lesser, greater))
                and _doubles(sheets[lesser], sheets[greater])
            ):
                gone.add(greater)
                dropped[sheets[greater].part] = sheets[lesser].part
        unwanted = {sheets[index] for index in gone}
        plane.sheets = [sheet for sheet in plane.sheets if sheet not in unwanted]
    kept = {sheet.part for plane in planes for sheet in plane.sheets}
    return {part: twin for part, twin in dropped.items() if part not in kept}


def _doubles(lesser: Sheet, greater: Sheet) -> bool:
    if (
        lesser.part.key == greater.part.key
        or lesser.face.envelope.area < _SAME_OUTLINE * greater.face.envelope.area
    ):
        return False
    return lesser.face.intersection(greater.face).area >= _WITHIN * lesser.face.area
