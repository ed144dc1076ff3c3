import math
from dataclasses import replace

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np
import pytest
from ifcopenshell.util.element import get_container, get_material, get_type
from ifcopenshell.util.shape import get_volume

from taishin.analysis import Circle, Rectangle, regular_frame
from taishin.ifc_mapping.writing import building_ifc


@pytest.fixture(scope="module")
def building():
    frame = regular_frame([6000], [5000], [4000, 3000], Rectangle(400, 800), Rectangle(300, 600))
    plain, turned, round_one, *others = frame.columns
    hole = ((1000, 1000), (1000, 2000), (3000, 2000), (3000, 1000))
    return replace(
        frame,
        name="校舎",
        columns=(plain, replace(turned, angle=math.pi / 2), replace(round_one, shape=Circle(500)), *others),
        slabs=(replace(frame.slabs[0], holes=(hole,)), frame.slabs[1]),
    )


@pytest.fixture(scope="module")
def file(building):
    return ifcopenshell.file.from_string(building_ifc(building).decode("ascii"))


def named(file, name):
    return next(element for element in file.by_type("IfcElement") if element.Name == name)


def meshed(element):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    return ifcopenshell.geom.create_shape(settings, element)


def test_the_model_is_valid_ifc4(file):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log, express_rules=True)
    assert (file.schema, log.statements) == ("IFC4", [])


def test_two_runs_write_the_same_bytes(building):
    assert building_ifc(building) == building_ifc(building)


@pytest.mark.parametrize(
    ("name", "least", "most"),
    [
        ("C1-X1Y1", (-0.4, -0.2, 0), (0.4, 0.2, 4)),
        ("C1-X2Y1", (5.8, -0.4, 0), (6.2, 0.4, 4)),
        ("C1-X1Y2", (-0.25, 4.75, 0), (0.25, 5.25, 4)),
        ("C2-X1Y1", (-0.4, -0.2, 4), (0.4, 0.2, 7)),
        ("GX1-X1Y1", (0.4, -0.15, 3.4), (5.8, 0.15, 4)),
        ("GY1-X1Y1", (-0.15, 0.2, 3.4), (0.15, 4.75, 4)),
        ("S2", (-0.15, -0.15, 6.85), (6.15, 5.15, 7)),
    ],
)
def test_elements_stand_where_the_building_has_them(file, name, least, most):
    shape = meshed(named(file, name))
    points = np.reshape(shape.geometry.verts, (-1, 3))
    assert [*points.min(axis=0), *points.max(axis=0)] == pytest.approx([*least, *most], abs=0.005)


def test_a_slab_keeps_its_hole(file):
    shape = meshed(named(file, "S1"))
    assert get_volume(shape.geometry) == pytest.approx((6.3 * 5.3 - 2) * 0.15)


def test_an_element_has_a_type_a_material_and_a_storey(file):
    beam = named(file, "GX2-X1Y1")
    assert (get_type(beam).Name, get_material(beam).Name, get_container(beam).Name) == (
        "G 300x600",
        "Fc24",
        "RF",
    )
