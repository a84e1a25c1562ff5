"""Deflection of each span under service loads."""

from collections.abc import Iterator

import numpy as np

from tulangan.detailing.design.beam import rules
from tulangan.detailing.design.beam.bands import length_of
from tulangan.detailing.design.beam.member import Member
from tulangan.detailing.design.beam.section import BOTTOM, TOP
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.check import Check
from tulangan.detailing.model.forces import Action, Case
from tulangan.detailing.model.frame import Support
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.sni.sni2847 import deflection
from tulangan.detailing.sni.sni2847.deflection import SUSTAINED_LIVE
from tulangan.detailing.sni.sni2847.materials import concrete_modulus

# An end that holds less than this share of the span's moment is taken as pinned.
_CONTINUOUS = 0.5


def under_masonry(context: Context) -> frozenset[int]:
    """The spans that carry a wall which their sag could crack."""
    frame, settings = context.frame, context.settings
    spans = {line.span for b in frame.burdens if b.source == "masonry" for line in b.spread.lines}
    spans |= {i for i, s in enumerate(frame.spans) if s.perimeter and settings.loads.perimeter_wall}
    if any(override.line_load for override in settings.override):
        spans.update(
            i
            for i, span in enumerate(frame.spans)
            if any(settings.override_for(element).line_load for element in span.elements)
        )
    return frozenset(spans)


def deflection_checks(member: Member, masonry: bool) -> Iterator[Check]:
    """The least depth of Tabel 9.3.1.1 where that is met and may serve, or else the deflections."""
    span, supports = member.span, member.band.supports[member.n : member.n + 2]
    free = [support.kind == "free" for support in supports]
    dead = member.context.analysis.forces.spans[member.index, Case.DEAD, :, Action.BEND_Z].tolist()
    held = [end for end in (0, -1) if -dead[end] > _CONTINUOUS * max(*dead, 1.0)]
    length = length_of(span)
    centres = length if any(free) else length + sum(_half_width(s, span.h) for s in supports)
    depth = deflection.least_depth(centres, len(held), member.section.fy, cantilever=any(free))
    transfer = any(carried.kind == "column" for carried in span.carried)
    if span.h >= depth and not masonry and not transfer:
        yield Check(rules.DEPTH, depth, span.h)
    else:
        yield from _deflections(member, free, held, masonry)


def _deflections(
    member: Member, free: list[bool], held: list[int], masonry: bool
) -> Iterator[Check]:
    """`free` says which ends have no support, and `held` lists the stations of continuous ends."""
    span, length = member.span, length_of(member.span)
    cases = member.context.analysis.forces.spans[member.index, :, :, Action.BEND_Z]
    dead = cases[Case.DEAD]
    live = cases[Case.LIVE_LOW if any(free) else Case.LIVE_HIGH] + cases[Case.ROOF]
    sag = [_sag(member, moments, free) for moments in (dead, live)]
    turn = [
        _root_turn(member, loads, free) * length for loads in ([Case.DEAD], [Case.LIVE, Case.ROOF])
    ]
    under_dead, under_both = (_stiffness(member, m, held, any(free)) for m in (dead, dead + live))
    immediate = max((sag[0] + sag[1]) / under_both - sag[0] / under_dead + turn[1], 0.0)
    sustained = (sag[0] + SUSTAINED_LIVE * sag[1]) / under_both + turn[0] + SUSTAINED_LIVE * turn[1]
    pulled, at = (TOP, int(dead.argmin())) if any(free) else (BOTTOM, int(dead.argmax()))
    d = member.section.d(pulled, member.steel.present[at][pulled])
    pressed = member.section.area(member.steel.present[at][1 - pulled]) / (span.b * d)
    factor = deflection.long_term_factor(pressed)
    total = factor * max(sustained, 0.0) + immediate
    limit = deflection.LONG_TERM_LIMIT_UNDER_MASONRY if masonry else deflection.LONG_TERM_LIMIT
    values = {"ρc": pressed, "λ": factor, "Δs": max(sustained, 0.0), "ΔL": immediate, "Δ": total}
    yield Check(rules.LIVE_DEFLECTION, immediate, length / deflection.LIVE_LIMIT, "L")
    yield Check(rules.LONG_DEFLECTION, total, length / limit, "D + L", values)


def _half_width(support: Support, depth: float) -> float:
    """How far the span reaches into a support; a long one counts as wide as the beam is deep."""
    return min(support.far - support.near, depth) / 2


def _sag(member: Member, moments: Array, free: list[bool]) -> float:
    """EI times the deflection: from the chord, or of a cantilever's tip from its root's tangent."""
    slope = member.integral(moments)
    if free[0]:
        return float(member.integral(slope - slope[-1])[-1])
    rise = member.integral(slope)
    if free[1]:
        return float(-rise[-1])
    share = (member.stations - member.span.start) / max(member.span.clear, 1.0)
    return float((rise[-1] * share - rise).max())


def _root_turn(member: Member, cases: list[Case], free: list[bool]) -> float:
    """The rotation of a cantilever's support, where it lowers the tip."""
    if not any(free):
        return 0.0
    context, root = member.context, member.band.supports[member.n + int(free[0])]
    angle = context.frame.runs[member.band.run].angle
    about_x, about_y = context.analysis.forces.displacements[root.node, cases, 3:5].sum(axis=0)
    about_left = about_y * np.cos(angle) - about_x * np.sin(angle)
    return max(float(-about_left if free[0] else about_left), 0.0)


def _stiffness(member: Member, moments: Array, held: list[int], cantilever: bool) -> float:
    """Ec·Ie: the mean of the middle's and the held ends' (24.2.3.6), or a cantilever root's."""
    span, section = member.span, member.section
    modulus, gross = concrete_modulus(span.fc), span.b * span.h**3 / 12
    cracking = deflection.cracking_moment(span.b, span.h, span.fc)

    def inertia(face: int, station: int) -> float:
        count = member.steel.present[station][face]
        cracked = deflection.cracked_inertia(
            span.b, section.d(face, count), section.area(count), modulus
        )
        return deflection.effective_inertia(gross, cracked, cracking, abs(float(moments[station])))

    if cantilever:
        return modulus * inertia(TOP, int(moments.argmin()))
    middle = inertia(BOTTOM, int(moments.argmax()))
    ends = [inertia(TOP, end) if end in held else middle for end in (0, -1)]
    return modulus * (middle / 2 + sum(ends) / 4)
