"""The elevation of each distinct stack of columns, with its bars drawn out and its sections."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from itertools import accumulate
from statistics import fmean

from tulangan.detailing.model.frame import Stack
from tulangan.drawings.callouts import ENDS, main_text, ties_text
from tulangan.drawings.members import Member, stack_members
from tulangan.drawings.naming import listed_names
from tulangan.drawings.sheet.canvas import RIGHT, UPRIGHT, Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import Group, View, even_parts, fitted
from tulangan.drawings.sheet.lettering import NORMAL, SMALL, wrapped
from tulangan.drawings.sheet.primitives import Box, corners
from tulangan.drawings.views.columns.schedule import stack_places
from tulangan.drawings.views.columns.section import (
    ColumnCut,
    column_cut,
    draw_bar_key,
    draw_section,
    draw_ties,
)
from tulangan.drawings.views.common.bars import draw_bars
from tulangan.drawings.views.common.exploded_bars import Bundle, ExplodedBars, bundles, sheaves
from tulangan.drawings.views.common.hoop_zones import hoop_runs
from tulangan.drawings.views.common.levels import mark_level, note_starters
from tulangan.drawings.views.common.outlines import outline
from tulangan.drawings.views.common.symbols import section_mark
from tulangan.drawings.views.common.with_sections import named, with_sections
from tulangan.drawings.views.context import Context, member_style
from tulangan.drawings.views.geometry.axes import ALONG, ELEVATION, PLAN, UP, Axes, stack_axes
from tulangan.drawings.views.geometry.concrete import lift_box, merged, rectangle
from tulangan.drawings.views.geometry.cuts import hoop_stations
from tulangan.drawings.views.geometry.pieces import Piece
from tulangan.drawings.views.typical import Typical

_SCALE = 50
_SURROUND = 62.0  # mm on paper that the title and the parts beyond add to an elevation's height
_RUN_ON = 500.0
_BEAM_STUB = 4.0  # mm on paper
_KEY_WIDTH = 45.0


def column_elevations(context: Context, typicals: Sequence[Typical]) -> Iterator[Group]:
    frame, paper = context.frame, context.paper
    lift_of = {
        design.mark: index for index, design in reversed(list(enumerate(context.design.lifts)))
    }

    keys: dict[Hashable, Canvas] = {}

    @cache
    def cut_of(mark: str) -> ColumnCut:
        return column_cut(context, lift_of[mark], ENDS)

    @cache
    def section(mark: str, scale: float) -> Canvas:
        return named(draw_section(context, cut_of(mark), scale, labelled=True), mark)

    @cache
    def ties(marks: tuple[str, ...], scale: float) -> Canvas:
        shapes = {piece.mark: piece for mark in marks for piece, _ in cut_of(mark).shapes}
        return draw_ties([(piece, f"D{piece.diameter:.0f}") for piece in shapes.values()], scale)

    def bar_key(stack: Stack, sheaf: Sequence[Bundle], scale: float) -> Canvas:
        at = sum(sheaf[0].reach) / 2
        lifts = [frame.lifts[index] for index in stack.lifts]
        lift = next((lift for lift in lifts if lift.top > at), lifts[-1])
        sets = [piece.index for bundle in sheaf for piece in bundle.pieces]
        axes = Axes((*lift.centre, 0.0), lift.angle)
        key = lift.section, context.bar_index.signature(sets, axes, PLAN), scale
        if key not in keys:
            canvas = draw_bar_key(lift.section, context.bar_index.pieces(sets, axes), at, scale)
            marks = listed_names(bundle.piece.mark for bundle in sheaf)
            name = context.say(f"BARS {marks}", f"BATANG {marks}")
            keys[key] = named(canvas, "\n".join(wrapped(name, _KEY_WIDTH, NORMAL, True)))
        return keys[key]

    for typical in typicals:
        stack = frame.stacks[typical.indices[0]]
        axes, sets = stack_axes(frame, stack), context.bar_index.of(stack_members(stack))
        heights = [frame.lifts[i].top - frame.lifts[i].bottom for i in stack.lifts]
        parts = storey_parts(heights, (paper.room[1] - _SURROUND) * _SCALE)
        for n, places in enumerate(parts, 1):
            name = typical.name + (f" ({n}/{len(parts)})" if len(parts) > 1 else "")
            low, high = frame.lifts[stack.lifts[places[0]]], frame.lifts[stack.lifts[places[-1]]]
            bottom = low.bottom - _RUN_ON if places[0] else -math.inf
            pieces = context.bar_index.pieces(
                context.bar_index.between(sets, bottom, high.top + _RUN_ON), axes
            )
            part = _Part(context, typical, name, stack, axes, places, pieces)
            elevation = fitted(part.draw, _SCALE, paper)
            marks = dict.fromkeys(context.mark(("lift", index)) for index in reversed(part.lifts))
            draws = [partial(section, mark) for mark in marks]
            draws += [partial(ties, tuple(marks))] * any(cut_of(mark).ring for mark in marks)
            draws += [partial(bar_key, stack, sheaf) for sheaf in part.mixed_sheaves]
            yield from with_sections(context, name, draws, elevation)


def storey_parts(heights: Sequence[float], room: float) -> list[range]:
    """Stretches of whole storeys, no taller than `room` and about equal."""
    tops = list(accumulate(heights))
    return even_parts([top - height for top, height in zip(tops, heights, strict=True)], tops, room)


@dataclass(frozen=True)
class _Part:
    """Some lifts of a stack, given by their places in it."""

    context: Context
    typical: Typical
    name: str
    stack: Stack
    axes: Axes
    places: range
    pieces: Sequence[Piece]

    @property
    def lifts(self) -> list[int]:
        return [self.stack.lifts[place] for place in self.places]

    @cached_property
    def _uprights(self) -> list[Bundle]:
        return bundles([piece for piece in self.pieces if not piece.transverse], upright=True)

    @property
    def mixed_sheaves(self) -> list[list[Bundle]]:
        """Bars of several marks that are drawn out as one, from the top down."""
        lifts = self.context.frame.lifts
        low = lifts[self.lifts[0]].bottom if self.places[0] else -math.inf
        return [
            sheaf
            for sheaf in reversed(sheaves(self._uprights))
            if len(sheaf) > 1 and low <= sum(sheaf[0].reach) / 2 < lifts[self.lifts[-1]].top
        ]

    def draw(self, scale: float) -> View:
        context, frame, canvas = self.context, self.context.frame, Canvas(scale)
        body = self._concrete(canvas)
        window = -1e9, body[1], 1e9, body[3]
        draw_bars(
            canvas, [p for p in self.pieces if p.role in ("hoop", "spiral")], ELEVATION, window
        )
        draw_bars(canvas, [p for p in self.pieces if not p.transverse], ELEVATION, window)
        lifts = [frame.lifts[index] for index in self.lifts]
        left, right = body[0] - (_BEAM_STUB + 4) * scale, body[2] + (_BEAM_STUB + 3) * scale
        self._zones(canvas, left)
        outer = min(canvas.box[0], left) - 2 * scale
        canvas.chain([lifts[0].bottom, *(lift.top for lift in lifts)], outer, vertical=True)
        floors = [(frame.nodes[lifts[0].nodes[0]].level, lifts[0].bottom)]
        for level, z in [*floors, *((lift.level, lift.top) for lift in lifts)]:
            mark_level(context, canvas, level, z, (outer - 6 * scale, body[0]))
        for index in self.lifts:
            self._name_lift(canvas, index, outer - 6 * scale)
            self._lap(canvas, index, body[2], right)
        ExplodedBars(canvas, (body[1], body[3]), upright=True).draw([("", self._uprights)])
        stacks = [frame.stacks[index] for index in self.typical.indices]
        members: list[Member] = [("lift", s.lifts[place]) for s in stacks for place in self.places]
        where = f"{context.say('grid', 'as')} {', '.join(stack_places(context, self.typical))}"
        caption = f"{len(stacks)} {context.say('no.', 'buah')}  ·  {where}"
        title = f"{context.say('COLUMN', 'PENULANGAN KOLOM')} {self.name}"
        return context.view(canvas, title, [self.typical.name], caption, members)

    def _name_lift(self, canvas: Canvas, index: int, x: float) -> None:
        context, failing = self.context, ("lift", index) in self.context.faults
        lift, design = context.frame.lifts[index], context.design.lifts[index]
        lines = context.flagged(design.mark, failing), lift.section.label, main_text(design)
        style = member_style(failing, SMALL)._replace(align="right")
        canvas.label("\n".join(lines), [(x, (lift.bottom + lift.top) / 2)], style)

    def _lap(self, canvas: Canvas, index: int, face: float, line: float) -> None:
        """Also where the section that is named after the lift is cut."""
        context, k = self.context, canvas.scale
        lift, design = context.frame.lifts[index], context.design.lifts[index]
        at = face + 0.6 * k, lift.soffit - min(300, lift.clear / 4)
        section_mark(canvas, design.mark, at, (1.0, 0.0), (0.0, -1.0))
        if design.lap:
            canvas.chain([lift.bottom, *design.lap], line, True, face + k)
            spot = line + 2.2 * k, sum(design.lap) / 2
            canvas.label(self.context.say("lap", "lewatan"), [spot], UPRIGHT)

    def _concrete(self, canvas: Canvas) -> Box:
        """Returns what the columns take up. Beams are shown by their depth alone."""
        context, frame, stub = self.context, self.context.frame, _BEAM_STUB * canvas.scale
        around = self.stack.lifts[max(self.places[0] - 1, 0) : self.places[-1] + 2]
        boxes = {index: lift_box(frame.lifts[index], self.axes) for index in around}
        x0, x1 = min(box[0] for box in boxes.values()), max(box[2] for box in boxes.values())
        low, high = frame.lifts[self.lifts[0]].bottom, frame.lifts[self.lifts[-1]].top
        top = high + (_RUN_ON if self.lifts[-1] != around[-1] else 5)
        bottom = low - _RUN_ON
        if self.places[0] == 0:
            bottom = min([low, *(piece.reach(UP)[0] for piece in self.pieces)]) - 100
            self._base(canvas, (x0 - 1.5 * stub, bottom, x1 + 1.5 * stub, low))
        reaches = [piece.reach(ALONG) for piece in self.pieces if piece.overlaps(UP, low, high)]
        left = min([x0 - stub, *(start - 50 for start, _ in reaches)])
        right = max([x1 + stub, *(end + 50 for _, end in reaches)])
        window = left, bottom, right, top
        shapes = list(boxes.values())
        for index in self.lifts:
            lift, ways = frame.lifts[index], self._beam_ways(index)
            if lift.top > lift.soffit and ways:
                start = left - stub if -1 in ways else boxes[index][0]
                end = right + stub if 1 in ways else boxes[index][2]
                shapes.append((start, lift.soffit, end, lift.top))
            if ("lift", index) in context.faults:
                canvas.rectangle(boxes[index], Layer.FAIL)
        outline(canvas, merged(list(map(rectangle, shapes))), Layer.CONCRETE, window)
        canvas.keep_clear(corners((x0, bottom, x1, top)))
        return x0, bottom, x1, top

    def _beam_ways(self, index: int) -> set[int]:
        """-1 and 1 for the sides of the view on which a beam leaves the top of a lift."""
        frame, ways = self.context.frame, set()
        node = frame.lifts[index].nodes[1]
        for span in (frame.spans[i] for i in self.context.spans_at.get(node, ())):
            heading = math.cos(frame.runs[span.run].angle - self.axes.angle)
            if abs(heading) > 0.5:
                ways.add(1 if (heading > 0) == (span.nodes[0][0] == node) else -1)
        return ways

    def _base(self, canvas: Canvas, box: Box) -> None:
        """What the starters stand in is not designed here, so it is only hinted at."""
        x0, y0, x1, y1 = box
        canvas.line(((x0, y1), (x1, y1)), Layer.CONCRETE)
        deepest = min(
            (piece.reach(UP)[0] - piece.diameter / 2 for piece in self.pieces), default=y1
        )
        if y1 - deepest > 50:
            canvas.line(((x0, y1), (x0, y0), (x1, y0), (x1, y1)), Layer.HIDDEN)
            canvas.dimension(deepest, y1, x1 + 5 * canvas.scale, vertical=True)
        elif self.stack.stands_on == "base":
            note_starters(self.context, canvas, (0.0, y1))

    def _zones(self, canvas: Canvas, line: float) -> None:
        """Hoops under the foot of the stack get a label of their own."""
        context, k, stations = self.context, canvas.scale, hoop_stations(self.pieces, UP)
        # A hoop on the floor between two parts counts in the lower.
        foot, head = (
            context.frame.lifts[self.lifts[0]].bottom,
            context.frame.lifts[self.lifts[-1]].top,
        )
        stations = [
            z for z in stations if (z > foot + 0.5 or not self.places[0]) and z <= head + 0.5
        ]
        names = {"end": "lo: ", "joint": context.say("joint: ", "HBK: ")}
        designs = [context.design.lifts[index] for index in self.lifts]
        zones = [zone for design in designs for zone in design.zones]
        words = [(names.get(z.kind, ""), ties_text(d, z)) for d in designs for z in d.zones]
        runs = hoop_runs(zones, words, stations)
        canvas.chain([z for run in runs for z in (run.start, run.end)], line, vertical=True)
        for run in runs:
            spots = [(line - 4.5 * k, run.middle + shift * k) for shift in (0, 2, -2)]
            canvas.label(run.text, spots, RIGHT, home=(line, run.middle))
        under = [z for z in stations if z < foot - 1]
        if under:
            text, middle = f"{len(under)}× D{designs[0].hoop_diameter:.0f}", fmean(under)
            canvas.label(text, [(line - 4.5 * k, middle)], RIGHT, to=(0.0, under[0]))
