"""The user's file, with a time history on its building, storeys and elements."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import ifcopenshell
from ifcopenshell import entity_instance

from taishin.analysis.history.record import ElementPeak, History, Run, StoreyEnvelope
from taishin.ifc_mapping.writing.contents import Properties
from taishin.ifc_mapping.writing.definitions import HISTORY_SETS, LEVELS
from taishin.ifc_mapping.writing.entities import buildings_of, by_guid
from taishin.ifc_mapping.writing.property_sets import SetWriter, remove_sets
from taishin.ifc_mapping.writing.values import Dimension, Plain, Quantity, boolean, integer, label, ratio

SETS = BUILDING_SET, STOREY_SET, MEMBER_SET = HISTORY_SETS
CARRIED_OVER = "CarriedOver"

_GRAVITY = 9.80665
_NOT_ANALYSED = ("ignored", "foundation", "weight_only")


def history_ifc(file: ifcopenshell.file, history: History, is_complete: bool) -> bytes:
    """The text of the file. An earlier history is taken out of `file`; nothing else in it changes.

    `is_complete` is whether its motions are all that the method asks for.
    """
    remove_sets(file, SETS)
    writer, structures = SetWriter(file, history.taishin_version), history.structures or (history,)
    members = dict(_members(file, history))
    fresh: Properties = {CARRIED_OVER: boolean(False)}
    for building in buildings_of(file, members):
        writer.attach(building, BUILDING_SET, _building(history, structures, is_complete) | fresh)
    for storey, properties in _storeys(file, structures):
        writer.attach(storey, STOREY_SET, properties | fresh)
    for element, properties in members.items():
        writer.attach(element, MEMBER_SET, properties | fresh)
    return writer.file_text().encode("utf-8")


def mark_as_carried_over(file: ifcopenshell.file) -> None:
    """The model or its settings may have changed since its history was made, and nothing can tell."""
    for found in file.by_type("IfcPropertySet"):
        for item in (found.HasProperties or ()) if found.Name in SETS else ():
            if item.Name == CARRIED_OVER and item.is_a("IfcPropertySingleValue"):
                item.NominalValue = file.create_entity("IfcBoolean", True)


def _building(history: History, structures: Sequence[History], is_complete: bool) -> Properties:
    runs, basis = [run for own in structures for run in own.runs], history.basis
    worst = max(
        runs, key=lambda run: (run.outcome == "collapse", not run.governing.passed, round(run.severity, 4))
    )
    properties: Properties = {
        "Passed": boolean(history.passed),
        "Provisional": boolean(history.provisional),
        "Complete": boolean(is_complete),
        "RunCount": integer(len(runs)),
        "PassedCount": integer(sum(run.passed for run in runs)),
        "CollapseCount": integer(sum(run.outcome == "collapse" for run in runs)),
        "UnfinishedCount": integer(sum(run.outcome == "unfinished" for run in runs)),
        "ErrorCount": integer(sum(finding.severity == "error" for finding in history.findings)),
        "GoverningMotion": label(worst.motion),
        "GoverningCriterion": label(worst.governing.criterion),
        "GoverningUse": ratio(worst.governing.value / worst.governing.limit),
    }
    for level, prefix in LEVELS.items():
        if own := [run for run in runs if run.level == level]:
            properties |= {prefix + name: value for name, value in _of_runs(own).items()}
    motions = dict.fromkeys(
        f"{' + '.join(filter(None, (run.motion, run.across)))} x{run.scale:.4g} ({run.level})" for run in runs
    )
    return properties | {
        "Period": Quantity(Dimension.TIME, history.periods_s[0]),
        "DampingRatio": ratio(history.damping),
        "Motions": Plain("IfcText", "; ".join(motions)),
        "Directions": label(", ".join(dict.fromkeys(f"{run.direction_deg:g}" for run in runs))),
        "Site": label(f"Z = {basis.zone:g}, soil {basis.soil}" if basis.spectra is None else basis.spectra),
        "SourceFile": label(history.source.file) if history.source else None,
        "SourceSHA256": label(history.source.sha256) if history.source else None,
        "TaishinVersion": label(history.taishin_version),
    }


def _of_runs(runs: Sequence[Run]) -> Properties:
    properties: Properties = {
        "Drift": ratio(max(run.max_drift for run in runs)),
        "Ductility": ratio(max(run.max_ductility for run in runs)),
        "RoofDisplacement": Quantity(Dimension.LENGTH, max(run.max_roof_displacement_m for run in runs)),
        "BaseShear": Quantity(Dimension.FORCE, 1000 * max(run.max_base_shear_kn for run in runs)),
    }
    if moves := [
        run.max_isolator_displacement_m for run in runs if run.max_isolator_displacement_m is not None
    ]:
        properties["IsolatorDisplacement"] = Quantity(Dimension.LENGTH, max(moves))
    return _as_far_as_known(properties, runs)


def _as_far_as_known(properties: Properties, runs: Iterable[Run]) -> Properties:
    """Of a building that fell before it was shaken, only the drift says so. The rest would read as good."""
    if any(run.fell_at_once for run in runs):
        return {name: value if name == "Drift" else None for name, value in properties.items()}
    return properties


def _storeys(
    file: ifcopenshell.file, structures: Sequence[History]
) -> Iterator[tuple[entity_instance, Properties]]:
    """An entity that stands for several storeys shows the worst of each figure."""
    found: dict[str, list[tuple[Run, StoreyEnvelope]]] = defaultdict(list)
    for structure in structures:
        for index, storey in enumerate(structure.building.storeys):
            if storey.guid:
                found[storey.guid] += [(run, run.storeys[index]) for run in structure.runs]
    for guid, entities in by_guid(file, "IfcBuildingStorey").items():
        properties: Properties = {}
        for level, prefix in LEVELS.items():
            if own := [(run, envelope) for run, envelope in found[guid] if run.level == level]:
                properties |= {prefix + name: value for name, value in _of_storey(own).items()}
        yield from ((entity, properties) for entity in entities if properties)


def _of_storey(runs: Sequence[tuple[Run, StoreyEnvelope]]) -> Properties:
    peaks, came_to_rest = [own for _, own in runs], all(run.outcome == "finished" for run, _ in runs)
    properties: Properties = {
        "Drift": ratio(max(own.drift for own in peaks)),
        "Ductility": ratio(max(own.ductility for own in peaks)),
        "Shear": Quantity(Dimension.FORCE, 1000 * max(own.shear_kn for own in peaks)),
        "Displacement": Quantity(Dimension.LENGTH, max(own.displacement_m for own in peaks)),
        "AccelerationRatio": ratio(max(own.acceleration_ms2 for own in peaks) / _GRAVITY),
        "ResidualDrift": ratio(max(own.residual_drift for own in peaks)) if came_to_rest else None,
    }
    return _as_far_as_known(properties, (run for run, _ in runs))


def _members(file: ifcopenshell.file, history: History) -> Iterator[tuple[entity_instance, Properties]]:
    peaks: dict[str, list[ElementPeak]] = defaultdict(list)
    for peak in history.peaks:
        peaks[peak.guid].append(peak)
    analysed = {(own.guid, own.ifc_class) for own in history.elements if own.role not in _NOT_ANALYSED}
    checks = [check for own in history.structures or (history,) for run in own.runs for check in run.checks]
    failing = {check.guid for check in checks if not check.passed}
    for guid, elements in by_guid(file, "IfcElement").items():
        if guid not in peaks:
            continue
        ductility, use, moved = (
            max((value for own in peaks[guid] if (value := getattr(own, name)) is not None), default=None)
            for name in ("ductility", "use", "displacement_mm")
        )
        properties: Properties = {
            "SafetyUse": None if use is None else ratio(use),
            "GovernsFailure": boolean(guid in failing),
        }
        if ductility is not None:
            properties["Ductility"] = ratio(ductility)
        if moved is not None:
            properties["Displacement"] = Quantity(Dimension.LENGTH, moved / 1000)
        # An element that only shares a column's GlobalId must not show the column's result.
        for element in [one for one in elements if (guid, one.is_a()) in analysed] or elements:
            yield element, properties
