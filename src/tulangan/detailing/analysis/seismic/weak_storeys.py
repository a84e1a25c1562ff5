"""Weak storeys: vertical irregularities 5a and 5b, and what follows from them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from tulangan.detailing.analysis import rules
from tulangan.detailing.analysis.checks import procedure_check
from tulangan.detailing.analysis.remarks import WEAK_STOREY
from tulangan.detailing.model.analysis import Analysis
from tulangan.detailing.model.check import Check, governing
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.model.seismic import Irregularity, Seismic
from tulangan.detailing.model.text import Text
from tulangan.detailing.sni.sni1726 import irregularity
from tulangan.detailing.sni.sni1726.systems import is_severe

_LIMITS = {"V5a": irregularity.WEAK, "V5b": irregularity.EXTREMELY_WEAK}


def with_weak_storeys(analysis: Analysis, strengths: Array) -> Analysis:
    """`strengths` is [storey, X or Y], in N."""
    seismic = analysis.seismic

    def tested(kind: Irregularity) -> Irregularity:
        if kind.code not in _LIMITS:
            return kind
        weak = np.any(strengths[:-1] < _LIMITS[kind.code] * strengths[1:], axis=1)
        names = tuple(seismic.storeys[i].name for i in np.flatnonzero(weak))
        return replace(kind, present=bool(names), storeys=names)

    seismic = replace(seismic, irregularities=tuple(map(tested, seismic.irregularities)))
    # An irregularity may also bar the static procedure. The analysis has allowed for any blocks.
    found = [procedure_check(seismic, blocks=1), *_strength_checks(seismic, strengths)]
    found = [replace(check, remedy=None) if check.ok else check for check in found]
    return replace(
        analysis,
        seismic=seismic,
        checks=governing([*analysis.checks, *found]),
        unchecked=tuple(item for item in analysis.unchecked if item != WEAK_STOREY),
    )


def _strength_checks(seismic: Seismic, strengths: Array) -> Iterator[Check]:
    category, rows = seismic.hazard.category, seismic.storeys
    least = irregularity.least_strength_share(category, len(rows), seismic.height)
    if least is None:
        return
    for row, pair in zip(rows, pairwise((strengths / 1e3).tolist()), strict=False):
        for axis, sway, own, above in zip("XY", (row.x, row.y), *pair, strict=True):
            values = {"ks": least, "Vn2": above, "Vmin": least * above}
            needed = values["Vmin"]
            if not is_severe(category):
                # 7.3.3.2 spares a storey that can resist Ω0 times its design shear.
                design = sway.modal_shear if seismic.procedure == "modal" else sway.static_shear
                values |= {"Ω0": seismic.system.omega0, "Vx": design / 1e3}
                needed = values["VΩ"] = min(needed, values["Ω0"] * values["Vx"])
            case, remedy = f"E{axis.lower()}, {row.name}", _strengthen(row.name, axis, needed, own)
            yield Check(rules.WEAK_STOREY, needed, own, case, values, remedy)


def _strengthen(storey: str, axis: str, needed: float, own: float) -> Text:
    more = f"{max(needed - own, 1):.0f} kN"
    return Text(
        f"The storey under {storey} needs {more} more lateral strength along {axis}: give its "
        "columns larger sections or bars, or carry the walls above down through it.",
        f"Tingkat di bawah {storey} perlu tambahan kuat lateral {more} pada arah {axis}: perbesar "
        "penampang atau tulangan kolomnya, atau teruskan dinding geser di atasnya ke bawah.",
    )
