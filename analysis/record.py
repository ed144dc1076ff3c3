"""What the records of all results share."""

from collections.abc import Sequence
from typing import Any, ClassVar, Literal, TypeAlias

Source: TypeAlias = Literal["settings", "schedule", "model", "assumed"]
Xy: TypeAlias = tuple[float, float]
Xyz: TypeAlias = tuple[float, float, float]


class Recorded:
    # Lets a schema generator describe each field by its docstring, without this package importing one.
    __pydantic_config__: ClassVar[Any] = {"use_attribute_docstrings": True, "allow_inf_nan": False}


def in_metres(point: Xy) -> Xy:
    """From mm, to a tenth of one, and never as −0."""
    return round(float(point[0]) / 1000, 4) + 0.0, round(float(point[1]) / 1000, 4) + 0.0


def source_of_all(sources: Sequence[Source]) -> Source:
    """Of several values that count as one: assumed if any is, and else that of the first."""
    return "assumed" if "assumed" in sources else sources[0]
