"""What a result says of a push in one direction: its curve, its limits and its hinges."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from taishin.analysis.record import Recorded

Cause: TypeAlias = Literal[
    "bar_yield",
    "residual_crack",
    "cover_concrete",
    "hoop_yield",
    "moment_drop",
    "shear_failure",
    "shear_after_yield",
    "bar_rupture",
    "bar_buckling",
    "punching",
    "tendon_yield",
    "tendon_rupture",
    "confined_concrete",
    "unconfined_concrete",
    "bar_strain",
    "isolator_displacement",
    "damper_stroke",
    "wall_drift",
    "brace_yield",
    "brace_failure",
    "base_shear_drop",
    "storey_drift",
    "leakage",
    "gravity_collapse",
    "push_ended",
]
HingeState: TypeAlias = Literal["uncracked", "cracked", "damaged", "yielded", "failed"]
"""`damaged` is past the damage limit but short of yield; `failed` is at or past the safety limit."""
LimitName: TypeAlias = Literal["damage", "function", "safety"]


@dataclass(frozen=True, kw_only=True)
class Limit(Recorded):
    """The point of a push at which a limit is reached."""

    multiplier: float
    sd_m: float
    sa_ms2: float
    period_s: float
    base_shear_kn: float
    max_drift: float
    """The largest storey drift."""
    ductility: float
    """The μ that set Fh."""
    fh: float
    cause: Cause
    guid: str | None
    """The element that governs. For a drift, it is the column that leans most."""
    member: int | None
    """The same, as an index into `members`. Null for an isolator, a damper or a brace."""
    wall: int | None
    """Or, for leakage, as an index into `walls`."""
    storey: int | None
    """Where that is, as an index into the storeys."""
    lower_bound: bool
    """The push ended before the limit, so the true multiplier may be higher."""
    by_gravity: bool
    """Gravity alone reaches the limit, so the multiplier is 0."""
    damping: float = 0.05
    """The h that set Fh: of the members, and of any isolators and dampers."""


@dataclass(frozen=True, kw_only=True)
class Limits(Recorded):
    """The limits that the rating uses."""

    damage: Limit
    function: Limit | None
    safety: Limit


@dataclass(frozen=True, kw_only=True)
class Curve(Recorded):
    """The capacity curve, a value for each step."""

    sd_m: tuple[float, ...]
    sa_ms2: tuple[float, ...]
    base_shear_kn: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class StoreyResponse(Recorded):
    """One storey in one direction."""

    drift: tuple[float, ...]
    """The largest in the storey, at each step of the capacity curve."""
    shear_kn: tuple[float, ...]
    drift_at_damage: float
    drift_at_safety: float
    ultimate_shear_kn: float
    """The most that it carries, up to the safety limit, under the Ai distribution."""
    required_shear_kn: float
    """Ds·Fes·Z·Rt·Ai·W."""
    ds: float
    fes: float
    strength_ratio: float


@dataclass(frozen=True, kw_only=True)
class Hinge(Recorded):
    """One end of a member, at the safety limit."""

    member: int
    end: Literal[0, 1]
    state: HingeState
    ductility: float


@dataclass(frozen=True, kw_only=True)
class Still(Recorded):
    """The building at one step of a push, from where gravity left it.

    The base comes first, and then each floor. One moves its point (x, y) by x_m − turn·y and y_m + turn·x.
    """

    step: int
    """An index into the capacity curve."""
    limits: tuple[LimitName, ...]
    """Those that are reached at this very step."""
    x_m: tuple[float, ...]
    y_m: tuple[float, ...]
    turn_rad: tuple[float, ...]
    states: str
    """A digit for each of the members, for the worst state so far: 0 uncracked, 1 cracked, 2 damaged,
    3 yielded and 4 failed."""


@dataclass(frozen=True, kw_only=True)
class Case(Recorded):
    """A push in one direction."""

    direction_deg: float
    pattern: Literal["mode", "ai", "isolated"]
    max_base_shear_kn: float
    curve: Curve
    limits: Limits
    member_limits: Limits
    """The same limits without the two drift caps."""
    storeys: tuple[StoreyResponse, ...]
    hinges: tuple[Hinge, ...]
    """Those that have at least cracked."""
    stills: tuple[Still, ...] = field(default=(), repr=False)
    """At rest, at each limit, and at some steps between and beyond."""
