"""A member schedule, in CSV, XLSX or ST-Bridge, as rules."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from taishin.analysis.assessment import Finding
from taishin.analysis.errors import InputError
from taishin.analysis.materials.grades import yield_stress_in
from taishin.analysis.materials.notation import parse_bars, parse_hoops
from taishin.settings.loading import cause_of
from taishin.settings.rules import Kind, Rule
from taishin.settings.schedule_words import COLUMNS, KINDS, OTHER_NAMES, PLACES
from taishin.settings.sheets import Sheet, heading, number_in, read_sheets
from taishin.settings.tables import BeamEntry, ColumnEntry, PlacedEntry, WallEntry

_ENTRIES: dict[Kind, type[PlacedEntry]] = {"columns": ColumnEntry, "beams": BeamEntry, "walls": WallEntry}
_DESCRIBING = ("mark", "storey", "kind", "position", "size", "remarks")
_NOTHING = re.compile(r"[-‐–—―ー/]*|n/?a", re.IGNORECASE)
_AS_ABOVE = ("〃", "同上", '"', "ditto")
_ADVICE = "Correct that cell, or empty it."


@dataclass(frozen=True)
class _Row:
    place: str
    cells: dict[str, str]
    """By key, without the empty ones."""


def read_schedule(path: Path) -> tuple[list[Rule], list[Finding]]:
    """Rules for one storey come after those for all, and so win."""
    if path.suffix.lower() in (".stb", ".xml"):
        return _of_st_bridge(path), []
    if not (sheets := read_sheets(path, "schedule", _keys_of)):
        raise InputError(
            f"{path} has no row of headings with a mark and bars.\n"
            "Head its columns mark, bars, hoops, top, bottom and so on. `taishin inspect --init` writes one."
        )
    unknown: dict[str, None] = {}
    groups: dict[tuple[object, ...], list[tuple[Rule, str]]] = {}
    for row in (row for sheet in sheets for row in _rows(sheet, unknown)):
        rule = _rule(row)
        groups.setdefault((rule.kinds, rule.patterns, rule.storey, rule.size), []).append(
            (rule, row.cells.get("position", ""))
        )
    rules = sorted(map(_merged, groups.values()), key=lambda rule: rule.storey is not None)
    values: dict[str, Any] = {"file": path.name, "columns": ", ".join(unknown)}
    return rules, [Finding(code="schedule_columns_unread", severity="warning", values=values)] * bool(unknown)


def _keys_of(cells: Sequence[str]) -> dict[int, str]:
    """By column, if this is a row of headings."""
    for names in (COLUMNS, COLUMNS | OTHER_NAMES):
        keys = {
            column: names[heading(cell)]
            for column, cell in enumerate(cells)
            if cell and heading(cell) in names
        }
        if "mark" in keys.values():
            return keys if set(keys.values()).difference(_DESCRIBING) else {}
    return {}


def _rows(sheet: Sheet, unknown: dict[str, None]) -> Iterator[_Row]:
    """A sheet may hold several tables, each under its headings. Merged cells leave a mark or a storey
    blank."""
    keys, headings, above = dict[int, str](), list[str](), dict[str, str]()
    for number, cells in enumerate(sheet.rows, 1):
        if found := _keys_of(cells):
            keys, headings, above = found, cells, {}
            continue
        own: dict[str, str] = {}
        for column, cell in enumerate(cells):
            if column in keys and not _NOTHING.fullmatch(cell):
                text = above.get(keys[column], "") if cell in _AS_ABOVE else cell.removeprefix("'")
                if own.setdefault(keys[column], text) != text and keys[column] != "remarks":
                    raise InputError(f"{sheet.place(number)} has two values for {keys[column]}.\n{_ADVICE}")
        if not own.keys() - set(_DESCRIBING):
            above = own if "mark" in own else {}
            continue
        if "mark" not in own:
            if not ("mark" in above and own.keys() & {"storey", "position"}):
                raise InputError(
                    f"{sheet.place(number)} has bars but no mark.\nGive the row its mark, or delete it."
                )
            inherited = ("mark", "kind") if "storey" in own else ("mark", "kind", "storey", "size")
            own = {key: above[key] for key in inherited if key in above} | own
        extra = [column for column, cell in enumerate(cells) if cell and column not in keys]
        unknown |= dict.fromkeys(
            headings[c] if c < len(headings) and headings[c] else f"#{c + 1}" for c in extra
        )
        above = own
        yield _Row(sheet.place(number), {key: text for key, text in own.items() if text})


def _rule(row: _Row) -> Rule:
    cells, kinds = row.cells, _kinds(row)
    if (position := PLACES.get(heading(cells.get("position", "all")))) is None:
        raise InputError(
            f'{row.place}: the position "{cells["position"]}" is not known.\n'
            "Write ends, left, right, outer, inner or span for a beam, and head or foot for a column."
        )
    values: dict[str, Any] = {}
    for key, text in cells.items():
        if key in ("top", "bottom") and position not in ("all", "head", "foot"):
            values[f"{key}_{position}"] = text
        elif key not in _DESCRIBING:
            values["stirrups" if key == "hoops" and kinds == ("beams",) else key] = _value(key, text)
    try:
        _ENTRIES[kinds[0]](**values)
    except ValidationError as error:
        fault = error.errors()[0]
        cause = f"{kinds[0]} have no such thing" if fault["type"] == "extra_forbidden" else cause_of(fault)
        raise InputError(
            f'{row.place}, {fault["loc"][0]} = "{fault["input"]}": {cause}.\n{_ADVICE}'
        ) from None
    sides = [float(own) for own in re.findall(r"\d+", unicodedata.normalize("NFKC", cells.get("size", "")))]
    size = (
        (sides[0], sides[-1]) if len(sides) in (1, 2) and min(sides) >= 100 and "walls" not in kinds else None
    )
    return Rule(kinds, (cells["mark"],), cells.get("storey"), values, "schedule", row.place, size=size)


def _kinds(row: _Row) -> tuple[Kind, ...]:
    """As the row says, or as its values show."""
    cells = row.cells
    said = KINDS.get(heading(cells.get("kind", "")))
    if said is None and any(key.startswith(("top", "bottom")) for key in cells):
        said = "beams"
    elif said is None and (
        cells.keys() & {"slit", "slit_mm", "dowels"} or re.search("[@＠]", cells.get("bars", ""))
    ):
        said = "walls"
    elif said is None and "bars" in cells:
        said = "columns"
    return tuple(
        kind
        for kind in _ENTRIES
        if kind == said or (said is None and (kind != "walls" or "hoops" not in cells))
    )


def _value(key: str, text: str) -> object:
    if not key.endswith(("_mpa", "_mm", "_mm2", "_kn")):
        return text
    if (number := number_in(text)) is None and key.endswith("fy_mpa"):
        return yield_stress_in(text) or text
    if number is None and key == "fc_mpa":
        from taishin.ifc_mapping.elements.strength import strength_in_name

        return strength_in_name(text) or text
    return text if number is None else number


def _merged(rows: Sequence[tuple[Rule, str]]) -> Rule:
    """Of one mark in one storey. Where its positions differ in bars or hoops, the lighter count."""
    values: dict[str, Any] = {}
    givers: dict[str, tuple[Rule, str]] = {}
    for rule, position in rows:
        for key, value in rule.values.items():
            if values.setdefault(key, value) == value:
                givers.setdefault(key, (rule, position))
            elif position != givers[key][1] and key in ("hoops", "stirrups"):
                values[key] = min(values[key], value, key=lambda text: parse_hoops(text).ratio(1.0))
            elif position != givers[key][1] and key == "bars" and rule.kinds == ("columns",):
                values[key] = min(values[key], value, key=lambda text: parse_bars(text).area)
            else:
                raise InputError(
                    f"{rule.place} gives {rule.patterns[0]} another value for {key} than "
                    f"{givers[key][0].place.rpartition(', ')[2]}.\nKeep one of them, or give each its storey."
                )
    if len(rows[0][0].kinds) > 1 and "hoops" in values:
        values["stirrups"] = values["hoops"]
    return replace(rows[0][0], values=values)


def _of_st_bridge(path: Path) -> list[Rule]:
    from taishin.ifc_mapping.stbridge.schedule import read_listings

    kinds: dict[str, Kind] = {"column": "columns", "beam": "beams", "wall": "walls"}
    return [
        Rule(
            (kinds[own.kind],),
            own.marks,
            (own.floor or None) if own.level is None else own.level,
            own.values,
            "schedule",
            f"{path}, section {own.marks[0]}",
            own.guids,
            (own.shape.width, own.shape.depth) if own.shape else None,
        )
        for own in read_listings(path)
        if own.marks and own.values
    ]
