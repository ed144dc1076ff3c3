"""What a result says of its file and of itself: the elements, the findings and the assumptions."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias, get_args

from taishin.analysis.record import Recorded, Xyz

Severity: TypeAlias = Literal["error", "warning", "info"]
Role: TypeAlias = Literal[
    "column",
    "beam",
    "secondary_beam",
    "slab",
    "shear_wall",
    "core_wall",
    "secondary_wall",
    "slit_wall",
    "brace",
    "damper",
    "isolator",
    "foundation",
    "weight_only",
    "ignored",
]
Value: TypeAlias = str | int | float


@dataclass(frozen=True)
class SourceFile(Recorded):
    """The file that was rated."""

    file: str
    sha256: str
    ifc_schema: str


@dataclass(frozen=True)
class Placement(Recorded):
    """Where the building's own coordinates stand in those of its file."""

    origin_m: Xyz = (0.0, 0.0, 0.0)
    angle_deg: float = 0.0
    """Of the main axis, anticlockwise from the file's x."""


@dataclass(frozen=True)
class Element(Recorded):
    """An element of the file, and what became of it."""

    guid: str
    ifc_class: str
    name: str
    role: Role
    reason: str | None = None
    """Why it is not part of the frame, in words."""
    reason_code: str | None = None
    prestressed: bool = False
    file: str | None = None
    """The linked file that it is in, if not the rated one."""


@dataclass(frozen=True, kw_only=True)
class Finding(Recorded):
    """Something that the reader of the result should look at."""

    code: str
    severity: Severity
    message: str = ""
    """In words, made from the code and the values."""
    guids: tuple[str, ...] = ()
    values: dict[str, Value] = field(default_factory=dict, hash=False)
    structure: str | None = None
    """Which, where the file holds several."""


def severity_rank(severity: Severity) -> int:
    """The gravest is the least."""
    return get_args(Severity).index(severity)


def worst_first(noticed: Iterable[Finding]) -> tuple[Finding, ...]:
    return tuple(sorted(noticed, key=lambda finding: severity_rank(finding.severity)))


@dataclass(frozen=True, kw_only=True)
class Assumption(Recorded):
    """A value that neither the model nor the settings gave."""

    code: str
    message: str = ""
    """In words, made from the code and the values."""
    guids: tuple[str, ...] = ()
    values: dict[str, Value] = field(default_factory=dict, hash=False)
    structure: str | None = None
    """Which, where the file holds several."""
