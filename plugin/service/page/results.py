"""What the page of each kind of finished job shows, read from its stored record."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from threading import Lock
from typing import Any

from taishin.analysis.assessment import Assessment, Element, Role
from taishin.analysis.errors import InputError
from taishin.analysis.retrofit.record import Retrofit
from taishin.comparing.stored import load_comparison
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue, Language, in_words
from taishin.reports.comparison import digest
from taishin.reports.comparison.words import comparison_in_words
from taishin.reports.history import outcome, phrases
from taishin.reports.history.words import history_catalogue, history_in_words
from taishin.reports.pdf.findings import by_kind
from taishin.reports.pdf.front import cautions, facts_of
from taishin.reports.retrofit import phrases as planning
from taishin.reports.retrofit.words import retrofit_catalogue, retrofit_in_words, structure_of
from taishin.result import load_result
from taishin.retrofitting.stored import load_retrofit
from taishin.service.page.capacity import capacity_charts
from taishin.service.page.corrections import assumed_marks
from taishin.service.page.verdict import verdict_of
from taishin.service.replies import page_of
from taishin.service.store.projects import NotFoundError, Store
from taishin.service.store.tables import Job
from taishin.time_history.stored import load_history

RESULTS_HELD = 4
ADDED_ROLES: Mapping[str, Role] = {"wall": "shear_wall", "brace": "brace"}
_loading = Lock()


def result_of(store: Store, job: Job, say: Catalogue) -> Assessment:
    """That which the job's 3D view shows."""
    with _loading:  # A page asks for it several times at once.
        if job.kind == "retrofit":
            return _as_built(_worded_retrofit(store.output(job, "retrofit.json"), say.language))
        return _worded(store.output(job, "result.json"), say.language)


@lru_cache(RESULTS_HELD)
def _worded(path: Path, language: Language) -> Assessment:
    return in_words(_read(load_result, path), language)


@lru_cache(RESULTS_HELD)
def _worded_retrofit(path: Path, language: Language) -> Retrofit:
    return retrofit_in_words(_read(load_retrofit, path), language)


def _as_built(retrofit: Retrofit) -> Assessment:
    """A plan that an earlier release stored lists only the elements of the file that it started from."""
    after, plan = planning.after(retrofit), retrofit.chosen
    added = (
        Element(guid, "", own.mark, ADDED_ROLES[own.kind])
        for works in (plan.works if plan else ())
        for own in works.measures
        if own.kind in ADDED_ROLES
        for guid in own.guids
    )
    known = {own.guid for own in after.elements}
    return replace(after, elements=(*after.elements, *(own for own in added if own.guid not in known)))


def _read(load: Callable[[Path], Any], path: Path) -> Any:
    try:
        return load(path)
    except InputError as error:
        raise InputError(str(error).replace(str(path), path.name)) from None


def _assessment(store: Store, job: Job, say: Catalogue) -> dict[str, Any]:
    result = result_of(store, job, say)
    return {
        "result": result,
        "verdict": verdict_of(result, say),
        "facts": facts_of(result, say),
        "findings": by_kind(result.findings),
        "charts": capacity_charts(result, say),
        "marks": assumed_marks(result),
        "cautions": cautions(result, say),
    }


def _history(store: Store, job: Job, say: Catalogue) -> dict[str, Any]:
    history = history_in_words(_read(load_history, store.output(job, "history.json")), say.language)
    say = history_catalogue(say.language)
    return {
        "history": history,
        "words": say,
        "phrases": phrases,
        "outcome": outcome,
        "facts": facts_of(history, say),
        "findings": by_kind(history.findings),
        "cautions": cautions(history, say),
        "viewed": _viewable(store, job),
    }


def _comparison(store: Store, job: Job, say: Catalogue) -> dict[str, Any]:
    comparison = _read(load_comparison, store.output(job, "comparison.json"))
    return {
        "comparison": comparison_in_words(comparison, say.language),
        "digest": digest,
        "viewed": _viewable(store, job),
    }


def _retrofit(store: Store, job: Job, say: Catalogue) -> dict[str, Any]:
    found = _worded_retrofit(store.output(job, "retrofit.json"), say.language)
    after, measures = planning.after(found), defaultdict(list)
    for works in found.chosen.works if found.chosen else ():
        for own in works.measures:
            place = naming.between(structure_of(after, works), own.storey, own.axis_m, say)
            measures[own.kind].append((own, place))
    return {
        "retrofit": found,
        "result": after,
        "words": retrofit_catalogue(say.language),
        "phrases": planning,
        "measures": measures,
        "facts": facts_of(found.before, say),
        "findings": by_kind(after.findings),
    }


def _viewable(store: Store, job: Job) -> str | None:
    """The page of the assessment whose 3D view can show this job's elements, if it is still there."""
    try:
        source = store.job(job.sources[-1], "assessment")
    except (IndexError, NotFoundError):
        return None
    return page_of(source) if source.status == "done" else None


CONTENTS: Mapping[str, Callable[[Store, Job, Catalogue], dict[str, Any]]] = {
    "assessment": _assessment,
    "history": _history,
    "comparison": _comparison,
    "retrofit": _retrofit,
}
