"""Drift, P-delta, irregularities and the other checks of the building as a whole."""

from tulangan.detailing.analysis.rules import WEAK_STOREY
from tulangan.detailing.model.check import governing
from tulangan.detailing.model.result import Result
from tulangan.detailing.model.seismic import Seismic
from tulangan.drawings.report.charts import drift_chart
from tulangan.drawings.report.document import Cell, Document, toned
from tulangan.drawings.report.formulas import calculations, symbols


def storey_checks(doc: Document, result: Result) -> None:
    seismic = result.analysis.seismic
    doc.heading(1, "Checks of the building", "Pemeriksaan bangunan")
    _drift(doc, seismic)
    _stability(doc, seismic)
    _irregularities(doc, seismic)
    doc.heading(2, "Governing checks", "Pemeriksaan yang menentukan")
    calculations(doc, ((check, "") for check in governing(result.checks)))
    if any(check.rule == WEAK_STOREY for check in result.checks):
        legend = doc.t(
            "{Vn2} is the lateral strength of the storey above, {ks} the share of it that a storey "
            "must have, and {Vx} the storey shear.",
            "{Vn2} adalah kuat lateral tingkat di atasnya, {ks} bagian yang harus dimiliki suatu "
            "tingkat, dan {Vx} geser tingkat.",
        )
        doc.add("note", text=symbols(legend))


def _limited(doc: Document, value: float, limit: float, decimals: int) -> Cell:
    shown = doc.fixed(value, decimals)
    return shown if value <= limit else toned(shown, "fail")


def _drift(doc: Document, seismic: Seismic) -> None:
    doc.heading(2, "Storey drift", "Simpangan antar tingkat")
    names = ("hsx", "δx", "Δe_x", "Δx", "δy", "Δe_y", "Δy", "Δa")
    heads: list[Cell] = [doc.t("Storey", "Tingkat"), *(symbols(f"{{{name}}}") for name in names)]
    rows = []
    for storey in reversed(seismic.storeys):
        row: list[Cell] = [storey.name, doc.fixed(storey.height)]
        for sway in (storey.x, storey.y):
            row += [doc.fixed(sway.displacement, 1), doc.fixed(sway.elastic_drift, 2)]
            row.append(_limited(doc, sway.drift, storey.drift_limit, 1))
        ok = all(sway.drift <= storey.drift_limit for sway in (storey.x, storey.y))
        rows.append([*row, doc.fixed(storey.drift_limit, 1), doc.verdict(ok)])
    doc.table("<2.4" + " >1" * 9, [*heads, ""], rows)
    on_line = any("line" in (s.x.drift_at, s.y.drift_at) for s in seismic.storeys)
    where = (
        (
            "on the worst column or wall line where 7.8.6 asks",
            "di garis kolom atau dinding terburuk bila 7.8.6 mensyaratkan",
        )
        if on_line
        else ("at the centres of mass", "di pusat massa")
    )
    doc.note(
        "In mm. δ is the displacement, Δe the elastic drift, Δ = Cd·Δe / Ie times the P-delta "
        f"amplifier, and Δa the limit (7.12.1). Drift is taken {where[0]}.",
        "Dalam mm. δ adalah perpindahan, Δe simpangan elastik, Δ = Cd·Δe / Ie dikali faktor "
        f"pembesaran P-delta, dan Δa batasnya (7.12.1). Simpangan diambil {where[1]}.",
    )
    doc.figure(
        drift_chart(doc, seismic),
        "Storey drift and stability coefficient against their limits.",
        "Simpangan antar tingkat dan koefisien stabilitas terhadap batasnya.",
    )


def _stability(doc: Document, seismic: Seismic) -> None:
    doc.heading(2, "P-delta and torsion", "P-delta dan torsi")
    heads: list[Cell] = [doc.t("Storey", "Tingkat"), symbols("{P} (kN)")]
    for axis in "xy":
        heads += [symbols(f"{{{name}{axis}}}") for name in ("K", "θ", "a", "η", "Ax_")]
    rows = []
    for storey in reversed(seismic.storeys):
        row: list[Cell] = [storey.name, doc.fixed(storey.gravity / 1000)]
        for sway in (storey.x, storey.y):
            row += [
                doc.number(sway.stiffness / 1000),
                _limited(doc, sway.theta, seismic.theta_limit, 3),
            ]
            row += [doc.fixed(value, 2) for value in (sway.amplifier, sway.torsion_ratio, sway.ax)]
        rows.append(row)
    doc.table("<2.4 >1.3" + " >1" * 10, heads, rows)
    limit = doc.fixed(seismic.theta_limit, 3)
    doc.note(
        f"K is the storey stiffness in kN/mm, θ = P / (K·hsx) ≤ {limit} (7.8.7), and a the "
        "amplifier that follows. η is the edge drift over the mean of both edges, and Ax amplifies "
        "the accidental torsion (7.8.4.3).",
        f"K adalah kekakuan tingkat dalam kN/mm, θ = P / (K·hsx) ≤ {limit} (7.8.7), dan a faktor "
        "pembesarannya. η adalah simpangan tepi dibagi rata-rata kedua tepi, dan Ax pembesaran "
        "torsi tak terduga (7.8.4.3).",
    )


def _irregularities(doc: Document, seismic: Seismic) -> None:
    doc.heading(2, "Irregularities", "Ketidakberaturan")
    findings: dict[bool | None, Cell] = {
        True: toned(doc.t("Yes", "Ada"), "strong"),
        False: doc.t("No", "Tidak"),
        None: toned(doc.t("Not checked", "Tidak diperiksa"), "warn"),
    }
    rows = (
        (
            found.code,
            doc.say(found.title),
            findings[found.present],
            doc.some(found.storeys, 4),
            "" if found.present is False else doc.say(found.consequence),
        )
        for found in seismic.irregularities
    )
    heads = doc.heads(
        "Type|Irregularity (7.3.2)|Present|Storeys|Consequence",
        "Tipe|Ketidakberaturan (7.3.2)|Temuan|Tingkat|Akibat",
    )
    doc.table("< <2.2 < <1.3 <3", heads, rows)
