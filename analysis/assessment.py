"""The result of an assessment: what `result.json` holds, and all that a report needs.

A value's unit is in its name. Positions are in the building's own coordinates; see `Placement`.
Its parts are in `provenance.py` and the modules `*_results.py`.
"""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from taishin.analysis.measure_results import AddedWallResult, BraceResult, ClampResult, JacketResult
from taishin.analysis.member_results import Crack, Leakage, MemberResult, PartKind, SlitEvidence, WallResult
from taishin.analysis.provenance import (
    Assumption,
    Element,
    Finding,
    Placement,
    Role,
    Severity,
    SourceFile,
    Value,
    worst_first,
)
from taishin.analysis.push_results import (
    Case,
    Cause,
    Curve,
    Hinge,
    HingeState,
    Limit,
    LimitName,
    Limits,
    Still,
    StoreyResponse,
)
from taishin.analysis.record import Recorded, Source, Xy, Xyz
from taishin.analysis.system_results import CoreResult, DamperResult, IsolationResult, TendonResult

__all__ = [
    "Alternative",
    "Assessment",
    "Assumption",
    "Basis",
    "BuildingSummary",
    "Case",
    "Cause",
    "Crack",
    "Curve",
    "Element",
    "Fact",
    "Finding",
    "Hinge",
    "HingeState",
    "Leakage",
    "Limit",
    "LimitName",
    "Limits",
    "MemberResult",
    "PartKind",
    "Placement",
    "Rating",
    "RatingRange",
    "Role",
    "Severity",
    "SlitEvidence",
    "Source",
    "SourceFile",
    "Spectrum",
    "Still",
    "StoreyResponse",
    "StoreySummary",
    "TendonResult",
    "Unknown",
    "Value",
    "WallResult",
    "Xy",
    "Xyz",
    "worst_first",
]


Fact: TypeAlias = Literal[
    "column_bars", "beam_bars", "hoops", "wall_bars", "concrete", "slits", "tendons", "devices"
]


@dataclass(frozen=True, kw_only=True)
class StoreySummary(Recorded):
    """A storey above the base. Pairs are for shaking along the main axis, then across it."""

    name: str
    guid: str | None
    height_m: float
    weight_kn: float
    """Of the floor on top of the storey."""
    floor_area_m2: float
    stiffness_ratio: Xy
    """Rs, which should be at least 0.6."""
    eccentricity_ratio: Xy
    """Re, which should be at most 0.15."""
    outlines_m: tuple[tuple[Xy, ...], ...]
    """Of the slabs on top of the storey."""


@dataclass(frozen=True, kw_only=True)
class BuildingSummary(Recorded):
    """The building as it was analysed."""

    name: str
    height_m: float
    weight_kn: float
    storeys: tuple[StoreySummary, ...]
    """Lowest first."""
    placement: Placement


@dataclass(frozen=True, kw_only=True)
class Basis(Recorded):
    """The site and the options that the rating stands on."""

    zone: float
    soil: int
    spectra: str | None
    """The name of the user's own, which then stand in place of the zone and the soil."""
    year: int
    p_delta: bool
    drift_caps: bool
    slab_flanges: bool
    airtightness_cm2_m2: float
    flow_coefficient: float
    confinement: Literal["sakai", "mander"] = "sakai"
    joint_panels: bool = False


@dataclass(frozen=True, kw_only=True)
class RatingRange(Recorded):
    """Least and greatest results as assumed bars and concrete go from minimum to generous, and as walls
    with no word on slits go from monolithic to slit."""

    safety: Xy
    damage: Xy
    function: Xy | None
    grade: tuple[int, int]


@dataclass(frozen=True, kw_only=True)
class Alternative(Recorded):
    """The rating of the building with one assumption changed."""

    grade: int
    damage: float
    function: float | None
    safety: float


@dataclass(frozen=True, kw_only=True)
class Unknown(Recorded):
    """A kind of missing fact, and the multipliers with it alone at one end of its range."""

    fact: Fact
    end: Literal["minimum", "generous", "slit"]
    damage: float
    safety: float
    change: float
    """The greater of the shares by which those two move."""
    marks: tuple[str, ...]
    """Of the members to ask about first: those nearest a limit."""
    guids: tuple[str, ...]
    message: str = ""


@dataclass(frozen=True, kw_only=True)
class Rating(Recorded):
    """The verdict. Each multiplier is the least over all directions."""

    grade: int
    provisional: bool
    strength_ratio: float
    """Ultimate over required storey shear, the least over storeys and directions."""
    damage: float
    """On the rare motion."""
    function: float | None
    """On the rare motion. Null with no outside concrete wall."""
    safety: float
    """On the very rare motion."""
    range: RatingRange | None
    """Null unless provisional."""
    with_slits: Alternative | None
    """Were the walls slit of which nothing says whether they are. Null if there are none."""


@dataclass(frozen=True, kw_only=True)
class Spectrum(Recorded):
    """The site's motions at 5 % damping."""

    period_s: tuple[float, ...]
    sa_ms2: tuple[float, ...]
    """The rare one."""
    very_rare_ms2: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Assessment(Recorded):
    """The seismic rating of one building, with all that it stands on."""

    schema_version: Literal[1] = 1
    taishin_version: str = ""
    source: SourceFile | None
    """Null for a building made in Python."""
    linked: tuple[SourceFile, ...] = ()
    """Further files that hold parts of it."""
    building: BuildingSummary
    basis: Basis
    periods_s: tuple[float, ...]
    """Elastic, longest first."""
    rating: Rating
    cases: tuple[Case, ...]
    spectrum: Spectrum
    members: tuple[MemberResult, ...]
    walls: tuple[WallResult, ...]
    elements: tuple[Element, ...]
    assumptions: tuple[Assumption, ...]
    findings: tuple[Finding, ...]
    cores: tuple[CoreResult, ...] = ()
    """The one nearest to failing first."""
    isolation: IsolationResult | None = None
    dampers: tuple[DamperResult, ...] = ()
    braces: tuple[BraceResult, ...] = ()
    clamps: tuple[ClampResult, ...] = ()
    added_walls: tuple[AddedWallResult, ...] = ()
    jackets: tuple[JacketResult, ...] = ()
    unknowns: tuple[Unknown, ...] = ()
    """Those that move a provisional rating, the one that moves it most first."""
    structures: tuple["Assessment", ...] = ()
    """Where the file holds several, the assessment of each, worst first. This one is then that of the first,
    but for its `rating`, which is the least of theirs, and its elements, findings and assumptions, which are
    those of all."""
    snapshot: str = field(default="", compare=False, repr=False)
    """The whole building with its assumed bars, packed, so that `taishin compare` can analyse it again. Only
    Taishin reads it. Where there are several `structures`, each has its own and this is empty."""
    settings_digests: dict[str, str] = field(default_factory=dict, compare=False, repr=False)
    """A digest of each table of the settings that bears on the building, to tell whether two are alike."""

    @property
    def each_structure(self) -> tuple["Assessment", ...]:
        """Its `structures`, or itself if it is the only one."""
        return self.structures or (self,)

    @property
    def has_errors(self) -> bool:
        return any(finding.severity == "error" for finding in self.findings)

    def holder(self, limit: LimitName) -> "Assessment":
        """The structure with the least multiplier for one of `limit_names`."""
        rated = [own for own in self.structures if limit in own.limit_names]
        return min(rated, key=lambda own: float(getattr(own.rating, limit)), default=self)

    @property
    def limit_names(self) -> tuple[LimitName, ...]:
        """Of those that it has."""
        return ("damage", "safety") if self.rating.function is None else ("damage", "function", "safety")

    def governed_by(self, limit: Limit) -> MemberResult | WallResult | None:
        """For a limit of one of its own cases."""
        if limit.wall is not None:
            return self.walls[limit.wall]
        return None if limit.member is None else self.members[limit.member]

    def governing(self, limit: LimitName) -> tuple[Case, Limit]:
        """The direction with the least multiplier for one of `limit_names`; of equal ones, the first."""
        points = [(case, getattr(case.limits, limit)) for case in self.holder(limit).cases]
        return min(points, key=lambda point: round(point[1].multiplier, 4))
