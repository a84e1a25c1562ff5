"""The top and bottom bars along a span, and the strengths that follow from them alone."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from tulangan.detailing.design.beam.section import BOTTOM, TOP, SpanSection
from tulangan.detailing.design.section.bending import Bending
from tulangan.detailing.model.geometry import Array

# The numbers of top and of bottom bars.
Pair = tuple[int, int]


@dataclass(frozen=True, eq=False)
class SpanSteel:
    """At each station, the bars that are `present` and those that are `effective`, or developed."""

    section: SpanSection
    present: tuple[Pair, ...]
    effective: tuple[Pair, ...]

    def bending(self, face: int, bars: Pair, *, probable: bool = False) -> Bending:
        """With `face` in tension."""
        return self.section.strength(face, bars[face], bars[1 - face], probable=probable)

    @cached_property
    def most(self) -> Pair:
        top, bottom = zip(*self.present, strict=True)
        return max(top), max(bottom)

    @cached_property
    def d(self) -> float:
        """The least effective depth of either face."""
        return min(self.section.d(face, self.most[face]) for face in (TOP, BOTTOM))

    @cached_property
    def design_strengths(self) -> Array:
        """[face, station]: phi·Mn of the effective bars."""
        return np.array(
            [[self.bending(face, bars).design for bars in self.effective] for face in (TOP, BOTTOM)]
        )

    @cached_property
    def sagging_strengths(self) -> Array:
        """[station]: Mn of the bars present."""
        return np.array([self.bending(BOTTOM, bars).nominal for bars in self.present])

    @cached_property
    def needs_compression_steel(self) -> tuple[bool, ...]:
        """At each station, whether a face has more bars than it could yield with two opposite."""
        top, bottom = (
            ladder.counts[ladder.opposite > 2].min(initial=self.most[face] + 1)
            for face, ladder in enumerate(self.section.ladders)
        )
        return tuple(bool(bars[TOP] >= top or bars[BOTTOM] >= bottom) for bars in self.present)


@lru_cache(maxsize=1 << 14)
def span_steel(
    section: SpanSection, present: tuple[Pair, ...], effective: tuple[Pair, ...]
) -> SpanSteel:
    """Like spans get the same instance, so that its strengths are worked out once."""
    return SpanSteel(section, present, effective)
