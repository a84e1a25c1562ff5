"""The stretches of a lift that each have one spacing of hoops."""

from tulangan.detailing.design.beam.hoops import tiled
from tulangan.detailing.design.column.plan import LiftPlan
from tulangan.detailing.model.frame import Lift
from tulangan.detailing.model.geometry import round_up
from tulangan.detailing.model.reinforcement import HoopZone
from tulangan.detailing.rebar.setting_out import (
    Interval,
)
from tulangan.detailing.sni.sni2847 import seismic

# A stretch at the wider spacing is not worth setting out if it is shorter than this.
_SHORTEST_MIDDLE = 250.0


def end_length(lift: Lift) -> float:
    return round_up(
        seismic.column_end_length(max(lift.section.b, lift.section.h), lift.clear), 50.0
    )


def lift_zones(lift: Lift, plan: LiftPlan, lap: Interval | None) -> tuple[HoopZone, ...]:
    """`lap` takes in the crank beside the lap."""
    spacing, length = plan.hoops, end_length(lift)
    low, high = lift.bottom + length, lift.soffit - length
    zones = [HoopZone("end", lift.bottom, lift.soffit, spacing.end)]
    if high - low >= _SHORTEST_MIDDLE:
        zones = [
            HoopZone("end", lift.bottom, low, spacing.end),
            HoopZone("end", high, lift.soffit, spacing.end),
        ]
        parts = [(low, high)]
        if lap:
            start = low if lap[0] - low < _SHORTEST_MIDDLE else lap[0]
            end = high if high - lap[1] < _SHORTEST_MIDDLE else lap[1]
            zones.append(HoopZone("lap", start, end, spacing.end))
            parts = [(low, start), (end, high)]
        zones += [HoopZone("middle", a, b, spacing.middle) for a, b in parts if b > a]
    if lift.top - lift.soffit > 1:
        zones.append(HoopZone("joint", lift.soffit, lift.top, spacing.joint))
    return tiled(zones)
