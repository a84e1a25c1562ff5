"""The key to the signs and abbreviations on the sheets."""

from collections.abc import Iterator

from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import Group
from tulangan.drawings.sheet.signs import LEFT
from tulangan.drawings.sheet.table import Cell
from tulangan.drawings.views.common.bars import bar_end
from tulangan.drawings.views.common.symbols import bar_tag, section_mark
from tulangan.drawings.views.common.tables import note_scale, note_table
from tulangan.drawings.views.context import Context


def legend(context: Context) -> Iterator[Group]:
    say = context.say
    k = note_scale(context)
    tag, end, cut, hidden = (Canvas(k) for _ in range(4))
    bar_tag(tag, "12", "3D19", [(0.0, 0.0)])
    end.line(((0.0, 0.0), (14.0 * k, 0.0)), Layer.MAIN)
    bar_end(end, (14.0 * k, 0.0), -1.0, up=False)
    section_mark(cut, "A", (0.0, 0.0), (1.0, 0.0), (0.0, 1.0))
    hidden.line(((0.0, 0.0), (14.0 * k, 0.0)), Layer.SKIPPED)
    entries: tuple[tuple[Canvas | str, str], ...] = (
        (
            tag,
            say(
                "Three deformed bars of 19 mm, mark 12 in the bending schedule",
                "Tiga batang ulir 19 mm, nomor 12 pada daftar pembengkokan",
            ),
        ),
        (
            "5D19 + 2D19",
            say("Two layers, the outer one first", "Dua lapis, lapis terluar ditulis lebih dulu"),
        ),
        (
            "25× D10-150",
            say(
                "Twenty-five bars of 10 mm, at 150 mm",
                "Dua puluh lima batang 10 mm, berjarak 150 mm",
            ),
        ),
        (
            "12× 3D10-100",
            say(
                "Twelve sets of hoops with three legs, at 100 mm",
                "Dua belas set sengkang tiga kaki, berjarak 100 mm",
            ),
        ),
        (
            "3/4D10-100",
            say(
                "Column hoops with three legs along b and four along h",
                "Sengkang kolom dengan tiga kaki searah b dan empat kaki searah h",
            ),
        ),
        (
            "L=4250",
            say(
                "Cut length, along the centre line; legs are outside sizes",
                "Panjang potong pada sumbu batang; panjang kaki adalah ukuran luar",
            ),
        ),
        (end, say("End of a straight bar", "Ujung batang lurus")),
        (cut, say("Section, seen the way the flag points", "Potongan, dilihat searah bendera")),
        (
            "LB-1, LK-1",
            say(
                "The elevation of a run of beams, or of a stack of columns",
                "Gambar tampak lajur balok (LB) atau lajur kolom (LK)",
            ),
        ),
        (
            f"({context.elevation(-50)})",
            say(
                "On a plan: the member's top, from the floor's level",
                "Pada denah: muka atas elemen terhadap elevasi lantai",
            ),
        ),
        (
            "lo",
            say(
                "The confined length at each end of a column",
                "Panjang daerah terkekang pada tiap ujung kolom",
            ),
        ),
        (
            hidden,
            say(
                "Concrete in the model that is not designed", "Beton pada model yang tidak didesain"
            ),
        ),
    )
    rows = [[Cell(sign), Cell(meaning, LEFT)] for sign, meaning in entries]
    return note_table(context, say("NOTATION", "NOTASI"), [], rows)
