"""What is known of the elements only once the frame is made: the roles of walls, and what is prestressed."""

from dataclasses import replace

from taishin.analysis.assessment import Element, Role
from taishin.analysis.building import Beam, Building, Column, Wall
from taishin.analysis.idealisation.frame import Frame

_ROLES: tuple[Role, ...] = ("core_wall", "shear_wall", "secondary_wall", "slit_wall")
"""An element whose bays differ has the first that any of them has."""


def elements_of(frame: Frame, given: Building) -> tuple[Element, ...]:
    """`given` has all the tendons, those that the analysis does not count among them."""
    roles: dict[str, Role] = {}
    in_cores = frame.walls_in_cores
    for role in reversed(_ROLES):
        walls = (
            p.wall for p in frame.walling.working if ("core_wall" if p.index in in_cores else p.role) == role
        )
        roles |= {piece.guid: role for wall in walls for piece in wall.identities}
    parts: list[Column | Beam | Wall] = [*given.members, *given.walls]
    prestressed = {piece.guid for part in parts if part.tendons for piece in part.identities}
    elements = (
        replace(element, role=roles[element.guid], reason_code=None)
        if element.guid in roles and element.reason_code == "wall"
        else element
        for element in given.provenance.elements
    )
    return tuple(replace(own, prestressed=True) if own.guid in prestressed else own for own in elements)
