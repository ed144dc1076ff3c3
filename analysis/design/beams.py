"""The bars of a beam. Those that are designed are the same at both ends."""

import math
from dataclasses import replace

import numpy as np

from taishin.analysis.building import Beam
from taishin.analysis.design.hoops import allows, choose_hoops
from taishin.analysis.design.rules import (
    LEAST_BEAM_BARS,
    LONG_TERM_MARGIN,
    SHEAR_MARGIN,
    Demands,
    Rules,
    long_term_stress,
    usual_place,
)
from taishin.analysis.design.tendons import tendon_ladder
from taishin.analysis.idealisation.hinges import beam_section
from taishin.analysis.idealisation.rigidity import hinge_shape
from taishin.analysis.materials.bars import BAR_SIZES
from taishin.analysis.members.skeleton import prestressed_beam
from taishin.analysis.members.strength import LEVER_ARM_RATIO, ShearSection, beam_moment
from taishin.analysis.reinforcement import Bars, BarSize, Hoops
from taishin.analysis.sections.beam import (
    HOGGING,
    SAGGING,
    SLAB_BAR_FY,
    SLAB_BAR_RATIO,
    BeamSection,
    Flange,
    bars_in_a_layer,
)

_SIZES_FROM_DEPTH = {"D13": 0, "D16": 350, "D19": 450, "D22": 600, "D25": 750, "D29": 1000, "D32": 1200}
DEEPEST_FOR_SIZE = 4.0
"""A beam deeper than this many widths, such as a lintel, has no thicker bars for that."""
MOST_TENSION_RATIO = 0.02
LEAST_BOTTOM_SHARE = 0.5
"""Of the top bars, and of those that the span needs, which run on to the faces."""
LESSER_SHARES = (0.8, 0.6, 0.45, 0.3, 0.2, 0.1, 0.0)
"""Of the earthquake, tried in turn for a beam that has no room for the stirrups that it needs."""
THINNER = 2
"""Its bars may then be this many sizes thinner than is usual."""
_TRIAL_STIRRUPS = Hoops(2, BAR_SIZES["D10"], 200.0, "assumed")


def design_beam(
    beam: Beam, flange: Flange, clear_span: float, demands: Demands, rules: Rules
) -> tuple[Beam, bool]:
    """The beam with all that it lacked, and whether its section has room for what it needs."""
    if beam.tendons:
        return _prestressed(beam, flange, clear_span, demands, rules)
    designed, fits, has_stirrups = _reinforced(beam, flange, clear_span, demands, rules)
    if has_stirrups or beam.hoops or beam.top or beam.bottom or not rules.checks_ultimate:
        return designed, fits and has_stirrups
    # No engineer would give a beam bars that make it fail in shear, as short coupling beams soon would.
    for share in LESSER_SHARES:
        lighter, _, has_stirrups = _reinforced(
            beam, flange, clear_span, demands.lessened(share), rules, THINNER
        )
        if has_stirrups:
            break
    return replace(lighter, hoops=designed.hoops), False


def _reinforced(
    beam: Beam, flange: Flange, clear_span: float, demands: Demands, rules: Rules, thinner: int = 0
) -> tuple[Beam, bool, bool]:
    """With whether it has room for its main bars, and for its stirrups."""
    sizes = [rules.size(name) for name in _SIZES_FROM_DEPTH]
    usual = usual_place(_SIZES_FROM_DEPTH, min(beam.shape.depth, DEEPEST_FOR_SIZE * beam.shape.width))
    at_hinge = min((hinge_shape(beam, end, clear_span / 2) for end in (0, 1)), key=lambda own: own.depth)
    for size in sizes[max(usual - thinner, 0) : usual + 3]:
        section, fits = _main_bars(replace(beam, shape=at_hinge), flange, size, demands, rules)
        if fits:
            break
    hoops, enough = (beam.hoops, True) if beam.hoops else _stirrups(beam, section, clear_span, demands, rules)
    beam = replace(beam, top=section.top, bottom=section.bottom, fy=section.fy, hoop_fy=section.hoop_fy)
    return replace(beam, hoops=hoops), fits, enough


def _prestressed(
    beam: Beam, flange: Flange, clear_span: float, demands: Demands, rules: Rules
) -> tuple[Beam, bool]:
    """Its bars only hold its stirrups."""
    pair, hoops = Bars(2, rules.size("D16"), "assumed"), beam.hoops or _TRIAL_STIRRUPS
    fy, hoop_fy = beam.fy or rules.usual_grade(pair.size), beam.hoop_fy or rules.usual_grade(hoops.size)
    beam = replace(beam, top=beam.top or pair, bottom=beam.bottom or pair, fy=fy, hoop_fy=hoop_fy)
    hogging, scale = -demands.moment.gravity[0], rules.quake_scale
    gravity = np.array([-hogging, hogging])
    needed = np.maximum(gravity + scale * demands.moment.quake[0], LONG_TERM_MARGIN * gravity).max(axis=1)
    for tendons in tendon_ladder(beam, rules):
        section = beam_section(replace(beam, hoops=hoops, tendons=tendons), flange, 0)
        strengths = np.array([prestressed_beam(section, side).ultimate_moment for side in (SAGGING, HOGGING)])
        at_mechanism = scale * demands.moment.ultimate[0].sum() * rules.checks_ultimate
        if fits := bool((strengths >= needed).all() and strengths.sum() >= at_mechanism):
            break
    hoops, enough = (beam.hoops, True) if beam.hoops else _stirrups(beam, section, clear_span, demands, rules)
    return replace(beam, hoops=hoops, tendons=tendons), (fits or tendons.source != "assumed") and enough


def _main_bars(
    beam: Beam, flange: Flange, size: BarSize, demands: Demands, rules: Rules
) -> tuple[BeamSection, bool]:
    given, hoops = beam.top or beam.bottom, beam.hoops or _TRIAL_STIRRUPS
    fy, hoop_fy = (
        beam.fy or rules.usual_grade(given.size if given else size),
        beam.hoop_fy or rules.usual_grade(hoops.size),
    )
    in_two_layers = 2 * bars_in_a_layer(beam.shape.width, size, beam.cover + hoops.size.diameter)
    room = max(min(in_two_layers, int(MOST_TENSION_RATIO * beam.shape.area / size.area)), 2)
    pair = Bars(2, size, "assumed")
    section = BeamSection(
        beam.shape,
        flange,
        beam.concrete.fc,
        beam.top or pair,
        beam.bottom or pair,
        fy,
        hoops,
        hoop_fy,
        beam.cover,
    )
    # A second layer shortens the lever arm, so the count is found again with it.
    for _ in range(2):
        top, bottom = (max(math.ceil(area / size.area), 2) for area in _areas(section, size, demands, rules))
        section = replace(
            section,
            top=beam.top or replace(pair, count=min(top, room)),
            bottom=beam.bottom or replace(pair, count=min(bottom, room)),
        )
    return section, bool((beam.top or top <= room) and (beam.bottom or bottom <= room))


def _areas(section: BeamSection, size: BarSize, demands: Demands, rules: Rules) -> tuple[float, float]:
    """Of the top and the bottom bars."""
    depth = min(web.effective_depth for web in section.webs)
    long_term, short_term = (
        stress * LEVER_ARM_RATIO * depth for stress in (long_term_stress(section.fy, size), section.fy)
    )
    ends = zip(demands.moment.gravity[0].tolist(), demands.moment.quake[0].tolist(), strict=True)
    least = LEAST_BEAM_BARS * rules.minimum_scale * section.shape.width * depth
    top = bottom = least
    for sagging, quake in ends:
        top = max(top, -sagging / long_term, (rules.quake_scale * quake - sagging) / short_term)
        bottom = max(bottom, sagging / long_term, (rules.quake_scale * quake + sagging) / short_term)
    bottom = max(bottom, LEAST_BOTTOM_SHARE * max(top, demands.span_moment / long_term))
    if rules.checks_ultimate:
        # At the mechanism one end hogs and the other sags, so only the sum matters.
        both = rules.quake_scale * demands.moment.ultimate[0].sum() / beam_moment(1.0, section.fy, depth)
        short_by = max(float(both) - top - bottom - _slab_bars(section), 0.0)
        top, bottom = top + short_by / 2, bottom + short_by / 2
    return top, bottom


def _slab_bars(section: BeamSection) -> float:
    """As an area of main bars."""
    return SLAB_BAR_RATIO * section.flange.area * SLAB_BAR_FY / section.fy


def _stirrups(
    beam: Beam, section: BeamSection, clear_span: float, demands: Demands, rules: Rules
) -> tuple[Hoops, bool]:
    web, gravity = (
        replace(section, shape=beam.shape).webs[HOGGING],
        float(np.abs(demands.shear.gravity[0]).max()),
    )
    quake = rules.quake_scale * float(demands.shear.quake[0].max())
    far_top, far_bottom = beam.top_at_end or section.top, beam.bottom_at_end or section.bottom
    bars = max(section.top.area + far_bottom.area, far_top.area + section.bottom.area) + _slab_bars(section)
    at_yield = beam_moment(bars, section.fy, section.webs[HOGGING].effective_depth) / clear_span
    if section.prestress:
        at_yield = (
            sum(prestressed_beam(section, side).ultimate_moment for side in (SAGGING, HOGGING)) / clear_span
        )
    span_ratio = clear_span / 2 / web.effective_depth

    def suffices(hoops: Hoops) -> bool:
        if not allows(web, section.fc, hoops, section.hoop_fy, gravity, quake, span_ratio / 2):
            return False
        strength = ShearSection.of(web, section.fc, hoops, section.hoop_fy).strength(span_ratio)
        return not rules.checks_ultimate or bool(strength >= gravity + SHEAR_MARGIN * at_yield)

    widest = (
        min(section.shape.depth / 2, 250.0)
        if rules.has_close_hoops
        else min(0.75 * section.shape.depth, 300.0)
    )
    usual = (200.0, 150.0, 100.0) if rules.checks_ultimate else (300.0, 250.0, 200.0, 150.0, 100.0)
    pitches = [beam.hoop_pitch] if beam.hoop_pitch else [own for own in usual if own <= max(widest, 100.0)]
    return choose_hoops(rules, web.width, pitches, suffices)
