"""The bar bending schedule, and its totals."""

from collections import defaultdict
from collections.abc import Iterator

from tulangan.detailing.model.schedule import Position, grade_name
from tulangan.drawings.naming import listed_names
from tulangan.drawings.sheet.canvas import LEFT, RIGHT, Style
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import Group
from tulangan.drawings.sheet.lettering import SMALL, wrapped
from tulangan.drawings.sheet.table import Cell, Row, heading, paged_table
from tulangan.drawings.views.common.bar_shapes import form_sketch
from tulangan.drawings.views.common.tables import headed
from tulangan.drawings.views.context import Context, closed, member_style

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
    if not rows:
        return
    title = say("BAR BENDING SCHEDULE", "DAFTAR PEMBENGKOKAN TULANGAN")
    head = [list(map(heading, titles))]
    for page, held in paged_table(head, rows, _SCALE, context.paper.room[1] - 10):
        positions = schedule.positions[held]
        marks = [position.mark for position in positions]
        yield Group.of(closed(headed(page, title), marks, False, any(p.failing for p in positions)))
    yield from _totals(context)


def _row(context: Context, position: Position, members: set[str]) -> Row:
    form, failing = position.form, position.failing
    angles = dict.fromkeys(context.number(abs(leg.bend)) + "°" for leg in form.legs if leg.bend)
    bends = [" ".join(angles), f"Ø{form.mandrel:.0f}"] if angles else ["-"]
    if any(leg.twist for leg in form.legs):
        twists = dict.fromkeys(context.number(leg.twist) + "°" for leg in form.legs if leg.twist)
        bends.append(f"{context.say('twist', 'puntir')} {' '.join(twists)}")
    names = wrapped(listed_names(members), _MEMBERS_WIDTH, SMALL, most=2)
    cranks = sum(0 < abs(leg.bend) < _CRANK for leg in form.legs)
    size = (
        11.0
        if form.code in ("HOOP", "RING", "SPIRAL", "BENT", "3D")
        else 9.0 + 2.5 * min(cranks, 4)
    )
    return [
        Cell(context.flagged(position.mark, failing), member_style(failing, SMALL)),
        Cell(f"D{position.diameter:.0f}"),
        Cell(form_sketch(form, _SCALE, size)),
        Cell("\n".join(bends), widest=22.0),
        Cell(f"{position.cut_length:.0f}", RIGHT),
        Cell(str(position.count), RIGHT),
        Cell(context.number(position.kg_per_m, 3), RIGHT),
        Cell(context.number(position.mass, 1), RIGHT),
        Cell("\n".join(names), Style(align="left", layer=Layer.FAIL) if failing else LEFT),
    ]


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
    rows: list[Row] = []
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
        rows.append([*names, *(Cell(figure, RIGHT) for figure in figures)])
    total = number(result.schedule.total.mass, 1)
    waste = f"{number(result.cutting.waste_pct, 1)} %"
    rows.append(
        [
            heading("TOTAL", 2),
            heading(total, style=RIGHT),
            Cell("", span=2),
            heading(waste, style=RIGHT),
        ]
    )
    title = say("STEEL BY DIAMETER", "REKAPITULASI TULANGAN")
    failing = any(position.failing for position in result.schedule.positions)
    for page, _ in paged_table(
        [list(map(heading, titles))], rows, _SCALE, context.paper.room[1] - 10
    ):
        yield Group.of(closed(headed(page, title), [say("totals", "rekapitulasi")], False, failing))
