"""The rules that columns are checked against."""

from tulangan.detailing.design.rules import HOOK_STEPS
from tulangan.detailing.model.check import Rule, Step
from tulangan.detailing.model.text import Text

BENDING = Rule(
    "column.bending",
    "SNI 2847 10.5.1, 22.4, 6.6.4",
    Text("Axial force with biaxial bending", "Gaya aksial dengan lentur biaksial"),
    "kNm",
    confirmed=True,
    strength=True,
    steps=(
        Step("Ast", "{n}·π·{db}²/4", "mm²"),
        Step("Mu", "√({Muy}² + {Muz}²)", "kNm"),
        Step("φMn", "φMn({Pu}; {θ}°)", "kNm"),
    ),
)
AXIAL = Rule(
    "column.axial",
    "SNI 2847 22.4.2",
    Text("Axial compression", "Tekan aksial"),
    "kN",
    confirmed=True,
    strength=True,
    steps=(
        Step("Po", "(0.85·{f'c}·({Ag} − {Ast}) + {fy}·{Ast})/1000", "kN"),
        Step("φPn,max", "{φ·α}·{Po}", "kN"),
    ),
)
TENSION = Rule(
    "column.tension",
    "SNI 2847 22.4.3",
    Text("Axial tension", "Tarik aksial"),
    "kN",
    confirmed=False,
    strength=True,
)
SECOND_ORDER = Rule(
    "column.second-order",
    "SNI 2847 6.2.6, 6.6.4",
    Text("Moment magnifier of a slender column", "Faktor pembesaran momen kolom langsing"),
    "",
    confirmed=False,
    steps=(
        Step("λ", "{klu}/√({Ig}/{Ag})"),
        Step("λmax", ""),
        Step("Pc", "π²·0.4·{Ec}·{Ig}/((1 + {βdns})·{klu}²·1000)", "kN"),
        Step("δ", "max({Cm}/(1 − {Pu}/(0.75·{Pc})); 1)"),
        Step("δs", "1/(1 − {Q})"),
    ),
)
LEAST_STEEL = Rule(
    "column.least-steel",
    "SNI 2847 10.6.1.1, 18.7.4.1",
    Text("Least steel", "Rasio tulangan minimum"),
    "%",
    confirmed=True,
)
MOST_STEEL = Rule(
    "column.most-steel",
    "SNI 2847 10.6.1.1, 18.7.4.1",
    Text("Most steel", "Rasio tulangan maksimum"),
    "%",
    confirmed=True,
)
LAP_STEEL = Rule(
    "column.lap-steel",
    "SNI 2847 R10.6.1.1",
    Text("Most steel within a lap", "Rasio tulangan maksimum di sambungan lewatan"),
    "%",
    confirmed=False,
)
BAR_GAP = Rule(
    "column.bar-gap",
    "SNI 2847 25.2.3",
    Text("Clear gap between bars", "Spasi bersih tulangan"),
    "mm",
    confirmed=True,
)
SHEAR = Rule(
    "column.shear",
    "SNI 2847 22.5, 18.3.3, 18.4.3.1, 18.7.6",
    Text("Shear, with that of the end moments", "Geser, termasuk dari momen ujung"),
    "kN",
    confirmed=False,
    strength=True,
    steps=(
        Step("M1", "min({Mpr1}; {Mb1})", "kNm"),
        Step("M2", "min({Mpr2}; {Mb2})", "kNm"),
        Step("Ve", "({M1} + {M2})/{lu}", "kN"),
        Step("Ve", "min(({Mn1} + {Mn2})/{lu}; {VΩ})", "kN"),
        Step("Vu", "max({Ve}; {Va})", "kN"),
        Step("Vc", "0.17·{kc}·√{f'c}·{bw}·{d}/1000", "kN"),
        Step("Av", "{n}·π·{dt}²/4", "mm²"),
        Step("Vs", "min({Av}·{fyt}·{d}/{s}; 0.66·√{f'c}·{bw}·{d})/1000", "kN"),
        Step("φVn", "0.75·({Vc} + {Vs})", "kN"),
    ),
)
_CONFINING = (
    Step("Ash/s", "{ρ}·{bc}", "mm²/mm"),
    Step("A/s", "{n}·π·{dt}²/(4·{s})", "mm²/mm"),
    Step("A/s", "π·{dt}²·(1 − {dt}/{Dc})/{s}", "mm²/mm"),
)
CONFINEMENT = Rule(
    "column.confinement",
    "SNI 2847 18.7.5.4, 25.7.3.3",
    Text("Confining steel", "Tulangan pengekang"),
    "mm²/mm",
    confirmed=True,
    steps=(
        Step("ρh", "max(0.3·({Ag}/{Ach} − 1); 0.09)·{f'c}/{fyt}"),
        Step("ρs", "max(0.45·({Ag}/{Ach} − 1); 0.12)·{f'c}/{fyt}"),
        Step("ρo", "0.45·({Ag}/{Ach} − 1)·{f'c}/{fyt}"),
        *_CONFINING,
    ),
)
HEAVY_CONFINEMENT = Rule(
    "column.heavy-confinement",
    "SNI 2847 18.7.5.4(c), (f)",
    Text("Confining steel under high axial load", "Tulangan pengekang pada beban aksial tinggi"),
    "mm²/mm",
    confirmed=False,
    steps=(
        Step("kf", "max({f'c}/175 + 0.6; 1)"),
        Step("ρh", "0.2·{kf}·{nl}/({nl} − 2)·{Pu}·1000/({fyt}·{Ach})"),
        Step("ρs", "0.35·{kf}·{Pu}·1000/({fyt}·{Ach})"),
        *_CONFINING,
    ),
)
_SPACINGS = (
    Step("st", "min(16·{db}; 48·{dt}; {b})", "mm"),
    Step("ss", "75 + {dt}", "mm"),
    Step("so", "min({b}/4; 6·{db}; max(100 + (350 − {hx})/3; 100); 150)", "mm"),
    Step("sm", "min(6·{db}; 150)", "mm"),
    Step("si", "min(8·{db}; 24·{dt}; {b}/2; 300)", "mm"),
    Step("sv", "", "mm"),
    Step("sa", "", "mm"),
    Step("sj", "", "mm"),
)
HOOP_SPACING = Rule(
    "column.hoop-spacing",
    "SNI 2847 25.7.2.1, 10.7.6.5, 18.4.3.3, 18.7.5.3, 18.7.5.5",
    Text("Hoop spacing", "Spasi sengkang"),
    "mm",
    confirmed=False,
    steps=_SPACINGS,
)
JOINT_HOOPS = Rule(
    "joint.hoop-spacing",
    "SNI 2847 15.4.2, 18.8.3.1",
    Text("Hoop spacing in the joint", "Spasi sengkang di joint"),
    "mm",
    confirmed=False,
    steps=_SPACINGS,
)
HELD_BARS = Rule(
    "column.held-bars",
    "SNI 2847 18.7.5.2",
    Text("Spacing hx of held bars", "Spasi hx tulangan yang ditumpu"),
    "mm",
    confirmed=True,
)
FREE_BARS = Rule(
    "column.free-bars",
    "SNI 2847 18.7.5.2(f)",
    Text(
        "Bars without a tie under high axial load", "Tulangan tanpa ikat pada beban aksial tinggi"
    ),
    "",
    confirmed=True,
)
CRANK = Rule(
    "column.crank",
    "SNI 2847 10.7.6.4",
    Text("Hoops at a crank", "Sengkang pada tekukan tulangan"),
    "kN",
    confirmed=False,
)
LAP_PLACE = Rule(
    "column.lap-place",
    "SNI 2847 18.7.4.3",
    Text("Lap within the middle half", "Sambungan lewatan di setengah tengah tinggi"),
    "mm",
    confirmed=True,
)
ANCHORAGE = Rule(
    "column.anchorage",
    "SNI 2847 25.4.3, 18.8.5.1",
    Text("Anchorage of bars that end in a joint", "Penyaluran tulangan yang berakhir di joint"),
    "mm",
    confirmed=True,
    steps=HOOK_STEPS,
)
HOOK_ROOM = Rule(
    "column.hook-room",
    "SNI 2847 25.3.1, 20.6.1",
    Text("Hooks that find no concrete", "Kait yang tidak muat dalam beton"),
    "",
    confirmed=True,
)
LEAST_SIDE = Rule(
    "column.least-side",
    "SNI 2847 18.7.2.1(a)",
    Text("Least side", "Sisi terkecil"),
    "mm",
    confirmed=True,
)
ASPECT = Rule(
    "column.aspect",
    "SNI 2847 18.7.2.1(b)",
    Text("Ratio of sides", "Rasio sisi penampang"),
    "",
    confirmed=True,
)
SHAPE = Rule(
    "column.shape",
    "SNI 2847 25.7.2.3",
    Text("Share of the section inside the cage", "Bagian penampang yang tercakup tulangan"),
    "%",
    confirmed=False,
)
