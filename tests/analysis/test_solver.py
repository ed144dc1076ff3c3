"""The core by itself, on structures small enough for a closed form."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from taishin.analysis import BAR_SIZES, Bars, Hoops, Rectangle
from taishin.analysis.errors import AnalysisError
from taishin.analysis.idealisation.frame import rigidity
from taishin.analysis.idealisation.hinges import hinged_column
from taishin.analysis.materials.springs import Spring
from taishin.analysis.members.line import Line, Rigidity
from taishin.analysis.sections.beam import Flange
from taishin.analysis.sections.column import ColumnSection
from taishin.analysis.solver import skyline
from taishin.analysis.solver.elastic import Elastic
from taishin.analysis.solver.equilibrium import apply_gravity
from taishin.analysis.solver.model import FIXED, Floor, Load, Node, build_model
from taishin.analysis.solver.pushover import Pushover
from taishin.analysis.solver.structure import Structure

HEIGHT, EI, GA = 3000.0, 2e14, 3e9
RIGIDITY = Rigidity(1e10, (EI, EI / 4), (GA, GA), 1e13)
GUIDED = (False, True, True, True, True, True)
SECTION = ColumnSection(
    Rectangle(600, 600), 24, Bars(12, BAR_SIZES["D22"]), 345, Hoops(2, BAR_SIZES["D13"], 100), 295, 40
)


def upright(level=0, **more):
    ends = np.array([[0, 0, level * HEIGHT], [0, 0, (level + 1) * HEIGHT]])
    return Line(
        **{"nodes": (level, level + 1), "ends": ends, "depth_axis": np.eye(3)[0], "rigidity": RIGIDITY} | more
    )


def cantilever(line, weight=0.0):
    nodes = [Node((0, 0, 0), held=FIXED), Node((0, 0, HEIGHT))]
    return build_model(nodes, [line], gravity=[Load(1, (0, 0, -weight))])


def concrete_column(p_delta=False):
    return hinged_column(
        upright(rigidity=rigidity(SECTION.shape, Flange(), SECTION.modulus)), SECTION, p_delta
    )


def start_push(model, node=1, force=(1, 0, 0)):
    structure = Structure(model)
    assert apply_gravity(structure)
    return Pushover(structure, model.load_vector([Load(node, force)]))


def curve(pushover, step, until):
    points = [(0.0, 0.0)]
    while pushover.displacement < until - 1e-6:
        assert pushover.advance(min(step, until - pushover.displacement))
        structure = pushover.structure
        residual = structure.model.gravity + structure.lateral * pushover.pattern - structure.resisting
        assert np.abs(residual * structure.model.as_force).max() <= 1e-3 * pushover.peak
        points.append((pushover.displacement, structure.lateral))
    return np.array(points).T


def tip(model, force):
    return model.node_motion(Elastic(model).displacement(model.load_vector([Load(1, force)])), 1)


def test_a_cantilever_bends_shears_and_shortens_as_timoshenko_says():
    motion = tip(cantilever(upright()), (1e5, 1e5, -1e6))
    expected = [1e5 * (HEIGHT**3 / (3 * ei) + HEIGHT / GA) for ei in (EI, EI / 4)]
    assert motion[:3] == pytest.approx([*expected, -0.3])
    assert motion[3:5] == pytest.approx([-1e5 * HEIGHT**2 / (EI / 2), 1e5 * HEIGHT**2 / (2 * EI)])


def test_rigid_zones_do_not_deform():
    motion = tip(cantilever(upright(rigid_zones=((500, 300), (0, 0)))), (1e5, 0, 0))
    assert motion[0] == pytest.approx(1e5 * ((2500**3 - 300**3) / (3 * EI) + 2200 / GA))


def test_hinges_leave_the_elastic_stiffness_as_it_is():
    line = concrete_column()
    plain = replace(line, sections=(), shear_springs=())
    assert tip(cantilever(line), (1e3, 2e3, -1e4)) == pytest.approx(tip(cantilever(plain), (1e3, 2e3, -1e4)))


def test_a_fixed_beam_has_the_end_moments_of_the_handbook():
    nodes = [Node((0, 0, 0), held=FIXED), Node((6000, 0, 0), held=(False, *FIXED[1:]))]
    ends, stiff = np.array([[0, 0, 0], [6000.0, 0, 0]]), RIGIDITY._replace(shear=(1e20, 1e20))
    beam = Line(
        nodes=(0, 1), ends=ends, depth_axis=np.eye(3)[2], rigidity=stiff, loads=np.array([[1500.0], [8e4]])
    )
    forces = Elastic(build_model(nodes, [beam])).gravity_forces()
    # P·a·b²/L² and P·a²·b/L², and the shear P·b²(3a + b)/L³.
    assert forces.moment[0, 0] == pytest.approx([-67.5e6, -22.5e6])
    assert forces.shear[0, 0] == pytest.approx([67.5e3, -12.5e3])


def test_p_delta_takes_the_weight_over_the_height_from_the_stiffness():
    pushover = start_push(cantilever(upright(p_delta=True), weight=3e6))
    assert curve(pushover, 10, 10)[1, -1] == pytest.approx(
        10 * (1 / (HEIGHT**3 / (3 * EI) + HEIGHT / GA) - 1000)
    )


def test_a_column_that_buckles_under_gravity_stops_at_its_critical_load():
    critical = HEIGHT / (HEIGHT**3 / (3 * EI / 4) + HEIGHT / GA)
    structure = Structure(cantilever(upright(p_delta=True), weight=1.6 * critical))
    assert not apply_gravity(structure)
    assert structure.gravity == pytest.approx(1 / 1.6, abs=0.01)


def test_a_shear_building_has_the_golden_ratio_in_its_modes():
    nodes = [Node((0, 0, 0), held=FIXED), *(Node((0, 0, n * HEIGHT), n - 1, FIXED) for n in (1, 2))]
    floors = [Floor((0, 0, n * HEIGHT), 50.0, 1e5) for n in (1, 2)]
    modes = Elastic(build_model(nodes, [upright(0), upright(1)], floors)).modes
    stiffness, golden = 1 / (HEIGHT**3 / (3 * EI) + HEIGHT / GA), (1 + 5**0.5) / 2
    assert modes.periods[0] == pytest.approx(2 * math.pi * golden * math.sqrt(50 / stiffness))
    shape, share = modes.dominant(np.array([0.0, 1.0]))
    assert (shape[1] / shape[0], share) == pytest.approx((golden, 0.9472), rel=1e-4)


def test_a_mechanism_is_named_as_one():
    nodes = [Node((0, 0, 0), held=(True, True, True, False, False, True)), Node((0, 0, HEIGHT))]
    with pytest.raises(AnalysisError, match="mechanism"):
        Elastic(build_model(nodes, [upright()]))


def test_a_fibre_column_peaks_at_its_sections_strength_and_is_followed_down():
    displacement, shear = curve(start_push(cantilever(concrete_column(), weight=2.6e6)), 1.0, 60)
    strength = max(
        SECTION.bending[0].at_face_strain(strain, 2.6e6).moment for strain in np.linspace(0.002, 0.005, 31)
    )
    assert shear.max() == pytest.approx(strength / HEIGHT, rel=0.01)
    assert shear[-1] < 0.8 * shear.max()
    assert np.all(np.diff(displacement) > 0)


def test_bending_both_ways_is_weaker_than_the_two_strengths_together():
    model = cantilever(concrete_column(), weight=1.3e6)
    along, diagonal = (
        curve(start_push(model, force=f), 1.0, 40)[1].max() for f in ((1, 0, 0), (0.5**0.5, 0.5**0.5, 0))
    )
    assert 0.85 * along < diagonal < 1.05 * along


@pytest.mark.parametrize("step", [0.3, 1.7, 20])
def test_a_push_passes_a_drop_that_snaps_back(step):
    # As a brittle storey falls from 300 to 60 kN over 1 mm, the soft one above it springs back 7 mm.
    brittle = ((0.2, 3e5), (1.2, 6e4), (100, 6.1e4))
    soft = RIGIDITY._replace(shear=(1e8, 1e8), bending=(1e22, 1e22))
    nodes = [Node((0, 0, 0), held=FIXED), *(Node((0, 0, n * HEIGHT), held=GUIDED) for n in (1, 2))]
    lines = [upright(0, shear_springs=(Spring(brittle, brittle),)), upright(1, rigidity=soft)]
    pushover = start_push(build_model(nodes, lines), node=2)
    displacement, shear = curve(pushover, step, 30)
    at_peak = 3e5 * (HEIGHT / 1e8 + HEIGHT**3 / (12 * EI) + HEIGHT / GA)
    before = displacement < at_peak * (1 + 1e-6)
    assert shear[before] == pytest.approx(3e5 * displacement[before] / at_peak, rel=1e-3)
    assert shear[~before] == pytest.approx(6e4, rel=0.01)
    assert shear.max() == pytest.approx(3e5, rel=0.02)


def test_a_member_failed_in_shear_keeps_a_fifth_of_its_force():
    pushover = start_push(cantilever(upright(shear_springs=(None, None))))
    peak = curve(pushover, 5, 5)[1, -1]
    pushover.structure.fail_in_shear(0)
    shear = curve(pushover, 2, 60)[1]
    assert shear.max() < peak
    assert shear[-1] == pytest.approx(0.2 * peak, rel=0.01)


def test_a_step_ends_where_the_watched_value_reaches_one():
    pushover = start_push(cantilever(concrete_column(), weight=1e6))
    while pushover.structure.lateral < 150e3:
        assert pushover.advance(15, watch=lambda: pushover.structure.lateral / 150e3)
    assert pushover.structure.lateral == pytest.approx(150e3, rel=1e-3)


def test_a_trial_that_is_reverted_leaves_no_trace():
    model = cantilever(concrete_column(), weight=1e6)
    clean, tried = start_push(model), start_push(model)
    tried.structure.attempt(tried.structure.displacement + 80 * tried.pattern, 1.0, 0.0)
    tried.structure.revert()
    assert np.array_equal(curve(tried, 4, 20), curve(clean, 4, 20))


def test_a_committed_yield_leaves_a_residual_drift_that_a_fork_does_not_share():
    pushover = start_push(cantilever(concrete_column()))
    untouched = Pushover(pushover.structure.fork(), pushover.pattern)
    curve(pushover, 2, 40)
    for _ in range(10):
        assert pushover.advance(-2)
    assert pushover.structure.lateral < 0 < curve(untouched, 2, 20)[1, -1]


@given(st.integers(0, 10_000), st.integers(2, 30))
def test_the_skyline_solves_what_numpy_solves(seed, size):
    random = np.random.default_rng(seed)
    cliques = [np.unique(random.integers(0, size, 4)) for _ in range(size)]
    number, diagonal = skyline.arrange(cliques, random.random(size) < 0.2, random.random(size))
    dense = np.diag(random.choice([-40.0, 40.0], size))
    for clique in cliques:
        entries = random.uniform(-1, 1, (len(clique),) * 2)
        dense[np.ix_(number[clique], number[clique])] += entries + entries.T
    stored, pivots, load = np.zeros(diagonal[-1] + 1), np.zeros(size), random.random(size)
    rows, columns = np.nonzero(np.tril(dense))
    stored[diagonal[rows] - (rows - columns)] = dense[rows, columns]
    expected = np.linalg.solve(dense, load)
    skyline.factorise(stored, diagonal, pivots)
    skyline.substitute(stored, diagonal, pivots, load)
    assert load == pytest.approx(expected)
    assert (pivots < 0).sum() == (np.linalg.eigvalsh(dense) < 0).sum()
