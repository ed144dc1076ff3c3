"""Whole buildings made in Python, from their members to their grade."""

from dataclasses import replace

import numpy as np
import pytest

from taishin.analysis import (
    BAR_SIZES,
    Bars,
    Beam,
    Circle,
    Column,
    Concrete,
    FloorLoads,
    Hoops,
    Options,
    Rectangle,
    Site,
    rate,
    regular_frame,
)
from taishin.analysis.members.strength import ShearSection
from taishin.analysis.solver.pushover import Pushover

D10, D13, D22, D25 = (BAR_SIZES[name] for name in ("D10", "D13", "D22", "D25"))
GIVEN = {"start": 0, "end": 0, "concrete": Concrete(24, "settings"), "fy": 345, "hoop_fy": 295}
COLUMN = Column(shape=Rectangle(600, 600), bars=Bars(12, D22), hoops=Hoops(4, D13, 100), **GIVEN)
BEAM = Beam(
    shape=Rectangle(400, 700), top=Bars(4, D22), bottom=Bars(3, D22), hoops=Hoops(2, D13, 100), **GIVEN
)
ALONG_X = Options(directions=(0,))


def frame(column=COLUMN, beam=BEAM, heights=(3500, 3500), spans=(6000, 6000), **more):
    return regular_frame(spans, [6000], heights, column, beam, **more)


def codes(assessment):
    return {finding.code for finding in assessment.findings}


@pytest.fixture(scope="module")
def regular():
    return rate(frame())


def test_a_regular_frame_with_its_bars_is_final_and_sound(regular):
    assert (regular.rating.provisional, regular.rating.range, regular.rating.function) == (False, None, None)
    assert not codes(regular) & {"soft_storey", "eccentricity", "short_column", "shear_failure", "overloaded"}
    assert {assumption.code for assumption in regular.assumptions} == {"slab_bars", "fixed_base"}
    assert regular.rating.safety == min(case.limits.safety.multiplier for case in regular.cases)


def test_opposite_pushes_of_a_symmetric_frame_agree(regular):
    for there, back in zip(regular.cases[:2], regular.cases[2:], strict=True):
        assert there.limits.safety.multiplier == pytest.approx(back.limits.safety.multiplier, rel=2e-3)
        assert there.limits.damage.multiplier == pytest.approx(back.limits.damage.multiplier, rel=2e-3)


def test_a_multiplier_is_capacity_over_demand(regular):
    limits = regular.cases[0].limits
    fh = 1.5 / (1 + 10 * (0.2 * (1 - limits.safety.ductility**-0.5) + 0.05))
    # Both periods are on the plateau of 1.6 × 1.5 m/s².
    assert 0.16 < limits.damage.period_s < limits.safety.period_s < 0.864
    assert limits.damage.multiplier == pytest.approx(limits.damage.sa_ms2 / 2.4)
    assert limits.safety.multiplier == pytest.approx(limits.safety.sa_ms2 / (12 * fh))


def test_the_push_goes_on_past_the_drift_cap_to_the_member_limit(regular):
    case = regular.cases[0]
    assert (case.limits.safety.cause, case.limits.safety.max_drift) == (
        "storey_drift",
        pytest.approx(1 / 75, rel=1e-3),
    )
    assert case.member_limits.safety.sd_m > case.limits.safety.sd_m
    uncapped = rate(frame(), options=replace(ALONG_X, drift_caps=False))
    assert uncapped.cases[0].limits == case.member_limits


def test_the_zone_factor_scales_every_multiplier(regular):
    milder = rate(frame(), Site(zone=0.8)).rating
    expected = [
        value / 0.8 for value in (regular.rating.damage, regular.rating.safety, regular.rating.strength_ratio)
    ]
    assert [milder.damage, milder.safety, milder.strength_ratio] == pytest.approx(expected, rel=1e-3)


def test_a_portal_with_weak_columns_carries_its_hand_mechanism():
    column = replace(COLUMN, shape=Rectangle(400, 400), bars=Bars(4, D25))
    strong = replace(BEAM, shape=Rectangle(400, 900), top=Bars(5, D25), bottom=Bars(5, D25))
    result = rate(frame(column, strong, [3900], [6000]), options=replace(ALONG_X, p_delta=False))
    # By a stress block of 0.85 fc, which reaches about to the compression bars, so that they carry little.
    axial = result.building.weight_kn * 1000 / 4
    block = (1013.4 * 345 + axial) / (0.85 * 24 * 400)
    moment = 1013.4 * 345 * (334.6 - block / 2) + axial * (200 - block / 2)
    assert result.cases[0].max_base_shear_kn * 1000 == pytest.approx(8 * moment / 3000, rel=0.05)
    storey = result.cases[0].storeys[0]
    assert storey.required_shear_kn == pytest.approx(storey.ds * result.building.weight_kn)
    assert {result.members[hinge.member].role for hinge in result.cases[0].hinges if hinge.ductility > 1} == {
        "column"
    }


def test_short_columns_with_few_hoops_fail_in_shear_at_arakawas_strength():
    column = replace(COLUMN, bars=Bars(16, D25), hoops=Hoops(2, D10, 300))
    deep = replace(
        BEAM, shape=Rectangle(500, 1800), top=Bars(8, D25), bottom=Bars(8, D25), hoops=Hoops(4, D13, 100)
    )
    result = rate(frame(column, deep, [2900], [6000]), options=ALONG_X)
    limit, case = result.cases[0].limits.safety, result.cases[0]
    section = ShearSection(600, 7 / 8 * 537.8, 100 * 2533.5 / 600 / 537.8, 24, 142.66 / 600 / 300 * 295)
    assert (limit.cause, limit.ductility, limit.fh) == ("shear_failure", 1, 1)
    assert 0.85 < limit.base_shear_kn * 1000 / (4 * section.strength(1.1, 0.7)) < 1
    assert {"short_column", "shear_failure"} <= codes(result)
    assert case.storeys[0].ds == 0.45


@pytest.mark.parametrize(
    ("building", "damage", "safety"),
    [
        (frame(beam=replace(BEAM, hoops=Hoops(4, D13, 250))), "residual_crack", "bar_buckling"),
        (
            frame(
                replace(COLUMN, bars=Bars(16, D25)),
                replace(BEAM, top=Bars(4, D25), bottom=Bars(4, D25), hoops=Hoops(2, D10, 100)),
                spans=(4500, 4500),
            ),
            None,
            "shear_after_yield",
        ),
        (
            frame(replace(COLUMN, hoops=Hoops(4, D13, 50)), replace(BEAM, hoops=Hoops(2, D13, 50))),
            None,
            "bar_rupture",
        ),
        (
            frame(replace(COLUMN, shape=Rectangle(350, 350), bars=Bars(4, D22)), heights=[3000] * 6),
            "cover_concrete",
            None,
        ),
    ],
    ids=["wide stirrups", "few stirrups", "close hoops", "heavy columns"],
)
def test_each_weakness_is_named_as_the_cause(building, damage, safety):
    limits = rate(building, options=replace(ALONG_X, p_delta=False)).cases[0].member_limits
    assert limits.damage.cause == (damage or limits.damage.cause)
    assert limits.safety.cause == (safety or "moment_drop")


def test_p_delta_brings_down_a_slender_frame():
    slender = replace(COLUMN, shape=Rectangle(350, 350), bars=Bars(4, D22))
    result = rate(frame(slender, heights=[7000, 3000]), options=ALONG_X)
    case = result.cases[0]
    assert case.member_limits.safety.cause == "base_shear_drop"
    assert case.member_limits.safety.base_shear_kn == pytest.approx(0.8 * case.max_base_shear_kn, rel=2e-3)
    assert "soft_storey" in codes(result)


def test_stiff_columns_on_one_side_are_eccentric_and_the_other_side_governs():
    building = frame()
    columns = [
        replace(c, shape=Rectangle(1100, 1100), bars=Bars(24, D25)) if "X1" in c.identity.name else c
        for c in building.columns
    ]
    result = rate(replace(building, columns=tuple(columns)), options=Options(directions=(90,)))
    assert "eccentricity" in codes(result)
    assert result.building.storeys[0].eccentricity_ratio[0] < 0.001
    assert result.cases[0].limits.safety.guid.startswith(("C1-X3", "C2-X3"))


def test_gravity_alone_can_set_a_limit():
    result = rate(frame(spans=[13_000], loads=FloorLoads(finishes=6e-3)), options=ALONG_X)
    damage = result.cases[0].limits.damage
    assert (damage.by_gravity, damage.multiplier, result.rating.grade) == (True, 0, 0)
    assert damage.guid in next(finding for finding in result.findings if finding.code == "overloaded").guids


def test_a_frame_that_cannot_stand_is_rated_zero():
    result = rate(frame(replace(COLUMN, shape=Rectangle(200, 200), bars=Bars(4, D13)), heights=[3000] * 8))
    assert (result.rating.damage, result.rating.safety, result.rating.strength_ratio) == (0, 0, 0)
    assert result.cases[0].limits.safety.by_gravity
    assert "gravity_collapse" in codes(result)


def test_a_push_that_cannot_go_on_gives_a_lower_bound(monkeypatch, regular):
    advance = Pushover.advance
    monkeypatch.setattr(Pushover, "advance", lambda self, *a: self.displacement < 20 and advance(self, *a))
    result = rate(frame(), options=ALONG_X)
    assert result.cases[0].limits.safety.lower_bound
    assert 0 < result.rating.safety < regular.cases[0].limits.safety.multiplier
    assert "lower_bound" in codes(result)


def test_small_joints_and_a_narrow_base_give_findings():
    heavy = replace(BEAM, top=Bars(6, D25), bottom=Bars(6, D25), hoops=Hoops(4, D13, 100))
    result = rate(
        frame(replace(COLUMN, shape=Rectangle(500, 500), bars=Bars(16, D25)), heavy, [3500] * 4, [4000]),
        options=ALONG_X,
    )
    assert {"joint_shear", "uplift"} <= codes(result)


def test_a_diagonal_push_of_an_oblong_frame_falls_back_on_ai():
    oblong = frame(replace(COLUMN, shape=Rectangle(400, 900)), heights=[3500] * 3)
    assert [case.pattern for case in rate(oblong, options=Options(directions=(0, 45))).cases] == [
        "mode",
        "ai",
    ]


def test_the_order_of_members_does_not_matter(regular):
    building = frame()
    result = rate(replace(building, columns=building.columns[::-1], beams=building.beams[::-1]))
    assert (result.rating.damage, result.rating.safety) == pytest.approx(
        (regular.rating.damage, regular.rating.safety), rel=2e-3
    )


def random_frame(seed):
    random = np.random.default_rng(seed)
    side = float(random.integers(7, 16) * 50)
    column = Circle(side) if seed % 4 == 0 else Rectangle(side, float(random.integers(7, 16) * 50))
    beam = Rectangle(float(random.integers(5, 10) * 50), float(random.integers(10, 19) * 50))
    spans_x, spans_y = (random.integers(8, 16, random.integers(1, 3)) * 500.0 for _ in range(2))
    return regular_frame(
        spans_x, spans_y, random.integers(28, 50, random.integers(1, 5)) * 100.0, column, beam
    )


@pytest.mark.parametrize("seed", range(8))
def test_halving_the_step_moves_no_multiplier_by_more_than_1_per_cent(seed):
    options = Options(directions=(90 * seed,), year=(2020, 1975, 1965)[seed % 3])
    found = []
    for step in (options.step, options.step / 2):
        result = rate(random_frame(seed), options=replace(options, step=step))
        case, spread = result.cases[0], result.rating.range
        assert not case.member_limits.safety.lower_bound
        limits = (
            case.limits.damage,
            case.limits.safety,
            case.member_limits.damage,
            case.member_limits.safety,
        )
        found.append([*(limit.multiplier for limit in limits), *spread.damage, *spread.safety])
    assert found[0] == pytest.approx(found[1], rel=0.01)
