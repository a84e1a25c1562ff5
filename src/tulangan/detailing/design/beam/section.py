"""A span's section with its layers fixed, and its strength for any count of bars."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from tulangan.detailing.design.section.bending import Bending, bending
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.frame import Flange, Span
from tulangan.detailing.model.geometry import Array, Indices
from tulangan.detailing.sni.sni2847 import flexure
from tulangan.detailing.sni.sni2847.seismic import OVERSTRENGTH, SPECIAL_BEAM_RATIO

TOP, BOTTOM = 0, 1
_FLUSH = 5.0


@dataclass(frozen=True)
class Ladder:
    """The counts that a face may have, each with its design strength and the bars that the
    opposite face needs to give it."""

    counts: np.typing.NDArray[np.int64]
    strengths: Array
    opposite: np.typing.NDArray[np.int64]

    def rung(self, moments: Array) -> Indices:
        """The first that is strong enough, or the last."""
        return np.minimum(np.searchsorted(self.strengths, moments), len(self.counts) - 1)


@dataclass(frozen=True)
class SpanSection:
    """`depths[face]` are the layers' depths from that face. `flange` is (overhang, thickness).

    A `cantilever` is statically determinate, so its flange in tension raises its least steel.
    """

    b: float
    h: float
    fc: float
    fy: float
    flange: tuple[float, float]
    diameter: float
    per_layer: int
    depths: tuple[tuple[float, ...], tuple[float, ...]]
    special: bool
    cantilever: bool = False

    def layers(self, face: int, count: int) -> list[tuple[float, int]]:
        """Depth from that face and number of bars, outermost first."""
        sizes = (
            min(count - i * self.per_layer, self.per_layer) for i in range(len(self.depths[face]))
        )
        return [(depth, n) for depth, n in zip(self.depths[face], sizes, strict=True) if n > 0]

    def area(self, count: int) -> float:
        return count * bar_area(self.diameter)

    def d(self, face: int, count: int) -> float:
        layers = self.layers(face, count)
        return self.h - sum(depth * n for depth, n in layers) / sum(n for _, n in layers)

    @cached_property
    def _known(self) -> dict[tuple[int, int, int, bool], Bending]:
        return {}

    def strength(self, face: int, count: int, opposite: int, *, probable: bool = False) -> Bending:
        """With `face` in tension."""
        key = (face, count, opposite, probable)
        if key not in self._known:
            fy = self.fy * (OVERSTRENGTH if probable else 1.0)
            flange = self.flange if face == BOTTOM else (0.0, 0.0)
            steel = self._steel(face, count, opposite)
            self._known[key] = bending(self.b, steel, self.fc, fy, flange)
        return self._known[key]

    def with_slab(self, count: int, opposite: int, slab: tuple[tuple[float, float], ...]) -> float:
        """Nominal hogging strength with slab bars, given as (depth from the top, area)."""
        extra = tuple((self.h - depth, area) for depth, area in slab)
        return bending(self.b, self._steel(TOP, count, opposite) + extra, self.fc, self.fy).nominal

    def _steel(self, face: int, count: int, opposite: int) -> tuple[tuple[float, float], ...]:
        pulled = [(self.h - depth, self.area(n)) for depth, n in self.layers(face, count)]
        return (*pulled, *((depth, self.area(n)) for depth, n in self.layers(1 - face, opposite)))

    def least_width(self, face: int) -> float:
        """The bw of As,min."""
        pulled = self.flange[0] if self.cantilever and face == TOP else 0.0
        return flexure.least_steel_width(self.b, pulled)

    def least_count(self, face: int) -> int:
        d = self.h - self.depths[face][0]
        steel = flexure.least_steel(self.least_width(face), d, self.fc, self.fy)
        return max(math.ceil(steel / self.area(1) - 1e-9), 2)

    @cached_property
    def ladders(self) -> tuple[Ladder, Ladder]:
        return self._ladder(TOP), self._ladder(BOTTOM)

    def _ladder(self, face: int) -> Ladder:
        room = self.per_layer * len(self.depths[1 - face])
        rungs: list[tuple[int, float, int]] = []
        for count in range(2, self.per_layer * len(self.depths[face]) + 1):
            # A lone bar in an inner layer has nothing to be tied to.
            if count > self.per_layer and count % self.per_layer == 1:
                continue
            for opposite in (2, min(max(math.ceil(count / 2), 2), room), min(count, room)):
                strength = self.strength(face, count, opposite)
                if strength.strain >= flexure.TENSION_CONTROLLED_STRAIN:
                    break
            heavy = self.special and self.area(count) > SPECIAL_BEAM_RATIO * self.b * self.d(
                face, count
            )
            if rungs and (heavy or strength.strain < flexure.LEAST_BEAM_STRAIN):
                break
            if not rungs or strength.design > rungs[-1][1]:
                rungs.append((count, strength.design, opposite))
        counts, strengths, opposites = zip(*rungs, strict=True)
        return Ladder(np.array(counts), np.array(strengths), np.array(opposites))


@lru_cache(maxsize=1 << 14)
def shared(section: SpanSection) -> SpanSection:
    """The one instance of its kind, so that what it has worked out is kept."""
    return section


def overhangs(span: Span) -> list[tuple[Flange, float]]:
    """Each slab beside the span, with its effective width."""
    sides = [side for side in (span.left, span.right) if side is not None]
    return [
        (
            side,
            flexure.flange_overhang(
                side.thickness,
                side.reach * (2 if side.ends_free else 1),
                span.clear,
                both_sides=len(sides) == 2,
            ),
        )
        for side in sides
    ]


def compression_flange(span: Span) -> tuple[float, float]:
    """Only a slab that is flush with the top counts."""
    flush = [(s, width) for s, width in overhangs(span) if abs(s.top - max(span.top)) <= _FLUSH]
    if not flush or abs(span.top[0] - span.top[1]) > _FLUSH:
        return 0.0, 0.0
    return float(round(sum(width for _, width in flush))), min(s.thickness for s, _ in flush)
