"""An entry of the settings and a row of a schedule as one thing: values for the members that it matches."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, get_args

from taishin.analysis.assessment import Source
from taishin.settings.storeys import ListedLevel
from taishin.settings.tables import Settings

Kind: TypeAlias = Literal["columns", "beams", "slabs", "walls"]


@dataclass(frozen=True, eq=False)
class Rule:
    kinds: tuple[Kind, ...]
    patterns: tuple[str, ...]
    storey: str | ListedLevel | None
    values: dict[str, Any]
    source: Source
    place: str
    """Where a message says that it stands."""
    guids: tuple[str, ...] = ()
    """If the model has any of these, the rule is for them alone."""
    size: tuple[float, float] | None = None
    """That its members should have: a column's along X and Y, or a beam's width and depth."""
    position: str = "all"
    """The part of a member that a row of a schedule is for."""
    file: str = ""
    """Of a schedule."""
    is_exported: bool = False
    """It is a section of an ST-Bridge file, and not a row that the user can correct."""


def rules_of(settings: Settings, origin: str) -> list[Rule]:
    return [
        Rule(
            (kind,),
            (entry.match,),
            entry.storey,
            entry.model_dump(exclude_none=True, exclude={"match", "storey"}),
            "settings",
            f'{origin}: [[{kind}]] match = "{entry.match}"',
        )
        for kind in get_args(Kind)
        for entry in getattr(settings, kind)
    ]
