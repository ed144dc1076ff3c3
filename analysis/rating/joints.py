"""Shear in the joints of beams and columns (practice: the AIJ's guidelines for ductile design)."""

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.idealisation.hinges import HingedFrame
from taishin.analysis.idealisation.spans import FRAMES_INTO_PLANE
from taishin.analysis.members.strength import LEVER_ARM_RATIO, joint_strength
from taishin.analysis.rating.shear_limits import bare_hinge
from taishin.analysis.sections.beam import HOGGING
from taishin.analysis.solver.model import FaceForces

SHAPE_FACTORS = (0.4, 0.7, 1.0)
"""κ of a knee, a tee and a cross."""
ANCHORAGE = 0.75
"""Of the column's depth, where a beam's bars end in the joint."""


class Joints:
    """The joint at the head of each column, in both of its planes. One that walls enlarge is not checked."""

    def __init__(self, hinged: HingedFrame) -> None:
        self._count = len(hinged.building.columns)
        self._strength = np.full((self._count, 2), np.inf)
        self._above = np.full(self._count, -1)
        self._axes = np.reshape([line.axes[1:, :2] for line in hinged.model.lines[: self._count]], (-1, 2, 2))
        framing, rows, levers, most = hinged.frame.framing, [], [], []
        for index, column in enumerate(hinged.building.columns):
            beams = [at for at in framing.beams_at[column.end] if hinged.sections[at[0]].hoops.legs]
            self._above[index] = framing.column_above.get(column.end, -1)
            cosines = self._axes[index] @ np.reshape([framing.outward(*beam) for beam in beams], (-1, 2)).T
            through = (cosines >= FRAMES_INTO_PLANE).any(axis=1) & (cosines <= -FRAMES_INTO_PLANE).any(axis=1)
            for plane, web in enumerate(hinged.sections[index].webs):
                in_plane = [
                    (*at, cos)
                    for at, cos in zip(beams, cosines[plane], strict=True)
                    if abs(cos) >= FRAMES_INTO_PLANE
                ]
                if any(_is_walled(hinged, beam, end) for beam, end, _ in in_plane):
                    continue
                widths = []
                for beam, end, cosine in in_plane:
                    own = hinged.beam_ends[beam][end].webs[HOGGING]
                    rows.append((index, plane, beam, end))
                    levers.append(cosine / (LEVER_ARM_RATIO * own.effective_depth))
                    # What the dowels of a slit wall add does not pass through the joint.
                    bare = bare_hinge(hinged, beam, end) if hinged.beam_ends[beam][end].fins else ()
                    most.append([side.yield_moment for side in bare] or [np.inf, np.inf])
                    widths.append(own.width)
                if widths:
                    width = min(web.width, (web.width + max(widths)) / 2, max(widths) + web.depth / 2)
                    depth = web.depth * (1.0 if through[plane] else ANCHORAGE)
                    factor = SHAPE_FACTORS[int(through[plane]) + int(self._above[index] >= 0)]
                    self._strength[index, plane] = joint_strength(
                        column.concrete.fc, width, depth, factor, through[1 - plane]
                    )
        self._rows, self._levers = np.reshape(rows, (-1, 4)).astype(int).T, np.array(levers)
        self._sagging, self._hogging = np.reshape(most, (-1, 2)).T

    def uses(self, forces: FaceForces) -> Floats:
        """Shear over strength, by column: the pull of the beams' bars less the shear of the column above."""
        column, plane, beam, end = self._rows
        pull = np.zeros((self._count, 2))
        np.add.at(
            pull,
            (column, plane),
            np.clip(forces.moment[beam, 0, end], -self._hogging, self._sagging) * self._levers,
        )
        in_plan = np.einsum("cp,cpx->cx", forces.shear[: self._count, :, 0], self._axes)
        relief = np.einsum("cx,cpx->cp", in_plan[self._above], self._axes) * (self._above >= 0)[:, None]
        return np.asarray((np.maximum(np.abs(pull) - np.abs(relief), 0.0) / self._strength).max(axis=1))


def _is_walled(hinged: HingedFrame, beam: int, end: int) -> bool:
    if beam not in hinged.beam_ends:
        return True
    section = hinged.beam_ends[beam][end]
    return section.overall_depth > section.shape.depth
