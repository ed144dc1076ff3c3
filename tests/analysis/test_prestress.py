"""Prestressed members, from the formulas to whole frames."""

from dataclasses import replace

import five_storey
import numpy as np
import pytest
from pytest import approx

from taishin.analysis import (
    BAR_SIZES,
    Bars,
    Concrete,
    HistoryOptions,
    Hoops,
    Motion,
    Options,
    Shaking,
    Site,
    Tendons,
    rate,
    shake,
)
from taishin.analysis.errors import InputError
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.members.prestressed import PrestressedSection
from taishin.analysis.rating.push import push
from taishin.analysis.rating.versions import Prepared
from taishin.analysis.sections.curvature import plastic_state
from taishin.analysis.sections.pier import PierSection
from taishin.analysis.sections.tendons import Prestress
from taishin.analysis.sections.wall import Fabric

ALONG_X = Options(directions=(0,), rank_unknowns=False)
GIVEN, IN_COLUMNS = Tendons(2400, 1580, 2.7e6), Tendons(5000, 1080, 3.6e6)
BEAM = PrestressedSection(550, 850, 40, Prestress(2400, 1580, 2.7e6), to_tendons=425)
GRID = five_storey.Grid(spans_x=(6000.0,), spans_y=(6000.0,), heights=(4000.0, 4000.0))


def frame(tendons=GIVEN, in_columns=IN_COLUMNS):
    """With bars that only hold the hoops, and hoops that keep shear out of it."""
    plain, common = five_storey.building(GRID), {"concrete": Concrete(40, "model"), "hoop_fy": 785}
    pair = Bars(2, BAR_SIZES["D16"])
    return replace(
        plain,
        columns=tuple(replace(own, tendons=in_columns, **common) for own in plain.columns),
        beams=tuple(
            replace(
                own,
                tendons=tendons,
                top=pair,
                bottom=pair,
                hoops=replace(own.hoops, legs=4, pitch=100),
                **common,
            )
            for own in plain.beams
        ),
    )


def codes(notes):
    return {note.code for note in notes}


def test_the_worked_beam_has_1285_kn_m():
    assert BEAM.ultimate_moment == approx(1285e6, rel=0.001)


def test_cracking_stiffness_and_secant_ratio_by_hand():
    # Ec = 26 877; Ze = 66.23e6; Pe/A = 5.775; n·pt = 7.255 · 3 · 2400/467 500 = 0.1117; η0 = 0.1444.
    assert BEAM.cracking_moment == approx((3.542 + 5.775) * 66.23e6, rel=0.001)
    assert BEAM.first_stiffness(2550, 1.0) == approx(2550 / (2.8651e-9 + 1.9100e-10), rel=0.001)
    assert BEAM.secant_ratio(2550) == approx((0.043 + 0.1832 + 0.129 + 0.0469) / 4, rel=0.002)
    assert BEAM.secant_ratio(1275) == approx((-0.0836 + 0.2385 + 0.0244) / 4, rel=0.002)


def test_axial_force_adds_to_a_columns_moment_by_hand():
    # q = 4 792/9 350 = 0.5125.
    by_hand = 3792e3 * (1 - 0.25626) * 425 + (850 - 0.5125 * 425) * 500e3
    assert replace(BEAM, axial=1e6).ultimate_moment == approx(by_hand, rel=0.001)


def test_the_fibres_of_a_prestressed_wall_agree_with_its_formula():
    tendons, bare = Prestress(2000, 1580, 2.2e6), Fabric(200, 40, bars=1e-6, fy=345)
    section = PierSection(4000, bare, ((-2000, 2000),), prestress=tendons).fibres
    # Half of them are 400 from the far end. The other half are outside the compression zone too.
    # PCaPC, section 4: Mu = fpy·aps·(1 − q/2)·lp, with q = fpy·aps/(fc·t·l).
    by_formula = 1.58e6 * (1 - 0.0494 / 2) * 3600
    assert plastic_state(section, np.array([1.0, 0.0]), np.array(0.0))[0] == approx(by_formula, rel=0.05)


def test_beams_between_strong_columns_yield_at_their_ultimate_moment():
    building = frame(in_columns=None)
    strong = replace(
        building.columns[0], bars=Bars(32, BAR_SIZES["D41"]), fy=490, hoops=Hoops(4, BAR_SIZES["D16"], 80)
    )
    columns = tuple(replace(strong, start=own.start, end=own.end) for own in building.columns)
    prepared = Prepared(replace(building, columns=columns), Site(), ALONG_X)
    _, loaded = prepared.loaded("designed")
    limit = push(loaded, np.array([1.0, 0.0]), np.ones(2), ALONG_X).events["member_safety"]
    assert np.abs(limit.forces.moment[8:, 0]).max() == approx(1285e6, rel=0.02)


def test_it_is_credited_with_less_damping_and_is_marked():
    result = rate(frame(), options=replace(ALONG_X, drift_caps=False))
    safety = result.cases[0].limits.safety
    assert safety.ductility > 1.2
    assert safety.damping == approx(0.05 + 0.05 * (1 - safety.ductility**-0.5))
    assert not result.rating.provisional
    assert {(m.tendons.area_mm2, m.tendons.prestress_kn) for m in result.members} == {
        (2400, 2700),
        (5000, 3600),
    }
    assert not {"bar_yield", "residual_crack"} & {m.damage_cause for m in result.members}


def test_unknown_tendons_are_assumed_and_make_the_rating_provisional():
    result = rate(frame(Tendons()), options=ALONG_X)
    beams = [member for member in result.members if member.role == "beam"]
    assert result.rating.provisional and "tendons" in codes(result.assumptions)
    # So light a frame needs only the least that is usual, 2 MPa.
    assert [(own.bars_source, own.tendons.prestress_kn) for own in beams] == [("assumed", 935)] * 8


def test_an_area_alone_gets_the_usual_force():
    result = rate(frame(Tendons(area=2000)), options=ALONG_X)
    assert result.members[-1].tendons.prestress_kn == approx(0.7 * 1580 * 2)
    assert "prestress" in codes(result.assumptions) and not result.rating.provisional


def test_a_few_strands_among_many_bars_leave_a_beam_reinforced_concrete():
    plain = five_storey.building(GRID)
    stranded = replace(plain, beams=tuple(replace(own, tendons=Tendons(area=200)) for own in plain.beams))
    result = rate(stranded, options=ALONG_X)
    assert "tendons_minor" in codes(result.findings)
    assert result.rating == rate(plain, options=ALONG_X).rating


def test_too_many_tendons_give_a_finding_and_too_much_force_a_refusal():
    assert "heavy_tendons" in codes(rate(frame(Tendons(area=4000)), options=ALONG_X).findings)
    with pytest.raises(InputError, match="would yield under their prestress"):
        rate(frame(Tendons(1000, 1580, 2e6)))


def test_a_prestressed_frame_ends_with_almost_no_residual_drift():
    times = np.arange(0, 0.6, 0.005)
    pulse = [Shaking(Motion("pulse", 0.005, 22 * np.sin(np.pi * times / 0.6)))]
    options = HistoryOptions(directions=(0,))
    (prestressed,) = shake(frame(), pulse, history=options).runs
    (reinforced,) = shake(five_storey.building(GRID), [replace(pulse[0], scale=0.55)], history=options).runs
    assert min(prestressed.max_ductility, reinforced.max_ductility) > 1
    assert prestressed.residual_drift < 0.01 * prestressed.max_drift
    assert reinforced.residual_drift > 0.1 * reinforced.max_drift


def test_joint_panels_add_the_sway_of_their_shear():
    building = five_storey.building(replace(GRID, heights=(4000.0,)))
    rigid, soft = (Frame.of(building, joint_panels=own) for own in (False, True))
    load = rigid.elastic.model.floor_load(np.array([[1e6, 0.0, 0.0]]))
    moment = abs(rigid.elastic.forces(load).moment[4, 0, 0]) * 6000 / 5250
    # The panel's shear is the pull of the beam's bars less the column's shear, on 750 by 650 of concrete.
    shear, area = moment * (1 - 750 / 6000 - 850 / 4000) / 850, 750 * 650
    modulus = 33_500 * (23 / 24) ** 2 * (27 / 60) ** (1 / 3) / 2.4
    added = 4 * shear**2 * 850 / (modulus * area) / 1e6
    assert (soft.elastic.floor_flexibility - rigid.elastic.floor_flexibility)[0, 0] * 1e6 == approx(
        added, rel=0.1
    )
