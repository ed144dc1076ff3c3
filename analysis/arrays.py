"""The arrays of the numeric core."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]
Records: TypeAlias = NDArray[Any]
"""A flat array with a structured dtype. Kernels and numpy code both index its fields by name."""
Record: TypeAlias = Any
"""One item of such an array."""

UP = np.array([0.0, 0.0, 1.0])


def first_of_largest(values: Floats) -> int:
    """Of values that are equal but for rounding, as in a symmetric building, always the same one."""
    return int(np.argmax(values >= values.max() - 1e-4 * abs(values.max())))


def place_of_largest(values: Floats) -> tuple[int, ...]:
    """The same, with an index for each axis."""
    return tuple(map(int, np.unravel_index(first_of_largest(values), values.shape)))
