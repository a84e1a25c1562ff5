"""A short way to put small buildings together from their members, in mm."""

from frame_rules import broken_promises
from shapely import box

from tulangan.detailing.examples.grid import named_element
from tulangan.detailing.framing.build import build_frame
from tulangan.detailing.model.building import Beam, Building, Column, Footing, Slab, Wall, Weight
from tulangan.detailing.model.geometry import Section
from tulangan.detailing.settings.schema import Settings

FC = 25.0


def _element(kind, *place):
    return named_element(f"{kind} {place}", kind, "")


def column(x, y, bottom=0, top=3000, size=400, section=None, angle=0.0):
    section = section or Section.rectangle(size, size)
    return Column(_element("column", x, y, bottom, top), (x, y), bottom, top, angle, section, FC)


def beam(start, end, z=3000, b=300, h=500):
    start, end = ((*p, z)[:3] for p in (start, end))
    return Beam(_element("beam", start, end, b, h), start, end, b, h, FC)


def slab(outline, z=3000, thickness=120):
    outline = box(*outline) if isinstance(outline, tuple) else outline
    return Slab(_element("slab", outline.bounds, z), outline, z, thickness, FC)


def wall(start, end, bottom=0, top=3000, thickness=200, openings=()):
    element = _element("wall", start, end, bottom)
    return Wall(element, start, end, bottom, top, thickness, FC, tuple(openings))


def footing(x, y, bottom=-500, top=0, size=1500):
    outline = box(x - size / 2, y - size / 2, x + size / 2, y + size / 2)
    return Footing(_element("footing", x, y), outline, bottom, top)


def weight(source, bounds, bottom, top, newtons):
    return Weight(_element(source, bounds, bottom), source, box(*bounds), bottom, top, newtons)


def ring(x=6000, y=4000, z=3000, x0=0, **section):
    corners = [(x0, 0), (x, 0), (x, y), (x0, y)]
    return [beam(corners[i - 1], corners[i], z, **section) for i in range(4)]


def bay(x=6000, y=4000, bottom=0, top=3000, x0=0):
    """Four 400 x 400 columns under four 300 x 500 beams."""
    return [column(a, b, bottom, top) for a in (x0, x) for b in (0, y)] + ring(x, y, top, x0)


def building_of(*members):
    kinds = (Column, Beam, Slab, Wall, Footing, Weight)
    return Building("test", *(tuple(m for m in members if isinstance(m, k)) for k in kinds))


def frame_of(*members, **settings):
    """Fails the test if the frame breaks any of its promises."""
    building = building_of(*members)
    frame = build_frame(building, Settings.model_validate(settings))
    assert broken_promises(frame, building) == []
    return frame


def spans_of(frame, member):
    return [span for span in frame.spans if member.element in span.elements]


def supports_of(frame, span):
    run = frame.runs[span.run]
    at = run.spans.index(frame.spans.index(span))
    return run.supports[at : at + 2]


def noticed(frame, code):
    """The GlobalIds that a notice names, or None if it was not given."""
    return next((set(n.guids) for n in frame.notices if n.code == code), None)


def burden(frame, source):
    return next(b.spread for b in frame.burdens if b.source == source)


def on_span(frame, spreads, span):
    index = frame.spans.index(span)
    return sum(s.amount for spread in spreads for s in spread.lines if s.span == index)
