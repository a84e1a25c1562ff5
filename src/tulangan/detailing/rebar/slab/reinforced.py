"""A deck with its chosen mats: where its bars may lie, and how they end."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from shapely import Polygon

from tulangan.detailing.model.slab_design import Mat, PanelSteel
from tulangan.detailing.model.slab_plan import Deck
from tulangan.detailing.rebar.slab import ends
from tulangan.detailing.rebar.slab.bands import Bands, Face, boundary
from tulangan.detailing.rebar.slab.corners import concrete_of, is_skew, kept_inside
from tulangan.detailing.rebar.slab.ends import End
from tulangan.detailing.rebar.slab.row import Piece
from tulangan.detailing.settings.schema import Materials

AXES = (0.0, math.pi / 2)
_SINK_STEP = 10.0
_MOST_SINKS = 4
_WHOLLY_BACKED = 0.99


class Formwork:
    """The plan of a deck as its bars see it, with free edges moved in by `inset`."""

    def __init__(self, deck: Deck, inset: float) -> None:
        self.deck = deck
        self.boundaries = [boundary(bay, b, inset) for b, bay in enumerate(deck.bays)]
        self.bands = [Bands(self.boundaries, angle) for angle in AXES]

    @cached_property
    def concrete(self) -> Polygon:
        return concrete_of(self.deck)


def edge_inset(steels: Sequence[PanelSteel], materials: Materials) -> float:
    """From a free edge to the centre of the thickest bar."""
    thickest = max(mat.diameter for steel in steels for mat in steel.bottom + steel.top)
    return materials.slab_cover + thickest / 2


@dataclass(frozen=True)
class ReinforcedDeck:
    """`steels` and `widest`, the widest gap that the code allows, have an entry for each bay.

    Bars along the axis `outer` lie nearest the faces. `way` is -1 at a bar's start, 1 at its end.
    """

    formwork: Formwork
    steels: Sequence[PanelSteel]
    widest: Sequence[float]
    outer: int
    materials: Materials
    stock: float

    @property
    def deck(self) -> Deck:
        return self.formwork.deck

    def inside(self, pieces: Iterable[Piece], mat: Mat, angle: float) -> list[Piece]:
        cover = self.materials.slab_cover + mat.diameter
        kept = []
        for piece in pieces:
            if is_skew(piece):
                kept += kept_inside(piece, self.formwork.concrete, angle, cover)
            else:
                kept.append(piece)
        return kept

    def bottom_end(self, b: int, face: Face, way: int) -> End:
        if face.bearing is None:
            return ends.free_end(face, way)
        users, bays = self.deck.borne[face.bearing], self.deck.bays
        runs_on = all(
            bays[other].thickness >= bays[b].thickness
            and self.deck.backed[other][side] > _WHOLLY_BACKED
            for other, side in users
        )
        bearing = self.deck.bearings[face.bearing]
        return ends.embedded_end(face, way, bearing, self.materials, runs_on)

    def top_end(self, b: int, face: Face, way: int, mat: Mat) -> End:
        if face.bearing is None:
            return ends.free_end(face, way)
        bearing, fc = self.deck.bearings[face.bearing], self.deck.bays[b].fc
        return ends.anchored_end(face, way, bearing, mat, fc, self.materials)

    def lap(self, bays: Iterable[int], mat: Mat) -> float:
        slabs = {(self.deck.bays[b].thickness, self.deck.bays[b].fc) for b in bays}
        return max(ends.lap(mat, thickness, fc, self.materials) for thickness, fc in slabs)

    def core(self, b: int, diameter: float) -> tuple[float, float]:
        """The least and greatest depth of a bar that lies between the top and bottom mats."""
        bottom = self.steels[b].bottom[1 - self.outer]
        return self._under_top + diameter / 2, bottom.depth - (bottom.diameter + diameter) / 2

    @cached_property
    def _under_top(self) -> float:
        """Top bars run on from bay to bay, so the thickest may be met anywhere."""
        return max(mat.depth + mat.diameter / 2 for steel in self.steels for mat in steel.top)

    def sinks(self, bays: Iterable[int], mat: Mat, *, top: bool) -> tuple[float, ...]:
        """Moves into the slab's core, where no crossing mat is in the way."""
        cores = [self.core(b, mat.diameter) for b in bays]
        high, low = max(core[0] for core in cores), min(core[1] for core in cores)
        steps = [i * _SINK_STEP for i in range(_MOST_SINKS) if i * _SINK_STEP <= low - high]
        depths = (high + step if top else low - step for step in steps)
        return tuple(round(depth - mat.depth, 1) for depth in depths if depth != mat.depth)
