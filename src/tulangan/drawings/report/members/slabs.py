"""The chapter on slabs."""

from collections.abc import Hashable, Iterable

from tulangan.detailing.model.slab_design import Mat
from tulangan.detailing.model.text import Text
from tulangan.drawings.callouts import PANEL_KINDS
from tulangan.drawings.report.members.chapter import MemberChapter

_NOTATION = Text(
    "Forces are per metre of width, and X and Y are each panel's own axes. {h0} is the least "
    "thickness at any span, and {k} the factor for a weak edge.",
    "Gaya dihitung per meter lebar; X dan Y adalah sumbu tiap panel. {h0} adalah tebal terkecil "
    "untuk bentang berapa pun, dan {k} faktor untuk tepi yang lemah.",
)


class Slabs(MemberChapter):
    kind = "panel"
    title = Text("Slabs", "Pelat")
    heads = Text(
        "h|Kind|Bottom X / Y|Top X / Y|Distribution X / Y",
        "h|Jenis|Bawah X / Y|Atas X / Y|Bagi X / Y",
    )
    columns = "> < <1 <1 <1"
    notation = _NOTATION
    most_in_full = 4

    def row(self, index: int) -> list[str]:
        design = self.result.design.panels[index]
        steel, kind = design.steel, self.doc.say(PANEL_KINDS[design.kind]).lower()
        mats = (steel.bottom, steel.top, steel.distribution) if steel else ((), (), ())
        return [f"{self.frame.panels[index].thickness:.0f}", kind, *map(_mats, mats)]

    def place(self, index: int) -> str:
        panel = self.frame.panels[index]
        x0, y0, x1, y1 = panel.outline.bounds
        corners = map(self.locator.point, ((x0, y0), (x1, y1)))
        return self.place_name(index, " – ".join(corners))

    def likeness(self, index: int) -> Hashable:
        return self.result.design.panels[index].kind, self.frame.panels[index].thickness

    def introduce(self, index: int) -> None:
        doc, where = self.doc, self.place(index)
        panel, design = self.frame.panels[index], self.result.design.panels[index]
        facts = f"h = {panel.thickness:.0f} mm; fc′ {doc.number(panel.fc)} MPa"
        size = f"{design.clear[0]:.0f} x {design.clear[1]:.0f} mm"
        load = f", qu = {doc.number(design.forces.pressure * 1000)} kPa" if design.forces else ""
        method = doc.say(design.method).rstrip(".")
        doc.text(
            f"{facts}. It governs at {where}: {size} clear{load}. Method: {method}.",
            f"{facts}. Yang menentukan di {where}: bersih {size}{load}. Metode: {method}.",
        )


def _mats(mats: Iterable[Mat | None]) -> str:
    return " / ".join(mat.label if mat else "–" for mat in mats)
