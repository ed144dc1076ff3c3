"""The limits on one scale of shaking, whose unit is the rare motion."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from taishin.analysis.assessment import Assessment, Xy
from taishin.reports import palette
from taishin.reports.catalogue import Catalogue
from taishin.reports.figures.canvas import FULL_WIDTH, canvas
from taishin.reports.numbers import multiplier

HEIGHT = 27.0
_CHARACTER_SHARE = 0.01
"""Of the axis, taken by one character of a label."""


def shaking_scale(assessment: Assessment, say: Catalogue) -> bytes:
    rating, spread = assessment.rating, assessment.rating.range
    # A site's own two spectra may differ in shape, so their ratio is that at the safety limit's period.
    spectrum, period = assessment.spectrum, assessment.governing("safety")[1].period_s
    ratio = round(
        float(np.interp(period, spectrum.period_s, np.divide(spectrum.very_rare_ms2, spectrum.sa_ms2))), 1
    )
    bars = (
        ("damage", rating.damage, spread.damage if spread else (), 1.0, palette.DAMAGE),
        ("function", rating.function, (spread and spread.function) or (), 1.0, palette.FUNCTION),
        ("safety", rating.safety, spread.safety if spread else (), ratio, palette.SAFETY),
    )
    bounded = {str(name) for name in assessment.limit_names if assessment.governing(name)[1].lower_bound}
    reach = max(unit * max((value or 0.0, *ends)) for _, value, ends, unit, _ in bars)
    right = 1.14 * max(reach, 1.2 * ratio)
    with canvas(FULL_WIDTH, HEIGHT) as sheet:
        axes = sheet.axes(left=23, bottom=7.5, right=2, top=4)
        axes.set(xlim=(0, right), ylim=(2.6, -0.6), xlabel=say("report.scale.axis"))
        axes.set_yticks(range(len(bars)), [say(f"limit.{bar[0]}") for bar in bars], color=palette.INK)
        axes.tick_params(axis="y", length=0, pad=4)
        axes.xaxis.set_major_locator(MaxNLocator(12, integer=True))
        for row, (name, value, ends, unit, colour) in enumerate(bars):
            if value is None:
                _label(axes, say("report.not_assessed"), (0, row), palette.MUTED)
                continue
            axes.barh(row, unit * value, height=0.72, color=colour)
            if ends:
                whisker = [unit * end for end in ends]
                axes.plot(whisker, [row, row], "|-", color=palette.INK, lw=0.7, ms=4, mew=0.7)
            words = multiplier(value) if unit == 1 else f"{unit:g} × {multiplier(value)}"
            if name in bounded:
                words = say("report.at_least", value=words)
            low, high = (unit * pick((value, *ends)) for pick in (min, max))
            if low > _CHARACTER_SHARE * right * (len(words) + 2):
                _label(axes, words, (0, row), "white", colour)
            else:
                _label(axes, words, (high, row), palette.INK)
        # On a long scale the two names would meet, so they turn away from each other.
        sides = ("right", "left") if right > 5 * ratio else ("center", "center")
        motions = (("rare", 1.0, palette.RARE), ("very_rare", ratio, palette.VERY_RARE))
        for (motion, level, colour), side in zip(motions, sides, strict=True):
            axes.axvline(level, color=colour, linewidth=0.9, linestyle="dashed")
            axes.text(level, -0.75, say(f"report.motion.{motion}"), color=colour, ha=side, va="bottom")
        return sheet.svg()


def _label(axes: Axes, words: str, at: Xy, colour: str, ground: str = "white") -> None:
    backing = {"facecolor": ground, "edgecolor": "none", "pad": 0.1}
    axes.annotate(words, at, (4, 0), textcoords="offset points", va="center", color=colour, bbox=backing)
