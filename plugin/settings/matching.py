"""Which elements an entry's `match` means."""

import re
import unicodedata
from collections.abc import Collection
from fnmatch import translate

from taishin.analysis.building import Identity

SHORTEST_ID_FRAGMENT = 6
"""GlobalIds are random text, so a pattern with fewer characters of its own, such as the mark "2G*",
would catch strangers by chance."""


def matching(pattern: str, candidates: Collection[Identity]) -> set[Identity]:
    """Those whose name, type name or GlobalId fits the glob.

    The strictest reading that finds anything is taken: brackets as written before brackets as a set of
    characters, and names in their own case before any case. So "B1" leaves a beam "b1" alone, and
    "C[12]" a column "C1", where the model has both.
    """
    pattern = _plain(pattern)
    may_be_id = len(re.sub(r"\[.*?\]|[*?]", "", pattern)) >= SHORTEST_ID_FRAGMENT
    for flags in (re.NOFLAG, re.IGNORECASE):
        for glob in dict.fromkeys((pattern.replace("[", "[[]"), pattern)):
            fits_name, fits_id = re.compile(translate(glob), flags).match, re.compile(translate(glob)).match
            found = {
                one
                for one in candidates
                if fits_name(_plain(one.name))
                or fits_name(_plain(one.type_name))
                or (may_be_id and fits_id(one.guid))
            }
            if found:
                return found
    return set()


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("\ufeff", "").strip()
