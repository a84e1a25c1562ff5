"""The rules that every beam and column is checked against."""

from tulangan.detailing.model.check import Rule, Step
from tulangan.detailing.model.text import Text

# An ordinary hook, and one in the joint of a special frame.
HOOK_STEPS = (
    Step("ldh", "max(0.24·{fy}·{db}/√{f'c}; 8·{db}; 150)", "mm"),
    Step("ldh,j", "max({fy}·{db}/(5.4·√{f'c}); 8·{db}; 150)", "mm"),
)

GRADE = Rule(
    "material.concrete-grade",
    "SNI 2847 19.2.1.1",
    Text("Least concrete strength", "Mutu beton minimum"),
    "MPa",
    confirmed=True,
)
STEEL_GRADE = Rule(
    "material.steel-grade",
    "SNI 2847 20.2.2.4",
    Text("Most yield strength of main bars", "Mutu tulangan utama maksimum"),
    "MPa",
    confirmed=False,
)
COVER = Rule(
    "material.cover",
    "SNI 2847 20.6.1.3.1",
    Text("Cover to the hoops", "Selimut beton sengkang"),
    "mm",
    confirmed=True,
)
TIE_BAR = Rule(
    "material.tie-bar",
    "SNI 2847 25.7.2.2, 9.7.6.4.2",
    Text("Least hoop round bars in compression", "Diameter sengkang minimum untuk tulangan tekan"),
    "mm",
    confirmed=True,
)
LAPPED_BAR = Rule(
    "material.lapped-bar",
    "SNI 2847 25.5.1.1",
    Text("Largest bar that may be lapped", "Diameter terbesar untuk sambungan lewatan"),
    "mm",
    confirmed=True,
)
