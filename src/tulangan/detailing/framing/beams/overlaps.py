"""A step in the floor, drawn as one beam partly inside another, is one deep beam."""

from dataclasses import replace

from tulangan.detailing.framing.beams.lines import piece_of
from tulangan.detailing.framing.geometry.plan import Axis, overlap
from tulangan.detailing.framing.geometry.solids import beam_height, plan_length, prisms_of
from tulangan.detailing.framing.notices import Notices
from tulangan.detailing.framing.tolerances import EXACT, PARALLEL, RISE, TOUCH
from tulangan.detailing.model.building import Beam, Building

_ALONG = 0.8  # of the length: one may stop at the columns' faces and the other at their centres


def deepen_stacked(building: Building, notices: Notices) -> Building:
    """A beam takes in the depth of one that runs all along it, which is then left with none."""
    beams = list(building.beams)
    prisms = prisms_of(beams)
    for i, j in prisms.pairs(prisms, 0.0, -RISE):
        own, other = beam_height(beams[i]), beam_height(beams[j])
        bottom, top = min(own[0], other[0]), max(own[1], other[1])
        deeper = top - bottom > max(beams[i].h, beams[j].h) + TOUCH
        if deeper and _runs_along(beams[j], beams[i]):
            start, end = ((x, y, top) for x, y, _ in (beams[i].start, beams[i].end))
            beams[i] = replace(beams[i], start=start, end=end, h=top - bottom)
            notices.add("beams-merged", (beams[i].element, beams[j].element))
    return replace(building, beams=tuple(beams))


def _runs_along(other: Beam, beam: Beam) -> bool:
    """Whether two level beams have the same faces in plan for about the length of `beam`."""
    if any(abs(b.start[2] - b.end[2]) > EXACT or plan_length(b) <= TOUCH for b in (beam, other)):
        return False
    axis = Axis.through(beam.start, beam.end)
    if abs(axis.sine_to(Axis.through(other.start, other.end))) > PARALLEL:
        return False
    piece, length = piece_of(other, axis), plan_length(beam)
    flush = abs(piece.offset) + abs(other.b - beam.b) / 2 <= TOUCH
    return flush and overlap((piece.start, piece.end), (0.0, length)) >= _ALONG * length
