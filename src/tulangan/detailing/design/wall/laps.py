"""The laps of a leg's vertical bars: their length, and the height that they may lie in."""

from tulangan.detailing.design.wall.demands import Demands
from tulangan.detailing.design.wall.options import BarOptions
from tulangan.detailing.model.geometry import round_up
from tulangan.detailing.rebar.setting_out import Interval
from tulangan.detailing.sni.sni2847 import anchorage, walls


def lap_length(bar: float, lower: float, options: BarOptions, *, yielding: bool) -> float:
    """Class B, with a bar from below that may be thicker (25.5.2.2 and 18.10.2.3)."""
    fy = walls.developed_stress(options.fy, yielding=yielding)
    grips = [min(options.seat + db / 2, options.least_spacing / 2) / db for db in (bar, lower)]
    lap = anchorage.lap_length(bar, fy, options.fc, confinement=grips[0])
    ld = anchorage.development_length(lower, fy, options.fc, confinement=grips[1])
    return round_up(max(lap, ld), 50.0)


def lap_room(demands: Demands, index: int, bar: float) -> Interval:
    """Above the floor: past the crank of the bars from below, or a column's middle half."""
    leg, line = demands.plan.legs[index], demands.on_line_of(index)
    start = round_up(walls.CRANK * bar + 25, 50.0)
    if line.pier == "column":
        return max(start, round_up(line.clear / 4, 10.0)), 3 / 4 * line.clear
    return start, leg.top - leg.bottom - 50


def lap_fits(demands: Demands, index: int, bar: float, options: BarOptions) -> bool:
    start, end = lap_room(demands, index, bar)
    yielding = demands.yields(demands.line_of[index])
    return lap_length(bar, bar, options, yielding=yielding) <= end - start
