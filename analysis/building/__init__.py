"""What an engineer would read off the drawings.

Units are N, mm and MPa. Coordinates are the building's own: x runs along its main axis, z is up, and
the base is at z = 0. Levels are numbered from the base, 0, so level n is the floor on top of storey n.
"""

import math
from dataclasses import dataclass, field

from taishin.analysis.building.basics import CONCRETE_UNIT_WEIGHT, MARK, Concrete, Identity
from taishin.analysis.building.devices import Damper, Isolation, Isolator
from taishin.analysis.building.floors import FloorLoads, SecondaryBeam, Slab, Storey, Weight
from taishin.analysis.building.members import (
    DEFAULT_COVER,
    Beam,
    Brace,
    Column,
    Haunch,
    Jacket,
    Joint,
    Member,
)
from taishin.analysis.building.walls import Opening, Slits, Wall, walls_in_order
from taishin.analysis.provenance import Assumption, Element, Finding, Placement, SourceFile
from taishin.analysis.shapes import Point

__all__ = [
    "CONCRETE_UNIT_WEIGHT",
    "DEFAULT_COVER",
    "MARK",
    "Beam",
    "Brace",
    "Building",
    "Column",
    "Concrete",
    "Damper",
    "FloorLoads",
    "Haunch",
    "Identity",
    "Isolation",
    "Isolator",
    "Jacket",
    "Joint",
    "Member",
    "Opening",
    "Provenance",
    "SecondaryBeam",
    "Slab",
    "Slits",
    "Storey",
    "Wall",
    "Weight",
    "walls_in_order",
]


@dataclass(frozen=True)
class Provenance:
    """What a reader has to say about the file that a building came from."""

    file: SourceFile | None = None
    linked: tuple[SourceFile, ...] = ()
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
    isolation: Isolation | None = None
    dampers: tuple[Damper, ...] = ()
    braces: tuple[Brace, ...] = ()
    name: str = ""
    provenance: Provenance = Provenance()

    @property
    def members(self) -> tuple[Column | Beam, ...]:
        """Columns, then beams: the order of members in the analysis."""
        return (*self.columns, *self.beams)

    @property
    def devices(self) -> tuple[Isolator | Damper, ...]:
        return (*(self.isolation.isolators if self.isolation else ()), *self.dampers)

    @property
    def measures(self) -> tuple[Identity, ...]:
        """Of all that a retrofit has added or cut."""
        return (
            *(own.identity for own in self.walls if own.added),
            *(own.identity for own in self.braces if own.added),
            *(own.slits.cut for own in self.walls if own.slits and own.slits.cut),
            *(own.jacket.identity for own in self.columns if own.jacket),
        )

    def plan_axis(self, member: Column | Beam) -> tuple[Point, Point]:
        """At its start and at its end: its own, or else that of its joints."""
        start, end = self.joints[member.start], self.joints[member.end]
        return member.axis or ((start.x, start.y), (end.x, end.y))

    def placed(self, member: Column | Beam) -> tuple[tuple[Identity, ...], int]:
        """The elements that make it up, and the floor that it stands on or, if it is a beam, lies in."""
        joint = self.joints[member.start]
        below = max(sum(z <= joint.z for z in self.elevations) - 1, 0) if joint.level is None else joint.level
        return member.identities, below

    @property
    def elevations(self) -> tuple[float, ...]:
        """Of every level, the base included."""
        heights = [storey.height for storey in self.storeys]
        return tuple(math.fsum(heights[:level]) for level in range(len(heights) + 1))

    @property
    def height(self) -> float:
        return self.elevations[-1]
