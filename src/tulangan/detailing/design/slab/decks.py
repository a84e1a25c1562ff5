"""Gathers the panels that run on into each other, so that each distinct floor is done once."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from tulangan.detailing.design.slab.outline import Traced, is_held, main_angle, trace
from tulangan.detailing.framing.geometry.groups import Groups
from tulangan.detailing.framing.geometry.plan import sample_points
from tulangan.detailing.framing.tolerances import SAME_TOP
from tulangan.detailing.model.analysis import PanelLoad
from tulangan.detailing.model.frame import Edge, Frame, Panel
from tulangan.detailing.model.geometry import turned
from tulangan.detailing.model.slab_plan import Bay, Bearing, Deck, DeckPlace, PointLoad
from tulangan.detailing.model.text import Text
from tulangan.detailing.settings.schema import Settings

_SAME_ANGLE = math.radians(0.5)
_HANGING_SHARE = 0.4  # of the perimeter: a panel with this much free edge hangs from its neighbour

_FLAT_PLATE = Text(
    "The slab rests on a column with no beam. A flat plate needs checks of punching shear and "
    "moment transfer, which are not made.",
    "Pelat menumpu pada kolom tanpa balok. Pelat datar memerlukan pemeriksaan geser pons dan "
    "transfer momen, yang tidak dilakukan.",
)
_NO_SUPPORT = Text(
    "No beam or wall holds an edge of the panel. A flat plate needs checks of punching shear and "
    "moment transfer, which are not made.",
    "Tidak ada balok atau dinding yang menumpu tepi panel. Pelat datar memerlukan pemeriksaan "
    "geser pons dan transfer momen, yang tidak dilakukan.",
)
_NO_OUTLINE = Text(
    "The panel's outline touches or crosses itself. Check the slab's boundary in the model.",
    "Garis tepi panel menyentuh atau memotong dirinya sendiri. Periksa batas pelat pada model.",
)

_Member = tuple[str, int]


@dataclass(frozen=True)
class Decks:
    """Every panel is a bay of one of the `places`, or `skipped` with a reason."""

    distinct: tuple[Deck, ...]
    places: tuple[DeckPlace, ...]
    skipped: dict[int, Text]


def gather_decks(frame: Frame, loads: tuple[PanelLoad, ...], settings: Settings) -> Decks:
    skipped = _unsupported(frame)
    angles = _angles(frame.panels)
    traces: dict[object, Traced | None] = {}
    numbers: dict[Deck, int] = {}
    places = []
    for group in _connected(frame.panels, angles, skipped):
        angle, top = angles[group[0]], frame.panels[group[0]].top
        members: dict[_Member, int] = {}
        bays = {}
        for i in group:
            panel = frame.panels[i]
            holes = list(panel.outline.interiors)
            lines = tuple((e.start, e.end, e.support, is_held(e)) for e in panel.edges)
            key = lines, tuple(hole.wkb for hole in holes), angle
            if key not in traces:
                traces[key] = trace(panel.edges, holes, angle)
            traced = traces[key]
            if traced is None:
                skipped[i] = _NO_OUTLINE
            elif all(edge is None for edge in traced.edges):
                skipped[i] = _NO_SUPPORT
            else:
                bays[i] = _bay(panel, traced, loads[i], _bars(panel, settings), angle, members)
        if bays:
            deck = Deck(tuple(bays.values()), tuple(_bearing(frame, m, top) for m in members))
            number = numbers.setdefault(deck, len(numbers))
            places.append(DeckPlace(number, angle, top, tuple(bays), tuple(i for _, i in members)))
    return Decks(tuple(numbers), tuple(places), skipped)


def _member(edge: Edge) -> _Member:
    assert edge.index is not None
    return edge.support, edge.index


def _unsupported(frame: Frame) -> dict[int, Text]:
    framed = {lift for joint in frame.joints if joint.ends for lift in (joint.below, joint.above)}
    bare = [(i, lift) for i, lift in enumerate(frame.lifts) if i not in framed]
    centres = np.array([(*lift.centre, lift.top) for _, lift in bare]).reshape(-1, 3)
    skipped = {}
    for i, panel in enumerate(frame.panels):
        under = centres[np.abs(centres[:, 2] - panel.top) <= panel.thickness + SAME_TOP]
        if not any(map(is_held, panel.edges)):
            skipped[i] = _NO_SUPPORT
        elif _on_bare_edge_column(panel.edges, framed) or (
            len(under) and shapely.contains_xy(Polygon(panel.outline.exterior), under[:, :2]).any()
        ):
            skipped[i] = _FLAT_PLATE
    return skipped


def _on_bare_edge_column(edges: tuple[Edge, ...], framed: set[int | None]) -> bool:
    """A column that no beam meets, unless it is the end of a wall that holds the panel."""
    bare = {e.index for e in edges if e.support == "column" and e.index not in framed}
    for one, other in zip(edges, edges[1:] + edges[:1], strict=True):
        if one.support == "column" and is_held(other):
            bare.discard(one.index)
        if other.support == "column" and is_held(one):
            bare.discard(other.index)
    return bool(bare)


def _angles(panels: tuple[Panel, ...]) -> list[float]:
    """A panel with a free edge follows the one that it hangs from, so that their bars join."""
    own = [main_angle(panel.edges) for panel in panels]
    angles = []
    for panel, angle in zip(panels, own, strict=True):
        free = sum(math.dist(e.start, e.end) for e in panel.edges if e.support == "free")
        backs = [e for e in panel.edges if is_held(e) and e.beyond is not None]
        if backs and free > _HANGING_SHARE * panel.outline.exterior.length:
            back = max(backs, key=lambda e: math.dist(e.start, e.end)).beyond
            angle = angle if back is None else own[back]
        angles.append(angle)
    return angles


def _connected(
    panels: tuple[Panel, ...], angles: list[float], skipped: dict[int, Text]
) -> list[list[int]]:
    groups = Groups(len(panels))
    users: dict[_Member, list[int]] = {}
    for i in (i for i in range(len(panels)) if i not in skipped):
        for edge in filter(is_held, panels[i].edges):
            others = users.setdefault(_member(edge), [])
            for j in others:
                level = abs(panels[i].top - panels[j].top) <= SAME_TOP
                if level and abs(angles[i] - angles[j]) <= _SAME_ANGLE:
                    groups.join(i, j)
            others.append(i)
    return [group for group in groups.sets() if group[0] not in skipped]


def _bars(panel: Panel, settings: Settings) -> tuple[float, ...]:
    """An override's bar that is no slab bar is meant for the beams that it also selects."""
    allowed = settings.materials.slab_bars
    fixed = settings.override_for(panel.element).bar
    return (fixed,) if fixed is not None and fixed in allowed else tuple(sorted(allowed))


def _bay(
    panel: Panel,
    traced: Traced,
    load: PanelLoad,
    bars: tuple[float, ...],
    angle: float,
    members: dict[_Member, int],
) -> Bay:
    bearings = tuple(
        None if edge is None else members.setdefault(_member(panel.edges[edge]), len(members))
        for edge in traced.edges
    )
    standing = []
    for footprint, weight in panel.standing:
        points = [turned((x, y), -angle) for x, y in sample_points(footprint).tolist()]
        for x, y in points:
            at = float(round(x - traced.at[0])), float(round(y - traced.at[1]))
            standing.append(PointLoad(at, round(weight / len(points), 1)))
    thickness = round(panel.thickness, 1)
    return Bay(
        traced.outline, traced.at, bearings, thickness, panel.fc, load, bars, tuple(standing)
    )


def _bearing(frame: Frame, member: _Member, top: float) -> Bearing:
    kind, index = member
    if kind == "wall":
        pier = frame.piers[index]
        height = round(pier.top - pier.bottom)
        return Bearing("wall", round(pier.thickness, 1), height, height, 0.0)
    span = frame.spans[index]
    length = span.clear * (2 if span.role == "cantilever" else 1)
    soffit = max(span.top) - span.h
    return Bearing("beam", round(span.b, 1), round(span.h), round(top - soffit), round(length, -1))
