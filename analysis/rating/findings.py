"""What the analysis has to point out. Words are added from the codes later."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.assessment import Finding, Severity, Value
from taishin.analysis.building import Building, Identity
from taishin.analysis.code.storey_shear import LEAST_STIFFNESS_RATIO, MOST_ECCENTRICITY_RATIO
from taishin.analysis.criteria import Options
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.rating.cases import Response
from taishin.analysis.rating.joints import Joints
from taishin.analysis.rating.member_limits import AT_LIMIT, SAFETY_CAUSES
from taishin.analysis.rating.push import Event, Loaded
from taishin.analysis.rating.reactions import reactions, support_at
from taishin.analysis.rating.regularity import Regularity

SHORT_COLUMN = 2.0
"""Clear height over depth."""
SOFTER_THAN_THE_NEXT = 0.7
"""Practice: ASCE 7."""
TALL_BUILDING = 60_000.0


def form_findings(frame: Frame, regularity: Regularity, with_infill: Regularity | None) -> Iterator[Finding]:
    """Those that do not depend on bars. One that only the masonry brings about says so."""
    building = frame.building
    versions: list[tuple[Regularity, dict[str, Value]]] = [(regularity, {})]
    versions += [(with_infill, {"variant": "infill"})] if with_infill else []
    for index, (storey, uprights) in enumerate(zip(building.storeys, frame.storey_uprights, strict=True)):
        bearing = [member for member in uprights if frame.sets_limits[member]]
        for ratios, variant in versions:
            if (rs := telling_stiffness_ratios(frame, ratios, index)).min() < LEAST_STIFFNESS_RATIO:
                values: dict[str, Value] = {
                    "storey": storey.name,
                    "axis": "XY"[rs.argmin()],
                    "ratio": float(rs.min()),
                    **variant,
                }
                yield member_finding("soft_storey", "error", frame, bearing, values)
                break
        for ratios, variant in versions:
            if (re := ratios.eccentricity_ratio[index]).max() > MOST_ECCENTRICITY_RATIO:
                values = {
                    "storey": storey.name,
                    "axis": "XY"[re.argmax()],
                    "ratio": float(re.max()),
                    **variant,
                }
                yield member_finding("eccentricity", "error", frame, bearing, values)
                break
    slenderness, by_infill = column_slenderness(frame), _slenderness_by_infill(frame)
    jacketed = [index for index, column in enumerate(building.columns) if column.jacket]
    slenderness[jacketed] = by_infill[jacketed] = np.inf
    if len(short := np.flatnonzero(slenderness <= SHORT_COLUMN)):
        yield member_finding("short_column", "error", frame, short, {"ratio": float(slenderness.min())})
    if len(short := np.flatnonzero((by_infill <= SHORT_COLUMN) & (slenderness > SHORT_COLUMN))):
        yield member_finding(
            "short_column", "error", frame, short, {"ratio": float(by_infill.min()), "variant": "infill"}
        )


def telling_stiffness_ratios(frame: Frame, ratios: Regularity, storey: int) -> Floats:
    """Cores and added walls lean ever more with height, which lowers Rs in their upper storeys though none is
    soft. So there it counts only along an axis on which the storey is also much softer than the next."""
    rs, uprights = ratios.stiffness_ratio, frame.storey_uprights[storey]
    is_walled = any(wall.added and wall.storey == storey for wall in frame.building.walls)
    if storey == 0 or not (is_walled or any(index in frame.cores for index in uprights)):
        return np.asarray(rs[storey])
    neighbour = rs[storey + 1 if storey + 1 < len(rs) else storey - 1]
    return np.where(rs[storey] < SOFTER_THAN_THE_NEXT * neighbour, rs[storey], np.inf)


def height_findings(building: Building) -> Iterator[Finding]:
    if building.height > TALL_BUILDING:
        yield Finding(code="tall_building", severity="warning", values={"height_m": building.height / 1000})


def column_slenderness(frame: Frame) -> Floats:
    """Clear height over depth, by column. Walls may leave less of it free than the model has."""
    ratios = np.zeros((len(frame.building.columns), 2))
    for index, (column, span) in enumerate(zip(frame.building.columns, frame.spans, strict=False)):
        for plane, depth in enumerate((column.shape.depth, column.shape.width)):
            ratios[index, plane] = span.clear(plane) / depth
    for panel in (panel for panel in frame.walling.working if panel.works_by_parts):
        for side, post in enumerate(panel.bay.posts):
            pier, spandrel, hanging = panel.layout.edge(side)
            if post and panel.is_tied(side) and not pier and ratios[post.column].min() <= SHORT_COLUMN:
                free = (panel.layout.height - spandrel - hanging) / (post.end - post.start)
                ratios[post.column] = np.minimum(ratios[post.column], free)
    return np.asarray(ratios.min(axis=1))


def _slenderness_by_infill(frame: Frame) -> Floats:
    """The same beside an opening in masonry. A pier shorter than the column is deep does not shield it."""
    ratios = np.full(len(frame.building.columns), np.inf)
    for panel in (panel for panel in frame.walling.panels if panel.role == "infill"):
        for side, post in enumerate(panel.bay.posts):
            pier, spandrel, hanging = panel.layout.edge(side)
            if post and panel.is_tied(side) and pier < post.end - post.start and (spandrel or hanging):
                ratio = (panel.layout.height - spandrel - hanging) / (post.end - post.start)
                ratios[post.column] = min(ratios[post.column], ratio)
    return ratios


def gravity_findings(loaded: Loaded, undersized: Sequence[Identity]) -> Iterator[Finding]:
    frame, at_rest = loaded.hinged.frame, loaded.limits.worst
    if not loaded.stands:
        yield Finding(
            code="gravity_collapse", severity="error", values={"percent": 100 * loaded.structure.gravity}
        )
    past = np.maximum(at_rest.damage.max(axis=(0, 2)), at_rest.safety.max(axis=(0, 2)))
    if len(overloaded := np.flatnonzero(past >= 1)):
        yield member_finding("overloaded", "error", frame, overloaded)
    if undersized:
        yield Finding(
            code="undersized",
            severity="warning",
            guids=guids_of(undersized),
            values={"count": len(undersized)},
        )


def response_findings(loaded: Loaded, responses: Sequence[Response], options: Options) -> Iterator[Finding]:
    frame, building = loaded.hinged.frame, loaded.hinged.building
    events = [response.push.limit("safety", options.drift_caps) for response in responses]
    shear = np.max(
        [event.worst.safety[SAFETY_CAUSES.index("shear_failure")] for event in events], axis=(0, 2)
    )
    if len(brittle := np.flatnonzero(shear >= AT_LIMIT)):
        # A squat wall always ends in shear, and is sound if that takes more than the very rare motion.
        is_ample = all(response.limits(options.drift_caps).safety.multiplier >= 1 for response in responses)
        is_sound = is_ample and all(member in frame.wall_members for member in brittle)
        yield member_finding("shear_failure", "warning" if is_sound else "error", frame, brittle)
    yield from _punching(loaded, events)
    joints = Joints(loaded.hinged)
    joint_uses = np.max([joints.uses(event.forces) for event in events], axis=0)
    if len(weak := np.flatnonzero(joint_uses > 1)):
        yield member_finding("joint_shear", "error", frame, weak, {"ratio": float(joint_uses.max())})
    on_ground = [
        index for index, column in enumerate(building.columns) if building.joints[column.start].level == 0
    ]
    on_ground += [
        own for own in frame.storey_uprights[0] if own in frame.wall_members and frame.sets_limits[own]
    ]
    pull = np.max([_pull(loaded, event, on_ground) for event in events], axis=0)
    if lifting := [member for member, force in zip(on_ground, pull, strict=True) if force > 0]:
        yield member_finding("uplift", "warning", frame, lifting, {"force_kn": float(pull.max() / 1000)})
    for response, event in zip(responses, events, strict=True):
        if event.cause == "push_ended":
            yield Finding(
                code="lower_bound",
                severity="warning",
                values={"direction_deg": response.pattern.direction_deg},
            )


def _punching(loaded: Loaded, events: Sequence[Event]) -> Iterator[Finding]:
    frame, check = loaded.hinged.frame, loaded.limits.punching
    uses = np.max([event.worst.safety[SAFETY_CAUSES.index("punching")] for event in events], axis=(0, 2))
    if (punched := uses[check.members] >= AT_LIMIT).any():
        ratio = float(check.gravity_ratios[punched].max())
        yield member_finding("punching", "error", frame, check.members[punched], {"ratio": ratio})


def _pull(loaded: Loaded, event: Event, members: Sequence[int]) -> Floats:
    """On the base. A pier pulls at its heel once its moment is more than its axial force can balance."""
    frame, building = loaded.hinged.frame, loaded.hinged.building
    pull = -event.forces.axial[list(members)]
    ground = reactions(loaded, event.forces) if building.braces else {}
    for place, member in enumerate(members):
        if pier := frame.piers.get(member):
            pull[place] = pull[place] / 2 + abs(event.forces.moment[member, 0, 0]) / pier.strip.width
        elif core := frame.cores.get(member):
            pull[place] = pull[place] / 2 + (np.abs(event.forces.moment[member, :, 0]) / core.extents).max()
        elif ground and member < len(building.columns):
            # Braces that end at a column's foot pull there too.
            foot = building.joints[building.columns[member].start]
            if (force := ground.get(support_at(foot.x, foot.y))) is not None:
                pull[place] = -force[2]
    return pull


def member_finding(
    code: str,
    severity: Severity,
    frame: Frame,
    members: Iterable[int],
    values: Mapping[str, Value] | None = None,
) -> Finding:
    listed = list(members)
    guids = guids_of(piece for member in listed for piece in frame.identities[member])
    return Finding(code=code, severity=severity, guids=guids, values={"count": len(listed), **(values or {})})


def guids_of(pieces: Iterable[Identity]) -> tuple[str, ...]:
    return tuple(guid for guid in dict.fromkeys(piece.guid for piece in pieces) if guid)
