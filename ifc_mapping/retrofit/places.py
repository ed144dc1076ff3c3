"""Between a building's own coordinates and those of its file, both in mm."""

import math

import numpy as np
from numpy.typing import ArrayLike

from taishin.analysis.assessment import Placement
from taishin.ifc_mapping.geometry.plan import axes_turned_by
from taishin.ifc_mapping.geometry.solid import Array


def own_axes(placement: Placement) -> tuple[Array, Array]:
    """The rotation and the origin that take a file's coordinates to a building's."""
    return axes_turned_by(math.radians(placement.angle_deg)), 1000 * np.array(placement.origin_m)


def to_the_file(placement: Placement, point: ArrayLike) -> Array:
    rotation, origin = own_axes(placement)
    return np.asarray(np.asarray(point, float) @ rotation + origin)
