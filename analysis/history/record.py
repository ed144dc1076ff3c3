"""The result of a time history: what `history.json` holds, and all that its report needs."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from taishin.analysis.assessment import (
    Assumption,
    Basis,
    BuildingSummary,
    Cause,
    Element,
    Finding,
    SourceFile,
    Spectrum,
)
from taishin.analysis.record import Recorded
from taishin.analysis.system_results import CoreResult

Level: TypeAlias = Literal["rare", "very_rare"]
Outcome: TypeAlias = Literal["finished", "collapse", "unfinished"]
"""A run is `unfinished` if no equilibrium was found though the building still stood."""
Criterion: TypeAlias = Literal[
    "storey_drift",
    "resultant_drift",
    "no_yield",
    "ductility",
    "member_failure",
    "isolator_displacement",
    "damper_stroke",
    "brace_yield",
    "brace_failure",
]


@dataclass(frozen=True, kw_only=True)
class Check(Recorded):
    """One condition of passing, where the run comes nearest to it."""

    criterion: Criterion
    value: float
    """A drift, a ductility, or else a share of the limit."""
    limit: float
    passed: bool
    storey: int | None = None
    guid: str | None = None
    name: str = ""
    """Of that element."""
    cause: Cause | None = None
    """For `member_failure`."""


@dataclass(frozen=True, kw_only=True)
class StoreyEnvelope(Recorded):
    """The peaks of one storey in one run."""

    drift: float
    """At any column or wall."""
    shear_kn: float
    acceleration_ms2: float
    """Of the floor on top, absolute."""
    displacement_m: float
    """Of the floor on top, from the base or from the floor on the isolators."""
    ductility: float
    """Of any of its members."""
    residual_drift: float


@dataclass(frozen=True, kw_only=True)
class Trace(Recorded):
    """A run against time, along its direction, thinned so that its peaks stay."""

    time_s: tuple[float, ...]
    ground_ms2: tuple[float, ...]
    roof_m: tuple[float, ...]
    base_shear_kn: tuple[float, ...]
    isolator_m: tuple[float, ...]
    """Empty on a fixed base."""


@dataclass(frozen=True, kw_only=True)
class Energy(Recorded):
    """At the end of a run, relative to the ground."""

    input_kj: float
    kinetic_kj: float
    damping_kj: float
    members_kj: float
    """Stored and dissipated."""
    devices_kj: float
    """The same in isolators and dampers."""
    error: float
    """The most by which they failed to balance, as a share of the largest input."""


@dataclass(frozen=True, kw_only=True)
class Run(Recorded):
    """One motion in one direction. The peaks of one that did not finish are those up to its end, but for
    the drifts of a collapse."""

    motion: str
    across: str | None
    """The motion at right angles to it, if there are two components."""
    level: Level
    """Whose criteria it is held to."""
    direction_deg: float
    scale: float
    pga_ms2: float
    pgv_ms: float
    """Both as applied, of the first component."""
    duration_s: float
    """That was analysed."""
    step_s: float
    outcome: Outcome
    passed: bool
    max_drift: float
    """A collapse counts as at least 0.1, however little it leant before it fell."""
    max_roof_displacement_m: float
    """From the ground. A building that falls before the motion counts as leaning by 0.1 in every storey."""
    residual_drift: float
    """A collapse counts as at least 0.1."""
    max_ductility: float
    max_base_shear_kn: float
    max_isolator_displacement_m: float | None
    checks: tuple[Check, ...]
    storeys: tuple[StoreyEnvelope, ...]
    spectrum_ms2: tuple[float, ...]
    """Of the first component as applied, at 5 % damping and at the periods of the site's spectrum."""
    trace: Trace
    energy: Energy

    @property
    def fell_at_once(self) -> bool:
        """Before any shaking, as under its own weight. Nothing was measured then."""
        return self.outcome == "collapse" and not self.duration_s

    @property
    def governing(self) -> Check:
        return max(self.checks, key=lambda check: check.value / check.limit)

    @property
    def severity(self) -> float:
        """The share of its limit that its governing check reaches. A run that did not finish comes first."""
        return self.governing.value / self.governing.limit + 1e6 * (self.outcome != "finished")


@dataclass(frozen=True, kw_only=True)
class ElementPeak(Recorded):
    """The worst that any run does to an element."""

    guid: str
    ductility: float | None
    """Null for an isolator or a damper."""
    use: float | None
    """How near it comes to its safety limit. Null for a damper that has none."""
    displacement_mm: float | None = None
    """Of an isolator or a damper."""


@dataclass(frozen=True, kw_only=True)
class History(Recorded):
    """The response of one building to a set of motions."""

    schema_version: Literal[1] = 1
    taishin_version: str = ""
    source: SourceFile | None
    linked: tuple[SourceFile, ...] = ()
    building: BuildingSummary
    basis: Basis
    periods_s: tuple[float, ...]
    """Elastic, on a fixed base, longest first."""
    damping: float
    damping_stiffness: Literal["tangent", "initial"]
    isolated: bool
    passed: bool
    """Whether every run did, and every core."""
    provisional: bool
    """Something that resists the shaking was assumed."""
    runs: tuple[Run, ...]
    spectrum: Spectrum
    cores: tuple[CoreResult, ...]
    """Each in the very rare run that brings it nearest to failing."""
    peaks: tuple[ElementPeak, ...]
    elements: tuple[Element, ...]
    assumptions: tuple[Assumption, ...]
    findings: tuple[Finding, ...]
    structures: tuple["History", ...] = ()
    """Where the file holds several, the history of each, worst first. This one is then that of the first, but
    for `provisional`, and its peaks, elements, findings and assumptions, which are those of all."""
