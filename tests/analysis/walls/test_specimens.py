"""The three frames that Yoon (2018, chapter 2) tested, pushed through the same wall code as buildings.

The tests were cyclic, and their beams grew longer with each cycle. A push finds about half of the axial force
that this gave, and so falls short of the measured shear: see docs/validation.md.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from yoon_specimens import DRIFT, MEASURED_BEAM_AXIAL_KN, MEASURED_KN, SPECIMENS, shear_with_axial_force

from taishin.analysis import push_specimen
from taishin.analysis.errors import InputError

ALLOWED = {"BF": 0.10, "WF": 0.20, "WFs": 0.15}


@cache
def curve(name):
    return push_specimen(SPECIMENS[name], 1 / 50)


def kn(name, field, drift):
    return np.interp(drift, curve(name).drift, getattr(curve(name), field)) / 1000


def test_wf_carries_its_measured_shear():
    assert kn("WF", "shear", DRIFT) == approx(MEASURED_KN["WF"], rel=ALLOWED["WF"])


@pytest.mark.parametrize("name", SPECIMENS)
def test_a_push_errs_on_the_safe_side_of_the_test(name):
    assert kn(name, "shear", DRIFT) < MEASURED_KN[name]
    assert 0 < kn(name, "beam_axial", DRIFT) < MEASURED_BEAM_AXIAL_KN[name]


@pytest.mark.parametrize("name", SPECIMENS)
def test_with_the_axial_force_of_the_test_the_sections_carry_the_measured_shear(name):
    assert shear_with_axial_force(name) / 1000 == approx(MEASURED_KN[name], rel=ALLOWED[name])


def test_the_beams_of_bf_pick_up_axial_force_which_makes_it_stronger_than_its_42_kn_by_hand():
    assert kn("BF", "beam_axial", DRIFT) > 3 * kn("BF", "beam_axial", 1 / 400) > 0
    assert kn("BF", "shear", DRIFT) > 1.3 * 42


def test_the_mullion_of_wf_fails_long_before_the_frame():
    drift, mullion, shear = (
        np.array(getattr(curve("WF"), field)) for field in ("drift", "wall_shear", "shear")
    )
    assert drift[mullion.argmax()] < 1 / 400 < drift[shear.argmax()]
    assert kn("WF", "wall_shear", DRIFT) < mullion.max() / 2000


def test_wfs_has_its_dowels_until_it_hits_the_column_and_then_stiffens():
    assert kn("WFs", "wall_shear", 1 / 100) == approx(9, rel=0.1)
    before, after = (
        kn("WFs", "shear", b) - kn("WFs", "shear", a) for a, b in ((0.008, 0.012), (0.0155, 0.0195))
    )
    assert after > 3 * before > 0


def test_a_specimen_without_its_bars_is_refused():
    bare = SPECIMENS["BF"]
    with pytest.raises(InputError, match="needs all its bars"):
        push_specimen(replace(bare, beam=replace(bare.beam, top=None)), 0.01)
