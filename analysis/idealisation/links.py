"""Lines that only resist the racking of a bay: for a slit wall, infill, a brace or a damper."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.building import Building, Wall
from taishin.analysis.idealisation.attachments import lesser_fabric
from taishin.analysis.materials.springs import GAP, Spring
from taishin.analysis.members.line import Line, Rigidity
from taishin.analysis.members.strength import MOST_SHEAR_STRESS
from taishin.analysis.walls.layout import LEFT, RIGHT
from taishin.analysis.walls.panels import Panel
from taishin.analysis.walls.strength import ShearWall, dowel_shear, slit_backbone

MASONRY_MODULUS = 2300.0
STRUT_WIDTH = 0.25
"""Of its length: the usual cautious width of the strut in masonry infill that has not yet cracked (ours)."""
NEXT_TO_NO_DOWELS = 0.01
"""Of one dowel. The spring of a slit needs some stiffness before it closes."""
_RACKING = np.outer([0, 1, -1, 0, 0, 0], [0, 1, -1, 0, 0, 0]) / 2
IN_THE_SPRING = 0.999
"""Of the flexibility of a brace or a damper. The line keeps the rest."""


def slit_link(panel: Panel, wall: Wall, building: Building) -> Line | None:
    """The dowels across the level slit of a wall that swings free, and its contact with the columns."""
    if not (panel.swings_free and all(panel.bay.posts) and any(panel.bay.beam_depths)):
        return None
    if not (wall.dowels and wall.fy):
        raise ValueError(f"Wall {panel.index} lacks dowels or their grade.")
    layout, slit = panel.layout, panel.slits.bottom or panel.slits.top
    level = 0.0 if panel.slits.bottom else layout.height
    along_slit = sum(box.right - box.left for box in layout.solids if level in (box.bottom, box.top))
    count = (
        max(wall.dowels.layers * along_slit / wall.dowels.pitch, 1.0)
        if wall.has_dowels
        else NEXT_TO_NO_DOWELS
    )
    dowels = dowel_shear(wall.dowels.size.diameter, wall.fy, count, slit)
    whole = ShearWall.bare(lesser_fabric(wall), layout.length).strength(layout.height / 2 / layout.length)
    in_piers = (
        MOST_SHEAR_STRESS * wall.concrete.fc * wall.thickness * sum(pier.width for pier in layout.piers)
    )
    strength = min((1 - panel.opening_ratio) * whole, in_piers)
    # A wall that hangs hits the column towards which it sways, and one that stands is hit by the other.
    sides = (RIGHT, LEFT) if panel.slits.bottom else (LEFT, RIGHT)
    onwards, back = (
        [(drift * panel.storey_height, force) for drift, force in slit_backbone(dowels, contact, strength)]
        for contact in map(panel.contact_drift, sides)
    )
    # The line's own shear is positive when its top falls back along the depth axis.
    spring = Spring(back, onwards, rule=GAP)
    return replace(_across_its_bay(panel, building, 1.001 * spring.flexibility), shear_springs=(spring,))


def infill_strut(panel: Panel, building: Building) -> Line | None:
    """The elastic diagonal of masonry that fills a bay, weakened by its openings as Al-Chaar has it."""
    layout = panel.layout
    open_share = 1 - layout.area / (layout.length * layout.height)
    if panel.role != "infill" or not all(panel.bay.posts) or not layout.piers or any(panel.slits.widths):
        return None
    cosine = layout.length / math.hypot(layout.length, layout.height)
    solid = MASONRY_MODULUS * panel.wall.thickness * STRUT_WIDTH * cosine**2
    return _across_its_bay(
        panel, building, 1 / (solid * max(0.6 * open_share**2 - 1.6 * open_share + 1, 0.01))
    )


def racking_line(
    building: Building,
    storey: int,
    sides: Sequence[tuple[int, int]],
    centre: Floats,
    along: Floats,
    flexibility: float,
) -> Line:
    """One that resists only the shear of a bay, and passes the couple of that shear to the joints at the foot
    and the head of each of its two sides."""
    foot, head = building.elevations[storey : storey + 2]
    shear = (head - foot) / flexibility
    bending = 1e4 * shear * (head - foot) ** 2
    return Line(
        nodes=sides[0],
        partners=sides[1],
        follows=_RACKING,
        ends=np.array([(*centre, foot), (*centre, head)]),
        depth_axis=np.array([*along, 0.0]),
        rigidity=Rigidity(shear, (bending, bending), (shear, shear), bending),
    )


def _across_its_bay(panel: Panel, building: Building, flexibility: float) -> Line:
    columns = (building.columns[post.column] for post in panel.bay.posts if post)
    sides, centre = (
        [(column.start, column.end) for column in columns],
        panel.plane.at(panel.layout.length / 2),
    )
    return racking_line(building, panel.wall.storey, sides, centre, panel.plane.along, flexibility)
