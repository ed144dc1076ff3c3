"""What is missing from a panel's clear rectangle, as rectangles."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from taishin.analysis.walls.layout import Box
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.geometry.plan import to_mm
from taishin.ifc_mapping.geometry.solid import polygons

_ROUNDED = 0.7
"""A convex opening that fills this share of the box round it, as an arch or a circle does, is that box."""
_MOST_STEPS = 8
"""In which a sloping or ragged opening is followed."""


def find_openings(solid: BaseGeometry, clear: Box, gaps: Sequence[float]) -> list[Box]:
    """`gaps` are how far slits or slips, which are no openings, reach in from each of its four edges."""
    if solid.area >= clear.area - 1:
        return []
    inner = Box(clear.left + gaps[0], clear.bottom + gaps[2], clear.right - gaps[1], clear.top - gaps[3])
    frame = shapely.box(*inner)
    missing = _without_slivers(frame.difference(solid), tol.SLIT[0] - 1)
    if missing.is_empty:
        return []
    rim = frame.exterior.buffer(tol.SLIT[1] + 1, join_style="mitre")
    # Rounding leaves hairlines along a sloping edge, which would join its thin tip to the rest by chance.
    narrow = _without_slivers(missing.difference(_without_slivers(missing, tol.SLIT[1] + 0.5)), 2.0)
    notches = [thin for thin in polygons(narrow) if rim.covers(thin)]
    boxes = []
    for opening in polygons(_without_slivers(missing.difference(shapely.union_all(notches)), 2.0)):
        left, bottom, right, top = opening.bounds
        if opening.area >= tol.MIN_OPENING or max(right - left, top - bottom) >= tol.MIN_MEMBER:
            for box in _as_boxes(opening):
                reaching = (
                    outer if abs(own - edge) < 1 else own
                    for own, edge, outer in zip(box, inner, clear, strict=True)
                )
                boxes.append(Box(*reaching))
    return sorted(boxes, key=lambda box: tuple(map(to_mm, box)))


def _as_boxes(opening: Polygon) -> Iterator[Box]:
    whole = Box(*opening.bounds)
    is_convex = opening.area >= 0.99 * opening.convex_hull.area
    if opening.area >= (_ROUNDED if is_convex else 0.99) * whole.area:
        yield whole
        return
    corners = shapely.get_coordinates(shapely.simplify(opening, 1.0))
    cuts = np.unique(corners[:, 0].round())
    is_square = (np.abs(np.diff(corners, axis=0)).min(axis=1) < 1).mean() > 0.9
    if not is_square:
        cuts = np.linspace(whole.left, whole.right, _MOST_STEPS + 1)
    for start, end in pairwise(cuts.tolist()):
        for piece in polygons(
            shapely.clip_by_rect(opening, start + 0.6, whole.bottom - 1, end - 0.6, whole.top + 1)
        ):
            yield Box(start, piece.bounds[1], end, piece.bounds[3])


def _without_slivers(shape: BaseGeometry, width: float) -> BaseGeometry:
    return shape.buffer(-width / 2, join_style="mitre").buffer(width / 2, join_style="mitre")
