"""A beam-column joint seen from the side, with the anchorage of the bars that end in it."""

import math
from collections.abc import Sequence

import shapely

from tulangan.drawings.callouts import cut_texts, main_text, ties_text
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.clipping import inside
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import View
from tulangan.drawings.sheet.lettering import SMALL
from tulangan.drawings.sheet.primitives import Box, corners
from tulangan.drawings.sheet.signs import LEFT
from tulangan.drawings.views.common.bars import draw_bars, draw_dots
from tulangan.drawings.views.common.outlines import outline
from tulangan.drawings.views.common.titles import titled
from tulangan.drawings.views.context import member_style
from tulangan.drawings.views.geometry.axes import ALONG, ELEVATION, UP, Axes
from tulangan.drawings.views.geometry.concrete import merged, plumb_depth, silhouette, top_at
from tulangan.drawings.views.geometry.cuts import hoop_stations
from tulangan.drawings.views.geometry.pieces import Piece
from tulangan.drawings.views.joints.parts import BEAM_STUB, COLUMN_STUB, JointParts, shown_part


def joint_section(parts: JointParts, way: int, scale: float) -> View:
    context, frame, joint = parts.context, parts.context.frame, parts.joint
    canvas, axes = Canvas(scale), parts.axes(way)
    columns = [silhouette(frame, ("lift", lift), axes) for lift in parts.lifts]
    ends = [end for end in joint.ends if parts.lies_along(end[0], axes)]
    beams = [silhouette(frame, ("span", span), axes) for span, _ in ends]
    x0, _, x1, _ = columns[0].bounds
    window = x0 - BEAM_STUB, joint.bottom - COLUMN_STUB, x1 + BEAM_STUB, joint.top + COLUMN_STUB
    core = x0, joint.bottom, x1, joint.top
    concrete = merged([shapely.box(*core), *columns, *beams])
    outline(canvas, concrete, Layer.CONCRETE, window)
    if parts.failing:
        canvas.rectangle(core, Layer.FAIL)
    uprights, along, across = parts.bars(axes)
    mains = [[p for p in pieces if not p.transverse] for pieces in (uprights, along, across)]
    hoops = [piece for piece in (*uprights, *along) if piece.role in ("hoop", "spiral")]
    draw_bars(canvas, mains[0], ELEVATION, window, thick=True, layer=Layer.BEHIND)
    draw_bars(canvas, [*hoops, *mains[1]], ELEVATION, window, thick=True)
    draw_dots(canvas, mains[2], ELEVATION, 0.0, window, Layer.OTHER)
    for shape in (*columns, *beams):
        canvas.keep_clear(corners(shown_part(shape, window)))
    shown = canvas.box
    if joint.below is None:
        canvas.keep_clear(corners((x0, shown[1], x1, joint.bottom)))
    canvas.dimension(joint.bottom, joint.top, shown[0] - 4 * scale, True, shown[0] - 1.5 * scale)
    _anchorages(parts, canvas, _embedments(mains[1], core), shown, x1)
    canvas.dimension(
        x0, x1, min(canvas.box[1], shown[1]) - 5 * scale, origin=shown[1] - 1.5 * scale
    )
    _name_columns(parts, canvas)
    for span, end in ends:
        _name_beam_bars(parts, canvas, span, end, axes)
    _name_hoops(parts, canvas, uprights, core)
    return titled(
        context, canvas, f"{parts.mark}: {context.say('SECTION', 'POTONGAN')} {'AB'[way]}"
    )


def _embedments(pieces: Sequence[Piece], core: Box) -> dict[str, tuple[float, float]]:
    """For top and bottom bars, the face of the column and the back of the nearest hook."""
    found: dict[str, tuple[float, float]] = {}
    for piece in pieces:
        points = piece.corners()
        if piece.role not in ("top", "bottom") or len(points) < 3:
            continue
        for tip, bend, inner in (points[:3], points[:-4:-1]):
            hooked = math.dist(tip[1:], bend[1:]) > abs(tip[ALONG] - bend[ALONG])
            if hooked and inside((bend[ALONG], bend[UP]), core):
                way = math.copysign(1, inner[ALONG] - bend[ALONG])
                ends = core[2 if way > 0 else 0], bend[ALONG] - way * piece.diameter / 2
                held = found.setdefault(piece.role, ends)
                found[piece.role] = min(held, ends, key=lambda pair: abs(pair[0] - pair[1]))
    return found


def _anchorages(
    parts: JointParts,
    canvas: Canvas,
    found: dict[str, tuple[float, float]],
    shown: Box,
    right: float,
) -> None:
    k, say = canvas.scale, parts.context.say
    for role, ends in found.items():
        edge, side = (shown[3], 1) if role == "top" else (shown[1], -1)
        line = edge + (8 if role == "top" else -6) * k
        canvas.dimension(*ends, line, origin=edge + 1.5 * side * k)
        text = (
            say("ldh provided, top", "ldh terpasang, atas")
            if role == "top"
            else say("ldh provided, bottom", "ldh terpasang, bawah")
        )
        canvas.label(text, [(right + 2 * k, line)], LEFT)


def _name_columns(parts: JointParts, canvas: Canvas) -> None:
    """With the bars that each has at this joint."""
    context, k = parts.context, canvas.scale
    places = (
        (parts.joint.below, 1, canvas.box[1] - 2.5 * k),
        (parts.joint.above, 0, canvas.box[3] + 2.5 * k),
    )
    for lift, end, y in places:
        if lift is not None:
            design, section = context.design.lifts[lift], context.frame.lifts[lift].section
            style = member_style(("lift", lift) in context.faults, SMALL)
            canvas.label(
                f"{design.mark} {section.label} · {main_text(design, end)}", [(0, y)], style
            )


def _name_beam_bars(parts: JointParts, canvas: Canvas, index: int, end: int, axes: Axes) -> None:
    frame, design, k = parts.context.frame, parts.context.design.spans[index], canvas.scale
    span, cut, inset = frame.spans[index], design.cuts[2 * end], 0.6 * BEAM_STUB
    along = span.end - inset if end else span.start + inset
    x, top = axes.of_plan(frame.runs[span.run].point(along, span.offset))[0], top_at(span, along)
    upper, _, lower, _ = cut_texts(design, 2 * end)
    for text, layers, y in (
        (f"{design.mark}: {upper}", cut.top, top + 3.5 * k),
        (lower, cut.bottom, top - plumb_depth(span) - 3.5 * k),
    ):
        if layers:
            outward = math.copysign(max(canvas.width_of(text) / 2 - inset + 1.5 * k, 0), x)
            canvas.label(text, [(x + outward, y)], to=(x, top - layers[0].depth))


def _name_hoops(parts: JointParts, canvas: Canvas, pieces: Sequence[Piece], core: Box) -> None:
    design, k, (_, bottom, right, top) = (
        parts.context.design.lifts[parts.lifts[0]],
        canvas.scale,
        core,
    )
    zones = [z for z in design.zones if z.kind == "joint" and z.end > bottom and z.start < top]
    heights = [z for z in hoop_stations(pieces, UP) if bottom - 1 < z < top + 1]
    if zones and heights:
        name = parts.context.say("Joint hoops", "Sengkang HBK")
        text = f"{name}\n{len(heights)}× {ties_text(design, zones[0])}"
        target = right - 2 * design.cover, heights[min(1, len(heights) - 1)]
        canvas.label(text, [(right + 3 * k, bottom - 11 * k)], LEFT, to=target)
