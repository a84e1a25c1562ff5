"""The bar bending schedule, and its totals."""

from collections import defaultdict
from collections.abc import Iterator

from tulangan.detailing.model.schedule import BentForm, Position, grade_name
from tulangan.drawings.naming import listed_names
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import Group
from tulangan.drawings.sheet.lettering import SMALL, wrapped
from tulangan.drawings.sheet.signs import LEFT, RIGHT, Style
from tulangan.drawings.sheet.table import Cell, heading
from tulangan.drawings.views.common.bar_shapes import form_sketch
from tulangan.drawings.views.common.tables import TableRow, titled_table
from tulangan.drawings.views.context import Context, member_style

_SCALE = 1
_CRANK = 45.0  # degrees: legs that bend less lie side by side, and their labels need room
_MEMBERS_WIDTH = 34.0


def bending_schedule(context: Context) -> Iterator[Group]:
    schedule, say = context.result.schedule, context.say
    used_in: defaultdict[str, set[str]] = defaultdict(set)
    for line in schedule.lines:
        used_in[line.position.mark].add(line.member)
    titles = (
        say("MARK", "No."),
        say("BAR", "DIA."),
        say("SHAPE\n(outside sizes)", "BENTUK\n(ukuran luar)"),
        say("BENDS\nMANDREL", "TEKUKAN\nDIA. DALAM"),
        say("CUT\nLENGTH", "PANJANG\nPOTONG"),
        say("COUNT", "JUMLAH"),
        "kg/m",
        say("MASS\n(kg)", "BERAT\n(kg)"),
        say("USED IN", "DIPAKAI PADA"),
    )
    rows = [_row(context, position, used_in[position.mark]) for position in schedule.positions]
    title = say("BAR BENDING SCHEDULE", "DAFTAR PEMBENGKOKAN TULANGAN")
    if rows:
        yield from titled_table(context, title, titles, rows, _SCALE)
        yield from _totals(context)


def _row(context: Context, position: Position, members: set[str]) -> TableRow:
    form, failing = position.form, position.failing
    angles = dict.fromkeys(context.number(abs(leg.bend)) + "°" for leg in form.legs if leg.bend)
    bends = [" ".join(angles), f"Ø{form.mandrel:.0f}"] if angles else ["-"]
    if any(leg.twist for leg in form.legs):
        twists = dict.fromkeys(context.number(leg.twist) + "°" for leg in form.legs if leg.twist)
        bends.append(f"{context.say('twist', 'puntir')} {' '.join(twists)}")
    names = wrapped(listed_names(members), _MEMBERS_WIDTH, SMALL, most=2)
    cells = [
        Cell(context.flagged(position.mark, failing), member_style(failing, SMALL)),
        Cell(f"D{position.diameter:.0f}"),
        Cell(form_sketch(form, _SCALE, _sketch_height(form))),
        Cell("\n".join(bends), widest=22.0),
        Cell(f"{position.cut_length:.0f}", RIGHT),
        Cell(str(position.count), RIGHT),
        Cell(context.number(position.kg_per_m, 3), RIGHT),
        Cell(context.number(position.mass, 1), RIGHT),
        Cell("\n".join(names), Style(align="left", layer=Layer.FAIL) if failing else LEFT),
    ]
    return TableRow(cells, position.mark, failing)


def _sketch_height(form: BentForm) -> float:
    """In mm on paper."""
    if form.code in ("HOOP", "RING", "SPIRAL", "BENT", "3D"):
        return 11.0
    cranks = sum(0 < abs(leg.bend) < _CRANK for leg in form.legs)
    return 9.0 + 2.5 * min(cranks, 4)


def _totals(context: Context) -> Iterator[Group]:
    say, number, result = context.say, context.number, context.result
    titles = (
        say("BAR", "DIAMETER"),
        say("GRADE", "MUTU"),
        say("MASS (kg)", "BERAT (kg)"),
        say("STOCK LENGTH", "PANJANG STOK"),
        say("BARS TO ORDER", "BATANG DIPESAN"),
        say("OFFCUTS", "SISA POTONGAN"),
    )
    rows = []
    for stock in result.cutting.stocks:
        kind = stock.diameter, stock.fy
        mass = sum(p.mass for p in result.schedule.positions if (p.diameter, p.fy) == kind)
        figures = (
            number(mass, 1),
            str(stock.stock),
            str(stock.bars),
            f"{number(stock.waste_pct, 1)} %",
        )
        names = Cell(f"D{stock.diameter:.0f}"), Cell(grade_name(stock.fy))
        rows.append(TableRow([*names, *(Cell(figure, RIGHT) for figure in figures)]))
    total = number(result.schedule.total.mass, 1)
    waste = f"{number(result.cutting.waste_pct, 1)} %"
    sums = [
        heading("TOTAL", 2),
        heading(total, style=RIGHT),
        Cell("", span=2),
        heading(waste, style=RIGHT),
    ]
    failing = any(position.failing for position in result.schedule.positions)
    rows.append(TableRow(sums, say("totals", "rekapitulasi"), failing))
    return titled_table(
        context, say("STEEL BY DIAMETER", "REKAPITULASI TULANGAN"), titles, rows, _SCALE
    )
