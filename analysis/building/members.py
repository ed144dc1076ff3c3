"""The frame: joints, columns, beams and braces."""

from dataclasses import dataclass, field

from taishin.analysis.building.basics import Concrete, Identity
from taishin.analysis.choices import Kept
from taishin.analysis.record import Source
from taishin.analysis.reinforcement import Bars, Hoops, Tendons
from taishin.analysis.shapes import Point, Rectangle, Shape
from taishin.analysis.steelwork import Neck, Steel

DEFAULT_COVER = 40.0
"""From the face to the hoops, mm: the usual design cover of columns and beams."""


@dataclass(frozen=True)
class Joint:
    """Where members meet: on the axis of the column below, at the level of the floor."""

    x: float
    y: float
    z: float
    level: int | None
    """0 is fixed to the ground, at any z; n moves with floor n; None is held only by its members."""


@dataclass(frozen=True, kw_only=True)
class Member:
    """A column or beam from one joint to the next. Bars and grades left as None are assumed."""

    start: int
    end: int
    """Indices into `Building.joints`. A column starts at its foot."""
    identity: Identity = Identity()
    merged: tuple[Identity, ...] = ()
    """Further elements that are pieces of this member."""
    concrete: Concrete = Concrete()
    hoops: Hoops | None = None
    fy: float | None = None
    hoop_fy: float | None = None
    cover: float = DEFAULT_COVER
    hoop_pitch: float | None = None
    """Where that alone is known of its hoops."""
    tendons: Tendons | None = None
    """If it is prestressed."""
    kept: Kept | None = field(default=None, compare=False, repr=False)
    """An earlier design, which fills what it lacks in place of a new one. Other parts may have one too."""

    @property
    def identities(self) -> tuple[Identity, ...]:
        """Of every element of the file that is a piece of it."""
        return self.identity, *self.merged


@dataclass(frozen=True)
class Jacket:
    """A steel plate that a retrofit grouts round the clear height of a column."""

    thickness: float = 6.0
    steel: Steel = Steel()
    identity: Identity = Identity()


@dataclass(frozen=True, kw_only=True)
class Column(Member):
    shape: Shape
    angle: float = 0.0
    """Of the section's depth in plan, in radians from x."""
    axis: tuple[Point, Point] | None = None
    """Plan position at the foot and at the head, where it is not that of the joints."""
    bars: Bars | None = None
    jacket: Jacket | None = None


@dataclass(frozen=True)
class Haunch:
    """The end of a beam that deepens towards its support."""

    depth: float
    length: float
    """From the face."""


@dataclass(frozen=True, kw_only=True)
class Beam(Member):
    """A beam of the frame. Its clear span ends at the faces of the columns at its joints."""

    shape: Rectangle
    axis: tuple[Point, Point] | None = None
    """Two points of its centre line in plan, beside its joints, where it sits off them."""
    rise: float = 0.0
    """Of its top face above its joints."""
    top: Bars | None = None
    bottom: Bars | None = None
    """At its start, and wherever the next four say nothing."""
    top_at_end: Bars | None = None
    bottom_at_end: Bars | None = None
    top_in_span: Bars | None = None
    bottom_in_span: Bars | None = None
    middle: Bars | None = None
    """At mid-depth, if it has any. They have the grade of its stirrups."""
    haunches: tuple[Haunch | None, Haunch | None] = (None, None)
    in_slab: bool = False
    """A strip of flat slab. It has no stirrups, and walls pass it by."""

    def bars_at(self, end: int | None) -> tuple[Bars | None, Bars | None]:
        """Top and bottom, at one end or with None in the span."""
        top, bottom = {
            0: (None, None),
            1: (self.top_at_end, self.bottom_at_end),
            None: (self.top_in_span, self.bottom_in_span),
        }[end]
        return top or self.top, bottom or self.bottom

    def depth_at(self, end: int) -> float:
        return haunch.depth if (haunch := self.haunches[end]) else self.shape.depth


@dataclass(frozen=True, kw_only=True)
class Brace:
    """One steel diagonal, from the floor under a storey to the one over it."""

    storey: int
    columns: tuple[int, int]
    """The two of that storey between which it works, as indices into `Building.columns`."""
    axis: tuple[Point, Point]
    """In plan, from its foot to its head, on the line between those columns."""
    area: float
    radius: float
    """Its least radius of gyration."""
    free_length: float | None = None
    """Over which it buckles. If None, that is from joint to joint."""
    steel: Steel = Steel()
    profile: str = ""
    meets_a_span: bool = False
    """One end is on a beam, away from the columns."""
    neck: Neck | None = None
    """If it is clamped to the face of the frame, and has one near each end."""
    standoff: float = 0.0
    """From the line of the columns to that face; positive to the left, seen from the first column."""
    clamp_bars: tuple[int, int] | None = None
    """In the joint at its foot, and in that at its head. If None, each has as many as it needs."""
    retensioned: bool = True
    weighed: bool = False
    """`Building.weights` already hold its weight."""
    added: bool = False
    """By a retrofit."""
    source: Source = "settings"
    identity: Identity = Identity()
