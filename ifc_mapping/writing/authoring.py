"""A `Building` as an IFC model, drawn as an architect would: beams stop at the faces of columns.

It holds the columns, frame beams, slabs and concrete walls, with their concrete. Slits are drawn as gaps.
It also holds tendons, isolators and dampers. It is IFC4, or IFC4X3 if it has devices, for which IFC4 has no
classes. Bars, the ends of walls, loads and what isolators are sized for belong in the settings.
"""

import math
from dataclasses import replace

import shapely

from taishin.analysis.building import Beam, Building, Column, Identity, Isolation, Member, Slab
from taishin.analysis.shapes import Circle, Point, Rectangle, Shape
from taishin.analysis.walls.finding import find_panels
from taishin.analysis.walls.panels import Panel
from taishin.analysis.walls.slit_names import slit_name
from taishin.ifc_mapping.devices.feet import under_the_feet
from taishin.ifc_mapping.geometry.solid import polygons
from taishin.ifc_mapping.storey_names import ROOF
from taishin.ifc_mapping.writing.draft import EAST, UP, Draft, Thing
from taishin.ifc_mapping.writing.systems import ISOLATOR, add_damper, add_isolator, add_tendons


def building_ifc(building: Building, *, name_slits: bool = False) -> bytes:
    """With `name_slits`, a property says what the gaps show, as the IDS for architects asks."""
    names = [*(storey.name for storey in building.storeys), ROOF]
    levels = list(zip(names, building.elevations, strict=True))
    draft = Draft(building.name, levels, "IFC4X3" if building.isolation or building.dampers else "IFC4")
    for column in building.columns:
        _add_column(draft, building, column)
    columns_under = {column.end: column for column in building.columns}
    for beam in (beam for beam in building.beams if not beam.in_slab):
        _add_beam(draft, building, beam, columns_under)
    weakest = min(member.concrete.fc for member in building.members)
    for slab in building.slabs:
        _add_slab(draft, building, slab, weakest)
    for panel in (panels := find_panels(building)):
        if not panel.wall.masonry:
            _add_wall(draft, panel, name_slits)
    add_tendons(draft, building, panels)
    if building.isolation:
        _add_isolated_floor(draft, building, building.isolation, weakest)
    for damper in building.dampers:
        add_damper(draft, damper, building.elevations)
    return draft.finish()


def _add_isolated_floor(draft: Draft, building: Building, isolation: Isolation, fc: float) -> None:
    """It has the slabs and beams of the floor above, and a block of concrete on each isolator."""
    slabs = [replace(own, level=0, identity=Identity()) for own in building.slabs if own.level == 1]
    beams = [own for own in building.beams if building.joints[own.start].level == 1 and not own.in_slab]
    columns_under = {column.end: column for column in building.columns}
    lowered = replace(
        building,
        joints=tuple(replace(own, z=0.0, level=0) if own.level == 1 else own for own in building.joints),
    )
    for slab in slabs:
        _add_slab(draft, building, slab, fc)
    for beam in beams:
        _add_beam(draft, lowered, replace(beam, identity=Identity(name="FG")), columns_under)
    depth = max(
        [ISOLATOR.diameter / 2, *(own.shape.depth for own in beams), *(own.thickness for own in slabs)]
    )
    for isolator in isolation.isolators or [
        replace(own, identity=Identity()) for own, _ in under_the_feet(building)
    ]:
        cap = Thing("IfcFooting", "Cap", "Cap", fc, 0, predefined="PAD_FOOTING")
        ends = ((*isolator.place, -depth), (*isolator.place, 0.0))
        draft.add(cap, [draft.section(Rectangle(ISOLATOR.diameter, ISOLATOR.diameter))], ends, EAST)
        add_isolator(draft, isolator, -depth)


def _add_column(draft: Draft, building: Building, column: Column) -> None:
    foot, head = building.joints[column.start], building.joints[column.end]
    start, end = building.plan_axis(column)
    thing = Thing(
        "IfcColumn",
        column.identity.name,
        _type_name(column, "C", column.shape),
        column.concrete.fc,
        foot.level or 0,
    )
    along_depth = (math.cos(column.angle), math.sin(column.angle), 0.0)
    ends = ((*start, foot.z), (*end, head.z))
    draft.add(thing, [draft.section(column.shape)], ends, along_depth)


def _add_beam(draft: Draft, building: Building, beam: Beam, columns_under: dict[int, Column]) -> None:
    first, second = building.joints[beam.start], building.joints[beam.end]
    start, end = building.plan_axis(beam)
    angle = math.atan2(end[1] - start[1], end[0] - start[0])
    start = _moved(start, angle, _to_face(columns_under.get(beam.start), angle))
    end = _moved(end, angle, -_to_face(columns_under.get(beam.end), angle))
    drop = beam.shape.depth / 2 - beam.rise
    thing = Thing(
        "IfcBeam", beam.identity.name, _type_name(beam, "G", beam.shape), beam.concrete.fc, first.level or 0
    )
    ends = ((*start, first.z - drop), (*end, second.z - drop))
    draft.add(thing, [draft.section(beam.shape)], ends, UP)


def _add_slab(draft: Draft, building: Building, slab: Slab, fc: float) -> None:
    top = building.elevations[slab.level]
    ends = ((0.0, 0.0, top - slab.thickness), (0.0, 0.0, top))
    name = slab.identity.name or f"S{slab.level}"
    thing = Thing("IfcSlab", name, slab.identity.type_name or f"S {slab.thickness:g}", fc, slab.level)
    draft.add(thing, [draft.outline(slab.outline, slab.holes)], ends, EAST)


def _add_wall(draft: Draft, panel: Panel, name_slits: bool) -> None:
    wall, layout, slits = panel.wall, panel.layout, panel.slits
    face = shapely.box(slits.left, slits.bottom, layout.length - slits.right, layout.height - slits.top)
    type_name = wall.identity.type_name or f"W {wall.thickness:g}"
    thing = Thing("IfcWall", wall.identity.name, type_name, wall.concrete.fc, wall.storey)
    thing.properties["Pset_WallCommon"] = {"IsExternal": wall.outside}
    if wall.slits and (name_slits or not any(slits.widths)):
        thing.properties["Taishin_Wall"] = {"Slit": slit_name(slits.widths)}
    (x0, y0), (x1, y1) = (
        panel.plane.origin + side * wall.thickness / 2 * panel.plane.across for side in (1, -1)
    )
    ends, (cos, sin) = ((x0, y0, panel.bay.bottom), (x1, y1, panel.bay.bottom)), panel.plane.along
    for piece in polygons(face.difference(shapely.union_all([shapely.box(*box) for box in layout.openings]))):
        outer, *holes = (
            tuple((x, y) for x, y in ring.coords[:-1]) for ring in (piece.exterior, *piece.interiors)
        )
        draft.add(thing, [draft.outline(outer, holes)], ends, (cos, sin, 0.0))


def _type_name(member: Member, mark: str, shape: Shape) -> str:
    size = f"D{shape.diameter:g}" if isinstance(shape, Circle) else f"{shape.width:g}x{shape.depth:g}"
    return member.identity.type_name or f"{mark} {size}"


def _to_face(column: Column | None, angle: float) -> float:
    """From the column's axis to its face, in this direction."""
    if column is None:
        return 0.0
    if isinstance(column.shape, Circle):
        return column.shape.diameter / 2
    turn = angle - column.angle
    return 0.5 / max(abs(math.cos(turn)) / column.shape.depth, abs(math.sin(turn)) / column.shape.width)


def _moved(point: Point, angle: float, distance: float) -> Point:
    # Rounded, so that the file does not depend on the last digit of a platform's cosine.
    return round(point[0] + distance * math.cos(angle), 6), round(point[1] + distance * math.sin(angle), 6)
