"""The stages of a retrofit. As in a rating, each one's libraries are imported when its turn comes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from taishin import __version__
from taishin.analysis.assessment import Assessment
from taishin.analysis.errors import InputError
from taishin.analysis.progress import Progress, silent
from taishin.analysis.retrofit.record import Retrofit, Target, UnitCosts
from taishin.job import Job
from taishin.reports.catalogue import Language, check_language
from taishin.reports.retrofit.words import retrofit_in_words
from taishin.retrofitting.stored import retrofit_json
from taishin.settings import Settings
from taishin.settings.digests import digests_of

if TYPE_CHECKING:
    from taishin.analysis.retrofit.candidates import Brief
    from taishin.ifc_mapping.reading import Contents

GRADES = (1, 2, 3)


def retrofit(
    path: str | PathLike[str],
    settings: str | PathLike[str] | Settings | None = None,
    *,
    target_grade: int | None = None,
    language: Language = "en",
    progress: Progress = silent,
) -> Retrofit:
    """Find up to three plans that bring the building in a file to a grade. Nothing is written.

    With no target, here or in the settings, the one plan is that of the measures that the settings list.
    Raises `InputError` if the model or the settings are refused, and `AnalysisError` if the analysis
    cannot finish. A target that is out of reach is no error: see the `outcome`.
    """
    return plan_model(Path(path), settings, target_grade, language, progress).retrofit


@dataclass(frozen=True)
class PlannedModel:
    contents: Contents
    retrofit: Retrofit
    language: Language

    def writing(self, name: str | None) -> PlannedModel:
        """With this plan as the one for the model, if there is such a plan, and otherwise the first."""
        names = [own.name for own in self.retrofit.plans]
        written = name if name in names else next(iter(names), None)
        return replace(self, retrofit=replace(self.retrofit, written=written))


def plan_model(
    path: Path,
    given: str | PathLike[str] | Settings | None,
    grade: int | None,
    language: Language,
    progress: Progress,
) -> PlannedModel:
    check_language(language)
    job = Job(path, given)
    target = _target(grade, job.settings)
    progress("reading", 0, 1)
    structures = list(zip(job.surveys, _briefs(job), strict=True))
    progress("reading", 1, 1)
    from taishin.analysis.retrofit.procedure import plan_retrofit

    with job.naming_the_model():
        found = plan_retrofit(structures, target, job.site, job.settings.as_options(), progress)

    def stamped(own: Assessment) -> Assessment:
        structures = tuple(replace(one, taishin_version=__version__) for one in own.structures)
        return replace(
            own, taishin_version=__version__, settings_digests=digests_of(job.settings), structures=structures
        )

    plans = tuple(replace(own, assessment=stamped(own.assessment)) for own in found.plans)
    found = replace(found, taishin_version=__version__, before=stamped(found.before), plans=plans)
    return PlannedModel(job.contents, retrofit_in_words(found, language), language)


def output_names(path: Path) -> tuple[str, str, str]:
    """Of the files that `outputs` makes for this model, in its order."""
    return "retrofit.pdf", "retrofit.json", f"{path.stem}.retrofit.ifc"


def outputs(path: Path, planned: PlannedModel, progress: Progress) -> dict[str, bytes]:
    progress("writing", 0, 1)
    from taishin.reports.retrofit.document import render_retrofit

    files = (
        render_retrofit(planned.retrofit, planned.language),
        retrofit_json(planned.retrofit),
        model_of(planned),
    )
    progress("writing", 1, 1)
    return dict(zip(output_names(path), files, strict=True))


def model_of(planned: PlannedModel) -> bytes:
    """The retrofitted file. With no plan, it gains only the bars that were assumed."""
    from taishin.analysis.snapshot import unpack
    from taishin.ifc_mapping.retrofit.writing import retrofit_ifc

    plan, contents = planned.retrofit.chosen, planned.contents
    rated = plan.assessment if plan else planned.retrofit.before
    buildings = [unpack(own.snapshot).building for own in rated.each_structure]
    drawn = {own.identity.guid for own in contents.measures}
    return retrofit_ifc(
        contents.source.file, buildings, drawn, contents.mm_per_unit, plan.name if plan else "", __version__
    )


def _target(grade: int | None, settings: Settings) -> Target | None:
    function = settings.retrofit.target_function
    if grade is not None and (isinstance(grade, bool) or grade not in GRADES):
        raise InputError(f"There is no grade {grade!r} to aim at.\nChoose 1, 2 or 3.")
    if grade is None and function is None and not settings.measures:
        raise InputError(
            "There is nothing to plan: no target is given, and the settings list no [[measures]].\n"
            "Give --target-grade 1, 2 or 3."
        )
    return Target(grade=grade or 0, function=function) if grade or function else None


def _briefs(job: Job) -> list[Brief]:
    from taishin.analysis.retrofit.candidates import Brief
    from taishin.settings.measures import forbidden_places

    table = job.settings.retrofit
    common = Brief(
        costs=UnitCosts(**table.costs.model_dump()),
        allowed=tuple(dict.fromkeys(table.allowed)),
        replace_infill=table.replace_infill,
        door=table.door_mm,
        effort=table.effort,
    )
    forbidden = forbidden_places(job.surveys, table.forbidden, job.origin)
    return [
        replace(common, forbidden=own, listed=tuple(listed))
        for own, listed in zip(forbidden, job.listed, strict=True)
    ]
