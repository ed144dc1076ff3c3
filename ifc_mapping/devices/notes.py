"""Which elements may be isolators or dampers, and what their classes, names and properties say of them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import ifcopenshell
from ifcopenshell import entity_instance
from ifcopenshell.util.element import get_pset, get_type

from taishin.analysis.detailing import DAMPER_RANGES, ISOLATOR_RANGES
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.own_sets import DAMPER_SET, ISOLATOR_SET, OwnSet
from taishin.ifc_mapping.elements.substances import normalise
from taishin.ifc_mapping.geometry.plan import narrowest_box
from taishin.ifc_mapping.geometry.solid import Solid

DeviceKind: TypeAlias = Literal["isolator", "damper"]

_CLASSES: dict[str, DeviceKind] = {
    "IfcVibrationIsolator": "isolator",
    "IfcBearing": "isolator",
    "IfcVibrationDamper": "damper",
}
_FITTINGS = ("IfcDiscreteAccessory", "IfcMechanicalFastener")
"""Classes that are otherwise passed over. Those of services, such as `IfcDamper`, are never devices."""
_PINS = ("POT", "DISK", "ROCKER", "CYLINDRICAL", "GUIDE", "ROLLER")

_ISOLATOR = re.compile(
    r"免震(装置|支承|ゴム|部材|材料|(?![^\x00-\x7f]))|積層ゴム|(すべり|滑り|転がり)支承|アイソレータ|隔震(橡胶)?支座|면진"
    r"|(?<![a-z])(lrb|hdrb?|nrb)(?![a-z])|(lead|high.damping).rubber|friction.pendulum"
    r"|(base|seismic).isolat(or|ion.bearing)|aislador(es)?.sismic|isolator[ei].sismic"
)
_VISCOUS = (
    r"オイルダンパ|粘性(体)?(ダンパ|制[振震]壁)|粘弾性ダンパ|[黏粘]滞阻尼"
    r"|(oil|viscous|visco.?elastic).(wall.)?damper"
)
_HYSTERETIC = (
    r"(鋼材|鋼製|履歴|摩擦|鉛|u.?[型形]|パネル)型?ダンパ|座屈拘束|アンボンドブレース|屈曲约束|(?<![a-z])brb(?![a-z])"
    r"|buckling.restrained|unbonded.brace|(hysteretic|friction|yielding|metallic).damper"
)
_DAMPER = re.compile(
    rf"{_VISCOUS}|{_HYSTERETIC}|(制[振震]|免震)用?(ダンパ|ブレース|装置(?<!免震装置)|間柱)|阻尼器|seismic.damper"
)
_SOMETHING_ELSE = re.compile(
    r"基礎|ピット|継手|配管|エキスパン|カバー|被覆|架台|ガセット|取付|接合|アンカー|プレート|マスダンパ|调谐|防火|防煙|支墩"
    r"|(?<![a-z])(exp|tmd|amd|tuned|fire|smoke|gussets?|plates?|bolts?|anchors?|covers?|pedestals?|plinths?|pit"
    r"|footings?|foundations?|connections?)(?![a-z])"
)
"""What is only named after the device that it goes with, and dampers of other sorts."""


@dataclass(frozen=True)
class DeviceNotes:
    kind: DeviceKind
    is_classed: bool = False
    """Its class, our own property set or the settings say so, and not its name alone."""
    is_seismic: bool = True
    """Something says that it is meant for earthquakes, as nothing does of a plain bearing or mount."""
    is_pin: bool = False
    """It is a bearing of a kind that does not give sideways, or does not spring back."""
    as_isolator: dict[str, str | float] = field(default_factory=dict)
    as_damper: dict[str, str | float] = field(default_factory=dict)
    """Under the keys of the settings."""
    is_garbled: bool = False


class DeviceReader:
    def __init__(self, file: ifcopenshell.file) -> None:
        self._file = file
        self._isolators, self._dampers = OwnSet(file, ISOLATOR_SET), OwnSet(file, DAMPER_SET)

    def elements(self) -> Iterator[entity_instance]:
        """Those of classes that are no part of the fabric."""
        for element in self._file.by_type("IfcElement"):
            if element.is_a() in _CLASSES or (element.is_a() in _FITTINGS and self.read(element)):
                yield element

    def read(self, element: entity_instance, given: DeviceKind | None = None) -> DeviceNotes | None:
        owners = [own for own in (element, get_type(element)) if own is not None]
        words = normalise(" ; ".join(filter(None, (*(own.Name for own in owners), element.ObjectType))))
        stated = given or self._by_its_sets(owners)
        classed, named = _CLASSES.get(element.is_a()), kind_of_device(words)
        if (
            kind := given or ("damper" if classed and named == "damper" else classed) or stated or named
        ) is None:
            return None
        types = {getattr(own, "PredefinedType", None) for own in owners}
        is_seismic = bool(stated or named or kind == "damper" or "BASE" in types)
        as_isolator, is_whole = self._isolators.read(owners, ISOLATOR_RANGES)
        as_damper, is_whole_too = self._dampers.read(owners, DAMPER_RANGES, ["kind"])
        said = as_damper.pop("kind", None)
        if damping := _damping(said, as_damper, types, words):
            as_damper["kind"] = damping
        return DeviceNotes(
            kind,
            bool(classed or stated),
            is_seismic,
            not is_seismic and (not types.isdisjoint(_PINS) or _holds_sideways(element)),
            as_isolator,
            as_damper,
            not (is_whole and is_whole_too and said in (None, damping)),
        )

    def _by_its_sets(self, owners: Sequence[entity_instance]) -> DeviceKind | None:
        return (
            "damper" if self._dampers.is_on(owners) else "isolator" if self._isolators.is_on(owners) else None
        )


def kind_of_device(words: str) -> DeviceKind | None:
    """From a normalised name."""
    kind: DeviceKind | None = (
        "damper" if _DAMPER.search(words) else "isolator" if _ISOLATOR.search(words) else None
    )
    return kind if kind and not _SOMETHING_ELSE.search(words) else None


def has_the_shape_of(device: DeviceNotes, kind: str, solid: Solid) -> bool:
    """LRB and BRB are also the marks of beams, and a column may be named after the brace that it holds."""
    length, height = narrowest_box(solid.hull).length, solid.height
    if device.kind == "damper":
        is_a_brace = min(length, height) > tol.MIN_STOREY / 2 and solid.volume < solid.hull.area * height / 2
        return is_a_brace or kind in ("proxy", "member")
    return kind != "beam" and length <= tol.MAX_ISOLATOR[0] and height <= tol.MAX_ISOLATOR[1]


def _damping(said: object, values: dict[str, str | float], types: set[str | None], words: str) -> str | None:
    if said in ("viscous", "hysteretic"):
        return str(said)
    evidence = (
        ("hysteretic", "yield_kn" in values),
        ("viscous", "coefficient_kn" in values or not types.isdisjoint(("VISCOUS", "RUBBER"))),
        ("hysteretic", any(own and own.endswith(("YIELD", "FRICTION")) for own in types)),
        ("viscous", re.search(_VISCOUS, words)),
        ("hysteretic", re.search(_HYSTERETIC, words)),
    )
    return next((kind for kind, holds in evidence if holds), None)


def _holds_sideways(element: entity_instance) -> bool:
    moves = (
        get_pset(element, "Pset_BearingCommon", "DisplacementAccommodated")
        if element.is_a() == "IfcBearing"
        else None
    )
    return isinstance(moves, list | tuple) and len(moves) == 3 and sum(map(bool, moves)) < 2
