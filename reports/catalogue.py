"""The words that a user reads. A language's catalogue is the TOML files in its folder under `words/`."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from typing import Any, Literal, TypeAlias, get_args

from taishin.analysis.assessment import Assessment, Assumption, Element, Finding, Unknown
from taishin.analysis.errors import InputError
from taishin.reports.numbers import multiplier

Language: TypeAlias = Literal["en", "ja"]

_BY_COUNT = re.compile(r"\{([^{}|]*)\|([^{}|]*)\}")


@dataclass(frozen=True)
class Catalogue:
    language: Language
    entries: Mapping[str, str]

    def __call__(self, key: str, /, **values: object) -> str:
        """The entry with this dotted key, with its {fields} filled in. Of {one|many}, the `count` picks."""
        entry = _BY_COUNT.sub(lambda forms: forms[1 if values["count"] == 1 else 2], self.entries[key])
        return entry.format(**values)

    def within(self, structure: str | None, message: str) -> str:
        """The message under the name of its structure, if it is about one of several."""
        return self("report.structures.in", structure=structure, message=message) if structure else message

    def at_most(self, lines: Sequence[str], count: int) -> list[str]:
        """The first so many, and then how many more there are."""
        return [*lines[:count], *[self("report.more", count=len(lines) - count)] * (len(lines) > count)]

    def role(self, role: str) -> str:
        """Of an element, or of a member, which may be a pier of any kind of wall, or a core."""
        return self(f"report.{role}" if role in ("wall", "core") else f"role.{role}")


def check_language(language: str) -> None:
    """Words come last, so this is asked before the analysis."""
    if language not in get_args(Language):
        raise InputError(f'There is no language "{language}".\nGive "en" or "ja".')


@cache
def catalogue(language: Language) -> Catalogue:
    entries: dict[str, str] = {}
    for file in (files("taishin.reports") / "words" / language).iterdir():
        if file.name.endswith(".toml"):
            entries.update(_flatten(tomllib.loads(file.read_text(encoding="utf-8"))))
    return Catalogue(language, entries)


def in_words(assessment: Assessment, language: Language) -> Assessment:
    """The assessment with its findings, assumptions and reasons written out in this language."""
    say = catalogue(language)
    return replace(
        assessment,
        findings=findings_in_words(assessment.findings, say),
        assumptions=assumptions_in_words(assessment.assumptions, say),
        elements=elements_in_words(assessment.elements, say),
        unknowns=tuple(replace(own, message=_unknown(own, assessment, say)) for own in assessment.unknowns),
        structures=tuple(in_words(own, language) for own in assessment.structures),
    )


def findings_in_words(findings: Iterable[Finding], say: Catalogue) -> tuple[Finding, ...]:
    return tuple(
        replace(own, message=say.within(own.structure, say(_message_key(own), **own.values)))
        for own in findings
    )


def assumptions_in_words(assumptions: Iterable[Assumption], say: Catalogue) -> tuple[Assumption, ...]:
    return tuple(
        replace(own, message=say.within(own.structure, say(f"assumption.{own.code}", **own.values)))
        for own in assumptions
    )


def elements_in_words(elements: Iterable[Element], say: Catalogue) -> tuple[Element, ...]:
    return tuple(
        replace(own, reason=say(f"reason.{own.reason_code}")) if own.reason_code else own for own in elements
    )


def _unknown(unknown: Unknown, assessment: Assessment, say: Catalogue) -> str:
    rating = assessment.each_structure[0].rating
    changes = {name: (getattr(rating, name), getattr(unknown, name)) for name in ("safety", "damage")}
    name = max(changes, key=lambda own: abs(changes[own][0] - changes[own][1]) / max(*changes[own], 1e-9))
    fact = say(f"unknown.fact.{unknown.fact}")
    if unknown.marks:
        fact = say("unknown.marks", fact=fact, marks=say("report.comma").join(unknown.marks))
    before, after = map(multiplier, changes[name])
    message = say(
        "unknown.message",
        fact=fact,
        end=say(f"unknown.end.{unknown.end}"),
        limit=say(f"unknown.limit.{name}"),
        before=before,
        after=after,
    )
    return say.within(assessment.building.name if assessment.structures else None, message)


def _message_key(finding: Finding) -> str:
    variant = finding.values.get("variant")
    return f"finding.{finding.code}.{variant}.message" if variant else f"finding.{finding.code}.message"


def _flatten(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value
