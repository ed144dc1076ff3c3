"""Storeys, and what their floors are made of and carry."""

from dataclasses import dataclass, field

from taishin.analysis.building.basics import Concrete, Identity
from taishin.analysis.choices import Kept
from taishin.analysis.record import Source
from taishin.analysis.shapes import Point, Rectangle, Ring


@dataclass(frozen=True)
class Storey:
    name: str
    height: float
    guid: str = ""
    """Of the source's storey entity that gave the name, if one did."""
    top_name: str = ""
    """Of the level on top of it, where that is the highest and so names no storey."""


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
    concrete: Concrete = Concrete()
    has_shear_bars: bool = False
    """Against punching, round the columns that carry it with no beam."""
    source: Source = "model"
    identity: Identity = Identity()
    kept: Kept | None = field(default=None, compare=False, repr=False)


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
