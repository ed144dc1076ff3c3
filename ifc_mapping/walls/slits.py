"""The slits of one panel, from its properties, from objects at its edges, or from the gaps there."""

from collections.abc import Sequence
from functools import lru_cache
from statistics import median
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from taishin.analysis.assessment import SlitEvidence
from taishin.analysis.building import Slits
from taishin.analysis.idealisation.plan import midpoints
from taishin.analysis.walls.layout import Box
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.wall_notes import SLIT_WIDTHS, WallNotes
from taishin.ifc_mapping.geometry.solid import Array

_ALL_ALONG = 0.8
"""Of the wall at an edge. A gap along less of it is a partial slit, and along the remainder, a notch."""
_SAMPLES = midpoints(15)
_NARROWEST, _WIDEST = tol.SLIT[0] - 0.5, tol.SLIT[1] + 0.5
_RAY = tol.REACH + _WIDEST


class Edge(NamedTuple):
    """Rays across one edge of a panel, at the places where the wall comes near it."""

    starts: Array
    inwards: tuple[float, float]
    gaps: list[tuple[float, float]]
    """Along each, the width of the first gap and how far in it ends. A slit may be beyond a nib or a kerb."""

    @property
    def gap(self) -> float:
        """The width of one that runs all along it, or 0."""
        return round(median(width for width, _ in self._open), 1) if self._share >= _ALL_ALONG else 0.0

    @property
    def inset(self) -> float:
        """Where the wall proper begins."""
        return median(depth for _, depth in self._open) if self.gap else 0.0

    @property
    def is_partly_slit(self) -> bool:
        return 1 - _ALL_ALONG < self._share < _ALL_ALONG and median(own for own, _ in self._open) <= _WIDEST

    @property
    def _open(self) -> list[tuple[float, float]]:
        return [gap for gap in self.gaps if gap[0] >= _NARROWEST]

    @property
    def _share(self) -> float:
        return len(self._open) / max(len(self.gaps), 1)

    def width_of(self, shape: BaseGeometry) -> float:
        """Of a thin shape that runs along it, or 0."""
        if shape.is_empty or not self.gaps:
            return 0.0
        reach = np.multiply(self.inwards, _RAY)
        rays = shapely.linestrings(np.stack([self.starts - reach, self.starts + reach], axis=1))
        chords = np.ravel(shapely.length(shapely.intersection(rays, shape))).tolist()
        thin = [width for width in chords if 0 < width < _RAY - 1]
        return (
            round(min(median(thin), SLIT_WIDTHS[1]), 1) if len(thin) >= _ALL_ALONG * len(self.gaps) else 0.0
        )


def edges_of(solid: BaseGeometry, clear: Box) -> list[Edge]:
    """Left, right, bottom and top."""
    corner = np.array([clear.left, clear.bottom])
    width, height = (
        round(own, tol.SAME_DIGITS) for own in (clear.right - clear.left, clear.top - clear.bottom)
    )
    moved = shapely.transform(solid, lambda points: (points - corner).round(tol.SAME_DIGITS) + 0.0)
    return [edge._replace(starts=edge.starts + corner) for edge in _edges_of(moved.wkb, width, height)]


@lru_cache(maxsize=512)
def _edges_of(shape: bytes, width: float, height: float) -> tuple[Edge, ...]:
    """Of a panel with its corner at the origin, so that those that are alike are worked out once."""
    solid, across, up = shapely.from_wkb(shape), width * _SAMPLES, height * _SAMPLES
    sides = (
        ((0.0, up), (1.0, 0.0)),
        ((width, up), (-1.0, 0.0)),
        ((across, 0.0), (0.0, 1.0)),
        ((across, height), (0.0, -1.0)),
    )
    edges, is_full = [], solid.area >= width * height - 1
    for place, inwards in sides:
        starts = np.column_stack(np.broadcast_arrays(*place))
        if is_full:
            edges.append(Edge(starts, inwards, [(0.0, 0.0)] * len(starts)))
            continue
        rays = shapely.linestrings(np.stack([starts, starts + np.multiply(inwards, _RAY)], axis=1))
        points, ray_of = shapely.get_coordinates(shapely.intersection(rays, solid), return_index=True)
        depths = (points - starts[ray_of]) @ inwards
        gaps = {ray: _first_gap(sorted(depths[ray_of == ray].tolist())) for ray in np.unique(ray_of).tolist()}
        near = {ray: gap for ray, gap in gaps.items() if gap[0] <= tol.REACH + 0.5}
        edges.append(Edge(starts[list(near)], inwards, list(near.values())))
    return tuple(edges)


def _first_gap(depths: Sequence[float]) -> tuple[float, float]:
    """From the depths at which a ray enters and leaves the wall."""
    for left, entered in zip(depths[1::2], depths[2::2], strict=False):
        if depths[0] < _NARROWEST <= entered - left <= _WIDEST:
            return entered - left, entered
    return depths[0], depths[0]


def drawn_slits(edges: Sequence[Edge], has_columns: Sequence[bool]) -> list[float]:
    """The gaps that could be slits. Once a wall is parted from a column, a wider one under it is real too."""
    sides = [
        edge.gap * (has_column and edge.gap <= _WIDEST)
        for edge, has_column in zip(edges, has_columns, strict=False)
    ]
    return [*sides, *(edge.gap * (any(sides) or edge.gap <= _WIDEST) for edge in edges[2:])]


def find_slits(
    edges: Sequence[Edge],
    gaps: Sequence[float],
    notes: WallNotes,
    objects: BaseGeometry,
    voids: BaseGeometry,
    usual: float,
    leaning: Sequence[bool | None],
) -> tuple[Slits | None, bool]:
    """The slits, or None if nothing says; and whether their width had to be taken as the `usual` one.

    `leaning` tells whether the column at each side is out of plumb, or is None where there is no column.
    """
    marked = [edge.width_of(objects) for edge in edges]
    if notes.slit_edges is not None:
        drawn = [notes.slit_width or mark or gap for mark, gap in zip(marked, gaps, strict=True)]
        widths = [(width or usual) * is_slit for width, is_slit in zip(drawn, notes.slit_edges, strict=True)]
        is_guess = any(is_slit and not width for width, is_slit in zip(drawn, notes.slit_edges, strict=True))
        return _slits(widths, "property"), is_guess
    if any(marked):
        return _slits([mark or gap for mark, gap in zip(marked, gaps, strict=True)], "object"), False
    if any(gap and edge.width_of(voids) for gap, edge in zip(gaps, edges, strict=True)):
        return _slits(gaps, "opening"), False
    return (_slits(gaps, "gap") if _are_meant(gaps, leaning) else None), False


def _are_meant(gaps: Sequence[float], leaning: Sequence[bool | None]) -> bool:
    """Whether bare gaps are too wide, or too orderly, to come from misplaced members or a floor's finish."""
    sides = [gap for gap, leans in zip(gaps, leaning, strict=False) if leans is not None]
    if any(gap > tol.SLIP + 0.5 for gap in sides):
        return True
    if not sides or not all(sides):
        return False
    if any(leaning):
        return len(sides) == 2 and min(*sides, gaps[2]) >= tol.MIN_SLIT_AMONG_SLIPS
    return bool(gaps[2]) or (len(sides) == 2 and abs(sides[0] - sides[1]) <= 1)


def _slits(widths: Sequence[float], evidence: SlitEvidence) -> Slits:
    left, right, bottom, top = map(float, widths)
    return Slits(left, right, bottom, top, "model", evidence)
