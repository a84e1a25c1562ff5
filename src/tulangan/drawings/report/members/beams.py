"""The chapter on beams."""

from collections.abc import Hashable, Iterable

from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.labels import layers_label
from tulangan.detailing.model.reinforcement import BeamCut, Layer
from tulangan.detailing.model.text import Text
from tulangan.drawings.callouts import diagonals_text, hoops_text
from tulangan.drawings.locations import place_in_run
from tulangan.drawings.report.charts import moment_chart
from tulangan.drawings.report.members.chapter import Chart, MemberChapter

_ROLES = {
    "frame": Text("frame", "induk"),
    "secondary": Text("secondary", "anak"),
    "cantilever": Text("cantilever", "kantilever"),
    "tie": Text("tie", "sloof"),
    "coupling": Text("coupling", "kopel"),
}
_NOTATION = Text(
    "Bars are given at the support / in the span. Each rule is worked for the member of the type "
    "that comes closest to it, at {x} from its first face. {Mt} is the moment that stands for "
    "torsion, tension and sideways bending. The neutral axis {c} and the bars' stress {fs} come "
    "from strain compatibility. {Cc} and {Cs} are the forces in the concrete and the opposite "
    "bars, at depths {yc} and {ys}. {k} is the share of the strength that counts inside a lap, or "
    "of a length that cover and spare steel leave. {kc} is the share of the concrete's shear "
    "strength that counts, and {kα} that of a plumb hoop in a sloped beam. {M1} and {M2} are the "
    "end moments in sway, and {Vg} is the shear from gravity. The least of the spacings {s} "
    "governs.",
    "Tulangan ditulis tumpuan / lapangan. Tiap ketentuan dihitung untuk batang yang paling kritis "
    "pada tipe itu, pada jarak {x} dari muka tumpuan awal. {Mt} adalah momen pengganti torsi, "
    "tarik dan lentur samping. Garis netral {c} dan tegangan tulangan {fs} diperoleh dari "
    "kompatibilitas regangan. {Cc} dan {Cs} adalah gaya pada beton dan pada tulangan di sisi "
    "seberang, di kedalaman {yc} dan {ys}. {k} adalah bagian kekuatan yang diperhitungkan di "
    "daerah lewatan, atau faktor panjang akibat selimut dan tulangan lebih. {kc} adalah bagian "
    "kuat geser beton yang diperhitungkan, dan {kα} bagian sengkang tegak pada balok miring. {M1} "
    "dan {M2} adalah momen ujung akibat goyangan, dan {Vg} geser akibat gravitasi. Spasi {s} "
    "terkecil yang menentukan.",
)


class Beams(MemberChapter):
    kind = "span"
    title = Text("Beams", "Balok")
    heads = Text("Size|Kind|Top|Bottom|Hoops", "Dimensi|Jenis|Atas|Bawah|Sengkang")
    columns = "< < <1 <1 <"
    notation = _NOTATION
    most_in_full = 6

    def row(self, index: int) -> list[str]:
        span, design = self.frame.spans[index], self.result.design.spans[index]
        start, middle, end = design.cuts
        cuts, role = (max(start, end, key=_top_steel), middle), self.doc.say(_ROLES[span.role])
        return [
            f"{span.b:.0f} x {span.h:.0f}",
            f"{role}, {diagonals_text(design)}" if design.diagonals else role,
            " / ".join(layers_label(cut.top) for cut in cuts),
            " / ".join(layers_label(cut.bottom) for cut in cuts),
            " / ".join(hoops_text(design, cut) for cut in cuts),
        ]

    def place(self, index: int) -> str:
        grid = self.locator.beams(*place_in_run(self.frame, index))
        return self.place_name(index, grid)

    def likeness(self, index: int) -> Hashable:
        span = self.frame.spans[index]
        return span.role, span.b, span.h

    def introduce(self, index: int) -> None:
        doc, where = self.doc, self.place(index)
        span, design = self.frame.spans[index], self.result.design.spans[index]
        facts = f"{span.b:.0f} x {span.h:.0f} mm; fc′ {doc.number(span.fc)} MPa"
        doc.text(
            f"{facts}; clear span {span.clear:.0f} mm. Bending is worst at {where}.",
            f"{facts}; bentang bersih {span.clear:.0f} mm. Lentur terberat di {where}.",
        )
        names = doc.heads("Start|Span|End", "Tumpuan awal|Lapangan|Tumpuan akhir")
        rows = (
            (name, *map(_layers_at, (cut.top, cut.side, cut.bottom)), hoops_text(design, cut))
            for name, cut in zip(names, design.cuts, strict=True)
        )
        heads = doc.heads(
            "Bars (depth in mm)|Top|Side|Bottom|Hoops",
            "Tulangan (kedalaman, mm)|Atas|Pinggang|Bawah|Sengkang",
        )
        doc.table("< <1 <1 <1 <", heads, rows)

    def chart(self, index: int, height: float) -> Chart:
        moments, start = self.result.design.spans[index].moments, self.frame.spans[index].start
        caption = self.doc.t(
            "moment envelope against capacity, on the tension side.",
            "selubung momen terhadap kapasitas, digambar di sisi tarik.",
        )
        return Chart(moment_chart(self.doc, moments, start, height), caption)


def _top_steel(cut: BeamCut) -> float:
    return sum(len(layer.lanes) * bar_area(layer.diameter) for layer in cut.top)


def _layers_at(layers: Iterable[Layer]) -> str:
    """Each with its depth."""
    return " + ".join(f"{layers_label([layer])}\xa0({layer.depth:.0f})" for layer in layers) or "–"
