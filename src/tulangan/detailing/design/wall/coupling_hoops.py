"""The hoops that confine the whole section of a beam with diagonal bars (18.10.7.4(d))."""

import math
from collections.abc import Iterator

from tulangan.detailing.design.context import SPACINGS, Context
from tulangan.detailing.design.wall import rules
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.check import Check
from tulangan.detailing.model.frame import Span
from tulangan.detailing.model.geometry import round_up
from tulangan.detailing.model.reinforcement import BeamCut, Layer
from tulangan.detailing.rebar.hoops import tie_pitch
from tulangan.detailing.rebar.wall.diagonals import Hooping
from tulangan.detailing.sni.sni2847 import seismic, walls

_HOOK_LABOUR = 500.0  # what the two hooks of a leg cost, as a length of bar


def choose_hooping(context: Context, span: Span, bar: float, wall_cover: float) -> Hooping:
    """For diagonals of `bar`: the nearest to passing, then easy to fix, and then light.

    The level bars pass inside the wall's vertical ones, which reach `wall_cover` into the beam.
    """
    fixed, fyt, found = context.override(span.elements).hoop, context.materials.fyt, []
    spacings = [s for s in SPACINGS if s <= walls.coupling_hoop_spacing(bar)] or SPACINGS[:1]
    for hoop in [fixed] if fixed else context.materials.hoop_bars:
        cover = max(context.materials.cover, min(round_up(wall_cover - hoop, 5.0), span.b / 5))
        cores = span.b - 2 * cover, span.h - 2 * cover
        fewest = [math.ceil((core - hoop) / walls.COUPLING_LEG_SPACING) + 1 for core in cores]
        most = [max(int((core - 4 * hoop) / tie_pitch(hoop)) + 1, 2) for core in cores]
        ratio = seismic.hoop_confinement(span.b * span.h, math.prod(cores), span.fc, fyt)
        for spacing in spacings:
            needed = [math.ceil(ratio * spacing * core / bar_area(hoop)) for core in cores]
            a, b = (max(n, min(k, m), 2) for n, k, m in zip(fewest, needed, most, strict=True))
            hooping = Hooping(span, cover, hoop, spacing, (a, b))
            worst = max(1.0, *(check.ratio for check in hoop_checks(context, hooping, bar)))
            rank = round(worst, 6), -min(spacing, walls.CLOSE_HOOPS), hoop_weight(hooping)
            found.append((rank, hooping))
    return min(found, key=lambda entry: entry[0])[1]


def hoop_weight(hooping: Hooping) -> float:
    """Length times diameter squared, of all the legs in the span."""
    bar, legs = hooping.diameter, zip(hooping.legs, hooping.core[::-1], strict=True)
    return (
        sum(n * (side + _HOOK_LABOUR) for n, side in legs)
        * bar**2
        * hooping.span.clear
        / hooping.spacing
    )


def hoop_checks(context: Context, hooping: Hooping, bar: float) -> Iterator[Check]:
    span, fyt, core = hooping.span, context.materials.fyt, math.prod(hooping.core)
    yield Check(rules.COUPLING_HOOPS, hooping.spacing, walls.coupling_hoop_spacing(bar))
    ratio = seismic.hoop_confinement(span.b * span.h, core, span.fc, fyt)
    for axis, (side, legs) in enumerate(zip(hooping.core, hooping.legs, strict=True)):
        apart = hooping.widest_gap(axis) if legs > 2 else side - hooping.diameter
        yield Check(rules.COUPLING_HOOPS, apart, walls.COUPLING_LEG_SPACING)
        values = {"Ag": span.b * span.h, "Ach": core, "f'c": span.fc, "fyt": fyt, "ρ": ratio}
        values |= {"s": hooping.spacing, "bc": side, "Ash": ratio * hooping.spacing * side}
        area = legs * bar_area(hooping.diameter)
        yield Check(rules.COUPLING_CONFINEMENT, values["Ash"], area, "", values)


def schedule_cut(hooping: Hooping) -> BeamCut:
    bar, half, across = hooping.diameter, hooping.span.h / 2, tuple(hooping.lanes(0))
    top, *sides, bottom = (half - z for z in reversed(hooping.lanes(1)))
    faces = -hooping.face(0), hooping.face(0)
    return BeamCut(
        (Layer(bar, top, across),),
        (Layer(bar, bottom, across),),
        tuple(Layer(bar, depth, faces) for depth in sides),
        bar,
        hooping.legs[0],
        hooping.spacing,
    )
