"""The checks of a span's longitudinal bars and of its size, as the bars are placed."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from tulangan.detailing.design.beam import lanes, rules
from tulangan.detailing.design.beam.bands import FACES, length_of
from tulangan.detailing.design.beam.counts import lapped_share, moment_shares
from tulangan.detailing.design.beam.demands import NO_FORCE
from tulangan.detailing.design.beam.laps import lap_ranges
from tulangan.detailing.design.beam.member import Member
from tulangan.detailing.design.beam.section import BOTTOM, TOP
from tulangan.detailing.design.beam.steel import SpanSteel
from tulangan.detailing.design.context import is_special
from tulangan.detailing.design.materials import lap_check, tie_check
from tulangan.detailing.design.section.bending import resultant
from tulangan.detailing.model.analysis import FrameClass
from tulangan.detailing.model.check import Check
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.rebar.setting_out import Interval
from tulangan.detailing.sni.sni1726.systems import is_severe
from tulangan.detailing.sni.sni2847 import anchorage, flexure, seismic, torsion
from tulangan.detailing.sni.sni2847.materials import STEEL_MODULUS, beta1

# The laps in a span, at the top and at the bottom.
Laps = tuple[Sequence[Interval], Sequence[Interval]]


def flexure_checks(member: Member, laps: Laps) -> tuple[list[Check], Array]:
    """Also the design strength, [face, station]."""
    steel, at, checks = member.steel, member.stations, list[Check]()
    shares = np.ones((2, len(at)))
    for face in (TOP, BOTTOM):
        for low, high in laps[face]:
            shares[face, (at >= low) & (at <= high)] = lapped_share(steel.section)
    strengths = shares * steel.design_strengths
    for face, worst in enumerate((member.moments / strengths).argmax(axis=1).tolist()):
        checks.append(_moment_check(member, face, worst, shares.item(face, worst)))
        checks += _most_steel(steel, face, is_special(member.frame_class))
        checks += _least_steel(member, face, strengths[face])
    return [*checks, *_balance(steel, member.frame_class)], strengths


def _moment_check(member: Member, face: int, station: int, share: float) -> Check:
    """`share` is what a lap leaves of the strength."""
    steel, demands, where = member.steel, member.demands, (member.index, face, station)
    mu, plain = member.moments.item(face, station) / 1e6, demands.moments.item(where) / 1e6
    strength = share * steel.design_strengths.item(face, station) / 1e6
    values = _working(steel, face, station) | {"k": share, "φMn": strength}
    if mu > max(plain, 0.0) + 0.01:
        values |= {"M": plain, "Mt": mu - plain, "Mu": mu}
    x = (member.stations.item(station) - member.span.start) / 1e3
    name = f"{demands.names[demands.moments_by[where]]}; x = {x:.2f} m"
    return Check(rules.HOGGING if face == TOP else rules.SAGGING, mu, strength, name, values)


@lru_cache(maxsize=1 << 12)
def _working(steel: SpanSteel, face: int, station: int) -> dict[str, float]:
    section, bars = steel.section, steel.effective[station]
    count, bending = bars[face], steel.bending(face, bars)
    layers = len(section.layers(face, count))
    (pull, d), (push, ys) = resultant(bending.bars[:layers]), resultant(bending.bars[layers:])
    area, (overhang, slab) = section.area(count), section.flange if face == BOTTOM else (0.0, 0.0)
    values = {"n": count, "db": section.diameter, "As": area, "fs": -pull / area, "T": -pull / 1e3}
    values |= {"f'c": section.fc, "β1": beta1(section.fc), "c": bending.axis, "a": bending.block}
    values |= {"Cc": bending.concrete[0] / 1e3, "yc": bending.concrete[1], "Cs": push / 1e3}
    values |= {"d": d, "ys": ys, "dt": section.h - section.depths[face][0], "εt": bending.strain}
    values |= {"Mn": bending.nominal / 1e6, "φ": bending.phi}
    if bending.phi < flexure.PHI_TENSION:
        values["εy"] = section.fy / STEEL_MODULUS
    if overhang and bending.block > slab:
        return values | {"bw": section.b, "bf": section.b + overhang, "hf": slab}
    return values | {"b": section.b + overhang}


@lru_cache(maxsize=1 << 12)
def _most_steel(steel: SpanSteel, face: int, special: bool) -> tuple[Check, ...]:
    section, most = steel.section, steel.most[face]
    strain = min(steel.bending(face, bars).strain for bars in set(steel.present))
    ductile = Check(rules.STRAIN, flexure.LEAST_BEAM_STRAIN * 1e3, strain * 1e3)
    if not special:
        return (ductile,)
    ratio = section.area(most) / (section.b * section.d(face, most))
    return ductile, Check(rules.MOST_STEEL, 100 * ratio, 100 * seismic.SPECIAL_BEAM_RATIO)


def _least_steel(member: Member, face: int, strengths: Array) -> Iterator[Check]:
    """Outside a special frame it is waived where the bars are a third stronger than needed."""
    counts = member.plan.effective[member.n, face]
    if not is_special(member.frame_class):
        ample = flexure.MINIMUM_STEEL_WAIVER * member.moments[face] * (1 - 1e-9)
        counts = counts[strengths < ample]
    if len(counts):
        yield _least_steel_check(member.steel, face, min(counts.tolist()))


@lru_cache(maxsize=1 << 12)
def _least_steel_check(steel: SpanSteel, face: int, count: int) -> Check:
    section = steel.section
    d, bw = section.d(face, count), section.least_width(face)
    least = flexure.least_steel(bw, d, section.fc, section.fy)
    values = {"f'c": section.fc, "bw": bw, "d": d, "fy": section.fy, "As,min": least}
    return Check(rules.LEAST_STEEL, least, section.area(count), "", values)


@lru_cache(maxsize=1 << 12)
def _balance(steel: SpanSteel, frame_class: FrameClass | None) -> tuple[Check, ...]:
    """Any bar present adds to what 18.6.3.2 and 18.4.2.2 ask, but only a developed one gives it."""
    at_face, anywhere = moment_shares(frame_class)
    if not at_face:
        return ()
    checks, strongest = [], 0.0
    for end, place in ((0, "x = 0"), (-1, "x = ln")):
        hogging, sagging = (steel.bending(f, steel.present[end]).nominal for f in (TOP, BOTTOM))
        strongest = max(strongest, hogging / 1e6, sagging / 1e6)
        given = steel.bending(BOTTOM, steel.effective[end]).nominal / 1e6
        values = {"k": at_face, "Mn": hogging / 1e6, "Mreq": at_face * hogging / 1e6}
        checks.append(Check(rules.FACE_BALANCE, values["Mreq"], given, place, values))
    top, bottom = map(min, zip(*steel.effective, strict=True))
    weakest = min(steel.bending(face, (top, bottom)).nominal for face in (TOP, BOTTOM))
    values = {"k": anywhere, "Mn": strongest, "Mreq": anywhere * strongest}
    return *checks, Check(rules.SPAN_BALANCE, values["Mreq"], weakest / 1e6, "", values)


def spacing_checks(member: Member, laps: Laps) -> Iterator[Check]:
    plan, section, bar = member.plan, member.section, member.plan.diameter
    gap = min(b - a for a, b in pairwise(plan.lanes)) - bar
    least = anchorage.clear_spacing(bar, member.context.materials.aggregate)
    # Lanes are set out to a tenth of a millimetre.
    yield Check(rules.BAR_GAP, round(least), round(gap))
    cover = lanes.side_cover(member.band, plan.lanes, bar, plan.hoop)
    yield Check(rules.SIDE_COVER, member.band.cover, round(cover))
    yield _layer_gap(member.steel)
    if any(member.steel.needs_compression_steel):
        yield tie_check(bar, plan.hoop)
    if any(laps):
        yield lap_check(bar)
    widest = max(b - a for a, b in pairwise(plan.held))
    depth = max(depths[0] for depths in section.depths)
    yield Check(rules.CRACK_SPACING, widest, flexure.crack_spacing(section.fy, depth - bar / 2))
    if is_special(member.frame_class):
        yield Check(rules.HELD_BARS, widest, seismic.HELD_BAR_SPACING)
    yield from _side_bar_spacing(member)
    if is_special(member.frame_class) or member.span.perimeter:
        yield from _lap_places(member, laps)


@lru_cache(maxsize=1 << 12)
def _layer_gap(steel: SpanSteel) -> Check:
    section, (top, bottom) = steel.section, steel.most
    levels = [depth for depth, _ in section.layers(TOP, top)]
    levels += [section.h - depth for depth, _ in section.layers(BOTTOM, bottom)[::-1]]
    gap = min(b - a for a, b in pairwise(levels)) - section.diameter
    return Check(rules.LAYER_GAP, anchorage.LAYER_GAP, round(gap))


def _side_bar_spacing(member: Member) -> Iterator[Check]:
    plan, section, span = member.plan, member.section, member.span
    twisted, deep = member.demands.torsion[member.index], span.h > flexure.SKIN_DEPTH
    if twisted or deep:
        drop = member.band.strips[member.band.strip_at[member.n, "side"]].drop(span)
        rows = [section.depths[TOP][0], span.h - section.depths[BOTTOM][0]]
        rows += [depth + drop for depth in member.side.depths]
        cover = span.b / 2 - min(abs(plan.lanes[0]), abs(plan.lanes[-1])) - plan.diameter / 2
        limit = flexure.crack_spacing(section.fy, cover) if deep else math.inf
        limit = min(limit, torsion.WIDEST_BAR_SPACING) if twisted else limit
        yield Check(rules.SIDE_BARS, max(b - a for a, b in pairwise(sorted(rows))), limit)


def _lap_places(member: Member, laps: Laps) -> Iterator[Check]:
    """How far each lap reaches outside the nearest range that is allowed."""
    for name, own in zip(FACES, laps, strict=True):
        for low, high in own:
            ranges = lap_ranges(member.span, member.frame_class, name)
            outside = min(max(a - low, 0.0) + max(high - b, 0.0) for a, b in ranges)
            yield Check(rules.LAP_PLACE, round(outside), 0.0)


def size_checks(member: Member) -> Iterator[Check]:
    span, section, context = member.span, member.section, member.context
    if (axial := float(member.demands.compression[member.index])) > NO_FORCE:
        limit = flexure.BEAM_AXIAL_SHARE * span.fc * span.b * span.h
        yield Check(rules.AXIAL, axial / 1e3, limit / 1e3)
    if span.left is None and span.right is None and span.role != "tie":
        held = sorted((span.start, span.end, *(c.at for c in span.carried if c.kind == "beam")))
        free = max(b - a for a, b in pairwise(held)) * length_of(span) / max(span.clear, 1.0)
        yield Check(rules.BRACING, free, flexure.UNBRACED_WIDTHS * span.b)
    if span.role == "tie" and is_severe(context.analysis.basis.category):
        yield Check(rules.TIE_SIZE, seismic.tie_beam_side(span.clear), min(span.b, span.h))
    if span.role == "coupling" and is_special(member.frame_class):
        limit = seismic.shear_without_diagonals(span.clear, span.b, span.h, span.fc)
        if math.isfinite(limit):
            vu = float(member.demands.shear[member.index].max())
            yield Check(rules.DIAGONALS, vu / 1e3, limit / 1e3)
    if member.frame_class != "SRPMK" or span.role == "coupling":
        return
    d = span.h - min(depths[0] for depths in section.depths)
    yield Check(rules.SPAN_DEPTH, seismic.SPECIAL_BEAM_SPAN * d, length_of(span))
    yield Check(rules.WIDTH, seismic.special_beam_width(span.h), span.b)
    for limb in member.columns_met:
        beyond = abs(limb.eccentricity) + (span.b - limb.width) / 2
        if beyond > 1:
            limit = seismic.special_beam_overhang(limb.depth, limb.width)
            yield Check(rules.OVERHANG, beyond, limit)
