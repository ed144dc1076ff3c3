"""From a building to its assessment."""

from collections.abc import Sequence
from dataclasses import replace

from taishin.analysis.assessment import (
    Alternative,
    Assessment,
    Basis,
    Case,
    Rating,
    RatingRange,
    Unknown,
)
from taishin.analysis.building import Building
from taishin.analysis.compiled import when_compiling
from taishin.analysis.criteria import Options, Site
from taishin.analysis.design.frame import with_concrete_of
from taishin.analysis.design.rules import Variant
from taishin.analysis.idealisation.roles import elements_of
from taishin.analysis.idealisation.soundness import check_building
from taishin.analysis.idealisation.strips import with_slab_strips
from taishin.analysis.progress import Progress, silent
from taishin.analysis.rating import findings
from taishin.analysis.rating.capacity import grade
from taishin.analysis.rating.regularity import check_regularity, check_with_infill
from taishin.analysis.rating.summary import site_spectrum, summarise_building, summarise_members
from taishin.analysis.rating.ultimate import ultimate_strength
from taishin.analysis.rating.unknowns import rank_unknowns
from taishin.analysis.rating.versions import Prepared, least, push_all, with_unknown_slits
from taishin.analysis.rating.wall_findings import (
    contact_findings,
    has_assumed_walls,
    wall_assumptions,
    wall_findings,
)
from taishin.analysis.rating.wall_summary import summarise_walls

REPORTED_PERIODS = 6
_SEVERITIES = ("error", "warning", "info")


def rate(
    building: Building, site: Site | None = None, options: Options | None = None, progress: Progress = silent
) -> Assessment:
    """Design the bars that the building lacks, push it in each direction, and rate it."""
    check_building(building)
    site, options = site or Site(), options or Options()
    building = with_concrete_of(options.year, with_slab_strips(building))
    concrete_first = replace(building, walls=tuple(sorted(building.walls, key=lambda wall: wall.masonry)))
    with when_compiling(lambda: progress("compiling", 0, 1)):
        return _rate(concrete_first, site, options, progress)


def _rate(building: Building, site: Site, options: Options, progress: Progress) -> Assessment:
    prepared = Prepared(building, site, options)
    frame = prepared.frame
    regularity = check_regularity(frame, site)
    versions: list[tuple[Prepared, Variant]] = [(prepared, "designed")]
    if findings.has_assumed_members(building) or has_assumed_walls(frame):
        versions += [(prepared, "minimum"), (prepared, "generous")]
    if slit := with_unknown_slits(frame, site, options):
        versions.append((slit, "designed"))
    designs, batches = [], []
    for done, (version, variant) in enumerate(versions):
        progress("designing", done, len(versions))
        design, under_gravity = version.loaded(variant)
        designs.append(design)
        batches.append((under_gravity, version.patterns(options.pattern)))
    loaded = batches[0][0]
    responses, *others, lawful = push_all(
        [*batches, (loaded, prepared.patterns("ai"))], site, options, progress, whole=1
    )

    cases = tuple(
        response.case(
            ultimate_strength(loaded.hinged, ai.push, ai.pattern.direction, regularity.fes, site, options),
            options.drift_caps,
        )
        for response, ai in zip(responses, lawful, strict=True)
    )
    alternatives = [least([response.limits(options.drift_caps) for response in other]) for other in others]
    variants = {
        variant: design for (own, variant), design in zip(versions, designs, strict=True) if own is prepared
    }
    with_slits = alternatives[-1] if slit else None
    unknowns = (
        rank_unknowns(prepared, variants, responses, alternatives, with_slits, site, options, progress)
        if options.rank_unknowns
        else ()
    )
    rating = _rating(cases, alternatives, with_slits, unknowns)
    walls = summarise_walls(loaded, responses, site, options.drift_caps)
    noticed = (
        *findings.form_findings(frame, regularity, check_with_infill(frame, site)),
        *wall_findings(frame, rating.with_slits, options),
        *contact_findings(frame, responses, options),
        *findings.response_findings(loaded, responses, designs[0].undersized, options),
        *building.provenance.findings,
    )
    return Assessment(
        source=building.provenance.file,
        linked=building.provenance.linked,
        building=summarise_building(frame, regularity),
        basis=Basis(
            zone=site.zone,
            soil=site.soil,
            spectra=site.spectra.name if site.spectra else None,
            year=options.year,
            p_delta=options.p_delta,
            drift_caps=options.drift_caps,
            slab_flanges=options.slab_flanges,
            airtightness_cm2_m2=site.airtightness,
            flow_coefficient=site.flow_coefficient,
        ),
        periods_s=tuple(frame.elastic.modes.periods[:REPORTED_PERIODS].tolist()),
        rating=rating,
        cases=cases,
        spectrum=site_spectrum(site),
        members=summarise_members(loaded, responses, options.drift_caps),
        walls=walls,
        elements=elements_of(frame.walling),
        assumptions=(
            *wall_assumptions(frame, designs[0].building),
            *findings.assumptions(frame, designs[0].building, options),
            *building.provenance.assumptions,
        ),
        findings=tuple(sorted(noticed, key=lambda finding: _SEVERITIES.index(finding.severity))),
        unknowns=unknowns,
    )


def _rating(
    cases: Sequence[Case],
    others: Sequence[Alternative],
    with_slits: Alternative | None,
    unknowns: Sequence[Unknown],
) -> Rating:
    """`others` are the ratings with each assumption changed, if anything was assumed."""
    found = least([case.limits for case in cases])
    every = [found, *others]
    # One missing fact by itself can be worse than all together, as when strong bars have few hoops.
    pairs = [(own.damage, own.safety) for own in every]
    pairs += [(min(own.damage, found.damage), min(own.safety, found.safety)) for own in unknowns]
    (damage, safety), grades = zip(*pairs, strict=True), [grade(*pair) for pair in pairs]
    function = [own.function for own in every if own.function is not None]
    spread = RatingRange(
        safety=(min(safety), max(safety)),
        damage=(min(damage), max(damage)),
        function=(min(function), max(function)) if found.function is not None else None,
        grade=(min(grades), max(grades)),
    )
    return Rating(
        grade=found.grade,
        provisional=bool(others),
        strength_ratio=min(storey.strength_ratio for case in cases for storey in case.storeys),
        damage=found.damage,
        function=found.function,
        safety=found.safety,
        range=spread if others else None,
        with_slits=with_slits,
    )
