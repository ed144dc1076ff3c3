"""Buildings as plain geometry, in mm."""

import math
from dataclasses import dataclass, field
from itertools import pairwise, product

import numpy as np

CUTS = ("whole", "centres", "faces")


@dataclass(frozen=True, eq=False)
class Prism:
    """An anticlockwise profile in the plane of the first two axes, swept along the third."""

    profile: list
    origin: np.ndarray
    axes: np.ndarray
    length: float
    radius: float | None = None
    """Of the circle that the profile stands for, in the forms that have circles."""

    def corners(self):
        """In its own axes: those of the first end, then those of the last."""
        return np.array([(x, y, z) for z in (0, self.length) for x, y in self.profile], float)

    def across(self):
        """The same box, swept along its first axis instead. Any other shape is unchanged."""
        if len(self.profile) != 4 or any(a[0] != b[0] and a[1] != b[1] for a, b in pairwise(self.profile)):
            return self
        (x0, y0), (x1, y1) = np.min(self.profile, axis=0), np.max(self.profile, axis=0)
        profile = rectangle(y0, y1, 0, self.length)
        return Prism(profile, self.origin + x0 * self.axes[0], self.axes[[1, 2, 0]], x1 - x0)


@dataclass(eq=False)
class Element:
    ifc_class: str
    bodies: list
    name: str = ""
    material: str | list | None = "Concrete"
    """A name, or layers as (name, thickness)."""
    predefined: str | None = None
    properties: dict = field(default_factory=dict)
    """By set and name. A value is a text, a flag, or a pair of an IFC type and a number."""
    openings: list = field(default_factory=list)
    """Prisms, each of which becomes an opening element."""
    parts: list = field(default_factory=list)
    guid: str | None = None
    storey: int | None = None
    """The storey entity that it is filed under, if not the one at its foot."""


def rectangle(x0, x1, y0, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def upright(profile, bottom, top, at=(0, 0), turn=0.0, radius=None):
    cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
    axes = np.array([(cos, sin, 0), (-sin, cos, 0), (0, 0, 1)])
    return Prism(list(profile), np.array([*at, bottom], float), axes, top - bottom, radius)


def box(x0, x1, y0, y1, bottom, top):
    return upright(rectangle(x0, x1, y0, y1), bottom, top)


def bar(start, end, width, depth):
    """Hung below the line from one point in space to another, which may slope."""
    run = np.subtract(end, start, dtype=float)
    along = run / np.linalg.norm(run)
    side = np.cross((0, 0, 1), along)
    side /= np.linalg.norm(side)
    axes = np.array([side, np.cross(along, side), along])
    profile = rectangle(-width / 2, width / 2, -depth, 0)
    return Prism(profile, np.array(start, float), axes, float(np.linalg.norm(run)))


def column(x, y, bottom, top, size=(600, 600), turn=0.0, name="C", **more):
    """`size` is along x and y, or one number for a diameter."""
    if isinstance(size, tuple):
        profile, radius = rectangle(-size[0] / 2, size[0] / 2, -size[1] / 2, size[1] / 2), None
    else:
        radius = size / 2
        profile = [(radius * math.cos(a), radius * math.sin(a)) for a in np.arange(24) * math.pi / 12]
    return Element("IfcColumn", [upright(profile, bottom, top, (x, y), turn, radius)], name, **more)


def beam(start, end, top, size=(400, 700), name="G", **more):
    return Element("IfcBeam", [bar((*start, top), (*end, top), *size)], name, **more)


def slab(outline, top, thickness=150, name="S", **more):
    """`outline` is a list of corners, or a tuple (x0, x1, y0, y1)."""
    profile = rectangle(*outline) if isinstance(outline, tuple) else outline
    return Element("IfcSlab", [upright(profile, top - thickness, top)], name, **more)


def wall(start, end, bottom, top, thickness=180, openings=(), name="W", **more):
    """Each opening is its distance from the start, its sill above the bottom, its width and its height."""
    turn = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
    body = upright(
        rectangle(0, math.dist(start, end), -thickness / 2, thickness / 2), bottom, top, start, turn
    )
    voids = [
        upright(
            rectangle(s, s + width, -thickness, thickness), bottom + sill, bottom + sill + height, start, turn
        )
        for s, sill, width, height in openings
    ]
    return Element("IfcWall", [body], name, openings=voids, **more)


def frame(xs, ys, levels, cut="faces", columns=(600, 600), beams=(400, 700), thickness=150, **more):
    """A column at each crossing of the grid, a beam on each line, and a slab on each level but the first.

    Members run through the `whole` building, or are cut at the `centres` of joints, or beams stop at the
    `faces` of columns. `columns` may be a function of x and y. A `thickness` of None leaves the slabs out.
    """
    size = columns if callable(columns) else lambda x, y: columns

    def half(point, axis):
        return np.broadcast_to(size(*point), 2)[axis] / 2 if cut == "faces" else 0

    def stretches(values):
        return [(values[0], values[-1])] if cut == "whole" else list(pairwise(values))

    elements = [
        column(x, y, *heights, size(x, y), **more) for heights, y, x in product(stretches(levels), ys, xs)
    ]
    for z in levels[1:]:
        for y, (a, b) in product(ys, stretches(xs)):
            elements.append(beam((a + half((a, y), 0), y), (b - half((b, y), 0), y), z, beams, **more))
        for x, (a, b) in product(xs, stretches(ys)):
            elements.append(beam((x, a + half((x, a), 1)), (x, b - half((x, b), 1)), z, beams, **more))
        if thickness:
            elements.append(slab((xs[0], xs[-1], ys[0], ys[-1]), z, thickness, **more))
    return elements
