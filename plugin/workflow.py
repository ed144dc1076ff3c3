"""From a model file to its rating and its output files. Every way in calls this.

A stage's libraries are imported when its turn comes, so that bad input is refused without waiting for them.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from taishin import __version__
from taishin.analysis.assessment import Assessment
from taishin.analysis.building import Building
from taishin.analysis.errors import InputError
from taishin.analysis.progress import Progress, silent
from taishin.reports.catalogue import Language, in_words
from taishin.result import result_json
from taishin.settings import Settings, apply_settings, load_settings
from taishin.settings.walls import says_concrete

if TYPE_CHECKING:
    from taishin.ifc_mapping.source import SourceModel


def assess(
    path: str | PathLike[str],
    settings: str | PathLike[str] | Settings | None = None,
    *,
    language: Language = "en",
    progress: Progress = silent,
) -> Assessment:
    """Rate the building in an IFC file. Nothing is written.

    Raises `InputError` if the model or the settings are refused, and `AnalysisError` if the analysis
    cannot finish.
    """
    return rate_model(Path(path), settings, language, progress).assessment


@dataclass(frozen=True)
class RatedModel:
    source: SourceModel
    assessment: Assessment
    language: Language


def rate_model(
    path: Path, given: str | PathLike[str] | Settings | None, language: Language, progress: Progress
) -> RatedModel:
    settings, settings_name = _settings(given)
    source, building = _read(path, settings, progress)
    building = apply_settings(building, settings, settings_name)
    try:
        assessment = _rate(building, settings, progress)
    except InputError as error:
        raise InputError(
            f"{path.name}: {error}\nCheck the model there, and any settings that apply to it."
        ) from None
    return RatedModel(source, in_words(assessment, language), language)


def output_names(path: Path) -> tuple[str, str, str]:
    """Of the files that `outputs` makes for this model, in its order."""
    return "report.pdf", "result.json", f"{path.stem}.rated.ifc"


def outputs(path: Path, rated: RatedModel, progress: Progress) -> dict[str, bytes]:
    """The content of each output file, by name."""
    progress("writing", 0, 1)
    from taishin.ifc_mapping.writing import rated_ifc
    from taishin.reports.pdf import render_pdf

    result = result_json(rated.assessment)
    report = render_pdf(rated.assessment, rated.language)
    model = rated_ifc(rated.source.file, rated.assessment)
    progress("writing", 1, 1)
    return dict(zip(output_names(path), (report, result, model), strict=True))


def _settings(given: str | PathLike[str] | Settings | None) -> tuple[Settings, str]:
    """The settings, and what a refusal should call them."""
    if given is None or isinstance(given, Settings):
        return given or Settings(), "Settings"
    return load_settings(Path(given)), str(Path(given))


def _read(path: Path, settings: Settings, progress: Progress) -> tuple[SourceModel, Building]:
    progress("reading", 0, 1)
    from taishin.ifc_mapping.source import open_source

    source = open_source(path)
    from taishin.ifc_mapping.reading import ReadOptions, read_building

    options = ReadOptions(
        length_unit=settings.model.length_unit,
        concrete_materials=settings.concrete.materials,
        is_concrete_wall=partial(says_concrete, settings.walls),
    )
    building = read_building(source, options)
    progress("reading", 1, 1)
    return source, building


def _rate(building: Building, settings: Settings, progress: Progress) -> Assessment:
    from taishin.analysis import rate

    assessment = rate(building, settings.as_site(), settings.as_options(), progress)
    return replace(assessment, taishin_version=__version__)
