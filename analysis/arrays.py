"""Names for the array types of the numeric core."""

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
