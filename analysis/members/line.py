"""A member as the user of the core describes it."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.materials.springs import Spring
from taishin.analysis.sections.fibres import FibreSection

Pair: TypeAlias = tuple[float, float]

SHEAR_SPRING_SHARE = 0.25
"""Of the elastic shear flexibility, lent to a spring that stays linear until the member fails in shear."""
MOST_LENT = 0.95
"""Hinges are part of the member, so their elastic flexibility comes out of the line's; it keeps the rest."""
IN_SPAN = np.linspace(0, 1, 17)
"""Places from face to face at which the moment in a span is looked at."""


class Rigidity(NamedTuple):
    """Pairs are for the plane of the depth, then that of the width."""

    axial: float
    bending: Pair
    shear: Pair
    torsion: float
    product: float = 0.0
    """E·∫yz dA, which couples the two planes. They must then have the same rigid zones."""


@dataclass(frozen=True, kw_only=True)
class Line:
    """A straight member. A pair of pairs is for each plane, as distances from the start and from the end."""

    nodes: tuple[int, int]
    ends: Floats
    """Two points, joined to the nodes by rigid arms."""
    partners: tuple[int, int] | None = None
    """A second node for each end, which then lies on a level, rigid edge through the two."""
    follows: Floats | None = None
    """A projection of the six basic deformations onto those that it resists, if not all."""
    depth_axis: Floats
    """Any vector across the member, in the plane of its depth."""
    rigidity: Rigidity
    rigid_zones: tuple[Pair, Pair] = ((0.0, 0.0), (0.0, 0.0))
    faces: tuple[Pair, Pair] = ((0.0, 0.0), (0.0, 0.0))
    """Where the hinges take their moments."""
    sections: tuple[FibreSection, ...] = ()
    """Of its fibre hinges: at its start, and at its end if it has two."""
    hinge_length: float = 0.0
    bending_springs: tuple[Spring, Spring] | None = None
    """In the plane of the depth. Positive moments compress the side that the depth axis points to."""
    shear_springs: tuple[Spring | None, ...] = ()
    """For the first planes. None is a spring that stays linear until it is failed."""
    loads: Floats = field(default_factory=lambda: np.zeros((2, 0)))
    """Two rows: distances from the start, and forces that act against the depth axis."""
    p_delta: bool = False
    built_under: float = 0.0
    """A compression under gravity whose shortening is made up as the building rises."""
    panels: Pair = (0.0, 0.0)
    """The rotation, for a unit moment in the plane of the depth, that the joint at each end adds."""

    @cached_property
    def length(self) -> float:
        return math.dist(*self.ends.tolist())

    @cached_property
    def axes(self) -> Floats:
        """Unit vectors along the member, its depth and its width."""
        along = (self.ends[1] - self.ends[0]) / self.length
        depth = self.depth_axis - (self.depth_axis @ along) * along
        depth /= np.linalg.norm(depth)
        (x, y, z), (u, v, w) = along.tolist(), depth.tolist()
        return np.array([along, depth, (y * w - z * v, z * u - x * w, x * v - y * u)])
