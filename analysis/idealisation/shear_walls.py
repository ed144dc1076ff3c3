"""What shear walls carry: their axial force, their shear span, and their share of each storey's shear."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.building import Building, Column, Wall
from taishin.analysis.idealisation.attachments import fabric_of
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.piers import opening_reduction, prestress_of, shear_wall
from taishin.analysis.idealisation.walling import Pier, lies_in
from taishin.analysis.materials.springs import Backbone
from taishin.analysis.solver.model import FaceForces, Model
from taishin.analysis.walls.strength import ShearWall


class WallActions(NamedTuple):
    axial: float
    """Under gravity, with its share of its columns'."""
    shear_span: float
    """M/Q, with the couple of its columns, when the elastic building is pushed along it."""


@lru_cache(maxsize=4)
def wall_actions(frame: Frame) -> dict[Pier, WallActions]:
    """Of each pier that bears. Those of a core have its shear span, and its axial force by their areas."""
    if not any(pier.bears for pier in frame.walling.piers):
        return {}
    elastic, actions = frame.elastic, {}
    gravity = elastic.gravity_forces().axial
    pattern = frame.storeys.weights * frame.building.elevations[1:]
    pushes = [elastic.forces(elastic.model.floor_load(np.outer(pattern, axis))) for axis in np.eye(3)[:2]]
    for index, pier in ((index, pier) for index, pier in frame.piers.items() if pier.bears):
        along, middle = pier.panel.plane.along, (pier.strip.start + pier.strip.end) / 2
        moments = along @ np.array([push.moment[index, 0] for push in pushes])
        shear = abs(float(along @ [push.shear[index, 0, 0] for push in pushes]))
        axial = float(gravity[index])
        for side, column, share in _boundaries(frame, pier):
            axial += share * gravity[column]
            moments += (pier.panel.bay.centres[side] - middle) * (
                along @ [push.axial[column] for push in pushes]
            )
        actions[pier] = WallActions(axial, float(np.abs(moments).max()) / max(shear, 1e-9))
    for index, core in frame.cores.items():
        moment = np.linalg.norm([push.moment[index] for push in pushes], axis=(0, 1)).max()
        shear_span = float(moment / max(np.linalg.norm([push.shear[index, :, 0] for push in pushes]), 1e-9))
        stress = float(gravity[index]) / sum(limb.area for limb in core.limbs)
        for limb in core.limbs:
            of_columns = sum(share * gravity[column] for _, column, share in _boundaries(frame, limb.pier))
            actions[limb.pier] = WallActions(stress * limb.area + float(of_columns), shear_span)
    return actions


def shear_backbone(
    frame: Frame, pier: Pier, building: Building, mean: bool = False, slides: bool = True
) -> Backbone:
    """Of a pier that bears, against its shear strain. `building` has its bars."""
    given, (axial, shear_span) = building.walls[pier.panel.index], wall_actions(frame)[pier]
    wall, prestress = with_its_columns(frame, pier, given, building.columns), prestress_of(pier, given)
    return (wall if slides else replace(wall, clamping=math.inf)).backbone(
        shear_span / wall.length,
        axial + (prestress.force if prestress else 0.0),
        opening_reduction(pier),
        mean,
    )


def with_its_columns(frame: Frame, pier: Pier, wall: Wall, columns: Sequence[Column]) -> ShearWall:
    """`wall` and `columns` have their bars."""
    sides = {side: (columns[column], share) for side, column, share in _boundaries(frame, pier)}
    whole = shear_wall(pier, wall, (sides.get(0), sides.get(1)))
    return whole if sides or pier in frame.walling.crossed else replace(whole, clamping=_clamping(pier, wall))


def _clamping(pier: Pier, wall: Wall) -> float:
    fabric, ends, length = fabric_of(wall), wall.ends, pier.strip.width
    if not (ends and ends.bars and ends.length):
        return length * fabric.bars * fabric.fy
    web = max(length - 2 * ends.length, 0.0)
    return web * fabric.bars * fabric.fy + 2 * ends.bars.area * (ends.fy or fabric.fy)


def _boundaries(frame: Frame, pier: Pier) -> Iterator[tuple[int, int, float]]:
    """The side, the index and the pier's share of each of its columns. Two walls in a row share one."""
    for side, column in enumerate(pier.columns):
        if column is not None:
            planes = frame.attachments.flange_of[column]
            yield side, column, 1 / sum(lies_in([plane], pier.panel.plane.along) for plane in planes)


def storey_forces(model: Model, forces: FaceForces, uprights: Sequence[int]) -> Floats:
    """The force in plan that each of these columns, piers or cores takes from the floor above it."""
    own = list(uprights)
    axes = np.reshape([model.lines[index].axes for index in own], (-1, 3, 3))
    across = -np.einsum("cp,cpx->cx", forces.shear[own, :, 0], axes[:, 1:, :2])
    return np.asarray(across - forces.axial[own, None] * axes[:, 0, :2])


def wall_share(frame: Frame, model: Model, forces: FaceForces, direction: Floats) -> Floats:
    """β: by storey, the share of the shear in this direction that shear walls carry."""
    shares = []
    for uprights in frame.storey_uprights:
        shears = np.abs(storey_forces(model, forces, uprights) @ direction)
        bearing = [index in frame.wall_members and frame.sets_limits[index] for index in uprights]
        shares.append(shears[bearing].sum() / max(shears.sum(), 1e-9))
    return np.array(shares)
