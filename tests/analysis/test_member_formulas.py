import math

import numpy as np
import pytest
from scipy.integrate import quad

from taishin.analysis import BAR_SIZES, Bars, Circle, Hoops, Rectangle
from taishin.analysis.members import rotations
from taishin.analysis.members.rotations import Trilinear
from taishin.analysis.members.skeleton import beam_skeleton
from taishin.analysis.members.strength import (
    ARAKAWA_MEAN,
    ShearSection,
    beam_moment,
    column_moment,
    joint_strength,
    shear_degradation,
)
from taishin.analysis.sections.beam import HOGGING, SAGGING, BeamSection, Flange, tee_inertia
from taishin.analysis.sections.column import ColumnSection, bar_fibres, concrete_fibres

D13, D25 = BAR_SIZES["D13"], BAR_SIZES["D25"]
ARAKAWA_EXAMPLE = ShearSection(width=400, lever_arm=560, tension_percent=0.8, fc=24, hoop_stress=0.004 * 295)


def beam(top=6, bottom=6, flange=None, fc=27):
    bars = Bars(top, D25), Bars(bottom, D25)
    return BeamSection(Rectangle(550, 850), flange or Flange(), fc, *bars, 345, Hoops(2, D13, 200), 295, 40)


@pytest.mark.parametrize(
    ("hinge", "depth", "cracks", "residual", "peak"),
    [
        pytest.param(Trilinear(8.93, 2.97e-4, 29.0, 5.99e-3), 280, 2, 9.20e-4, 3.86e-3, id="BF"),
        pytest.param(Trilinear(37.58, 1.22e-4, 68.9, 5.51e-3), 618, 2, 4.16e-4, 1.03e-3, id="WF"),
        pytest.param(Trilinear(13.61, 1.07e-4, 45.31, 3.22e-3), 280, 1, 4.60e-4, 1.71e-3, id="WFs"),
    ],
)
def test_residual_crack_rotations_match_yoons_specimens(hinge, depth, cracks, residual, peak):
    found = rotations.residual_rotation(depth, cracks, scale=1 / 3)
    assert found == pytest.approx(residual, rel=0.01)
    assert rotations.rotation_leaving(found, hinge) == pytest.approx(peak, rel=0.01)


def test_yield_comes_first_where_the_crack_would_need_more():
    assert rotations.rotation_leaving(1e-3, Trilinear(1, 1e-4, 30, 5e-3)) == math.inf
    assert rotations.rotation_leaving(3e-3, Trilinear(20, 3e-4, 29, 6e-3)) == math.inf


def test_buckling_rotation_matches_yoon_table_4_3_3():
    hinge = rotations.hinge_rotation(0.0266, 212, 280)
    joint = rotations.joint_rotation(0.0266, 391 / 184_774, 212, 300)
    assert (round(hinge, 4), round(joint, 3)) == (0.0176, 0.011)
    assert hinge + joint == pytest.approx(0.0286, rel=0.01)


def test_cracking_by_hand():
    # 0.56 × 5 × 4e6 + 120e3 × 300/6, and 900 × 2.8 / 25 000 / 150 / 3.
    assert rotations.cracking_moment(25, 4e6, 120e3, 300) == pytest.approx(17.2e6)
    assert rotations.cracking_rotation(25, 25_000, 150, 900) == pytest.approx(2.24e-4)


def test_bending_rotation_is_the_integral_of_its_curvature():
    span, hinge, stiffening = 900, 140, 5.0
    in_hinge = quad(lambda x: 1e-5 * (span - x), 0, hinge)[0]
    beyond = quad(lambda x: 1e-5 * (1 - x / span) / stiffening * (span - x), hinge, span)[0]
    assert rotations.bending_rotation(1e-5, span, hinge, stiffening) == pytest.approx(
        (in_hinge + beyond) / span
    )
    assert rotations.bending_rotation(1e-5, span) == pytest.approx(0.003)


def test_pull_out_and_strain_shift_by_hand():
    # ub = 0.5 × 360 × 25 / 500 = 9 and fc^⅔ = 9, so the bracket is a + b.
    assert rotations.pull_out_slip(True, 360, 0.002, 25, 27, 500, 1.3) == pytest.approx(1.531 * 0.5)
    assert rotations.pull_out_slip(False, 360, 0.002, 25, 27, 500, 1.0) == pytest.approx(1.159 * 0.5)
    assert rotations.strain_shift_slip(0.002, 400, 2000) == pytest.approx(0.4 * 5600 / 10_800)


def test_arakawa_matches_the_worked_example():
    assert ARAKAWA_EXAMPLE.strength(2) == pytest.approx(430.3e3, abs=50)
    assert ARAKAWA_EXAMPLE.strength(2, k=ARAKAWA_MEAN) == pytest.approx(493.5e3, abs=50)


def test_arakawa_keeps_to_its_range():
    assert ARAKAWA_EXAMPLE.strength(0.2) == ARAKAWA_EXAMPLE.strength(1)
    assert ARAKAWA_EXAMPLE.strength(9) == ARAKAWA_EXAMPLE.strength(3)
    assert ARAKAWA_EXAMPLE.strength(2, 20) - ARAKAWA_EXAMPLE.strength(2) == pytest.approx(0.8 * 400 * 560)


def test_hoop_yield_by_hand():
    # 0.065 × 0.72 × 73 / 3.7 + 1.18.
    assert ARAKAWA_EXAMPLE.hoop_yield(2) == pytest.approx(2.1034 * 400 * 560, rel=1e-4)


def test_shear_strength_falls_by_sezen_and_moehle():
    assert shear_degradation(np.array([0.5, 2, 4, 6, 9])) == pytest.approx([1, 1, 0.85, 0.7, 0.7])


def test_quick_strengths_by_hand():
    assert beam_moment(2000, 345, 700) == pytest.approx(434.7e6)
    # 0.8 × 2000 × 345 × 600 = 331.2e6, and 0.5 × 1728e3 × 600 × 0.8 = 414.72e6.
    assert column_moment(2000, 6000, 345, 600, 600, 24, 1728e3) == pytest.approx(745.92e6)
    assert column_moment(2000, 6000, 345, 600, 600, 24, -500e3) == pytest.approx(211.2e6)
    assert column_moment(2000, 6000, 345, 600, 600, 24, 8640e3 + 2070e3) == pytest.approx(0)
    assert joint_strength(27, 650, 750, 1.0, confined=False) == pytest.approx(
        0.85 * 8.036 * 650 * 750, rel=1e-3
    )


def test_a_beam_yields_where_cracked_elastic_theory_says():
    # With n = 8.695, d = 784.6 and d′ = 65.4: 275·x² + 52 870·x = 22.470e6, so x = 205.5. The
    # parabola, softer than a straight line, deepens that a little.
    state = beam().bending[SAGGING].at_yield(345 / 205_000)
    assert state.neutral_axis == pytest.approx(205.5, rel=0.04)
    assert state.moment == pytest.approx(3040.2 * 345 * (784.6 - 68), rel=0.005)
    assert state.moment == pytest.approx(beam_moment(3040.2, 345, 784.6), rel=0.03)


def test_a_beams_skeleton_by_hand():
    skeleton = beam_skeleton(beam(), HOGGING, 2625, 750)
    # Ie = 28.147e9 + 8.695 × 6080.4 × 359.6² = 34.98e9.
    assert skeleton.trilinear.cracking_moment == pytest.approx(2.910 * 34.98e9 / 425, rel=0.002)
    assert skeleton.trilinear.cracking_rotation == pytest.approx(2625 * 2.910 / 23_577 / 425 / 3, rel=0.002)
    # With dn = 579: bending 2.543e-3, pull-out 1.364e-3 and strain shift 0.318e-3.
    assert skeleton.trilinear.yield_rotation == pytest.approx(4.225e-3, rel=0.02)
    assert skeleton.trilinear.cracking_rotation < skeleton.residual_crack < skeleton.trilinear.yield_rotation
    assert skeleton.trilinear.yield_rotation < skeleton.bar_buckling < skeleton.bar_rupture


def test_slab_bars_add_to_hogging_alone():
    plain, flanged = (beam(flange=flange) for flange in (None, Flange(1200, 150)))
    gain = [
        flanged.bending[s].at_yield(345 / 205_000).moment - plain.bending[s].at_yield(345 / 205_000).moment
        for s in (0, 1)
    ]
    assert gain[HOGGING] == pytest.approx(720 * 295 * (775 - 75), rel=0.05)
    assert 0 < gain[SAGGING] < 0.2 * gain[HOGGING]
    assert tee_inertia(Rectangle(300, 600), Flange(900, 200)) == pytest.approx(
        5.4e9 + 0.6e9 + 90_000 * 200**2
    )


def test_an_over_reinforced_beam_is_limited_by_its_concrete():
    skeleton = beam_skeleton(beam(top=21, bottom=2, fc=13.5), HOGGING, 2625, 750)
    assert (
        skeleton.cover_concrete
        < skeleton.trilinear.yield_rotation
        <= skeleton.moment_drop
        < skeleton.bar_buckling
    )


@pytest.mark.parametrize("axial_ratio", [0.0, 0.15, 0.3])
def test_a_column_reaches_its_quick_strength(axial_ratio):
    section = ColumnSection(
        Rectangle(600, 600), 24, Bars(4, BAR_SIZES["D38"]), 345, Hoops(2, D13, 100), 295, 28
    )
    axial = axial_ratio * 600 * 600 * 24
    moment = section.bending[0].at_face_strain(0.003, axial).moment
    assert moment == pytest.approx(column_moment(2280, 4560, 345, 600, 600, 24, axial), rel=0.07)


@pytest.mark.parametrize(
    ("shape", "inertia"), [(Rectangle(400, 700), 400 * 700**3 / 12), (Circle(600), math.pi * 600**4 / 64)]
)
def test_fibres_have_the_area_and_inertia_of_their_shape(shape, inertia):
    y, _, area = concrete_fibres(shape)
    assert area.sum() == pytest.approx(shape.area)
    assert area @ y**2 == pytest.approx(inertia, rel=0.03)


@pytest.mark.parametrize("count", [4, 6, 9, 16])
def test_bars_go_evenly_round_a_column(count):
    y, z, area = bar_fibres(Rectangle(400, 800), Bars(count, D25), 50)
    assert (len(y), area.sum()) == (count // 2 * 2, pytest.approx(count * D25.area))
    assert (y.sum(), z.sum(), y.max(), z.max()) == pytest.approx((0, 0, 350, 150), abs=1e-9)
