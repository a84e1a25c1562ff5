"""Where a stack of legs begins and ends: starters under it, and caps on its top."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product

import numpy as np
import shapely

from tulangan.detailing.analysis.wall_plan import lift_corners
from tulangan.detailing.design.column.hooks import HookNeed
from tulangan.detailing.design.context import Context
from tulangan.detailing.framing.tolerances import SAME_FLOOR
from tulangan.detailing.model.geometry import Array, Indices, Point2, round_up
from tulangan.detailing.rebar.dodge import crowding, legs_of
from tulangan.detailing.rebar.hooks import hook_leg, hook_radius
from tulangan.detailing.rebar.obstacles import Obstacles
from tulangan.detailing.rebar.wall.leg import Bar, LegCage, bent_bar
from tulangan.detailing.rebar.wall.rows import segments_near
from tulangan.detailing.rebar.wall.uprights import upright, web_spacing
from tulangan.detailing.sni.sni2847 import anchorage, flexure
from tulangan.detailing.sni.sni2847.materials import LEAST_FC, root_fc

_FOOTING_MAT = 50.0  # the two layers of bars that the hooks rest on
_HOOK_LAYER = 40.0  # the hooks of walls along Y lie this far above those of walls along X
_BEAM_BARS = 65.0  # from a soffit to the top of the bars in it
_LEAST_EMBEDMENT = 150.0  # with less room than this, no hook is drawn
_BEAM_TOP = 250.0  # the depth under a wall in which its starters dodge a beam's stirrups
_SHIFTS = np.arange(-30.0, 31.0, 5.0)
_MOVES = np.arange(0.0, 61.0, 10.0)  # within the limit of 25.5.1.3 for bars that do not touch


class Concrete:
    """The legs, beams and columns that a wall may stand on or go on as."""

    def __init__(self, context: Context) -> None:
        frame, outlines, rows = context.frame, [], []
        for leg in context.analysis.walls.legs:
            outlines.append(shapely.Polygon(leg.corners()))
            rows.append((leg.bottom, leg.top, leg.fc))
        levels = {frame.nodes[pier.bottom_nodes[0]].level for pier in frame.piers}
        for span in (span for span in frame.spans if span.level in levels):
            ends = [frame.runs[span.run].point(at, span.offset) for at in (span.start, span.end)]
            outlines.append(shapely.LineString(ends).buffer(span.b / 2, cap_style="square"))
            rows.append((min(span.top) - span.h, max(span.top), span.fc))
        for lift in frame.lifts:
            outlines.append(shapely.Polygon(lift_corners(lift)))
            rows.append((lift.bottom, lift.top, lift.fc))
        self._tree, self._legs = shapely.STRtree(outlines), len(context.analysis.walls.legs)
        self._bottom, self._top, self._fc = np.array(rows).T

    def _meeting(self, points: Sequence[Point2], faces: Array, z: float) -> Indices:
        """[point or solid, pair]: the solids at each point that have one of these faces at `z`."""
        pairs = self._tree.query(shapely.points(points), predicate="intersects")
        return np.asarray(pairs[:, abs(faces[pairs[1]] - z) <= SAME_FLOOR])

    def depths_under(self, points: Sequence[Point2], z: float) -> Array:
        point, solid = self._meeting(points, self._top, z)
        depths = np.zeros(len(points))
        np.maximum.at(depths, point, z - self._bottom[solid])
        return depths

    def weakest_under(self, points: Sequence[Point2], z: float) -> float:
        """The least f'c; infinite where there is no concrete."""
        return float(self._fc[self._meeting(points, self._top, z)[1]].min(initial=math.inf))

    def walled_over(self, points: Sequence[Point2], z: float) -> set[int]:
        point, solid = self._meeting(points, self._bottom, z)
        return set(point[solid < self._legs].tolist())


@dataclass(frozen=True)
class Starters:
    """`hook`, `needed` and `room` are those of the bar that is worst off, from the leg's bottom.

    Without a footing deep enough, the starters of a leg on the ground are `cut_off` at its base.
    They are `displaced` where any had to move towards the centre line.
    """

    bars: list[Bar]
    hook: HookNeed
    needed: float
    room: float
    grounded: bool
    displaced: bool

    @property
    def cut_off(self) -> bool:
        return self.grounded and self.room < self.needed

    @property
    def in_footing(self) -> bool:
        return self.grounded and not self.cut_off

    @property
    def assumes_grade(self) -> bool:
        """Whether the hooks need a footing of better concrete than the least that is allowed."""
        return self.in_footing and self.hook.fc > LEAST_FC


def starters(cage: LegCage, concrete: Concrete, obstacles: Obstacles) -> Starters:
    """They stand where the bars from a storey below would after their crank."""
    leg, steel, frame = cage.leg, cage.steel, cage.context.frame
    each = list(product(range(len(steel.places)), (-1, 1)))
    bars = np.array([cage.diameters[pair] for pair, _ in each])
    lanes = np.array([max(cage.lane(bar) - bar, bar / 2) for bar in bars.tolist()])
    grounded = all(frame.nodes[frame.piers[i].bottom_nodes[0]].fixed for i in leg.piers)
    displaced = False
    if grounded:
        depth, fc = _in_footing(cage)
        rooms = np.full(len(each), depth)
    else:
        moved, rooms, fc = _on_structure(cage, lanes, concrete)
        displaced, lanes = bool((moved < lanes).any()), moved
    hooks = [HookNeed(bar, cage.developed_stress, fc, seismic=False) for bar in bars.tolist()]
    needed = np.ceil([hook.in_a_footing if grounded else hook.length for hook in hooks])
    worst = int((needed - rooms).argmax())
    found = Starters(
        [], hooks[worst], float(needed[worst]), float(rooms[worst]), grounded, displaced
    )
    shifts = [0.0] * len(steel.places) if grounded else _past_stirrups(cage, obstacles)
    for (pair, side), y, room in zip(each, lanes.tolist(), rooms.tolist(), strict=True):
        top = min(steel.lap_start + cage.lap(pair), cage.height - steel.seat)
        lap = _lap_in(fc, cage, cage.lap(pair))
        if found.cut_off or room < _LEAST_EMBEDMENT or (room >= lap and not grounded):
            foot = -lap if room >= lap and not found.cut_off else 0.0
            line = [(side * y, foot), (side * y, top)]
            found.bars.extend(upright(cage, pair, line, "dowel", cage.holes, shifts[pair]))
        else:
            heights = -min(room, max(*steel.laps, found.needed)), top
            at = steel.places[pair] + shifts[pair], side * y
            found.bars.append(_hooked(cage, pair, at, heights, grounded))
    return found


def _lap_in(fc: float, cage: LegCage, lap: float) -> float:
    """One of the leg's laps, lengthened for the weaker concrete `fc`."""
    return round_up(lap * root_fc(cage.leg.fc) / root_fc(fc), 50.0)


def _in_footing(cage: LegCage) -> tuple[float, float]:
    """The room for hooks, and the f'c to make them for.

    A footing's grade is not known, so that is the least which the code allows. Only where the
    footing is too shallow for this, but would do with the wall's own, is the wall's taken.
    """
    leg, piers = cage.leg, cage.context.frame.piers
    room = min(piers[i].depth for i in leg.piers) - flexure.EARTH_COVER - _FOOTING_MAT
    room -= _HOOK_LAYER * (abs(math.sin(leg.angle)) > 0.7)
    own, weakest = (
        math.ceil(HookNeed(max(cage.diameters), cage.developed_stress, fc, False).in_a_footing)
        for fc in (leg.fc, LEAST_FC)
    )
    return room, leg.fc if own <= room < weakest else min(leg.fc, LEAST_FC)


def _on_structure(cage: LegCage, lanes: Array, concrete: Concrete) -> tuple[Array, Array, float]:
    """Lanes, room and f'c. A starter moves in to find a thinner wall or beam."""
    leg, steel = cage.leg, cage.steel
    bars, xs = np.repeat(cage.diameters, 2), np.repeat(steel.places, 2)
    sides = np.tile([-1, 1], len(steel.places))
    tried = np.maximum(lanes[:, None] - _MOVES, (bars[:, None] + anchorage.LAYER_GAP) / 2)
    tried = np.minimum(tried, lanes[:, None])
    faces = sides[:, None] * (tried + bars[:, None] / 2 + steel.seat - 1)
    points = [leg.point(x, y) for x, own in zip(xs, faces.tolist(), strict=True) for y in own]
    rooms = concrete.depths_under(points, leg.bottom).reshape(tried.shape) - _BEAM_BARS
    fc = min(leg.fc, concrete.weakest_under(points, leg.bottom))
    chosen = (
        np.arange(len(xs)),
        np.minimum(rooms, _lap_in(fc, cage, max(steel.laps))).argmax(axis=1),
    )
    return tried[chosen], np.maximum(rooms[chosen], 0.0).round(), fc


def _past_stirrups(cage: LegCage, obstacles: Obstacles) -> list[float]:
    """How far along the wall each pair of starters moves. Those in a tie's hook stay."""
    leg, steel, shifts = cage.leg, cage.steel, []
    under = segments_near(obstacles, replace(leg, bottom=leg.bottom - _BEAM_TOP, top=leg.bottom))
    across = under[np.abs(under[:, 3] - under[:, 0]) < 20][:, [1, 0, 2, 4, 3, 5, 6]]
    for x, bar in zip(steel.places, cage.diameters, strict=True):
        y = max(cage.lane(bar) - bar, bar / 2)
        tied = steel.web_ties or any(zone.start <= x <= zone.end for zone in steel.zones)
        lines = np.array([(side * y, 0.0, side * y, _BEAM_TOP, 0.0) for side in (-1, 1)])
        cost = 100.0 * crowding(across, lines, bar, x + _SHIFTS) + np.abs(_SHIFTS)
        cost[(x + _SHIFTS < steel.places[0]) | (x + _SHIFTS > steel.places[-1])] = np.inf
        shifts.append(0.0 if tied else float(_SHIFTS[cost.argmin()]))
    return shifts


def _hooked(cage: LegCage, pair: int, at: Point2, heights: Point2, across: bool) -> Bar:
    """In a footing the hooks cross under the wall; in a beam they lie along it."""
    (x, y), bar, places = at, cage.diameters[pair], cage.steel.places
    z, tail, side = heights[0] + bar / 2, hook_leg(bar), math.copysign(1.0, y)
    pitch = min((b - a for a, b in pairwise(places)), default=tail)
    # Turned just enough to pass the bar that it points at.
    turn = math.asin(min(1.1 * bar / (2 * abs(y) if across else pitch), 0.7))
    long, short = tail * math.cos(turn), tail * math.sin(turn)
    towards = 1 if x < cage.leg.length / 2 else -1
    dx, dy = (side * short, -side * long) if across else (towards * long, -side * short)
    corners = [(x, y, heights[1]), (x, y, z), (x + dx, y + dy, z)]
    return bent_bar(corners, bar, "dowel", web_spacing(cage, pair))


def caps(cage: LegCage, concrete: Concrete, segments: Array) -> Iterator[Bar]:
    """U bars over the pairs where the wall ends, but for those that a beam's bars hold down."""
    leg, steel = cage.leg, cage.steel
    covered = concrete.walled_over([leg.point(x) for x in steel.places], leg.top)
    across, sizes = segments[:, [1, 0, 2, 4, 3, 5, 6]], cage.context.materials.wall_bars
    for pair, (x, bar) in enumerate(zip(steel.places, cage.diameters, strict=True)):
        inside = cage.lane(bar) - bar / 2
        size = max(
            (d for d in sizes if d <= bar and hook_radius(d) + d / 2 + 2 <= inside), default=0
        )
        if pair in covered or not size or any(h.start - 50 < x < h.end + 50 for h in cage.holes):
            continue
        y, top = inside - size / 2, cage.height - steel.seat - size / 2
        length = round_up(anchorage.lap_length(size, cage.context.materials.fy, leg.fc), 50.0)
        foot = top - length
        outline = [(-y, foot), (-y, top), (y, top), (y, foot)]
        cap = bent_bar(
            [(x, *corner) for corner in outline], size, "vertical", steel.vertical.spacing
        )
        legs = legs_of((cap[0].polyline() + cap[1])[:, [1, 0, 2]])
        free = not crowding(across, legs, size, np.array([x])).any()
        if free and foot > steel.lap_start + cage.lap(pair):
            yield cap
