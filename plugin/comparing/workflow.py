"""From two revisions to their comparison and its output files.

A stage's libraries are imported when its turn comes, so that bad input is refused without waiting for them.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from os import PathLike
from typing import TYPE_CHECKING

from taishin import __version__
from taishin.analysis.assessment import Assessment, Finding
from taishin.analysis.errors import InputError
from taishin.analysis.progress import Progress, silent
from taishin.analysis.revisions.record import Comparison, Remark
from taishin.comparing.inputs import Given, Input
from taishin.comparing.stored import comparison_json
from taishin.reports.catalogue import Language, catalogue, check_language, in_words
from taishin.reports.comparison.words import comparison_in_words
from taishin.result import result_json
from taishin.settings import Settings
from taishin.settings.digests import digests_of

if TYPE_CHECKING:
    from taishin.analysis.revisions.sides import Rules, Side

OUTPUT_NAMES = (
    "comparison.pdf",
    "comparison.json",
    "comparison.md",
    "junit.xml",
    "findings.bcf",
    "new.result.json",
)


def compare(
    old: Given,
    new: Given,
    settings: str | PathLike[str] | Settings | None = None,
    *,
    blame: bool = True,
    language: Language = "en",
    progress: Progress = silent,
) -> Comparison:
    """Compare two revisions, each a model file, a `result.json` or an `Assessment`. Nothing is written.

    Raises `InputError` if either, or the settings, are refused, and `AnalysisError` if an analysis cannot
    finish.
    """
    return compare_revisions(old, new, settings, blame, language, progress).comparison


@dataclass(frozen=True)
class ComparedRevisions:
    comparison: Comparison
    inputs: tuple[Input, Input]
    new: Assessment
    language: Language


def compare_revisions(
    old: Given,
    new: Given,
    settings: str | PathLike[str] | Settings | None,
    blame: bool,
    language: Language,
    progress: Progress,
) -> ComparedRevisions:
    check_language(language)
    inputs = Input("old", old, settings), Input("new", new, settings)
    sides = []
    for done, own in enumerate(inputs):
        progress("reading", done, len(inputs))
        sides.append(own.read())
    from taishin.analysis.revisions import procedure
    from taishin.analysis.revisions.sides import RevisionError

    rules = _rules(inputs, sides, blame)
    try:
        comparison, after = procedure.compare(sides[0], sides[1], rules, progress)
    except RevisionError as error:
        with inputs[error.side == "new"].named():
            raise (error.__cause__ or error) from None
    comparison = replace(comparison, cautions=(*_of_settings(inputs, sides), *comparison.cautions))
    if settings is None and comparison.changes and (tables := _forgotten(inputs)):
        from taishin.analysis.revisions.verdict import with_error

        missing = Finding(code="settings_missing", severity="error", values={"tables": tables})
        comparison = with_error(comparison, missing)
    after = in_words(replace(after, settings_digests=inputs[1].digests), language)
    return ComparedRevisions(comparison_in_words(comparison, language), inputs, after, language)


def _rules(inputs: tuple[Input, Input], sides: list[Side], blame: bool) -> Rules:
    """Those of the settings. Two saved results need none, and then have the new one's."""
    from taishin.analysis.revisions.sides import Rules

    job = inputs[1].job
    site, options, table = job.site, job.settings.as_options(), job.settings.compare
    if all(own.saved for own in sides) and not job.settings.model_fields_set - {
        "compare",
        "history",
        "retrofit",
    }:
        site, options = next((own for own in sides[::-1] if not own.is_sketch), sides[1]).criteria()
    rules = Rules(site, options, __version__, table.tolerance_percent / 100, table.blame_analyses * blame)
    for given, side in zip(inputs, sides, strict=True):
        if side.is_sketch and (keys := side.differences(rules)):
            with given.named():
                raise InputError(
                    f"It was rated with other settings than the other revision ({', '.join(keys)}), so their "
                    "multipliers cannot be compared, and it is too old a result to be rated again.\n"
                    "Give the settings that it was rated with, or give its model in its place."
                )
    return rules


def _forgotten(inputs: tuple[Input, Input]) -> str:
    """The tables that a saved result was made with, if the other revision is a model and so has none."""
    saved = [own for own in inputs if own.saved]
    return ", ".join(sorted(saved[0].digests)) if len(saved) == 1 else ""


def _of_settings(inputs: tuple[Input, Input], sides: list[Side]) -> Iterator[Remark]:
    def differing(one: dict[str, str], other: dict[str, str]) -> str:
        return ", ".join(sorted({name for name, _ in one.items() ^ other.items()}))

    if any(own.is_sketch for own in sides):
        return
    old, new = inputs
    if tables := differing(old.digests, new.digests):
        yield Remark("settings_differ", {"tables": tables})
    elif (given := digests_of(new.job.settings)) and (tables := differing(given, new.digests)):
        yield Remark("settings_unused", {"tables": tables})


def outputs(compared: ComparedRevisions, progress: Progress) -> dict[str, bytes]:
    """The content of each output file, by name."""
    progress("writing", 0, 1)
    from taishin.reports.comparison.issues import comparison_bcf
    from taishin.reports.comparison.junit import render_junit
    from taishin.reports.comparison.markdown import render_markdown
    from taishin.reports.comparison.pdf import render_comparison

    comparison, say = compared.comparison, catalogue(compared.language)
    contents = (
        render_comparison(comparison, compared.new, say),
        comparison_json(comparison),
        render_markdown(comparison, say).encode("utf-8", errors="replace"),
        render_junit(comparison, say),
        comparison_bcf(comparison, compared.new, compared.inputs[1].shapes(compared.new), say),
        result_json(compared.new),
    )
    progress("writing", 1, 1)
    return dict(zip(OUTPUT_NAMES, contents, strict=True))
