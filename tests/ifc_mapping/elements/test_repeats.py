"""A shape that is meshed once lands where each element's own records put it."""

import math

import ifcopenshell
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from taishin.ifc_mapping.elements.mesh_worker import _meshes
from taishin.ifc_mapping.elements.repeats import repeats

SIZE = (4.0, 0.2, 3.0)


class Walls:
    """In metres. Every wall has records of its own."""

    def __init__(self):
        self.file = file = ifcopenshell.file(schema="IFC4")
        self._context = file.createIfcGeometricRepresentationContext(None, "Model", 3, 1e-5, self._axes())
        units = file.createIfcUnitAssignment([file.createIfcSIUnit(None, "LENGTHUNIT", None, "METRE")])
        file.createIfcProject(
            ifcopenshell.guid.new(), Name="P", RepresentationContexts=[self._context], UnitsInContext=units
        )

    def _axes(self, at=(0.0, 0.0, 0.0), turn=0.0):
        along = self.file.createIfcDirection((math.cos(turn), math.sin(turn), 0.0))
        up = self.file.createIfcDirection((0.0, 0.0, 1.0))
        return self.file.createIfcAxis2Placement3D(self.file.createIfcCartesianPoint(at), up, along)

    def box(self, kind, size, at, turn=0.0, within=None):
        """Centred on `at` in plan."""
        file = self.file
        profile = file.createIfcRectangleProfileDef("AREA", None, None, *size[:2])
        solid = file.createIfcExtrudedAreaSolid(
            profile, None, file.createIfcDirection((0.0, 0.0, 1.0)), size[2]
        )
        body = file.createIfcShapeRepresentation(self._context, "Body", "SweptSolid", [solid])
        return file.create_entity(
            kind,
            ifcopenshell.guid.new(),
            ObjectPlacement=file.createIfcLocalPlacement(
                within and within.ObjectPlacement, self._axes(at, turn)
            ),
            Representation=file.createIfcProductDefinitionShape(None, None, [body]),
        )

    def cut(self, wall, at, within=None):
        opening = self.box("IfcOpeningElement", (1.0, 1.0, 1.0), at, within=within)
        self.file.createIfcRelVoidsElement(ifcopenshell.guid.new(), None, None, None, wall, opening)

    def meshes(self, walls):
        found = {key: triangles for key, triangles, _ in _meshes(self.file, [own.id() for own in walls])}
        return [found[own.id()] for own in walls]


def volume(triangles):
    return abs(np.linalg.det(triangles).sum()) / 6


metres = st.floats(-50, 50)


@settings(max_examples=15)
@given(st.lists(st.tuples(metres, metres, metres, st.floats(0, 6.28)), min_size=2, max_size=4))
def test_each_copy_is_in_its_own_place(places):
    model = Walls()
    walls = [model.box("IfcWall", SIZE, (x, y, z), turn) for x, y, z, turn in places]
    for wall in walls:
        model.cut(wall, (1.0, 0.0, 1.0), within=wall)
    assert [len(own) for own in repeats(model.file, walls).values()] == [len(walls) - 1]
    for triangles, (x, y, z, turn) in zip(model.meshes(walls), places, strict=True):
        along = (triangles[..., :2] - (x, y)) @ (math.cos(turn), math.sin(turn))
        assert np.unique(along.round(5)).tolist() == [-2.0, 0.5, 1.5, 2.0]
        assert np.unique((triangles[..., 2] - z).round(5)).tolist() == [0.0, 1.0, 2.0, 3.0]


def test_a_wall_that_differs_in_size_or_in_what_cuts_it_keeps_its_own_shape():
    model = Walls()
    walls = [model.box("IfcWall", SIZE, (0.0, 5.0 * row, 0.0)) for row in range(4)]
    walls.append(model.box("IfcWall", (4.0, 0.2, 3.001), (0.0, 20.0, 0.0)))
    # Two openings with equal records, of which one is in the other wall's plane and so cuts nothing.
    model.cut(walls[1], (0.0, 5.0, 1.0))
    model.cut(walls[2], (0.0, 5.0, 1.0))
    model.cut(walls[3], (2.0, 0.0, 1.0), within=walls[3])
    assert list(map(volume, model.meshes(walls))) == pytest.approx([2.4, 2.2, 2.4, 2.3, 2.4008])


def test_the_layers_of_a_wall_are_cut_by_its_openings_and_not_by_another_walls():
    model = Walls()
    walls = [model.box("IfcWall", SIZE, (0.0, 5.0 * row, 0.0)) for row in range(2)]
    layers = [model.box("IfcBuildingElementPart", SIZE, (0.0, 0.0, 0.0), within=wall) for wall in walls]
    for wall, layer in zip(walls, layers, strict=True):
        model.file.createIfcRelAggregates(ifcopenshell.guid.new(), None, None, None, wall, [layer])
    model.cut(walls[0], (0.0, 0.0, 1.0), within=walls[0])
    assert list(map(volume, model.meshes(layers))) == pytest.approx([2.2, 2.4])
