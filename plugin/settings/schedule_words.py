"""What the columns of a schedule, and the places along a member, may be called."""

from taishin.settings.sheets import heading


def _each(words: dict[str, str]) -> dict[str, str]:
    return {heading(name): key for key, names in words.items() for name in (key, *names.split("|"))}


PLACES = _each(
    {
        "all": "whole|全断面|全域|全",
        "ends": "both ends|support|supports|端部|両端",
        "left": "left end|start|始端|左端",
        "right": "right end|終端|右端",
        "outer": "outer end|外端",
        "inner": "inner end|内端",
        "span": "middle|mid|midspan|centre|center|中央|中央部",
        "head": "top|柱頭",
        "foot": "bottom|柱脚",
    }
)
KINDS = _each({"columns": "column|柱", "beams": "beam|girder|梁|大梁|小梁", "walls": "wall|壁|耐震壁"})

_FACES = {"top": "top bars|上端筋|上端|上端主筋", "bottom": "bottom bars|下端筋|下端|下端主筋"}
COLUMNS = _each(
    {
        "mark": "member|member mark|type mark|match|符号|記号|部材符号|部材名",
        "storey": "story|storeys|floor|level|階|層",
        "kind": "member type|category|種別|部位|部材種別",
        "position": "location|位置",
        "size": "section|b x d|b×d|断面|断面寸法|寸法",
        "bars": "main bars|mesh|主筋|壁筋",
        "hoops": "stirrups|hoops stirrups|ties|links|帯筋|フープ|あばら筋|肋筋|スターラップ|せん断補強筋",
        "fy_mpa": "fy|grade|steel|主筋材質|主筋種別|鉄筋",
        "hoop_fy_mpa": "hoop fy|stirrup fy|fyw|hoop grade|帯筋材質|あばら筋材質",
        "fc_mpa": "fc|fck|concrete|コンクリート|設計基準強度",
        "cover_mm": "cover|かぶり|かぶり厚さ",
        "slit": "slits|スリット",
        "slit_mm": "slit width|スリット幅",
        "dowels": "振れ止め筋",
        "tendon_area_mm2": "tendon area",
        "tendon_fy_mpa": "tendon fy",
        "prestress_kn": "prestress",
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
OTHER_NAMES = _each({"mark": "name|type|id|名称"})
"""For the mark, where no column has one of its own names."""
