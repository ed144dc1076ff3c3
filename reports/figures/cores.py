"""Cores: where each stands, and the moment and the strain of its base."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.ticker import StrMethodFormatter

from taishin.analysis.assessment import StoreySummary
from taishin.analysis.system_results import CoreBase, CoreResult
from taishin.reports import palette
from taishin.reports.catalogue import Catalogue
from taishin.reports.figures.canvas import HALF_WIDTH, Canvas, canvas
from taishin.reports.figures.marks import CURVE, REACHED, Mark
from taishin.reports.figures.plan import number_places, plan_axes
from taishin.reports.figures.solids import Points
from taishin.reports.numbers import fixed

HEIGHT = 54.0
PLAN_HEIGHTS = (56.0, 84.0)
"""For a few cores, and for many."""
FEW_CORES = 8
NEUTRAL_AXIS = Mark("dashed", palette.INK, size=0.8)
PEAK_STRAIN = Mark("dotted", palette.SAFETY, size=1.1)
CONFINED = Mark("square", palette.INK, filled=False, size=6)
_STRETCHES = (-0.01, -0.005, -0.002, 0.0)
_SHARES_OF_PEAK = (0.5, 1.0, 2.0)
_FILLS = ("#2b5f9e", "#5f93c9", "#9fc2e3", "#dbe9f5", "#fdf0cf", "#f8cd85", "#e2583e", "#8e1b14")
"""Between those strains. All cores have the same scale, and red starts at εo."""
_LEFT, _BOTTOM, _TOP, _SCALE_MM = 11.0, 8.0, 1.0, 21.0


def core_plan(cores: Sequence[CoreResult], storeys: Sequence[StoreySummary]) -> bytes:
    """Each is numbered by its place among `cores`."""
    walls = [ring for core in cores for ring in core.base.walls_m]
    with canvas(HALF_WIDTH, PLAN_HEIGHTS[len(cores) > FEW_CORES]) as sheet:
        axes = plan_axes(sheet, storeys, np.concatenate(walls))
        axes.add_collection(PolyCollection(walls, facecolors=palette.NAVY, linewidths=0))
        number_places(axes, [(core.base.centroid_m, number) for number, core in enumerate(cores, 1)])
        return sheet.svg()


def moment_curvature(base: CoreBase, say: Catalogue) -> bytes:
    reached = math.hypot(*base.strain_per_m)
    with canvas(HALF_WIDTH, HEIGHT) as sheet:
        axes = sheet.axes(left=17, bottom=8.5, right=3, top=2)
        axes.add_line(CURVE.at(base.curvature_per_m, base.moments_knm))
        axes.add_line(REACHED.at(reached, base.moment_knm))
        axes.set_xlim(0, 1.04 * max(*base.curvature_per_m, reached, 1e-4))
        axes.set_ylim(1.08 * min(base.moment_knm, 0.0), 1.08 * max(*base.moments_knm, base.moment_knm, 10.0))
        axes.set(xlabel=say("report.cores.curvature"), ylabel=say("report.cores.moment"))
        axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        axes.grid()
        return sheet.svg()


def strain_picture(base: CoreBase, say: Catalogue) -> bytes:
    """The section in plan and to scale."""
    corners = np.concatenate(base.walls_m)
    low, high = corners.min(axis=0), corners.max(axis=0)
    room = np.array([HALF_WIDTH - _LEFT - _SCALE_MM, HEIGHT - _BOTTOM - _TOP])
    window = (low + high) / 2 + np.outer([-0.5, 0.5], 1.16 * room * ((high - low) / room).max())
    levels = [*_STRETCHES, *(share * base.peak_strain for share in _SHARES_OF_PEAK)]
    with canvas(HALF_WIDTH, HEIGHT) as sheet:
        axes = sheet.axes(_LEFT, _BOTTOM, _SCALE_MM, _TOP)
        for fill, (least, most) in zip(_FILLS, pairwise([-1.0, *levels, 1.0]), strict=True):
            axes.add_collection(PolyCollection(strained(base, least, most), color=fill, linewidths=0.1))
        for rings, weight in ((base.walls_m, 0.3), (base.confined_m, 1.1)):
            axes.add_collection(
                PolyCollection(rings, facecolors="none", edgecolors=palette.INK, linewidths=weight)
            )
        strains = _strains(base, corners)
        for mark, level in ((NEUTRAL_AXIS, 0.0), (PEAK_STRAIN, base.peak_strain)):
            if strains.min() < level < strains.max():
                axes.add_line(mark.at(*_contour(base, level, float(np.linalg.norm(high - low))).T))
        axes.set(xlim=window[:, 0], ylim=window[:, 1], xlabel="X (m)", ylabel="Y (m)")
        axes.locator_params(nbins=6, steps=[1, 2, 5, 10])
        _draw_scale(sheet, levels, base.peak_strain, say)
        return sheet.svg()


def strained(base: CoreBase, least: float, most: float) -> list[Points]:
    """The parts of its walls whose strain is between these."""
    parts = []
    for ring in map(np.array, base.walls_m):
        above = _where_positive(ring, _strains(base, ring) - least)
        parts.append(_where_positive(above, most - _strains(base, above)))
    return [part for part in parts if len(part) > 2]


def _strains(base: CoreBase, points: Points) -> Points:
    return np.asarray(base.strain + (points - base.centroid_m) @ base.strain_per_m)


def _where_positive(ring: Points, values: Points) -> Points:
    """Of a convex ring, with a value at each corner that changes linearly between them."""
    kept = []
    for here, onward in pairwise([*range(len(ring)), 0]):
        if values[here] >= 0:
            kept.append(ring[here])
        if (values[here] >= 0) != (values[onward] >= 0):
            kept.append(
                ring[here] + (ring[onward] - ring[here]) * values[here] / (values[here] - values[onward])
            )
    return np.reshape(kept, (-1, 2))


def _contour(base: CoreBase, level: float, reach: float) -> Points:
    slope = math.hypot(*base.strain_per_m)
    x, y = np.divide(base.strain_per_m, slope)
    nearest = np.add(base.centroid_m, np.multiply((x, y), (level - base.strain) / slope))
    return np.asarray(nearest + np.outer([-2 * reach, 2 * reach], (-y, x)))


def _draw_scale(sheet: Canvas, levels: Sequence[float], peak: float, say: Catalogue) -> None:
    left, right = HALF_WIDTH - _SCALE_MM + 3, HALF_WIDTH - _SCALE_MM + 6
    heights = np.linspace(_BOTTOM + 2, HEIGHT - 10, len(_FILLS) + 1)
    boxes = [[(left, low), (right, low), (right, high), (left, high)] for low, high in pairwise(heights)]
    sheet.add(PolyCollection(boxes, facecolors=_FILLS, edgecolors=palette.MUTED, linewidths=0.3))
    for level, height in zip(levels, heights[1:-1], strict=True):
        sheet.write(right + 1, height, fixed(100 * level, 2).replace("-", "−"), ha="left", size=6.5)
        if level == peak:
            sheet.write(right + 7.5, height, "εo", ha="left", size=6.5, color=palette.SAFETY)
    sheet.write(left, HEIGHT - 3.5, say("report.cores.strain"), ha="left")
    for height, key in ((heights[-1] + 2, "compression"), (heights[0] - 2, "tension")):
        sheet.write(left, height, say(f"report.cores.{key}"), ha="left", size=6.5, color=palette.MUTED)
