"""Elements that have the same shape in different places. Most exporters write such a shape out each time."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from ifcopenshell import entity_instance

_TEXT_OR_REFERENCE = re.compile(r"'[^']*'|#(\d+)")
_FACES = ("IfcConnectedFaceSet", "IfcTessellatedItem")
"""Comparing these would take longer than meshing them."""
_DIGITS = 8
"""Of a metre, to which openings must be in the same place."""


def repeats(file: ifcopenshell.file, elements: Iterable[entity_instance]) -> dict[int, list[tuple[int, Any]]]:
    """By the first element of each shape: the others, each with the matrix that moves the first onto it."""
    records, alike = _Records(file), dict[object, list[tuple[int, Any]]]()
    settings = ifcopenshell.geom.settings()

    def place(product: entity_instance) -> Any:
        mapped: Any = ifcopenshell.geom.map_shape(settings, product.ObjectPlacement)
        return np.array(mapped.components)

    for element in elements:
        # With records that are missing or nest without end, an element is left to itself.
        with suppress(AttributeError, RuntimeError, TypeError, np.linalg.LinAlgError):
            here = place(element)
            if _is_cut_with_its_whole(element) or not np.isfinite(inverse := np.linalg.inv(here)).all():
                continue
            openings = (own.RelatedOpeningElement for own in getattr(element, "HasOpenings", ()))
            cuts = (
                (records.number(own.Representation.id()), *(inverse @ place(own)).round(_DIGITS).flat)
                for own in openings
            )
            shape = element.is_a(), records.number(element.Representation.id()), *cuts
            alike.setdefault(shape, []).append((element.id(), here))
    return {
        first: [(key, there @ np.linalg.inv(here)) for key, there in others]
        for (first, here), *others in alike.values()
    }


class _Records:
    """Gives two records the same number if they, and all that they refer to, say the same."""

    def __init__(self, file: ifcopenshell.file) -> None:
        self._file, self._by_id, self._by_text = file, dict[int, int](), dict[str, int]()

    def number(self, key: int) -> int:
        if key not in self._by_id:
            record = self._file.by_id(key)
            if any(map(record.is_a, _FACES)):
                text = str(key)
            else:
                text = _TEXT_OR_REFERENCE.sub(self._numbered, str(record).partition("=")[2])
            self._by_id[key] = self._by_text.setdefault(text, len(self._by_text))
        return self._by_id[key]

    def _numbered(self, found: re.Match[str]) -> str:
        return f"#{self.number(int(found[1]))}" if found[1] else found[0]


def _is_cut_with_its_whole(element: entity_instance) -> bool:
    wholes = (own.RelatingObject for own in element.Decomposes)
    return any(getattr(whole, "HasOpenings", ()) or _is_cut_with_its_whole(whole) for whole in wholes)
