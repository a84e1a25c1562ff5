"""Turns the steel of all legs into bars.

The upright bars come before the slabs' bars, which can pass between them. The level ones come
after, since a slab's bars could not dodge one that ran along their whole edge.
"""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from tulangan.detailing.design.context import Context
from tulangan.detailing.model.bars import BarSet
from tulangan.detailing.model.geometry import Array, round_up
from tulangan.detailing.model.walls import Leg
from tulangan.detailing.rebar.obstacles import Obstacles
from tulangan.detailing.rebar.wall.anchors import Concrete, Starters, caps, starters
from tulangan.detailing.rebar.wall.courses import Courses
from tulangan.detailing.rebar.wall.leg import Bar, LegCage
from tulangan.detailing.rebar.wall.rows import segments_near
from tulangan.detailing.rebar.wall.trimming import trimming
from tulangan.detailing.rebar.wall.uprights import verticals
from tulangan.detailing.sni.sni2847.walls import BOUNDARY_IN_FOOTING

_CHORD_SAG = 2.0  # a bend is taken as chords, which would cut into the bar that lies in it


@dataclass(frozen=True)
class Uprights:
    """`crossing` are those of the `sets` that the level bars must dodge.

    `starters` are those of the lowest leg of each stack.
    """

    sets: tuple[BarSet, ...] = ()
    crossing: tuple[BarSet, ...] = ()
    starters: Mapping[int, Starters] = field(default_factory=dict)


def upright_bars(context: Context, cages: Mapping[int, LegCage], obstacles: Obstacles) -> Uprights:
    concrete, feet, sets, crossing = Concrete(context), {}, list[BarSet](), list[BarSet]()
    for index, cage in cages.items():
        bars = list(verticals(cage, None if cage.above is None else cages[cage.above]))
        extra = list(trimming(cage))
        if cage.below is None:
            feet[index] = starters(cage, concrete, obstacles)
            (bars if feet[index].grounded else extra).extend(feet[index].bars)
        if cage.above is None:
            extra += caps(cage, concrete, segments_near(obstacles, cage.leg))
        sets += cage.sets(bars)
        crossing += cage.sets(extra)
    return Uprights((*sets, *crossing), tuple(crossing), feet)


def level_bars(
    cages: Mapping[int, LegCage], obstacles: Obstacles, uprights: Uprights, failing: Container[int]
) -> tuple[list[BarSet], dict[int, int]]:
    """The rows with the least freedom go first. Also how many courses each leg had no room for."""
    standing = Obstacles(uprights.sets)
    courses = {
        i: Courses(cages, i, _in_the_way(c.leg, obstacles, standing), i in failing)
        for i, c in cages.items()
    }
    meeting, bars = _meeting(cages), defaultdict[int, list[Bar]](list)
    for step in (Courses.dowels, Courses.zones, Courses.horizontals):
        for index, own in courses.items():
            own.rows.others = [t for other in meeting[index] for t in courses[other].seen_from(own)]
            bars[index] += step(own)
    for index in (i for i, foot in uprights.starters.items() if foot.in_footing):
        bars[index] += dict.fromkeys(_in_footing(cages[index], bars[index]))
    sets = [own for index, cage in cages.items() for own in cage.sets(bars[index])]
    return sets, {i: own.rows.omitted for i, own in courses.items() if own.rows.omitted}


def _in_the_way(leg: Leg, obstacles: Obstacles, standing: Obstacles) -> Array:
    """With the upright bars of the walls that it runs into, which a hook there may meet."""
    found = segments_near(obstacles, leg)
    if not any(end and end.kind == "leg" for end in leg.ends):
        return found
    beyond = segments_near(standing, leg)
    beyond = beyond[(beyond[:, 0] < 0) | (beyond[:, 0] > leg.length)]
    beyond[:, 6] -= _CHORD_SAG
    return np.vstack([found, beyond])


def _in_footing(cage: LegCage, bars: Sequence[Bar]) -> Iterator[Bar]:
    """The lowest hoops and ties of each boundary element again, under the base."""
    for zone in (zone for zone in cage.steel.zones if zone.kind == "confined"):
        drop = round_up(BOUNDARY_IN_FOOTING + zone.spacing, zone.spacing)
        for shape, (x, y, z), role, spacing in bars:
            inside = zone.start - cage.leg.thickness <= x <= zone.end + cage.leg.thickness
            if role in ("hoop", "crosstie") and spacing == zone.spacing and inside and z < drop:
                yield Bar(shape, (x, y, z - drop), role, spacing)


def _meeting(cages: Mapping[int, LegCage]) -> dict[int, list[int]]:
    """For each leg, the others whose level bars share a junction with its own."""
    sharing: dict[tuple[str, int], set[int]] = defaultdict(set)
    for index, cage in cages.items():
        sharing["leg", index].add(index)
        for junction in filter(None, cage.leg.ends):
            sharing[junction.kind, junction.index].add(index)
    meeting: dict[int, set[int]] = defaultdict(set)
    for group in sharing.values():
        for index in group:
            meeting[index] |= group - {index}
    return {index: sorted(meeting[index]) for index in cages}
