"""The checks of the building as a whole. One that fails carries its remedy."""

import math
from dataclasses import replace

from tulangan.detailing.analysis import rules
from tulangan.detailing.analysis.seismic.system import LEADING_SHARE, LoadSharing
from tulangan.detailing.model.analysis import Equilibrium
from tulangan.detailing.model.check import Check, Rule, governing
from tulangan.detailing.model.seismic import Seismic, StoreyRow, Sway
from tulangan.detailing.model.text import Text
from tulangan.detailing.sni.sni1726.drift import DRIFT_RATIOS
from tulangan.detailing.sni.sni1726.irregularity import prohibited, static_permitted
from tulangan.detailing.sni.sni1726.static import LEAST_MASS_SHARE
from tulangan.detailing.sni.sni1726.systems import SYSTEMS, height_limit

_EQUILIBRIUM_ERROR = 0.1  # per cent
# The code gives no figure. This mirrors the quarter that makes a frame part of a dual system.
_MOST_WALL_SHARE = 25.0
_CATEGORIES = "ABCDEF"


def building_checks(
    seismic: Seismic, sharing: LoadSharing, equilibrium: Equilibrium, unstable: int, blocks: int
) -> tuple[Check, ...]:
    checks = [_equilibrium(equilibrium), _stable(unstable), *_system(seismic, sharing)]
    checks += [_complete(seismic, sharing), procedure_check(seismic, blocks)]
    if sharing.has_walls and seismic.system.kind == "frame":
        checks.append(_walls_in_frame(sharing))
    if seismic.system.frame == "gravity":
        checks.append(_walls_lead(sharing))
    if sharing.walls_lead and seismic.system.kind not in ("frame", "bearing"):
        checks.append(_frame_bears(sharing))
    for row in seismic.storeys:
        for rule, axis, sway in ((rules.DRIFT_X, "X", row.x), (rules.DRIFT_Y, "Y", row.y)):
            checks += [_drift(seismic, rule, axis, row, sway), _stability(seismic, axis, row, sway)]
    barred = prohibited(seismic.hazard.category)
    if any(each.code in barred and each.present is not None for each in seismic.irregularities):
        checks.append(_irregularity(seismic, barred))
    return tuple(replace(c, remedy=None) if c.ok else c for c in governing(checks))


def _equilibrium(balance: Equilibrium) -> Check:
    error = 100 * abs(balance.dead_load - balance.dead_reaction) / balance.dead_load
    values = {"D": balance.dead_load / 1e3, "R": balance.dead_reaction / 1e3, "ε": error}
    remedy = Text(
        "Some weight does not reach the supports: connect the members named in the warnings.",
        "Sebagian berat tidak sampai ke tumpuan: sambungkan elemen yang disebut dalam peringatan.",
    )
    return Check(rules.EQUILIBRIUM, error, _EQUILIBRIUM_ERROR, "D", values, remedy)


def _stable(unstable: int) -> Check:
    remedy = Text(
        "Support or connect the members named in the warning on the mechanism.",
        "Beri tumpuan atau sambungkan elemen yang disebut dalam peringatan mekanisme.",
    )
    return Check(rules.STABLE, unstable, 0, remedy=remedy)


def _system(seismic: Seismic, sharing: LoadSharing) -> list[Check]:
    system, category = seismic.system, seismic.hazard.category
    # A frame that carries most of the shear in one direction is a moment-frame system there.
    acting = [system]
    if system.kind in ("dual", "interactive") and not sharing.walls_lead:
        acting.append(SYSTEMS[system.frame])
    highest = min(sum(height_limit(s, c) > 0 for c in _CATEGORIES) for s in acting)
    if system.kind == "frame":
        better = "SRPMM" if category == "C" else "SRPMK"
    else:
        better = "dual-SRPMK-special-wall"
    remedy = Text(
        f"{system.name} is not permitted for this building in category {category}: use {better}.",
        f"{system.name} tidak diizinkan untuk gedung ini pada KDS {category}: gunakan {better}.",
    )
    checks = [
        Check(rules.SYSTEM_PERMITTED, _CATEGORIES.index(category) + 1, highest, remedy=remedy)
    ]
    limit = height_limit(system, category)
    if 0 < limit < math.inf:
        checks.append(Check(rules.SYSTEM_HEIGHT, seismic.height / 1e3, limit / 1e3, remedy=remedy))
    return checks


def _complete(seismic: Seismic, sharing: LoadSharing) -> Check:
    """Walls may stop short of the top of a dual system, but its frames may not."""
    kind = seismic.system.kind
    if kind in ("bearing", "building-frame") or (kind == "interactive" and sharing.framed.all()):
        present, wanted = sharing.walled, Text("walls", "dinding geser")
    else:
        present, wanted = sharing.framed, Text("beams between columns", "balok antar kolom")
        if seismic.system.kind != "frame" and not sharing.has_walls:
            present, wanted = sharing.walled, Text("walls", "dinding geser")
    lacking = [row.name for i, row in enumerate(seismic.storeys) if not present[:, i].all()]
    names = ", ".join(lacking)
    remedy = Text(
        f"{seismic.system.name} needs {wanted.en} along both X and Y at {names}: add them, or "
        "choose another building.system.",
        f"{seismic.system.name} memerlukan {wanted.id} pada arah X dan Y di {names}: tambahkan, "
        "atau pilih building.system lain.",
    )
    return Check(rules.SYSTEM_COMPLETE, len(lacking), 0, remedy=remedy)


def _walls_in_frame(sharing: LoadSharing) -> Check:
    remedy = Text(
        'Choose a system with walls (building.system = "auto"), or separate the walls from the '
        'frame and give them role = "load".',
        'Pilih sistem dengan dinding geser (building.system = "auto"), atau pisahkan dinding dari '
        'rangka dan beri role = "load".',
    )
    return Check(
        rules.WALLS_IN_FRAME, 100 * max(sharing.wall_shear), _MOST_WALL_SHARE, remedy=remedy
    )


def _walls_lead(sharing: LoadSharing) -> Check:
    """Otherwise the drift would rest on a frame that is not detailed to resist the earthquake."""
    remedy = Text(
        "Add or lengthen walls along both X and Y, or choose a dual system.",
        "Tambah atau perpanjang dinding geser pada arah X dan Y, atau pilih sistem ganda.",
    )
    return Check(
        rules.WALLS_LEAD, 100 * LEADING_SHARE, 100 * min(sharing.wall_shear), remedy=remedy
    )


def _frame_bears(sharing: LoadSharing) -> Check:
    """Walls that also carry the building have the lower R of bearing walls."""
    remedy = Text(
        'Choose a bearing-wall system (building.system = "auto"), or carry the floors on columns.',
        'Pilih sistem dinding penumpu (building.system = "auto"), atau pikul lantai dengan kolom.',
    )
    return Check(rules.WALLS_BEAR, 100 * sharing.wall_gravity, 100 * LEADING_SHARE, remedy=remedy)


def procedure_check(seismic: Seismic, blocks: int) -> Check:
    """Static forces, shared out by height, would starve the lower of two separate blocks."""
    if seismic.procedure == "modal":
        share = min(seismic.x.mass_share, seismic.y.mass_share)
        remedy = Text(
            "Model the floor slabs, so that the mass moves with the frame.",
            "Modelkan pelat lantai agar massa bergerak bersama rangka.",
        )
        return Check(rules.MODAL_MASS, 100 * LEAST_MASS_SHARE, 100 * share, remedy=remedy)
    present = [each.code for each in seismic.irregularities if each.present]
    period = max(seismic.x.computed_period, seismic.y.computed_period)
    allowed = blocks == 1 and static_permitted(
        seismic.hazard, len(seismic.storeys), seismic.height, period, present
    )
    remedy = Text('Set analysis.procedure = "modal".', 'Gunakan analysis.procedure = "modal".')
    return Check(rules.STATIC_PERMITTED, float(not allowed), 0, remedy=remedy)


def _drift(seismic: Seismic, rule: Rule, axis: str, row: StoreyRow, sway: Sway) -> Check:
    ratio = DRIFT_RATIOS[seismic.hazard.risk_category]
    values = {
        "Cd": seismic.system.cd,
        "δe": sway.elastic_drift,
        "ad": sway.amplifier,
        "Ie": seismic.hazard.importance,
        "Δ": sway.drift,
        "ka": ratio,
        "hsx": row.height,
        "ρ": ratio * row.height / row.drift_limit,
        "Δa": row.drift_limit,
    }
    remedy = _stiffen(row, axis, sway.drift / row.drift_limit)
    return Check(rule, sway.drift, row.drift_limit, f"E{axis.lower()}, {row.name}", values, remedy)


def _stability(seismic: Seismic, axis: str, row: StoreyRow, sway: Sway) -> Check:
    values = {
        "Px": row.gravity / 1e3,
        "δe": sway.static_shear / sway.stiffness,
        "Vx": sway.static_shear / 1e3,
        "hsx": row.height,
        "Cd": seismic.system.cd,
        "θ": sway.theta,
        "θmax": seismic.theta_limit,
    }
    remedy = _stiffen(row, axis, sway.theta / seismic.theta_limit)
    case = f"E{axis.lower()}, {row.name}"
    return Check(rules.STABILITY, sway.theta, seismic.theta_limit, case, values, remedy)


def _stiffen(row: StoreyRow, axis: str, ratio: float) -> Text:
    more = f"{max(100 * (ratio - 1), 1):.0f} %"
    return Text(
        f"The storey under {row.name} needs at least {more} more stiffness along {axis}: deepen "
        "its beams and columns, or add walls.",
        f"Tingkat di bawah {row.name} perlu tambahan kekakuan sedikitnya {more} pada arah {axis}: "
        "perbesar balok dan kolom, atau tambahkan dinding geser.",
    )


def _irregularity(seismic: Seismic, barred: tuple[str, ...]) -> Check:
    found = [each for each in seismic.irregularities if each.present and each.code in barred]
    named = ", ".join(f"{each.code} ({', '.join(each.storeys)})" for each in found)
    remedy = Text(
        f"Remove {named}: stiffen the soft storey, or the edge that twists most.",
        f"Hilangkan {named}: perkaku tingkat lunak, atau sisi yang paling terpuntir.",
    )
    return Check(rules.IRREGULARITY, len(found), 0, remedy=remedy)
