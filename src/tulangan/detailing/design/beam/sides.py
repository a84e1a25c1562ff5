"""The side bars that each band wants, for torsion and as skin reinforcement."""

from collections.abc import Sequence
from dataclasses import dataclass

from tulangan.detailing.design.beam import twist
from tulangan.detailing.design.beam.bands import Band
from tulangan.detailing.design.beam.demands import SpanDemands
from tulangan.detailing.design.beam.records import Sizes
from tulangan.detailing.design.context import Context


@dataclass(frozen=True, slots=True)
class Sides:
    """The side bars wanted in a strip."""

    rows: int
    diameter: float


def side_bars(
    context: Context, demands: SpanDemands, bands: Sequence[Band], all_sizes: Sequence[Sizes]
) -> dict[tuple[int, int], Sides]:
    """By band and strip. A strip takes the most rows and the largest bar of any of its spans."""
    sides = {}
    for b, (band, sizes) in enumerate(zip(bands, all_sizes, strict=True)):
        inset = 2 * band.cover + sizes.hoop
        for s, strip in enumerate(band.strips):
            wanted = []
            for i in band.spans[strip.first : strip.last] if strip.face == "side" else ():
                span, torsion = context.frame.spans[i], demands.torsion[i]
                tube = twist.Tube(max(band.b - inset, 30.0), max(span.h - inset, 30.0))
                if rows := twist.side_rows(span, torsion, tube):
                    steel = twist.torsion_steel(context, span, torsion, tube)
                    bar = twist.side_diameter(context, steel, rows, tube, sizes.diameter)
                    wanted.append((rows, bar))
            if wanted:
                sides[b, s] = Sides(max(r for r, _ in wanted), max(d for _, d in wanted))
    return sides
