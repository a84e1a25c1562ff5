"""The rest of a leg's steel, once its vertical bars are known, and the checks of all of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from tulangan.detailing.design import rules as material_rules
from tulangan.detailing.design.context import SPACINGS
from tulangan.detailing.design.materials import lap_check, material_checks, tie_check
from tulangan.detailing.design.wall import rules
from tulangan.detailing.design.wall.laps import lap_length, lap_room
from tulangan.detailing.design.wall.shear import LegShear
from tulangan.detailing.design.wall.zones import Zoning
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.check import Check
from tulangan.detailing.model.geometry import round_up
from tulangan.detailing.model.wall_design import BoundaryZone, Curtains, WallSteel
from tulangan.detailing.sni.sni1726.walls import anchorage_force
from tulangan.detailing.sni.sni2847 import anchorage, columns, flexure, seismic, slabs, walls
from tulangan.detailing.sni.sni2847.materials import CONCRETE_WEIGHT

_CLOSEST_HORIZONTALS = 60.0


@dataclass(frozen=True)
class LegSteel:
    zoning: Zoning
    shear: LegShear

    @cached_property
    def _bar(self) -> float:
        return float(self.zoning.verticals.diameters.max())

    @cached_property
    def _depth(self) -> float:
        """d across the wall."""
        options = self.zoning.verticals.options
        return max(options.thickness - options.seat - 1.5 * self._bar, options.thickness / 2)

    @cached_property
    def _tie_spacing(self) -> float | None:
        """The widest for crossties in the web, or None where it needs none."""
        own, options = self.zoning.verticals, self.zoning.verticals.options
        gross, limits = options.length * options.thickness, []
        plain = columns.most_axial(gross, 0.0, options.fc, options.fy)
        if own.area > walls.TIED_RATIO * gross or own.points.axial.max() > plain:
            thinnest, tie = float(own.diameters.min()), self.zoning.ties[0]
            limits.append(flexure.compression_tie_spacing(thinnest, tie, options.thickness))
        if not self.shear.across(self._depth).ok:
            limits.append(self._depth / 2)
        return min(limits, default=None)

    def _horizontal(self, hoops: float | None) -> Curtains:
        """The lightest, at a multiple of the `hoops`' spacing so that the two never meet."""
        zoning = self.zoning
        sizes = [
            d for d in zoning.demands.context.materials.wall_bars if d <= zoning.layout.thickest
        ]
        spacings = [s for s in SPACINGS if s >= _CLOSEST_HORIZONTALS]
        in_step = [n * hoops for n in range(1, 6)] if hoops else []

        def rank(bars: Curtains) -> tuple[float, bool, float]:
            short = max(bars.spacing / self._widest(bars.diameter), 1.0)
            crowded = bars.spacing < 100 or bool(hoops and bars.spacing not in in_step)
            # The last is the weight, with an allowance for the labour of fixing more bars.
            return short, crowded, bars.diameter**2 / bars.spacing * (1 + 50 / bars.spacing)

        found = (
            Curtains(d, s) for d in sizes or [zoning.layout.thickest] for s in spacings + in_step
        )
        return min(found, key=rank)

    def _strong(self, bar: float) -> float:
        """The spacing at which horizontal bars of that diameter carry the shear."""
        return (
            2 * bar_area(bar) / (self.zoning.verticals.options.thickness * self.shear.needed_ratio)
        )

    def _widest(self, bar: float) -> float:
        limits = self.shear.most_spacings[1], self._tie_spacing or SPACINGS[-1]
        return min(self._strong(bar), *limits)

    def _level_bars(self) -> tuple[list[BoundaryZone], Curtains]:
        zoning = self.zoning
        if self._hooped:
            (zone,) = zoning.choose(zoning.stretches[0][0], SPACINGS, self._widest)
            return [zone], Curtains(zone.diameter, zone.spacing)
        confined = zoning.choose("confined")
        steps = [n * confined[0].spacing for n in range(1, 5)] if confined else []
        tied = zoning.choose("tied", steps or SPACINGS)
        horizontal = self._horizontal(min((z.spacing for z in confined + tied), default=None))
        if tied and tied[0].spacing > horizontal.spacing:
            tied = zoning.choose("tied", [horizontal.spacing])
        return sorted(confined + tied, key=lambda zone: zone.start), horizontal

    @cached_property
    def _hooped(self) -> bool:
        """Hoops round the whole leg serve as its horizontal bars, if their steel is as strong."""
        grades, whole = self.zoning.demands.context.materials, self.zoning.all_pairs
        return [pairs for _, pairs in self.zoning.stretches] == [whole] and grades.fyt >= grades.fy

    @cached_property
    def steel(self) -> WallSteel:
        zoning, own = self.zoning, self.zoning.verticals
        zones, horizontal = self._level_bars()
        web, end = own.web_bar, own.end_bar
        tie = zoning.ties[0]
        thickest = max(horizontal.diameter, tie, *(zone.diameter for zone in zones))
        line = zoning.demands.line_of[zoning.index]
        lower = zoning.lower.diameters
        yielding = zoning.demands.yields(line)
        laps = [
            lap_length(d, float(lower[own.diameters == d].max()), own.options, yielding=yielding)
            for d in (end, web)
        ]
        return WallSteel(
            cover=own.options.seat - thickest,
            places=own.options.places,
            end_pairs=own.end_pairs,
            end_diameter=end,
            vertical=Curtains(web, round_up(own.options.spacing, 5.0)),
            horizontal=horizontal,
            web_ties=self._tie_spacing is not None,
            zones=tuple(zones),
            laps=(laps[0], laps[1]),
            lap_start=lap_room(zoning.demands, zoning.index, end)[0],
            seat=own.options.seat,
            tie_diameter=tie,
            closed=zoning.demands.lines[line].pier is not None or self._hooped,
            hooped=self._hooped,
            shear_bars=Curtains(horizontal.diameter, self._strong(horizontal.diameter) // 5 * 5),
        )

    @property
    def _horizontal_ratio(self) -> float:
        bars, thickness = self.steel.horizontal, self.zoning.verticals.options.thickness
        return 2 * bar_area(bars.diameter) / (thickness * bars.spacing)

    @property
    def lateral_strength(self) -> float:
        return self.shear.lateral_strength(self._horizontal_ratio)

    def checks(self) -> Iterator[Check]:
        yield from self._strength()
        yield from self._shears()
        yield from self._detailing()
        yield from self._edges(self.steel.zones)
        yield from self._held_by_floor()

    def _strength(self) -> Iterator[Check]:
        demands, own = self.zoning.demands, self.zoning.verticals
        options, points, demand = own.options, own.points, demands.legs[self.zoning.index]
        ratios = [r[own.row] for r in options.ratios(points)]
        combined = ratios[0] + ratios[1]
        n = int(combined.argmax())
        values = {"Pu": points.axial[n] / 1e3, "Mu": points.moment[n] / 1e6}
        values |= {"Muz": points.across[n] / 1e6, "r": combined[n], "λ": options.shares(points)[n]}
        values |= {name: r[n] for name, r in zip(("ry", "rz"), ratios, strict=True)}
        values = {name: float(value) for name, value in values.items()}
        yield Check(rules.BENDING, values["r"], 1.0, demands.names[points.by[n]], values)

        flat = options.across.ratios(demand.out_of_plane.axial, demand.out_of_plane.across)[own.row]
        n = int(flat.argmax())
        values = {
            "Pu": demand.out_of_plane.axial[n] / 1e3,
            "Muz": demand.out_of_plane.across[n] / 1e6,
            "r": flat[n],
        }
        values = {name: float(value) for name, value in values.items()}
        yield Check(
            rules.OUT_OF_PLANE, values["r"], 1.0, demands.names[demand.out_of_plane.by[n]], values
        )
        if "Pc" in (values := demand.second_order):
            yield Check(rules.SECOND_ORDER, values["δ"], columns.MOST_SECOND_ORDER, "", values)

        n, gross = int(points.axial.argmax()), options.length * options.thickness
        values = {"f'c": options.fc, "fy": options.fy, "Ag": gross, "Ast": own.area}
        values["φPn,max"] = float(options.most_axial[own.row]) / 1e3
        pu, name = max(float(points.axial[n]), 0.0) / 1e3, demands.names[points.by[n]]
        yield Check(rules.AXIAL, pu, values["φPn,max"], name, values)

    def _shears(self) -> Iterator[Check]:
        steel, bars = self.steel, self.steel.horizontal
        yield self.shear.in_plane(2 * bar_area(bars.diameter), bars.spacing)
        yield self.shear.sliding(self.zoning.verticals.area)
        widest = max([bars.spacing, *(zone.spacing for zone in steel.zones)])
        counted = steel.web_ties and widest <= self._depth / 2
        ties = len(steel.places) * bar_area(steel.tie_diameter) / widest
        yield self.shear.across(self._depth, ties * counted)
        demands, index = self.zoning.demands, self.zoning.index
        if demands.on_line_of(index).pier == "column":
            axial = demands.legs[index].envelope.axial_range(demands.seismic)
            probable = self.zoning.verticals.probable_across(*axial)
            yield self.shear.capacity_across(probable, self._depth, steel.zones[0])

    def _detailing(self) -> Iterator[Check]:
        steel, own, demands = self.steel, self.zoning.verticals, self.zoning.demands
        options, bars, demand = own.options, steel.horizontal, demands.legs[self.zoning.index]
        least, web = self.shear.least_vertical_ratio(), float(options.web_ratios[own.row])
        yield Check(rules.VERTICAL_STEEL, 100 * least, 100 * web)
        yield Check(rules.HORIZONTAL_STEEL, 100 * walls.LEAST_RATIO, 100 * self._horizontal_ratio)
        for spacing, most in zip(
            (options.spacing, bars.spacing), self.shear.most_spacings, strict=True
        ):
            yield Check(rules.SPACING, spacing, most)
        yield Check(
            rules.CURTAINS,
            2 * options.seat + 4 * self._bar + anchorage.LAYER_GAP,
            options.thickness,
        )
        aggregate = demands.context.materials.aggregate
        for (a, b), pair in zip(pairwise(steel.places), pairwise(own.diameters), strict=True):
            gap = anchorage.column_clear_spacing(float(max(pair)), aggregate)
            yield Check(rules.BAR_GAP, gap, b - a - float(sum(pair)) / 2)
        if self._tie_spacing:
            yield Check(rules.WEB_TIES, bars.spacing, self._tie_spacing)
        if demand.at_opening:
            yield Check(rules.JAMB_BARS, walls.OPENING_BAR, steel.end_diameter)
        start, end = lap_room(demands, self.zoning.index, steel.end_diameter)
        yield Check(rules.LAP_ROOM, max(steel.laps), end - start)
        if demands.on_line_of(self.zoning.index).pier == "column":
            share = 100 * own.area / (options.length * options.thickness)
            yield Check(rules.PIER_STEEL, 100 * columns.LEAST_RATIO, share)
            yield Check(rules.PIER_STEEL, share, 100 * seismic.SPECIAL_COLUMN_RATIO)
        grades = material_checks(options.fc, options.fy, steel.cover, demands.special)
        yield from (check for check in grades if check.rule != material_rules.COVER)
        yield lap_check(self._bar)
        if steel.zones or steel.web_ties:
            yield tie_check(self._bar, steel.tie_diameter)
        yield Check(rules.COVER, walls.LEAST_COVER, steel.cover)

    def _edges(self, zones: Sequence[BoundaryZone]) -> Iterator[Check]:
        zoning = self.zoning
        for zone in zones:
            yield from zoning.checks(zone)
        for reach in zoning.reaches:
            values, (low, high) = reach.edge.values, reach.stretch
            if not reach.edge.confined:
                continue
            hooped = zoning.covered(zones, reach.stretch)
            yield Check(rules.BOUNDARY_LENGTH, round(high - low), round(hooped), "", values)
            if reach.part.kind == "web":
                line = zoning.demands.lines[reach.line]
                least = walls.boundary_width(
                    line.unbraced, values["c"], values["lw"], one_hinge=line.continuous
                )
                yield Check(rules.BOUNDARY_WIDTH, least, zoning.verticals.options.thickness)

    def _held_by_floor(self) -> Iterator[Check]:
        """A slab has at least its least steel across each edge, which is all that is counted."""
        demands, index = self.zoning.demands, self.zoning.index
        leg, demand = demands.plan.legs[index], demands.legs[index]
        basis = demands.context.analysis.basis
        if not demand.slab_edges:
            return
        fy, height = demands.context.materials.fy, demands.on_line_of(index).unbraced
        weight = CONCRETE_WEIGHT * leg.area * max(height, leg.top - leg.bottom)
        steel = slabs.least_ratio(fy) * sum(
            edge.thickness * edge.length for edge in demand.slab_edges
        )
        bar = max(demands.context.materials.slab_bars)
        room = leg.thickness - self.steel.seat
        developed = min(room / anchorage.hook_length(bar, fy, leg.fc), 1.0)
        values = {"SDS": basis.sds, "Ie": basis.importance, "Wp": weight / 1e3, "fy": fy}
        values |= {"Fp": anchorage_force(basis.sds, basis.importance) * weight / 1e3, "As": steel}
        values |= {"k": developed, "φTn": flexure.PHI_TENSION * developed * steel * fy / 1e3}
        yield Check(rules.FLOOR_ANCHORAGE, values["Fp"], values["φTn"], "", values)
