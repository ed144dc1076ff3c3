"""The child process in which the geometry library runs, so that a crash there ends nothing else.

It reads pickled requests from standard input: the text of a file to hold, or record numbers to mesh.
"""

import os
import pickle
import signal
import sys
from collections.abc import Iterator, Sequence
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from ifcopenshell import entity_instance

from taishin.ifc_mapping.elements.bodies import body_of
from taishin.ifc_mapping.elements.grids import without_grid_placements
from taishin.ifc_mapping.elements.profiles import close_profiles
from taishin.ifc_mapping.elements.repeats import repeats

# Plain prisms and facets pass straight through, ten times faster than by Open CASCADE, which takes the rest.
# The manifold kernel is faster still, but it skips some cuts without a word.
_KERNEL = "hybrid-passthrough-opencascade"


def serve() -> None:
    """Each mesh is a reply: its record number, its triangles in metres and their shells. None ends them."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # The library prints there.
    file = None
    requests = os.fdopen(sys.stdin.fileno(), "rb")
    while requests.peek(1):
        request = pickle.load(requests)
        if isinstance(request, str):
            file = without_grid_placements(ifcopenshell.file.from_string(request)) if request else None
            if file is not None:
                close_profiles(file)
        elif file is not None:
            for reply in _meshes(file, request):
                pickle.dump(reply, replies)
                replies.flush()
        ifcopenshell.get_log()  # Or it would grow for as long as the process lives.
        pickle.dump(None, replies)
        replies.flush()


def _meshes(file: ifcopenshell.file, ids: Sequence[int]) -> Iterator[tuple[int, Any, Any]]:
    elements = [element for element in map(file.by_id, ids) if not _is_on_grid(element)]
    copies = repeats(file, elements)
    copied = {key for own in copies.values() for key, _ in own}
    elements = [element for element in elements if element.id() not in copied]
    edged = {e.id() for e in elements if _has_edge_loops(file, e)} if file.by_type("IfcEdgeLoop") else set()
    for kernel, has_edges in ((_KERNEL, False), ("opencascade", True)):
        for shape in _shapes(file, [own for own in elements if (own.id() in edged) == has_edges], kernel):
            faces = np.frombuffer(shape.geometry.faces_buffer, dtype=np.int32).reshape(-1, 3)
            vertices = np.frombuffer(shape.geometry.verts_buffer, dtype=np.float64).reshape(-1, 3)
            matrix = np.reshape(shape.transformation.matrix, (4, 4))
            triangles = (vertices @ matrix[:3, :3] + matrix[3, :3])[faces]
            if len(faces) and np.isfinite(triangles).all():
                shells = np.resize(np.array(shape.geometry.item_ids, np.int64), len(faces))
                yield shape.id, triangles, shells
                for key, move in copies.get(shape.id, ()):
                    yield key, triangles @ move[:3, :3].T + move[:3, 3], shells


def _has_edge_loops(file: ifcopenshell.file, element: entity_instance) -> bool:
    """The fast kernel ignores which way such edges run, and so makes nonsense of an advanced BRep."""
    return any(item.is_a("IfcEdgeLoop") for item in file.traverse(element.Representation))


def _is_on_grid(element: entity_instance) -> bool:
    placement = element.ObjectPlacement
    while placement is not None and placement.is_a("IfcLocalPlacement"):
        placement = placement.PlacementRelTo
    return placement is not None and bool(placement.is_a("IfcGridPlacement"))


def _shapes(file: ifcopenshell.file, elements: list[entity_instance], kernel: Any) -> Iterator[Any]:
    """What the iterator skips is then tried alone."""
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


if __name__ == "__main__":
    serve()
