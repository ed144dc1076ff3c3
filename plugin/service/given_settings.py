"""Settings that come over the network. They can name only the files that came with them."""

import tomllib
from collections.abc import Callable, Collection, Mapping
from pathlib import Path, PurePath
from typing import Any, TypeVar

import tomli_w
from pydantic import BaseModel

from taishin.analysis.errors import InputError
from taishin.service.names import as_text, stored_name
from taishin.settings import Settings
from taishin.settings.loading import parse_settings

M = TypeVar("M", bound=BaseModel)


def with_files(model: M, change: Callable[[PurePath], Path]) -> M:
    """With each file that it names changed. They are found by their type, so no key can be forgotten."""

    def walked(value: Any) -> Any:
        if isinstance(value, PurePath):
            return change(value)
        if isinstance(value, BaseModel):
            return with_files(value, change)
        if isinstance(value, dict):
            return {key: walked(own) for key, own in value.items()}
        return type(value)(map(walked, value)) if type(value) in (tuple, list, set, frozenset) else value

    # Only those that change are set, since a key that was given differs from one left at its default.
    return model.model_copy(update={key: new for key, old in model if (new := walked(old)) != old})


def wanted_uploads(settings: Settings) -> dict[str, str]:
    """As they are written, by their stored names."""
    found: dict[str, str] = {}

    def note(path: PurePath) -> Path:
        found[stored_name(str(path))] = as_text(str(path))
        return Path(path)

    with_files(settings, note)
    return found


def confined(text: str, name: str, stored: Collection[str]) -> Settings:
    """The settings, naming their files as they are stored. The disk is never asked about any other."""
    settings = parse_settings(text, name)
    if missing := [written for own, written in wanted_uploads(settings).items() if own not in stored]:
        raise InputError(
            f'{name} names the file "{missing[0]}", which was not uploaded.\n'
            "Settings cannot name files on the server. Upload it beside the model, or take it out of them."
        )
    return with_files(settings, lambda path: Path(stored_name(str(path))))


def changed(text: str, name: str, changes: Mapping[str, Any]) -> str:
    """Keys replace those of their table, and null takes one out. Entries are added last, where they win."""
    parse_settings(text, name)
    if not changes:
        return text
    tables = tomllib.loads(text)
    try:
        for table, change in changes.items():
            if isinstance(change, list):
                tables[table] = [*tables.get(table, ()), *change]
            elif keys := {
                key: own for key, own in (tables.pop(table, {}) | change).items() if own is not None
            }:
                tables[table] = keys
        return tomli_w.dumps(tables)
    except (TypeError, RecursionError):
        raise InputError(
            "The changes do not have the shape of settings.\n"
            'Write them as {"site": {"zone": 0.9}, "columns": [{"match": "C1", "bars": "16-D25"}]}.'
        ) from None
