"""Added walls in the frame. Each is a panel between its two columns, whose shear follows its strut."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from taishin.analysis.building import Building, Column
from taishin.analysis.idealisation.attachments import lesser_fabric
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.piers import opening_reduction
from taishin.analysis.idealisation.shear_walls import wall_actions, with_its_columns
from taishin.analysis.idealisation.walling import Pier
from taishin.analysis.materials.springs import Backbone
from taishin.analysis.members.jackets import jacketed_strength
from taishin.analysis.members.strength import ShearSection, column_moment
from taishin.analysis.sections.column import ColumnSection
from taishin.analysis.solver.structure import FAILED_SHEAR_RESIDUAL, FAILED_SHEAR_SLIP
from taishin.analysis.walls.strength import HIGHEST_CRACKING_SHEAR, ShearWall
from taishin.analysis.walls.struts import LEAST_STRUT, PEAK_DRIFT, StrutWall

LEAST_SPAN_RATIO = 0.5
"""That of a wall whose top is kept from turning."""
LEFT_AT_CAPACITY = 0.8


@dataclass(frozen=True)
class AddedWall:
    """Pairs are for its left column in compression, and then its right."""

    struts: tuple[StrutWall, StrutWall]
    column_strengths: tuple[float, float]
    """In shear, with any jacket."""
    panel: ShearWall
    reduction: float
    """For its openings."""

    @property
    def weaker(self) -> StrutWall:
        return min(self.struts, key=lambda own: own.strength)

    @property
    def is_a_strut(self) -> bool:
        return self.weaker.strut_ratio >= LEAST_STRUT

    @property
    def column_uses(self) -> list[float]:
        return [one.column_demand / own for one, own in zip(self.struts, self.column_strengths, strict=True)]

    @property
    def backbone(self) -> Backbone:
        """Shear against shear strain."""
        peak = self.weaker.strength
        cracking = min(self.panel.cracking, HIGHEST_CRACKING_SHEAR * peak)
        capacity = max(min(own.drift_capacity for own in self.struts), 1.02 * PEAK_DRIFT)
        end, left = capacity + FAILED_SHEAR_SLIP, FAILED_SHEAR_RESIDUAL * peak
        corners = (
            (cracking / self.panel.rigidity, cracking),
            (PEAK_DRIFT, peak),
            (capacity, LEFT_AT_CAPACITY * peak),
            (end, left),
            (end + 1, 1.01 * left),
        )
        return [(strain, self.reduction * force) for strain, force in corners]

    @property
    def drift_capacity(self) -> float:
        """A column that is too weak in shear fails on the way up to the peak, in proportion (ours)."""
        if (use := max(self.column_uses)) <= 1:
            return min(own.drift_capacity for own in self.struts)
        return PEAK_DRIFT / use


def is_added(pier: Pier) -> bool:
    """One with larger openings, or with no column at an end, is a wall like any other."""
    return pier.panel.wall.added and None not in pier.columns


def added_wall(frame: Frame, pier: Pier, building: Building, sections: Sequence[ColumnSection]) -> AddedWall:
    """`building` has its bars, and `sections` are those of the wall's two columns."""
    panel, (axial, shear_span) = pier.panel, wall_actions(frame)[pier]
    wall = building.walls[panel.index]
    fabric, struts, strengths = lesser_fabric(wall), [], []
    for side, section in enumerate(sections):
        column = building.columns[pier.columns[side] or 0]
        plane, other = plane_along(column, panel.plane.along), sections[1 - side]
        web, shape = section.webs[plane], section.shape
        sizes = (web.tension_area, section.bars.area, section.fy, shape.area / web.depth, web.depth)
        strut = StrutWall(
            span=panel.span,
            height=panel.layout.height,
            thickness=wall.thickness,
            fc=wall.concrete.fc,
            mesh_stress=fabric.bar_ratio * fabric.fy,
            column_depth=web.depth,
            column_yield=other.bars.area * other.fy,
            gravity=axial / 2,
            span_ratio=max(shear_span / panel.layout.height, LEAST_SPAN_RATIO),
            column_moment=partial(column_moment, *sizes, section.fc),
        )
        # The strut bears on the foot of the column, so its shear span is the shortest that counts.
        bare = ShearSection.of(web, section.fc, section.hoops.in_plane(plane), section.hoop_fy)
        own = float(bare.strength(1.0, strut.column_force / shape.area))
        struts.append(strut)
        strengths.append(jacketed_strength(own, column.jacket, shape, plane, section.fc))
    whole = with_its_columns(frame, pier, wall, building.columns)
    return AddedWall((struts[0], struts[1]), (strengths[0], strengths[1]), whole, opening_reduction(pier))


def plane_along(column: Column, direction: Sequence[float] | np.ndarray) -> int:
    """That of the column's two which is nearer a direction in plan."""
    return int(abs(np.dot(direction, (np.cos(column.angle), np.sin(column.angle)))) < np.sqrt(0.5))
