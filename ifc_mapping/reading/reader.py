"""From a model to the structures in it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from string import ascii_uppercase
from typing import TypeAlias

import ifcopenshell

from taishin.analysis.building import Building
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.elements.substances import normalise
from taishin.ifc_mapping.geometry.plan import hull_of
from taishin.ifc_mapping.ledger import Ledger
from taishin.ifc_mapping.options import ReadOptions
from taishin.ifc_mapping.reading import refusals
from taishin.ifc_mapping.reading.apart import Divided, shared_out, standing_apart
from taishin.ifc_mapping.reading.contents import Contents
from taishin.ifc_mapping.reading.stages import read_structure
from taishin.ifc_mapping.refusal import Refusal
from taishin.ifc_mapping.retrofit.assumed_bars import with_assumed_bars
from taishin.ifc_mapping.retrofit.reading import with_marked_measures

_Outcome: TypeAlias = tuple[Sequence[Part], tuple[Building, Ledger] | Refusal]
_LEFT_BY_A_TEMPLATE = re.compile(
    r"|0*1|undefined|unnamed|untitled|default|(default|my|new)?(project|building)(number|name)?"
    r"|projekt(nummer|name|naam)?|project(nummer|naam)|gebaude|edifici?o?|batiment"
    r"|(numero|nome?|nombre)d[eoui]l?(projeto?|proyecto|progetto)"
    r"|(プロジェクト|建物)(番号|名)?|(项目|建筑)(编号|名称)|프로젝트(번호|이름)|(номер|наименование)проекта"
)
"""Without spaces or accents."""


def read_buildings(contents: Contents, options: ReadOptions) -> list[Building]:
    """The concrete structures, largest first, or an `InputError` that says why the largest cannot be
    rated."""
    try:
        refusals.check_parts(contents.source.file, contents.parts)
        cores = standing_apart(contents.parts)
        shares = shared_out(contents.parts, cores) if len(cores) > 1 else [contents.parts]
        outcomes = [outcome for parts in shares for outcome in _read(contents, parts, options)]
        outcomes.sort(key=lambda outcome: -round(_bulk(outcome[0]) / 1e9))
        if isinstance(outcomes[0][1], Refusal):
            raise outcomes[0][1]
    except Refusal as refusal:
        raise refusal.about(contents.source.info.file) from None
    read = [result for _, result in outcomes if not isinstance(result, Refusal)]
    for parts, refused in outcomes:
        if isinstance(refused, Refusal):
            _leave_out(
                parts,
                refused,
                [ledger for _, ledger in read],
                _bulk(parts) > tol.MAX_LEFT_OUT * _bulk(outcomes[0][0]),
            )
    read = [(with_assumed_bars(building, contents.source.file), ledger) for building, ledger in read]
    if contents.measures:
        read = list(zip(with_marked_measures(read, contents.measures), (own for _, own in read), strict=True))
    name = _name(contents.source.file)
    return [
        replace(
            building,
            name=name if len(read) == 1 else f"{name} {_letter(number)}".strip(),
            provenance=replace(
                building.provenance,
                file=contents.source.info,
                linked=tuple(own.info for own in contents.linked),
                elements=ledger.elements(),
                findings=ledger.findings(),
                assumptions=ledger.assumptions(),
            ),
        )
        for number, (building, ledger) in enumerate(read)
    ]


def _read(contents: Contents, parts: Sequence[Part], options: ReadOptions) -> Iterator[_Outcome]:
    try:
        building, ledger = read_structure(contents, parts, options, contents.ledger.copy())
    except Divided as divided:
        shares = shared_out(parts, divided.cores)
        if max(map(len, shares)) == len(parts):
            yield (
                parts,
                Refusal(
                    "holds structures that share no floor, but share elements.", "Export each by itself."
                ),
            )
        else:
            yield from (outcome for share in shares for outcome in _read(contents, share, options))
    except Refusal as refusal:
        yield parts, refusal
    else:
        for key in {part.key for part in contents.parts} - {part.key for part in parts}:
            ledger.assign(key, "ignored", "other_structure")
        yield parts, (building, ledger)


def _leave_out(parts: Sequence[Part], refusal: Refusal, ledgers: Sequence[Ledger], is_large: bool) -> None:
    own = [part for part in parts if all(ledger.is_elsewhere(part) for ledger in ledgers)]
    for ledger in ledgers:
        ledger.reassign(own, "separate_structure")
        if is_large:
            ledger.find("structure_not_rated", own, cause=refusal.args[0])
        else:
            ledger.find("separate_structure", own)


def _bulk(parts: Sequence[Part]) -> float:
    """The room that its columns and walls take up."""
    uprights = [part.solid for part in parts if part.kind == "column"]
    uprights = (
        uprights if len(uprights) >= 3 else [part.solid for part in parts if part.kind in ("column", "wall")]
    )
    height = max((own.top for own in uprights), default=0.0) - min(
        (own.bottom for own in uprights), default=0.0
    )
    return float(hull_of(own.hull for own in uprights).area * height)


def _letter(number: int) -> str:
    return ascii_uppercase[number] if number < len(ascii_uppercase) else str(number + 1)


def _name(file: ifcopenshell.file) -> str:
    for entity in (*file.by_type("IfcBuilding"), *file.by_type("IfcProject")):
        for name in filter(None, (entity.Name, entity.LongName)):
            if not _LEFT_BY_A_TEMPLATE.fullmatch("".join(normalise(name).split())):
                return str(name).replace("\ufeff", "").strip()
    return ""
