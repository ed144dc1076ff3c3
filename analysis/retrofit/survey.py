"""The bays of a frame, with what fills each and which are on a facade: where a measure could go."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.building import Beam, Building, Identity, Opening, walls_in_order
from taishin.analysis.idealisation.plan import slab_thickness
from taishin.analysis.idealisation.spans import Framing, Span, reach_of
from taishin.analysis.idealisation.strips import with_slab_strips
from taishin.analysis.shapes import Point
from taishin.analysis.walls.bays import NEAR, PARALLEL, Bay, Plane, Surroundings
from taishin.analysis.walls.finding import find_panels
from taishin.analysis.walls.panels import Panel

SHORTEST_BAY = 1500.0
WIDEST_OVERHANG = 1600.0
"""Outside braces can pass through eaves or a balcony that reach out this far."""
DOOR_SILL, DOOR_HEIGHT = 200.0, 1800.0
"""An opening that starts no higher, and is at least this tall, is a door."""
LEAST_SHARED = 300.0
"""A wall is in a bay if it runs along this much of it."""
_THICKNESS = 150.0


class Door(NamedTuple):
    """One that the model draws, in a wall of any kind."""

    centre: Point
    width: float
    bottom: float
    height: float


@dataclass(frozen=True, eq=False)
class FrameBay:
    """One storey between two columns that a beam joins."""

    index: int
    storey: int
    columns: tuple[int, int]
    ends: tuple[Point, Point]
    """The joints at their heads."""
    beams: tuple[Identity, ...]
    plane: Plane
    """Of the beam over it. Its origin is at the face of the first column."""
    clear: Bay
    panels: tuple[Panel, ...]
    """The walls in it."""
    doors: tuple[Opening, ...]
    outwards: int = 0
    """1 if the outside is to its left, −1 if to its right, and 0 if it is on no facade."""
    standoff: float = 0.0
    """From the line of its joints to the outer face of its columns and its beam."""
    is_braced: bool = False

    @property
    def span(self) -> float:
        return math.dist(*self.ends)

    @property
    def middle(self) -> Floats:
        return np.asarray(np.mean(self.ends, axis=0))

    @property
    def concrete(self) -> list[Panel]:
        return [panel for panel in self.panels if not panel.wall.masonry]

    @property
    def infill(self) -> list[Panel]:
        return [panel for panel in self.panels if panel.wall.masonry]

    @property
    def has_a_shear_wall(self) -> bool:
        return any(panel.is_whole and all(panel.bay.posts) for panel in self.panels)

    def openings_of(self, panel: Panel) -> Iterator[Opening]:
        """Placed from the origin of this bay's plane."""
        plane = Plane.through(panel.wall.axis)
        for own in panel.wall.openings:
            ends = self.plane.stations(np.array([plane.at(own.start), plane.at(own.start + own.width)]))
            yield replace(own, start=round(float(ends.min()), 1))


class Survey:
    def __init__(self, building: Building, doors: Sequence[Door] = ()) -> None:
        building = replace(with_slab_strips(building), walls=walls_in_order(building.walls))
        self.building, self.panels = building, find_panels(building)
        self._surroundings, self._doors = Surroundings(building), doors
        self._by_storey = defaultdict[int, list[Panel]](list)
        for panel in self.panels:
            self._by_storey[panel.wall.storey].append(panel)
        spans = sorted(_spans(building), key=self._order)
        found = [own for span in spans if (own := self._bay(*span))]
        lines = {
            s: np.array([own.ends for own in found if own.storey == s]) for s in {own.storey for own in found}
        }
        self.bays = [
            self._facing(replace(own, index=index), lines[own.storey]) for index, own in enumerate(found)
        ]
        self._by_heads = {self._joints(own, "end"): own for own in self.bays}
        self._by_feet = {self._joints(own, "start"): own for own in self.bays}

    def below(self, bay: FrameBay) -> FrameBay | None:
        return self._by_heads.get(self._joints(bay, "start"))

    def above(self, bay: FrameBay) -> FrameBay | None:
        return self._by_feet.get(self._joints(bay, "end"))

    def stacks(self) -> list[list[FrameBay]]:
        """The bays over each one that stands on the base, lowest first."""
        stacks = [[bay] for bay in self.bays if bay.storey == 0]
        for stack in stacks:
            while bay := self.above(stack[-1]):
                stack.append(bay)
        return stacks

    def along(self, storey: int, start: Point, end: Point, reach: float) -> list[FrameBay]:
        """Those that lie on the line between two points, to within a distance."""
        plane, length = Plane.through((start, end)), math.dist(start, end)
        found = []
        for bay in (own for own in self.bays if own.storey == storey):
            stations, offsets = plane.stations(np.array(bay.ends)), plane.offsets(np.array(bay.ends))
            if (
                np.abs(offsets).max() <= reach
                and stations.min() >= -reach
                and stations.max() <= length + reach
            ):
                found.append(bay)
        return found

    def shutting_off(self) -> Iterator[Panel]:
        """The added walls that, with the facades and other walls, leave a part of a floor with no door."""
        groups: dict[int, set[int]] = {}
        shut = (
            own
            for own in self.bays
            if own.outwards or (not own.doors and (own.has_a_shear_wall or own.infill))
        )
        for bay in sorted(
            shut, key=lambda own: not own.outwards and any(one.wall.added for one in own.panels)
        ):
            first, second = (groups.setdefault(own, {own}) for own in bay.columns)
            if first is second and not bay.outwards:
                # One that replaces infill with no door shuts off nothing that was open.
                yield from (own for own in bay.panels if own.wall.added and not bay.infill)
            groups |= dict.fromkeys(joined := first | second, joined)

    def clear_height(self, column: int) -> tuple[float, float]:
        """From its foot to the soffit of its deepest beam."""
        span = self._member_spans[column]
        foot, head = np.max(span.faces, axis=0)
        return float(span.ends[0, 2] + foot), float(span.ends[1, 2] - head)

    @cached_property
    def _member_spans(self) -> list[Span]:
        return Framing(self.building).spans()

    def _joints(self, bay: FrameBay, end: str) -> frozenset[int]:
        return frozenset(getattr(self.building.columns[index], end) for index in bay.columns)

    def _order(self, span: tuple[tuple[int, int], list[Beam]]) -> tuple[float, ...]:
        """By place, so that a plan does not hang on the order of a file."""
        first, second = (self.building.joints[self.building.columns[own].end] for own in span[0])
        return tuple(round(own or 0) for own in (first.level, first.y, first.x, second.y, second.x))

    def _bay(self, columns: tuple[int, int], beams: list[Beam]) -> FrameBay | None:
        building = self.building
        first, second = (building.joints[building.columns[own].end] for own in columns)
        ends, storey = ((first.x, first.y), (second.x, second.y)), (first.level or 0) - 1
        if math.dist(*ends) < SHORTEST_BAY:
            return None
        line = Plane.through(ends)
        shift = float(np.mean([line.offsets(np.array(own.axis or ends)).mean() for own in beams]))
        plane = Plane(line.origin + shift * line.across, line.along)
        clear = self._surroundings.bay(storey, plane, 0.0, math.dist(*ends), _THICKNESS)
        plane, length = Plane(plane.at(clear.start), plane.along), clear.end - clear.start
        reach = max(reach_of(building.columns[own], line.across) for own in columns) + NEAR
        bay = FrameBay(
            -1,
            storey,
            columns,
            ends,
            tuple(piece for own in beams for piece in own.identities),
            plane,
            replace(clear, start=0.0, end=length),
            tuple(own for own in self._by_storey[storey] if _lies_in(own, plane, length, reach + abs(shift))),
            (),
            standoff=max(
                *(reach_of(building.columns[own], line.across) for own in columns),
                *(abs(shift) + own.shape.width / 2 for own in beams if not own.in_slab),
            ),
            is_braced=any(set(own.columns) == set(columns) for own in building.braces),
        )
        return replace(bay, doors=tuple(self._doors_in(bay, reach + abs(shift))))

    def _doors_in(self, bay: FrameBay, reach: float) -> Iterator[Opening]:
        length, floor = bay.clear.end, self.building.elevations[bay.storey]
        openings = [own for panel in bay.panels for own in bay.openings_of(panel) if is_a_door(own)]
        yield from openings
        for door in self._doors:
            centre, sill = np.array(door.centre), door.bottom - floor
            station = float(bay.plane.stations(centre))
            is_here = 0 < station < length and abs(float(bay.plane.offsets(centre))) <= reach
            is_known = any(own.start < station < own.start + own.width for own in openings)
            if is_here and not is_known and -2 * DOOR_SILL <= sill < bay.clear.top - floor - DOOR_HEIGHT / 2:
                yield Opening(
                    round(station - door.width / 2, 1), 0.0, door.width, door.height + max(sill, 0.0)
                )

    def _facing(self, bay: FrameBay, lines: Floats) -> FrameBay:
        """A side is outside if no floor reaches far from it, and no other bay faces it but across a yard."""
        line = Plane(bay.middle, bay.plane.along)
        stations, offsets = line.stations(lines), line.offsets(lines)
        faces = (stations.min(axis=1) <= 1) & (stations.max(axis=1) >= -1) & (np.ptp(stations, axis=1) > NEAR)
        is_walled_in = any(panel.wall.outside for panel in bay.concrete)
        for side in (-1, 1):
            beyond = bay.middle + side * (bay.standoff + WIDEST_OVERHANG) * line.across
            has_floor = slab_thickness(self.building, bay.storey + 1, beyond[None])[0] > 0
            is_faced = (faces & (side * offsets.mean(axis=1) > bay.standoff + NEAR)).any()
            if not has_floor and (not is_faced or is_walled_in):
                return replace(bay, outwards=side)
        return bay


def is_a_door(opening: Opening) -> bool:
    return opening.sill <= DOOR_SILL and opening.height >= DOOR_HEIGHT


def _lies_in(panel: Panel, plane: Plane, length: float, reach: float) -> bool:
    ends = np.array(panel.wall.axis, float)
    low, high = sorted(plane.stations(ends).tolist())
    is_along = (
        abs(float(panel.plane.along @ plane.along)) >= PARALLEL and np.abs(plane.offsets(ends)).max() <= reach
    )
    return bool(is_along and min(high, length) - max(low, 0.0) >= LEAST_SHARED)


def _spans(building: Building) -> Iterator[tuple[tuple[int, int], list[Beam]]]:
    """Each pair of columns of one storey, with the beams that run straight from the one to the other."""
    joints = building.joints
    places = np.array([(joint.x, joint.y) for joint in joints], float)
    under = {
        own.end: index
        for index, own in enumerate(building.columns)
        if (level := joints[own.start].level) is not None and joints[own.end].level == level + 1
    }
    meeting = defaultdict[int, list[tuple[Beam, int, Floats]]](list)
    for beam in building.beams:
        if (length := math.dist(places[beam.start], places[beam.end])) > 1:
            way = (places[beam.end] - places[beam.start]) / length
            meeting[beam.start].append((beam, beam.end, way))
            meeting[beam.end].append((beam, beam.start, -way))
    seen = set()
    for head, first in under.items():
        for beam, joint, way in meeting[head]:
            chain = [beam]
            while joint not in under and (
                onward := [own for own in meeting[joint] if own[2] @ way >= PARALLEL]
            ):
                chain, joint = [*chain, onward[0][0]], onward[0][1]
            runs_forwards = way[0] > 0 if abs(way[0]) >= abs(way[1]) else way[1] > 0
            is_level = joints[joint].level == joints[head].level
            if joint in under and runs_forwards and is_level and (head, joint) not in seen:
                seen.add((head, joint))
                yield (first, under[joint]), chain
