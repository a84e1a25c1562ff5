"""Page one: the verdict, what fails and how to mend it, and what was skipped or assumed."""

from collections import Counter
from collections.abc import Sequence

from tulangan.detailing.analysis.rules import DRIFT_X, DRIFT_Y
from tulangan.detailing.model.result import Result, Verdict
from tulangan.detailing.model.schedule import KIND_NAMES
from tulangan.detailing.model.text import Notice, Text
from tulangan.detailing.outcomes import REVIEW, Failure, failures
from tulangan.detailing.settings.glossary import defaults_used
from tulangan.drawings.report.closing import default_value
from tulangan.drawings.report.document import Cell, Document, Tone, toned
from tulangan.drawings.report.formulas import clause, ratio

TONES: dict[Verdict, Tone] = {"pass": "pass", "fail": "fail", "incomplete": "warn"}
STAMPS: dict[Verdict, Text] = {
    "pass": Text("FOR REVIEW", "UNTUK DIPERIKSA"),
    "fail": Text("NOT FOR CONSTRUCTION", "TIDAK UNTUK PELAKSANAAN"),
    "incomplete": Text("INCOMPLETE", "BELUM LENGKAP"),
}
_HEADLINES: dict[Verdict, Text] = {
    "pass": Text(
        "PASS: every check that was made is met", "MEMENUHI semua pemeriksaan yang dilakukan"
    ),
    "fail": Text("FAIL: not for construction", "TIDAK MEMENUHI: tidak untuk pelaksanaan"),
    "incomplete": Text(
        "INCOMPLETE: nothing fails, but not all was designed",
        "BELUM LENGKAP: tidak ada yang gagal, tetapi belum semua didesain",
    ),
}
# What page one has room for.
_MOST_FAILURES = 10
_MOST_POINTS = 20
_LONGEST_POINT = 210
_MAIN_DEFAULTS = {
    "building.risk_category",
    "building.occupancy",
    "materials.fy",
    "loads.floor_dead",
    "loads.perimeter_wall",
}


def verdict(doc: Document, result: Result) -> None:
    project, failing = result.settings.project, failures(result)
    about = (project.name or result.building.name, project.location, project.number, project.date)
    doc.add(
        "title",
        text=doc.t("Structural calculation report", "Laporan perhitungan struktur"),
        under=" · ".join(_clipped(part, 90) for part in about if part),
    )
    headline, tone = doc.say(_HEADLINES[result.status]), TONES[result.status]
    doc.add("verdict", text=headline, tone=tone, under=doc.say(REVIEW))
    _key_figures(doc, result)
    _counts(doc, result)
    if failing:
        doc.caption("What fails, and how to mend it", "Yang gagal dan cara memperbaikinya")
        _failure_table(doc, failing[:_MOST_FAILURES], 4)
    if (more := len(failing) - _MOST_FAILURES) > 0:
        doc.note(
            f"{more} more rules fail: see the next page.",
            f"{more} ketentuan lain juga gagal: lihat halaman berikut.",
        )
    _open_points(doc, result, _MOST_POINTS - min(len(failing), _MOST_FAILURES - 1))


def contents(doc: Document, result: Result) -> None:
    doc.add("page")
    if rest := failures(result)[_MOST_FAILURES:]:
        doc.caption("What else fails", "Yang juga gagal")
        _failure_table(doc, rest, 8)
    doc.caption("Contents", "Daftar isi")
    doc.add("contents")
    doc.note(
        "Each check is put as demand ≤ capacity; its ratio is demand over capacity. Formulas are "
        "in N, mm and MPa unless they say otherwise. † marks a rule whose wording was not "
        "confirmed against the standard.",
        "Setiap pemeriksaan ditulis sebagai kebutuhan ≤ kapasitas; rasio adalah kebutuhan dibagi "
        "kapasitas. Rumus memakai N, mm dan MPa kecuali disebut lain. † menandai ketentuan yang "
        "rumusannya belum dicocokkan dengan naskah standar.",
    )


def _key_figures(doc: Document, result: Result) -> None:
    seismic, t, fixed = result.analysis.seismic, doc.t, doc.fixed
    hazard, total = seismic.hazard, result.schedule.total
    drifts = [check for check in result.checks if check.rule in (DRIFT_X, DRIFT_Y)]
    drift = max(drifts, key=lambda check: check.ratio)
    uncovered = sum(low.bars for low in result.fit.low_cover)
    facts: list[tuple[str, Cell]] = [
        (t("Codes", "Standar"), f"SNI 1726:{hazard.edition}, 1727:2020, 2847:2019"),
        (t("System", "Sistem"), f"{seismic.system.name}, R = {doc.number(seismic.system.r)}"),
        (
            t("Site", "Situs"),
            f"Ss {doc.number(hazard.ss)} g; S1 {doc.number(hazard.s1)} g; {hazard.site_class}",
        ),
        (t("Category; risk", "KDS; risiko"), f"{hazard.category}; {hazard.risk_category}"),
        (
            t("Storeys; height", "Tingkat; tinggi"),
            f"{len(seismic.storeys)}; {fixed(seismic.height / 1000, 2)} m",
        ),
        (
            t("Static shear X; Y", "Geser statik X; Y"),
            f"{fixed(seismic.x.static_shear / 1000)}; {fixed(seismic.y.static_shear / 1000)} kN",
        ),
        (
            t("Steel", "Baja tulangan"),
            f"{fixed(result.bars.mass / 1000, 2)} t; {fixed(total.kg_per_m3)} kg/m³",
        ),
        (t("Drift over its limit", "Simpangan / batas"), ratio(doc, drift.ratio, drift.ok)),
        (t("Bars that clash", "Batang berbenturan"), _bar_count(doc, result.fit.clashes.bars)),
        (t("Bars short of cover", "Batang kurang selimut"), _bar_count(doc, uncovered)),
    ]
    cells = [cell for name, value in facts for cell in (toned(name, "dim"), value)]
    doc.table("< <3 < <2", (), (cells[i : i + 4] for i in range(0, len(cells), 4)))


def _bar_count(doc: Document, count: int) -> Cell:
    return toned(doc.fixed(count), "warn") if count else "0"


def _counts(doc: Document, result: Result) -> None:
    rows: list[list[Cell]] = []
    for kind, name in KIND_NAMES.items():
        outcomes = [o for o in result.outcomes if o.kind == kind]
        count = Counter(o.status for o in outcomes)
        if outcomes:
            worst = max((o.utilisation for o in outcomes if o.checks), default=None)
            rows.append(
                [
                    doc.say(name),
                    str(count["pass"]),
                    toned(str(count["fail"]), "fail") if count["fail"] else "0",
                    toned(str(count["skipped"]), "warn") if count["skipped"] else "0",
                    str(count["other"]),
                    "–" if worst is None else ratio(doc, worst, not count["fail"]),
                ]
            )
    heads = doc.heads(
        "Elements|Pass|Fail|Not designed|Out of scope|Highest ratio",
        "Elemen|Memenuhi|Gagal|Tidak didesain|Di luar lingkup|Rasio tertinggi",
    )
    doc.table("<1 >1 >1 >1 >1 >1", heads, rows)


def _failure_table(doc: Document, failing: Sequence[Failure], most_marks: int) -> None:
    heads = doc.heads(
        "Rule|Clause|Where|Ratio|Remedy for the worst",
        "Ketentuan|Pasal|Letak|Rasio|Perbaikan untuk yang terburuk",
    )
    rows = (
        (
            doc.say(failure.check.rule.title),
            clause(failure.check),
            _where(doc, failure, most_marks),
            ratio(doc, failure.check.ratio, False),
            doc.say(failure.check.remedy),
        )
        for failure in failing
    )
    doc.table("<2.2 <1.7 <2.1 > <3.6", heads, rows)


def _where(doc: Document, failure: Failure, most_marks: int) -> str:
    if not failure.outcomes:
        return failure.check.combination or doc.t("The building", "Bangunan")
    kinds = Counter(outcome.kind for outcome in failure.outcomes)
    counted = [
        f"{kinds[kind]} {doc.t(name.en + 's' * (kinds[kind] > 1), name.id).lower()}"
        for kind, name in KIND_NAMES.items()
        if kinds[kind]
    ]
    return f"{', '.join(counted)}: {doc.some(failure.marks, most_marks)}"


def _open_points(doc: Document, result: Result, room: int) -> None:
    doc.caption("What was skipped or assumed", "Yang dilewati atau diasumsikan")
    points: list[Cell] = []
    if count := len(result.building.resized):
        resized = doc.t(
            f"The sections of {count} elements differ from the model: change the model to match.",
            f"Penampang {count} elemen berbeda dari model: sesuaikan modelnya.",
        )
        points.append(toned(resized, "fail"))
    skipped = Counter(doc.say(o.reason) for o in result.outcomes if o.status == "skipped")
    told = [
        doc.t(f"Not designed ({count}): {reason}", f"Tidak didesain ({count}): {reason}")
        for reason, count in skipped.most_common(max(room // 2, 1))
    ]
    points += [toned(_clipped(text, _LONGEST_POINT), "warn") for text in told]
    points += _main_defaults(doc, result)
    by_code: dict[str, list[Notice]] = {}
    for notice in result.notices:
        by_code.setdefault(notice.code, []).append(notice)
    # What touches the whole building comes before the repairs of single elements.
    for first, *like in sorted(
        by_code.values(), key=lambda n: (bool(n[0].guids), -len(n[0].guids))
    ):
        more = doc.t(f" (and {len(like)} like it)", f" (dan {len(like)} yang sejenis)")
        if first.code != "resized":
            points.append(_clipped(doc.say(first.message), _LONGEST_POINT) + more * bool(like))
    label = doc.t("Not checked: ", "Tidak diperiksa: ")
    points += [label + _clipped(doc.say(u.what), _LONGEST_POINT) for u in result.unchecked]
    if points:
        doc.add("list", items=points[:room])
    counts = len(result.notices), len(result.unchecked), len(defaults_used(result.settings))
    doc.note(
        "The last chapters list in full what was not designed, {} warnings, {} rules that are not "
        "checked and {} defaults used.".format(*counts),
        "Bab-bab terakhir memuat lengkap yang tidak didesain, {} peringatan, {} ketentuan yang "
        "tidak diperiksa dan {} nilai bawaan yang dipakai.".format(*counts),
    )


def _main_defaults(doc: Document, result: Result) -> list[str]:
    told = [
        f"{doc.say(default.meaning.about)} {default_value(doc, default)}"
        for default in defaults_used(result.settings)
        if default.key in _MAIN_DEFAULTS
    ]
    return [doc.t("By default: ", "Nilai bawaan: ") + "; ".join(told) + "."] if told else []


def _clipped(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"
