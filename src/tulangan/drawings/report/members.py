"""The chapters on beams, columns, joints and slabs."""

from collections.abc import Iterable

from tulangan.detailing.design.column.diagram import interaction
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.labels import hoops_label, layers_label
from tulangan.detailing.model.reinforcement import BeamCut, Layer, LiftDesign
from tulangan.detailing.model.result import Result
from tulangan.detailing.model.slab_design import Mat
from tulangan.detailing.model.text import Text
from tulangan.drawings.callouts import diagonals_text, main_text
from tulangan.drawings.locations import Locator, place_in_run
from tulangan.drawings.report import notation
from tulangan.drawings.report.charts import interaction_chart, moment_chart
from tulangan.drawings.report.document import Document
from tulangan.drawings.report.member_types import Presenter, present
from tulangan.drawings.report.plot import Sketch

_WORDS = {
    "frame": Text("frame", "induk"),
    "secondary": Text("secondary", "anak"),
    "cantilever": Text("cantilever", "kantilever"),
    "tie": Text("tie", "sloof"),
    "coupling": Text("coupling", "kopel"),
    "interior": Text("interior", "interior"),
    "edge": Text("edge", "tepi"),
    "corner": Text("corner", "sudut"),
    "one-way": Text("one-way", "satu arah"),
    "two-way": Text("two-way", "dua arah"),
}


def place_name(doc: Document, frame: Frame, level: int, grid: str) -> str:
    return f"{frame.levels[level].name}, {doc.t('grid', 'as')} {grid}"


def _heaviest(cuts: Iterable[BeamCut]) -> BeamCut:
    return max(cuts, key=lambda cut: sum(len(a.lanes) * a.diameter**2 for a in cut.top))


def _layers_at(layers: Iterable[Layer]) -> str:
    return " + ".join(f"{layers_label([a])}\xa0({a.depth:.0f})" for a in layers) or "–"


def _cut_hoops(cut: BeamCut) -> str:
    return hoops_label(cut.legs, cut.hoop_diameter, cut.spacing)


def beams(doc: Document, result: Result) -> None:
    frame, designs, locator = result.frame, result.design.spans, Locator(result.frame)

    def place(index: int) -> str:
        return place_name(
            doc, frame, frame.spans[index].level, locator.beams(*place_in_run(frame, index))
        )

    def row(index: int) -> list[str]:
        span, (start, middle, end) = frame.spans[index], designs[index].cuts
        cuts = (_heaviest((start, end)), middle)
        return [
            f"{span.b:.0f} x {span.h:.0f}",
            doc.say(_WORDS[span.role])
            + f", {diagonals_text(designs[index])}" * bool(designs[index].diagonals),
            " / ".join(layers_label(cut.top) for cut in cuts),
            " / ".join(layers_label(cut.bottom) for cut in cuts),
            " / ".join(map(_cut_hoops, cuts)),
        ]

    def introduce(index: int) -> None:
        span, design, where = frame.spans[index], designs[index], place(index)
        facts = f"{span.b:.0f} x {span.h:.0f} mm; fc′ {doc.number(span.fc)} MPa"
        doc.text(
            f"{facts}; clear span {span.clear:.0f} mm. Bending is worst at {where}.",
            f"{facts}; bentang bersih {span.clear:.0f} mm. Lentur terberat di {where}.",
        )
        names = doc.heads("Start|Span|End", "Tumpuan awal|Lapangan|Tumpuan akhir")
        rows = (
            (name, *map(_layers_at, (cut.top, cut.side, cut.bottom)), _cut_hoops(cut))
            for name, cut in zip(names, design.cuts, strict=True)
        )
        heads = doc.heads(
            "Bars (depth in mm)|Top|Side|Bottom|Hoops",
            "Tulangan (kedalaman, mm)|Atas|Pinggang|Bawah|Sengkang",
        )
        doc.table("< <1 <1 <1 <", heads, rows)

    def chart(index: int, height: float) -> tuple[bytes, str]:
        return moment_chart(doc, designs[index].moments, frame.spans[index].start, height), doc.t(
            "moment envelope against capacity, on the tension side.",
            "selubung momen terhadap kapasitas, digambar di sisi tarik.",
        )

    def likeness(index: int) -> object:
        return frame.spans[index].role, frame.spans[index].b, frame.spans[index].h

    presenter = Presenter(
        title=Text("Beams", "Balok"),
        heads=doc.heads("Size|Kind|Top|Bottom|Hoops", "Dimensi|Jenis|Atas|Bawah|Sengkang"),
        columns="< < <1 <1 <",
        row=row,
        place=place,
        likeness=likeness,
        in_full=6,
        notation=notation.BEAMS,
        introduce=introduce,
        chart=chart,
    )
    present(doc, designs, presenter)


def _lift_hoops(design: LiftDesign, kind: str) -> str:
    """A lap may take up the whole of the middle."""
    kinds = {zone.kind for zone in design.zones}
    wanted = "lap" if kind == "middle" and kind not in kinds else kind
    spacings = [zone.spacing for zone in design.zones if zone.kind == wanted]
    legs = "/".join(map(str, dict.fromkeys(design.legs)))
    return f"{legs}D{design.hoop_diameter:.0f}-{max(spacings):.0f}" if spacings else "–"


def columns(doc: Document, result: Result) -> None:
    frame, designs, locator = result.frame, result.design.lifts, Locator(result.frame)

    def place(index: int) -> str:
        lift = frame.lifts[index]
        return place_name(doc, frame, frame.nodes[lift.nodes[0]].level, locator.point(lift.centre))

    def row(index: int) -> list[str]:
        lift, design = frame.lifts[index], designs[index]
        steel = len(design.bars) * bar_area(design.diameter)
        return [
            lift.section.label,
            main_text(design),
            doc.fixed(100 * steel / lift.section.area, 2),
            *(_lift_hoops(design, kind) for kind in ("end", "middle", "joint")),
        ]

    def introduce(index: int) -> None:
        lift, (section, bars, *_), where = frame.lifts[index], row(index), place(index)
        facts = f"{section} mm; {bars}; fc′ {doc.number(lift.fc)} MPa"
        doc.text(
            f"{facts}; clear height {lift.clear:.0f} mm. Bending is worst above {where}.",
            f"{facts}; tinggi bersih {lift.clear:.0f} mm. Lentur terberat di atas {where}.",
        )

    def chart(index: int, height: float) -> tuple[bytes, str]:
        diagram = interaction(frame, result.analysis, result.design, result.settings, index)
        bars = [(y, z, designs[index].diameter) for y, z in designs[index].bars]
        section = Sketch(frame.lifts[index].section.outline, bars)
        return interaction_chart(doc, diagram, section, height), doc.t(
            "P-M diagram in the direction of the governing moment.",
            "diagram interaksi P-M pada arah momen yang menentukan.",
        )

    def likeness(index: int) -> object:
        return frame.lifts[index].section.label, designs[index].diameter

    presenter = Presenter(
        title=Text("Columns", "Kolom"),
        heads=doc.heads(
            "Size|Bars|ρ (%)|End hoops|Middle|Joint",
            "Dimensi|Tulangan|ρ (%)|Sengkang ujung|Tengah|HBK",
        ),
        columns="<1 < > <1.2 <1 <1",
        row=row,
        place=place,
        likeness=likeness,
        in_full=4,
        notation=notation.COLUMNS,
        introduce=introduce,
        chart=chart,
    )
    present(doc, designs, presenter)


def joints(doc: Document, result: Result) -> None:
    frame, designs, locator = result.frame, result.design.joints, Locator(result.frame)

    def place(index: int) -> str:
        node = frame.nodes[frame.joints[index].node]
        return place_name(doc, frame, node.level, locator.point(node.at[:2]))

    def row(index: int) -> list[str]:
        joint, design = frame.joints[index], designs[index]
        lift = joint.above if joint.below is None else joint.below
        kind = doc.say(_WORDS[design.place]) + doc.t(", roof", ", atap") * design.at_roof
        return [kind, "" if lift is None else frame.lifts[lift].section.label, place(index)]

    def likeness(index: int) -> object:
        return designs[index].place

    presenter = Presenter(
        title=Text("Beam-column joints", "Hubungan balok-kolom (HBK)"),
        heads=doc.heads("Kind|Column|Governs at", "Jenis|Kolom|Yang menentukan"),
        columns="<1 <1 <2",
        row=row,
        place=place,
        likeness=likeness,
        in_full=6,
        notation=notation.JOINTS,
    )
    present(doc, designs, presenter)


def _mats(mats: Iterable[Mat | None]) -> str:
    return " / ".join(mat.label if mat else "–" for mat in mats)


def slabs(doc: Document, result: Result) -> None:
    frame, designs, locator = result.frame, result.design.panels, Locator(result.frame)

    def place(index: int) -> str:
        panel = frame.panels[index]
        x0, y0, x1, y1 = panel.outline.bounds
        return place_name(
            doc, frame, panel.level, f"{locator.point((x0, y0))} – {locator.point((x1, y1))}"
        )

    def row(index: int) -> list[str]:
        design, steel = designs[index], designs[index].steel
        mats = (steel.bottom, steel.top, steel.distribution) if steel else ((), (), ())
        return [
            f"{frame.panels[index].thickness:.0f}",
            doc.say(_WORDS[design.kind]),
            *map(_mats, mats),
        ]

    def introduce(index: int) -> None:
        panel, design, where = frame.panels[index], designs[index], place(index)
        facts = f"h = {panel.thickness:.0f} mm; fc′ {doc.number(panel.fc)} MPa"
        size = f"{design.clear[0]:.0f} x {design.clear[1]:.0f} mm"
        load = f", qu = {doc.number(design.forces.pressure * 1000)} kPa" if design.forces else ""
        method = doc.say(design.method).rstrip(".")
        doc.text(
            f"{facts}. It governs at {where}: {size} clear{load}. Method: {method}.",
            f"{facts}. Yang menentukan di {where}: bersih {size}{load}. Metode: {method}.",
        )

    def likeness(index: int) -> object:
        return designs[index].kind, frame.panels[index].thickness

    presenter = Presenter(
        title=Text("Slabs", "Pelat"),
        heads=doc.heads(
            "h|Kind|Bottom X / Y|Top X / Y|Distribution X / Y",
            "h|Jenis|Bawah X / Y|Atas X / Y|Bagi X / Y",
        ),
        columns="> < <1 <1 <1",
        row=row,
        place=place,
        likeness=likeness,
        in_full=4,
        notation=notation.SLABS,
        introduce=introduce,
    )
    present(doc, designs, presenter)
