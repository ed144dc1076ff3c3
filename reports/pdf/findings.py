"""The findings, with their advice and their elements, and the assumptions."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest

from taishin.analysis.assessment import Assessment, Finding
from taishin.analysis.history.record import History
from taishin.analysis.provenance import severity_rank
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue
from taishin.reports.pdf.blocks import (
    Block,
    Bullets,
    Cell,
    Notice,
    Paragraph,
    Row,
    Section,
    Subheading,
    Table,
)
from taishin.reports.shortening import shorten
from taishin.reports.systems import devices

MOST_MESSAGES = 30
MOST_ELEMENTS = {"error": 8, "warning": 5, "info": 3}
MOST_ASSUMPTIONS = 80
MESSAGE_WIDTH = 800


def by_kind(findings: Iterable[Finding]) -> list[list[Finding]]:
    """Findings with one code and severity together, the gravest first."""
    groups = defaultdict(list)
    for finding in findings:
        groups[finding.severity, finding.code].append(finding)
    return sorted(groups.values(), key=lambda group: severity_rank(group[0].severity))


def findings_section(assessment: Assessment | History, say: Catalogue) -> Section:
    directory = _Directory(assessment, say)
    notices: list[Block] = [_notice(group, directory, say) for group in by_kind(assessment.findings)]
    return Section(
        "findings", say("report.findings.title"), notices or [Paragraph(say("report.findings.none"))]
    )


class _Directory:
    """The name and place of whatever has a GlobalId."""

    def __init__(self, assessment: Assessment | History, say: Catalogue) -> None:
        self._say, self._holders = say, dict[str, Assessment]()
        self._elements = {element.guid: element for element in assessment.elements}
        self._members: dict[str, list[naming.Result]] = defaultdict(list)
        self._devices: dict[str, str] = {}
        if isinstance(assessment, History):  # It has no members to place.
            return
        for structure in assessment.each_structure:
            self._devices |= {
                own.guid: naming.device_place(structure, own, say) for own in devices(structure)
            }
            walls = {wall.guid for wall in structure.walls}
            results: list[naming.Result] = [
                *(m for m in structure.members if m.guid not in walls),
                *structure.walls,
            ]
            for member in results:
                for guid in (member.guid, *member.merged_guids):
                    if self._holders.setdefault(guid, structure) is structure:
                        self._members[guid].append(member)

    def row(self, guid: str) -> Row:
        element, pieces = self._elements.get(guid), self._members.get(guid)
        name = element.name if element else pieces[0].name if pieces else ""
        where = (
            naming.place(self._holders[guid], pieces, self._say) if pieces else self._devices.get(guid, "")
        )
        kind = self._say.role(pieces[0].role) if pieces else element.ifc_class if element else ""
        return [kind, shorten(name, naming.NAME_WIDTH), where, Cell(guid, "code")]


def _notice(findings: Sequence[Finding], directory: _Directory, say: Catalogue) -> Notice:
    code, severity = findings[0].code, findings[0].severity
    messages = _at_most([finding.message for finding in findings], MOST_MESSAGES, say)
    body: list[Block] = [
        Bullets(messages) if len(messages) > 1 else Paragraph(messages[0]),
        Paragraph(say("report.findings.advice", advice=say(f"finding.{code}.advice"))),
    ]
    # Taken in turn, so that each finding has some of its elements among the few that are shown.
    in_turn = zip_longest(*(finding.guids for finding in findings), fillvalue="")
    guids = list(dict.fromkeys(guid for turn in in_turn for guid in turn if guid))
    if shown := guids[: MOST_ELEMENTS[severity]]:
        body.append(Table([], "lLLl", [directory.row(guid) for guid in shown]))
    if len(shown) < len(guids):
        body.append(
            Paragraph(say("report.findings.more_elements", shown=len(shown), total=len(guids)), "muted")
        )
    return Notice(severity, say(f"severity.{severity}"), say(f"finding.{code}.title"), body)


def assumptions_section(assessment: Assessment, say: Catalogue) -> Section:
    basis = assessment.basis
    switches = {
        name: getattr(basis, name) for name in ("p_delta", "drift_caps", "slab_flanges", "joint_panels")
    }
    values: dict[str, Cell | str] = {
        "directions": ", ".join(naming.direction(case.direction_deg) for case in assessment.cases),
        **{name: say("report.basis.on" if is_on else "report.basis.off") for name, is_on in switches.items()},
    }
    if any(own.walls for own in assessment.each_structure):
        values["confinement"] = say(f"report.confinement.{basis.confinement}")
    if assessment.rating.function is not None:
        values |= {"airtightness": f"{basis.airtightness_cm2_m2:g}", "flow": f"{basis.flow_coefficient:g}"}
    return assumptions_and_basis(assessment, values, say)


def assumptions_and_basis(
    assessment: Assessment | History, options: Mapping[str, Cell | str], say: Catalogue
) -> Section:
    """`options` are those of the analysis, by their keys under `report.basis`."""
    basis, source = assessment.basis, assessment.source
    messages = _at_most([assumption.message for assumption in assessment.assumptions], MOST_ASSUMPTIONS, say)
    values: dict[str, Cell | str] = {
        **(
            {"zone": f"{basis.zone:g}", "soil": str(basis.soil)}
            if basis.spectra is None
            else {"spectra": shorten(basis.spectra, 200)}
        ),
        "year": str(basis.year),
        **options,
    }
    if source:
        values |= {"file": shorten(source.file, 200), "sha256": Cell(source.sha256, "code")}
    if assessment.linked:
        values["linked"] = shorten(", ".join(own.file for own in assessment.linked), 400)
    blocks: list[Block] = [
        Paragraph(say("report.assumptions.intro" if messages else "report.assumptions.none")),
        Bullets(messages),
        Subheading(say("report.basis.title")),
        Table([], "lL", [[say(f"report.basis.{name}"), value] for name, value in values.items()]),
    ]
    return Section("assumptions", say("report.assumptions.title"), blocks)


def _at_most(messages: Sequence[str], count: int, say: Catalogue) -> list[str]:
    return [shorten(line, MESSAGE_WIDTH) for line in say.at_most(messages, count)]
