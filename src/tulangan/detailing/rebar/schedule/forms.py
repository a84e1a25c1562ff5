"""From a centre line in space to the legs and bends that the yard works to."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import compress, pairwise

import numpy as np

from tulangan.detailing.model.bars import BarShape
from tulangan.detailing.model.geometry import Point3, cross
from tulangan.detailing.model.schedule import BentForm, Leg, ShapeCode

_FLAT = 3.0  # mm out of plane that no bender would notice
_HOOP_LEAN = 4.0  # diameters out of plane that a closed bar takes up when it is tied in
_CLOSED = math.radians(350)
_LEAST_BEND = math.radians(0.25)
_LEVEL = 0.05  # mm of climb in a leg that is only round-off
_NO_LEG = 2.0  # mm
_CURVE = 6.0  # diameters of radius beyond which an arc is rolled, not bent round a mandrel
_SPIRAL_TURNS = 1.9


@lru_cache(maxsize=65536)
def bent_form(shape: BarShape) -> BentForm:
    """The same for every pose of a shape, read from either end.

    A flat bar equals its mirror image, since it can be turned over. One bent in two planes does
    not: a left-hand bar cannot stand in for a right-hand one.
    """
    if len(shape.corners) == 2:
        return BentForm("I", (Leg(whole(shape.length)),), 0.0)
    legs, pitch = max(_legs(shape, backwards) for backwards in (False, True))
    bent = any(leg.bend for leg in legs)
    mandrel = whole(2 * float(shape.bend_radii.min()) - shape.diameter) if bent else 0.0
    return BentForm(_code(legs, pitch), legs, max(mandrel, 0.0), pitch)


def whole(value: float) -> float:
    """Rounded so that round-off cannot part two values that both lie on a half."""
    return math.copysign(math.floor(abs(value) + 0.5001), value) + 0.0


def legs_text(form: BentForm) -> str:
    """The legs in order, as in "300 + 5200 + 300"; a curved one gives its radius too."""
    parts = (
        f"{leg.length:.0f}" + (f" (R{abs(leg.radius):.0f})" if leg.radius else "")
        for leg in form.legs
    )
    return " + ".join(parts) + (f" @{form.pitch:.0f}" if form.pitch else "")


def bends_text(form: BentForm) -> str:
    """The bends in order; "↻" gives the twist of the bending plane before one."""
    return ", ".join(
        f"{leg.bend:g}°" + (f" (↻{leg.twist:g}°)" if leg.twist else "")
        for leg in form.legs
        if leg.bend
    )


def _legs(shape: BarShape, backwards: bool) -> tuple[tuple[Leg, ...], float]:
    """The legs from one end, the first bend being to the left, and the pitch of a spiral."""
    order = slice(None, None, -1 if backwards else 1)
    corners, rise = _flattened(shape.corners[order], shape)
    real = [turn > _LEAST_BEND for turn in _turns(corners)]
    corners = list(compress(corners, [True, *real, True]))
    radii = list(compress(shape.bend_radii[order].tolist(), real))
    turns = _turns(corners)
    curved = [radius > _CURVE * shape.diameter for radius in radii]
    # Seen along its axis, a helix curves more tightly than it does in space.
    for i in range(len(radii) - 1):
        if curved[i] and curved[i + 1]:
            side = math.dist(corners[i + 1], corners[i + 2])
            fits = side / (math.tan(turns[i] / 2) + math.tan(turns[i + 1] / 2))
            radii[i], radii[i + 1] = min(radii[i], fits), min(radii[i + 1], fits)
    pitch, sweeps = 0.0, list(compress(turns, curved))
    if sum(sweeps) > _SPIRAL_TURNS * math.tau:
        heights = list(compress(compress(rise[1:-1], real), curved))
        sweep = sum(sweeps) - (sweeps[0] + sweeps[-1]) / 2
        pitch = abs(heights[-1] - heights[0]) / sweep * math.tau
    legs = _measured(corners, turns, radii, shape.diameter)
    return tuple(_rounded(leg, pitch) for leg in legs), whole(pitch)


def _measured(
    corners: Sequence[Point3], turns: Sequence[float], radii: Sequence[float], bar: float
) -> list[Leg]:
    signs, twists = _planes(corners)
    bends = list(zip(turns, radii, strict=True))
    tangents = [0.0, *(radius * math.tan(turn / 2) for turn, radius in bends), 0.0]
    straights = [
        math.dist(*ends) - before - after
        for ends, (before, after) in zip(pairwise(corners), pairwise(tangents), strict=True)
    ]
    # A dimension runs to the corner of the outer faces, or past 90° to the back of the bend.
    backs = [(radius + bar / 2) * math.tan(min(turn, math.pi / 2) / 2) for turn, radius in bends]
    legs: list[Leg] = []
    length, sweep = straights[0], 0.0
    for i, (turn, radius) in enumerate(bends):
        if radius <= _CURVE * bar:
            bend = math.copysign(whole(math.degrees(turn) * 2) / 2, signs[i])
            legs.append(Leg(length + backs[i], bend, twists[i]))
            length = backs[i] + straights[i + 1]
            continue
        # A straight shorter than the bar is thick only parts two arcs of one curve.
        if length > bar:
            legs.append(Leg(length))
            length = 0.0
        if legs and math.isclose(legs[-1].radius, radius * signs[i], rel_tol=0.1):
            length += legs.pop().length
        else:
            sweep = 0.0
        sweep, length = sweep + turn, length + radius * turn
        legs.append(Leg(length, radius=length / sweep * signs[i]))
        length = straights[i + 1]
    return [*legs, Leg(length)] if length > _NO_LEG else legs


def _rounded(leg: Leg, pitch: float) -> Leg:
    """A spiral's legs were measured in plan, and get their slope back."""
    slope = math.hypot(1, pitch / (math.tau * leg.radius)) if leg.radius else 1.0
    return replace(leg, length=whole(leg.length * slope), radius=whole(leg.radius))


def _turns(corners: Sequence[Point3]) -> list[float]:
    cosines = (_dot(a, b) for a, b in pairwise(map(_unit, _sides(corners))))
    return [math.acos(min(max(cosine, -1.0), 1.0)) for cosine in cosines]


def _flattened(corners: Sequence[Point3], shape: BarShape) -> tuple[Sequence[Point3], list[float]]:
    """The corners pressed into their plane if they nearly have one, and their heights over it."""
    total = float(shape.turns.sum())
    coiled = total > _SPIRAL_TURNS * math.tau
    curved = coiled or shape.bend_radii.max() > _CURVE * shape.diameter
    x, y, z = normal = _helix_axis(corners) if curved else _main_plane(corners)
    rise = [_dot(corner, normal) for corner in corners]
    allowed = _HOOP_LEAN * shape.diameter if total > _CLOSED else _FLAT
    if coiled or max(rise) - min(rise) <= allowed:
        corners = [
            (a - h * x, b - h * y, c - h * z) for (a, b, c), h in zip(corners, rise, strict=True)
        ]
    return corners, rise


def _helix_axis(corners: Sequence[Point3]) -> Point3:
    """In a helix the tangent changes only across the axis."""
    changes = np.diff([_unit(side) for side in _sides(corners)], axis=0)
    x, y, z = np.linalg.svd(changes, full_matrices=len(changes) < 3)[2][-1].tolist()
    return x, y, z


def _main_plane(corners: Sequence[Point3]) -> Point3:
    """The normal of the bend whose plane holds the most legs."""
    sides = _sides(corners)

    def departure(normal: Point3) -> tuple[int, float]:
        climbs = [abs(_dot(normal, side)) for side in sides]
        return sum(climb > _LEVEL for climb in climbs), sum(map(math.sqrt, climbs))

    normals = (_unit(cross(a, b)) for a, b in pairwise(sides))
    return min(filter(any, normals), key=departure, default=(0.0, 0.0, 0.0))


def _planes(corners: Sequence[Point3]) -> tuple[list[float], list[float]]:
    """For each bend, its side, and the twist in (-90°, 90°] from the plane of the bend before."""
    along = [_unit(side) for side in _sides(corners)]
    normals = [cross(a, b) for a, b in pairwise(along)]
    signs, twists = [1.0], [0.0]
    for (before, after), leg in zip(pairwise(normals), along[1:-1], strict=True):
        sine, cosine = _dot(cross(before, after), leg), _dot(before, after)
        angle = whole(math.degrees(math.atan2(sine, cosine)))
        over = not -90 < angle <= 90
        signs.append(-signs[-1] if over else signs[-1])
        twists.append(angle - math.copysign(180, angle) if over else angle)
    return signs, twists


# A bar has so few corners that plain tuples are several times as quick as arrays.
def _sides(corners: Sequence[Point3]) -> list[Point3]:
    return [(b[0] - a[0], b[1] - a[1], b[2] - a[2]) for a, b in pairwise(corners)]


def _unit(vector: Point3) -> Point3:
    length = math.hypot(*vector) or 1.0
    return vector[0] / length, vector[1] / length, vector[2] / length


def _dot(a: Point3, b: Point3) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _code(legs: tuple[Leg, ...], pitch: float) -> ShapeCode:
    bends = [leg.bend for leg in legs if leg.bend]
    if pitch:
        return "SPIRAL"
    if any(leg.twist for leg in legs):
        return "3D"
    if any(leg.radius for leg in legs):
        sweep = sum(leg.length / abs(leg.radius) for leg in legs if leg.radius)
        return "RING" if sweep > 1.5 * math.pi else "BENT"
    if len(bends) < 2:
        return "L" if bends else "I"
    if len(bends) > 2:
        return "HOOP" if abs(sum(bends)) >= 360 else "BENT"
    if max(map(abs, bends)) > 120:
        return "TIE"
    if bends[0] * bends[1] > 0:
        return "U"
    return "CRANK" if max(map(abs, bends)) < 45 else "Z"
