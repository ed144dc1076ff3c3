import math
from dataclasses import replace

import numpy as np
import pytest
from retrofit_kit import ALONG_X, bays_along_x, old_frame, with_spandrels

from taishin.analysis import Brace, HSection, Identity, Neck, Opening, Site, rate, shake
from taishin.analysis.history.shaking import Shaking
from taishin.analysis.motions.motion import Motion
from taishin.analysis.rating.reactions import reactions
from taishin.analysis.rating.versions import Prepared, made_ready, push_all
from taishin.analysis.retrofit.measures import Bracing, Cut, NewWall, Wrap, with_measures
from taishin.analysis.retrofit.survey import Door, Survey
from taishin.analysis.snapshot import unpack
from taishin.analysis.walls.struts import StrutWall
from taishin.ifc_mapping.writing.wireframe import wireframe

H300 = Neck.usual(HSection(300, 300, 10, 15))


def strengthened(building, make, storeys=(0,)):
    survey = Survey(building)
    return with_measures(
        survey, [own for s in storeys for bay in bays_along_x(survey, s) for own in make(bay)]
    )


def jacketed_wall(bay, **values):
    return [NewWall(bay.index, 150.0, **values), *(Wrap(column, 9.0) for column in bay.columns)]


def codes(assessment):
    return {finding.code for finding in assessment.findings}


@pytest.fixture(scope="module")
def bare():
    return rate(old_frame(), options=ALONG_X)


@pytest.fixture(scope="module")
def braced():
    return rate(
        strengthened(old_frame(), lambda bay: [Bracing(bay.index, Neck.usual(HSection(200, 200, 8, 12)))]),
        options=ALONG_X,
    )


def test_braces_add_their_peak_to_the_frame_and_end_it_at_their_drift(bare, braced):
    case, cosine = braced.cases[0], 5000 / math.hypot(5000, 3500)
    assert (case.limits.damage.cause, case.limits.safety.cause) == ("brace_yield", "brace_failure")
    assert case.limits.safety.guid in {own.guid for own in braced.braces}
    assert case.limits.safety.max_drift == pytest.approx(0.004, rel=0.1)
    frame = np.interp(
        case.limits.safety.max_drift, bare.cases[0].storeys[0].drift, bare.cases[0].curve.base_shear_kn
    )
    assert case.limits.safety.base_shear_kn == pytest.approx(
        frame + 4 * braced.braces[0].tension_kn * cosine, rel=0.04
    )


def test_braces_weigh_stiffen_and_have_joints_that_hold(bare, braced):
    assert braced.building.weight_kn - bare.building.weight_kn == pytest.approx(
        4 * 6208 * 6103 * 77e-9 / 2, rel=1e-3
    )
    assert len(braced.clamps) == 8 and all(own.passed for own in braced.clamps)
    assert braced.cases[0].limits.damage.period_s < bare.cases[0].limits.damage.period_s / 2
    assert unpack(braced.snapshot).building.braces[0].neck.section.depth == 200


def test_braces_are_diagonals_of_the_exchanged_analysis_model(braced):
    model = wireframe(braced)
    runs = [np.ptp(model.points[list(bar.ends)], axis=0) for bar in model.bars if bar.role == "brace"]
    assert len(runs) == len(braced.braces) > 0
    assert np.array(runs) == pytest.approx(
        np.tile([5000, 0, 1000 * braced.building.height_m], (len(runs), 1))
    )


def test_too_few_clamping_bars_and_braces_that_stop_are_errors():
    building = strengthened(
        old_frame(storeys=2), lambda bay: [Bracing(bay.index, H300, clamp_bars=1)], storeys=(1,)
    )
    assert {"clamp_slips", "discontinuous_brace", "soft_storey"} <= codes(rate(building, options=ALONG_X))


def test_braces_on_one_side_alone_make_the_storey_eccentric():
    building = strengthened(old_frame(), lambda bay: [Bracing(bay.index, H300)] * bool(bay.middle[1] == 0))
    assert "eccentricity" in codes(rate(building, options=ALONG_X))


def test_a_plain_brace_yields_one_way_and_buckles_the_other():
    frame = old_frame()
    braces = tuple(
        Brace(
            storey=0,
            columns=bay.columns,
            axis=bay.ends,
            area=2000.0,
            radius=30.0,
            identity=Identity(str(bay.index)),
        )
        for bay in bays_along_x(Survey(frame))
    )
    prepared = Prepared(made_ready(replace(frame, braces=braces), ALONG_X), Site(), ALONG_X)
    loaded = prepared.loaded("designed")[1]
    onwards, back = push_all(
        [(loaded, prepared.rated_patterns([0.0, 180.0]))], Site(), ALONG_X, lambda *_: None
    )[0]
    euler = math.pi**2 * 205_000 * 2000 * 30**2 / (5000**2 + 3500**2)
    pulled, pushed = (loaded.braces.forces(own.push.limit("safety", True).forces) for own in (onwards, back))
    assert pulled == pytest.approx([235 * 2000] * 2, rel=0.01)
    assert (-euler < pushed).all() and (pushed < -0.29 * euler).all()


def test_an_added_wall_has_the_strength_and_the_drift_capacity_of_its_strut(bare):
    result = rate(strengthened(old_frame(), jacketed_wall), options=ALONG_X)
    wall, limit = result.added_walls[0], result.cases[0].limits.safety
    gravity = result.building.weight_kn * 1000 / 4
    by_hand = StrutWall(
        5000,
        2850,
        150,
        24,
        2 * 126.7 / 200 / 150 * 295,
        500,
        12 * 387.1 * 295,
        gravity,
        3500 / 2850,
        lambda _: 0.0,
    )
    assert (wall.model, wall.mode) == ("strut", by_hand.mode)
    assert wall.strut_ratio == pytest.approx(by_hand.strut_ratio, rel=0.1)
    assert result.cases[0].max_base_shear_kn == pytest.approx(2 * wall.strength_kn, rel=0.1)
    assert limit.multiplier > 3 * bare.rating.safety and limit.max_drift <= 1.01 * wall.drift_capacity
    assert len(result.jackets) == 4 and "wall_needs_jackets" not in codes(result)


def test_an_opening_weakens_an_added_wall_by_its_ratio():
    door = (Opening(1500.0, 0.0, 1400.0, 2000.0),)
    solid, pierced = (
        rate(
            strengthened(old_frame(), lambda bay, own=own: jacketed_wall(bay, openings=own)), options=ALONG_X
        )
        for own in ((), door)
    )
    assert pierced.added_walls[0].strength_kn / solid.added_walls[0].strength_kn == pytest.approx(
        1 - 0.4, rel=0.03
    )


def test_a_wall_between_bare_columns_breaks_them_early_and_says_so():
    result = rate(strengthened(old_frame(), lambda bay: [NewWall(bay.index, 250.0)]), options=ALONG_X)
    wall, limit = result.added_walls[0], result.cases[0].limits.safety
    assert (wall.mode, limit.cause) == ("column_shear", "wall_drift") and "wall_needs_jackets" in codes(
        result
    )
    assert limit.max_drift == pytest.approx(0.005 * wall.column_strength_kn / wall.column_demand_kn, rel=0.03)


def test_slits_free_short_columns_and_jackets_carry_their_shear(bare):
    survey = Survey(with_spandrels(old_frame()))
    short, slit, wrapped = (
        rate(with_measures(survey, own), options=ALONG_X)
        for own in ([], [Cut(0), Cut(1)], [Wrap(n) for n in range(4)])
    )
    assert "short_column" in codes(short) - codes(slit) - codes(wrapped)
    assert short.cases[0].limits.safety.cause == "shear_failure"
    assert slit.cases[0].limits.safety.max_drift > 3 * short.cases[0].limits.safety.max_drift
    assert wrapped.cases[0].max_base_shear_kn > 1.3 * short.cases[0].max_base_shear_kn
    assert [own.slits_cut for own in slit.walls] == [True, True] and slit.walls[0].slits_mm == (30, 30, 0, 0)


def test_assumed_bars_are_those_of_the_building_without_its_measures():
    frame = old_frame(storeys=2, has_bars=False)
    before, after = (
        rate(own, options=ALONG_X) for own in (frame, strengthened(frame, jacketed_wall, (0, 1)))
    )
    assert [(own.bars, own.hoops, own.bars_source) for own in after.members[: len(before.members)]] == [
        (own.bars, own.hoops, "assumed") for own in before.members
    ]
    assert after.rating.provisional


def test_reactions_balance_the_push_in_shear_and_in_overturning():
    building = strengthened(
        old_frame(storeys=2),
        lambda bay: jacketed_wall(bay) if bay.middle[1] else [Bracing(bay.index)],
        (0, 1),
    )
    options = replace(ALONG_X, p_delta=False)
    prepared = Prepared(made_ready(building, options), Site(), options)
    loaded = prepared.loaded("designed")[1]
    push = push_all([(loaded, prepared.rated_patterns([0.0]))], Site(), options, lambda *_: None)[0][0].push
    event = push.limit("safety", True)
    shear, pushed, resting = (
        push.steps[event.step].base_shear,
        reactions(loaded, event.forces),
        reactions(loaded, loaded.structure.face_forces()),
    )
    assert -sum(own[0] for own in pushed.values()) == pytest.approx(shear, rel=2e-3)
    couple = sum(1000 * x * (own[2] - resting[x, y][2]) for (x, y), own in pushed.items())
    in_columns = abs(event.forces.moment[:4, 0, 0].sum())
    assert couple + in_columns == pytest.approx(shear * push.forces @ [3500, 7000], rel=0.01)


def test_a_time_history_holds_braces_to_their_limits():
    building = strengthened(old_frame(), lambda bay: [Bracing(bay.index)])
    wave = np.sin(2 * np.pi * np.arange(120) * 0.005 / 0.15)
    gentle, violent = (
        shake(building, [Shaking(Motion("sine", 0.005, peak * wave), "very_rare")], options=ALONG_X).runs[0]
        for peak in (3.0, 150.0)
    )
    passed = [
        next(own.passed for own in run.checks if own.criterion == "brace_failure")
        for run in (gentle, violent)
    ]
    assert passed == [True, False]


def test_the_survey_finds_facades_stacks_and_doors():
    survey = Survey(
        old_frame((5000.0, 5000.0), (6000.0, 6000.0), storeys=2), [Door((2000.0, 6050.0), 900, 0, 2000)]
    )
    assert (len(survey.bays), sum(bool(own.outwards) for own in survey.bays)) == (24, 16)
    assert [len(own) for own in survey.stacks()] == [2] * 12
    (with_door,) = (own for own in survey.bays if own.doors)
    assert with_door.ends == ((0, 6000), (5000, 6000)) and with_door.doors == (Opening(1300, 0, 900, 2000),)
    assert [own.outwards for own in bays_along_x(survey)] == [-1, -1, 0, 0, 1, 1]


def test_a_wall_with_no_door_that_parts_a_floor_in_two_is_pointed_out():
    survey = Survey(old_frame((5000.0, 5000.0), (6000.0, 6000.0)))
    first, second = (own.index for own in bays_along_x(survey) if not own.outwards)
    door = (Opening(500.0, 0.0, 900.0, 2000.0),)
    plans = (
        [NewWall(first)],
        [NewWall(first), NewWall(second, openings=door)],
        [NewWall(first), NewWall(second)],
    )
    assert [len(list(Survey(with_measures(survey, own)).shutting_off())) for own in plans] == [0, 0, 1]
    assert "rooms_shut_off" in codes(rate(with_measures(survey, plans[-1]), options=ALONG_X))
