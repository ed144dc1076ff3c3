"""Placements on grid intersections, which the geometry library cannot follow, as ordinary ones."""

import math

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import shapely
from ifcopenshell import entity_instance
from ifcopenshell.util.element import replace_attribute

from taishin.analysis.arrays import Floats
from taishin.ifc_mapping.elements.units import declared_length

_EXTENSION = 10.0
"""A straight axis goes on beyond its drawn ends, by this many times its length."""


def without_grid_placements(file: ifcopenshell.file) -> ifcopenshell.file:
    """The file itself if it has none; otherwise a copy with the same record numbers.

    A placement whose axes do not meet is left as it is, and its elements then fail to mesh.
    """
    if not file.by_type("IfcGridPlacement"):
        return file
    copy = ifcopenshell.file.from_string(file.to_string())
    units_per_metre = 1000 / (declared_length(copy) or 1000)
    for placement in copy.by_type("IfcGridPlacement"):
        try:
            local = _local_placement(copy, placement, units_per_metre)
        except (RuntimeError, IndexError, AttributeError):
            continue
        for user in copy.get_inverse(placement):
            replace_attribute(user, placement, local)
    return copy


def _local_placement(file: ifcopenshell.file, placement: entity_instance, scale: float) -> entity_instance:
    location, direction = _intersection(placement.PlacementLocation, scale)
    if (towards := placement.PlacementRefDirection) is not None:
        if towards.is_a("IfcDirection"):
            direction = np.array(towards.DirectionRatios[:2])
        else:
            direction = (_intersection(towards, scale)[0] - location)[:2]
    axis = placement.PlacementLocation.IntersectingAxes[0]
    grid = (*axis.PartOfU, *axis.PartOfV, *axis.PartOfW)[0]
    angle = math.atan2(direction[1], direction[0])
    axes = file.create_entity(
        "IfcAxis2Placement3D",
        file.create_entity("IfcCartesianPoint", location.tolist()),
        file.create_entity("IfcDirection", (0.0, 0.0, 1.0)),
        file.create_entity("IfcDirection", (math.cos(angle), math.sin(angle), 0.0)),
    )
    return file.create_entity("IfcLocalPlacement", grid.ObjectPlacement, axes)


def _intersection(intersection: entity_instance, scale: float) -> tuple[Floats, Floats]:
    """The point in the grid's coordinates, and the direction of the first axis there."""
    offsets = (*(intersection.OffsetDistances or ()), 0.0, 0.0, 0.0)
    first, second = (
        _curve(axis, scale).offset_curve(offset) if offset else _curve(axis, scale)
        for axis, offset in zip(intersection.IntersectingAxes, offsets, strict=False)
    )
    point = shapely.get_coordinates(first.intersection(second))[0]
    station, step = first.project(shapely.Point(point)), first.length * 1e-6
    ahead, behind = (first.interpolate(max(station + side * step, 0.0)) for side in (1, -1))
    return np.append(point, offsets[2]), np.array([ahead.x - behind.x, ahead.y - behind.y])


def _curve(axis: entity_instance, scale: float) -> shapely.LineString:
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), axis.AxisCurve)
    vertices = np.reshape(shape.verts, (-1, 3))[:, :2] * scale  # type: ignore[union-attr]
    edges = np.reshape(shape.edges, (-1, 2))  # type: ignore[union-attr]
    points = vertices[[edges[0, 0], *edges[:, 1]]]
    if len(points) == 2:
        points = points + np.outer([-_EXTENSION, _EXTENSION], points[1] - points[0])
    return shapely.LineString(points if axis.SameSense else points[::-1])
