import numpy as np
import pytest

from taishin.analysis import Site
from taishin.analysis.code import ductility, spectrum, storey_shear
from taishin.analysis.code.live_loads import LIVE_LOADS
from taishin.analysis.rating.capacity import Capacity, grade
from taishin.analysis.rating.regularity import eccentricity_ratios


def test_live_loads_are_those_of_the_enforcement_order():
    assert {use: LIVE_LOADS[use] for use in ("dwelling", "office", "classroom", "shop", "garage")} == {
        "dwelling": (1.3, 0.6),
        "office": (1.8, 0.8),
        "classroom": (2.1, 1.1),
        "shop": (2.4, 1.3),
        "garage": (3.9, 2.0),
    }


@pytest.mark.parametrize(
    ("period", "soil", "demand"),
    [
        (0.1, 2, 1.24 * 1.5),
        (0.5, 2, 2.4),
        (0.8, 2, 2.4),
        (2.0, 2, 0.512 * 2.025),
        (1.0, 3, 2.4),
        (2.0, 3, 0.512 * 2.7),
        (0.5, 1, 2.4),
        (0.6, 1, 1.6 * 1.44),
        (2.0, 1, 0.512 * 1.35),
    ],
)
def test_the_rare_motion_by_hand(period, soil, demand):
    assert spectrum.rare_demand(period, Site(0.8, soil)) == pytest.approx(0.8 * demand)


def test_damping_reduction_by_hand():
    assert [spectrum.reduction_for(spectrum.equivalent_damping(mu)) for mu in (0.5, 1, 4)] == pytest.approx(
        [1, 1, 0.6]
    )


def test_ai_matches_the_worked_value():
    assert storey_shear.shear_distribution(0.5, 1.0) == pytest.approx(1.457, abs=5e-4)
    assert storey_shear.shear_distribution(1.0, 1.0) == 1


@pytest.mark.parametrize(
    ("period", "soil", "rt"), [(0.5, 2, 1), (0.9, 2, 0.95), (1.6, 2, 0.6), (0.6, 1, 0.95), (2, 3, 0.64)]
)
def test_rt_by_hand(period, soil, rt):
    assert storey_shear.vibration_factor(period, soil) == pytest.approx(rt)


def test_design_storey_shear_by_hand():
    # 50 m gives T = 1 s, so Rt = 1 − 0.2 × (2/3)² = 0.9111.
    shears = storey_shear.elastic_storey_shears(
        np.array([25e3, 25e3]), np.array([100.0, 100.0]), Site(0.9, 2)
    )
    assert storey_shear.DESIGN_COEFFICIENT * shears == pytest.approx([32.8, 23.90], rel=1e-3)


def test_fes_by_hand():
    found = storey_shear.shape_factor(np.array([1, 0.45, 0.6, 0.3]), np.array([0.1, 0.15, 0.225, 0.9]))
    assert found == pytest.approx([1, 1.25, 1.25, 2.25])


def test_a_wall_that_yields_is_ranked_by_its_shear_stress_as_notification_1792_has_it():
    # In a frame WA ends at 0.2 and WB at 0.25, and WC has no end. Without one they end at 0.1, 0.125, 0.15.
    a, b, c, d = ductility.WA, ductility.WB, ductility.WC, ductility.WD
    assert [ductility.wall_rank(own, False, True) for own in (0.2, 0.25, 0.26, 0.4)] == [a, b, c, c]
    assert [ductility.wall_rank(own, False, False) for own in (0.1, 0.125, 0.15, 0.16)] == [a, b, c, d]
    assert ductility.wall_rank(0.05, True, True) == d


def test_ds_goes_from_ductile_frames_to_brittle_ones():
    assert ductility.column_rank(4, 0.2, 0.5, 0.05) == ductility.FA
    assert ductility.column_rank(2.2, 0.2, 0.5, 0.05) == ductility.FB
    assert ductility.column_rank(4, 0.5, 0.5, 0.05) == ductility.FC
    assert ductility.column_rank(4, 0.2, 0.5, 0.16) == ductility.FD
    groups = ([0, 0, 1], [0, 1, 1], [0, 2, 2], [0, 0, 3])
    assert [ductility.storey_ds(ductility.group_rank(np.array(ranks), np.ones(3))) for ranks in groups] == [
        0.3,
        0.35,
        0.4,
        0.45,
    ]


def test_capacity_spectrum_by_hand():
    # Σmδ² = 50 000, Σmδ = 3 000 and ΣPδ/Q = 50/3.
    sways = np.array([[0.0, 0.0], [10.0, 20.0]])
    capacity = Capacity.of(np.array([100.0, 100.0]), np.array([1 / 3, 2 / 3]), np.array([0, 360e3]), sways)
    assert (capacity.sa[1], capacity.sd[1]) == pytest.approx((2.0, 1 / 60))
    assert capacity.period(1) == pytest.approx(0.5736, rel=1e-4)
    assert capacity.multiplier(1, Site(), is_very_rare=False) == pytest.approx(2 / 2.4)


def test_ductility_is_taken_at_the_limit_or_at_an_earlier_peak():
    # The area to (0.08, 4) is 0.01 + 0.09 + 0.16, so the fitted line yields at 2 × (0.08 − 0.065).
    capacity = Capacity(np.array([0, 0.01, 0.04, 0.08, 0.081]), np.array([0, 2, 4, 4 + 1e-9, 3]))
    assert [capacity.ductility(3), capacity.ductility(4)] == pytest.approx([0.08 / 0.03] * 2, rel=1e-3)


def test_a_ripple_on_a_flat_curve_does_not_decide_the_ductility():
    sd = np.array([0, 0.02, 0.03, 0.04, 0.1])
    flat, rippled = (Capacity(sd, np.array([0, 4, top, 4, 4])).ductility(4) for top in (4, 4.0004))
    assert (flat, rippled) == pytest.approx((5, 5), rel=0.01)


@pytest.mark.parametrize(
    ("damage", "safety", "expected"), [(3, 0.999, 0), (1, 1, 1), (1.3, 2, 2), (1.5, 1.5, 3), (0.9, 3, 0)]
)
def test_the_grade_needs_both_multipliers(damage, safety, expected):
    assert grade(damage, safety) == expected


def test_eccentricity_ratio_by_hand():
    # The left pair is three times as stiff along y: e = 2 500, KR = 4 × 25e6 + 6 × 6.25e6 + 2 × 56.25e6.
    places = np.array([(0, 0), (0, 1e4), (1e4, 0), (1e4, 1e4)])
    ratios = eccentricity_ratios(places, np.array([(1, 3), (1, 3), (1, 1), (1, 1.0)]), np.array([5e3, 5e3]))
    assert ratios == pytest.approx([0, 2500 / (250e6 / 8) ** 0.5])
