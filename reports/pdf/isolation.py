"""The section on base isolation."""

from collections import defaultdict
from collections.abc import Sequence

from taishin.analysis.assessment import Assessment
from taishin.analysis.rating.system_findings import MOST_LAYER_ECCENTRICITY
from taishin.analysis.rating.system_summary import LONGEST_FIXED_PERIOD, MOST_SLENDERNESS
from taishin.analysis.system_results import IsolationResult, IsolatorResult
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue
from taishin.reports.figures import isolation as figures
from taishin.reports.figures import marks
from taishin.reports.numbers import demand_ratio, fixed, percent, three_figures, whole
from taishin.reports.pdf.blocks import Block, Pairs, Panel, Paragraph, Row, Section, Subheading, Table
from taishin.reports.pdf.cells import judged, more, source_cell, spread
from taishin.reports.systems import layer_outcome, outcome

MOST_GROUPS = 30
_COLUMNS = ("group", "names", "count", "first", "second", "yield", "moved", "limit")


def isolation_section(assessment: Assessment, say: Catalogue) -> Section | None:
    if (layer := assessment.isolation) is None:
        return None
    groups = _groups(layer.isolators)[:MOST_GROUPS]
    key = [
        (marks.REACHED, say("report.cores.reached")),
        (figures.LIMIT, say("report.isolation.limit")),
    ]
    panels = [
        [Panel(say("report.isolation.curve"), figures.layer_curve(layer, say))],
        [Panel(say("report.isolation.plan"), figures.layer_plan(layer, groups, assessment.building.storeys))],
    ]
    header = [*(say(f"report.isolation.column.{key}") for key in _COLUMNS), say("system.column.source")]
    blocks: list[Block] = [
        Paragraph(say("report.isolation.intro", direction=naming.direction(layer.direction_deg))),
        *([] if layer.reached else [Paragraph(say("report.isolation.not_reached"), "bad")]),
        Pairs([[_checks(layer, say)], [_facts(layer, say)]]),
        Pairs(panels, key),
        Subheading(say("report.isolation.isolators")),
        Paragraph(say("report.isolation.isolators_intro")),
        Table(header, "rLrrrrrrl", [_row(number, group, say) for number, group in enumerate(groups, 1)]),
        *more(len(layer.isolators) - sum(map(len, groups)), say),
    ]
    return Section("isolation", say("report.isolation.title"), blocks)


def _checks(layer: IsolationResult, say: Catalogue) -> Table:
    moved = "≥ " * (not layer.reached) + whole(layer.displacement_mm)
    rows: list[Row] = [
        [
            say("report.isolation.displacement"),
            moved,
            whole(layer.limit_mm),
            judged(layer_outcome(layer), say),
        ]
    ]
    for key, value, written, limit in (
        ("fixed_period", layer.fixed_period_s, fixed(layer.fixed_period_s, 3), LONGEST_FIXED_PERIOD),
        ("slenderness", layer.slenderness, demand_ratio(layer.slenderness), MOST_SLENDERNESS),
        ("eccentricity", layer.eccentricity, fixed(layer.eccentricity, 4), MOST_LAYER_ECCENTRICITY),
    ):
        rows.append(
            [say(f"report.isolation.{key}"), written, f"{limit:g}", judged(outcome(value <= limit), say)]
        )
    return Table(
        [say(f"system.column.{key}") for key in ("check", "value", "limit", "outcome")], "Lrrl", rows
    )


def _facts(layer: IsolationResult, say: Catalogue) -> Table:
    facts = {
        "period": fixed(layer.period_s, 2),
        "damping": percent(layer.damping),
        "coefficient": fixed(layer.shear_coefficient, 3),
        "weight": whole(layer.weight_kn),
        "count": whole(len(layer.isolators)),
    }
    return Table([], "Lr", [[say(f"report.isolation.fact.{key}"), value] for key, value in facts.items()])


def _groups(isolators: Sequence[IsolatorResult]) -> list[list[IsolatorResult]]:
    """Those that agree to two figures, since each assumed one is sized for its own load."""
    groups = defaultdict(list)
    for own in sorted(isolators, key=lambda own: -own.stiffness_kn_mm):
        values = (own.stiffness_kn_mm, own.post_yield_stiffness_kn_mm, own.yield_kn or 0.0)
        sizes = values[:1] if own.source == "assumed" else values
        groups[own.source, own.limit_mm, *(f"{value:.1e}" for value in sizes)].append(own)
    return sorted(groups.values(), key=len, reverse=True)


def _row(number: int, group: Sequence[IsolatorResult], say: Catalogue) -> Row:
    return [
        str(number),
        naming.some_names((own.name for own in group), say),
        whole(len(group)),
        spread((own.stiffness_kn_mm for own in group), three_figures, say),
        spread((own.post_yield_stiffness_kn_mm for own in group), three_figures, say),
        spread((own.yield_kn for own in group), three_figures, say),
        whole(max(own.displacement_mm for own in group)),
        spread((own.limit_mm for own in group), whole, say),
        source_cell(group[0].source, say),
    ]
