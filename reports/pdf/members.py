"""The tables of members, and of what became of each element of the file."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Literal

from taishin.analysis.assessment import Assessment, Element, MemberResult, Source
from taishin.analysis.history.record import History
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue
from taishin.reports.numbers import fixed, whole
from taishin.reports.pdf.blocks import Block, Cell, Paragraph, Row, Section, Subheading, Table
from taishin.reports.pdf.cells import sourced
from taishin.reports.shortening import shorten

MOST_GROUPS = 60
MOST_USED = 10
MOST_CLASSES = 4
_SECTIONS = ("member", "size", "count", "storeys", "bars", "fy", "hoops", "fc")


def members_section(assessment: Assessment, say: Catalogue) -> Section:
    groups = _groups([member for member in assessment.members if member.role not in ("wall", "core")])
    # Where not all fit, the commonest are kept, so that the table covers as many members as it can.
    kept = sorted(groups, key=lambda group: (not _is_assumed(group[0]), -len(group)))[:MOST_GROUPS]
    rows = [_section_row(assessment, group, say) for group in sorted(kept, key=_reading_order)]
    sections: list[Block] = [
        Subheading(say("report.members.sections")),
        Paragraph(say("report.members.sections_intro")),
        Table([say(f"report.column.{key}") for key in _SECTIONS], "llrLllll", rows),
    ]
    blocks = sections if rows else []
    if len(kept) < len(groups):
        members = sum(map(len, groups)) - sum(map(len, kept))
        blocks.append(
            Paragraph(say("report.members.more", groups=len(groups) - len(kept), members=members), "muted")
        )
    for name in ("safety", "damage"):
        blocks += [
            Subheading(say(f"report.members.{name}")),
            Paragraph(say(f"report.members.{name}_intro")),
            _most_used(assessment, name, say),
        ]
    return Section("members", say("report.members.title"), blocks)


def _groups(members: Sequence[MemberResult]) -> list[list[MemberResult]]:
    groups = defaultdict(list)
    for m in members:
        groups[m.role, naming.size(m), m.bars, m.hoops, m.fc_mpa, m.fy_mpa, _sources(m)].append(m)
    return list(groups.values())


def _sources(member: MemberResult) -> tuple[Source, Source, Source]:
    return member.bars_source, member.hoops_source, member.concrete_source


def _is_assumed(member: MemberResult) -> bool:
    return "assumed" in _sources(member)


def _reading_order(group: Sequence[MemberResult]) -> tuple[object, ...]:
    first, lowest = group[0], min(member.storey for member in group)
    return not _is_assumed(first), first.role != "column", lowest, naming.size(first), -len(group), first.bars


def _section_row(assessment: Assessment, group: Sequence[MemberResult], say: Catalogue) -> Row:
    first = group[0]
    bars, hoops = (
        sourced(first.bars, first.bars_source, say),
        sourced(first.hoops, first.hoops_source, say) if first.hoops else Cell("–"),
    )
    concrete = sourced(f"{first.fc_mpa:.3g}", first.concrete_source, say)
    storeys = naming.storeys(assessment, (member.storey for member in group), say)
    if first.role in ("beam", "slab"):
        storeys = say("report.members.over", storeys=storeys)
    role = say.role(first.role)
    return [
        role,
        naming.size(first),
        whole(len(group)),
        storeys,
        bars,
        f"{first.fy_mpa:.0f}",
        hoops,
        concrete,
    ]


def _most_used(assessment: Assessment, name: Literal["damage", "safety"], say: Catalogue) -> Table:
    members, governing = assessment.members, assessment.governing(name)[1].member
    uses: list[float] = [getattr(member, f"{name}_use") for member in members]
    rows: list[Row] = []
    for index in sorted(range(len(members)), key=lambda i: (-uses[i], i != governing))[:MOST_USED]:
        member = members[index]
        rows.append(
            [
                Cell(naming.member(member, say), under=naming.place(assessment, [member], say)),
                Cell(member.guid, "code"),
                Cell(fixed(uses[index], 2), "bad" if round(uses[index], 2) >= 1 else "plain"),
                say(f"cause.{getattr(member, f'{name}_cause')}"),
                fixed(member.axial_ratio, 2) if member.role not in ("beam", "slab") else "–",
                *([fixed(member.ductility, 1)] if name == "safety" else []),
            ]
        )
    columns = ("member", "guid", "use", "nearest", "axial", *(["mu"] if name == "safety" else []))
    return Table([say(f"report.column.{key}") for key in columns], "Llrlrr"[: len(columns)], rows)


def elements_section(assessment: Assessment | History, say: Catalogue) -> Section:
    rows = [_element_row(group, say) for group in naming.by_role(assessment.elements)]
    blocks: list[Block] = [Paragraph(say("report.elements.none"))]
    if rows:
        header = [say(f"report.column.{key}") for key in ("role", "count", "reason", "classes")]
        intro = say("report.elements.intro", count=whole(len(assessment.elements)))
        blocks = [Paragraph(intro), Table(header, "lrLL", rows)]
    return Section("elements", say("report.elements.title"), blocks)


def _element_row(group: Sequence[Element], say: Catalogue) -> Row:
    first, counts = group[0], Counter(element.ifc_class for element in group)
    classes = [name for name, _ in counts.most_common(MOST_CLASSES)] + ["…"] * (len(counts) > MOST_CLASSES)
    example = say("report.elements.example", name=shorten(first.name or first.guid, naming.NAME_WIDTH))
    role = Cell(say(f"role.{first.role}"), "caution" if first.role == "ignored" else "plain")
    return [role, whole(len(group)), first.reason or "–", Cell(", ".join(classes), under=example)]
