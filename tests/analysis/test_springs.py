from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from taishin.analysis.materials.springs import SPRING, Spring, commit_spring, spring_force
from taishin.analysis.members.rotations import Trilinear, rotation_leaving

BACKBONE = ((1.0, 100.0), (10.0, 300.0), (110.0, 310.0))
WEAKER = ((0.5, 50.0), (6.0, 120.0), (106.0, 130.0))
PATHS = st.lists(st.floats(-60, 60), min_size=1, max_size=10)


def forces(spring, deformations):
    record = np.zeros(1, SPRING)[0]
    spring.write(record)
    found = []
    for deformation in deformations:
        found.append(spring_force(record, float(deformation))[0])
        commit_spring(record, float(deformation))
    return np.array(found)


def refined(corners, parts):
    return np.concatenate([np.linspace(a, b, parts + 1)[1:] for a, b in pairwise([0.0, *corners])])


def test_first_loading_follows_each_side_of_the_backbone():
    assert forces(Spring(BACKBONE, WEAKER), [0.5, 5.5, 20, 210]) == pytest.approx([50, 200, 301, 320])
    assert forces(Spring(BACKBONE, WEAKER), [-0.25, -6, -16]) == pytest.approx([-25, -120, -121])


def test_takeda_unloads_towards_the_opposite_cracking_point():
    # From (5.5, 200) to (−1, −100) the slope is 300/6.5.
    assert forces(Spring(BACKBONE, BACKBONE), [5.5, 4.2, -1]) == pytest.approx([200, 140, -100])


def test_takeda_unloads_after_yield_and_then_aims_at_the_earlier_peak():
    slope = 400 / 11 * 4**-0.4
    at_zero = 40 - 303 / slope
    found = forces(Spring(BACKBONE, BACKBONE), [-5.5, 40, 35, at_zero, (at_zero - 5.5) / 2, -5.5])
    assert found[1:] == pytest.approx([303, 303 - 5 * slope, 0, -100, -200], abs=1e-9)


def test_takeda_holds_for_the_spring_and_its_member_together():
    series, slope = 0.009, 400 / 11 * 4**-0.4
    rotations, moments = np.array([40, 35]), np.array([303, 303 - 5 * slope])
    assert forces(Spring(BACKBONE, BACKBONE, series), rotations - series * moments) == pytest.approx(moments)


def test_the_residual_crack_formula_agrees_with_the_spring_that_it_describes():
    peak = rotation_leaving(1.5, Trilinear(100, 1, 300, 10))
    assert forces(Spring(BACKBONE, BACKBONE), [peak, 1.5])[1] == pytest.approx(0, abs=1e-9)


@given(PATHS)
def test_a_force_does_not_depend_on_the_size_of_the_steps(corners):
    spring = Spring(BACKBONE, WEAKER, 0.005)
    assert forces(spring, refined(corners, 7))[6::7] == pytest.approx(forces(spring, corners), abs=1e-6)


@given(PATHS)
def test_any_path_is_continuous_bounded_and_gives_out_no_energy(corners):
    path = np.array([0.0, *refined(corners, 100)])
    found = forces(Spring(BACKBONE, WEAKER), path)
    assert np.all(np.abs(np.diff(found)) <= 100 * np.abs(np.diff(path)) + 1e-9)
    assert np.all(np.diff(found) * np.diff(path) >= -1e-9)
    assert -125.5 <= found.min() <= found.max() <= 305.1
    assert np.trapezoid(found, path) >= -1e-6


def test_a_backbone_that_stiffens_is_followed_as_a_gap_closes():
    gap = ((1.0, 10.0), (20.0, 11.0), (25.0, 511.0), (40.0, 111.0))
    assert forces(Spring(gap, gap), [10, 21, 20.5, 24]).take([1, 3]) == pytest.approx([111, 411])
