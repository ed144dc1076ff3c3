"""The five-storey frame of the example, at any number of storeys and bays, for Taishin's core."""

from dataclasses import dataclass, replace

import numpy as np

from taishin.analysis import BAR_SIZES, Bars, Beam, Column, Concrete, Hoops, Rectangle, regular_frame
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.hinges import HingedFrame
from taishin.analysis.solver.elastic import Elastic
from taishin.analysis.solver.equilibrium import apply_gravity
from taishin.analysis.solver.pushover import Pushover
from taishin.analysis.solver.structure import Structure

FY = 345.0
BEAM, SLAB = Rectangle(550, 850), 150.0
D25, D13 = BAR_SIZES["D25"], BAR_SIZES["D13"]


@dataclass(frozen=True)
class Grid:
    spans_x: tuple = (6000.0,) * 6
    spans_y: tuple = (8500.0, 6000.0, 8500.0)
    heights: tuple = (4300.0,) + (4000.0,) * 4
    side: float = 750.0
    """Of a column."""
    fc: float = 27.0

    def with_storeys(self, count):
        return replace(self, heights=(self.heights[0], *[self.heights[-1]] * (count - 1)))


SIZES = (Grid(), Grid(side=900.0, fc=36.0).with_storeys(15), Grid(side=1000.0, fc=60.0).with_storeys(30))
"""Gravity stresses the lowest columns of the taller two to about a quarter of their strength."""


def building(grid):
    common = {"start": 0, "end": 0, "concrete": Concrete(grid.fc, "settings"), "fy": FY, "hoop_fy": 295.0}
    column = Column(
        shape=Rectangle(grid.side, grid.side), bars=Bars(16, D25), hoops=Hoops(2, D13, 100), **common
    )
    beam = Beam(shape=BEAM, top=Bars(6, D25), bottom=Bars(6, D25), hoops=Hoops(2, D13, 200), **common)
    return regular_frame(grid.spans_x, grid.spans_y, grid.heights, column, beam, SLAB)


def model(grid):
    whole = building(grid)
    return HingedFrame.of(Frame.of(whole), whole).model


def first_mode_forces(hinged_model):
    """Along x, adding up to 1."""
    modes = Elastic(hinged_model).modes
    forces = modes.dominant(np.array([1.0, 0.0]))[0] * modes.masses
    return forces / forces.sum()


def push(hinged_model, forces, step, steps):
    """Gravity, then equal steps along x. Returns the roof's displacement and the base shear at each."""
    structure = Structure(hinged_model)
    assert apply_gravity(structure)
    pushover = Pushover(structure, hinged_model.floor_load(np.outer(forces, (1, 0, 0))))
    curve = []
    for count in range(1, steps + 1):
        while (left := count * step - pushover.displacement) > 1e-6 * step:
            assert pushover.advance(left)
        curve.append((structure.displacement[hinged_model.floor_dofs[-1, 0]], structure.lateral))
    return np.array(curve)
