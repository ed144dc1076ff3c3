"""The result on one screen: the verdict, what decides it, and what to look at."""

from collections.abc import Iterable, Iterator

from rich.console import Group, RenderableType
from rich.padding import Padding
from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from taishin.analysis.assessment import Assessment, Case, Limit, LimitName
from taishin.cli.layout import (
    MOST_MESSAGES,
    building_facts,
    findings_table,
    footnote,
    labelled_list,
    ruled_table,
    show_parts,
    verdict_panel,
)
from taishin.cli.terminal import plain
from taishin.reports import naming, numbers
from taishin.reports.catalogue import Catalogue
from taishin.reports.systems import DEVICE_ROLES, Remark, governing_device, strength_basis, system_remarks
from taishin.reports.verdict import grade_heading, grade_range


def show(assessment: Assessment, say: Catalogue) -> None:
    show_parts(_parts(assessment, say))


def _parts(assessment: Assessment, say: Catalogue) -> Iterator[RenderableType]:
    yield _verdict(assessment, say)
    yield Group(_limits(assessment, say), Padding(plain(say("terminal.scale"), "dim"), (0, 0, 0, 1)))
    if remarks := list(system_remarks(assessment, say)):
        yield _systems(remarks)
    if assessment.findings:
        yield findings_table(assessment.findings, say)
    if unknowns := [own.message for own in assessment.unknowns[:MOST_MESSAGES]]:
        yield Group(
            plain(say("unknown.title"), "bold"), *(Padding(plain(line), (0, 0, 0, 2)) for line in unknowns)
        )
    yield footnote(assessment, say)


def _verdict(assessment: Assessment, say: Catalogue) -> Panel:
    rating, building = assessment.rating, assessment.building
    colour = (
        "red" if rating.grade == 0 else "yellow" if rating.provisional or assessment.has_errors else "green"
    )
    heading = grade_heading(rating, say)
    lines = [plain(heading, f"bold {colour}"), plain(say(f"terminal.meaning.{rating.grade}"))]
    if rating.range:
        lines.append(plain(grade_range(rating, say)))
    if assessment.has_errors:
        lines.append(plain(say("terminal.has_errors"), "bold"))
    facts = building_facts(
        "terminal.isolated_building" if assessment.isolation else "terminal.building", assessment, say
    )
    title = assessment.source.file if assessment.source else building.name
    body = Group(*lines, plain(facts, "dim"))
    return verdict_panel(title, colour, body)


def _limits(assessment: Assessment, say: Catalogue) -> Table:
    rating = assessment.rating
    table = ruled_table()
    table.add_column(no_wrap=True)
    table.add_column(say("terminal.column.multiplier"), justify="right", no_wrap=True)
    if rating.range:
        table.add_column(say("terminal.column.range"), no_wrap=True)
    table.add_column(say("terminal.column.cause"), overflow="fold")
    for name in assessment.limit_names:
        table.add_row(*_limit_row(assessment, name, say))
    basis = strength_basis(assessment)
    meaning = say("terminal.strength_meaning" if basis == "ds" else f"terminal.strength_{basis}")
    strength = [plain(say("terminal.strength_ratio")), _figure(rating.strength_ratio)]
    table.add_row(*strength, *([""] if rating.range else []), plain(meaning))
    return table


def _systems(remarks: Iterable[Remark]) -> Table:
    table = labelled_list()
    for remark in remarks:
        table.add_row(plain(remark.title, "bold red" if remark.is_grave else "bold"), plain(remark.text))
    return table


def _limit_row(assessment: Assessment, name: LimitName, say: Catalogue) -> Iterator[RenderableType]:
    case, limit = assessment.governing(name)
    yield plain(say(f"limit.{name}"))
    yield _figure(getattr(assessment.rating, name), ">= " if limit.lower_bound else "")
    if assessment.rating.range:
        low, high = map(numbers.multiplier, getattr(assessment.rating.range, name))
        yield plain(say("terminal.between", low=low, high=high))
    holder = assessment.holder(name)
    push = say(
        "terminal.push",
        direction=case.direction_deg,
        drift=numbers.drift(limit.max_drift),
        storey=holder.building.storeys[_most_drifted(case, name)].name,
    )
    details = [
        *_place(holder, bool(assessment.structures), limit, say),
        say("terminal.by_gravity") if limit.by_gravity else push,
    ]
    yield Group(plain(say(f"cause.{limit.cause}")), plain(say("terminal.comma").join(details), "dim"))


def _place(assessment: Assessment, by_name: bool, limit: Limit, say: Catalogue) -> Iterator[str]:
    if by_name:
        yield assessment.building.name
    storey = "" if limit.storey is None else assessment.building.storeys[limit.storey].name
    if member := assessment.governed_by(limit):
        yield say(
            "terminal.member_over" if member.role in ("beam", "slab") else "terminal.member_in",
            member=naming.with_role(say.role(member.role), member.name or member.guid),
            storey=storey or assessment.building.storeys[member.storey].name,
        )
    elif device := governing_device(assessment, limit):
        yield naming.with_role(say.role(DEVICE_ROLES[limit.cause]), device.name or device.guid)
    elif storey:
        yield storey


def _most_drifted(case: Case, name: LimitName) -> int:
    """The storey with a limit's largest drift, which need not be that of the member that governs."""
    if name == "function" and (limit := case.limits.function):
        steps = zip(*(storey.drift for storey in case.storeys), strict=True)
        drifts = list(min(steps, key=lambda own: abs(max(own) - limit.max_drift)))
    else:
        drifts = [getattr(storey, f"drift_at_{name}") for storey in case.storeys]
    return drifts.index(max(drifts))


def _figure(value: float, prefix: str = "") -> Text:
    return plain(prefix + numbers.multiplier(value), "bold" if value >= 1 else "bold red")
