"""What the analysis assumed, and the rules that apply but that it does not compute."""

from tulangan.detailing.analysis.input_warnings import carries_walls
from tulangan.detailing.analysis.seismic.system import LoadSharing
from tulangan.detailing.model.analysis import LoadsUsed
from tulangan.detailing.model.check import Unchecked
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.seismic import Seismic
from tulangan.detailing.model.text import Notice, Text
from tulangan.detailing.settings.schema import Settings
from tulangan.detailing.sni.sni1726.systems import SYSTEMS, redundancy
from tulangan.detailing.sni.sni1727.live import USES
from tulangan.detailing.sni.sni1727.wind import RIGID_PERIOD


def _unchecked(clause: str, en: str, indonesian: str) -> Unchecked:
    return Unchecked(clause, Text(en, indonesian))


_FOUNDATIONS = _unchecked(
    "SNI 1726 7.13",
    "Foundations, overturning and settlement. The base is taken as fixed; its reactions are given.",
    "Fondasi, guling, dan penurunan. Dasar dianggap terjepit; reaksinya disediakan.",
)
_DIAPHRAGMS = _unchecked(
    "SNI 1726 7.3.1, 7.10",
    "Diaphragms, chords and collectors. Each floor is taken as rigid in its plane.",
    "Diafragma, kord, dan kolektor. Setiap lantai dianggap kaku pada bidangnya.",
)
_SEPARATION = _unchecked(
    "SNI 1726 7.12.3",
    "Separation from neighbouring buildings and across joints.",
    "Jarak pemisahan terhadap gedung di sebelahnya dan pada dilatasi.",
)
# It stands until the bars are known and the storeys' strengths have been compared.
WEAK_STOREY = _unchecked(
    "SNI 1726 7.3.2.2, 7.3.3.1",
    "Weak storey (vertical irregularities 5a and 5b).",
    "Tingkat lemah (ketidakberaturan vertikal 5a dan 5b).",
)
_TORSION = _unchecked(
    "SNI 1726 7.3.2.1",
    "Torsional and plan irregularities, as the model has no rigid floor.",
    "Ketidakberaturan torsi dan denah, karena model tidak memiliki lantai kaku.",
)
_REDUNDANCY = _unchecked(
    "SNI 1726 7.3.4.2",
    "The conditions for ρ = 1.0, which the project file gives.",
    "Syarat untuk ρ = 1,0 yang diberikan dalam berkas proyek.",
)
_BLOCKS = _unchecked(
    "SNI 1726 7.8, 7.9.1.4",
    "The system, period and least base shear of each block: the model holds separate blocks, "
    "which are taken as one building. Run each as a model of its own.",
    "Sistem, periode, dan geser dasar minimum tiap blok: model berisi blok-blok terpisah yang "
    "dianggap satu gedung. Jalankan tiap blok sebagai model tersendiri.",
)
_SOIL = _unchecked(
    "SNI 1726 5.3",
    "Soft clay, peat and liquefaction, which make a site SE or SF whatever the log's mean is.",
    "Lempung lunak, gambut, dan likuefaksi, yang menjadikan situs SE atau SF berapa pun "
    "nilai rata-rata data tanahnya.",
)
_COMPONENTS = _unchecked(
    "SNI 1726 9",
    "Earthquake forces on masonry, parapets, stairs and equipment, and their anchorage.",
    "Gaya gempa pada dinding pasangan, parapet, tangga, dan peralatan, serta angkurnya.",
)
_INFILL = _unchecked(
    "SNI 1726 7.7.3, 7.12.5",
    "The stiffness and strength of masonry infill, and the shorter period, short columns and soft "
    "or weak storey that it may cause; it only adds weight.",
    "Kekakuan dan kekuatan dinding pengisi, serta periode yang memendek, efek kolom pendek, dan "
    "tingkat lunak atau lemah akibatnya; dinding hanya menambah berat.",
)
_NO_WIND = _unchecked(
    "SNI 1727 26, 27",
    "Wind, as the project file gives no speed (loads.wind).",
    "Beban angin, karena berkas proyek tidak memberikan kecepatan angin (loads.wind).",
)
_WIND_REST = _unchecked(
    "SNI 1727 26.8, 27.3",
    "Wind on roofs and parapets, its torsional cases, speed-up over hills, and drift under wind.",
    "Angin pada atap dan parapet, kasus torsinya, efek topografi, dan simpangan akibat angin.",
)
_GUST = _unchecked(
    "SNI 1727 26.11.5",
    "The gust factor of a flexible building (period over 1 s); G = 0.85 is used.",
    "Faktor tiupan angin gedung fleksibel (periode di atas 1 detik); dipakai G = 0,85.",
)
_POINT_LOADS = _unchecked(
    "SNI 1727 4.4",
    "Concentrated live loads of Tabel 4.3-1.",
    "Beban hidup terpusat pada Tabel 4.3-1.",
)
_OTHER_LOADS = _unchecked(
    "SNI 1727 2.3.4, 3.2, 8.4",
    "Soil and water pressure, ponding, shrinkage, temperature and the order of construction.",
    "Tekanan tanah dan air, genangan, susut, suhu, dan urutan pelaksanaan.",
)
_NO_FLOORS = _unchecked(
    "SNI 1727 3.1, 4.3",
    "Floor loads and their mass, as the model has no slabs to take them. Model the slabs.",
    "Beban lantai dan massanya, karena model tidak memiliki pelat. Modelkan pelat lantai.",
)


def unchecked_rules(
    frame: Frame, settings: Settings, seismic: Seismic, loads: LoadsUsed, blocks: int
) -> tuple[Unchecked, ...]:
    unknown = {each.code for each in seismic.irregularities if each.present is None}
    period = max(seismic.x.computed_period, seismic.y.computed_period)
    severe = redundancy(seismic.hazard.category) > 1
    applying = (
        (_NO_FLOORS, not frame.panels),
        (_BLOCKS, blocks > 1),
        (_SOIL, seismic.hazard.class_from != "given"),
        (_FOUNDATIONS, True),
        (_DIAPHRAGMS, bool(frame.diaphragms)),
        (WEAK_STOREY, "V5a" in unknown),
        (_TORSION, "H1a" in unknown),
        (_REDUNDANCY, severe and seismic.rho == 1),
        (_INFILL, carries_walls(frame, settings)),
        (_COMPONENTS, seismic.hazard.category != "A"),
        (_SEPARATION, True),
        (_NO_WIND, loads.wind is None),
        (_WIND_REST, loads.wind is not None),
        (_GUST, loads.wind is not None and period > RIGID_PERIOD),
        (_POINT_LOADS, any(f.use in USES and USES[f.use].point for f in loads.floors)),
        (_OTHER_LOADS, True),
    )
    return tuple(rule for rule, applies in applying if applies)


def analysis_notices(
    settings: Settings, seismic: Seismic, sharing: LoadSharing, unstable: frozenset[str]
) -> tuple[Notice, ...]:
    notices = list(seismic.hazard.notices)
    if unstable:
        message = Text(
            "These members move with little or no resistance, so their forces mean nothing. "
            "Support or connect them.",
            "Elemen ini bergerak tanpa atau hampir tanpa tahanan, sehingga gaya dalamnya tidak "
            "bermakna. Beri tumpuan atau sambungkan.",
        )
        notices.append(Notice("mechanism", message, tuple(sorted(unstable))))
    if settings.building.redundancy not in (None, seismic.rho):
        message = Text(
            "Extreme torsional irregularity requires ρ = 1.3, which is used.",
            "Ketidakberaturan torsi berlebihan mensyaratkan ρ = 1,3, dan nilai itu dipakai.",
        )
        notices.append(Notice("redundancy-raised", message))
    system = seismic.system
    if system.kind in ("dual", "interactive") and not sharing.walls_lead:
        x, y = (f"{100 * share:.0f} %" for share in sharing.wall_shear)
        r = f"{min(system.r, SYSTEMS[system.frame].r):g}"
        message = Text(
            f"The walls take only {x} of the shear along X and {y} along Y, so the limits of the "
            f"moment frame alone apply too: its categories and drift, with R = {r}.",
            f"Dinding hanya memikul {x} gaya geser arah X dan {y} arah Y, sehingga batasan rangka "
            f"pemikul momen juga berlaku: KDS dan simpangannya, dengan R = {r.replace('.', ',')}.",
        )
        notices.append(Notice("walls-minor", message))
    return tuple(notices)
