"""From lines to the matrices of their elements, whose symbols are those of `element.py`.

Lines with the same hinges and springs are worked out together. The first axis of each array is the line.
"""

from collections.abc import Sequence

import numpy as np

from taishin.analysis.arrays import Floats, Records
from taishin.analysis.materials.springs import Spring
from taishin.analysis.members.batch import Batch
from taishin.analysis.members.element import BASIC, ELEMENT
from taishin.analysis.members.line import MOST_LENT, SHEAR_SPRING_SHARE, Line

STRAIN_TOLERANCE = 1e-8
"""The hinges are in balance when what is left has the energy of this strain over the whole member."""

_SIMPSON = np.array([1, *[4, 2] * 15, 4, 1]) / 96
_SIMPSON_POINTS = np.linspace(0, 1, len(_SIMPSON))


def element_records(lines: Sequence[Line]) -> Records:
    """With each element's own matrices, but not yet its place in a model."""
    records, kinds = np.zeros(len(lines), ELEMENT), dict[tuple[int, bool, int], list[int]]()
    for index, line in enumerate(lines):
        kind = len(line.sections), bool(line.bending_springs), len(line.shear_springs)
        kinds.setdefault(kind, []).append(index)
    for indices in kinds.values():
        records[indices] = _of_one_kind(Batch([lines[index] for index in indices]))
    return records


def springs_of(line: Line) -> list[Spring]:
    """Those that its inner deformations belong to, after those of its fibre hinges."""
    in_shear = (
        given or Spring.linear(SHEAR_SPRING_SHARE * _shear_flexibility(line, plane))
        for plane, given in enumerate(line.shear_springs)
    )
    return [*(line.bending_springs or ()), *in_shear]


def _of_one_kind(batch: Batch) -> Records:
    lines, first = batch.lines, batch.lines[0]
    (flexibility, sag), (spread, load_force), lent = _elastic_line(batch), _spread(batch), _lent(lines)
    borrowed = _turned(spread) @ lent @ spread
    if first.sections or first.bending_springs:
        borrowed = _at_most(borrowed, flexibility)
    stiffness = np.linalg.inv(flexibility - borrowed)

    records, count = np.zeros(len(lines), ELEMENT), spread.shape[1]
    records["stiffness"] = stiffness
    records["coupling"][:, :count] = spread @ stiffness
    records["restraint"][:, :count, :count] = spread @ stiffness @ _turned(spread)
    records["load_deformation"] = sag - (_turned(spread) @ lent @ load_force[..., None])[..., 0]
    records["load_force"][:, :count] = load_force
    records["inner_count"], records["hinge_count"] = count, len(first.sections)
    records["hinge_length"] = [line.hinge_length for line in lines]
    records["p_delta"] = [line.p_delta / line.length for line in lines]
    records["tolerance"] = [line.rigidity.axial * line.length * STRAIN_TOLERANCE**2 for line in lines]
    return records


def _spread(batch: Batch) -> tuple[Floats, Floats]:
    """B and s₀: the forces on the inner deformations, from the basic forces and from the span's load."""
    first, at_faces, none = batch.lines[0], batch.at_faces()[0], np.zeros(len(batch.lines))
    rows, load_force = [], []
    for end in range(len(first.sections)):
        rows.append(np.tile(np.eye(BASIC)[0], (len(none), 1)))
        rows += [_moment_row(plane, batch.stations[:, plane, end]) for plane in (0, 1)]
        load_force += [none, at_faces[:, end], none]
    for end in range(len(first.bending_springs or ())):
        rows.append(_moment_row(0, batch.stations[:, 0, end]))
        load_force.append(at_faces[:, end])
    for plane in range(len(first.shear_springs)):
        rows.append(_shear_row(plane, batch.lengths))
        load_force.append(none)
    shape = len(rows), len(none)
    return np.reshape(rows, (*shape, BASIC)).swapaxes(0, 1), np.reshape(load_force, shape).T


def _lent(lines: Sequence[Line]) -> Floats:
    """The first flexibility of the hinges and springs."""
    hinges = len(lines[0].sections)
    diagonal = np.array(
        [[0.0] * (3 * hinges) + [spring.flexibility for spring in springs_of(line)] for line in lines]
    )
    lent = diagonal[..., None] * np.eye(diagonal.shape[1])
    for end in range(hinges):
        own = slice(3 * end, 3 * end + 3)
        lent[:, own, own] = np.linalg.inv(
            [line.sections[end].stiffness / line.hinge_length for line in lines]
        )
    return np.asarray(lent)


def _at_most(borrowed: Floats, flexibility: Floats) -> Floats:
    """A stub may have less flexibility than its hinges in some way of deforming. In that way alone, it is
    then a little softer than the elastic line."""
    root = np.linalg.cholesky(flexibility)
    inverse = np.linalg.inv(root)
    shares, ways = np.linalg.eigh(inverse @ borrowed @ _turned(inverse))
    ways = root @ ways
    return np.asarray((ways * np.minimum(shares, MOST_LENT)[:, None]) @ _turned(ways))


def _elastic_line(batch: Batch) -> tuple[Floats, Floats]:
    """The flexibility between the rigid zones, and the basic deformations that the span's load gives."""
    lines, lengths = batch.lines, batch.lengths
    rigidities = zip(*(line.rigidity for line in lines), strict=True)
    axial, bending, shear, torsion, product = (np.array(own, float) for own in rigidities)
    zones = np.array([line.rigid_zones for line in lines], float)
    flexibility, sag = np.zeros((len(lines), BASIC, BASIC)), np.zeros((len(lines), BASIC))
    flexibility[:, 0, 0], flexibility[:, 5, 5] = lengths / axial, lengths / torsion
    sag[:, 0] = -np.array([line.built_under for line in lines]) * flexibility[:, 0, 0]
    uncoupled = 1 - product**2 / bending.prod(axis=1)
    for plane in (0, 1):
        free = lengths - zones[:, plane].sum(axis=1)
        at = zones[:, plane, :1] + np.outer(free, _SIMPSON_POINTS)
        unit_moments = np.stack([1 - at / lengths[:, None], at / lengths[:, None]], axis=1)
        weighted = unit_moments * np.outer(free / bending[:, plane] / uncoupled, _SIMPSON)[:, None]
        own, other = (slice(1 + 2 * which, 3 + 2 * which) for which in (plane, 1 - plane))
        flexibility[:, own, own] = weighted @ _turned(unit_moments)
        flexibility[:, own, other] = (
            -flexibility[:, own, own] * (product / bending[:, 1 - plane])[:, None, None]
        )
        row = _shear_row(plane, lengths)
        flexibility += row[:, :, None] * row[:, None] * (free / shear[:, plane])[:, None, None]
        if plane == 0:
            moments = batch.free_forces(at)[0]
            sag[:, own] = (weighted * moments[:, None]).sum(axis=2)
            sag += row * ((moments[:, -1] - moments[:, 0]) / shear[:, 0])[:, None]
    flexibility[:, [1, 2], [1, 2]] += [line.panels for line in lines]
    return flexibility, sag


def _shear_flexibility(line: Line, plane: int) -> float:
    return (line.length - sum(line.rigid_zones[plane])) / line.rigidity.shear[plane]


def _moment_row(plane: int, stations: Floats) -> Floats:
    row = np.zeros((len(stations), BASIC))
    row[:, 1 + 2 * plane], row[:, 2 + 2 * plane] = 1 - stations, stations
    return row


def _shear_row(plane: int, lengths: Floats) -> Floats:
    row = np.zeros((len(lengths), BASIC))
    row[:, 1 + 2 * plane], row[:, 2 + 2 * plane] = -1 / lengths, 1 / lengths
    return row


def _turned(matrices: Floats) -> Floats:
    return matrices.swapaxes(1, 2)
