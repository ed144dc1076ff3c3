"""The lines along which bars are swept, read as they are written: meshing thousands of bars takes minutes."""

import math
from collections.abc import Iterator

import numpy as np
from ifcopenshell import entity_instance
from ifcopenshell.util.placement import get_axis2placement, get_mappeditem_transformation

from taishin.analysis.arrays import Floats

_STEP = math.radians(15)
"""In which an arc is followed."""


class UnknownShapeError(Exception):
    """It is not a disk swept along lines and arcs."""


class CentreLines:
    """Lengths are in the file's unit."""

    def __init__(self, radians_per_unit: float) -> None:
        self._radians_per_unit = radians_per_unit
        self._curves: dict[int, Floats] = {}

    def of(self, representation: entity_instance, matrix: Floats) -> Iterator[tuple[Floats, float]]:
        """Each bar as its segments, by segment, end and coordinate, with its diameter."""
        for item in representation.Items:
            if item.is_a("IfcMappedItem"):
                inner = get_mappeditem_transformation(item)
                if inner is None:
                    raise UnknownShapeError
                yield from self.of(item.MappingSource.MappedRepresentation, matrix @ inner)
            elif item.is_a("IfcSweptDiskSolid"):
                if (key := item.Directrix.id()) not in self._curves:
                    self._curves[key] = self._segments(item.Directrix)
                yield self._curves[key] @ matrix[:3, :3].T + matrix[:3, 3], 2 * item.Radius
            else:
                raise UnknownShapeError

    def _segments(self, curve: entity_instance) -> Floats:
        if curve.is_a("IfcCompositeCurve"):
            return np.concatenate([self._segments(segment.ParentCurve) for segment in curve.Segments])
        if curve.is_a("IfcPolyline"):
            return _joined(np.array([point.Coordinates for point in curve.Points]))
        if curve.is_a("IfcIndexedPolyCurve"):
            points = np.array(curve.Points.CoordList)
            runs = [
                (points[np.array(own.wrappedValue) - 1], own.is_a("IfcArcIndex"))
                for own in curve.Segments or ()
            ]
            return np.concatenate(
                [_joined(_arc(own) if is_arc else own) for own, is_arc in runs] or [_joined(points)]
            )
        if curve.is_a("IfcCircle"):
            return self._on_circle(curve, 0.0, 2 * math.pi)
        if curve.is_a("IfcTrimmedCurve"):
            return self._trimmed(curve)
        raise UnknownShapeError

    def _trimmed(self, curve: entity_instance) -> Floats:
        basis, trims = curve.BasisCurve, (curve.Trim1[0], curve.Trim2[0])
        if basis.is_a("IfcLine"):
            way = np.array(basis.Dir.Orientation.DirectionRatios)
            step = basis.Dir.Magnitude * way / np.linalg.norm(way)
            ends = [
                own.Coordinates
                if own.is_a("IfcCartesianPoint")
                else basis.Pnt.Coordinates + own.wrappedValue * step
                for own in trims
            ]
            return _joined(np.array(ends))
        if not basis.is_a("IfcCircle"):
            raise UnknownShapeError
        start, end = (self._angle(basis, own) for own in (trims if curve.SenseAgreement else trims[::-1]))
        return self._on_circle(basis, start, start + ((end - start) % (2 * math.pi) or 2 * math.pi))

    def _angle(self, circle: entity_instance, trim: entity_instance) -> float:
        if not trim.is_a("IfcCartesianPoint"):
            return float(trim.wrappedValue * self._radians_per_unit)
        x, y, _, _ = np.linalg.solve(
            get_axis2placement(circle.Position), (*(*trim.Coordinates, 0.0)[:3], 1.0)
        )
        return math.atan2(y, x)

    @staticmethod
    def _on_circle(circle: entity_instance, start: float, end: float) -> Floats:
        angles, axes = (
            np.linspace(start, end, math.ceil((end - start) / _STEP) + 1),
            get_axis2placement(circle.Position),
        )
        return _joined(
            axes[:3, 3] + circle.Radius * np.column_stack([np.cos(angles), np.sin(angles)]) @ axes[:3, :2].T
        )


def _joined(points: Floats) -> Floats:
    points = points if points.shape[1] == 3 else np.column_stack([points, np.zeros(len(points))])
    return np.stack([points[:-1], points[1:]], axis=1)


def _arc(points: Floats) -> Floats:
    """Through three points. The bend at a hoop's corner needs no more; half of a round hoop does."""
    first, middle, last = points
    a, b = first - middle, last - middle
    if a @ b < -0.5 * math.sqrt((a @ a) * (b @ b)):
        return points
    gram = np.array([[a @ a, a @ b], [a @ b, b @ b]])
    centre = middle + np.linalg.lstsq(gram, np.diag(gram) / 2)[0] @ np.array([a, b])
    spokes = (
        np.concatenate([np.linspace(first, middle, 8, endpoint=False), np.linspace(middle, last, 9)]) - centre
    )
    lengths = np.maximum(np.linalg.norm(spokes, axis=1, keepdims=True), 1e-12)
    return np.asarray(centre + spokes * math.dist(first, centre) / lengths)
