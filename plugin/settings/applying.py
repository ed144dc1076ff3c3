"""Puts the settings into a building, and records what they left to be assumed or could not be used for."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import get_args

from taishin.analysis.assessment import Assumption, Finding, Severity
from taishin.analysis.building import Beam, Building, Column, Concrete, Identity, Slab, Wall
from taishin.analysis.detailing import Detailer, without_impossible_bars
from taishin.analysis.materials.notation import parse_wall_bars
from taishin.analysis.walls.finding import find_panels
from taishin.settings.dampers import with_dampers
from taishin.settings.isolators import with_isolation
from taishin.settings.members import differs_in_size, with_rules
from taishin.settings.precedence import in_order
from taishin.settings.remarks import settled, unmatched
from taishin.settings.rules import Kind, Rule, rules_of
from taishin.settings.selecting import Claim, claims_on
from taishin.settings.storeys import ListedLevel
from taishin.settings.tables import KPA, TENDON_KEYS, Settings, SlabEntry
from taishin.settings.tendons import answered
from taishin.settings.walls import wall_with_rules

MOST_MARKS_LISTED = 12


def apply_settings(
    buildings: Sequence[Building], settings: Settings, origin: str = "Settings", schedule: Sequence[Rule] = ()
) -> list[Building]:
    """The settings win over the schedule, and that over the model.

    Raises `InputError`, naming `origin`, if bars do not fit the members that they were given to.
    """
    rules, spare = [*schedule, *rules_of(settings, origin)], set(filter(_is_underground, schedule))
    if (fc := settings.concrete.fc_mpa) is not None:
        everywhere = Rule(get_args(Kind), ("*",), None, {"fc_mpa": fc}, "settings", origin)
        rules.insert(len(schedule), everywhere)
        spare.add(everywhere)
    claims = claims_on(buildings, rules)
    applied = [_Application(*own).result(settings) for own in zip(buildings, claims, strict=True)]
    applied = with_dampers(with_isolation(applied, settings, origin), settings.dampers, origin)
    used = {claim.rule for kinds in claims for members in kinds.values() for own in members for claim in own}
    unused = tuple(_unused([rule for rule in rules if rule not in used and rule not in spare]))
    return [
        replace(own, provenance=replace(own.provenance, findings=(*unused, *own.provenance.findings)))
        for own in applied
    ]


class _Application:
    def __init__(self, building: Building, claims: dict[Kind, list[list[Claim]]]) -> None:
        self._building, self._claims = building, claims
        self._detailer = Detailer(building)
        self._noted: dict[str, list[Column | Beam]] = defaultdict(list)
        self._guessed: dict[float, set[str]] = defaultdict(set)

    def result(self, settings: Settings) -> Building:
        building, before = self._building, self._building.provenance
        on_slabs = self._matches("slabs")
        slabs = tuple(_slab(slab, own, settings) for slab, own in zip(building.slabs, on_slabs, strict=True))
        of_slabs = {
            (slab.identity, slab.level): own for slab, own in zip(building.slabs, on_slabs, strict=True)
        }
        columns, beams, walls = self._columns(), self._beams(of_slabs), self._walls()
        severities: dict[str, Severity] = {
            "impossible_bars": "error",
            "schedule_size_differs": "warning",
        }
        noticed = (
            Finding(code=code, severity=severity, guids=guids, values={"count": len(guids)})
            for code, severity in severities.items()
            if (guids := _guids(self._noted[code]))
        )
        guessed = (
            Assumption(
                code="slit_width", guids=tuple(sorted(guids)), values={"count": len(guids), "width_mm": width}
            )
            for width, guids in sorted(self._guessed.items())
        )
        lacking = set(_guids([beam for beam in beams if not (beam.top and beam.bottom)]))
        provenance = replace(
            before,
            findings=(
                *(
                    own
                    for own in before.findings
                    if own.code != "impossible_bars" or lacking.intersection(own.guids)
                ),
                *noticed,
                *self._tendons_on_secondary_beams(),
                *_one_axis(settings),
            ),
            assumptions=(
                *_still_assumed(before.assumptions, walls),
                *guessed,
                *_assumptions(settings, walls),
            ),
        )
        parts: list[Column | Beam | Wall] = [*columns, *beams, *walls]
        claims = [*self._claims["columns"], *self._claims["beams"][: len(beams)], *self._claims["walls"]]
        return settled(
            replace(building, columns=columns, beams=beams, slabs=slabs, walls=walls, provenance=provenance),
            answered((part, [claim.rule for claim in own]) for part, own in zip(parts, claims, strict=True)),
        )

    def _matches(self, kind: Kind, count: int | None = None) -> list[list[Rule]]:
        """For each member, or the first so many, its rules in order."""
        return [in_order(claims, kind) for claims in self._claims[kind][:count]]

    def _columns(self) -> tuple[Column, ...]:
        columns = self._building.columns
        matches = self._matches("columns")
        return tuple(
            with_rules(column, self._checked(column, own), self._detailer)
            for column, own in zip(columns, matches, strict=True)
        )

    def _beams(self, of_slabs: dict[tuple[Identity, int], list[Rule]]) -> tuple[Beam, ...]:
        """A rule may also match secondary beams, on which it has no effect."""
        building, beams = self._building, []
        for beam, own in zip(building.beams, self._matches("beams", len(building.beams)), strict=True):
            if beam.in_slab:
                beams.append(self._strip(beam, of_slabs.get((beam.identity, building.placed(beam)[1]), [])))
                continue
            detailed = with_rules(beam, self._checked(beam, own), self._detailer)
            beams.append(detailed if detailed.top == beam.top else without_impossible_bars(detailed))
            if beams[-1] is not detailed:
                self._noted["impossible_bars"].append(beam)
        return tuple(beams)

    def _tendons_on_secondary_beams(self) -> Iterator[Finding]:
        """Of rules that are for no beam of the frame."""
        first, claims = len(self._building.beams), self._claims["beams"]
        on_the_frame = {claim.rule for own in claims[:first] for claim in own}
        guids = {
            beam.identity.guid
            for beam, own in zip(self._building.secondary_beams, claims[first:], strict=True)
            for claim in own
            if claim.rule not in on_the_frame
            and any(map(claim.rule.values.get, (*TENDON_KEYS, "prestressed")))
        }
        if guids:
            yield Finding(
                code="tendons_not_counted",
                severity="warning",
                guids=tuple(sorted(guids)),
                values={"count": len(guids)},
            )

    def _strip(self, strip: Beam, rules: Sequence[Rule]) -> Beam:
        for rule in rules:
            top, bottom = (
                parse_wall_bars(rule.values[key]) if key in rule.values else None for key in ("top", "bottom")
            )
            numbers = {key: value for key, value in rule.values.items() if key in ("fy_mpa", "fc_mpa")}
            strip = self._detailer.member(self._detailer.strip(strip, top, bottom), numbers, rule.source)
        return strip

    def _walls(self) -> tuple[Wall, ...]:
        """Masonry is left as it is."""
        walls = list(self._building.walls)
        matches = self._matches("walls")
        for panel in find_panels(self._building) if any(matches) else ():
            wall, rules = panel.wall, matches[panel.index]
            # What is said of the existing walls is not meant for those of a retrofit, nor to close its slits.
            rules = [
                own
                for own in rules
                if not wall.added or {wall.identity.mark, wall.identity.guid} & {*own.patterns}
            ]
            walls[panel.index], width = wall_with_rules(panel, rules)
            if wall.slits and wall.slits.cut:
                walls[panel.index], width = replace(walls[panel.index], slits=wall.slits), 0.0
            if width:
                self._guessed[width].add(panel.wall.identity.guid)
        return tuple(walls)

    def _checked(self, member: Column | Beam, rules: Sequence[Rule]) -> Sequence[Rule]:
        if any(differs_in_size(member, rule) for rule in rules):
            self._noted["schedule_size_differs"].append(member)
        return rules


def _slab(slab: Slab, rules: Sequence[Rule], settings: Settings) -> Slab:
    given = {key: value for rule in rules for key, value in rule.values.items()}
    return replace(
        slab,
        loads=settings.as_floor_loads([SlabEntry(**rule.values) for rule in rules]),
        concrete=Concrete(given["fc_mpa"], "settings") if "fc_mpa" in given else slab.concrete,
        has_shear_bars=given.get("shear_bars", slab.has_shear_bars),
    )


def _guids(members: Sequence[Column | Beam]) -> tuple[str, ...]:
    return tuple(sorted({piece.guid for member in members for piece in member.identities}))


def _is_underground(rule: Rule) -> bool:
    """The basements of an ST-Bridge file are seldom rated, so that nothing is amiss if they match nothing."""
    if not isinstance(listed := rule.storey, ListedLevel):
        return False
    return listed.level < listed.ground + (rule.kinds == ("beams",))


def _unused(rules: Sequence[Rule]) -> Iterator[Finding]:
    for rule in (rule for rule in rules if rule.source == "settings"):
        yield unmatched(rule.kinds[0], rule.patterns[0], rule.storey)
    if rows := [rule for rule in rules if rule.source == "schedule"]:
        marks = list(dict.fromkeys(rule.patterns[0] for rule in rows))
        listed = ", ".join(marks[:MOST_MARKS_LISTED]) + ", …" * (len(marks) > MOST_MARKS_LISTED)
        yield Finding(
            code="schedule_unmatched",
            severity="warning",
            values={"count": len({rule.place for rule in rows}), "marks": listed},
        )


def _one_axis(settings: Settings) -> Iterator[Finding]:
    directions = settings.analysis.directions
    if len({direction % 180 for direction in directions}) == 1:
        listed = ", ".join(f"{direction:g}°" for direction in directions)
        yield Finding(code="one_axis_pushed", severity="warning", values={"directions": listed})


def _still_assumed(assumptions: Sequence[Assumption], walls: Sequence[Wall]) -> Iterator[Assumption]:
    """The reader's, but for the widths of slits that the settings have since given."""
    read = {wall.identity.guid for wall in walls if wall.slits and wall.slits.source == "model"}
    return (own for own in assumptions if own.code != "slit_width" or not read.isdisjoint(own.guids))


def _assumptions(settings: Settings, walls: Sequence[Wall]) -> Iterator[Assumption]:
    site, loads, given = settings.as_site(), settings.as_floor_loads(), settings.loads
    if settings.site.zone is None and not settings.spectra.unit:
        yield Assumption(code="zone", values={"zone": site.zone})
    if settings.site.soil is None and not settings.spectra.unit:
        yield Assumption(code="soil", values={"soil": site.soil})
    if not (settings.site.airtightness or settings.site.prefecture) and any(
        w.outside and not w.masonry for w in walls
    ):
        yield Assumption(code="airtightness", values={"allowed": site.airtightness})
    if settings.building.year is None:
        yield Assumption(code="year", values={"year": settings.as_options().year})
    if given.live_kpa is None or given.frame_live_kpa is None:
        if settings.building.use is None:
            yield Assumption(code="use")
        yield Assumption(
            code="live_loads", values={"seismic_kpa": _kpa(loads.seismic_live), "frame_kpa": _kpa(loads.live)}
        )
    if given.finishes_kpa is None:
        yield Assumption(code="finishes", values={"finishes_kpa": _kpa(loads.finishes)})


def _kpa(load: float) -> float:
    return round(load / KPA, 6)
