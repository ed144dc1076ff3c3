import runpy
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[1] / "examples"


def test_the_frame_from_python_is_rated_at_its_hand_weight(capsys):
    result = runpy.run_path(str(EXAMPLES / "frame_from_python.py"))["result"]
    floors = 3 * 18.45 * 7.45 * (0.15 * 24 + 1.5 + 0.6)
    beams = 3 * (6 * 5.35 + 4 * 6.35) * 0.45 * 0.6 * 24
    columns = 8 * 0.65**2 * (10.8 - 1.9 - 3 * 0.15) * 24
    assert result.building.weight_kn == pytest.approx(floors + beams + columns, rel=0.01)
    assert f"Grade {result.rating.grade}" in capsys.readouterr().out
