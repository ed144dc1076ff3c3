"""Where a retrofit's measures are, in plan and in elevation; and the capacity curve before and after."""

import math
from collections.abc import Sequence
from itertools import accumulate

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from taishin.analysis.assessment import Assessment, Case, Spectrum
from taishin.analysis.retrofit.record import Kind, PlannedMeasure
from taishin.reports import palette
from taishin.reports.catalogue import Catalogue
from taishin.reports.figures import capacity, marks, plan
from taishin.reports.figures.canvas import HALF_WIDTH, canvas
from taishin.reports.figures.marks import LIMITS, Mark
from taishin.reports.figures.solids import prism, wall_faces
from taishin.reports.frames import PlaneFrame

MEASURES: dict[Kind, Mark] = {
    "wall": Mark("solid", palette.RARE, size=3.0),
    "brace": Mark("solid", palette.SAFETY, size=1.5),
    "slit": Mark("triangle", palette.FUNCTION, size=3.0),
    "jacket": Mark("square", palette.DAMAGE, filled=False, size=4.6),
}
BEFORE = Mark("solid", palette.FRAME, size=1.4)
MOST_LABELS = 16
_NEW_WALL = "#b5d5e6"


def measures_plan(rated: Assessment, storey: int, measures: Sequence[PlannedMeasure]) -> bytes:
    members = [own for own in rated.members if own.storey == storey]
    everywhere = np.array([own.axis_m for own in rated.members])[..., :2].reshape(-1, 2)
    with canvas(HALF_WIDTH, plan.HEIGHT) as sheet:
        axes = plan.plan_axes(sheet, rated.building.storeys[storey : storey + 1], everywhere)
        beams = [[end[:2] for end in own.axis_m] for own in members if own.role == "beam"]
        walls = [own.axis_m for own in rated.walls if own.storey == storey and own.role != "weight_only"]
        axes.add_collection(LineCollection(beams, colors=palette.RULE, linewidths=0.6))
        axes.add_collection(LineCollection(walls, colors=palette.FRAME, linewidths=1.6))
        labelled = sum(own.kind in ("wall", "brace") for own in measures) <= MOST_LABELS
        for own in measures:
            ends = np.array(own.axis_m)
            axes.add_line(
                MEASURES[own.kind].at(ends[:, 0], ends[:, 1], scale=2.0 if own.kind == "brace" else 1.0)
            )
            if labelled and own.kind in ("wall", "brace"):
                x, y = ends.mean(axis=0)
                is_upright = bool(np.ptp(ends[:, 1]) > np.ptp(ends[:, 0]))
                shift, colour = (-5.0, 0.0) if is_upright else (0.0, -5.5), MEASURES[own.kind].colour
                look = {
                    "ha": "center",
                    "va": "center",
                    "size": 5,
                    "color": colour,
                    "rotation": 90 * is_upright,
                }
                axes.annotate(own.mark, (x, y), shift, textcoords="offset points", **look)  # type: ignore[arg-type]
        columns = np.reshape([own.axis_m[0][:2] for own in members if own.role == "column"], (-1, 2))
        axes.add_line(Mark("square", palette.INK, size=1.6).at(*columns.T))
        return sheet.svg()


def measures_elevation(rated: Assessment, frame: PlaneFrame) -> bytes:
    def seen(points: np.ndarray) -> np.ndarray:
        return np.column_stack([points[:, :2] @ frame.along, points[:, 2]])

    members = [
        own for index in sorted(frame.members) if (own := rated.members[index]).role in ("column", "beam")
    ]
    jacketed, added = (
        {rated.members[own.member] for own in rated.jackets},
        {own.wall for own in rated.added_walls},
    )
    with canvas(HALF_WIDTH, plan.HEIGHT) as sheet:
        axes = sheet.axes(11, 8, 1, 1)
        for index, wall in enumerate(rated.walls):
            if frame.holds(wall):
                outline, *openings = map(seen, wall_faces(wall))
                _fill(
                    axes,
                    [outline],
                    _NEW_WALL if index in added else palette.WALL,
                    palette.RARE if index in added else palette.RULE,
                )
                _fill(axes, openings, "white", palette.RULE)
                edges = (outline[[0, 3]], outline[[1, 2]], outline[[0, 1]])
                cut = [
                    own for own, width in zip(edges, wall.slits_mm, strict=False) if width and wall.slits_cut
                ]
                axes.add_collection(LineCollection(cut, colors=palette.FUNCTION, linewidths=0.9, zorder=3))
        for member in members:
            corners = seen(prism(member).reshape(-1, 3))
            (x0, z0), (x1, z1) = corners.min(axis=0), corners.max(axis=0)
            colour = palette.DAMAGE if member in jacketed else palette.RULE
            _fill(
                axes,
                [np.array([(x0, z0), (x1, z0), (x1, z1), (x0, z1)])],
                colour,
                palette.FRAME,
                2 + (member.role == "column") / 2,
            )
        levels = [0.0, *accumulate(own.height_m for own in rated.building.storeys)]
        for brace in rated.braces:
            ends = np.column_stack([brace.axis_m, levels[brace.storey : brace.storey + 2]])
            if np.abs(ends[:, :2] @ (-frame.along[1], frame.along[0]) - frame.offset).max() <= 0.6:
                line = (MEASURES["brace"] if brace.added else BEFORE).at(*seen(ends).T)
                line.set_zorder(4)
                axes.add_line(line)
        axes.autoscale_view()
        axes.set_aspect("equal", adjustable="datalim")
        is_along_x = abs(frame.along[0]) >= math.sqrt(0.5)
        axes.set(xlabel="X (m)" if is_along_x else "Y (m)", ylabel="Z (m)")
        return sheet.svg()


def curves_diagram(before: Case, after: Case, spectrum: Spectrum, say: Catalogue) -> bytes:
    """The demand is reduced for the damping at the safety limit after the retrofit."""
    periods, demand = np.array(spectrum.period_s), after.limits.safety.fh * np.array(spectrum.very_rare_ms2)
    with canvas(HALF_WIDTH, capacity.HEIGHT) as sheet:
        axes = sheet.axes(left=11, bottom=8.5, right=2, top=2)
        axes.add_line(capacity.VERY_RARE_DEMAND.at(100 * demand * (periods / (2 * np.pi)) ** 2, demand))
        for case, look in ((before, BEFORE), (after, marks.CURVE)):
            axes.add_line(look.at(100 * np.array(case.curve.sd_m), case.curve.sa_ms2))
            for name in ("damage", "safety"):
                limit, mark = getattr(case.limits, name), LIMITS[name]
                axes.add_line((mark if case is after else mark.hollow()).at(100 * limit.sd_m, limit.sa_ms2))
        right = 100 * max(*before.curve.sd_m, *after.curve.sd_m, 1e-3)
        top = max(*before.curve.sa_ms2, *after.curve.sa_ms2, float(demand.max()))
        axes.set(
            xlim=(0, 1.1 * right),
            ylim=(0, 1.08 * top),
            xlabel=say("report.capacity.sd"),
            ylabel=say("report.capacity.sa"),
        )
        axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
        axes.grid()
        return sheet.svg()


def _fill(axes: Axes, shapes: Sequence[np.ndarray], fill: str, edge: str, order: float = 1.0) -> None:
    axes.add_collection(
        PolyCollection(list(shapes), facecolors=fill, edgecolors=edge, linewidths=0.3, zorder=order)
    )
