"""The units of a file and of its properties."""

import ifcopenshell
from ifcopenshell import entity_instance
from ifcopenshell.util.unit import get_prefix_multiplier

from taishin.ifc_mapping.options import LengthUnit

MM_PER_UNIT: dict[LengthUnit, float] = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}

_POWERS = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}


def project_unit(file: ifcopenshell.file, unit_type: str) -> entity_instance | None:
    for project in file.by_type("IfcProject"):
        units: tuple[entity_instance, ...] = getattr(project.UnitsInContext, "Units", None) or ()
        for unit in units:
            if getattr(unit, "UnitType", None) == unit_type:
                return unit
    return None


def in_si(unit: entity_instance) -> float:
    """The size of a unit in metres, kilograms and seconds."""
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        return float(factor.ValueComponent.wrappedValue) * in_si(factor.UnitComponent)
    if unit.is_a("IfcDerivedUnit"):
        size = 1.0
        for element in unit.Elements:
            size *= in_si(element.Unit) ** element.Exponent
        return size
    if unit.is_a("IfcSIUnit"):
        prefix = float(get_prefix_multiplier(unit.Prefix)) if unit.Prefix else 1.0
        return prefix ** _POWERS.get(unit.Name, 1) * (1e-3 if unit.Name == "GRAM" else 1.0)
    return 1.0


def declared_length(file: ifcopenshell.file) -> float | None:
    """The file's unit of length in mm, if it has one."""
    unit = project_unit(file, "LENGTHUNIT")
    return None if unit is None else 1000 * in_si(unit)
