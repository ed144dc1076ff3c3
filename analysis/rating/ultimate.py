"""Each storey's ultimate shear beside the one that the law requires (practice)."""

from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import Floats, Ints
from taishin.analysis.code.ductility import FD, beam_rank, column_rank, storey_ds
from taishin.analysis.code.storey_shear import elastic_storey_shears, sum_from_top
from taishin.analysis.criteria import Options, Site
from taishin.analysis.idealisation.hinges import HingedFrame
from taishin.analysis.members.strength import LEVER_ARM_RATIO
from taishin.analysis.rating.member_limits import SAFETY_CAUSES
from taishin.analysis.rating.push import Event, Push
from taishin.analysis.rating.regularity import column_shears
from taishin.analysis.sections.column import ColumnSection


class Ultimate(NamedTuple):
    """By storey."""

    shear: Floats
    required: Floats
    ds: Floats
    fes: Floats


def ultimate_strength(
    hinged: HingedFrame, pushed: Push, direction: Floats, fes: Floats, site: Site, options: Options
) -> Ultimate:
    """From a push under the Ai distribution. `fes` is by storey and axis."""
    limit = pushed.limit("safety", options.drift_caps)
    base_shear = max(step.base_shear for step in pushed.steps[: limit.step + 1])
    ranks, ds = _ranks(hinged, limit), []
    for columns in hinged.frame.storey_columns:
        shears = np.abs(column_shears(hinged.model, limit.forces, columns) @ direction)
        ds.append(
            storey_ds(
                np.array([_rank_with_beams(hinged, limit, ranks, column) for column in columns]), shears
            )
        )
    along = fes @ direction**2
    required = np.array(ds) * along * elastic_storey_shears(*hinged.frame.storeys, site)
    return Ultimate(base_shear * sum_from_top(pushed.forces), required, np.array(ds), along)


def _ranks(hinged: HingedFrame, limit: Event) -> Ints:
    ranks = np.zeros(len(hinged.sections), np.int64)
    for index, (section, span) in enumerate(zip(hinged.sections, hinged.frame.spans, strict=True)):
        shears = np.abs(limit.forces.shear[index]).max(axis=1)
        plane = int(shears.argmax()) if isinstance(section, ColumnSection) else 0
        web = section.webs[plane]
        shear_ratio = shears[plane] / (web.width * LEVER_ARM_RATIO * web.effective_depth * section.fc)
        if isinstance(section, ColumnSection):
            axial_ratio = limit.forces.axial[index] / (section.shape.area * section.fc)
            percent = 100 * web.tension_area / (web.width * web.depth)
            ranks[index] = column_rank(span.clear(plane) / web.depth, axial_ratio, percent, shear_ratio)
        else:
            ranks[index] = beam_rank(shear_ratio)
    ranks[limit.worst.safety[SAFETY_CAUSES.index("shear_failure")].max(axis=1) >= 1] = FD
    return ranks


def _rank_with_beams(hinged: HingedFrame, limit: Event, ranks: Ints, column: int) -> int:
    """The worst of the column and the beams at its head. A column that stays elastic leaves it to them."""
    beams = [beam for beam, _ in hinged.frame.framing.beams_at[hinged.building.columns[column].end]]
    hinges = limit.worst.ductility[column].max() >= 1 or ranks[column] == FD or not beams
    return int(ranks[[*beams, column] if hinges else beams].max())
