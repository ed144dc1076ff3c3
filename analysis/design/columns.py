"""The bars of a column."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.building import Column
from taishin.analysis.design.hoops import allows, choose_hoops
from taishin.analysis.design.rules import LEAST_COLUMN_BARS, SHEAR_MARGIN, Demands, Rules, usual_place
from taishin.analysis.design.tendons import tendon_ladder
from taishin.analysis.materials.bars import BAR_SIZES
from taishin.analysis.members.line import Pair
from taishin.analysis.members.skeleton import prestressed_column
from taishin.analysis.members.strength import ShearSection, column_moment
from taishin.analysis.reinforcement import Bars, Hoops, Tendons
from taishin.analysis.sections import profile
from taishin.analysis.sections.beam import BAR_SPACING
from taishin.analysis.sections.column import ColumnSection, thinnest
from taishin.analysis.sections.tendons import Prestress
from taishin.analysis.shapes import Circle, Profile, Shape

_SIZES_FROM_SIDE = {
    "D13": 0,
    "D16": 300,
    "D19": 400,
    "D22": 550,
    "D25": 700,
    "D29": 900,
    "D32": 1100,
    "D35": 1400,
}
MOST_BAR_RATIO = 0.03
WIDEST_BAR_SPACING = 300.0
ALLOWABLE_SHARE = 0.8
"""A column's short-term allowable moment as a share of its ultimate one (ours)."""
STRONG_COLUMN = 1.2
"""On a column's required ultimate moment, so that beams yield first (ours)."""
MODULAR_RATIO = 15
_TRIAL_HOOPS = Hoops(2, BAR_SIZES["D10"], 100.0, "assumed")

_section = lru_cache(maxsize=1024)(ColumnSection)


def design_column(column: Column, clear_heights: Pair, demands: Demands, rules: Rules) -> tuple[Column, bool]:
    """The column with all that it lacked, and whether its section has room for what it needs."""
    hoops, fits = column.hoops or _TRIAL_HOOPS, True
    hoop_fy = column.hoop_fy or rules.usual_grade(hoops.size)
    for bars, tendons in _trials(column, rules):
        fy, prestress = column.fy or rules.usual_grade(bars.size), Prestress.of(tendons)
        section = _section(
            column.shape, column.concrete.fc, bars, fy, hoops, hoop_fy, column.cover, prestress=prestress
        )
        is_given = tendons.source != "assumed" if tendons else bool(column.bars)
        if fits := is_given or _is_strong_enough(section, demands, rules):
            break
    hoops, enough = (
        (column.hoops, True)
        if column.hoops
        else _hoops(section, clear_heights, column.hoop_pitch, demands, rules)
    )
    designed = replace(column, bars=bars, fy=fy, hoops=hoops, hoop_fy=hoop_fy, tendons=tendons)
    return designed, fits and enough


def _trials(column: Column, rules: Rules) -> list[tuple[Bars, Tendons | None]]:
    """From the lightest up. The bars of a prestressed column only hold its hoops."""
    ladder = (column.bars,) if column.bars else _ladder(column.shape, column.cover, rules)
    if column.tendons:
        return [(ladder[0], tendons) for tendons in tendon_ladder(column, rules)]
    return [(bars, None) for bars in ladder]


@lru_cache(maxsize=256)
def _ladder(shape: Shape, cover: float, rules: Rules) -> tuple[Bars, ...]:
    """Arrangements from the lightest up: more bars of the usual size, and then larger ones."""
    names = list(_SIZES_FROM_SIDE)
    usual = usual_place(_SIZES_FROM_SIDE, thinnest(shape))
    width, depth = (max(side - 2 * cover - 40, 50.0) for side in (shape.width, shape.depth))
    perimeter = np.pi * width if isinstance(shape, Circle) else 2 * (width + depth)
    if isinstance(shape, Profile):
        perimeter = profile.perimeter(shape, min(cover + 20, 0.35 * thinnest(shape)))
    least = LEAST_COLUMN_BARS * rules.minimum_scale * shape.area
    ladder: list[Bars] = []
    for size in map(rules.size, names[usual : usual + 3]):
        first, stride = (6, 2) if isinstance(shape, Circle) else (4, 4 if shape.width == shape.depth else 2)
        for count in range(first, int(perimeter / (BAR_SPACING * size.diameter)) + 1, stride):
            area = count * size.area
            heavier = not ladder or area > ladder[-1].area
            if (
                heavier
                and least <= area <= MOST_BAR_RATIO * shape.area
                and perimeter / count <= WIDEST_BAR_SPACING
            ):
                ladder.append(Bars(count, size, "assumed"))
    return tuple(ladder) or (Bars(4, rules.size(names[usual]), "assumed"),)


def _is_strong_enough(section: ColumnSection, demands: Demands, rules: Rules) -> bool:
    axial, moment, scale = demands.axial, demands.moment, rules.quake_scale
    transformed = section.shape.area + (MODULAR_RATIO - 1) * section.bars.area
    if axial.gravity > transformed * section.fc / 3:
        return False
    gravity = np.abs(moment.gravity)
    cases: list[tuple[float | Floats, Floats]] = [
        (0.0, 1.5 * gravity / ALLOWABLE_SHARE),
        (scale * axial.quake, (gravity + scale * moment.quake) / ALLOWABLE_SHARE),
    ]
    if rules.checks_ultimate:
        # At the mechanism the ends share the moment, and what one side loses to overturning the other gains.
        cases.append((0.0, STRONG_COLUMN * scale * moment.ultimate.mean(axis=1, keepdims=True)))
        cases.append((scale * axial.ultimate, np.zeros((2, 1))))
    return all(
        min(_moments(section, plane, float(axial.gravity), float(swing))) >= needed[plane].max()
        for swing, needed in cases
        for plane in (0, 1)
    )


def _moments(section: ColumnSection, plane: int, axial: float, swing: float) -> Iterator[float]:
    """The ultimate moments as the axial force swings each way."""
    web = section.webs[plane]
    for force in (axial - swing, axial + swing):
        if section.prestress:
            yield prestressed_column(section, plane, force).ultimate_moment
            continue
        yield column_moment(
            web.tension_area,
            section.bars.area,
            section.fy,
            section.shape.area / web.depth,
            web.depth,
            section.fc,
            force,
        )


def _hoops(
    section: ColumnSection, clear_heights: Pair, pitch: float | None, demands: Demands, rules: Rules
) -> tuple[Hoops, bool]:
    axial, swing = float(demands.axial.gravity), rules.quake_scale * float(demands.axial.ultimate)

    gravities, quakes = np.abs(demands.shear.gravity).max(axis=1), demands.shear.quake.max(axis=1)
    moments = [max(_moments(section, plane, axial, swing)) for plane in (0, 1)]

    def suffices_in(plane: int, hoops: Hoops) -> bool:
        web, clear = section.webs[plane], clear_heights[plane]
        span_ratio = clear / 2 / web.effective_depth
        gravity, quake = float(gravities[plane]), float(quakes[plane])
        if not allows(
            web, section.fc, hoops, section.hoop_fy, gravity, rules.quake_scale * quake, span_ratio
        ):
            return False
        strength = ShearSection.of(web, section.fc, hoops, section.hoop_fy).strength(
            span_ratio, axial / section.shape.area
        )
        at_yield = 2 * moments[plane] / clear
        return not rules.checks_ultimate or bool(strength >= SHEAR_MARGIN * at_yield)

    pitches = (100.0,) if rules.has_close_hoops else (250.0, 200.0, 150.0, 100.0)
    widest = max(web.width for web in section.webs)
    return choose_hoops(
        rules,
        widest,
        (pitch,) if pitch else pitches,
        lambda hoops: suffices_in(0, hoops) and suffices_in(1, hoops),
    )
