"""The shapes of measures, as extrusions in a building's own coordinates."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import UP, Floats
from taishin.analysis.braces.clamps import Clamp
from taishin.analysis.building import Brace, Building, Column, Jacket
from taishin.analysis.members.jackets import GROUT
from taishin.analysis.shapes import Circle, Ring
from taishin.analysis.steelwork import HSection
from taishin.analysis.walls.bays import Plane
from taishin.analysis.walls.layout import Box
from taishin.analysis.walls.panels import Panel

PEDESTAL, BAR_PITCH, BELOW_THE_FLOOR = 60.0, 200.0, 300.0
"""A clamp is drawn this thick, with room for its bars at this pitch, and centred this far down its beam."""
CLEAR_OF_THE_JOINT = 0.5
"""Of its depth: a brace is drawn to stop this far from the centre of its joint."""
THROUGH = 100.0
"""A cut reaches this far past each face of its wall, and so through any finish."""
_SIDES = 24


class Extrusion(NamedTuple):
    origin: Floats
    direction: Floats
    profile_x: Floats
    depth: float
    outline: Ring
    hole: Ring = ()


def slab_of(plane: Plane, box: Box, thickness: float) -> Extrusion:
    """A rectangle of stations and heights, with a thickness about a plane."""
    along, across = np.array([*plane.along, 0.0]), np.array([*plane.across, 0.0])
    origin = np.array([*plane.origin, 0.0]) + across * thickness / 2
    return Extrusion(origin, -across, along, thickness, _rectangle(*box))


def in_wall(panel: Panel, boxes: Sequence[Box], thickness: float) -> list[Extrusion]:
    """Rectangles of its layout."""
    lift = panel.bay.bottom
    return [
        slab_of(panel.plane, Box(own.left, own.bottom + lift, own.right, own.top + lift), thickness)
        for own in boxes
    ]


def slit_cuts(panel: Panel) -> list[Extrusion]:
    (length, height), slits = (panel.layout.length, panel.layout.height), panel.slits
    strips = (
        Box(0.0, 0.0, slits.left, height),
        Box(length - slits.right, 0.0, length, height),
        Box(slits.left, 0.0, length - slits.right, slits.bottom),
    )
    return in_wall(panel, [own for own in strips if own.area > 0], panel.wall.thickness + 2 * THROUGH)


def brace_body(brace: Brace, building: Building) -> Iterator[Extrusion]:
    """A shaft, with a neck and then a stub at each end. Its web stands out from the face of the frame."""
    assert brace.neck is not None
    neck, section, outwards = brace.neck, brace.neck.section, _outwards(brace, building)
    foot, head = (_joint(brace, building, end) + PEDESTAL * outwards for end in (0, 1))
    length, gap = math.dist(foot, head), CLEAR_OF_THE_JOINT * section.depth
    way, hole = (head - foot) / length, max(neck.hole, section.flange)
    near = gap + section.depth
    stations = (gap, near, near + hole, length - near - hole, length - near, length - gap)
    tees = [_tee(*own) for own in ((neck.plates[0], neck.plates[1]), (neck.plates[3], neck.plates[2]))]
    for number, start in enumerate(stations[:-1]):
        for outline in tees if number % 2 else [_h_outline(section)]:
            yield Extrusion(foot + start * way, way, outwards, stations[number + 1] - start, outline)


def clamp_body(clamp: Clamp, building: Building) -> Extrusion:
    brace = building.braces[clamp.braces[0]]
    deepest = max(own.neck.section.depth for index in clamp.braces if (own := building.braces[index]).neck)
    width, height = max(BAR_PITCH * (clamp.bars / 2 + 1), 2 * deepest), 2 * BELOW_THE_FLOOR
    outwards, outline = _outwards(brace, building), _rectangle(-width / 2, -height / 2, width / 2, height / 2)
    return Extrusion(
        _joint(brace, building, clamp.ends[0]), outwards, np.cross(UP, outwards), PEDESTAL, outline
    )


def jacket_body(column: Column, jacket: Jacket, building: Building, clear: tuple[float, float]) -> Extrusion:
    foot, head = building.joints[column.start], building.joints[column.end]
    start, end = (
        np.array([*place, own.z]) for place, own in zip(building.plan_axis(column), (foot, head), strict=True)
    )
    way, bottom, top = (end - start) / math.dist(start, end), clear[0] + GROUT, clear[1] - GROUT

    def ring(offset: float) -> Ring:
        half_depth, half_width = column.shape.depth / 2 + offset, column.shape.width / 2 + offset
        if not isinstance(column.shape, Circle):
            return _rectangle(-half_depth, -half_width, half_depth, half_width)
        turns = (2 * math.pi * side / _SIDES for side in range(_SIDES))
        return tuple((half_depth * math.cos(own), half_depth * math.sin(own)) for own in turns)

    along_depth = np.array([math.cos(column.angle), math.sin(column.angle), 0.0])
    origin, depth = start + way * (bottom - foot.z) / way[2], float((top - bottom) / way[2])
    return Extrusion(origin, way, along_depth, depth, ring(GROUT + jacket.thickness), ring(GROUT))


def _outwards(brace: Brace, building: Building) -> Floats:
    first, second = (building.joints[building.columns[own].end] for own in brace.columns)
    across = Plane.through(((first.x, first.y), (second.x, second.y))).across
    return np.array([*(across * math.copysign(1, brace.standoff)), 0.0])


def _joint(brace: Brace, building: Building, end: int) -> Floats:
    """On the face of the frame."""
    place = np.array([*brace.axis[end], building.elevations[brace.storey + end] - BELOW_THE_FLOOR])
    return np.asarray(place + abs(brace.standoff) * _outwards(brace, building))


def _rectangle(left: float, bottom: float, right: float, top: float) -> Ring:
    return (left, bottom), (right, bottom), (right, top), (left, top)


def _h_outline(own: HSection) -> Ring:
    """With its depth along x, from 0."""
    steps = (
        (0.0, own.width),
        (own.flange, own.width),
        (own.flange, own.web),
        (own.depth - own.flange, own.web),
    )
    return _mirrored([*steps, (own.depth - own.flange, own.width), (own.depth, own.width)])


def _tee(flange: tuple[float, float, float], stem: tuple[float, float, float]) -> Ring:
    plates = sorted(own for own in (flange, stem) if own[1] > own[0])
    return _mirrored([(at, width) for start, end, width in plates for at in (start, end)])


def _mirrored(steps: Sequence[tuple[float, float]]) -> Ring:
    """From places along x, each with the width there."""
    return (*((x, -width / 2) for x, width in steps), *((x, width / 2) for x, width in reversed(steps)))
