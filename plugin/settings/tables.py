"""The tables and keys of a settings file."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Strict, model_validator

from taishin.analysis.building import FloorLoads
from taishin.analysis.code.live_loads import LIVE_LOADS, SNOW_SHARES
from taishin.analysis.criteria import HistoryOptions, Options, Site
from taishin.ifc_mapping.options import GivenRole, GivenSubstance, LengthUnit
from taishin.settings.device_tables import DamperEntry, HistoryTable, IsolationTable, IsolatorEntry
from taishin.settings.prefectures import airtightness_in
from taishin.settings.retrofit_tables import MeasureEntry, RetrofitTable
from taishin.settings.values import (
    ANY_CASE,
    BarGrade,
    ConcreteStrength,
    Cover,
    Depths,
    Directions,
    EndLength,
    FaceBarsText,
    Files,
    HoopGrade,
    HoopsText,
    Load,
    Name,
    Number,
    StoreyName,
    Switch,
    Table,
    Use,
    WallBarsText,
    at_least,
    between,
    known_slit,
    not_a_switch,
    passing,
)

KPA = 1e-3
"""In MPa."""
TENDON_KEYS = ("tendon_area_mm2", "tendon_fy_mpa", "prestress_kn", "tendon_depth_mm")


class ModelTable(Table):
    length_unit: Annotated[LengthUnit, ANY_CASE] | None = None
    base_level_m: Annotated[Number, between(-100, 9000, "m")] | None = None
    base_storey: StoreyName | None = None
    linked: Files = ()
    schedule: Files = ()

    @model_validator(mode="after")
    def _has_one_base(self) -> Self:
        if self.base_level_m is not None and self.base_storey is not None:
            raise ValueError("takes base_level_m or base_storey, but not both")
        return self


class SpectraTable(Table):
    name: str = ""
    unit: Annotated[Literal["m/s2", "g", "gal"], ANY_CASE] | None = None
    file: Path | None = None
    period_s: tuple[Number, ...] = ()
    rare: tuple[Number, ...] = ()
    very_rare: tuple[Number, ...] = ()

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.file and (self.period_s or self.rare or self.very_rare):
            raise ValueError("takes a file or lists of values, but not both")
        if self.model_fields_set and not (self.unit and (self.file or (self.period_s and self.very_rare))):
            raise ValueError(
                'needs a unit ("m/s2", "g" or "gal"), and either a file or period_s and very_rare'
            )
        return self


class SiteTable(Table):
    zone: Annotated[Number, between(0.1, 3)] | None = None
    soil: Annotated[Literal[1, 2, 3], BeforeValidator(not_a_switch)] | None = None
    airtightness: Annotated[Number, between(0.1, 30, "cm²/m²")] | None = None
    prefecture: Annotated[str, passing(airtightness_in)] | None = None
    flow_coefficient: Annotated[Number, between(0.01, 1)] | None = None


class BuildingTable(Table):
    year: Annotated[int, Strict(), between(1900, 2100)] | None = None
    use: Use | None = None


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
    directions: Directions = Options().directions_for(has_cores=False)
    """Unless they are given, a building with a core is also pushed halfway between these."""
    p_delta: Switch = Options.p_delta
    drift_caps: Switch = Options.drift_caps
    slab_flanges: Switch = Options.slab_flanges
    pattern: Annotated[Literal["mode", "ai"], ANY_CASE] = Options.pattern
    step: Annotated[Number, between(0.00002, 0.002)] = Options.step
    narrow_slit: Annotated[Number, between(0.001, 0.05)] = Options.narrow_slit
    confinement: Annotated[Literal["sakai", "mander"], ANY_CASE] = Options.confinement
    joint_panels: Switch = Options.joint_panels
    rank_unknowns: Switch = Options.rank_unknowns


class CompareTable(Table):
    tolerance_percent: Annotated[Number, between(0.5, 50, "%")] = 5.0
    blame_analyses: Annotated[int, Strict(), between(4, 500)] = 20


class Entry(Table):
    match: Name = "*"


class MaterialEntry(Table):
    match: Name
    substance: Annotated[GivenSubstance, ANY_CASE]


class ElementEntry(Table):
    match: Name
    role: Annotated[GivenRole, ANY_CASE] | None = None
    material: Annotated[GivenSubstance, ANY_CASE] | None = None


class PlacedEntry(Entry):
    storey: StoreyName | None = None


class SlabEntry(PlacedEntry, LoadsTable):
    use: Use | None = None
    plant_kpa: Load | None = None
    snow_kpa: Load | None = None
    top: WallBarsText | None = None
    bottom: WallBarsText | None = None
    fy_mpa: BarGrade | None = None
    fc_mpa: ConcreteStrength | None = None
    shear_bars: Switch | None = None


class TendonEntry(PlacedEntry):
    prestressed: Switch | None = None
    tendon_area_mm2: Annotated[Number, between(10, 100_000, "mm²")] | None = None
    tendon_fy_mpa: Annotated[Number, between(500, 2500, "MPa")] | None = None
    prestress_kn: Annotated[Number, between(0, 100_000, "kN")] | None = None

    @property
    def has_tendons(self) -> bool:
        return any(getattr(self, key, None) for key in TENDON_KEYS)

    @model_validator(mode="after")
    def _is_prestressed_if_it_has_tendons(self) -> Self:
        if self.prestressed is False and self.has_tendons:
            raise ValueError("gives tendons to members that it says are not prestressed")
        return self


class MemberEntry(TendonEntry):
    fc_mpa: ConcreteStrength | None = None
    fy_mpa: BarGrade | None = None
    hoop_fy_mpa: HoopGrade | None = None
    cover_mm: Cover | None = None


class ColumnEntry(MemberEntry):
    bars: Annotated[str, at_least(4, "round a column")] | None = None
    hoops: HoopsText | None = None


class BeamEntry(MemberEntry):
    top: FaceBarsText | None = None
    bottom: FaceBarsText | None = None
    stirrups: HoopsText | None = None
    tendon_depth_mm: Depths | None = None
    top_ends: FaceBarsText | None = None
    top_left: FaceBarsText | None = None
    top_right: FaceBarsText | None = None
    top_outer: FaceBarsText | None = None
    top_inner: FaceBarsText | None = None
    top_span: FaceBarsText | None = None
    bottom_ends: FaceBarsText | None = None
    bottom_left: FaceBarsText | None = None
    bottom_right: FaceBarsText | None = None
    bottom_outer: FaceBarsText | None = None
    bottom_inner: FaceBarsText | None = None
    bottom_span: FaceBarsText | None = None


class WallEntry(TendonEntry):
    bars: WallBarsText | None = None
    level_bars: WallBarsText | None = None
    dowels: WallBarsText | None = None
    fc_mpa: ConcreteStrength | None = None
    fy_mpa: BarGrade | None = None
    outside: Switch | None = None
    floor_area_m2: Annotated[Number, between(1, 5000, "m²")] | None = None
    slit: Annotated[str, ANY_CASE, passing(known_slit)] | None = None
    slit_mm: Annotated[Number, between(5, 200, "mm")] | None = None
    core: Switch | None = None
    end_length_mm: EndLength | None = None
    end_bars: Annotated[str, at_least(4, "in the end of a wall")] | None = None
    end_hoops: HoopsText | None = None
    end_fy_mpa: BarGrade | None = None
    end_hoop_fy_mpa: HoopGrade | None = None
    end_cover_mm: Cover | None = None

    @model_validator(mode="after")
    def _has_ends_for_its_bars(self) -> Self:
        if self.end_length_mm == 0 and (self.end_bars or self.end_hoops):
            raise ValueError("gives bars or hoops to ends that end_length_mm = 0 says the wall does not have")
        return self


class Settings(Table):
    """The content of a settings file. In Python, give each table as a dict: `Settings(site={"soil": 1})`."""

    model: ModelTable = ModelTable()
    site: SiteTable = SiteTable()
    spectra: SpectraTable = SpectraTable()
    building: BuildingTable = BuildingTable()
    loads: LoadsTable = LoadsTable()
    concrete: ConcreteTable = ConcreteTable()
    analysis: AnalysisTable = AnalysisTable()
    materials: tuple[MaterialEntry, ...] = ()
    elements: tuple[ElementEntry, ...] = ()
    slabs: tuple[SlabEntry, ...] = ()
    columns: tuple[ColumnEntry, ...] = ()
    beams: tuple[BeamEntry, ...] = ()
    walls: tuple[WallEntry, ...] = ()
    isolation: IsolationTable | None = None
    isolators: tuple[IsolatorEntry, ...] = ()
    dampers: tuple[DamperEntry, ...] = ()
    history: HistoryTable = HistoryTable()
    measures: tuple[MeasureEntry, ...] = ()
    retrofit: RetrofitTable = RetrofitTable()
    compare: CompareTable = CompareTable()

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
        given = {key: getattr(self.analysis, key) for key in self.analysis.model_fields_set}
        return Options(**given, year=self.building.year or Options.year)

    def as_history_options(self) -> HistoryOptions:
        given = dict(self.history)
        return HistoryOptions(step=given.pop("step_s"), **given)

    def as_floor_loads(self, entries: Sequence[SlabEntry] = ()) -> FloorLoads:
        """On a slab that these entries match. A live load that follows from the use yields to the one given,
        so that the two stay in order."""
        given: dict[str, Any] = {
            "use": self.building.use or "dwelling",
            **self.loads.model_dump(exclude_none=True),
        }
        for entry in entries:
            if entry.use:
                given = {key: value for key, value in given.items() if "live" not in key}
            given |= entry.model_dump(exclude_none=True)
        usual, snow = LIVE_LOADS[given["use"]], given.get("snow_kpa", 0.0)
        finishes, seismic, frame = map(given.get, ("finishes_kpa", "live_kpa", "frame_live_kpa"))
        if frame is None:
            frame = max(usual.frame_kpa, seismic or 0.0)
        if seismic is None:
            seismic = min(usual.seismic_kpa, frame)
        return FloorLoads(
            finishes=(FloorLoads.finishes if finishes is None else finishes * KPA)
            + given.get("plant_kpa", 0.0) * KPA,
            live=(max(frame, seismic) + SNOW_SHARES.frame_kpa * snow) * KPA,
            seismic_live=(seismic + SNOW_SHARES.seismic_kpa * snow) * KPA,
        )
