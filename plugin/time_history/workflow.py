"""From a model file and its motions to their history and its output files.

A stage's libraries are imported when its turn comes, so that bad input is refused without waiting for them.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from taishin import __version__
from taishin.analysis.assessment import worst_first
from taishin.analysis.history.record import History, Level
from taishin.analysis.progress import Progress, silent
from taishin.job import Job
from taishin.reports.catalogue import Language, check_language
from taishin.reports.history.outcome import shortfalls
from taishin.reports.history.words import history_in_words
from taishin.settings import Settings
from taishin.time_history.request import Request
from taishin.time_history.stored import history_json

if TYPE_CHECKING:
    from taishin.cluster import Runner
    from taishin.ifc_mapping.source import SourceModel
    from taishin.motion_files import Unit

File: TypeAlias = str | PathLike[str]


def history(
    path: File,
    settings: File | Settings | None = None,
    motions: File | Sequence[File] = (),
    *,
    across: File | Sequence[File] = (),
    both: bool = False,
    synthetic: bool = False,
    pgv: float | Sequence[float] | None = None,
    scale: float | None = None,
    unit: Unit | None = None,
    dt: float | None = None,
    level: Level | None = None,
    directions: Sequence[float] = (),
    language: Language = "en",
    progress: Progress = silent,
) -> History:
    """Shake the building in an IFC or ST-Bridge file, as `taishin history` does. Nothing is written.

    Raises `InputError` if a file or an option is refused. A run that collapses or cannot finish raises
    nothing: see its `outcome`.
    """
    request = Request(
        motions=_paths(motions),
        across=_paths(across),
        both=both,
        synthetic=synthetic,
        pgv=() if pgv is None else (float(pgv),) if isinstance(pgv, float | int | Real) else tuple(pgv),
        scale=scale,
        unit=unit,
        dt=dt,
        level=level,
        directions=tuple(directions),
    )
    return shake_model(Path(path), settings, request, language, progress).history


@dataclass(frozen=True)
class ShakenModel:
    source: SourceModel
    history: History
    language: Language


def shake_model(
    path: Path,
    given: File | Settings | None,
    request: Request,
    language: Language,
    progress: Progress,
    runner: Runner | None = None,
) -> ShakenModel:
    """The runs are made by the `runner`, if there is one."""
    check_language(language)
    job, records = Job(path, given), request.records()
    progress("reading", 0, 1)
    buildings = job.buildings
    progress("reading", 1, 1)
    from taishin.analysis.history.procedure import shake, worst_history
    from taishin.analysis.history.shaking import synthetic_set
    from taishin.time_history.coverage import coverage_findings
    from taishin.time_history.spreading import RemoteBench

    options, levels = job.settings.as_history_options(), request.synthetic_levels
    if request.directions:
        options = replace(options, directions=tuple(dict.fromkeys(own % 360 for own in request.directions)))
    has_two = request.both or bool(request.across)
    fitted = synthetic_set(job.site, options.seed, levels, has_two, progress) if levels else []
    fitted = [replace(own, scale=request.scale or 1.0) for own in fitted]
    motions = sorted([*fitted, *records], key=lambda own: own.level != "rare")
    histories, bench = [], RemoteBench(runner) if runner else None
    for building in buildings:
        with job.naming_the_model():
            own = shake(building, motions, job.site, job.settings.as_options(), options, progress, bench)
        noticed = [finding for finding in own.findings if finding.code != "one_axis_pushed"]
        findings = worst_first([*coverage_findings(own, records, fitted), *noticed])
        histories.append(replace(own, taishin_version=__version__, findings=findings))
    return ShakenModel(job.contents.source, history_in_words(worst_history(histories), language), language)


def output_names(path: Path) -> tuple[str, str, str]:
    """Of the files that `outputs` makes for this model, in its order."""
    return "history.pdf", "history.json", f"{path.stem}.history.ifc"


def outputs(path: Path, shaken: ShakenModel, progress: Progress) -> dict[str, bytes]:
    """The content of each output file, by name."""
    progress("writing", 0, 1)
    from taishin.ifc_mapping.writing import history_ifc
    from taishin.reports.history.document import render_history

    stored = history_json(shaken.history)
    report = render_history(shaken.history, shaken.language)
    model = history_ifc(shaken.source.file, shaken.history, is_complete=not shortfalls(shaken.history))
    progress("writing", 1, 1)
    return dict(zip(output_names(path), (report, stored, model), strict=True))


def _paths(files: File | Sequence[File]) -> tuple[Path, ...]:
    return (Path(files),) if isinstance(files, str | PathLike) else tuple(map(Path, files))
