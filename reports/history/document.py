"""From a history to the bytes of its report."""

from collections.abc import Iterator
from dataclasses import replace

from taishin.analysis.history.record import History
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue, Language
from taishin.reports.history import phrases, responses, runs
from taishin.reports.history.first import first_page, shown_runs
from taishin.reports.history.outcome import structures_of, verdict_of
from taishin.reports.history.words import history_catalogue, history_in_words
from taishin.reports.numbers import fixed, whole
from taishin.reports.pdf.blocks import Block, Cell, Paragraph, Row, Section, Table
from taishin.reports.pdf.cores import core_blocks
from taishin.reports.pdf.findings import assumptions_and_basis, findings_section
from taishin.reports.pdf.members import elements_section
from taishin.reports.pdf.method import method_part, stand_ins_note
from taishin.reports.pdf.typesetting import typeset
from taishin.reports.shortening import shorten

_METHOD = ("reading", "papers", "practice", "own")


def render_history(history: History, language: Language = "en") -> bytes:
    """The report in this language. The same history always gives the same bytes."""
    history, say = history_in_words(history, language), history_catalogue(language)
    return typeset(
        "history.typ", first_page(history, say), _sections(history, say), history.taishin_version, say
    )


def _sections(history: History, say: Catalogue) -> Iterator[Section]:
    if history.structures:
        yield _structures_section(history, say)
    with_criteria = bool(history.structures) or len(shown_runs(history)) < len(history.runs)
    for own in (own for own in structures_of(history) if not all(run.fell_at_once for run in own.runs)):
        for section in (
            responses.envelopes_section(own, say),
            responses.spectra_section(own, say),
            responses.traces_section(own, say),
            responses.isolation_section(own, say),
            _cores_section(own, say),
            runs.runs_section(own, history, say, with_criteria),
            runs.aftermath_section(own, say),
        ):
            if section:
                yield replace(section, title=naming.titled(own, history, section.title, say))
    yield from filter(None, [runs.peaks_section(history, say)])
    yield elements_section(history, say)
    yield findings_section(history, say)
    yield assumptions_and_basis(history, _options(history, say), say)
    yield _method_section(history, say)


def _structures_section(history: History, say: Catalogue) -> Section:
    rows: list[Row] = []
    for own in history.structures:
        building, (x, y, _) = own.building, own.building.placement.origin_m
        verdict, most = verdict_of(own), max(own.runs, key=phrases.leaning)
        note = say("history.first.partial") if verdict == "partial" else ""
        rows.append(
            [
                Cell(shorten(building.name, naming.NAME_WIDTH), under=f"({fixed(x, 1)}, {fixed(y, 1)})"),
                whole(naming.storey_count(building.storeys)),
                fixed(own.periods_s[0], 2),
                phrases.peak(most, "storey_drift", phrases.leaning(most)),
                Cell(say(f"history.verdict.{verdict}"), "plain" if own.passed else "bad", note),
            ]
        )
    keys = (
        "report.structures.name",
        "report.structures.storeys",
        "report.column.period",
        "report.column.drift",
    )
    header = [*map(say, keys), say("history.column.result")]
    blocks: list[Block] = [Paragraph(say("report.structures.intro")), Table(header, "Lrrrl", rows)]
    return Section("structures", say("report.structures.title"), blocks)


def _cores_section(history: History, say: Catalogue) -> Section | None:
    if not history.cores:
        return None
    blocks = core_blocks(history.cores, history.building.storeys, say, say("history.cores"))
    return Section("cores", say("report.cores.title"), blocks)


def _options(history: History, say: Catalogue) -> dict[str, str]:
    switches = {name: getattr(history.basis, name) for name in ("p_delta", "slab_flanges")}
    return {
        "directions": ", ".join(dict.fromkeys(map(phrases.angle, history.runs))),
        **{name: say("report.basis.on" if is_on else "report.basis.off") for name, is_on in switches.items()},
        "damping": say(f"history.damping.{history.damping_stiffness}", percent=100 * history.damping),
        "periods": ", ".join(fixed(own, 2) for own in history.periods_s),
    }


def _method_section(history: History, say: Catalogue) -> Section:
    blocks = [block for part in _METHOD for block in method_part(f"history.method.{part}", (), say)]
    blocks += stand_ins_note(history, (phrases.motion(run, say) for run in history.runs), say)
    return Section("method", say("report.method.title"), blocks, new_page=True)
