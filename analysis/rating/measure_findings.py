"""What there is to point out about braces and added walls."""

from collections.abc import Iterator, Sequence

from taishin.analysis.assessment import Finding, Severity, Value
from taishin.analysis.braces.strength import neck_strengths
from taishin.analysis.building import Brace, Building, Identity
from taishin.analysis.idealisation.braces import skeleton_of
from taishin.analysis.idealisation.hinges import HingedFrame
from taishin.analysis.rating.findings import guids_of
from taishin.analysis.retrofit.survey import Survey


def measure_findings(hinged: HingedFrame) -> Iterator[Finding]:
    """Those that need no push."""
    building, frame = hinged.building, hinged.frame
    uses = {frame.piers[index].panel: max(own.column_uses) for index, own in hinged.added_walls.items()}
    if weak := [panel.wall.identity for panel, use in uses.items() if use > 1]:
        yield _finding("wall_needs_jackets", weak, ratio=max(uses.values()))
    if plain := [own.wall.identity for own in frame.walling.panels if own.wall.added and own not in uses]:
        yield _finding("added_wall_not_whole", plain, is_grave=False)
    if uses and (shutting := [own.wall.identity for own in Survey(frame.walling.source).shutting_off()]):
        yield _finding("rooms_shut_off", shutting, is_grave=False)
    if slender := [own.identity for own in building.braces if _buckles_first(own, building)]:
        yield _finding("brace_buckles_first", slender)
    if stopping := [own.identity for own in building.braces if own.added and _stops(own, hinged)]:
        yield _finding("discontinuous_brace", stopping)
    if drawn := [own.identity for own in building.braces if not own.neck]:
        yield _finding("brace_connections", drawn, is_grave=False)


def _buckles_first(brace: Brace, building: Building) -> bool:
    return bool(
        brace.neck and skeleton_of(brace, building).buckling < neck_strengths(brace.neck, brace.steel).tensile
    )


def _stops(brace: Brace, hinged: HingedFrame) -> bool:
    """Whether neither a brace nor a shear wall fills the bay under it."""
    columns = hinged.building.columns
    feet = {columns[index].start for index in brace.columns}
    if all(hinged.building.joints[foot].level == 0 for foot in feet):
        return False
    bays = [own.columns for own in hinged.building.braces]
    bays += [
        (a, b)
        for a, b in (pier.columns for pier in hinged.frame.walling.piers)
        if a is not None and b is not None
    ]
    return not any({columns[index].end for index in bay} == feet for bay in bays)


def _finding(code: str, parts: Sequence[Identity], is_grave: bool = True, **values: Value) -> Finding:
    severity: Severity = "error" if is_grave else "warning"
    return Finding(
        code=code, severity=severity, guids=guids_of(parts), values={"count": len(parts), **values}
    )
