"""One structure as the tables of a script, with Taishin's own periods and pushes."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from taishin.analysis.building import Building, Identity
from taishin.analysis.criteria import Options, Site
from taishin.analysis.idealisation.hinges import HingedFrame
from taishin.analysis.idealisation.links import slit_link
from taishin.analysis.materials.springs import GAP
from taishin.analysis.members.line import Line
from taishin.analysis.progress import Progress, silent
from taishin.analysis.rating.cases import Response
from taishin.analysis.rating.push import Loaded
from taishin.analysis.rating.remarks import has_assumed_parts
from taishin.analysis.rating.versions import Prepared, made_ready, push_all
from taishin.analysis.solver import model as solver
from taishin.exporting.members import Label, Members
from taishin.exporting.naming import UnexportableError, pair, point, short, shorts
from taishin.exporting.records import Edge, Floor, Isolator, Joint, Push, Structure

PERIODS = 3
FLOOR_TAGS, EDGE_TAGS = 900_000, 500_000
"""Each kind is numbered on from here. Joints and members are numbered from 1, in the order of the model."""


class Exported(NamedTuple):
    structure: Structure
    notes: Counter[str]
    """The codes of what was approximated, each with the number of members that it touches."""


def tables_of(building: Building, site: Site, options: Options, progress: Progress = silent) -> Exported:
    """Of the model that is rated: with the bars that are given, or else those that are designed."""
    prepared = Prepared(made_ready(building, options), site, options)
    progress("designing", 0, 1)
    _, loaded = prepared.loaded("designed")
    patterns = prepared.rated_patterns(prepared.directions, either_way=False)
    (responses,) = push_all([(loaded, patterns)], site, options, progress, 1)
    model, members, edges = loaded.hinged.model, Members(), _Edges(loaded.hinged.model)
    rows, notes = [], Counter[str]()
    for index, (line, label) in enumerate(zip(model.lines, _labels(loaded.hinged), strict=True)):
        own = {"edges"} if line.partners else set()
        rows.append(members.row(index + 1, label, line, edges.nodes_of(line), own))
        notes.update(own)
    pushes = {own.pattern.direction_deg + 0.0: _push(own, members) for own in responses}
    notes["shear_failure"] = len({tag for own in pushes.values() for tag in own.shear_failures})
    notes["assumed"], notes["collapse"] = has_assumed_parts(prepared.frame), not loaded.stands
    names = [storey.name for storey in prepared.frame.building.storeys]
    used = {tag for row in rows for tag in row.nodes} | {tag for edge in edges.rows for tag in edge.joints}
    structure = Structure(
        building.name,
        shorts(prepared.frame.elastic.modes.periods[:PERIODS]),
        [_floor(level, f"over {names[level - 1]}", own) for level, own in enumerate(model.floors, 1)],
        rows,
        _joints(model, used),
        edges.rows,
        members.rigidities.rows,
        members.materials.table.rows,
        members.loads.rows,
        members.materials.sections.rows,
        pushes,
        _floor(0, "on the isolators", loaded.layer.floor) if loaded.layer else None,
        _isolators(loaded),
    )
    notes["isolators"] = len(structure.isolators)
    return Exported(structure, +notes)


def _push(response: Response, members: Members) -> Push:
    push = response.push
    failures = {
        member + 1: members.materials.spring("shear failure", spring, set())
        for member, spring in sorted(push.shear_failures.items())
    }
    curve = [pair((float(push.forces @ step.sway), step.base_shear)) for step in push.steps]
    peak, slide = float(response.base_shears.max()), None
    if (layer := push.layer) and peak > 0:
        shear = peak / max(layer.use(peak), 1.0)
        slide = pair((shear, layer.along[0] @ layer.motion(shear)))
    return Push(shorts(push.forces), curve, failures, slide)


def _labels(hinged: HingedFrame) -> list[Label]:
    """By line. One that stands for no element of the file has only a role."""
    frame, building, lines = hinged.frame, hinged.building, hinged.model.lines

    def label(role: str, identity: Identity) -> Label:
        return Label(role, identity.label, identity.guid)

    labels = [Label("link" if line.partners else "tie") for line in lines]
    for index, (identity, *_) in enumerate(frame.identities):
        role = "core" if index in frame.cores else "wall" if index in frame.piers else "beam"
        labels[index] = label("column" if index < len(building.columns) else role, identity)
    slit = (own for own in frame.walling.working if slit_link(own, building.walls[own.index], building))
    gaps = (at for at, line in enumerate(lines) if any(own and own.rule == GAP for own in line.shear_springs))
    for index, panel in zip(gaps, slit, strict=False):
        labels[index] = label("slit wall", panel.wall.identity)
    for index, brace in zip(hinged.brace_lines, building.braces, strict=True):
        labels[index] = label("brace", brace.identity)
    for index, damper in zip(hinged.damper_lines, building.dampers, strict=True):
        labels[index] = label("damper", damper.identity)
    return labels


def _floor(level: int, name: str, floor: solver.Floor) -> Floor:
    return Floor(FLOOR_TAGS + level, name, point(floor.centre), short(floor.mass), short(floor.inertia))


def _tag(nodes: Sequence[solver.Node], index: int) -> int:
    """A joint of a core is no node of its own: what ends there has a rigid arm from the core's node."""
    leader = nodes[index].leader
    return (index if leader is None else leader) + 1


def _joints(model: solver.Model, used: set[int]) -> list[Joint]:
    of_spans = solver.build_model(model.nodes, model.lines, model.floors)
    joints = []
    for index, node in enumerate(model.nodes):
        if index + 1 not in used:
            continue
        dofs, load = model.node_dofs[index], np.zeros(6)
        for freedom in (own for own in (2, 3, 4) if dofs[own] >= 0):
            load[freedom] = (
                model.gravity[dofs[freedom]] - of_spans.gravity[of_spans.node_dofs[index, freedom]]
            )
        joints.append(
            Joint(
                index + 1,
                point(node.position),
                0 if node.floor is None else FLOOR_TAGS + node.floor + 1,
                tuple(map(int, node.held)),
                shorts(np.round(load)) if np.round(load).any() else (),
            )
        )
    return joints


class _Edges:
    def __init__(self, model: solver.Model) -> None:
        self._nodes, self._found = model.nodes, dict[tuple[int, int, float], Edge]()

    @property
    def rows(self) -> list[Edge]:
        return list(self._found.values())

    def nodes_of(self, line: Line) -> tuple[int, int]:
        start, end = (
            self._edge(line.nodes[end], line.partners[end], line.ends[end, 2])
            if line.partners
            else _tag(self._nodes, line.nodes[end])
            for end in (0, 1)
        )
        return start, end

    def _edge(self, one: int, other: int, height: float) -> int:
        first, second = sorted((one, other))
        if self._nodes[first].floor != self._nodes[second].floor:
            raise UnexportableError("a wall whose edge joins two floors")
        if (key := (first, second, round(height, 2))) not in self._found:
            start, end = (point((*self._nodes[own].position[:2], height)) for own in (first, second))
            joints = _tag(self._nodes, first), _tag(self._nodes, second)
            self._found[key] = Edge(EDGE_TAGS + len(self._found) + 1, joints, (start, end))
        return self._found[key].tag


def _isolators(loaded: Loaded) -> tuple[Isolator, ...]:
    isolation = loaded.hinged.building.isolation
    return tuple(
        Isolator(
            own.identity.label,
            own.identity.guid,
            pair(own.place),
            short(own.stiffness or 0.0),
            short(own.post_yield_stiffness or 0.0),
            short(own.yield_force or 0.0),
            short(own.viscosity),
        )
        for own in (isolation.isolators if isolation else ())
    )
