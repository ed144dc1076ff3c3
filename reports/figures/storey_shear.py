"""The shear of each storey against its drift, in one direction."""

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, to_hex
from matplotlib.ticker import StrMethodFormatter

from taishin.analysis.assessment import Case, Limit
from taishin.reports.catalogue import Catalogue
from taishin.reports.figures.canvas import HALF_WIDTH, canvas
from taishin.reports.figures.drift_axis import drift_ticks
from taishin.reports.figures.marks import LIMITS, Mark

HEIGHT = 54.0
_UPWARDS = LinearSegmentedColormap.from_list("storeys", ["#14213d", "#2a6fb0", "#2fa39a", "#a3c14a"])
_DENOMINATORS = (200, 75, 50, 100, 30, 20, 15, 10, 5, 150, 300, 500, 1000, 2000, 5000, 10000)
"""Of the drifts worth a tick, in order of preference. The first two are the caps."""
_TICK_GAP = 0.135


def storey_mark(index: int, count: int) -> Mark:
    return Mark("solid", to_hex(_UPWARDS(index / max(count - 1, 1))), size=1.0 if count <= 12 else 0.6)


def storey_shear_diagram(case: Case, say: Catalogue) -> bytes:
    curves = np.array([(storey.drift, storey.shear_kn) for storey in case.storeys]).transpose(0, 2, 1)
    marks = [storey_mark(index, len(curves)) for index in range(len(curves))]
    right = 1.06 * max(float(curves[..., 0].max()), 1 / 1000)
    with canvas(HALF_WIDTH, HEIGHT) as sheet:
        axes = sheet.axes(left=16, bottom=8.5, right=3, top=2)
        colours = [mark.colour for mark in marks]
        axes.add_collection(LineCollection(list(curves), colors=colours, linewidths=marks[0].size))
        for limit, mark in ((case.limits.damage, LIMITS["damage"]), (case.limits.safety, LIMITS["safety"])):
            drifts, shears = curves[:, _step(case, limit)].T
            axes.add_line(mark.at(drifts, shears, scale=0.6 if len(curves) <= 12 else 0.35))
        ticks = drift_ticks(_DENOMINATORS, right, _TICK_GAP)
        axes.set_xticks([0, *(1 / tick for tick in ticks)], ["0", *(f"1/{tick}" for tick in ticks)])
        axes.set(xlim=(0, right), ylim=(0, 1.08 * max(float(curves[..., 1].max()), 10.0)))
        axes.set(xlabel=say("report.shear.drift"), ylabel=say("report.shear.shear"))
        axes.locator_params(axis="y", nbins=5, steps=[1, 2, 5, 10])
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        axes.grid()
        return sheet.svg()


def _step(case: Case, limit: Limit) -> int:
    points = np.array([case.curve.sd_m, case.curve.sa_ms2]).T
    return int(np.abs(points - (limit.sd_m, limit.sa_ms2)).sum(axis=1).argmin())
