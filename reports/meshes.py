"""A model's elements as one mesh for the page's 3D view.

It is gzip round: the length of a JSON header; the header; then the arrays that it counts, all of four-byte
little-endian numbers. Those are each vertex's x, y and z, each vertex's element, triangles, and edges.
A data folder keeps these files, so another layout needs another version, and the viewer must read both.
"""

import gzip
import json
from collections.abc import Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from taishin.analysis.arrays import Floats
from taishin.analysis.assessment import Assessment
from taishin.reports.bcf import Shapes, shapes_of

VERSION = 1
WELD_M = 1e-4
CREASE = np.cos(np.radians(35))
"""Faces that meet more flatly than this are one surface, with no line between them."""
OVERHANG_M = 1.2
"""An element that goes this far on both sides of a floor is cut there, so that it can bend with the push."""
OFF_LEVEL_M = 0.00137
"""Keeps a cut clear of the vertices that lie on a floor."""

Indices = NDArray[np.int64]


def packed_shapes(assessment: Assessment, shapes: Shapes) -> bytes:
    """Positions are in metres along the file's axes, from the building's origin."""
    origin = np.array(assessment.building.placement.origin_m)
    known = {guid: own for guid, own in {**shapes_of(assessment), **shapes}.items() if guid and len(own)}
    levels = sorted({round(z, 2) for own in assessment.each_structure for z in _levels(own)})
    solids = [cut_at(own, levels) - origin for own in known.values()]
    owners = np.repeat(np.arange(len(solids)), [3 * len(own) for own in solids])
    corners = np.round(np.concatenate([np.empty((0, 3, 3)), *solids]).reshape(-1, 3) / WELD_M).astype(
        np.int64
    )
    keys, triangles = np.unique(np.column_stack([owners, corners]), axis=0, return_inverse=True)
    vertices, triangles = keys[:, 1:] * WELD_M, triangles.reshape(-1, 3)
    edges = creases(vertices, triangles)
    counts = {"vertices": len(vertices), "triangles": len(triangles), "edges": len(edges)}
    header = json.dumps(
        {"version": VERSION, "origin": origin.tolist(), "guids": list(known), **counts}
    ).encode()
    header += b" " * (-len(header) % 4)
    arrays = (vertices.astype("<f4"), *(own.astype("<u4") for own in (keys[:, 0], triangles, edges)))
    data = b"".join([len(header).to_bytes(4, "little"), header, *(own.tobytes() for own in arrays)])
    return gzip.compress(data, compresslevel=4, mtime=0)


def _levels(structure: Assessment) -> list[float]:
    heights = (own.height_m for own in structure.building.storeys)
    return list(accumulate(heights, initial=structure.building.placement.origin_m[2]))


def cut_at(triangles: Floats, levels: Sequence[float]) -> Floats:
    """The same surface, with no triangle across a level that it passes well by."""
    low, high = triangles[..., 2].min(), triangles[..., 2].max()
    for level in (own + OFF_LEVEL_M for own in levels if low + OVERHANG_M < own < high - OVERHANG_M):
        above = triangles[..., 2] > level
        crosses = above.any(axis=1) & ~above.all(axis=1)
        # Each is turned so that the corner that is alone on its side comes first.
        alone = (above[crosses] == (above[crosses].sum(axis=1, keepdims=True) == 1)).argmax(axis=1)
        turned = np.take_along_axis(
            triangles[crosses], ((alone[:, None] + np.arange(3)) % 3)[..., None], axis=1
        )
        a, b, c = turned.transpose(1, 0, 2)
        ab, ac = (a + (own - a) * (level - a[:, 2:]) / (own - a)[:, 2:] for own in (b, c))
        pieces = (np.stack(own, axis=1) for own in ((a, ab, ac), (ab, b, c), (ab, c, ac)))
        triangles = np.concatenate([triangles[~crosses], *pieces])
    return triangles


def creases(vertices: Floats, triangles: Indices) -> Indices:
    """The edges that a drawing would show, as pairs of vertices."""
    a, b, c = vertices[triangles].transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    sizes = np.linalg.norm(normals, axis=1)
    triangles, normals = triangles[sizes > 0], normals[sizes > 0] / sizes[sizes > 0, None]
    sides = np.sort(np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    _, first, edge, counts = np.unique(
        sides @ [len(vertices), 1], return_index=True, return_inverse=True, return_counts=True
    )
    normals = np.repeat(normals, 3, axis=0)
    is_bent = np.abs((normals * normals[first][edge]).sum(axis=1)) < CREASE
    return np.asarray(sides[first][(counts == 1) | (np.bincount(edge, is_bent, len(first)) > 0)])
