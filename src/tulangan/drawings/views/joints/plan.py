"""Each type of beam-column joint: its plan, with its two sections beside it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from tulangan.drawings.naming import natural
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import Group, View, fitted, together
from tulangan.drawings.sheet.lettering import SMALL
from tulangan.drawings.sheet.primitives import Box, corners
from tulangan.drawings.views.common.bars import draw_bars, draw_dots
from tulangan.drawings.views.common.outlines import outline
from tulangan.drawings.views.common.symbols import section_mark
from tulangan.drawings.views.common.titles import titled
from tulangan.drawings.views.context import Context, member_style
from tulangan.drawings.views.geometry.axes import PLAN, UP
from tulangan.drawings.views.geometry.concrete import footprint, merged
from tulangan.drawings.views.geometry.cuts import nearest_ring
from tulangan.drawings.views.joints.parts import BEAM_STUB, JointParts, shown_part
from tulangan.drawings.views.joints.section import joint_section
from tulangan.drawings.views.typical import alike

_FEW = 9  # types, which a large sheet shows at 1:10


def joint_details(context: Context) -> Iterator[Group]:
    """Of each type one that fails is drawn, or else the one with the most beam bars."""
    design, joints, paper = context.design, context.frame.joints, context.paper

    def order(index: int) -> tuple[tuple[str, ...], bool, int]:
        cuts = (design.spans[span].cuts[2 * end] for span, end in joints[index].ends)
        bars = sum(len(layer.lanes) for cut in cuts for layer in (*cut.top, *cut.bottom))
        return natural(design.joints[index].mark), ("joint", index) not in context.faults, -bars

    drawn = [i for i, j in enumerate(joints) if j.ends]
    groups = alike(sorted(drawn, key=order), lambda index: design.joints[index].mark)
    scale = 10 if len(groups) <= _FEW and paper.name != "A3" else 20
    for group in groups:
        parts = JointParts(context, group)
        draws = partial(_plan, parts), *(partial(joint_section, parts, way) for way in (0, 1))
        failing = context.fails(parts.members)
        views = (fitted(draw, scale, paper) for draw in draws)
        yield from together([replace(v, failing=failing) for v in views], paper)


def _plan(parts: JointParts, scale: float) -> View:
    """Looking down on the top bars, with the column cut in the middle of the joint."""
    context, joint, canvas, axes = parts.context, parts.joint, Canvas(scale), parts.axes(0)
    column = footprint(context.frame, ("lift", parts.lifts[0]), axes)
    beams = [footprint(context.frame, ("span", span), axes) for span, _ in joint.ends]
    x0, y0, x1, y1 = column.bounds
    window = x0 - BEAM_STUB, y0 - BEAM_STUB, x1 + BEAM_STUB, y1 + BEAM_STUB
    concrete = merged([column, *beams])
    outline(canvas, concrete, Layer.CONCRETE, window)
    outline(canvas, column, Layer.FAIL if parts.failing else Layer.BEYOND)
    (uprights, along, across), middle = parts.bars(axes), (joint.bottom + joint.top) / 2
    draw_bars(canvas, nearest_ring(uprights, UP, middle), PLAN, thick=True)
    draw_bars(canvas, [p for p in (*along, *across) if p.role == "hoop"], PLAN, window, thick=True)
    ways = (across, Layer.OTHER), (along, Layer.MAIN)
    tops = [([p for p in pieces if p.role == "top"], layer) for pieces, layer in ways]
    for pieces, layer in sorted(
        tops, key=lambda top: max((p.reach(UP)[1] for p in top[0]), default=0)
    ):
        draw_bars(canvas, pieces, PLAN, window, thick=True, layer=layer)
    draw_dots(canvas, [p for p in uprights if not p.transverse], PLAN, middle, layer=Layer.BEHIND)
    for shape in (column, *beams):
        canvas.keep_clear(corners(shown_part(shape, window)))
    left, low, right, high = shown_part(concrete, window)
    canvas.dimension(x0, x1, low - 6 * scale, origin=low - 1.5 * scale)
    canvas.dimension(y0, y1, left - 4 * scale, True, left - 1.5 * scale)
    section_mark(canvas, "A", (right + 2 * scale, 0.0), (1.0, 0.0), (0.0, 1.0))
    section_mark(canvas, "B", (0.0, high + 2 * scale), (0.0, 1.0), (-1.0, 0.0))
    for (span, _), shape in zip(joint.ends, beams, strict=True):
        _name_beam(context, canvas, span, shown_part(shape, window), column.bounds)
    return titled(context, canvas, _title(parts), [parts.mark], _whereabouts(parts), parts.members)


def _name_beam(context: Context, canvas: Canvas, index: int, beam: Box, column: Box) -> None:
    """In the corner to the beam's left, as seen from the column, so that four have one each."""
    span, k = context.frame.spans[index], canvas.scale
    text = f"{context.mark(('span', index))}\n{span.b:.0f} x {span.h:.0f}"
    style = member_style(("span", index) in context.faults, SMALL)
    x, y, half = (beam[0] + beam[2]) / 2, (beam[1] + beam[3]) / 2, canvas.width_of(text, style) / 2
    if abs(x) > abs(y):
        edge = beam[3] if x > 0 else min(beam[1], column[1])
        spot = x + math.copysign(k, x), edge + math.copysign(4.5 * k, x)
    else:
        edge = beam[0] if y > 0 else max(beam[2], column[2])
        spot = edge - math.copysign(half + 1.5 * k, y), y + math.copysign(3 * k, y)
    canvas.label(text, [spot], style)


def _title(parts: JointParts) -> str:
    say, design = parts.context.say, parts.context.design.joints[parts.group[0]]
    places = {
        "interior": say("INTERIOR", "DALAM"),
        "edge": say("EDGE", "TEPI"),
        "corner": say("CORNER", "SUDUT"),
    }
    name = f"{parts.mark} ({places[design.place]}{say(', ROOF', ', ATAP') * design.at_roof})"
    return say(f"JOINT {name}: PLAN", f"HBK {name}: DENAH")


def _whereabouts(parts: JointParts) -> str:
    context, count = parts.context, len(parts.group)
    level = context.level_name(context.frame.nodes[parts.joint.node].level)
    place = context.locator.point(parts.column.centre)
    return context.say(
        f"{count} no., see the plans. Drawn: {level}, grid {place}.",
        f"{count} buah, lihat denah. Digambar: {level}, as {place}.",
    )
