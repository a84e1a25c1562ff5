"""A bent form's sketch as a PNG, for the workbook."""

import io
from functools import cache, lru_cache

from PIL import Image, ImageDraw, ImageFont

from tulangan.detailing.model.geometry import Point2
from tulangan.detailing.model.schedule import BentForm
from tulangan.detailing.rebar.schedule.sketch import sketch

PICTURE_SIZE = (400, 152)  # pixels

_SCALE = 96  # pixels to a unit of the sketch
_LETTER_HEIGHT = 22
_GREYS = bytes(level for level in range(256) for _ in "RGB")
# For each side of its point that a label lies on: Pillow's anchor, and a gap in pixels.
_ANCHORS = {"above": "md", "below": "ma", "left": "rm", "right": "lm", "centre": "mm"}
_GAPS = {"above": (0, -1), "below": (0, 1), "left": (-6, 0), "right": (6, 0), "centre": (0, 0)}


def sketch_picture(form: BentForm) -> io.BytesIO:
    image, drawn = Image.new("L", PICTURE_SIZE, 255), sketch(form)
    ImageDraw.Draw(image).line(list(map(_pixel, drawn.line)), fill=0, width=3, joint="curve")
    for label in drawn.labels:
        letters, (left, top) = _lettered(label.text.replace("×", "x"), _ANCHORS[label.side])
        (x, y), (dx, dy) = _pixel(label.at), _GAPS[label.side]
        image.paste(0, (round(x) + dx + left, round(y) + dy + top), letters)
    stream = io.BytesIO()
    # With a palette, Pillow tries no filters on the rows, which is most of the time of saving.
    image.putpalette(_GREYS)
    image.save(stream, "PNG", compress_level=1)
    return stream


def _pixel(at: Point2) -> Point2:
    return PICTURE_SIZE[0] / 2 + (at[0] - 1) * _SCALE, PICTURE_SIZE[1] / 2 + (0.5 - at[1]) * _SCALE


@lru_cache(maxsize=1024)
def _lettered(text: str, anchor: str) -> tuple[Image.Image, tuple[int, int]]:
    """The text as a stencil, and where its corner lies from the anchor. Most lengths recur."""
    left, top, right, bottom = map(int, _font().getbbox(text, anchor=anchor))
    letters = Image.new("L", (right - left, bottom - top))
    ImageDraw.Draw(letters).text((-left, -top), text, fill=255, font=_font(), anchor=anchor)
    return letters, (left, top)


@cache
def _font() -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    return ImageFont.load_default(_LETTER_HEIGHT)
