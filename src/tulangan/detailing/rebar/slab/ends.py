"""How a slab bar ends: in a support, at a free edge, or lapped onto the next bar."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tulangan.detailing.model.bars import BarShape
from tulangan.detailing.model.geometry import round_up
from tulangan.detailing.model.slab_design import Mat
from tulangan.detailing.model.slab_plan import Bearing
from tulangan.detailing.rebar.slab.bands import Band, Face
from tulangan.detailing.settings.schema import Materials
from tulangan.detailing.sni.sni2847 import anchorage
from tulangan.detailing.sni.sni2847.slabs import BOTTOM_EMBEDMENT

SPARE = 100.0  # the most that a bar is lengthened to make its length a round number
_FREE_SPARE = 25.0  # the same, at a free edge
_ROUND_LENGTHS = (100.0, 50.0, 25.0, 5.0)
_CURTAIN = 35.0  # the depth of a wall's bars both ways at one face
_PAST_CROSSTIE_HOOKS = 65.0  # from the curtain
_SHORTEST_PIECE = 1500.0  # of a lapped bar
_MOST_STRETCH = 1.5  # a bottom bar's embedment grows by no more than this at a skew support
_LAP_STEP = 50.0
_STRAIGHT_ANCHORAGE = 1.5  # times ld: with this much room along the bar, a hook is left out


@dataclass(frozen=True, slots=True)
class End:
    """The line x = `x` + `slope`·y. A bar may run `spare` past it; a hook turns down on it."""

    x: float
    slope: float = 0.0
    spare: float = 0.0
    hook: bool = False

    def at(self, y: float) -> float:
        return self.x + self.slope * y


def bend_radius(diameter: float) -> float:
    return (anchorage.main_bend_diameter(diameter) + diameter) / 2


def _hook_drop(diameter: float) -> float:
    return bend_radius(diameter) + anchorage.main_hook_tail(diameter)


def hook_depth(mat: Mat, materials: Materials) -> float:
    """The concrete that a hook needs under the slab's top."""
    return mat.depth + _hook_drop(mat.diameter) + materials.slab_cover


def hook_room(bearing: Bearing, diameter: float, materials: Materials) -> float:
    """From the near face to the outside of a hook.

    It passes just outside the far main bars of a beam, and inside the far curtain of a wall.
    """
    if bearing.kind == "wall":
        return bearing.width - materials.slab_cover - _CURTAIN
    cover = materials.cover + min(min(materials.hoop_bars) - diameter, 0.0)
    return bearing.width - max(cover, materials.slab_cover)


def _confinement(mat: Mat, cover: float) -> float:
    """cb/db of 25.4.2.3; a slab has no hoops to add to it."""
    return min(cover + mat.diameter / 2, mat.spacing / 2) / mat.diameter


def development(mat: Mat, fc: float, materials: Materials, *, top: bool) -> float:
    term = _confinement(mat, materials.slab_cover)
    return anchorage.development_length(mat.diameter, materials.fy, fc, top=top, confinement=term)


def is_top_bar(mat: Mat, thickness: float) -> bool:
    """Whether enough concrete is cast under a bar to weaken its bond."""
    return thickness - mat.depth > anchorage.TOP_BAR_CONCRETE


def lap(mat: Mat, thickness: float, fc: float, materials: Materials) -> float:
    top, term = is_top_bar(mat, thickness), _confinement(mat, materials.slab_cover)
    length = anchorage.lap_length(mat.diameter, materials.fy, fc, top=top, confinement=term)
    return round_up(length, _LAP_STEP)


def free_end(face: Face, way: int) -> End:
    """`way` is -1 at a bar's start and 1 at its end. The face already allows for the cover."""
    return End(face.x - way * _FREE_SPARE, face.slope, _FREE_SPARE)


def embedded_end(
    face: Face, way: int, bearing: Bearing, materials: Materials, runs_on: bool
) -> End:
    """Of a bottom bar. `runs_on`: there is slab at its level beyond the bearing."""
    wanted = BOTTOM_EMBEDMENT * min(face.stretch, _MOST_STRETCH)
    room = (bearing.width - materials.cover) * face.stretch
    if room < wanted:
        most = (bearing.width - materials.slab_cover) * face.stretch
        room = wanted + _FREE_SPARE if runs_on else min(wanted, most)
    length = min(wanted, room)
    return End(face.x + way * length, face.slope, min(room - length, SPARE))


def anchored_end(
    face: Face, way: int, bearing: Bearing, mat: Mat, fc: float, materials: Materials
) -> End:
    """Of a top bar with no slab to run on into."""
    room = hook_room(bearing, mat.diameter, materials) * face.stretch
    straight = _STRAIGHT_ANCHORAGE * development(mat, fc, materials, top=True)
    if room >= straight or hook_depth(mat, materials) > bearing.soffit:
        return End(face.x + way * min(room, straight), face.slope)
    if bearing.kind == "wall":
        needed = anchorage.hook_length(mat.diameter, materials.fy, fc)
        room = min(room, max(room - _PAST_CROSSTIE_HOOKS * face.stretch, math.ceil(needed)))
    return End(face.x + way * (room - mat.diameter / 2 * face.stretch), face.slope, hook=True)


def bar_between(start: End, end: End, y: float, diameter: float) -> tuple[float, BarShape]:
    """Where the bar in lane y starts, and its shape, cut to as round a length as its ends allow."""
    first, last = start.at(y), end.at(y)
    cut = last - first + (start.hook + end.hook) * _hook_allowance(diameter)
    steps = _ROUND_LENGTHS if start.slope != end.slope else _ROUND_LENGTHS[1:]
    extras = (math.ceil((cut - 0.5) / step) * step - cut for step in steps)
    extra = next((e for e in extras if e <= start.spare + end.spare), 0.0)
    first -= extra * start.spare / max(start.spare + end.spare, 1.0)
    length = round(end.at(y) - start.at(y) + extra, 1)
    return first, shape_of(length, start.hook, end.hook, diameter)


def shape_of(length: float, hook_first: bool, hook_last: bool, diameter: float) -> BarShape:
    drop = -_hook_drop(diameter)
    corners = [(0.0, 0.0, drop)] * hook_first + [(0.0, 0.0, 0.0), (length, 0.0, 0.0)]
    corners += [(length, 0.0, drop)] * hook_last
    return BarShape(diameter, tuple(corners), bend_radius(diameter) * (hook_first or hook_last))


def _hook_allowance(diameter: float) -> float:
    """What a hook adds to the cut length."""
    return _hook_drop(diameter) - (2 - math.pi / 2) * bend_radius(diameter)


def from_stock(
    start: End,
    end: End,
    band: Band,
    diameter: float,
    lap_length: float,
    stock: float,
    lap_at: Sequence[float] = (),
) -> Iterator[tuple[End, End]]:
    """The pieces of a bar, lapped at the last of `lap_at` in reach, or else at full length."""
    stock = stock // SPARE * SPARE
    hook = _hook_allowance(diameter)
    last = max(end.at(band.low), end.at(band.high))
    while True:
        reach = min(start.at(band.low), start.at(band.high)) + stock - hook * start.hook
        if last + hook * end.hook <= reach or stock <= 2 * lap_length:
            yield start, end
            return
        reach = min(reach, last + lap_length - min(_SHORTEST_PIECE, stock / 2))
        places = [x + lap_length / 2 for x in lap_at]
        cut = max((x for x in places if reach - stock / 2 < x <= reach), default=reach)
        yield start, End(cut, spare=SPARE)
        start = End(cut - lap_length, spare=SPARE)


def moved(end: End, x: float, y: float) -> End:
    """The same end, measured from the point (x, y)."""
    return End(round(end.at(y) - x, 1), round(end.slope, 5), round(end.spare, 1), end.hook)
