"""What a result says of each member and each wall."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from taishin.analysis.push_results import Cause, HingeState
from taishin.analysis.record import Recorded, Source, Xy, Xyz
from taishin.analysis.system_results import TendonResult

SlitEvidence: TypeAlias = Literal["settings", "property", "object", "opening", "gap", "none"]
PartKind: TypeAlias = Literal["panel", "wing", "pier", "hanging", "spandrel", "idle"]
"""A mullion is a pier. What is `idle` only weighs."""


@dataclass(frozen=True, kw_only=True)
class MemberResult(Recorded):
    """A column, beam, pier of wall or storey of a core between two joints. An element may have several."""

    guid: str
    merged_guids: tuple[str, ...]
    """Further elements that are pieces of this member."""
    name: str
    mark: str
    """What a schedule calls it."""
    role: Literal["column", "beam", "slab", "wall", "core"]
    """A lintel that couples two piers is a beam, with the GlobalId of its wall. A slab is a strip of one."""
    storey: int
    """An index into the storeys. A beam belongs to the storey under it."""
    axis_m: tuple[Xyz, Xyz]
    """From joint to joint. A beam's is at the level of its floor."""
    hinges_m: tuple[Xyz, Xyz]
    shape: Literal["rectangle", "circle", "profile"]
    """The width and depth of a profile, such as an L, are those of the rectangle round it."""
    width_mm: float
    depth_mm: float
    angle_deg: float
    """Of the depth of a column or wall, or of a beam's axis, in plan."""
    fc_mpa: float
    fy_mpa: float
    bars: str
    """For a beam, top and bottom: "6-D25 / 4-D25", and after a semicolon its other end, if that differs."""
    hoops: str
    concrete_source: Source
    bars_source: Source
    hoops_source: Source
    axial_ratio: float
    """N/(A·fc) under gravity."""
    damage_use: float
    """How near it is to its own damage limit when the building reaches its; the worst direction."""
    damage_cause: Cause
    safety_use: float
    """The same for the safety limit."""
    safety_cause: Cause
    ductility: float
    """The largest at the safety limit."""
    state: HingeState
    """The worst at the safety limit."""
    tendons: TendonResult | None = None


@dataclass(frozen=True, kw_only=True)
class Crack(Recorded):
    """On a wall's elevation."""

    start_m: Xy
    end_m: Xy
    width_mm: float
    """At its widest, once the shaking is over."""


@dataclass(frozen=True, kw_only=True)
class Leakage(Recorded):
    """Of an outside wall."""

    floor_area_m2: float
    """S, that it shelters."""
    allowed_area_cm2: float
    """Of cracks."""
    limit_drift: float | None
    """The peak drift that leaves cracks of that area. Null if none does."""
    airtightness_cm2_m2: float
    """The C value that its cracks give."""


@dataclass(frozen=True, kw_only=True)
class WallResult(Recorded):
    """One storey of a concrete wall in one bay, between the faces of what bounds it.

    Places on its elevation are from its lower corner at the first point of `axis_m`. Drift and cracks are
    those at the building's function limit, or its safety limit if it has none, in the worst direction.
    """

    guid: str
    merged_guids: tuple[str, ...]
    name: str
    role: Literal["core_wall", "shear_wall", "secondary_wall", "slit_wall", "weight_only"]
    storey: int
    axis_m: tuple[Xy, Xy]
    heights_m: Xy
    """Of its bottom and its top."""
    thickness_mm: float
    outside: bool
    openings_m: tuple[tuple[float, float, float, float], ...]
    """The left, bottom, right and top of each."""
    opening_ratio: float
    parts_m2: dict[PartKind, float] = field(hash=False)
    slits_mm: tuple[float, float, float, float]
    """Left, right, bottom and top."""
    slit_source: Source
    slit_evidence: SlitEvidence
    contact_drift: float | None
    """At which it first hits a column."""
    fc_mpa: float
    concrete_source: Source
    bars: str
    """Where its two ways differ, upright and level: "D13@200 double / D10@200 double"."""
    bars_source: Source
    drift: float
    """In its plane. That of a shear wall leaves out the tilt that the storeys below give it."""
    cracks: tuple[Crack, ...]
    crack_width_mm: float
    crack_area_cm2: float
    leakage: Leakage | None
    slits_cut: bool = False
    """By a retrofit."""
