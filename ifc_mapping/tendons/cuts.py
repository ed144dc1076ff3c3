"""The drawn tendons that cross each end of a member, where its hinges are."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import UP, Floats
from taishin.analysis.building import Beam, Column
from taishin.analysis.idealisation.spans import Span
from taishin.analysis.walls.panels import Panel
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.tendons.cables import Cable

INSET = 100 + tol.OFF_ROUND
"""From a face to the cut, which lies off the planes in which drawn points do."""
_SAME_PLACE = 5.0
"""Tendons whose centres are this near are one, drawn twice."""


class Crossing(NamedTuple):
    cable: Cable
    point: Floats
    """From the middle of the cut: across, and then up a beam's depth."""


class Cuts(NamedTuple):
    """Of one member."""

    ends: tuple[list[Crossing], list[Crossing]]
    middle: list[Crossing]
    doubles: set[Cable]
    """All that any cut met, those that repeat another included."""


class Cutter:
    def __init__(self, cables: Sequence[Cable]) -> None:
        self._cables = cables
        self._lows, self._highs = (
            np.reshape([pick(own.segments, axis=(0, 1)) for own in cables], (-1, 3))
            for pick in (np.min, np.max)
        )

    def column(self, column: Column, span: Span) -> Cuts:
        foot, head = (max(own[end] for own in span.faces) for end in (0, 1))
        axes = np.array([span.direction, span.depth_axis, np.cross(UP, span.depth_axis)])
        halves = np.array([column.shape.depth, column.shape.width]) / 2
        return self._cuts(
            foot, span.length - head, lambda at, _: (span.ends[0] + at * span.direction, halves), axes
        )

    def beam(self, beam: Beam, span: Span) -> Cuts:
        """Its points are from the top face, and at its ends they are where each tendon meets the column."""
        start, end = span.faces[0][0], span.length - span.faces[0][1]
        cuts = self._cuts(start, end, lambda at, own: _across(beam, span, at, own), _beam_axes(span))
        ends = []
        for own, (face, inwards) in enumerate(((start, 1), (end, -1))):
            further = dict(self._cut(*_across(beam, span, face + 2 * inwards * INSET, own), _beam_axes(span)))
            top = np.array([0.0, beam.depth_at(own) / 2])
            ends.append([Crossing(c, 2 * point - further.get(c, point) - top) for c, point in cuts.ends[own]])
        middle = [Crossing(cable, point - (0.0, beam.shape.depth / 2)) for cable, point in cuts.middle]
        return Cuts((ends[0], ends[1]), middle, cuts.doubles)

    def reaches_its_columns(self, beam: Beam, span: Span) -> bool:
        """Whether any tendon goes on into each."""
        before, after = span.faces[0]
        stations = ((before, before - tol.TOUCH), (after, span.length - after + tol.TOUCH))
        return all(
            face <= tol.TOUCH or self._cut(*_across(beam, span, at, end), _beam_axes(span))
            for end, (face, at) in enumerate(stations)
        )

    def wall(self, panel: Panel) -> Cuts:
        middle, halves = (
            panel.plane.at(panel.layout.length / 2),
            (panel.layout.length / 2, panel.wall.thickness / 2),
        )
        axes = np.array([UP, (*panel.plane.along, 0.0), (*panel.plane.across, 0.0)])
        return self._cuts(
            panel.bay.bottom, panel.bay.top, lambda z, _: (np.array([*middle, z]), np.array(halves)), axes
        )

    def _cuts(
        self,
        start: float,
        end: float,
        place: Callable[[float, int | None], tuple[Floats, Floats]],
        axes: Floats,
    ) -> Cuts:
        stations = ((start + INSET, 0), (end - INSET, 1), ((start + end) / 2 + INSET % 1, None))
        cuts = [self._cut(*place(*own), axes) for own in stations]
        first, last, middle = map(_counted_once, cuts)
        return Cuts((first, last), middle, {own.cable for cut in cuts for own in cut})

    def _cut(self, centre: Floats, halves: Floats, axes: Floats) -> list[Crossing]:
        """A rectangle square to the first of the axes. The edges of a meshed tendon cross it all round."""
        reach, found = halves @ np.abs(axes[1:]), []
        is_near = ((self._lows <= centre + reach) & (self._highs >= centre - reach)).all(axis=1)
        for index in np.flatnonzero(is_near).tolist():
            local = (self._cables[index].segments - centre) @ axes.T
            local = local[(local[:, 0, 0] > 0) != (local[:, 1, 0] > 0)]
            starts, runs = local[:, 0], local[:, 1] - local[:, 0]
            points = (starts - runs * starts[:, :1] / runs[:, :1])[:, 1:]
            if len(points := points[(np.abs(points) < halves).all(axis=1)]):
                found.append(Crossing(self._cables[index], (points.min(axis=0) + points.max(axis=0)) / 2))
        return found


def _beam_axes(span: Span) -> Floats:
    side = np.cross(UP, span.direction)
    side /= np.linalg.norm(side)
    return np.array([span.direction, side, np.cross(span.direction, side)])


def _across(beam: Beam, span: Span, station: float, end: int | None) -> tuple[Floats, Floats]:
    """The centre and the half sides of its section."""
    depth = beam.shape.depth if end is None else beam.depth_at(end)
    centre = span.ends[0] + station * span.direction + (beam.rise - depth / 2) * UP
    return centre, np.array([beam.shape.width, depth]) / 2


def _counted_once(cut: Sequence[Crossing]) -> list[Crossing]:
    """Of those in one place, that which says most."""
    kept: list[Crossing] = []
    for own in sorted(
        cut, key=lambda own: (own.cable.area is None, own.cable.force is None, own.cable.area or 0.0)
    ):
        if all(np.linalg.norm(own.point - other.point) > _SAME_PLACE for other in kept):
            kept.append(own)
    return kept
