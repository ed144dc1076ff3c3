"""From a building to its assessment."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from taishin.analysis.assessment import Assessment, Basis, Case, Limits, Rating, RatingRange
from taishin.analysis.building import Building
from taishin.analysis.compiled import when_compiling
from taishin.analysis.criteria import Options, Site
from taishin.analysis.design.frame import design_demands, design_frame
from taishin.analysis.design.rules import Rules, Variant
from taishin.analysis.errors import AnalysisError
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.hinges import HingedFrame
from taishin.analysis.idealisation.soundness import check_building
from taishin.analysis.idealisation.weighing import FRAME
from taishin.analysis.progress import Progress, silent
from taishin.analysis.rating import findings
from taishin.analysis.rating.capacity import grade
from taishin.analysis.rating.cases import Pattern, Response
from taishin.analysis.rating.push import Loaded, push
from taishin.analysis.rating.regularity import check_regularity
from taishin.analysis.rating.summary import site_spectrum, summarise_building, summarise_members
from taishin.analysis.rating.ultimate import ultimate_strength
from taishin.analysis.solver.elastic import Elastic

REPORTED_PERIODS = 6
MOST_THREADS = 4
_SEVERITIES = ("error", "warning", "info")


def rate(
    building: Building, site: Site | None = None, options: Options | None = None, progress: Progress = silent
) -> Assessment:
    """Design the bars that the building lacks, push it in each direction, and rate it."""
    check_building(building)
    with when_compiling(lambda: progress("compiling", 0, 1)):
        return _rate(building, site or Site(), options or Options(), progress)


def _rate(building: Building, site: Site, options: Options, progress: Progress) -> Assessment:
    frame = Frame.of(building, options.slab_flanges)
    elastic = Elastic(frame.model(frame.elastic_lines(FRAME), FRAME))
    regularity = check_regularity(frame, elastic, site)
    demands = design_demands(frame, elastic, site, regularity.fes)

    provisional = findings.is_provisional(building)
    variants: tuple[Variant, ...] = ("designed", "minimum", "generous") if provisional else ("designed",)
    designs, loaded = [], []
    for done, variant in enumerate(variants):
        progress("designing", done, len(variants))
        designs.append(design_frame(frame, demands, Rules(options.year, variant)))
        loaded.append(Loaded.of(HingedFrame.of(frame, designs[-1].building, options.p_delta)))

    patterns = [
        Pattern.of(frame, elastic.modes, site, angle, options.pattern) for angle in options.directions
    ]
    by_law = [Pattern.of(frame, elastic.modes, site, angle, "ai") for angle in options.directions]
    batches = [(loaded[0], patterns), (loaded[0], by_law), *((other, patterns) for other in loaded[1:])]
    responses, lawful, *others = _push_all(batches, site, options, progress)

    cases = tuple(
        response.case(
            ultimate_strength(loaded[0].hinged, ai.push, ai.pattern.direction, regularity.fes, site, options),
            options.drift_caps,
        )
        for response, ai in zip(responses, lawful, strict=True)
    )
    noticed = (
        *findings.form_findings(frame, regularity),
        *findings.response_findings(loaded[0], responses, designs[0].undersized, options),
        *building.provenance.findings,
    )
    return Assessment(
        source=building.provenance.file,
        building=summarise_building(frame, regularity),
        basis=Basis(
            zone=site.zone,
            soil=site.soil,
            year=options.year,
            p_delta=options.p_delta,
            drift_caps=options.drift_caps,
            slab_flanges=options.slab_flanges,
        ),
        periods_s=tuple(elastic.modes.periods[:REPORTED_PERIODS].tolist()),
        rating=_rating(
            cases, [[response.limits(options.drift_caps) for response in other] for other in others]
        ),
        cases=cases,
        spectrum=site_spectrum(site),
        members=summarise_members(loaded[0], responses, options.drift_caps),
        elements=building.provenance.elements,
        assumptions=(
            *findings.assumptions(frame, designs[0].building, options),
            *building.provenance.assumptions,
        ),
        findings=tuple(sorted(noticed, key=lambda finding: _SEVERITIES.index(finding.severity))),
    )


def _push_all(
    batches: Sequence[tuple[Loaded, Sequence[Pattern]]], site: Site, options: Options, progress: Progress
) -> list[list[Response]]:
    """Only the first batch is reported whole. Kernels release the GIL, so threads share the work."""

    def respond(loaded: Loaded, pattern: Pattern, whole_curve: bool) -> Response:
        pushed = push(loaded, pattern.direction, pattern.forces, options, whole_curve)
        if len(pushed.steps) == 1 and pushed.events["member_safety"].cause == "push_ended":
            raise AnalysisError(
                f"The push at {pattern.direction_deg:g}° found no equilibrium at its first step."
            )
        return Response(loaded.hinged.frame, site, pattern, pushed)

    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_THREADS))
    try:
        jobs = [
            [pool.submit(respond, loaded, pattern, index == 0) for pattern in patterns]
            for index, (loaded, patterns) in enumerate(batches)
        ]
        waiting = [job for batch in jobs for job in batch]
        for done, job in enumerate(waiting):
            progress("pushing", done, len(waiting))
            job.result()
        progress("pushing", len(waiting), len(waiting))
    finally:
        pool.shutdown(cancel_futures=True)
    return [[job.result() for job in batch] for batch in jobs]


def _rating(cases: Sequence[Case], other_bars: Sequence[Sequence[Limits]]) -> Rating:
    """`other_bars` holds each direction's limits with minimum and generous bars, if any were assumed."""
    variants = [[case.limits for case in cases], *other_bars]
    damage = [min(limits.damage.multiplier for limits in variant) for variant in variants]
    safety = [min(limits.safety.multiplier for limits in variant) for variant in variants]
    grades = list(map(grade, damage, safety))
    spread = RatingRange(
        safety=(min(safety), max(safety)), damage=(min(damage), max(damage)), grade=(min(grades), max(grades))
    )
    return Rating(
        grade=grades[0],
        provisional=bool(other_bars),
        strength_ratio=min(storey.strength_ratio for case in cases for storey in case.storeys),
        damage=damage[0],
        function=None,
        safety=safety[0],
        range=spread if other_bars else None,
    )
