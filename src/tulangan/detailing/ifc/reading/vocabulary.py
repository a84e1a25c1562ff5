"""What names say of a material or a member, in the languages that exports come in."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

Substance = Literal[
    "concrete",
    "masonry",
    "light-masonry",
    "steel",
    "aluminium",
    "timber",
    "glass",
    "finish",
    "board",
    "insulation",
    "air",
    "unknown",
]

# Words are matched without case or accents, and `<` and `>` mark the ends of a word. The first
# match wins: a concrete block is masonry, and Stahlbeton is concrete.
_SUBSTANCES: tuple[tuple[Substance, str], ...] = (
    (
        "light-masonry",
        "hebel|bata ringan|<aac>|autoclav|aerated|porenbeton|gasbeton|ytong|加气|"
        "beton cellulaire|<alc>",
    ),
    (
        "masonry",
        "masonry|brick|<blockwork|concrete.{0,3}block|<cmu>|<bata>|batako|<batu kali|"
        "conblock|mauerwerk|ziegel|kalksand|ladrillo|mamposter|bloque|<bloco|alvenaria|"
        "tijolo|brique|parpaing|maconnerie|metselwerk|baksteen|muratura|laterizio|<gach>|砌|"
        "砖墙|红砖|普通砖|ブロック|れんが|レンガ|벽돌|조적|кирпич",
    ),
    ("finish", "screed|lean concrete|blinding|lantai kerja|rabat"),
    (
        "concrete",
        "concret|beton|hormigon|calcestruzzo|cemento armato|betao|be tong|konkrit|<rcc?>|"
        "<stb>|in.?situ|cast.in.place|precast|pracetak|混凝土|砼|コンクリート|콘크리트|бетон|"
        "คอนกรีต",
    ),
    ("aluminium", "alumin|baja ringan|铝|アルミ"),
    (
        "steel",
        "steel|<metal|<baja>|<besi>|stahl|acero|acier|acciaio|<staal|<aco>|<s[234][2-7]5>|"
        "<bj ?[345]\\d>|<ss ?400|<a36>|<a992|<i?wf>|<ipe>|<he[abm]>|<[rsc]hs>|<pfc>|<[cu]np>|"
        "钢|鋼|鉄骨|金属|сталь",
    ),
    ("timber", "timber|wood|lumber|glulam|<clt>|<kayu|holz|madera|madeira|<bois>|<hout|legno|木"),
    ("glass", "<glas|glazing|<kaca>|vidrio|<verre>|玻璃|ガラス"),
    ("insulation", "insulat|isolasi|insulasi|dammung|aislam|isolant|<[ex]ps>|wool|隔热|保温|断熱"),
    ("board", "gyps|gips|plasterboard|drywall|<grc>|partisi|<stud>|石膏"),
    (
        "finish",
        "mortar|plaster|plester|<spesi|<acian|adukan|<tiles?>|keramik|ceramic|granit|marmer|"
        "marble|genteng|render|stucco|estrich|putz|mortero|asphalt|bitum|waterproof|stone|"
        "砂浆|面砖|瓦|沥青|モルタル|タイル",
    ),
    ("air", "<air (gap|space|layer)|^air$|cavity|<luft|udara|空气"),
)
_WORDS = {
    "beam": "<beams?>|girder|<balok|<sloo?f|<ring ?bal|<vigas?>|poutre|<trager|unterzug|<balk|"
    "<trave>|梁|балка",
    "column": "<columns?>|<kolom|<columnas?>|<pilar|poteau|stutze|pilastro|柱|колонна",
    "slab": "<slabs?>|<floors?>|<pelat|<plat>|<dak>|<losas?>|<dalle|<decke|楼板|スラブ",
    "wall": "<walls?>|<dinding|<muros?>|<voile|<wand>|墙|壁",
    "footing": "footing|<piles?>|pile ?cap|<raft>|[pf]ondasi|foot ?plat|<poer>|tiang pancang|"
    "bore ?pile|zapata|sapata|semelle|fundament|独立基础|条形基础|承台|桩|フーチング",
    "ground": "on.?grade|on.?ground|ground.?bearing|contrapiso|solera|bodenplatte|dallage|"
    "atas tanah|地坪|土間",
    "shear-wall": "shear|geser|<core>|<sw ?\\d*>|retaining|penahan|estructural|<voile|剪力墙|耐震",
    "practical": "praktis|practical|<kp ?\\d*>|构造柱",
    "lintel": "lintel|<late?[iy]u?>|praktis|<sturz|dintel|过梁",
    "precast": "precast|pracetak|fertig|prefabri|预制",
    "lightweight": "light.?weight|beton ringan|leichtbeton|beton leger|轻骨料|軽量",
    "stair": "<stair|<tangga|bordes|landing|treppe|escal|楼梯|階段",
}


def _compiled(words: str) -> re.Pattern[str]:
    return re.compile(words.replace("<", "(?<![a-z])").replace(">", "(?![a-z])"))


def plain(text: str) -> str:
    """Lower case, and Latin letters without their accents."""
    letters = re.sub("(?<=[a-z])[\u0300-\u036f]+", "", unicodedata.normalize("NFKD", text.lower()))
    return unicodedata.normalize("NFC", letters).replace("_", " ")


_SUBSTANCE_PATTERNS = [(name, _compiled(words)) for name, words in _SUBSTANCES]
_WORD_PATTERNS = {name: _compiled(words) for name, words in _WORDS.items()}
CONCRETE_WORDS = dict(_SUBSTANCE_PATTERNS)["concrete"].pattern
_SIDE = r"(\d{2,4}|[01][.,]\d\d?)"
_SIZE = re.compile(rf"(?<![\d.,]){_SIDE} ?(?:[mc]?m)? ?[x×*/] ?{_SIDE}(?!\d)", re.IGNORECASE)


@lru_cache(maxsize=4096)
def substance_in(text: str) -> Substance:
    words = plain(text)
    return next((name for name, known in _SUBSTANCE_PATTERNS if known.search(words)), "unknown")


@lru_cache(maxsize=4096)
def hints_in(text: str) -> frozenset[str]:
    """Which of the kinds of member listed above the text speaks of."""
    words = plain(text)
    return frozenset(name for name, known in _WORD_PATTERNS.items() if known.search(words))


@lru_cache(maxsize=4096)
def size_in(text: str) -> tuple[float, float] | None:
    """A section such as 300x600, 30/60 or 0.3x0.6: in mm, the smaller side first."""
    found = _SIZE.search(re.sub(r"(?i)\bC\d\d/\d\d\b", "", text))
    if found is None:
        return None
    small, large = sorted(float(side.replace(",", ".")) for side in found.groups())
    scale = 1000 if small < 2 else 10 if small < 100 else 1
    return round(small * scale), round(large * scale)
