"""The building in three dimensions, with the members that govern its limits."""

from collections.abc import Iterator
from itertools import accumulate

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb

from taishin.analysis.assessment import Assessment
from taishin.reports import palette
from taishin.reports.catalogue import Catalogue
from taishin.reports.figures.canvas import canvas
from taishin.reports.figures.solids import Points, View, prism

WIDTH, HEIGHT = 98.0, 72.0
MOST_VECTOR_MEMBERS = 600
"""A larger frame is drawn as pixels, which keeps the file small and quick to open."""
_VIEWS = tuple(View(azimuth) for azimuth in (-58.0, -122.0, 122.0, 58.0))
_CONCRETE = "#c3ccd6"
_SLAB = (0.62, 0.72, 0.82, 0.2)
_GROUND = (0.91, 0.92, 0.93, 1.0)
_MARGIN_MM = 5.0

_Face = tuple[Points, tuple[float, ...]]


def building_picture(assessment: Assessment, say: Catalogue) -> bytes:
    solids = [prism(member) for member in assessment.members]
    centres = np.array([solid.mean(axis=(0, 1)) for solid in solids])
    marked = [
        (member, say(f"limit.{name}"), colour)
        for name, colour in (("damage", palette.DAMAGE), ("safety", palette.SAFETY))
        if (member := assessment.governing("damage" if name == "damage" else "safety")[1].member) is not None
    ]
    colours = {member: colour for member, _, colour in marked}
    offsets = centres[list(colours)] - centres.mean(axis=0)
    view = max(_VIEWS, key=lambda view: round(float(view.nearness(offsets).sum()), 1))
    polygons, fills = zip(*_far_to_near(assessment, solids, view.nearness(centres), view), strict=True)
    points = np.concatenate(polygons)
    low, high = points.min(axis=0), points.max(axis=0)
    mm_per_metre = float(((np.array([WIDTH, HEIGHT]) - 2 * _MARGIN_MM) / (high - low)).min())

    def in_mm(on_page: Points) -> Points:
        return np.asarray((on_page - (low + high) / 2) * mm_per_metre + (WIDTH / 2, HEIGHT / 2))

    with canvas(WIDTH, HEIGHT) as sheet:
        axes = sheet.axes()
        axes.set(xlim=(0, WIDTH), ylim=(0, HEIGHT))
        axes.set_axis_off()
        edge = min(0.08 * mm_per_metre, 0.25)
        frame = PolyCollection(list(map(in_mm, polygons)), facecolors=fills, edgecolors="#5a6673", lw=edge)
        frame.set_rasterized(len(solids) > MOST_VECTOR_MEMBERS)
        axes.add_collection(frame, autolim=False)
        # Drawn over all else, so that a governing member inside the building still shows.
        for member, colour in colours.items():
            own, shades = zip(*_shaded(solids[member], colour, view), strict=True)
            axes.add_collection(PolyCollection(list(map(in_mm, own)), facecolors=shades, ec=colour, lw=0.7))
        targets = [in_mm(view.on_page(centres[member])) for member, _, _ in marked]
        sides = np.argsort([target[0] for target in targets], kind="stable").tolist()
        for side, index in enumerate(sides):
            on_right = bool(side) if len(sides) > 1 else targets[index][0] > WIDTH / 2
            _call_out(axes, targets[index], *marked[index][1:], on_right)
        _draw_compass(axes, view)
        return sheet.svg()


def _far_to_near(
    assessment: Assessment, solids: list[Points], nearness: Points, view: View
) -> Iterator[_Face]:
    """From above, a storey can hide only those under it, and within it the nearer member hides the farther."""
    corners = np.concatenate([solid[0] for solid in solids])
    (x0, y0, z), (x1, y1, _) = corners.min(axis=0) - (1, 1, 0), corners.max(axis=0) + 1
    yield view.on_page(np.array([(x0, y0, z), (x1, y0, z), (x1, y1, z), (x0, y1, z)])), _GROUND
    storeys, of_member = assessment.building.storeys, np.array([m.storey for m in assessment.members])
    order = np.argsort(nearness, kind="stable")
    for index, level in enumerate(accumulate(storey.height_m for storey in storeys)):
        for member in order[of_member[order] == index]:
            yield from _shaded(solids[member], _CONCRETE, view)
        for outline in storeys[index].outlines_m:
            yield view.on_page(np.array([(x, y, level) for x, y in outline])), _SLAB


def _shaded(solid: Points, colour: str, view: View) -> Iterator[_Face]:
    base = to_rgb(colour)
    for face, light in view.faces(solid):
        yield face, (*(min(part * (0.55 + 0.68 * light), 1.0) for part in base), 1.0)


def _call_out(axes: Axes, target: Points, words: str, colour: str, on_right: bool) -> None:
    axes.annotate(
        words,
        (target[0], target[1]),
        (WIDTH - 1.5 if on_right else 1.5, HEIGHT - 3.5),
        ha="right" if on_right else "left",
        va="center",
        color="white",
        size=7.5,
        bbox={"boxstyle": "round,pad=0.35", "facecolor": colour, "edgecolor": "none"},
        arrowprops={"arrowstyle": "-", "color": colour, "linewidth": 0.8, "shrinkA": 0, "shrinkB": 0},
    )


def _draw_compass(axes: Axes, view: View) -> None:
    origin = np.array([8.0, 5.5])
    for name, way in zip("XY", view.on_page(np.eye(3)[:2]), strict=True):
        way = way / np.linalg.norm(way)
        arrow = {"arrowstyle": "-|>", "color": palette.MUTED, "lw": 0.6, "shrinkA": 0, "shrinkB": 0}
        axes.annotate("", tuple(origin + 5 * way), tuple(origin), arrowprops=arrow)
        x, y = origin + 6.6 * way
        axes.text(x, y, name, ha="center", va="center", color=palette.MUTED)
