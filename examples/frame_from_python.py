"""Rate a frame that is described in Python, with no IFC file."""

from taishin.analysis import (
    BAR_SIZES,
    Bars,
    Beam,
    Column,
    Concrete,
    Hoops,
    Rectangle,
    Site,
    rate,
    regular_frame,
)

D13, D22 = BAR_SIZES["D13"], BAR_SIZES["D22"]

# These two are patterns to copy, so their joints do not matter. Leave bars out to have them designed.
common = {"start": 0, "end": 0, "concrete": Concrete(27, "settings"), "fy": 345, "hoop_fy": 295}
column = Column(shape=Rectangle(650, 650), bars=Bars(16, D22), hoops=Hoops(4, D13, 100), **common)
beam = Beam(
    shape=Rectangle(450, 750), top=Bars(5, D22), bottom=Bars(4, D22), hoops=Hoops(2, D13, 100), **common
)

building = regular_frame([6000, 6000, 6000], [7000], [3800, 3500, 3500], column, beam, slab=150)
result = rate(building, Site(zone=0.9, soil=2))

print(f"Weight {result.building.weight_kn:.0f} kN, first period {result.periods_s[0]:.2f} s")
for name in ("damage", "safety"):
    case, limit = result.governing(name)
    where = result.members[limit.member].name
    print(f"{name}: {limit.multiplier:.2f}, by {limit.cause} at {where}, direction {case.direction_deg:g}")
print(f"Grade {result.rating.grade}")
