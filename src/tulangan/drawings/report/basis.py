"""The model, the materials, the loads and their combinations."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from tulangan.detailing.model.forces import Combination
from tulangan.detailing.model.result import Result
from tulangan.detailing.model.schedule import KIND_NAMES, HostKind, grade_name
from tulangan.detailing.settings.glossary import OCCUPANCY_TITLES
from tulangan.detailing.settings.write import settings_data, toml_value
from tulangan.detailing.sni.sni2847.materials import CONCRETE_WEIGHT, concrete_modulus
from tulangan.drawings.naming import natural
from tulangan.drawings.report.document import Cell, Document
from tulangan.drawings.report.formulas import symbols
from tulangan.drawings.report.model_picture import model_picture

_CASE_SYMBOLS = {"DEAD": "D", "LIVE": "L", "ROOF": "Lr", "RAIN": "R"}
_MOST_OVERRIDES = 60


def model(doc: Document, result: Result) -> None:
    options, materials, n = result.settings.analysis, result.settings.materials, doc.number
    doc.heading(1, "Model and materials", "Model dan material")
    doc.figure(
        model_picture(doc, result),
        "The structure as analysed, coloured by verdict. X and Y are the building's own axes.",
        "Struktur yang dianalisis, diwarnai menurut hasilnya. X dan Y adalah sumbu bangunan.",
    )
    beam, column, wall, torsion, zone = map(
        n,
        (
            options.beam_stiffness,
            options.column_stiffness,
            options.wall_stiffness,
            options.torsion_stiffness,
            options.rigid_zone,
        ),
    )
    doc.text(
        f"A linear space frame with rigid floors, fixed at its base. Cracked stiffness is {beam} "
        f"Ig for beams, {column} for columns, {wall} for walls and {torsion} in torsion; {zone} of "
        "each joint is rigid.",
        "Rangka ruang linier dengan diafragma kaku, terjepit di dasar. Kekakuan retak diambil "
        f"{beam} Ig untuk balok, {column} untuk kolom, {wall} untuk dinding dan {torsion} untuk "
        f"torsi; faktor zona kaku join {zone}.",
    )
    fy, fyt = (f"{n(f)} MPa ({grade_name(f)})" for f in (materials.fy, materials.fyt))
    cover, slab_cover, weight = (
        n(materials.cover),
        n(materials.slab_cover),
        n(CONCRETE_WEIGHT * 1e6),
    )
    doc.text(
        f"Main bars have fy = {fy} and hoops fyt = {fyt}. Cover is {cover} mm in beams and columns "
        f"and {slab_cover} mm in slabs. Concrete weighs {weight} kN/m³, each cubic metre once.",
        f"Tulangan utama fy = {fy}, sengkang fyt = {fyt}. Selimut {cover} mm pada balok dan "
        f"kolom, {slab_cover} mm pada pelat. Berat beton {weight} kN/m³, tiap meter kubik "
        "dihitung sekali.",
    )
    _sections(doc, result)
    _overrides(doc, result)


def _sections(doc: Document, result: Result) -> None:
    frame = result.frame
    found: defaultdict[tuple[HostKind, float], Counter[str]] = defaultdict(Counter)
    for lift in frame.lifts:
        found["column", lift.fc][lift.section.label] += 1
    for span in frame.spans:
        found["beam", span.fc][f"{span.b:.0f} x {span.h:.0f}"] += 1
    for panel in frame.panels:
        found["slab", panel.fc][f"{panel.thickness:.0f}"] += 1
    for pier in frame.piers:
        found["wall", pier.fc][f"{pier.thickness:.0f}"] += 1
    heads: list[Cell] = [
        *doc.heads("Member|Sections in mm (count)", "Komponen|Penampang dalam mm (jumlah)"),
        symbols("{fc} (MPa)"),
        symbols("{Ec} (MPa)"),
    ]
    rows = (
        (
            doc.say(KIND_NAMES[kind]),
            "; ".join(f"{s} ({sizes[s]})".replace(" ", "\xa0") for s in sorted(sizes, key=natural)),
            doc.number(fc),
            doc.fixed(concrete_modulus(fc)),
        )
        for (kind, fc), sizes in found.items()
    )
    doc.table("< <1 > >", heads, rows)


def _overrides(doc: Document, result: Result) -> None:
    entries = settings_data(result.settings).get("override", [])
    rows = []
    for number, entry in enumerate(entries[:_MOST_OVERRIDES], 1):
        chosen = [
            f"{key}: {doc.some(entry.pop(key), 2 if key == 'guid' else 6)}"
            for key in ("type", "storey", "guid")
            if key in entry
        ]
        said = "; ".join(f"{key} = {toml_value(value)}" for key, value in entry.items())
        rows.append((str(number), "; ".join(chosen) or doc.t("All", "Semua"), said))
    if rows:
        doc.caption("Overrides in the project file", "Koreksi (override) dalam berkas proyek")
        doc.table("> <3 <2", doc.heads("No.|Elements|Sets", "No.|Elemen|Menetapkan"), rows)
    if (more := len(entries) - len(rows)) > 0:
        doc.note(f"{more} more are in results.json.", f"{more} lainnya ada di results.json.")


def loads(doc: Document, result: Result) -> None:
    used, fixed = result.analysis.loads, doc.fixed
    doc.heading(1, "Loads", "Pembebanan")
    heads = doc.heads(
        "Use|Levels|Area (m²)|Dead|Live|Of which partitions|Roof live|Rain",
        "Fungsi|Lantai|Luas (m²)|Mati|Hidup|Termasuk partisi|Hidup atap|Hujan",
    )
    rows = (
        [
            doc.say(OCCUPANCY_TITLES.get(floor.use)) or floor.use,
            doc.some(floor.levels, 5),
            fixed(floor.area / 1e6),
            *(
                fixed(pressure * 1000, 2) if pressure else "–"
                for pressure in (
                    floor.load.dead,
                    floor.load.live,
                    floor.partitions,
                    floor.load.roof,
                    floor.load.rain,
                )
            ),
        ]
        for floor in used.floors
    )
    doc.table("< <1 > > > > > >", heads, rows)
    if used.floors:
        reduced = (
            ("Live load is reduced by SNI 1727 4.7.", "Beban hidup direduksi menurut SNI 1727 4.7.")
            if used.live_reduced
            else ("Live load is not reduced.", "Beban hidup tidak direduksi.")
        )
        doc.note(
            f"Pressures in kPa; dead load is beyond self-weight. {reduced[0]}",
            f"Tekanan dalam kPa; beban mati di luar berat sendiri. {reduced[1]}",
        )
    doc.table(
        "< <1 >",
        doc.heads("Case|Source|Total (kN)", "Kasus|Sumber|Jumlah (kN)"),
        (
            (_CASE_SYMBOLS.get(t.case, t.case), doc.say(t.title), fixed(t.total / 1000, 1))
            for t in used.totals
        ),
    )
    if wind := used.wind:
        speed, pressure = doc.number(wind.speed), doc.number(wind.roof_pressure * 1000, 3)
        x, y = (fixed(shear / 1000, 1) for shear in wind.shears)
        doc.text(
            f"Wind on the main frame (SNI 1727 27.3): V = {speed} m/s, exposure {wind.exposure}, "
            f"qh = {pressure} kPa. Its base shear is {x} kN along X and {y} kN along Y.",
            f"Angin pada rangka utama (SNI 1727 27.3): V = {speed} m/s, eksposur {wind.exposure}, "
            f"qh = {pressure} kPa. Geser dasarnya {x} kN pada arah X dan {y} kN pada arah Y.",
        )


def combinations(doc: Document, result: Result) -> None:
    analysis = result.analysis
    doc.heading(1, "Load combinations", "Kombinasi pembebanan")
    doc.text(
        "SNI 1726 4.2.2 and 7.4. The factor on D holds the vertical earthquake 0.2 SDS, and those "
        f"on E hold ρ = {doc.number(analysis.basis.rho)}, with 100 % along one axis and 30 % along "
        "the other. Lr is roof live load, R rain and W wind.",
        "SNI 1726 4.2.2 dan 7.4. Faktor D memuat gempa vertikal 0,2 SDS, dan faktor E memuat "
        f"ρ = {doc.number(analysis.basis.rho)}, dengan 100 % pada satu arah dan 30 % pada arah "
        "lainnya. Lr adalah beban hidup atap, R hujan dan W angin.",
    )
    _combination_table(doc, analysis.combinations)
    spans, lifts = len(analysis.overstrength_spans), len(analysis.overstrength_lifts)
    if spans or lifts:
        doc.text(
            f"With overstrength (7.4.3), for {spans} beams and {lifts} columns that carry a "
            "discontinuous column or wall:",
            f"Dengan kuat lebih (7.4.3), untuk {spans} balok dan {lifts} kolom yang memikul kolom "
            "atau dinding yang tidak menerus:",
        )
        _combination_table(doc, analysis.overstrength)


def _combination_table(doc: Document, listed: Sequence[Combination]) -> None:
    cells = [(str(i), doc.decimals(c.name).replace("-", "−")) for i, c in enumerate(listed, 1)]
    half = (len(cells) + 1) // 2
    pairs = zip(cells[:half], [*cells[half:], ("", "")], strict=False)
    doc.table("> <1 > <1", (), ((*left, *right) for left, right in pairs))
