"""New records for the end of an IFC file, as ISO 10303-21 text.

A tower's rating is some fifty thousand entities. The library takes seconds to make them one by one, and
ends the process when it is handed a numpy scalar.
"""

import math
from dataclasses import dataclass
from typing import TypeAlias

from taishin.ifc_mapping.step_strings import escape


@dataclass(frozen=True, slots=True)
class Token:
    """An attribute that is already written out: a reference, an enumeration or a typed value."""

    text: str


Attribute: TypeAlias = "Token | str | bool | int | float | list[Token] | list[float] | None"
DERIVED = Token("*")


class Records:
    def __init__(self, last_id: int) -> None:
        self._last_id = last_id
        self._lines: list[str] = []

    def add(self, ifc_class: str, *attributes: Attribute) -> Token:
        """Takes every attribute of the class, in the schema's order, and returns a reference to it."""
        self._last_id += 1
        self._lines.append(f"#{self._last_id}={ifc_class.upper()}({','.join(map(_written, attributes))});\n")
        return reference(self._last_id)

    def appended_to(self, file_text: str) -> str:
        end = file_text.rindex("ENDSEC;")
        return "".join((file_text[:end], *self._lines, file_text[end:]))


def reference(entity_id: int) -> Token:
    return Token(f"#{entity_id}")


def enumeration(name: str) -> Token:
    return Token(f".{name}.")


def typed(ifc_type: str, value: str | bool | int | float) -> Token:
    return Token(f"{ifc_type.upper()}({_written(value)})")


def _written(value: Attribute) -> str:
    if value is None:
        return "$"
    if isinstance(value, Token):
        return value.text
    if isinstance(value, str):
        return f"'{escape(value)}'"
    if isinstance(value, bool):
        return ".T." if value else ".F."
    if isinstance(value, int):
        return str(value)
    if isinstance(value, list):
        return f"({','.join(map(_written, value))})"
    return _real(float(value))


def _real(value: float) -> str:
    if not math.isfinite(value):
        raise ValueError(f"IFC cannot hold the number {value}")
    digits, mark, exponent = repr(value).upper().partition("E")
    return f"{digits if '.' in digits else f'{digits}.'}{mark}{exponent}"
