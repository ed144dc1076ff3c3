"""The words that a user reads. A language's catalogue is the TOML files in its folder under `words/`."""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from typing import Any, Literal, TypeAlias

from taishin.analysis.assessment import Assessment, Finding

Language: TypeAlias = Literal["en", "ja"]


@dataclass(frozen=True)
class Catalogue:
    language: Language
    entries: Mapping[str, str]

    def __call__(self, key: str, /, **values: object) -> str:
        """The entry with this dotted key, with its {fields} filled in."""
        return self.entries[key].format(**values)

    def role(self, role: str) -> str:
        """Of an element, or of a member, which may be a pier of any kind of wall."""
        return self("report.wall" if role == "wall" else f"role.{role}")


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
        findings=tuple(
            replace(finding, message=say(_message_key(finding), **finding.values))
            for finding in assessment.findings
        ),
        assumptions=tuple(
            replace(assumption, message=say(f"assumption.{assumption.code}", **assumption.values))
            for assumption in assessment.assumptions
        ),
        elements=tuple(
            replace(element, reason=say(f"reason.{element.reason_code}")) if element.reason_code else element
            for element in assessment.elements
        ),
    )


def _message_key(finding: Finding) -> str:
    variant = finding.values.get("variant")
    return f"finding.{finding.code}.{variant}.message" if variant else f"finding.{finding.code}.message"


def _flatten(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value
