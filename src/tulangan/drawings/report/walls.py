"""The chapter on structural walls, and their share of the storey shear."""

import math
from dataclasses import replace

from tulangan.detailing.model.result import Result
from tulangan.detailing.model.text import Text
from tulangan.detailing.model.wall_design import PierDesign, WallSteel
from tulangan.drawings.locations import Locator
from tulangan.drawings.report import notation
from tulangan.drawings.report.charts import interaction_chart, share_chart
from tulangan.drawings.report.document import Document
from tulangan.drawings.report.member_types import Presenter, present
from tulangan.drawings.report.members import place_name
from tulangan.drawings.report.plot import Sketch


def shear_share(doc: Document, result: Result) -> None:
    seismic = result.analysis.seismic
    if not result.frame.piers:
        return
    doc.heading(2, "Shear in walls and frames", "Pembagian geser antara dinding dan rangka")
    heads = doc.heads(
        "Storey|Walls X|Frames X|Walls Y|Frames Y", "Tingkat|Dinding X|Rangka X|Dinding Y|Rangka Y"
    )
    rows = (
        [
            storey.name,
            *(
                f"{doc.fixed(100 * share, 1)} %"
                for sway in (storey.x, storey.y)
                for share in (sway.wall_share, sway.frame_share)
            ),
        ]
        for storey in reversed(seismic.storeys)
    )
    doc.table("<2 >1 >1 >1 >1", heads, rows)
    dual = seismic.system.kind == "dual"
    doc.note(
        "Shares of the storey shear in the elastic model."
        + " The frames are designed for at least 25 % of the seismic force (7.2.5.1)." * dual,
        "Bagian geser tingkat pada model elastik."
        + " Rangka didesain untuk sedikitnya 25 % gaya seismik (7.2.5.1)." * dual,
    )
    doc.figure(
        share_chart(doc, seismic),
        "How walls and frames share the storey shear.",
        "Pembagian geser tingkat antara dinding dan rangka.",
    )


def walls(doc: Document, result: Result) -> None:
    frame, designs, locator = result.frame, result.design.piers, Locator(result.frame)

    def place(index: int) -> str:
        level, design = frame.nodes[frame.piers[index].bottom_nodes[0]].level, designs[index]
        return place_name(doc, frame, level, locator.stretch(*sorted((design.start, design.end))))

    def row(index: int) -> list[str]:
        design, steel = designs[index], designs[index].steel
        size = f"{frame.piers[index].thickness:.0f} x {_length(design):.0f}"
        if steel is None:
            return [size, *["–"] * 4]
        hoops = ", ".join(dict.fromkeys(zone.label for zone in steel.zones)) or "–"
        ends = steel.end_label if steel.end_pairs else "–"
        return [size, steel.vertical.label, steel.horizontal.label, ends, hoops]

    def introduce(index: int) -> None:
        pier, design, where = frame.piers[index], designs[index], place(index)
        facts = f"{row(index)[0]} mm; fc′ {doc.number(pier.fc)} MPa"
        kind = ("Special", "khusus") if design.special else ("Ordinary", "biasa")
        doc.text(
            f"{kind[0]} structural wall, {facts}. It governs above {where}.",
            f"Dinding struktural {kind[1]}, {facts}. Yang menentukan di atas {where}.",
        )

    def chart(index: int, height: float) -> tuple[bytes, str] | None:
        design = designs[index]
        if design.interaction is None or design.steel is None:
            return None
        section = _sketch(design.steel, _length(design), frame.piers[index].thickness)
        return interaction_chart(doc, design.interaction, section, height), doc.t(
            "P-M diagram in its plane with its flanges and columns, and the leg alone.",
            "diagram P-M sebidang bersama sayap dan kolomnya, dan penampang segmen itu sendiri.",
        )

    def likeness(index: int) -> object:
        steel = designs[index].steel
        return frame.piers[index].thickness, bool(steel and steel.zones)

    presenter = Presenter(
        title=Text("Structural walls", "Dinding struktural"),
        heads=doc.heads(
            "Size|Vertical|Horizontal|Each end|End hoops",
            "Dimensi|Vertikal|Horizontal|Tiap ujung|Sengkang ujung",
        ),
        columns="<1 <1 <1 <1 <1",
        row=row,
        place=place,
        likeness=likeness,
        in_full=4,
        notation=notation.WALLS,
        introduce=introduce,
        chart=chart,
    )
    # The piers of a leg share its design, which counts once.
    legs = [d if d.piers[:1] == (i,) else replace(d, checks=()) for i, d in enumerate(designs)]
    present(doc, legs, presenter)


def _length(design: PierDesign) -> float:
    return math.dist(design.start, design.end)


def _sketch(steel: WallSteel, length: float, thickness: float) -> Sketch:
    half, bars = thickness / 2, []
    for along, diameter in zip(steel.places, steel.diameters, strict=True):
        aside = half - steel.seat - diameter / 2
        bars += [(along, aside, diameter), (along, -aside, diameter)]
    return Sketch(((0, -half), (length, -half), (length, half), (0, half)), bars)
