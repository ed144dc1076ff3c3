"""An assessment, cut down to a row."""

from taishin.analysis.assessment import Assessment, Severity
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue
from taishin.reports.portfolio.entries import Summary
from taishin.reports.verdict import cause_of


def summary_of(assessment: Assessment, say: Catalogue) -> Summary:
    building, rating, basis = assessment.building, assessment.rating, assessment.basis
    safety, damage = assessment.governing("safety")[1], assessment.governing("damage")[1]

    def codes(severity: Severity) -> tuple[str, ...]:
        return tuple(dict.fromkeys(own.code for own in assessment.findings if own.severity == severity))

    return Summary(
        name="" if assessment.structures else building.name,  # That of one of several is a letter.
        structures=len(assessment.structures) or 1,
        storeys=naming.storey_count(building.storeys),
        height_m=building.height_m,
        weight_kn=building.weight_kn,
        period_s=assessment.periods_s[0],
        grade=rating.grade,
        grade_range=rating.range.grade if rating.range else None,
        safety=rating.safety,
        safety_range=rating.range.safety if rating.range else None,
        safety_is_lower_bound=safety.lower_bound,
        safety_cause=cause_of(safety, say),
        damage=rating.damage,
        damage_range=rating.range.damage if rating.range else None,
        damage_is_lower_bound=damage.lower_bound,
        function=rating.function,
        strength_ratio=rating.strength_ratio,
        errors=codes("error"),
        warnings=codes("warning"),
        zone=basis.zone,
        soil=basis.soil,
        spectra=basis.spectra,
        year=basis.year,
        sha256=assessment.source.sha256 if assessment.source else "",
    )
