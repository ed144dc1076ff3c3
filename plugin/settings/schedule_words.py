"""What the columns of a schedule, and the places along a member, may be called."""

import re
from collections.abc import Sequence

from taishin.settings.sheets import aside, heading

DESCRIBING = ("mark", "storey", "kind", "position", "size", "remarks")
"""The keys that give a member no value."""


def _each(words: dict[str, str]) -> dict[str, str]:
    return {heading(name): key for key, names in words.items() for name in (key, *names.split("|"))}


PLACES = _each(
    {
        "all": "whole|全断面|全域|全",
        "ends": "end|both ends|support|supports|端部|両端",
        "left": "left end|左|start|始端|左端",
        "right": "right end|右|終端|右端",
        "outer": "outer end|外端",
        "inner": "inner end|内端",
        "span": "middle|mid|midspan|centre|center|中央|中央部",
        "head": "top|柱頭",
        "foot": "bottom|柱脚",
    }
)
KINDS = _each({"columns": "column|柱", "beams": "beam|girder|梁|大梁|小梁", "walls": "wall|壁|耐震壁"})
SWITCHES = {
    **dict.fromkeys(("true", "yes", "y", "1", "wahr", "vrai", "○", "〇", "あり", "有", "有り"), True),
    **dict.fromkeys(("false", "no", "n", "0", "falsch", "faux", "×", "なし", "無", "無し"), False),
}

_FACES = {"top": "top bars|上端筋|上端|上端主筋", "bottom": "bottom bars|下端筋|下端|下端主筋"}
COLUMNS = _each(
    {
        "mark": "member|member mark|type mark|match|符号|記号|部材符号|部材名",
        "storey": "story|storeys|floor|level|階|層",
        "kind": "member type|category|種別|部位|部材種別",
        "position": "location|位置",
        "size": "section|b x d|b×d|断面|断面寸法|寸法",
        "bars": "main bars|mesh|主筋|壁筋|vertical bars|vertical|縦筋|たて筋|タテ筋",
        "level_bars": "horizontal bars|horizontal|横筋|よこ筋|ヨコ筋",
        "hoops": "stirrups|hoops stirrups|ties|links|帯筋|フープ|あばら筋|肋筋|スターラップ|せん断補強筋",
        "fy_mpa": "fy|grade|steel|主筋材質|主筋種別|鉄筋",
        "hoop_fy_mpa": "hoop fy|stirrup fy|fyw|hoop grade|帯筋材質|あばら筋材質",
        "fc_mpa": "fc|fck|concrete|コンクリート|設計基準強度",
        "cover_mm": "cover|かぶり|かぶり厚さ",
        "slit": "slits|スリット",
        "slit_mm": "slit width|スリット幅",
        "dowels": "振れ止め筋",
        "prestressed": "プレストレス有無",
        "tendon_area_mm2": "tendon area|aps|PC鋼材断面積|鋼材断面積",
        "tendon_fy_mpa": "tendon fy|tendon grade|fpy|PC鋼材種別|PC鋼材降伏強度",
        "prestress_kn": "prestress|effective prestress|有効プレストレス力|有効緊張力",
        "tendon_depth_mm": "tendon depth|PC鋼材位置",
        "core": "core wall|コア|コア壁",
        "end_length_mm": "end length|拘束長さ|拘束域長さ",
        "end_bars": "boundary bars|拘束域主筋",
        "end_hoops": "boundary hoops|拘束筋",
        "end_fy_mpa": "end fy|拘束域主筋材質",
        "end_hoop_fy_mpa": "end hoop fy|拘束筋材質",
        "end_cover_mm": "end cover|拘束域かぶり",
        "remarks": "remark|note|notes|comment|comments|count|quantity|no|備考|数量|本数",
        **_FACES,
    }
)
COLUMNS |= {
    joined: f"{face}_{place}"
    for face_name, face in _each(_FACES).items()
    for name, place in PLACES.items()
    for joined in (face_name + name, name + face_name)
    if place not in ("all", "head", "foot")
}
COLUMNS |= {
    joined: key if place == "all" else f"{key}@{place}"
    for key_name, key in COLUMNS.items()
    for name, place in PLACES.items()
    for joined in (key_name + name, name + key_name)
    if (key == "hoops" and name not in _FACES)
    or (key == "bars" and name in ("head", "foot", "柱頭", "柱脚"))
    or (key in _FACES and place == "all")
}
"""A key with @ is for one position, as if it stood in a row of its own."""
_OF_BARS = {name for name, key in COLUMNS.items() if key.startswith(("top", "bottom", "hoops", "bars"))}
_WITH_OTHER_NAMES = COLUMNS | _each({"mark": "name|type|id|名称"})
"""For the mark, where no column has one of its own names."""

_UNITS = {
    "_mpa": {"ksi": 6.894757, "psi": 0.006894757, "kgfcm2": 0.0980665, "kgcm2": 0.0980665},
    "_mm": {"cm": 10.0, "m": 1000.0, "in": 25.4},
    "_mm2": {"cm2": 100.0, "m2": 1e6, "in2": 645.16},
    "_kn": {"n": 1e-3, "mn": 1e3, "tf": 9.80665, "t": 9.80665, "kip": 4.448222, "kips": 4.448222},
}
_OWN_UNITS = {"_mpa": ("mpa", "nmm2"), "_mm2": ("mm2",), "_kn": ("kn",)}
"""Those that need no converting. Under any other heading, it is mm."""


def keys_of(cells: Sequence[str]) -> dict[int, str]:
    """By column, if this is a row of headings."""
    for names in (COLUMNS, _WITH_OTHER_NAMES):
        keys = {column: key for column, cell in enumerate(cells) if cell and (key := _key_of(cell, names))}
        if "mark" in keys.values():
            return keys if set(keys.values()).difference(DESCRIBING) else {}
    return {}


def is_joined(upper: str, lower: str) -> bool:
    """Whether two headings, one over the other, are a kind of bars and a position."""
    return bool(heading(upper) and heading(lower)) and heading(upper) + heading(lower) in _OF_BARS


def with_units(headings: Sequence[str], below: Sequence[str]) -> list[str] | None:
    """The headings with their units in brackets, if the row below them holds just those."""
    keys, joined = keys_of(headings), list(headings)
    units = {column: unit for column, cell in enumerate(below) if (unit := heading(cell) or aside(cell))}
    for column, unit in units.items():
        kind = "_" + keys.get(column, "").rpartition("_")[2]
        if column not in keys or unit not in (*_UNITS.get(kind, ()), *_OWN_UNITS.get(kind, ("mm",))):
            return None
        if kind in _UNITS and aside(headings[column]) != unit:
            if aside(headings[column]):
                return None
            joined[column] += f" ({unit})"
    return joined if units else None


def unit_of(cell: str, key: str) -> float:
    """What a heading such as "fc (ksi)" asks its numbers to be multiplied by."""
    return _UNITS.get(f"_{key.rpartition('_')[2]}", {}).get(aside(cell), 1.0)


def _key_of(cell: str, names: dict[str, str]) -> str | None:
    """What is in brackets is a position, or else a unit or a hint. After Top or Bottom it is not guessed."""
    name, more = heading(cell), aside(cell)
    if cell.casefold() == "end_hoops":  # Written otherwise, they are those at the ends of any member.
        return "end_hoops"
    if names.get(name) == "prestress_kn" and more in (*_OWN_UNITS["_mpa"], *_UNITS["_mpa"]):
        return None
    if more and (key := names.get(name + more)):
        return key
    is_hint = re.fullmatch(r"|mm|bars|本|本数径|nos?", more)
    return names.get(name) if is_hint or names.get(name) not in _FACES else None
