"""The bars round an opening that is too small to split the wall (11.7.5.1)."""

from collections.abc import Iterator

from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.geometry import round_up
from tulangan.detailing.rebar.setting_out import free_after, free_before, merged
from tulangan.detailing.rebar.wall.leg import Bar, LegCage, bent_bar
from tulangan.detailing.sni.sni2847 import anchorage, walls

_FROM_EDGE = 60.0


def trimming(cage: LegCage) -> Iterator[Bar]:
    """A pair on each side, with the area of the bars that are cut, developed past the corners."""
    steel, leg, materials = cage.steel, cage.leg, cage.context.materials
    pairs = list(zip(steel.places, cage.diameters, strict=True))
    sizes = sorted(d for d in materials.wall_bars if d >= walls.OPENING_BAR) or [walls.OPENING_BAR]

    def replacing(area: float) -> tuple[float, float]:
        bar = next((d for d in sizes if 2 * bar_area(d) >= area), sizes[-1])
        return bar, round_up(anchorage.development_length(bar, materials.fy, leg.fc, top=True), 50)

    for hole in cage.holes:
        cut = (d for x, d in pairs if hole.start - _FROM_EDGE < x < hole.end + _FROM_EDGE)
        upright, past = replacing(sum(map(bar_area, cut)))
        taken = merged((x - (d + upright) / 2, x + (d + upright) / 2) for x, d in pairs)
        beside = (
            free_before(hole.start - _FROM_EDGE, taken),
            free_after(hole.end + _FROM_EDGE, taken),
        )
        heights = (
            max(hole.bottom - past, steel.seat),
            min(hole.top + past, cage.height - steel.seat),
        )
        lines = [
            ([(x, side * cage.lane(upright), z) for z in heights], upright)
            for x in beside
            if steel.places[0] < x < steel.places[-1]
            for side in (-1, 1)
        ]
        courses = (hole.top - hole.bottom) / steel.horizontal.spacing
        level, past = replacing(courses * bar_area(steel.horizontal.diameter))
        ends = max(hole.start - past, steel.places[0]), min(hole.end + past, steel.places[-1])
        # Inside the vertical bars and their laps.
        thickest = max(*cage.diameters, upright)
        y = max(cage.lane(thickest) - 1.5 * thickest - level / 2, level / 2)
        lines += [
            ([(x, side * y, z) for x in ends], level)
            for z in (hole.bottom - _FROM_EDGE, hole.top + _FROM_EDGE)
            if steel.seat < z < cage.height - steel.seat and ends[1] > ends[0]
            for side in (-1, 1)
        ]
        yield from (bent_bar(corners, bar, "trimming", None) for corners, bar in lines)
