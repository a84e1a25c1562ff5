"""What would mend a failing check. The size also goes into the check's values, for sizing."""

from dataclasses import replace

from tulangan.detailing.design.beam import rules as beam
from tulangan.detailing.model.check import Check
from tulangan.detailing.model.frame import Span
from tulangan.detailing.model.geometry import Section, round_up
from tulangan.detailing.model.text import Text

SIZE_STEP = 50.0
WIDTH, DEPTH, GROWTH, SUPPORT = "needs_b", "needs_h", "needs_growth", "needs_support"
JOINT, NODE = "needs_joint", "node"
# A far-off ratio says little of the size needed, as the forces change with the size.
_MOST_RATIO = 3.0

# How a ratio turns into a size: the powers on width and on depth.
_BEAM_POWERS = {
    beam.HOGGING: (0.25, 0.375),
    beam.SAGGING: (0.25, 0.375),
    beam.STRAIN: (0.5, 0.5),
    beam.MOST_STEEL: (0.5, 0.5),
    beam.AXIAL: (0.5, 0.5),
    beam.TORSION: (0.5, 0.25),
    beam.TORSION_SECTION: (0.5, 0.25),
    beam.HOOP_SPACING: (0.0, 1.0),
    beam.TIE_SIZE: (1.0, 0.0),
    beam.WIDTH: (1.0, 0.0),
    beam.SHEAR: (1.0, 0.0),
    beam.CAPACITY_SHEAR: (1.0, 0.0),
    beam.NOMINAL_SHEAR: (1.0, 0.0),
    beam.CUT_OFF_SHEAR: (1.0, 0.0),
    beam.LATERAL_SHEAR: (1.0, 0.0),
    beam.HANGER: (0.3, 0.0),
    beam.DIAGONALS: (1.0, 0.0),
    beam.LIVE_DEFLECTION: (0.0, 0.4),
    beam.LONG_DEFLECTION: (0.0, 0.4),
    beam.HOOK_ROOM: (0.0, 0.05),
}
_OTHER_MENDS = {
    beam.OVERHANG: Text(
        "needs a wider column, or the beam nearer its centre",
        "perlu kolom lebih lebar, atau balok lebih dekat ke as kolom",
    ),
    beam.LAP_PLACE: Text(
        "needs couplers, smaller bars or a longer stock length",
        "perlu sambungan mekanis, tulangan lebih kecil atau batang stok lebih panjang",
    ),
}


def _with(check: Check, remedy: Text, sizes: dict[str, float]) -> Check:
    return replace(check, remedy=remedy, values={**check.values, **sizes})


def _needs(label: str) -> Text:
    return Text(f"needs {label}", f"perlu {label}")


def beam_remedy(check: Check, span: Span) -> Check:
    if check.ok or check.remedy:
        return check
    if check.rule in _OTHER_MENDS:
        return replace(check, remedy=_OTHER_MENDS[check.rule])
    if check.rule is beam.SPAN_DEPTH:
        h = (span.h - (check.demand - check.capacity) / 4) // SIZE_STEP * SIZE_STEP
        remedy = Text(
            f"needs a depth of at most {h:.0f}, or to be taken out of the seismic frame",
            f"perlu tinggi paling besar {h:.0f}, atau dikeluarkan dari rangka pemikul gempa",
        )
        return replace(check, remedy=remedy)
    ratio = min(check.ratio, _MOST_RATIO)
    if check.rule in _BEAM_POWERS:
        across, down = _BEAM_POWERS[check.rule]
        # Depth is rounded up, and gives more than a little width would.
        wider = span.b * (ratio**across - 1) - (SIZE_STEP / 2 if down > across else 0.0)
        b = round_up(span.b + wider, SIZE_STEP) if wider > 0 else span.b
        h = round_up(span.h * ratio**down, SIZE_STEP) if down else span.h
    else:
        b, h = round_up(span.b + 1, SIZE_STEP), span.h
    return _with(check, _needs(f"{b:.0f} x {h:.0f}"), {WIDTH: b, DEPTH: h})


def support_remedy(check: Check, depth: float, node: int | None) -> Check:
    """For bars that a support `depth` long cannot anchor."""
    needed = round_up(depth + check.demand - check.capacity, SIZE_STEP)
    remedy = Text(
        f"needs {needed:.0f} of support to anchor in, or smaller bars",
        f"perlu tumpuan sepanjang {needed:.0f} untuk penyaluran, atau tulangan lebih kecil",
    )
    return _with(check, remedy, {} if node is None else {SUPPORT: needed - depth, NODE: node})


def deeper_joint_remedy(check: Check, node: int) -> Check:
    """For column bars that the beams at a node are too shallow to anchor."""
    deeper = round_up(check.demand - check.capacity, SIZE_STEP)
    remedy = Text(
        f"needs beams {deeper:.0f} deeper to anchor in, or smaller bars",
        f"perlu balok {deeper:.0f} lebih tinggi untuk penyaluran, atau tulangan lebih kecil",
    )
    return _with(check, remedy, {JOINT: deeper, NODE: node})


def column_remedy(check: Check, section: Section, growth: float | None = None) -> Check:
    """Both sides grow by `growth`, or by what the ratio suggests."""
    if growth is None:
        growth = section.area**0.5 * (min(check.ratio, _MOST_RATIO) ** (1 / 3) - 1)
    growth = round_up(max(growth, 1.0), SIZE_STEP)
    if section.shape == "round":
        remedy = _needs(f"Ø{section.b + growth:.0f}")
    elif section.shape == "rect":
        remedy = _needs(f"{section.b + growth:.0f} x {section.h + growth:.0f}")
    else:
        remedy = Text(f"needs limbs {growth:.0f} thicker", f"perlu kaki {growth:.0f} lebih tebal")
    return _with(check, remedy, {GROWTH: growth})
