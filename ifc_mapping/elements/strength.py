"""The cylinder strength of concrete, in MPa, from properties and names."""

import re
from collections.abc import Iterator, Sequence

import ifcopenshell
from ifcopenshell import entity_instance

from taishin.ifc_mapping.elements.properties import STRENGTH_CLASSES, STRENGTHS, Properties, value_of
from taishin.ifc_mapping.elements.substances import normalise
from taishin.ifc_mapping.elements.units import in_si, project_unit

PLAUSIBLE = (9.0, 150.0)
"""From the weakest concrete of old buildings to the strongest of towers."""
_HIGHEST_GUESS = 90.0
"""A greater number with no unit is more likely an old concrete in kgf/cm² than a tower's in MPa."""
CYLINDER_PER_CUBE = 0.8
"""As in the classes of EN 206, such as C20/25 and C40/50."""
_PSI = 6.894757e-3
_KGF_PER_CM2 = 0.0980665
_NUMBER = r"(?<![\d.,])(\d+(?:[.,]\d+)?)"
_NO_LETTER = r"(?<![a-zа-я])"


def strength_in_name(name: str, *, marks_possible: bool = False) -> float | None:
    """With `marks_possible`, as in the name of a type, "C30" may be a column's mark and is passed over."""
    text = re.sub(r"(?<=\d),(?=\d{3} ?psi)", "", normalise(name))
    # Brazil's C30 is a cylinder strength. China's C30, Russia's B30 and India's M30 are of cubes.
    bare_grade = 1.0 if "concreto" in text else CYLINDER_PER_CUBE
    forms = [
        (_NO_LETTER + r"l?c ?(\d{2,3}) ?[/ -] ?(\d{2,3})(?!\d)", 1.0),
        (_NUMBER + r" ?(?:mpa|n/mm2|мпа)", 1.0),
        (_NUMBER + r" ?psi", _PSI),
        (_NUMBER + r" ?ksi", 1000 * _PSI),
        (_NUMBER + r" ?kgf?/cm2", _KGF_PER_CM2),
        (_NO_LETTER + r"f'?ck? ?[=:-]? ?([1-4]\d[05])(?<!1[0-2]\d)(?!\d)", _KGF_PER_CM2),
        (_NO_LETTER + r"f'?ck? ?[=:-]? ?(\d{2,3}(?:\.\d)?)(?!\d)", 1.0),
    ]
    if not marks_possible:
        forms += [
            (_NO_LETTER + r"h[ap]-?(\d{2})(?!\d)", 1.0),
            (_NO_LETTER + r"[cbmв][ -]?([1-8][05]|22[.,]5)(?![\dx×]|/\d)", bare_grade),
        ]
    for pattern, factor in forms:
        for match in re.finditer(pattern, text):
            strength = float(match[1].replace(",", ".")) * factor
            is_class = match.lastindex == 1 or _is_class(strength, float(match[2]), text, marks_possible)
            if is_class and _is_plausible(strength):
                return round(strength, 1)
    return None


def _is_class(cylinder: float, cube: float, text: str, marks_possible: bool) -> bool:
    """In the name of a type that gives no other size, "C25/30" may be a column of 25 by 30 cm."""
    may_be_size = marks_possible and cylinder % 5 == cube % 5 == 0 and not re.search(r"\d ?[x×*] ?\d", text)
    return 1.05 < cube / max(cylinder, 1.0) < 1.4 and not may_be_size


class Strengths:
    """What the properties of a file say."""

    def __init__(self, file: ifcopenshell.file, properties: Properties) -> None:
        self._properties = properties
        unit = project_unit(file, "PRESSUREUNIT")
        self._pascals = 1.0 if unit is None else in_si(unit)
        legacy = file.by_type("IfcMechanicalConcreteMaterialProperties") if file.schema == "IFC2X3" else ()
        self._legacy = {item.Material.id(): item.CompressiveStrength for item in legacy if item.Material}

    def stated(self, owners: Sequence[entity_instance]) -> tuple[float | None, bool]:
        """The first plausible strength of these owners, and whether an implausible one was passed over."""
        doubtful = False
        for owner in owners:
            for strength in self._candidates(owner):
                if _is_plausible(strength):
                    return round(strength, 1), doubtful
                doubtful = True
        return None, doubtful

    def _candidates(self, owner: entity_instance) -> Iterator[float]:
        for item in self._properties.named(owner, *STRENGTHS, *STRENGTH_CLASSES):
            value = value_of(item)
            if isinstance(value, str):
                if strength := strength_in_name(value) or strength_in_name(f"fc{value}"):
                    yield strength
            elif isinstance(value, int | float) and value > 0:
                unit = getattr(item, "Unit", None)
                yield self._in_file_unit(value) if unit is None else value * in_si(unit) / 1e6
        if value := self._legacy.get(owner.id()):
            yield self._in_file_unit(value)

    def _in_file_unit(self, value: float) -> float:
        """Many exporters write MPa whatever the file's unit; no concrete is as weak as 90 Pa or 90 psi."""
        declared = value * self._pascals / 1e6
        in_mpa = not _is_plausible(declared) and PLAUSIBLE[0] <= value <= _HIGHEST_GUESS
        return value if in_mpa else declared


def _is_plausible(strength: float) -> bool:
    return PLAUSIBLE[0] <= strength <= PLAUSIBLE[1]
