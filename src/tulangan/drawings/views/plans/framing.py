"""The framing plan of each distinct floor, with the key to its marks."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from statistics import mode

from tulangan.detailing.model.geometry import Point2, turned
from tulangan.detailing.rebar.members import Member
from tulangan.drawings.naming import listed_names
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.clipping import inside, stroke
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import Group, View, together
from tulangan.drawings.sheet.lettering import SMALL
from tulangan.drawings.sheet.primitives import bounds, strip
from tulangan.drawings.sheet.signs import LEFT, Sign, Style
from tulangan.drawings.sheet.table import Cell
from tulangan.drawings.views.common.tables import TableRow, titled_table
from tulangan.drawings.views.common.titles import titled
from tulangan.drawings.views.context import Context, member_style
from tulangan.drawings.views.geometry.axes import readable
from tulangan.drawings.views.plans.floor import (
    MINOR_LINES,
    Floor,
    FloorPlan,
    FloorPlans,
    floors_of,
    middle_of,
)
from tulangan.drawings.views.plans.openings import dimension_opening
from tulangan.drawings.views.plans.tiles import Tile, plan_scales, tiled
from tulangan.drawings.views.typical import alike

_LEVEL = 5.0  # mm within which a member lies at its floor's level

_Outline = tuple[Point2, ...]


@dataclass(frozen=True)
class _Keys:
    """The names of elevations, the joint over a lift, and the usual top of a floor's beams."""

    runs: dict[int, str]
    stacks: dict[int, str]
    piers: dict[int, str]
    joints: dict[int, int]
    beam_tops: dict[int, float]


def framing_plans(
    context: Context,
    plans: FloorPlans,
    runs: dict[int, str],
    stacks: dict[int, str],
    piers: dict[int, str],
) -> Iterator[Group]:
    frame, floors, skipped = context.frame, plans.floors, _skipped(context)
    joints = {joint.below: i for i, joint in enumerate(frame.joints) if joint.below is not None}
    tops = {
        level: mode(
            [round(frame.spans[i].top[0]) for i in floor.spans] or [frame.levels[level].elevation]
        )
        for level, floor in floors.items()
    }
    keys = _Keys(runs, stacks, piers, joints, tops)

    def signature(level: int) -> Hashable:
        outlines = plans[level].outlines.items()
        marked = ((tuple(map(round, _middle(at))), _texts(context, keys, m)) for m, at in outlines)
        step = round(tops[level] - frame.levels[level].elevation)
        return plans[level].shape, frozenset(marked), step, tuple(skipped[level])

    for levels in alike(floors, signature):
        floor = floors[levels[0]]
        plan = _Plan(context, keys, plans[levels[0]], levels, skipped[levels[0]])
        box = plan.base.extent([point for points in plan.skipped for point in points])
        views = tiled(context, box, plan_scales(frame, floor, box), plan.draw)
        groups = together([*views, *_key(context, floor, views[0].scale)], context.paper)
        # The schedules give the sizes too, so a key is not worth a sheet of its own.
        yield from (group for group in groups if group.views[0][0].to_scale)


def _texts(context: Context, keys: _Keys, member: Member) -> tuple[str, str]:
    """A member's mark, and the small print under it."""
    frame, (kind, index) = context.frame, member
    mark, notes = context.starred(member), []
    if kind == "span":
        span = frame.spans[index]
        if frame.runs[span.run].spans[0] == index and span.run in keys.runs:
            notes.append(keys.runs[span.run])
        if max(abs(top - keys.beam_tops[span.level]) for top in span.top) > _LEVEL:
            notes.append(_steps(context, span.level, span.top))
    elif kind == "lift":
        notes.append(keys.stacks[frame.lifts[index].stack])
        if index in keys.joints:
            notes.append(context.mark(("joint", keys.joints[index])))
    elif kind == "pier":
        notes.append(keys.piers.get(index, ""))
    elif kind == "panel":
        panel = frame.panels[index]
        notes.append(f"t={panel.thickness:.0f}")
        if abs(panel.top - frame.levels[panel.level].elevation) > _LEVEL:
            notes.append(_steps(context, panel.level, (panel.top,)))
    if _left_out(context, member):
        mark = context.say("NOT DESIGNED", "TIDAK DIDESAIN")
    return mark, " ".join(notes)


def _left_out(context: Context, member: Member) -> bool:
    kind, index = member
    return kind == "panel" and context.design.panels[index].skipped is not None


def _steps(context: Context, level: int, tops: Sequence[float]) -> str:
    steps = [top - context.frame.levels[level].elevation for top in tops]
    return f"({' / '.join(dict.fromkeys(map(context.elevation, steps)))})"


def _skipped(context: Context) -> defaultdict[int, list[_Outline]]:
    """The outlines of structural concrete that is not in the frame, by the nearest level."""
    building, frame = context.result.building, context.frame
    guids = {left.element.guid for left in frame.left_out if left.status == "skipped"}
    if not guids:
        return defaultdict(list)
    found: list[tuple[str, float, _Outline]] = []
    for beam in building.beams:
        found.append((beam.element.guid, beam.end[2], strip(beam.start[:2], beam.end[:2], beam.b)))
    for wall in building.walls:
        found.append((wall.element.guid, wall.top, strip(wall.start, wall.end, wall.thickness)))
    for slab in building.slabs:
        found.append((slab.element.guid, slab.top, tuple(slab.outline.exterior.coords[:-1])))
    for column in (c for c in building.columns if c.element.guid in guids):
        (x, y), own = column.centre, (turned(p, column.angle) for p in column.section.outline)
        found.append((column.element.guid, column.top, tuple((x + a, y + b) for a, b in own)))
    levels, outlines = list(floors_of(frame)), defaultdict(list)
    for guid, top, points in found:
        if guid in guids:
            level = min(levels, key=lambda i: abs(frame.levels[i].elevation - top))
            outlines[level].append(points)
    return outlines


@dataclass(frozen=True)
class _Plan:
    context: Context
    keys: _Keys
    base: FloorPlan
    levels: tuple[int, ...]
    skipped: list[_Outline]

    def draw(self, tile: Tile, scale: float) -> View:
        context, canvas = self.context, self.base.canvas(scale, tile.window, Layer.CONCRETE)
        for points in self.skipped:
            stroke(canvas, (*points, points[0]), Layer.SKIPPED, tile.window)
        outlines = self.base.outlines
        for member, points in outlines.items():
            if member in context.faults and member[0] != "panel":
                stroke(canvas, (*points, points[0]), Layer.FAIL, tile.window)
        for opening in self.base.openings:
            if inside(opening.centroid.coords[0], tile.own):
                dimension_opening(canvas, opening, self.base.slabs)
        shown = [m for m, points in outlines.items() if inside(_middle(points), tile.own)]
        for member in sorted(shown, key=lambda m: ("span", "pier", "lift", "panel").index(m[0])):
            self._label(canvas, member, outlines[member])
        canvas.break_lines(MINOR_LINES)
        name = context.locator.levels(self.levels) + tile.suffix
        title = f"{context.say('FRAMING PLAN', 'DENAH STRUKTUR')} {name.upper()}"
        return titled(context, canvas, title, [name], self._caption(shown), shown)

    def _caption(self, shown: Sequence[Member]) -> str:
        context, say, levels = self.context, self.context.say, self.context.frame.levels
        heights = ", ".join(context.elevation(levels[i].elevation) for i in self.levels)
        caption = say(
            f"Level {heights}. Columns and walls are those under this floor.",
            f"Elevasi {heights}. Kolom dan dinding adalah yang berada di bawah lantai ini.",
        )
        step = self.keys.beam_tops[self.levels[0]] - levels[self.levels[0]].elevation
        if abs(step) > _LEVEL:
            usual = f"({context.elevation(step)})"
            caption += say(
                f" Top of beams {usual} unless noted.",
                f" Muka atas balok {usual} kecuali ditulis lain.",
            )
        if context.fails(shown):
            caption += say(" A star marks a failure.", " Tanda bintang: gagal.")
        if self.skipped:
            caption += say(" Dashed: not designed.", " Putus-putus: tidak didesain.")
        return caption

    def _label(self, canvas: Canvas, member: Member, points: _Outline) -> None:
        context, k = self.context, canvas.scale
        mark, note = _texts(context, self.keys, member)
        failing = member in context.faults
        style = member_style(failing)
        if _left_out(context, member):
            style = Style(SMALL, bold=True, layer=Layer.SKIPPED)
        if member[0] in ("span", "pier"):
            _label_along(canvas, points, mark, note, style)
            return
        sign, size = _two_lines(mark, note, style, k)
        if member[0] == "panel":
            x, y = middle_of(context.frame.panels[member[1]].outline)
            spots = [(x, y + step * k) for step in (0, 9, -9)]
        else:
            x0, y0, x1, y1 = bounds(points)
            dx, dy = (size[0] / 2 + 0.2) * k, (size[1] / 2 + 0.2) * k
            spots = [(x, y) for y in (y0 - dy, y1 + dy) for x in (x1 + dx, x0 - dx)]
        canvas.place(sign, spots, home=_middle(points) if member[0] == "lift" else None)


@lru_cache(maxsize=4096)
def _two_lines(mark: str, note: str, style: Style, scale: float) -> tuple[Sign, Point2]:
    """The mark over the small print, and their size on paper."""
    canvas = Canvas(scale)
    canvas.write(mark, (0.0, 1.8 * scale), style)
    canvas.write(note, (0.0, -2.1 * scale))
    size = max(canvas.width_of(mark, style), canvas.width_of(note)) / scale + 1.0, 7.6
    return canvas.as_sign(size), size


def _middle(points: _Outline) -> Point2:
    x0, y0, x1, y1 = bounds(points)
    return (x0 + x1) / 2, (y0 + y1) / 2


def _label_along(canvas: Canvas, points: _Outline, mark: str, note: str, looks: Style) -> None:
    """The mark on one side of a beam or wall, and the small print on the other."""
    a, b, c, _ = points
    angle, (x, y) = readable(math.atan2(b[1] - a[1], b[0] - a[0])), _middle(points)
    for text, style, side in (
        (mark, looks._replace(angle=angle), 1),
        (note, Style(angle=angle), -1),
    ):
        if not text:
            continue
        aside = math.dist(b, c) / 2 + (0.85 * style.size + 0.2) * canvas.scale
        (ax, ay), (nx, ny) = (b[0] - a[0], b[1] - a[1]), turned((0.0, aside), math.radians(angle))
        spots = [
            (x + share * ax + way * nx, y + share * ay + way * ny)
            for way in (side, -side)
            for share in (0.0, -0.22, 0.22)
        ]
        canvas.label(text, spots, style, home=(x, y))


def _key(context: Context, floor: Floor, scale: float) -> list[View]:
    frame, say = context.frame, context.say
    sizes: dict[Member, tuple[str, str]] = {}
    for i in floor.spans:
        span = frame.spans[i]
        sizes["span", i] = say("Beam", "Balok"), f"{span.b:.0f} x {span.h:.0f}"
    for i in floor.lifts:
        sizes["lift", i] = say("Column", "Kolom"), frame.lifts[i].section.label
    for i in floor.panels:
        sizes["panel", i] = say("Slab", "Pelat"), f"t={frame.panels[i].thickness:.0f}"
    for i in floor.piers:
        sizes["pier", i] = say("Wall", "Dinding"), f"t={frame.piers[i].thickness:.0f}"
    marks: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
    for member, size in sizes.items():
        if not _left_out(context, member):
            marks[size].append(context.mark(member))
    heads = say("MEMBER", "ELEMEN"), say("SIZE", "DIMENSI"), say("MARKS", "TIPE")
    rows = [
        TableRow([Cell(kind), Cell(size), Cell(listed_names(found), LEFT, widest=32)])
        for (kind, size), found in marks.items()
    ]
    groups = titled_table(context, say("KEY", "KETERANGAN"), heads, rows, scale)
    return [view for group in groups for view, _ in group.views]
