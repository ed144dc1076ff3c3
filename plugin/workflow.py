"""From a model file to its rating and its output files. Every way in calls this.

A stage's libraries are imported when its turn comes, so that bad input is refused without waiting for them.
"""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from taishin import __version__
from taishin.analysis.assessment import Assessment
from taishin.analysis.progress import Progress, silent
from taishin.job import Job
from taishin.reports.catalogue import Language, catalogue, check_language, in_words
from taishin.result import result_json
from taishin.settings import Settings
from taishin.settings.digests import digests_of

if TYPE_CHECKING:
    from taishin.ifc_mapping.source import SourceModel
    from taishin.reports.bcf import Shapes


def assess(
    path: str | PathLike[str],
    settings: str | PathLike[str] | Settings | None = None,
    *,
    language: Language = "en",
    progress: Progress = silent,
) -> Assessment:
    """Rate the building in an IFC or ST-Bridge file. Nothing is written.

    Raises `InputError` if the model or the settings are refused, and `AnalysisError` if the analysis
    cannot finish.
    """
    return rate_model(Path(path), settings, language, progress).assessment


@dataclass(frozen=True)
class RatedModel:
    source: SourceModel
    assessment: Assessment
    language: Language
    shapes: Shapes | None = None
    mm_per_unit: float | None = None


def rate_model(
    path: Path,
    given: str | PathLike[str] | Settings | None,
    language: Language,
    progress: Progress,
    origin: str = "Settings",
) -> RatedModel:
    check_language(language)
    job = Job(path, given, origin)
    progress("reading", 0, 1)
    buildings = job.buildings
    progress("reading", 1, 1)
    from taishin.analysis import rate
    from taishin.analysis.rating.structures import worst_of

    with job.naming_the_model():
        rated = [rate(building, job.site, job.settings.as_options(), progress) for building in buildings]
    assessment = worst_of([replace(own, taishin_version=__version__) for own in rated])
    assessment = replace(assessment, settings_digests=digests_of(job.settings))
    read = job.contents
    return RatedModel(read.source, in_words(assessment, language), language, read.shapes(), read.mm_per_unit)


def output_names(path: Path, *, coloured: bool = False) -> tuple[str, ...]:
    """Of the files that `outputs` makes for this model, in its order."""
    names = "report.pdf", "result.json", f"{path.stem}.rated.ifc", "findings.bcf"
    return (*names, f"{path.stem}.coloured.ifc") if coloured else names


def outputs(
    path: Path, rated: RatedModel, progress: Progress, *, coloured: bool = False, analysis_model: bool = False
) -> dict[str, bytes]:
    """The content of each output file, by name."""
    progress("writing", 0, 1)
    from taishin.ifc_mapping.writing import rated_ifc
    from taishin.reports.bcf import finding_topics, limit_topics, render_bcf
    from taishin.reports.pdf.document import drawn_report

    result = result_json(rated.assessment)
    file, say = rated.source.file, catalogue(rated.language)
    with ThreadPoolExecutor(1) as pool:
        report = pool.submit(drawn_report(rated.assessment, rated.language))
        model = rated_ifc(
            file, rated.assessment, analysis_model=analysis_model, mm_per_unit=rated.mm_per_unit
        )
        copies = [rated_ifc(file, rated.assessment, coloured=True)] if coloured else []
        topics = [*finding_topics(rated.assessment, say), *limit_topics(rated.assessment, say)]
        issues = render_bcf(rated.assessment, topics, rated.shapes)
    progress("writing", 1, 1)
    contents = (report.result(), result, model, issues, *copies)
    return dict(zip(output_names(path, coloured=coloured), contents, strict=True))
