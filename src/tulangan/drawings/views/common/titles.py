"""Closing a view with its title, scale and caption, and with what fails among its members."""

from collections.abc import Sequence

from tulangan.detailing.model.geometry import Point2
from tulangan.detailing.rebar.members import Member
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import View
from tulangan.drawings.sheet.lettering import LARGE, NORMAL, PITCH, SMALL, wrapped
from tulangan.drawings.sheet.signs import LEFT, Style
from tulangan.drawings.views.context import Context

_CAPTION_LINES = 4
_FAULTS_LISTED = 5
# In mm on paper.
_NARROWEST_CAPTION = 70.0
_MARGIN = 1.5


def titled(
    context: Context,
    canvas: Canvas,
    title: str,
    names: Sequence[str] = (),
    caption: str = "",
    members: Sequence[Member] = (),
) -> View:
    """`names` go in the drawing list. The view fails if any of the `members` does."""
    k, (left, y, _, _), width = canvas.scale, canvas.box, max(canvas.size[0], _NARROWEST_CAPTION)
    size = LARGE if names and context.paper.name != "A3" else NORMAL
    style = Style(size, "left", bold=True, layer=Layer.TITLE)
    lines = wrapped(title, width, size, True, most=2)
    y = _paragraph(canvas, lines, (left, y - 2.5 * k), style)
    canvas.line(((left, y), (left + canvas.width_of("\n".join(lines), style), y)), Layer.FRAME)
    scale = f"{context.say('SCALE', 'SKALA')} 1:{k:.0f}"
    text = f"{scale}  ·  {caption}" if caption else scale
    lines = wrapped(text, width, SMALL, most=_CAPTION_LINES)
    y = _paragraph(canvas, lines, (left, y - 0.8 * k), LEFT)
    faults = context.fault_lines(members)
    if len(faults) > _FAULTS_LISTED:
        more = context.say("More: see the report.", "Lainnya: lihat laporan.")
        faults[_FAULTS_LISTED - 1 :] = [more]
    for fault in faults:
        lines = wrapped(fault, width, SMALL, most=3)
        y = _paragraph(canvas, lines, (left, y), Style(align="left", layer=Layer.FAIL))
    return closed(canvas, names, failing=bool(faults))


def closed(
    canvas: Canvas, names: Sequence[str] = (), to_scale: bool = True, failing: bool = False
) -> View:
    """The finished canvas as a view, with a margin round it."""
    margin, (x0, y0, x1, y1) = _MARGIN * canvas.scale, canvas.box
    box = x0 - margin, y0 - margin, x1 + margin, y1 + margin
    return View(tuple(names), canvas.scale, tuple(canvas.items), box, to_scale, failing)


def _paragraph(canvas: Canvas, lines: list[str], top: Point2, style: Style) -> float:
    """Returns the height of its lower edge."""
    height = len(lines) * PITCH * style.size * canvas.scale
    canvas.write("\n".join(lines), (top[0], top[1] - height / 2), style)
    return top[1] - height
