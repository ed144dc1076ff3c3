"""From an assessment to the bytes of its report."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from taishin.analysis.assessment import Assessment
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue, Language, catalogue, in_words
from taishin.reports.pdf.blocks import Section
from taishin.reports.pdf.cores import cores_section
from taishin.reports.pdf.damping import dampers_section, tendons_section
from taishin.reports.pdf.findings import assumptions_section, findings_section
from taishin.reports.pdf.isolation import isolation_section
from taishin.reports.pdf.measures import measures_section
from taishin.reports.pdf.members import elements_section, members_section
from taishin.reports.pdf.method import method_section
from taishin.reports.pdf.pushes import capacity_section, hinges_section, storey_shear_section
from taishin.reports.pdf.storeys import storeys_section
from taishin.reports.pdf.trust import structures_section, unknowns_section
from taishin.reports.pdf.typesetting import typeset
from taishin.reports.pdf.verdict import first_page
from taishin.reports.pdf.walls import walls_section

_Maker: TypeAlias = Callable[[Assessment, Catalogue], Section | None]
OF_EACH_STRUCTURE: tuple[_Maker, ...] = (
    unknowns_section,
    capacity_section,
    isolation_section,
    dampers_section,
    storey_shear_section,
    hinges_section,
    cores_section,
    walls_section,
    measures_section,
    storeys_section,
    members_section,
    tendons_section,
)
OF_THE_FILE: tuple[_Maker, ...] = (elements_section, findings_section, assumptions_section, method_section)


def render_pdf(assessment: Assessment, language: Language = "en") -> bytes:
    """The report in this language. The same assessment always gives the same bytes."""
    return drawn_report(assessment, language)()


def drawn_report(assessment: Assessment, language: Language) -> Callable[[], bytes]:
    """With its words and figures made. What is left is the typesetting, which releases the GIL."""
    assessment, say = in_words(assessment, language), catalogue(language)
    first, sections = first_page(assessment, say), list(_sections(assessment, say))
    return partial(typeset, "report.typ", first, sections, assessment.taishin_version, say)


def _sections(assessment: Assessment, say: Catalogue) -> Iterator[Section]:
    yield from filter(None, [structures_section(assessment, say)])
    for structure in assessment.each_structure:
        for section in filter(None, (make(structure, say) for make in OF_EACH_STRUCTURE)):
            yield replace(section, title=naming.titled(structure, assessment, section.title, say))
    yield from filter(None, (make(assessment, say) for make in OF_THE_FILE))
