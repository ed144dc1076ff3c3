"""Which elements an entry's `match` means."""

import re
import unicodedata
from collections.abc import Collection
from fnmatch import translate
from functools import lru_cache

from taishin.analysis.building import Identity

SHORTEST_ID_FRAGMENT = 6
"""GlobalIds are random text, so a pattern with fewer characters of its own, such as the mark "2G*",
would catch strangers by chance."""


def matching(pattern: str, candidates: Collection[Identity]) -> set[Identity]:
    """Those whose mark, name, type name or GlobalId fits the glob.

    The strictest reading that finds anything is taken: brackets as written before brackets as a set of
    characters, and names in their own case before any case. So "B1" leaves a beam "b1" alone, and
    "C[12]" a column "C1", where the model has both.
    """
    pattern = _plain(pattern)
    may_be_id = len(re.sub(r"\[.*?\]|[*?]", "", pattern)) >= SHORTEST_ID_FRAGMENT
    is_literal = not re.search(r"[*?]", pattern)
    for flags in (re.NOFLAG, re.IGNORECASE):
        for glob in dict.fromkeys((pattern.replace("[", "[[]"), pattern)):
            fits_name, fits_id = re.compile(translate(glob), flags).match, re.compile(translate(glob)).match
            found = {
                one
                for one in candidates
                if any(map(fits_name, _names(one, is_literal))) or (may_be_id and fits_id(one.guid))
            }
            if found:
                return found
    return set()


@lru_cache(maxsize=2**16)
def _names(one: Identity, by_parts: bool) -> tuple[str, ...]:
    """Some programs name an element "family:type:id". A plain mark may be any of those parts."""
    whole = [_plain(own) for own in (one.name, one.type_name, *filter(None, [one.mark]))]
    parts = (part.strip() for own in whole if by_parts for part in own.split(":"))
    return tuple(dict.fromkeys((*whole, _plain(one.label) if one.label != one.guid else whole[0], *parts)))


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("\ufeff", "").strip()
