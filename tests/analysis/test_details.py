"""Flat slabs, haunches, profiles, unequal ends, eras, and the facts that a rating lacks."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from taishin.analysis import Concrete, Haunch, Options, Profile, Rectangle, rate, regular_frame
from taishin.analysis.idealisation.rigidity import haunch_stiffening, hinge_shape
from taishin.analysis.materials.notation import parse_bars, parse_hoops
from taishin.analysis.rating.punching import punching_drift, punching_stress
from taishin.analysis.sections.beam import Flange
from taishin.analysis.sections.column import ColumnSection
from taishin.analysis.sections.profile import profile_fibres, profile_inertias

ONE_WAY = Options(directions=(0,), rank_unknowns=False)
FC24 = Concrete(24, "settings")


def portal(**beam):
    """One bay each way, with strong columns, so that its beams decide its strength."""
    frame = regular_frame([6000], [6000], [3500], Rectangle(600, 600), Rectangle(400, 700))
    hoops = {"hoops": parse_hoops("4-D13@100"), "fy": 345, "hoop_fy": 295, "concrete": FC24}
    bars = {"top": parse_bars("3-D22"), "bottom": parse_bars("3-D22")} | beam
    return replace(
        frame,
        columns=tuple(replace(own, bars=parse_bars("12-D25"), **hoops) for own in frame.columns),
        beams=tuple(replace(own, **hoops, **bars) for own in frame.beams),
    )


def peak_kn(building, direction=0):
    options = replace(ONE_WAY, directions=(direction,), p_delta=False, slab_flanges=False)
    return rate(building, options=options).cases[0].max_base_shear_kn


def test_top_bars_at_one_end_count_only_in_the_push_that_hogs_it():
    plain, unequal = portal(), portal(top_at_end=parse_bars("4-D22"))
    # One more bar in each of two frames adds 0.9·387·345·636 = 76 kN·m at a face. Taken to the column's
    # centre and divided by the height to the beam's axis, that is 2·76·(6/5.4)/3.15 = 54 kN.
    assert peak_kn(unequal) - peak_kn(plain) == approx(54, rel=0.2)
    assert peak_kn(unequal, 180) == approx(peak_kn(plain, 180), rel=0.005)


def test_a_haunch_yields_at_its_face_or_at_its_toe():
    beam = replace(portal().beams[0], haunches=(Haunch(1000, 1500), Haunch(1000, 300)))
    # At the short haunch's toe the moment is 2400/2700 of that at the face.
    assert [hinge_shape(beam, end, 2700).depth for end in (0, 1)] == [1000, round(700 * 2700 / 2400)]


def test_a_haunch_stiffens_as_the_integral_of_its_flexibility_says():
    # Depth falls from 2 to 1 over the whole shear span: 3·∫x²/(1 + x)³ dx = 3·(ln 2 − 5/8).
    beam = replace(portal().beams[0], haunches=(Haunch(1400, 2700),) * 2)
    assert haunch_stiffening(beam, Flange(), (2700, 2700)) == approx(
        1 / (3 * (math.log(2) - 5 / 8)), rel=0.005
    )


def l_shape():
    """Legs of 600 by 200. Its centroid is 220 from each outer face."""
    corners = [(0, 0), (600, 0), (600, 200), (200, 200), (200, 600), (0, 600)]
    return Profile(tuple((y - 220.0, z - 220.0) for y, z in corners))


def test_an_l_has_the_inertia_of_its_two_rectangles_and_the_shear_area_of_one_leg():
    inertia = 200 * 600**3 / 12 + 120_000 * 80**2 + 400 * 200**3 / 12 + 80_000 * 120**2
    y, _, area = profile_fibres(l_shape())
    assert profile_inertias(l_shape()) == approx((inertia, inertia))
    assert (area.sum(), area @ y**2) == approx((200_000, inertia), rel=0.01)
    section = ColumnSection(l_shape(), 24, parse_bars("12-D19"), 345, parse_hoops("D10@100"), 295, 40)
    assert [(web.width, web.depth) for web in section.webs] == [approx((200, 600))] * 2


def test_a_frame_of_l_shaped_columns_is_rated():
    frame = regular_frame([5000], [5000], [3200, 3200], l_shape(), Rectangle(200, 500))
    result = rate(frame, options=ONE_WAY)
    assert result.rating.safety > 0.3 and {own.shape for own in result.members if own.role == "column"} == {
        "profile"
    }


def test_bars_counted_by_faces_lie_on_those_faces():
    section = ColumnSection(
        Rectangle(600, 600), 24, parse_bars("12-D22 (6x2)"), 345, parse_hoops("D10@100"), 295, 40
    )
    assert [web.tension_area for web in section.webs] == approx([2 * 387.1, 6 * 387.1])


def test_punching_strength_and_drift_are_those_of_aci_318():
    # An inner column of 500 square and d = 200, so b0 = 2800: 0.33·√25 governs. At 1500 by 300, 0.17·(1 +
    # 2/5).
    assert punching_stress(25, 200, 2800, 1, 4) == approx(1.65)
    assert punching_stress(25, 200, 4400, 5, 4) == approx(0.17 * 1.4 * 5)
    assert [punching_drift(ratio) for ratio in (0, 0.4, 0.6, 0.9)] == approx([0.035, 0.015, 0.005, 0.005])


def flat_slab(thickness, **slab):
    frame = regular_frame([7000] * 2, [7000] * 2, [3300] * 2, Rectangle(500, 500), Rectangle(400, 700))
    return replace(
        frame, beams=(), slabs=tuple(replace(own, thickness=thickness, **slab) for own in frame.slabs)
    )


def test_a_flat_slab_punches_at_the_drift_for_its_gravity_shear_unless_it_has_shear_bars():
    result = rate(flat_slab(220), options=ONE_WAY)
    (finding,) = (own for own in result.findings if own.code == "punching")
    limit = result.cases[0].limits.safety
    # The middle column has 49 m² at 7.4 kPa, and up to a quarter more as the support of a continuous slab.
    strength = 0.33 * math.sqrt(24) * 4 * (500 + 185) * 185 / 1000
    assert 1 <= finding.values["ratio"] / (49 * 7.38 / strength) <= 1.25
    assert (limit.cause, limit.max_drift) == (
        "punching",
        approx(0.035 - finding.values["ratio"] / 20, rel=0.02),
    )
    assert (
        rate(flat_slab(220, has_shear_bars=True), options=ONE_WAY).cases[0].limits.safety.cause != "punching"
    )


def test_a_slab_too_thin_for_any_shear_bars_punches_under_gravity():
    limit = rate(flat_slab(70), options=ONE_WAY).cases[0].limits.safety
    assert (limit.by_gravity, limit.multiplier) == (True, 0)


@pytest.mark.parametrize(
    ("year", "fc", "fy", "hoops"),
    [(1965, 18, 235, "2-Ø9@250"), (1975, 21, 345, "2-D10@100"), (1990, 24, 345, "@100")],
)
def test_what_is_assumed_follows_the_era(year, fc, fy, hoops):
    frame = regular_frame([5000], [5000], [3500], Rectangle(600, 600), Rectangle(400, 700))
    column = rate(frame, options=replace(ONE_WAY, year=year)).members[0]
    assert (column.fc_mpa, column.fy_mpa) == (fc, fy) and column.hoops.endswith(hoops)


def test_a_known_pitch_is_kept_when_the_size_of_hoops_is_assumed():
    frame = portal()
    frame = replace(frame, columns=tuple(replace(own, hoops=None, hoop_pitch=220.0) for own in frame.columns))
    column = rate(frame, options=ONE_WAY).members[0]
    assert column.hoops.endswith("@220") and column.hoops_source == "assumed"


def test_unknown_concrete_is_strong_enough_for_gravity_and_the_range_starts_from_the_usual():
    frame = regular_frame([7000] * 2, [7000] * 2, [3300] * 6, Rectangle(450, 450), Rectangle(400, 700))
    result = rate(frame, options=ONE_WAY)
    columns = [own for own in result.members if own.role == "column"]
    assert max(own.axial_ratio for own in columns) <= 0.45
    assert {own.fc_mpa for own in columns if own.storey == 5} == {24} < {own.fc_mpa for own in columns}


def test_the_fact_that_is_named_first_is_the_one_that_is_missing_and_matters():
    """Squat columns with heavy bars, whose hoops decide whether they fail in shear."""
    frame = regular_frame([6000], [6000], [2900] * 2, Rectangle(600, 600), Rectangle(500, 900))
    known = {"fy": 345, "concrete": FC24}
    stirrups = {"hoops": parse_hoops("4-D13@100"), "top": parse_bars("8-D25"), "bottom": parse_bars("8-D25")}
    frame = replace(
        frame,
        columns=tuple(replace(own, bars=parse_bars("12-D25"), **known) for own in frame.columns),
        beams=tuple(replace(own, **stirrups, **known) for own in frame.beams),
    )
    result = rate(frame, options=Options(directions=(0,)))
    (unknown,) = result.unknowns
    # It is all that was assumed, so by itself it gives an end of the range.
    assert (unknown.fact, unknown.end) == ("hoops", "generous")
    assert (
        unknown.safety == approx(result.rating.range.safety[1])
        and unknown.safety > 1.1 * result.rating.safety
    )
    assert rate(portal(), options=Options(directions=(0,))).unknowns == ()
