"""Each type of coupling beam with diagonal bars, between its two walls."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from tulangan.detailing.model.bars import BarRole
from tulangan.detailing.model.schedule import ROLE_NAMES
from tulangan.detailing.rebar.members import Member
from tulangan.drawings.callouts import hoops_text
from tulangan.drawings.locations import place_in_run
from tulangan.drawings.naming import natural
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import Group, View, fitted
from tulangan.drawings.sheet.primitives import Block
from tulangan.drawings.views.beams.section import Cut, draw_section
from tulangan.drawings.views.beams.segment import Segment
from tulangan.drawings.views.common.bars import draw_bars
from tulangan.drawings.views.common.exploded_bars import ExplodedBars
from tulangan.drawings.views.common.symbols import section_mark
from tulangan.drawings.views.common.titles import titled
from tulangan.drawings.views.common.with_sections import named, with_sections
from tulangan.drawings.views.context import Context
from tulangan.drawings.views.geometry.axes import ALONG, ELEVATION, run_axes
from tulangan.drawings.views.geometry.bundles import bundles
from tulangan.drawings.views.geometry.cuts import hoop_stations
from tulangan.drawings.views.typical import alike

_SCALE = 25
_AROUND = 120.0  # of the walls, beyond the bars
_CUTS = {"A": 0.08, "B": 0.5}  # shares of the clear span


def coupling_details(context: Context) -> Iterator[Group]:
    frame, designs, bar_index = context.frame, context.design.spans, context.bar_index

    def signature(index: int) -> object:
        marks = frozenset(context.result.bars.marks[i] for i in bar_index.of([("span", index)]))
        return designs[index].mark, marks

    diagonal = [index for index, design in enumerate(designs) if design.diagonals]
    for group in alike(sorted(diagonal, key=lambda i: natural(designs[i].mark)), signature):
        index, span = group[0], frame.spans[group[0]]
        run, places = place_in_run(frame, index)
        axes = run_axes(frame, run)
        pieces = bar_index.pieces(bar_index.of([("span", index)]), axes)
        ends = [end for piece in pieces for end in piece.reach(ALONG)]
        reach = min(ends) - _AROUND, max(ends) + _AROUND
        segment = Segment(context, run, axes, places, reach, pieces)
        cuts = {
            letter: Cut(index, 0, span.start + share * span.clear, pieces, segment.datum)
            for letter, share in _CUTS.items()
        }
        elevation = fitted(partial(_elevation, segment, group, cuts), _SCALE, context.paper)
        draws = [partial(_section, context, letter, cut) for letter, cut in cuts.items()]
        yield from with_sections(context, designs[index].mark, draws, elevation)


def _section(context: Context, letter: str, cut: Cut, scale: float) -> Block:
    canvas = draw_section(context, cut, scale, labelled=True)
    return named(canvas, letter, -context.frame.spans[cut.span].offset)


def _elevation(segment: Segment, group: Sequence[int], cuts: dict[str, Cut], k: float) -> View:
    context, canvas, pieces = segment.context, Canvas(k), segment.pieces
    span, design = context.frame.spans[group[0]], context.design.spans[group[0]]
    (left, soffit, right, top), window = segment.body, segment.window(_AROUND)
    segment.draw_concrete(canvas, window)
    diagonals = [piece for piece in pieces if piece.role == "diagonal"]
    others = [piece for piece in pieces if not piece.transverse and piece.role != "diagonal"]
    draw_bars(canvas, [piece for piece in pieces if piece.role == "hoop"], ELEVATION)
    draw_bars(canvas, others, ELEVATION, layer=Layer.OTHER)
    draw_bars(canvas, diagonals, ELEVATION, thick=True)
    for letter, cut in cuts.items():
        section_mark(canvas, letter, (cut.at, soffit - 0.6 * k), (0.0, -1.0), (1.0, 0.0))
    line = min(window[1], soffit - 8 * k) - 6 * k
    ends = [end for piece in diagonals for end in piece.reach(ALONG)]
    canvas.chain([min(ends), span.start, span.end, max(ends)], line, origin=line + 4 * k)
    canvas.dimension(soffit, top, left - 5 * k, vertical=True, origin=left - k)
    count, middle = len(hoop_stations(pieces, ALONG)), (span.start + span.end) / 2
    canvas.label(f"{count}× {hoops_text(design, design.cuts[0])}", [(middle, line - 2.6 * k)])
    if own := design.diagonals:
        degrees, bars = (
            context.number(math.degrees(own.angle), 1),
            f"{own.count}D{own.diameter:.0f}",
        )
        text = context.say(
            f"Two diagonal groups of {bars} at {degrees}°\n{own.embedment:.0f} into each wall",
            f"Dua kelompok diagonal {bars}, sudut {degrees}°\n"
            f"tertanam {own.embedment:.0f} di tiap dinding",
        )
        canvas.label(text, [(middle, window[3] + 5 * k)], to=(middle, (soffit + top) / 2))
    roles: tuple[BarRole, ...] = "diagonal", "top", "side", "bottom"
    groups = [
        (ROLE_NAMES[role].of(context.language), bundles([p for p in pieces if p.role == role]))
        for role in roles
    ]
    ExplodedBars(canvas.scale, (left, right)).draw(canvas, groups)
    members: list[Member] = [("span", index) for index in group]
    title = (
        f"{context.say('COUPLING BEAM', 'BALOK KOPEL')} {design.mark} ({span.b:.0f} x {span.h:.0f})"
    )
    where = context.whereabouts([place_in_run(context.frame, index) for index in group])
    return titled(context, canvas, title, [design.mark], where, members)
