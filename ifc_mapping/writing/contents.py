"""What each of Taishin's property sets holds."""

import math
from collections.abc import Sequence
from typing import TypeAlias, get_args

from taishin.analysis.assessment import Assessment, HingeState, MemberResult, WallResult
from taishin.analysis.walls.slit_names import slit_name
from taishin.ifc_mapping.writing.values import (
    KN,
    MM,
    MPA,
    Dimension,
    Plain,
    Quantity,
    boolean,
    integer,
    label,
    ratio,
)

Properties: TypeAlias = dict[str, Plain | Quantity | None]

RATING_SET, STOREY_SET, MEMBER_SET = "Taishin_Rating", "Taishin_Storey", "Taishin_Member"

_STATES_BEST_FIRST = get_args(HingeState)


def rating_properties(assessment: Assessment) -> Properties:
    rating = assessment.rating
    (_, damage), (_, safety) = assessment.governing("damage"), assessment.governing("safety")
    properties: Properties = {
        "Grade": integer(rating.grade),
        "Provisional": boolean(rating.provisional),
        "DamageMultiplier": ratio(rating.damage),
        "FunctionMultiplier": None if rating.function is None else ratio(rating.function),
        "SafetyMultiplier": ratio(rating.safety),
        "StrengthRatio": ratio(rating.strength_ratio),
        "DamageCause": label(damage.cause),
        "SafetyCause": label(safety.cause),
        "LowerBound": boolean(damage.lower_bound or safety.lower_bound),
        "ErrorCount": integer(sum(finding.severity == "error" for finding in assessment.findings)),
        "Height": Quantity(Dimension.LENGTH, assessment.building.height_m),
        "Weight": Quantity(Dimension.FORCE, assessment.building.weight_kn * KN),
        "Period": Quantity(Dimension.TIME, assessment.periods_s[0]) if assessment.periods_s else None,
        "TaishinVersion": label(assessment.taishin_version),
    }
    if rating.function is not None:
        properties["FunctionCause"] = label(assessment.governing("function")[1].cause)
    if rating.range and (function := rating.range.function):
        properties |= {
            "FunctionMultiplierLow": ratio(function[0]),
            "FunctionMultiplierHigh": ratio(function[1]),
        }
    if spread := rating.range:
        properties |= {
            "GradeLow": integer(spread.grade[0]),
            "GradeHigh": integer(spread.grade[1]),
            "DamageMultiplierLow": ratio(spread.damage[0]),
            "DamageMultiplierHigh": ratio(spread.damage[1]),
            "SafetyMultiplierLow": ratio(spread.safety[0]),
            "SafetyMultiplierHigh": ratio(spread.safety[1]),
        }
    if layer := assessment.isolation:
        properties |= {
            "IsolatedPeriod": Quantity(Dimension.TIME, layer.period_s),
            "IsolatedDamping": ratio(layer.damping),
            "IsolatorDisplacement": Quantity(Dimension.LENGTH, layer.displacement_mm * MM),
            "IsolatorLimit": Quantity(Dimension.LENGTH, layer.limit_mm * MM),
            "IsolatorShearCoefficient": ratio(layer.shear_coefficient),
            "IsolatorEccentricity": ratio(layer.eccentricity),
            "IsolationSuitable": boolean(layer.suitable),
            "VeryRareReached": boolean(layer.reached),
        }
    if cores := [core for own in assessment.each_structure for core in own.cores]:
        properties["CoresPassed"] = boolean(all(core.passed for core in cores))
    return properties


def storey_strength_ratio(assessment: Assessment, index: int) -> float:
    return min(case.storeys[index].strength_ratio for case in assessment.cases)


def storey_properties(assessment: Assessment, index: int) -> Properties:
    """Each figure is that of its worst direction."""
    storey = assessment.building.storeys[index]
    responses = [case.storeys[index] for case in assessment.cases]
    weakest = min(responses, key=lambda response: response.strength_ratio)
    return {
        "Storey": label(storey.name),
        "Height": Quantity(Dimension.LENGTH, storey.height_m),
        "Weight": Quantity(Dimension.FORCE, storey.weight_kn * KN),
        "FloorArea": Quantity(Dimension.AREA, storey.floor_area_m2),
        "StiffnessRatio": ratio(min(storey.stiffness_ratio)),
        "EccentricityRatio": ratio(max(storey.eccentricity_ratio)),
        "StrengthRatio": ratio(weakest.strength_ratio),
        "UltimateShear": Quantity(Dimension.FORCE, weakest.ultimate_shear_kn * KN),
        "RequiredShear": Quantity(Dimension.FORCE, weakest.required_shear_kn * KN),
        "DriftAtDamage": ratio(max(response.drift_at_damage for response in responses)),
        "DriftAtSafety": ratio(max(response.drift_at_safety for response in responses)),
    }


def member_properties(
    results: Sequence[MemberResult], governs_damage: bool, governs_safety: bool
) -> Properties:
    """For an element that makes up these members: the worst of each figure, and the section of the one
    nearest its safety limit."""
    damaged = max(results, key=lambda result: result.damage_use)
    worst = max(results, key=lambda result: result.safety_use)
    return {
        "Role": label(worst.role),
        "State": label(max((result.state for result in results), key=_STATES_BEST_FIRST.index)),
        "DamageUse": ratio(damaged.damage_use),
        "DamageCause": label(damaged.damage_cause),
        "GovernsDamage": boolean(governs_damage),
        "SafetyUse": ratio(worst.safety_use),
        "SafetyCause": label(worst.safety_cause),
        "GovernsSafety": boolean(governs_safety),
        "Ductility": ratio(max(result.ductility for result in results)),
        "AxialRatio": ratio(max(result.axial_ratio for result in results)),
        "Width": Quantity(Dimension.LENGTH, worst.width_mm * MM),
        "Depth": Quantity(Dimension.LENGTH, worst.depth_mm * MM),
        "ConcreteStrength": Quantity(Dimension.PRESSURE, worst.fc_mpa * MPA),
        "ConcreteSource": label(worst.concrete_source),
        "Bars": label(worst.bars),
        "BarsSource": label(worst.bars_source),
        "Hoops": label(worst.hoops),
        "HoopsSource": label(worst.hoops_source),
        **_tendon_properties(results),
    }


def _tendon_properties(results: Sequence[MemberResult]) -> Properties:
    ranked = sorted(results, key=lambda result: -result.safety_use)
    if (tendons := next((result.tendons for result in ranked if result.tendons), None)) is None:
        return {}
    return {
        "TendonArea": Quantity(Dimension.AREA, tendons.area_mm2 * MM**2),
        "TendonYieldStress": Quantity(Dimension.PRESSURE, tendons.fy_mpa * MPA),
        "Prestress": Quantity(Dimension.FORCE, tendons.prestress_kn * KN),
        "TendonsSource": label(tendons.source),
    }


def wall_properties(role: str, results: Sequence[WallResult], governs_function: bool) -> Properties:
    """For an element that lies in these bays: the worst of each figure, and the slits that close first."""
    slit = min(results, key=lambda result: (result.contact_drift or math.inf, -max(result.slits_mm)))
    worst = max(results, key=lambda result: result.crack_width_mm)
    leaks = [result.leakage.airtightness_cm2_m2 for result in results if result.leakage]
    widths = [width for width in slit.slits_mm if width]
    return {
        "Role": label(role),
        "Slit": label(slit_name(slit.slits_mm)),
        "SlitWidth": Quantity(Dimension.LENGTH, min(widths) * MM) if widths else None,
        "SlitSource": label(slit.slit_source),
        "SlitEvidence": label(slit.slit_evidence),
        "DriftAtContact": ratio(slit.contact_drift) if slit.contact_drift else None,
        "CrackWidth": Quantity(Dimension.LENGTH, worst.crack_width_mm * MM),
        "CrackArea": Quantity(Dimension.AREA, sum(result.crack_area_cm2 for result in results) / 1e4),
        "Outside": boolean(any(result.outside for result in results)),
        "Airtightness": ratio(max(leaks)) if leaks else None,
        "GovernsFunction": boolean(governs_function),
        "OpeningRatio": ratio(max(result.opening_ratio for result in results)),
        "Width": Quantity(Dimension.LENGTH, worst.thickness_mm * MM),
        "ConcreteStrength": Quantity(Dimension.PRESSURE, worst.fc_mpa * MPA),
        "ConcreteSource": label(worst.concrete_source),
        "Bars": label(worst.bars),
        "BarsSource": label(worst.bars_source),
    }
