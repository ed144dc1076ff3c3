"""Taishin's property sets, with the type of each property. The writer is held to these, and the templates
and the IDS files are made from them."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple, get_args

from taishin.analysis.detailing import DAMPER_RANGES, ISOLATOR_RANGES
from taishin.analysis.system_results import CoreCriterion
from taishin.ifc_mapping.bars.properties import BAR_RANGES, BAR_TEXTS, BARS_SET, property_name
from taishin.ifc_mapping.elements.own_sets import (
    ASSUMED_SET,
    DAMPER_SET,
    ISOLATOR_SET,
    MEASURE_SET,
    TENDON_SET,
)
from taishin.ifc_mapping.elements.wall_notes import SLIT_WIDTHS
from taishin.ifc_mapping.tendons.cables import TENDON_RANGES
from taishin.ifc_mapping.writing.contents import MEMBER_SET, RATING_SET, STOREY_SET, Properties
from taishin.ifc_mapping.writing.values import Dimension, Plain

WALL_SET = "Taishin_Wall"
HISTORY_SETS = ("Taishin_History", "Taishin_HistoryStorey", "Taishin_HistoryMember")
LEVELS = {"rare": "Rare", "very_rare": "VeryRare"}
"""What starts the name of a figure of the time history."""

LABEL, BOOLEAN, _INTEGER, _RATIO = "IfcLabel", "IfcBoolean", "IfcInteger", "IfcRatioMeasure"
_LENGTH, _AREA, _FORCE, _PRESSURE, _TIME, _STIFFNESS = (own.measure for own in Dimension)
_DEVICES = ("IfcVibrationIsolator", "IfcBuildingElementProxy", "IfcDiscreteAccessory", "IfcMember")


class Property(NamedTuple):
    ifc_type: str
    words: tuple[str, ...]
    """Keys of the phrases that describe it."""
    choices: tuple[str, ...] = ()
    bounds: tuple[float, float] | None = None
    """Outside which the reader passes it over. Those of a measure are in SI."""


class SetDefinition(NamedTuple):
    classes: tuple[str, ...]
    properties: Mapping[str, Property]
    is_input: bool = False


def check_defined(name: str, properties: Properties) -> None:
    """Of a set that is about to be written."""
    for title, value in properties.items() if name in SETS else ():
        defined = SETS[name].properties.get(title)
        written = value and (value.ifc_type if isinstance(value, Plain) else value.dimension.measure)
        if defined is None or written not in (None, defined.ifc_type):
            raise ValueError(f"{name}.{title} is not defined as {written or 'a property'} in {__name__}")


def _of(group: str, *typed: tuple[str, str]) -> dict[str, Property]:
    return {name: Property(kind, (f"{group}.{name}",)) for kind, names in typed for name in names.split()}


def _each(properties: Mapping[str, Property], pattern: str, qualifiers: Iterable[str]) -> dict[str, Property]:
    return {
        pattern.format(name=name, qualifier=qualifier): own._replace(
            words=(*own.words, f"qualifier.{qualifier}")
        )
        for qualifier in qualifiers
        for name, own in properties.items()
    }


def _numbers(group: str, ranges: Mapping[str, tuple[float, float]]) -> dict[str, Property]:
    names = {property_name(key): bounds for key, bounds in ranges.items()}
    return {name: Property("IfcReal", (f"{group}.{name}",), bounds=own) for name, own in names.items()}


def _bar_text(key: str) -> Property:
    face, _, place = ("LevelBars" if key == "level_bars" else key.title()).partition("_")
    return Property(LABEL, (f"bars.{face}", *([f"qualifier.{place}"] if place else [])))


def _at_each_level(group: str, *typed: tuple[str, str]) -> dict[str, Property]:
    return _each(_of(group, *typed), "{qualifier}{name}", LEVELS.values())


_RANGED = _of("rating", (_INTEGER, "Grade"), (_RATIO, "DamageMultiplier FunctionMultiplier SafetyMultiplier"))
_CARRIED = _of("history", (BOOLEAN, "CarriedOver"))
_CORE_USES = " ".join(f"Core{property_name(own)}Use" for own in get_args(CoreCriterion))

SETS: Mapping[str, SetDefinition] = {
    WALL_SET: SetDefinition(
        ("IfcWall",),
        {
            "Slit": Property(LABEL, ("wall.Slit",), ("none", "two-sided", "three-sided", "four-sided")),
            "SlitWidth": Property(
                _LENGTH, ("wall.SlitWidth",), bounds=(SLIT_WIDTHS[0] / 1000, SLIT_WIDTHS[1] / 1000)
            ),
        },
        is_input=True,
    ),
    BARS_SET: SetDefinition(
        ("IfcColumn", "IfcBeam", "IfcWall"),
        {property_name(key): _bar_text(key) for keys in BAR_TEXTS.values() for key in keys}
        | _numbers("bars", BAR_RANGES),
        is_input=True,
    ),
    TENDON_SET: SetDefinition(("IfcTendon",), _numbers("tendon", TENDON_RANGES), is_input=True),
    ISOLATOR_SET: SetDefinition(
        (*_DEVICES, "IfcBearing", "IfcVibrationDamper"), _numbers("isolator", ISOLATOR_RANGES), is_input=True
    ),
    DAMPER_SET: SetDefinition(
        (*_DEVICES, "IfcVibrationDamper"),
        {"Kind": Property(LABEL, ("damper.Kind",), ("hysteretic", "viscous"))}
        | _numbers("damper", DAMPER_RANGES),
        is_input=True,
    ),
    RATING_SET: SetDefinition(
        ("IfcBuilding", "IfcProject"),
        _RANGED
        | _each(_RANGED, "{name}{qualifier}", ("Low", "High"))
        | _of(
            "rating",
            (BOOLEAN, "Provisional LowerBound CoresPassed IsolationSuitable VeryRareReached"),
            (_RATIO, "StrengthRatio IsolatedDamping IsolatorShearCoefficient IsolatorEccentricity"),
            (LABEL, "DamageCause FunctionCause SafetyCause TaishinVersion"),
            (_INTEGER, "ErrorCount"),
            (_LENGTH, "Height IsolatorDisplacement IsolatorLimit"),
            (_FORCE, "Weight"),
            (_TIME, "Period IsolatedPeriod"),
        ),
    ),
    STOREY_SET: SetDefinition(
        ("IfcBuildingStorey",),
        _of(
            "storey",
            (LABEL, "Storey"),
            (_LENGTH, "Height"),
            (_AREA, "FloorArea"),
            (_FORCE, "Weight UltimateShear RequiredShear"),
            (_RATIO, "StiffnessRatio EccentricityRatio StrengthRatio DriftAtDamage DriftAtSafety"),
        ),
    ),
    MEMBER_SET: SetDefinition(
        ("IfcElement",),
        _of(
            "member",
            (LABEL, "Role State DamageCause SafetyCause Bars Hoops ConcreteSource BarsSource HoopsSource"),
            (_RATIO, "DamageUse SafetyUse Ductility AxialRatio"),
            (BOOLEAN, "GovernsDamage GovernsFunction GovernsSafety"),
            (_LENGTH, "Width Depth"),
            (_PRESSURE, "ConcreteStrength TendonYieldStress"),
            (_AREA, "TendonArea CrackArea"),
            (_FORCE, "Prestress"),
            (LABEL, "TendonsSource Slit SlitSource SlitEvidence"),
            (_LENGTH, "SlitWidth CrackWidth"),
            (_RATIO, "DriftAtContact Airtightness OpeningRatio"),
            (BOOLEAN, "Outside CorePassed VeryRareReached"),
            (_INTEGER, "Core"),
            (_RATIO, _CORE_USES),
            (_LENGTH, "ConfinedLength NeededConfinedLength"),
            (LABEL, "CoreShape EndBars EndHoops EndsSource Kind DeviceSource"),
            (_STIFFNESS, "Stiffness PostYieldStiffness"),
            (_FORCE, "YieldForce ViscousForce Force"),
            (_LENGTH, "Displacement DisplacementLimit Stroke StrokeLimit"),
            (_RATIO, "Exponent"),
        ),
    ),
    HISTORY_SETS[0]: SetDefinition(
        ("IfcBuilding", "IfcProject"),
        _of(
            "history",
            (BOOLEAN, "Passed Complete"),
            (_INTEGER, "RunCount PassedCount CollapseCount UnfinishedCount"),
            (LABEL, "GoverningMotion GoverningCriterion Directions Site SourceFile SourceSHA256"),
            (_RATIO, "GoverningUse DampingRatio"),
            ("IfcText", "Motions"),
        )
        | _of(
            "rating",
            (BOOLEAN, "Provisional"),
            (_INTEGER, "ErrorCount"),
            (_TIME, "Period"),
            (LABEL, "TaishinVersion"),
        )
        | _at_each_level(
            "history",
            (_RATIO, "Drift Ductility"),
            (_LENGTH, "RoofDisplacement IsolatorDisplacement"),
            (_FORCE, "BaseShear"),
        )
        | _CARRIED,
    ),
    HISTORY_SETS[1]: SetDefinition(
        ("IfcBuildingStorey",),
        _at_each_level(
            "history",
            (_RATIO, "Drift Ductility AccelerationRatio ResidualDrift"),
            (_FORCE, "Shear"),
            (_LENGTH, "Displacement"),
        )
        | _CARRIED,
    ),
    HISTORY_SETS[2]: SetDefinition(
        ("IfcElement",),
        _of(
            "history", (_RATIO, "SafetyUse Ductility"), (BOOLEAN, "GovernsFailure"), (_LENGTH, "Displacement")
        )
        | _CARRIED,
    ),
    MEASURE_SET: SetDefinition(
        ("IfcWall", "IfcMember", "IfcPlate", "IfcOpeningElement", "IfcBuildingElementProxy"),
        _of(
            "measure",
            (LABEL, "Kind Mark Status Bars Section Steel"),
            ("IfcReal", "FcMpa FyMpa FuMpa ThicknessMm WidthMm NeckFlangeMm NeckHoleMm BarTensionKn"),
            (_INTEGER, "ClampBars FootClampBars HeadClampBars"),
            (BOOLEAN, "Retensioned"),
        ),
    ),
    ASSUMED_SET: SetDefinition(
        ("IfcColumn", "IfcBeam", "IfcWall", "IfcSlab", "IfcMember", "IfcBuildingElementProxy"),
        _of("bars", (LABEL, "Bars Top Bottom Dowels"), ("IfcReal", "FyMpa HoopFyMpa"))
        | _of("measure", ("IfcReal", "FcMpa"))
        | _of("assumed", (LABEL, "TopEnd Hoops Place"), (BOOLEAN, "Fits")),
    ),
}
