"""What `Taishin_Member` holds of cores, isolators, dampers and braces."""

from taishin.analysis.assessment import Assessment
from taishin.analysis.measure_results import BraceResult
from taishin.analysis.system_results import CoreResult, DamperResult, IsolatorResult
from taishin.ifc_mapping.bars.properties import property_name
from taishin.ifc_mapping.writing.contents import Properties
from taishin.ifc_mapping.writing.values import (
    KN,
    KN_PER_MM,
    MM,
    Dimension,
    Quantity,
    boolean,
    integer,
    label,
    ratio,
)


def system_properties(assessment: Assessment) -> dict[str, Properties]:
    """By GlobalId. An element in several cores shows the one nearest to failing."""
    found: dict[str, Properties] = {}
    numbered = list(enumerate(assessment.cores, 1))
    for number, core in sorted(numbered, key=lambda pair: (pair[1].passed, pair[0]), reverse=True):
        found |= dict.fromkeys(core.guids, _core(number, core))
    isolators = assessment.isolation.isolators if assessment.isolation else ()
    devices = {own.guid: _isolator(own) for own in sorted(isolators, key=lambda own: own.displacement_mm)}
    devices |= {own.guid: _damper(own) for own in sorted(assessment.dampers, key=lambda own: own.stroke_mm)}
    devices |= {own.guid: _brace(own) for own in sorted(assessment.braces, key=lambda own: own.safety_use)}
    damage, safety = (assessment.governing(name)[1].guid for name in ("damage", "safety"))
    for guid in filter(None, devices):
        governs = {"GovernsDamage": boolean(guid == damage), "GovernsSafety": boolean(guid == safety)}
        found[guid] = devices[guid] | governs
    for element in assessment.elements:  # A damper among the isolators is listed with them.
        if element.role == "damper" and element.guid and element.guid in devices:
            found[element.guid] |= {"Role": label("damper")}
    return found


def _core(number: int, core: CoreResult) -> Properties:
    return {
        "Core": integer(number),
        "CoreShape": label(core.shape),
        "CorePassed": boolean(core.passed),
        "VeryRareReached": boolean(core.reached),
        **{
            f"Core{property_name(check.criterion)}Use": (
                ratio(check.value / check.limit) if check.limit else None
            )
            for check in core.checks
        },
        "ConfinedLength": Quantity(Dimension.LENGTH, core.base.confined_length_mm * MM),
        "NeededConfinedLength": Quantity(Dimension.LENGTH, core.base.needed_length_mm * MM),
        "EndBars": label(core.end_bars) if core.end_bars else None,
        "EndHoops": label(core.end_hoops) if core.end_hoops else None,
        "EndsSource": label(core.ends_source),
    }


def _isolator(own: IsolatorResult) -> Properties:
    return {
        "Role": label("isolator"),
        "Stiffness": Quantity(Dimension.STIFFNESS, own.stiffness_kn_mm * KN_PER_MM),
        "PostYieldStiffness": Quantity(Dimension.STIFFNESS, own.post_yield_stiffness_kn_mm * KN_PER_MM),
        "YieldForce": _if_any(Dimension.FORCE, own.yield_kn, KN),
        "Displacement": Quantity(Dimension.LENGTH, own.displacement_mm * MM),
        "DisplacementLimit": _if_any(Dimension.LENGTH, own.limit_mm, MM),
        "DeviceSource": label(own.source),
    }


def _damper(own: DamperResult) -> Properties:
    return {
        "Role": label("damper"),
        "Kind": label(own.kind),
        "Stiffness": Quantity(Dimension.STIFFNESS, own.stiffness_kn_mm * KN_PER_MM),
        "YieldForce": _if_any(Dimension.FORCE, own.yield_kn, KN),
        "ViscousForce": _if_any(Dimension.FORCE, own.coefficient_kn, KN),
        "Exponent": ratio(own.exponent) if own.exponent else None,
        "Force": Quantity(Dimension.FORCE, own.force_kn * KN),
        "Stroke": Quantity(Dimension.LENGTH, own.stroke_mm * MM),
        "StrokeLimit": _if_any(Dimension.LENGTH, own.limit_mm, MM),
        "DeviceSource": label(own.source),
    }


def _brace(own: BraceResult) -> Properties:
    return {
        "Role": label("brace"),
        "DamageUse": ratio(own.damage_use),
        "SafetyUse": ratio(own.safety_use),
        "Force": Quantity(Dimension.FORCE, own.force_kn * KN),
        "DeviceSource": label(own.source),
    }


def _if_any(dimension: Dimension, value: float | None, unit: float) -> Quantity | None:
    return None if value is None else Quantity(dimension, value * unit)
