"""Each core against its six criteria, from the worst that a push or a motion has done to it."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from taishin.analysis.arrays import Floats, place_of_largest
from taishin.analysis.idealisation.cores import Core
from taishin.analysis.idealisation.hinges import HingedFrame
from taishin.analysis.materials.confinement import plain_peak_strain
from taishin.analysis.rating.core_limits import CORE_DRIFT, CORE_MOMENT_DROP, CRITERIA, STRETCH, CoreHinges
from taishin.analysis.rating.findings import guids_of
from taishin.analysis.rating.member_limits import AT_LIMIT
from taishin.analysis.record import Source, in_metres, source_of_all
from taishin.analysis.sections.core import CoreSection
from taishin.analysis.sections.curvature import Curved, bend
from taishin.analysis.system_results import CoreBase, CoreCheck, CoreCriterion, CoreResult, Corners

CURVE_STRAIN = 0.06
"""The moment-curvature curve runs until the strains at the two sides differ by this much."""
_CURVE_SHARES = np.linspace(0, 1, 61) ** 2
_STRAINS: tuple[CoreCriterion, ...] = (
    "confined_concrete",
    "unconfined_concrete",
    "bar_buckling",
    "bar_strain",
)


class CoreWatch:
    """Keeps, for each criterion and each hinge, the state that came nearest to it."""

    def __init__(self, hinges: CoreHinges, direction_deg: float, storeys: int) -> None:
        self.hinges, self.direction_deg, self.reached = hinges, direction_deg, True
        self.uses = np.full((CRITERIA, len(hinges.members), 2), -np.inf)
        self.states, self.drifts = np.zeros((*self.uses.shape, 6)), np.zeros(storeys)

    def see(self, states: Floats, drifts: Floats) -> None:
        uses = self.hinges.uses(states[..., :3])[:CRITERIA]
        np.copyto(self.states, states, where=(uses > self.uses)[..., None])
        self.uses, self.drifts = np.maximum(self.uses, uses), np.maximum(self.drifts, drifts)


def summarise_cores(hinged: HingedFrame, watches: Sequence[CoreWatch]) -> tuple[CoreResult, ...]:
    """The one nearest to failing first."""
    stacks = hinged.frame.stacks if watches else []
    results = [_core(hinged, number, stack, watches) for number, stack in enumerate(stacks, 1)]
    return tuple(sorted(results, key=lambda own: -round(max(map(_use, own.checks[1:])), 3)))


def needed_length(section: CoreSection, strain: Floats) -> float:
    """How far from an end or a corner the strain passes εo."""
    needed = 0.0
    for leg in section.legs:
        at_corners = strain[0] + strain[1:3] @ leg.points((0.0, leg.length), leg.fabric.thickness / 2)
        for face in at_corners.reshape(2, 2) - plain_peak_strain(leg.fabric.fc):
            if face.max() > 0:
                share = face.max() / np.ptp(face) if face.min() < 0 else 1.0
                needed = max(needed, share * leg.length + (leg.setbacks[int(face.argmax())] or 0.0))
    return float(needed)


def _core(hinged: HingedFrame, number: int, stack: Sequence[int], watches: Sequence[CoreWatch]) -> CoreResult:
    frame, places = hinged.frame, np.subtract(stack, watches[0].hinges.members[0])
    core, section = frame.cores[stack[0]], hinged.core_sections[stack[0]]
    uses = np.array([watch.uses[:, places] for watch in watches])
    states = np.array([watch.states[:, places] for watch in watches])
    storeys = [frame.cores[index].storey for index in stack]
    drifts = np.max([watch.drifts[storeys] for watch in watches], axis=0)
    checks = [_check("storey_drift", float(drifts.max()), CORE_DRIFT, storeys[int(drifts.argmax())])]
    bent = []
    for kind, criterion in enumerate(_STRAINS):
        watch, at, end = place_of_largest(uses[:, kind])
        state = states[watch, kind, at, end]
        limit = watches[0].hinges.limit(int(places[at]), kind, state[:3])
        checks.append(
            _check(
                criterion, max(float(uses[watch, kind, at, end]), 0.0) * (limit or 0.0), limit, storeys[at]
            )
        )
        bent.append(_curvature_check(hinged.core_sections[stack[at]], state, storeys[at]))
    checks.insert(1, max(bent, key=_use))
    # Crushing is what confinement is for, so the picture is of the instant that comes nearest to that.
    watch, worst = place_of_largest(uses[:, :STRETCH, 0, 0])
    needed = max(needed_length(section, own) for own in states[:, :, 0, 0].reshape(-1, 6))
    leg, reached = section.legs[0], all(own.reached for own in watches)
    ends, pieces = leg.boundary, [piece for index in stack for piece in frame.identities[index]]
    sources: list[Source] = [ends.bars.source, ends.hoops.source] if ends else ["settings"]
    return CoreResult(
        name=pieces[0].label or str(number),
        shape=core.shape,
        guids=guids_of(pieces),
        members=tuple(stack),
        storeys=(storeys[0], storeys[-1]),
        direction_deg=float(watches[watch].direction_deg),
        reached=reached,
        passed=reached and all(check.passed for check in checks),
        checks=tuple(checks),
        base=_base(core, section, states[watch, worst, 0, 0], needed),
        thickness_mm=float(leg.fabric.thickness),
        fc_mpa=float(leg.fabric.fc),
        end_bars=str(ends.bars) if ends else "",
        end_hoops=str(ends.hoops) if ends else "",
        ends_source=source_of_all(sources),
        confining_stress_mpa=round(ends.confinement(leg.fabric.thickness).stress, 2) if ends else 0.0,
        confined_fc_mpa=round(section.confined(leg).strength, 1) if ends else float(leg.fabric.fc),
    )


def _check(criterion: CoreCriterion, value: float, limit: float | None, storey: int) -> CoreCheck:
    passed = limit is None or value < AT_LIMIT * limit
    return CoreCheck(criterion=criterion, value=value, limit=limit, storey=storey, passed=passed)


def _use(check: CoreCheck) -> float:
    return check.value / check.limit if check.limit else 0.0


def _towards(state: Floats) -> Floats:
    curvature = math.hypot(*state[1:3])
    return state[1:3] / curvature if curvature else np.array([1.0, 0.0])


def _curve(section: CoreSection, state: Floats) -> Curved:
    towards = _towards(state)
    most = CURVE_STRAIN / np.ptp(towards @ section.outline)
    return bend(section.fibres, towards, float(state[3]), most * _CURVE_SHARES)


def _curvature_check(section: CoreSection, state: Floats, storey: int) -> CoreCheck:
    """Where the section can no longer carry its axial force, its moment has fallen too."""
    curve = _curve(section, state)
    ending = None if len(curve.curvature) == len(_CURVE_SHARES) else float(curve.curvature.max(initial=1e-12))
    limit = curve.falls_to(CORE_MOMENT_DROP) or ending
    return _check("curvature", 1000 * math.hypot(*state[1:3]), limit and 1000 * limit, storey)


def _base(core: Core, section: CoreSection, state: Floats, needed: float) -> CoreBase:
    def in_plan(corners: Iterator[Floats]) -> tuple[Corners, ...]:
        rings = (np.round((own.T @ core.axes + core.centroid) / 1000, 4).tolist() for own in corners)
        return tuple(tuple((x, y) for x, y in ring) for ring in rings)

    curve, curvature, leg = _curve(section, state), math.hypot(*state[1:3]), section.legs[0]
    x, y = 1000 * state[1:3] @ core.axes
    most = float((state[0] + state[1:3] @ section.outline).max())
    return CoreBase(
        walls_m=in_plan(own.corners(stretch) for own in section.legs for stretch in own.solid),
        confined_m=in_plan(own.corners(zone) for own in section.legs for zone in own.zones),
        centroid_m=in_metres(tuple(core.centroid)),
        axial_kn=float(state[3] / 1000),
        axial_ratio=round(float(state[3] / section.squash_load), 4),
        moment_knm=float(state[4:] @ _towards(state) / 1e6),
        strain=float(state[0]),
        strain_per_m=(float(x), float(y)),
        neutral_axis_mm=float(round(most / curvature)) if curvature > 1e-12 else None,
        peak_strain=plain_peak_strain(leg.fabric.fc),
        confined_length_mm=float(leg.boundary.length) if leg.boundary else 0.0,
        needed_length_mm=float(round(needed)),
        curvature_per_m=tuple((1000 * curve.curvature).tolist()),
        moments_knm=tuple((curve.moment / 1e6).tolist()),
    )
