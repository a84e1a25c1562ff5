"""Floor levels and the note on starter bars, for the elevations of columns and walls."""

from tulangan.detailing.model.geometry import Point2
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.lettering import SMALL, wrapped
from tulangan.drawings.sheet.signs import LEFT
from tulangan.drawings.views.common.symbols import level_mark
from tulangan.drawings.views.context import Context

_LONGEST_LEVEL_NAME = 26.0

_AT_LEVEL = 100.0


def mark_level(
    context: Context, canvas: Canvas, level: int, z: float, xs: tuple[float, float]
) -> None:
    """A line from `xs[0]` to the member, with the floor's name where it lies at its level."""
    name, floor = context.level_name(level), context.frame.levels[level].elevation
    told = abs(floor - z) < _AT_LEVEL and name != f"{floor / 1000:+.3f}"
    names = wrapped(name, _LONGEST_LEVEL_NAME, SMALL, most=2) * told
    canvas.line(((xs[0] - 2 * canvas.scale, z), (xs[1], z)), Layer.GRID)
    level_mark(canvas, "\n".join([*names, context.elevation(z)]), (xs[0], z), to_left=True)


def note_starters(context: Context, canvas: Canvas, foot: Point2) -> None:
    """Where the model has nothing for them to stand in, so that they are drawn too short."""
    text = context.say(
        "Starters go on below:\nsee the general notes",
        "Stek diteruskan ke bawah:\nlihat catatan umum",
    )
    spot = foot[0] + 8 * canvas.scale, foot[1] - 7 * canvas.scale
    canvas.label(text, [spot], LEFT._replace(bold=True), to=foot)
