"""The words for which edges of a wall are slit, as settings and properties give them."""

import re
import unicodedata

EDGES = ("left", "right", "bottom", "top")
_NAMED = {
    **dict.fromkeys(("none", "no", "false", "0", "monolithic", "なし", "無し", "無"), ()),
    **dict.fromkeys(("two sided", "2 sided", "二方", "2方"), EDGES[:2]),
    **dict.fromkeys(
        ("three sided", "3 sided", "yes", "true", "三方", "3方", "あり", "有り", "有"), EDGES[:3]
    ),
    **dict.fromkeys(("four sided", "4 sided", "四方", "4方"), EDGES),
}
_JAPANESE_EDGES = str.maketrans({"左": "left ", "右": "right ", "下": "bottom ", "上": "top "})


def slit_edges(text: str) -> tuple[bool, ...] | None:
    """For each of `EDGES`, from a name such as "three-sided" or a list such as "left, bottom"; else None."""
    plain = unicodedata.normalize("NFKC", text).lower().replace("スリット", "")
    words = re.findall(r"[^\W_]+", plain.translate(_JAPANESE_EDGES))
    edges = _NAMED.get(" ".join(words), words or None)
    return tuple(edge in edges for edge in EDGES) if edges is not None and set(edges) <= set(EDGES) else None


def slit_name(widths: tuple[float, ...]) -> str:
    """The reverse."""
    edges = tuple(edge for edge, width in zip(EDGES, widths, strict=True) if width)
    return {(): "none", EDGES[:2]: "two-sided", EDGES[:3]: "three-sided"}.get(edges, ", ".join(edges))
