"""The wall schedule: each type of leg with its curtains, its ends and its laps."""

from collections.abc import Iterator, Sequence

from tulangan.detailing.model.wall_design import WallSteel
from tulangan.drawings.callouts import lengths_text
from tulangan.drawings.naming import listed_names, natural
from tulangan.drawings.sheet.layout import Group
from tulangan.drawings.sheet.lettering import SMALL
from tulangan.drawings.sheet.signs import LEFT
from tulangan.drawings.sheet.table import Cell
from tulangan.drawings.views.common.tables import TableRow, titled_table
from tulangan.drawings.views.context import member_style
from tulangan.drawings.views.typical import alike
from tulangan.drawings.views.walls.legs import Walls


def wall_schedule(walls: Walls) -> Iterator[Group]:
    context, say = walls.context, walls.context.say
    types = alike(sorted(walls.steel, key=lambda leg: natural(walls.mark(leg))), walls.mark)
    titles = (
        say("TYPE", "TIPE"),
        say("THICKNESS\nx LENGTH", "TEBAL x\nPANJANG"),
        say("VERTICAL\nWEB BARS", "VERTIKAL\nBADAN"),
        say("VERTICAL,\nEACH END", "VERTIKAL\nTIAP UJUNG"),
        "HORIZONTAL",
        say("BOUNDARY\nHOOPS", "SENGKANG\nELEMEN BATAS"),
        say("WEB\nCROSSTIES", "IKAT SILANG\nBADAN"),
        say("LAP", "PANJANG\nLEWATAN"),
        say("COVER", "SELIMUT"),
        say("STOREYS", "LANTAI"),
        say("SECTION", "POTONGAN"),
    )
    rows = [_row(walls, legs) for legs in types]
    return titled_table(context, say("WALL SCHEDULE", "TABEL PENULANGAN DINDING"), titles, rows)


def _web_ties_text(steel: WallSteel) -> str:
    return f"D{steel.tie_diameter:.0f}-{steel.horizontal.spacing:.0f}" if steel.web_ties else "-"


def _zones_text(steel: WallSteel) -> str:
    labels = (f"{zone.legs[0]}/{zone.legs[1]}{zone.label}" for zone in steel.zones)
    return "\n".join(dict.fromkeys(labels)) or "-"


def _row(walls: Walls, legs: Sequence[int]) -> TableRow:
    """What the mark does not fix is given for all the legs."""
    context, leg, steel = walls.context, walls.legs[legs[0]], walls.steel[legs[0]]
    failing, steels = any(map(walls.fails, legs)), [walls.steel[other] for other in legs]
    texts = (
        f"{leg.thickness:.0f} x {leg.length:.0f}",
        steel.vertical.label if len(steel.places) > 2 * steel.end_pairs else "-",
        steel.end_label if steel.end_pairs else "-",
        steel.horizontal.label,
        _zones_text(steel),
        " / ".join(dict.fromkeys(map(_web_ties_text, steels))),
        lengths_text(lap for own in steels for lap in own.laps),
        lengths_text(own.cover for own in steels),
    )
    cells = [
        Cell(context.flagged(walls.mark(legs[0]), failing), member_style(failing, SMALL)),
        *(Cell(text, widest=26) for text in texts),
        Cell(context.storeys(map(walls.floors, legs)), LEFT, widest=50),
        Cell(listed_names(walls.section_of[other] for other in legs), LEFT, widest=36),
    ]
    return TableRow(cells, walls.mark(legs[0]), failing)
