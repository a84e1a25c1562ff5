"""The elevation of each distinct stack of columns, with its bars drawn out and its sections."""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache, partial

from tulangan.detailing.model.frame import Stack
from tulangan.detailing.rebar.members import Member
from tulangan.drawings.callouts import ENDS
from tulangan.drawings.members import stack_members
from tulangan.drawings.naming import listed_names
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layout import Group, View, even_parts, fitted
from tulangan.drawings.sheet.lettering import NORMAL, wrapped
from tulangan.drawings.sheet.primitives import Block
from tulangan.drawings.views.columns.schedule import stack_places
from tulangan.drawings.views.columns.section import (
    column_cut,
    draw_bar_key,
    draw_section,
    draw_ties,
)
from tulangan.drawings.views.columns.shaft import RUN_ON, Shaft
from tulangan.drawings.views.common.titles import titled
from tulangan.drawings.views.common.with_sections import named, with_sections
from tulangan.drawings.views.context import Context
from tulangan.drawings.views.geometry.axes import PLAN, UP, Axes, stack_axes
from tulangan.drawings.views.typical import Typical

_SCALE = 50
# In mm on paper.
_SURROUND = 62.0  # what the title and the parts beyond add to an elevation's height
_KEY_WIDTH = 45.0


def column_elevations(context: Context, typicals: Sequence[Typical]) -> Iterator[Group]:
    frame, bar_index, paper = context.frame, context.bar_index, context.paper
    sections, shafts, drawn = _Sections(context), dict[Shaft, Shaft](), cache(Shaft.draw)

    def view(shaft: Shaft, typical: Typical, name: str, places: range, scale: float) -> View:
        canvas, stacks = Canvas(scale), [frame.stacks[index] for index in typical.indices]
        canvas.add(drawn(shaft, scale))
        members: list[Member] = [("lift", s.lifts[place]) for s in stacks for place in places]
        where = f"{context.say('grid', 'as')} {', '.join(stack_places(context, typical))}"
        caption = f"{len(stacks)} {context.say('no.', 'buah')}  ·  {where}"
        title = f"{context.say('COLUMN', 'PENULANGAN KOLOM')} {name}"
        return titled(context, canvas, title, [typical.name], caption, members)

    for typical in typicals:
        stack = frame.stacks[typical.indices[0]]
        lifts, sets = [frame.lifts[i] for i in stack.lifts], bar_index.of(stack_members(stack))
        room = (paper.room[1] - _SURROUND) * _SCALE
        parts = even_parts([lift.bottom for lift in lifts], [lift.top for lift in lifts], room)
        for name, places in zip(typical.part_names(len(parts)), parts, strict=True):
            bottom = lifts[places[0]].bottom - RUN_ON if places[0] else -math.inf
            shown = bar_index.between(sets, bottom, lifts[places[-1]].top + RUN_ON)
            shaft = Shaft.of(
                context, stack, places, bar_index.pieces(shown, stack_axes(frame, stack))
            )
            shaft = shafts.setdefault(shaft, shaft)
            elevation = fitted(partial(view, shaft, typical, name, places), _SCALE, paper)
            yield from with_sections(context, name, sections.of(shaft, stack, shown), elevation)


class _Sections:
    """What stands beside the elevations. Each is drawn once, and then serves all that show it."""

    def __init__(self, context: Context) -> None:
        self._context, self._keys = context, dict[Hashable, Block]()
        designs = reversed(list(enumerate(context.design.lifts)))
        lift_of = {design.mark: index for index, design in designs}
        self._cut = cache(lambda mark: column_cut(context, lift_of[mark], ENDS))
        self._section, self._ties = cache(self._draw_section), cache(self._draw_ties)

    def of(self, shaft: Shaft, stack: Stack, sets: Sequence[int]) -> list[Callable[[float], Block]]:
        """`sets` are those of the shaft's pieces."""
        marks = tuple(dict.fromkeys(storey.mark for storey in reversed(shaft.storeys)))
        draws = [partial(self._section, mark) for mark in marks]
        if any(self._cut(mark).ring for mark in marks):
            draws.append(partial(self._ties, marks))
        for sheaf in shaft.mixed_sheaves:
            at, names = sum(sheaf[0].reach) / 2, {bundle.piece.mark for bundle in sheaf}
            pieces = zip(sets, shaft.pieces, strict=True)
            own = [i for i, piece in pieces if piece.mark in names and piece.overlaps(UP, at, at)]
            draws.append(partial(self._bar_key, stack, own, at))
        return [*draws]

    def _draw_section(self, mark: str, scale: float) -> Block:
        return named(draw_section(self._context, self._cut(mark), scale, labelled=True), mark)

    def _draw_ties(self, marks: tuple[str, ...], scale: float) -> Block:
        pieces = {piece.mark: piece for mark in marks for piece, _ in self._cut(mark).shapes}
        shapes = [(piece, f"D{piece.diameter:.0f}") for piece in pieces.values()]
        return draw_ties(shapes, scale).as_block("TIES")

    def _bar_key(self, stack: Stack, sets: Sequence[int], at: float, scale: float) -> Block:
        context, lifts = self._context, [self._context.frame.lifts[i] for i in stack.lifts]
        lift = next((lift for lift in lifts if lift.top > at), lifts[-1])
        axes = Axes((*lift.centre, 0.0), lift.angle)
        key = lift.section, context.bar_index.signature(sets, axes, PLAN), scale
        if key not in self._keys:
            pieces = context.bar_index.pieces(sets, axes)
            marks = listed_names(piece.mark for piece in pieces)
            lines = wrapped(
                context.say(f"BARS {marks}", f"BATANG {marks}"), _KEY_WIDTH, NORMAL, True
            )
            self._keys[key] = named(draw_bar_key(lift.section, pieces, at, scale), "\n".join(lines))
        return self._keys[key]
