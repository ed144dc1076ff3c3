"""The peaks of each storey over the height, for the motions of one level."""

import math
from collections.abc import Sequence
from typing import Literal, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import StrMethodFormatter

from taishin.analysis.history.record import History, Run
from taishin.reports import naming, palette
from taishin.reports.catalogue import Catalogue
from taishin.reports.figures.canvas import FULL_WIDTH, canvas
from taishin.reports.figures.drift_axis import drift_ticks
from taishin.reports.figures.marks import Mark

Quantity: TypeAlias = Literal["drift", "shear_kn", "acceleration_ms2", "ductility"]
Line: TypeAlias = tuple[Mark, Sequence[Run]]
"""Drawn as the worst of its runs."""

LIMIT = Mark("dotted", palette.SAFETY, size=1.2)
MOST_NAMES = 12
MOST_ROOM = 2.0
"""A run that did not finish stretches an axis to no more than this times what the others need."""
_CRITERIA: dict[Quantity, tuple[str, ...]] = {
    "drift": ("storey_drift",),
    "shear_kn": (),
    "acceleration_ms2": (),
    "ductility": ("no_yield", "ductility"),
}
_DENOMINATORS = (100, 50, 30, 20, 10, 5, 200, 400, 1000)
_NAMES_MM, _GAP_MM, _TICK_GAP = 17.0, 4.5, 0.24


def envelopes(history: History, lines: Sequence[Line], say: Catalogue, height: float | None = None) -> bytes:
    count = len(history.building.storeys)
    levels = np.cumsum([0.0, *(storey.height_m for storey in history.building.storeys)])
    height = height or min(36.0 + 3 * count, 88.0)
    each = (FULL_WIDTH - _NAMES_MM) / len(_CRITERIA)
    named = range(0, count, math.ceil(count / min(MOST_NAMES, (height - 10) / 4)))
    middles = [(levels[index] + levels[index + 1]) / 2 for index in named]
    with canvas(FULL_WIDTH, height) as sheet:
        for column, quantity in enumerate(_CRITERIA):
            left = _NAMES_MM + column * each
            axes = sheet.axes(left=left, bottom=8.5, right=FULL_WIDTH - left - each + _GAP_MM, top=1.5)
            axes.hlines(
                levels[1:], 0, 1, transform=axes.get_yaxis_transform(), color=palette.WASH, lw=0.6, zorder=0
            )
            _draw(axes, quantity, levels.tolist(), lines)
            axes.set_yticks(middles, [naming.storey(history, index, 11) * (not column) for index in named])
            axes.tick_params(axis="y", length=0)
            axes.set(ylim=(0, 1.02 * levels[-1]), xlabel=say(f"history.envelopes.{quantity}"))
            axes.grid(axis="x")
        return sheet.svg()


def _draw(axes: Axes, quantity: Quantity, levels: list[float], lines: Sequence[Line]) -> None:
    limits = [check.limit for check in lines[0][1][0].checks if check.criterion in _CRITERIA[quantity]]
    needed, greatest = max(limits, default=0.0), 1e-3
    for mark, runs in lines:
        values = np.max([[getattr(storey, quantity) for storey in run.storeys] for run in runs], axis=0)
        if quantity == "acceleration_ms2":
            axes.add_line(mark.at(values, levels[1:]))
            axes.add_line(
                Mark("circle", mark.colour).at(values, levels[1:], 0.4 if len(values) < 12 else 0.2)
            )
            axes.lines[-1].set_clip_on(True)
        else:
            axes.add_line(mark.at(np.repeat(values, 2), np.repeat(levels, 2)[1:-1]))
        greatest = max(greatest, values.max())
        if runs[0].outcome == "finished":
            needed = max(needed, values.max())
    has_finished = any(runs[0].outcome == "finished" for _, runs in lines)
    right = 1.08 * max(needed, min(greatest, MOST_ROOM * needed) if has_finished and needed else greatest)
    for limit in limits:
        axes.add_line(LIMIT.at([limit, limit], [0, levels[-1]]))
    axes.set_xlim(0, right)
    if quantity == "drift":
        ticks = drift_ticks((round(1 / limits[0]), *_DENOMINATORS), right, _TICK_GAP)
        axes.set_xticks([0, *(1 / tick for tick in ticks)], ["0", *(f"1/{tick}" for tick in ticks)])
    else:
        axes.locator_params(axis="x", nbins=3 if right > 5000 else 5, steps=[1, 2, 5, 10])
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}" if right > 100 else "{x:g}"))
