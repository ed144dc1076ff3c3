"""What all parts have: an identity, and most of them a concrete."""

import re
from dataclasses import dataclass

from taishin.analysis.record import Source

MARK = re.compile(r"\d{0,2}[A-ZＡ-Ｚa-z]{1,3}-?\d{1,3}[A-Za-z]?")
"""A name that looks like a mark on a drawing, such as C1 or 2G11a."""

CONCRETE_UNIT_WEIGHT = 24e-6
"""Reinforced concrete, N/mm³."""


@dataclass(frozen=True)
class Identity:
    """The element of the source file that a part came from."""

    guid: str = ""
    name: str = ""
    type_name: str = ""
    mark: str = ""
    """What the drawings call it, where a property says."""

    @property
    def label(self) -> str:
        """Its mark, or else the name that it shares with its like."""
        name, type_name = (re.sub(r":\d{4,}$", "", own) for own in (self.name, self.type_name))
        return self.mark or (name if MARK.fullmatch(name) else type_name) or name or self.guid


@dataclass(frozen=True)
class Concrete:
    fc: float = 24.0
    source: Source = "assumed"
