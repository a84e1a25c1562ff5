"""Chooses a span's hoops: their zones, legs and spacings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from tulangan.detailing.design.beam.hoop_checks import lateral_check, zone_checks
from tulangan.detailing.design.beam.member import Member
from tulangan.detailing.design.beam.shear import Hanger, ShearZone, SpanShear
from tulangan.detailing.design.context import HOOP_GAP, is_special, round_spacing
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.check import Check
from tulangan.detailing.model.geometry import round_up
from tulangan.detailing.model.reinforcement import HoopZone
from tulangan.detailing.rebar.setting_out import Interval
from tulangan.detailing.sni.sni2847 import seismic
from tulangan.detailing.sni.sni2847.shear import PHI_SHEAR

# Closer hoops are harder to fix and to cast between, so they count as more steel.
_EASY_SPACING = 100.0
# Shorter stretches than these get the closer hoops of the zones beside them.
_SHORTEST_MIDDLE = 400.0
_SHORTEST_ZONE = 250.0
_HANGER_SPACING = 100.0


@dataclass(frozen=True)
class SpanHoops:
    """`zones` tile the span. Ties stand at the held lanes wherever `legs` is over two."""

    end_length: float
    end_legs: int
    end_spacing: float
    middle_legs: int
    middle_spacing: float
    zones: tuple[HoopZone, ...]
    checks: tuple[Check, ...]


def design_hoops(member: Member, laps: Sequence[Interval], hangers: Sequence[Hanger]) -> SpanHoops:
    """The two ends get the same hoops, and the middle its own."""
    span, forces, length = member.span, SpanShear(member), _end_length(member)
    inner = (span.start + length, span.end - length)
    regions = [(True, [(span.start, inner[0]), (inner[1], span.end)])]
    regions += [(False, [inner])] if inner[1] - inner[0] > 1 else []
    hangers = [_with_neighbours(hanger, hangers) for hanger in hangers]
    layers, chosen, checks = [], [], list[Check]()
    for at_end, parts in regions:
        zones = _zones(forces, parts, laps, hangers, at_end=at_end)
        legs, spacings = _lightest(forces, zones)
        for zone, own in zip(zones, spacings, strict=True):
            spacing = min(own, spacings[0])
            checks += zone_checks(forces, zone, legs, spacing)
            layers += [HoopZone(zone.kind, low, high, spacing) for low, high in zone.parts]
        chosen.append((legs, spacings[0]))
    checks += lateral_check(forces, max(spacing for _, spacing in chosen))
    return SpanHoops(length, *chosen[0], *chosen[-1], _closed_up(tiled(layers)), tuple(checks))


def _end_length(member: Member) -> float:
    """That of a hinge, or else the customary quarter of the span."""
    span = member.span
    length = round_up(seismic.HINGE_DEPTHS * span.h if member.hinged else span.clear / 4, 50.0)
    if span.clear - 2 * length < _SHORTEST_MIDDLE or span.role == "cantilever":
        return span.clear / 2
    return length


def _with_neighbours(hanger: Hanger, hangers: Sequence[Hanger]) -> Hanger:
    """Where two hangers overlap, the hoops there also lift that share of the other's force."""
    shared = (min(hanger.end, other.end) - max(hanger.start, other.start) for other in hangers)
    force = sum(
        other.force * max(length, 0.0) / other.length
        for other, length in zip(hangers, shared, strict=True)
    )
    return replace(hanger, force=force)


def _zones(
    forces: SpanShear,
    parts: Sequence[Interval],
    laps: Sequence[Interval],
    hangers: Sequence[Hanger],
    *,
    at_end: bool,
) -> list[ShearZone]:
    """The whole of the parts first, and then what laps and hangers take of them."""

    def within(low: float, high: float) -> list[Interval]:
        return [(max(a, low), min(b, high)) for a, b in parts if min(b, high) > max(a, low)]

    zones = [forces.zone("end" if at_end else "middle", parts, at_end=at_end)]
    for lap in laps if is_special(forces.member.frame_class) else ():
        if own := within(*lap):
            zones.append(forces.zone("lap", own, at_end=at_end))
    for hanger in hangers:
        if own := within(hanger.start, hanger.end):
            zones.append(forces.zone("hanger", own, at_end=at_end, hanger=hanger))
    return zones


def _lightest(forces: SpanShear, zones: Sequence[ShearZone]) -> tuple[int, list[float]]:
    """The number of legs, two or one at each held lane, and the spacing in each zone."""
    member, span, held = forces.member, forces.member.span, len(forces.member.plan.held)
    # Bars need a leg beside them in a special hinge (18.6.4.2) and in compression (9.7.6.4.4).
    in_hinge = zones[0].hinge and is_special(member.frame_class)
    all_held = in_hinge or forces.needs_compression_steel(zones[0])
    options = []
    for legs in {held} if all_held else {2, held}:
        # A hoop is two bars thick at its hooks, and three with ties.
        closest = (2 if legs == 2 else 3) * member.plan.hoop + HOOP_GAP
        widest = [_widest_spacing(forces, zone, legs) for zone in zones]
        spacings = [round_spacing(limit, closest) for limit in widest]
        fails = any(spacing > limit + 1e-6 for spacing, limit in zip(spacings, widest, strict=True))
        steel = (legs * span.h + 2 * span.b) / spacings[0] * max(_EASY_SPACING / spacings[0], 1)
        options.append((fails, steel, legs, spacings))
    return min(options)[2:]


def _widest_spacing(forces: SpanShear, zone: ShearZone, legs: int) -> float:
    """In plan, where the hoops are set out."""
    vs = min(max(zone.vs, zone.at_cut_off / PHI_SHEAR - forces.vc), forces.most_vs)
    lifted = zone.hanger.force / zone.hanger.length if zone.hanger else 0.0
    av_s = (vs / forces.d + lifted / PHI_SHEAR) / forces.fyt
    return min(
        legs * forces.leg / max(forces.hoop_steel(av_s, legs), 1e-9),
        forces.cos * min(forces.limits(zone, legs).values()),
        _HANGER_SPACING if zone.hanger else math.inf,
        _lateral_spacing(forces),
    )


def _lateral_spacing(forces: SpanShear) -> float:
    lateral = forces.lateral
    if lateral is None or lateral.vu <= PHI_SHEAR * lateral.vc:
        return math.inf
    av_s = min(lateral.vu / PHI_SHEAR - lateral.vc, lateral.most_vs) / (forces.fyt * lateral.d)
    return min(2 * bar_area(forces.member.plan.hoop) / forces.hoop_steel(av_s, 2), lateral.widest)


def _closed_up(zones: Sequence[HoopZone]) -> tuple[HoopZone, ...]:
    """The hoops of a lap or hanger go on over a stretch that is too short to set out."""
    grown = list(zones)
    for before, zone, after in zip(zones, zones[1:], zones[2:], strict=False):
        if zone.kind == "middle" and zone.end - zone.start < _SHORTEST_ZONE:
            other = after if before.kind == "end" else before
            if other.spacing < zone.spacing:
                grown.append(replace(other, start=zone.start, end=zone.end))
    return tiled(grown) if len(grown) > len(zones) else tuple(zones)


def tiled(layers: Sequence[HoopZone]) -> tuple[HoopZone, ...]:
    """Overlapping zones as a row of zones; the closest spacing wins, and then the earliest."""
    tiles: list[HoopZone] = []
    for low, high in pairwise(sorted({x for zone in layers for x in (zone.start, zone.end)})):
        over = [zone for zone in layers if zone.start <= low and high <= zone.end]
        best = min(over, key=lambda zone: zone.spacing, default=None)
        if best is None or math.isclose(low, high, abs_tol=1e-6):
            continue
        if tiles and (tiles[-1].kind, tiles[-1].spacing) == (best.kind, best.spacing):
            tiles[-1] = replace(tiles[-1], end=high)
        else:
            tiles.append(HoopZone(best.kind, low, high, best.spacing))
    return tuple(tiles)
