"""The hoops along a member, counted from the placed bars, as its elevation lists them."""

from bisect import bisect
from collections.abc import Sequence
from typing import NamedTuple

from tulangan.detailing.model.reinforcement import HoopZone
from tulangan.drawings.callouts import SPIRAL


class HoopRun(NamedTuple):
    """Hoops that are alike and equally spaced. `name` says which zone it is, where that matters."""

    start: float
    end: float
    hoops: int
    name: str
    size: str

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    @property
    def text(self) -> str:
        return self.name + f"{self.hoops}× " * bool(self.hoops) + self.size


def hoop_runs(
    zones: Sequence[HoopZone], words: Sequence[tuple[str, str]], stations: Sequence[float]
) -> list[HoopRun]:
    """`words` are each zone's name and size. Neighbours that read alike become one run.

    A zone too short to hold a hoop joins a neighbour; the end zones keep their lengths.
    """
    counts, runs = _counted(stations, zones), list[HoopRun]()
    start = None
    for i, (zone, count, (name, size)) in enumerate(zip(zones, counts, words, strict=True)):
        joins = bool(runs) and abs(runs[-1].end - zone.start) < 1
        if joins and runs[-1][3:] == (name, size):
            runs[-1] = runs[-1]._replace(end=zone.end, hoops=runs[-1].hoops + count)
        elif count or size.startswith(SPIRAL) or not any(counts):
            runs.append(
                HoopRun(zone.start if start is None else start, zone.end, count, name, size)
            )
            start = None
        elif joins and (zones[i - 1].kind not in ("end", "joint") or i + 1 == len(zones)):
            runs[-1] = runs[-1]._replace(end=zone.end)
        elif start is None:
            start = zone.start
    return runs


def _counted(stations: Sequence[float], zones: Sequence[HoopZone]) -> list[int]:
    """A hoop on a boundary goes to the zone with the closer spacing. `stations` are in order."""
    counts, taken = [0] * len(zones), set[int]()
    for i, zone in sorted(enumerate(zones), key=lambda entry: entry[1].spacing):
        held = set(range(bisect(stations, zone.start - 1), bisect(stations, zone.end + 1))) - taken
        counts[i] = len(held)
        taken |= held
    return counts
