"""From the site to the base shear: SNI 1726 chapters 5, 6, 7.8 and 7.9."""

from itertools import accumulate

from tulangan.detailing.model.result import Result
from tulangan.detailing.model.seismic import Hazard, Seismic
from tulangan.detailing.sni.sni1726 import workings
from tulangan.detailing.sni.sni1726.systems import FRAME_ALONE
from tulangan.drawings.report.charts import share_chart, shear_chart, spectrum_chart
from tulangan.drawings.report.document import Cell, Document
from tulangan.drawings.report.formulas import derivation, symbols

_FIRST_MODES = 12


def site(doc: Document, result: Result) -> None:
    seismic, n = result.analysis.seismic, doc.number
    hazard, system, spectrum = seismic.hazard, seismic.system, seismic.hazard.spectrum
    doc.heading(1, "Earthquake", "Beban gempa")
    doc.heading(2, "Site and design spectrum", "Situs dan spektrum desain")
    doc.text(
        f"Site class {hazard.site_class}, {_class_source(doc, hazard)}. Risk category "
        f"{hazard.risk_category}, so Ie = {n(hazard.importance)} (4.1.2). The seismic design "
        f"category is {hazard.category} (6.5).",
        f"Kelas situs {hazard.site_class}, {_class_source(doc, hazard)}. Kategori risiko "
        f"{hazard.risk_category}, sehingga Ie = {n(hazard.importance)} (4.1.2). Kategori desain "
        f"seismik (KDS) adalah {hazard.category} (6.5).",
    )
    title = doc.t("Spectral parameters", "Parameter spektral")
    derivation(doc, title, f"SNI 1726:{hazard.edition} 6.2 – 6.4", *workings.spectrum(hazard))
    own = ("Site-specific", "spesifik situs") if spectrum.points else ("Design", "desain")
    doc.figure(
        spectrum_chart(doc, seismic),
        f"{own[0]} spectrum, with the periods of the main modes.",
        f"Spektrum respons {own[1]}, dengan periode ragam utama.",
    )
    doc.heading(2, "Seismic system", "Sistem pemikul gaya seismik")
    why = (
        ("the least demanding one that is permitted", "yang paling ringan di antara yang diizinkan")
        if seismic.chosen
        else ("as the project file asks", "sesuai berkas proyek")
    )
    factors = (
        f"R = {n(system.r)}; Ω0 = {n(system.omega0)}; Cd = {n(system.cd)}; ρ = {n(seismic.rho)}"
    )
    doc.text(
        f"{system.title.en} (7.2.2, row {system.row}), {why[0]}. {factors}.",
        f"{system.title.id} (7.2.2, baris {system.row}), {why[1]}. {factors}.",
    )


def _class_source(doc: Document, hazard: Hazard) -> str:
    means = [f"N = {doc.number(hazard.mean_spt)}"] if hazard.mean_spt is not None else []
    means += [f"Vs = {doc.number(hazard.mean_vs)} m/s"] if hazard.mean_vs is not None else []
    log = doc.t(" and ", " dan ").join(means)
    if hazard.class_from == "default":
        return doc.t("assumed, as there is no soil data", "diasumsikan karena tak ada data tanah")
    if hazard.class_from == "given":
        return doc.t("as given", "sesuai masukan") + (f" ({log})" if log else "")
    return doc.t(f"from the mean {log} (5.4)", f"dari nilai rata-rata {log} (5.4)")


def base_shear(doc: Document, result: Result) -> None:
    seismic = result.analysis.seismic
    _modes(doc, seismic)
    doc.heading(2, "Base shear and scaling", "Geser dasar dan penskalaan")
    title = doc.t("Approximate period", "Periode pendekatan")
    derivation(doc, title, "SNI 1726 7.8.2", *workings.period(seismic))
    for axis, direction in (("X", seismic.x), ("Y", seismic.y)):
        title = doc.t(f"Along {axis}", f"Arah {axis}")
        derivation(doc, title, "SNI 1726 7.8.1, 7.9.1.4", *workings.base_shear(seismic, direction))
    doc.note(
        "Tc is the computed period of the mode with the most mass, W the seismic weight, Vt the "
        "modal base shear and f the factor that scales the modal forces.",
        "Tc adalah periode hitung ragam dengan massa terbesar, W berat seismik, Vt geser dasar "
        "ragam dan f faktor skala gaya ragam.",
    )
    if seismic.procedure == "static":
        doc.text(
            "The members are designed for the static forces; the modal ones are for comparison.",
            "Komponen didesain untuk gaya statik; gaya ragam hanya sebagai pembanding.",
        )
    _storey_forces(doc, seismic)
    doc.figure(
        shear_chart(doc, seismic),
        "Static against modal storey shear.",
        "Geser tingkat statik terhadap geser tingkat ragam.",
    )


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
    dual, least = seismic.system.kind == "dual", f"{100 * FRAME_ALONE:.0f} %"
    doc.note(
        "Shares of the storey shear in the elastic model."
        + f" The frames are designed for at least {least} of the seismic force (7.2.5.1)." * dual,
        "Bagian geser tingkat pada model elastik."
        + f" Rangka didesain untuk sedikitnya {least} gaya seismik (7.2.5.1)." * dual,
    )
    doc.figure(
        share_chart(doc, seismic),
        "How walls and frames share the storey shear.",
        "Pembagian geser tingkat antara dinding dan rangka.",
    )


def _modes(doc: Document, seismic: Seismic) -> None:
    doc.heading(2, "Modes", "Ragam getar")
    shares = [(mode.x, mode.y, mode.rz) for mode in seismic.modes]
    sums = accumulate(shares, lambda a, b: (a[0] + b[0], a[1] + b[1], a[2] + b[2]))
    rows = [
        [str(i), doc.fixed(mode.period, 3), *(doc.fixed(100 * s, 1) for s in (*share, *total))]
        for i, (mode, share, total) in enumerate(zip(seismic.modes, shares, sums, strict=True), 1)
    ]
    if len(rows) > _FIRST_MODES + 2:
        rows[_FIRST_MODES:-1] = [["…"] + [""] * 7]
    heads = [doc.t("Mode", "Ragam"), "T (s)", "X", "Y", "RZ", "ΣX", "ΣY", "ΣRZ"]
    doc.table("<1 >1 >1 >1 >1 >1 >1 >1", heads, rows)
    ritz = (" The higher modes are Ritz vectors.", " Ragam tinggi berupa vektor Ritz.")
    doc.note(
        "Shares of the mass in per cent. Each response is combined by CQC."
        + ritz[0] * seismic.ritz,
        "Partisipasi massa dalam persen. Tiap respons digabung dengan CQC."
        + ritz[1] * seismic.ritz,
    )


def _storey_forces(doc: Document, seismic: Seismic) -> None:
    heads: list[Cell] = [*doc.heads("Storey|Level (m)", "Tingkat|Elevasi (m)"), symbols("{w} (kN)")]
    for axis in "xy":
        heads += [
            symbols(f"{{F{axis}}}"),
            symbols(f"{{V{axis}}}"),
            symbols(f"{{f}}\u2009{{Vt_{axis}}}"),
        ]
    rows = []
    for storey in reversed(seismic.storeys):
        row = [storey.name, doc.fixed(storey.elevation / 1000, 2), doc.fixed(storey.weight / 1000)]
        for sway in (storey.x, storey.y):
            forces = (sway.static_force, sway.static_shear, sway.modal_shear)
            row += [doc.fixed(force / 1000, 1) for force in forces]
        rows.append(row)
    doc.table("<2.2 >1.4" + " >1" * (len(heads) - 2), heads, rows)
    doc.note(
        "In kN. F = V·w·hᵏ / Σw·hᵏ is the static force (7.8.3), with h from the base; V is the "
        "static storey shear and f Vt the modal one after scaling.",
        "Dalam kN. F = V·w·hᵏ / Σw·hᵏ adalah gaya statik (7.8.3), dengan h dari dasar; V geser "
        "tingkat statik dan f Vt geser tingkat ragam setelah diskalakan.",
    )
