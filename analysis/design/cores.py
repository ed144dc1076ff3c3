"""The ends of core walls, and the share of a core's forces that each of its walls has."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from taishin.analysis.building import Wall
from taishin.analysis.design.columns import ALLOWABLE_SHARE
from taishin.analysis.design.hoops import WIDTH_PER_LEG
from taishin.analysis.design.rules import LEAST_HOOPS, Demand, Demands, Rules, usual_place
from taishin.analysis.idealisation.core_lines import AROUND, core_section, shear_shares
from taishin.analysis.idealisation.cores import Core
from taishin.analysis.reinforcement import Bars, Hoops, WallEnds
from taishin.analysis.sections.beam import BAR_SPACING
from taishin.analysis.sections.curvature import plastic_state

END_LENGTH = 2.0
"""In thicknesses (Sakai, chapter 6)."""
END_RATIOS = (0.008, 0.012, 0.016, 0.022, 0.03, 0.04)
CONFINING_STRESS = 0.09
"""ps·σsy over fc (practice: ACI 318)."""
STRONG_HOOPS, STRONG_HOOPS_OVER = 785.0, 36.0
"""Their grade, and the concrete above which they are usual."""
_SIZES_FROM_THICKNESS = {"D13": 0, "D16": 200, "D19": 300, "D25": 450, "D32": 650, "D38": 850, "D41": 1200}


def has_assumed_ends(wall: Wall, is_in_a_core: bool) -> bool:
    if (ends := wall.ends) is None:
        return is_in_a_core
    return ends.length != 0 and any(not own or own.source == "assumed" for own in (ends.bars, ends.hoops))


def with_ends(wall: Wall, ratio: float, rules: Rules) -> Wall:
    """With all that its ends lack. Bars that it lacks there have this ratio."""
    return replace(wall, ends=_ends(wall.ends or WallEnds(), wall.thickness, wall.concrete.fc, ratio, rules))


def least_end_ratio(rules: Rules) -> float:
    return END_RATIOS[0] * rules.minimum_scale


def end_ratio(core: Core, walls: Sequence[Wall], demands: Demands, rules: Rules) -> tuple[float, bool]:
    """The least that carries the core's moments, and whether any does. `walls` have their meshes."""
    ratios = [own for own in END_RATIOS if own >= least_end_ratio(rules)]
    own = {limb.pier.panel.index: walls[limb.pier.panel.index] for limb in core.limbs}
    if not rules.quake_scale or all(w.ends and (w.ends.bars or w.ends.length == 0) for w in own.values()):
        return ratios[0], True
    axial, moment, scale = demands.axial, demands.moment, rules.quake_scale
    forces = axial.gravity + scale * np.array([-axial.quake, axial.quake, -axial.ultimate, 0.0])
    allowed, ultimate = (
        scale * np.hypot(*(AROUND * by_plane.max(axis=1)).T) for by_plane in (moment.quake, moment.ultimate)
    )

    def suffices(ratio: float) -> bool:
        section = core_section(core, {index: with_ends(wall, ratio, rules) for index, wall in own.items()})
        strengths = np.array([plastic_state(section.fibres, way, forces)[0] for way in AROUND])
        if (ALLOWABLE_SHARE * strengths[:, :2].min(axis=1) < allowed).any():
            return False
        # At the mechanism, what one core of a pair loses to overturning the other gains.
        holds = np.isfinite(strengths[:, 2]).all() and (strengths[:, 3] >= ultimate).all()
        return bool(holds or not rules.checks_ultimate)

    place = 0 if suffices(ratios[0]) else bisect_left(ratios, True, 1, key=suffices)
    return ratios[min(place, len(ratios) - 1)], place < len(ratios)


def limb_demands(core: Core, demands: Demands) -> Iterator[Demands]:
    """Its walls share its axial force by their areas, and its shear each way by their areas that way."""
    areas = np.array([limb.area for limb in core.limbs])
    sheared = areas[:, None] * shear_shares(core)
    for area, shares in zip(areas / areas.sum(), sheared / sheared.sum(axis=0), strict=True):
        shear = (np.full((2, 2), (shares[:, None] * np.abs(kind)).max()) for kind in demands.shear)
        yield demands._replace(axial=Demand(*(area * kind for kind in demands.axial)), shear=Demand(*shear))


@lru_cache(maxsize=1024)
def _ends(given: WallEnds, thickness: float, fc: float, ratio: float, rules: Rules) -> WallEnds:
    if given.length == 0:
        return given
    length = given.length or END_LENGTH * thickness
    bars = given.bars or _bars(thickness, length, given.cover, ratio, rules)
    is_strong = fc > STRONG_HOOPS_OVER and rules.checks_ultimate and not given.hoops
    hoop_fy = given.hoop_fy or (
        STRONG_HOOPS
        if is_strong
        else rules.usual_grade(given.hoops.size if given.hoops else rules.size("D13"))
    )
    confining = CONFINING_STRESS * rules.quake_scale * fc / hoop_fy * rules.checks_ultimate
    hoops = given.hoops or _hoops(thickness, max(confining, LEAST_HOOPS), rules)
    fy = given.fy or rules.usual_grade(bars.size)
    return replace(given, length=length, bars=bars, hoops=hoops, fy=fy, hoop_fy=hoop_fy)


def _bars(thickness: float, length: float, cover: float, ratio: float, rules: Rules) -> Bars:
    usual = usual_place(_SIZES_FROM_THICKNESS, thickness)
    perimeter = 2 * (thickness + length) - 8 * min(cover, thickness / 5)
    for size in map(rules.size, list(_SIZES_FROM_THICKNESS)[usual:]):
        count = max(2 * math.ceil(ratio * thickness * length / size.area / 2), 4)
        if count * BAR_SPACING * size.diameter <= perimeter:
            break
    return Bars(count, size, "assumed")


def _hoops(thickness: float, ratio: float, rules: Rules) -> Hoops:
    """The lightest that have this ratio. Those that confine have a leg in each 250 mm."""
    most = max(int(thickness / WIDTH_PER_LEG), 2)
    least = 2 if ratio <= LEAST_HOOPS else min(max(math.ceil(thickness / 250), 2), most)
    ladder = [
        Hoops(legs, rules.size(size), pitch, "assumed")
        for legs in range(least, most + 1)
        for size in ("D10", "D13", "D16")
        for pitch in ((100.0, 150.0) if ratio <= LEAST_HOOPS else (100.0,))
    ]
    ladder.sort(key=lambda hoops: hoops.ratio(thickness))
    return next((hoops for hoops in ladder if hoops.ratio(thickness) >= ratio), ladder[-1])
