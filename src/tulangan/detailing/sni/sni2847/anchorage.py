"""Hooks, development and laps of uncoated deformed bars (chapter 25 and 18.8.5)."""

from tulangan.detailing.sni.sni2847.materials import root_fc

TOP_BAR_CONCRETE = 300.0  # more concrete than this under a bar makes it a top bar, 25.4.2.4
TABLE_CONFINEMENT = 1.5  # what Tabel 25.4.2.2 grants at a gap and cover of db, with least stirrups
STRAIGHT_IN_A_JOINT = 2.5  # times the seismic ldh, 18.8.5.3(a)
LARGEST_LAPPED_BAR = 36.0  # 25.5.1.1
LEAST_DEVELOPMENT = 300.0  # of ld and of a tension lap, 25.4.2.1 and 25.5.2.1
HOOK_SIDE_COVER = 65.0  # these two earn a hook the factor 0.7 of Tabel 25.4.3.2
HOOK_TAIL_COVER = 50.0
LAYER_GAP = 25.0  # 25.2.2


def main_bend_diameter(db: float) -> float:
    """Inside diameter of a standard hook, Tabel 25.3.1."""
    return db * (6 if db <= 25 else 8 if db <= 36 else 10)


def main_hook_tail(db: float) -> float:
    """Straight end of a 90° hook, Tabel 25.3.1."""
    return 12 * db


def hoop_bend_diameter(db: float) -> float:
    """Inside diameter of a bend in a stirrup, tie or hoop, Tabel 25.3.2."""
    return db * (4 if db <= 16 else 6)


def hoop_hook_tail(db: float, degrees: int = 135) -> float:
    """Straight end of a stirrup's 90° or 135° hook, Tabel 25.3.2."""
    return 12 * db if degrees == 90 and db > 16 else max(6 * db, 75.0)


def development_factors(db: float, *, top: bool) -> tuple[float, float]:
    """psi_t and psi_s, Tabel 25.4.2.4."""
    return 1.3 if top else 1.0, 0.8 if db <= 19 else 1.0


def _development(db: float, fy: float, fc: float, top: bool, confinement: float) -> float:
    casting, size = development_factors(db, top=top)
    return fy * casting * size * db / (1.1 * root_fc(fc) * min(confinement, 2.5))


def development_length(
    db: float, fy: float, fc: float, *, top: bool = False, confinement: float = TABLE_CONFINEMENT
) -> float:
    """ld in tension, 25.4.2.3. `confinement` is (cb + Ktr)/db; 1.5 gives Tabel 25.4.2.2."""
    return max(_development(db, fy, fc, top, confinement), LEAST_DEVELOPMENT)


def confinement_term(db: float, cb: float, hoop_area: float, spacing: float, bars: int) -> float:
    """(cb + Ktr)/db, 25.4.2.3, for `bars` bars on a plane that `hoop_area` crosses."""
    return min((cb + 40 * hoop_area / (spacing * bars)) / db, 2.5)


def lap_length(
    db: float, fy: float, fc: float, *, top: bool = False, confinement: float = TABLE_CONFINEMENT
) -> float:
    """Class B tension lap, 25.5.2.1."""
    return max(1.3 * _development(db, fy, fc, top, confinement), LEAST_DEVELOPMENT)


def least_hook(db: float) -> float:
    """The shortest ldh, 25.4.3.1 and 18.8.5.1."""
    return max(8 * db, 150.0)


def hook_length(db: float, fy: float, fc: float, *, covered: bool = False) -> float:
    """ldh, 25.4.3.1. A `covered` hook has the side and tail cover of Tabel 25.4.3.2."""
    return max(0.24 * fy * (0.7 if covered else 1.0) * db / root_fc(fc), least_hook(db))


def seismic_hook_length(db: float, fy: float, fc: float) -> float:
    """ldh in the confined core of a special frame's joint, 18.8.5.1."""
    return max(fy * db / (5.4 * root_fc(fc)), least_hook(db))


def compression_length(db: float, fy: float, fc: float) -> float:
    """ldc, 25.4.9.2."""
    return max(0.24 * fy / root_fc(fc) * db, 0.043 * fy * db, 200.0)


def joint_embedment(db: float, fy: float, fc: float) -> float:
    """What a special frame's beam bar needs in a joint, in tension and compression, 18.8.2.2."""
    return max(seismic_hook_length(db, fy, fc), compression_length(db, fy, fc))


def clear_spacing(db: float, aggregate: float) -> float:
    """Least gap between the bars of a layer, 25.2.1."""
    return max(25.0, db, 4 / 3 * aggregate)


def column_clear_spacing(db: float, aggregate: float) -> float:
    """Least gap between the bars of a column or boundary element, 25.2.3."""
    return max(40.0, 1.5 * db, 4 / 3 * aggregate)
