"""The few properties that the reader needs, found from the property's side to spare a walk of every set."""

from collections import defaultdict
from collections.abc import Iterator

import ifcopenshell
from ifcopenshell import entity_instance

from taishin.ifc_mapping.elements.substances import normalise

STRENGTHS = ("compressivestrength", "concretecompression", "fc", "fck", "設計基準強度", "コンクリート強度")
STRENGTH_CLASSES = ("strengthclass", "concretegrade", "混凝土强度等级")
_STATUSES = ("status", "renovationstatus")
_OF_SLITS = ("slit", "slitwidth")
_WALL_SET = "taishin_wall"
_WANTED = frozenset(
    (*STRENGTHS, *STRENGTH_CLASSES, *_STATUSES, *_OF_SLITS, "isexternal", "phasedemolished", "aboveground")
)
_RATING_SETS = ("Taishin_Rating", "Taishin_Storey", "Taishin_Member")


class Properties:
    """By owner (an element, a type or a material) and by name in lower case without spaces."""

    def __init__(self, file: ifcopenshell.file) -> None:
        self._found: dict[tuple[int, str], list[entity_instance]] = defaultdict(list)
        keys: dict[str, str] = {}
        for item in file.by_type("IfcSimpleProperty"):
            name = item.Name or ""
            if name not in keys:
                keys[name] = normalise(name).replace(" ", "")
            if keys[name] in _WANTED:
                for owner in _owners(file, item, _WALL_SET if keys[name] in _OF_SLITS else None):
                    self._found[owner.id(), keys[name]].append(item)

    def named(self, owner: entity_instance, *names: str) -> list[entity_instance]:
        return [item for name in names for item in self._found.get((owner.id(), name), ())]

    def is_demolished(self, element: entity_instance) -> bool:
        statuses = (str(value_of(item)).lower() for item in self.named(element, *_STATUSES))
        phases = (value_of(item) for item in self.named(element, "phasedemolished"))
        return any("demolish" in status for status in statuses) or any(
            isinstance(phase, str) and normalise(phase) not in ("", "none") for phase in phases
        )


def value_of(item: entity_instance) -> object:
    values = getattr(item, "EnumerationValues", None) or (getattr(item, "NominalValue", None),)
    return getattr(values[0], "wrappedValue", None)


def _owners(file: ifcopenshell.file, item: entity_instance, only_in: str | None) -> Iterator[entity_instance]:
    for group in file.get_inverse(item):
        if only_in and normalise(getattr(group, "Name", None) or "").replace(" ", "_") != only_in:
            continue
        if group.is_a("IfcMaterialProperties"):
            if group.Material is not None:
                yield group.Material
        elif group.is_a("IfcPropertySet") and group.Name not in _RATING_SETS:
            for user in file.get_inverse(group):
                if user.is_a("IfcRelDefinesByProperties"):
                    yield from user.RelatedObjects or ()
                elif user.is_a("IfcTypeObject"):
                    yield user
