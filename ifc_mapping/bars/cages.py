"""The bars of each member, counted where they cross a cut through it, as an inspector on site would.

Laps and starter bars add to a cut and never take from it, so of several cuts the lightest counts.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from taishin.analysis.arrays import Floats, Ints
from taishin.analysis.building import Beam, Column, Wall
from taishin.analysis.idealisation.plan import midpoints
from taishin.analysis.idealisation.spans import Span
from taishin.analysis.materials.notation import HOOP_PITCHES
from taishin.analysis.reinforcement import Bars, Hoops, WallBars
from taishin.analysis.shapes import Circle, Profile, Rectangle
from taishin.analysis.walls.panels import Panel
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.bars.crossings import MESH_REACH, Cut, counted_once, of_one_file, without_meshes
from taishin.ifc_mapping.bars.rods import Rods
from taishin.ifc_mapping.bars.sizes import USUAL_HOOP

_SQUARE_ON = math.cos(math.radians(30))
"""A bar counts in a cut if it crosses it at least this squarely."""
_SAME_HOOP = 40.0
"""Legs this near each other along a member are one set."""
_OUTSIDE = 60.0
"""A hoop may stick out of its member by this much. What goes farther belongs to something else."""
_MESH_BAR = 13.5
"""Top bars that are no thicker, with no stirrups or bottom bars to make a cage, belong to the slab."""
_HOOPED = 0.6
"""Hoops are drawn if they run along this share of a member."""


class _Box:
    """The bars in a member, in its own axes: along it, along its depth, and along its width."""

    def __init__(
        self, rods: Rods, origin: Floats, axes: Floats, low: Sequence[float], high: Sequence[float]
    ) -> None:
        self._rods, self.low, self.high = rods.rods, np.array(low), np.array(high)
        corners = origin + np.array(np.meshgrid(*zip(low, high, strict=True))).reshape(3, -1).T @ axes
        segments, self._owners = rods.near(corners.min(axis=0) - MESH_REACH, corners.max(axis=0) + MESH_REACH)
        self._segments = (segments - origin) @ axes.T
        runs = np.abs(self._segments[:, 1] - self._segments[:, 0])
        self._runs_along = runs >= _SQUARE_ON * np.linalg.norm(runs, axis=1)[:, None]

    def cut(self, axis: int, at: float) -> Cut:
        return of_one_file(self._crossing(axis, at), self._rods)

    def main_bars(self, at: float) -> Cut:
        """Those that run along it, without the mesh of a slab or a wall that passes through."""
        cut = self._crossing(0, at)
        if len(cut.rods):
            cut = without_meshes(cut, self._crossing(0, at, MESH_REACH), self._rods, self.low, self.high)
        return of_one_file(cut, self._rods)

    def _crossing(self, axis: int, at: float, margin: float = 0.0) -> Cut:
        at += tol.OFF_ROUND
        ends = self._segments[:, :, axis] < at
        crosses = (ends[:, 0] != ends[:, 1]) & self._runs_along[:, axis]
        first, last = self._segments[crosses].transpose(1, 0, 2)
        points = first + (last - first) * ((at - first[:, axis]) / (last - first)[:, axis])[:, None]
        inside = ((points >= self.low - margin) & (points <= self.high + margin)).all(axis=1)
        return counted_once(Cut(points, self._owners[crosses]).only(inside), self._rods)

    def bars(self, rods: Ints) -> Bars | None:
        return Bars.mixed(((1, self._rods[index].size) for index in rods), "model") if len(rods) else None

    def grade(self, rods: Ints) -> float | None:
        return min(filter(None, (self._rods[index].fy for index in rods)), default=None)

    def ties(self, axis: int) -> Cut:
        """The legs that run along this axis of the section."""
        legs = self._crossing(axis, (self.low[axis] + self.high[axis]) / 2)
        across = self._segments[:, :, axis]
        strays = self._owners[
            ((across < self.low[axis] - _OUTSIDE) | (across > self.high[axis] + _OUTSIDE)).any(axis=1)
        ]
        return of_one_file(legs.only(~np.isin(legs.rods, strays)), self._rods)

    def hoops(self, legs: Cut) -> Hoops | None:
        """At the wider of their pitches, since an earthquake's shear is the same all along."""
        order = np.argsort(legs.points[:, 0])
        stations = legs.points[order, 0]
        sets = np.split(order, np.flatnonzero(np.diff(stations) > _SAME_HOOP) + 1)
        if len(sets) < 3 or np.ptp(stations) < _HOOPED * (self.high[0] - self.low[0]):
            return None
        gaps = np.sort(np.diff([legs.points[own, 0].mean() for own in sets]))
        pitch = 5 * round(float(gaps[np.searchsorted(np.cumsum(gaps), 0.75 * gaps.sum())]) / 5)
        size = min((self._rods[index].size for index in legs.rods), key=lambda own: own.area)
        areas = [sum(self._rods[index].size.area for index in legs.rods[own]) for own in sets]
        count = round(float(np.quantile(areas, 0.25, method="lower")) / size.area)
        return Hoops(count, size, float(pitch), "model") if count and pitch <= HOOP_PITCHES[1] else None


def drawn_column(rods: Rods, column: Column, span: Span) -> tuple[Column, bool]:
    """The column with what is drawn in it, and whether anything is."""
    shape, (foot, head) = column.shape, np.max(span.faces, axis=0)
    corners = np.array(
        shape.corners if isinstance(shape, Profile) else np.outer([-0.5, 0.5], [shape.depth, shape.width])
    )
    axes = np.array([span.direction, span.depth_axis, np.cross(span.direction, span.depth_axis)])
    box = _Box(
        rods, span.ends[0], axes, (foot, *corners.min(axis=0)), (span.length - head, *corners.max(axis=0))
    )
    cuts = [box.main_bars(foot + share * (span.length - foot - head)) for share in np.linspace(0.1, 0.9, 9)]
    lightest = min(cuts, key=lambda cut: own.area if (own := box.bars(cut.rods)) else 0.0)
    legs = [box.ties(axis) for axis in (1, 2)]
    along, across = map(box.hoops, legs)
    if along and across:
        cross_legs = max(round(across.ratio(1.0) / along.ratio(1.0) * along.legs), 1)
        hoops = replace(along, cross_legs=None if cross_legs == along.legs else cross_legs)
        column = replace(column, hoops=hoops, hoop_fy=box.grade(legs[0].rods) or column.hoop_fy)
    if (bars := box.bars(lightest.rods)) and bars.count >= 4:
        places = lightest.points[:, 1:]
        if isinstance(shape, Circle):
            inset = shape.diameter / 2 - float(np.median(np.linalg.norm(places, axis=1)))
        else:
            inset = float(np.mean([places.min(axis=0) - box.low[1:], box.high[1:] - places.max(axis=0)]))
        rows = _rows(places, bars) if isinstance(shape, Rectangle) else None
        column = replace(column, bars=replace(bars, rows=rows), fy=box.grade(lightest.rods) or column.fy)
        column = replace(column, cover=_cover(inset, bars, column.hoops))
    return column, any(len(cut.rods) for cut in (*cuts, *legs))


def drawn_beam(rods: Rods, beam: Beam, span: Span) -> tuple[Beam, bool]:
    """The same for a beam. A bar at its end counts if it is at the face and also runs on through the
    hinge."""
    (depth, width), (start, end) = (
        (beam.shape.depth, beam.shape.width),
        (span.faces[0][0], span.length - span.faces[0][1]),
    )
    across = np.cross(span.direction, span.depth_axis)
    across /= np.linalg.norm(across)
    axes, deepest = (
        np.array([span.direction, np.cross(across, span.direction), across]),
        max(map(beam.depth_at, (0, 1))),
    )
    box = _Box(
        rods, span.ends[0] + (0, 0, beam.rise), axes, (start, -deepest, -width / 2), (end, 0.0, width / 2)
    )
    hinge, middle = min(depth / 2, (end - start) / 4), (start + end) / 2
    stations = (
        (start + 50, start + hinge),
        (end - 50, end - hinge),
        (middle - hinge, middle, middle + hinge),
    )
    # The mesh of a slab is what reinforces a strip of it.
    cuts = [[box.cut(0, at) if beam.in_slab else box.main_bars(at) for at in own] for own in stations]
    zone = depth / (2 if beam.in_slab else 3)

    def face(own: Sequence[Cut], is_top: bool) -> Cut:
        chosen = [cut.points[:, 1] > -zone if is_top else cut.points[:, 1] < zone - depth for cut in own]
        found = (Cut(cut.points[some], cut.rods[some]) for cut, some in zip(own, chosen, strict=True))
        return min(found, key=lambda cut: bars.area if (bars := box.bars(cut.rods)) else 0.0)

    tops, bottoms = ([face(own, is_top) for own in cuts] for is_top in (True, False))
    legs = box.ties(1)
    if not beam.in_slab and (hoops := box.hoops(legs)):
        beam = replace(beam, hoops=hoops, hoop_fy=box.grade(legs.rods) or beam.hoop_fy)
    is_caged = beam.in_slab or any(len(cut.rods) for cut in (legs, *bottoms))
    for name, own, edge in (("top", tops, 0.0), ("bottom", bottoms, -depth)):
        at_start, at_end, in_span = (box.bars(cut.rods) for cut in own)
        if at_start and at_end and (is_caged or at_start.size.diameter > _MESH_BAR):
            inset = float(np.abs(np.concatenate([cut.points[:, 1] for cut in own]) - edge).min())
            found: dict[str, Any] = {name: at_start, f"{name}_at_end": at_end, f"{name}_in_span": in_span}
            beam = replace(
                beam,
                **found,
                fy=box.grade(np.concatenate([cut.rods for cut in (*tops, *bottoms)])) or beam.fy,
                cover=_cover(inset, at_start, beam.hoops, not beam.in_slab),
            )
    return beam, any(len(cut.rods) for cut in (*tops, *bottoms))


def drawn_wall(rods: Rods, panel: Panel) -> tuple[Wall, bool]:
    """The same for a wall, from its largest solid part."""
    wall, half = panel.wall, panel.wall.thickness / 2
    if not panel.layout.solids:
        return wall, False
    left, bottom, right, top = max(panel.layout.solids, key=lambda own: own.area)
    axes = np.array([(*panel.plane.along, 0.0), (0.0, 0.0, 1.0), (*panel.plane.across, 0.0)])
    box = _Box(
        rods,
        np.array([*panel.plane.origin, panel.bay.bottom]),
        axes,
        (left, bottom, -half),
        (right, top, half),
    )
    meshes, seen = [], []
    for axis in (0, 1):
        cuts = [
            box.cut(axis, station) for station in box.low[axis] + (box.high - box.low)[axis] * midpoints(5)
        ]
        lightest = min(cuts, key=lambda cut: len(cut.rods))
        meshes.append(_mesh(rods, lightest, 1 - axis, float((box.high - box.low)[1 - axis]), wall.thickness))
        seen += [cut.rods for cut in cuts]
    if all(meshes):
        (level, upright), fy = meshes, box.grade(np.concatenate(seen)) or wall.fy
        wall = replace(wall, bars=upright, level_bars=None if level == upright else level, fy=fy)
    return wall, any(map(len, seen))


def _mesh(rods: Rods, cut: Cut, along: int, length: float, thickness: float) -> WallBars | None:
    """By its usual bar and its usual gap, so that trimming bars do not count."""
    if len(cut.rods) < 2 or np.ptp(cut.points[:, along]) < length / 2:
        return None
    sides = cut.points[:, 2] > cut.points[:, 2].mean()
    layers = [sides, ~sides] if np.ptp(cut.points[:, 2]) > thickness / 3 else [np.ones_like(sides)]
    gaps = np.concatenate([np.diff(np.sort(cut.points[own, along])) for own in layers])
    if (
        not len(gaps := gaps[gaps > _SAME_HOOP])
        or (pitch := 5 * round(float(np.median(gaps)) / 5)) > HOOP_PITCHES[1]
    ):
        return None
    sizes = sorted((rods.rods[index].size for index in cut.rods), key=lambda size: size.area)
    return WallBars(sizes[(len(sizes) - 1) // 2], float(pitch), len(layers), "model")


def _rows(places: Floats, bars: Bars) -> tuple[int, int] | None:
    """How many lie along the depth and along the width, on the side that has fewer."""
    along, across = (
        min(
            int((np.abs(places[:, axis] - edge) < bars.size.diameter).sum())
            for edge in (places[:, axis].min(), places[:, axis].max())
        )
        for axis in (1, 0)
    )
    return (along, across) if min(along, across) >= 2 and 2 * (along + across) - 4 == bars.count > 4 else None


def _cover(inset: float, bars: Bars, hoops: Hoops | None, is_hooped: bool = True) -> float:
    hoop = hoops.size.diameter if hoops else USUAL_HOOP * is_hooped
    return float(max(round(inset - bars.size.diameter / 2 - hoop), 5))
