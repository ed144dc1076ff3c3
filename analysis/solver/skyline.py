"""A symmetric matrix stored by rows, each from its first entry to the diagonal, and its L·D·Lᵀ.

Row i ends at `diagonal[i]`, so entry (i, j ≤ i) is at `diagonal[i] − (i − j)`. There is no pivoting, so the
pattern is made once, and the pivots' signs count the directions in which the structure is unstable.
"""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array, identity
from scipy.sparse.csgraph import reverse_cuthill_mckee

from taishin.analysis.arrays import Bools, Floats, Ints
from taishin.analysis.compiled import kernel

_BLOCK = 4
"""Rows that are factorised together: one for each sum in `_reduce_block`."""


def arrange(cliques: Sequence[Ints], hubs: Bools, heights: Floats) -> tuple[Ints, Ints]:
    """New numbers for the equations, and the diagonal, in the order that is cheapest to factorise.

    Each clique is the equations of one element. A hub, such as a floor's sway, is tied to very many others,
    so it follows the last of them: one long row costs less than many. The rest go by reverse Cuthill-McKee
    or by height, which suits a tower.
    """
    size = len(hubs)
    listed, starts = np.concatenate(cliques), np.cumsum([0, *map(len, cliques)])
    members = csr_array((np.ones(len(listed)), listed, starts), shape=(len(cliques), size))
    ties = csr_array(members.T @ members + identity(size, format="csr")).sorted_indices()
    plain = np.flatnonzero(~hubs)
    orders = [plain[np.argsort(heights[plain], kind="stable")]]
    if len(plain):
        orders.append(plain[reverse_cuthill_mckee(ties[plain][:, plain], symmetric_mode=True)])
    candidates = []
    for order in orders:
        place = np.full(size, -1.0)
        place[order] = np.arange(len(order))
        place[hubs] = np.maximum.reduceat(place[ties.indices], ties.indptr[:-1])[hubs] + 0.5
        number = np.argsort(np.argsort(place, kind="stable"))
        lengths = np.zeros(size, np.int64)
        lengths[number] = number - np.minimum.reduceat(number[ties.indices], ties.indptr[:-1]) + 1
        candidates.append((int(lengths @ lengths), number, np.cumsum(lengths) - 1))
    _, number, diagonal = min(candidates, key=lambda candidate: candidate[0])
    return number, diagonal


@kernel
def _first_column(diagonal: Ints, row: int) -> int:
    return int(row + 1 - (diagonal[row] - diagonal[row - 1])) if row else 0


@kernel
def _dot(a: Floats, from_a: int, b: Floats, from_b: int, count: int) -> float:
    total = 0.0
    for k in range(np.uint64(count)):
        total += a[np.uint64(from_a) + k] * b[np.uint64(from_b) + k]
    return total


def factorise(matrix: Floats, diagonal: Ints, inverse_pivots: Floats) -> None:
    """Overwrite the entries below the diagonal with L."""
    _factorise(matrix, diagonal, inverse_pivots, np.zeros((_BLOCK, len(diagonal))))


@kernel
def _factorise(matrix: Floats, diagonal: Ints, inverse_pivots: Floats, block: Floats) -> None:
    """A few rows at a time are laid out in `block`, so that each row above them is read once for all."""
    for top in range(0, len(diagonal), _BLOCK):
        end, left = min(top + _BLOCK, len(diagonal)), top
        for i in range(top, end):
            left = min(left, _first_column(diagonal, i))
        for i in range(top, end):
            _lay_out(matrix, diagonal, i, block[i - top], left)
        for j in range(left + 1, top):
            shared = max(left, _first_column(diagonal, j))
            _reduce_block(block, matrix, diagonal[j] - j, shared, j)
        for i in range(top, end):
            first, own = _first_column(diagonal, i), block[i - top]
            for j in range(max(top, first + 1), i):
                shared = max(first, _first_column(diagonal, j))
                own[j] -= _dot(own, shared, matrix, diagonal[j] - j + shared, j - shared)
            pivot, row = own[i], np.uint64(diagonal[i] - i)
            for k in range(np.uint64(first), np.uint64(i)):
                matrix[row + k] = own[k] * inverse_pivots[k]
                pivot -= own[k] * own[k] * inverse_pivots[k]
            inverse_pivots[i] = 1 / pivot


@kernel
def _lay_out(matrix: Floats, diagonal: Ints, i: int, own: Floats, left: int) -> None:
    first, row = np.uint64(_first_column(diagonal, i)), np.uint64(diagonal[i] - i)
    for k in range(np.uint64(left), first):
        own[k] = 0.0
    for k in range(first, np.uint64(i + 1)):
        own[k] = matrix[row + k]


@kernel
def _reduce_block(block: Floats, matrix: Floats, row: int, first: int, j: int) -> None:
    """Its entries in column j, by the finished row j."""
    a = b = c = d = 0.0
    for k in range(np.uint64(first), np.uint64(j)):
        entry = matrix[np.uint64(row) + k]
        a += entry * block[0, k]
        b += entry * block[1, k]
        c += entry * block[2, k]
        d += entry * block[3, k]
    block[0, j] -= a
    block[1, j] -= b
    block[2, j] -= c
    block[3, j] -= d


@kernel
def substitute(matrix: Floats, diagonal: Ints, inverse_pivots: Floats, vector: Floats) -> None:
    """Overwrite a load with the displacement that it gives."""
    for i in range(len(diagonal)):
        first = _first_column(diagonal, i)
        vector[i] -= _dot(matrix, diagonal[i] - i + first, vector, first, i - first)
    for i in range(len(diagonal)):
        vector[i] *= inverse_pivots[i]
    for i in range(len(diagonal) - 1, 0, -1):
        first, known = _first_column(diagonal, i), vector[i]
        row, start = np.uint64(diagonal[i] - i + first), np.uint64(first)
        for k in range(np.uint64(i - first)):
            vector[start + k] -= matrix[row + k] * known
