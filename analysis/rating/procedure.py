"""From a building to its assessment."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Literal

from taishin.analysis.assessment import Alternative, Assessment, Basis, Case, Limits, Rating, RatingRange
from taishin.analysis.building import Building
from taishin.analysis.compiled import when_compiling
from taishin.analysis.criteria import Options, Site
from taishin.analysis.design.frame import Design, design_demands, design_frame
from taishin.analysis.design.rules import Demands, Rules, Variant
from taishin.analysis.errors import AnalysisError, TaishinError
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.hinges import HingedFrame
from taishin.analysis.idealisation.soundness import check_building
from taishin.analysis.progress import Progress, silent
from taishin.analysis.rating import findings
from taishin.analysis.rating.capacity import grade
from taishin.analysis.rating.cases import Pattern, Response
from taishin.analysis.rating.push import Loaded, push
from taishin.analysis.rating.regularity import check_regularity, check_with_infill
from taishin.analysis.rating.summary import site_spectrum, summarise_building, summarise_members
from taishin.analysis.rating.ultimate import ultimate_strength
from taishin.analysis.rating.wall_findings import (
    contact_findings,
    has_assumed_walls,
    wall_assumptions,
    wall_findings,
)
from taishin.analysis.rating.wall_summary import summarise_walls, with_wall_roles
from taishin.analysis.walls.panels import usual_slits

REPORTED_PERIODS = 6
MOST_THREADS = 4
_SEVERITIES = ("error", "warning", "info")


def rate(
    building: Building, site: Site | None = None, options: Options | None = None, progress: Progress = silent
) -> Assessment:
    """Design the bars that the building lacks, push it in each direction, and rate it."""
    check_building(building)
    concrete_first = replace(building, walls=tuple(sorted(building.walls, key=lambda wall: wall.masonry)))
    with when_compiling(lambda: progress("compiling", 0, 1)):
        return _rate(concrete_first, site or Site(), options or Options(), progress)


class _Prepared:
    """A building with its frame, and the forces that any bars that it lacks are designed for."""

    def __init__(self, building: Building, site: Site, options: Options) -> None:
        self._site, self._options = site, options
        self.frame = Frame.of(building, options.slab_flanges)

    def patterns(self, kind: Literal["mode", "ai"]) -> list[Pattern]:
        modes = self.frame.elastic.modes
        return [Pattern.of(self.frame, modes, self._site, angle, kind) for angle in self._options.directions]

    def loaded(self, variant: Variant) -> tuple[Design, Loaded]:
        design = design_frame(*self._demands, Rules(self._options.year, variant))
        return design, Loaded.of(
            HingedFrame.of(self.frame, design.building, self._options.p_delta, design.lintels), self._site
        )

    @cached_property
    def _demands(self) -> tuple[Frame, list[Demands]]:
        """An engineer counts shear walls, and designs the frame as if secondary walls were only weight."""
        frame = self.frame
        if any(panel.role != "shear_wall" for panel in frame.walling.working):
            with suppress(TaishinError):  # It cannot stand without them.
                plain = Frame.of(frame.walling.source, self._options.slab_flanges, secondary_walls=False)
                frame = plain if plain.elastic else frame
        return frame, design_demands(frame, self._site, check_regularity(frame, self._site).fes)


def _rate(building: Building, site: Site, options: Options, progress: Progress) -> Assessment:
    prepared = _Prepared(building, site, options)
    frame = prepared.frame
    regularity = check_regularity(frame, site)
    versions: list[tuple[_Prepared, Variant]] = [(prepared, "designed")]
    if findings.has_assumed_members(building) or has_assumed_walls(frame):
        versions += [(prepared, "minimum"), (prepared, "generous")]
    if slit := _with_slits(frame, site, options):
        versions.append((slit, "designed"))
    designs, batches = [], []
    for done, (version, variant) in enumerate(versions):
        progress("designing", done, len(versions))
        design, under_gravity = version.loaded(variant)
        designs.append(design)
        batches.append((under_gravity, version.patterns(options.pattern)))
    loaded = batches[0][0]
    responses, *others, lawful = _push_all(
        [*batches, (loaded, prepared.patterns("ai"))], site, options, progress
    )

    cases = tuple(
        response.case(
            ultimate_strength(loaded.hinged, ai.push, ai.pattern.direction, regularity.fes, site, options),
            options.drift_caps,
        )
        for response, ai in zip(responses, lawful, strict=True)
    )
    alternatives = [_least([response.limits(options.drift_caps) for response in other]) for other in others]
    rating = _rating(cases, alternatives, alternatives[-1] if slit else None)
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
        building=summarise_building(frame, regularity),
        basis=Basis(
            zone=site.zone,
            soil=site.soil,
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
        elements=with_wall_roles(building.provenance.elements, walls),
        assumptions=(
            *wall_assumptions(frame, designs[0].building),
            *findings.assumptions(frame, designs[0].building, options),
            *building.provenance.assumptions,
        ),
        findings=tuple(sorted(noticed, key=lambda finding: _SEVERITIES.index(finding.severity))),
    )


def _with_slits(frame: Frame, site: Site, options: Options) -> _Prepared | None:
    """The building with slits in the walls of which nothing says whether they have any."""
    unknown = {panel.index: usual_slits(panel) for panel in frame.walling.working if panel.may_be_slit}
    source = frame.walling.source
    walls = tuple(
        replace(wall, slits=unknown.get(index, wall.slits)) for index, wall in enumerate(source.walls)
    )
    return _Prepared(replace(source, walls=walls), site, options) if unknown else None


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
        return Response(loaded.hinged.frame, site, pattern, pushed, bool(loaded.walls.floor_areas))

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


def _least(directions: Sequence[Limits]) -> Alternative:
    damage, safety = (
        min(own.damage.multiplier for own in directions),
        min(own.safety.multiplier for own in directions),
    )
    function = min((own.function.multiplier for own in directions if own.function), default=None)
    return Alternative(grade=grade(damage, safety), damage=damage, function=function, safety=safety)


def _rating(cases: Sequence[Case], others: Sequence[Alternative], with_slits: Alternative | None) -> Rating:
    """`others` are the ratings with each assumption changed, if anything was assumed."""
    found = _least([case.limits for case in cases])
    every = [found, *others]
    damage, safety, grades = zip(*((own.damage, own.safety, own.grade) for own in every), strict=True)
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
