"""The checks of a straight wall as a whole, which count towards each leg of its web."""

from collections.abc import Iterator, Sequence

import numpy as np

from tulangan.detailing.design.wall import rules
from tulangan.detailing.design.wall.flanged import CompressedEdge, FlangedSection
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.check import Check
from tulangan.detailing.model.frame import Lift
from tulangan.detailing.model.reinforcement import Interaction, LiftDesign
from tulangan.detailing.sni.sni2847 import columns, seismic, walls


def line_checks(
    section: FlangedSection, edges: Sequence[CompressedEdge], lifts: Sequence[LiftDesign]
) -> Iterator[Check]:
    demands, points = section.demands, section.demand.points
    # Where the thickness changes, only the line carries the forces up from below.
    stepped = len({round(demands.web(n).thickness) for n in section.demand.tower}) > 1
    if len(section.line.parts) > 1 or stepped:
        n = int(section.ratios.argmax())
        ratio, pu, mu = float(section.ratios[n]), float(points.axial[n]), abs(points.moment[n])
        values = {"Pu": pu / 1e3, "Mu": float(mu) / 1e6, "Ast": section.steel, "r": ratio}
        if pu and mu:
            values |= {"e": float(mu) / pu, "φMn": values["Mu"] / ratio}
        yield Check(rules.FLANGED, ratio, 1.0, demands.names[points.by[n]], values)
    for edge in edges:
        values = dict(edge.values)
        if edge.confined:
            for index in (part.index for part, _ in edge.reaches if part.kind == "column"):
                lift, fyt = demands.context.frame.lifts[index], demands.context.materials.fyt
                yield from _boundary_column(lift, lifts[index], fyt)
        elif "clim" in values:
            yield Check(rules.PLAIN_EDGE_DEPTH, values["c0"], values["clim"], "", values)
        elif "σ" in values:
            yield Check(rules.PLAIN_EDGE_STRESS, values["σ"], values["σlim"], "", values)


def _boundary_column(lift: Lift, design: LiftDesign, fyt: float) -> Iterator[Check]:
    """Its widest spacing, against the one at which its hoops confine it."""
    section, area = lift.section, bar_area(design.hoop_diameter)
    cores = section.b - 2 * design.cover, section.h - 2 * design.cover
    core = section.area * cores[0] * cores[1] / (section.b * section.h)
    ratio = seismic.hoop_confinement(section.area, core, lift.fc, fyt)
    sides = list(zip(cores[::-1], design.legs, strict=True))
    taken = 2 * design.hoop_diameter + design.diameter
    hx = (
        max((side - taken) / max(legs - 1, 1) for side, legs in sides)
        if section.shape == "rect"
        else 0.0
    )
    widest = walls.boundary_hoop_spacing(min(section.b, section.h), design.diameter, hx)
    if section.shape == "round":
        widest = min(
            widest, 4 * area / cores[0] / seismic.ring_confinement(section.area, core, lift.fc, fyt)
        )
    else:
        widest = min(widest, *(legs * area / (ratio * side) for side, legs in sides))
    yield Check(rules.BOUNDARY_COLUMN, max(zone.spacing for zone in design.zones), widest)
    yield Check(rules.COLUMN_HELD_BARS, hx, walls.boundary_held_spacing(min(section.b, section.h)))


def interaction(section: FlangedSection) -> Interaction:
    curves, points = section.curves, section.demand.points
    gross, fy = sum(part.area for part in section.line.parts), section.demands.context.materials.fy
    axial, moment = (
        np.r_[a[0, 1], a[0, 0, ::-1]]
        for a in (curves.phi * curves.axial, curves.phi * curves.moment)
    )
    cap = columns.most_axial(gross, section.steel, section.fc, fy)
    return Interaction(np.c_[moment, np.minimum(axial, cap)], np.c_[points.moment, points.axial])
