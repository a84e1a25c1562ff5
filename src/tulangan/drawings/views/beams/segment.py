"""Some spans of a run of beams, as much as one elevation shows, and their concrete."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import shapely
from shapely import Polygon

from tulangan.detailing.model.frame import Run, Span, Support
from tulangan.drawings.members import run_members
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.clipping import stroke
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import even_parts
from tulangan.drawings.sheet.primitives import Box, corners
from tulangan.drawings.views.common.outlines import outline
from tulangan.drawings.views.context import Context
from tulangan.drawings.views.geometry.axes import ALONG, UP, Axes, run_axes
from tulangan.drawings.views.geometry.concrete import merged, plumb_depth, silhouette, top_at
from tulangan.drawings.views.geometry.pieces import Piece

_RUN_ON = 500.0  # of the next span, where a run is drawn in parts
_LONGEST_SUPPORT = 1500.0  # of a wall, only the near part is shown
_PAST_CONCRETE, _PAST_BARS = 5.0, 50.0


def segments(context: Context, run: Run, length: float) -> list["Segment"]:
    """The run in parts no longer than `length`. The outer ones show all of its bars."""
    axes = run_axes(context.frame, run)
    pieces = context.bar_index.pieces(context.bar_index.of(run_members(run)), axes)
    starts = [max(s.near - _RUN_ON, s.far - _LONGEST_SUPPORT) for s in run.supports[:-1]]
    ends = [min(s.far + _RUN_ON, s.near + _LONGEST_SUPPORT) for s in run.supports[1:]]
    first, last = run.supports[0], run.supports[-1]
    starts[0] = min(
        [
            first.far,
            max(first.near - _PAST_CONCRETE, first.far - _LONGEST_SUPPORT),
            *(p.reach(ALONG)[0] - _PAST_BARS for p in pieces),
        ]
    )
    ends[-1] = max(
        [
            last.near,
            min(last.far + _PAST_CONCRETE, last.near + _LONGEST_SUPPORT),
            *(p.reach(ALONG)[1] + _PAST_BARS for p in pieces),
        ]
    )
    found = []
    for places in even_parts(starts, ends, length):
        reach = starts[places[0]], ends[places[-1]]
        shown = [piece for piece in pieces if piece.overlaps(ALONG, *reach)]
        found.append(Segment(context, run, axes, places, reach, shown))
    return found


@dataclass(frozen=True)
class Segment:
    """`places` are those of its spans in the run, and `reach` is along the run."""

    context: Context
    run: Run
    axes: Axes
    places: range
    reach: tuple[float, float]
    pieces: Sequence[Piece]

    @cached_property
    def spans(self) -> dict[int, Span]:
        return {i: self.context.frame.spans[i] for i in (self.run.spans[p] for p in self.places)}

    @property
    def supports(self) -> Sequence[Support]:
        return self.run.supports[self.places[0] : self.places[-1] + 2]

    @property
    def landmarks(self) -> list[float]:
        """The middles of the supports, but the faces of a wall."""
        found, (start, end) = [], self.reach
        for n, support in enumerate(self.supports):
            if support.kind == "wall":
                found += [support.near] * (n > 0) + [support.far] * (n < len(self.places))
            else:
                found.append((max(support.near, start) + min(support.far, end)) / 2)
        return found

    @property
    def datum(self) -> float:
        return self.axes.origin[2]

    @cached_property
    def body(self) -> Box:
        low = min(min(span.top) - plumb_depth(span) for span in self.spans.values())
        high = max(max(span.top) for span in self.spans.values())
        return self.reach[0], low - self.datum, self.reach[1], high - self.datum

    def window(self, margin: float) -> Box:
        """So much more than the beams, and than the diagonal bars that leave them."""
        start, low, end, high = self.body
        for piece in (piece for piece in self.pieces if piece.role == "diagonal"):
            low, high = min(low, piece.reach(UP)[0]), max(high, piece.reach(UP)[1])
        return start, low - margin, end, high + margin

    def draw_concrete(self, canvas: Canvas, window: Box) -> None:
        """Slabs and the beams that cross are dashed."""
        frame = self.context.frame
        around = run_members(self.run)[max(self.places[0] - 1, 0) : self.places[-1] + 2]
        shapes = {member: silhouette(frame, member, self.axes) for member in around}
        supports = [shape for support in self.supports for shape in self._support(support)]
        outline(canvas, merged([*shapes.values(), *supports]), Layer.CONCRETE, window)
        for index, span in self.spans.items():
            if flange := span.left or span.right:
                soffit = flange.top - flange.thickness - self.datum
                stroke(canvas, ((span.start, soffit), (span.end, soffit)), Layer.HIDDEN, window)
            if ("span", index) in self.context.faults:
                outline(canvas, shapes["span", index], Layer.FAIL)
        for box in map(corners, self._crossing_beams()):
            stroke(canvas, (*box, box[0]), Layer.HIDDEN, window)
        canvas.keep_clear(corners(self.body))

    def _crossing_beams(self) -> Iterator[Box]:
        frame = self.context.frame
        places = [(s.node, (s.near + s.far) / 2) for s in self.supports if s.kind != "free"]
        places += [
            (c.node, c.at) for s in self.spans.values() for c in s.carried if c.kind == "beam"
        ]
        for node, at in places:
            others = [i for i in self.context.spans_at.get(node, ()) if i not in self.run.spans]
            if others:
                other = max((frame.spans[i] for i in others), key=lambda span: span.h)
                along = next(distance for n, distance in other.nodes if n == node)
                x = self.axes.of_plan(frame.runs[other.run].point(along, other.offset))[0]
                x, top = x if abs(x - at) < other.b else at, top_at(other, along) - self.datum
                yield x - other.b / 2, top - other.h, x + other.b / 2, top

    def _support(self, support: Support) -> list[Polygon]:
        context, frame, shapes = self.context, self.context.frame, []
        if support.kind == "free" or support.far <= support.near:
            return []
        if support.kind == "column" and support.index is not None:
            joint = frame.joints[support.index]
            lifts = [lift for lift in (joint.below, joint.above) if lift is not None]
            heights = [(joint.bottom, joint.top)]
            shapes = [silhouette(frame, ("lift", lift), self.axes) for lift in lifts]
        else:
            spans = [frame.spans[i] for i in context.spans_at.get(support.node, ())]
            tops = [top_at(s, next(d for n, d in s.nodes if n == support.node)) for s in spans]
            heights = [
                (top - plumb_depth(span), top) for top, span in zip(tops, spans, strict=True)
            ]
            piers = context.piers_at.get(support.node, ()) if support.kind == "wall" else ()
            heights += [(frame.piers[i].bottom, frame.piers[i].top) for i in piers]
        near, far, datum = support.near, support.far, self.datum
        return [
            *shapes,
            *(shapely.box(near, a - datum, far, b - datum) for a, b in heights if b > a),
        ]
