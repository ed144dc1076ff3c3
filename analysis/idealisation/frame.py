"""A building as lines on rigid floors: all that can be known of it without its bars."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.building import Building, Circle, Column, Shape
from taishin.analysis.idealisation.flanges import find_flanges
from taishin.analysis.idealisation.spans import Framing, Span
from taishin.analysis.idealisation.takedown import STATIONS, Takedown, take_down
from taishin.analysis.idealisation.weighing import GRAVITY, rigid_floors, weigh
from taishin.analysis.materials.concrete import elastic_modulus, shear_modulus
from taishin.analysis.members.line import Line, Rigidity
from taishin.analysis.sections.beam import Flange, tee_inertia
from taishin.analysis.solver.model import FIXED, FREE, Floor, Load, Model, Node, build_model

CRACKED_TORSION = 0.1
"""The share of torsional stiffness counted (ours). Twist has no hinge, so it must carry little."""


class Storeys(NamedTuple):
    """By storey, lowest first."""

    heights: Floats
    weights: Floats
    """Of the floor on top."""


@dataclass(frozen=True, eq=False)
class Frame:
    """Lists are in the order of `Building.members`."""

    building: Building
    framing: Framing
    spans: Sequence[Span]
    flanges: Sequence[Flange]
    floors: Sequence[Floor]
    takedown: Takedown

    @classmethod
    def of(cls, building: Building, slab_flanges: bool = True) -> "Frame":
        framing = Framing(building)
        spans, columns = framing.spans(), len(building.columns)
        flanges = [Flange()] * len(spans)
        if slab_flanges:
            flanges[columns:] = find_flanges(building, spans[columns:])
        lumps = weigh(building, spans)
        return cls(
            building,
            framing,
            spans,
            flanges,
            rigid_floors(building, lumps),
            take_down(building, framing, lumps),
        )

    @property
    def storeys(self) -> Storeys:
        heights = np.array([storey.height for storey in self.building.storeys], float)
        return Storeys(heights, np.array([floor.mass for floor in self.floors]) * GRAVITY)

    @cached_property
    def storey_columns(self) -> list[list[int]]:
        """For each storey, the columns that a cut at its mid-height passes through."""
        elevations = np.array(self.building.elevations)
        foot, head = np.array([span.ends[:, 2] for span in self.spans[: len(self.building.columns)]]).T
        return [
            np.flatnonzero((foot < z) & (z <= head)).tolist() for z in (elevations[1:] + elevations[:-1]) / 2
        ]

    @cached_property
    def member_storeys(self) -> list[int]:
        """The storey that the middle of each column is in, or the one under each beam."""
        floors = np.array(self.building.elevations[1:-1])
        below = np.array([span.ends[:, 2].mean() for span in self.spans])
        for index, beam in enumerate(self.building.beams, len(self.building.columns)):
            if level := self.building.joints[beam.start].level:
                below[index] = self.building.elevations[level]
        return [int(storey) for storey in np.searchsorted(floors, below)]

    def elastic_lines(self, case: int, building: Building | None = None) -> list[Line]:
        """Under a gravity case; with the concrete of another version of the building, if one is given."""
        lines = []
        for index, member in enumerate((building or self.building).members):
            span, loads = self.spans[index], np.zeros((2, 0))
            if not isinstance(member, Column):
                loads = np.array([STATIONS * span.length, self.takedown.on_spans[index, :, case]])
            lines.append(
                Line(
                    nodes=(member.start, member.end),
                    ends=span.ends,
                    depth_axis=span.depth_axis,
                    rigidity=rigidity(member.shape, self.flanges[index], elastic_modulus(member.concrete.fc)),
                    rigid_zones=span.rigid_zones,
                    faces=span.faces,
                    loads=loads,
                )
            )
        return lines

    def model(self, lines: Sequence[Line], case: int) -> Model:
        nodes, loads = [], []
        for index, joint in enumerate(self.building.joints):
            floor = joint.level - 1 if joint.level else None
            nodes.append(Node((joint.x, joint.y, joint.z), floor, FIXED if joint.level == 0 else FREE))
            if force := float(self.takedown.on_joints[index, case]):
                x, y = self.takedown.moments[index, :, case] / force
                loads.append(Load(index, (0.0, 0.0, -force), (joint.x + x, joint.y + y, joint.z)))
        return build_model(nodes, lines, self.floors, loads)


def rigidity(shape: Shape, flange: Flange, modulus: float) -> Rigidity:
    """Of the concrete alone, so that periods and storey checks do not depend on bars."""
    if isinstance(shape, Circle):
        inertia = math.pi * shape.diameter**4 / 64
        inertias, shear_area, torsion = (inertia, inertia), 0.9 * shape.area, 2 * inertia
    else:
        thin, thick = sorted((shape.width, shape.depth))
        inertias, shear_area = (
            (tee_inertia(shape, flange), shape.area * shape.width**2 / 12),
            shape.area / 1.2,
        )
        torsion = thick * thin**3 * (1 / 3 - 0.21 * thin / thick * (1 - (thin / thick) ** 4 / 12))
    shear = shear_modulus(modulus)
    return Rigidity(
        axial=modulus * shape.area,
        bending=(modulus * inertias[0], modulus * inertias[1]),
        shear=(shear * shear_area, shear * shear_area),
        torsion=CRACKED_TORSION * shear * torsion,
    )
