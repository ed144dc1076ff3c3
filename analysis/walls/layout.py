"""A wall's elevation as vertical strips: piers, and the bands of wall over and under its openings.

Distances are from the lower left corner of the wall's clear rectangle.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

LEFT, RIGHT = 0, 1
SLIVER = 100.0
"""A narrower band, left by openings that are not quite in line, does not speak for its side of the wall."""


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def area(self) -> float:
        return (self.right - self.left) * (self.top - self.bottom)


class Strip(NamedTuple):
    start: float
    end: float
    is_pier: bool
    sill: float
    head: float
    """Of a band, the bottom of its lowest opening and the top of its highest. Of a pier, the height over
    which it stands free on both sides."""

    @property
    def width(self) -> float:
        return self.end - self.start


class Edge(NamedTuple):
    """One side of a wall: the pier at that side, if any, and the wall under and over the opening beyond."""

    pier: float
    spandrel: float
    hanging: float


@dataclass(frozen=True)
class Layout:
    length: float
    height: float
    openings: tuple[Box, ...]
    """Within the wall. They may overlap."""
    strips: tuple[Strip, ...]

    @classmethod
    def of(cls, length: float, height: float, openings: Iterable[Box], least_pier: float) -> "Layout":
        """A pier narrower than `least_pier` carries nothing, and counts as part of the openings beside it."""
        clipped = (
            Box(max(box.left, 0.0), max(box.bottom, 0.0), min(box.right, length), min(box.top, height))
            for box in openings
        )
        inside = tuple(sorted(box for box in clipped if min(box.right - box.left, box.top - box.bottom) >= 1))
        strips = []
        for start, end, over in _columns(length, inside):
            sill, head = (
                min((box.bottom for box in over), default=0),
                max((box.top for box in over), default=0),
            )
            strips.append(Strip(start, end, not over, sill, head))
        return cls(length, height, inside, tuple(_with_free_heights(strips, height, least_pier)))

    @property
    def piers(self) -> list[Strip]:
        return [strip for strip in self.strips if strip.is_pier]

    @property
    def bands(self) -> list[Strip]:
        return [strip for strip in self.strips if not strip.is_pier]

    @property
    def solids(self) -> list[Box]:
        """Rectangles that tile what is not open."""
        solids = []
        for start, end, over in _columns(self.length, self.openings):
            reached = 0.0
            for bottom, top in [*sorted((box.bottom, box.top) for box in over), (self.height, self.height)]:
                if bottom > reached:
                    solids.append(Box(start, reached, end, bottom))
                reached = max(reached, top)
        return solids

    @property
    def area(self) -> float:
        return sum(box.area for box in self.solids)

    @property
    def open_width(self) -> float:
        """l0: of all the openings, seen from above."""
        return sum(end - start for start, end, over in _columns(self.length, self.openings) if over)

    def edge(self, side: int) -> Edge:
        inwards = self.strips if side == LEFT else self.strips[::-1]
        pier = inwards[0].width if inwards[0].is_pier else 0.0
        band = _telling(inwards[bool(pier) :])
        return Edge(pier, band.sill, self.height - band.head) if band else Edge(pier, 0.0, 0.0)

    def band_from(self, station: float, onwards: bool) -> Strip | None:
        """The first band that a walk from the station meets."""
        ahead = [s for s in self.strips if (s.end > station + 1 if onwards else s.start < station - 1)]
        ahead = ahead if onwards else ahead[::-1]
        return _telling(ahead[1:] if ahead and ahead[0].is_pier else ahead)


def _columns(length: float, openings: Sequence[Box]) -> Iterator[tuple[float, float, list[Box]]]:
    """Each stretch between the sides of openings, with the openings in it."""
    for start, end in pairwise(
        sorted({0.0, length, *(s for box in openings for s in (box.left, box.right))})
    ):
        yield start, end, [box for box in openings if box.left < (start + end) / 2 < box.right]


def _with_free_heights(strips: Sequence[Strip], height: float, least_pier: float) -> Iterator[Strip]:
    for index, strip in enumerate(strips):
        if not strip.is_pier:
            yield strip
            continue
        beside = [band for band in map(_telling, (strips[:index][::-1], strips[index + 1 :])) if band]
        sill, head = max((b.sill for b in beside), default=0.0), min((b.head for b in beside), default=height)
        # Openings that pass each other, one high and one low, leave the pier free over both.
        if beside and head - sill < min(band.head - band.sill for band in beside) / 2:
            sill, head = min(band.sill for band in beside), max(band.head for band in beside)
        yield Strip(strip.start, strip.end, strip.width >= least_pier or not beside, sill, head)


def _telling(strips: Sequence[Strip]) -> Strip | None:
    """Of the bands that these strips start with, the first that is no sliver."""
    for strip in strips:
        if strip.is_pier:
            break
        if strip.width >= SLIVER:
            return strip
    return strips[0] if strips and not strips[0].is_pier else None
