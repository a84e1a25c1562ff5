"""Coupling beams with diagonal bars (18.10.7). The others are designed with the frame."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from tulangan.detailing.design.beam.bands import find_bands
from tulangan.detailing.design.context import Context
from tulangan.detailing.design.materials import material_checks
from tulangan.detailing.design.wall import rules
from tulangan.detailing.design.wall.coupling_hoops import (
    choose_hooping,
    hoop_checks,
    hoop_weight,
    schedule_cut,
)
from tulangan.detailing.design.wall.remedies import coupling_remedy
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.check import Check, governing
from tulangan.detailing.model.forces import Action, combine
from tulangan.detailing.model.frame import Span
from tulangan.detailing.model.geometry import Array, round_up
from tulangan.detailing.model.reinforcement import (
    Diagonals,
    HoopZone,
    SpanDesign,
)
from tulangan.detailing.rebar.wall.diagonals import Coupling, Hooping, row_pitch
from tulangan.detailing.rebar.wall.leg import LegCage
from tulangan.detailing.sni.sni2847 import anchorage, flexure, seismic, walls
from tulangan.detailing.sni.sni2847.materials import root_fc

_MOST_DIAGONALS = 12
_ROOMY = 300.0  # a narrower beam has no room for diagonals that would do better than level bars
_END_COVER = 50.0
_HOOK_DEPTH = 5.5  # diameters from the outside of a crosstie's bend to the tip of its hook


def diagonal_spans(context: Context, designs: Sequence[SpanDesign]) -> dict[int, tuple[int, int]]:
    """Those that need diagonals, or that may have them and fail without; and the piers they join.

    A beam whose bars run on into the next span keeps its cage, and its failing check.
    """
    frame, found = context.frame, dict[int, tuple[int, int]]()
    if context.analysis.basis.wall_class != "special":
        return found
    for band in find_bands(context) if any(s.role == "coupling" for s in frame.spans) else ():
        index, span = band.spans[0], frame.spans[band.spans[0]]
        piers = [s.index for s in band.supports if s.kind == "wall" and s.index is not None]
        if span.role != "coupling" or band.spans[1:] or len(piers) < 2 or np.ptp(span.top) > 1:
            continue
        limit = seismic.shear_without_diagonals(span.clear, span.b, span.h, span.fc)
        permitted = span.clear < walls.DIAGONAL_SPAN * span.h and span.b >= _ROOMY
        failing = not all(check.ok for check in designs[index].checks)
        required = (
            math.isfinite(limit) and _forces(context, index)[..., Action.SHEAR_Z].max() >= limit
        )
        if required or (permitted and failing):
            found[index] = piers[0], piers[1]
    return found


def _forces(context: Context, index: int) -> Array:
    """The greatest sizes, [combination, station, action]."""
    over = index in context.analysis.overstrength_spans
    combinations = context.with_overstrength if over else context.combinations
    centre, swing = combine(context.analysis.forces.spans[index], combinations)
    return np.asarray(np.abs(centre) + swing)


@dataclass(frozen=True)
class _Anchoring:
    """The room in one wall: along the beam, above its top, under its soffit and sideways.

    Within `clear` along the beam, no other wall's bars cross it. `cover` is from the beam's side
    to the inside of the wall's vertical bars.
    """

    along: float
    clear: float
    over: float
    under: float
    half_width: float
    cover: float
    fc: float


def _anchoring(
    context: Context, span: Span, end: int, cages: Mapping[int, LegCage], index: int
) -> _Anchoring:
    cage = cages[index]
    above = None if cage.above is None else cages[cage.above]
    leg, steel = cage.leg, cage.steel
    x, y = leg.local(context.frame.runs[span.run].point((span.start, span.end)[end], span.offset))
    far = int(x < leg.length / 2)
    beyond = junction.depth if (junction := leg.ends[far]) else 0.0
    inside = leg.thickness / 2 - abs(y) - steel.seat - steel.end_diameter
    return _Anchoring(
        along=max(x, leg.length - x) + beyond - _END_COVER - steel.seat,
        clear=max(x, leg.length - x) - _END_COVER,
        over=leg.top - span.top[0] + (above.height if above else 0.0) - _END_COVER,
        under=span.top[0] - span.h - leg.bottom - _END_COVER,
        half_width=inside - steel.end_diameter,
        cover=span.b / 2 - inside,
        fc=min(leg.fc, above.leg.fc) if above else leg.fc,
    )


class CouplingDesigner:
    def __init__(
        self, context: Context, index: int, legs: Sequence[int], cages: Mapping[int, LegCage]
    ) -> None:
        self.context, self.index, self.span = context, index, context.frame.spans[index]
        self.walls = [_anchoring(context, self.span, end, cages, i) for end, i in enumerate(legs)]
        along, stations = _forces(context, index), context.analysis.forces.stations[index]
        self.forces = along.max(axis=1)
        self.midspan = along[:, np.abs(stations - stations[[0, -1]].mean()).argmin(), Action.BEND_Z]
        self.shear = float(self.forces[:, Action.SHEAR_Z].max())

    def design(self, plain: SpanDesign, used: set[Hashable]) -> tuple[Coupling, SpanDesign]:
        """`plain` is the frame's design of the span, whose moments are kept.

        Bars that are already `used` in a like beam may cost more; the choice is added to them.
        """
        context, span = self.context, self.span
        coupling, checks = self._choose(used)
        hooping = coupling.hooping
        checks.append(self._at_midspan(hooping))
        checks += material_checks(span.fc, context.materials.fy, hooping.cover, True)
        strength = np.full(len(plain.moments.at), checks[0].capacity * 1e3 * span.clear / 2)
        cut = schedule_cut(hooping)
        return coupling, SpanDesign(
            mark="",
            cover=hooping.cover,
            cuts=(cut, cut, cut),
            zones=(HoopZone("end", span.start, span.end, hooping.spacing),),
            laps=(),
            moments=replace(plain.moments, hogging_strength=-strength, sagging_strength=strength),
            checks=tuple(coupling_remedy(check, span) for check in governing(checks)),
            diagonals=coupling.diagonals,
        )

    def _choose(self, used: set[Hashable]) -> tuple[Coupling, list[Check]]:
        """The nearest to passing; then one that stays clear of other walls; then the lightest."""
        context, span = self.context, self.span
        fixed = context.override(span.elements).bar
        counts = range(walls.LEAST_DIAGONALS, _MOST_DIAGONALS + 1, 2)
        hoopings, found, size = {}, [], (round(span.clear), span.b, span.h)
        for bar, count in product([fixed] if fixed else context.materials.main_bars, counts):
            if bar not in hoopings:
                hoopings[bar] = choose_hooping(context, span, bar, max(w.cover for w in self.walls))
            coupling = self._coupling(hoopings[bar], count, bar)
            checks = [*self._checks(coupling), *hoop_checks(context, hoopings[bar], bar)]
            worst = max(1.0, *(check.ratio for check in checks))
            own, reach = coupling.diagonals, min(wall.clear for wall in self.walls)
            # Every further row of bars is in the way of more crossties.
            weight = 2 * count * bar**2 * (span.clear + 2 * own.embedment) * (1 + count / 4)
            weight += hoop_weight(hoopings[bar])
            if (size, count, bar) in used:
                weight /= 1 + 2 * context.settings.detailing.grouping / 100
            crosses = own.embedment * math.cos(own.angle) > reach
            found.append(((round(worst, 6), crosses, weight), coupling, checks))
        _, coupling, checks = min(found, key=lambda entry: entry[0])
        used.add((size, coupling.diagonals.count, coupling.diagonals.diameter))
        return coupling, checks

    def _at_midspan(self, hooping: Hooping) -> Check:
        """Only the level bars of one face are counted, as far as half the span develops them."""
        span, fy, bar = self.span, self.context.materials.fy, hooping.diameter
        developed = min(span.clear / 2 / anchorage.development_length(bar, fy, span.fc), 1.0)
        area, lever = hooping.legs[0] * bar_area(bar), 2 * hooping.lanes(1)[-1]
        values = {"k": developed, "As": area, "fy": fy, "z": lever}
        values["φMn"] = flexure.PHI_TENSION * developed * area * fy * lever / 1e6
        n = int(self.midspan.argmax())
        mu, name = float(self.midspan[n]) / 1e6, self.context.with_overstrength[n].name
        return Check(rules.COUPLING_MIDSPAN, mu, values["φMn"], name, values)

    def _half_width(self, hooping: Hooping, bar: float) -> float:
        """What two planes of bars need on each side of the upright ties."""
        gap = anchorage.clear_spacing(bar, self.context.materials.aggregate)
        ties = (abs(lane) + hooping.diameter / 2 for lane in hooping.lanes(0)[1:-1])
        return max(1.5 * bar + gap / 2, 2 * bar + max(ties, default=0.0))

    def _coupling(self, hooping: Hooping, count: int, bar: float) -> Coupling:
        span, fy = self.span, self.context.materials.fy * seismic.OVERSTRENGTH
        rise = hooping.face(1) - hooping.diameter / 2 - bar - (count / 2 - 1) * row_pitch(bar) / 2
        angle = math.atan2(2 * max(rise, 1.0), span.clear)
        inside_hooks = hooping.core[0] / 2 - _HOOK_DEPTH * hooping.diameter - 10
        room = min(hooping.face(0) - hooping.diameter / 2, *(w.half_width for w in self.walls))
        half = min(max(inside_hooks, self._half_width(hooping, bar)), room)
        grip = min(row_pitch(bar) * math.cos(angle), 2 * max(half - bar, bar)) / 2 / bar
        fc = min(wall.fc for wall in self.walls)
        length = round_up(anchorage.development_length(bar, fy, fc, top=True, confinement=grip), 50)
        start, end = (wall.over < length * math.sin(angle) for wall in self.walls)
        diagonals = Diagonals(count, bar, angle, length, hooping.legs)
        return Coupling(self.index, hooping, diagonals, half, (start, end))

    def _checks(self, coupling: Coupling) -> Iterator[Check]:
        """The diagonals take the shear, the end moments and any axial force alone."""
        context, span, own = self.context, self.span, coupling.diagonals
        area, fy = own.count * bar_area(own.diameter), context.materials.fy
        tan = math.tan(own.angle)
        shear, moment, axial = self.forces[:, [Action.SHEAR_Z, Action.BEND_Z, Action.AXIAL]].T
        vu = np.maximum(shear, 2 * moment / span.clear) + axial * tan
        n, most = int(vu.argmax()), walls.most_coupling_shear(span.b, span.h, span.fc)
        nominal = min(walls.diagonal_shear(area, fy, own.angle), most)
        values = {"Va": shear[n] / 1e3, "Mu": moment[n] / 1e6, "Nu": axial[n] / 1e3}
        values |= {"ln": span.clear, "tanα": tan, "sinα": math.sin(own.angle), "Vu": vu[n] / 1e3}
        values |= {"Avd": area, "fy": fy, "f'c": root_fc(span.fc) ** 2, "bw": span.b, "h": span.h}
        values |= {"Vn": nominal / 1e3, "φVn": walls.PHI_DIAGONALS * nominal / 1e3}
        values = {name: float(value) for name, value in values.items()}
        name = context.with_overstrength[n].name
        yield Check(rules.DIAGONAL_SHEAR, values["Vu"], values["φVn"], name, values)

        hooping = coupling.hooping
        half = self._half_width(hooping, own.diameter)
        yield Check(rules.DIAGONAL_ROOM, span.b + 2 * (half - coupling.half_width), span.b)
        for wall, bent in zip(self.walls, coupling.bent, strict=True):
            along = wall.along / (1.0 if bent else math.cos(own.angle))
            yield Check(
                rules.DIAGONAL_EMBEDMENT,
                own.embedment,
                min(along, wall.under / math.sin(own.angle)),
            )
