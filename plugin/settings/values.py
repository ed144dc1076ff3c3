"""The kinds of value that a key may take.

The ranges are wide enough for any real building, and narrow enough to catch a value in the wrong unit.
"""

import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, TypeAlias

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Strict

from taishin.analysis.code.live_loads import LIVE_LOADS
from taishin.analysis.materials.notation import parse_bars, parse_hoops, parse_wall_bars
from taishin.analysis.walls.slit_names import slit_edges


def between(low: float, high: float, unit: str = "") -> AfterValidator:
    def check(value: float) -> float:
        if not low <= value <= high:  # Also true of NaN.
            raise ValueError(f"it must be from {low:g} to {high:g} {unit}".rstrip())
        return value

    return AfterValidator(check)


def share_up_to(high: float) -> AfterValidator:
    def check(value: float) -> float:
        if not 0 <= value <= high:
            hint = f"; write {value:g} % as {value / 100:g}" if 0 < value / 100 <= high else ""
            raise ValueError(f"it must be from 0 to {high:g}{hint}")
        return value

    return AfterValidator(check)


def passing(test: Callable[[str], object]) -> AfterValidator:
    def check(text: str) -> str:
        test(text)
        return text

    return AfterValidator(check)


def at_least(count: int, where: str) -> AfterValidator:
    def check(text: str) -> None:
        if parse_bars(text).count < count:
            raise ValueError(f"there must be at least {count} bars {where}")

    return passing(check)


def _not_blank(text: str) -> None:
    if not text.strip():
        raise ValueError("it must not be empty")


def _known_use(use: str) -> None:
    if use not in LIVE_LOADS:
        raise ValueError(f"it must be one of {', '.join(map(repr, LIVE_LOADS))}")


def known_slit(name: str) -> None:
    if slit_edges(name) is None:
        raise ValueError("it must be 'three-sided', 'two-sided', 'none', or edges such as 'left, bottom'")


def _in_plain_letters(value: object) -> object:
    return unicodedata.normalize("NFKC", value).strip().lower() if isinstance(value, str) else value


def not_a_switch(value: object) -> object:
    if isinstance(value, bool):  # Python takes true for 1.
        raise ValueError("it must be a number")
    return value


def distinct_directions(directions: tuple[float, ...]) -> tuple[float, ...]:
    if not directions:
        raise ValueError("it must hold at least one direction")
    if len({direction % 360 for direction in directions}) < len(directions):
        raise ValueError("it holds the same direction twice")
    return directions


ANY_CASE = BeforeValidator(_in_plain_letters)

Number: TypeAlias = Annotated[float, Strict()]
Switch: TypeAlias = Annotated[bool, Strict()]
Name: TypeAlias = Annotated[str, passing(_not_blank)]
Load: TypeAlias = Annotated[Number, between(0, 50, "kPa")]
# The top stays under 135, the weakest concrete that old Japanese drawings give in kgf/cm².
ConcreteStrength: TypeAlias = Annotated[Number, between(5, 130, "MPa")]
BarGrade: TypeAlias = Annotated[Number, between(200, 1000, "MPa")]
WallBarsText: TypeAlias = Annotated[str, passing(parse_wall_bars)]
HoopsText: TypeAlias = Annotated[str, passing(parse_hoops)]
FaceBarsText: TypeAlias = Annotated[str, at_least(2, "near each face of a beam")]
Direction: TypeAlias = Annotated[Number, between(-360, 360, "degrees")]
Directions: TypeAlias = Annotated[tuple[Direction, ...], AfterValidator(distinct_directions)]
HoopGrade: TypeAlias = Annotated[Number, between(200, 1500, "MPa")]
Cover: TypeAlias = Annotated[Number, between(10, 150, "mm")]


def _as_text(value: object) -> object:
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else value


def as_a_list(value: object) -> object:
    return [value] if isinstance(value, str | Path) else value


def _at_both_ends(value: object) -> object:
    ends = value if isinstance(value, list | tuple) else (value, value)
    if len(ends) != 2:
        raise ValueError("it must be one number, or two for the left end and the right")
    return ends


def _none_or_a_zone(length: float) -> float:
    if length != 0 and not 100 <= length <= 10_000:
        raise ValueError("it must be from 100 to 10000 mm, or 0 for a wall with no confined ends")
    return length


_Depth: TypeAlias = Annotated[Number, between(20, 5000, "mm")]
Depths: TypeAlias = Annotated[tuple[_Depth, _Depth], BeforeValidator(_at_both_ends)]
EndLength: TypeAlias = Annotated[Number, AfterValidator(_none_or_a_zone)]
Use: TypeAlias = Annotated[str, ANY_CASE, passing(_known_use)]
StoreyName: TypeAlias = Annotated[Name, BeforeValidator(_as_text)]
Files: TypeAlias = Annotated[tuple[Path, ...], BeforeValidator(as_a_list)]


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)
