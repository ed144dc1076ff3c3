import sys

import ifc_kit as kit
import pytest

from taishin.ifc_mapping.elements import meshing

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
        meshing.stop_workers()
        monkeypatch.setattr(meshing, "COMMAND", (sys.executable, "-P", "-c", WORKER.format(fault=fault)))

    yield install
    meshing.stop_workers()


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
