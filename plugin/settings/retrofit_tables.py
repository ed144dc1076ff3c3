"""The tables and keys for measures, and for the search for them."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import AfterValidator, BeforeValidator, Strict, model_validator

from taishin.analysis.retrofit.record import KINDS, Kind, UnitCosts
from taishin.analysis.steelwork import h_section_in, steel_in
from taishin.settings.device_tables import Points, a_bay
from taishin.settings.values import (
    ANY_CASE,
    BarGrade,
    ConcreteStrength,
    Name,
    Number,
    StoreyName,
    Switch,
    Table,
    WallBarsText,
    as_a_list,
    between,
    passing,
)

_KEYS: dict[Kind, set[str]] = {
    "wall": {"thickness_mm", "bars", "fc_mpa", "fy_mpa", "opening_mm", "sill_mm"},
    "brace": {"section", "steel", "layout", "neck_flange_mm", "neck_hole_mm", "clamp_bars", "retensioned"},
    "slit": {"match", "slit_mm"},
    "jacket": {"match", "at_m", "thickness_mm", "steel"},
}
_THICKNESSES = {"wall": (120, 600), "jacket": (3, 25)}
_PLACES = ("match", "under", "between_m", "at_m")


def _singular(value: object) -> object:
    return value.removesuffix("s") if isinstance(value, str) else value


def _known_section(name: str) -> None:
    if h_section_in(name) is None:
        raise ValueError('it must be an H section, as "H-300x300x10x15"')


def _known_steel(name: str) -> None:
    if steel_in(name) is None:
        raise ValueError('it must be a grade of structural steel, such as "SS400", "SN490" or "S355"')


_Kind: TypeAlias = Annotated[Kind, BeforeValidator(_singular), ANY_CASE]
_Kinds: TypeAlias = Annotated[tuple[_Kind, ...], BeforeValidator(as_a_list)]
_Cost: TypeAlias = Annotated[Number, between(0, 1e12)]
_Size: TypeAlias = Annotated[Number, between(100, 10_000, "mm")]


class Placed(Table):
    match: Name | None = None
    under: Name | None = None
    between_m: Annotated[Points, AfterValidator(a_bay)] | None = None
    at_m: Points | None = None
    storey: StoreyName | None = None

    @property
    def places(self) -> list[str]:
        return [key for key in _PLACES if getattr(self, key)]


class MeasureEntry(Placed):
    kind: _Kind
    thickness_mm: Number | None = None
    bars: WallBarsText | None = None
    fc_mpa: ConcreteStrength | None = None
    fy_mpa: BarGrade | None = None
    opening_mm: tuple[_Size, _Size] | None = None
    sill_mm: Annotated[Number, between(0, 5000, "mm")] | None = None
    section: Annotated[str, passing(_known_section)] | None = None
    steel: Annotated[str, passing(_known_steel)] | None = None
    layout: Annotated[Literal["x", "k"], ANY_CASE] | None = None
    neck_flange_mm: Annotated[Number, between(20, 1000, "mm")] | None = None
    neck_hole_mm: Annotated[Number, between(0, 1000, "mm")] | None = None
    clamp_bars: Annotated[int, Strict(), between(1, 60)] | None = None
    retensioned: Switch | None = None
    slit_mm: Annotated[Number, between(10, 80, "mm")] | None = None

    @model_validator(mode="after")
    def _suits_its_kind(self) -> Self:
        allowed = {"kind", "storey", "under", "between_m", *_KEYS[self.kind]}
        if strange := sorted(self.model_fields_set - allowed):
            raise ValueError(f"gives {strange[0]} to a {self.kind}, which takes {', '.join(sorted(allowed))}")
        if len(self.places) != 1:
            raise ValueError(
                f"needs one of {', '.join(key for key in _PLACES if key in allowed)} for its place"
            )
        low, high = _THICKNESSES.get(self.kind, (0, 0))
        if self.thickness_mm is not None and not low <= self.thickness_mm <= high:
            raise ValueError(f"needs the thickness_mm of a {self.kind} to be from {low} to {high} mm")
        if self.sill_mm is not None and not self.opening_mm:
            raise ValueError("gives sill_mm, but no opening_mm = [width, height]")
        return self


class ForbiddenEntry(Placed):
    measures: _Kinds = KINDS

    @model_validator(mode="after")
    def _names_a_place(self) -> Self:
        if len(self.places) > 1 or not (self.places or self.storey):
            raise ValueError(f"needs one of {', '.join(_PLACES)}, or a storey")
        return self


class CostsTable(Table):
    currency: Name = UnitCosts.currency
    wall_m3: _Cost = UnitCosts.wall_m3
    wall_each: _Cost = UnitCosts.wall_each
    brace_t: _Cost = UnitCosts.brace_t
    brace_each: _Cost = UnitCosts.brace_each
    clamp_bar: _Cost = UnitCosts.clamp_bar
    slit_m: _Cost = UnitCosts.slit_m
    jacket_t: _Cost = UnitCosts.jacket_t

    @model_validator(mode="after")
    def _is_in_one_currency(self) -> Self:
        lacking = [key for key in type(self).model_fields if key not in self.model_fields_set]
        if lacking and self.currency.strip().upper() not in ("JPY", "YEN", "¥", "円"):
            raise ValueError(f"is in {self.currency}, so it needs every cost, and lacks {', '.join(lacking)}")
        return self


class RetrofitTable(Table):
    allowed: _Kinds = KINDS
    target_function: Annotated[Number, between(0.1, 20)] | None = None
    replace_infill: Switch = True
    door_mm: tuple[_Size, _Size] | None = None
    effort: Annotated[Number, between(0.1, 100)] = 1.0
    costs: CostsTable = CostsTable()
    forbidden: tuple[ForbiddenEntry, ...] = ()
