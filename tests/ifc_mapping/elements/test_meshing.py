import sys

import ifc_kit as kit
import pytest

from taishin.ifc_mapping.elements import mesh_process, meshing

# The real worker, with a geometry library that dies on the elements called "bad".
WORKER = """
import os
from taishin.ifc_mapping.elements import mesh_worker as worker
real = worker._shapes
def shapes(file, elements, kernel):
    if any(element.Name == "bad" for element in elements):
        {fault}
    return real(file, elements, kernel)
worker._shapes = shapes
worker.serve()
"""


@pytest.fixture
def faulty(monkeypatch):
    def install(fault):
        mesh_process.stop_workers()
        monkeypatch.setattr(mesh_process, "COMMAND", (sys.executable, "-P", "-c", WORKER.format(fault=fault)))

    yield install
    mesh_process.stop_workers()


def shed(bad):
    walls = [kit.wall((300, 0), (5700, 0), 0, 500 + n, name="bad") for n in range(bad)]
    return [*kit.frame([0, 6000], [0, 5000], (0, 3500)), *walls]


def test_an_element_that_crashes_the_geometry_library_is_named_and_the_rest_are_read(read, faulty):
    faulty("os._exit(139)")
    result = read(shed(1))
    assert result.counts == (4, 4, 0)
    assert result.fates("bad") == [("ignored", "mesh_crashed")]
    assert result.findings["geometry_crashed"].severity == "error"


def test_a_file_that_crashes_it_again_and_again_is_refused(refusal, faulty, monkeypatch):
    faulty("os._exit(139)")
    monkeypatch.setattr(meshing, "MOST_CRASHES", 2)
    assert "crashes the geometry library, at the elements #" in refusal(shed(3))


def test_furniture_and_services_are_never_meshed(read, faulty):
    faulty("os._exit(139)")
    others = [
        kit.Element(own, [kit.box(900, 1900, 900, 1900, 0, 700)], "bad")
        for own in ("IfcFurnishingElement", "IfcFlowSegment")
    ]
    assert read([*shed(0), *others]).findings == {}


def test_a_process_that_cannot_start_is_refused_with_its_own_error(refusal, faulty, monkeypatch):
    faulty("pass")
    monkeypatch.setattr(mesh_process, "COMMAND", (sys.executable, "-P", "-c", "import no_such_library"))
    cause = refusal(shed(0))
    assert "No module named 'no_such_library'" in cause and "geometry library" not in cause


def test_an_error_on_one_element_is_not_blamed_on_the_geometry_library(read, faulty):
    faulty("raise MemoryError('no room')")
    result = read(shed(1))
    assert (result.counts, list(result.findings)) == ((4, 4, 0), ["meshing_failed"])
    assert result.findings["meshing_failed"].values["cause"] == "MemoryError: no room"


@pytest.mark.parametrize("form", ["polyline", "indexed", "segments"])
def test_an_outline_that_is_left_open_keeps_its_last_corner(read, form):
    file = kit.build(shed(0))
    (solid,) = file.by_type("IfcSlab")[0].Representation.Representations[0].Items
    new, corners = file.create_entity, [(0.0, 0.0), (6000.0, 0.0), (6000.0, 5000.0), (0.0, 5000.0)]
    segments = [new("IfcLineIndex", (1, 2, 3, 4))] if form == "segments" else None
    curve = (
        new("IfcPolyline", [new("IfcCartesianPoint", own) for own in corners])
        if form == "polyline"
        else new("IfcIndexedPolyCurve", new("IfcCartesianPointList2D", corners), segments)
    )
    solid.SweptArea = new("IfcArbitraryClosedProfileDef", "AREA", None, curve)
    assert read(file).floor_weights_kn() == pytest.approx(read(shed(0)).floor_weights_kn())
