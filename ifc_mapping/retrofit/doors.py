"""Where the doors are. A light partition only weighs, but a new wall or a brace must not block its door."""

from collections.abc import Iterator

from taishin.analysis.assessment import Placement
from taishin.analysis.retrofit.survey import Door
from taishin.ifc_mapping.elements.meshing import Mesher
from taishin.ifc_mapping.geometry.plan import narrowest_box, point_to_mm
from taishin.ifc_mapping.geometry.solid import Solid
from taishin.ifc_mapping.reading.contents import Contents
from taishin.ifc_mapping.retrofit.places import own_axes


def doors_in(contents: Contents, placement: Placement) -> list[Door]:
    doors = []
    for solid in (own.moved(*own_axes(placement)) for own in _solids(contents)):
        box = narrowest_box(solid.hull)
        doors.append(
            Door(
                point_to_mm(box.line.origin),
                round(box.length),
                round(solid.bottom),
                round(solid.height),
            )
        )
    return sorted(doors)


def _solids(contents: Contents) -> Iterator[Solid]:
    """Of the opening that each door fills, which is simpler than the door and is drawn shut."""
    for source, unit, move in zip(
        (contents.source, *contents.linked), contents.units, contents.moves, strict=True
    ):
        doors = source.file.by_type("IfcDoor")
        holes = [next((link.RelatingOpeningElement for link in own.FillsVoids), None) or own for own in doors]
        with Mesher(source.file, unit) as mesh:
            solids = mesh(sorted({own.id() for own in holes}))
        yield from (own.moved(*move) for own in solids.values() if own.hull.area > 0)
