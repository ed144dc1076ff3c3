"""Stretches of column and beam with one section each, and flat plates, measured from their meshes."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from taishin.analysis.shapes import Point, Rectangle
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.geometry.plan import Box, Line, centre_of, narrowest_box, to_mm
from taishin.ifc_mapping.geometry.sections import Section, beam_section, column_section, outline
from taishin.ifc_mapping.geometry.solid import Solid

_STRAIGHT = 0.6
"""A straight beam, haunched in plan or not, fills this share of the box round it."""


@dataclass(frozen=True, eq=False)
class ColumnPiece:
    part: Part
    bottom: float
    top: float
    section: Section
    """At mid-height."""
    lean: Point = (0.0, 0.0)
    """Travel in plan for each unit of height."""

    def centre(self, z: float) -> Point:
        rise = z - (self.bottom + self.top) / 2
        return self.section.centre[0] + self.lean[0] * rise, self.section.centre[1] + self.lean[1] * rise

    def outline(self, z: float) -> BaseGeometry:
        if self.lean == (0.0, 0.0):
            return self._upright_outline
        return outline(self.section.shape, self.centre(z), self.section.angle)

    @cached_property
    def _upright_outline(self) -> BaseGeometry:
        return outline(self.section.shape, self.section.centre, self.section.angle)


@dataclass(frozen=True, eq=False)
class BeamPiece:
    part: Part
    line: Line
    """Its centre line, with the origin at its middle."""
    length: float
    width: float
    bottom: float
    top: float
    exact: bool
    fill: float
    taper: float = 0.0
    """The growth of its depth for each unit along its line."""
    rake: tuple[float, float] | None = None
    """Of a beam in a sloping roof: the true height of its top at its middle, and its slope along its line.
    Its `top` is then that of the eaves."""

    def depth_at(self, point: Point) -> float:
        return self.top - self.bottom + self.taper * self._station(point)

    def top_at(self, point: Point) -> float:
        return self.rake[0] + self.rake[1] * self.line.station(point) if self.rake else self.top

    def _station(self, point: Point) -> float:
        return min(max(self.line.station(point), -self.length / 2), self.length / 2)

    @property
    def shape(self) -> Rectangle:
        return Rectangle(self.width, to_mm(self.top - self.bottom))

    @property
    def ends(self) -> tuple[Point, Point]:
        return self.line.at(-self.length / 2), self.line.at(self.length / 2)

    @cached_property
    def outline(self) -> Polygon:
        return self.line.strip(-self.length / 2, self.length / 2, self.width)

    @cached_property
    def reach(self) -> Polygon:
        """What it joins lies within this."""
        half = self.length / 2 + tol.REACH
        return self.line.strip(-half, half, self.width + 2 * tol.TOUCH)


@dataclass(frozen=True, eq=False)
class Plate:
    """A level slab of concrete."""

    part: Part
    outline: BaseGeometry
    bottom: float
    top: float
    thickness: float
    """Of its concrete, without the other layers. Of a sloping one, measured upright."""
    slopes: bool = False
    """Its `top` is then that of the eaves."""


def column_pieces(part: Part) -> list[ColumnPiece]:
    """Empty for what leans too far, or has no inside."""
    pieces = []
    for low, high, drawn, lean in _stretches(part.solid):
        if math.hypot(*lean) > math.tan(tol.MAX_LEAN):
            return []
        pieces.append(ColumnPiece(part, low, high, column_section(drawn), lean))
    return pieces


def beam_pieces(part: Part) -> list[BeamPiece]:
    """Empty for what slopes or curves, or has no inside."""
    (box, stood_up), pieces = _stood_up(part), []
    for start, end, drawn, (_, rise) in _stretches(stood_up):
        section = beam_section(drawn)
        _, bottom, _, top = drawn.bounds
        line = Line(box.line.at((start + end) / 2, section.centre[0]), box.line.angle)
        width = section.shape.width
        pieces.append(
            BeamPiece(part, line, end - start, width, bottom, top, section.exact, section.fill, -2 * rise)
        )
        if drawn.bounds[2] - drawn.bounds[0] < _STRAIGHT * box.width - tol.TOUCH and _is_bent(part.solid):
            return []
    fall = max((part.solid.top - piece.top for piece in pieces), default=0.0)
    if pieces and fall > tol.TOUCH and _slope(stood_up) > tol.MAX_SLOPE:
        return []
    return pieces


def rafter_pieces(part: Part) -> list[BeamPiece]:
    """The straight stretches of a beam that slopes, of which a gable has two."""
    box, stood_up = _stood_up(part)
    sloping = [own for own in _stretches(stood_up) if own[1] - own[0] >= tol.MIN_MEMBER]
    if _is_bent(part.solid) or not all(tol.MAX_SLOPE < abs(lean[1]) <= tol.MAX_PITCH for *_, lean in sloping):
        return []
    pieces = []
    for index, (start, end, drawn, (_, slope)) in enumerate(sloping):
        section, top = beam_section(drawn), drawn.bounds[3]
        first, last = (
            stood_up.bottom if index == 0 else start,
            stood_up.top if index == len(sloping) - 1 else end,
        )
        line = Line(box.line.at((first + last) / 2, section.centre[0]), box.line.angle)
        top += slope * (first + last - start - end) / 2
        depth, rake = section.shape.depth / math.hypot(1, slope), (top, slope)
        pieces.append(
            BeamPiece(
                part,
                line,
                last - first,
                section.shape.width,
                top - depth,
                top,
                section.exact,
                section.fill,
                0.0,
                rake,
            )
        )
    return pieces


def pitch(part: Part) -> Plate | None:
    """A slab that slopes, in one plane or several."""
    solid, shadow = part.solid, part.solid.footprint
    if shadow.area < 1 or solid.face_area(upright=False) > math.hypot(1, tol.MAX_PITCH) * 1.1 * shadow.area:
        return None
    depth = solid.volume / shadow.area
    thickness = to_mm(depth * part.makeup.share("concrete"))
    return (
        Plate(part, shadow, solid.top - depth, solid.top, thickness, True)
        if thickness <= tol.SLAB_THICKNESS[1]
        else None
    )


def plate(part: Part) -> Plate | None:
    """None for what slopes, steps or has no inside."""
    solid = part.solid
    prism = len(solid.heights) == 2 and not solid.tapers(solid.bottom, solid.top)
    shadow = solid.section(solid.mid_height) if prism else solid.footprint
    if shadow.is_empty:
        return None
    depth = solid.height if prism else solid.volume / shadow.area
    fall = solid.height - depth
    if depth < 1 or fall > tol.LEVEL_SPREAD:
        return None
    tops = solid.triangles[(solid.triangles[:, :, 2] > solid.top - 1).all(axis=1)]
    if not len(tops) and fall > tol.MAX_SLOPE * narrowest_box(solid.hull).length:
        return None
    top = solid.top if len(tops) else solid.top - fall / 2
    return Plate(part, shadow, top - depth, top, to_mm(depth * (part.makeup.share("concrete") or 1.0)))


def _stood_up(part: Part) -> tuple[Box, Solid]:
    """A beam with its length as z and its height as y."""
    box = narrowest_box(part.solid.hull)
    cos, sin = math.cos(box.line.angle), math.sin(box.line.angle)
    rotation = np.array([[-sin, cos, 0.0], [0.0, 0.0, 1.0], [cos, sin, 0.0]])
    return box, part.solid.moved(rotation, np.array([*box.line.origin, 0.0]))


def _stretches(solid: Solid) -> list[tuple[float, float, BaseGeometry, Point]]:
    """Along z: the ends of each stretch of one section, its slice at the middle, and its lean.

    Notches, mitres and corbels go to the stretches beside them.
    """
    spans = [span for span in pairwise(solid.heights) if span[1] - span[0] >= tol.MIN_STRETCH]
    if sum(high - low for low, high in spans) < solid.height / 2:
        spans = [(solid.bottom, solid.top)]
    starts = [solid.bottom, *((below[1] + above[0]) / 2 for below, above in pairwise(spans))]
    stretches = []
    for (low, high), (start, end) in zip(spans, pairwise([*starts, solid.top]), strict=True):
        middle = min(max((start + end) / 2, low + 0.4 * (high - low)), low + 0.6 * (high - low))
        drawn = solid.section(middle + tol.OFF_ROUND)
        if drawn.area > 1:
            stretches.append((start, end, drawn, _lean(solid, low, high)))
    return stretches


def _lean(solid: Solid, low: float, high: float) -> Point:
    if solid.tapers(low, high):
        quarter = (high - low) / 4
        lower, upper = solid.section(low + quarter), solid.section(high - quarter)
        if lower.area > 1 and upper.area > 1:
            (x0, y0), (x1, y1) = centre_of(lower), centre_of(upper)
            if math.dist((x0, y0), (x1, y1)) > 1:
                return (x1 - x0) / (2 * quarter), (y1 - y0) / (2 * quarter)
    return 0.0, 0.0


def _is_bent(solid: Solid) -> bool:
    return solid.footprint.area < 0.9 * solid.hull.area


def _slope(stood_up: Solid) -> float:
    """The steepest slope of a beam's top face, from either quarter point to the middle."""
    length = stood_up.top - stood_up.bottom
    slices = [stood_up.section(stood_up.bottom + share * length) for share in (0.251, 0.501, 0.751)]
    faces = [(drawn.bounds[1], drawn.bounds[3]) for drawn in slices if not drawn.is_empty]
    # A step in one face alone is a notch or a haunch.
    rises = (min(abs(b[0] - a[0]), abs(b[1] - a[1])) for a, b in pairwise(faces))
    return max(rises, default=0.0) / (length / 4)
