"""Reads a settings file, and says in the user's terms what is wrong with a bad one."""

import json
import re
import tomllib
import unicodedata
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import get_args, get_origin

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from taishin.analysis.errors import InputError
from taishin.settings.retrofit_tables import CostsTable, ForbiddenEntry
from taishin.settings.tables import Settings
from taishin.settings.values import Table
from taishin.text_files import read_text

MOST_FAULTS_SHOWN = 8
LONGEST_QUOTE = 70

_TABLES: dict[str, type[Table]] = {
    name: (get_args(field.annotation) or (field.annotation,))[0]
    for name, field in Settings.model_fields.items()
}
_INNER: dict[str, type[Table]] = {"retrofit.costs": CostsTable, "retrofit.forbidden": ForbiddenEntry}
_EXPECTED = {
    "float_type": "a number, without quotes or a unit",
    "int_type": "a whole number, without quotes",
    "bool_type": "true or false, without quotes",
    "string_type": "text in quotes",
    "path_type": "the name of a file, in quotes",
    "tuple_type": "a list in square brackets",
}


def load_settings(path: Path) -> Settings:
    """The files that it names are looked for from its own folder."""
    if path.suffix.lower() in (".csv", ".tsv", ".xlsx"):
        raise InputError(
            f"{path} is a table, and not a settings file.\n"
            f'If it is a schedule, name it in a settings file, under [model]: schedule = "{path.name}"'
        )
    return relocated(parse_settings(read_text(path, "settings file"), str(path)), path.parent.joinpath)


def parse_settings(text: str, name: str) -> Settings:
    """`name` is what a refusal calls them. The files that they name stay as they are written."""
    try:
        return Settings.model_validate(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{name} is not valid TOML: {error}.\n{_syntax_advice(text, error)}") from None
    except RecursionError:
        raise InputError(f"{name} has lists within lists, too deep to read.\nCheck its brackets.") from None
    except ValidationError as error:
        faults = [f"{name}: {_describe(fault)}" for fault in error.errors()]
        if len(faults) > MOST_FAULTS_SHOWN:
            faults[MOST_FAULTS_SHOWN:] = [f"There are {len(faults) - MOST_FAULTS_SHOWN} more."]
        raise InputError("\n".join(faults)) from None


def named_files(settings: Settings) -> list[Path]:
    """In the order in which `relocated` moves them."""
    return [*settings.model.linked, *settings.model.schedule, *filter(None, [settings.spectra.file])]


def relocated(settings: Settings, move: Callable[[Path], Path]) -> Settings:
    """With each file that it names in another place."""
    model, spectra = settings.model, settings.spectra
    files = {
        key: tuple(map(move, getattr(model, key))) for key in ("linked", "schedule") if getattr(model, key)
    }
    return settings.model_copy(
        update={
            "model": model.model_copy(update=files),
            "spectra": spectra.model_copy(update={"file": move(spectra.file)}) if spectra.file else spectra,
        }
    )


def _syntax_advice(text: str, error: tomllib.TOMLDecodeError) -> str:
    place = re.search(r"at line (\d+)", str(error))
    line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
    if "twice" in str(error) or "overwrite" in str(error):
        advice = "Give each table and key once; entries that repeat have double brackets, as in [[columns]]."
    elif not line.isascii():
        advice = 'Outside "straight quotes", use no full-width or typographic characters or spaces.'
    else:
        advice = 'Write each line as key = value, with text in "quotes" and numbers without a unit.'
    return f"    {_shortened(line.strip())}\n{advice}"


def _describe(fault: ErrorDetails) -> str:
    table, *path = fault["loc"]
    keys = [part for part in path if isinstance(part, str)]
    if table not in _TABLES:
        return _unknown(str(table), list(_TABLES))
    if inner := _INNER.get(f"{table}.{keys[0]}" if keys else ""):
        return _within(f"{table}.{keys[0]}", inner, path[1:], fault)
    return _within(str(table), _TABLES[str(table)], path, fault)


def _within(table: str, own: type[Table], path: Sequence[str | int], fault: ErrorDetails) -> str:
    keys = [part for part in path if isinstance(part, str)]
    if not keys:
        if fault["type"] == "value_error":
            entry = f" entry {path[0] + 1}" if path and isinstance(path[0], int) else ""
            return f"{_heading(table)}{entry} {fault['ctx']['error']}."
        return f"{table} must be written under the heading {_heading(table)}."
    place = _heading(table) + (f" entry {path[0] + 1}," if isinstance(path[0], int) else "")
    if fault["type"] == "extra_forbidden":
        return f"{place} {_unknown(keys[0], list(own.model_fields))}"
    if fault["type"] == "missing":
        return f"{place} needs the key {keys[0]}."
    value = _shortened(json.dumps(fault["input"], ensure_ascii=False, default=str))
    return f"{place} {keys[0]} = {value}: {cause_of(fault)}."


def cause_of(fault: ErrorDetails) -> str:
    if fault["type"] == "value_error":
        return str(fault["ctx"]["error"])
    if fault["type"] == "literal_error":
        return f"it must be {fault['ctx']['expected']}"
    return f"it must be {_EXPECTED[fault['type']]}" if fault["type"] in _EXPECTED else fault["msg"]


def _unknown(key: str, known: Sequence[str]) -> str:
    plain = unicodedata.normalize("NFKC", key).strip().lower()
    homes = [_heading(name) for name, table in (_TABLES | _INNER).items() if plain in table.model_fields]
    nearest = [name for name in known if name.startswith(f"{plain}_")] or get_close_matches(plain, known)
    if homes and plain not in known:
        advice = f"It belongs under {' or '.join(homes)}. The keys here are {', '.join(known)}."
    elif nearest:
        advice = f'Did you mean "{nearest[0]}"?'
    else:
        advice = f"The keys here are {', '.join(known)}."
    return f'unknown key "{_shortened(key)}". {advice}'


def _heading(table: str) -> str:
    outer, _, inner = table.partition(".")
    field = _TABLES[outer].model_fields[inner] if inner else Settings.model_fields[outer]
    return f"[[{table}]]" if get_origin(field.annotation) is tuple else f"[{table}]"


def _shortened(text: str) -> str:
    return text if len(text) <= LONGEST_QUOTE else f"{text[:LONGEST_QUOTE]}..."
