"""Every line of a model as a row of the table of members. All kinds go by this one path."""

from collections.abc import Iterator
from dataclasses import fields, replace
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.materials.springs import VISCOUS
from taishin.analysis.members.element import BASIC
from taishin.analysis.members.line import Line
from taishin.analysis.members.matrices import element_records, springs_of
from taishin.analysis.sections.fibres import FibreSection
from taishin.exporting.materials import Materials
from taishin.exporting.naming import Table, UnexportableError, pair, point, short
from taishin.exporting.records import Member, Pair, Rigidity

KNOWN = frozenset(
    {
        *("nodes", "ends", "partners", "follows", "depth_axis", "rigidity", "rigid_zones", "faces"),
        *("sections", "hinge_length", "bending_springs", "shear_springs", "loads", "p_delta"),
        *("built_under", "panels"),
    }
)
"""The fields of a `Line` that are exported. A line that uses another is refused."""
FORCES = ("P", "Mz", "Vy", "My", "Vz", "T")
"""At the middle of a member, as OpenSees names them."""
_MODES = np.eye(BASIC)
_MODES[1:5, 1:5] = np.kron(np.eye(2), [[1, 1], [-1, 1]]) / np.sqrt(2)
"""From the basic deformations to those on which each of those forces works."""
NEGLIGIBLE = 1e-3
"""Of a member's own flexibility, or of a projection."""
SAME_FACE = 1.0
"""mm."""


class Label(NamedTuple):
    role: str
    mark: str = ""
    guid: str = ""


class Members:
    def __init__(self) -> None:
        self.materials, self.rigidities, self.loads = Materials(), Table[Rigidity](), Table[list[Pair]]()

    def row(self, tag: int, label: Label, line: Line, nodes: tuple[int, int], notes: set[str]) -> Member:
        """The codes of what is approximated are added to `notes`."""
        for field in fields(line):
            if field.name not in KNOWN and getattr(line, field.name) is not field.default:
                raise UnexportableError(f'a property of members, "{field.name}",')
        line = _squared(line, notes)
        released, origin = _freedoms(line, notes)
        flat = tuple({moment, shear} <= released for moment, shear in (FORCES[1:3], FORCES[3:5]))
        if line.sections and not any(flat) and np.ptp(line.faces, axis=0).max() > SAME_FACE:
            notes.add("faces")
        shear_springs = self._shear_springs(label.role, line, released, notes)
        own, (start, end) = line.rigidity, line.ends + np.array(origin) @ line.axes[1:]
        rigidity = Rigidity(
            short(own.axial),
            pair(own.bending),
            pair(own.shear),
            short(own.torsion),
            short(own.product),
            pair(np.negative(origin)),
        )
        loads = [
            (round(at / line.length, 5), round(force, 1)) for at, force in line.loads.T.tolist() if force
        ]
        if give := tuple(spring for spring in _give(line) if spring[0] not in released):
            notes.add("stub")
        return Member(
            tag,
            *label,
            nodes,
            (point(start), point(end)),
            point(line.axes[1], 6),
            self.rigidities.name(label.role, rigidity),
            rigid_zones=(pair(line.rigid_zones[0]), pair(line.rigid_zones[1])),
            faces=(pair(line.faces[0]), pair(line.faces[1])),
            hinges=tuple(
                self.materials.section(label.role, own, origin, flat, notes) for own in line.sections
            ),
            hinge_length=short(line.hinge_length),
            bending_springs=tuple(
                self.materials.spring(f"{label.role} hinge", own, notes) for own in line.bending_springs or ()
            ),
            shear_springs=shear_springs,
            released=tuple(force for force in FORCES if force in released),
            panels=pair(line.panels),
            give=give,
            load=self.loads.name("span", loads) if loads else "",
            built_under=short(line.built_under),
            p_delta=line.p_delta,
        )

    def _shear_springs(self, role: str, line: Line, released: set[str], notes: set[str]) -> tuple[str, ...]:
        """A dashpot gives no force in a push, so its shear is added to those `released`."""
        names = []
        for plane, spring in enumerate(line.shear_springs):
            if spring and spring.rule != VISCOUS:
                names.append(self.materials.spring(f"{role} shear", spring, notes, mirrored=plane == 1))
                continue
            names.append("")
            if spring:
                notes.add("viscous")
                released.add(FORCES[2 + 2 * plane])
        return tuple(names)


def _freedoms(line: Line, notes: set[str]) -> tuple[set[str], Pair]:
    """The forces that the line does not take, and the point of its section at which its sway is measured."""
    if line.follows is None:
        return set(), (0.0, 0.0)
    follows = line.follows.copy()
    y, z = follows[3, 5] * line.length, -follows[1, 5] * line.length
    follows[1:5, 5] -= np.array([-z, z, y, -y]) / line.length
    by_force = _MODES @ follows @ _MODES.T
    kept = np.diag(by_force) > 0.5
    if not np.allclose(by_force, np.diag(kept), atol=2 * NEGLIGIBLE):
        raise UnexportableError("a way in which a member follows its joints")
    if line.p_delta and np.hypot(y, z) > SAME_FACE:
        notes.add("shear_centre")
    return {force for force, is_kept in zip(FORCES, kept, strict=True) if not is_kept}, pair(
        np.round((y, z), 2)
    )


def _squared(line: Line, notes: set[str]) -> Line:
    """A line that bends in only one plane, and neither of its own, with its depth turned into that one."""
    if line.follows is None or abs(line.follows[1, 3]) <= NEGLIGIBLE:
        return line
    notes.add("skew")
    cos, sin = np.linalg.eigh(line.follows[1:5:2, 1:5:2])[1][:, 1].tolist()
    turn, own = np.array([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]]), line.rigidity
    to_turned, shares = np.eye(BASIC), np.array([cos**2, sin**2])
    to_turned[1:5, 1:5] = np.kron(turn[:2, :2], np.eye(2))
    bending, shear = float(shares @ own.bending + 2 * cos * sin * own.product), float(shares @ own.shear)
    zones, faces = pair(shares @ line.rigid_zones), pair(shares @ line.faces)
    return replace(
        line,
        depth_axis=turn[0, :2] @ line.axes[1:],
        follows=to_turned @ line.follows @ to_turned.T,
        rigidity=own._replace(bending=(bending, bending), shear=(shear, shear), product=0.0),
        rigid_zones=(zones, zones),
        faces=(faces, faces),
        sections=tuple(
            FibreSection(tuple(replace(patch, points=turn @ patch.points) for patch in section.patches))
            for section in line.sections
        ),
    )


def _give(line: Line) -> Iterator[tuple[str, float, float]]:
    """Of a stub, whose hinges alone are more flexible than its elastic line."""
    if not (line.sections or line.bending_springs):
        return
    (bare,) = element_records([replace(line, sections=(), bending_springs=None, shear_springs=())])
    elastic = np.linalg.inv(bare["stiffness"])
    extra = _first_flexibility(line) - elastic
    for plane in (0, 1):
        both = slice(1 + 2 * plane, 3 + 2 * plane)
        own, whole = extra[both, both], elastic[both, both]
        # Any flexibility in one plane is that of a spring in bending at some place, with one in shear.
        bending = own.sum() if own.sum() > NEGLIGIBLE * whole.sum() else 0.0
        place = float(np.clip(own[1].sum() / bending, 0.0, 1.0)) if bending else 0.5
        moments = np.array([place, place - 1])
        if bending:
            yield FORCES[1 + 2 * plane], round(place, 4), short(bending)
        if moments @ own @ moments > NEGLIGIBLE * (moments @ whole @ moments):
            yield FORCES[2 + 2 * plane], 0.5, short(moments @ own @ moments * line.length**2)


def _first_flexibility(line: Line) -> Floats:
    """Of the line with its hinges and springs, before anything cracks."""
    (element,) = element_records([line])
    rest = np.linalg.inv(element["stiffness"])
    spread = element["coupling"][: element["inner_count"]] @ rest
    lent = np.diag([0.0] * 3 * len(line.sections) + [own.flexibility for own in springs_of(line)])
    for end, section in enumerate(line.sections):
        lent[3 * end : 3 * end + 3, 3 * end : 3 * end + 3] = (
            np.linalg.inv(section.stiffness) * line.hinge_length
        )
    return np.asarray(rest + spread.T @ lent @ spread)
