"""Hoops and stirrups: the lightest usual arrangement that meets the rules."""

from collections.abc import Callable, Sequence
from functools import cache

from taishin.analysis.design.rules import LEAST_HOOPS, Rules, allowable_shear_stress
from taishin.analysis.members.strength import LEVER_ARM_RATIO, MOST_HOOPS
from taishin.analysis.reinforcement import Hoops
from taishin.analysis.sections.column import Web

WIDTH_PER_LEG = 100.0
OVERSHOOT = 1.1
"""Hoops come in steps, so the heaviest may be this many times what the formulas count."""


def choose_hoops(
    rules: Rules, width: float, pitches: Sequence[float], suffices: Callable[[Hoops], bool]
) -> tuple[Hoops, bool]:
    """The hoops, and whether they are enough. If none are, they are the heaviest that may be counted."""
    ladder = _countable(width, tuple(pitches), rules)
    found = next(filter(suffices, ladder), None)
    return found or ladder[-1], found is not None


@cache
def _countable(width: float, pitches: tuple[float, ...], rules: Rules) -> tuple[Hoops, ...]:
    """From the least that the rules allow to the most that the formulas count; at least one."""
    least, every = (
        LEAST_HOOPS * rules.minimum_scale if rules.has_close_hoops else 0.0,
        _ladder(width, pitches, rules),
    )
    allowed = [hoops for hoops in every if hoops.ratio(width) >= least]
    counted = [hoops for hoops in allowed if hoops.ratio(width) <= OVERSHOOT * MOST_HOOPS]
    return tuple(counted or allowed[:1] or every[-1:])


def _ladder(width: float, pitches: tuple[float, ...], rules: Rules) -> tuple[Hoops, ...]:
    legs = range(2, max(int(width / WIDTH_PER_LEG), 2) + 1)
    sizes = ("D10", "D13", "D16") if width >= 600 else ("D10", "D13")
    options = [
        Hoops(n, rules.size(size), pitch, "assumed") for n in legs for size in sizes for pitch in pitches
    ]
    # Each further leg is labour, so it has to save a quarter of the steel.
    return tuple(sorted(options, key=lambda hoops: hoops.ratio(width) * 1.25**hoops.legs))


def allows(
    web: Web, fc: float, hoops: Hoops, hoop_fy: float, gravity: float, quake: float, span_ratio: float
) -> bool:
    """The allowable-stress check of shear, under gravity and in an earthquake."""
    arching = min(max(4 / (span_ratio + 1), 1.0), 2.0)
    concrete, area = arching * allowable_shear_stress(fc), web.width * LEVER_ARM_RATIO * web.effective_depth
    steel = 0.5 * hoop_fy * max(hoops.ratio(web.width) - LEAST_HOOPS, 0.0)
    return gravity <= (concrete + steel / 1.5) * area and gravity + quake <= (1.5 * concrete + steel) * area
