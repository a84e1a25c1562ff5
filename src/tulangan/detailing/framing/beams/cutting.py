"""Lines of beams cut at their supports into draft spans."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from tulangan.detailing.framing.beams.lines import Line, Piece, Station
from tulangan.detailing.framing.geometry.plan import overlap
from tulangan.detailing.framing.levels import floor_near
from tulangan.detailing.framing.nodes import Hubs
from tulangan.detailing.framing.tolerances import LEAST_PANEL, LEAST_SPAN, SNAP, TOUCH

# Of supports that overlap, the first of these kinds counts.
_PRECEDENCE = {"column": 0, "wall": 1, "footing": 2, "beam": 3, "free": 4}


@dataclass
class DraftSpan:
    """`riders` are the stations that rest on it or cross it. If `walled`, it lies along a wall."""

    left: Station
    right: Station
    pieces: list[Piece]
    riders: list[Station]
    walled: bool

    @property
    def clear(self) -> float:
        return self.right.near - self.left.far

    @property
    def hubs(self) -> list[int]:
        return [self.left.hub, *(s.hub for s in self.riders), self.right.hub]


def cut_line(line: Line, elevations: Sequence[float], hubs: Hubs) -> list[list[DraftSpan]]:
    """The line's runs. It breaks where a wall in its plane, or a sliver, parts two supports."""
    supports, riders = _supports_and_riders(line, hubs)
    if not supports:
        return []
    first = _tip(line, supports[0], riders, -1, elevations, hubs)
    last = _tip(line, supports[-1], riders, 1, elevations, hubs)
    spans = [_span(line, a, b) for a, b in pairwise(s for s in (first, *supports, last) if s)]
    kept = [span for span in spans if _is_a_beam(span)]
    spanned = {id(piece.beam) for span in kept for piece in span.pieces}
    unspanned = {id(p.beam) for span in spans for p in span.pieces} - spanned
    runs: list[list[DraftSpan]] = []
    for span in spans:
        needed = span.clear >= LEAST_PANEL and any(id(p.beam) in unspanned for p in span.pieces)
        if hubs.find(span.left.hub) != hubs.find(span.right.hub) and (_is_a_beam(span) or needed):
            if not runs or runs[-1][-1].right is not span.left:
                runs.append([])
            runs[-1].append(span)
    for rider in sorted(riders, key=lambda s: s.at):
        _place_rider(rider, [span for run in runs for span in run], supports, hubs)
    for run in runs:
        # The bars of an end span may reach as far as the wall that it leaves.
        left, right = run[0].left, run[-1].right
        if left.extent:
            run[0].left = replace(left, near=min(left.near, left.extent[0]))
        if right.extent:
            run[-1].right = replace(right, far=max(right.far, right.extent[1]))
    return runs


def _is_a_beam(span: DraftSpan) -> bool:
    """Whether it is long enough, and far enough from a wall, to be designed as a beam."""
    if span.walled:
        return span.left.kind == span.right.kind == "column" and span.clear >= LEAST_SPAN
    return span.clear >= LEAST_SPAN or "free" in (span.left.kind, span.right.kind)


def _supports_and_riders(line: Line, hubs: Hubs) -> tuple[list[Station], list[Station]]:
    """Supports that overlap become one, and a beam just beside a support only crosses."""
    supports: list[Station] = []
    riders = [s for s in line.stations if not s.holds]
    held = (s for s in line.stations if s.holds)
    for station in sorted(
        held, key=lambda s: (_PRECEDENCE[s.kind], not s.extent, s.flexibility, s.at)
    ):
        faces = station.near, station.far
        rival = max(supports, key=lambda s: overlap((s.near, s.far), faces), default=None)
        common = overlap((rival.near, rival.far), faces) if rival else -math.inf
        if rival is None or common <= -LEAST_SPAN:
            supports.append(station)
        elif station.kind == "beam" and hubs.find(station.hub) != hubs.find(rival.hub):
            riders.append(station)
        elif common < -TOUCH and hubs.find(station.hub) != hubs.find(rival.hub):
            supports.append(station)
        elif rival.kind != "column":
            rival.near, rival.far = min(rival.near, station.near), max(rival.far, station.far)
    return sorted(supports, key=lambda s: s.at), riders


def _tip(
    line: Line,
    support: Station,
    riders: Sequence[Station],
    side: int,
    elevations: Sequence[float],
    hubs: Hubs,
) -> Station | None:
    """The free end of an overhang, which reaches across a beam that it carries there."""
    face, end = (support.far, line.end) if side > 0 else (support.near, line.start)
    at_tip = [
        s
        for s in riders
        if (s.at - face) * side > TOUCH
        and s.near - SNAP <= end <= s.far + SNAP
        and (s.kind != "wall" or abs(s.at - end) <= SNAP)
    ]
    rider = max(at_tip, key=lambda s: s.at * side, default=None)
    if rider and rider.kind != "wall":
        end = max(end, rider.far) if side > 0 else min(end, rider.near)
    if (end - face) * side < LEAST_SPAN:
        return None
    piece = line.piece_at(end)
    z = floor_near(elevations, piece.top_at(end))
    hub = rider.hub if rider else hubs.add((*line.axis.point(end, piece.offset), z))
    return Station("free", end, end, end, hub, False)


def _span(line: Line, left: Station, right: Station) -> DraftSpan:
    clear = left.far, right.near
    lengths = [(overlap((p.start, p.end), clear), p) for p in line.pieces]
    pieces = [p for length, p in lengths if length > SNAP] or [max(lengths, key=lambda x: x[0])[1]]
    walled = sum(max(overlap(wall, clear), 0.0) for wall in line.walled)
    return DraftSpan(left, right, pieces, [], walled > max(clear[1] - clear[0] - LEAST_SPAN, 0.0))


def _place_rider(
    rider: Station, spans: Sequence[DraftSpan], supports: Sequence[Station], hubs: Hubs
) -> None:
    """On the span that it lies in, or else on the nearest support's node."""
    for span in spans:
        ends = {hubs.find(s.hub) for s in (span.left, span.right) if s.kind == "free"}
        if (
            span.left.far + TOUCH < rider.at < span.right.near - TOUCH
            or hubs.find(rider.hub) in ends
        ):
            span.riders.append(rider)
            return
    nearest = min(supports, key=lambda s: max(s.near - rider.at, rider.at - s.far))
    if rider.kind == "column":
        hubs.join(rider.hub, nearest.hub)
    else:
        hubs.attach(rider.hub, nearest.hub)
