"""The section of a leg through its small openings, with the bars that really cross it."""

from collections.abc import Iterator, Sequence

import numpy as np

from tulangan.detailing.design.section.uniaxial import curves
from tulangan.detailing.design.wall import rules
from tulangan.detailing.design.wall.zones import Zoning
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.building import Opening
from tulangan.detailing.model.check import Check
from tulangan.detailing.rebar.setting_out import merged
from tulangan.detailing.rebar.wall.leg import LegCage
from tulangan.detailing.rebar.wall.trimming import trimming
from tulangan.detailing.sni.sni2847 import anchorage


def opening_checks(zoning: Zoning, cage: LegCage) -> Iterator[Check]:
    confined = [reach.stretch for reach in zoning.reaches if reach.edge.confined]
    for hole in cage.holes:
        level = [h for h in cage.holes if h.bottom < hole.top and hole.bottom < h.top]
        yield _net_bending(zoning, cage, level)
        for low, high in confined:
            inside = min(hole.end, high) - max(hole.start, low)
            yield Check(rules.PIERCED_BOUNDARY, max(inside, 0.0), 0.0)


def _crossing(cage: LegCage, holes: Sequence[Opening]) -> Iterator[tuple[float, float]]:
    """Place and area. A trimming bar counts as far as it is developed past the holes."""
    for x, bar in zip(cage.steel.places, cage.diameters, strict=True):
        if not any(cage.stops_at(hole, x, bar) for hole in holes):
            yield x, 2 * bar_area(bar)
    fy = cage.developed_stress
    bottom, top = min(hole.bottom for hole in holes), max(hole.top for hole in holes)
    for shape, at, _, _ in trimming(cage):
        xs, _, zs = (shape.polyline() + at).T
        past, x = min(bottom - zs.min(), zs.max() - top), float(xs[0])
        if past > 0 and not any(hole.start < x < hole.end for hole in holes):
            ld = anchorage.development_length(shape.diameter, fy, cage.leg.fc)
            yield x, min(past / ld, 1.0) * bar_area(shape.diameter)


def _net_bending(zoning: Zoning, cage: LegCage, holes: Sequence[Opening]) -> Check:
    """For all the storey's forces. Out of the plane the strength falls with the steel."""
    own, length = zoning.verticals, zoning.verticals.options.length
    options, points = own.options, own.points
    cuts = [0.0, *(x for cut in merged((h.start, h.end) for h in holes) for x in cut), length]
    strips = [
        (a - length / 2, b - length / 2, (b - a) * options.thickness)
        for a, b in zip(cuts[::2], cuts[1::2], strict=True)
        if b > a
    ]
    bars = [(x - length / 2, area) for x, area in _crossing(cage, holes)]
    if not (strips and bars):
        return Check(rules.NET_BENDING, 1.0, 0.0)
    at, areas = np.array(bars).T[:, None]
    net = curves(np.array(strips), at, areas, options.fc, options.fy)
    along = net.ratios(options.shares(points) * points.axial, points.moment)[0]
    across = options.ratios(points)[1][own.row] * max(own.area / areas.sum(), 1.0)
    n = int((along + across).argmax())
    values = {"Pu": points.axial[n] / 1e3, "Mu": points.moment[n] / 1e6, "Ast": areas.sum()}
    values |= {"ry": along[n], "rz": across[n], "r": along[n] + across[n]}
    values = {name: float(value) for name, value in values.items()}
    return Check(rules.NET_BENDING, values["r"], 1.0, zoning.demands.names[points.by[n]], values)
