"""Small buildings with walls, regular and random, for the tests and benchmarks of the core."""

import random
from dataclasses import replace
from itertools import accumulate, pairwise

from taishin.analysis import (
    BAR_SIZES,
    Bars,
    Beam,
    Building,
    Column,
    Concrete,
    Hoops,
    Identity,
    Opening,
    Rectangle,
    Slab,
    Slits,
    Storey,
    Wall,
    WallBars,
    regular_frame,
)

D10, D13, D22 = (BAR_SIZES[name] for name in ("D10", "D13", "D22"))
CONCRETE = Concrete(24, "settings")
GIVEN = {"start": 0, "end": 0, "concrete": CONCRETE, "fy": 345, "hoop_fy": 295}
COLUMN = Column(shape=Rectangle(600, 600), bars=Bars(12, D22), hoops=Hoops(4, D13, 100), **GIVEN)
BEAM = Beam(
    shape=Rectangle(400, 700), top=Bars(4, D22), bottom=Bars(4, D22), hoops=Hoops(2, D13, 100), **GIVEN
)
THREE_SIDED = Slits(30, 30, 30)


def wall(storey, start, end, *openings, **more):
    """180 thick, with D10@200 double and no slits. Each opening is its start, sill, width and height."""
    given = {"thickness": 180, "slits": Slits(), "concrete": CONCRETE, "bars": WallBars(D10, 200), "fy": 295}
    name = f"W{storey} {start} {end}"
    openings = tuple(Opening(*opening) for opening in openings)
    return Wall(
        storey=storey, axis=(start, end), openings=openings, identity=Identity(name, name), **given | more
    )


def frame(*walls, storeys=1, bays=1):
    """Of 6 m bays, one deep, with storeys of 3.5 m. A bay is 5 400 by 2 800 clear."""
    bare = regular_frame([6000] * bays, [6000], [3500] * storeys, COLUMN, BEAM)
    return replace(bare, walls=tuple(walls))


def along(*openings, storeys=(0,), bays=1, ys=(0, 6000), **more):
    return [
        wall(storey, (6000 * bay, y), (6000 * bay + 6000, y), *openings, **more)
        for storey in storeys
        for bay in range(bays)
        for y in ys
    ]


def box(*openings, storeys=1, side=6000, **more):
    """Four walls and their slabs, with no frame."""
    corners = ((0, 0), (side, 0), (side, side), (0, side))
    return Building(
        storeys=tuple(Storey(f"{n + 1}F", 3000) for n in range(storeys)),
        joints=(),
        columns=(),
        beams=(),
        slabs=tuple(Slab(level=n + 1, outline=corners, thickness=150) for n in range(storeys)),
        walls=tuple(
            wall(n, corners[i - 1], corners[i], *openings, **more) for n in range(storeys) for i in range(4)
        ),
    )


def random_openings(pick, length, height):
    """Nothing, a ribbon, a parapet, or doors and windows that may overlap or reach outside the wall."""
    kind = pick.choice(["none", "ribbon", "parapet", "some", "some", "some"])
    if kind in ("ribbon", "parapet"):
        return [(0, pick.uniform(500, 1300), length, pick.uniform(500, 1300) if kind == "ribbon" else height)]
    return [
        (
            pick.uniform(-300, length - 300),
            pick.choice([0, pick.uniform(100, 1500)]),
            pick.uniform(300, 2200),
            pick.uniform(400, 2300),
        )
        for _ in range(0 if kind == "none" else pick.randint(1, 4))
    ]


def random_building(seed):
    """A frame of up to three storeys, with walls of any layout and any slits, on and off its grid."""
    pick = random.Random(seed)
    spans = [[pick.randrange(4000, 7500, 250) for _ in range(pick.randint(1, most))] for most in (3, 2)]
    heights = [pick.randrange(3000, 4300, 100) for _ in range(pick.randint(1, 3))]
    given = pick.random() < 0.7
    building = regular_frame(*spans, heights, *((COLUMN, BEAM) if given else (COLUMN.shape, BEAM.shape)))
    xs, ys = ([0, *accumulate(own)] for own in spans)
    axes = [((a, y), (b, y)) for y in ys for a, b in pairwise(xs)] + [
        ((x, a), (x, b)) for x in xs for a, b in pairwise(ys)
    ]
    off_grid = [
        ((0, ys[1] / 2), (xs[1], ys[1] / 2)),
        ((xs[1] / 3, 1000), (xs[1] / 3 + pick.choice([0, 900]), ys[1] - 900)),
    ]
    walls, share = [], pick.uniform(0.2, 0.9)
    for storey, height in enumerate(heights):
        for (x0, y0), (x1, y1) in (axis for axis in (*axes, *off_grid) if pick.random() < share):
            first, last = pick.choice([(0, 1), (0, 1), (0, 1), (0, pick.uniform(0.25, 0.7)), (0.3, 0.7)])
            start, end = ((x0 + t * (x1 - x0), y0 + t * (y1 - y0)) for t in (first, last))
            length = (last - first) * max(x1 - x0, y1 - y0)
            gaps = [pick.choice([0, pick.uniform(10, 60)]) for _ in range(4)]
            more = {
                "thickness": pick.choice([100, 120, 150, 180, 250]),
                "slits": pick.choice([None, Slits(), Slits(), THREE_SIDED, Slits(*gaps)]),
                "masonry": pick.random() < 0.1,
                "outside": pick.random() < 0.5,
            }
            walls.append(
                wall(
                    storey,
                    start,
                    end,
                    *random_openings(pick, length, height),
                    **more | ({} if given else {"bars": None}),
                )
            )
    return replace(building, walls=tuple(walls))
