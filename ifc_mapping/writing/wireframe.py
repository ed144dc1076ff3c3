"""The analysed frame as the joints, lines and faces that structural programs exchange.

Lengths are in mm, in the building's own coordinates.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from taishin.analysis.arrays import UP, Floats
from taishin.analysis.assessment import Assessment
from taishin.analysis.building import Identity
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.walling import SAME_JOINT, Pier
from taishin.analysis.measure_results import BraceResult
from taishin.analysis.rating.versions import made_ready
from taishin.analysis.shapes import Shape
from taishin.analysis.snapshot import unpack
from taishin.analysis.system_results import DamperResult, IsolatorResult
from taishin.analysis.walls.panels import Panel
from taishin.ifc_mapping.geometry.solid import polygons

_AT_AN_EDGE = 1.0
_BESIDE_A_FACE = 600.0
"""A joint this near a face belongs to it: about half a large column."""


class Bar(NamedTuple):
    role: str
    pieces: Sequence[Identity]
    ends: tuple[int, int]
    depth_axis: Floats
    shape: Shape | None = None
    fc: float | None = None
    notes: str = ""


class Face(NamedTuple):
    role: str
    pieces: Sequence[Identity]
    rings: Sequence[Floats]
    """The outline, anticlockwise about `normal`, and then the holes, clockwise."""
    normal: Floats
    joints: Sequence[int]
    thickness: float | None = None
    fc: float | None = None
    notes: str = ""


@dataclass(frozen=True)
class Wireframe:
    points: Floats
    fixed: set[int]
    isolators: dict[int, IsolatorResult]
    """By joint."""
    bars: list[Bar]
    faces: list[Face]


def wireframe(structure: Assessment) -> Wireframe:
    """Of one structure, from the snapshot in its result."""
    saved = unpack(structure.snapshot)
    frame = Frame.of(made_ready(saved.building, saved.options), slab_flanges=False)
    joints = frame.building.joints
    points = np.array([(own.x, own.y, own.z) for own in joints], float)
    levels = np.array([-1 if own.level is None else own.level for own in joints])
    bars, faces = list(_members(frame, structure)), list(_walls(frame, structure, points))
    is_used = np.isin(
        range(len(joints)), [n for own in bars for n in own.ends] + [n for own in faces for n in own.joints]
    )
    levels[~is_used] = -1
    bars += _diagonals(structure, points, levels)
    faces += _slabs(frame, points, levels)
    base = np.flatnonzero(levels == 0).tolist()
    if structure.isolation is None:
        return Wireframe(points, set(base), {}, bars, faces)
    isolators: dict[int, IsolatorResult] = {}
    for own in structure.isolation.isolators:
        place = np.array([*own.place_m, 0.0]) * 1000
        joint = _nearest(points, base, place)
        if joint in isolators or np.linalg.norm(points[joint] - place) > SAME_JOINT:
            joint, points = len(points), np.vstack([points, place])
        isolators[joint] = own
    held = sorted({*base, *isolators})
    outline = shapely.MultiPoint(points[held, :2]).convex_hull
    faces += [Face("isolated floor", (), rings, UP, held) for rings in _level_rings(outline, 0.0)]
    return Wireframe(points, set(), isolators, bars, faces)


def _members(frame: Frame, structure: Assessment) -> Iterator[Bar]:
    """The result lists columns and beams first, in the frame's order."""
    for own, span, result in zip(frame.building.members, frame.spans, structure.members, strict=False):
        role = "slab strip" if result.role == "slab" else result.role
        notes = f"{result.bars}, {result.hoops} ({result.bars_source})" if result.role != "slab" else ""
        ends = own.start, own.end
        yield Bar(role, own.identities, ends, span.depth_axis, own.shape, result.fc_mpa, notes)


def _walls(frame: Frame, structure: Assessment, points: Floats) -> Iterator[Face]:
    piers: dict[int, list[Pier]] = {}
    for pier in frame.walling.piers:
        piers.setdefault(pier.panel.index, []).append(pier)
    for panel in frame.walling.working:
        own, wall, result = piers.get(panel.index, []), panel.wall, structure.walls[panel.index]
        foot, head = frame.building.elevations[wall.storey : wall.storey + 2]
        joints = [joint for pier in own for joint in (*pier.feet, *pier.heads)]
        if any(panel.slits.widths):
            # A face would tie it to the frame across its slits, so only its piers are kept.
            shape = shapely.union_all([shapely.box(p.strip.start, foot, p.strip.end, head) for p in own])
        else:
            columns = [frame.building.columns[post.column] for post in panel.bay.posts if post]
            joints += [joint for column in columns for joint in (column.start, column.end)]
            shape = _elevation(panel, panel.plane.stations(points[joints, :2]).tolist(), foot, head)
        places = np.column_stack([panel.plane.stations(points[:, :2]), points[:, 2]])
        beside = np.flatnonzero(np.abs(panel.plane.offsets(points[:, :2])) <= _AT_AN_EDGE)
        candidates = np.union1d(joints, beside).astype(int)
        for piece in polygons(shapely.orient_polygons(shapely.simplify(shape, _AT_AN_EDGE / 10))):
            reach = np.where(np.isin(candidates, joints), _BESIDE_A_FACE, _AT_AN_EDGE)
            if len(held := candidates[shapely.distance(piece, shapely.points(places[candidates])) <= reach]):
                yield Face(
                    result.role.replace("_", " "),
                    wall.identities,
                    [np.array([(*panel.plane.at(s), z) for s, z in ring]) for ring in _rings(piece)],
                    np.array([*-panel.plane.across, 0.0]),
                    held.tolist(),
                    wall.thickness,
                    result.fc_mpa,
                    f"{result.bars} ({result.bars_source})",
                )


def _elevation(panel: Panel, stations: list[float], foot: float, head: float) -> BaseGeometry:
    """From floor to floor and from joint to joint. An opening at an edge of the wall reaches as far."""
    layout, bottom = panel.layout, panel.bay.bottom
    left, right = min([0.0, *stations]), max([layout.length, *stations])
    openings = [
        shapely.box(
            own.left if own.left > _AT_AN_EDGE else left,
            bottom + own.bottom if own.bottom > _AT_AN_EDGE else foot,
            own.right if own.right < layout.length - _AT_AN_EDGE else right,
            bottom + own.top if own.top < layout.height - _AT_AN_EDGE else head,
        )
        for own in layout.openings
    ]
    return shapely.box(left, foot, right, head).difference(shapely.union_all(openings))


def _slabs(frame: Frame, points: Floats, levels: Floats) -> Iterator[Face]:
    for slab in frame.building.slabs:
        plate, on_it = shapely.Polygon(slab.outline, slab.holes), np.flatnonzero(levels == slab.level)
        if slab.level and len(on_it):
            distances = shapely.distance(plate, shapely.points(points[on_it, :2]))
            joints = on_it[distances <= distances.min() + _BESIDE_A_FACE].tolist()
            for rings in _level_rings(plate, frame.building.elevations[slab.level]):
                yield Face("floor", (slab.identity,), rings, UP, joints, slab.thickness, slab.concrete.fc)


def _diagonals(structure: Assessment, points: Floats, levels: Floats) -> Iterator[Bar]:
    """Each damper and brace, between the joints nearest its ends."""
    listed: list[tuple[str, DamperResult | BraceResult, str]] = [
        *(("damper", own, f"{own.kind}, {own.stiffness_kn_mm:g} kN/mm") for own in structure.dampers),
        *(("brace", own, f"{own.section}, {own.steel}, {own.area_mm2:.0f} mm²") for own in structure.braces),
    ]
    for role, own, notes in listed:
        start, end = (
            _nearest(points, np.flatnonzero(levels == own.storey + n).tolist(), 1000 * np.array(place))
            for n, place in enumerate(own.axis_m)
        )
        yield Bar(role, (Identity(own.guid, own.name),), (start, end), UP, notes=f"{notes} ({own.source})")


def _nearest(points: Floats, among: Iterable[int], place: Floats) -> int:
    """In plan."""
    return min(among, key=lambda joint: float(np.hypot(*(points[joint, :2] - place[:2]))))


def _level_rings(shape: BaseGeometry, z: float) -> Iterator[list[Floats]]:
    for piece in polygons(shapely.orient_polygons(shapely.simplify(shape, _AT_AN_EDGE / 10))):
        yield [np.column_stack([ring, np.full(len(ring), z)]) for ring in _rings(piece)]


def _rings(piece: shapely.Polygon) -> list[Floats]:
    return [shapely.get_coordinates(ring)[:-1] for ring in (piece.exterior, *piece.interiors)]
