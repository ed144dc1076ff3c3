"""A member schedule, in CSV, XLSX or ST-Bridge, as rules."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from taishin.analysis.assessment import Finding
from taishin.analysis.errors import InputError
from taishin.analysis.materials.grades import yield_stress_in
from taishin.ifc_mapping.storey_names import plain
from taishin.ifc_mapping.tendons.steels import tendon_grade_in
from taishin.settings.loading import cause_of
from taishin.settings.rules import Kind, Rule
from taishin.settings.schedule_rows import ADVICE, Row, rows_of
from taishin.settings.schedule_words import DESCRIBING, KINDS, PLACES, SWITCHES, keys_of
from taishin.settings.sheets import heading, number_in, read_sheets
from taishin.settings.storeys import EVERY_STOREY, ListedLevel
from taishin.settings.tables import BeamEntry, ColumnEntry, PlacedEntry, WallEntry

_ENTRIES: dict[Kind, type[PlacedEntry]] = {"columns": ColumnEntry, "beams": BeamEntry, "walls": WallEntry}
_OF_WALLS = ("slit", "level_bars", "dowels", "core", "end_")
_IN_THOUSANDS = ("tendon_", "prestress_kn", "end_length_mm", "end_hoop_fy_mpa")
"""The keys whose values may be over a thousand, and are never under ten."""


def read_schedule(path: Path) -> tuple[list[Rule], list[Finding]]:
    if path.suffix.lower() in (".stb", ".xml"):
        return _of_st_bridge(path), []
    if not (sheets := read_sheets(path, "schedule", keys_of)):
        raise InputError(
            f"{path} has no row of headings with a mark and bars.\n"
            "Head its columns mark, bars, hoops, top, bottom and so on. `taishin inspect --init` writes one."
        )
    unknown: dict[str, None] = {}
    rows = [row for sheet in sheets for row in rows_of(sheet, unknown)]
    rules = [_rule(part, _kinds(row), path) for row in rows for part in _by_position(row)]
    findings = []
    if unknown:
        values: dict[str, Any] = {"file": path.name, "columns": ", ".join(unknown)}
        findings.append(Finding(code="schedule_columns_unread", severity="warning", values=values))
    if not rules:
        findings.append(Finding(code="schedule_empty", severity="warning", values={"file": path.name}))
    return rules, findings


def _by_position(row: Row) -> Iterator[Row]:
    """A column such as "Stirrups (span)" is as a row of its own."""
    yield Row(row.place, {key: text for key, text in row.cells.items() if "@" not in key})
    shared = {key: text for key, text in row.cells.items() if key in DESCRIBING}
    for key, text in row.cells.items():
        if "@" in key:
            name, position = key.split("@")
            yield Row(row.place, shared | {name: text, "position": position})


def _rule(row: Row, kinds: tuple[Kind, ...], path: Path) -> Rule:
    cells = row.cells
    if (position := PLACES.get(heading(cells.get("position", "all")))) is None:
        raise InputError(
            f'{row.place}: the position "{cells["position"]}" is not known.\n'
            "Write ends, left, right, outer, inner or span for a beam, and head or foot for a column."
        )
    values: dict[str, Any] = {}
    for key, text in cells.items():
        if key in ("top", "bottom") and position not in ("all", "head", "foot"):
            values[f"{key}_{position}"] = text
        elif key == "tendon_depth_mm" and position not in ("all", "ends"):
            if position != "span":  # Hinges are at the ends.
                raise InputError(
                    f"{row.place} has the depth of tendons at one end alone.\n"
                    "Write both in one cell, left and then right, as 300/550."
                )
        elif key == "hoops" and position == "ends" and kinds == ("walls",):
            values["end_hoops"] = text
        elif key.startswith(_IN_THOUSANDS) and re.fullmatch(r"\d{2,3},\d{3}", plain(text)):
            raise InputError(
                f'{row.place}, {key} = "{text}": its comma may be a decimal one, or group the thousands.\n'
                "Write it without the comma, or with a decimal point."
            )
        elif key not in DESCRIBING:
            values["stirrups" if key == "hoops" and kinds == ("beams",) else key] = _value(key, text)
    try:
        _ENTRIES[kinds[0]](**values)
    except ValidationError as error:
        fault = error.errors()[0]
        if not fault["loc"]:
            raise InputError(f"{row.place} {cause_of(fault)}.\n{ADVICE}") from None
        cause = f"{kinds[0]} have no such thing" if fault["type"] == "extra_forbidden" else cause_of(fault)
        raise InputError(f'{row.place}, {fault["loc"][0]} = "{fault["input"]}": {cause}.\n{ADVICE}') from None
    if len(kinds) > 1 and "hoops" in values:
        values["stirrups"] = values["hoops"]
    storey = None if plain(cells.get("storey", "all")) in EVERY_STOREY else cells["storey"]
    size = None if kinds == ("walls",) else _size(cells.get("size", ""))
    return Rule(kinds, (cells["mark"],), storey, values, "schedule", row.place, (), size, position, str(path))


def _size(text: str) -> tuple[float, float] | None:
    sides = [float(own) for own in re.findall(r"\d+", re.sub(r"(?<=\d),(?=\d{3})", "", plain(text)))]
    return (sides[0], sides[-1]) if len(sides) in (1, 2) and min(sides) >= 100 else None


def _kinds(row: Row) -> tuple[Kind, ...]:
    """As the row says, or as its values show."""
    cells = {key.partition("@")[0]: text for key, text in row.cells.items()}
    said = KINDS.get(heading(cells.get("kind", "")))
    if said is None and any(key.startswith(("top", "bottom", "tendon_depth")) for key in cells):
        said = "beams"
    elif said is None and (
        any(key.startswith(_OF_WALLS) for key in cells) or re.search("[@＠]", cells.get("bars", ""))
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
    if key in ("prestressed", "core"):
        return SWITCHES.get(plain(text), text)
    if key == "tendon_depth_mm":
        ends = tuple(_number(key, own.strip()) for own in re.split("[/／]", text))
        return ends * 2 if len(ends) == 1 else ends
    return _number(key, text)


def _number(key: str, text: str) -> object:
    if key.startswith(_IN_THOUSANDS):
        text = re.sub(r"^([1-9])[.,](\d{3})(?![\d.,e])", r"\1\2", plain(text))
    if key == "tendon_fy_mpa":
        return number_in(text) or tendon_grade_in(text) or text
    if not key.endswith(("_mpa", "_mm", "_mm2", "_kn")):
        return text
    if (number := number_in(text)) is None and key.endswith("fy_mpa"):
        return yield_stress_in(text) or text
    if number is None and key == "fc_mpa":
        from taishin.ifc_mapping.elements.strength import strength_in_name

        return strength_in_name(text) or text
    return text if number is None else number


def _of_st_bridge(path: Path) -> list[Rule]:
    from taishin.ifc_mapping.stbridge.schedule import read_listings

    kinds: dict[str, Kind] = {"column": "columns", "beam": "beams", "wall": "walls"}
    listed = read_listings(path)
    return [
        Rule(
            (kinds[own.kind],),
            own.marks,
            (own.floor or None)
            if own.level is None
            else ListedLevel(listed.names, listed.elevations, listed.ground, own.level),
            own.values,
            "schedule",
            f"{path}, section {own.marks[0]} of "
            f"{own.floor if own.level is None else listed.names[own.level]}",
            own.guids,
            own.size,
            file=str(path),
            is_exported=True,
        )
        for own in listed.sections
        if own.marks and own.values
    ]
