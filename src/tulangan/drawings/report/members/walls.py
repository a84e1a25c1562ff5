"""The chapter on structural walls."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace

from tulangan.detailing.model.text import Text
from tulangan.detailing.model.wall_design import PierDesign, WallSteel
from tulangan.detailing.rebar.members import MemberDesign
from tulangan.drawings.report.charts import interaction_chart
from tulangan.drawings.report.members.chapter import Chart, MemberChapter
from tulangan.drawings.report.plot import Sketch

_NOTATION = Text(
    "A leg is a straight wall of one storey, and the walls that join it are its flanges. {r} is "
    "demand over strength at the load's own eccentricity {e}: {ry} in the plane, and {rz} under "
    "the moment {Muz} out of it. {c} is the depth of the neutral axis, {δu} the design "
    "displacement of the top, {hw} and {lw} the wall's height and length, and {lbe} the length of "
    "its boundary element. {Ve} is the shear that the probable end moments {Mpr} cause over the "
    "clear height {lu}. {Avf} is the steel across a construction joint, {Nu} the least axial "
    "force, {kc} the reduction for tension, and {k} the share of a bar's strength that is "
    "developed.",
    "Satu segmen adalah dinding lurus setinggi satu tingkat; dinding yang menyatu dengannya "
    "menjadi sayapnya. {r} adalah kebutuhan dibagi kekuatan pada eksentrisitas beban {e}: {ry} "
    "sebidang, dan {rz} akibat momen tak sebidang {Muz}. {c} adalah tinggi garis netral, {δu} "
    "perpindahan desain di puncak, {hw} dan {lw} tinggi dan panjang dinding, dan {lbe} panjang "
    "elemen batas. {Ve} adalah geser akibat momen ujung {Mpr} pada tinggi bersih {lu}. {Avf} "
    "adalah tulangan yang melintasi sambungan pengecoran, {Nu} gaya aksial terkecil, {kc} reduksi "
    "akibat tarik, dan {k} bagian kekuatan tulangan yang tersalurkan.",
)


class Walls(MemberChapter):
    kind = "pier"
    title = Text("Structural walls", "Dinding struktural")
    heads = Text(
        "Size|Vertical|Horizontal|Each end|End hoops",
        "Dimensi|Vertikal|Horizontal|Tiap ujung|Sengkang ujung",
    )
    columns = "<1 <1 <1 <1 <1"
    notation = _NOTATION
    most_in_full = 4

    def designs(self) -> Sequence[MemberDesign]:
        """The piers of a leg share its design, which counts once."""
        designs = enumerate(self.result.design.piers)
        return [own if own.piers[:1] == (i,) else replace(own, checks=()) for i, own in designs]

    def row(self, index: int) -> list[str]:
        steel, size = self.result.design.piers[index].steel, self._size(index)
        hoops = ", ".join(dict.fromkeys(zone.label for zone in steel.zones)) or "–"
        ends = steel.end_label if steel.end_pairs else "–"
        return [size, steel.vertical.label, steel.horizontal.label, ends, hoops]

    def place(self, index: int) -> str:
        design = self.result.design.piers[index]
        return self.place_name(index, self.locator.stretch(*sorted((design.start, design.end))))

    def likeness(self, index: int) -> Hashable:
        steel = self.result.design.piers[index].steel
        return self.frame.piers[index].thickness, bool(steel.zones)

    def introduce(self, index: int) -> None:
        where, special = self.place(index), self.result.design.piers[index].special
        facts = f"{self._size(index)} mm; fc′ {self.doc.number(self.frame.piers[index].fc)} MPa"
        kind = Text("Special", "khusus") if special else Text("Ordinary", "biasa")
        self.doc.text(
            f"{kind.en} structural wall, {facts}. It governs above {where}.",
            f"Dinding struktural {kind.id}, {facts}. Yang menentukan di atas {where}.",
        )

    def chart(self, index: int, height: float) -> Chart:
        design = self.result.design.piers[index]
        section = _sketch(design.steel, _length(design), self.frame.piers[index].thickness)
        caption = self.doc.t(
            "P-M diagram in its plane with its flanges and columns, and the leg alone.",
            "diagram P-M sebidang bersama sayap dan kolomnya, dan penampang segmen itu sendiri.",
        )
        return Chart(interaction_chart(self.doc, design.interaction, section, height), caption)

    def _size(self, index: int) -> str:
        length = _length(self.result.design.piers[index])
        return f"{self.frame.piers[index].thickness:.0f} x {length:.0f}"


def _length(design: PierDesign) -> float:
    return math.dist(design.start, design.end)


def _sketch(steel: WallSteel, length: float, thickness: float) -> Sketch:
    half, bars = thickness / 2, []
    for along, diameter in zip(steel.places, steel.diameters, strict=True):
        aside = half - steel.seat - diameter / 2
        bars += [(along, aside, diameter), (along, -aside, diameter)]
    return Sketch(((0, -half), (length, -half), (length, half), (0, half)), bars)
