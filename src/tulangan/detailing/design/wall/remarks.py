"""What the design of walls assumes, and what it leaves to the engineer."""

from collections.abc import Iterable, Iterator, Mapping

from tulangan.detailing.design.wall.demands import Demands
from tulangan.detailing.model.check import Unchecked
from tulangan.detailing.model.frame import guids_of
from tulangan.detailing.model.geometry import round_up
from tulangan.detailing.model.text import Notice, Text
from tulangan.detailing.rebar.wall.anchors import Starters
from tulangan.detailing.rebar.wall.leg import LegCage
from tulangan.detailing.sni.sni1726.walls import anchorage_force
from tulangan.detailing.sni.sni2847.walls import BOUNDARY_IN_FOOTING

_EXPOSED = Text(
    "The cover of walls against weather or soil. All have the indoor cover of materials.slab_cover",
    "Selimut dinding yang terpapar cuaca atau tanah. Semua memakai materials.slab_cover",
)
_JOINTS = Text(
    "Construction joints are taken as clean and roughened to 6 mm, with concrete as strong as the "
    "wall's on both sides; specify them so",
    "Sambungan pengecoran dianggap bersih dan dikasarkan 6 mm, dengan beton semutu dinding di "
    "kedua sisinya; cantumkan dalam spesifikasi",
)
_LOCAL = Text(
    "Bearing and local bending where a beam or column meets a wall, and the anchorage of the "
    "wall's bars there at its top. The whole leg is designed for their forces",
    "Tumpu dan lentur setempat di tempat balok atau kolom bertemu dinding, dan penyaluran tulangan "
    "dinding di puncaknya. Seluruh segmen didesain untuk gaya-gayanya",
)
_PLANTED = Text(
    "Ω0 forces in a wall under a discontinued column or wall, and the hoops that continue into "
    "what a wall stands on",
    "Gaya Ω0 pada dinding di bawah kolom atau dinding yang terputus, dan sengkang yang diteruskan "
    "ke tumpuan dinding",
)
_PIER_ENDS = Text(
    "Horizontal bars that take a wall pier's shear into the wall above and below it, and its hoops "
    "300 mm into them",
    "Tulangan horizontal yang menyalurkan geser pilar ke dinding di atas dan di bawahnya, serta "
    "sengkangnya sejauh 300 mm ke dalamnya",
)
_DISPLACED = Text(
    "Bending out of the plane at the foot of walls whose starters are moved inwards",
    "Lentur tak sebidang di kaki dinding yang steknya digeser ke arah sumbu dinding",
)
_FOOTING_GRADE = Text(
    "The concrete of a footing that is only just deep enough for a wall's starter hooks. It must "
    "be at least as strong as the wall's",
    "Mutu beton fondasi yang kedalamannya hanya cukup untuk kait stek dinding. Mutunya tidak "
    "boleh lebih rendah daripada mutu dinding",
)
_HOLES = Text(
    "Shear at small openings, and the concrete that they take from bending out of the plane",
    "Geser pada bukaan kecil, dan beton yang hilang di sana untuk lentur tak sebidang",
)
_NEW_PLAN = Text(
    "Where a wall changes its plan: the passing of its edge bars' force to the bars below, and "
    "those bars going on 0.8 lw past where they are needed",
    "Pada perubahan denah dinding: penyaluran gaya tulangan tepinya ke tulangan di bawah, dan "
    "penerusan tulangan itu sejauh 0,8 lw dari titik yang memerlukannya",
)
_INTO_COLUMN = Text(
    "The anchorage of a wall's horizontal bars in a column. In a boundary element they must reach "
    "to within 150 mm of its far face",
    "Penyaluran tulangan horizontal dinding ke dalam kolom. Pada elemen batas, ujungnya paling "
    "jauh 150 mm dari muka luar kolom",
)
_SILLS = Text(
    "Sills, parapets and strips of wall that only weigh. They have no bars in the outputs, and "
    "are not taken to shorten the piers beside them",
    "Ambang bawah, parapet, dan bagian dinding yang hanya menjadi beban. Tulangannya tidak dibuat, "
    "dan tidak dianggap memperpendek pilar di sampingnya",
)
_SIDEWAYS = Text(
    "Torsion, sideways bending and hanger hoops of coupling beams with diagonal bars",
    "Torsi, lentur lateral, dan sengkang gantung pada balok kopel bertulangan diagonal",
)


def _guids(demands: Demands, legs: Iterable[int]) -> tuple[str, ...]:
    piers = (demands.context.frame.piers[k] for i in legs for k in demands.plan.legs[i].piers)
    return guids_of(piers)


def unchecked(
    demands: Demands, feet: Mapping[int, Starters], coupled: Iterable[int]
) -> Iterator[Unchecked]:
    frame, legs, basis = demands.context.frame, demands.plan.legs, demands.context.analysis.basis
    every = range(len(legs))

    def having(piers: Iterable[int | None]) -> list[int]:
        wanted = set(piers)
        return [i for i in every if wanted.intersection(legs[i].piers)]

    under_columns = [s.index for s in frame.stacks if s.stands_on == "wall"]
    beams = [s.index for run in frame.runs for s in run.supports if s.kind == "wall"]
    raised = [i for i, foot in feet.items() if not foot.grounded]
    offset = [i for i in raised if demands.plan.lines[demands.line_of[i]].below is None]
    carrying = (k for i in offset for pier in legs[i].piers for k in frame.piers[pier].below)
    replanned = [i for i in offset if demands.lines_under(demands.line_of[i])]
    at_column = [i for i in every if any(end and end.kind == "lift" for end in legs[i].ends)]
    share = f"{anchorage_force(basis.sds, basis.importance):.2f}"
    unheld = Text(
        f"Anchorage of walls that no slab meets, for {share} of their weight square to them",
        f"Pengangkuran dinding yang tidak bertemu pelat, untuk {share.replace('.', ',')} kali "
        "beratnya pada arah tegak lurus",
    )
    for clause, what, own in (
        ("SNI 2847 20.6.1.3.1", _EXPOSED, every),
        ("SNI 2847 18.10.9, 26.5.6", _JOINTS, every),
        ("SNI 2847 11.2.3, 22.8", _LOCAL, having([*beams, *under_columns])),
        (
            "SNI 1726 7.3.3.3; SNI 2847 18.10.6.4",
            _PLANTED,
            [*offset, *having([*under_columns, *carrying])],
        ),
        (
            "SNI 2847 18.10.8.2",
            _PIER_ENDS,
            [i for i in every if demands.on_line_of(i).pier],
        ),
        ("SNI 2847 18.10.2.3, 25.5.1.3", _NEW_PLAN, replanned),
        ("SNI 2847 18.10.6.4, 25.4", _INTO_COLUMN, at_column),
        ("SNI 2847 18.10.5.1", _HOLES, having(i for i, p in enumerate(frame.piers) if p.holes)),
        ("SNI 2847 11.5.2", _DISPLACED, [i for i, foot in feet.items() if foot.displaced]),
        ("SNI 2847 25.4.3", _FOOTING_GRADE, [i for i, foot in feet.items() if foot.assumes_grade]),
        ("SNI 1726 7.11.2", unheld, [i for i in every if not demands.legs[i].slab_edges]),
    ):
        if own:
            yield Unchecked(clause, what, _guids(demands, own))
    if guids := guids_of(frame.spans[i] for i in coupled):
        yield Unchecked("SNI 2847 9.5.4", _SIDEWAYS, guids)
    for notice in frame.notices:
        if notice.code == "wall-part-weighs":
            yield Unchecked("SNI 2847 11.6", _SILLS, notice.guids)


def notices(demands: Demands, feet: Mapping[int, Starters]) -> Iterator[Notice]:
    if lacking := [i for i, foot in feet.items() if foot.cut_off]:
        depth = round_up(max(feet[i].needed for i in lacking), 10.0)
        yield Notice(
            "wall-starters-end-at-base",
            Text(
                f"The model has no footing deep enough under some walls, so their starter bars are "
                f"drawn and scheduled down to the base only. Carry them at least {depth:.0f} mm "
                f"into the foundation to a 90° hook, and the hoops of any boundary element "
                f"{BOUNDARY_IN_FOOTING:.0f} mm.",
                f"Model tidak memuat fondasi yang cukup dalam di bawah sebagian dinding, sehingga "
                f"steknya digambar dan dihitung hanya sampai dasar dinding. Teruskan stek minimal "
                f"{depth:.0f} mm ke dalam fondasi dengan kait 90°, dan sengkang elemen batas "
                f"{BOUNDARY_IN_FOOTING:.0f} mm.",
            ),
            _guids(demands, lacking),
        )


def omissions(cages: Mapping[int, LegCage], omitted: Mapping[int, int]) -> Iterator[Notice]:
    if count := sum(omitted.values()):
        piers = (cages[i].context.frame.piers[k] for i in omitted for k in cages[i].leg.piers)
        yield Notice(
            "wall-bars-left-out",
            Text(
                f"In walls that fail, {count} hoops, crossties or horizontal courses find no room "
                f"among the other bars, and are not drawn or scheduled. Once a wall passes, all "
                f"its bars are placed.",
                f"Pada dinding yang gagal, {count} sengkang, ikat silang, atau lapis tulangan "
                f"horizontal tidak muat di antara tulangan lain, sehingga tidak digambar dan tidak "
                f"dihitung. Setelah dinding memenuhi syarat, semua tulangannya dipasang.",
            ),
            guids_of(piers),
        )
