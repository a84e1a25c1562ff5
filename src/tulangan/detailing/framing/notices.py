"""What framing tells the engineer: its repairs, its assumptions and why it left something out."""

from collections.abc import Iterable

from tulangan.detailing.model.building import Element
from tulangan.detailing.model.text import Notice, Text

_MESSAGES = {
    "base-found": Text(
        "The base is taken at {z:+.3f} m, where the columns and walls begin; they are fixed at "
        "their feet. Set building.base to choose another.",
        "Dasar struktur diambil pada {z:+.3f} m, di pangkal kolom dan dinding; semuanya dijepit "
        "di kakinya. Isi building.base untuk memilih elevasi lain.",
    ),
    "base-stepped": Text(
        "Columns or walls that begin above the base with nothing under them are taken as fixed "
        "to a higher foundation. Check that there is one.",
        "Kolom atau dinding yang berpangkal di atas dasar struktur tanpa apa pun di bawahnya "
        "dianggap terjepit pada fondasi yang lebih tinggi. Pastikan fondasi itu ada.",
    ),
    "end-snapped": Text(
        "Beams that stop short of a support or of each other were lengthened to meet it.",
        "Balok yang tidak mencapai tumpuan atau balok lanjutannya diperpanjang hingga bertemu.",
    ),
    "column-snapped": Text(
        "Columns that stop short of the concrete above or below were lengthened to meet it.",
        "Kolom yang tidak mencapai beton di atas atau di bawahnya diperpanjang hingga bertemu.",
    ),
    "section-varies": Text(
        "Members that change section between two supports are analysed and reinforced with the "
        "smaller section throughout.",
        "Komponen yang penampangnya berubah di antara dua tumpuan dianalisis dan ditulangi "
        "dengan penampang yang lebih kecil di sepanjang komponen.",
    ),
    "beams-merged": Text(
        "Beams that lie along each other and overlap in depth are designed as one deep beam.",
        "Balok yang berimpit memanjang dan bertumpang tindih tingginya didesain sebagai satu "
        "balok tinggi.",
    ),
    "stub-merged": Text(
        "Pieces too short to be members are taken as part of the joint or member that they "
        "adjoin, and have no design of their own.",
        "Potongan yang terlalu pendek untuk menjadi komponen dianggap bagian dari joint atau "
        "komponen di sebelahnya dan tidak didesain tersendiri.",
    ),
    "column-transferred": Text(
        "Columns stand on a beam or a wall, not on a column or a foundation.",
        "Ada kolom yang berdiri di atas balok atau dinding, bukan di atas kolom atau fondasi.",
    ),
    "beam-corner": Text(
        "Beams meet with nothing under them, and hold each other by bending and torsion.",
        "Ada balok yang bertemu tanpa tumpuan di bawahnya dan saling menahan melalui lentur "
        "dan torsi.",
    ),
    "beam-between-floors": Text(
        "Beams that meet a wall between floors are linked rigidly to it at the nearest floor; "
        "the wall's local bending there is not analysed.",
        "Balok yang bertemu dinding di antara dua lantai dihubungkan kaku ke dinding pada lantai "
        "terdekat; lentur lokal dinding di tempat itu tidak dianalisis.",
    ),
    "wall-snapped": Text(
        "Walls that stop short of a floor or of another wall were extended to meet it.",
        "Dinding yang tidak mencapai lantai atau dinding lain diperpanjang hingga bertemu.",
    ),
    "wall-small-opening": Text(
        "Wall openings of at most 600 mm each way are left out of the analysis, and get "
        "trimming bars.",
        "Bukaan dinding yang tiap sisinya paling besar 600 mm diabaikan dalam analisis, dan "
        "diberi tulangan tambahan di sekelilingnya.",
    ),
    "wall-part-weighs": Text(
        "Sills, parapets and narrow nibs of concrete walls only weigh: they are neither "
        "analysed nor reinforced.",
        "Dinding bawah jendela, parapet, dan sirip sempit pada dinding beton hanya menjadi "
        "beban: bagian itu tidak dianalisis dan tidak ditulangi.",
    ),
    "no-slabs": Text(
        "The model has no suspended slabs, so there are no rigid floors, no slab weight and no "
        "floor loads. Model the slabs if the building has them.",
        "Model tidak memiliki pelat lantai, sehingga tidak ada diafragma kaku, berat pelat, "
        "maupun beban lantai. Modelkan pelatnya jika bangunan memilikinya.",
    ),
    "level-without-slab": Text(
        "These levels have no slab, and so no rigid floor and no floor load: {names}.",
        "Lantai berikut tidak berpelat, sehingga tanpa diafragma kaku dan beban lantai: {names}.",
    ),
    "roof-beside-floor": Text(
        "Parts of these floors have nothing over them and take roof loads. If one is a terrace or "
        "a balcony, give it floor_live with [[override]].",
        "Sebagian lantai ini tidak beratap sehingga diberi beban atap. Jika bagian itu teras atau "
        "balkon, beri floor_live melalui [[override]].",
    ),
    "on-ground": Text(
        "Slabs on the ground and what stands on them or on the soil do not load the frame.",
        "Pelat di atas tanah serta benda yang berdiri di atasnya atau di tanah tidak membebani "
        "rangka.",
    ),
    "no-load-path": Text(
        "Members with no load path to the base are not designed. Their weight, {kn:.1f} kN, is "
        "put on the nearest members.",
        "Komponen tanpa jalur beban ke dasar struktur tidak didesain. Beratnya, {kn:.1f} kN, "
        "dibebankan pada komponen terdekat.",
    ),
    "part-without-load-path": Text(
        "A part of each of these elements has no load path. That part only weighs, and is not "
        "designed.",
        "Sebagian dari tiap elemen ini tidak memiliki jalur beban. Bagian itu hanya menjadi beban "
        "dan tidak didesain.",
    ),
    "grids-generated": Text(
        "The model has no grid; grid lines were drawn through its columns and walls.",
        "Model tidak memiliki grid; garis as dibuat melalui kolom dan dindingnya.",
    ),
}

NO_SUPPORT = Text(
    "It has no load path: no concrete column, wall, footing or supported beam holds it.",
    "Tidak ada jalur beban: tidak ada kolom, dinding, fondasi, atau balok bertumpuan yang "
    "memikulnya.",
)
NO_FOOT = Text(
    "It has no load path: it stands on no foundation, column, wall or supported beam.",
    "Tidak ada jalur beban: tidak berdiri di atas fondasi, kolom, dinding, atau balok bertumpuan.",
)
NO_CLEAR_LENGTH = Text(
    "It has no clear length: it lies within, or along, the concrete that holds it.",
    "Tidak memiliki panjang bersih: letaknya di dalam atau di sepanjang beton yang memikulnya.",
)
NO_PIER = Text(
    "It is too low or too narrow to act as a wall between floors, and only weighs.",
    "Terlalu rendah atau sempit untuk bekerja sebagai dinding antarlantai; hanya menjadi beban.",
)
INSIDE_ANOTHER = Text(
    "It lies within other concrete members.", "Letaknya di dalam komponen beton lain."
)
UNDER_BASE = Text(
    "It lies under the base set by building.base.",
    "Letaknya di bawah dasar struktur yang ditetapkan oleh building.base.",
)
ON_GROUND = Text(
    'It lies on the ground. If it is suspended, give it role = "slab".',
    'Pelat terletak di atas tanah. Jika pelat ini menggantung, beri role = "slab".',
)


class Notices:
    """Gathers one notice of each kind, with every element that it concerns."""

    def __init__(self) -> None:
        self._guids: dict[str, set[str]] = {}
        self._values: dict[str, dict[str, float | str]] = {}

    def add(self, code: str, elements: Iterable[Element] = (), **values: float | str) -> None:
        self._guids.setdefault(code, set()).update(e.guid for e in elements)
        self._values[code] = values

    def notices(self) -> tuple[Notice, ...]:
        return tuple(
            Notice(
                code,
                Text(text.en.format(**self._values[code]), text.id.format(**self._values[code])),
                tuple(sorted(self._guids[code])),
            )
            for code, text in _MESSAGES.items()
            if code in self._guids
        )

    def take(self, other: "Notices") -> None:
        for code, guids in other._guids.items():
            self._guids.setdefault(code, set()).update(guids)
        self._values |= other._values
