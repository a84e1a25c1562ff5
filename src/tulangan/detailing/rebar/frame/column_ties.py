"""The bars of one set of a column's hoops: a ring, or a hoop for each limb and its crossties."""

import math
from dataclasses import dataclass
from functools import lru_cache

from tulangan.detailing.design.column.hoop_set import HoopSet
from tulangan.detailing.design.column.layout import Layout
from tulangan.detailing.model.bars import BarRole, BarShape
from tulangan.detailing.model.geometry import Point3, turned
from tulangan.detailing.rebar import hoops
from tulangan.detailing.sni.sni2847 import columns


@dataclass(frozen=True, slots=True)
class Piece:
    """A bar of a set, in the section's axes: in every set, or in the even or the odd ones."""

    shape: BarShape
    at: Point3
    role: BarRole
    parity: int | None = None


@lru_cache(maxsize=4096)
def set_pieces(legs: HoopSet) -> tuple[Piece, ...]:
    layout, hoop = legs.layout, legs.diameter
    if layout.ring:
        return (Piece(coil_of(layout, hoop, None, 1.0), (0.0, 0.0, -0.55 * hoop), "hoop"),)
    pieces, beside, base = [], hoops.nested(layout.bar, hoop), -legs.thickness / 2
    for n, (limb, held) in enumerate(zip(layout.limbs, legs.held, strict=True)):
        y0, z0, y1, z1 = limb.bounds
        y, z = (y0 + y1) / 2, (z0 + z1) / 2
        width, height = (limb.extent(axis) - 2 * layout.cover - hoop for axis in (0, 1))
        lowest, highest = legs.levels(n)
        level = base + (0.5 - lowest) * hoop + hoops.SET_SLACK / 4
        base += (highest - lowest + 1) * hoop + hoops.SET_SLACK
        pieces.append(Piece(hoops.closed_hoop(width, height, hoop), (y, z, level), "hoop"))
        for axis in (0, 1):
            lines = limb.lines[axis]
            room = min((lines[i + 1] - lines[i] for i in held[axis][1:-1]), default=math.inf)
            tight = room < hoops.free_bar_pitch(layout.bar, hoop) + layout.bar / 2
            for j, line in enumerate(held[axis][1:-1]):
                at = round(lines[line] - beside, 2)
                up = level + legs.tie_levels(n, axis)[j] * hoop
                for parity in (0, 1):
                    shape = hoops.crosstie(
                        (height, width)[axis], hoop, flipped=(j + parity) % 2 == 1, tight=tight
                    )
                    if axis:
                        shape = hoops.reoriented(shape, (0, 1, 0), (1, 0, 0), (0, 0, 1))
                    where = (y, at, up) if axis else (at, z, up)
                    pieces.append(Piece(shape, where, "crosstie", parity))
    return tuple(pieces)


def coil_of(
    layout: Layout, hoop: float, pitch: float | None, turns: float, start: float = 0.0
) -> BarShape:
    """Both hooks go round a bar. A ring has no `pitch`, and laps by 25.7.2.4.1."""
    diameter, step = layout.section.b - 2 * layout.cover - hoop, 2 * math.pi / len(layout.ring)
    sweep = 2 * math.pi * turns
    if pitch is None:
        sweep += math.ceil(columns.RING_OVERLAP / (diameter / 2) / step) * step
    shape = hoops.coil(diameter, hoop, sweep, pitch or 1.02 * hoop)
    angle = math.atan2(layout.ring[0][1], layout.ring[0][0]) + start
    return hoops.reoriented(
        shape, (*turned((1, 0), angle), 0), (*turned((0, 1), angle), 0), (0, 0, 1)
    )
