"""The cracks that a drift leaves in a wall (Yoon 2018, chapters 5 and 7)."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from scipy.optimize import brentq

from taishin.analysis.shapes import Point
from taishin.analysis.walls.layout import LEFT, RIGHT, Strip
from taishin.analysis.walls.panels import Panel

RESIDUAL_SHARE = 0.7
"""Of the peak drift."""
COMPRESSION_ZONE = 0.2
"""Of the length of a corner crack, which stays closed."""
LARGEST_DRIFT = 0.2


class WallCrack(NamedTuple):
    start: Point
    end: Point
    """Both on the wall's layout. A corner crack may run on through the beam."""
    width: float
    area: float


def hinge_rotation(drift: float, to_hinges: float, between_hinges: float) -> float:
    """Rb of a beam whose two hinges are, together, `to_hinges` from the centres of its columns."""
    return drift + math.asin(min(to_hinges * math.sin(drift) / between_hinges, 1.0))


def diagonal_width(width: float, height: float, sway: float) -> float:
    """Ws of each of the two diagonal cracks of a mullion."""
    return 2 * width**2 * height / math.hypot(width, height) ** 3 * sway


def residual_cracks(panel: Panel, peak_drift: float) -> list[WallCrack]:
    """Both diagonals of each pier, and the corner cracks of whichever sense of sway opens more."""
    drift, layout = RESIDUAL_SHARE * peak_drift, panel.layout
    if panel.is_whole:
        return list(_diagonals(panel.standing[0], drift * panel.storey_height))
    if not panel.works_by_parts:
        return []
    rotation = _frame_rotation(panel, drift)
    sway = panel.storey_height * math.sin(rotation)
    if panel.swings_free:
        sway -= panel.storey_height * panel.first_contact
    if sway <= 0:
        return []
    cornered = [side for side in (LEFT, RIGHT) if _has_corners(panel, side)]
    piers = [
        pier
        for pier in layout.piers
        if not (pier.start == 0 and LEFT in cornered)
        and not (pier.end == layout.length and RIGHT in cornered)
    ]
    senses = [
        [crack for side in cornered for crack in _corner(panel, side, side == top_side, rotation, sway)]
        for top_side in (LEFT, RIGHT)
    ]
    corners = max(senses, key=lambda cracks: sum(crack.area for crack in cracks))
    return [*corners, *(crack for pier in piers for crack in _diagonals(pier, sway))]


def crack_area(panel: Panel, peak_drift: float) -> float:
    return sum(crack.area for crack in residual_cracks(panel, peak_drift))


def drift_leaving(panel: Panel, area: float) -> float:
    """The peak drift that leaves this area of cracks; infinite if none does."""
    if crack_area(panel, LARGEST_DRIFT) <= area:
        return math.inf
    return float(brentq(lambda drift: crack_area(panel, drift) - area, 0.0, LARGEST_DRIFT, rtol=1e-6))


def _has_corners(panel: Panel, side: int) -> bool:
    """Whether the wall at this side turns with the column, and so tears from the corners of its opening."""
    if panel.swings_free:
        return bool(panel.bay.posts[side] and panel.layout.bands)
    return panel.is_tied(side) and bool(panel.wing(side) or not panel.layout.edge(side).pier)


def _frame_rotation(panel: Panel, drift: float) -> float:
    to_hinges, depth = 0.0, max(panel.bay.beam_depths)
    if not all(panel.bay.posts) or not depth:
        return drift
    for side, post in enumerate(panel.bay.posts):
        assert post is not None
        _, spandrel, hanging = panel.layout.edge(side)
        # The hinge is where the oblique section crosses the beam's axis.
        to_hinges += (post.end - post.start) / 2 + panel.wing(side) * depth / 2 / (
            depth + max(spandrel, hanging)
        )
    return hinge_rotation(drift, to_hinges, max(panel.span - to_hinges, panel.span / 5))


def _corner(panel: Panel, side: int, at_top: bool, rotation: float, sway: float) -> Iterator[WallCrack]:
    layout, (pier, spandrel, hanging) = panel.layout, panel.layout.edge(side)
    fin = hanging if at_top else spandrel
    if panel.swings_free:
        length, rotation = math.hypot(pier, fin), sway / (layout.height - (spandrel + hanging) / 2)
    else:
        length = math.hypot(pier, fin + panel.bay.beam_depths[at_top] if fin else 0.0)
    if length:
        x, y = (layout.length, -1) if side == RIGHT else (0.0, 1), (layout.height, -1) if at_top else (0.0, 1)
        mouth = (1 - COMPRESSION_ZONE) * length * rotation
        yield WallCrack((x[0] + x[1] * pier, y[0] + y[1] * fin), (x[0], y[0]), mouth, length * mouth / 2)


def _diagonals(pier: Strip, sway: float) -> Iterator[WallCrack]:
    height = pier.head - pier.sill
    width = diagonal_width(pier.width, height, sway)
    for low, high in ((pier.start, pier.end), (pier.end, pier.start)) if width else ():
        yield WallCrack((low, pier.sill), (high, pier.head), width, width * math.hypot(pier.width, height))
