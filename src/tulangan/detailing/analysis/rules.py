"""The rules that the building as a whole must meet."""

from tulangan.detailing.model.check import Rule, Step
from tulangan.detailing.model.text import Text

EQUILIBRIUM = Rule(
    "building.equilibrium",
    "SNI 1727 3.1",
    Text("Dead load equals the reactions", "Beban mati sama dengan reaksi tumpuan"),
    "%",
    confirmed=False,
    steps=(Step("ε", "100·|{D} - {R}|/{D}", "%"),),
)
STABLE = Rule(
    "building.stable",
    "SNI 1726 7.1.3",
    Text("Members in a mechanism", "Elemen yang membentuk mekanisme"),
    "",
    confirmed=False,
)
SYSTEM_PERMITTED = Rule(
    "building.system",
    "SNI 1726 7.2.2, Tabel 12",
    Text(
        "Design category that the system permits (A = 1 to F = 6)",
        "KDS yang diizinkan untuk sistem (A = 1 sampai F = 6)",
    ),
    "",
    confirmed=True,
)
SYSTEM_HEIGHT = Rule(
    "building.height",
    "SNI 1726 7.2.2, Tabel 12",
    Text("Height limit of the system", "Batas tinggi sistem struktur"),
    "m",
    confirmed=True,
)
SYSTEM_COMPLETE = Rule(
    "building.system-members",
    "SNI 1726 7.2.1",
    Text(
        "Storeys that lack the system's frames or walls in a direction",
        "Tingkat tanpa rangka atau dinding dari sistem pada suatu arah",
    ),
    "",
    confirmed=False,
)
WALLS_IN_FRAME = Rule(
    "building.wall-share",
    "SNI 1726 7.2.2",
    Text(
        "Shear that walls take in a moment-frame system",
        "Geser yang dipikul dinding pada sistem rangka pemikul momen",
    ),
    "%",
    confirmed=False,
)
WALLS_LEAD = Rule(
    "building.wall-system",
    "SNI 1726 7.2.2",
    Text(
        "Shear that walls take in a wall system",
        "Geser yang dipikul dinding pada sistem dinding geser",
    ),
    "%",
    confirmed=False,
)
WALLS_BEAR = Rule(
    "building.wall-gravity",
    "SNI 1726 7.2.2, Tabel 12",
    Text(
        "Dead load on the walls of a system whose frame carries gravity",
        "Beban mati pada dinding dalam sistem yang rangkanya memikul gravitasi",
    ),
    "%",
    confirmed=False,
)
STATIC_PERMITTED = Rule(
    "building.procedure",
    "SNI 1726 7.6, Tabel 16",
    Text("Static procedure where it is barred", "Prosedur statik ekivalen yang tidak diizinkan"),
    "",
    confirmed=False,
)
MODAL_MASS = Rule(
    "building.modal-mass",
    "SNI 1726 7.9.1.1",
    Text("Mass in the modes", "Partisipasi massa ragam"),
    "%",
    confirmed=False,
)
DRIFT_X, DRIFT_Y = (
    Rule(
        f"building.drift-{axis.lower()}",
        "SNI 1726 7.12.1",
        Text(f"Storey drift along {axis}", f"Simpangan antar tingkat arah {axis}"),
        "mm",
        confirmed=False,
        steps=(
            Step("Δ", "{Cd}·{δe}·{ad}/{Ie}", "mm"),
            Step("Δa", "{ka}·{hsx}/{ρ}", "mm"),
        ),
    )
    for axis in "XY"
)
STABILITY = Rule(
    "building.p-delta",
    "SNI 1726 7.8.7",
    Text("Stability coefficient", "Koefisien stabilitas"),
    "",
    confirmed=True,
    steps=(Step("θ", "{Px}·{δe}/({Vx}·{hsx})"), Step("θmax", "min(0.5/{Cd}, 0.25)")),
)
IRREGULARITY = Rule(
    "building.irregularity",
    "SNI 1726 7.3.3.1",
    Text("Irregularities that the category bars", "Ketidakberaturan yang dilarang pada KDS ini"),
    "",
    confirmed=False,
)
WEAK_STOREY = Rule(
    "building.weak-storey",
    "SNI 1726 7.3.3.1, 7.3.3.2, Tabel 14",
    Text(
        "Lateral strength of a storey against that of the one above",
        "Kuat lateral tingkat terhadap tingkat di atasnya",
    ),
    "kN",
    confirmed=False,
    steps=(
        Step("Vmin", "{ks}·{Vn2}", "kN"),
        Step("VΩ", "min({Vmin}, {Ω0}·{Vx})", "kN"),
    ),
)
