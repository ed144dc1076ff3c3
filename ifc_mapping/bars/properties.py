"""What the properties of an element say of its bars, under the keys of the settings."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain

import ifcopenshell
from ifcopenshell import entity_instance

from taishin.analysis.materials.grades import YIELD_STRESSES, yield_stress_in
from taishin.analysis.materials.notation import HOOP_PITCHES, parse_bars, parse_hoops, parse_wall_bars
from taishin.analysis.reinforcement import Bars, BarSize, Hoops
from taishin.ifc_mapping.bars.sizes import DIAMETERS, USUAL_HOOP, size_of
from taishin.ifc_mapping.elements.properties import COVERS, Properties, length_of, value_of
from taishin.ifc_mapping.elements.substances import normalise

BARS_SET = "Taishin_Bars"
COVER = (10.0, 150.0)

_PLACES = ("", "_start", "_end", "_left", "_right", "_outer", "_inner", "_ends", "_span")
_FACE_KEYS = tuple(f"{face}{place}" for face in ("top", "bottom") for place in _PLACES)
BAR_TEXTS: dict[str, dict[str, Callable[[str], object]]] = {
    "column": {"bars": parse_bars, "hoops": parse_hoops},
    "beam": {"stirrups": parse_hoops, **dict.fromkeys(_FACE_KEYS, parse_bars)},
    "wall": dict.fromkeys(("bars", "level_bars", "dowels"), parse_wall_bars),
}
BAR_RANGES = {"fy_mpa": YIELD_STRESSES, "hoop_fy_mpa": YIELD_STRESSES, "cover_mm": COVER}


def property_name(key: str) -> str:
    """In the set: `top_start` is TopStart."""
    return key.title().replace("_", "")


_KEYS = {property_name(key).lower(): key for key in chain(BAR_RANGES, *BAR_TEXTS.values())}


@dataclass
class BarNotes:
    written: dict[str, str | float] = field(default_factory=dict)
    mesh: tuple[float, int] | None = None
    """The pitch and the layers of a wall's bars, without their size."""
    is_garbled: bool = False


class BarProperties:
    def __init__(self, file: ifcopenshell.file, properties: Properties, mm_per_unit: float) -> None:
        self._properties, self._mm_per_unit = properties, mm_per_unit
        self._sets: dict[int, list[entity_instance]] = defaultdict(list)
        own = [
            group
            for group in file.by_type("IfcPropertySet")
            if normalise(group.Name or "") == normalise(BARS_SET)
        ]
        for group in (*file.by_type("IfcReinforcementDefinitionProperties"), *own):
            for user in file.get_inverse(group):
                for owner in getattr(user, "RelatedObjects", None) or (user,):
                    self._sets[owner.id()].append(group)

    def read(self, kind: str, owners: Sequence[entity_instance]) -> BarNotes:
        """`owners` are the element and then its type."""
        notes = self._standard(kind, owners)
        for group in (group for owner in reversed(owners) for group in self._sets.get(owner.id(), ())):
            is_ours = group.is_a("IfcPropertySet")
            for key, value in _items(group) if is_ours else self._defined(kind, group):
                if (checked := _checked(kind, key, value)) is not None:
                    notes.written[key] = checked
                notes.is_garbled |= checked is None
        if "level_bars" in notes.written and "bars" not in notes.written:
            del notes.written["level_bars"]
            notes.is_garbled = True
        return notes

    def _standard(self, kind: str, owners: Sequence[entity_instance]) -> BarNotes:
        def length(name: str, plausible: tuple[float, float]) -> float | None:
            return length_of(self._properties.first(owners, name), self._mm_per_unit, plausible)

        at_links, anywhere, at_bars = (length(name, COVER) for name in COVERS)
        values = {
            "cover_mm": at_links or anywhere or (at_bars and max(at_bars - USUAL_HOOP, COVER[0])),
            "fy_mpa": yield_stress_in(self._properties.text(owners, "reinforcementstrengthclass")),
            "hoop_pitch_mm": length("hoopbarpitch" if kind == "column" else "stirrupbarpitch", HOOP_PITCHES),
        }
        pitches = filter(None, (length(f"{way}barpitch", HOOP_PITCHES) for way in ("vertical", "horizontal")))
        layers = {"SINGLE": 1, "ALTERNATE": 1, "DOUBLE": 2}.get(
            self._properties.text(owners, "barallocationtype").upper(), 0
        )
        pitch = max(pitches, default=None)
        return BarNotes(
            {key: value for key, value in values.items() if value}, (pitch, layers) if pitch else None
        )

    def _defined(self, kind: str, definition: entity_instance) -> Iterator[tuple[str, object]]:
        """Of its stretches, the lightest counts. A beam's main bars need depths, which tell top from
        bottom."""
        found: dict[str, list[Bars | Hoops]] = defaultdict(list)
        for stretch in definition.ReinforcementSectionDefinitions or ():
            groups = [own for own in stretch.CrossSectionReinforcementDefinitions or () if self._size(own)]
            is_main = stretch.ReinforcementRole == "MAIN"
            if (
                kind == "wall"
                or not groups
                or not (is_main or stretch.ReinforcementRole in ("SHEAR", "LIGATURE", "RING"))
            ):
                continue
            if fy := yield_stress_in(groups[0].SteelGrade or ""):
                yield "fy_mpa" if is_main else "hoop_fy_mpa", fy
            if not is_main:
                run = (
                    abs(stretch.LongitudinalEndPosition - stretch.LongitudinalStartPosition)
                    * self._mm_per_unit
                )
                if (size := self._size(groups[0])) and (count := groups[0].BarCount):
                    found["hoops" if kind == "column" else "stirrups"].append(
                        Hoops(2, size, round(run / count))
                    )
            elif kind == "column":
                found["bars"].append(self._bars(groups))
            elif len(depths := {own.EffectiveDepth for own in groups}) > 1 and None not in depths:
                middle = (min(depths) + max(depths)) / 2
                found["top"].append(self._bars([own for own in groups if own.EffectiveDepth < middle]))
                found["bottom"].append(self._bars([own for own in groups if own.EffectiveDepth >= middle]))
        for key, own in found.items():
            yield key, str(min(own, key=lambda one: one.area if isinstance(one, Bars) else one.ratio(1.0)))

    def _bars(self, groups: Sequence[entity_instance]) -> Bars:
        sized = [(own, size) for own in groups if (size := self._size(own))]
        return Bars.mixed((int(own.BarCount), size) for own, size in sized)

    def _size(self, group: entity_instance) -> BarSize | None:
        diameter = (group.NominalBarDiameter or 0) * self._mm_per_unit
        is_whole = (group.BarCount or 0) >= 1 and DIAMETERS[0] <= diameter <= DIAMETERS[1]
        return size_of(diameter, group.SteelGrade or "") if is_whole else None


def _items(group: entity_instance) -> Iterator[tuple[str, object]]:
    for item in group.HasProperties or ():
        if (value := value_of(item)) not in (None, ""):
            name = normalise(item.Name or "").replace(" ", "")
            yield _KEYS.get(name, name), value


def _checked(kind: str, key: str, value: object) -> str | float | None:
    try:
        if key in BAR_RANGES:
            number = (key != "cover_mm" and yield_stress_in(str(value))) or float(str(value))
            return number if BAR_RANGES[key][0] <= number <= BAR_RANGES[key][1] else None
        parsed = BAR_TEXTS[kind][key](str(value))
    except (KeyError, ValueError):
        return None
    return None if isinstance(parsed, Bars) and kind == "column" and parsed.count < 4 else str(value)
