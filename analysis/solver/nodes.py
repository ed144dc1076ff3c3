"""Nodes and rigid floors: their equations, and how a point that is joined to them moves."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import Floats, Ints
from taishin.analysis.members.batch import Batch
from taishin.analysis.members.element import BASIC

FIXED = (True,) * 6
FREE = (False,) * 6
_IN_PLANE = (0, 1, 5)
_NO_EFFECT = 1e-9


class Floor(NamedTuple):
    """A plate that is rigid in its own plane. It moves by x, y and a turn about its centre of mass."""

    centre: tuple[float, float, float]
    mass: float
    inertia: float


class Node(NamedTuple):
    position: tuple[float, float, float]
    floor: int | None = None
    held: tuple[bool, ...] = FREE
    """Along x, y and z, then about them."""
    leader: int | None = None
    """A node of the same floor to which it is rigidly joined, and whose equations it shares."""


class Load(NamedTuple):
    """A force on a node, at the end of a rigid arm if a point is given."""

    node: int
    force: tuple[float, float, float]
    point: tuple[float, float, float] | None = None


def number_equations(nodes: Sequence[Node], floor_count: int) -> tuple[Ints, Ints]:
    """Six for each node, or −1 where it is held, and three for each floor."""
    floor_dofs = np.arange(3 * floor_count).reshape(-1, 3)
    node_dofs, count = np.full((len(nodes), 6), -1), floor_dofs.size
    for dofs, node in zip(node_dofs, nodes, strict=True):
        for freedom in range(6) if node.leader is None else ():
            if node.floor is not None and freedom in _IN_PLANE:
                dofs[freedom] = floor_dofs[node.floor, _IN_PLANE.index(freedom)]
            elif not node.held[freedom]:
                dofs[freedom], count = count, count + 1
    leaders = [index if node.leader is None else node.leader for index, node in enumerate(nodes)]
    return node_dofs[leaders], floor_dofs


class Arms:
    """Rigid arms from nodes to points. The first axis of each array is the point."""

    def __init__(self, nodes: Sequence[Node], floors: Sequence[Floor]) -> None:
        leaders = [node if node.leader is None else nodes[node.leader] for node in nodes]
        self.positions = np.array([node.position for node in nodes], float)
        self._is_led = np.array([node.leader is not None for node in nodes])
        self._roots = np.array([node.position for node in leaders], float)
        self._pivots = np.array(
            [node.position if node.floor is None else floors[node.floor].centre for node in leaders], float
        )

    def to(self, nodes: Ints, points: Floats) -> Floats:
        """From each node's equations to the translations and rotations of its point."""
        motion, (x, y, z) = np.tile(np.eye(6), (len(nodes), 1, 1)), (points - self._roots[nodes]).T
        motion[:, 0, 4], motion[:, 1, 3], motion[:, 2, 3], motion[:, 2, 4] = z, -z, y, -x
        # A node on a floor turns in plan with the floor, about its centre of mass.
        x, y, _ = (points - self._pivots[nodes]).T
        motion[:, 0, 5], motion[:, 1, 5] = -y, x
        return motion

    def to_edge(self, pairs: Ints, points: Floats) -> Floats:
        """The same for a point on a level, rigid edge through two nodes, whose own tilts play no part."""
        first, second = self.positions[pairs.T, :2]
        slope = (second - first) / ((second - first) ** 2).sum(axis=1, keepdims=True)
        share, halves = ((points[:, :2] - first) * slope).sum(axis=1), []
        for nodes, weight, sign in zip(pairs.T, (1 - share, share), (-1, 1), strict=True):
            own = weight[:, None, None] * self.to(nodes, points)
            own[:, 3, 2], own[:, 4, 2] = sign * slope[:, 1], -sign * slope[:, 0]
            # The tilt of its leader does lift a node.
            lift = self.to(nodes, self.positions[nodes])[:, 2, 3:5] * self._is_led[nodes, None]
            own[:, :, 3:5] = own[:, :, 2:3] * lift[:, None]
            halves.append(own)
        return np.concatenate(halves, axis=2)

    def transforms(self, batch: Batch, node_dofs: Ints) -> tuple[Ints, Floats]:
        """By line: the equations that deform it, among which −1 is none, and the deformations of each."""
        lines, from_ends = batch.lines, batch.kinematics()
        on_edges = np.array([bool(line.partners) for line in lines])
        holders = np.array([(line.nodes, line.partners or line.nodes) for line in lines]).swapaxes(1, 2)
        rows = np.zeros((len(lines), BASIC + 2, 24))
        for end in (0, 1):
            motion, points = np.zeros((len(lines), 6, 12)), batch.ends[:, end]
            motion[..., :6] = self.to(holders[:, end, 0], points)
            motion[on_edges] = self.to_edge(holders[on_edges, end], points[on_edges])
            rows[..., 12 * end : 12 * end + 12] = from_ends[..., 6 * end : 6 * end + 6] @ motion
        for own, line in zip(rows, lines, strict=True):
            if line.follows is not None:
                own[:BASIC] = line.follows @ own[:BASIC]
            if not line.p_delta:
                own[BASIC:] = 0.0
        return _gathered(node_dofs[holders].reshape(len(lines), -1), rows)

    def load_vector(self, loads: Sequence[Load], node_dofs: Ints, size: int) -> Floats:
        nodes = np.array([load.node for load in loads], np.int64)
        points = np.reshape([load.point or self.positions[load.node] for load in loads], (-1, 3))
        forces = np.reshape([load.force for load in loads], (-1, 1, 3))
        on_equations, dofs = (forces @ self.to(nodes, points)[:, :3])[:, 0], node_dofs[nodes]
        return np.bincount(dofs[dofs >= 0], on_equations[dofs >= 0], size).astype(float)


def _gathered(listed: Ints, rows: Floats) -> tuple[Ints, Floats]:
    """An equation that a line lists twice, as a floor's, is kept at its first place."""
    transforms, every = np.zeros((*listed.shape, BASIC + 2)), np.arange(len(listed))
    for place, dofs in enumerate(listed.T):
        transforms[every, (listed == dofs[:, None]).argmax(axis=1)] += rows[..., place]
    # A beam within a floor is not deformed by the floor's motion; dropping it keeps the matrix narrow.
    matters = (listed >= 0) & (np.abs(transforms).max(axis=2) > _NO_EFFECT)
    return np.where(matters, listed, -1), transforms * matters[..., None]
