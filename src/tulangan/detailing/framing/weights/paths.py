"""The modelled weight, taken to the members that carry it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import shapely
from shapely import Polygon

from tulangan.detailing.framing.floors.panels import Floors
from tulangan.detailing.framing.geometry.plan import Interval, polygons_of
from tulangan.detailing.framing.geometry.prisms import Prisms
from tulangan.detailing.framing.geometry.solids import Member
from tulangan.detailing.framing.levels import floor_near
from tulangan.detailing.framing.members import Members, Shares
from tulangan.detailing.framing.notices import Notices
from tulangan.detailing.framing.tolerances import LEAST_PANEL, SAME_FLOOR, SAME_LEVEL, SNAP
from tulangan.detailing.framing.weights.nearest import NearestMembers
from tulangan.detailing.framing.weights.on_panels import PanelWeights
from tulangan.detailing.framing.weights.volumes import Block
from tulangan.detailing.model.building import Beam, Slab, Weight
from tulangan.detailing.model.frame import Burden, LineShare, NodeShare, Roofing, Spread
from tulangan.detailing.sni.sni2847.materials import CONCRETE_WEIGHT

# A wall that ends this near under a floor gives that floor its share of mass.
_HEAD_ROOM = 1500.0


def spread_of(shares: Iterable[LineShare | NodeShare]) -> Spread:
    lines, nodes = [], defaultdict[int, float](float)
    for share in shares:
        if isinstance(share, LineShare):
            lines.append(share)
        else:
            nodes[share.node] += share.amount
    return Spread(tuple(lines), tuple(NodeShare(*item) for item in sorted(nodes.items())))


def _scaled(shares: Sequence[LineShare | NodeShare], amount: float) -> Shares:
    k = amount / sum(share.amount for share in shares)
    return [
        LineShare(s.span, s.start, s.end, s.at_start * k, s.at_end * k, s.lever)
        if isinstance(s, LineShare)
        else NodeShare(s.node, s.amount * k)
        for s in shares
    ]


class LoadPaths:
    """Gathers the burdens. `modelled` is summed from the solids, apart from where they land."""

    def __init__(
        self, members: Members, floors: Floors, surface: float, ground_slabs: Sequence[Slab]
    ) -> None:
        self._members, self._floors, self._surface = members, floors, surface
        self._ground = Prisms(
            [s.outline for s in ground_slabs], [(s.top, s.top) for s in ground_slabs]
        )
        self._shares: dict[str, Shares] = defaultdict(list)
        self._on_panels = PanelWeights(floors)
        self.modelled = 0.0
        self.leaning: Shares = []

    @cached_property
    def _nearest(self) -> NearestMembers:
        return NearestMembers(self._members, self._floors.twisted)

    def burdens(self) -> tuple[Burden, ...]:
        """Also tells each panel what stands on it."""
        self._on_panels.tell_panels()
        return tuple(Burden(k, spread_of(v)) for k, v in sorted(self._shares.items()) if v)

    def add_concrete(
        self, blocks: Iterable[Block], skipped: Collection[str], loose: Iterable[Member]
    ) -> None:
        """`skipped` are the GlobalIds outside the frame; `loose` members have no load path."""
        unheld = set(map(id, loose))
        own_shares = dict(self._members.weight_shares)
        for floor in self._floors.floors:
            areas = [self._floors.panels[i].area for i in floor.panels]
            own_shares[id(floor.slab)] = [
                *(s for a in areas for s in a.lines),
                *(s for a in areas for s in a.nodes),
            ]
        own_weights: dict[int, float] = defaultdict(float)
        for block in blocks:
            weight = block.volume * CONCRETE_WEIGHT
            self.modelled += weight
            if own_shares.get(id(block.member)):
                own_weights[id(block.member)] += weight
            elif weight > 0:
                lost = block.member.element.guid in skipped
                shares = self._shares["skipped" if lost else "concrete"]
                for z, part in self._bearing_levels(block, lost):
                    shares += self._nearest.share_out(block.outline, z, weight * part)
                if lost or id(block.member) in unheld:
                    self._load_panels(block.outline, block.height, weight)
        for member, weight in own_weights.items():
            self._shares["concrete"] += _scaled(own_shares[member], weight) if weight > 0 else []

    def add_floor_area(self, slab: Slab) -> None:
        """A skipped slab that is set into a floor still takes floor loads, as its neighbour's."""
        panels = self._floors.panels
        near = self._floors.panels_around(slab.outline, (slab.top, slab.top), SNAP)
        if near:
            i = min(near, key=lambda i: round(panels[i].outline.distance(slab.outline)))
            shares: Shares = [*panels[i].area.lines, *panels[i].area.nodes]
            for part in polygons_of(
                slab.outline - shapely.union_all([panels[k].outline for k in near])
            ):
                shares += self._nearest.share_out(part, slab.top, part.area)
            panels[i] = replace(panels[i], area=spread_of(shares))

    def _bearing_levels(self, block: Block, lost: bool) -> Iterator[tuple[float, float]]:
        """The elevations at which a block bears, each with its part of the weight."""
        if isinstance(block.member, Beam | Slab):
            yield block.height[1], 1.0
            return
        elevations = self._members.elevations
        for (low, high), part in self._by_storey(block.height):
            above = floor_near(elevations, high, _HEAD_ROOM)
            if lost or above not in elevations or above < low + SAME_FLOOR:
                yield low, part
            elif floor_near(elevations, low) not in elevations:
                yield above, part
            else:
                yield from ((low, part / 2), (above, part / 2))

    def _by_storey(self, height: Interval) -> list[tuple[Interval, float]]:
        bottom, top = height
        floors = sorted({self._surface, *self._members.elevations})
        cuts = [z for z in floors if bottom + SAME_FLOOR < z < top - SAME_FLOOR]
        if not cuts:
            return [(height, 1.0)]
        return [((a, b), (b - a) / (top - bottom)) for a, b in pairwise([bottom, *cuts, top])]

    def add_weight(self, item: Weight, notices: Notices) -> None:
        shares = self._shares[item.source]
        self.modelled += item.weight
        if item.source == "roof" and not self._is_on_ground(item.outline, item.top):
            shares += self._nearest.share_out_roof(item.outline, item.bottom, item.top, item.weight)
            if item.top - item.bottom < SAME_FLOOR:
                self._on_panels.add(item.outline, (item.bottom, item.bottom), item.weight)
            return
        for (low, high), part in self._by_storey((item.bottom, item.top)):
            for z in (low, high) if item.source == "stair" else (low,):
                weight = item.weight * part / (2 if item.source == "stair" else 1)
                on_ground = self._is_on_ground(item.outline, z)
                landed = self._nearest.share_out(item.outline, z, weight, on_ground)
                shares += landed
                if not on_ground and item.source == "wall":
                    self._load_panels(item.outline, (low, high), weight)
                elif not on_ground:
                    self._on_panels.add(item.outline, (z, z), weight)
                elif (lost := weight - sum(share.amount for share in landed)) > 1e-6 * weight:
                    self.modelled -= lost
                    notices.add("on-ground", [item.element])
                    self._lean(item, (low, high), lost)

    def _lean(self, item: Weight, height: Interval, weight: float) -> None:
        """A wall that stands on the ground gives half of its mass to the floor at its head."""
        elevations = self._members.elevations
        above = floor_near(elevations, height[1], _HEAD_ROOM)
        held = above in elevations and above > height[0] + SAME_FLOOR
        if held and item.source in ("masonry", "wall"):
            self.leaning += self._nearest.share_out(item.outline, above, weight / 2)

    def _is_on_ground(self, outline: Polygon, z: float) -> bool:
        height = z - SAME_FLOOR, z + SAME_FLOOR
        if self._floors.panels_around(outline, (z, z)):
            return False
        return z <= self._surface + SAME_LEVEL or bool(self._ground.around(outline, height))

    def _load_panels(self, outline: Polygon, height: Interval, weight: float) -> None:
        """Concrete stands on the floor at its foot. With none there, it hangs from one above."""
        floors = [self._surface, *self._members.elevations]
        for (low, high), part in self._by_storey(height):
            stands = floor_near(floors, low) in floors
            self._on_panels.add(outline, (low, low if stands else high), weight * part)

    def roofings(self, roofs: Sequence[Weight]) -> tuple[Roofing, ...]:
        """The area of each roof that no higher roof covers, and that is no roof panel's finish."""
        found, above = [], Polygon()
        for roof in sorted(roofs, key=lambda r: -round(r.top)):
            if self._is_on_ground(roof.outline, roof.top):
                continue
            lowest = roof.top - SAME_LEVEL + SAME_FLOOR
            panels = self._floors.panels_around(roof.outline, (lowest, roof.top))
            finished = sum((self._floors.panels[i].outline & roof.outline).area for i in panels)
            parts = [] if finished > roof.outline.area / 2 else polygons_of(roof.outline - above)
            above = shapely.union(above, roof.outline)
            shares = [
                share
                for part in parts
                if part.area > LEAST_PANEL**2
                for share in self._nearest.share_out_roof(part, roof.bottom, roof.top, part.area)
            ]
            if shares:
                found.append(Roofing(roof.element, spread_of(shares), roof.top))
        return tuple(found)
