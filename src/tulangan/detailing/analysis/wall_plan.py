"""Puts the piers together into legs, and the legs into straight walls with their flanges."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from tulangan.detailing.framing.geometry.groups import Groups
from tulangan.detailing.framing.tolerances import LEAST_PANEL, SNAP, TOUCH
from tulangan.detailing.model.frame import Frame, Lift, Pier
from tulangan.detailing.model.geometry import Point2, turned
from tulangan.detailing.model.walls import Junction, Leg, Part, WallLine, WallPlan
from tulangan.detailing.sni.sni2847.walls import flange_width

_IN_LINE = math.sin(math.radians(3))


def plan_walls(frame: Frame) -> WallPlan:
    if not frame.piers:
        return WallPlan()
    meetings = _Meetings(frame, _legs(frame.piers))
    legs = tuple(replace(leg, ends=meetings.ends(i)) for i, leg in enumerate(meetings.legs))
    return WallPlan(legs, _stacked(frame, legs, [meetings.line(webs) for webs in meetings.rows]))


def _legs(piers: Sequence[Pier]) -> list[Leg]:
    starting = defaultdict(list)
    for i, pier in enumerate(piers):
        starting[pier.top_nodes[0]].append(i)
    groups = Groups(len(piers))
    for i, pier in enumerate(piers):
        for k in starting[pier.top_nodes[-1]]:
            if _continues(pier, piers[k]):
                groups.join(i, k)
    feet, heads, legs = *_reaches(piers), []
    for group in groups.sets():
        way = np.subtract(piers[group[0]].end, piers[group[0]].start)
        order = tuple(i for _, i in sorted((way @ piers[i].start, i) for i in group))
        first, fc = piers[order[0]], min(piers[i].fc for i in order)
        height = max(heads[i] for i in order) - min(feet[i] for i in order)
        ends = first.start, piers[order[-1]].end
        legs.append(Leg(order, *ends, first.thickness, fc, first.bottom, first.top, height))
    return sorted(legs, key=lambda leg: (round(leg.bottom), leg.piers))


def _continues(one: Pier, other: Pier) -> bool:
    gap = math.dist(one.end, other.start)
    kink = one.length + gap + other.length - math.dist(one.start, other.end)
    return (
        max(gap, abs(one.bottom - other.bottom), abs(one.top - other.top)) <= TOUCH
        and kink <= TOUCH / 100
        and abs(one.thickness - other.thickness) <= TOUCH / 10
    )


def _reaches(piers: Sequence[Pier]) -> tuple[list[float], list[float]]:
    """The lowest and highest elevations of the wall that each pier is in."""
    order = sorted(range(len(piers)), key=lambda i: piers[i].bottom)
    feet, heads = [pier.bottom for pier in piers], [pier.top for pier in piers]
    for i in order:
        feet[i] = min([feet[i], *(feet[k] for k in piers[i].below)])
    for i in reversed(order):
        for k in piers[i].below:
            heads[k] = max(heads[k], heads[i])
    return feet, heads


def lift_corners(lift: Lift) -> list[Point2]:
    turns = (turned(corner, lift.angle) for corner in lift.section.outline)
    return [(lift.centre[0] + x, lift.centre[1] + y) for x, y in turns]


def _chord(outline: Sequence[Point2], y: float) -> tuple[float, float] | None:
    """Where the line at `y` lies within the outline."""
    xs = [
        x0 + (x1 - x0) * (y - y0) / (y1 - y0)
        for (x0, y0), (x1, y1) in zip(outline, [*outline[1:], outline[0]], strict=True)
        if (y0 <= y) != (y1 <= y)
    ]
    return (min(xs), max(xs)) if xs else None


def _parallel(one: Leg, other: Leg) -> bool:
    return abs(math.sin(one.angle - other.angle)) <= _IN_LINE


class _Meetings:
    """Legs and lifts meet where they share a node at their top. `rows` are the lines' webs."""

    def __init__(self, frame: Frame, legs: list[Leg]) -> None:
        self.frame, self.legs = frame, legs
        tops = [{node for i in leg.piers for node in frame.piers[i].top_nodes} for leg in legs]
        on_node = defaultdict(set)
        for i, nodes in enumerate(tops):
            for node in nodes:
                on_node[node].add(i)
        lift_under = {lift.nodes[1]: i for i, lift in enumerate(frame.lifts)}
        self.lifts = [sorted(lift_under[n] for n in nodes if n in lift_under) for nodes in tops]
        self.beside = [
            sorted({k for node in nodes for k in on_node[node]} - {i})
            for i, nodes in enumerate(tops)
        ]
        groups = Groups(len(legs))
        for i, leg in enumerate(legs):
            for k in self.beside[i]:
                if _parallel(leg, legs[k]) and abs(leg.bottom - legs[k].bottom) <= SNAP:
                    groups.join(i, k)
        self.rows = sorted(sorted(group) for group in groups.sets())
        self._row_of = {i: row for row in self.rows for i in row}

    def ends(self, index: int) -> tuple[Junction | None, Junction | None]:
        leg = self.legs[index]
        near = [("lift", i, lift_corners(self.frame.lifts[i])) for i in self.lifts[index]]
        near += [("leg", i, self.legs[i].corners()) for i in self.beside[index]]
        found: list[Junction | None] = [None, None]
        for kind, other, corners in near:
            outline = [leg.local(corner) for corner in corners]
            side = leg.thickness / 4
            chords = [c for y in (-side, side) if (c := _chord(outline, y))]
            if len(chords) < 2:
                continue
            lows, highs = zip(*chords, strict=True)
            beyond = ((-max(highs), -max(lows)), (min(lows) - leg.length, min(highs) - leg.length))
            for end, (gap, depth) in enumerate(beyond):
                if found[end] is None and gap <= TOUCH and depth >= LEAST_PANEL:
                    found[end] = Junction("lift" if kind == "lift" else "leg", other, depth)
        return found[0], found[1]

    def line(self, webs: Sequence[int]) -> WallLine:
        legs, first = self.legs, self.legs[webs[0]]
        # Within (-45°, 135°], as a run's, so that the lines of all storeys point the same way.
        angle = (first.angle + math.pi / 4 - 1e-6) % math.pi - math.pi / 4 + 1e-6
        axes = WallLine(first.start, angle, ())
        parts = [_leg_part("web", i, legs[i], (0.0, legs[i].length), axes) for i in webs]
        for index in sorted({i for web in webs for i in self.lifts[web]}):
            lift = self.frame.lifts[index]
            xs = [axes.along(corner) for corner in lift_corners(lift)]
            parts.append(Part("column", index, min(xs), max(xs), lift.section.area))
        crossing = {k for i in webs for k in self.beside[i] if not _parallel(first, legs[k])}
        for row in sorted({tuple(self._row_of[k]) for k in crossing}):
            parts += self._flange(row, webs, axes)
        centroid = sum(p.area * (p.low + p.high) / 2 for p in parts) / sum(p.area for p in parts)
        x, y = turned((centroid, 0.0), angle)
        shifted = (replace(p, low=p.low - centroid, high=p.high - centroid) for p in parts)
        return WallLine((first.start[0] + x, first.start[1] + y), angle, tuple(shifted))

    def _flange(self, row: Sequence[int], webs: Sequence[int], axes: WallLine) -> Iterator[Part]:
        """Widths are measured square to the web, from its faces."""
        legs, web = self.legs, self.legs[webs[0]]
        half, height = web.thickness / 2, max(legs[i].height for i in webs)
        others = [
            (web.local(legs[k].point(legs[k].length / 2))[1], legs[k].thickness / 2)
            for i in row
            for k in self.beside[i]
            if k not in webs and _parallel(web, legs[k])
        ]
        reach = []
        for side in (-1, 1):
            clear = (side * y - own - half for y, own in others if side * y > own + half)
            reach.append(side * (half + flange_width(min(clear, default=math.inf), height)))
        for index in row:
            leg = legs[index]
            y0, y1 = web.local(leg.start)[1], web.local(leg.end)[1]
            a, b = sorted((y - y0) / (y1 - y0) * leg.length for y in reach)
            if (taken := (max(a, 0.0), min(b, leg.length)))[1] - taken[0] > TOUCH:
                yield _leg_part("flange", index, leg, taken, axes)


def _leg_part(kind: str, index: int, leg: Leg, taken: tuple[float, float], axes: WallLine) -> Part:
    xs = [axes.along(corner) for corner in leg.corners(taken)]
    area = (taken[1] - taken[0]) * leg.thickness
    return Part("web" if kind == "web" else "flange", index, min(xs), max(xs), area, taken)


def _stacked(frame: Frame, legs: Sequence[Leg], lines: list[WallLine]) -> tuple[WallLine, ...]:
    """The lines with their `below`."""
    line_of = {pier: n for n, line in enumerate(lines) for i in line.webs for pier in legs[i].piers}
    for n, line in enumerate(lines):
        piers = (frame.piers[pier] for i in line.webs for pier in legs[i].piers)
        under = {line_of[k] for pier in piers for k in pier.below}
        if len(under) == 1 and (below := under.pop()) < n:
            shift = line.along(lines[below].origin)
            steps = np.add(lines[below].extent, shift) - line.extent
            if abs(steps).max() <= SNAP:
                lines[n] = replace(line, below=below)
    return tuple(lines)
