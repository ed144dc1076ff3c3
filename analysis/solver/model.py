"""A structure as nodes, rigid floors and lines, and the flat arrays that the solver makes of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import Floats, Ints, Records
from taishin.analysis.materials.springs import spring_records
from taishin.analysis.members.batch import Batch
from taishin.analysis.members.element import DOFS
from taishin.analysis.members.line import Line
from taishin.analysis.members.matrices import element_records, springs_of
from taishin.analysis.sections.fibres import tabulate
from taishin.analysis.solver.nodes import FIXED, FREE, Arms, Floor, Load, Node, number_equations
from taishin.analysis.solver.skyline import arrange

__all__ = ["FIXED", "FREE", "FaceForces", "Floor", "Load", "Model", "Node", "build_model"]

MOMENT_ARM = 1000.0
"""A moment out of balance counts as the force that gives it on this arm, mm."""


class FaceForces(NamedTuple):
    axial: Floats
    """By member."""
    moment: Floats
    shear: Floats
    """Both by member, plane and end."""


@dataclass(frozen=True, eq=False)
class Model:
    """Never changed once it is made, so that any number of analyses can share it."""

    nodes: Sequence[Node]
    floors: Sequence[Floor]
    lines: Sequence[Line]
    elements: Records
    patches: Records
    fibres: Floats
    springs: Records
    diagonal: Ints
    node_dofs: Ints
    """The six equations of each node, or −1 where it is held. On a floor, three of them are the floor's."""
    floor_dofs: Ints
    as_force: Floats
    """What turns each equation's load into a force."""
    gravity: Floats
    weight: float
    stations: Floats
    lengths: Floats
    free_moments: Floats
    free_shears: Floats

    @property
    def size(self) -> int:
        return len(self.diagonal)

    @cached_property
    def _arms(self) -> Arms:
        return Arms(self.nodes, self.floors)

    def load_vector(self, loads: Sequence[Load]) -> Floats:
        return self._arms.load_vector(loads, self.node_dofs, self.size)

    def floor_load(self, forces: Floats) -> Floats:
        """From a row for each floor of the forces along x and y, and the torque."""
        vector = np.zeros(self.size)
        vector[self.floor_dofs] = forces
        return vector

    def node_motion(self, displacement: Floats, node: int) -> Floats:
        """Three translations and three rotations."""
        dofs, (arm,) = self.node_dofs[node], self._arms.to(np.array([node]), self._arms.positions[[node]])
        return np.asarray(arm @ np.where(dofs < 0, 0.0, displacement[dofs]))

    def face_forces(self, basic: Floats, gravity: float) -> FaceForces:
        ends = basic[:, 1:5].reshape(-1, 2, 2)
        rise = ends[:, :, 1:] - ends[:, :, :1]
        moment = ends[:, :, :1] + rise * self.stations + gravity * self.free_moments
        return FaceForces(
            basic[:, 0], moment, rise / self.lengths[:, None, None] + gravity * self.free_shears
        )


def build_model(
    nodes: Sequence[Node], lines: Sequence[Line], floors: Sequence[Floor] = (), gravity: Sequence[Load] = ()
) -> Model:
    """`gravity` is the loads on nodes. Those on spans are part of their lines."""
    batch, arms = Batch(lines), Arms(nodes, floors)
    node_dofs, floor_dofs = number_equations(nodes, len(floors))
    size = int(max(node_dofs.max(), floor_dofs.max(initial=-1))) + 1
    dofs, transforms = arms.transforms(batch, node_dofs)
    hubs, heights = np.zeros(size, np.bool_), np.zeros(size)
    hubs[floor_dofs] = True
    heights[node_dofs[node_dofs >= 0]] = arms.positions[:, 2].repeat(6)[node_dofs.ravel() >= 0]
    number, diagonal = arrange([own[own >= 0] for own in dofs], hubs, heights)
    node_dofs, dofs = (np.where(own < 0, -1, number[own]) for own in (node_dofs, dofs))
    floor_dofs = number[floor_dofs]

    springs = [springs_of(line) for line in lines]
    patches, fibres = tabulate([section for line in lines for section in line.sections])
    free_moments, free_shears = np.zeros((2, len(lines), 2, 2))
    free_moments[:, 0], free_shears[:, 0] = batch.at_faces()
    as_force = np.ones(size)
    turns = np.concatenate([node_dofs[:, 3:].ravel(), floor_dofs[:, 2]])
    as_force[turns[turns >= 0]] = 1 / MOMENT_ARM
    loads = [*gravity, *_reactions(batch)]
    return Model(
        nodes,
        floors,
        lines,
        _elements(lines, dofs, transforms, [len(own) for own in springs]),
        patches,
        fibres,
        spring_records([spring for own in springs for spring in own]),
        diagonal,
        node_dofs,
        floor_dofs,
        as_force,
        gravity=arms.load_vector(loads, node_dofs, size),
        weight=-sum(load.force[2] for load in loads),
        stations=batch.stations,
        lengths=batch.lengths,
        free_moments=free_moments,
        free_shears=free_shears,
    )


def _elements(lines: Sequence[Line], dofs: Ints, transforms: Floats, spring_counts: Sequence[int]) -> Records:
    """Each with its equations in order, and the places of its springs and patches among all."""
    elements, counts = element_records(lines), (dofs >= 0).sum(axis=1)
    assert counts.max() <= DOFS
    order = np.argsort(np.where(dofs < 0, dofs.max() + 1, dofs), axis=1)[:, :DOFS]
    elements["dof_count"] = counts
    elements["dofs"] = np.maximum(np.take_along_axis(dofs, order, axis=1), 0)
    elements["transform"] = np.take_along_axis(transforms, order[..., None], axis=1)
    elements["first_spring"] = np.cumsum(spring_counts) - spring_counts
    starts, patch_count = elements["patches"], 0
    for index, line in enumerate(lines):
        if line.sections:
            own = list(accumulate((len(part.patches) for part in line.sections), initial=patch_count))
            starts[index, : len(own)], patch_count = own, own[-1]
    return elements


def _reactions(batch: Batch) -> list[Load]:
    forces = (-batch.reactions[..., None] * batch.axes[:, None, 1]).tolist()
    return [
        Load(node, tuple(force), tuple(point))
        for line, pair, ends in zip(batch.lines, forces, batch.ends.tolist(), strict=True)
        if line.loads.size
        for node, force, point in zip(line.nodes, pair, ends, strict=True)
    ]
