"""A straight wall with its flanges and columns: its strength, and what its edges need (18.10.6)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import groupby

import numpy as np

from tulangan.detailing.design.section.uniaxial import SENSES, Curves, curves
from tulangan.detailing.design.wall.demands import Demands
from tulangan.detailing.design.wall.options import Verticals
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.forces import Action
from tulangan.detailing.model.geometry import Array, turned
from tulangan.detailing.model.reinforcement import LiftDesign
from tulangan.detailing.model.walls import Part
from tulangan.detailing.rebar.setting_out import Interval
from tulangan.detailing.sni.sni2847 import walls

_Rows = tuple[tuple[float, ...], ...]


@lru_cache(maxsize=2048)
def _curves(strips: _Rows, bars: _Rows, fc: float, fy: float) -> Curves:
    at, areas = np.array(bars).T[:, None]
    return curves(np.array(strips), at, areas, fc, fy)


@dataclass(frozen=True)
class CompressedEdge:
    """One end of a line in compression. `reaches` gives the stretch of each part at that edge."""

    confined: bool
    values: Mapping[str, float]
    reaches: tuple[tuple[Part, Interval], ...]


class FlangedSection:
    """One line with its bars. `ratios` are those of its demands over its design strength."""

    def __init__(
        self,
        demands: Demands,
        index: int,
        verticals: Mapping[int, Verticals],
        lifts: Sequence[LiftDesign],
    ) -> None:
        self.demands, self.index = demands, index
        self.line, self.demand = demands.plan.lines[index], demands.lines[index]
        frame, legs = demands.context.frame, demands.plan.legs
        self.fc = min(
            frame.lifts[p.index].fc if p.kind == "column" else legs[p.index].fc
            for p in self.line.parts
        )
        steel: dict[float, float] = {}
        for at, area in (bar for p in self.line.parts for bar in self._bars(p, verticals, lifts)):
            steel[round(at)] = steel.get(round(at), 0.0) + area
        strips = tuple((round(p.low, 1), round(p.high, 1), round(p.area)) for p in self.line.parts)
        self.steel = sum(steel.values())
        self.curves = _curves(strips, tuple(steel.items()), self.fc, demands.context.materials.fy)
        self.ratios = self.curves.ratios(self.demand.points.axial, self.demand.points.moment)[0]

    def _bars(
        self, part: Part, verticals: Mapping[int, Verticals], lifts: Sequence[LiftDesign]
    ) -> Iterator[tuple[float, float]]:
        if part.kind == "column":
            lift, design = self.demands.context.frame.lifts[part.index], lifts[part.index]
            for bar in design.bars:
                shift = turned(bar, lift.angle - self.line.angle)[0]
                yield self.line.along(lift.centre) + shift, bar_area(design.diameter)
            return
        leg, own = self.demands.plan.legs[part.index], verticals[part.index]
        start, end = self.line.along(leg.start), self.line.along(leg.end)
        aside = abs(
            turned((0.0, leg.thickness / 2 - own.options.seat), leg.angle - self.line.angle)[0]
        )
        for place, bar in zip(own.options.places, own.diameters.tolist(), strict=True):
            if part.taken[0] <= place <= part.taken[1]:
                at = start + (end - start) * place / leg.length
                yield from ((at + side * max(aside - bar / 2, 0), bar_area(bar)) for side in SENSES)

    @cached_property
    def _seismic(self) -> tuple[Array, Array]:
        """The bounds of the forces in the seismic combinations."""
        envelope, seismic = self.demand.envelope, self.demands.seismic
        return envelope.least[seismic], envelope.most[seismic]

    @cached_property
    def strengths(self) -> tuple[float, ...]:
        """The greatest Mn each way, over the axial forces of the seismic combinations."""
        low, high = self.demand.envelope.axial_range(self.demands.seismic)
        return tuple(self.curves.most_moment(low, high, sense) for sense in SENSES)

    @cached_property
    def overstrength(self) -> float:
        """Mn/Mu, for the way that gives more."""
        moments = (
            -self._seismic[0][..., Action.BEND_Y].min(),
            self._seismic[1][..., Action.BEND_Y].max(),
        )
        return max(mn / max(float(mu), 1.0) for mn, mu in zip(self.strengths, moments, strict=True))

    def depth(self, sense: int) -> dict[str, float]:
        """c at the greatest seismic axial force."""
        pu, lw = float(self._seismic[1][..., Action.AXIAL].max()), self.line.length
        return {"Pu": pu / 1e3, "c": min(self.curves.depth_at(pu, sense), 2 * lw), "lw": lw}

    def stress(self, sense: int) -> dict[str, float]:
        """On the gross section, 18.10.6.3."""
        parts, upper = self.line.parts, sense > 0
        area, y = sum(p.area for p in parts), abs(self.line.extent[upper])
        inertia = sum(p.area * (p.low**2 + p.low * p.high + p.high**2) / 3 for p in parts)
        pu = self._seismic[1][..., Action.AXIAL].ravel()
        mu = sense * self._seismic[upper][..., Action.BEND_Y].ravel()
        stresses = pu / area + mu * y / inertia
        worst = int(stresses.argmax())
        values = {"P": pu[worst] / 1e3, "M": mu[worst] / 1e6, "σ": stresses[worst], "y": y}
        values |= {"Ag": area, "Ig": inertia, "f'c": self.fc}
        values["σlim"] = walls.STRESS_NEEDS_BOUNDARY * self.fc
        return {name: float(value) for name, value in values.items()}

    def edge(self, sense: int, confined: bool, why: Mapping[str, float]) -> CompressedEdge:
        """The edge that `sense` compresses, as long as 18.10.6.4 asks; `why` is for the report."""
        values = {**why, **self.depth(sense)}
        length = min(walls.boundary_length(values["c"], values["lw"]), values["lw"])
        face = sense * self.line.extent[sense > 0]

        def depths(part: Part) -> list[float]:
            return sorted(face - sense * at for at in (part.low, part.high))

        parts = [part for part in self.line.parts if depths(part)[0] < length]
        values["lbe"] = length
        flanges = [
            depths(part)[1] + walls.BOUNDARY_IN_WEB for part in parts if part.kind == "flange"
        ]
        if confined:
            length = max([length, *flanges])
        reaches = [(part, part.taken) for part in parts if part.kind != "web"]
        for part in self.line.parts:
            if part.kind == "web" and (inside := length - depths(part)[0]) > 0:
                leg = self.demands.plan.legs[part.index]
                inside = min(inside, leg.length)
                from_start = sense * (self.line.along(leg.start) - self.line.along(leg.end)) > 0
                stretch = (0.0, inside) if from_start else (leg.length - inside, leg.length)
                reaches.append((part, stretch))
        return CompressedEdge(confined, values, tuple(reaches))


def find_edges(sections: Sequence[FlangedSection]) -> list[tuple[CompressedEdge, ...]]:
    """Both edges of every line of special walls."""
    found: list[list[CompressedEdge]] = [[] for _ in sections]
    for tower in dict.fromkeys(s.demand.tower for s in sections if s.demands.special):
        storeys = [sections[n] for n in tower]
        under = [found[n] for n in storeys[0].demands.lines_under(tower[0]) if found[n]]
        for side, sense in enumerate(SENSES):
            if storeys[0].demand.one_hinge:
                needs = _by_displacement(storeys, sense)
            else:
                needs = _by_stress(storeys, sense, any(edges[side].confined for edges in under))
            for section, (confined, why) in zip(storeys, needs, strict=True):
                found[section.index].append(section.edge(sense, confined, why))
    return list(map(tuple, found))


def _by_displacement(
    storeys: Sequence[FlangedSection], sense: int
) -> Iterator[tuple[bool, Mapping[str, float]]]:
    """18.10.6.2: the base decides for the whole hinge."""
    base = storeys[0]
    drift = base.demand.displacement / base.demand.height
    why = {"δu": base.demand.displacement, "hw": base.demand.height, "c0": base.depth(sense)["c"]}
    why["clim"] = walls.boundary_depth(base.line.length, drift)
    for section in storeys:
        in_hinge = section.demands.yields(section.index)
        yield in_hinge and why["c0"] >= why["clim"], why if in_hinge else {}


def _by_stress(
    storeys: Sequence[FlangedSection], sense: int, begun: bool
) -> Iterator[tuple[bool, Mapping[str, float]]]:
    """18.10.6.3. The hoops also go on through the storey below, for 18.10.6.4(g).

    A boundary element that has `begun` in a wall of another plan below goes on until it may end.
    """
    stresses = [section.stress(sense) for section in storeys]
    confined: list[bool] = []
    for high, run in groupby(stresses, lambda v: v["σ"] >= walls.STRESS_ENDS_BOUNDARY * v["f'c"]):
        over = [values["σ"] > values["σlim"] for values in run]
        if high and over[0] and confined:
            confined[-1] = True
        confined += [any(over) or (high and begun and not confined)] * len(over)
    return zip(confined, stresses, strict=True)
