"""Where a column's bars may be lapped, and how long the lap is."""

from tulangan.detailing.design.column.layout import Layout
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.geometry import round_up
from tulangan.detailing.sni.sni2847 import anchorage, seismic, walls

# Gentler than the 1 in 6 that 10.7.4.1 allows, which eases the thrust on the hoops.
CRANK = 10.0


def developed_stress(context: Context, lift: int) -> float:
    """1.25 fy in a special wall, 18.10.2.3(c); the whole wall is taken as able to yield."""
    return walls.developed_stress(context.materials.fy, yielding=lift in context.wall_columns)


def lap_length(context: Context, lift: int, layout: Layout, bar: float) -> float:
    """Class B, whatever the stress. The hoops' help is left out, so it holds for any hoops."""
    cb = min(layout.inset, layout.pitch / 2)
    confinement = max(cb / bar, anchorage.TABLE_CONFINEMENT)
    fc, fy = context.frame.lifts[lift].fc, developed_stress(context, lift)
    return round_up(anchorage.lap_length(bar, fy, fc, confinement=confinement), 50.0)


def lap_room(context: Context, index: int, bar: float) -> tuple[float, float]:
    """The elevations that a lap must stay between: the middle half, by 18.7.4.3."""
    lift = context.frame.lifts[index]
    margin = max(seismic.COLUMN_LAP_MARGIN * lift.clear, CRANK * bar)
    return lift.bottom + margin, lift.soffit - margin


def lap_fits(context: Context, lift: int, layout: Layout, bar: float) -> bool:
    low, high = lap_room(context, lift, bar)
    return lap_length(context, lift, layout, bar) <= high - low
