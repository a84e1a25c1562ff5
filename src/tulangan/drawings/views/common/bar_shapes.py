"""A bent bar's shape with its legs written on, not to scale."""

from itertools import pairwise

from tulangan.detailing.model.bars import BarShape
from tulangan.detailing.model.schedule import BentForm
from tulangan.detailing.rebar.schedule.forms import bent_form
from tulangan.detailing.rebar.schedule.sketch import sketch
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.signs import LEFT, PLAIN, RIGHT

_SIDES = {
    "above": ((0.0, 2.0), PLAIN),
    "below": ((0.0, -2.0), PLAIN),
    "left": ((-0.9, 0.0), RIGHT),
    "right": ((0.9, 0.0), LEFT),
    "centre": ((0.0, 0.0), PLAIN),
}
_CLOSED = ("HOOP", "RING", "SPIRAL", "TIE")


def form_sketch(form: BentForm, scale: float, size: float) -> Canvas:
    """In a box that is `size` mm high on paper and twice as wide."""
    canvas, drawn, unit = Canvas(scale), sketch(form), size * scale
    layer = Layer.HOOP if form.code in _CLOSED else Layer.MAIN
    canvas.line(((x * unit, y * unit) for x, y in drawn.line), layer, width=0.35 * scale)
    points = [(x * unit, y * unit) for x, y in drawn.line]
    for leg in pairwise(points) if form.code not in _CLOSED else ():
        canvas.avoid(*leg)
    for label in drawn.labels:
        (dx, dy), style = _SIDES[label.side]
        x, y = label.at[0] * unit, label.at[1] * unit
        ways = ((1, 0), (1, 1.5), (1, -1.5), (-1, 0), (-1.6, 0), (1.6, 0)) if dy else ((1, 0),)
        spots = [(x + (dx + aside) * scale, y + way * dy * scale) for way, aside in ways]
        canvas.label(label.text, spots, style, home=(x, y))
    return canvas


def bent_sketch(shape: BarShape, scale: float) -> Canvas:
    form = bent_form(shape)
    return form_sketch(form, scale, 7.0 if form.code == "TIE" else 13.0)
