"""How much slab works with each beam (AIJ standard for reinforced concrete)."""

from collections.abc import Sequence

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.building import Building
from taishin.analysis.idealisation.plan import COLLINEAR, midpoints, slab_thickness
from taishin.analysis.idealisation.spans import Span
from taishin.analysis.sections.beam import Flange


def effective_width(span: float, clear_spacing: float) -> float:
    """Of the slab on one side of a beam, `clear_spacing` from the next."""
    return (0.5 - 0.6 * clear_spacing / span) * clear_spacing if clear_spacing < span / 2 else 0.1 * span


def find_flanges(building: Building, spans: Sequence[Span]) -> list[Flange]:
    """For each beam of the frame, given their spans."""
    flanges = [Flange()] * len(spans)
    levels = np.array(
        [0 if beam.in_slab else building.joints[beam.start].level or 0 for beam in building.beams]
    )
    for level in sorted({slab.level for slab in building.slabs} & set(levels.tolist())):
        here = np.flatnonzero(levels == level).tolist()
        secondary = [beam for beam in building.secondary_beams if beam.level == level]
        axes = np.array([*(spans[i].ends[:, :2] for i in here), *(beam.axis for beam in secondary)])
        widths = np.array(
            [*(building.beams[i].shape.width for i in here), *(b.shape.width for b in secondary)]
        )
        strips = [_strips(own, spans[i], axes, widths) for own, i in enumerate(here)]
        thickness = slab_thickness(building, level, np.array([points for _, points in strips]))
        for i, (reach, _), found in zip(here, strips, thickness, strict=True):
            width = float(reach @ (found > 0).mean(axis=(1, 2)))
            if width >= 1:
                mean = min(float(found[found > 0].mean()), building.beams[i].shape.depth)
                flanges[i] = Flange(round(width), round(mean))
    return flanges


def _strips(own: int, span: Span, axes: Floats, widths: Floats) -> tuple[Floats, Floats]:
    """The effective width on each side of a beam, and points spread over those two strips."""
    along = (axes[own, 1] - axes[own, 0]) / np.linalg.norm(axes[own, 1] - axes[own, 0])
    across = np.array([-along[1], along[0]])
    relative = axes - axes[own].mean(axis=0)
    stations, offsets = relative @ along, (relative @ across).mean(axis=1)
    parallel = np.ptp(stations, axis=1) >= COLLINEAR * np.linalg.norm(axes[:, 1] - axes[:, 0], axis=1)
    beside = parallel & (stations.min(axis=1) <= 0) & (stations.max(axis=1) >= 0)
    # A piece of a girder has the flange of the whole span.
    faces = span.faces[0]
    length = 2 * min(span.shear_spans) + (sum(faces) if all(faces) else 2 * max(faces))
    centre_line = axes[own, 0] + np.outer(midpoints(6), axes[own, 1] - axes[own, 0])
    reach, points = [], []
    for side in (1, -1):
        gaps = side * offsets - (widths + widths[own]) / 2
        reach.append(effective_width(length, gaps[beside & (gaps >= 0)].min(initial=length)))
        outwards = side * (widths[own] / 2 + reach[-1] * midpoints(20))
        points.append(centre_line[:, None] + outwards[:, None] * across)
    return np.array(reach), np.array(points)
