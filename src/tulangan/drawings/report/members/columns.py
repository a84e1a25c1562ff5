"""The chapter on columns."""

from collections.abc import Hashable
from functools import cached_property

from tulangan.detailing.design.column.diagram import Diagrams
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.text import Text
from tulangan.drawings.callouts import ENDS, MIDDLE, main_text, ties_in
from tulangan.drawings.report.charts import interaction_chart
from tulangan.drawings.report.members.chapter import Chart, MemberChapter
from tulangan.drawings.report.plot import Sketch

_NOTATION = Text(
    "Hoops are given by their legs along y / z. {φMn} comes from strain compatibility at the "
    "axial force {Pu} and the moment's direction {θ}. A column is slender where {λ} exceeds "
    "{λmax}. {Ve} is the shear from the end moments, which the beams limit to {Mb1} and {Mb2}; "
    "{Va} is that from the analysis, {VΩ} that with the overstrength, and {kc} the factor on the "
    "concrete's share. The least of the spacings {s} governs: {sv} is for shear, {sa} for the "
    "least hoop area and {sj} is half the shallowest beam.",
    "Sengkang ditulis menurut jumlah kaki arah y / z. {φMn} dihitung dengan kompatibilitas "
    "regangan pada gaya aksial {Pu} dan arah momen {θ}. Kolom tergolong langsing bila {λ} melebihi "
    "{λmax}. {Ve} adalah geser dari momen ujung, yang dibatasi balok sebesar {Mb1} dan {Mb2}; {Va} "
    "geser hasil analisis, {VΩ} geser dengan kuat lebih, dan {kc} faktor sumbangan beton. Spasi "
    "{s} terkecil yang menentukan: {sv} untuk geser, {sa} untuk luas sengkang minimum, dan {sj} "
    "setengah tinggi balok terpendek.",
)


class Columns(MemberChapter):
    kind = "lift"
    title = Text("Columns", "Kolom")
    heads = Text(
        "Size|Bars|ρ (%)|End hoops|Middle|Joint", "Dimensi|Tulangan|ρ (%)|Sengkang ujung|Tengah|HBK"
    )
    columns = "<1 < > <1.2 <1 <1"
    notation = _NOTATION
    most_in_full = 4

    def row(self, index: int) -> list[str]:
        section, design = self.frame.lifts[index].section, self.result.design.lifts[index]
        steel = len(design.bars) * bar_area(design.diameter)
        return [
            section.label,
            main_text(design),
            self.doc.fixed(100 * steel / section.area, 2),
            *(ties_in([design], kinds) for kinds in (ENDS, MIDDLE, ("joint",))),
        ]

    def place(self, index: int) -> str:
        return self.place_name(index, self.locator.point(self.frame.lifts[index].centre))

    def likeness(self, index: int) -> Hashable:
        return self.frame.lifts[index].section.label, self.result.design.lifts[index].diameter

    def introduce(self, index: int) -> None:
        lift, where = self.frame.lifts[index], self.place(index)
        bars = main_text(self.result.design.lifts[index])
        facts = f"{lift.section.label} mm; {bars}; fc′ {self.doc.number(lift.fc)} MPa"
        self.doc.text(
            f"{facts}; clear height {lift.clear:.0f} mm. Bending is worst above {where}.",
            f"{facts}; tinggi bersih {lift.clear:.0f} mm. Lentur terberat di atas {where}.",
        )

    @cached_property
    def _diagrams(self) -> Diagrams:
        return Diagrams(self.result)

    def chart(self, index: int, height: float) -> Chart:
        design, diagram = self.result.design.lifts[index], self._diagrams.of(index)
        bars = [(y, z, design.diameter) for y, z in design.bars]
        section = Sketch(self.frame.lifts[index].section.outline, bars)
        caption = self.doc.t(
            "P-M diagram in the direction of the governing moment.",
            "diagram interaksi P-M pada arah momen yang menentukan.",
        )
        return Chart(interaction_chart(self.doc, diagram, section, height), caption)
