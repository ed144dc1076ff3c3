"""What the frame puts on its foundations, before a retrofit and after."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.members.batch import Batch
from taishin.analysis.members.element import BASIC
from taishin.analysis.members.line import Line
from taishin.analysis.rating.cases import Response
from taishin.analysis.rating.push import Loaded
from taishin.analysis.retrofit.record import Support
from taishin.analysis.shapes import Point
from taishin.analysis.solver.model import FaceForces, Model


def reactions(loaded: Loaded, forces: FaceForces) -> dict[Point, Floats]:
    """By place in metres: the force of the ground on the frame, along x, y and upwards."""
    model, joints = loaded.hinged.model, loaded.hinged.building.joints
    found = defaultdict[Point, Floats](lambda: np.zeros(3))
    for index, line in enumerate(model.lines):
        if joints[line.nodes[0]].level == 0 and joints[line.nodes[1]].level != 0:
            for (x, y), force in _on_its_feet(model, line, _at_its_foot(line, forces, index)):
                found[round(float(x) / 1000, 2) + 0.0, round(float(y) / 1000, 2) + 0.0] += force
    return dict(found)


def supports(
    before: tuple[Loaded, Sequence[Response]], after: tuple[Loaded, Sequence[Response]], drift_caps: bool
) -> Iterator[Support]:
    old, new = _envelope(*before, drift_caps), _envelope(*after, drift_caps)
    for place in sorted({*old, *new}, key=lambda own: own[::-1]):
        gravity, compression, uplift, shear = zip(
            *(own.get(place, [0.0] * 4) for own in (old, new)), strict=True
        )
        yield Support(
            place_m=place, gravity_kn=gravity, compression_kn=compression, uplift_kn=uplift, shear_kn=shear
        )


def _envelope(loaded: Loaded, responses: Sequence[Response], drift_caps: bool) -> dict[Point, list[float]]:
    at_rest = reactions(loaded, loaded.structure.face_forces())
    pushed = [reactions(loaded, own.push.limit("safety", drift_caps).forces) for own in responses]
    found = {}
    for place, resting in at_rest.items():
        x, y, z = np.transpose([resting, *(own[place] for own in pushed)])
        values = (resting[2], z.max(), max(-z.min(), 0.0), np.hypot(x, y).max())
        found[place] = [round(float(own) / 1000, 1) + 0.0 for own in values]
    return found


def _at_its_foot(line: Line, forces: FaceForces, index: int) -> Floats:
    """Three forces and three moments."""
    rise = forces.shear[index, :, 0] * line.length
    start = forces.moment[index, :, 0] - rise * line.stations[:, 0]
    basic = np.array([forces.axial[index], *np.column_stack([start, start + rise]).ravel(), 0.0])
    return np.asarray(
        Batch([line]).kinematics()[0, :BASIC, :6].T
        @ (basic if line.follows is None else line.follows.T @ basic)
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
