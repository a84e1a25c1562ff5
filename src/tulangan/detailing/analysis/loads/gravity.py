"""The gravity loads that the model and the project file put on the frame."""

from dataclasses import dataclass

import numpy as np

from tulangan.detailing.analysis.fem.members import Segments
from tulangan.detailing.analysis.fem.span_loads import Loading, place
from tulangan.detailing.analysis.loads.overhangs import joined, overhangs
from tulangan.detailing.model.analysis import FloorUse, LoadTotal, PanelLoad
from tulangan.detailing.model.frame import Frame, LineShare, Panel, Span, Spread
from tulangan.detailing.model.geometry import Array, Flags
from tulangan.detailing.model.text import Text
from tulangan.detailing.settings.schema import Settings
from tulangan.detailing.sni.sni1726.static import LEAST_PARTITION_WEIGHT, STORAGE_IN_WEIGHT
from tulangan.detailing.sni.sni1727 import live as sni1727

KPA = 1e-3
ROOF = "roof"
LOWEST_WALL = 2000.0
_BURDENS = {
    "concrete": Text("Concrete structure", "Struktur beton"),
    "skipped": Text("Concrete left out of the frame", "Beton di luar model rangka"),
    "masonry": Text("Masonry", "Dinding pasangan"),
    "wall": Text("Non-structural walls", "Dinding nonstruktural"),
    "stair": Text("Stairs", "Tangga"),
    "roof": Text("Roof", "Atap"),
    "steel": Text("Steel", "Baja"),
}
_OTHER = Text("Other modelled parts", "Bagian model lainnya")


@dataclass(frozen=True, slots=True)
class Floor:
    """The loads on one panel; `in_weight` is the part of its live load that counts as mass."""

    use: str
    load: PanelLoad
    partitions: float = 0.0
    reducible: float = 0.0
    in_weight: float = 0.0


@dataclass(frozen=True)
class GravityLoads:
    """`unit` holds every source, the panels first, and the other arrays are factors on them.

    `acting` is `unit` with the couples of cantilever slabs, which load members but have no mass.
    `walls` marks the sources that stand on one floor and lean on the next.
    """

    floors: tuple[Floor, ...]
    uses: tuple[FloorUse, ...]
    unit: Loading
    acting: Loading
    dead: Array
    live: Array
    reducible: Array
    roof: Array
    rain: Array
    weight: Array
    walls: Flags
    added_dead: float
    live_total: float
    totals: tuple[LoadTotal, ...]


def gravity_loads(frame: Frame, settings: Settings, segments: Segments) -> GravityLoads:
    floors = tuple(_floor(panel, settings) for panel in frame.panels)
    walls, lines = _perimeter_walls(frame, settings), _line_loads(frame, settings)
    areas = [panel.area for panel in frame.panels] + [r.area for r in frame.roofings]
    burdens = (burden.spread for burden in frame.burdens)
    spreads = [*areas, walls, lines, *burdens, _lowest_walls(frame, settings)]
    factors = np.zeros((len(spreads), 6))
    for row, f in enumerate(floors):
        factors[row] = f.load.dead, f.load.live, f.reducible, f.load.roof, f.load.rain, f.in_weight
    dead, live, reducible, roof, rain, in_weight = factors.T
    roof[len(floors) : len(areas)] = settings.loads.roof_live * KPA
    dead[len(areas) : -1] = in_weight[-1] = 1.0
    amounts = np.array([spread.amount for spread in spreads])
    finishes = dead[: len(floors)] @ amounts[: len(floors)]
    added = (
        (Text("Finishes and services", "Beban mati tambahan"), finishes),
        (Text("Perimeter walls", "Dinding keliling"), walls.amount),
        (Text("Line loads", "Beban garis"), lines.amount),
    )
    modelled = zip(frame.burdens, amounts[len(areas) + 2 : -1].tolist(), strict=True)
    totals = [
        *(LoadTotal("DEAD", _BURDENS.get(b.source, _OTHER), total) for b, total in modelled),
        *(LoadTotal("DEAD", title, float(total)) for title, total in added),
        LoadTotal("LIVE", Text("Floor live load", "Beban hidup lantai"), float(live @ amounts)),
        LoadTotal("ROOF", Text("Roof live load", "Beban hidup atap"), float(roof @ amounts)),
        LoadTotal("RAIN", Text("Rain", "Beban hujan"), float(rain @ amounts)),
    ]
    leaning = [burden.source in ("masonry", "wall") for burden in frame.burdens]
    unit, acting = place(spreads, segments), _with_overhangs(frame, spreads, len(areas) + 1)
    return GravityLoads(
        floors=floors,
        uses=_floor_uses(frame, floors, amounts),
        unit=unit,
        acting=unit if acting == spreads else place(acting, segments),
        dead=dead,
        live=live,
        reducible=reducible,
        roof=roof,
        rain=rain,
        weight=dead + in_weight,
        walls=np.array([False] * len(areas) + [True, False] + leaning + [False]),
        added_dead=float(sum(total for _, total in added)),
        live_total=float(live @ amounts),
        totals=tuple(total for total in totals if total.total > 0),
    )


def _with_overhangs(frame: Frame, spreads: list[Spread], dead: int) -> list[Spread]:
    """The couples of a panel's floor loads go with its area, and the rest with source `dead`."""
    acting, found = list(spreads), overhangs(frame)
    for panel, overhang in found.items():
        acting[panel] = joined(spreads[panel], overhang.pressure)
    acting[dead] = joined(spreads[dead], *(overhang.weight for overhang in found.values()))
    return acting


def _floor(panel: Panel, settings: Settings) -> Floor:
    """A roof that is given an occupancy or a floor's live load takes it, and rain."""
    loads = settings.loads
    centre = panel.outline.centroid.coords[0] if settings.override else None
    said = settings.override_for(panel.element, centre)
    dead = _first(said.floor_dead, default=loads.roof_dead if panel.is_roof else loads.floor_dead)
    dead = dead * KPA + panel.finishes
    rain = sni1727.rain_load(loads.rain) * KPA if panel.is_roof else 0.0
    if panel.is_roof and said.occupancy is None and said.floor_live is None:
        return Floor(ROOF, PanelLoad(dead, 0.0, loads.roof_live * KPA, rain))
    name = said.occupancy or settings.building.occupancy
    use = sni1727.USES[name]
    general = None if said.occupancy else loads.floor_live
    live = _first(said.floor_live, general, default=use.live)
    partitions = _first(loads.partitions, default=sni1727.partition_load(use, live))
    partitions *= not panel.is_roof
    in_weight = max(LEAST_PARTITION_WEIGHT, loads.partitions or 0.0) if partitions else 0.0
    in_weight += STORAGE_IN_WEIGHT * live * use.storage
    reducible = loads.live_reduction and use.reducible and live <= sni1727.REDUCIBLE_UP_TO
    load = PanelLoad(dead, (live + partitions) * KPA, 0.0, rain)
    return Floor(name, load, partitions * KPA, live * KPA * reducible, in_weight * KPA)


def _first(*values: float | None, default: float) -> float:
    return next((value for value in values if value is not None), default)


def _perimeter_walls(frame: Frame, settings: Settings) -> Spread:
    """On every perimeter beam but those that only edge a roof."""
    load = settings.loads.perimeter_wall
    if not load:
        return Spread()
    edging: dict[bool, set[int]] = {True: set(), False: set()}
    for panel in frame.panels:
        edging[panel.is_roof].update(share.span for share in panel.area.lines)
    roofs = edging[True] - edging[False]
    built_on = {frame.nodes[lift.nodes[0]].level for lift in frame.lifts}
    built_on |= {frame.nodes[pier.bottom_nodes[0]].level for pier in frame.piers}
    highest = max(built_on, default=0)
    return Spread(
        tuple(
            _uniform(index, span, load)
            for index, span in enumerate(frame.spans)
            if span.perimeter
            and index not in roofs
            and (span.level <= highest or index in edging[False])
        )
    )


def _lowest_walls(frame: Frame, settings: Settings) -> Spread:
    """Mass only: the upper half of the walls that stand on the ground, not on tie beams."""
    edging = [(index, span) for index, span in enumerate(frame.spans) if span.perimeter]
    lowest = min((span.level for _, span in edging), default=0)
    half = settings.loads.perimeter_wall / 2
    if not half or frame.levels[lowest].elevation - frame.levels[0].elevation < LOWEST_WALL:
        return frame.leaning
    lines = (_uniform(i, span, half) for i, span in edging if span.level == lowest)
    return Spread((*lines, *frame.leaning.lines), frame.leaning.nodes)


def _line_loads(frame: Frame, settings: Settings) -> Spread:
    if not any(entry.line_load for entry in settings.override):
        return Spread()
    loads = (
        max((settings.override_for(e).line_load or 0.0 for e in span.elements), default=0.0)
        for span in frame.spans
    )
    return Spread(tuple(_uniform(i, frame.spans[i], load) for i, load in enumerate(loads) if load))


def _uniform(index: int, span: Span, load: float) -> LineShare:
    return LineShare(index, span.nodes[0][1], span.nodes[-1][1], load, load)


def _floor_uses(frame: Frame, floors: tuple[Floor, ...], areas: Array) -> tuple[FloorUse, ...]:
    alike: dict[Floor, list[int]] = {}
    for index, floor in enumerate(floors):
        alike.setdefault(floor, []).append(index)
    uses = []
    for floor, panels in alike.items():
        names = tuple(frame.levels[i].name for i in sorted({frame.panels[p].level for p in panels}))
        area = float(areas[panels].sum())
        uses.append(FloorUse(floor.use, names, area, floor.load, floor.partitions))
    return tuple(uses)
