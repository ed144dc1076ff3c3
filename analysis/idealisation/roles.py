"""The role of each wall element, which is known only once the walls are set into the frame."""

from dataclasses import replace

from taishin.analysis.assessment import Element, Role
from taishin.analysis.idealisation.walling import Walling

_ROLES: tuple[Role, ...] = ("shear_wall", "secondary_wall", "slit_wall")
"""An element whose bays differ has the first that any of them has."""


def elements_of(walling: Walling) -> tuple[Element, ...]:
    roles: dict[str, Role] = {}
    for role in reversed(_ROLES):
        walls = (panel.wall for panel in walling.working if panel.role == role)
        roles |= {piece.guid: role for wall in walls for piece in (wall.identity, *wall.merged)}
    return tuple(
        replace(element, role=roles[element.guid], reason_code=None)
        if element.guid in roles and element.reason_code == "wall"
        else element
        for element in walling.source.provenance.elements
    )
