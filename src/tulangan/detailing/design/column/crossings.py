"""The beams that cross each column, and the lanes that the columns laid out so far leave them."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from tulangan.detailing.design.beam.bands import Band
from tulangan.detailing.design.beam.lanes import lane_pitch, lane_reach
from tulangan.detailing.design.beam.records import BandPlan
from tulangan.detailing.design.column.layout import Layout
from tulangan.detailing.design.column.nudging import Beams, Passing, blocked_by, lines_of
from tulangan.detailing.design.context import Context
from tulangan.detailing.rebar.setting_out import Interval, merged

# A beam within 3° of square to a face of the column has lanes between that face's bars.
_SQUARE = math.cos(math.radians(3))


@dataclass(frozen=True, slots=True)
class _Crossing:
    """A band's lane l lies at `centre` + `sign`·l on the section's `axis`."""

    band: int
    axis: int
    centre: float
    sign: int
    passing: Passing


class Crossings:
    def __init__(self, context: Context, bands: Sequence[Band], plans: Sequence[BandPlan]) -> None:
        self._of_lift: dict[int, list[_Crossing]] = defaultdict(list)
        self._blocked: dict[int, tuple[Interval, ...]] = {}
        for index, (band, plan) in enumerate(zip(bands, plans, strict=True)):
            for lift, crossing in _crossings(context, index, band, plan):
                self._of_lift[lift].append(crossing)

    def clear(self) -> None:
        self._blocked.clear()

    def at(self, lifts: Sequence[int]) -> Beams:
        found: tuple[set[Passing], set[Passing]] = (set(), set())
        for c in (c for lift in lifts for c in self._of_lift[lift]):
            blocked = _moved(self._blocked.get(c.band, ()), c.sign, c.centre)
            found[c.axis].add(replace(c.passing, blocked=blocked))
        return tuple(sorted(found[0])), tuple(sorted(found[1]))

    def commonest(self, lifts: Sequence[int]) -> Beams:
        counts = Counter((c.axis, c.passing) for lift in lifts for c in self._of_lift[lift])
        y, z = ([p for (a, p), _ in counts.most_common() if a == axis][:3] for axis in (0, 1))
        return tuple(y), tuple(z)

    def block(self, lifts: Sequence[int], layout: Layout) -> None:
        lines = [lines_of(layout, axis) for axis in (0, 1)]
        for c in (c for lift in lifts for c in self._of_lift[lift]):
            low, high = c.passing.low, c.passing.high
            near = [
                (a, b)
                for a, b in blocked_by(lines[c.axis], layout, c.passing)
                if b > low and a < high
            ]
            lanes = _moved(near, c.sign, -c.sign * c.centre)
            self._blocked[c.band] = merged([*self._blocked.get(c.band, ()), *lanes])


def _moved(intervals: Sequence[Interval], sign: int, shift: float) -> tuple[Interval, ...]:
    ends = ((round(sign * a + shift, 1), round(sign * b + shift, 1)) for a, b in intervals)
    return tuple(sorted((min(pair), max(pair)) for pair in ends))


def _crossings(
    context: Context, index: int, band: Band, plan: BandPlan
) -> Iterator[tuple[int, _Crossing]]:
    frame, run = context.frame, context.frame.runs[band.run]
    reach = lane_reach(band.b, band.cover, plan.diameter, plan.hoop)
    pitch = lane_pitch(plan.diameter, plan.hoop, context.materials.aggregate)
    wanted = max(len(plan.lanes), 2)
    x, y = run.point(0.0, band.offset)
    for n, node in enumerate(band.nodes):
        for lift in context.lifts_at.get(node, ()):
            column = frame.lifts[lift]
            for axis in (0, 1):
                angle = column.angle + axis * math.pi / 2
                facing = math.sin(angle - run.angle)
                if abs(facing) < _SQUARE:
                    continue
                left = (y - column.centre[1]) * math.cos(run.angle)
                left -= (x - column.centre[0]) * math.sin(run.angle)
                sign = 1 if facing > 0 else -1
                centre = float(round(sign * left))
                hooked = n in band.hooked_supports
                passing = Passing(
                    centre - reach, centre + reach, pitch, plan.diameter, wanted, (), hooked
                )
                yield lift, _Crossing(index, axis, centre, sign, passing)
