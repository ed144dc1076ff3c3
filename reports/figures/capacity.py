"""The capacity curve of one direction against the demand, in the plane of Sa and Sd."""

import numpy as np

from taishin.analysis.assessment import Case, Limit, LimitName, Spectrum
from taishin.reports import palette
from taishin.reports.catalogue import Catalogue
from taishin.reports.figures.canvas import HALF_WIDTH, canvas
from taishin.reports.figures.marks import CURVE, LIMITS, Mark

HEIGHT = 50.0
RARE_DEMAND = Mark("dashed", palette.RARE, size=0.9)
FUNCTION_DEMAND = Mark("dashed", palette.FUNCTION, size=0.7)
VERY_RARE_DEMAND = Mark("solid", palette.VERY_RARE, size=0.9)
SECANT = Mark("dotted", palette.MUTED, size=0.7)
MOST_ROOM = 4.0
"""The Sd axis stretches to take in the demand, but to no more than this times the curve."""
MOST_HEADROOM = 2.0
"""The same of Sa, over the highest point that matters: a long period is far below the plateau."""
_CM = 100.0


def capacity_diagram(case: Case, spectrum: Spectrum, say: Catalogue) -> bytes:
    sd, sa = _CM * np.array(case.curve.sd_m), np.array(case.curve.sa_ms2)
    periods, rare = np.array(spectrum.period_s), np.array(spectrum.sa_ms2)
    very_rare = case.limits.safety.fh * np.array(spectrum.very_rare_ms2)
    to_sd = _CM * (periods / (2 * np.pi)) ** 2
    with canvas(HALF_WIDTH, HEIGHT) as sheet:
        axes = sheet.axes(left=11, bottom=8.5, right=2, top=2)
        for mark, demand in ((RARE_DEMAND, case.limits.damage), (FUNCTION_DEMAND, own_function_demand(case))):
            if demand:
                axes.add_line(mark.at(demand.fh * rare * to_sd, demand.fh * rare))
        axes.add_line(VERY_RARE_DEMAND.at(very_rare * to_sd, very_rare))
        axes.add_line(CURVE.at(sd, sa))
        right, top = float(sd.max()), float(sa.max())
        for name, mark in LIMITS.items():
            if (limit := getattr(case.limits, name)) is None:
                continue
            if limit.multiplier > 0:
                # The line of the limit's period, as far as the demand that it was measured against.
                stretch = max(1.0, 1 / limit.multiplier)
                axes.add_line(SECANT.at([0, stretch * _CM * limit.sd_m], [0, stretch * limit.sa_ms2]))
                right = max(right, min(stretch * _CM * limit.sd_m, MOST_ROOM * sd.max()))
                top = max(top, stretch * limit.sa_ms2)
            if (uncapped := uncapped_limit(case, name)) is not None:
                axes.add_line(mark.hollow().at(_CM * uncapped.sd_m, uncapped.sa_ms2))
            axes.add_line(mark.at(_CM * limit.sd_m, limit.sa_ms2))
        if len(sd) == 1:
            right = float(np.interp(1.5, periods, very_rare * to_sd))
            words = say("report.capacity.no_curve")
            axes.text(0.5, 0.4, words, transform=axes.transAxes, ha="center", color=palette.SAFETY)
        plateau = min(very_rare.max(), MOST_HEADROOM * top or np.inf)
        axes.set(xlim=(0, 1.08 * right), ylim=(0, 1.08 * max(sa.max(), plateau)))
        axes.set(xlabel=say("report.capacity.sd"), ylabel=say("report.capacity.sa"))
        axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
        axes.grid()
        return sheet.svg()


def own_function_demand(case: Case) -> Limit | None:
    """The function limit, where its Fh is not that of the damage limit."""
    limit = case.limits.function
    return limit if limit and round(limit.fh, 2) != round(case.limits.damage.fh, 2) else None


def uncapped_limit(case: Case, name: LimitName) -> Limit | None:
    """The limit of the members, where a drift cap came before it."""
    capped, uncapped = getattr(case.limits, name), getattr(case.member_limits, name)
    return uncapped if name != "function" and capped.cause == "storey_drift" else None
