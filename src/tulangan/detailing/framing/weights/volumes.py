"""The concrete of each member, counting what several of them share only once."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import shapely
from shapely import Polygon

from tulangan.detailing.framing.geometry.plan import Axis, Interval, without
from tulangan.detailing.framing.geometry.prisms import Prisms
from tulangan.detailing.framing.geometry.solids import Member, plan_length, plumb_depth, prism_of
from tulangan.detailing.model.building import Beam, Column, Wall

# A sloping beam is measured as a flight of level steps that rise this much.
_STEP_RISE = 50.0
_MOST_STEPS = 40


@dataclass(frozen=True, slots=True)
class Block:
    """An upright prism of a member; `volume` is what no earlier block fills."""

    member: Member
    outline: Polygon
    height: Interval
    volume: float
    gross: float


def measure(members: Sequence[Member]) -> list[Block]:
    """Shared concrete belongs to the member that comes first."""
    parts = [(member, *part) for member in members for part in _prisms(member)]
    prisms = Prisms([p[1] for p in parts], [p[2] for p in parts])
    earlier = defaultdict(list)
    for i, j in prisms.pairs(prisms, 0.0, -1e-3):
        if j < i and parts[i][0] is not parts[j][0]:
            earlier[i].append(j)
    names: dict[bytes, int] = {}
    shapes = [names.setdefault(wkb, len(names)) for wkb in shapely.to_wkb(prisms.outlines)]
    known: dict[Hashable, float] = {}
    blocks = []
    for i, (member, outline, (bottom, top)) in enumerate(parts):
        others = [
            (j, max(parts[j][2][0], bottom) - bottom, min(parts[j][2][1], top) - bottom)
            for j in earlier[i]
        ]
        key = shapes[i], top - bottom, tuple((shapes[j], a, b) for j, a, b in others)
        if key not in known:
            known[key] = _volume_left(
                outline, top - bottom, [(parts[j][1], a, b) for j, a, b in others]
            )
        # A round column's outline is a polygon a little smaller than its circle.
        scale = member.section.area / outline.area if isinstance(member, Column) else 1.0
        gross = outline.area * (top - bottom) * scale
        blocks.append(Block(member, outline, (bottom, top), known[key] * scale, gross))
    return blocks


def _volume_left(
    outline: Polygon, height: float, others: Sequence[tuple[Polygon, float, float]]
) -> float:
    volume = 0.0
    for low, high in pairwise(sorted({0.0, height, *(z for _, a, b in others for z in (a, b))})):
        rest = outline
        for other, a, b in others:
            if a <= low and high <= b and not rest.is_empty:
                rest = rest - other
        volume += rest.area * (high - low)
    return volume


def _prisms(member: Member) -> Iterator[tuple[Polygon, Interval]]:
    if isinstance(member, Wall) and member.openings:
        yield from _around_openings(member)
    elif isinstance(member, Beam) and member.start[2] != member.end[2]:
        axis, length = Axis.through(member.start, member.end), plan_length(member)
        rise = member.end[2] - member.start[2]
        count = min(math.ceil(abs(rise) / _STEP_RISE), _MOST_STEPS)
        for k in range(count):
            top = member.start[2] + rise * (k + 0.5) / count
            corners = axis.corners(length * k / count, length * (k + 1) / count, 0.0, member.b)
            yield Polygon(corners), (top - plumb_depth(member), top)
    else:
        yield prism_of(member)


def _around_openings(wall: Wall) -> Iterator[tuple[Polygon, Interval]]:
    axis, length = Axis.towards(wall.start, wall.end), plan_length(wall)
    edges = {s for hole in wall.openings for s in (hole.start, hole.end) if 0 < s < length}
    for a, b in pairwise(sorted({0.0, length, *edges})):
        holes = [(h.bottom, h.top) for h in wall.openings if h.start < (a + b) / 2 < h.end]
        for height in without((wall.bottom, wall.top), holes):
            yield Polygon(axis.corners(a, b, 0.0, wall.thickness)), height
