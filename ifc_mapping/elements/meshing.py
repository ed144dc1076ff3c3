"""Placed meshes of chosen elements, in mm, in the file's world coordinates."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from ifcopenshell import entity_instance

from taishin.ifc_mapping.elements.grids import without_grid_placements
from taishin.ifc_mapping.elements.units import declared_length
from taishin.ifc_mapping.geometry.solid import Solid

# Plain prisms and facets pass straight through, ten times faster than by Open CASCADE, which takes the rest.
# The manifold kernel is faster still, but it skips some cuts without a word.
_KERNEL = "hybrid-passthrough-opencascade"
_BODIES = (None, "Body", "Facetation", "Body-FallBack", "Body-Fallback")
_FLAT_TYPES = ("Curve", "Curve2D", "Curve3D", "GeometricCurveSet", "Annotation2D", "BoundingBox", "Point")


def body_of(element: entity_instance) -> entity_instance | None:
    representations: Sequence[entity_instance] = (
        getattr(element.Representation, "Representations", None) or ()
    )
    for representation in representations:
        is_solid = representation.RepresentationType not in _FLAT_TYPES and representation.Items
        if representation.RepresentationIdentifier in _BODIES and is_solid:
            return representation
    return None


def mesh(file: ifcopenshell.file, ids: Sequence[int], mm_per_unit: float) -> dict[int, Solid]:
    """By record number. An element that cannot be meshed is absent."""
    # The library gives metres, and takes a file without a unit to be in metres.
    scale = 1000 * mm_per_unit / (declared_length(file) or 1000)
    file = without_grid_placements(file)
    elements = [element for element in map(file.by_id, ids) if not _is_on_grid(element)]
    solids = {}
    edged = {e.id() for e in elements if _has_edge_loops(file, e)} if file.by_type("IfcEdgeLoop") else set()
    for shape in chain(
        _shapes(file, [element for element in elements if element.id() not in edged], _KERNEL),
        _shapes(file, [element for element in elements if element.id() in edged], "opencascade"),
    ):
        faces = np.frombuffer(shape.geometry.faces_buffer, dtype=np.int32).reshape(-1, 3)
        vertices = np.frombuffer(shape.geometry.verts_buffer, dtype=np.float64).reshape(-1, 3)
        matrix = np.reshape(shape.transformation.matrix, (4, 4))
        triangles = (scale * (vertices @ matrix[:3, :3] + matrix[3, :3]))[faces]
        shells = np.array(shape.geometry.item_ids, dtype=np.int64)
        if len(faces) and np.isfinite(triangles).all():
            solids[shape.id] = Solid(triangles, np.resize(shells, len(faces)))
    ifcopenshell.get_log()  # Or it would grow for as long as the process lives.
    return solids


def _has_edge_loops(file: ifcopenshell.file, element: entity_instance) -> bool:
    """The fast kernel ignores which way such edges run, and so makes nonsense of an advanced BRep."""
    return any(item.is_a("IfcEdgeLoop") for item in file.traverse(element.Representation))


def _is_on_grid(element: entity_instance) -> bool:
    placement = element.ObjectPlacement
    while placement is not None and placement.is_a("IfcLocalPlacement"):
        placement = placement.PlacementRelTo
    return placement is not None and bool(placement.is_a("IfcGridPlacement"))


def _shapes(file: ifcopenshell.file, elements: list[entity_instance], kernel: Any) -> Iterator[Any]:
    """The iterator meshes a repeated shape once. What it skips is then tried alone."""
    if not elements:
        return
    settings = ifcopenshell.geom.settings()
    settings.set("no-normals", True)
    waiting = {element.id(): element for element in elements}
    try:
        iterator = ifcopenshell.geom.iterator(settings, file, 1, include=elements, geometry_library=kernel)
        more = iterator.initialize()
        while more:
            shape: Any = iterator.get()
            if shape.geometry.faces_buffer and waiting.pop(shape.id, None) is not None:
                yield shape
            more = bool(iterator.next())
    except RuntimeError:
        pass
    for element in waiting.values():
        try:
            yield ifcopenshell.geom.create_shape(settings, element, body_of(element))
        except RuntimeError:
            continue
