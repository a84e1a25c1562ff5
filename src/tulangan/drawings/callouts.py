"""A member's steel in words, such as 5D19 or 4D10-100: the same on the sheets and in the report."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from tulangan.detailing.model.labels import hoops_label, layers_label
from tulangan.detailing.model.reinforcement import BeamCut, HoopZone, LiftDesign, SpanDesign
from tulangan.detailing.model.reinforcement import Layer as BarLayer
from tulangan.detailing.model.text import Text
from tulangan.drawings.naming import natural

SPIRAL = "Spiral"
# Where a lift has no zone of the first kind, the next one takes its place.
ENDS, MIDDLE = ("end", "middle"), ("middle", "lap", "end")

PANEL_KINDS = {
    "one-way": Text("One-way", "Satu arah"),
    "two-way": Text("Two-way", "Dua arah"),
    "cantilever": Text("Cantilever", "Kantilever"),
}


def lengths_text(lengths: Iterable[float]) -> str:
    """Each once, as "750 / 900", for members of one type that differ in a length."""
    return " / ".join(map(str, sorted({round(length) for length in lengths} - {0}))) or "-"


def main_text(design: LiftDesign, end: int | None = None) -> str:
    """At the bottom (0) or the top (1); without an end both, where the bars change at the lap."""
    diameters = design.end_diameters if end is None else [design.end_diameters[end]]
    return " / ".join(dict.fromkeys(f"{len(design.bars)}D{diameter:.0f}" for diameter in diameters))


def zones_of(design: LiftDesign, kinds: Sequence[str]) -> list[HoopZone]:
    """From the bottom up, those of the first of these kinds that the lift has."""
    of_each_kind = ([zone for zone in design.zones if zone.kind == kind] for kind in kinds)
    return next(filter(None, of_each_kind), [])


def ties_in(designs: Iterable[LiftDesign], kinds: Sequence[str]) -> str:
    """Every size and spacing that these lifts have in such zones."""
    texts = {ties_text(design, zone) for design in designs for zone in zones_of(design, kinds)}
    return ", ".join(sorted(texts, key=natural)) or "-"


def ties_text(design: LiftDesign, zone: HoopZone) -> str:
    """As "4D10-100", or "3/4D10-100" where the legs along b and along h differ in number."""
    size = f"D{design.hoop_diameter:.0f}-{zone.spacing:.0f}"
    if design.spiral:
        return f"{SPIRAL} {size}"
    return "/".join(dict.fromkeys(map(str, design.legs))) + size


def _bars_text(layers: Sequence[BarLayer]) -> str:
    """As "5D19 + 2D19", the outer layer first."""
    return " + ".join(layers_label([layer]) for layer in layers if layer.lanes) or "-"


def hoops_text(design: SpanDesign, cut: BeamCut) -> str:
    """A coupling beam with diagonals has level legs too, which come after the upright ones."""
    if design.diagonals:
        upright, level = design.diagonals.legs
        return f"{upright}/{hoops_label(level, cut.hoop_diameter, cut.spacing)}"
    return hoops_label(cut.legs, cut.hoop_diameter, cut.spacing)


def diagonals_text(design: SpanDesign) -> str:
    own = design.diagonals
    return f"2 × {own.count}D{own.diameter:.0f}" if own else "-"


@lru_cache(maxsize=1024)
def _layer_texts(cut: BeamCut) -> tuple[str, str, str]:
    return _bars_text(cut.top), layers_label(cut.side), _bars_text(cut.bottom)


class CutTexts(NamedTuple):
    top: str
    side: str
    bottom: str
    hoops: str


def cut_texts(design: SpanDesign, place: int) -> CutTexts:
    """At the start, middle or end of the span: 0, 1 or 2."""
    return CutTexts(*_layer_texts(design.cuts[place]), hoops_text(design, design.cuts[place]))
