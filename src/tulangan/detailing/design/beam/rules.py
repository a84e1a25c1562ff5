"""The rules that beams are checked against."""

from tulangan.detailing.design.rules import HOOK_STEPS
from tulangan.detailing.model.check import Rule, Step
from tulangan.detailing.model.text import Text

_FLEXURE = (
    Step("Mu", "{M} + {Mt}", "kNm"),
    Step("As", "{n}·π·{db}²/4", "mm²"),
    Step("d", "", "mm"),
    Step("a", "{β1}·{c}", "mm"),
    Step("Cc", "0.85·{f'c}·{b}·{a}/1000", "kN"),
    Step("Cc", "0.85·{f'c}·({bw}·{a} + ({bf} − {bw})·{hf})/1000", "kN"),
    Step("T", "{As}·{fs}/1000", "kN"),
    Step("Cs", "{T} − {Cc}", "kN"),
    Step("Mn", "({Cc}·({d} − {yc}) + {Cs}·({d} − {ys}))/1000", "kNm"),
    Step("εt", "0.003·({dt} − {c})/{c}"),
    Step("φ", "max(0.65 + 0.25·({εt} − {εy})/(0.005 − {εy}); 0.65)"),
    Step("φMn", "{φ}·{k}·{Mn}", "kNm"),
)

HOGGING = Rule(
    "beam.hogging",
    "SNI 2847 9.5.2, 22.2",
    Text("Hogging moment", "Momen negatif"),
    "kNm",
    confirmed=True,
    strength=True,
    steps=_FLEXURE,
)
SAGGING = Rule(
    "beam.sagging",
    "SNI 2847 9.5.2, 22.2",
    Text("Sagging moment", "Momen positif"),
    "kNm",
    confirmed=True,
    strength=True,
    steps=_FLEXURE,
)
STRAIN = Rule(
    "beam.strain",
    "SNI 2847 9.3.3.1",
    Text("Net tensile strain", "Regangan tarik neto"),
    "‰",
    confirmed=False,
)
LEAST_STEEL = Rule(
    "beam.least-steel",
    "SNI 2847 9.6.1.2, 18.6.3.1",
    Text("Least flexural steel", "Tulangan lentur minimum"),
    "mm²",
    confirmed=False,
    steps=(Step("As,min", "max(0.25·√{f'c}; 1.4)·{bw}·{d}/{fy}", "mm²"),),
)
MOST_STEEL = Rule(
    "beam.most-steel",
    "SNI 2847 18.6.3.1",
    Text("Most flexural steel", "Rasio tulangan maksimum"),
    "%",
    confirmed=True,
)
_SHARE = (Step("Mreq", "{k}·{Mn}", "kNm"),)
FACE_BALANCE = Rule(
    "beam.face-balance",
    "SNI 2847 18.6.3.2, 18.4.2.2",
    Text(
        "Sagging against hogging strength at a face",
        "Kuat momen positif terhadap negatif di muka joint",
    ),
    "kNm",
    confirmed=True,
    steps=_SHARE,
)
SPAN_BALANCE = Rule(
    "beam.span-balance",
    "SNI 2847 18.6.3.2, 18.4.2.2",
    Text("Least strength along the span", "Kuat momen terkecil sepanjang bentang"),
    "kNm",
    confirmed=True,
    steps=_SHARE,
)
AXIAL = Rule(
    "beam.axial",
    "SNI 2847 9.5.2.1, 18.6.4.7",
    Text("Axial compression in a beam", "Tekan aksial pada balok"),
    "kN",
    confirmed=False,
)
_SHEAR = (
    Step("Vc", "0.17·{kc}·√{f'c}·{bw}·{d}/1000", "kN"),
    Step("Ab", "{kα}·π·{dt}²/4", "mm²"),
    Step("Av", "max({n}·{Ab} − 2·{At/s}·{s}; 0)", "mm²"),
    Step("Vs", "min({Av}·{fyt}·{d}/{s}; 0.66·√{f'c}·{bw}·{d})/1000", "kN"),
    Step("φVn", "0.75·({Vc} + {Vs})", "kN"),
)
SHEAR = Rule(
    "beam.shear",
    "SNI 2847 9.5.3, 22.5",
    Text("Shear", "Geser"),
    "kN",
    confirmed=True,
    strength=True,
    steps=_SHEAR,
)
CAPACITY_SHEAR = Rule(
    "beam.capacity-shear",
    "SNI 2847 18.6.5",
    Text("Shear from the probable moments", "Geser dari momen Mpr"),
    "kN",
    confirmed=True,
    strength=True,
    steps=(Step("Ve", "({M1} + {M2})/{ln} + {Vg}", "kN"), *_SHEAR),
)
NOMINAL_SHEAR = Rule(
    "beam.nominal-shear",
    "SNI 2847 18.4.2.3",
    Text("Shear from the nominal moments or 2E", "Geser dari momen nominal atau 2E"),
    "kN",
    confirmed=True,
    strength=True,
    steps=(Step("Ve", "min(({M1} + {M2})/{ln} + {Vg}; {V2E})", "kN"), *_SHEAR),
)
CUT_OFF_SHEAR = Rule(
    "beam.cut-off-shear",
    "SNI 2847 9.7.3.5",
    Text("Shear where bars stop in tension", "Geser di titik putus tulangan tarik"),
    "kN",
    confirmed=False,
)
LATERAL_SHEAR = Rule(
    "beam.lateral-shear",
    "SNI 2847 22.5",
    Text("Sideways shear", "Geser arah samping"),
    "kN",
    confirmed=True,
    strength=True,
)
TORSION = Rule(
    "beam.torsion",
    "SNI 2847 22.7.6.1, 9.5.4.3",
    Text("Hoops for shear and torsion", "Sengkang untuk geser dan torsi"),
    "mm²/mm",
    confirmed=True,
    strength=True,
    steps=(
        Step("At/s", "{Tu}·10⁶/(0.75·1.7·{Aoh}·{fyt})", "mm²/mm"),
        Step("Al", "max({At/s}·{ph}·{fyt}; 0.42·√{f'c}·{bw}·{h} − 0.175·{bw}·{ph})/{fy}", "mm²"),
        Step("A/s", "max({Av/s} + 2·{At/s}; {n}·{At/s})", "mm²/mm"),
    ),
)
TORSION_SECTION = Rule(
    "beam.torsion-section",
    "SNI 2847 22.7.7.1",
    Text("Section size for shear and torsion", "Ukuran penampang untuk geser dan torsi"),
    "MPa",
    confirmed=True,
    strength=True,
    steps=(
        Step("vu", "√(({Vu}·1000/({bw}·{d}))² + ({Tu}·10⁶·{ph}/(1.7·{Aoh}²))²)", "MPa"),
        Step("φvn", "0.75·({Vc}·1000/({bw}·{d}) + 0.66·√{f'c})", "MPa"),
    ),
)
HANGER = Rule(
    "beam.hanger",
    "SNI 2847 R9.7.6.2.1",
    Text("Hanger hoops under a carried beam", "Sengkang penggantung di bawah balok anak"),
    "kN",
    confirmed=False,
    strength=True,
)
HOOP_SPACING = Rule(
    "beam.hoop-spacing",
    "SNI 2847 9.6.3.3, 9.7.6, 18.4.2.4, 18.6.3.3, 18.6.4",
    Text("Hoop spacing", "Spasi sengkang"),
    "mm",
    confirmed=False,
    steps=(
        Step("sv", "{kα}·min({d}; 1200)/{m}", "mm"),
        Step("sa", "{n}·{Ab}·{fyt}/(max(0.062·√{f'c}; 0.35)·{bw})", "mm"),
        Step("sT", "min({ph}/8; 300)", "mm"),
        Step("st", "min(16·{db}; 48·{dt}; {b})", "mm"),
        Step("sb", "min({b}/2; 300)", "mm"),
        Step("so", "min({d}/4; 6·{db}; 150)", "mm"),
        Step("si", "min({d}/4; 8·{db}; 24·{dt}; 300)", "mm"),
        Step("sl", "min({d}/4; 100)", "mm"),
        Step("cos α", ""),
    ),
)
BAR_GAP = Rule(
    "beam.bar-gap",
    "SNI 2847 25.2.1",
    Text("Clear gap between bars", "Spasi bersih tulangan"),
    "mm",
    confirmed=True,
)
SIDE_COVER = Rule(
    "beam.side-cover",
    "SNI 2847 20.6.1.3.1",
    Text("Side cover that the bars leave", "Selimut samping yang tersisa"),
    "mm",
    confirmed=True,
)
LAYER_GAP = Rule(
    "beam.layer-gap",
    "SNI 2847 25.2.2",
    Text("Clear gap between layers", "Spasi bersih antarlapis tulangan"),
    "mm",
    confirmed=False,
)
BRACING = Rule(
    "beam.bracing",
    "SNI 2847 9.2.3.1",
    Text("Length without sideways support", "Panjang tanpa tumpuan lateral"),
    "mm",
    confirmed=False,
)
CRACK_SPACING = Rule(
    "beam.crack-spacing",
    "SNI 2847 24.3.2",
    Text("Bar spacing for crack control", "Spasi tulangan untuk kontrol retak"),
    "mm",
    confirmed=False,
)
SIDE_BARS = Rule(
    "beam.side-bars",
    "SNI 2847 9.7.2.3, 9.7.5.1",
    Text("Spacing of side bars", "Spasi tulangan pinggang"),
    "mm",
    confirmed=True,
)
HELD_BARS = Rule(
    "beam.held-bars",
    "SNI 2847 18.6.4.2",
    Text("Spacing of bars held by a hoop leg", "Spasi tulangan yang ditumpu kaki sengkang"),
    "mm",
    confirmed=False,
)
ANCHORAGE = Rule(
    "beam.anchorage",
    "SNI 2847 25.4.2, 25.4.3, 9.7.3.8, 18.8.2.2, 18.8.5.1",
    Text("Anchorage of bars at an end", "Penyaluran tulangan di ujung"),
    "mm",
    confirmed=False,
    steps=(
        *HOOK_STEPS,
        Step("ldc", "max(0.24·{fy}·{db}/√{f'c}; 0.043·{fy}·{db}; 200)", "mm"),
        Step("ld", "max({fy}·{ψt}·{ψs}·{db}/(1.1·1.5·√{f'c}); 300)", "mm"),
        Step("la", "{k}·{ldh}", "mm"),
        Step("la", "{k}·{ld}", "mm"),
    ),
)
HOOK_ROOM = Rule(
    "beam.hook-room",
    "SNI 2847 25.3.1, 20.6.1",
    Text("Hooks that find no concrete", "Kait yang tidak muat dalam beton"),
    "",
    confirmed=True,
)
LAP_PLACE = Rule(
    "beam.lap-place",
    "SNI 2847 18.6.3.3, 9.7.7.5",
    Text("Laps outside the zone allowed", "Sambungan lewatan di luar zona yang diizinkan"),
    "mm",
    confirmed=False,
)
SPAN_DEPTH = Rule(
    "beam.span-depth",
    "SNI 2847 18.6.2.1(a)",
    Text("Clear span of at least 4d", "Bentang bersih minimal 4d"),
    "mm",
    confirmed=True,
)
WIDTH = Rule(
    "beam.width", "SNI 2847 18.6.2.1(b)", Text("Least width", "Lebar minimum"), "mm", confirmed=True
)
OVERHANG = Rule(
    "beam.overhang",
    "SNI 2847 18.6.2.1(c)",
    Text("Width beyond the column", "Lebar balok di luar kolom"),
    "mm",
    confirmed=True,
)
TIE_SIZE = Rule(
    "beam.tie-size",
    "SNI 2847 18.13.3.2",
    Text("Least side of a tie beam", "Sisi terkecil sloof"),
    "mm",
    confirmed=False,
)
DEPTH = Rule(
    "beam.depth",
    "SNI 2847 9.3.1.1",
    Text("Depth that needs no deflection check", "Tinggi minimum tanpa hitungan lendutan"),
    "mm",
    confirmed=True,
)
LIVE_DEFLECTION = Rule(
    "beam.live-deflection",
    "SNI 2847 24.2.2",
    Text("Deflection under live load", "Lendutan akibat beban hidup"),
    "mm",
    confirmed=False,
)
LONG_DEFLECTION = Rule(
    "beam.long-term-deflection",
    "SNI 2847 24.2.2, 24.2.4",
    Text("Long-term deflection", "Lendutan jangka panjang"),
    "mm",
    confirmed=False,
    steps=(
        Step("λ", "2/(1 + 50·{ρc})"),
        Step("Δ", "{λ}·{Δs} + {ΔL}", "mm"),
    ),
)
DIAGONALS = Rule(
    "beam.coupling-diagonals",
    "SNI 2847 18.10.7.2",
    Text(
        "Shear of a short coupling beam without diagonal bars",
        "Geser balok kopel pendek tanpa tulangan diagonal",
    ),
    "kN",
    confirmed=True,
)
