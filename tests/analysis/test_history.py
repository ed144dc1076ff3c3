"""Newmark's method against exact solutions, and the runs of whole buildings."""

import math
from dataclasses import replace

import five_storey
import numpy as np
import pytest
from history_kit import fallen
from pytest import approx
from scipy.signal import lsim
from walled_frames import THREE_SIDED, along, frame

from taishin.analysis import Damper, HistoryOptions, Isolation, Motion, Options, Shaking, Site, Weight, shake
from taishin.analysis.code.spectrum import rare_demand
from taishin.analysis.errors import InputError
from taishin.analysis.history.shaking import synthetic_set
from taishin.analysis.members.line import Line, Rigidity
from taishin.analysis.motions.spectra import response_spectrum
from taishin.analysis.solver.damping import Damping
from taishin.analysis.solver.equilibrium import apply_gravity
from taishin.analysis.solver.isolators import Layer
from taishin.analysis.solver.model import FIXED, Floor, Node, build_model
from taishin.analysis.solver.newmark import Newmark
from taishin.analysis.solver.structure import Structure

MASS, HEIGHT, BENDING, BETA = 100.0, 3000.0, 1e14, 0.004
STOREY = 12 * BENDING / HEIGHT**3
ALONG_X = HistoryOptions(directions=(0,))
GRID = five_storey.Grid(spans_x=(6000.0,), spans_y=(6000.0,), heights=(4000.0, 4000.0))
SMALL = five_storey.building(GRID)


def ground(times):
    return 1000 * np.sin(9 * times) * np.sin(np.pi * times / 2) ** 2


def two_storeys():
    """A shear building: its joints do not turn."""
    held = (False, False, True, True, True, False)
    nodes = [Node((0, 0, 0), held=FIXED), Node((0, 0, HEIGHT), 0, held), Node((0, 0, 2 * HEIGHT), 1, held)]
    rigidity = Rigidity(1e10, (BENDING, BENDING), (1e18, 1e18), 1e14)
    lines = [
        Line(
            nodes=(n, n + 1),
            ends=np.array([nodes[n].position, nodes[n + 1].position], float),
            depth_axis=np.eye(3)[0],
            rigidity=rigidity,
            shear_springs=(None,),
        )
        for n in (0, 1)
    ]
    return build_model(nodes, lines, [Floor(node.position, MASS, 1e8) for node in nodes[1:]])


def by_newmark(step, layer=None):
    structure = Structure(two_storeys())
    assert apply_gravity(structure)
    newmark, roof = Newmark(structure, Damping(structure, np.full(2, BETA), True), np.zeros(3), layer), [0.0]
    for time in step * np.arange(1, round(2 / step) + 1):
        assert newmark.advance(step, np.array([ground(time), 0.0, 0.0]))
        roof.append(newmark.now.motion[-1, 0])
    return np.array(roof[:: round(0.02 / step)])


def exactly(springs, dashpots):
    """The top of a chain of equal masses, every 0.02 s, by the matrix exponential."""
    count = len(springs)
    stretch = np.eye(count) - np.eye(count, k=-1)
    stiffness, damping = (stretch.T @ np.diag(own) @ stretch / MASS for own in (springs, dashpots))
    state = np.block([[np.zeros((count, count)), np.eye(count)], [-stiffness, -damping]])
    times, push = np.linspace(0, 2, 10_001), np.repeat([0.0, -1.0], count)[:, None]
    return lsim((state, push, np.eye(2 * count)[[count - 1]], 0.0), ground(times), times)[1][::100]


def pulses(peak, duration=2.0, name="pulses"):
    times = np.arange(0, duration, 0.01)
    return Motion(
        name, 0.01, peak * np.sin(np.pi * times / duration) * np.sin(2 * np.pi * times * (2 + times / 4))
    )


def test_elastic_response_is_within_1_per_cent_and_converges_at_second_order():
    exact = exactly([STOREY] * 2, [BETA * STOREY] * 2)
    errors = [np.abs(by_newmark(step) - exact).max() / np.abs(exact).max() for step in (0.01, 0.005, 0.0025)]
    assert errors[0] < 0.01
    assert np.log2(np.divide(errors[:-1], errors[1:])) == approx([2, 2], abs=0.05)


def test_so_is_that_on_linear_isolators_with_dashpots():
    places, pair = np.array([[0.0, -1000.0], [0.0, 1000.0]]), np.ones(2)
    layer = Layer(
        Floor((0, 0, 0), MASS, 1e8), places, 1500 * pair, 0 * pair, 0 * pair, 100 * pair, 500 * pair
    )
    exact = exactly([3000, STOREY, STOREY], [200, BETA * STOREY, BETA * STOREY])
    assert by_newmark(0.005, layer) == approx(exact, abs=0.002 * np.abs(exact).max())


def test_a_weak_motion_gives_a_one_storey_frame_its_spectral_displacement():
    building = five_storey.building(replace(GRID, heights=(4000.0,)))
    heavy, motion = replace(building, weights=(Weight(3000, 3000, 8e6, 0, 1),)), pulses(0.03)
    history = shake(heavy, [Shaking(motion)], options=Options(p_delta=False), history=ALONG_X)
    period, (run,) = history.periods_s[0], history.runs
    (spectral,) = response_spectrum(motion, [period], damping=0.03)
    # Its fibres hold its bars, which the elastic period leaves out.
    assert run.max_roof_displacement_m == approx(spectral * (period / 2 / math.pi) ** 2, rel=0.05)
    assert run.max_base_shear_kn == approx(history.building.weight_kn / 9.80665 * spectral, rel=0.05)
    assert run.storeys[0].acceleration_ms2 == approx(spectral, rel=0.05)
    assert run.max_drift == approx(run.max_roof_displacement_m / 4)


@pytest.mark.parametrize(
    "building",
    [
        SMALL,
        replace(SMALL, isolation=Isolation()),
        replace(SMALL, dampers=(Damper(storey=0, axis=((0, 0), (6000, 0)), kind="hysteretic", slope=0.6),)),
        replace(SMALL, dampers=(Damper(storey=0, axis=((0, 0), (6000, 0)), kind="viscous", exponent=0.3),)),
        frame(*along(slits=replace(THREE_SIDED, left=10, right=10), storeys=(0, 1)), storeys=2),
    ],
    ids=["bare", "isolated", "hysteretic", "viscous", "slit walls that hit"],
)
@pytest.mark.parametrize("stiffness", ["tangent", "initial"])
def test_energy_balances_to_1_per_cent(building, stiffness):
    motions = [Shaking(pulses(9), across=pulses(-4, 1.5))]
    (run,) = shake(building, motions, history=replace(ALONG_X, damping_stiffness=stiffness)).runs
    energy = run.energy
    assert run.outcome == "finished" and energy.error < 0.01
    assert energy.kinetic_kj + energy.damping_kj + energy.members_kj + energy.devices_kj == approx(
        energy.input_kj, rel=0.01
    )
    assert energy.damping_kj > 0
    assert (energy.devices_kj > 0) == bool(building.isolation or building.dampers)


def test_two_equal_components_are_one_along_the_diagonal():
    (both,) = shake(SMALL, [Shaking(pulses(6), across=pulses(6))], history=ALONG_X).runs
    (one,) = shake(SMALL, [Shaking(pulses(6), scale=2**0.5)], history=HistoryOptions(directions=(45,))).runs
    assert both.max_ductility > 1
    assert (both.max_drift, both.max_base_shear_kn) == approx(
        (one.max_drift, one.max_base_shear_kn), rel=0.002
    )
    assert (both.pga_ms2, one.pga_ms2) == approx(pulses(6).peak_acceleration * np.array([1, 2**0.5]))


def test_each_level_has_its_own_criteria():
    rare, very_rare = shake(
        SMALL, [Shaking(pulses(9), level) for level in ("rare", "very_rare")], history=ALONG_X
    ).runs
    assert {own.criterion: own.limit for own in rare.checks} == {
        "storey_drift": 1 / 200,
        "no_yield": 1,
        "member_failure": 1,
    }
    assert {own.criterion: own.limit for own in very_rare.checks} == {
        "storey_drift": 1 / 100,
        "resultant_drift": 1 / 120,
        "ductility": 4,
        "member_failure": 1,
    }
    assert 1 < rare.max_ductility < 4
    assert (rare.passed, very_rare.passed) == (False, True)


def test_a_run_that_collapses_is_reported_so_and_the_others_go_on():
    shove = Motion("shove", 0.01, np.full(300, 30.0))
    history = shake(SMALL, [Shaking(shove), Shaking(pulses(1))], history=ALONG_X)
    assert [(run.outcome, run.passed) for run in history.runs] == [("collapse", False), ("finished", True)]
    assert history.runs[0].duration_s < 1 and not history.passed
    assert [own.values["motion"] for own in history.findings if own.code == "collapse"] == ["shove"]


def test_a_building_that_cannot_stand_collapses_at_once():
    crushed = replace(SMALL, weights=(Weight(0, 0, 1e8, 2, 2),))
    (run,) = shake(crushed, [Shaking(pulses(1))], history=ALONG_X).runs
    assert (run.outcome, run.duration_s) == ("collapse", 0)


def test_a_step_longer_than_the_motion_is_refused():
    with pytest.raises(InputError, match=r"pulses lasts 1\.99 s"):
        shake(SMALL, [Shaking(pulses(1))], history=HistoryOptions(step=5.0))


def test_with_no_motions_there_are_three_at_each_level():
    site = Site(zone=0.8, soil=1)
    motions = synthetic_set(site)
    assert [own.level for own in motions] == ["rare"] * 3 + ["very_rare"] * 3
    found = [response_spectrum(own.motion, [1.0])[0] for own in motions]
    assert found == approx(rare_demand(1.0, site) * np.repeat([1, 5], 3), rel=0.1)
    assert len({own.motion.peak_acceleration for own in motions}) == 6


def test_a_collapse_never_stores_a_drift_or_a_check_that_reads_as_a_pass():
    """A drift of 1/10 is what counts as a collapse."""
    history = fallen()
    (run,) = history.runs
    assert (run.max_drift, run.residual_drift, [own.drift for own in run.storeys]) == (0.1, 0.1, [0.1, 0.1])
    assert run.max_roof_displacement_m == approx(0.1 * (4.0 + 3.5))
    assert not any(check.passed for check in run.checks) and run.governing.value > run.governing.limit
    assert history.peaks == ()
