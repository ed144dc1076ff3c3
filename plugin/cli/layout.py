"""What the screens of the commands are made of."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from rich import box
from rich.console import Group, RenderableType
from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from taishin.analysis.assessment import Assessment, Finding
from taishin.analysis.history.record import History
from taishin.cli.terminal import console, plain, tell
from taishin.reports import naming, numbers
from taishin.reports.catalogue import Catalogue
from taishin.reports.verdict import demand_caution

WIDEST = 100
"""Columns of text; longer lines are hard to read."""
MOST_MESSAGES = 3
"""Of one kind of finding."""
SPELT_OUT = (
    "setting_unmatched",
    "schedule_unmatched",
    "schedule_empty",
    "schedule_columns_unread",
    "unmatched_material",
    "material_overruled",
    "several_structures",
    "slits_unknown",
    "tall_building",
    "rooms_shut_off",
)
_SEVERITY_STYLES = {"error": "bold red", "warning": "yellow", "info": "dim"}


def show_parts(parts: Iterable[RenderableType]) -> None:
    out = console()
    for part in parts:
        # In a group, a text keeps its own way of breaking lines.
        out.print(Group(part), width=min(out.width, WIDEST))
        out.line()


def findings_table(findings: tuple[Finding, ...], say: Catalogue, in_full: bool = False) -> Table:
    """Every kind of finding is shown, worst first."""
    table = labelled_list()
    for severity, style in _SEVERITY_STYLES.items():
        kinds = defaultdict(list)
        for finding in findings:
            if finding.severity == severity:
                kinds[finding.code].append(finding)
        for alike in kinds.values():
            table.add_row(
                plain(say(f"severity.{severity}"), style), plain("\n".join(_lines(alike, say, in_full)))
            )
    return table


def _lines(alike: list[Finding], say: Catalogue, in_full: bool) -> Iterator[str]:
    """Errors, unused settings and what slits would change are spelt out. Of the rest, the title is enough."""
    first = alike[0]
    if in_full or first.severity == "error" or first.code in SPELT_OUT:
        yield from (finding.message for finding in alike[:MOST_MESSAGES])
        if len(alike) > MOST_MESSAGES:
            yield say("terminal.more_findings", count=len(alike) - MOST_MESSAGES)
    else:
        title = say(f"finding.{first.code}.title")
        yield title if len(alike) == 1 else say("terminal.repeated", finding=title, count=len(alike))


def list_written(folder: Path, names: Iterable[str], say: Catalogue) -> None:
    tell(say("terminal.written"), "bold")
    for name in names:
        tell(f"  {folder / name}")


def verdict_panel(title: str, colour: str, body: RenderableType) -> Panel:
    return Panel(body, title=plain(title, "bold"), title_align="left", border_style=colour, padding=(0, 2))


def ruled_table(*, collapse_padding: bool = False) -> Table:
    return Table(box=box.SIMPLE_HEAD, show_edge=False, header_style="dim", collapse_padding=collapse_padding)


def labelled_list() -> Table:
    """Each row is a short label, and words that may run over several lines."""
    table = Table.grid(padding=(0, 2, 0, 1), pad_edge=True, collapse_padding=True)
    table.add_column(no_wrap=True)
    table.add_column(overflow="fold")
    return table


def building_facts(key: str, result: Assessment | History, say: Catalogue) -> str:
    return say(
        key,
        storeys=naming.storey_count(result.building.storeys),
        height=numbers.fixed(result.building.height_m, 1),
        weight=numbers.whole(result.building.weight_kn),
        period=numbers.fixed(result.periods_s[0], 2),
    )


def footnote(result: Assessment | History, say: Catalogue) -> Text:
    assumed = say("terminal.assumed", count=len(result.assumptions))
    return plain(f"{assumed}\n{demand_caution(result.basis, say)}", "dim")
