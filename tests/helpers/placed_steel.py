"""Reads a member's steel back from the bars in space, knowing nothing of how it was designed."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import pairwise

import numpy as np
import shapely

from tulangan.detailing.analysis.run import analyse
from tulangan.detailing.design.run import design_structure
from tulangan.detailing.framing.build import build_frame
from tulangan.detailing.model.check import governing
from tulangan.detailing.model.geometry import Section
from tulangan.detailing.settings.schema import Settings

# Sites of seismic design category D, C and B, where each system is the least that is permitted.
SITES = {
    "SRPMK": {"ss": 0.9, "s1": 0.4, "class": "SD"},
    "SRPMM": {"ss": 0.4, "s1": 0.12, "class": "SD"},
    "SRPMB": {"ss": 0.25, "s1": 0.07, "class": "SD"},
}
KINDS = ("spans", "lifts", "joints")


def area(diameter):
    return math.pi * diameter**2 / 4


def local(points, origin, angle):
    cos, sin = math.cos(angle), math.sin(angle)
    return (points - (*origin, 0.0)) @ np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


@dataclass
class Line:
    """Bars lapped end to end along axis 0. `ends` reach to the outside of any hook.

    `across` is where its longest leg lies in the section, and `last_leg` where its furthest does.
    `laps` are (from, to, diameter).
    """

    role: str
    diameter: float
    across: tuple
    ends: list
    hooks: list
    laps: list
    last_leg: tuple


@dataclass(frozen=True)
class Hoop:
    """One set: where it is, its bar, and its legs along each of the section's two axes."""

    at: float
    diameter: float
    legs: tuple
    size: tuple


@dataclass(frozen=True, eq=False)
class Built:
    settings: Settings
    frame: object
    analysis: object
    design: object
    sets: tuple

    @cached_property
    def bars(self):
        """By member: the set and the corners of each of its bars."""
        found = defaultdict(list)
        for bars in self.sets:
            found[bars.member] += [(bars, c) for c in bars.placed(np.array(bars.shape.corners))]
        return found

    def checks(self, kind):
        """The governing check of each rule among the "spans", "lifts" or "joints"."""
        members = getattr(self.design, kind)
        return {c.rule.id: c for c in governing(c for m in members for c in m.checks)}

    @cached_property
    def failing(self):
        return {name for kind in KINDS for name, c in self.checks(kind).items() if not c.ok}

    @property
    def frame_mass(self):
        return sum(s.mass for s in self.sets if s.member[0] in ("span", "lift"))

    def with_sets(self, change):
        """`change` gives what to put for each set, or None to leave it out."""
        return replace(self, sets=tuple(filter(None, map(change, self.sets))))

    def beam_lines(self, index, roles=("top", "bottom")):
        """Those that reach into the span. `across` is to the left and down from its top face."""
        span = self.frame.spans[index]
        run, slope = self.frame.runs[span.run], (span.top[1] - span.top[0]) / span.clear
        pieces = []
        for bars, corners in (bar for i in run.spans for bar in self.bars["span", i]):
            if bars.role in roles:
                x, y, z = local(corners, run.origin, run.angle).T
                down = (span.top[0] + slope * (x - span.start) - z) / math.hypot(1, slope)
                pieces.append((bars, np.column_stack([x, y - span.offset, down])))
        return [
            line
            for line in _lines(pieces)
            if line.ends[0] < span.end - 1 and line.ends[1] > span.start + 1
        ]

    @cached_property
    def _slab_legs(self):
        """By level: [leg, end, xyz] and the areas."""
        legs = defaultdict(list)
        for bars in (s for s in self.sets if s.member[0] == "panel"):
            corners = bars.placed(np.array(bars.shape.corners))
            own = np.stack([corners[:, :-1], corners[:, 1:]], axis=2).reshape(-1, 2, 3)
            steel = np.full(len(own), area(bars.shape.diameter))
            legs[self.frame.panels[bars.member[1]].level].append((own, steel))
        return {
            level: list(map(np.concatenate, zip(*own, strict=True))) for level, own in legs.items()
        }

    def slab_bars(self, index, x):
        """(left, down, area) of the slab's bars that run along a span and cross it at `x`."""
        span = self.frame.spans[index]
        if span.level not in self._slab_legs:
            return []
        run, (legs, steel) = self.frame.runs[span.run], self._slab_legs[span.level]
        a, b = local(legs, run.origin, run.angle).transpose(1, 2, 0)
        crossing = ((a[0] - x) * (b[0] - x) < 0) & (abs(a[1] - b[1]) < 1)
        return np.array([a[1] - span.offset, span.top[0] - a[2], steel]).T[crossing].tolist()

    def _upright(self, index, members, roles):
        lift = self.frame.lifts[index]
        return [
            (bars, local(corners, lift.centre, lift.angle)[:, [2, 0, 1]])
            for i in members
            for bars, corners in self.bars["lift", i]
            if bars.role in roles
        ]

    def column_bars(self, index, z):
        """(y, z, area) at an elevation, without the dowels of a column above."""
        own = self.frame.stacks[self.frame.lifts[index].stack].lifts
        found = []
        for bars, corners in self._upright(
            index, own[: own.index(index) + 1], ("vertical", "dowel")
        ):
            for a, b in pairwise(corners):
                if a[0] <= z < b[0] or b[0] <= z < a[0]:
                    _, y, across = a + (b - a) * (z - a[0]) / (b[0] - a[0])
                    found.append((round(y), round(across), area(bars.shape.diameter)))
        return tuple(sorted(found))

    def column_lines(self, index):
        """Of the lifts of its section in its stack."""
        lift = self.frame.lifts[index]
        own = self.frame.stacks[lift.stack].lifts
        like = [i for i in own if self.frame.lifts[i].section == lift.section]
        lines = _lines(self._upright(index, like, ("vertical", "dowel")))
        return [line for line in lines if line.ends[0] < lift.soffit and line.ends[1] > lift.bottom]

    def beam_hoops(self, index):
        run = self.frame.runs[self.frame.spans[index].run]
        return _hoops(
            [
                (bars, local(corners, run.origin, run.angle))
                for bars, corners in self.bars["span", index]
                if bars.role in ("hoop", "crosstie")
            ]
        )

    def column_hoops(self, index):
        """Through the joint on it too. A spiral counts once for each turn, at its mean level."""
        pieces = self._upright(index, [index], ("hoop", "crosstie"))
        hoops = _hoops(pieces)
        for _, corners in self._upright(index, [index], ("spiral",)):
            z, y, across = corners[2:-2].T
            turns = abs(np.unwrap(np.arctan2(across, y)) - np.arctan2(across[0], y[0])) / math.tau
            passes = [*np.arange(0.5, turns[-1] - 0.5), turns[-1] - 0.5]
            hoops += [replace(hoops[0], at=at) for at in np.interp(passes, turns, z)]
        return sorted(hoops, key=lambda hoop: hoop.at)


def _lines(pieces):
    lines = []
    for bars, corners in sorted(pieces, key=lambda piece: piece[1][:, 0].min()):
        corners = corners if corners[0, 0] < corners[-1, 0] else corners[::-1]
        legs, db = np.diff(corners, axis=0), bars.shape.diameter
        straight = [n for n, leg in enumerate(legs) if np.hypot(*leg[1:]) < 0.02 * leg[0]]
        if not straight:
            continue
        hooks = [None, None]
        for end in (0, -1):
            length = np.linalg.norm(legs[end])
            if abs(legs[end][0]) < 0.75 * length:
                hooks[end] = (length - bars.shape.radius, 2 * bars.shape.radius - db)
        ends = [corners[1, 0] - db / 2 if hooks[0] else corners[0, 0]]
        ends.append(corners[-2, 0] + db / 2 if hooks[1] else corners[-1, 0])
        places = [tuple(corners[n, 1:]) for n in sorted(straight, key=lambda n: -legs[n][0])]
        last_leg = tuple(corners[straight[-1], 1:])
        lapped = [
            (math.dist(line.last_leg, corners[straight[0], 1:]), n)
            for n, line in enumerate(lines)
            if not (hooks[0] or line.hooks[1]) and line.ends[0] < ends[0] < line.ends[1] < ends[1]
        ]
        gap, n = min(lapped, default=(math.inf, 0))
        if gap < 1.5 * db and lines[n].ends[1] - ends[0] < 100 * db:
            line = lines[n]
            line.laps.append((ends[0], line.ends[1], max(db, line.diameter)))
            line.ends[1], line.hooks[1], line.diameter = ends[1], hooks[1], db
            line.across = min(places, key=lambda place: math.dist(line.across, place))
            line.last_leg = last_leg
        else:
            lines.append(Line(bars.role, db, places[0], ends, hooks, [], last_leg))
    return lines


@cache
def _centre_line(shape):
    return shape.polyline()


def _hoops(pieces):
    """Axis 0 runs along the member. Ties and the hoops of other limbs join the nearest hoop."""
    outer = [(bars, c) for bars, c in pieces if bars.role == "hoop"]
    sets = []
    for bars, corners in sorted(outer, key=lambda piece: piece[1][:, 0].mean()):
        db = bars.shape.diameter
        line = _centre_line(bars.shape)
        # A beam's hoop stands across its run, and a column's lies flat.
        size = np.ptp(line[:, 1:] if bars.member[0] == "span" else line[:, :2], axis=0) + db
        sets.append([float(np.median(corners[:, 0])), db, [2, 2], tuple(size)])
    places = np.array([own[0] for own in sets])
    for bars, corners in pieces:
        if bars.role == "crosstie":
            axis = int(np.ptp(corners[:, 1:], axis=0).argmax())
            sets[abs(places - corners[:, 0].mean()).argmin()][2][axis] += 1
    return [Hoop(at, db, tuple(legs), size) for at, db, legs, size in sets]


def build(model, system="SRPMK", **tables):
    use = {"system": system, **tables.pop("building", {})}
    settings = Settings.model_validate({"site": SITES[system], "building": use, **tables})
    frame = build_frame(model, settings)
    analysis = analyse(frame, settings)
    return Built(settings, frame, *design_structure(frame, analysis, settings))


def limbed(shape, b, h, thickness):
    """An L or a T, with its flange along y."""
    web = 0 if shape == "L" else (b - thickness) / 2
    whole = shapely.box(0, 0, b, thickness) | shapely.box(web, 0, web + thickness, h)
    corners = shapely.orient_polygons(whole.simplify(0)).exterior.coords[:-1]
    x0, y0 = whole.centroid.coords[0]
    return Section(shape, b, h, tuple((x - x0, y - y0) for x, y in corners))
