"""The elevation of each distinct run of beams, with its bars drawn out and its sections."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from string import ascii_uppercase

from tulangan.detailing.model.bars import BarRole
from tulangan.detailing.model.schedule import ROLE_NAMES
from tulangan.detailing.rebar.members import Member
from tulangan.drawings.callouts import hoops_text
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import Group, View, fitted
from tulangan.drawings.sheet.primitives import Block
from tulangan.drawings.views.beams.section import Cut, draw_section, find_cuts
from tulangan.drawings.views.beams.segment import Segment, segments
from tulangan.drawings.views.common.bars import bar_end, draw_bars
from tulangan.drawings.views.common.exploded_bars import ExplodedBars
from tulangan.drawings.views.common.hoop_zones import hoop_runs
from tulangan.drawings.views.common.symbols import bar_tag, grid_bubble, level_mark, section_mark
from tulangan.drawings.views.common.titles import titled
from tulangan.drawings.views.common.with_sections import named, with_sections
from tulangan.drawings.views.context import Context, member_style
from tulangan.drawings.views.geometry.axes import ALONG, ELEVATION
from tulangan.drawings.views.geometry.bundles import Bundle, bundles
from tulangan.drawings.views.geometry.cuts import hoop_stations
from tulangan.drawings.views.typical import Typical

_SCALE = 50
_SURROUND = 34.0  # mm on paper that labels add to the length of an elevation
_PAST_BARS = 50.0
# In mm on paper from the top or the soffit outwards: the bar tags, the ends of the columns, the
# dimensions of the cut-offs and the outermost dimensions.
_TAGS, _STUB, _CUT_OFFS, _OUTER = 4.4, 8.0, 14.0, 22.0


def beam_elevations(context: Context, typicals: Sequence[Typical]) -> Iterator[Group]:
    paper, sections = context.paper, dict[Hashable, Block]()

    def section(letter: str, cut: Cut, scale: float) -> Block:
        key = _likeness(context, cut), letter, scale
        if key not in sections:
            canvas = draw_section(context, cut, scale, labelled=True)
            sections[key] = named(canvas, letter, -context.frame.spans[cut.span].offset)
        return sections[key]

    for typical in typicals:
        run = context.frame.runs[typical.indices[0]]
        parts = segments(context, run, (paper.room[0] - _SURROUND) * _SCALE)
        for name, segment in zip(typical.part_names(len(parts)), parts, strict=True):
            cuts = _lettered_cuts(segment)
            elevation = fitted(_Elevation(segment, typical, name, cuts).draw, _SCALE, paper)
            drawn = sorted(dict(reversed(cuts)).items(), key=lambda item: item[0][::-1])
            draws = [partial(section, letter, cut) for letter, cut in drawn]
            yield from with_sections(context, name, draws, elevation)


def _likeness(context: Context, cut: Cut) -> Hashable:
    """Equal for cuts that show the same."""
    span, design = context.frame.spans[cut.span], context.design.spans[cut.span]
    mains = sum([piece.passing(ALONG, cut.at) for piece in cut.pieces if not piece.transverse])
    marks = frozenset(piece.mark for piece in cut.ring)
    return round(span.b), round(span.h), design.cuts[cut.place], mains, marks


def _lettered_cuts(segment: Segment) -> list[tuple[str, Cut]]:
    """Three in each span. Those that show the same share a letter."""
    letters: dict[Hashable, str] = {}
    cuts = []
    for index in segment.spans:
        for cut in find_cuts(segment.context, index, segment.pieces, segment.datum):
            rounds, letter = divmod(len(letters), len(ascii_uppercase))
            name = f"{ascii_uppercase[letter]}{rounds or ''}"
            cuts.append((letters.setdefault(_likeness(segment.context, cut), name), cut))
    return cuts


@dataclass(frozen=True)
class _Elevation:
    segment: Segment
    typical: Typical
    name: str
    cuts: Sequence[tuple[str, Cut]]

    def draw(self, scale: float) -> View:
        segment, context, canvas = self.segment, self.segment.context, Canvas(scale)
        (_, soffit, _, top), outer = segment.body, segment.window(_PAST_BARS)
        low, high = min(soffit - _STUB * scale, outer[1]), max(top + _STUB * scale, outer[3])
        window = outer[0], low, outer[2], high
        segment.draw_concrete(canvas, window)
        draw_bars(canvas, [p for p in segment.pieces if p.role == "hoop"], ELEVATION, window)
        draw_bars(canvas, [p for p in segment.pieces if not p.transverse], ELEVATION, window)
        for letter, cut in self.cuts:
            section_mark(canvas, letter, (cut.at, soffit - 0.6 * scale), (0.0, -1.0), (1.0, 0.0))
        roles: tuple[BarRole, ...] = "top", "side", "diagonal", "bottom"
        groups = {role: bundles([p for p in segment.pieces if p.role == role]) for role in roles}
        self._grids(canvas, top + _OUTER * scale)
        self._cut_offs(canvas, groups["top"], top, 1)
        stopping = self._cut_offs(canvas, groups["bottom"], soffit, -1)
        self._zones(canvas, soffit - (_OUTER if stopping else _CUT_OFFS) * scale)
        for role, group in groups.items():
            self._tags(canvas, group, -1 if role == "bottom" else 1)
        names = {role: ROLE_NAMES[role].of(context.language) for role in groups}
        ExplodedBars(canvas.scale, segment.reach).draw(
            canvas, [(names[role], groups[role]) for role in groups]
        )
        self._level(canvas)
        runs = [context.frame.runs[index] for index in self.typical.indices]
        members: list[Member] = [("span", run.spans[i]) for run in runs for i in segment.places]
        title = f"{context.say('BEAM', 'PENULANGAN BALOK')} {self.name}"
        where = context.whereabouts([(run, range(len(run.spans))) for run in runs])
        return titled(context, canvas, title, [self.typical.name], where, members)

    def _grids(self, canvas: Canvas, line: float) -> None:
        segment, context = self.segment, self.segment.context
        k, stations = canvas.scale, list[int]()
        for at in segment.landmarks:
            grid = context.locator.crossing(segment.run.point(at), segment.run.angle)
            at += grid[1] if grid else 0.0
            if round(at) in stations:
                continue
            stations.append(round(at))
            canvas.line(((at, segment.body[1] - _STUB * k), (at, line + 2 * k)), Layer.GRID)
            canvas.avoid((at, segment.body[1] - _STUB * k), (at, line))
            if grid:
                grid_bubble(canvas, grid[0], (at, line + 2 * k), (0.0, 1.0))
        canvas.chain(stations, line)
        for index, span in segment.spans.items():
            failing = ("span", index) in context.faults
            text = f"{context.mark(('span', index))} ({span.b:.0f} x {span.h:.0f})"
            spots = [((span.start + span.end) / 2, line + rise * k) for rise in (6.0, 12.0, 16.5)]
            canvas.label(context.flagged(text, failing), spots, member_style(failing))

    def _cut_offs(self, canvas: Canvas, group: Sequence[Bundle], face: float, side: int) -> bool:
        """From the faces of the supports to where bars stop. Returns whether any do."""
        segment, k = self.segment, canvas.scale
        line, stops = face + side * _CUT_OFFS * k, []
        for points in (bundle.piece.corners() for bundle in group):
            for (x, _, z), (inner_x, _, inner_z) in (points[:2], points[:-3:-1]):
                if abs(x - inner_x) > abs(z - inner_z) and segment.reach[0] < x < segment.reach[1]:
                    bar_end(canvas, (x, z), inner_x - x, up=side < 0)
                    stops.append(x)
        dimensioned = False
        for index, span in segment.spans.items():
            own = [x for x in stops if span.start + 2 < x < span.end - 2]
            if own or side > 0:
                canvas.chain([span.start, *own, span.end], line, origin=face + side * _STUB * k)
                dimensioned = True
                for x in (span.start, *own, span.end):
                    canvas.avoid((x, face + side * _STUB * k), (x, line))
            for lapped, start, end in segment.context.design.spans[index].laps:
                if own and (lapped == "top") == (side > 0):
                    self._name_lap(canvas, (start, end), own, line)
        return dimensioned

    def _name_lap(
        self, canvas: Canvas, lap: tuple[float, float], stops: Sequence[float], line: float
    ) -> None:
        """With its length, where another bar's end splits its dimension."""
        (start, end), k, text = lap, canvas.scale, self.segment.context.say("lap", "lewatan")
        if any(start + 20 < x < end - 20 for x in stops):
            text += f" {end - start:.0f}"
        canvas.label(text, [((start + end) / 2, line + rise * k) for rise in (-2.0, 5.1)])

    def _zones(self, canvas: Canvas, line: float) -> None:
        k, stations = canvas.scale, hoop_stations(self.segment.pieces, ALONG)
        for index, span in self.segment.spans.items():
            design = self.segment.context.design.spans[index]
            words = []
            for zone in design.zones:
                later = zone.start + zone.end > span.start + span.end
                cut = design.cuts[2 * later if zone.kind == "end" else 1]
                words.append(("", hoops_text(design, replace(cut, spacing=zone.spacing))))
            runs = hoop_runs(design.zones, words, stations)
            canvas.chain([at for run in runs for at in (run.start, run.end)], line)
            for run in sorted(runs, key=lambda run: run.start - run.end):
                spots = [(run.middle, line - drop * k) for drop in (2.4, 5.8, 9.2)]
                canvas.label(run.text, spots, home=(run.middle, line))

    def _tags(self, canvas: Canvas, group: Sequence[Bundle], side: int) -> None:
        """On the longest part that each bar has between two supports, shared out along it."""
        k, body = canvas.scale, self.segment.body
        shared: dict[tuple[float, float], list[Bundle]] = {}
        for bundle in group:
            (start, end), spans = bundle.reach, self.segment.spans.values()
            parts = [(max(start, span.start), min(end, span.end)) for span in spans]
            part = max(parts, key=lambda part: round(part[1] - part[0]))
            if part[1] > part[0]:
                shared.setdefault(part, []).append(bundle)
        y = (body[3] if side > 0 else body[1]) + side * _TAGS * k
        for (start, end), bars in shared.items():
            for n, bundle in enumerate(bars):
                share = (n + 0.5) / len(bars) if len(bars) > 1 or side > 0 else 0.7
                at = start + share * (end - start)
                spots = [
                    (at + dx * k, y + side * dy * k)
                    for dy in (0, 4.4)
                    for dx in (0, 5, -5, 11, -11)
                ]
                for _, _, height in bundle.piece.crossings(ALONG, at)[:1]:
                    bar_tag(canvas, bundle.piece.mark, bundle.text, spots, to=(at, height))

    def _level(self, canvas: Canvas) -> None:
        """Only where all the runs that it stands for lie at one height."""
        context, segment, k = self.segment.context, self.segment, canvas.scale
        runs = (context.frame.runs[index] for index in self.typical.indices)
        tops = [context.frame.spans[run.spans[segment.places[0]]].top[0] for run in runs]
        if max(tops) - min(tops) < 1:
            x, y = segment.reach[0], tops[0] - segment.datum
            canvas.line(((x - 6 * k, y), (x - k, y)), Layer.LEADER)
            level_mark(canvas, context.elevation(tops[0]), (x - 4 * k, y), to_left=True)
