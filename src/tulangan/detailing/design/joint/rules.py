"""The rules that joints are checked against."""

from tulangan.detailing.model.check import Rule, Step
from tulangan.detailing.model.text import Text

SHEAR = Rule(
    "joint.shear",
    "SNI 2847 18.8.4.1",
    Text("Joint shear", "Geser joint"),
    "kN",
    confirmed=False,
    strength=True,
    steps=(
        Step("Vcol", "{ΣMpr}/{H}", "kN"),
        Step("Vj", "1.25·{fy}·{ΣAs}/1000 − {Vcol}", "kN"),
        Step("bj", "max(min({bc}; {bw} + {hj}; {bc} − 2·{e}); 0)", "mm"),
        Step("Aj", "{hj}·{bj}", "mm²"),
        Step("φVn", "0.85·{γ}·√{f'c}·{Aj}/1000", "kN"),
    ),
)
THROUGH_BARS = Rule(
    "joint.through-bars",
    "SNI 2847 18.8.2.3",
    Text("Column depth of 20 beam-bar diameters", "Tinggi kolom 20 diameter tulangan balok"),
    "mm",
    confirmed=True,
)
DEPTH = Rule(
    "joint.depth",
    "SNI 2847 18.8.2.4",
    Text("Joint depth of half the beam's", "Tinggi joint setengah tinggi balok"),
    "mm",
    confirmed=True,
)
STRONG_COLUMN = Rule(
    "joint.strong-column",
    "SNI 2847 18.7.3.2",
    Text("Strong column, weak beam", "Kolom kuat, balok lemah"),
    "kNm",
    confirmed=True,
    strength=True,
    steps=(Step("Mreq", "1.2·{ΣMnb}", "kNm"), Step("ΣMnc", "{Mnc1} + {Mnc2}", "kNm")),
)
