"""Draft spans written out as the frame's spans and runs."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from tulangan.detailing.framing.beams.cutting import DraftSpan
from tulangan.detailing.framing.beams.lines import Line, Piece, Station
from tulangan.detailing.framing.geometry.plan import clamp, overlap
from tulangan.detailing.framing.geometry.solids import beam_height
from tulangan.detailing.framing.members import JointEnds, Members, elements_of
from tulangan.detailing.framing.notices import Notices
from tulangan.detailing.framing.skeleton import Skeleton
from tulangan.detailing.framing.tolerances import EXACT, SAME_FLOOR, SNAP, TOUCH
from tulangan.detailing.model.frame import Carried, LineShare, Run, Span, SpanRole, Support
from tulangan.detailing.settings.schema import Settings


def add_spans(
    skeleton: Skeleton, members: Members, surface: float, settings: Settings, notices: Notices
) -> JointEnds:
    """Returns the spans' ends at each column, in the order of the joints."""
    runs = [(n, run) for n, own in enumerate(skeleton.runs) for run in own]
    on_line: dict[int, list[int]] = defaultdict(list)
    ends: JointEnds = {}
    for index, (number, run) in enumerate(runs):
        line = skeleton.lines[number]
        for draft in run:
            on_line[number].append(len(members.spans))
            for side, station in enumerate((draft.left, draft.right)):
                if station.kind == "column":
                    key = station.index, members.numbers[station.hub]
                    ends.setdefault(key, []).append((len(members.spans), side))
            role = _role(draft, members, surface, settings)
            members.spans.append(_span(line, draft, index, role, members, notices))
    _add_runs(skeleton, members, on_line, {key: k for k, key in enumerate(ends)})
    return ends


def _add_runs(
    skeleton: Skeleton,
    members: Members,
    on_line: dict[int, list[int]],
    joints: dict[tuple[int, int], int],
) -> None:
    """Also marks the spans that are twisted by a beam with no other support, or at a kink."""
    first, twisted = 0, set()
    for number, run in ((n, run) for n, own in enumerate(skeleton.runs) for run in own):
        line, supports = skeleton.lines[number], []
        stations = [run[0].left, *(draft.right for draft in run)]
        for station in stations:
            support = _support(station, line, skeleton, on_line, joints, members)
            supports.append(support)
            alone = sum(s.kind != "free" for s in stations) == 1
            if support.kind == "beam" and support.index is not None and (alone or station.mutual):
                twisted.add(support.index)
        spans = tuple(range(first, first + len(run)))
        members.runs.append(Run(line.axis.origin, line.axis.angle, spans, tuple(supports)))
        first += len(run)
    for index in twisted:
        members.spans[index] = replace(members.spans[index], twisted=True)


def _support(
    station: Station,
    line: Line,
    skeleton: Skeleton,
    on_line: dict[int, list[int]],
    joints: dict[tuple[int, int], int],
    members: Members,
) -> Support:
    node, faces = members.numbers[station.hub], (station.near, station.far)
    if station.kind == "column":
        return Support("column", node, *faces, joints[station.index, node])
    if station.kind != "beam":
        return Support(
            station.kind, node, *faces, station.index if station.kind == "wall" else None
        )
    carrier, spans = skeleton.lines[station.index], members.spans
    at = carrier.axis.local(line.axis.point(station.at))[0]
    away = {i: max(spans[i].start - at, at - spans[i].end) for i in on_line[station.index]}
    # Where the beam that it rests on has no span, the wall or footing under that beam holds it.
    if min(away.values(), default=math.inf) > SNAP:
        for under in (s for s in carrier.stations if members.numbers.get(s.hub) == node):
            if under.kind == "wall":
                return Support("wall", node, *faces, under.index)
            if under.kind == "footing":
                return Support("footing", node, *faces)
    return Support("beam", node, *faces, min(away, key=away.__getitem__, default=None))


def _span(
    line: Line, draft: DraftSpan, run: int, role: SpanRole, members: Members, notices: Notices
) -> Span:
    start, end = draft.left.far, draft.right.near
    offset, b, top, h = _common_section(draft.pieces, start, end)
    if any(abs(p.beam.b - b) + abs(p.beam.h - h) > TOUCH for p in draft.pieces):
        notices.add("section-varies", elements_of(p.beam for p in draft.pieces))
    inside = [p for p in line.pieces if overlap((p.start, p.end), (start, end)) > TOUCH]
    inside = inside or draft.pieces
    if min(p.start for p in inside) > start + EXACT or max(p.end for p in inside) < end - EXACT:
        notices.add("end-snapped", elements_of(p.beam for p in inside))
    if draft.left.mutual or draft.right.mutual:
        notices.add("beam-corner", elements_of(p.beam for p in inside))
    for piece in inside:
        low, high = max(piece.start, start), min(piece.end, end)
        if high > low and not line.walled:
            members.weight_shares[id(piece.beam)].append(
                LineShare(len(members.spans), low, high, 1.0, 1.0)
            )
    number = members.numbers
    nodes = {number[draft.left.hub]: _node_place(draft.left, line, members)}
    last = number[draft.right.hub]
    for rider in draft.riders:
        if number[rider.hub] != last and rider.at > max(nodes.values()) + EXACT:
            nodes.setdefault(number[rider.hub], rider.at)
    nodes[last] = _node_place(draft.right, line, members)
    carried = {
        (s.kind, number[s.hub]): Carried(s.kind, s.at, s.far - s.near, number[s.hub])
        for s in draft.riders
        if s.kind in ("beam", "column")
    }
    return Span(
        elements_of(p.beam for p in (*draft.pieces, *inside)),
        run,
        max(members.nodes[node].level for node in nodes),
        role,
        start,
        end,
        offset,
        top,
        b,
        h,
        min(p.beam.fc for p in draft.pieces),
        tuple(nodes.items()),
        carried=tuple(carried.values()),
    )


def _node_place(station: Station, line: Line, members: Members) -> float:
    at = members.nodes[members.numbers[station.hub]].at
    return clamp(line.axis.local(at)[0], station.near, station.far)


def _common_section(
    pieces: Sequence[Piece], start: float, end: float
) -> tuple[float, float, tuple[float, float], float]:
    """Offset, width, top and depth of the concrete that every piece has."""
    if len(pieces) == 1:
        (only,) = pieces
        return only.offset, only.beam.b, (only.top_at(start), only.top_at(end)), only.beam.h
    longest = max(pieces, key=lambda p: round(overlap((p.start, p.end), (start, end))))
    beam, top = longest.beam, (longest.top_at(start), longest.top_at(end))
    right = max(p.offset - p.beam.b / 2 for p in pieces)
    left = min(p.offset + p.beam.b / 2 for p in pieces)
    drops = [
        longest.top_at((p.start + p.end) / 2) - p.top_at((p.start + p.end) / 2) for p in pieces
    ]
    drop = max(drops)
    depth = min(d + p.depth for d, p in zip(drops, pieces, strict=True)) - drop
    b, h = left - right, depth * beam.h / longest.depth
    least_b, least_h = min(p.beam.b for p in pieces), min(p.beam.h for p in pieces)
    if (b > least_b - TOUCH and h > least_h - TOUCH) or b < least_b / 2 or h < least_h / 2:
        b, h = least_b, least_h
    return (left + right) / 2, b, (top[0] - drop, top[1] - drop), h


def _role(draft: DraftSpan, members: Members, surface: float, settings: Settings) -> SpanRole:
    kinds = {draft.left.kind, draft.right.kind}
    if "free" in kinds:
        return "cantilever"
    said = settings.override_for(draft.pieces[0].beam.element).role if settings.override else None
    if said == "secondary" or said == "tie":
        return said
    held = all(members.nodes[members.numbers[s.hub]].fixed for s in (draft.left, draft.right))
    if held or beam_height(draft.pieces[0].beam)[1] <= surface + SAME_FLOOR:
        return "tie"
    if draft.walled:
        return "frame" if kinds == {"column"} else "secondary"
    if draft.left.extent and draft.right.extent:
        return "coupling"
    return "frame" if kinds & {"column", "wall"} else "secondary"
