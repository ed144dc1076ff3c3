"""The stiffness ratio Rs and the eccentricity ratio Re of each storey, from the elastic model (practice)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.code.storey_shear import elastic_storey_shears, floor_forces, shape_factor, sum_from_top
from taishin.analysis.criteria import Site
from taishin.analysis.idealisation.core_lines import LEAST_SHARE_ACROSS
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.links import infill_strut
from taishin.analysis.idealisation.shear_walls import storey_forces
from taishin.analysis.idealisation.weighing import FRAME
from taishin.analysis.solver.elastic import Elastic
from taishin.analysis.solver.model import Model

MOST_ECCENTRICITY = 9.99
"""Reported for a storey that has next to no stiffness against turning."""


class Regularity(NamedTuple):
    """By storey and axis of shaking."""

    stiffness_ratio: Floats
    eccentricity_ratio: Floats

    @property
    def fes(self) -> Floats:
        return shape_factor(self.stiffness_ratio, self.eccentricity_ratio)


def check_regularity(frame: Frame, site: Site) -> Regularity:
    return _ratios(frame, frame.elastic, _resisting(frame), site)


def check_with_infill(frame: Frame, site: Site) -> Regularity | None:
    """The same with masonry as elastic struts; None if no masonry fills a bay."""
    lines, uprights = list(frame.elastic.model.lines), _resisting(frame)
    columns = {panel: {post and post.column for post in panel.bay.posts} for panel in frame.walling.panels}
    replaced = [own for panel, own in columns.items() if panel.wall.added]
    for panel in (panel for panel, own in columns.items() if own not in replaced):
        if strut := infill_strut(panel, frame.building):
            uprights[panel.wall.storey].append(len(lines))
            lines.append(strut)
    if len(lines) == len(frame.elastic.model.lines):
        return None
    return _ratios(frame, Elastic(frame.model(lines, FRAME)), uprights, site)


def _resisting(frame: Frame) -> list[list[int]]:
    """By storey, the lines of the elastic model that carry its shear."""
    lines = [list(own) for own in frame.storey_uprights]
    first = len(frame.elastic.model.lines) - len(frame.links)
    for index, (storey, _) in enumerate(frame.links, first):
        lines[storey].append(index)
    return lines


def _parts(frame: Frame, model: Model, line: int) -> tuple[Floats, Floats]:
    """Where a line resists, and the share of its shear along x and y at each place. A core has its walls."""
    if (core := frame.cores.get(line)) is None:
        return model.lines[line].ends[1:, :2], np.ones((1, 2))
    areas = np.array([limb.area * np.maximum(limb.along**2, LEAST_SHARE_ACROSS) for limb in core.limbs])
    return np.array([limb.pier.centre for limb in core.limbs]), areas / areas.sum(axis=0)


def _ratios(frame: Frame, elastic: Elastic, uprights: Sequence[Sequence[int]], site: Site) -> Regularity:
    heights, weights = frame.storeys
    forces, count = floor_forces(elastic_storey_shears(heights, weights, site)), len(heights)
    drifts, responses = np.zeros((count, 2)), []
    for axis in (0, 1):
        # The floors are kept from turning, so that each column and wall shows its own stiffness.
        load, flexibility = np.outer(forces, np.eye(3)[axis]), elastic.floor_flexibility
        load[:, 2] = -np.linalg.solve(flexibility[2::3, 2::3], flexibility[2::3] @ load.ravel())
        drifts[:, axis] = np.abs(np.diff((flexibility @ load.ravel())[axis::3], prepend=0.0))
        responses.append(elastic.forces(elastic.model.floor_load(load)))
    stiffness = heights[:, None] / drifts
    centres = np.array([floor.centre[:2] for floor in frame.floors])
    mass_centres = sum_from_top(weights[:, None] * centres) / sum_from_top(weights)[:, None]
    eccentricity = np.zeros((count, 2))
    for storey, columns in enumerate(uprights):
        shears = [storey_forces(elastic.model, responses[axis], columns)[:, axis] for axis in (0, 1)]
        parts = [_parts(frame, elastic.model, column) for column in columns]
        wholes = np.maximum(np.transpose(shears), 1e-9) / drifts[storey]
        places = np.concatenate([places for places, _ in parts])
        own = np.concatenate([shares * whole for (_, shares), whole in zip(parts, wholes, strict=True)])
        eccentricity[storey] = eccentricity_ratios(places, own, mass_centres[storey])
    return Regularity(stiffness / stiffness.mean(axis=0), eccentricity)


def eccentricity_ratios(places: Floats, stiffness: Floats, mass_centre: Floats) -> Floats:
    """For shaking along x and along y, from each column's place and its stiffness each way."""
    arms, total = (places - mass_centre)[:, ::-1], stiffness.sum(axis=0)
    offset = (stiffness * arms).sum(axis=0) / total
    radius = np.sqrt((stiffness * (arms - offset) ** 2).sum() / total)
    return np.asarray(np.minimum(np.abs(offset) / np.maximum(radius, 1.0), MOST_ECCENTRICITY))
