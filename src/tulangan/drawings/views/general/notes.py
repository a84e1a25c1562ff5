"""General notes: what holds on every sheet, and what the design leaves open."""

from collections import Counter
from collections.abc import Iterator

from tulangan.detailing.model.schedule import grade_name
from tulangan.detailing.outcomes import REVIEW
from tulangan.drawings.callouts import lengths_text
from tulangan.drawings.members import concrete_strengths
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import Group
from tulangan.drawings.sheet.signs import LEFT, Style
from tulangan.drawings.sheet.table import Cell, Row, heading
from tulangan.drawings.views.common.tables import note_table
from tulangan.drawings.views.context import Context

_WIDTH = 130.0  # mm on paper, of the text in a table
_FAULTS_LISTED = 40
_STARTERS = "starters"  # in the code of a notice that tells the site how far to carry them
_RED = Style(align="left", layer=Layer.FAIL)


def general_notes(context: Context) -> Iterator[Group]:
    say = context.say
    rows = [
        [Cell(str(n)), Cell(note, LEFT, widest=_WIDTH)] for n, note in enumerate(_notes(context), 1)
    ]
    yield from note_table(context, say("GENERAL NOTES", "CATATAN UMUM"), [], rows)
    rows = [[heading(name, style=LEFT), Cell(value, LEFT)] for name, value in _basis(context)]
    yield from note_table(
        context, say("MATERIALS AND DESIGN BASIS", "MATERIAL DAN DASAR PERENCANAAN"), [], rows
    )


def materials_note(context: Context) -> str:
    frame, materials = context.frame, context.result.settings.materials
    grades = context.grades(concrete_strengths(frame))
    main, hoops = grade_name(materials.fy), grade_name(materials.fyt)
    return context.say(
        f"Concrete {grades}. Main bars {main}; hoops {hoops}.",
        f"Beton {grades}. Tulangan utama {main}; sengkang {hoops}.",
    )


def open_points(context: Context) -> Iterator[Group]:
    say, result, language = context.say, context.result, context.language
    faults = [
        f"{say('Building', 'Bangunan')}: {check.rule.title.of(language)} ({check.rule.clause})"
        for check in result.checks
        if not check.ok
    ]
    faults = [*dict.fromkeys(faults), *context.fault_lines(context.faults)]
    if len(faults) > _FAULTS_LISTED:
        faults[_FAULTS_LISTED:] = [_more(context, len(faults) - _FAULTS_LISTED)]
    rows: list[Row] = [[Cell(fault, _RED, widest=_WIDTH)] for fault in faults]
    yield from note_table(context, say("WHAT FAILS", "YANG TIDAK MEMENUHI SYARAT"), [], rows, True)
    reasons = Counter(
        o.reason.of(language) for o in result.outcomes if o.status == "skipped" and o.reason
    )
    rows = [
        [Cell(str(count)), Cell(reason, LEFT, widest=_WIDTH)]
        for reason, count in reasons.most_common(_FAULTS_LISTED)
    ]
    head = [[heading(say("No.", "JUMLAH")), heading(say("REASON", "ALASAN"))]]
    yield from note_table(
        context, say("ELEMENTS NOT DESIGNED", "ELEMEN YANG TIDAK DIDESAIN"), head, rows
    )
    rows = [
        [Cell(point.what.of(language), LEFT, widest=_WIDTH)]
        for point in result.unchecked[:_FAULTS_LISTED]
    ]
    if rows and (more := len(result.unchecked) - len(rows)):
        rows.append([Cell(_more(context, more), LEFT)])
    title = say("NOT CHECKED: LEFT TO THE ENGINEER", "TIDAK DIPERIKSA: MENJADI TUGAS PERENCANA")
    yield from note_table(context, title, [], rows)


def _more(context: Context, count: int) -> str:
    return context.say(f"{count} more: see the report.", f"{count} lainnya: lihat laporan.")


def _fit_notes(context: Context) -> list[str]:
    fit = context.result.fit
    clashing, uncovered = fit.clashes.bars, sum(low.bars for low in fit.low_cover)
    note = context.say(
        f"As drawn, {clashing} bars clash with another and {uncovered} lack their cover. The "
        "report says where; the engineer must settle them before fixing.",
        f"Menurut gambar, {clashing} batang berbenturan dan {uncovered} kurang selimut. Letaknya "
        "ada di laporan; perencana harus menyelesaikannya sebelum perakitan.",
    )
    return [note] if clashing or uncovered else []


def _notes(context: Context) -> list[str]:
    say, stock = context.say, context.number(context.result.settings.detailing.stock_length)
    return [
        REVIEW.of(context.language),
        say(
            "Sizes are in millimetres and levels in metres, to the top of structural concrete. "
            "Written sizes govern; do not scale.",
            "Ukuran dalam milimeter dan elevasi dalam meter, pada muka atas beton struktur. "
            "Ikuti ukuran tertulis; jangan mengukur dari gambar.",
        ),
        say(
            "Read them with the calculation report and with the architectural and services "
            "drawings. Report any difference to the engineer before work starts.",
            "Baca bersama laporan perhitungan serta gambar arsitektur dan MEP. Laporkan setiap "
            "perbedaan kepada perencana sebelum pekerjaan dimulai.",
        ),
        say(
            "Foundations, stairs, steel work and masonry are not designed here. The foundation "
            "designer must provide the depth that the starter bars need.",
            "Fondasi, tangga, struktur baja, dan pasangan bata tidak didesain di sini. Perencana "
            "fondasi harus menyediakan kedalaman yang diperlukan stek.",
        ),
        say(
            "Cover is measured to the outermost bar, hoops included. Hold it with spacers.",
            "Selimut diukur sampai tulangan terluar, termasuk sengkang. Jaga dengan beton tahu "
            "(decking).",
        ),
        say(
            "Bend bars cold. Do not weld them, and do not bend them again once they are cast in.",
            "Tulangan dibengkokkan dalam keadaan dingin. Jangan dilas, dan jangan dibengkokkan "
            "ulang setelah tertanam.",
        ),
        say(
            "Lap bars only where shown. The lengths in the details govern over the table. Stock "
            f"bars are {stock} m long.",
            "Sambungan lewatan hanya pada tempat yang tergambar. Panjang pada detail lebih "
            f"menentukan daripada tabel. Panjang batang stok {stock} m.",
        ),
        say(
            "A hoop spacing is the most allowed; keep the number of hoops given for each zone. "
            "Alternate the hooks of successive crossties.",
            "Jarak sengkang adalah jarak maksimum; pasang sesuai jumlah pada tiap zona. Kait "
            "ikat silang yang berurutan dipasang berselang-seling.",
        ),
        say(
            "Column hoops go on through the beam-column joint, and beam bars lie as the joint "
            "details show.",
            "Sengkang kolom diteruskan di dalam hubungan balok-kolom (HBK), dan tulangan balok "
            "dipasang sesuai detail HBK.",
        ),
        say(
            "Make no opening or chase that is not shown without the engineer's approval.",
            "Lubang atau bobokan yang tidak tergambar harus disetujui perencana.",
        ),
        *(n.message.of(context.language) for n in context.result.notices if _STARTERS in n.code),
        *_fit_notes(context),
    ]


def _basis(context: Context) -> list[tuple[str, str]]:
    say, number, frame = context.say, context.number, context.frame
    materials, seismic = context.result.settings.materials, context.result.analysis.seismic
    hazard, system, design = seismic.hazard, seismic.system, context.design
    members = (
        (say("beams", "balok"), frame.spans, [span.cover for span in design.spans]),
        (say("columns", "kolom"), frame.lifts, [lift.cover for lift in design.lifts]),
        (say("slabs", "pelat"), frame.panels, [panel.cover for panel in design.panels]),
        (say("walls", "dinding"), frame.piers, [pier.steel.cover for pier in design.piers]),
    )
    rows = [(say("Codes", "Standar"), f"SNI 2847:2019, SNI 1726:{hazard.edition}, SNI 1727:2020")]
    for name, parts, covers in members:
        if parts:
            grades = context.grades(part.fc for part in parts)
            cover = f"; {say('cover', 'selimut')} {lengths_text(covers)} mm" if any(covers) else ""
            rows.append((f"{say('Concrete', 'Beton')}, {name}", grades + cover))
    factors = f"R {number(system.r)}; Ω0 {number(system.omega0)}; Cd {number(system.cd)}"
    spectrum = f"SDS {number(hazard.spectrum.sds, 3)} g; SD1 {number(hazard.spectrum.sd1, 3)} g"
    return [
        *rows,
        (
            say("Main bars", "Tulangan utama"),
            f"{grade_name(materials.fy)}; fy {number(materials.fy)} MPa",
        ),
        (say("Hoops", "Sengkang"), f"{grade_name(materials.fyt)}; fyt {number(materials.fyt)} MPa"),
        (say("Largest aggregate", "Agregat maksimum"), f"{number(materials.aggregate)} mm"),
        (say("Site class", "Kelas situs"), f"{hazard.site_class}; {spectrum}"),
        (
            say("Risk category", "Kategori risiko"),
            f"{hazard.risk_category}; Ie {number(hazard.importance)}",
        ),
        (say("Seismic design category", "Kategori desain seismik"), hazard.category),
        (say("System", "Sistem struktur"), f"{system.title.of(context.language)}\n{factors}"),
    ]
