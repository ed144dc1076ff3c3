"""The forces between the frame and the ground."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.members.batch import Batch
from taishin.analysis.members.element import BASIC
from taishin.analysis.members.line import Line
from taishin.analysis.rating.push import Loaded
from taishin.analysis.shapes import Point
from taishin.analysis.solver.model import FaceForces, Model


def reactions(loaded: Loaded, forces: FaceForces) -> dict[Point, Floats]:
    """By place in metres: the force of the ground on the frame, along x, y and upwards."""
    model, joints = loaded.hinged.model, loaded.hinged.building.joints
    found = defaultdict[Point, Floats](lambda: np.zeros(3))
    for index, line in enumerate(model.lines):
        if joints[line.nodes[0]].level == 0 and joints[line.nodes[1]].level != 0:
            for (x, y), force in _on_its_feet(model, line, _at_its_foot(line, forces, index)):
                found[support_at(x, y)] += force
    return dict(found)


def support_at(x: float, y: float) -> Point:
    """The place in metres, of a point in mm."""
    return round(float(x) / 1000, 2) + 0.0, round(float(y) / 1000, 2) + 0.0


def _at_its_foot(line: Line, forces: FaceForces, index: int) -> Floats:
    """Three forces and three moments."""
    batch, rise = Batch([line]), forces.shear[index, :, 0] * line.length
    start = forces.moment[index, :, 0] - rise * batch.stations[0, :, 0]
    basic = np.array([forces.axial[index], *np.column_stack([start, start + rise]).ravel(), 0.0])
    return np.asarray(
        batch.kinematics()[0, :BASIC, :6].T @ (basic if line.follows is None else line.follows.T @ basic)
    )


def _on_its_feet(model: Model, line: Line, force: Floats) -> Iterator[tuple[Floats, Floats]]:
    """The two feet of a wall or a braced bay take its moment as a couple."""
    if not line.partners:
        yield np.array(model.nodes[line.nodes[0]].position[:2]), force[:3]
        return
    first, second = (np.array(model.nodes[own].position[:2]) for own in (line.nodes[0], line.partners[0]))
    slope = (second - first) / float((second - first) @ (second - first))
    share, couple = float((line.ends[0, :2] - first) @ slope), force[3] * slope[1] - force[4] * slope[0]
    yield first, (1 - share) * force[:3] - (0.0, 0.0, couple)
    yield second, share * force[:3] + (0.0, 0.0, couple)
