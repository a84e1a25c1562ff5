"""What would mend a wall's failing check."""

from dataclasses import replace

from tulangan.detailing.design import remedies
from tulangan.detailing.design.wall import rules
from tulangan.detailing.model.check import Check
from tulangan.detailing.model.frame import Span
from tulangan.detailing.model.geometry import round_up
from tulangan.detailing.model.text import Text
from tulangan.detailing.model.walls import Leg

# A far-off ratio says little of the size needed, as the forces change with the size.
_MOST_RATIO = 2.0
_SHORTEST = 2.0  # thicknesses
# The demand of these is the thickness needed.
_EXACT = (rules.BOUNDARY_WIDTH, rules.CURTAINS)
# The thickness grows by the ratio to this power, as these strengths rise faster than it does.
_POWERS = {rules.SECOND_ORDER: 0.1, rules.OUT_OF_PLANE: 0.5, rules.CROSS_SHEAR: 0.5}
_OTHER_REMEDIES = {
    rules.COVER: Text("needs materials.slab_cover = 20", "perlu materials.slab_cover = 20"),
    rules.LAP_ROOM: Text(
        "needs couplers or smaller bars", "perlu sambungan mekanis atau tulangan lebih kecil"
    ),
    rules.ANCHORAGE: Text(
        "needs a wall about as thick, or a deeper beam, under its whole length, or smaller bars",
        "perlu dinding yang hampir sama tebal, atau balok lebih tinggi, di bawah seluruh "
        "panjangnya, atau tulangan lebih kecil",
    ),
    rules.FLOOR_ANCHORAGE: Text(
        "needs a slab along more of its length, or ties designed for this force",
        "perlu pelat pada bagian yang lebih panjang, atau pengikat yang didesain untuk gaya ini",
    ),
    rules.NET_BENDING: Text(
        "needs the opening further from the wall's ends and floors, or larger vertical bars",
        "perlu bukaan lebih jauh dari tepi dinding dan lantai, atau tulangan vertikal lebih besar",
    ),
    rules.PIERCED_BOUNDARY: Text(
        "needs the opening moved out of the boundary element",
        "perlu bukaan dipindahkan ke luar elemen batas",
    ),
    rules.BOUNDARY_COLUMN: Text(
        "needs closer hoops over the whole height of the column, as in an SRPMK",
        "perlu sengkang lebih rapat di seluruh tinggi kolom, seperti pada SRPMK",
    ),
    rules.COLUMN_HELD_BARS: Text(
        "needs more bars in the column, each with a crosstie",
        "perlu lebih banyak tulangan pada kolom, masing-masing dengan ikat silang",
    ),
    rules.COUPLING_MIDSPAN: Text(
        "needs the load taken off it, or level bars designed for this moment",
        "perlu bebannya dipindahkan, atau tulangan horizontal yang didesain untuk momen ini",
    ),
    rules.DIAGONAL_EMBEDMENT: Text(
        "needs longer walls beside it, or headed bars",
        "perlu dinding di sampingnya lebih panjang, atau tulangan berkepala",
    ),
}


_STUB = Text(
    "is too short for its forces, and a thicker one would draw more: lengthen it, enlarge what it "
    "joins, or part it from the structure",
    "terlalu pendek untuk gayanya, dan bila ditebalkan menarik gaya lebih besar: perpanjang, "
    "perbesar komponen yang disambungnya, atau pisahkan dari struktur",
)


def wall_remedy(check: Check, leg: Leg) -> tuple[Check, float | None]:
    """Also the thickness that it asks for, if that would mend it."""
    if check.ok or check.remedy:
        return check, None
    if check.rule in _OTHER_REMEDIES:
        return replace(check, remedy=_OTHER_REMEDIES[check.rule]), None
    if check.rule == rules.BENDING and any(leg.ends) and leg.length < _SHORTEST * leg.thickness:
        return replace(check, remedy=_STUB), None
    growth = min(check.ratio, _MOST_RATIO) ** _POWERS.get(check.rule, 1.0)
    needed = round_up(
        check.demand if check.rule in _EXACT else leg.thickness * growth, remedies.SIZE_STEP
    )
    remedy = Text(f"needs a thickness of {needed:.0f}", f"perlu tebal {needed:.0f}")
    return replace(check, remedy=remedy), needed


def coupling_remedy(check: Check, span: Span) -> Check:
    if check.ok or check.remedy:
        return check
    if check.rule in _OTHER_REMEDIES:
        return replace(check, remedy=_OTHER_REMEDIES[check.rule])
    b = round_up(span.b * min(check.ratio, _MOST_RATIO), remedies.SIZE_STEP)
    remedy = Text(
        f"needs a width of {b:.0f}, in walls at least as thick",
        f"perlu lebar {b:.0f}, pada dinding yang sedikitnya setebal itu",
    )
    sizes = {remedies.WIDTH: b, remedies.DEPTH: span.h}
    return replace(check, remedy=remedy, values={**check.values, **sizes})
