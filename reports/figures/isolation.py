"""An isolated layer: its plan, and its shear against its displacement."""

from collections.abc import Sequence

import numpy as np
from matplotlib.ticker import StrMethodFormatter

from taishin.analysis.assessment import StoreySummary
from taishin.analysis.system_results import IsolationResult, IsolatorResult
from taishin.reports import palette
from taishin.reports.catalogue import Catalogue
from taishin.reports.figures.canvas import HALF_WIDTH, canvas
from taishin.reports.figures.marks import CURVE, REACHED, Mark
from taishin.reports.figures.plan import number_places, plan_axes

HEIGHT = 60.0
LIMIT = Mark("dashed", palette.SAFETY, size=0.9)
_ISOLATOR = Mark("circle", palette.RARE, size=2.4)


def layer_curve(layer: IsolationResult, say: Catalogue) -> bytes:
    shear = float(np.interp(layer.displacement_mm, layer.curve_mm, layer.curve_kn))
    top = 1.1 * max(*layer.curve_kn, 10.0)
    with canvas(HALF_WIDTH, HEIGHT) as sheet:
        axes = sheet.axes(left=15, bottom=8.5, right=3, top=2)
        axes.add_line(CURVE.at(layer.curve_mm, layer.curve_kn))
        axes.add_line(LIMIT.at([layer.limit_mm] * 2, [0, top]))
        axes.add_line(REACHED.at(layer.displacement_mm, shear))
        axes.set(xlim=(0, 1.08 * layer.limit_mm), ylim=(0, top))
        axes.set(xlabel=say("report.isolation.displacement"), ylabel=say("report.isolation.shear"))
        axes.locator_params(nbins=7, steps=[1, 2, 5, 10])
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        axes.grid()
        return sheet.svg()


def layer_plan(
    layer: IsolationResult, groups: Sequence[Sequence[IsolatorResult]], storeys: Sequence[StoreySummary]
) -> bytes:
    """Those in a group have its number, and the rest are dots."""
    places = np.array([own.place_m for own in layer.isolators])
    with canvas(HALF_WIDTH, HEIGHT) as sheet:
        axes = plan_axes(sheet, storeys, places)
        axes.add_line(_ISOLATOR.at(*places.T))
        number_places(axes, [(own.place_m, n) for n, group in enumerate(groups, 1) for own in group])
        return sheet.svg()
