"""The depth of every layer of bars, so that beams pass each other and the hoops of the joints.

Layers are placed outermost first. Each goes as near its face as the bars already placed allow,
and leaves the slab's bars their bands. In a joint, layers are kept in bundles thin enough for the
column's hoops to go between.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tulangan.detailing.design.beam.bands import Band, Strip
from tulangan.detailing.design.beam.demands import SpanDemands
from tulangan.detailing.design.beam.lanes import ColumnSteel
from tulangan.detailing.design.beam.records import Sizes
from tulangan.detailing.design.beam.sides import Sides
from tulangan.detailing.design.context import Context
from tulangan.detailing.rebar.hoops import under_hook
from tulangan.detailing.rebar.setting_out import Interval, merged
from tulangan.detailing.sni.sni2847.anchorage import LAYER_GAP

MOST_LAYERS = 3
_TOUCH = 0.05
# How far a row of side bars may lie from its even place, and an outer layer inside its cover.
_SIDE_PLAY = 25.0
_MOST_SUNK = 70.0
# Beams under this depth take turns at lying outermost.
_SHALLOW = 300.0
# A band and one of its strips.
Place = tuple[int, int]


@dataclass
class _Track:
    """A strip on its way through the nodes, each given with its face's elevation there."""

    strip: Strip
    h: float
    sizes: Sizes
    diameter: float
    nodes: list[tuple[int, float]]
    slab: tuple[Interval, ...]
    carried_at: list[tuple[int, float]]
    depths: list[float]


def plan_levels(
    context: Context,
    bands: Sequence[Band],
    sizes: Sequence[Sizes],
    sides: Mapping[Place, Sides],
    slabs: Mapping[int, set[Interval]],
    columns: Mapping[int, ColumnSteel],
    order: Sequence[Place],
) -> list[list[tuple[float, ...]]]:
    """[band][strip]: the depths of its layers, or of its rows of side bars."""
    tracks = [
        [
            _track(context, band, strip, sizes[b], sides.get((b, s)), slabs)
            for s, strip in enumerate(band.strips)
        ]
        for b, band in enumerate(bands)
    ]
    filled: dict[int, list[Interval]] = defaultdict(list)
    faces = [(b, tracks[b][s]) for b, s in order if tracks[b][s].strip.face != "side"]
    for b, track in faces:
        first = bands[b].cover + track.sizes.hoop + track.diameter / 2
        _take(track, _outer_depth(track, first, filled, columns), filled, track.h / 2, first)
    for b, s in (place for place in order if place in sides):
        _place_sides(bands[b], tracks[b], s, sides[b, s].rows, filled, columns)
    for layer in range(1, MOST_LAYERS):
        for _, track in faces:
            if len(track.depths) == layer:
                step = track.diameter + LAYER_GAP
                if layer == 1:
                    step = max(step, under_hook(track.diameter, track.sizes.hoop))
                deepest = (track.h - track.diameter - LAYER_GAP) / 2
                depth = _first_free(track, track.depths[-1] + step, filled, columns)
                if depth > deepest and layer == 1:
                    depth = _first_free(track, track.depths[-1] + step, filled, {})
                _take(track, depth, filled, deepest)
    return [[tuple(track.depths) for track in band] for band in tracks]


def placing_order(context: Context, demands: SpanDemands, bands: Sequence[Band]) -> list[Place]:
    """Girders before the beams that they carry, and the direction that needs more steel first.

    Shallow beams take turns, so that neither direction loses depth at both faces.
    """
    frame, peaks = context.frame, demands.moments.max(axis=(1, 2), initial=0.0).tolist()
    along_x = sum(
        peak / span.h * math.cos(2 * frame.runs[span.run].angle)
        for span, peak in zip(frame.spans, peaks, strict=True)
    )
    main = 0.0 if along_x >= 0 else math.pi / 2

    def rank(place: Place) -> tuple[int, float, float]:
        band = bands[place[0]]
        strip, kinds = band.strips[place[1]], {support.kind for support in band.supports}
        askew = round(abs(math.sin(frame.runs[band.run].angle - main)), 2)
        if strip.face == "bottom" and frame.spans[band.spans[strip.first]].h < _SHALLOW:
            askew = 1 - askew
        return ("beam" in kinds) + kinds.isdisjoint(("column", "wall")), askew, -len(band.spans)

    return sorted(
        ((b, s) for b, band in enumerate(bands) for s in range(len(band.strips))), key=rank
    )


def _track(
    context: Context,
    band: Band,
    strip: Strip,
    sizes: Sizes,
    sides: Sides | None,
    slabs: Mapping[int, set[Interval]],
) -> _Track:
    rows = band.spans[strip.first : strip.last]
    spans = [context.frame.spans[i] for i in rows]
    supports = band.supports[strip.first : strip.last + 1]
    along = {node: at for span in spans for node, at in span.nodes}
    for support, node in zip(supports, band.nodes[strip.first :], strict=False):
        along.setdefault(node, (support.near + support.far) / 2)
    nodes = [(node, strip.elevation(at, 0.0)) for node, at in along.items()]
    carried = [(s.node, strip.elevation(along[s.node], 0.0)) for s in supports if s.kind == "beam"]
    slab = merged(band for i in rows for band in slabs.get(i, ())) if not strip.slope else ()
    diameter = sides.diameter if sides else sizes.diameter
    return _Track(strip, min(s.h for s in spans), sizes, diameter, nodes, slab, carried, [])


def _outer_depth(
    track: _Track,
    first: float,
    filled: Mapping[int, list[Interval]],
    columns: Mapping[int, ColumnSteel],
) -> float:
    """A layer too deep to control cracks would fail the beam; a hoop in its way is less harm."""
    inside = max(first, _over_carriers(track, filled)) if track.strip.face == "bottom" else first
    for start, hoops in ((inside, columns), (inside, {}), (first, {})):
        depth = _first_free(track, start, filled, hoops)
        if depth <= first + _MOST_SUNK:
            break
    return depth


def _over_carriers(track: _Track, filled: Mapping[int, list[Interval]]) -> float:
    """A carried beam's bottom bars lie on its girder's."""
    inward, deepest = track.strip.inward, 0.0
    for node, face in track.carried_at:
        depths = [max((z - face) / inward for z in taken) for taken in filled[node]]
        deepest = max([deepest, *(d for d in depths if d < track.h / 3)])
    return deepest + track.diameter / 2 if deepest else 0.0


def _first_free(
    track: _Track,
    depth: float,
    filled: Mapping[int, list[Interval]],
    columns: Mapping[int, ColumnSteel],
) -> float:
    """The least depth from `depth` on at which a layer is clear at every node."""
    inward, half = track.strip.inward, track.diameter / 2
    far = 1 if inward > 0 else 0
    moved = True
    while moved and depth < track.h:
        moved = False
        for node, face in track.nodes:
            z = face + depth * inward
            low, high = z - half + _TOUCH, z + half - _TOUCH
            past = next(
                (t[far] for t in (*filled[node], *track.slab) if t[0] < high and t[1] > low), None
            )
            if past is None and node in columns:
                past = _past_bundle(filled[node], (z - half, z + half), columns[node], far)
            if past is not None:
                depth = max(math.ceil((past - face) / inward + half - _TOUCH), depth + 1)
                moved = True
    return depth


def _past_bundle(
    taken: list[Interval], bars: Interval, column: ColumnSteel, far: int
) -> float | None:
    """Where the bars would make a bundle too thick for the hoops: the far side of a slot."""
    reach = column.slot - _TOUCH
    below, above = bars[0] - reach, bars[1] + reach
    if not any(low < above and high > below for low, high in taken):
        return None
    joined = [t for t in merged(taken, reach) if t[0] < above and t[1] > below]
    low, high = min(bars[0], joined[0][0]), max(bars[1], joined[-1][1])
    if high - low <= column.spacing - column.slot + _TOUCH:
        return None
    behind = [t for t in joined if (t[1] <= bars[1] if far else t[0] >= bars[0])] or joined
    return behind[-1][1] + column.slot if far else behind[0][0] - column.slot


def _take(
    track: _Track,
    depth: float,
    filled: dict[int, list[Interval]],
    deepest: float,
    fallback: float | None = None,
) -> None:
    """A layer that must exist takes its `fallback` depth, clash or not, when there is no room."""
    if depth > deepest:
        if fallback is None:
            return
        depth = min(fallback, deepest - track.diameter / 2)
    track.depths.append(depth)
    for node, face in track.nodes:
        z = face + depth * track.strip.inward
        filled[node].append((z - track.diameter / 2, z + track.diameter / 2))


def _place_sides(
    band: Band,
    tracks: Sequence[_Track],
    index: int,
    rows: int,
    filled: dict[int, list[Interval]],
    columns: Mapping[int, ColumnSteel],
) -> None:
    track = tracks[index]
    top, bottom = (tracks[band.strip_at[track.strip.first, face]] for face in ("top", "bottom"))
    high, low = top.depths[0], track.h - bottom.depths[0]
    for row in range(1, rows + 1):
        even = round(high + (low - high) * row / (rows + 1))
        under_hooks = high + under_hook(top.diameter, top.sizes.hoop)
        first = max(even - track.diameter, min(under_hooks, even + _SIDE_PLAY))
        depth = _first_free(track, first, filled, columns)
        _take(track, depth, filled, low - track.diameter - top.diameter, even)
