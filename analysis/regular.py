"""A frame on a rectangular grid, for use of the core without a model file."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, product

from taishin.analysis.building import Beam, Building, Column, FloorLoads, Identity, Joint, Slab, Storey
from taishin.analysis.shapes import Rectangle, Shape


def regular_frame(
    spans_x: Sequence[float],
    spans_y: Sequence[float],
    heights: Sequence[float],
    column: Shape | Column,
    beam: Rectangle | Beam,
    slab: float = 150.0,
    loads: FloorLoads | None = None,
) -> Building:
    """Lengths are in mm. `column` and `beam` are a shape, or a member to copy with its concrete and bars.

    The slabs reach to the outer faces of the edge beams; a thickness of 0 gives none.
    """
    column = column if isinstance(column, Column) else Column(start=0, end=0, shape=column)
    beam = beam if isinstance(beam, Beam) else Beam(start=0, end=0, shape=beam)
    xs, ys, zs = ([0.0, *accumulate(map(float, lengths))] for lengths in (spans_x, spans_y, heights))
    places = list(product(range(len(zs)), range(len(ys)), range(len(xs))))
    joint = {place: index for index, place in enumerate(places)}
    columns, beams = [], []
    for level, j, i in places[len(xs) * len(ys) :]:
        here, mark = joint[level, j, i], f"{level}-X{i + 1}Y{j + 1}"
        columns.append(replace(column, start=joint[level - 1, j, i], end=here, identity=_named(f"C{mark}")))
        for axis, onward in (("X", (level, j, i + 1)), ("Y", (level, j + 1, i))):
            if onward in joint:
                beams.append(replace(beam, start=here, end=joint[onward], identity=_named(f"G{axis}{mark}")))
    edge = beam.shape.width / 2
    outline = ((-edge, -edge), (xs[-1] + edge, -edge), (xs[-1] + edge, ys[-1] + edge), (-edge, ys[-1] + edge))
    levels = range(1, len(zs))
    return Building(
        storeys=tuple(Storey(f"{level}F", float(heights[level - 1])) for level in levels),
        joints=tuple(Joint(xs[i], ys[j], zs[level], level) for level, j, i in places),
        columns=tuple(columns),
        beams=tuple(beams),
        slabs=tuple(
            Slab(level=n, outline=outline, thickness=slab, loads=loads or FloorLoads())
            for n in levels
            if slab
        ),
    )


def _named(name: str) -> Identity:
    return Identity(guid=name, name=name)
