"""The writer refuses what is not defined. This is the other half: all that is defined is written.

The sets of a retrofit are tested with the retrofitted model.
"""

from collections import defaultdict
from dataclasses import replace

import ifcopenshell
from history_kit import mixed
from ifc_kit.bare import BEAM, COLUMN, STOREY, WALL, model
from system_kit import damped, isolated, prestressed, rated, with_cores

from taishin.analysis.history.record import ElementPeak
from taishin.ifc_mapping.elements.own_sets import ASSUMED_SET, MEASURE_SET
from taishin.ifc_mapping.writing import history_ifc, rated_ifc
from taishin.ifc_mapping.writing.definitions import SETS
from taishin.ifc_mapping.writing.templates import templates_ifc
from taishin.reports.catalogue import catalogue


def in_the_model(result):
    lowest, *others = result.building.storeys
    return replace(result, building=replace(result.building, storeys=(replace(lowest, guid=STOREY), *others)))


def everything():
    cored, stressed, layer = rated(with_cores, 45.0), rated(prestressed), rated(isolated).isolation
    cases = [replace(own, limits=replace(own.limits, function=own.limits.damage)) for own in cored.cases]
    beam = next(own for own in stressed.members if own.tendons)
    yield rated_ifc(
        model(),
        replace(
            in_the_model(cored),
            rating=replace(
                cored.rating, function=1.0, range=replace(cored.rating.range, function=(1.0, 2.0))
            ),
            cases=tuple(cases),
            members=(*cored.members, replace(beam, guid=BEAM)),
            walls=(replace(cored.walls[0], guid=WALL),),
            cores=(replace(cored.cores[0], guids=(WALL,)),),
            isolation=replace(layer, isolators=(replace(layer.isolators[0], guid=COLUMN),)),
            dampers=(replace(rated(damped).dampers[0], guid=BEAM),),
        ),
    )
    history = in_the_model(mixed())
    runs = tuple(replace(own, max_isolator_displacement_m=0.3) for own in history.runs)
    peak = ElementPeak(guid=COLUMN, ductility=2.5, use=0.4, displacement_mm=3.0)
    yield history_ifc(model(), replace(history, runs=runs, peaks=(peak,)), True)


def test_the_templates_hold_just_the_properties_that_are_written_with_their_types():
    library = ifcopenshell.file.from_string(templates_ifc(catalogue("en")).decode())
    templates = {
        own.Name: {one.Name: one.PrimaryMeasureType for one in own.HasPropertyTemplates}
        for own in library.by_type("IfcPropertySetTemplate")
        if not SETS[own.Name].is_input and own.Name not in (MEASURE_SET, ASSUMED_SET)
    }
    written = defaultdict(set)
    for file in (ifcopenshell.file.from_string(text.decode()) for text in everything()):
        for group in file.by_type("IfcPropertySet"):
            for own in group.HasProperties:
                written[group.Name].add(own.Name)
                assert own.NominalValue is None or own.NominalValue.is_a() == templates[group.Name][own.Name]
    assert written == {name: set(own) for name, own in templates.items()}
