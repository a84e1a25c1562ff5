"""The slab bars of each distinct floor: one bar for each row, and the row's width."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from statistics import median

import numpy as np
import shapely

from tulangan.detailing.model.geometry import Point2
from tulangan.detailing.rebar.members import Member
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.clipping import inside, stroke
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import Group, View
from tulangan.drawings.sheet.occupancy import Occupancy, Patch, patch_of
from tulangan.drawings.sheet.primitives import Box, bounds, strip, ticked
from tulangan.drawings.sheet.signs import Sign, Style
from tulangan.drawings.views.common.symbols import tag_sign, tag_width
from tulangan.drawings.views.common.titles import titled
from tulangan.drawings.views.context import Context, member_style
from tulangan.drawings.views.geometry.axes import ALONG, PLAN, Axes
from tulangan.drawings.views.geometry.bar_index import OFF_HALF
from tulangan.drawings.views.plans.floor import MINOR_LINES, FloorPlan, FloorPlans, middle_of
from tulangan.drawings.views.plans.tiles import PLAN_SCALES, Tile, plan_scales, tiled
from tulangan.drawings.views.slabs.rows import BarRow, Sample, bar_rows
from tulangan.drawings.views.typical import alike

_LANE = 6.5  # mm on paper that a bar and its tag take
_AROUND = 800.0  # of the members beside the slabs
_ROOMY_PANEL = 4200.0  # a narrower one has no room for its labels at 1:100
_MOST_TILES = 2
_DIAGONAL = math.radians(44)
_NEAR_MIDDLE = (0, 0), (0, 4), (4, 0), (0, -4), (-4, 0), (7, 7), (-7, -7), (7, -7), (-7, 7)


def slab_plans(context: Context, plans: FloorPlans) -> Iterator[Group]:
    """Two plans of each floor, as the labels of bars that cross would get in each other's way."""
    frame, bar_index = context.frame, context.bar_index
    floors = {n: f for n, f in plans.floors.items() if bar_index.of(("panel", i) for i in f.panels)}

    def signature(level: int) -> Hashable:
        members: list[Member] = [("panel", i) for i in floors[level].panels]
        axes = Axes((0.0, 0.0, frame.levels[level].elevation))
        marks = sorted((_rough_place(context, m[1]), context.starred(m)) for m in members)
        bars = bar_index.signature(bar_index.of(members), axes, PLAN, coarse=True)
        return tuple(marks), bars

    for levels in alike(floors, signature):
        floor = floors[levels[0]]
        rows = [row for panel in floor.panels for row in bar_rows(context, panel)]
        plan = _Plan(context, plans[levels[0]], levels, rows)
        shared = _extent(plan.base)
        narrow = median(min(context.design.panels[i].clear) for i in floor.panels) < _ROOMY_PANEL
        scales = PLAN_SCALES if narrow else plan_scales(frame, floor, shared)
        for way in "XY":
            views = tiled(context, shared, scales, partial(plan.draw, way), _MOST_TILES)
            yield from map(Group.of, views)


def _rough_place(context: Context, panel: int) -> tuple[int, int]:
    """Its middle in half metres, which a change in the size of the columns seldom moves."""
    x0, y0, x1, y1 = context.frame.panels[panel].outline.bounds
    return math.floor((x0 + x1) / 1000 + OFF_HALF), math.floor((y0 + y1) / 1000 + OFF_HALF)


def _extent(plan: FloorPlan) -> Box:
    """The slabs, and as much of the floor as lies beside them."""
    x0, y0, x1, y1 = bounds([p for i in plan.floor.panels for p in plan.outlines["panel", i]])
    left, bottom, right, top = plan.extent()
    low = max(x0 - _AROUND, left), max(y0 - _AROUND, bottom)
    return *low, min(x1 + _AROUND, right), min(y1 + _AROUND, top)


@dataclass(frozen=True)
class _Plan:
    context: Context
    base: FloorPlan
    levels: tuple[int, ...]
    rows: Sequence[BarRow]

    @cached_property
    def _panels(self) -> shapely.STRtree:
        return shapely.STRtree(self.base.slabs)

    @cached_property
    def _middles(self) -> dict[int, Point2]:
        return dict(zip(self.base.floor.panels, map(middle_of, self.base.slabs), strict=True))

    def draw(self, way: str, tile: Tile, scale: float) -> View:
        context, canvas = self.context, self.base.canvas(scale, tile.window, Layer.BEYOND)
        rows = [row for row in self.rows if (abs(row.axes.angle) < _DIAGONAL) == (way == "X")]
        rows.sort(key=lambda row: (row.spaced, -len(row.stations)))
        lanes = Occupancy()
        drawn = {row: _draw_row(canvas, row, tile.window, lanes) for row in rows}
        shown = [i for i, middle in self._middles.items() if inside(middle, tile.own)]
        for index in shown:
            self._name_panel(canvas, index)
        for row in sorted(rows, key=lambda row: -len(row.stations)):
            sign, spots, home = _tag(row, drawn[row], scale)
            if inside(home, tile.own):
                canvas.place(sign, spots, home=home)
        tops = {row: y for row, y in drawn.items() if row.spaced and row.main.role == "top"}
        self._reaches(canvas, tops, tile)
        canvas.break_lines(MINOR_LINES)
        say, names = context.say, context.locator.levels(self.levels)
        title = say(f"SLAB BARS ALONG {way}:", f"PENULANGAN PELAT ARAH {way}:")
        caption = say(
            "Dashed: top bars, with their reach from the face. Solid: bottom bars. One bar "
            "stands for a row that fills its panel, or the strips that thin lines mark. Hooks are "
            "folded flat.",
            "Putus-putus: tulangan atas, dengan panjangnya dari muka tumpuan. Menerus: tulangan "
            "bawah. Satu batang mewakili deret selebar panelnya, atau selebar garis tipisnya. "
            "Kait digambar rebah.",
        )
        members: list[Member] = [("panel", index) for index in shown]
        return titled(
            context, canvas, f"{title} {names.upper()}{tile.suffix}", [names], caption, members
        )

    def _name_panel(self, canvas: Canvas, index: int) -> None:
        context, k, (x, y) = self.context, canvas.scale, self._middles[index]
        text = context.starred(("panel", index))
        if context.design.panels[index].skipped:
            text = context.say("NOT DESIGNED", "TIDAK DIDESAIN")
        spots = [(x + dx * k, y + dy * k) for dx, dy in _NEAR_MIDDLE]
        canvas.label(text, spots, member_style(("panel", index) in context.faults))

    def _reaches(self, canvas: Canvas, tops: dict[BarRow, float], tile: Tile) -> None:
        """How far each top bar goes into each panel."""
        k, rows = canvas.scale, list(tops)
        ends = [[r.axes.in_building((x, tops[r])) for x in r.main.reach(ALONG)] for r in rows]
        lines = shapely.linestrings(np.reshape(ends, (-1, 2, 2)))
        bars, panels = self._panels.query(lines)
        within = shapely.intersection(self._panels.geometries[panels], lines[bars])
        parts, owners = shapely.get_parts(within, return_index=True)
        long = shapely.length(parts) > 8 * k
        middles = shapely.get_coordinates(shapely.centroid(parts[long])).tolist()
        lengths = shapely.length(parts[long]).tolist()
        for bar, (x, y), length in zip(bars[owners[long]].tolist(), middles, lengths, strict=True):
            if inside((x, y), tile.window):
                shifts, style = _under_bar(rows[bar].axes, k)
                canvas.label(f"{length:.0f}", [(x + dx, y + dy) for dx, dy in shifts], style)


@lru_cache(maxsize=64)
def _under_bar(axes: Axes, k: float) -> tuple[list[Point2], Style]:
    """From a point on a bar to the spots of a figure that is written along it."""
    shifts = [axes.in_building((along * k, -2.0 * k)) for along in (0, 3, -3)]
    return shifts, Style(angle=math.degrees(axes.angle))


def _draw_row(canvas: Canvas, row: BarRow, window: Box, lanes: Occupancy) -> float:
    """The first of its samples that no other bar is near. Returns where that lies across."""
    k = canvas.scale
    clear = (sample for sample in row.samples if lanes.is_free(_lane(row, sample.across, k)))
    sample = next(clear, row.samples[0])
    lanes.patches.append(_lane(row, sample.across, k))
    canvas.add(_bar_and_strips(row, sample, window, k))
    return sample.across


@lru_cache(maxsize=8192)
def _lane(row: BarRow, across: float, k: float) -> Patch:
    (start, end), place = row.main.reach(ALONG), row.axes.in_building
    return patch_of(strip(place((start + k, across)), place((end - k, across)), _LANE * k), k)


@lru_cache(maxsize=4096)
def _bar_and_strips(row: BarRow, sample: Sample, window: Box, k: float) -> Canvas:
    canvas, place, (start, end) = Canvas(k), row.axes.in_building, row.main.reach(ALONG)
    (corners, y), main = sample, row.main.role in ("top", "bottom")
    solid, dashed = (Layer.MAIN, Layer.TOP) if main else (Layer.OTHER, Layer.OTHER_TOP)
    stroke(canvas, tuple(map(place, corners)), dashed if row.upper else solid, window)
    for (x, tip), (inner, _) in (corners[:2], corners[:-3:-1]):
        if abs(x - inner) > k:
            back = x + math.copysign(0.8 * k, inner - x), tip + (-0.8 if row.upper else 0.8) * k
            stroke(canvas, (place((x, tip)), place(back)), solid, window)
    canvas.keep_clear(strip(place((start, y)), place((end, y)), 0.3 * k))
    x = row.crossing
    for first, last in row.strips:
        stroke(canvas, tuple(map(place, ticked((x, first), (x, last), k))), Layer.BEYOND, window)
        canvas.avoid(place((x, first)), place((x, last)))
        if first - 1 < y < last + 1 and inside(place((x, y)), window):
            canvas.circle(place((x, y)), 0.7 * k, Layer.LEADER)
    return canvas


@lru_cache(maxsize=4096)
def _tag(row: BarRow, y: float, k: float) -> tuple[Sign, list[Point2], Point2]:
    """With its spots on either side of the bar, and the bar's middle."""
    (start, end), marks, text = row.main.reach(ALONG), row.marks, row.text
    half = tag_width(marks, text) * k / 2
    along = [start + share * (end - start) for share in (0.5, 0.35, 0.65)]
    for over in (0, 2 * k, 5 * k, 8 * k, 12 * k):
        along += start + half - over, end - half + over
    dx, dy = row.axes.in_building((1.0, 0.0))
    asides = y + 2.4 * k, y - 2.4 * k
    spots = [(x * dx - aside * dy, x * dy + aside * dx) for aside in asides for x in along]
    middle = row.axes.in_building(((start + end) / 2, y))
    return tag_sign(marks, text, math.degrees(row.axes.angle), k), spots, middle
