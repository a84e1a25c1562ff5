"""The chapter on beam-column joints."""

from collections.abc import Hashable

from tulangan.detailing.model.text import Text
from tulangan.drawings.report.members.chapter import MemberChapter

_PLACES = {
    "interior": Text("interior", "interior"),
    "edge": Text("edge", "tepi"),
    "corner": Text("corner", "sudut"),
}
_NOTATION = Text(
    "A joint's verdict counts towards the column under it. {γ} depends on how many faces the "
    "beams confine. {Mnc1} and {Mnc2} are the strengths of the two columns, and {ΣMnb} is that of "
    "the beams, with the slab's bars. {H} is the storey height, and {e} a beam's offset.",
    "Hasil pemeriksaan joint berlaku untuk kolom di bawahnya. {γ} bergantung pada jumlah muka "
    "yang terkekang balok. {Mnc1} dan {Mnc2} adalah kekuatan kedua kolom, dan {ΣMnb} kekuatan "
    "balok termasuk tulangan pelat. {H} adalah tinggi tingkat, dan {e} eksentrisitas balok.",
)


class Joints(MemberChapter):
    kind = "joint"
    title = Text("Beam-column joints", "Hubungan balok-kolom (HBK)")
    heads = Text("Kind|Column|Governs at", "Jenis|Kolom|Yang menentukan")
    columns = "<1 <1 <2"
    notation = _NOTATION
    most_in_full = 6

    def row(self, index: int) -> list[str]:
        joint, design = self.frame.joints[index], self.result.design.joints[index]
        roof = self.doc.t(", roof", ", atap") if design.at_roof else ""
        column = self.frame.lifts[joint.lift].section.label
        return [self.doc.say(_PLACES[design.place]) + roof, column, self.place(index)]

    def place(self, index: int) -> str:
        node = self.frame.nodes[self.frame.joints[index].node]
        return self.place_name(index, self.locator.point(node.at[:2]))

    def likeness(self, index: int) -> Hashable:
        return self.result.design.joints[index].place
