"""One push of a building, from gravity to its members' safety limit, with each limit found on the way."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from taishin.analysis.arrays import Floats, first_of_largest
from taishin.analysis.assessment import Cause, LimitName
from taishin.analysis.building import Identity
from taishin.analysis.code.spectrum import HYSTERESIS, PRESTRESSED_HYSTERESIS
from taishin.analysis.criteria import Options, Site
from taishin.analysis.idealisation.hinges import HingedFrame
from taishin.analysis.idealisation.isolation import layer_of
from taishin.analysis.materials.springs import Spring
from taishin.analysis.members.element import BASIC
from taishin.analysis.rating.braces import Braces
from taishin.analysis.rating.devices import Dampers, LayerPush
from taishin.analysis.rating.drifts import DriftGauge
from taishin.analysis.rating.member_limits import (
    MemberLimits,
    Uses,
    hinge_states,
    worst_cause,
)
from taishin.analysis.rating.stepping import StepSizer
from taishin.analysis.rating.wall_limits import WallGauge, WallLimits
from taishin.analysis.solver.equilibrium import apply_gravity
from taishin.analysis.solver.isolators import Layer
from taishin.analysis.solver.model import FaceForces
from taishin.analysis.solver.pushover import Pushover
from taishin.analysis.solver.structure import Structure

EventName: TypeAlias = Literal[
    "member_damage", "drift_damage", "leakage", "contact", "member_safety", "drift_safety"
]

_OWN_EVENTS: dict[LimitName, tuple[EventName, ...]] = {
    "damage": ("member_damage", "drift_damage"),
    "function": ("leakage",),
    "safety": (),
}

CORE_STRAINS: tuple[Cause, ...] = ("confined_concrete", "unconfined_concrete", "bar_strain")

DAMAGE_DRIFT = 1 / 200
SAFETY_DRIFT = 1 / 75
BASE_SHEAR_DROP = 0.8
LAST_DRIFT = 1 / 10
"""Where a push gives up looking for a member's limit: small rotations no longer describe it."""
MOST_STEPS = 5000
TAIL = 1.1
"""The curve runs on to this multiple of the displacement at the member limit, to show what follows."""


class Step(NamedTuple):
    base_shear: float
    sway: Floats
    """Of each floor's centre of mass along the push, from where gravity left it."""
    drifts: Floats
    """The largest at any column, by storey."""
    has_yielded: bool
    hysteresis: float
    """The factor on ductility in the damping, as reinforced and prestressed members share the work."""
    strokes: Floats
    """Of the dampers."""
    cores: Floats | None
    """The `CoreHinges.states`, if the whole curve was asked for."""
    motion: Floats
    """Of each floor's centre of mass, from where gravity left it: x, y and its turn."""
    states: bytes
    """The worst of each member's `hinge_states`, if the whole curve was asked for."""


class Event(NamedTuple):
    step: int
    cause: Cause
    member: int | None
    worst: Uses
    """Up to that step."""
    forces: FaceForces
    wall_drifts: Floats
    """The largest up to that step."""
    brace_uses: Floats
    """Of their damage limits, and of their safety limits: the largest up to that step."""
    wall: int | None = None
    device: Identity | None = None


@dataclass(frozen=True, eq=False)
class Push:
    forces: Floats
    """On each floor, for a base shear of 1."""
    steps: list[Step]
    events: dict[EventName, Event]
    """Both member events are always there; that of a push that ended early has the cause `push_ended`."""
    dampers: Dampers
    layer: LayerPush | None
    """Under it. The push itself is of the building on a fixed base."""
    shear_failures: Mapping[int, Spring] = field(default_factory=dict)

    def limit(self, name: LimitName, drift_caps: bool) -> Event:
        """The first event that sets this limit. A building that is unsafe is damaged, and nobody can stay."""
        names = [*_OWN_EVENTS[name], "member_safety", "drift_safety"]
        events = [event for key in names for own, event in self.events.items() if own == key]
        counted = (event for event in events if drift_caps or event.cause != "storey_drift")
        return min(counted, key=lambda event: (event.step, event.cause == "push_ended"))

    def before_contact(self, event: Event) -> Event:
        """That event, or the first blow of a slit wall on a column if that came earlier."""
        return min(event, self.events.get("contact", event), key=lambda own: own.step)


@dataclass(frozen=True, eq=False)
class Loaded:
    """A frame under gravity, from which any number of pushes start."""

    hinged: HingedFrame
    structure: Structure
    limits: MemberLimits
    stands: bool
    walls: WallLimits
    wall_gauge: WallGauge
    dampers: Dampers
    layer: Layer | None
    braces: Braces

    @classmethod
    def of(cls, hinged: HingedFrame, site: Site) -> "Loaded":
        structure = Structure(hinged.model)
        stands = apply_gravity(structure)
        return cls(
            hinged,
            structure,
            MemberLimits(hinged, structure),
            stands,
            WallLimits(hinged.frame, site),
            WallGauge(hinged.frame, hinged.model),
            Dampers(hinged),
            layer_of(hinged.frame, isolation) if (isolation := hinged.building.isolation) else None,
            Braces(hinged),
        )


def unit_vector(direction_deg: float) -> Floats:
    return np.array([math.cos(math.radians(direction_deg)), math.sin(math.radians(direction_deg))])


def push(
    loaded: Loaded,
    direction: Floats,
    forces: Floats,
    options: Options,
    whole_curve: bool = True,
    isolated: bool = False,
) -> Push:
    """Without `whole_curve`, the push ends at the safety limit."""
    forces = forces / forces.sum()
    layer = (
        LayerPush.of(loaded.hinged, loaded.layer, direction, forces) if isolated and loaded.layer else None
    )
    run = _Run(loaded, direction, forces, layer, whole_curve)
    if not loaded.stands:
        run.end("gravity_collapse")
    sizer, stop = None, math.inf
    while run.steps[-1].drifts.max() < LAST_DRIFT and len(run.steps) < MOST_STEPS:
        if "member_safety" in run.events:
            stop = min(stop, run.pushover.displacement * (TAIL if whole_curve else 1.0))
            # What a core would need shows only beyond the strain that it is allowed.
            looks_on = whole_curve and run.events["member_safety"].cause in CORE_STRAINS
            is_far_enough = run.pushover.displacement >= stop and (
                not looks_on or "drift_safety" in run.events
            )
            if is_far_enough or run.steps[-1].base_shear < run.pushover.peak / 2:
                break
        if not whole_curve and options.drift_caps and "drift_safety" in run.events:
            break
        sizer = sizer or StepSizer(run.pushover, run.frame.storeys, run.gauge, options.step)
        if not run.advance(sizer.next()):
            break
        before, after = run.steps[-2:]
        sizer.see(float(forces @ (after.sway - before.sway)), after.drifts - before.drifts)
    run.end("push_ended")
    return Push(forces, run.steps, run.events, loaded.dampers, layer, run.structure.shear_failures)


class _Run:
    def __init__(
        self, loaded: Loaded, direction: Floats, forces: Floats, layer: LayerPush | None, whole_curve: bool
    ) -> None:
        self._hinged, self._dampers, self._layer = loaded.hinged, loaded.dampers, layer
        self._is_whole = whole_curve
        self._keeps_cores, self._loaded = (
            whole_curve and bool(loaded.hinged.core_sections),
            loaded.structure.states,
        )
        self.structure, self._limits = loaded.structure.fork(), loaded.limits.fork()
        self.frame, self._direction = loaded.hinged.frame, direction
        self.pushover = Pushover(
            self.structure, self.structure.model.floor_load(np.outer(forces, [*direction, 0.0]))
        )
        self.gauge, self._sets_limits = DriftGauge(self.frame), np.array(self.frame.sets_limits)
        self._at_rest = self.structure.displacement[self.structure.model.floor_dofs]
        self._walls, self._wall_gauge = loaded.walls, loaded.wall_gauge
        self._under_gravity, self._wall_drifts = (
            self.structure.displacement.copy(),
            np.zeros(len(loaded.walls.contact)),
        )
        self._braces, self._brace_uses = loaded.braces, np.zeros((2, len(loaded.braces.lines)))
        self.steps: list[Step] = []
        self.events: dict[EventName, Event] = {}
        self._read_at, self._uses = (0.0, 0.0), self._limits.worst
        self._record()

    def advance(self, step: float) -> bool:
        if not self.pushover.advance(step, lambda: max(self._pending().values(), default=0.0)):
            return False
        self._limits.commit(self.structure, self._read())
        self._record()
        return True

    def end(self, cause: Cause) -> None:
        """Put the member events that have not come at the last step."""
        member = (
            first_of_largest(self._limits.worst.damage.max(axis=(0, 2)))
            if cause == "gravity_collapse"
            else None
        )
        ending = self._event(cause, member)
        self.events.setdefault("member_damage", ending)
        self.events.setdefault("member_safety", ending)

    def _event(self, cause: Cause, member: int | None, wall: int | None = None) -> Event:
        forces = self.structure.face_forces()
        return Event(
            len(self.steps) - 1,
            cause,
            member,
            self._limits.worst,
            forces,
            self._wall_drifts,
            self._brace_uses,
            wall,
        )

    def _strokes(self) -> Floats:
        return np.abs(self._dampers.strokes(self.structure.states) - self._dampers.strokes(self._loaded))

    def _worst_device(self) -> tuple[float, Cause, Identity | None]:
        building = self._hinged.building
        found: tuple[float, Cause, Identity | None] = (0.0, "damper_stroke", None)
        if building.dampers:
            uses = self._strokes() / self._dampers.limits
            found = float(uses.max()), "damper_stroke", building.dampers[first_of_largest(uses)].identity
        if (brace := self._worst_brace(1))[0] > found[0]:
            found = brace[0], "brace_failure", brace[1]
        if self._layer and building.isolation and (use := self._layer.use(self.structure.lateral)) > found[0]:
            found = (
                use,
                "isolator_displacement",
                building.isolation.isolators[self._layer.first_at_its_limit].identity,
            )
        return found

    def _worst_brace(self, limit: int) -> tuple[float, Identity | None]:
        if not (braces := self._hinged.building.braces):
            return 0.0, None
        uses = self._braces.uses(self.structure.states)[limit]
        return float(uses.max()), braces[first_of_largest(uses)].identity

    def _hysteresis(self) -> float:
        if not (prestressed := list(self._hinged.prestress)):
            return HYSTERESIS
        now, before = (states[: len(self.frame.spans)] for states in (self.structure.states, self._loaded))
        moved = (now["deformation"] - before["deformation"])[:, :BASIC]
        work = np.abs(((now["basic"] - before["basic"]) * moved).sum(axis=1))
        share = float(work[prestressed].sum() / max(work.sum(), 1e-9))
        return HYSTERESIS + share * (PRESTRESSED_HYSTERESIS - HYSTERESIS)

    def _racking(self) -> Floats:
        return self._wall_gauge.drifts(self.structure.displacement - self._under_gravity)

    def _read(self) -> Uses:
        """The same state is asked about before, in and after a step, and is read once."""
        if (at := (self.structure.lateral, self.pushover.displacement)) != self._read_at:
            self._read_at, self._uses = at, self._limits.read(self.structure)
        return self._uses

    def _motion(self) -> Floats:
        return self.structure.displacement[self.structure.model.floor_dofs] - self._at_rest

    def _shear_lost(self) -> float:
        peak = self.pushover.peak
        return (1 - self.structure.lateral / peak) / (1 - BASE_SHEAR_DROP) if peak else 0.0

    def _pending(self) -> dict[EventName, float]:
        drift, uses = float(self.gauge.by_column(self._motion()).max()), self._read()
        values: dict[EventName, float] = {
            "member_damage": max(float(uses.damage.max()), self._worst_brace(0)[0]),
            "drift_damage": drift / DAMAGE_DRIFT,
            "member_safety": max(float(uses.safety.max()), self._shear_lost(), self._worst_device()[0]),
            "drift_safety": drift / SAFETY_DRIFT,
        }
        if len(self._wall_drifts):
            racking = self._racking()
            values["leakage"] = float((racking / self._walls.leaking).max())
            values["contact"] = float((racking / self._walls.contact).max())
        return {name: value for name, value in values.items() if name not in self.events}

    def _record(self) -> None:
        motion = self._motion()
        if len(self._braces.lines):
            self._brace_uses = np.maximum(self._brace_uses, self._braces.uses(self.structure.states))
        self.steps.append(
            Step(
                self.structure.lateral,
                motion[:, :2] @ self._direction,
                self.gauge.by_storey(motion),
                bool(
                    max(
                        self._limits.worst.ductility[self._sets_limits].max(),
                        self._brace_uses[0].max(initial=0),
                    )
                    >= 1
                ),
                self._hysteresis(),
                self._strokes(),
                self._limits.cores.states(self.structure) if self._keeps_cores else None,
                motion,
                hinge_states(self._limits.worst).max(axis=1).astype(np.uint8).tobytes()
                if self._is_whole
                else b"",
            )
        )
        self._wall_drifts = np.maximum(self._wall_drifts, self._racking())
        for name, value in self._pending().items():
            if value >= 1 and name in ("leakage", "contact"):
                limits = self._walls.leaking if name == "leakage" else self._walls.contact
                self.events[name] = self._event("leakage", None, first_of_largest(self._racking() / limits))
            elif value >= 1:
                self.events[name] = self._blame(name, value)

    def _blame(self, name: EventName, value: float) -> Event:
        leaning = self.gauge.columns[first_of_largest(self.gauge.by_column(self._motion()))]
        if name in ("drift_damage", "drift_safety"):
            return self._event("storey_drift", leaning)
        uses = self._read().damage if name == "member_damage" else self._read().safety
        if value > uses.max() and name == "member_damage":
            return self._event("brace_yield", None)._replace(device=self._worst_brace(0)[1])
        if value > uses.max():
            use, cause, device = self._worst_device()
            at_a_device = self._event(cause, None)._replace(device=device)
            return at_a_device if use >= value else self._event("base_shear_drop", leaning)
        member = first_of_largest(uses.max(axis=(0, 2)))
        return self._event(worst_cause(self._hinged, member, uses[:, member].max(axis=1)), member)
