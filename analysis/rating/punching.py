"""Punching of a flat slab round a column that carries it with no beam (practice: ACI 318)."""

import math

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.building import Column, Slab
from taishin.analysis.idealisation.hinges import HingedFrame
from taishin.analysis.idealisation.plan import covers, midpoints, nearest_on, slab_thickness
from taishin.analysis.rating.drifts import DriftGauge
from taishin.analysis.shapes import Circle, Shape
from taishin.analysis.solver.structure import Structure

TO_MEAN_BARS = 35.0
"""From the top of a slab to the middle of its two top layers."""
WITH_SHEAR_BARS = 0.5
"""The most that a slab with shear bars carries, as a stress over √fc."""
LEAST_DRIFT = 0.005


def punching_stress(fc: float, depth: float, perimeter: float, oblongness: float, sides: float) -> float:
    """That concrete alone carries. `sides` is 4 inside a slab, 3 at its edge and 2 at its corner."""
    size = min(math.sqrt(2 / (1 + 0.004 * depth)), 1.0)
    factor = min(0.33, 0.17 * (1 + 2 / oblongness), 0.083 * (2 + 10 * sides * depth / perimeter))
    return size * factor * math.sqrt(fc)


def punching_drift(gravity_ratio: float) -> float:
    """At which a slab with no shear bars punches, from its gravity shear over its strength."""
    return max(0.035 - gravity_ratio / 20, LEAST_DRIFT)


class Punching:
    """Arrays are by the columns that are checked."""

    def __init__(self, hinged: HingedFrame, loaded: Structure) -> None:
        frame, axial = hinged.frame, loaded.face_forces().axial
        rows, pairs, on_walls = [], [], {joint for pier in frame.walling.piers for joint in pier.heads}
        for index, column in enumerate(hinged.building.columns):
            if column.end not in on_walls and (slab := _bare_slab(hinged, index, column)):
                above = frame.framing.column_above.get(column.end, index)
                shear = float(axial[index] - (axial[above] if above != index else 0.0))
                rows.append(_capacity(hinged, index, slab, max(shear, 0.0)))
                pairs.append((index, above))
        self._pairs = np.reshape(pairs, (-1, 2)).astype(np.int64)
        self.members = self._pairs[:, 0]
        self.gravity_ratios, self._by_gravity, self._drifts = np.reshape(rows, (-1, 3)).T
        self._gauge, self._count = DriftGauge(frame), len(frame.spans)
        self._at_rest = loaded.displacement[loaded.model.floor_dofs]

    def read(self, structure: Structure) -> Floats:
        """The use, by the greater drift of the columns under and over the slab."""
        if not len(self.members):
            return np.zeros(0)
        drifts = np.zeros(self._count)
        motion = structure.displacement[structure.model.floor_dofs] - self._at_rest
        drifts[self._gauge.columns] = self._gauge.by_column(motion)
        return np.asarray(np.maximum(drifts[self._pairs].max(axis=1) / self._drifts, self._by_gravity))


def _bare_slab(hinged: HingedFrame, index: int, column: Column) -> Slab | None:
    """The slab on a column's head, if no beam carries it there."""
    building, level = hinged.building, hinged.building.joints[column.end].level
    if any(hinged.sections[beam].hoops.legs for beam, _ in hinged.frame.framing.beams_at[column.end]):
        return None
    head, shape = hinged.frame.spans[index].ends[1:, :2], column.shape
    joists = [beam.axis for beam in building.secondary_beams if beam.level == level]
    if joists and nearest_on(np.array(joists), head)[0].min() <= math.hypot(shape.width, shape.depth) / 2:
        return None
    points = head + _perimeter(shape, column.angle, 0.0)
    slabs = (slab for slab in building.slabs if slab.level == level and covers(slab, points).any())
    return min(slabs, key=lambda slab: slab.thickness, default=None)


def _capacity(hinged: HingedFrame, index: int, slab: Slab, shear: float) -> tuple[float, float, float]:
    """Gravity shear over what the concrete carries, the same over what shear bars could add up to, and
    the drift that it bears. A slab that needs shear bars to stand is taken to have only those."""
    column, fc = hinged.building.columns[index], slab.concrete.fc
    depth = max(slab.thickness - TO_MEAN_BARS, slab.thickness / 2)
    ring = _perimeter(column.shape, column.angle, depth / 2)
    lengths = np.linalg.norm(ring - np.roll(ring, 1, axis=0), axis=1)
    in_slab = slab_thickness(hinged.building, slab.level, hinged.frame.spans[index].ends[1, :2] + ring) > 0
    perimeter = float(max(lengths @ in_slab, lengths.max()))
    lesser, greater = sorted((column.shape.width, column.shape.depth))
    sides = max(round(4 * perimeter / lengths.sum()), 2)
    stress = shear / (perimeter * depth)
    ratio = stress / punching_stress(fc, depth, perimeter, greater / lesser, sides)
    at_most = stress / (WITH_SHEAR_BARS * math.sqrt(fc))
    return ratio, at_most, math.inf if slab.has_shear_bars else punching_drift(ratio)


def _perimeter(shape: Shape, angle: float, beyond: float) -> Floats:
    """Points all round a section, this far outside it."""
    if isinstance(shape, Circle):
        points = (shape.diameter / 2 + beyond) * np.exp(2j * np.pi * midpoints(256))
    else:
        square = np.concatenate([(1 + 1j * (np.arange(64) / 32 - 1)) * 1j**side for side in range(4)])
        points = square.real * (shape.depth / 2 + beyond) + 1j * square.imag * (shape.width / 2 + beyond)
    turned = points * np.exp(1j * angle)
    return np.column_stack([turned.real, turned.imag])
