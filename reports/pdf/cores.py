"""The section on core walls. All but its first paragraph serves a time history as well as a push."""

from collections.abc import Sequence
from typing import get_args

from taishin.analysis.assessment import Assessment, StoreySummary
from taishin.analysis.system_results import CoreCheck, CoreCriterion, CoreResult
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue
from taishin.reports.figures import cores as figures
from taishin.reports.figures import marks
from taishin.reports.numbers import drift, fixed, percent, whole
from taishin.reports.pdf.blocks import (
    Block,
    Cell,
    Pairs,
    Panel,
    Paragraph,
    Row,
    Section,
    Subheading,
    Table,
    Together,
)
from taishin.reports.pdf.cells import judged, more, sourced
from taishin.reports.shortening import shorten
from taishin.reports.systems import core_outcome, outcome

MOST_IN_FULL = 3
MOST_ROWS = 60
NAME_WIDTH = 24


def cores_section(assessment: Assessment, say: Catalogue) -> Section | None:
    if not assessment.cores:
        return None
    blocks = core_blocks(assessment.cores, assessment.building.storeys, say, say("report.cores.pushed"))
    return Section("cores", say("report.cores.title"), blocks)


def core_blocks(
    cores: Sequence[CoreResult], storeys: Sequence[StoreySummary], say: Catalogue, when: str = ""
) -> list[Block]:
    """`when` says which analysis the values are from."""
    words = [Paragraph(say("report.cores.intro")), *([Paragraph(when)] if when else [])]
    if not all(core.reached for core in cores):
        words.append(Paragraph(say("report.cores.not_reached"), "bad"))
    header = [
        *(say(f"report.cores.column.{key}") for key in ("number", "core")),
        say("report.column.storeys"),
        *(say(f"report.cores.short.{criterion}") for criterion in get_args(CoreCriterion)),
        *(say(f"report.cores.column.{key}") for key in ("needed", "confined")),
        say("system.column.outcome"),
    ]
    rows = [_overview(number, core, storeys, say) for number, core in enumerate(cores[:MOST_ROWS], 1)]
    # Of cores that fare the same, as in a symmetric building, one is enough.
    unlike: dict[object, tuple[int, CoreResult]] = {}
    for number, core in enumerate(cores, 1):
        unlike.setdefault((core.shape, core.storeys, *map(_use, core.checks)), (number, core))
    return [
        Pairs([words, [Panel(say("report.cores.plan"), figures.core_plan(cores, storeys))]]),
        Paragraph(say("report.cores.overview")),
        Table(header, "rLlrrrrrrrrl", rows),
        *more(len(cores) - len(rows), say),
        *(_in_full(number, core, storeys, say) for number, core in list(unlike.values())[:MOST_IN_FULL]),
    ]


def _overview(number: int, core: CoreResult, storeys: Sequence[StoreySummary], say: Catalogue) -> Row:
    first, last = core.storeys
    return [
        str(number),
        Cell(shorten(core.name, NAME_WIDTH), under=say(f"report.cores.shape.{core.shape}")),
        naming.storey_runs(storeys, range(first, last + 1), say),
        *map(_use, core.checks),
        _needed(core),
        Cell(whole(core.base.confined_length_mm), "caution" if core.ends_source == "assumed" else "plain"),
        judged(core_outcome(core), say),
    ]


def _use(check: CoreCheck) -> Cell:
    return Cell(
        fixed(check.value / check.limit, 2) if check.limit else "–", "plain" if check.passed else "bad"
    )


def _needed(core: CoreResult) -> Cell:
    """In less shaking than was asked for, it is only the least that may be needed."""
    base = core.base
    is_short = base.needed_length_mm > base.confined_length_mm
    return Cell("≥ " * (not core.reached) + whole(base.needed_length_mm), "bad" if is_short else "plain")


def _in_full(number: int, core: CoreResult, storeys: Sequence[StoreySummary], say: Catalogue) -> Together:
    base = core.base
    title = say(
        "report.cores.heading",
        number=number,
        name=shorten(core.name, naming.NAME_WIDTH),
        outcome=say(f"system.outcome.{core_outcome(core)}"),
    )
    rows: list[Row] = [
        [
            say(f"report.cores.criterion.{check.criterion}"),
            _figure(check.criterion, check.value),
            _figure(check.criterion, check.limit) if check.limit else "–",
            naming.storey_name(storeys, check.storey, 10),
            judged(outcome(check.passed, core.reached), say),
        ]
        for check in core.checks
    ]
    columns = ("system.column.check", "system.column.value", "system.column.limit", "report.column.storey")
    checks = Table([say(key) for key in (*columns, "system.column.outcome")], "Lrrll", rows)
    key = [
        (marks.REACHED, say("report.cores.reached")),
        (figures.CONFINED, say("report.cores.confined_zone")),
        (figures.NEUTRAL_AXIS, say("report.cores.neutral_axis")),
        (figures.PEAK_STRAIN, say("report.cores.peak_strain")),
    ]
    pushed = naming.direction(core.direction_deg)
    panels = [
        [Panel(say("report.cores.curve", axial=whole(base.axial_kn)), figures.moment_curvature(base, say))],
        [Panel(say("report.cores.picture", direction=pushed), figures.strain_picture(base, say))],
    ]
    return Together([Subheading(title), Pairs([[checks], [_facts(core, say)]]), Pairs(panels, key)])


def _figure(criterion: CoreCriterion, value: float) -> str:
    if criterion == "storey_drift":
        return drift(value)
    return fixed(value, 5) if criterion == "curvature" else percent(value, 3)


def _facts(core: CoreResult, say: Catalogue) -> Table:
    base, ends = core.base, say("report.comma").join((core.end_bars, core.end_hoops))
    facts: dict[str, Cell | str] = {
        "concrete": f"{whole(core.thickness_mm)} / {core.fc_mpa:.3g}",
        "ends": sourced(ends, core.ends_source, say) if core.end_bars else say("report.cores.no_ends"),
        "confinement": f"{fixed(core.confining_stress_mpa, 1)} / {fixed(core.confined_fc_mpa, 1)}"
        if core.end_bars
        else "–",
        "axial": fixed(base.axial_ratio, 2),
        "depth": whole(depth) if (depth := base.neutral_axis_mm or 0.0) > 0 else "–",
        "needed": _needed(core),
        "confined": whole(base.confined_length_mm),
    }
    return Table([], "Lr", [[say(f"report.cores.fact.{key}"), value] for key, value in facts.items()])
