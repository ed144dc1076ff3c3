import math
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from taishin.analysis.rating.capacity import grade
from taishin.reports.numbers import demand_ratio, drift, fixed, multiplier, whole


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.999, "0.99"),
        (math.nextafter(1, 0), "0.99"),
        (1, "1.00"),
        (1.13, "1.13"),
        (1.2499, "1.24"),
        (-0.0, "0.00"),
    ],
)
def test_a_multiplier_is_rounded_down(value, text):
    assert multiplier(value) == text


@given(st.floats(0, 3))
def test_the_printed_multiplier_has_the_grade_of_the_true_one(value):
    printed = float(multiplier(value))
    assert grade(printed, printed) == grade(value, value)
    assert 0 <= value - printed < 0.01 + 1e-12


def test_a_ratio_that_must_stay_low_is_rounded_up():
    assert [demand_ratio(value) for value in (0.1501, 0.15, 0.0)] == ["0.16", "0.15", "0.00"]


@pytest.mark.parametrize(
    ("value", "text"), [(0.0075, "1/133"), (0.0133334, "1/75"), (-0.005, "1/200"), (0.4, "1/2.5"), (0.0, "0")]
)
def test_a_drift_is_a_fraction(value, text):
    assert drift(value) == text


def test_nothing_is_minus_zero():
    assert (fixed(-0.001, 1), whole(-0.2), whole(12345.6)) == ("0.0", "0", "12,346")


def test_words_and_numbers_load_without_the_drawing_libraries(tmp_path):
    script = (
        "import sys, taishin.reports.numbers, taishin.reports.catalogue;"
        "print({'matplotlib', 'typst'} & set(sys.modules))"
    )
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, check=True)
    assert run.stdout.strip() == b"set()"
