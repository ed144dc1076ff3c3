"""Braces as links across their bays."""

from dataclasses import replace

import numpy as np

from taishin.analysis.braces.skeleton import BraceSkeleton, brace_skeleton
from taishin.analysis.building import Brace, Building
from taishin.analysis.idealisation.links import IN_THE_SPRING, racking_line
from taishin.analysis.materials.springs import Spring
from taishin.analysis.members.line import Line
from taishin.analysis.walls.bays import Plane


def skeleton_of(brace: Brace, building: Building) -> BraceSkeleton:
    return brace_skeleton(brace, building.storeys[brace.storey].height)


def brace_line(brace: Brace, building: Building, elastic: bool = False) -> Line:
    """Its shear and its slip are the level parts of the brace's force and change of length."""
    skeleton, columns = skeleton_of(brace, building), [building.columns[index] for index in brace.columns]
    heads = [building.joints[column.end] for column in columns]
    line = racking_line(
        building,
        brace.storey,
        [(column.start, column.end) for column in columns],
        np.mean([(head.x, head.y) for head in heads], axis=0),
        Plane.through(brace.axis).along,
        1 / (skeleton.stiffness * skeleton.cosine**2),
    )
    if elastic:
        return line
    # The line's own shear is positive when its top falls back, which shortens the brace.
    back, onwards = (
        [
            (IN_THE_SPRING * change / skeleton.cosine, force * skeleton.cosine)
            for change, force in side.backbone
        ]
        for side in (skeleton.compression, skeleton.tension)
    )
    return replace(line, shear_springs=(Spring(back, onwards),))
