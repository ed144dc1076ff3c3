"""The three one-third-scale frames of Yoon (2018, chapter 2), for Taishin's public core."""

from dataclasses import replace

from taishin.analysis import (
    BAR_SIZES,
    Bars,
    Beam,
    Column,
    Concrete,
    Hoops,
    Opening,
    Rectangle,
    Slits,
    Specimen,
    Wall,
    WallBars,
    push_specimen,
)
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.hinges import HingedFrame
from taishin.analysis.sections.beam import HOGGING, SAGGING
from taishin.analysis.sections.bending import ULTIMATE_STRAIN
from taishin.analysis.specimen import as_building

D4, D5, D10, D13 = (BAR_SIZES[name] for name in ("D4", "D5", "D10", "D13"))
SPAN, HEIGHT, PINS = 2250, 1200, 2400
DRIFT = 1 / 133
MEASURED_KN = {"BF": 71, "WF": 268, "WFs": 103}
MEASURED_BEAM_AXIAL_KN = {"BF": 111, "WF": 404, "WFs": 113}


def specimen(fc, slits=None, has_wall=True):
    concrete = Concrete(fc, "settings")
    # This cover puts the bars of the beams 212 apart.
    common = {"start": 0, "end": 0, "concrete": concrete, "hoop_fy": 313, "cover": 22.4}
    bare = Specimen(
        span=SPAN,
        height=HEIGHT,
        pins=PINS,
        axial=576e3,
        column=Column(
            shape=Rectangle(320, 300), bars=Bars(16, D10), hoops=Hoops(2, D5, 40), fy=381, **common
        ),
        beam=Beam(
            shape=Rectangle(180, 280),
            top=Bars(2, D13),
            bottom=Bars(2, D13),
            middle=Bars(2, D5),
            hoops=Hoops(2, D5, 80),
            fy=391,
            **common,
        ),
    )
    wall = Wall(
        storey=0,
        axis=((0, 0), (SPAN, 0)),
        thickness=72,
        openings=(Opening(450, 400, 515, 400), Opening(1285, 400, 515, 400)),
        slits=slits,
        concrete=concrete,
        bars=WallBars(D4, 100),
        dowels=WallBars(D4, 160, layers=1),
        fy=320,
    )
    return replace(bare, wall=wall) if has_wall else bare


SPECIMENS = {
    "BF": specimen(33.5, has_wall=False),
    "WF": specimen(35.5, Slits()),
    "WFs": specimen(33.4, Slits(12, 12, 12)),
}


def shear_with_axial_force(name):
    """By virtual work on the sway mechanism, with the beams' sections under the axial force of the test."""
    building, axial = as_building(SPECIMENS[name]), 1000 * MEASURED_BEAM_AXIAL_KN[name]
    hinged = HingedFrame.of(Frame.of(building), building)
    work = 0.0
    for index, ends in hinged.beam_ends.items():
        for end, side in enumerate((SAGGING, HOGGING)):
            if to_hinge := hinged.frame.spans[index].faces[0][end]:
                moment = ends[end].bending[side].at_face_strain(ULTIMATE_STRAIN, axial).moment
                work += moment * SPAN / (SPAN - 2 * to_hinge)
    in_the_wall = push_specimen(SPECIMENS[name], DRIFT).wall_shear[-1]
    return (work + in_the_wall * HEIGHT) / PINS
