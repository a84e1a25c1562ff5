"""The rules that walls and diagonally reinforced coupling beams are checked against."""

from dataclasses import replace

from tulangan.detailing.design.rules import HOOK_STEPS
from tulangan.detailing.model.check import Rule, Step
from tulangan.detailing.model.text import Text


def _rule(
    name: str, clause: str, title: tuple[str, str], unit: str, *steps: Step, confirmed: bool = True
) -> Rule:
    source = clause if clause.startswith("SNI") else f"SNI 2847 {clause}"
    return Rule(name, source, Text(*title), unit, confirmed, False, steps)


def _strength(
    name: str, clause: str, title: tuple[str, str], unit: str, *steps: Step, confirmed: bool = True
) -> Rule:
    return replace(_rule(name, clause, title, unit, *steps, confirmed=confirmed), strength=True)


_DEPTH_LIMIT = Step("clim", "{lw}/(600·1.5·max({δu}/{hw}; 0.005))", "mm")
_STRESS = Step("σ", "1000·{P}/{Ag} + 10^6·{M}·{y}/{Ig}", "MPa"), Step("σlim", "0.2·{f'c}", "MPa")
_CONFINING = (
    Step("ρ", "max(0.3·({Ag}/{Ach} − 1); 0.09)·{f'c}/{fyt}"),
    Step("Ash", "{ρ}·{s}·{bc}", "mm²"),
)

FLANGED = _strength(
    "wall.flanged-bending",
    "18.10.5, 11.5.2, 22.4",
    ("Axial force and bending of the flanged section", "Aksial dan lentur penampang bersayap"),
    "",
    Step("e", "1000·{Mu}/{Pu}", "mm"),
    Step("φMn", "φMn({e}; {Ast})", "kNm"),
    Step("r", "{Mu}/{φMn}"),
)
BENDING = _strength(
    "wall.bending",
    "11.5.2, 18.10.2.3, 22.4",
    ("Axial force and biaxial bending of the leg", "Aksial dan lentur biaksial segmen dinding"),
    "",
    Step("ry", "ry({λ}·{Pu}; {Mu})"),
    Step("rz", "rz((1 − {λ})·{Pu}; {Muz})"),
    Step("r", "{ry} + {rz}"),
)
NET_BENDING = _strength(
    "wall.opening-bending",
    "18.10.5.1, 11.5.2",
    ("Axial force and bending at a small opening", "Aksial dan lentur pada bukaan kecil"),
    "",
    Step("ry", "ry({Pu}; {Mu}; {Ast})"),
    Step("r", "{ry} + {rz}"),
    confirmed=False,
)
OUT_OF_PLANE = _strength(
    "wall.out-of-plane",
    "11.4.1.3, 6.6.4.5; SNI 1726 7.11.1",
    ("Bending out of the plane", "Lentur tak sebidang"),
    "",
    Step("r", "r({Pu}; {Muz})"),
    confirmed=False,
)
SECOND_ORDER = Rule(
    "wall.second-order",
    "SNI 2847 6.2.6, 6.6.4.5",
    Text("Moment magnifier of a slender wall", "Faktor pembesaran momen dinding langsing"),
    "",
    False,
    steps=(
        Step("Pc", "π^2·0.4·{Ec}·{Ig}/(1 + {βdns})/{lu}^2/1000", "kN"),
        Step("δ", "min(1/max(1 − {Pu}/(0.75·{Pc}); 0.02); 50)"),
    ),
)
AXIAL = _strength(
    "wall.axial",
    "11.4.2.1, 22.4.2",
    ("Axial compression", "Tekan aksial"),
    "kN",
    Step("φPn,max", "0.65·0.8·(0.85·{f'c}·({Ag} − {Ast}) + {fy}·{Ast})/1000", "kN"),
)
SHEAR = _strength(
    "wall.shear",
    "18.10.4, 18.10.8, 11.5.4, 21.2.4.1",
    ("Shear in the plane", "Geser sebidang"),
    "kN",
    Step("ρt", "{Av}/({t}·{s})"),
    Step("Vn", "{Acv}·min({αc}·√{f'c} + {ρt}·{fy}; {kmax}·√{f'c})/1000", "kN"),
    Step("φVn", "{φ}·{Vn}", "kN"),
)
SLIDING = _strength(
    "wall.sliding",
    "18.10.9, 22.9",
    ("Shear friction at the construction joints", "Geser friksi pada sambungan pengecoran"),
    "kN",
    Step("φVn", "0.75·min(max({Avf}·{fy}/1000 + {Nu}; 0); {Vmax})", "kN"),
    confirmed=False,
)
CROSS_SHEAR = _strength(
    "wall.cross-shear",
    "11.5.5, 22.5",
    ("Shear out of the plane", "Geser tak sebidang"),
    "kN",
    Step("Vc", "0.17·{kc}·√{f'c}·{l}·{d}/1000", "kN"),
    Step("φVn", "0.75·({Vc} + {Vs})", "kN"),
    confirmed=False,
)
PIER_CROSS_SHEAR = _strength(
    "wall.pier-cross-shear",
    "18.10.8.1, 18.7.6",
    (
        "Capacity shear across a wall pier that is like a column",
        "Geser kapasitas tak sebidang pilar dinding serupa kolom",
    ),
    "kN",
    Step("Ve", "2000·{Mpr}/{lu}", "kN"),
    Step("Vc", "0.17·{kc}·√{f'c}·{l}·{d}/1000", "kN"),
    Step("Vs", "min({Av}·{fyt}/{s}; {kmax}·√{f'c}·{l})·{d}/1000", "kN"),
    Step("φVn", "0.75·({Vc} + {Vs})", "kN"),
    confirmed=False,
)
FLOOR_ANCHORAGE = _strength(
    "wall.floor-anchorage",
    "SNI 1726 7.11.2",
    ("Anchorage of the wall to the floor", "Pengangkuran dinding ke lantai"),
    "kN",
    Step("Fp", "max(0.4·{SDS}; 0.2)·{Ie}·{Wp}", "kN"),
    Step("φTn", "0.9·{k}·{As}·{fy}/1000", "kN"),
    confirmed=False,
)
VERTICAL_STEEL = _rule(
    "wall.vertical-steel",
    "18.10.2.1, 18.10.4.3, 11.6.2",
    ("Least vertical steel", "Rasio tulangan vertikal minimum"),
    "%",
)
HORIZONTAL_STEEL = _rule(
    "wall.horizontal-steel",
    "18.10.2.1, 11.6.2",
    ("Least horizontal steel", "Rasio tulangan horizontal minimum"),
    "%",
)
SPACING = _rule(
    "wall.spacing",
    "18.10.2.1, 18.10.8.1, 11.7.2, 11.7.3",
    ("Spacing of the bars", "Spasi tulangan"),
    "mm",
    confirmed=False,
)
CURTAINS = _rule(
    "wall.curtains",
    "18.10.2.2, 11.7.2.3, 25.2.1",
    ("Thickness for two curtains and their laps", "Tebal untuk dua lapis tulangan dan lewatannya"),
    "mm",
)
BAR_GAP = _rule("wall.bar-gap", "25.2.3", ("Clear gap between bars", "Spasi bersih tulangan"), "mm")
COVER = _rule("wall.cover", "20.6.1.3.1", ("Cover of a wall", "Selimut beton dinding"), "mm")
WEB_TIES = _rule(
    "wall.web-ties",
    "11.7.4.1, 25.7.2.1, 10.7.6.5",
    ("Spacing of crossties in the web", "Spasi ikat silang pada badan dinding"),
    "mm",
    confirmed=False,
)
JAMB_BARS = _rule(
    "wall.jamb-bars",
    "11.7.5.1",
    ("Bars beside an opening", "Tulangan di tepi bukaan"),
    "mm",
    confirmed=False,
)
LAP_ROOM = _rule(
    "wall.lap-room",
    "25.5.2, 18.10.2.3, 18.7.4.3",
    ("Height for the laps of the vertical bars", "Tinggi untuk lewatan tulangan vertikal"),
    "mm",
)
ANCHORAGE = _rule(
    "wall.anchorage",
    "25.4.3, 25.4.9, 18.10.2.3",
    ("Anchorage of the starter bars", "Penyaluran stek dinding"),
    "mm",
    *HOOK_STEPS,
    Step("ldc", "max(0.24·{fy}·{db}/√{f'c}; 0.043·{fy}·{db}; 200)", "mm"),
    Step("la", "max({ldh}; {ldc} + {D}/2 + {db})", "mm"),
)
PIER_STEEL = _rule(
    "wall.pier-steel",
    "18.10.8.1, 18.7.4.1",
    ("Steel of a wall pier that is like a column", "Rasio tulangan pilar dinding serupa kolom"),
    "%",
    confirmed=False,
)
PLAIN_EDGE_DEPTH = _rule(
    "wall.edge-depth",
    "18.10.6.2",
    ("Neutral axis without a boundary element", "Garis netral tanpa elemen batas"),
    "mm",
    Step("c0", "", "mm"),
    _DEPTH_LIMIT,
)
PLAIN_EDGE_STRESS = _rule(
    "wall.edge-stress",
    "18.10.6.3",
    ("Stress without a boundary element", "Tegangan tanpa elemen batas"),
    "MPa",
    *_STRESS,
)
BOUNDARY_LENGTH = _rule(
    "wall.boundary-length",
    "18.10.6.2, 18.10.6.3, 18.10.6.4",
    ("Length of the boundary element in this leg", "Panjang elemen batas pada segmen ini"),
    "mm",
    _DEPTH_LIMIT,
    *_STRESS,
    Step("c", "c({Pu})", "mm"),
    Step("lbe", "min(max({c} − 0.1·{lw}; {c}/2); {lw})", "mm"),
)
BOUNDARY_WIDTH = _rule(
    "wall.boundary-width",
    "18.10.6.4",
    ("Thickness of the boundary element", "Tebal elemen batas"),
    "mm",
)
PIERCED_BOUNDARY = _rule(
    "wall.boundary-opening",
    "18.10.6.4",
    ("Width of an opening within a boundary element", "Lebar bukaan di dalam elemen batas"),
    "mm",
    confirmed=False,
)
BOUNDARY_COLUMN = _rule(
    "wall.boundary-column",
    "18.10.6.4",
    ("Hoop spacing of a column that is a boundary element", "Spasi sengkang kolom elemen batas"),
    "mm",
)
COLUMN_HELD_BARS = _rule(
    "wall.boundary-column-bars",
    "18.10.6.4",
    ("Spacing hx in a column that is a boundary element", "Spasi hx pada kolom elemen batas"),
    "mm",
)
CONFINEMENT = _rule(
    "wall.confinement",
    "18.10.6.4, 18.7.5.4",
    ("Confining steel of the boundary element", "Tulangan pengekang elemen batas"),
    "mm²",
    *_CONFINING,
)
HOOP_SPACING = _rule(
    "wall.hoop-spacing",
    "18.10.6.4, 18.7.5.3",
    ("Hoop spacing in the boundary element", "Spasi sengkang elemen batas"),
    "mm",
)
HELD_BARS = _rule(
    "wall.held-bars",
    "18.10.6.4, 18.7.5.2",
    ("Spacing hx of held bars", "Spasi hx tulangan yang ditumpu"),
    "mm",
)
TIED_EDGE = _rule(
    "wall.tied-edge",
    "18.10.6.5",
    ("Hoop spacing at an edge with much steel", "Spasi sengkang pada tepi bertulangan rapat"),
    "mm",
)

DIAGONAL_SHEAR = _strength(
    "coupling.shear",
    "18.10.7.4, 21.2.4.4",
    ("Shear carried by the diagonal bars", "Geser yang dipikul tulangan diagonal"),
    "kN",
    Step("Vu", "max({Va}; 2000·{Mu}/{ln}) + {Nu}·{tanα}", "kN"),
    Step("Vn", "min(2·{Avd}·{fy}·{sinα}; 0.83·√{f'c}·{bw}·{h})/1000", "kN"),
    Step("φVn", "0.85·{Vn}", "kN"),
)
COUPLING_MIDSPAN = _strength(
    "coupling.midspan",
    "18.10.7.4, 9.5.2",
    ("Bending where the diagonal bars cross", "Lentur di persilangan tulangan diagonal"),
    "kNm",
    Step("φMn", "0.9·{k}·{As}·{fy}·{z}/10^6", "kNm"),
    confirmed=False,
)
DIAGONAL_ROOM = _rule(
    "coupling.width",
    "18.10.7.4, 25.2.1",
    ("Width for two groups of diagonal bars", "Lebar untuk dua kelompok tulangan diagonal"),
    "mm",
)
DIAGONAL_EMBEDMENT = _rule(
    "coupling.embedment",
    "18.10.7.4",
    ("Embedment of the diagonal bars", "Penyaluran tulangan diagonal"),
    "mm",
    confirmed=False,
)
COUPLING_CONFINEMENT = _rule(
    "coupling.confinement",
    "18.10.7.4",
    ("Confining steel of a coupling beam", "Tulangan pengekang balok kopel"),
    "mm²",
    *_CONFINING,
    confirmed=False,
)
COUPLING_HOOPS = _rule(
    "coupling.hoop-spacing",
    "18.10.7.4",
    ("Spacing of a coupling beam's hoops and legs", "Spasi sengkang dan kaki sengkang balok kopel"),
    "mm",
)
