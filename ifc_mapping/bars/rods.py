"""Every drawn bar of a model, hosted or not, as straight segments with a size and a grade."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import ifcopenshell
import numpy as np
import shapely
from ifcopenshell import entity_instance
from ifcopenshell.util.element import get_materials, get_type
from ifcopenshell.util.placement import get_local_placement

from taishin.analysis.arrays import Floats, Ints
from taishin.analysis.materials.grades import yield_stress_in
from taishin.analysis.reinforcement import BarSize
from taishin.ifc_mapping.bars.centre_lines import CentreLines, UnknownShapeError
from taishin.ifc_mapping.bars.sizes import DIAMETERS, DRAWN_OVER_NOMINAL, size_of
from taishin.ifc_mapping.elements.bodies import body_of
from taishin.ifc_mapping.elements.meshing import Mesher
from taishin.ifc_mapping.elements.properties import Properties, length_of
from taishin.ifc_mapping.elements.units import in_si, project_unit
from taishin.ifc_mapping.geometry.solid import Solid

_FACETED = 0.97
"""Of a circle's diameter: that which its usual polygon of facets seems to have."""


@dataclass(frozen=True, eq=False)
class Rod:
    segments: Floats
    """By segment, end and coordinate. Those of a meshed bar are its long edges."""
    size: BarSize
    fy: float | None
    file: int = 0
    """0 for the rated file, and then each linked one in turn."""

    def moved(self, rotation: Floats, origin: Floats) -> "Rod":
        return replace(self, segments=(self.segments - origin) @ rotation.T)


class Rods:
    """Found by where they are."""

    def __init__(self, rods: Sequence[Rod]) -> None:
        self.rods = rods
        self.lows, self.highs = (
            np.reshape([pick(rod.segments, axis=(0, 1)) for rod in rods], (-1, 3))
            for pick in (np.min, np.max)
        )

    def near(self, low: Floats, high: Floats) -> tuple[Floats, Ints]:
        """The segments of the rods that reach into a box, and the index of the rod of each."""
        found = self._tree.query(shapely.box(low[0], low[1], high[0], high[1]))
        found = np.sort(found[(self.lows[found, 2] <= high[2]) & (self.highs[found, 2] >= low[2])])
        segments = [self.rods[index].segments for index in found]
        return np.concatenate([np.zeros((0, 2, 3)), *segments]), np.repeat(
            found, [len(own) for own in segments]
        ).astype(np.int64)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.box(*(self.lows[:, :2] - 1).T, *(self.highs[:, :2] + 1).T))


def read_rods(
    file: ifcopenshell.file, properties: Properties, mm_per_unit: float, mesh: Mesher
) -> tuple[list[Rod], int]:
    """And how many elements could not be read."""
    elements = (*file.by_type("IfcReinforcingBar"), *file.by_type("IfcReinforcingMesh"))
    standing = [element for element in elements if not properties.is_demolished(element)]
    rods, unread = [], 0
    for element, bars in swept_bodies(file, standing, mm_per_unit, mesh).items():
        sized = list(_sized(element, bars, properties, mm_per_unit))
        rods += sized
        unread += not sized
    return rods, unread


def swept_bodies(
    file: ifcopenshell.file, elements: Sequence[entity_instance], mm_per_unit: float, mesh: Mesher
) -> dict[entity_instance, list[tuple[Floats, float | None]]]:
    """Of each that has a shape: the segments and the diameter of each bar. Only those that are not swept
    disks are meshed."""
    angle = project_unit(file, "PLANEANGLEUNIT")
    lines = CentreLines(1.0 if angle is None else in_si(angle))
    drawn: dict[entity_instance, list[tuple[Floats, float | None]]] = {}
    for element in elements:
        if (body := body_of(element)) is not None:
            try:
                found = lines.of(body, get_local_placement(element.ObjectPlacement))
                drawn[element] = [(own * mm_per_unit, diameter * mm_per_unit) for own, diameter in found]
            except (UnknownShapeError, AttributeError, IndexError, TypeError, ValueError):
                drawn[element] = []
    solids = mesh([element.id() for element, own in drawn.items() if not own])
    return {
        element: own or (list(_long_edges(solids[element.id()])) if element.id() in solids else [])
        for element, own in drawn.items()
    }


def _sized(
    element: entity_instance,
    bars: Sequence[tuple[Floats, float | None]],
    properties: Properties,
    mm_per_unit: float,
) -> Iterator[Rod]:
    owners = [owner for owner in (element, get_type(element)) if owner is not None]
    grades = (getattr(element, "SteelGrade", None), properties.text(owners, "steelgrade"))
    materials = (material.Name for material in get_materials(element) if material is not None)
    words = " ; ".join(
        filter(None, (*(owner.Name for owner in reversed(owners)), element.ObjectType, *grades, *materials))
    )
    fy = next(filter(None, (yield_stress_in(own) for own in (*filter(None, grades), words))), None)
    stated = [(getattr(owner, "NominalDiameter", None) or 0) * mm_per_unit for owner in owners]
    stated.append(length_of(properties.first(owners, "nominaldiameter"), mm_per_unit, DIAMETERS) or 0)
    nominal = next((own for own in stated if DIAMETERS[0] <= own <= DIAMETERS[1]), None)
    sizes: dict[float | None, BarSize | None] = {}
    for segments, drawn in bars:
        agrees = nominal and (
            drawn is None or DRAWN_OVER_NOMINAL[0] <= drawn / nominal <= DRAWN_OVER_NOMINAL[1]
        )
        if (diameter := nominal if agrees else drawn) not in sizes:
            sizes[diameter] = size_of(diameter, words)
        if (size := sizes[diameter]) and len(segments) and np.isfinite(segments).all():
            yield Rod(segments, size, fy)


def _long_edges(solid: Solid) -> Iterator[tuple[Floats, float | None]]:
    """Of each bar in a mesh, with its diameter as that of the tube with its length and its surface."""
    for bar in solid.apart(-0.01, 0.0):
        edges = np.stack([bar.triangles, np.roll(bar.triangles, 1, axis=1)], axis=2)
        lengths = np.linalg.norm(edges[:, :, 1] - edges[:, :, 0], axis=2)
        yield edges[np.arange(len(edges)), lengths.argmax(axis=1)], _tube_diameter(bar)


def _tube_diameter(bar: Solid) -> float | None:
    """Four times its volume over its surface, less what its facets cut off a circle."""
    a, b, c = (bar.triangles - bar.low).transpose(1, 0, 2)
    volume, surface = (
        abs(float((a * np.cross(b, c)).sum())) / 6,
        float(np.linalg.norm(np.cross(b - a, c - a), axis=1).sum()) / 2,
    )
    diameter = 4 * volume / max(surface, 1e-9) / _FACETED
    return round(diameter) if DIAMETERS[0] <= diameter <= DIAMETERS[1] else None
