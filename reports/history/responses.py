"""The sections with figures: envelopes, spectra, traces and the isolated layer."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle

from taishin.analysis.history.record import History, Level, Run
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue
from taishin.reports.figures import motions
from taishin.reports.figures.envelopes import LIMIT, Line, envelopes
from taishin.reports.figures.marks import Mark
from taishin.reports.history import phrases
from taishin.reports.history.outcome import gravity, numbered
from taishin.reports.history.runs import motion_name
from taishin.reports.numbers import demand_ratio, fixed, whole
from taishin.reports.pdf.blocks import (
    Band,
    Block,
    Cell,
    Key,
    Pairs,
    Panel,
    Paragraph,
    Row,
    Section,
    Subheading,
    Table,
    Together,
)
from taishin.reports.pdf.cells import more

MOST_TRACES = 12
_COLOURS = ("#1f4468", "#2f9bd0", "#14996b", "#d98200", "#8a4fb0", "#c2558b", "#7a6a1f", "#6f7b87")


def envelope_blocks(
    history: History, level: Level, say: Catalogue, height: float | None = None
) -> list[Block]:
    lines, key = list[Line](), list[tuple[Mark, str]]()
    for mark, runs in _by_motion(history, level):
        name = motion_name(runs[0], say)
        if finished := [run for run in runs if run.outcome == "finished"]:
            lines.append((mark, finished))
            key.append((mark, name))
        if ended := [run for run in runs if run.outcome != "finished"]:
            lines.append((replace(mark, shape="dashed"), ended))
            result = phrases.result(max(ended, key=gravity), say)
            key.append((lines[-1][0], say("history.envelopes.ended", motion=name, result=result)))
    panel = Panel(say(f"report.motion.{level}"), envelopes(history, lines, say, height))
    return [panel, Key([*key, (LIMIT, say("history.column.limit"))])]


def envelopes_section(history: History, say: Catalogue) -> Section:
    blocks: list[Block] = [Paragraph(say("history.envelopes.intro"))]
    rows: list[Row] = []
    for level, runs in numbered(history).items():
        blocks.append(Together(envelope_blocks(history, level, say)))
        rows.append(Band(say(f"report.motion.{level}")))
        top_down = reversed(range(len(history.building.storeys)))
        rows += [_storey_row(history, index, [run for _, run in runs]) for index in top_down]
    keys = ("drift", "shear_kn", "acceleration_ms2", "displacement", "ductility", "residual")
    header = [say("report.column.storey"), *(say(f"history.envelopes.{key}") for key in keys)]
    blocks += [Subheading(say("history.envelopes.table")), Table(header, "lRRRRRR", rows)]
    return Section("envelopes", say("history.envelopes.title"), blocks)


def spectra_section(history: History, say: Catalogue) -> Section:
    panels: list[list[Block]] = []
    for level in numbered(history):
        lines = [(mark, runs[0]) for mark, runs in _by_motion(history, level)]
        panel = Panel(say(f"report.motion.{level}"), motions.spectra(history, lines, say))
        panels.append([panel, Key([(mark, motion_name(run, say)) for mark, run in lines])])
    key = [(motions.SITE, say("history.spectra.site")), (motions.PERIOD, phrases.period(history, say))]
    return Section(
        "spectra", say("history.spectra.title"), [Paragraph(say("history.spectra.intro")), Pairs(panels, key)]
    )


def traces_section(history: History, say: Catalogue) -> Section:
    worst = [max(runs, key=gravity) for level in numbered(history) for _, runs in _by_motion(history, level)]
    shown = sorted(worst, key=gravity, reverse=True)[:MOST_TRACES]
    panels = [[Panel(_title(history, run, say), motions.traces(run, say))] for run in worst if run in shown]
    blocks: list[Block] = [Paragraph(say("history.traces.intro")), Pairs(panels, together=2)]
    blocks += more(len(worst) - len(shown), say)
    return Section("traces", say("history.traces.title"), blocks)


def isolation_section(history: History, say: Catalogue) -> Section | None:
    if not history.isolated:
        return None
    rows, panels = list[Row](), list[list[Block]]()
    for level, runs in numbered(history).items():
        number, run = max(runs, key=lambda own: own[1].max_isolator_displacement_m or 0.0)
        check = next(own for own in run.checks if own.criterion == "isolator_displacement")
        use = Cell(demand_ratio(check.value), "plain" if check.passed else "bad")
        moved = whole(1000 * (run.max_isolator_displacement_m or 0.0))
        rows.append(
            [
                say(f"report.motion.{level}"),
                str(number),
                motion_name(run, say),
                phrases.angle(run),
                moved,
                use,
            ]
        )
        panels.append([Panel(_title(history, run, say), motions.isolator_trace(run, say))])
        panels.append([Panel(say("history.isolation.loop", number=number), motions.isolator_loop(run, say))])
    header = ["", *(say(f"history.column.{key}") for key in ("number", "motion", "direction"))]
    header += [say("history.isolation.moved"), say("history.isolation.use")]
    blocks: list[Block] = [
        Paragraph(say("history.isolation.intro")),
        Table(header, "lrLrrr", rows),
        Pairs(panels, together=2),
    ]
    return Section("isolation", say("history.isolation.title"), blocks)


def _by_motion(history: History, level: Level) -> list[tuple[Mark, list[Run]]]:
    """The runs that differ only in direction. A motion has one colour at both levels."""
    colours = dict(zip(dict.fromkeys(run.motion for run in history.runs), cycle(_COLOURS), strict=False))
    groups: dict[tuple[str, str | None, float], list[Run]] = {}
    for _, run in numbered(history)[level]:
        groups.setdefault((run.motion, run.across, run.scale), []).append(run)
    if len({motion for motion, _, _ in groups}) < len(groups):
        chosen = [colour for _, colour in zip(groups, cycle(_COLOURS), strict=False)]
    else:
        chosen = [colours[motion] for motion, _, _ in groups]
    return [
        (Mark("solid", colour, size=0.9), runs) for colour, runs in zip(chosen, groups.values(), strict=True)
    ]


def _storey_row(history: History, index: int, runs: Sequence[Run]) -> Row:
    def most(name: str) -> float:
        return float(max(getattr(run.storeys[index], name) for run in runs))

    limits = {check.criterion: check.limit for check in runs[0].checks}
    residuals = [run.storeys[index].residual_drift for run in runs if run.outcome == "finished"]
    is_leaning = most("drift") > limits["storey_drift"]
    is_yielding = most("ductility") > (limits.get("ductility") or limits["no_yield"])
    return [
        naming.storey(history, index),
        Cell(phrases.drift(most("drift")), "bad" if is_leaning else "plain"),
        whole(most("shear_kn")),
        fixed(most("acceleration_ms2"), 2),
        fixed(1000 * most("displacement_m"), 1),
        Cell(demand_ratio(most("ductility")), "bad" if is_yielding else "plain"),
        phrases.drift(max(residuals)) if len(residuals) == len(runs) else "–",
    ]


def _title(history: History, run: Run, say: Catalogue) -> str:
    return say(
        "history.traces.panel",
        number=next(number for number, own in enumerate(history.runs, 1) if own is run),
        motion=motion_name(run, say, 32),
        direction=phrases.angle(run),
        level=say(f"history.level.{run.level}"),
        result=phrases.result(run, say),
    )
