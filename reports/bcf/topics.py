"""What the topics of a BCF file say, and the keys by which they are known again in the next revision."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from taishin.analysis.assessment import Assessment, Finding, LimitName, Severity, worst_first
from taishin.analysis.provenance import severity_rank
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue, findings_in_words
from taishin.reports.shortening import shorten
from taishin.reports.verdict import demand_caution, grade_heading, limit_row

BY_STOREY = frozenset(
    (
        "short_column",
        "shear_failure",
        "joint_shear",
        "punching",
        "overloaded",
        "narrow_slit",
        "discontinuous_wall",
    )
)
"""Faults of single members, which are put right storey by storey. Any other kind is one topic."""
MOST_MESSAGES = 30
MOST_NAMES = 10
_LARGEST = "A"


@dataclass(frozen=True)
class Topic:
    key: tuple[str, ...]
    """What it is about, in terms that outlast a revision. With the building's name, it gives the id."""
    title: str
    text: str
    """Plain, with a paragraph to a line."""
    guids: tuple[str, ...] = ()
    """Of the elements to select. With none, it shows the whole building."""
    severity: Severity = "info"
    labels: tuple[str, ...] = ()
    is_open: bool = True


class _Place(NamedTuple):
    """Each is empty where there is no single one."""

    structure: str = ""
    storey: str = ""


def project_name(assessment: Assessment) -> str:
    """Structures are named after their building, with a letter each."""
    name = assessment.building.name
    return name.rpartition(" ")[0] if assessment.structures else name


def finding_topics(
    assessment: Assessment, say: Catalogue, findings: Iterable[Finding] | None = None
) -> list[Topic]:
    """Of these findings of the assessment, or else of all. The gravest come first."""
    places, names = _places(assessment), {own.guid: own.name for own in assessment.elements}
    groups: dict[tuple[str, _Place], list[tuple[Finding, Sequence[str]]]] = defaultdict(list)
    for finding in findings_in_words(assessment.findings if findings is None else findings, say):
        for place, guids in _shares(finding, places).items():
            groups[finding.code, place].append((finding, guids))
    topics = [_of_findings(shares, place, names, say) for (_, place), shares in groups.items()]
    return sorted(topics, key=lambda topic: severity_rank(topic.severity))


def limit_topics(assessment: Assessment, say: Catalogue) -> list[Topic]:
    """One for what governs each limit."""
    return [_of_limit(assessment, name, say) for name in assessment.limit_names]


def _places(assessment: Assessment) -> dict[str, _Place]:
    """Of each analysed element that is in one storey, lowest first. A result does not say in which storey a
    taller one is at fault."""
    found: dict[str, set[_Place]] = defaultdict(set)
    for structure in assessment.each_structure:
        results: list[naming.Result] = [*structure.members, *structure.walls]
        name = structure.building.name if assessment.structures else ""
        for own in sorted(results, key=lambda own: own.storey):
            storey = structure.building.storeys[own.storey].name or f"#{own.storey + 1}"
            for guid in (own.guid, *own.merged_guids):
                found[guid].add(_Place(name, storey))
    return {guid: own.pop() for guid, own in found.items() if len(own) == 1}


def _shares(finding: Finding, places: dict[str, _Place]) -> dict[_Place, Sequence[str]]:
    whole = _Place(finding.structure or "", str(finding.values.get("storey", "")))
    if finding.code not in BY_STOREY or not finding.guids:
        return {whole: finding.guids}
    shares: dict[_Place, list[str]] = defaultdict(list)
    for guid in finding.guids:
        shares[places.get(guid, whole)].append(guid)
    return {place: shares[place] for place in (*places.values(), whole) if place in shares}


def _of_findings(
    shares: Sequence[tuple[Finding, Sequence[str]]], place: _Place, names: dict[str, str], say: Catalogue
) -> Topic:
    findings = worst_first(finding for finding, _ in shares)
    code, severity = findings[0].code, findings[0].severity
    guids = tuple(dict.fromkeys(guid for _, own in shares for guid in own if guid))
    lines = say.at_most([finding.message for finding in findings], MOST_MESSAGES)
    if len(guids) < (total := len({guid for own in findings for guid in own.guids if guid})):
        key = "bcf.share.storey" if place.storey else "bcf.share.rest"
        lines.append(say(key, count=len(guids), total=total, storey=place.storey))
    lines.append(say("report.findings.advice", advice=say(f"finding.{code}.advice")))
    if listed := sorted({shorten(names.get(guid, ""), naming.NAME_WIDTH) for guid in guids} - {""}):
        shown = listed[:MOST_NAMES] + ["…"] * (len(listed) > MOST_NAMES)
        lines.append(say("bcf.elements", count=len(guids), names=say("report.comma").join(shown)))
    title = say(f"finding.{code}.title")
    if where := say("report.comma").join(shorten(own, naming.NAME_WIDTH) for own in place if own):
        title = say("bcf.title_at", title=title, place=where)
    # The largest structure keeps its topics when a revision adds a second one.
    letter = place.structure.rpartition(" ")[2]
    structure = "" if letter == _LARGEST else letter
    return Topic(
        ("finding", code, structure, place.storey), title, "\n".join(lines), guids, severity, (code,)
    )


def _of_limit(assessment: Assessment, name: LimitName, say: Catalogue) -> Topic:
    row, (_, limit) = limit_row(assessment, name, say), assessment.governing(name)
    assert row.score is not None
    governing, rating = assessment.holder(name).governed_by(limit), assessment.rating
    guids = (governing.guid, *governing.merged_guids) if governing else (row.guid,)
    value = say("report.comma").join(filter(None, (row.score.value, row.score.note)))
    lines = [
        say("bcf.limit.value", limit=row.title, value=value),
        row.meaning,
        row.cause,
        say("report.comma").join(filter(None, (row.element, row.place))),
        grade_heading(rating, say),
        demand_caution(assessment.basis, say),
    ]
    return Topic(
        ("limit", name),
        say("bcf.limit.title", limit=row.title, value=row.score.value),
        "\n".join(filter(None, lines)),
        tuple(dict.fromkeys(filter(None, guids))),
        "warning" if row.score.is_short else "info",
        (f"{name}_limit",),
    )
