"""The slits of one panel, from its properties, from objects at its edges, or from the gaps there."""

from collections.abc import Sequence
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
"""Of the wall at an edge. A gap along less of it is a notch."""
_SAMPLES = midpoints(15)


class Edge(NamedTuple):
    """Rays across one edge of a panel, at the places where the wall comes near it."""

    starts: Array
    inwards: tuple[float, float]
    gaps: list[float]

    @property
    def gap(self) -> float:
        """That runs all along it, or 0."""
        middle = median(self.gaps) if self.gaps else 0.0
        return (
            middle
            if sum(gap >= tol.SLIT[0] - 0.5 for gap in self.gaps) >= _ALL_ALONG * len(self.gaps)
            else 0.0
        )

    def chords(self, shape: BaseGeometry) -> list[float]:
        """The widths of a shape where the rays meet it, within reach of the edge."""
        reach = np.multiply(self.inwards, SLIT_WIDTHS[1])
        rays = shapely.linestrings(np.stack([self.starts - reach, self.starts + reach], axis=1))
        return [
            float(width) for width in np.ravel(shapely.length(shapely.intersection(rays, shape))) if width > 0
        ]


def edges_of(solid: BaseGeometry, clear: Box) -> list[Edge]:
    """Left, right, bottom and top."""
    across, up = np.interp(_SAMPLES, (0, 1), clear[::2]), np.interp(_SAMPLES, (0, 1), clear[1::2])
    sides = (
        ((clear.left, up), (1.0, 0.0)),
        ((clear.right, up), (-1.0, 0.0)),
        ((across, clear.bottom), (0.0, 1.0)),
        ((across, clear.top), (0.0, -1.0)),
    )
    edges = []
    for place, inwards in sides:
        starts = np.column_stack(np.broadcast_arrays(*place))
        rays = shapely.linestrings(np.stack([starts, starts + np.multiply(inwards, tol.REACH + 1)], axis=1))
        gaps = np.ravel(shapely.distance(shapely.points(starts), shapely.intersection(rays, solid)))
        edges.append(Edge(starts[np.isfinite(gaps)], inwards, gaps[np.isfinite(gaps)].tolist()))
    return edges


def find_slits(
    edges: Sequence[Edge],
    has_columns: tuple[bool, bool],
    notes: WallNotes,
    objects: BaseGeometry,
    voids: BaseGeometry,
    usual: float,
) -> tuple[Slits | None, bool]:
    """The slits, or None if nothing says; and whether their width had to be taken as the `usual` one."""
    gaps = [round(edge.gap, 1) if edge.gap <= tol.SLIT[1] + 0.5 else 0.0 for edge in edges]
    gaps[:2] = [gap * has_column for gap, has_column in zip(gaps, has_columns, strict=False)]
    marked = [_width_of(objects, edge) for edge in edges]
    if notes.slit_edges is not None:
        drawn = [notes.slit_width or mark or gap for mark, gap in zip(marked, gaps, strict=True)]
        widths = [(width or usual) * is_slit for width, is_slit in zip(drawn, notes.slit_edges, strict=True)]
        is_guess = any(is_slit and not width for width, is_slit in zip(drawn, notes.slit_edges, strict=True))
        return _slits(widths, "property"), is_guess
    if any(marked):
        widths = [mark or gap for mark, gap in zip(marked, gaps, strict=True)]
        return _slits(widths, "object"), False
    if any(gap and _width_of(voids, edge) for gap, edge in zip(gaps, edges, strict=True)):
        return _slits(gaps, "opening"), False
    # A gap under or over a wall, and nowhere else, is far more often a floor's finish or a slip of the mouse.
    return (_slits(gaps, "gap") if any(gaps[:2]) else None), False


def _slits(widths: Sequence[float], evidence: SlitEvidence) -> Slits:
    left, right, bottom, top = map(float, widths)
    return Slits(left, right, bottom, top, "model", evidence)


def _width_of(shape: BaseGeometry, edge: Edge) -> float:
    """Of a thin shape that runs along an edge, or 0."""
    if shape.is_empty or not edge.gaps:
        return 0.0
    thin = [width for width in edge.chords(shape) if width <= SLIT_WIDTHS[1] + tol.SLIT[1]]
    return round(min(median(thin), SLIT_WIDTHS[1]), 1) if len(thin) >= _ALL_ALONG * len(edge.gaps) else 0.0
