"""What the code asks of a column's hoops, as limits on their spacing.

Limits that the report prints come by their symbols there, which `rules` gives the formulas of.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from tulangan.detailing.design.column.hoop_set import HoopSet
from tulangan.detailing.design.context import is_special
from tulangan.detailing.model.analysis import FrameClass
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.sni.sni2847 import columns, seismic, shear
from tulangan.detailing.sni.sni2847.flexure import compression_tie_spacing


@dataclass(frozen=True, slots=True)
class HoopDemand:
    """`shear` is the design shear along y and z, and `sway` what capacity design gives.

    `bundle` is the thickness of the beams' outer layers, which should pass between two sets.
    A lift that is confined `throughout` keeps its end hoops over its whole height. `thrust` is
    that of one cranked bar. `moments` has, for each axis, the strengths of both ends and then what
    the beams can put into them.
    """

    frame_class: FrameClass
    fc: float
    fyt: float
    least_axial: float
    most_axial: float
    shear: tuple[float, float]
    sway: tuple[float, float]
    joint_spacing: float
    spiral: bool
    bundle: float
    throughout: bool = False
    thrust: float = 0.0
    moments: Sequence[Sequence[float]] = field(default=(), compare=False)

    @property
    def special(self) -> bool:
        return is_special(self.frame_class)


def detailing_limits(
    hoops: HoopSet, frame_class: FrameClass, spiral: bool, *, at_end: bool
) -> dict[str, float]:
    """The spacings that hold whatever the forces."""
    side = hoops.layout.least_side
    limits = {"st": compression_tie_spacing(hoops.bar, hoops.diameter, side)}
    if spiral:
        limits["ss"] = columns.SPIRAL_CLEAR_PITCH[1] + hoops.diameter
    if is_special(frame_class) and at_end:
        limits["so"] = seismic.special_column_spacing(side, hoops.bar, hoops.hx)
    elif is_special(frame_class):
        limits["sm"] = seismic.special_column_middle_spacing(hoops.bar)
    elif frame_class == "SRPMM" and at_end:
        limits["si"] = seismic.intermediate_column_spacing(side, hoops.bar, hoops.diameter)
    return limits


def concrete_shears(hoops: HoopSet, need: HoopDemand, *, at_end: bool) -> list[float]:
    """Vc along y and along z."""
    gross, pu, hinge = hoops.layout.section.area, need.least_axial, at_end and need.special
    return [
        0.0
        if hinge and seismic.concrete_shear_lost(sway, vu, pu, gross, need.fc)
        else shear.concrete_shear(path.bw, path.d, need.fc, pu / gross)
        for path, sway, vu in zip(hoops.paths, need.sway, need.shear, strict=True)
    ]


def lift_limits(
    hoops: HoopSet, need: HoopDemand, vcs: Sequence[float], *, at_end: bool
) -> dict[str, float]:
    """Those of detailing, and those that shear adds (10.6.2 and 10.7.6.5) along either axis."""
    confined = at_end or need.throughout
    limits = detailing_limits(hoops, need.frame_class, need.spiral, at_end=confined)
    for path, vu, vc in zip(hoops.paths, need.shear, vcs, strict=True):
        if shear.needs_stirrups(vu, vc) or need.frame_class == "SRPMM":
            by_depth = shear.stirrup_spacing(vu / shear.PHI_SHEAR - vc, path.bw, path.d, need.fc)
            by_area = path.area / shear.least_stirrups(path.bw, need.fc, need.fyt)
            limits["sv"] = min(by_depth, limits.get("sv", math.inf))
            limits["sa"] = min(by_area, limits.get("sa", math.inf))
    return limits


def joint_limits(hoops: HoopSet, need: HoopDemand) -> dict[str, float]:
    """18.8.3.1, or 15.4.2 in other frames."""
    limits = detailing_limits(hoops, need.frame_class, need.spiral, at_end=True)
    least = min(p.area / shear.least_stirrups(p.bw, need.fc, need.fyt) for p in hoops.paths)
    return limits | {"sa": least, "sj": need.joint_spacing}


def shear_spacing(hoops: HoopSet, need: HoopDemand, vcs: Sequence[float]) -> float:
    """Carries the shear, or as much of it as the section's size allows."""
    widest = math.inf
    for path, vu, vc in zip(hoops.paths, need.shear, vcs, strict=True):
        vs = min(vu / shear.PHI_SHEAR - vc, shear.most_steel_shear(path.bw, path.d, need.fc))
        if vs > 0:
            widest = min(widest, shear.steel_shear(path.area, 1.0, path.d, need.fyt) / vs)
    return widest


def confining_ratio(hoops: HoopSet, need: HoopDemand, pu: float) -> float:
    """The least Ash/(s·bc), or a ring's rho_s, under an axial force."""
    layout = hoops.layout
    sizes = (layout.section.area, layout.core_area, need.fc, need.fyt)
    if not layout.ring:
        return seismic.hoop_confinement(*sizes, pu, hoops.held_bars)
    return seismic.ring_confinement(*sizes, pu) if need.special else columns.spiral_ratio(*sizes)


def confining_spacing(hoops: HoopSet, need: HoopDemand) -> float:
    if not (need.special or need.spiral):
        return math.inf
    width, area = hoops.confining
    return area / (confining_ratio(hoops, need, need.most_axial) * width)


def crank_spacing(hoops: HoopSet, need: HoopDemand) -> float:
    """Brings enough sets within reach of a crank to hold it, 10.7.6.4."""
    sets = hoops.bars_per_leg * need.thrust / (bar_area(hoops.diameter) * need.fyt)
    return 2 * columns.OFFSET_TIE_REACH / max(math.ceil(sets), 1)


def must_hold_every_bar(hoops: HoopSet, need: HoopDemand) -> bool:
    """Whether a high axial load asks for a leg at every bar, 18.7.5.2(f)."""
    return seismic.heavily_loaded(need.most_axial, hoops.layout.section.area, need.fc)


def hx_limit(hoops: HoopSet, need: HoopDemand) -> float:
    heavy = must_hold_every_bar(hoops, need)
    return seismic.HELD_BAR_SPACING_HEAVY if heavy else seismic.HELD_BAR_SPACING
