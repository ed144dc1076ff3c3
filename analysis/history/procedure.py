"""From a building and its motions to their history."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from threading import Event

from taishin.analysis.assessment import Finding, worst_first
from taishin.analysis.building import Building
from taishin.analysis.compiled import when_compiling
from taishin.analysis.criteria import HistoryOptions, Options, Site
from taishin.analysis.errors import InputError
from taishin.analysis.history.bench import Bench, Trial
from taishin.analysis.history.record import History, Run
from taishin.analysis.history.running import Shaken
from taishin.analysis.history.shaking import Shaking, synthetic_set
from taishin.analysis.history.summary import element_peaks, summarise_run
from taishin.analysis.idealisation.roles import elements_of
from taishin.analysis.progress import Progress, silent
from taishin.analysis.rating.core_summary import summarise_cores
from taishin.analysis.rating.procedure import REPORTED_PERIODS
from taishin.analysis.rating.push import Loaded
from taishin.analysis.rating.regularity import check_regularity
from taishin.analysis.rating.remarks import all_assumptions, findings_at_rest, has_assumed_parts
from taishin.analysis.rating.structures import all_elements, of_all
from taishin.analysis.rating.summary import site_spectrum, summarise_basis, summarise_building
from taishin.analysis.rating.system_findings import core_findings
from taishin.analysis.rating.versions import Prepared, made_ready, thread_pool
from taishin.analysis.rating.wall_findings import wall_findings

PERIODS_OF_REST = 2.0
ISOLATED_PERIOD = 4.0
"""A run goes on for that many periods after its motion, since the peak may come then."""
MOST_STEPS = 1_000_000


def shake(
    building: Building,
    motions: Sequence[Shaking] | None = None,
    site: Site | None = None,
    options: Options | None = None,
    history: HistoryOptions | None = None,
    progress: Progress = silent,
    bench: Bench | None = None,
) -> History:
    """Design the bars that the building lacks, and apply each motion in each direction.

    With no motions, it makes three that fit the site's spectrum at each level.
    """
    site, options, history = site or Site(), options or Options(), history or HistoryOptions()
    with when_compiling(lambda: progress("compiling", 0, 1)):
        prepared = Prepared(made_ready(building, options), site, options)
        frame, regularity, spectrum = (
            prepared.frame,
            check_regularity(prepared.frame, site),
            site_spectrum(site),
        )
        progress("designing", 0, 1)
        design, loaded = prepared.loaded("designed")
        directions = history.directions or tuple(dict.fromkeys(own % 180 for own in prepared.directions))
        motions = motions or synthetic_set(site, history.seed, progress=progress)
        cases = [(shaking, direction) for shaking in motions for direction in directions]
        shaken = _run_all(loaded, cases, history, progress, bench or Bench())
        runs = tuple(
            summarise_run(loaded, *case, own, site, spectrum) for case, own in zip(cases, shaken, strict=True)
        )
        watches = [
            own.cores for own, run in zip(shaken, runs, strict=True) if own.cores and run.level == "very_rare"
        ]
        cores = summarise_cores(loaded.hinged, watches)
    noticed = (
        *_run_findings(runs),
        *core_findings(cores),
        *findings_at_rest(building, design, loaded, regularity, site, options),
        *wall_findings(frame, None, options),
        *building.provenance.findings,
    )
    return History(
        source=building.provenance.file,
        linked=building.provenance.linked,
        building=summarise_building(frame, regularity),
        basis=summarise_basis(site, options),
        periods_s=tuple(frame.elastic.modes.periods[:REPORTED_PERIODS].tolist()),
        damping=history.damping,
        damping_stiffness=history.damping_stiffness,
        isolated=loaded.layer is not None,
        passed=all(run.passed for run in runs) and all(core.passed for core in cores),
        provisional=has_assumed_parts(frame) or bool(frame.may_be_slit),
        runs=runs,
        spectrum=spectrum,
        cores=cores,
        peaks=element_peaks(loaded, shaken) if loaded.stands else (),
        elements=elements_of(frame, building),
        assumptions=all_assumptions(frame, design, options),
        findings=worst_first(noticed),
    )


def worst_history(histories: Sequence[History]) -> History:
    """Of the structures of one file. Each has the name of its own, and lists the same elements."""
    if len(histories) == 1:
        return histories[0]
    ranked = sorted(histories, key=lambda own: (own.passed, -round(max(run.severity for run in own.runs), 3)))
    return replace(
        ranked[0],
        provisional=any(own.provisional for own in ranked),
        peaks=tuple(peak for own in ranked for peak in own.peaks),
        elements=all_elements([own.elements for own in ranked]),
        findings=worst_first(of_all([(own.building.name, own.findings) for own in ranked])),
        assumptions=tuple(of_all([(own.building.name, own.assumptions) for own in ranked])),
        structures=tuple(replace(own, elements=()) for own in ranked),
    )


def _run_all(
    loaded: Loaded,
    cases: Sequence[tuple[Shaking, float]],
    options: HistoryOptions,
    progress: Progress,
    bench: Bench,
) -> list[Shaken]:
    period = float(loaded.hinged.frame.elastic.modes.periods[0])
    rest = PERIODS_OF_REST * (ISOLATED_PERIOD if loaded.layer else period)
    steps = [options.step or shaking.step_for(period) for shaking, _ in cases]
    for (shaking, _), step in zip(cases, steps, strict=True):
        if not 2 <= shaking.motion.duration / step <= MOST_STEPS:
            raise InputError(
                f"{shaking.motion.name} lasts {shaking.motion.duration:g} s, which is not between 2 and "
                f"{MOST_STEPS} steps of {step:g} s."
            )
    tables = [shaking.components(step, rest) for (shaking, _), step in zip(cases, steps, strict=True)]
    done, total, given_up = [0] * len(cases), sum(map(len, tables)), Event()

    def run(index: int) -> Shaken:
        def report(count: int) -> None:
            done[index] = count
            progress("shaking", sum(done), total)

        return bench.run(
            Trial(loaded, tables[index], steps[index], cases[index][1], options), report, given_up.is_set
        )

    progress("shaking", 0, total)
    with thread_pool(bench.width(len(cases))) as pool:
        try:
            return list(pool.map(run, range(len(cases))))
        finally:
            given_up.set()


def _run_findings(runs: Sequence[Run]) -> Iterator[Finding]:
    for run in (run for run in runs if run.outcome != "finished"):
        yield Finding(
            code="collapse" if run.outcome == "collapse" else "run_unfinished",
            severity="error",
            values={"motion": run.motion, "direction_deg": run.direction_deg, "time_s": run.duration_s},
        )
