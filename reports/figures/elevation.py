"""One plane frame, with the state of its hinges at the safety limit."""

from itertools import accumulate

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from numpy.typing import NDArray

from taishin.analysis.assessment import Assessment, Case
from taishin.reports import naming, palette
from taishin.reports.catalogue import Catalogue
from taishin.reports.figures.canvas import HALF_WIDTH, canvas
from taishin.reports.figures.marks import GOVERNING, HINGES
from taishin.reports.frames import PlaneFrame

STOREY_MM = 6.5
LEAST_HEIGHT, MOST_HEIGHT = 20.0, 98.0
ROOMY_MM = 6.0
"""Symbols have their full size where a bay and a storey are at least this long on the page."""
HINGE_INSET = 0.2
"""Hinges are drawn this share of a member in from its joints, so that those at one joint stay apart."""
_LEFT, _BOTTOM, _RIGHT, _TOP = 17.0, 8.0, 2.0, 5.0
_LINE_OF_TEXT_MM = 2.8


def hinge_elevation(assessment: Assessment, case: Case, frame: PlaneFrame, say: Catalogue) -> bytes:
    indices = sorted(frame.members)
    ends = np.array([assessment.members[index].axis_m for index in indices])
    lines = np.stack([ends[..., :2] @ frame.along, ends[..., 2]], axis=-1)
    is_column = np.array([assessment.members[index].role == "column" for index in indices])
    levels = [0.0, *accumulate(storey.height_m for storey in assessment.building.storeys)]
    count = len(levels) - 1
    height, width = float(np.clip(STOREY_MM * count, LEAST_HEIGHT, MOST_HEIGHT)), HALF_WIDTH - _LEFT - _RIGHT
    low, high = float(lines[..., 0].min()), float(lines[..., 0].max())
    # A narrow frame is not stretched to more than twice its true proportions.
    span = max(1.08 * (high - low), width / (2 * height / levels[-1]))
    stations = _apart(lines[is_column if is_column.any() else ..., 0, 0], 0.5)
    bay = float(np.median(np.diff(stations))) * width / span if len(stations) > 1 else ROOMY_MM
    scale = float(np.clip(min(bay, height / count) / ROOMY_MM, 0.45, 1.0))
    with canvas(HALF_WIDTH, height + _BOTTOM + _TOP) as sheet:
        axes = sheet.axes(_LEFT, _BOTTOM, _RIGHT, _TOP)
        widths = np.where(is_column, 1.3, 0.9) * scale
        axes.add_collection(LineCollection(list(lines), colors="#9aa5b1", linewidths=widths, clip_on=False))
        _draw_hinges(axes, case, dict(zip(indices, lines, strict=True)), scale)
        bottom, top = min(0.0, float(lines[..., 1].min())), max(levels[-1], float(lines[..., 1].max()))
        axes.set(xlim=((low + high - span) / 2, (low + high + span) / 2), ylim=(bottom, top))
        ticks = _apart(np.array(stations), 8 * span / width)
        axes.set_xticks(ticks, [f"{tick:z.1f}" for tick in ticks])
        axes.set_xlabel(_axis_name(frame, say), labelpad=1)
        for index in range(0, count, int(np.ceil(_LINE_OF_TEXT_MM * count / height))):
            middle, name = (levels[index] + levels[index + 1]) / 2, naming.storey(assessment, index, 12)
            where = axes.get_yaxis_transform()
            axes.text(
                -0.01, middle, name, transform=where, ha="right", va="center", size=6, color=palette.MUTED
            )
        axes.set_yticks([])
        axes.spines["left"].set_visible(False)
        _draw_push(axes, frame.alignment(case.direction_deg), 1 + 3.2 / height)
        return sheet.svg()


def _draw_hinges(axes: Axes, case: Case, lines: dict[int, NDArray[np.float64]], scale: float) -> None:
    for state, mark in HINGES.items():
        points = [
            (1 - HINGE_INSET) * line[hinge.end] + HINGE_INSET * line[1 - hinge.end]
            for hinge in case.hinges
            if hinge.state == state and (line := lines.get(hinge.member)) is not None
        ]
        if points:
            x, y = np.transpose(points)
            mark.draw(axes, x, y, scale)
    if (governing := case.limits.safety.member) is not None and governing in lines:
        x, y = lines[governing].T
        GOVERNING.draw(axes, x, y, scale)


def _draw_push(axes: Axes, alignment: float, level: float) -> None:
    if abs(alignment) > 0.1:
        tail, head = (0.42, 0.58) if alignment > 0 else (0.58, 0.42)
        arrow = {"arrowstyle": "-|>", "color": palette.INK, "linewidth": 0.8}
        axes.annotate("", (head, level), (tail, level), "axes fraction", arrowprops=arrow)


def _axis_name(frame: PlaneFrame, say: Catalogue) -> str:
    for name, share in zip("XY", frame.along, strict=True):
        if share > 0.9999:
            return f"{name} (m)"
    return say("report.hinges.along")


def _apart(values: NDArray[np.float64], gap: float) -> list[float]:
    kept: list[float] = []
    for value in sorted(values.tolist()):
        if not kept or value - kept[-1] >= gap:
            kept.append(value)
    return kept
