"""What the analysis has to point out, and what it had to assume. Words are added from the codes later."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from taishin.analysis.assessment import Assumption, Finding, Severity, Source, Value
from taishin.analysis.building import Beam, Building, Column
from taishin.analysis.code.storey_shear import LEAST_STIFFNESS_RATIO, MOST_ECCENTRICITY_RATIO
from taishin.analysis.criteria import Options
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.rating.cases import AT_LIMIT, Response
from taishin.analysis.rating.joints import Joints
from taishin.analysis.rating.member_limits import SAFETY_CAUSES
from taishin.analysis.rating.push import Loaded
from taishin.analysis.rating.regularity import Regularity
from taishin.analysis.sections.beam import SLAB_BAR_FY, SLAB_BAR_RATIO

SHORT_COLUMN = 2.0
"""Clear height over depth."""
TALL_BUILDING = 60_000.0


def form_findings(frame: Frame, regularity: Regularity) -> Iterator[Finding]:
    """Those that do not depend on bars."""
    building = frame.building
    for storey, columns, rs, re in zip(building.storeys, frame.storey_columns, *regularity, strict=True):
        if rs.min() < LEAST_STIFFNESS_RATIO:
            yield _finding(
                "soft_storey",
                "error",
                building,
                columns,
                storey=storey.name,
                axis="XY"[rs.argmin()],
                ratio=float(rs.min()),
            )
        if re.max() > MOST_ECCENTRICITY_RATIO:
            yield _finding(
                "eccentricity",
                "error",
                building,
                columns,
                storey=storey.name,
                axis="XY"[re.argmax()],
                ratio=float(re.max()),
            )
    slenderness = np.array(
        [
            min(span.clear(0) / column.shape.depth, span.clear(1) / column.shape.width)
            for column, span in zip(building.columns, frame.spans, strict=False)
        ]
    )
    if len(short := np.flatnonzero(slenderness <= SHORT_COLUMN)):
        yield _finding("short_column", "error", building, short, ratio=float(slenderness.min()))
    if building.height > TALL_BUILDING:
        yield Finding(code="tall_building", severity="warning", values={"height_m": building.height / 1000})


def response_findings(
    loaded: Loaded, responses: Sequence[Response], undersized: Sequence[int], options: Options
) -> Iterator[Finding]:
    building, at_rest = loaded.hinged.building, loaded.limits.worst
    if not loaded.stands:
        yield Finding(
            code="gravity_collapse", severity="error", values={"percent": 100 * loaded.structure.gravity}
        )
    past = np.maximum(at_rest.damage.max(axis=(0, 2)), at_rest.safety.max(axis=(0, 2)))
    if len(overloaded := np.flatnonzero(past >= 1)):
        yield _finding("overloaded", "error", building, overloaded)
    if undersized:
        yield _finding("undersized", "warning", building, undersized)
    events = [response.push.limit("safety", options.drift_caps) for response in responses]
    shear = np.max(
        [event.worst.safety[SAFETY_CAUSES.index("shear_failure")] for event in events], axis=(0, 2)
    )
    if len(brittle := np.flatnonzero(shear >= AT_LIMIT)):
        yield _finding("shear_failure", "error", building, brittle)
    joints = Joints(loaded.hinged)
    joint_uses = np.max([joints.uses(event.forces) for event in events], axis=0)
    if len(weak := np.flatnonzero(joint_uses > 1)):
        yield _finding("joint_shear", "error", building, weak, ratio=float(joint_uses.max()))
    on_ground = np.array([building.joints[column.start].level == 0 for column in building.columns])
    pull = -np.min([event.forces.axial[: len(on_ground)] for event in events], axis=0) * on_ground
    if len(lifting := np.flatnonzero(pull > 0)):
        yield _finding("uplift", "warning", building, lifting, force_kn=float(pull.max() / 1000))
    for response, event in zip(responses, events, strict=True):
        if event.cause == "push_ended":
            yield Finding(
                code="lower_bound",
                severity="warning",
                values={"direction_deg": response.pattern.direction_deg},
            )


def bars_source(member: Column | Beam) -> Source:
    groups = (member.bars,) if isinstance(member, Column) else (member.top, member.bottom)
    sources = [bars.source if bars else "assumed" for bars in groups]
    return "assumed" if "assumed" in sources else sources[0]


def hoops_source(member: Column | Beam) -> Source:
    return member.hoops.source if member.hoops else "assumed"


def is_provisional(building: Building) -> bool:
    return any("assumed" in (bars_source(m), hoops_source(m), m.concrete.source) for m in building.members)


def assumptions(frame: Frame, designed: Building, options: Options) -> Iterator[Assumption]:
    given = frame.building.members

    def assume(code: str, members: Iterable[int], **values: Value) -> Iterator[Assumption]:
        if listed := list(members):
            values |= {"count": len(listed), "total": len(given)}
            yield Assumption(code=code, guids=_guids(frame.building, listed), values=values)

    yield from assume(
        "bars", (i for i, m in enumerate(given) if bars_source(m) == "assumed"), year=options.year
    )
    yield from assume(
        "hoops", (i for i, m in enumerate(given) if hoops_source(m) == "assumed"), year=options.year
    )
    for fc in sorted({member.concrete.fc for member in given}):
        unknown = (i for i, m in enumerate(given) if (m.concrete.fc, m.concrete.source) == (fc, "assumed"))
        yield from assume("concrete", unknown, fc=fc)
    guessed = [
        {
            grade
            for own, grade in ((before.fy, after.fy), (before.hoop_fy, after.hoop_fy))
            if grade and not own
        }
        for before, after in zip(given, designed.members, strict=True)
    ]
    grades = " / ".join(f"{grade:g}" for grade in sorted(set().union(*guessed)))
    yield from assume("steel", (index for index, own in enumerate(guessed) if own), grades=grades)
    if any(flange.area for flange in frame.flanges):
        yield Assumption(code="slab_bars", values={"percent": 100 * SLAB_BAR_RATIO, "fy": SLAB_BAR_FY})
    yield Assumption(code="fixed_base")


def _finding(
    code: str, severity: Severity, building: Building, members: Iterable[int], **values: Value
) -> Finding:
    listed = list(members)
    return Finding(
        code=code, severity=severity, guids=_guids(building, listed), values={"count": len(listed), **values}
    )


def _guids(building: Building, indices: Iterable[int]) -> tuple[str, ...]:
    members = building.members
    pieces = (piece.guid for index in indices for piece in (members[index].identity, *members[index].merged))
    return tuple(guid for guid in dict.fromkeys(pieces) if guid)
