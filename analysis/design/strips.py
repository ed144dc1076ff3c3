"""The bars of a strip of flat slab. Its ends differ, since one may be at the edge of the slab."""

import math
from dataclasses import replace

import numpy as np

from taishin.analysis.building import Beam
from taishin.analysis.design.beams import LEAST_BOTTOM_SHARE, MOST_TENSION_RATIO
from taishin.analysis.design.rules import Demands, Rules, long_term_stress
from taishin.analysis.members.strength import LEVER_ARM_RATIO, beam_moment
from taishin.analysis.reinforcement import NO_HOOPS, Bars

LEAST_SLAB_BARS = 0.002
"""Near each face."""
THICK_SLAB = 220.0
"""From this thickness it has D16, and below it D13."""


def design_strip(strip: Beam, demands: Demands, rules: Rules) -> tuple[Beam, bool]:
    """The strip with all that it lacked, and whether it has room for what it needs."""
    given = strip.top or strip.bottom
    size = given.size if given else rules.size("D16" if strip.shape.depth >= THICK_SLAB else "D13")
    fy, depth = (
        strip.fy or rules.usual_grade(size),
        max(strip.shape.depth - strip.cover - size.diameter / 2, 20),
    )
    long_term, short_term = (stress * LEVER_ARM_RATIO * depth for stress in (long_term_stress(fy, size), fy))
    hogging, quake = -demands.moment.gravity[0], rules.quake_scale * demands.moment.quake[0]
    least = LEAST_SLAB_BARS * rules.minimum_scale * strip.shape.width * depth
    tops = np.maximum(np.maximum(hogging / long_term, (quake + hogging) / short_term), least)
    bottom = max(least, float(np.max([-hogging / long_term, (quake - hogging) / short_term])))
    bottom = max(bottom, LEAST_BOTTOM_SHARE * demands.span_moment / long_term)
    if rules.checks_ultimate:
        both = rules.quake_scale * float(demands.moment.ultimate[0].sum()) / beam_moment(1.0, fy, depth)
        short_by = max(both - float(tops.min()) - bottom, 0.0)
        tops, bottom = tops + short_by / 2, bottom + short_by / 2
    most = MOST_TENSION_RATIO * strip.shape.area
    near, far, under = (
        Bars(max(math.ceil(min(area, most) / size.area), 2), size, "assumed") for area in (*tops, bottom)
    )
    designed = replace(
        strip,
        top=strip.top or near,
        top_at_end=strip.top_at_end if strip.top else far,
        bottom=strip.bottom or under,
        hoops=NO_HOOPS,
        fy=fy,
        hoop_fy=fy,
    )
    return designed, bool(strip.top or tops.max() <= most)
