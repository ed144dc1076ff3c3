"""The path of gravity: each lump to its nearest beam or wall, and from secondary beams on to the frame."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.building import Building
from taishin.analysis.compiled import kernel
from taishin.analysis.idealisation.plan import nearest_on, slab_thickness
from taishin.analysis.idealisation.spans import Framing
from taishin.analysis.idealisation.weighing import SAMPLE_SPACING, Lumps

STATIONS = np.linspace(0, 1, 25)
"""The places along a beam among which its load is shared."""
MOST_HANDOVERS = 4
"""From one secondary beam to another, before what is left goes straight to the frame."""
MOST_SHORTFALL = 1500.0
"""A slab bridges this much between the free end of a beam and the frame."""


@dataclass(frozen=True, eq=False)
class Takedown:
    """The last axis of each array is the gravity case."""

    on_spans: Floats
    """By member and station."""
    on_joints: Floats
    moments: Floats
    """By joint: the sums of force times its offset in x and in y."""


def take_down(
    building: Building, framing: Framing, lumps: Sequence[Lumps], edges: Sequence[tuple[int, int]] = ()
) -> Takedown:
    """`edges` are the joints at the ends of each top of a wall that has no beam."""
    members, joints = building.members, len(building.joints)
    result = Takedown(
        np.zeros((len(members), len(STATIONS), 2)), np.zeros((joints, 2)), np.zeros((joints, 2, 2))
    )
    for part in lumps:
        if part.member is None:
            continue
        if part.member < len(building.columns):
            # The foot's half goes on the column below, so a column's force is that at its mid-height.
            column = members[part.member]
            result.on_joints[[column.start, column.end]] += part.forces.sum(axis=0) / 2
        else:
            result.on_spans[part.member] += _spread(
                framing.ends[part.member][None, :, :2], part.points, part.forces
            )[0]
    for level in range(1, len(building.storeys) + 1):
        if here := [part for part in lumps if part.bears_on == level]:
            points, forces = (
                np.concatenate([p.points for p in here]),
                np.concatenate([p.forces for p in here]),
            )
            own = [edge for edge in edges if building.joints[edge[0]].level == level]
            _carry_floor(building, framing, level, own, points, forces, result)
    return result


def _carry_floor(
    building: Building,
    framing: Framing,
    level: int,
    edges: Sequence[tuple[int, int]],
    points: Floats,
    forces: Floats,
    result: Takedown,
) -> None:
    joints = [index for index, joint in enumerate(building.joints) if joint.level == level]
    places = np.array([(building.joints[index].x, building.joints[index].y) for index in joints])
    beams = sorted({beam for joint in joints for beam, _ in framing.beams_at[joint]})
    on_walls = {joint for edge in edges for joint in edge}
    # A column's head with no beam is a support of no length.
    heads = (joint for joint in joints if joint in framing.column_below and joint not in on_walls)
    rigid = [*edges, *((joint, joint) for joint in heads if not framing.beams_at[joint])]
    tops = ([(building.joints[joint].x, building.joints[joint].y) for joint in pair] for pair in rigid)
    frame = np.array([*(framing.ends[beam][:, :2] for beam in beams), *tops])
    secondary = [beam for beam in building.secondary_beams if beam.level == level]
    axes = np.reshape([beam.axis for beam in secondary], (-1, 2, 2))
    carried = _spread(np.concatenate([frame, axes]), points, forces)
    on_frame, on_secondary = carried[: len(frame)], carried[len(frame) :]
    for handovers_left in range(MOST_HANDOVERS, -1, -1):
        loaded, on_secondary = on_secondary, np.zeros_like(on_secondary)
        for own in np.flatnonzero(loaded.any(axis=(1, 2))):
            total, far = loaded[own].sum(axis=0), STATIONS @ loaded[own]
            ends, reactions = axes[own], np.array([total - far, far])
            if secondary[own].cantilever and not _is_propped(building, level, ends, frame):
                nearest = int(np.argmin(np.linalg.norm(places - ends[0], axis=1)))
                if _is_rooted_in(building, framing, joints[nearest], ends[0]):
                    result.on_joints[joints[nearest]] += total
                    result.moments[joints[nearest]] += (ends - places[nearest]).T @ reactions
                    continue
                ends, reactions = ends[:1], total[None]
            # A neighbour that merely ends at the same support is no support itself.
            along = nearest_on(axes, ends)[1]
            others = np.flatnonzero(((along > 0) & (along < 1)).any(axis=0) & (np.arange(len(axes)) != own))
            others = others if handovers_left else others[:0]
            carried = _spread(np.concatenate([frame, axes[others]]), ends, reactions)
            on_frame += carried[: len(frame)]
            on_secondary[others] += carried[len(frame) :]
    result.on_spans[beams] += on_frame[: len(beams)]
    for (start, end), load in zip(rigid, on_frame[len(beams) :], strict=True):
        result.on_joints[start] += (1 - STATIONS) @ load
        result.on_joints[end] += STATIONS @ load


def _is_propped(building: Building, level: int, ends: Floats, frame: Floats) -> bool:
    """Whether a beam only stops short: the slab runs on from its tip to a part of the frame just ahead."""
    way = (ends[1] - ends[0]) / math.dist(*ends)
    ahead = ends[1] + np.outer(np.linspace(0.1, 1, 10) * MOST_SHORTFALL, way)
    in_slab = np.cumprod(slab_thickness(building, level, ahead) > 0) > 0
    return bool((nearest_on(frame, ahead)[0].min(axis=1)[in_slab] <= MOST_SHORTFALL / 10).any())


def _is_rooted_in(building: Building, framing: Framing, joint: int, root: Floats) -> bool:
    if joint not in framing.column_below:
        return False
    shape, here = building.columns[framing.column_below[joint]].shape, building.joints[joint]
    return math.dist(root, (here.x, here.y)) <= math.hypot(shape.width, shape.depth)


def _spread(segments: Floats, points: Floats, forces: Floats) -> Floats:
    """The load at each station of each segment, by gravity case, with every lump on its nearest segment."""
    carried = np.zeros((len(segments), len(STATIONS), 2))
    segments, points, forces = (np.array(own, float, order="C") for own in (segments, points, forces))
    _share_out(segments, points, forces, SAMPLE_SPACING, np.empty((2, len(segments))), carried)
    return carried


@kernel
def _share_out(
    segments: Floats, points: Floats, forces: Floats, cell: float, scratch: Floats, carried: Floats
) -> None:
    """A lump stands for a cell, so one that straddles the divide between two beams is shared by them."""
    distances, alongs, last = scratch[0], scratch[1], carried.shape[1] - 1
    for point in range(len(points)):
        nearest, claims = np.inf, 0.0
        for own in range(len(segments)):
            x, y = points[point, 0] - segments[own, 0, 0], points[point, 1] - segments[own, 0, 1]
            dx, dy = segments[own, 1, 0] - segments[own, 0, 0], segments[own, 1, 1] - segments[own, 0, 1]
            alongs[own] = along = min(max((x * dx + y * dy) / max(dx * dx + dy * dy, 1e-9), 0.0), 1.0)
            distances[own] = math.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2)
            nearest = min(nearest, distances[own])
        for own in range(len(segments)):
            claims += max(1 - (distances[own] - nearest) / cell, 0.0)
        for own in range(len(segments)):
            share = (1 - (distances[own] - nearest) / cell) / claims
            if share > 0:
                station = min(int(alongs[own] * last), last - 1)
                onward = alongs[own] * last - station
                for case in range(forces.shape[1]):
                    carried[own, station, case] += share * (1 - onward) * forces[point, case]
                    carried[own, station + 1, case] += share * onward * forces[point, case]
