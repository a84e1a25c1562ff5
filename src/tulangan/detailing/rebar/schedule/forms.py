"""From a centre line in space to the legs and bends that the yard works to."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from tulangan.detailing.model.bars import BarShape
from tulangan.detailing.model.geometry import Array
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
    corners = np.array(shape.corners, float)
    ways = [_legs(shape, corners, backwards) for backwards in (False, True)]
    legs, pitch = max(ways)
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


def _legs(shape: BarShape, corners: Array, backwards: bool) -> tuple[tuple[Leg, ...], float]:
    """The legs from one end, the first bend being to the left, and the pitch of a spiral."""
    order = slice(None, None, -1 if backwards else 1)
    corners, rise = _flattened(corners[order], shape)
    real = _turns(corners) > _LEAST_BEND
    corners, radii = corners[np.r_[True, real, True]], shape.bend_radii[order][real]
    turns = _turns(corners)
    sides = np.linalg.norm(np.diff(corners, axis=0), axis=1)
    curved = radii > _CURVE * shape.diameter
    # Seen along its axis, a helix curves more tightly than it does in space.
    for i in np.flatnonzero(curved[:-1] & curved[1:]).tolist():
        fits = sides[i + 1] / np.tan(turns[i : i + 2] / 2).sum()
        radii[i : i + 2] = np.minimum(radii[i : i + 2], fits)
    pitch = 0.0
    if turns[curved].sum() > _SPIRAL_TURNS * math.tau:
        heights, sweeps = rise[1:-1][real][curved], turns[curved]
        sweep = float(sweeps.sum() - (sweeps[0] + sweeps[-1]) / 2)
        pitch = abs(heights[-1] - heights[0]) / sweep * math.tau
    legs = _measured(corners, sides, turns, radii, shape.diameter)
    return tuple(_rounded(leg, pitch) for leg in legs), whole(pitch)


def _measured(corners: Array, sides: Array, turns: Array, radii: Array, bar: float) -> list[Leg]:
    signs, twists = _planes(corners)
    tangents = np.r_[0, radii * np.tan(turns / 2), 0]
    straights = (sides - tangents[:-1] - tangents[1:]).tolist()
    # A dimension runs to the corner of the outer faces, or past 90° to the back of the bend.
    backs = ((radii + bar / 2) * np.tan(np.minimum(turns, math.pi / 2) / 2)).tolist()
    legs: list[Leg] = []
    length, sweep = straights[0], 0.0
    for i, (turn, radius) in enumerate(zip(turns.tolist(), radii.tolist(), strict=True)):
        if radius <= _CURVE * bar:
            bend = math.copysign(whole(math.degrees(turn) * 2) / 2, signs[i])
            legs.append(Leg(length + backs[i], bend, float(twists[i])))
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


def _turns(corners: Array) -> Array:
    sides = np.diff(corners, axis=0)
    sides /= np.linalg.norm(sides, axis=1)[:, None]
    turns: Array = np.arccos(np.clip((sides[:-1] * sides[1:]).sum(axis=1), -1, 1))
    return turns


def _flattened(corners: Array, shape: BarShape) -> tuple[Array, Array]:
    """The corners pressed into their plane if they nearly have one, and their heights over it."""
    centred = corners - corners.mean(axis=0)
    total = float(shape.turns.sum())
    coiled = total > _SPIRAL_TURNS * math.tau
    sides = np.diff(corners, axis=0)
    along = sides / np.linalg.norm(sides, axis=1)[:, None]
    if coiled or shape.bend_radii.max() > _CURVE * shape.diameter:
        # In a helix the tangent changes only across the axis.
        normal = np.linalg.svd(np.diff(along, axis=0), full_matrices=len(along) < 4)[2][-1]
    else:
        # The plane of one of the bends: that which holds the most legs.
        normals = np.cross(along[:-1], along[1:])
        normals /= np.linalg.norm(normals, axis=1)[:, None]
        climbs = np.abs(normals @ sides.T)
        normal = normals[np.lexsort((np.sqrt(climbs).sum(1), (climbs > _LEVEL).sum(1)))[0]]
    rise = centred @ normal
    allowed = _HOOP_LEAN * shape.diameter if total > _CLOSED else _FLAT
    if coiled or np.ptp(rise) <= allowed:
        return centred - rise[:, None] * normal, rise
    return centred, rise


def _planes(corners: Array) -> tuple[Array, Array]:
    """For each bend, its side, and the twist in (-90°, 90°] from the plane of the bend before."""
    sides = np.diff(corners, axis=0)
    sides /= np.linalg.norm(sides, axis=1)[:, None]
    normals = np.cross(sides[:-1], sides[1:])
    signs, twists = np.ones(len(normals)), np.zeros(len(normals))
    sines = (np.cross(normals[:-1], normals[1:]) * sides[1:-1]).sum(axis=1)
    angles = np.degrees(np.arctan2(sines, (normals[:-1] * normals[1:]).sum(axis=1)))
    for i, angle in enumerate(map(whole, angles.tolist()), 1):
        over = not -90 < angle <= 90
        signs[i] = -signs[i - 1] if over else signs[i - 1]
        twists[i] = angle - math.copysign(180, angle) if over else angle
    return signs, twists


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
