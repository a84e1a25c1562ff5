"""Which views go on which sheets, and what each sheet's title block says."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from tulangan.detailing.model.result import Result
from tulangan.detailing.outcomes import REVIEW
from tulangan.detailing.settings.schema import Project
from tulangan.detailing.sni.sni2847.seismic import FIRST_HOOP
from tulangan.drawings.naming import listed_names
from tulangan.drawings.sheet.layout import Group, Page, Sheet, pack
from tulangan.drawings.sheet.lettering import SMALL, wrapped
from tulangan.drawings.sheet.signs import LEFT
from tulangan.drawings.sheet.table import Cell, Row, heading
from tulangan.drawings.sheet.title_block import Heading, Stamp, border, scales_of
from tulangan.drawings.views.beams.coupling import coupling_details
from tulangan.drawings.views.beams.elevation import beam_elevations
from tulangan.drawings.views.beams.schedule import beam_schedule
from tulangan.drawings.views.bending_schedule import bending_schedule
from tulangan.drawings.views.columns.elevation import column_elevations
from tulangan.drawings.views.columns.schedule import column_schedule, storey_key
from tulangan.drawings.views.common.tables import note_table
from tulangan.drawings.views.context import Context
from tulangan.drawings.views.general.legend import legend
from tulangan.drawings.views.general.notes import general_notes, materials_note, open_points
from tulangan.drawings.views.general.standard_details import anchorage_table, hook_table
from tulangan.drawings.views.joints.plan import joint_details
from tulangan.drawings.views.plans.floor import FloorPlans
from tulangan.drawings.views.plans.framing import framing_plans
from tulangan.drawings.views.slabs.plan import slab_plans
from tulangan.drawings.views.slabs.schedule import slab_schedule
from tulangan.drawings.views.slabs.section import slab_sections
from tulangan.drawings.views.typical import names_of, typical_runs, typical_stacks
from tulangan.drawings.views.walls.elevation import wall_elevations
from tulangan.drawings.views.walls.legs import Walls
from tulangan.drawings.views.walls.schedule import wall_schedule
from tulangan.drawings.views.walls.section import wall_sections

_CONTENTS_WIDTH = 70.0


@dataclass(frozen=True)
class _Series:
    """The sheets of one DXF file, numbered S3-01, S3-02 and so on after its `digit`."""

    digit: int
    file: str
    title: str
    pages: Sequence[Page]
    notes: Sequence[str] = ()

    @property
    def numbered(self) -> list[tuple[str, Page]]:
        return [(f"S{self.digit}-{n:02d}", page) for n, page in enumerate(self.pages, 1)]


def project_of(result: Result) -> Project:
    project = result.settings.project
    return project if project.name else project.model_copy(update={"name": result.building.name})


def drawing_set(result: Result) -> dict[str, list[Sheet]]:
    """The sheets of each file, in order. A kind of member that the building lacks has no file."""
    context = Context(result)
    details = [series for series in _details(context) if series.pages]
    every = [_general(context, details), *details]
    count, project = sum(len(series.pages) for series in every), project_of(result)
    files: dict[str, list[Sheet]] = {}
    position, common = 0, _common_notes(context)
    for series in every:
        for number, page in series.numbered:
            position += 1
            notes, stamps = [*common, *series.notes], _stamps(context, page)
            place = f"{position} / {count}"
            words = Heading(number, series.title, place, notes, stamps, _contents(page))
            sheet = Sheet(number, series.title, page, border(page, words, project))
            files.setdefault(f"S{series.digit}-{series.file}", []).append(sheet)
    return files


def _details(context: Context) -> Iterator[_Series]:
    """S1 to S7, each with its views and the notes beside its title block."""
    say, runs, stacks = context.say, typical_runs(context), typical_stacks(context)

    plans, walls = FloorPlans(context.frame), Walls(context)

    def pages(*parts: Iterable[Group]) -> list[Page]:
        return pack(list(chain(*parts)), context.paper)

    marks = say(
        "A ringed number is the bar's mark in the bending schedule (S7).",
        "Angka dalam lingkaran adalah nomor batang pada daftar pembengkokan (lembar S7).",
    )
    yield _Series(
        1,
        "framing-plans",
        say("FRAMING PLANS", "DENAH STRUKTUR"),
        pages(
            framing_plans(context, plans, names_of(runs), names_of(stacks), walls.elevation_names)
        ),
        [
            say(
                "LK: column elevation (S2). LB: beam elevation (S3), written at the start of its "
                "run. J: joint detail (S4). LD: wall elevation (S6).",
                "LK: tampak kolom (S2). LB: tampak balok (S3), ditulis di awal lajurnya. J: "
                "detail HBK (S4). LD: tampak dinding (S6).",
            )
        ],
    )
    yield _Series(
        2,
        "columns",
        say("COLUMN REINFORCEMENT", "PENULANGAN KOLOM"),
        pages(
            column_schedule(context),
            storey_key(context, stacks),
            column_elevations(context, stacks),
        ),
        [
            marks,
            say(
                "The plans (sheets S1) show which way each column is turned.",
                "Arah penampang kolom mengikuti denah (lembar S1).",
            ),
        ],
    )
    yield _Series(
        3,
        "beams",
        say("BEAM REINFORCEMENT", "PENULANGAN BALOK"),
        pages(beam_schedule(context), beam_elevations(context, runs)),
        [
            marks,
            say(
                "The left end of an elevation is the span that bears its LB name on the plan.",
                "Ujung kiri tampak adalah bentang yang bertanda LB pada denah.",
            ),
            say(
                f"The first hoop stands at most {FIRST_HOOP:.0f} mm from the face of a support.",
                f"Sengkang pertama paling jauh {FIRST_HOOP:.0f} mm dari muka tumpuan.",
            ),
            say(
                "The elevations govern over the schedule: hoops may be closer at laps and where "
                "another beam bears.",
                "Gambar tampak lebih menentukan daripada tabel: sengkang dapat lebih rapat pada "
                "lewatan dan di tumpuan balok anak.",
            ),
        ],
    )
    yield _Series(
        4,
        "joints",
        say("BEAM-COLUMN JOINTS", "DETAIL HUBUNGAN BALOK-KOLOM"),
        pages(joint_details(context)),
        [
            say(
                "Other joints of a type may be turned or mirrored. Their bars follow the beam "
                "and column elevations.",
                "HBK lain yang setipe dapat terputar atau tercermin. Tulangannya mengikuti "
                "tampak balok dan kolom.",
            )
        ],
    )
    yield _Series(
        5,
        "slabs",
        say("SLAB REINFORCEMENT", "PENULANGAN PELAT"),
        pages(slab_plans(context, plans), slab_schedule(context), slab_sections(context)),
        [marks, say("Carry the top bars on chairs.", "Tulangan atas ditopang dengan cakar ayam.")],
    )
    yield _Series(
        6,
        "walls",
        say("WALL REINFORCEMENT", "PENULANGAN DINDING GESER"),
        pages(
            wall_schedule(walls),
            wall_sections(walls),
            wall_elevations(walls),
            coupling_details(context),
        ),
        [
            marks,
            say(
                "2D13-200: a bar on each face, at 200 mm. 4/2D10-100: hoops with four legs across "
                "the wall and two along it.",
                "2D13-200: satu batang pada tiap muka, berjarak 200 mm. 4/2D10-100: sengkang "
                "dengan empat kaki tegak lurus dinding dan dua kaki searah dinding.",
            ),
            say(
                "The list beside each storey of an elevation holds all the bars of that wall. A "
                "section also serves walls that are its mirror image.",
                "Daftar di samping tiap tingkat memuat semua batang dinding itu. Potongan juga "
                "berlaku untuk dinding yang merupakan cerminannya.",
            ),
            say(
                "Coupling beams without diagonal bars are with the other beams (sheets S3).",
                "Balok kopel tanpa tulangan diagonal digambar bersama balok lain (lembar S3).",
            ),
        ],
    )
    yield _Series(
        7,
        "bending-schedule",
        say("BAR BENDING SCHEDULE", "DAFTAR PEMBENGKOKAN TULANGAN"),
        pages(bending_schedule(context)),
        [
            say(
                "Shapes are not to scale. The cut length allows for the bends. bbs.xlsx gives "
                "the bars by member and the cutting plan.",
                "Bentuk digambar tanpa skala. Panjang potong sudah memperhitungkan tekukan. "
                "Rincian per elemen dan rencana potong ada di bbs.xlsx.",
            )
        ],
    )


def _general(context: Context, details: Sequence[_Series]) -> _Series:
    """The drawing list names its own sheets too, so it is made until their number is settled."""
    title = context.say("DRAWING LIST AND GENERAL NOTES", "DAFTAR GAMBAR DAN CATATAN UMUM")
    parts = general_notes, legend, anchorage_table, hook_table, open_points
    notes = [group for part in parts for group in part(context)]
    pages = pack(notes, context.paper, downwards=True)
    while True:
        series = _Series(0, "general", title, pages)
        pages = pack(
            [*_drawing_list(context, [series, *details]), *notes], context.paper, downwards=True
        )
        if len(pages) <= len(series.pages):
            return _Series(0, "general", title, pages)


def _contents(page: Page) -> str:
    return listed_names(name for view, _ in page.views for name in view.names)


def _drawing_list(context: Context, every: Sequence[_Series]) -> Iterator[Group]:
    say, rows = context.say, []
    for series in every:
        for number, page in series.numbered:
            contents = "\n".join(wrapped(_contents(page), _CONTENTS_WIDTH, SMALL, most=3))
            rows.append(
                [
                    heading(number),
                    Cell(series.title, LEFT),
                    Cell(contents, LEFT),
                    Cell(scales_of(page)),
                ]
            )
    titles = "No.", say("TITLE", "JUDUL"), say("CONTENTS", "ISI"), say("SCALE", "SKALA")
    head: list[Row] = [list(map(heading, titles))]
    return note_table(context, say("DRAWING LIST", "DAFTAR GAMBAR"), head, rows)


def _common_notes(context: Context) -> list[str]:
    say, result = context.say, context.result
    notes = [REVIEW.of(context.language)]
    if context.faults:
        notes.append(
            say(
                "Some members of this building fail: see the S0 sheets.",
                "Sebagian elemen bangunan ini gagal: lihat lembar S0.",
            )
        )
    if skipped := sum(outcome.status == "skipped" for outcome in result.outcomes):
        notes.append(
            say(
                f"Elements not designed: {skipped}. See the S0 sheets.",
                f"{skipped} elemen tidak didesain: lihat lembar S0.",
            )
        )
    return [
        *notes,
        say(
            "Sizes in mm, levels in m. General notes: sheet S0.",
            "Ukuran dalam mm, elevasi dalam m. Catatan umum: lembar S0.",
        ),
        materials_note(context),
    ]


def _stamps(context: Context, page: Page) -> list[Stamp]:
    say, result, stamps = context.say, context.result, []
    refusal = say("NOT FOR CONSTRUCTION", "TIDAK UNTUK PELAKSANAAN")
    if not all(check.ok for check in result.checks):
        reason = say(
            "The building as a whole fails a check. See the report.",
            "Bangunan secara keseluruhan tidak memenuhi syarat. Lihat laporan.",
        )
        stamps.append(Stamp(refusal, reason))
    elif any(view.failing for view, _ in page.views):
        reason = say(
            "This sheet shows members that fail. See the report.",
            "Lembar ini memuat elemen yang gagal. Lihat laporan.",
        )
        stamps.append(Stamp(refusal, reason))
    if count := len(result.building.resized):
        reason = say(
            f"The project file changes the section of {count} elements. Update the model to match.",
            f"Berkas proyek mengubah penampang {count} elemen. Sesuaikan modelnya.",
        )
        stamps.append(
            Stamp(say("SIZES DIFFER FROM THE MODEL", "DIMENSI BERBEDA DARI MODEL"), reason)
        )
    return stamps
