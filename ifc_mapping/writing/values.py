"""Property values with their IFC types, and the units that a file measures them in."""

import math
from enum import Enum
from typing import NamedTuple

import ifcopenshell
from ifcopenshell import entity_instance
from ifcopenshell.util.unit import get_prefix_multiplier

from taishin.ifc_mapping.writing.records import DERIVED, Records, Token, enumeration

_DEEPEST_CONVERSION = 8
"""Feet may be defined by inches, and those by metres. A longer chain is a cycle."""

MM, KN, MPA, KN_PER_MM = 1e-3, 1e3, 1e6, 1e6
"""In SI."""


class Dimension(Enum):
    """Its IFC measure, unit type and SI unit, and the power to which a prefix is raised."""

    LENGTH = ("IfcLengthMeasure", "LENGTHUNIT", "METRE", 1)
    AREA = ("IfcAreaMeasure", "AREAUNIT", "SQUARE_METRE", 2)
    FORCE = ("IfcForceMeasure", "FORCEUNIT", "NEWTON", 1)
    PRESSURE = ("IfcPressureMeasure", "PRESSUREUNIT", "PASCAL", 1)
    TIME = ("IfcTimeMeasure", "TIMEUNIT", "SECOND", 1)
    STIFFNESS = ("IfcLinearStiffnessMeasure", "LINEARSTIFFNESSUNIT", "", 1)

    def __init__(self, measure: str, unit_type: str, si_unit: str, power: int) -> None:
        self.measure, self.unit_type, self.si_unit, self.power = measure, unit_type, si_unit, power


_DERIVED = {Dimension.STIFFNESS: {Dimension.FORCE: 1, Dimension.LENGTH: -1}}
"""Those that have no SI unit of their own, with the exponent of each part."""


class Plain(NamedTuple):
    """A value with no unit."""

    ifc_type: str
    value: str | bool | int | float


class Quantity(NamedTuple):
    dimension: Dimension
    in_si: float


def label(text: str) -> Plain:
    return Plain("IfcLabel", text[:255])


def boolean(value: bool) -> Plain:
    return Plain("IfcBoolean", bool(value))


def integer(value: int) -> Plain:
    return Plain("IfcInteger", int(value))


def ratio(value: float) -> Plain:
    return Plain("IfcRatioMeasure", float(value))


def si_unit(records: Records, dimension: Dimension, schema: str) -> Token:
    """A new one, for a file that declares none."""
    kind = enumeration(dimension.unit_type)
    if dimension not in _DERIVED:
        return records.add("IfcSIUnit", DERIVED, kind, None, enumeration(dimension.si_unit))
    parts = [
        records.add("IfcDerivedUnitElement", si_unit(records, part, schema), exponent)
        for part, exponent in _DERIVED[dimension].items()
    ]
    names = [None] * (1 if schema in ("IFC2X3", "IFC4", "IFC4X1", "IFC4X2") else 2)
    return records.add("IfcDerivedUnit", parts, kind, *names)


def unit_size(file: ifcopenshell.file, dimension: Dimension) -> float | None:
    """The file's unit for this dimension, in SI; None unless it declares exactly one that makes sense."""
    sizes = {
        _size(unit, dimension)
        for project in file.by_type("IfcProject")
        for unit in getattr(project.UnitsInContext, "Units", None) or ()
        if getattr(unit, "UnitType", None) == dimension.unit_type
    }
    return sizes.pop() if len(sizes) == 1 else None


def _derived_size(unit: entity_instance | None, parts: dict[Dimension, int]) -> float | None:
    elements = [own for own in getattr(unit, "Elements", None) or () if own.is_a("IfcDerivedUnitElement")]
    given = {(getattr(own.Unit, "UnitType", None), own.Exponent): own.Unit for own in elements}
    size = 1.0
    for part, exponent in parts.items():
        if len(elements) != len(parts) or not (own := _size(given.get((part.unit_type, exponent)), part)):
            return None
        size *= own**exponent
    return size


def _size(unit: entity_instance | None, dimension: Dimension) -> float | None:
    if dimension in _DERIVED:
        return _derived_size(unit, _DERIVED[dimension])
    size = 1.0
    for _ in range(_DEEPEST_CONVERSION):
        if unit is None:
            break
        if unit.is_a("IfcSIUnit") and unit.Name == dimension.si_unit:
            size *= get_prefix_multiplier(unit.Prefix) ** dimension.power
            return size if 0 < size < math.inf else None
        conversion = getattr(unit, "ConversionFactor", None)
        factor = getattr(getattr(conversion, "ValueComponent", None), "wrappedValue", None)
        if conversion is None or not isinstance(factor, int | float):
            break
        size, unit = size * factor, conversion.UnitComponent
    return None
