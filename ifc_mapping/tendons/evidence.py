"""What the names and properties of a member say of its prestress."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import ifcopenshell
from ifcopenshell import entity_instance

from taishin.ifc_mapping.elements.properties import CASTINGS, Properties, value_of
from taishin.ifc_mapping.elements.substances import normalise
from taishin.ifc_mapping.elements.units import in_si, project_unit

INITIAL_STRESSES = (300.0, 1800.0)
"""MPa, to which tendons are stressed."""

_PRESTRESSED = re.compile(
    r"pre.?stress|(post|pre).?tens(ion|ad|at|ionad)|postensad|postesad|protendid|precompress|spannbeton"
    r"|vorgespannt|precontraint|pre.?esforcad|presforzad|voorgespannen|sprezon|pca.?pc(?![a-z])"
    r"|プレストレス|ポストテンション|プレテンション|ポステン|プレテン|预应力|預力|預應力|프리스트레스|преднапряж"
)
"""Precast is not among them, and nor is a bare PC: that is also precast, and a pile cap."""
_DENIED = re.compile(r"(\b(non|not|no|un|sin|sem|nao|nicht|without)[ -]?|[非无無])$")
_DENIED_AFTER = re.compile(r"ト? ?(なし|無し)")


class Prestressing(NamedTuple):
    is_said: bool = False
    initial_stress: float | None = None


@lru_cache(maxsize=1024)
def names_prestress(name: str) -> bool:
    words = normalise(name)
    return any(
        not (_DENIED.search(words[: own.start()]) or _DENIED_AFTER.match(words, own.end()))
        for own in _PRESTRESSED.finditer(words)
    )


def prestressing_of(
    owners: Sequence[entity_instance], names: Sequence[str], properties: Properties, file: ifcopenshell.file
) -> Prestressing:
    """Exporters write 0 in the precast properties of members that have no tendons."""
    tension, relaxation = (properties.first(owners, name) for name in ("initialtension", "tendonrelaxation"))
    is_said = any(_number(own) > 0 for own in (tension, relaxation)) or any(
        map(names_prestress, (*names, properties.text(owners, *CASTINGS)))
    )
    if not _number(tension):
        return Prestressing(is_said)
    unit = getattr(tension, "Unit", None) or project_unit(file, "PRESSUREUNIT")
    return Prestressing(is_said, stress_of(_number(tension), in_si(unit) if unit else 1.0))


def stress_of(number: float, pascals: float) -> float | None:
    """In MPa, from a number in this unit, or in MPa or Pa whatever the file says."""
    readings = (number * pascals / 1e6, number, number / 1e6)
    return next((own for own in readings if INITIAL_STRESSES[0] <= own <= INITIAL_STRESSES[1]), None)


def _number(item: entity_instance | None) -> float:
    value = None if item is None else value_of(item)
    return float(value) if isinstance(value, int | float) else 0.0
