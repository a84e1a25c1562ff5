"""Some storeys of a stack of columns from the side: concrete, bars, hoop zones and laps."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

from tulangan.detailing.model.frame import Stack
from tulangan.detailing.model.reinforcement import HoopZone
from tulangan.drawings.callouts import main_text, ties_text
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.clipping import FAR
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.lettering import SMALL
from tulangan.drawings.sheet.primitives import Box, corners
from tulangan.drawings.sheet.signs import RIGHT, UPRIGHT
from tulangan.drawings.views.common.bars import draw_bars
from tulangan.drawings.views.common.exploded_bars import ExplodedBars
from tulangan.drawings.views.common.hoop_zones import hoop_runs
from tulangan.drawings.views.common.levels import mark_level, note_starters
from tulangan.drawings.views.common.outlines import outline
from tulangan.drawings.views.common.symbols import section_mark
from tulangan.drawings.views.context import Context, member_style
from tulangan.drawings.views.geometry.axes import ALONG, ELEVATION, UP, Axes, stack_axes
from tulangan.drawings.views.geometry.bundles import Bundle, Sheaf, bundles, sheaves
from tulangan.drawings.views.geometry.concrete import lift_box, merged, rectangle
from tulangan.drawings.views.geometry.cuts import hoop_stations
from tulangan.drawings.views.geometry.pieces import Piece

RUN_ON = 500.0  # of the storeys below and above, where a stack is drawn in parts
_BEAM_STUB = 4.0  # mm on paper
_CUT_UNDER_BEAMS = 300.0


@dataclass(frozen=True)
class Storey:
    """What the elevation shows of one lift.

    `beams` holds -1 and 1 for the sides on which a beam leaves its top, and `hoops` the callout
    of each of its `zones`.
    """

    box: Box
    soffit: float
    level: int
    beams: frozenset[int]
    mark: str
    size: str
    bars: str
    failing: bool
    zones: tuple[HoopZone, ...]
    hoops: tuple[str, ...]
    hoop_diameter: float
    lap: tuple[float, float] | None

    @property
    def bottom(self) -> float:
        return self.box[1]

    @property
    def top(self) -> float:
        return self.box[3]


@dataclass(frozen=True)
class Shaft:
    """All that the drawing depends on, so that stacks which agree in these storeys share it.

    `below` and `above` are the lifts beyond, if the stack goes on. `level` is that of its foot.
    """

    context: Context
    storeys: tuple[Storey, ...]
    pieces: tuple[Piece, ...]
    level: int
    below: Box | None
    above: Box | None
    on_base: bool

    @staticmethod
    def of(context: Context, stack: Stack, places: range, pieces: Sequence[Piece]) -> "Shaft":
        """The lifts at these places in the stack."""
        frame, axes = context.frame, stack_axes(context.frame, stack)
        below, above = (
            lift_box(frame.lifts[stack.lifts[place]], axes)
            if 0 <= place < len(stack.lifts)
            else None
            for place in (places[0] - 1, places[-1] + 1)
        )
        storeys = tuple(_storey(context, stack.lifts[place], axes) for place in places)
        level = frame.nodes[frame.lifts[stack.lifts[places[0]]].nodes[0]].level
        return Shaft(
            context, storeys, tuple(pieces), level, below, above, stack.stands_on == "base"
        )

    @property
    def foot(self) -> float:
        return self.storeys[0].bottom

    @property
    def head(self) -> float:
        return self.storeys[-1].top

    @cached_property
    def _uprights(self) -> list[Bundle]:
        return bundles([piece for piece in self.pieces if not piece.transverse], upright=True)

    @cached_property
    def mixed_sheaves(self) -> list[Sheaf]:
        """Bars of several marks that are drawn out as one, from the top down."""
        low = self.foot if self.below else -math.inf
        return [
            sheaf
            for sheaf in reversed(sheaves(self._uprights))
            if len(sheaf) > 1 and low <= sum(sheaf[0].reach) / 2 < self.head
        ]

    def draw(self, scale: float) -> Canvas:
        canvas = Canvas(scale)
        x0, low, x1, high = self._concrete(canvas)
        window = -FAR, low, FAR, high
        hoops = [piece for piece in self.pieces if piece.role in ("hoop", "spiral")]
        draw_bars(canvas, hoops, ELEVATION, window)
        draw_bars(canvas, [p for p in self.pieces if not p.transverse], ELEVATION, window)
        left, right = x0 - (_BEAM_STUB + 4) * scale, x1 + (_BEAM_STUB + 3) * scale
        self._zones(canvas, left)
        outer = min(canvas.box[0], left) - 2 * scale
        floors = [(self.level, self.foot), *((storey.level, storey.top) for storey in self.storeys)]
        canvas.chain([z for _, z in floors], outer, vertical=True)
        for level, z in floors:
            mark_level(self.context, canvas, level, z, (outer - 6 * scale, x0))
        for storey in self.storeys:
            self._name(canvas, storey, outer - 6 * scale)
            self._cut_and_lap(canvas, storey, x1, right)
        ExplodedBars(canvas.scale, (low, high), upright=True).draw(canvas, [("", self._uprights)])
        return canvas

    def _name(self, canvas: Canvas, storey: Storey, x: float) -> None:
        lines = self.context.flagged(storey.mark, storey.failing), storey.size, storey.bars
        style = member_style(storey.failing, SMALL)._replace(align="right")
        canvas.label("\n".join(lines), [(x, (storey.bottom + storey.top) / 2)], style)

    def _cut_and_lap(self, canvas: Canvas, storey: Storey, face: float, line: float) -> None:
        """The section is named after the lift's mark."""
        k, under = canvas.scale, min(_CUT_UNDER_BEAMS, (storey.soffit - storey.bottom) / 4)
        at = face + 0.6 * k, storey.soffit - under
        section_mark(canvas, storey.mark, at, (1.0, 0.0), (0.0, -1.0))
        if storey.lap:
            canvas.chain([storey.bottom, *storey.lap], line, True, face + k)
            spot = line + 2.2 * k, sum(storey.lap) / 2
            canvas.label(self.context.say("lap", "lewatan"), [spot], UPRIGHT)

    def _concrete(self, canvas: Canvas) -> Box:
        """Returns what the columns take up. Beams are shown by their depth alone."""
        stub, foot, head = _BEAM_STUB * canvas.scale, self.foot, self.head
        boxes = [box for box in (self.below, *(s.box for s in self.storeys), self.above) if box]
        x0, x1 = min(box[0] for box in boxes), max(box[2] for box in boxes)
        bottom, top = foot - RUN_ON, head + (RUN_ON if self.above else 5)
        if not self.below:
            bottom = min([foot, *(piece.reach(UP)[0] for piece in self.pieces)]) - 100
            self._base(canvas, (x0 - 1.5 * stub, bottom, x1 + 1.5 * stub, foot))
        reaches = [piece.reach(ALONG) for piece in self.pieces if piece.overlaps(UP, foot, head)]
        left = min([x0 - stub, *(start - 50 for start, _ in reaches)])
        right = max([x1 + stub, *(end + 50 for _, end in reaches)])
        for storey in self.storeys:
            if storey.top > storey.soffit and storey.beams:
                start = left - stub if -1 in storey.beams else storey.box[0]
                end = right + stub if 1 in storey.beams else storey.box[2]
                boxes.append((start, storey.soffit, end, storey.top))
            if storey.failing:
                canvas.rectangle(storey.box, Layer.FAIL)
        concrete = merged(list(map(rectangle, boxes)))
        outline(canvas, concrete, Layer.CONCRETE, (left, bottom, right, top))
        canvas.keep_clear(corners((x0, bottom, x1, top)))
        return x0, bottom, x1, top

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
        elif self.on_base:
            note_starters(self.context, canvas, (0.0, y1))

    def _zones(self, canvas: Canvas, line: float) -> None:
        """Hoops under the foot of the stack get a label of their own."""
        # A hoop on the floor between two parts counts in the lower.
        k, lowest = canvas.scale, self.foot + 0.5 if self.below else -math.inf
        stations = [z for z in hoop_stations(self.pieces, UP) if lowest < z <= self.head + 0.5]
        names = {"end": "lo: ", "joint": self.context.say("joint: ", "HBK: ")}
        zones = [zone for storey in self.storeys for zone in storey.zones]
        sizes = (size for storey in self.storeys for size in storey.hoops)
        words = [(names.get(zone.kind, ""), size) for zone, size in zip(zones, sizes, strict=True)]
        runs = hoop_runs(zones, words, stations)
        canvas.chain([z for run in runs for z in (run.start, run.end)], line, vertical=True)
        for run in runs:
            spots = [(line - 4.5 * k, run.middle + shift * k) for shift in (0, 2, -2)]
            canvas.label(run.text, spots, RIGHT, home=(line, run.middle))
        if under := [z for z in stations if z < self.foot - 1]:
            text = f"{len(under)}× D{self.storeys[0].hoop_diameter:.0f}"
            canvas.label(text, [(line - 4.5 * k, fmean(under))], RIGHT, to=(0.0, under[0]))


def _storey(context: Context, index: int, axes: Axes) -> Storey:
    frame, lift, design = context.frame, context.frame.lifts[index], context.design.lifts[index]
    beams, node = set(), lift.nodes[1]
    for span in (frame.spans[i] for i in context.spans_at.get(node, ())):
        heading = math.cos(frame.runs[span.run].angle - axes.angle)
        if abs(heading) > 0.5:
            beams.add(1 if (heading > 0) == (span.nodes[0][0] == node) else -1)
    return Storey(
        box=lift_box(lift, axes),
        soffit=lift.soffit,
        level=lift.level,
        beams=frozenset(beams),
        mark=design.mark,
        size=lift.section.label,
        bars=main_text(design),
        failing=("lift", index) in context.faults,
        zones=design.zones,
        hoops=tuple([ties_text(design, zone) for zone in design.zones]),
        hoop_diameter=design.hoop_diameter,
        lap=design.lap,
    )
