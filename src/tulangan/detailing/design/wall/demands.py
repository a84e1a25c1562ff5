"""What each leg and each line is designed for, and what kind of wall it is."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from tulangan.detailing.design.context import Context
from tulangan.detailing.design.wall.floors import Floors, SlabEdge
from tulangan.detailing.design.wall.forces import Envelope, Points, at_elevation, envelopes
from tulangan.detailing.design.wall.slenderness import buckling_height, magnifier
from tulangan.detailing.framing.tolerances import SAME_FLOOR
from tulangan.detailing.model.forces import Action, Case
from tulangan.detailing.model.walls import Leg, WallLine
from tulangan.detailing.sni.sni1726.drift import design_drift
from tulangan.detailing.sni.sni1726.walls import face_force
from tulangan.detailing.sni.sni2847 import columns, walls
from tulangan.detailing.sni.sni2847.materials import CONCRETE_WEIGHT

# A wall pier (18.10.8), or one so short that it is detailed as a column.
PierKind = Literal["pier", "column"]


@dataclass(frozen=True)
class LineDemands:
    """`tower` lists the lines that continue each other, lowest first, and `height` is their hw.

    `clear` is the height beside an opening, `unbraced` that between the floors that hold the
    wall, `sway_height` that under the beams in its plane, and `cross_height` that under the beams
    across it. A `continuous` wall is slender and has one plan from the base to its top. With
    `one_hinge` it yields only up to the elevation `hinge_top`; else it may do so anywhere.
    `displacement` is δu at the tower's top.
    """

    tower: tuple[int, ...]
    envelope: Envelope
    points: Points
    height: float
    clear: float
    unbraced: float
    sway_height: float
    cross_height: float
    pier: PierKind | None
    continuous: bool
    one_hinge: bool
    hinge_top: float
    displacement: float


@dataclass(frozen=True)
class LegDemands:
    """`points` hold the slenderness magnifiers, and `second_order` the working of the worst.

    `carried_up` are the forces that the bars of the storeys above may also have to resist.
    `out_of_plane` has no moment in the plane, and at least M2,min out of it.
    """

    envelope: Envelope
    points: Points
    carried_up: Points
    out_of_plane: Points
    second_order: dict[str, float]
    slab_edges: tuple[SlabEdge, ...]
    at_opening: bool


class Demands:
    """`lines` and `legs` are in the order of the `plan`. `line_of` gives each leg's line."""

    def __init__(self, context: Context) -> None:
        self.context, self.plan = context, context.analysis.walls
        self.special = context.analysis.basis.wall_class == "special"
        self.names = tuple(c.name for c in context.combinations)
        self.seismic = np.array([c.seismic for c in context.combinations])
        self.line_of = {i: n for n, line in enumerate(self.plan.lines) for i in line.webs}
        self._floors, forces = Floors(context.frame, self.plan), context.analysis.forces
        self._of_lines = envelopes(forces.lines, context.combinations)
        found = dict(pair for tower in self._towers() for pair in self._tower_demands(tower))
        self.lines = [found[n] for n in range(len(found))]
        of_legs = envelopes(forces.legs, context.combinations)
        self.legs = [self._leg_demands(i, envelope) for i, envelope in enumerate(of_legs)]

    def on_line_of(self, leg: int) -> LineDemands:
        return self.lines[self.line_of[leg]]

    def web(self, line: int) -> Leg:
        """The longest leg of a line."""
        return max((self.plan.legs[i] for i in self.plan.lines[line].webs), key=lambda g: g.length)

    def yields(self, line: int) -> bool:
        return self.special and self.web(line).bottom < self.lines[line].hinge_top

    def lines_under(self, line: int) -> set[int]:
        """Those that it stands on, whatever their plan."""
        piers, plan = self.context.frame.piers, self.plan
        own = (pier for i in plan.lines[line].webs for pier in plan.legs[i].piers)
        return {self.line_of[plan.leg_of_pier[k]] for pier in own for k in piers[pier].below}

    def reach_down(self, line: int) -> float:
        """The lowest elevation whose forces a line's bars must resist, 18.10.2.3(a)."""
        extension = walls.BAR_EXTENSION * self.plan.lines[line].length
        return self.web(line).bottom - extension * self.special

    def _towers(self) -> list[tuple[int, ...]]:
        towers: dict[int, tuple[int, ...]] = {}
        for n, line in enumerate(self.plan.lines):
            towers[n] = (*towers.pop(-1 if line.below is None else line.below, ()), n)
        return list(towers.values())

    def _tower_demands(self, tower: tuple[int, ...]) -> Iterator[tuple[int, LineDemands]]:
        frame, floors = self.context.frame, self._floors
        storeys = [(self.plan.lines[n], self.web(n)) for n in tower]
        (lowest, base), (highest, top) = storeys[0], storeys[-1]
        height = top.top - base.bottom
        clears = [floors.under_lintels(line, web) for line, web in storeys]
        piers = [self._pier_kind(*storey) for storey in zip(tower, clears, strict=True)]
        continuous = (
            frame.nodes[frame.piers[base.piers[0]].bottom_nodes[0]].fixed
            and not any(piers)
            and height >= max(walls.SLENDER * lowest.length, base.height - SAME_FLOOR)
        )
        hinge_top = self._hinge_top(tower) if continuous else None
        held = [web.top for line, web in storeys if floors.holds(line)]
        displacement = self._displacement(highest)
        for k, (line, web) in enumerate(storeys):
            foot = max((z for z in held if z < web.top), default=base.bottom)
            # A free top doubles the length.
            head = min((z for z in held if z >= web.top), default=2 * top.top - foot)
            demands = LineDemands(
                tower=tower,
                envelope=self._of_lines[tower[k]],
                points=self._line_points(tower[: k + 1]),
                height=height,
                clear=clears[k],
                unbraced=head - foot - floors.slab_thickness(web),
                sway_height=min(clears[k], floors.under_beams(line, web, line.angle)),
                cross_height=min(clears[k], floors.under_beams(line, web, line.angle + np.pi / 2)),
                pier=piers[k],
                continuous=continuous,
                one_hinge=hinge_top is not None,
                hinge_top=math.inf if hinge_top is None else hinge_top,
                displacement=displacement,
            )
            yield tower[k], demands

    def _hinge_top(self, tower: tuple[int, ...]) -> float | None:
        """18.10.6.2(b); None unless the greatest seismic moment is at the base."""
        sizes = np.array([self._of_lines[n].size[self.seismic] for n in tower])
        at_base = sizes[0, :, 0]
        mu, vu = at_base[at_base[:, Action.BEND_Y].argmax(), [Action.BEND_Y, Action.SHEAR_Y]]
        if mu < sizes[..., Action.BEND_Y].max():
            return None
        lw = self.plan.lines[tower[0]].length
        return self.web(tower[0]).bottom + walls.hinge_height(lw, mu, vu)

    def _displacement(self, line: WallLine) -> float:
        """δu at a line's top, in its plane, under the earthquake in the worst direction."""
        analysis = self.context.analysis
        moved = analysis.forces.displacements[self._floors.top_nodes(line.webs)]
        way = np.abs([math.cos(line.angle), math.sin(line.angle)])
        by_case = moved[:, [Case.QUAKE_X, Case.QUAKE_Y], :2] @ way
        elastic = float(np.linalg.norm(by_case, axis=1).max())
        return design_drift(elastic, analysis.seismic.system.cd, analysis.basis.importance)

    def _pier_kind(self, index: int, clear: float) -> PierKind | None:
        line, web = self.plan.lines[index], self.web(index)
        slim = line.length / web.thickness
        if not self.special or slim > walls.PIER_ASPECT or clear < walls.SLENDER * line.length:
            return None
        return "column" if slim <= walls.COLUMN_PIER_ASPECT and len(line.parts) == 1 else "pier"

    def _line_points(self, upto: Sequence[int]) -> Points:
        """Of the last of these lines, with the forces of those below as far as `reach_down`."""
        line, parts = self.plan.lines[upto[-1]], [self._of_lines[upto[-1]].corners()]
        lowest = self.reach_down(upto[-1])
        for n in upto[:-1]:
            if (web := self.web(n)).top > lowest:
                below = self._of_lines[n].corners(light=True)
                shift = below.axial * line.along(self.plan.lines[n].origin)
                moved = Points(below.axial, below.moment + shift, below.across, below.by)
                parts.append(at_elevation(moved, web, lowest))
        return Points.joined(parts)

    def _leg_demands(self, index: int, envelope: Envelope) -> LegDemands:
        leg, line = self.plan.legs[index], self.plan.lines[self.line_of[index]]
        heights, analysis = self.on_line_of(index), self.context.analysis
        lu = buckling_height(self.plan, line, leg, heights.unbraced)
        pu = np.maximum(envelope.most[..., Action.AXIAL], 0.0)
        dead = analysis.forces.legs[index, Case.DEAD, :, Action.AXIAL]
        dead = np.outer([c.dead for c in self.context.combinations], dead)
        sustained = np.clip(dead / np.maximum(pu, 1.0), 0.0, 1.0)
        both = (
            magnifier(leg, leg.thickness, lu, pu, sustained),
            magnifier(leg, line.length, heights.clear, pu, sustained),
        )
        # Past this limit the wall fails its second-order check.
        delta_across, delta_along = (np.minimum(m.delta, columns.MOST_SECOND_ORDER) for m in both)

        weight = CONCRETE_WEIGHT * leg.area
        own_quake = face_force(analysis.basis.sds, analysis.basis.importance) * weight * lu**2 / 8
        across = delta_across * (
            envelope.size[..., Action.BEND_Z] + own_quake * self.seismic[:, None]
        )
        least = (
            delta_across * columns.least_moment(pu, np.array(leg.thickness)) * (delta_across > 1)
        )
        flat = envelope.corners(np.maximum(across, least))
        factors = np.ones_like(envelope.most)
        factors[..., Action.BEND_Y] = delta_along
        return LegDemands(
            envelope=envelope,
            points=Envelope(envelope.least * factors, envelope.most * factors).corners(across),
            carried_up=envelope.corners(light=True),
            out_of_plane=Points(flat.axial, 0 * flat.moment, flat.across, flat.by),
            second_order=max((m.values for m in both), key=lambda values: values["δ"]),
            slab_edges=self._floors.slab_edges(leg),
            at_opening=any(span.role == "coupling" for span in self._floors.beams([index])),
        )
