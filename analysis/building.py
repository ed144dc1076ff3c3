"""What an engineer would read off the drawings.

Units are N, mm and MPa. Coordinates are the building's own: x runs along its main axis, z is up, and
the base is at z = 0. Levels are numbered from the base, 0, so level n is the floor on top of storey n.
"""

import math
from dataclasses import dataclass, field
from typing import TypeAlias

from taishin.analysis.assessment import (
    Assumption,
    Element,
    Finding,
    Placement,
    SlitEvidence,
    Source,
    SourceFile,
)

Point: TypeAlias = tuple[float, float]
Ring: TypeAlias = tuple[Point, ...]

CONCRETE_UNIT_WEIGHT = 24e-6
"""Reinforced concrete, N/mm³."""

DEFAULT_COVER = 40.0
"""From the face to the hoops, mm: the usual design cover of columns and beams."""


@dataclass(frozen=True)
class Identity:
    """The element of the source file that a part came from."""

    guid: str = ""
    name: str = ""
    type_name: str = ""


@dataclass(frozen=True)
class Rectangle:
    """A beam's depth is vertical. A column's depth lies along its `angle`."""

    width: float
    depth: float

    @property
    def area(self) -> float:
        return self.width * self.depth


@dataclass(frozen=True)
class Circle:
    diameter: float

    @property
    def width(self) -> float:
        return self.diameter

    @property
    def depth(self) -> float:
        return self.diameter

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4


Shape: TypeAlias = Rectangle | Circle


@dataclass(frozen=True)
class Concrete:
    fc: float = 24.0
    source: Source = "assumed"


@dataclass(frozen=True)
class BarSize:
    name: str
    diameter: float
    area: float


@dataclass(frozen=True)
class Bars:
    """Main bars: all those round a column, or those near one face of a beam."""

    count: int
    size: BarSize
    source: Source = "settings"

    @property
    def area(self) -> float:
        return self.count * self.size.area

    def __str__(self) -> str:
        return f"{self.count}-{self.size.name}"


@dataclass(frozen=True)
class Hoops:
    """Hoops of a column, with `legs` each way, or stirrups of a beam."""

    legs: int
    size: BarSize
    pitch: float
    source: Source = "settings"

    def ratio(self, width: float) -> float:
        """The shear reinforcement ratio pw across a section of this width."""
        return self.legs * self.size.area / (width * self.pitch)

    def __str__(self) -> str:
        return f"{self.legs}-{self.size.name}@{self.pitch:g}"


@dataclass(frozen=True)
class Storey:
    name: str
    height: float
    guid: str = ""
    """Of the source's storey entity that gave the name, if one did."""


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


@dataclass(frozen=True, kw_only=True)
class Column(Member):
    shape: Shape
    angle: float = 0.0
    """Of the section's depth in plan, in radians from x."""
    axis: tuple[Point, Point] | None = None
    """Plan position at the foot and at the head, where it is not that of the joints."""
    bars: Bars | None = None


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
    middle: Bars | None = None
    """At mid-depth, if it has any. They have the grade of its stirrups."""


@dataclass(frozen=True, kw_only=True)
class SecondaryBeam:
    """A beam that only carries floor to the frame. It sets no limit."""

    level: int
    axis: tuple[Point, Point]
    """From the face of one support to the face of the other, or to the tip."""
    shape: Rectangle
    cantilever: bool = False
    """Held at the first point alone."""
    identity: Identity = Identity()


@dataclass(frozen=True)
class FloorLoads:
    """On top of self-weight, in MPa (1 kPa is 0.001). The defaults are those of a dwelling."""

    finishes: float = 1.5e-3
    live: float = 1.3e-3
    """For the design of frames."""
    seismic_live: float = 0.6e-3
    """Present during an earthquake."""


@dataclass(frozen=True, kw_only=True)
class Slab:
    """A concrete plate that runs on over the beams and columns within it. Slabs of a level do not overlap."""

    level: int
    outline: Ring
    holes: tuple[Ring, ...] = ()
    thickness: float
    loads: FloorLoads = FloorLoads()
    source: Source = "model"
    identity: Identity = Identity()


@dataclass(frozen=True)
class WallBars:
    """The same each way."""

    size: BarSize
    pitch: float
    layers: int = 2
    source: Source = "settings"

    @property
    def area_per_length(self) -> float:
        return self.layers * self.size.area / self.pitch

    def __str__(self) -> str:
        return f"{self.size.name}@{self.pitch:g} {'single' if self.layers == 1 else 'double'}"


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
    fy: float | None = None
    masonry: bool = False
    """Infill. It weighs, and it counts in the checks of storeys and columns, but not in the push."""
    outside: bool = False
    floor_area: float | None = None
    """That it shelters, in mm². If None, it has a share of its floor by its length."""
    weighed: bool = False
    """`Building.weights` already hold its weight."""
    identity: Identity = Identity()
    merged: tuple[Identity, ...] = ()


@dataclass(frozen=True)
class Weight:
    """A lump of anything that only weighs: a piece of a wall, a roof or a stair."""

    x: float
    y: float
    force: float
    bears_on: int
    """The level whose beams carry it; 0 is the ground."""
    sways_with: int
    """The level whose mass it joins; 0 is the ground."""


@dataclass(frozen=True)
class Provenance:
    """What a reader has to say about the file that a building came from."""

    file: SourceFile | None = None
    placement: Placement = field(default_factory=Placement)
    elements: tuple[Element, ...] = ()
    findings: tuple[Finding, ...] = ()
    assumptions: tuple[Assumption, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Building:
    """The analysis weighs members, slabs and walls itself, each overlap once. All else is in `weights`."""

    storeys: tuple[Storey, ...]
    joints: tuple[Joint, ...]
    columns: tuple[Column, ...]
    beams: tuple[Beam, ...]
    secondary_beams: tuple[SecondaryBeam, ...] = ()
    slabs: tuple[Slab, ...] = ()
    walls: tuple[Wall, ...] = ()
    weights: tuple[Weight, ...] = ()
    name: str = ""
    provenance: Provenance = Provenance()

    @property
    def members(self) -> tuple[Column | Beam, ...]:
        """Columns, then beams: the order of members in the analysis."""
        return (*self.columns, *self.beams)

    @property
    def elevations(self) -> tuple[float, ...]:
        """Of every level, the base included."""
        heights = [storey.height for storey in self.storeys]
        return tuple(math.fsum(heights[:level]) for level in range(len(heights) + 1))

    @property
    def height(self) -> float:
        return self.elevations[-1]
