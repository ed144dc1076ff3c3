"""What walls add to the columns and beams that they are cast against (Yoon 2018, section 3.2)."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.building import Beam, Column, Wall
from taishin.analysis.idealisation.spans import FRAMES_INTO_PLANE, ColumnReach, Framing, Span, WallReach
from taishin.analysis.idealisation.walling import Walling, lies_in
from taishin.analysis.sections.wall import Fabric, Fin, Wing
from taishin.analysis.walls.bays import NEAR, TOUCH, shared_length
from taishin.analysis.walls.layout import LEFT, RIGHT, Strip
from taishin.analysis.walls.panels import Panel

ALONG_THE_SPAN = 0.8
"""A wall stiffens a beam if it follows this share of its clear span."""


class _Side(NamedTuple):
    """The wall over or under one end of a beam."""

    wall: int
    height: float
    wing: float = 0.0
    is_slit: bool = False


@dataclass
class _BeamWalls:
    """By whether they are above it."""

    ends: tuple[dict[bool, _Side], dict[bool, _Side]] = field(default_factory=lambda: ({}, {}))
    span: dict[bool, _Side] = field(default_factory=dict)


def fabric_of(wall: Wall) -> Fabric:
    """With its upright bars."""
    bars, dowels = (own.area_per_length if own else 0.0 for own in (wall.bars, wall.dowels))
    return Fabric(wall.thickness, wall.concrete.fc, bars, dowels * wall.has_dowels, wall.fy or 0.0)


def level_fabric(wall: Wall) -> Fabric:
    """With the bars that cross a diagonal crack in place of the upright ones."""
    return fabric_of(replace(wall, bars=wall.level_bars or wall.bars, fy=wall.level_fy or wall.fy))


def lesser_fabric(wall: Wall) -> Fabric:
    """With the weaker of its two ways, for a part whose one mesh serves both in bending and in shear."""
    return min(fabric_of(wall), level_fabric(wall), key=lambda own: own.bars * own.fy)


class Attachments:
    """Members are known by their index. `walls` are those of the building, in any version of its bars."""

    def __init__(self, walling: Walling, framing: Framing, spans: Sequence[Span]) -> None:
        """`framing` and `spans` are of the members without their walls."""
        self._walling, self._framing = walling, framing
        self.flange_of: dict[int, list[Floats]] = defaultdict(list)
        """For each column, the directions of the shear walls that it bounds."""
        self._wings: dict[int, list[tuple[int, Wing]]] = defaultdict(list)
        self._beams: dict[int, _BeamWalls] = {}
        self.reach = WallReach()
        for pier in walling.piers:
            for column in (column for column in pier.columns if column is not None):
                self.flange_of[column].append(pier.panel.plane.along)
            for joint in (*pier.feet, *pier.heads) if pier.bears else ():
                self.reach.built_in.update(
                    end
                    for end in framing.beams_at[joint]
                    if lies_in([framing.outward(*end)], pier.panel.plane.along)
                )
        by_level = self._free_beams()
        for panel in (panel for panel in walling.working if panel.works_by_parts):
            for side in filter(panel.is_tied, (LEFT, RIGHT)):
                self._tie_to_column(panel, side)
            for is_above, slit in ((True, panel.slits.bottom), (False, panel.slits.top)):
                if not slit and (found := by_level.get(panel.wall.storey + (not is_above))):
                    beams, axes, widths = found
                    shared = shared_length(
                        axes, widths, panel.plane, 0, panel.layout.length, panel.wall.thickness
                    )
                    for own in np.flatnonzero(shared > TOUCH):
                        self._tie_to_beam(panel, beams[own], spans[beams[own]], is_above)
        for beam in self._beams:
            for end in (0, 1):
                self.reach.beam_ends[beam, end] = self._yield_section(beam, end)[:2]

    def wings(self, column: int, walls: Sequence[Wall]) -> tuple[Wing, ...]:
        return tuple(
            wing._replace(fabric=lesser_fabric(walls[wall])) for wall, wing in self._wings.get(column, ())
        )

    def fins(self, beam: int, end: int | None, walls: Sequence[Wall]) -> tuple[Fin, ...]:
        """At one end of a beam, or with None, the least along its span."""
        own = self._beams.get(beam, _BeamWalls())
        sides = sorted((own.span if end is None else own.ends[end]).items())
        return tuple(
            Fin(is_above, round(side.height), lesser_fabric(walls[side.wall]), side.is_slit)
            for is_above, side in sides
            if side.height >= 1
        )

    def walls_on(self, beam: int) -> set[int]:
        return {side.wall for end in self._beams.get(beam, _BeamWalls()).ends for side in end.values()}

    def obliquity(self, beam: int, end: int) -> float:
        return round(self._yield_section(beam, end)[2], 3) if beam in self._beams else 0.0

    def _free_beams(self) -> dict[int, tuple[list[int], Floats, Floats]]:
        building, levels = self._walling.building, defaultdict(list)
        for index, beam in enumerate(building.beams, len(building.columns)):
            level = building.joints[beam.start].level
            is_free = index not in self._walling.embedded and not beam.in_slab
            if level and level == building.joints[beam.end].level and is_free:
                levels[level].append(index)
        members, ends = self._framing.members, self._framing.ends
        return {
            level: (
                own,
                np.array([ends[i][:, :2] for i in own]),
                np.array([members[i].shape.width for i in own]),
            )
            for level, own in levels.items()
        }

    def _tie_to_column(self, panel: Panel, side: int) -> None:
        post, bay, (pier, spandrel, hanging) = panel.bay.posts[side], panel.bay, panel.layout.edge(side)
        assert post is not None
        if lies_in(self.flange_of.get(post.column, ()), panel.plane.along):
            return
        column, wing = self._framing.members[post.column], panel.wing(side)
        assert isinstance(column, Column)
        foot, head = (
            bay.bottom + spandrel if spandrel else -math.inf,
            bay.top - hanging if hanging else math.inf,
        )
        if pier and panel.is_cut_across:
            # The wall holds the column all the way to the slit, where it then has to take the whole drift.
            foot, head, wing = (
                (-math.inf, bay.bottom, 0.0) if panel.slits.bottom else (bay.top, math.inf, 0.0)
            )
        elif pier and not wing:
            return
        cos, sin = math.cos(column.angle), math.sin(column.angle)
        to_section = np.array([[cos, sin], [-sin, cos]])
        if wing:
            root, inwards = (0.0, 1) if side == LEFT else (panel.layout.length, -1)
            centre = self._framing.ends[post.column][:, :2].mean(axis=0)
            ends = np.array([panel.plane.at(root), panel.plane.at(root + inwards * wing)]) - centre
            (y0, z0), (y1, z1) = (np.round(ends @ to_section.T) + 0.0).tolist()
            self._wings[post.column].append(
                (panel.index, Wing((y0, z0), (y1, z1), lesser_fabric(panel.wall)))
            )
        for plane, cosine in enumerate(np.abs(to_section @ panel.plane.along)):
            if cosine >= FRAMES_INTO_PLANE:
                known = self.reach.columns.get((post.column, plane), ColumnReach())
                self.reach.columns[post.column, plane] = ColumnReach(
                    max(known.foot, foot), min(known.head, head), known.wings + wing * cosine
                )

    def _tie_to_beam(self, panel: Panel, beam: int, span: Span, is_above: bool) -> None:
        layout, member = panel.layout, self._framing.members[beam]
        assert isinstance(member, Beam)
        top = float(span.ends[:, 2].mean()) + member.rise

        def height(band: Strip | None) -> float:
            """Of the wall from the beam to an opening, or with None, to the slit on its far side."""
            if is_above:
                return panel.bay.bottom + (band.sill if band else layout.height - panel.slits.top) - top
            return top - member.shape.depth - panel.bay.bottom - (band.head if band else panel.slits.bottom)

        faces = panel.plane.stations(
            (span.ends + np.outer([span.faces[0][0], -span.faces[0][1]], span.direction))[:, :2]
        )
        low, high = sorted(faces.tolist())
        bands = [band for band in layout.bands if band.end > low + 1 and band.start < high - 1]
        least = min(map(height, bands), default=height(None) if panel.is_cut_across else 0.0)
        own = self._beams.setdefault(beam, _BeamWalls())
        if min(high, layout.length) - max(low, 0.0) >= ALONG_THE_SPAN * (high - low):
            own.span[is_above] = _Side(panel.index, least)
        for end, station in enumerate(faces.tolist()):
            onwards = bool(station <= faces[1 - end])
            side, from_edge = (LEFT, station) if onwards else (RIGHT, layout.length - station)
            if not -NEAR <= from_edge < layout.length:
                continue
            band, at_column = layout.band_from(station, onwards), from_edge <= NEAR and panel.bay.posts[side]
            pier = layout.edge(side).pier if at_column else 0.0
            if at_column and not panel.is_tied(side):
                reach = (height(None) if panel.is_cut_across else 0.0) if pier else height(band)
                own.ends[end][is_above] = _Side(panel.index, reach, is_slit=True)
            elif pier and panel.wing(side):
                own.ends[end][is_above] = _Side(panel.index, height(band) if band else 0.0, panel.wing(side))
            else:
                own.ends[end][is_above] = _Side(panel.index, height(band) if band and not pier else least)

    def _yield_section(self, beam: int, end: int) -> tuple[float, float, float]:
        """How far from the column's face it crosses the beam's axis, its depth, and its run over its rise.

        It joins the corners of the openings over and under the beam. Where there is no wall, it ends at the
        edge of the beam at the column's face. It slants by 45° at most, or it would cross stirrups (ours).
        """
        sides, depth = self._beams[beam].ends[end], self._framing.members[beam].shape.depth
        (over, over_wing), (under, under_wing) = (
            (max(own.height, 0.0), own.wing)
            if (own := sides.get(is_above)) and not own.is_slit
            else (0.0, 0.0)
            for is_above in (True, False)
        )
        rise = over + depth + under
        over_wing, under_wing = max(over_wing, under_wing - rise), max(under_wing, over_wing - rise)
        run = over_wing - under_wing
        return under_wing + run * (under + depth / 2) / rise, rise, abs(run) / rise
