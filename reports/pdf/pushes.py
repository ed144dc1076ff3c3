"""The sections that draw each push: capacity against demand, storey shear, and hinges."""

from collections.abc import Iterator
from string import ascii_uppercase

from taishin.analysis.assessment import Assessment, Case, Limit
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue
from taishin.reports.figures import capacity, marks
from taishin.reports.figures.elevation import hinge_elevation
from taishin.reports.figures.marks import GOVERNING, HINGES, LIMITS
from taishin.reports.figures.plan import key_plan
from taishin.reports.figures.storey_shear import storey_mark, storey_shear_diagram
from taishin.reports.frames import Framing, PlaneFrame
from taishin.reports.numbers import drift, fixed, whole
from taishin.reports.pdf.blocks import Band, Block, Cell, Pairs, Panel, Paragraph, Row, Section, Table
from taishin.reports.systems import is_damped
from taishin.reports.verdict import cause_of, multiplier_of

MOST_DIRECTIONS = 8
MOST_TALL_DIRECTIONS = 4
"""Of those with elevations, which take half a page each for a tower."""
MOST_KEYED_STOREYS = 10
MOST_STOREYS_IN_TWO_ROWS = 6
"""Taller elevations move between pages a row at a time, or they would leave pages half empty."""


def shown_cases(assessment: Assessment, most: int = MOST_DIRECTIONS) -> list[Case]:
    """Of many directions, those that set the rating and then the least safe, in their own order."""
    cases = assessment.cases
    weakest = min(cases, key=lambda case: min(storey.strength_ratio for storey in case.storeys))
    deciding = (assessment.governing("damage")[0], assessment.governing("safety")[0], weakest)
    ranked = sorted(
        range(len(cases)),
        key=lambda i: (all(cases[i] is not case for case in deciding), cases[i].limits.safety.multiplier),
    )
    return [cases[index] for index in sorted(ranked[:most])]


def push_name(case: Case, say: Catalogue) -> str:
    return say("report.push", direction=naming.direction(case.direction_deg))


def capacity_section(assessment: Assessment, say: Catalogue) -> Section:
    cases, has_devices = shown_cases(assessment), is_damped(assessment)
    has_function_demand = any(map(capacity.own_function_demand, cases))
    key = [
        (marks.CURVE, say("report.capacity.curve")),
        (capacity.RARE_DEMAND, say("report.capacity.rare" if has_devices else "report.motion.rare")),
        *[(capacity.FUNCTION_DEMAND, say("report.capacity.function"))] * has_function_demand,
        (capacity.VERY_RARE_DEMAND, say("report.capacity.very_rare")),
        (capacity.SECANT, say("report.capacity.secant")),
        *((LIMITS[name], say(f"limit.{name}")) for name in assessment.limit_names),
        *(
            (mark.hollow(), say("report.capacity.uncapped_key", limit=say(f"limit.{name}")))
            for name, mark in LIMITS.items()
            if any(capacity.uncapped_limit(case, name) for case in cases)
        ),
    ]
    panels = [
        [Panel(_capacity_title(case, say), capacity.capacity_diagram(case, assessment.spectrum, say))]
        for case in cases
    ]
    blocks: list[Block] = [Paragraph(say("report.capacity.intro"))]
    if has_devices:
        blocks.append(Paragraph(say("report.capacity.devices")))
    if assessment.isolation:
        blocks.append(Paragraph(say("report.capacity.isolated")))
    if len(cases) < len(assessment.cases):
        blocks.append(Paragraph(say("report.capacity.some", shown=len(cases), total=len(assessment.cases))))
    columns = ("limit", "multiplier", "sd", "sa", "period", "base_shear", "drift", "mu", "fh", "governed")
    rows = [row for case in cases for row in _limit_rows(assessment, case, say)]
    blocks += [
        Pairs(panels, key),
        Table([say(f"report.column.{c}") for c in columns], "lrrrrrrrrL", rows),
    ]
    return Section("capacity", say("report.capacity.title"), blocks)


def _capacity_title(case: Case, say: Catalogue) -> str:
    damage, safety = (multiplier_of(limit, say) for limit in (case.limits.damage, case.limits.safety))
    return say("report.capacity.panel", push=push_name(case, say), damage=damage, safety=safety)


def _limit_rows(assessment: Assessment, case: Case, say: Catalogue) -> Iterator[Row]:
    pattern, peak = say(f"report.pattern.{case.pattern}"), whole(case.max_base_shear_kn)
    yield Band(say("report.capacity.band", push=push_name(case, say), pattern=pattern, peak=peak))
    for name in assessment.limit_names:
        limit: Limit = getattr(case.limits, name)
        value = Cell(multiplier_of(limit, say), "bad" if limit.multiplier < 1 else "plain")
        cause = Cell(cause_of(limit, say), under=_where(assessment, limit, say))
        yield [say(f"limit.{name}"), value, *_point(limit), cause]
        if free := capacity.uncapped_limit(case, name):
            cells = (say("report.capacity.uncapped"), multiplier_of(free, say), *_point(free))
            cause = Cell(cause_of(free, say), "muted", _where(assessment, free, say))
            yield [*(Cell(text, "muted") for text in cells), cause]


def _point(limit: Limit) -> list[str]:
    return [
        fixed(100 * limit.sd_m, 2),
        fixed(limit.sa_ms2, 2),
        fixed(limit.period_s, 2),
        whole(limit.base_shear_kn),
        drift(limit.max_drift),
        fixed(limit.ductility, 2),
        fixed(limit.fh, 2),
    ]


def _where(assessment: Assessment, limit: Limit, say: Catalogue) -> str:
    member = assessment.governed_by(limit)
    if member is None:
        return " ".join(naming.device(assessment, limit, say)).strip()
    return f"{say.role(member.role)} {naming.place(assessment, [member], say)}"


def storey_shear_section(assessment: Assessment, say: Catalogue) -> Section:
    count = len(assessment.building.storeys)
    keyed = sorted({*range(0, count, -(-count // MOST_KEYED_STOREYS)), count - 1})
    key = [
        *((storey_mark(index, count), naming.storey(assessment, index)) for index in keyed),
        *((LIMITS[name], say(f"limit.{name}")) for name in ("damage", "safety")),
    ]
    panels = [
        [Panel(push_name(case, say), storey_shear_diagram(case, say))] for case in shown_cases(assessment)
    ]
    blocks: list[Block] = [Paragraph(say("report.shear.intro")), Pairs(panels, key)]
    return Section("shear", say("report.shear.title"), blocks)


def hinges_section(assessment: Assessment, say: Catalogue) -> Section:
    framing, labels = Framing(assessment.members, assessment.walls), dict[PlaneFrame, str]()
    panels: list[list[Block]] = []
    is_tall = len(assessment.building.storeys) > MOST_STOREYS_IN_TWO_ROWS
    cases = shown_cases(assessment, MOST_TALL_DIRECTIONS if is_tall else MOST_DIRECTIONS)
    for case in cases:
        for frame in framing.frames_for(case):
            label = labels.setdefault(frame, ascii_uppercase[len(labels)])
            title = say("report.hinges.panel", push=push_name(case, say), frame=label)
            panels.append([Panel(title, hinge_elevation(assessment, case, frame, say))])
    placement = assessment.building.placement
    x, y, z = (fixed(value, 2) for value in placement.origin_m)
    origin = say("report.hinges.origin", x=x, y=y, z=z, angle=fixed(placement.angle_deg, 1))
    words = [Paragraph(say(f"report.hinges.{part}")) for part in ("intro", "states")] + [Paragraph(origin)]
    if len(cases) < len(assessment.cases):
        words.append(Paragraph(say("report.hinges.some", shown=len(cases), total=len(assessment.cases))))
    plan = Panel(say("report.hinges.plan"), key_plan(assessment, labels))
    key = [(mark, say(f"state.{state}")) for state, mark in HINGES.items()]
    key.append((GOVERNING, say("report.hinges.governing")))
    elevations = Pairs(panels, key, together=2 if is_tall else 4)
    return Section("hinges", say("report.hinges.title"), [Pairs([words, [plan]]), elevations])
