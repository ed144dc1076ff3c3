"""The airtightness that each prefecture of Japan asks of a dwelling (Yoon 2018, chapter 5)."""

import re
import unicodedata
from difflib import get_close_matches

COLD_REGION = 2.0
ELSEWHERE = 5.0
"""C, in cm²/m²."""

_COLD = "hokkaido:北海道 aomori:青森県 iwate:岩手県 akita:秋田県"
_MILD = """
miyagi:宮城県 yamagata:山形県 fukushima:福島県 ibaraki:茨城県 tochigi:栃木県 gunma:群馬県 saitama:埼玉県
chiba:千葉県 tokyo:東京都 kanagawa:神奈川県 niigata:新潟県 toyama:富山県 ishikawa:石川県 fukui:福井県
yamanashi:山梨県 nagano:長野県 gifu:岐阜県 shizuoka:静岡県 aichi:愛知県 mie:三重県 shiga:滋賀県 kyoto:京都府
osaka:大阪府 hyogo:兵庫県 nara:奈良県 wakayama:和歌山県 tottori:鳥取県 shimane:島根県 okayama:岡山県
hiroshima:広島県 yamaguchi:山口県 tokushima:徳島県 kagawa:香川県 ehime:愛媛県 kochi:高知県 fukuoka:福岡県
saga:佐賀県 nagasaki:長崎県 kumamoto:熊本県 oita:大分県 miyazaki:宮崎県 kagoshima:鹿児島県 okinawa:沖縄県
"""
AIRTIGHTNESS = {
    name: value
    for listed, value in ((_COLD, COLD_REGION), (_MILD, ELSEWHERE))
    for latin, japanese in (pair.split(":") for pair in listed.split())
    for name in (latin, japanese, japanese[:-1])
}


def airtightness_in(prefecture: str) -> float:
    """Raises `ValueError` if there is no such prefecture."""
    letters = unicodedata.normalize("NFKD", prefecture).lower().strip()
    name = re.sub(r"[\u0300-\u036f]|[- ](ken|fu|to|prefecture)$", "", letters)
    if name not in AIRTIGHTNESS:
        near = get_close_matches(name, AIRTIGHTNESS, n=1)
        hint = f'did you mean "{near[0].title()}"?' if near else "elsewhere, give airtightness instead"
        raise ValueError(f"it is no prefecture of Japan; {hint}")
    return AIRTIGHTNESS[name]
