"""Support reactions, for the foundation designer."""

from tulangan.detailing.model.forces import Case
from tulangan.detailing.model.result import Result
from tulangan.drawings.locations import Locator
from tulangan.drawings.report.document import Cell, Document
from tulangan.drawings.report.formulas import symbols

# A head, its case, and which of the six components.
_COLUMNS = (
    ("D\xa0{Fz}", Case.DEAD, 2),
    ("L\xa0{Fz}", Case.LIVE, 2),
    ("Lr\xa0{Fz}", Case.ROOF, 2),
    ("Ex\xa0{Fz}", Case.QUAKE_X, 2),
    ("Ex\xa0{Fx}", Case.QUAKE_X, 0),
    ("Ex\xa0{My}", Case.QUAKE_X, 4),
    ("Ey\xa0{Fz}", Case.QUAKE_Y, 2),
    ("Ey\xa0{Fy}", Case.QUAKE_Y, 1),
    ("Ey\xa0{Mx}", Case.QUAKE_Y, 3),
)


def reactions(doc: Document, result: Result) -> None:
    balance, locator = result.analysis.equilibrium, Locator(result.frame)
    doc.heading(1, "Support reactions", "Reaksi tumpuan")
    dead, dead_back, live, live_back = (
        doc.fixed(force / 1000, 1)
        for force in (
            balance.dead_load,
            balance.dead_reaction,
            balance.live_load,
            balance.live_reaction,
        )
    )
    doc.text(
        f"The dead load is {dead} kN and its reactions add up to {dead_back} kN; the live load is "
        f"{live} kN against {live_back} kN. Values are unfactored, in kN and kNm; those of Ex and "
        "Ey are magnitudes, without ρ. results.json holds all six components of every case.",
        f"Beban mati {dead} kN dan jumlah reaksinya {dead_back} kN; beban hidup {live} kN terhadap "
        f"{live_back} kN. Nilai tak terfaktor, dalam kN dan kNm; Ex dan Ey berupa nilai mutlak, "
        "tanpa ρ. Keenam komponen tiap kasus ada di results.json.",
    )
    heads: list[Cell] = [*doc.heads("Grid|Member", "As|Komponen")]
    heads += [symbols(head) for head, _, _ in _COLUMNS]
    rows = (
        [
            locator.point(reaction.at[:2]),
            doc.some([result.outcome_of(guid).mark for guid in reaction.guids[:1]]),
            *(
                doc.fixed(reaction.forces[case, index] / (1e3 if index < 3 else 1e6), 1)
                for _, case, index in _COLUMNS
            ),
        ]
        for reaction in sorted(
            result.analysis.reactions, key=lambda r: [round(v, -3) for v in r.at]
        )
    )
    doc.table("<2 <1.5" + " >1" * len(_COLUMNS), heads, rows)
