"""Isolators and dampers."""

from dataclasses import dataclass, field
from typing import Literal

from taishin.analysis.building.basics import Identity
from taishin.analysis.choices import Kept
from taishin.analysis.record import Source
from taishin.analysis.shapes import Point


@dataclass(frozen=True, kw_only=True)
class Isolator:
    """A bearing under the lowest floor, bilinear and alike in every direction.

    Without a `stiffness`, it has its share, by the load on it, of what its `Isolation` is sized for.
    """

    place: Point
    stiffness: float | None = None
    """Before it yields."""
    post_yield_stiffness: float | None = None
    yield_force: float | None = None
    """If None beside a stiffness, it stays linear, as plain rubber does."""
    viscosity: float = 0.0
    """In N·s/mm."""
    limit: float | None = None
    """Of its displacement."""
    bears: bool = True
    """False for a damper among the bearings."""
    source: Source = "settings"
    identity: Identity = Identity()
    kept: Kept | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, kw_only=True)
class Isolation:
    """Level 0 is then a rigid floor on isolators. What is left as None is assumed."""

    isolators: tuple[Isolator, ...] = ()
    """If there are none, there is one under each column and each wall."""
    period: float | None = None
    damping: float | None = None
    """The equivalent ones in the very rare motion, for which isolators with no values are sized."""
    limit: float | None = None
    """Of the displacement: the width of the moat, and the limit of isolators that have none of their own."""
    floor_weight: float | None = None
    """Of level 0. If None, it is that of the floor above."""
    sized_for: float | None = field(default=None, compare=False, repr=False)
    """The weight above level 0 in an earlier design, which isolators with no values keep to."""


@dataclass(frozen=True, kw_only=True)
class Damper:
    """Between the floors under and over a storey. Its values are along its own axis.

    One with no `yield_force`, or no `coefficient`, is sized by assumption.
    """

    storey: int
    axis: tuple[Point, Point]
    """In plan. It works along this line, in the bay that the line lies in."""
    kind: Literal["hysteretic", "viscous"]
    slope: float = 0.0
    """Of its own axis, in radians from level."""
    stiffness: float | None = None
    """With whatever braces it."""
    yield_force: float | None = None
    hardening: float = 0.02
    """The share of its stiffness that is left after yield."""
    coefficient: float | None = None
    exponent: float = 1.0
    """A viscous one gives the coefficient times its speed, in mm/s, to this power."""
    stroke: float | None = None
    """The most that it may lengthen or shorten."""
    source: Source = "settings"
    identity: Identity = Identity()
    kept: Kept | None = field(default=None, compare=False, repr=False)
