"""Walls, with their openings and slits."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from taishin.analysis.building.basics import Concrete, Identity
from taishin.analysis.choices import Kept
from taishin.analysis.member_results import SlitEvidence
from taishin.analysis.record import Source
from taishin.analysis.reinforcement import Tendons, WallBars, WallEnds
from taishin.analysis.shapes import Point


@dataclass(frozen=True)
class Opening:
    """A rectangle, placed from the first point of its wall's axis and from the floor under the wall."""

    start: float
    sill: float
    width: float
    height: float


@dataclass(frozen=True)
class Slits:
    """The gap at each edge of a wall, or 0 where it is tied to the frame. Left is where its axis starts."""

    left: float = 0.0
    right: float = 0.0
    bottom: float = 0.0
    top: float = 0.0
    source: Source = "settings"
    evidence: SlitEvidence = "settings"
    cut: Identity | None = None
    """Of the measure, if a retrofit cuts them into a wall that had none."""

    @property
    def widths(self) -> tuple[float, float, float, float]:
        return self.left, self.right, self.bottom, self.top


@dataclass(frozen=True, kw_only=True)
class Wall:
    """One storey of a wall, in one bay. It fills the storey but for its openings, slits and what bounds it.

    A wall of part height has an opening over it. Slits, bars and grades left as None are assumed.
    """

    storey: int
    """An index into `Building.storeys`."""
    axis: tuple[Point, Point]
    """An end that is at a column may be at its face or within it."""
    thickness: float
    openings: tuple[Opening, ...] = ()
    slits: Slits | None = None
    concrete: Concrete = Concrete()
    bars: WallBars | None = None
    dowels: WallBars | None = None
    """Across its slits."""
    mesh: tuple[float, int] | None = None
    """The pitch and the layers, or 0 layers, where those alone are known of its bars."""
    fy: float | None = None
    level_bars: WallBars | None = None
    level_fy: float | None = None
    """Where they differ from the upright ones. A shear wall's strength in shear follows these."""
    ends: WallEnds | None = None
    tendons: Tendons | None = None
    """Upright, half near each end."""
    core: bool | None = None
    """Whether it forms a core with the walls that it meets. If None, it does where they are slender."""
    masonry: bool = False
    """Infill. It weighs, and it counts in the checks of storeys and columns, but not in the push."""
    outside: bool = False
    floor_area: float | None = None
    """That it shelters, in mm². If None, it has a share of its floor by its length."""
    weighed: bool = False
    """`Building.weights` already hold its weight."""
    added: bool = False
    """A retrofit casts it between two existing columns."""
    identity: Identity = Identity()
    merged: tuple[Identity, ...] = ()
    kept: Kept | None = field(default=None, compare=False, repr=False)

    @property
    def identities(self) -> tuple[Identity, ...]:
        """Of every element of the file that is a piece of it."""
        return self.identity, *self.merged

    @property
    def has_dowels(self) -> bool:
        """The saw that cuts a slit severs every bar across it."""
        return not (self.slits and self.slits.cut)


def walls_in_order(walls: Iterable[Wall]) -> tuple[Wall, ...]:
    """As the analysis counts them: those of concrete, then any that a retrofit adds, and then masonry."""
    return tuple(sorted(walls, key=lambda wall: (wall.masonry, wall.added)))
