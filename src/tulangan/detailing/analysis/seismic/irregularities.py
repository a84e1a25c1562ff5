"""The irregularities of SNI 1726 Tabel 13 and 14, and the members that need overstrength."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from shapely import Polygon

from tulangan.detailing.analysis.fem.wall_stiffness import pier_angles
from tulangan.detailing.analysis.seismic.dynamics import Dynamics
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.seismic import Irregularity, StoreyRow
from tulangan.detailing.model.text import Text
from tulangan.detailing.sni.sni1726 import irregularity

_SKEW = math.radians(5)
_SMALL_STEP = 300.0  # mm that a wall may reach past the one below without being carried
_TWIST = Text(
    "In C to F, accidental torsion is amplified by Ax and drift is taken at the edges.",
    "Pada KDS C sampai F, torsi tak terduga diperbesar dengan Ax dan simpangan diambil di tepi.",
)
_EXTREME_TWIST = Text(
    "As 1a, with ρ = 1.3 in D; not permitted in E and F.",
    "Seperti 1a, dengan ρ = 1,3 pada KDS D; tidak diizinkan pada KDS E dan F.",
)
_COLLECTORS = Text(
    "In D to F, forces on collectors and diaphragm connections rise by 25 %.",
    "Pada KDS D sampai F, gaya kolektor dan sambungan diafragma naik 25 %.",
)
_OVERSTRENGTH = Text(
    "The members underneath are designed with Ω0.", "Elemen pemikulnya didesain dengan Ω0."
)
_ORTHOGONAL = Text(
    "100 % and 30 % of the two directions are combined, as they always are here.",
    "Kombinasi 100 % dan 30 % dari kedua arah, yang di sini selalu dipakai.",
)
_MODAL = Text(
    "In D to F, the static procedure is restricted.",
    "Pada KDS D sampai F, prosedur statik ekivalen dibatasi.",
)
_NOT_IN_E = Text("Not permitted in E and F.", "Tidak diizinkan pada KDS E dan F.")
_NOT_IN_D = Text(
    "Not permitted in D to F. In B and C, only up to two storeys and 9 m, or with Ω0.",
    "Tidak diizinkan pada KDS D sampai F. Pada KDS B dan C, hanya sampai dua tingkat dan 9 m, atau "
    "dengan Ω0.",
)
_KINDS = {
    "H1a": (Text("Torsion", "Torsi"), _TWIST),
    "H1b": (Text("Extreme torsion", "Torsi berlebihan"), _EXTREME_TWIST),
    "H2": (Text("Re-entrant corner", "Sudut dalam"), _COLLECTORS),
    "H3": (Text("Diaphragm discontinuity", "Diskontinuitas diafragma"), _COLLECTORS),
    "H4": (Text("Out-of-plane offset", "Pergeseran tegak lurus bidang"), _OVERSTRENGTH),
    "H5": (Text("Non-parallel system", "Sistem nonparalel"), _ORTHOGONAL),
    "V1a": (Text("Soft storey", "Tingkat lunak"), _MODAL),
    "V1b": (Text("Extreme soft storey", "Tingkat lunak berlebihan"), _NOT_IN_E),
    "V2": (Text("Mass", "Berat (massa)"), _MODAL),
    "V3": (Text("Vertical geometry", "Geometri vertikal"), _MODAL),
    "V4": (Text("In-plane discontinuity", "Diskontinuitas bidang"), _OVERSTRENGTH),
    "V5a": (Text("Weak storey", "Tingkat lemah"), _NOT_IN_E),
    "V5b": (Text("Extreme weak storey", "Tingkat lemah berlebihan"), _NOT_IN_D),
}


def find_irregularities(
    dynamics: Dynamics, rows: Sequence[StoreyRow], category: str
) -> tuple[Irregularity, ...]:
    frame, of_level = dynamics.structure.layout.frame, dynamics.storeys.of_level

    def on(levels: Iterable[int]) -> list[int]:
        return [max(int(of_level[level]), 0) for level in levels]

    floors = [d for d in frame.diaphragms if of_level[d.level] >= 0]
    offsets = on(frame.nodes[node].level for node in _discontinued(frame))
    found: dict[str, list[int] | None] = {
        **_torsional(rows),
        "H2": on(d.level for d in floors if _re_entrant(d.outline)) if floors else None,
        "H3": on(d.level for d in floors if _open(d.outline)) if floors else None,
        "H4": offsets,
        "H5": on(_skew_levels(frame)),
        **_vertical(dynamics, rows, category),
        "V4": offsets,
        # These need the bars: see `weak_storeys`.
        "V5a": None if len(rows) > 1 else [],
        "V5b": None if len(rows) > 1 else [],
    }
    return tuple(
        Irregularity(
            code,
            title,
            None if found[code] is None else bool(found[code]),
            tuple(rows[i].name for i in sorted(set(found[code] or ()))),
            consequence,
        )
        for code, (title, consequence) in _KINDS.items()
    )


def _torsional(rows: Sequence[StoreyRow]) -> dict[str, list[int] | None]:
    ratios = [max(row.x.torsion_ratio or 0.0, row.y.torsion_ratio or 0.0) for row in rows]
    return {
        code: [i for i, ratio in enumerate(ratios) if ratio > limit] if any(ratios) else None
        for code, limit in (("H1a", irregularity.TORSION), ("H1b", irregularity.EXTREME_TORSION))
    }


def _vertical(dynamics: Dynamics, rows: Sequence[StoreyRow], category: str) -> dict[str, list[int]]:
    storeys, masses, lines = dynamics.storeys, dynamics.masses, dynamics.storeys.lines
    own = storeys.of_level[masses.level]
    weights = [float(masses.weights(0)[own == i].sum()) for i in range(len(rows))]
    found: dict[str, list[int]] = {"V1a": [], "V1b": [], "V2": [], "V3": []}
    for axis, sways in enumerate(([row.x for row in rows], [row.y for row in rows])):
        widths = [float(np.ptp(lines.places[lines.storey == i, axis])) for i in range(len(rows))]
        found["V3"] += irregularity.wide_storeys(widths)
        stiffnesses = [sway.centre_stiffness for sway in sways]
        ratios = [
            s.static_shear / s.centre_stiffness / r.height for s, r in zip(sways, rows, strict=True)
        ]
        if not irregularity.evenly_drifting(ratios, category):
            found["V1a"] += irregularity.soft_storeys(stiffnesses, extreme=False)
            found["V1b"] += irregularity.soft_storeys(stiffnesses, extreme=True)
            found["V2"] += irregularity.heavy_storeys(weights)
    return found


def _re_entrant(outline: Polygon) -> bool:
    """Whether a pocket between the floor and its convex hull is large both ways."""
    solid = Polygon(outline.exterior)
    least = irregularity.RE_ENTRANT * np.ptp(np.reshape(solid.bounds, (2, 2)), axis=0)
    # Shaved, so that a hairline along a nearly straight edge does not join pockets into one.
    pockets = shapely.get_parts(solid.convex_hull.difference(solid.buffer(1.0, join_style="mitre")))
    return any(
        pocket.area > least.prod() / 2
        and (np.ptp(np.reshape(pocket.bounds, (2, 2)), axis=0) > least).all()
        for pocket in pockets
    )


def _open(outline: Polygon) -> bool:
    return bool(outline.area < (1 - irregularity.OPEN_FLOOR) * Polygon(outline.exterior).area)


def _skew_levels(frame: Frame) -> list[int]:
    members = [(s.level, frame.runs[s.run].angle) for s in frame.spans if s.role == "frame"]
    members += zip((pier.level for pier in frame.piers), pier_angles(frame), strict=True)
    return [level for level, angle in members if abs(math.remainder(angle, math.pi / 2)) > _SKEW]


def _discontinued(frame: Frame) -> list[int]:
    """The nodes at which a column or a wall stands on something other than its like."""
    on_wall = {node for pier in frame.piers for node in pier.top_nodes}
    upright = on_wall | {lift.nodes[1] for lift in frame.lifts}
    feet = [lift.nodes[0] for lift in frame.lifts if lift.nodes[0] not in upright]
    for pier in frame.piers:
        places = {node: frame.nodes[node].at for node in pier.bottom_nodes}
        held = [at for node, at in places.items() if node in on_wall or frame.nodes[node].fixed]
        feet += [n for n, at in places.items() if all(math.dist(at, h) > _SMALL_STEP for h in held)]
    return [node for node in feet if not frame.nodes[node].fixed]


def overstrength_members(frame: Frame) -> tuple[frozenset[int], frozenset[int]]:
    """7.3.3.3: the spans and lifts on the way from a discontinued column or wall to the ground."""
    waiting = _discontinued(frame)
    if not waiting:
        return frozenset(), frozenset()
    under = {lift.nodes[1]: index for index, lift in enumerate(frame.lifts)}
    on_wall = {node for pier in frame.piers for node in pier.top_nodes}
    through: dict[int, list[int]] = {}
    ending: dict[int, list[int]] = {}
    for index, span in enumerate(frame.spans):
        for position, (node, _) in enumerate(span.nodes):
            inner = 0 < position < len(span.nodes) - 1
            (through if inner else ending).setdefault(node, []).append(index)
    spans: set[int] = set()
    lifts: set[int] = set()
    seen: set[int] = set()
    while waiting:
        node = waiting.pop()
        if node in seen or node in on_wall or frame.nodes[node].fixed:
            continue
        seen.add(node)
        if node in under:
            lifts.add(under[node])
            waiting.append(frame.lifts[under[node]].nodes[0])
            continue
        for index in through.get(node) or ending.get(node, []):
            spans.add(index)
            waiting += [frame.spans[index].nodes[end][0] for end in (0, -1)]
    return frozenset(spans), frozenset(lifts)
