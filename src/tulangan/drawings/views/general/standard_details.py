"""Hooks, development and laps for this project's bars and concrete."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from tulangan.detailing.model.bars import BarShape
from tulangan.detailing.sni.sni2847 import anchorage
from tulangan.drawings.members import concrete_strengths
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import Group
from tulangan.drawings.sheet.signs import LEFT
from tulangan.drawings.sheet.table import Cell, Row, heading
from tulangan.drawings.views.common.tables import note_scale, note_table
from tulangan.drawings.views.context import Context
from tulangan.drawings.views.geometry.pieces import TRANSVERSE

_ByDiameter = Callable[[float], float]


def _diameters(context: Context, transverse: bool) -> list[float]:
    sets = context.result.bars.sets
    return sorted({s.shape.diameter for s in sets if (s.role in TRANSVERSE) == transverse})


def _rounded_up(length: float) -> Cell:
    return Cell(str(math.ceil(length / 10 - 1e-9) * 10))


def anchorage_table(context: Context) -> Iterator[Group]:
    say, frame, fy = context.say, context.frame, context.result.settings.materials.fy
    other, top = say("other bars", "tul. lain"), say("top bars", "tul. atas")
    head: list[Row] = [
        [
            heading("", 2),
            heading(say("DEVELOPMENT ld", "PENYALURAN ld"), 2),
            heading(say("LAP, CLASS B", "LEWATAN KELAS B"), 2),
            heading(say("HOOKED ldh", "DENGAN KAIT ldh"), 2),
            heading(say("COMPRESSION", "TEKAN")),
        ],
        [
            *map(heading, ("f'c", say("BAR", "DIA."))),
            *map(Cell, (other, top, other, top)),
            *map(Cell, (say("general", "umum"), say("special joint", "HBK SRPMK"), "ldc")),
        ],
    ]
    rows: list[Row] = [
        [
            Cell(context.number(fc)),
            Cell(f"D{db:.0f}"),
            *(_rounded_up(anchorage.development_length(db, fy, fc, top=t)) for t in (False, True)),
            *(_rounded_up(anchorage.lap_length(db, fy, fc, top=t)) for t in (False, True)),
            _rounded_up(anchorage.hook_length(db, fy, fc)),
            _rounded_up(anchorage.seismic_hook_length(db, fy, fc)),
            _rounded_up(anchorage.compression_length(db, fy, fc)),
        ]
        for fc in concrete_strengths(frame)
        for db in _diameters(context, transverse=False)
    ]
    depth = f"{anchorage.TOP_BAR_CONCRETE:.0f}"
    note = say(
        "SNI 2847:2019 25.4, 25.5 and 18.8.5, for bars with at least db of cover and a clear gap "
        f"of 2 db, or of db inside hoops. A top bar has more than {depth} mm of fresh concrete "
        "under it. The details count the cover and hoops that each bar really has, so their "
        "lengths may differ.",
        "SNI 2847:2019 pasal 25.4, 25.5, dan 18.8.5, untuk selimut minimal db dan jarak bersih "
        "2 db, atau db bila bersengkang. Tulangan atas: beton segar di bawahnya lebih dari "
        f"{depth} mm. Detail memperhitungkan selimut dan sengkang yang sebenarnya, sehingga "
        "panjangnya dapat berbeda.",
    )
    rows += [[Cell(note, LEFT, span=9, widest=130)]] * bool(rows)
    title = say("DEVELOPMENT AND LAP LENGTHS", "PANJANG PENYALURAN DAN LEWATAN")
    return note_table(context, title, head, rows)


def hook_table(context: Context) -> Iterator[Group]:
    say = context.say
    bend, tail = say("INSIDE DIAMETER D", "DIAMETER DALAM D"), say("TAIL", "PERPANJANGAN")
    main = say("Main bars, 90°", "Tulangan utama, 90°")
    hoops = say("Hoops and crossties, 135°", "Sengkang dan ikat silang, 135°")
    kinds: tuple[tuple[str, int, bool, _ByDiameter, _ByDiameter], ...] = (
        (main, 90, False, anchorage.main_bend_diameter, anchorage.main_hook_tail),
        (hoops, 135, True, anchorage.hoop_bend_diameter, anchorage.hoop_hook_tail),
    )
    rows: list[Row] = []
    for name, degrees, transverse, inside, straight in kinds:
        if diameters := _diameters(context, transverse):
            columns = ([f"D{d:.0f}", f"{inside(d):.0f}", f"{straight(d):.0f}"] for d in diameters)
            figures = (Cell("\n".join(column)) for column in zip(*columns, strict=True))
            rows.append(
                [Cell(name, widest=28), Cell(_hook(degrees, note_scale(context))), *figures]
            )
    head = [
        [
            heading(say("HOOK", "KAIT"), 2),
            *map(heading, (say("BAR", "DIA."), bend, f"{tail} l ext")),
        ]
    ]
    return note_table(context, say("STANDARD HOOKS", "KAIT STANDAR"), head, rows)


def _hook(degrees: int, k: float) -> Canvas:
    canvas, turn, radius = Canvas(k), math.radians(degrees), 3.5 * k
    reach = radius * math.tan(turn / 2) + 9.0 * k
    tip = reach * math.cos(turn), -reach * math.sin(turn), 0.0
    line = BarShape(1.0, ((-28.0 * k, 0.0, 0.0), (0.0, 0.0, 0.0), tip), radius).polyline(0.2)
    canvas.line(map(tuple, line[:, :2].tolist()), Layer.MAIN, width=0.8 * k)
    centre = -radius * math.tan(turn / 2), -radius
    canvas.circle(centre, radius - 0.4 * k, Layer.HIDDEN)
    canvas.write("D", centre)
    x, y = np.mean(line[-2:, :2], axis=0)
    canvas.label("l ext", [(x + 2.0 * k, y - k)], LEFT)
    return canvas
