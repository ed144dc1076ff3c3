"""The yield stress that the name of a bar's grade stands for, in the common standards."""

import re
import unicodedata

YIELD_STRESSES = (200.0, 1500.0)
"""MPa: from the mildest round bars to the strongest hoops."""

_KSI, _KGF_PER_MM2 = 6.894757, 9.80665
_GRADES = (
    (r"(?:sdr?|srr?|usd|kss|kh|mk|spr|sbpdn?|ubp?d?) ?(\d{3,4})", 1.0),  # Japan and Korea
    (r"(?:sd|sr) ?([2-5]\d)", _KGF_PER_MM2),  # Japan, before SI
    (r"ca ?-?(25|50|60)", 10.0),  # Brazil
    (r"(?:hrbf?|hpb|rrb) ?(\d{3})", 1.0),  # China
    (
        r"(?:b|bst|fe ?e?|s|[aа](?!615)|d) ?-?([2-6]\d[05])(?! ?[x×])",
        1.0,
    ),  # Europe, India, Russia and Australia
    (r"(?:grade|gr\.?) ?(40|50|60|75|80|100)", _KSI),
    (r"grade ?([2-6]\d0)", 1.0),
    (r"(\d{3,4}) ?(?:mpa|n/mm2)", 1.0),
)
_PATTERNS = tuple((re.compile(rf"(?<![a-zа-я\d]){words}(?!\d)"), factor) for words, factor in _GRADES)


def yield_stress_in(name: str) -> float | None:
    text = unicodedata.normalize("NFKC", name).casefold().replace("_", " ")
    for pattern, factor in _PATTERNS:
        for match in pattern.finditer(text):
            if YIELD_STRESSES[0] <= (stress := round(int(match[1]) * factor)) <= YIELD_STRESSES[1]:
                return float(stress)
    return None
