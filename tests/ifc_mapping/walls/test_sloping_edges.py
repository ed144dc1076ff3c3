"""A wall with a sloping top reads the same from either side, however its mesh was rounded."""

import numpy as np
import pytest
import shapely

from taishin.analysis.walls.layout import Box
from taishin.ifc_mapping.walls.openings import find_openings

LENGTH, HEIGHT, RUN, FALL = 8000, 3200, 3400, 640


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("side", [1, -1])
def test_the_gap_over_a_slope_starts_where_it_is_wider_than_a_slit(side, seed):
    pick = np.random.default_rng(seed)
    shares = np.sort(pick.uniform(0.1, 0.9, 3))
    slope = [(RUN * own, HEIGHT - FALL * (1 - own) + pick.uniform(-0.005, 0.005)) for own in shares]
    corners = [(0, 0), (0, HEIGHT - FALL), *slope, (RUN, HEIGHT), (LENGTH, HEIGHT), (LENGTH, 0)]
    left, right = sorted((0, side * LENGTH))
    face = shapely.Polygon(np.multiply(corners, (side, 1)))
    steps = find_openings(face, Box(left, 0, right, HEIGHT), [0.0] * 4)
    # The tip, to where the gap is 80 mm, is 425 mm long. A mitre of five half widths puts back 201 mm of it.
    assert sum(own.right - own.left for own in steps) == pytest.approx(RUN - 425 + 201, abs=10)
