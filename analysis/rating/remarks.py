"""What a rating and a time history both say of a building, before anything shakes it."""

from collections.abc import Iterator

from taishin.analysis.assessment import Assumption, Finding
from taishin.analysis.building import Building
from taishin.analysis.criteria import Options, Site
from taishin.analysis.design.frame import Design
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.rating import findings
from taishin.analysis.rating.assumptions import has_assumed_members, member_assumptions
from taishin.analysis.rating.measure_findings import measure_findings
from taishin.analysis.rating.push import Loaded
from taishin.analysis.rating.regularity import Regularity, check_with_infill
from taishin.analysis.rating.system_findings import has_assumed_devices, range_findings, system_assumptions
from taishin.analysis.rating.wall_findings import has_assumed_walls, wall_assumptions


def has_assumed_parts(frame: Frame) -> bool:
    """Whether anything that resists shaking was designed for it."""
    source = frame.walling.source
    return has_assumed_members(source) or has_assumed_walls(frame) or has_assumed_devices(source)


def all_assumptions(frame: Frame, design: Design, options: Options) -> tuple[Assumption, ...]:
    return (
        *system_assumptions(frame, design.building),
        *wall_assumptions(frame, design.building),
        *member_assumptions(frame, design.building, options),
        *design.building.provenance.assumptions,
    )


def findings_at_rest(
    given: Building, design: Design, loaded: Loaded, regularity: Regularity, site: Site, options: Options
) -> Iterator[Finding]:
    frame = loaded.hinged.frame
    yield from findings.form_findings(frame, regularity, check_with_infill(frame, site))
    yield from findings.gravity_findings(loaded, design.undersized)
    yield from range_findings(loaded.hinged, given, options.confinement)
    yield from measure_findings(loaded.hinged)
