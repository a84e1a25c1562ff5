"""The shear and torsion that each stretch of a span must carry, and what that asks of its hoops."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from tulangan.detailing.design.beam.bands import length_of, slope_of
from tulangan.detailing.design.beam.demands import NO_FORCE
from tulangan.detailing.design.beam.member import Member
from tulangan.detailing.design.beam.section import BOTTOM, TOP
from tulangan.detailing.design.context import is_special
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.rebar.setting_out import Interval
from tulangan.detailing.sni.sni2847 import flexure, seismic, shear, torsion
from tulangan.detailing.sni.sni2847.materials import shear_yield

ZoneKind = Literal["end", "middle", "lap", "hanger"]


@dataclass(frozen=True, slots=True)
class Hanger:
    """The part of a carried beam's reaction that must be lifted, and the length that lifts it."""

    start: float
    end: float
    force: float

    @property
    def length(self) -> float:
        return self.end - self.start


@dataclass(frozen=True, slots=True)
class ShearZone:
    """The `parts` of a span that get the same hoops.

    `vu` is the shear of the analysis, from `combination`, and `ve` that of capacity design in the
    worse `sense` of sway. `at_cut_off` is the strength that 9.7.3.5(a) asks for where a bar stops,
    and `vs` what the hoops must carry beside `vc`.
    """

    kind: ZoneKind
    parts: Sequence[Interval]
    hinge: bool
    vu: float
    combination: str
    ve: float
    sense: int
    at_cut_off: float
    vc: float
    vs: float
    hanger: Hanger | None


@dataclass(frozen=True, slots=True)
class LateralShear:
    """The sideways shear of a beam that no slab braces; the hoops' top and bottom legs take it.

    Hoops further apart than `widest` may miss a crack, and count for nothing.
    """

    vu: float
    d: float
    vc: float
    most_vs: float
    widest: float


class SpanShear:
    """The shear along one span.

    Hoops are plumb and set out in plan. In a sloped beam `lean` is the share of them that counts,
    and `cos` turns a spacing along the beam into one in plan. `leg` is the area that counts of one
    leg, `at_s` the At/s of torsion, and `end_moments` the pair that each sense of sway brings.
    """

    def __init__(self, member: Member) -> None:
        span, demands, index = member.span, member.demands, member.index
        self.member, self.d, slope = member, member.steel.d, slope_of(span)
        self.lean, self.cos = shear.plumb_hoop_share(slope), round(1 / math.hypot(1.0, slope), 2)
        self.leg = self.lean * bar_area(member.plan.hoop)
        self.fyt = shear_yield(member.context.materials.fyt)
        self.tu = demands.torsion.item(index)
        self.at_s = torsion.hoop_steel(self.tu, member.tube.area, self.fyt)
        tension = -demands.tension.item(index) / span.b / span.h
        self.vc = shear.concrete_shear(span.b, self.d, span.fc, tension)
        self.most_vs = shear.most_steel_shear(span.b, self.d, span.fc)
        self._at: list[float] = member.stations.tolist()
        self._vu: list[float] = demands.shear[index].tolist()
        self._cut_offs = list(self._cut_offs_in_tension())
        self.lateral = self._lateral_shear()
        self._ve: list[list[float]] = []
        self.end_moments: list[tuple[float, float]] = []
        self._vc_lost = False
        if member.hinged:
            self._add_capacity_shear()

    def _lateral_shear(self) -> LateralShear | None:
        member, span = self.member, self.member.span
        if (vu := member.demands.lateral_shear.item(member.index)) <= NO_FORCE:
            return None
        d = (span.b + member.width) / 2
        vc = self.vc * span.h * d / (span.b * self.d)
        widest = shear.stirrup_spacing(vu / shear.PHI_SHEAR - vc, span.h, d, span.fc)
        return LateralShear(vu, d, vc, shear.most_steel_shear(span.h, d, span.fc), widest)

    def _add_capacity_shear(self) -> None:
        """Ve at each station for both senses of sway, 18.6.5 and 18.4.2.3."""
        member, span, steel = self.member, self.member.span, self.member.steel
        special = is_special(member.frame_class)
        self.end_moments = [
            (
                steel.bending(face, steel.present[0], probable=special).nominal,
                steel.bending(1 - face, steel.present[-1], probable=special).nominal,
            )
            for face in (TOP, BOTTOM)
        ]
        sways = [seismic.sway_shear(*pair, length_of(span)) for pair in self.end_moments]
        least, most = member.demands.gravity_shear[member.index].tolist()
        self._ve = [[sways[0] + v for v in most], [sways[1] - v for v in least]]
        if special:
            self._vc_lost = any(
                seismic.concrete_shear_lost(sway, total, 0.0, span.b * span.h, span.fc)
                for sway, total in zip(sways, (self._ve[0][0], self._ve[1][-1]), strict=True)
            )
        else:
            doubled = member.demands.doubled_quake_shear[member.index]
            self._ve = np.minimum(self._ve, doubled).tolist()

    def _cut_offs_in_tension(self) -> Iterator[tuple[float, float]]:
        """Where a bar stops while its face can be in tension, with the shear there."""
        member, start, end = self.member, self.member.span.start, self.member.span.end
        for face in (TOP, BOTTOM):
            pieces = {piece for slot in member.strip(face).slots for piece in slot.pieces}
            moments = member.demands.moments[member.index, face].tolist()
            for x in {x for piece in pieces for x in piece if start < x < end}:
                if self.greatest(moments, [(x, x)]) > 0:
                    yield x, self.greatest(self._vu, [(x, x)])

    def stations_in(self, part: Interval) -> range:
        return range(bisect_left(self._at, part[0] - 1e-6), bisect_right(self._at, part[1] + 1e-6))

    def greatest(self, values: Sequence[float], parts: Sequence[Interval]) -> float:
        """Within the parts, of values given at the stations and straight between; at least 0."""
        at, found = self._at, [0.0]
        for part in parts:
            inside = self.stations_in(part)
            found += values[inside.start : inside.stop]
            for x, after in zip(part, (inside.start, inside.stop), strict=True):
                if 0 < after < len(at):
                    share = (x - at[after - 1]) / (at[after] - at[after - 1])
                    found.append(values[after - 1] + share * (values[after] - values[after - 1]))
        return max(found)

    def zone(
        self,
        kind: ZoneKind,
        parts: Sequence[Interval],
        *,
        at_end: bool,
        hanger: Hanger | None = None,
    ) -> ShearZone:
        demands, hinge = self.member.demands, at_end and self.member.hinged
        vu, ves = self.greatest(self._vu, parts), [self.greatest(ve, parts) for ve in self._ve]
        stations = [station for part in parts for station in self.stations_in(part)]
        worst = max(stations, key=self._vu.__getitem__, default=self.stations_in(parts[0]).stop - 1)
        stops = [v for x, v in self._cut_offs for low, high in parts if low <= x <= high]
        ve, vc = max(ves, default=0.0), 0.0 if hinge and self._vc_lost else self.vc
        return ShearZone(
            kind=kind,
            parts=parts,
            hinge=hinge,
            vu=vu,
            combination=demands.names[demands.shear_by[self.member.index, worst]],
            ve=ve,
            sense=ves.index(ve) if ves else 0,
            at_cut_off=max(stops, default=0.0) / shear.CUT_OFF_SHEAR_SHARE,
            vc=vc,
            vs=max(max(vu, ve) / shear.PHI_SHEAR - vc, 0.0),
            hanger=hanger,
        )

    def limits(self, zone: ShearZone, legs: int) -> dict[str, float]:
        """The spacings along the beam that the detailing rules allow, by their report symbols."""
        member, span, d = self.member, self.member.span, self.d
        bar, hoop, side = member.plan.diameter, member.plan.hoop, min(span.b, span.h)
        limits = {
            "sv": self.lean * shear.stirrup_spacing(zone.vs, span.b, d, span.fc),
            "sa": legs * self.leg / shear.least_stirrups(span.b, span.fc, self.fyt),
        }
        if self.tu:
            limits["sT"] = torsion.hoop_spacing(member.tube.perimeter)
        if any(member.steel.needs_compression_steel):
            limits["st"] = flexure.compression_tie_spacing(bar, hoop, side)
        if span.role == "tie":
            limits["sb"] = seismic.tie_beam_spacing(side)
        if zone.hinge and is_special(member.frame_class):
            limits["so"] = seismic.special_hinge_spacing(d, bar)
        elif zone.hinge:
            limits["si"] = seismic.intermediate_hinge_spacing(d, bar, hoop)
        if zone.kind == "lap":
            limits["sl"] = seismic.beam_lap_spacing(d)
        return limits

    def needs_compression_steel(self, zone: ShearZone) -> bool:
        needed = self.member.steel.needs_compression_steel
        return any(needed[station] for part in zone.parts for station in self.stations_in(part))

    def hoop_steel(self, av_s: float, legs: int) -> float:
        """The area on each mm of all legs together; only the outer two resist torsion, 9.5.4.3."""
        return max(av_s + 2 * self.at_s, legs * self.at_s)
