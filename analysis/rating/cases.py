"""One direction of shaking: its pattern of forces, and its record in the result."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.assessment import (
    Case,
    Curve,
    Hinge,
    HingeState,
    Limit,
    LimitName,
    Limits,
    StoreyResponse,
)
from taishin.analysis.code.spectrum import reduction_for
from taishin.analysis.code.storey_shear import elastic_storey_shears, floor_forces, sum_from_top
from taishin.analysis.criteria import Site
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.rating.capacity import Capacity
from taishin.analysis.rating.equivalent import Equivalent
from taishin.analysis.rating.member_limits import hinge_states
from taishin.analysis.rating.push import Event, Push, unit_vector
from taishin.analysis.rating.stills import stills_of
from taishin.analysis.rating.ultimate import Ultimate
from taishin.analysis.solver.elastic import Modes

DOMINANT_MASS = 0.5
"""A mode that moves less of the mass than this gives way to the Ai distribution."""
ONE_WAY = 0.98
"""So does one whose forces add up to less than this share of their sizes (ours): it is a higher mode, as
under a light and soft top storey, which it would never push."""
HINGE_STATES: tuple[HingeState, ...] = ("uncracked", "cracked", "damaged", "yielded", "failed")


@dataclass(frozen=True, eq=False)
class Pattern:
    direction_deg: float
    kind: Literal["mode", "ai", "isolated"]
    forces: Floats
    either_way: bool = False
    """Whether a push in which walls slide is made again without that, and the worse one kept."""

    @classmethod
    def of(
        cls, frame: Frame, modes: Modes, site: Site, direction_deg: float, kind: Literal["mode", "ai"]
    ) -> "Pattern":
        shape, share = modes.dominant(unit_vector(direction_deg))
        forces = shape * modes.masses
        if kind == "mode" and share >= DOMINANT_MASS and forces.sum() >= ONE_WAY * np.abs(forces).sum():
            return cls(direction_deg, "mode", forces)
        return cls(direction_deg, "ai", floor_forces(elastic_storey_shears(*frame.storeys, site)))

    @classmethod
    def over_isolators(cls, frame: Frame, site: Site, direction_deg: float) -> "Pattern":
        """Their mode moves all floors alike. Half the shear is spread by Ai, for the other modes (ours)."""
        lawful, weights = floor_forces(elastic_storey_shears(*frame.storeys, site)), frame.storeys.weights
        return cls(direction_deg, "isolated", lawful / lawful.sum() + weights / weights.sum())

    @property
    def direction(self) -> Floats:
        return unit_vector(self.direction_deg)


@dataclass(frozen=True, eq=False)
class Response:
    frame: Frame
    site: Site
    pattern: Pattern
    push: Push
    shelters: bool
    """Whether the building has an outside concrete wall, and so a function limit."""

    @cached_property
    def equivalent(self) -> Equivalent:
        return Equivalent(np.array([floor.mass for floor in self.frame.floors]), self.push)

    @property
    def base_shears(self) -> Floats:
        return self.equivalent.base_shears

    @property
    def capacity(self) -> Capacity:
        return self.equivalent.capacity

    def limits(self, drift_caps: bool) -> Limits:
        return Limits(
            damage=self._limit("damage", drift_caps),
            function=self._limit("function", drift_caps) if self.shelters else None,
            safety=self._limit("safety", drift_caps),
        )

    def case(self, ultimate: Ultimate, drift_caps: bool) -> Case:
        damage, safety = self.push.limit("damage", drift_caps), self.push.limit("safety", drift_caps)
        drifts, shares = np.array([step.drifts for step in self.push.steps]), sum_from_top(self.push.forces)
        storeys = tuple(
            StoreyResponse(
                drift=_listed(drifts[:, storey]),
                shear_kn=_listed(self.base_shears * share / 1000),
                drift_at_damage=float(drifts[damage.step, storey]),
                drift_at_safety=float(drifts[safety.step, storey]),
                ultimate_shear_kn=float(ultimate.shear[storey] / 1000),
                required_shear_kn=float(ultimate.required[storey] / 1000),
                ds=float(ultimate.ds[storey]),
                fes=float(ultimate.fes[storey]),
                strength_ratio=float(ultimate.shear[storey] / ultimate.required[storey]),
            )
            for storey, share in enumerate(shares)
        )
        states = hinge_states(safety.worst)
        hinges = tuple(
            Hinge(
                member=int(member),
                end=1 if end else 0,
                state=HINGE_STATES[states[member, end]],
                ductility=round(float(safety.worst.ductility[member, end]), 2),
            )
            for member, end in np.argwhere(states)
        )
        names: tuple[LimitName, ...] = (
            ("damage", "function", "safety") if self.shelters else ("damage", "safety")
        )
        reached = {name: self.event(name, drift_caps).step for name in names}
        sd, sa = self.capacity
        return Case(
            direction_deg=float(self.pattern.direction_deg),
            pattern=self.pattern.kind,
            max_base_shear_kn=float(self.base_shears.max() / 1000),
            curve=Curve(sd_m=_listed(sd), sa_ms2=_listed(sa), base_shear_kn=_listed(self.base_shears / 1000)),
            limits=self.limits(drift_caps),
            member_limits=self.limits(drift_caps=False),
            storeys=storeys,
            hinges=hinges,
            stills=stills_of(self.frame, self.equivalent, reached),
        )

    def event(self, name: LimitName, drift_caps: bool) -> Event:
        """Where demand grows faster than strength, a later point takes less shaking than an earlier one.

        People cannot stay in shaking that makes the building unsafe, so that may be the function limit.
        """
        own, safety = self.push.limit(name, drift_caps), self.push.limit("safety", drift_caps)
        if name != "function":
            return own
        return min(own, safety, key=lambda event: self._point(name, event).multiplier)

    def safety_without_contact(self, drift_caps: bool) -> float:
        """The multiplier, were the first blow of a slit wall on a column the safety limit."""
        return self._point(
            "safety", self.push.before_contact(self.push.limit("safety", drift_caps))
        ).multiplier

    def _limit(self, name: LimitName, drift_caps: bool) -> Limit:
        return self._point(name, self.event(name, drift_caps))

    def _point(self, name: LimitName, event: Event) -> Limit:
        capacity = self.capacity
        # What slit walls add once they hit the frame is no measure of the energy that it absorbs.
        fitted = self.push.before_contact(event)
        ductility = 1.0 if name == "damage" else self.equivalent.ductility(fitted.step)
        damping = self.equivalent.damping(event.step, ductility)
        drifts, member = self.push.steps[event.step].drifts, event.member
        guid, storey = event.device.guid if event.device else None, None
        if event.wall is not None:
            wall = self.frame.building.walls[event.wall]
            guid, storey = wall.identity.guid, wall.storey
        elif member is not None:
            is_of_a_storey = event.cause in ("storey_drift", "base_shear_drop")
            guid = self.frame.identities[member][0].guid
            storey = int(drifts.argmax()) if is_of_a_storey else self.frame.member_storeys[member]
        return Limit(
            multiplier=capacity.multiplier(event.step, self.site, name == "safety", damping),
            sd_m=float(capacity.sd[event.step]),
            sa_ms2=float(capacity.sa[event.step]),
            period_s=capacity.period(event.step),
            base_shear_kn=float(self.base_shears[event.step] / 1000),
            max_drift=float(drifts.max()),
            ductility=ductility,
            fh=reduction_for(damping),
            damping=damping,
            cause=event.cause,
            guid=guid,
            member=member,
            wall=event.wall,
            storey=storey,
            lower_bound=event.cause == "push_ended",
            by_gravity=event.step == 0 and event.cause != "push_ended",
        )


def _listed(values: Floats) -> tuple[float, ...]:
    return tuple(values.tolist())
