"""The runs as tables: against their criteria, with what decides each, and with what each leaves."""

from collections.abc import Callable, Collection, Sequence
from typing import get_args

from taishin.analysis.history.record import Check, Criterion, History, Run
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue
from taishin.reports.history import phrases
from taishin.reports.history.outcome import numbered
from taishin.reports.numbers import demand_ratio, fixed, whole
from taishin.reports.pdf.blocks import Band, Block, Cell, Paragraph, Row, Section, Subheading, Table
from taishin.reports.shortening import shorten

MOTION_WIDTH = 44
MOST_IMBALANCE = 0.01
MOST_ELEMENTS = 10


def motion_name(run: Run, say: Catalogue, width: int = MOTION_WIDTH) -> str:
    return shorten(phrases.motion(run, say), width)


def criteria_table(history: History, say: Catalogue, shown: Collection[int] | None = None) -> Table:
    """Of the runs with these numbers, or of all."""
    used = {_column(check) for run in history.runs for check in run.checks}
    columns = [own for own in get_args(Criterion) if own in used]

    def cells(run: Run, cell: Callable[[Run, Check], Cell]) -> list[Cell | str]:
        checks = {_column(check): check for check in run.checks}
        return [cell(run, checks[own]) if own in checks else Cell("–", "muted") for own in columns]

    def limit(_: Run, check: Check) -> Cell:
        return Cell(f"≤ {phrases.figure(check.criterion, check.limit)}", "muted")

    def value(run: Run, check: Check) -> Cell:
        return Cell(phrases.peak(run, check.criterion, check.value), "plain" if check.passed else "bad")

    rows: list[Row] = []
    for level, all_of_it in numbered(history).items():
        if not (runs := [(number, run) for number, run in all_of_it if shown is None or number in shown]):
            continue
        rows.append(Band(say(f"report.motion.{level}")))
        rows.append(
            ["", Cell(say("history.column.limit"), "muted"), "", "", "", *cells(runs[0][1], limit), ""]
        )
        for number, run in runs:
            name = motion_name(run, say, MOTION_WIDTH - 11 * max(len(columns) - 4, 0))
            shaking = (phrases.angle(run), fixed(run.pga_ms2, 2), fixed(run.pgv_ms, 2))
            result = Cell(phrases.result(run, say), "plain" if run.passed else "bad")
            rows.append([str(number), name, *shaking, *cells(run, value), result])
    header = _header(("number", "motion", "direction", "pga", "pgv", *columns, "result"), say)
    return Table(header, f"rLrrr{'r' * len(columns)}l", rows)


def runs_section(structure: History, history: History, say: Catalogue, with_criteria: bool) -> Section:
    def decides(run: Run) -> list[Cell | str]:
        check, (where, guid) = run.governing, phrases.place(structure, history, run, say)
        words = phrases.what_governs(run, say)
        return [Cell(words, "plain" if check.passed else "bad", shorten(where, 80)), Cell(guid, "code")]

    blocks: list[Block] = [criteria_table(structure, say)] * with_criteria
    blocks += [
        Paragraph(say("history.runs.intro")),
        _by_run(structure, ("governs", "guid"), "Ll", decides, say, "l"),
    ]
    return Section("runs", say("history.runs.title"), blocks)


def aftermath_section(history: History, say: Catalogue) -> Section:
    def peaks(run: Run) -> list[Cell | str]:
        residual = phrases.drift(run.residual_drift) if run.outcome == "finished" else "–"
        roof, shear = whole(1000 * run.max_roof_displacement_m), whole(run.max_base_shear_kn)
        return [fixed(run.duration_s, 1), f"{run.step_s:.3g}", roof, shear, residual]

    def energies(run: Run) -> list[Cell | str]:
        own = run.energy
        parts = (own.input_kj, own.kinetic_kj, own.damping_kj, own.members_kj, own.devices_kj)
        error = Cell(demand_ratio(100 * own.error), "bad" if own.error > MOST_IMBALANCE else "plain")
        return [*(whole(part) if own.input_kj >= 1000 else fixed(part, 2) for part in parts), error]

    blocks: list[Block] = [
        Paragraph(say("history.aftermath.intro")),
        _by_run(history, ("duration", "step", "roof", "base_shear", "residual"), "rrrrr", peaks, say),
        Subheading(say("history.aftermath.energy")),
        Paragraph(say("history.aftermath.energy_intro")),
        _by_run(
            history, ("input", "kinetic", "damping", "members", "devices", "error"), "rrrrrr", energies, say
        ),
    ]
    return Section("aftermath", say("history.aftermath.title"), blocks)


def peaks_section(history: History, say: Catalogue) -> Section | None:
    elements, rows = {own.guid: own for own in history.elements}, list[Row]()
    known = [peak for peak in history.peaks if peak.guid in elements]
    by_use = sorted(known, key=lambda peak: -(peak.use or 0.0))[:MOST_ELEMENTS]
    by_ductility = sorted(known, key=lambda peak: -(peak.ductility or 0.0))[: MOST_ELEMENTS // 2]
    for peak in dict.fromkeys([*by_use, *by_ductility]):
        element = elements[peak.guid]
        use, ductility = ("–" if own is None else demand_ratio(own) for own in (peak.use, peak.ductility))
        named = (say.role(element.role), shorten(element.name, naming.NAME_WIDTH), Cell(peak.guid, "code"))
        rows.append([*named, Cell(use, "bad" if (peak.use or 0.0) > 1 else "plain"), ductility])
    header = [say(f"report.column.{key}") for key in ("role", "member", "guid", "use", "mu")]
    blocks: list[Block] = [Paragraph(say("history.peaks.intro")), Table(header, "lLlrr", rows)]
    return Section("peaks", say("history.peaks.title"), blocks) if rows else None


def _by_run(
    history: History,
    columns: Sequence[str],
    layout: str,
    cells: Callable[[Run], list[Cell | str]],
    say: Catalogue,
    names: str = "L",
) -> Table:
    rows: list[Row] = []
    for level, runs in numbered(history).items():
        rows.append(Band(say(f"report.motion.{level}")))
        for number, run in runs:
            ended = "" if run.outcome == "finished" else _ending(run, say)
            rows.append(
                [str(number), Cell(motion_name(run, say), under=ended), phrases.angle(run), *cells(run)]
            )
    return Table(_header(("number", "motion", "direction", *columns), say), f"r{names}r{layout}", rows)


def _ending(run: Run, say: Catalogue) -> str:
    return say("history.ended", result=phrases.result(run, say), time=run.duration_s)


def _column(check: Check) -> Criterion:
    return "ductility" if check.criterion == "no_yield" else check.criterion


def _header(keys: Sequence[str], say: Catalogue) -> list[str]:
    return [say(f"history.column.{key}") for key in keys]
