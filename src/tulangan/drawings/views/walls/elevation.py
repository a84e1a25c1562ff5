"""The elevation of each distinct stack of walls, with the bars of each storey listed beside it."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tulangan.detailing.model.bars import BarRole
from tulangan.detailing.model.schedule import ROLE_NAMES
from tulangan.detailing.model.walls import Leg
from tulangan.detailing.rebar.schedule.forms import whole
from tulangan.drawings.naming import natural
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.clipping import stroke
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import Group, View, even_parts, fitted
from tulangan.drawings.sheet.lettering import SMALL
from tulangan.drawings.sheet.primitives import Box, bounds, corners
from tulangan.drawings.sheet.signs import UPRIGHT
from tulangan.drawings.views.common.bars import draw_bars
from tulangan.drawings.views.common.levels import mark_level, note_starters
from tulangan.drawings.views.common.outlines import outline
from tulangan.drawings.views.common.symbols import bar_tag, section_mark, tag_width
from tulangan.drawings.views.common.titles import titled
from tulangan.drawings.views.context import member_style
from tulangan.drawings.views.geometry.axes import ALONG, ELEVATION, UP, Axes
from tulangan.drawings.views.geometry.concrete import merged, rectangle
from tulangan.drawings.views.geometry.pieces import Piece
from tulangan.drawings.views.typical import Typical
from tulangan.drawings.views.walls.legs import LONGEST_JUNCTION, Walls, leg_axes
from tulangan.drawings.views.walls.section import CUT_HEIGHTS

_SCALE = 50
# On paper: what the title and the parts beyond add to the height, and one line of tags.
_SURROUND = 66.0
_TAG_ROW = 4.4
_RUN_ON = 500.0  # of the storeys below and above, where a stack is drawn in parts


def wall_elevations(walls: Walls) -> Iterator[Group]:
    paper, bar_index = walls.context.paper, walls.context.bar_index
    for typical in walls.elevations:
        stack = walls.stacks[typical.indices[0]]
        legs, sets = [walls.legs[leg] for leg in stack], bar_index.of(walls.members(stack))
        room = (paper.room[1] - _SURROUND) * _SCALE
        parts = even_parts([leg.bottom for leg in legs], [leg.top for leg in legs], room)
        for name, places in zip(typical.part_names(len(parts)), parts, strict=True):
            low = legs[places[0]].bottom - _RUN_ON if places[0] else -math.inf
            shown = bar_index.between(sets, low, legs[places[-1]].top + _RUN_ON)
            part = _Part(walls, typical, name, places, bar_index.pieces(shown, leg_axes(legs[0])))
            yield Group.of(fitted(part.draw, _SCALE, paper))


@dataclass(frozen=True)
class _Part:
    """Some legs of a stack, given by their places in it."""

    walls: Walls
    typical: Typical
    name: str
    places: range
    pieces: Sequence[Piece]

    @property
    def stack(self) -> tuple[int, ...]:
        return self.walls.stacks[self.typical.indices[0]]

    @property
    def axes(self) -> Axes:
        return leg_axes(self.walls.legs[self.stack[0]])

    def draw(self, scale: float) -> View:
        walls, context, canvas = self.walls, self.walls.context, Canvas(scale)
        legs = {self.stack[place]: walls.legs[self.stack[place]] for place in self.places}
        first, lowest = next(iter(legs.items()))
        left, low, right, _ = body = self._concrete(canvas)
        for roles in (("hoop",), ("horizontal",), ("vertical", "dowel", "trimming")):
            draw_bars(canvas, [p for p in self.pieces if p.role in roles], ELEVATION, body)
        canvas.keep_clear(corners(body))
        tops = [(walls.floors(index)[1], leg.top) for index, leg in legs.items()]
        canvas.chain([lowest.bottom, *(z for _, z in tops)], left - 6 * scale, vertical=True)
        for level, z in [(walls.floors(first)[0], lowest.bottom), *tops]:
            mark_level(context, canvas, level, z, (left - 12 * scale, left))
        canvas.chain(self._faces(lowest), low - 7 * scale, origin=low - 2 * scale)
        deepest = min(piece.reach(UP)[0] - piece.diameter / 2 for piece in self.pieces)
        if not self.places[0] and deepest < lowest.bottom - 50:
            footing = corners((left - 2 * scale, low - scale, right + 2 * scale, lowest.bottom))
            canvas.line(footing, Layer.HIDDEN, closed=True)
            canvas.dimension(deepest, lowest.bottom, right + 11 * scale, True, right + 3 * scale)
        elif context.frame.nodes[context.frame.piers[lowest.piers[0]].bottom_nodes[0]].fixed:
            note_starters(context, canvas, (right - 100, lowest.bottom))
        for index, leg in legs.items():
            failing, line = walls.fails(index), right + 6 * scale
            text = f"{context.flagged(walls.mark(index), failing)}\nt={leg.thickness:.0f}"
            style = member_style(failing, SMALL)._replace(align="right")
            canvas.label(text, [(left - 12 * scale, (leg.bottom + leg.top) / 2)], style)
            self._laps(canvas, index, right, line)
            at = right + 0.6 * scale, leg.bottom + CUT_HEIGHTS[0] * (leg.top - leg.bottom)
            section_mark(canvas, walls.section_of[index], at, (1.0, 0.0), (0.0, -1.0))
            self._list(canvas, index, right + 22 * scale)
        stacks = [walls.stacks[index] for index in self.typical.indices]
        members = walls.members(stack[place] for stack in stacks for place in self.places)
        where = ", ".join(walls.place(stack[0]) for stack in stacks)
        caption = (
            f"{len(stacks)} {context.say('no.', 'buah')} · {context.say('grid', 'as')} {where}"
        )
        title = f"{context.say('WALL', 'PENULANGAN DINDING')} {self.name}"
        return titled(context, canvas, title, [self.typical.name], caption, members)

    def _faces(self, leg: Leg) -> list[float]:
        """Its ends, and before and after them the far faces of what it runs into."""
        depths = [min(end.depth, LONGEST_JUNCTION) if end else 0.0 for end in leg.ends]
        (a, before), (b, after) = sorted(
            (self.axes.of_plan(end)[0], depth)
            for end, depth in zip((leg.start, leg.end), depths, strict=True)
        )
        return [a - before, a, b, b + after]

    def _concrete(self, canvas: Canvas) -> Box:
        """Returns what is shown: the legs, their starters, and the bars that go on past them."""
        walls, first, last = self.walls, self.places[0], self.places[-1]
        around = [walls.legs[leg] for leg in self.stack[max(first - 1, 0) : last + 2]]
        boxes = [(x[0], leg.bottom, x[3], leg.top) for leg in around for x in [self._faces(leg)]]
        reaches = (zip(piece.reach(ALONG), piece.reach(UP), strict=True) for piece in self.pieces)
        points = [point for box in boxes for point in (box[:2], box[2:])]
        left, low, right, high = bounds([*points, *(point for pair in reaches for point in pair)])
        low = walls.legs[self.stack[first]].bottom - _RUN_ON if first else low - 15
        high = walls.legs[self.stack[last]].top + _RUN_ON if self.stack[last + 1 :] else high + 5
        window = left - 5, low, right + 5, high
        outline(canvas, merged(list(map(rectangle, boxes))), Layer.CONCRETE, window)
        for index in self.stack[first : last + 1]:
            leg = walls.legs[index]
            start, a, b, end = self._faces(leg)
            for x in {a, b} - {start, end}:
                stroke(canvas, ((x, leg.bottom), (x, leg.top)), Layer.HIDDEN, window)
            canvas.line(((start, leg.top), (end, leg.top)), Layer.BEYOND)
            if walls.fails(index):
                canvas.rectangle((a, leg.bottom, b, leg.top), Layer.FAIL)
            for hole in self._holes(leg):
                canvas.rectangle(hole, Layer.CONCRETE)
                for diagonal in (corners(hole)[::2], corners(hole)[1::2]):
                    canvas.line(diagonal, Layer.BEYOND)
        return window

    def _holes(self, leg: Leg) -> Iterator[Box]:
        for pier in (self.walls.context.frame.piers[index] for index in leg.piers):
            start, end = (self.axes.of_plan(point)[0] for point in (pier.start, pier.end))
            way = math.copysign(1, end - start)
            for hole in pier.holes:
                a, b = sorted((start + way * hole.start, start + way * hole.end))
                yield a, hole.bottom, b, hole.top

    def _laps(self, canvas: Canvas, index: int, face: float, line: float) -> None:
        """From the floor to where the new bars begin, and on to where those from below stop."""
        leg, k = self.walls.legs[index], canvas.scale
        uprights = [piece for piece in self.pieces if piece.upright and piece.role != "trimming"]
        heights = [(piece.role, *piece.reach(UP)) for piece in uprights]
        stops = {
            round(top)
            for role, bottom, top in heights
            if (bottom < leg.bottom or role == "dowel") and leg.bottom + 1 < top < leg.top
        }
        start = leg.bottom + self.walls.steel[index].lap_start
        if ends := sorted(z for z in stops if z > start):
            canvas.chain([leg.bottom, start, ends[0]], line, True, face + k)
            if ends[1:]:
                line += 5 * k
                canvas.dimension(start, ends[-1], line, True, face + k)
            spot = line + 2.2 * k, (start + ends[-1]) / 2
            canvas.label(self.walls.context.say("lap", "lewatan"), [spot], UPRIGHT)

    def _list(self, canvas: Canvas, index: int, x: float) -> None:
        """Every bar of a leg; its section shows where each kind lies."""
        k, counts, kinds = canvas.scale, Counter[tuple[BarRole, str]](), {}
        leg, bar_index = self.walls.legs[index], self.walls.context.bar_index
        for piece in bar_index.pieces(bar_index.of(self.walls.members([index])), self.axes):
            counts[piece.role, piece.mark] += piece.count
            kinds[piece.role, piece.mark] = piece
        in_column, y, widest = max(int((leg.top - leg.bottom) / k / _TAG_ROW) - 1, 1), 0.0, 0.0
        order = sorted(kinds, key=lambda kind: (list(ROLE_NAMES).index(kind[0]), natural(kind[1])))
        for n, kind in enumerate(order):
            if n % in_column == 0:
                x, y, widest = x + widest * k, leg.top, 0.0
            piece = kinds[kind]
            role = ROLE_NAMES[piece.role].of(self.walls.context.language).lower()
            size = f"{counts[kind]}D{piece.diameter:.0f} L={whole(piece.shape.length):.0f}"
            text = f"{size} · {role.removeprefix('tulangan ').removesuffix(' bar')}"
            y, width = y - _TAG_ROW * k, tag_width(piece.mark, text)
            bar_tag(canvas, piece.mark, text, [(x + width * k / 2, y)])
            widest = max(widest, width + 2.0)
