"""The record of what became of each element, and of all that the reader has to say about it."""

from collections import defaultdict
from collections.abc import Iterable
from copy import copy, deepcopy
from dataclasses import replace
from typing import Protocol

from taishin.analysis.assessment import Assumption, Element, Finding, Role, Severity, Value

FINDINGS: dict[str, Severity] = {
    "no_geometry": "error",
    "geometry_crashed": "error",
    "meshing_failed": "error",
    "structure_not_rated": "error",
    "impossible_bars": "error",
    "measure_unread": "error",
    "unsupported": "error",
    "other_material": "error",
    "divided_floor": "error",
    "unrated_storey": "error",
    "column_missing": "warning",
    "not_in_frame": "warning",
    "props_left_out": "warning",
    "concrete_left_out": "warning",
    "penthouse": "warning",
    "material_overruled": "warning",
    "linked_members": "warning",
    "linked_thinner": "warning",
    "linked_walls_outside": "warning",
    "twin_columns": "warning",
    "split_levels": "warning",
    "bars_incomplete": "warning",
    "bars_not_understood": "warning",
    "bars_unread": "warning",
    "tendons_partial": "warning",
    "tendons_stop_at_faces": "warning",
    "tendon_area_unknown": "warning",
    "tendon_values_ignored": "warning",
    "tendons_not_counted": "warning",
    "tendons_stray": "warning",
    "bearings_unused": "warning",
    "dampers_unused": "warning",
    "device_not_understood": "warning",
    "devices_unread": "warning",
    "blockwork_by_name": "warning",
    "roof_weight_uncertain": "warning",
    "walls_as_weight": "warning",
    "walls_of_unknown_material": "warning",
    "masonry_as_weight": "warning",
    "slit_not_understood": "warning",
    "partial_slit": "warning",
    "wall_gap_closed": "warning",
    "side_gap_closed": "warning",
    "duplicate": "warning",
    "duplicate_guid": "warning",
    "equivalent_section": "warning",
    "weight_missing": "warning",
    "separate_structure": "warning",
    "between_floors": "warning",
    "column_without_beams": "warning",
    "one_way_frame": "warning",
    "no_floor_plate": "warning",
    "open_bays": "warning",
    "base_uncertain": "warning",
    "strength_ignored": "warning",
    "precast": "warning",
    "unmatched_material": "warning",
    "below_ground": "info",
    "sloping_roof": "info",
    "in_two_files": "info",
}
"""Every finding of the reader, in the order in which they are reported."""

_PRECEDENCE: tuple[Role, ...] = (
    "column",
    "beam",
    "secondary_beam",
    "slab",
    "isolator",
    "damper",
    "brace",
    "weight_only",
    "foundation",
    "ignored",
)
"""An element that plays several roles, such as a column that starts underground, is given the first."""


_KEYS_IN_A_FILE = 2**40


class Keyed(Protocol):
    @property
    def key(self) -> int: ...


class Ledger:
    """Elements are keyed by their files and record numbers, since a GlobalId may be used twice."""

    def __init__(self) -> None:
        self._elements: dict[int, Element] = {}
        self._settled: set[int] = set()
        self._files: list[str | None] = []
        self._parents: dict[int, int] = {}
        self._findings: dict[tuple[str, tuple[tuple[str, Value], ...]], set[int]] = defaultdict(set)
        self._assumptions: dict[tuple[str, tuple[tuple[str, Value], ...]], set[int]] = defaultdict(set)

    def open_file(self, name: str | None) -> int:
        """The key of its record 0. The rated file comes first, and needs no name."""
        self._files.append(name)
        return (len(self._files) - 1) * _KEYS_IN_A_FILE

    def copy(self) -> "Ledger":
        twin = copy(self)
        twin._elements, twin._settled = dict(self._elements), set(self._settled)
        twin._findings, twin._assumptions = deepcopy(self._findings), deepcopy(self._assumptions)
        return twin

    def enter(self, key: int, guid: str, ifc_class: str, name: str, parent: int | None = None) -> None:
        self._elements[key] = Element(
            guid, ifc_class, name, "ignored", reason_code="no_body", file=self._files[-1]
        )
        if parent is not None:
            self._parents[key] = parent

    def enter_afresh(self, record: int, guid: str, ifc_class: str, name: str) -> int:
        """By its number in the file that was opened last. Gives its key."""
        key = (len(self._files) - 1) * _KEYS_IN_A_FILE + record
        self.enter(key, guid, ifc_class, name)
        return key

    def assign(self, part: Keyed | int, role: Role, reason: str | None = None) -> None:
        """An assembly takes the role of its parts."""
        key = _key(part)
        seen = set()
        while key in self._elements and key not in seen:
            element = self._elements[key]
            if key not in self._settled or _PRECEDENCE.index(role) < _PRECEDENCE.index(element.role):
                self._elements[key] = replace(element, role=role, reason_code=reason)
                self._settled.add(key)
            seen.add(key)
            key = self._parents.get(key, -1)

    def double(self, part: Keyed, kept: Keyed) -> None:
        """In one file that is a fault. In two it is what linking them is for."""
        self.assign(part, "ignored", "duplicate")
        is_one_file = file_of(part.key) == file_of(kept.key)
        self.find("duplicate" if is_one_file else "in_two_files", [part, kept])

    def is_elsewhere(self, part: Keyed) -> bool:
        return self._elements[part.key].reason_code == "other_structure"

    def reassign(self, parts: Iterable[Keyed], reason: str) -> None:
        """Give these, which were left out, another reason."""
        for part in parts:
            self._elements[part.key] = replace(self._elements[part.key], reason_code=reason)

    def role(self, part: Keyed) -> Role | None:
        return self._elements[part.key].role if part.key in self._settled else None

    def is_a_weighed_wall(self, part: Keyed) -> bool:
        return self.role(part) == "weight_only" and self._elements[part.key].reason_code == "wall"

    def find(self, code: str, parts: Iterable[Keyed | int] = (), **values: Value) -> None:
        """Findings with the same code and values become one, which also has the `count` of its elements."""
        self._findings[code, tuple(values.items())].update(map(_key, parts))

    def named(self) -> set[int]:
        """The keys of the elements that any finding names."""
        return set().union(*self._findings.values())

    def assume(self, code: str, parts: Iterable[Keyed | int] = (), **values: Value) -> None:
        self._assumptions[code, tuple(values.items())].update(map(_key, parts))

    def elements(self) -> tuple[Element, ...]:
        return tuple(
            sorted(
                self._elements.values(),
                key=lambda item: (item.file or "", item.ifc_class, item.guid, item.name),
            )
        )

    def findings(self) -> tuple[Finding, ...]:
        order = list(FINDINGS)
        entries = sorted(self._findings.items(), key=lambda entry: (order.index(entry[0][0]), entry[0]))
        return tuple(
            Finding(code=code, severity=FINDINGS[code], guids=self._guids(keys), values=_values(values, keys))
            for (code, values), keys in entries
        )

    def assumptions(self) -> tuple[Assumption, ...]:
        return tuple(
            Assumption(code=code, guids=self._guids(keys), values=_values(values, keys))
            for (code, values), keys in sorted(self._assumptions.items())
        )

    def _guids(self, keys: set[int]) -> tuple[str, ...]:
        return tuple(sorted({self._elements[key].guid for key in keys}))


def file_of(key: int) -> int:
    return key // _KEYS_IN_A_FILE


def _key(part: Keyed | int) -> int:
    return part if isinstance(part, int) else part.key


def _values(values: tuple[tuple[str, Value], ...], keys: set[int]) -> dict[str, Value]:
    return {"count": len(keys), **dict(values)} if keys else dict(values)
