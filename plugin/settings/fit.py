"""Whether given bars can be placed in a section at all. This catches slips, and checks no code."""

import math

from taishin.analysis.building import Beam, Column
from taishin.analysis.reinforcement import Bars
from taishin.analysis.shapes import Circle

LEAST_GAP = 25.0
"""Between bars, mm: no code allows less, since the aggregate must pass."""
MOST_BEAM_LAYERS = 3
LEAST_CORE = 50.0
"""Across the inside of the cover, mm: about the tightest bend of a hoop."""

_WRITTEN = ("settings", "schedule")


def misfit(member: Column | Beam) -> tuple[str, str] | None:
    """The key whose value does not fit, and why. Values that came from elsewhere are not judged."""
    core = min(member.shape.width, member.shape.depth) - 2 * member.cover
    hoops, is_column = member.hoops, isinstance(member, Column)
    if hoops and hoops.source in _WRITTEN:
        most = _side_by_side(
            core if is_column and not hoops.cross_legs else member.shape.width - 2 * member.cover,
            hoops.size.diameter,
        )
        if hoops.legs > most:
            return "hoops" if is_column else "stirrups", f"it has room for {most} such legs"
    groups = (
        [("bars", member.bars)]
        if isinstance(member, Column)
        else [
            pair for end in (0, 1, None) for pair in zip(("top", "bottom"), member.bars_at(end), strict=True)
        ]
    )
    for key, bars in groups:
        if bars and bars.source in _WRITTEN and bars.count > (most := _room(member, bars)):
            return key, f"it has room for {most} such bars"
    return None


def leaves_a_core(member: Column | Beam) -> bool:
    return min(member.shape.width, member.shape.depth) - 2 * member.cover >= LEAST_CORE


def _room(member: Column | Beam, bars: Bars) -> int:
    diameter = bars.size.diameter
    inset = member.cover + (member.hoops.size.diameter if member.hoops else 0.0)
    width, depth = member.shape.width - 2 * inset, member.shape.depth - 2 * inset
    if isinstance(member, Beam):
        layers = min(MOST_BEAM_LAYERS, _side_by_side((depth - LEAST_GAP) / 2, diameter))
        return layers * _side_by_side(width, diameter)
    if isinstance(member.shape, Circle):
        return max(0, math.floor(math.pi * (width - diameter) / (diameter + LEAST_GAP)))
    across, along = _side_by_side(width, diameter), _side_by_side(depth, diameter)
    # Those that a count by faces leaves over stand in a second ring.
    rings = 2 if bars.rows else 1
    return rings * (2 * (across + along) - 4) if min(across, along) >= 2 else 0


def _side_by_side(width: float, diameter: float) -> int:
    return max(0, math.floor((width + LEAST_GAP) / (diameter + LEAST_GAP)))
