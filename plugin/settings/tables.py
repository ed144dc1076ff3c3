"""The tables and keys of a settings file, with the values that each may take.

The ranges are wide enough for any real building, and narrow enough to catch a value in the wrong unit.
"""

import unicodedata
from collections.abc import Callable
from typing import Annotated, Literal, Self, TypeAlias

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Strict, model_validator

from taishin.analysis.building import FloorLoads
from taishin.analysis.code.live_loads import LIVE_LOADS
from taishin.analysis.criteria import Options, Site
from taishin.analysis.walls.slit_names import slit_edges
from taishin.settings.notation import parse_bars, parse_hoops, parse_wall_bars
from taishin.settings.prefectures import airtightness_in

KPA = 1e-3
"""In MPa."""


def _between(low: float, high: float, unit: str = "") -> AfterValidator:
    def check(value: float) -> float:
        if not low <= value <= high:  # Also true of NaN.
            raise ValueError(f"it must be from {low:g} to {high:g} {unit}".rstrip())
        return value

    return AfterValidator(check)


def _passing(test: Callable[[str], object]) -> AfterValidator:
    def check(text: str) -> str:
        test(text)
        return text

    return AfterValidator(check)


def _at_least(count: int, where: str) -> AfterValidator:
    def check(text: str) -> None:
        if parse_bars(text).count < count:
            raise ValueError(f"there must be at least {count} bars {where}")

    return _passing(check)


def _not_blank(text: str) -> None:
    if not text.strip():
        raise ValueError("it must not be empty")


def _known_use(use: str) -> None:
    if use not in LIVE_LOADS:
        raise ValueError(f"it must be one of {', '.join(map(repr, LIVE_LOADS))}")


def _known_slit(name: str) -> None:
    if slit_edges(name) is None:
        raise ValueError("it must be 'three-sided', 'two-sided', 'none', or edges such as 'left, bottom'")


def _in_plain_letters(value: object) -> object:
    return unicodedata.normalize("NFKC", value).strip().lower() if isinstance(value, str) else value


def _not_a_switch(value: object) -> object:
    if isinstance(value, bool):  # Python takes true for 1.
        raise ValueError("it must be a number")
    return value


def _distinct_directions(directions: tuple[float, ...]) -> tuple[float, ...]:
    if not directions:
        raise ValueError("it must hold at least one direction")
    if len({direction % 360 for direction in directions}) < len(directions):
        raise ValueError("it holds the same direction twice")
    return directions


_ANY_CASE = BeforeValidator(_in_plain_letters)

Number: TypeAlias = Annotated[float, Strict()]
Switch: TypeAlias = Annotated[bool, Strict()]
Name: TypeAlias = Annotated[str, _passing(_not_blank)]
Load: TypeAlias = Annotated[Number, _between(0, 50, "kPa")]
# The top stays under 135, the weakest concrete that old Japanese drawings give in kgf/cm².
ConcreteStrength: TypeAlias = Annotated[Number, _between(5, 130, "MPa")]
BarGrade: TypeAlias = Annotated[Number, _between(200, 1000, "MPa")]
WallBarsText: TypeAlias = Annotated[str, _passing(parse_wall_bars)]
HoopsText: TypeAlias = Annotated[str, _passing(parse_hoops)]
FaceBarsText: TypeAlias = Annotated[str, _at_least(2, "near each face of a beam")]
Direction: TypeAlias = Annotated[Number, _between(-360, 360, "degrees")]


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class ModelTable(Table):
    length_unit: Annotated[Literal["mm", "cm", "m", "in", "ft"], _ANY_CASE] | None = None


class SiteTable(Table):
    zone: Annotated[Number, _between(0.1, 3)] | None = None
    soil: Annotated[Literal[1, 2, 3], BeforeValidator(_not_a_switch)] | None = None
    airtightness: Annotated[Number, _between(0.1, 30, "cm²/m²")] | None = None
    prefecture: Annotated[str, _passing(airtightness_in)] | None = None
    flow_coefficient: Annotated[Number, _between(0.01, 1)] | None = None


class BuildingTable(Table):
    year: Annotated[int, Strict(), _between(1900, 2100)] | None = None
    use: Annotated[str, _ANY_CASE, _passing(_known_use)] | None = None


class LoadsTable(Table):
    finishes_kpa: Load | None = None
    live_kpa: Load | None = None
    frame_live_kpa: Load | None = None

    @model_validator(mode="after")
    def _seismic_load_is_part_of_the_design_load(self) -> Self:
        if self.frame_live_kpa is not None and (self.live_kpa or 0) > self.frame_live_kpa:
            raise ValueError("live_kpa, the load in an earthquake, must not be more than frame_live_kpa")
        return self


class ConcreteTable(Table):
    fc_mpa: ConcreteStrength | None = None
    materials: tuple[Name, ...] = ()


class AnalysisTable(Table):
    directions: Annotated[tuple[Direction, ...], AfterValidator(_distinct_directions)] = Options.directions
    p_delta: Switch = Options.p_delta
    drift_caps: Switch = Options.drift_caps
    slab_flanges: Switch = Options.slab_flanges
    pattern: Annotated[Literal["mode", "ai"], _ANY_CASE] = Options.pattern
    step: Annotated[Number, _between(0.00002, 0.002)] = Options.step
    narrow_slit: Annotated[Number, _between(0.001, 0.05)] = Options.narrow_slit


class Entry(Table):
    match: Name = "*"


class MemberEntry(Entry):
    fc_mpa: ConcreteStrength | None = None
    fy_mpa: BarGrade | None = None
    hoop_fy_mpa: Annotated[Number, _between(200, 1500, "MPa")] | None = None
    cover_mm: Annotated[Number, _between(10, 150, "mm")] | None = None
    tendon_area_mm2: Annotated[Number, _between(10, 100_000, "mm²")] | None = None
    tendon_fy_mpa: Annotated[Number, _between(500, 2500, "MPa")] | None = None
    prestress_kn: Annotated[Number, _between(0, 100_000, "kN")] | None = None

    @property
    def has_tendons(self) -> bool:
        return (self.tendon_area_mm2, self.tendon_fy_mpa, self.prestress_kn) != (None, None, None)


class ColumnEntry(MemberEntry):
    bars: Annotated[str, _at_least(4, "round a column")] | None = None
    hoops: HoopsText | None = None


class BeamEntry(MemberEntry):
    top: FaceBarsText | None = None
    bottom: FaceBarsText | None = None
    stirrups: HoopsText | None = None


class WallEntry(Entry):
    bars: WallBarsText | None = None
    dowels: WallBarsText | None = None
    fc_mpa: ConcreteStrength | None = None
    fy_mpa: BarGrade | None = None
    outside: Switch | None = None
    floor_area_m2: Annotated[Number, _between(1, 5000, "m²")] | None = None
    slit: Annotated[str, _ANY_CASE, _passing(_known_slit)] | None = None
    slit_mm: Annotated[Number, _between(5, 200, "mm")] | None = None


class Settings(Table):
    """The content of a settings file. In Python, give each table as a dict: `Settings(site={"soil": 1})`."""

    model: ModelTable = ModelTable()
    site: SiteTable = SiteTable()
    building: BuildingTable = BuildingTable()
    loads: LoadsTable = LoadsTable()
    concrete: ConcreteTable = ConcreteTable()
    analysis: AnalysisTable = AnalysisTable()
    columns: tuple[ColumnEntry, ...] = ()
    beams: tuple[BeamEntry, ...] = ()
    walls: tuple[WallEntry, ...] = ()

    def as_site(self) -> Site:
        site = self.site
        by_place = airtightness_in(site.prefecture) if site.prefecture else Site.airtightness
        return Site(
            zone=site.zone or Site.zone,
            soil=site.soil or Site.soil,
            airtightness=site.airtightness or by_place,
            flow_coefficient=site.flow_coefficient or Site.flow_coefficient,
        )

    def as_options(self) -> Options:
        return Options(**dict(self.analysis), year=self.building.year or Options.year)

    def as_floor_loads(self) -> FloorLoads:
        """A live load that follows from the use yields to the one given, so that the two stay in order."""
        usual = LIVE_LOADS[self.building.use or "dwelling"]
        finishes, seismic, frame = self.loads.finishes_kpa, self.loads.live_kpa, self.loads.frame_live_kpa
        if frame is None:
            frame = max(usual.frame_kpa, seismic or 0.0)
        if seismic is None:
            seismic = min(usual.seismic_kpa, frame)
        return FloorLoads(
            finishes=FloorLoads.finishes if finishes is None else finishes * KPA,
            live=frame * KPA,
            seismic_live=seismic * KPA,
        )
