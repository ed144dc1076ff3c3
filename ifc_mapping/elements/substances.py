"""What a material's name says that it is, in the languages in which models are commonly written."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal, TypeAlias

Substance: TypeAlias = Literal[
    "concrete",
    "masonry",
    "block",
    "aerated",
    "steel",
    "aluminium",
    "timber",
    "glass",
    "board",
    "finish",
    "insulation",
    "unknown",
]

# The first that matches decides, so "concrete block" is a block, "Stahlbeton" is concrete, and the steel
# "STEEL/C245" is no concrete grade.
_VOCABULARY: tuple[tuple[Substance, str], ...] = (
    (
        "aerated",
        r"aerated|autoclaved|\baac\b|\balc\b|porenbeton|gasbeton|cellenbeton|cellulaire|ytong|加气|気泡"
        r"|газобетон|пенобетон",
    ),
    (
        "block",
        r"concrete (masonry|block)|\bcmu\b|blockwork|betonstein|parpaing|\bblo(c|co|que|cco)s? (?!\w\b)|砌块"
        r"|alvenaria de concreto|ブロック|블록|^cb( ?1\d0)?$|\bcb ?(wall|壁|造|積)",
    ),
    ("finish", r"screed|estrich|mortar|mortel|砂浆|モルタル|contrapiso|argamassa|стяжка"),
    (
        "concrete",
        r"concret|beton|hormigon|calcestruzzo|betao|cemento armato|\bcls\b|\brcc?\b|\bstb\b|zelbet"
        r"|in.?situ|cast.in.place|precast|コンクリ|混凝土|砼|콘크리트|бетон|\bжб\b|be tong|\bfc ?=?\d{2}",
    ),
    (
        "masonry",
        r"masonry|brick|\bblock(?! \w\b)|mauerwerk|(?<!dach)ziegel|kalksand|kalkzand|baksteen"
        r"|metselwerk|brique|maconnerie|ladrillo|mamposteria|albanileria|alvenaria|tijolo|muratura|matton"
        r"|laterizi|stone|砖(?!瓦)|磚|砌体|煉瓦|れんが|レンガ|組積|벽돌|кирпич|кладка",
    ),
    (
        "insulation",
        r"insulat|damm(ung|stoff)|isol(atie|ation|ant|ament|azion|ier|er)|aisla(nte|miento)"
        r"|\b[ex]ps\b|wool|foam|\bair\b|cavity|\bluft"
        r"|(metal|steel).{0,3}(stud|furring)|保温|隔热|空气|断熱|空気|軽量鉄骨|\blgs\b|단열|утепл",
    ),
    ("aluminium", r"alumin|アルミ|铝|알루미|алюмин|\bu?pvc\b|plastic"),
    (
        "steel",
        r"steel|stahl|staal|acier|acero|acciaio|\baco\b|\biron\b|metal|zinc|\bs ?(235|275|355|460)"
        r"|\b(ss|sn|sm|stkr?|bcr|bcp) ?\d{3}|\bq(235|345|355)|\ba(36|992)\b|鋼|鉄骨|金属|钢|철골|강재|сталь"
        r"|металл|\b(stal|ocel|celik)\b",
    ),
    (
        "timber",
        r"timber|wood|lumber|glulam|\bclt\b|\blvl\b|\bgl ?[23]\d[hc]?\b|\bosb\b|holz|(?<!wit)hout|\bbois\b"
        r"|\b(pine|oak|fir|spruce|larch|cedar|douglas|spf|bsh|kvh|studs?|bamboo|fichte|eiche|tra|puu)\b"
        r"|drewn|drevo|limtr|ahsap|杉|檜|桧|ヒノキ|スギ"
        r"|madera|madeira|legno|parquet|木|集成材|合板|목재|дерев|древес",
    ),
    ("glass", r"glass|glaz|\bglas\b|verre|vidrio|vidro|vetro|ガラス|玻璃|유리|стекл"),
    ("board", r"gyps|\bgyp\b|plasterboard|drywall|gips|platre|yeso|gesso|石膏|せっこう|ボード|석고|гипс"),
    (
        "finish",
        r"paint|plaster|render|stucco|finish|coating|\btiles?\b|shingle|\bslate|asphalt|bitum|membrane|carpet"
        r"|proofing|putz|fliese|dachziegel|enduit|tuile|reboco|telhas?\b|\btejas?\b|intonaco|ceramic|涂|抹灰"
        r"|瓦|沥青|防水|塗|仕上|タイル|штукатур",
    ),
    ("concrete", r"\bc ?\d{2} ?[/-] ?\d{2,3}\b"),
)
_PATTERNS = tuple((substance, re.compile(words)) for substance, words in _VOCABULARY)
_BARE_GRADE = re.compile(r"(c|b|m|ha|в)[ -]?[1-8][05]")


@lru_cache(maxsize=1024)
def normalise(name: str) -> str:
    """Lower case and full-width katakana, without Latin accents, invisible marks or underscores."""
    visible = "".join(letter for letter in name if unicodedata.category(letter) != "Cf")
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", visible))
    return unicodedata.normalize("NFKC", bare).casefold().replace("_", " ").strip()


@lru_cache(maxsize=1024)
def substance_in(name: str) -> Substance:
    """From the name of a material, a type or an element."""
    # A word also ends where Latin letters meet another script, as in "RC造".
    text = re.sub(r"(?<=[a-z0-9])(?=[\u3000-\uffff])|(?<=[\u3000-\uffff])(?=[a-z])", " ", normalise(name))
    return next((substance for substance, words in _PATTERNS if words.search(text)), "unknown")


def material_substance(name: str) -> Substance:
    """A material, unlike an element, that is called just "C30" is concrete."""
    return "concrete" if _BARE_GRADE.fullmatch(normalise(name)) else substance_in(name)
