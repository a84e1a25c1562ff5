"""The strength of each span at its faces, which the columns and joints must answer."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

from tulangan.detailing.design.beam.bands import Band
from tulangan.detailing.design.beam.records import BandPlan
from tulangan.detailing.design.beam.section import BOTTOM, TOP, SpanSection, overhangs
from tulangan.detailing.design.context import Context
from tulangan.detailing.design.joint.actions import Faces, FaceStrength
from tulangan.detailing.design.slab.at_beams import slab_steel
from tulangan.detailing.model.frame import Span

# The depth and area of the slab's bars in each flange.
FlangeBars = tuple[tuple[float, float], ...]
# Of a slab's thickness. Its bars are taken nearer its top than its middle, which is safe here.
_SLAB_BAR_DEPTH = 0.4


def flange_bars(context: Context) -> list[FlangeBars]:
    """For each span, from the most heavily reinforced panel beside it."""
    most: dict[int | None, float] = defaultdict(float)
    for panel, steel in zip(context.frame.panels, slab_steel(context.slabs).tolist(), strict=True):
        for span in (edge.index for edge in panel.edges if edge.support == "beam"):
            most[span] = max(most[span], steel)
    return [_in_flanges(span, most[i]) for i, span in enumerate(context.frame.spans)]


def _in_flanges(span: Span, per_mm: float) -> FlangeBars:
    found = []
    for slab, width in overhangs(span) if per_mm > 0 else ():
        sunk = max(span.top) - slab.top
        if sunk < span.h / 2:
            depth = max(round(sunk + _SLAB_BAR_DEPTH * slab.thickness), 0)
            found.append((depth, round(per_mm * width)))
    return tuple(found)


def face_strengths(
    bands: Sequence[Band], plans: Sequence[BandPlan], flanges: Sequence[FlangeBars]
) -> Faces:
    faces = {}
    for band, plan in zip(bands, plans, strict=True):
        counts = plan.present[:, :, [0, -1]].transpose(0, 2, 1).tolist()
        for i, section, (start, end) in zip(band.spans, plan.sections, counts, strict=True):
            faces[i] = _face(section, flanges[i], *start), _face(section, flanges[i], *end)
    return tuple(faces[i] for i in range(len(faces)))


@lru_cache(maxsize=4096)
def _face(section: SpanSection, slab: FlangeBars, top: int, bottom: int) -> FaceStrength:
    hogging, sagging = section.strength(TOP, top, bottom), section.strength(BOTTOM, bottom, top)
    return FaceStrength(
        steel=(section.area(top), section.area(bottom)),
        nominal=(hogging.nominal, sagging.nominal),
        with_slab=(section.with_slab(top, bottom, slab), sagging.nominal),
        probable=(
            section.strength(TOP, top, bottom, probable=True).nominal,
            section.strength(BOTTOM, bottom, top, probable=True).nominal,
        ),
        bar=section.diameter,
    )
