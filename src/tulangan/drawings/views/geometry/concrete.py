"""The members' concrete, in plan and in a view's axes."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import shapely
from shapely import LineString, Polygon

from tulangan.detailing.model.frame import Frame, Lift, Panel, Pier, Span
from tulangan.detailing.model.geometry import Array, Point2, turned
from tulangan.detailing.rebar.members import Member
from tulangan.drawings.sheet.primitives import Box, bounds, strip
from tulangan.drawings.views.geometry.axes import ELEVATION, Axes


def span_ends(frame: Frame, index: int) -> tuple[float, float]:
    """Along its run: from face to face, and on through a beam that it bears on."""
    span = frame.spans[index]
    run = frame.runs[span.run]
    place = run.spans.index(index)
    before, after = run.supports[place], run.supports[place + 1]
    return (
        min(before.near, span.start) if before.kind == "beam" else span.start,
        max(after.far, span.end) if after.kind == "beam" else span.end,
    )


def top_at(span: Span, along: float) -> float:
    share = (along - span.start) / span.clear if span.clear else 0.0
    return span.top[0] + share * (span.top[1] - span.top[0])


def plumb_depth(span: Span) -> float:
    """A sloped beam's `h` is square to its axis."""
    return span.h * math.hypot(1.0, (span.top[1] - span.top[0]) / span.clear if span.clear else 0.0)


def span_outline(frame: Frame, span: Span, start: float, end: float) -> tuple[Point2, ...]:
    run, right, left = frame.runs[span.run], span.offset - span.b / 2, span.offset + span.b / 2
    places = (start, right), (end, right), (end, left), (start, left)
    return tuple(run.point(*place) for place in places)


def lift_outline(lift: Lift) -> tuple[Point2, ...]:
    points = (turned(point, lift.angle) for point in lift.section.outline)
    return tuple((lift.centre[0] + x, lift.centre[1] + y) for x, y in points)


def panel_outline(panel: Panel) -> tuple[Point2, ...]:
    return tuple(map(tuple, shapely.get_coordinates(panel.outline.exterior)[:-1].tolist()))


def pier_outline(pier: Pier) -> tuple[Point2, ...]:
    return strip(pier.start, pier.end, pier.thickness)


def vertices(frame: Frame, member: Member) -> Array:
    """[corner, xyz]: those of the bottom face, then those of the top face in the same order."""
    kind, index = member
    tops: float | list[float]
    if kind == "span":
        span, ends = frame.spans[index], span_ends(frame, index)
        outline, depth = span_outline(frame, span, *ends), plumb_depth(span)
        tops = [top_at(span, ends[i]) for i in (0, 1, 1, 0)]
    elif kind == "lift":
        lift = frame.lifts[index]
        outline, tops, depth = lift_outline(lift), lift.top, lift.top - lift.bottom
    elif kind == "pier":
        pier = frame.piers[index]
        outline, tops, depth = pier_outline(pier), pier.top, pier.top - pier.bottom
    else:
        panel = frame.panels[index]
        outline, tops, depth = panel_outline(panel), panel.top, panel.thickness
    heights = tops if isinstance(tops, list) else [tops] * len(outline)
    top = [(x, y, z) for (x, y), z in zip(outline, heights, strict=True)]
    return np.array([(x, y, z - depth) for x, y, z in top] + top)


def lift_box(lift: Lift, axes: Axes) -> Box:
    """As seen across the axes."""
    x0, _, x1, _ = bounds([axes.of_plan(point) for point in lift_outline(lift)])
    return round(x0, 1), lift.bottom - axes.origin[2], round(x1, 1), lift.top - axes.origin[2]


def silhouette(frame: Frame, member: Member, axes: Axes) -> Polygon:
    """The member as seen across the axes."""
    if member[0] == "lift":
        return rectangle(lift_box(frame.lifts[member[1]], axes))
    points = np.round(axes.of(vertices(frame, member))[:, ELEVATION], 1)
    return _hull(frozenset(map(tuple, points.tolist())))


@lru_cache(maxsize=1024)
def _hull(points: frozenset[Point2]) -> Polygon:
    return shapely.linestrings(sorted(points)).convex_hull


@lru_cache(maxsize=4096)
def rectangle(box: Box) -> Polygon:
    return shapely.box(*box)


def footprint(frame: Frame, member: Member, axes: Axes) -> Polygon:
    if member[0] == "panel":
        return shapely.transform(frame.panels[member[1]].outline, lambda xy: _in_plan(xy, axes))
    points = axes.of(vertices(frame, member))
    return Polygon(np.round(points[: len(points) // 2, :2], 1))


def slices(frame: Frame, member: Member, axes: Axes) -> list[Polygon]:
    """Where the upright plane through the first axis cuts the member."""
    plan, side = footprint(frame, member, axes), silhouette(frame, member, axes)
    x0, low, x1, high = side.bounds
    hits = shapely.get_parts(plan.intersection(LineString([(x0 - 1, 0), (x1 + 1, 0)])))
    bands = [shapely.box(h.bounds[0], low, h.bounds[2], high) for h in hits if h.length > 1]
    return [side.intersection(band) for band in bands]


def merged(parts: Sequence[Polygon]) -> Polygon:
    """One outline, without the slits that rounding leaves between members that touch."""
    return _merged(tuple(shapely.to_wkb(parts)))


@lru_cache(maxsize=256)
def _merged(parts: tuple[bytes, ...]) -> Polygon:
    grown = shapely.buffer(shapely.from_wkb(parts), 1.0, join_style="mitre")
    return shapely.union_all(grown).buffer(-1.0, join_style="mitre").simplify(0.5)


def _in_plan(points: Array, axes: Axes) -> Array:
    return axes.of(np.column_stack([points, np.zeros(len(points))]))[:, :2]
