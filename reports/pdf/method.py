"""The method, with what is from research, from practice and Taishin's own kept apart."""

from collections.abc import Iterable, Sequence

from taishin.analysis.assessment import Assessment
from taishin.analysis.history.record import History
from taishin.reports.catalogue import Catalogue
from taishin.reports.fonts import needs_stand_ins
from taishin.reports.pdf.blocks import Block, Bullets, Paragraph, Section, Subheading
from taishin.reports.systems import is_damped

_PARTS = ("reading", "thesis", "sakai", "pcapc", "practice", "own")


def method_section(assessment: Assessment, say: Catalogue) -> Section:
    blocks: list[Block] = []
    systems = _systems(assessment)
    if assessment.basis.spectra is not None:
        blocks.append(Paragraph(say("report.method.own_spectra")))
    for part in _PARTS:
        blocks += method_part(f"report.method.{part}", systems, say)
    blocks += stand_ins_note(assessment, (member.name for member in assessment.members), say)
    return Section("method", say("report.method.title"), blocks, new_page=True)


def method_part(key: str, systems: Sequence[str], say: Catalogue) -> list[Block]:
    """The entries under a key: its title, any source, its own points, and those of each of the `systems`."""
    points = [
        say(entry)
        for groups in (["points"], systems)
        for entry in say.entries
        if entry.startswith(tuple(f"{key}.{group}." for group in groups))
    ]
    source = [Paragraph(say(f"{key}.source"))] if f"{key}.source" in say.entries else []
    return [Subheading(say(f"{key}.title")), *source, Bullets(points)] if points else []


def stand_ins_note(result: Assessment | History, others: Iterable[str], say: Catalogue) -> list[Block]:
    """If the fonts lack a character of the model's names, or of these `others`."""
    names = (
        result.source.file if result.source else "",
        result.building.name,
        *(storey.name for storey in result.building.storeys),
        *(element.name for element in result.elements),
        *others,
    )
    is_needed = needs_stand_ins("".join(sorted(set("".join(names)))))
    return [Paragraph(say("report.method.stand_ins"), "muted")] if is_needed else []


def _systems(assessment: Assessment) -> list[str]:
    """Those that it has, each of which adds its own points to the parts."""
    structures, basis = assessment.each_structure, assessment.basis
    has_cores = any(own.cores for own in structures)
    present = {
        "cores": has_cores,
        basis.confinement: has_cores,
        "tendons": any(member.tendons for own in structures for member in own.members),
        "joint_panels": basis.joint_panels,
        "isolation": any(own.isolation for own in structures),
        "dampers": any(own.dampers for own in structures),
        "devices": any(map(is_damped, structures)),
        "fixed_base": not all(own.isolation for own in structures),
    }
    return [name for name, is_there in present.items() if is_there]
