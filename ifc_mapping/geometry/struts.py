"""The axis and the section of a long body, however it lies."""

import math
from typing import NamedTuple

import numpy as np

from taishin.ifc_mapping.geometry.solid import Array, Solid, area_moments


class Strut(NamedTuple):
    centre: Array
    axes: Array
    """Rows, from that along which it spreads least to that along which it spreads most."""
    low: Array
    high: Array
    """How far it reaches along each, from its centre."""

    @property
    def ends(self) -> Array:
        """The lower first."""
        ends = self.centre + np.outer([self.low[2], self.high[2]], self.axes[2])
        return np.asarray(ends[np.argsort(ends[:, 2], kind="stable")])

    @property
    def extents(self) -> Array:
        return self.high - self.low

    @property
    def slope(self) -> float:
        return math.asin(min(abs(self.axes[2, 2]), 1.0))


class CrossSection(NamedTuple):
    area: float
    radius: float
    """The least, of gyration."""
    fill: float
    """Of its convex hull."""


def as_a_strut(solid: Solid) -> Strut | None:
    corners = solid.triangles - solid.low
    areas = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1)
    if not areas.sum() > 0:
        return None
    # The middles of a triangle's sides give its second moments exactly, so the meshing does not matter.
    points, weights = ((corners + np.roll(corners, 1, axis=1)) / 2).reshape(-1, 3), np.repeat(areas, 3)
    centre = np.average(points, axis=0, weights=weights)
    axes = np.linalg.eigh(np.cov(points.T, aweights=weights))[1].T
    axes[0] *= np.sign(np.linalg.det(axes))
    local = (corners.reshape(-1, 3) - centre) @ axes.T
    return Strut(solid.low + centre, axes, local.min(axis=0), local.max(axis=0))


def least_section(solid: Solid, strut: Strut) -> CrossSection | None:
    """Of three cuts across its middle, since one may pass through a splice or a gusset."""
    upright, found = solid.moved(strut.axes, strut.centre), []
    for share in (0.3, 0.45, 0.7):
        cut = upright.section(float(strut.low[2] + share * strut.extents[2]))
        if cut.area > 1:
            x, y, xx, yy, xy = (area_moments(cut) / cut.area).tolist()
            spread = np.linalg.eigvalsh([[xx - x * x, xy - x * y], [xy - x * y, yy - y * y]])
            found.append(
                CrossSection(cut.area, math.sqrt(max(spread[0], 0.0)), cut.area / cut.convex_hull.area)
            )
    return min(found, default=None)
