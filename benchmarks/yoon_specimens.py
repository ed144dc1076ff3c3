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
)

D4, D5, D10, D13 = (BAR_SIZES[name] for name in ("D4", "D5", "D10", "D13"))
DRIFT = 1 / 133
MEASURED_KN = {"BF": 71, "WF": 268, "WFs": 103}
MEASURED_BEAM_AXIAL_KN = {"BF": 111, "WF": 404, "WFs": 113}


def specimen(fc, slits=None, has_wall=True):
    concrete = Concrete(fc, "settings")
    # This cover puts the bars of the beams 212 apart.
    common = {"start": 0, "end": 0, "concrete": concrete, "hoop_fy": 313, "cover": 22.4}
    bare = Specimen(
        span=2250,
        height=1200,
        pins=2400,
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
        axis=((0, 0), (2250, 0)),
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
