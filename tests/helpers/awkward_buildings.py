"""Buildings that an engineer might draw, each with its own mix of awkward parts, from a seed."""

import math
import random
from dataclasses import replace
from itertools import accumulate, pairwise, product

import shapely
from shapely import Point, Polygon, box
from small_buildings import beam, building_of, column, footing, slab, wall, weight

from tulangan.detailing.model.building import Opening
from tulangan.detailing.model.geometry import Section

FLOATING = "floating"  # the type of a member that was put in the air
_QUIRKS = {
    "skew grid": 0.25,
    "eccentric beams": 0.35,
    "mixed depths": 0.4,
    "cantilevers": 0.35,
    "overhang": 0.3,
    "split level": 0.2,
    "part floor": 0.35,
    "stepped columns": 0.4,
    "planted column": 0.25,
    "round columns": 0.3,
    "flanged columns": 0.15,
    "secondary beams": 0.5,
    "diagonal beam": 0.2,
    "no slabs": 0.12,
    "slab by bay": 0.35,
    "openings": 0.45,
    "floating members": 0.25,
    "tie beams": 0.4,
    "landing beam": 0.25,
    "gable": 0.15,
    "wall": 0.2,
    "masonry": 0.35,
}


def awkward_building(seed):
    """The building, and the names of its quirks."""
    maker = _Maker(random.Random(seed))
    return building_of(*maker.members()), sorted(maker.has)


def _between(a, b, share=0.5):
    return tuple(round(p + (q - p) * share) for p, q in zip(a, b, strict=True))


def _ell(side, leg):
    shape = Polygon([(0, 0), (side, 0), (side, leg), (leg, leg), (leg, side), (0, side)])
    corners = shapely.get_coordinates(shape)[:-1] - shape.centroid.coords[0]
    return Section("L", side, side, tuple(map(tuple, corners.tolist())))


class _Maker:
    def __init__(self, rng):
        self.rng = rng
        self.has = {name for name, chance in _QUIRKS.items() if rng.random() < chance}
        xs, ys = (
            [0, *accumulate(rng.randrange(2500, 7001, 250) for _ in range(rng.randint(1, most)))]
            for most in (3, 2)
        )
        fan = rng.choice((0.1, 0.25, 0.5)) * ("skew grid" in self.has)
        parallel = rng.random() < 0.5
        self.at = {
            (i, j): (round(x + fan * y * (1 if parallel else i / (len(xs) - 1))), y)
            for (i, x), (j, y) in product(enumerate(xs), enumerate(ys))
        }
        self.bays = list(product(range(len(xs) - 1), range(len(ys) - 1)))
        heights = [rng.randrange(3000, 4501, 250) for _ in range(rng.randint(1, 3))]
        self.levels = [0, *accumulate(heights)]
        self.b, self.h = rng.choice(((200, 400), (250, 450), (300, 500), (350, 650)))
        self.size, self.t = rng.choice((300, 400, 500, 600)), rng.choice((100, 120, 130, 150))
        self.shapes = {key: rng.random() for key in self.at}
        self.split = rng.choice((300, 600, 1200, 1600)) * ("split level" in self.has)

    def members(self):
        feet, bays = dict.fromkeys(self.at, 0), self.bays
        if "tie beams" in self.has:
            feet = dict.fromkeys(self.at, -self.rng.choice((400, 1000, 1500)))
            yield from (footing(*self.at[k], z - 400, z) for k, z in feet.items())
            yield from (beam(self.at[a], self.at[b], 0, 250, 400) for a, b in self._edges(bays))
        for storey, (bottom, top) in enumerate(pairwise(self.levels)):
            if storey and "part floor" in self.has and len(bays) > 1:
                bays = bays[: self.rng.randint(1, len(bays) - 1)]
            tops = {bay: top - self.split * (bay[0] > 0) for bay in bays}
            heads = {}
            for z in sorted(set(tops.values())):
                own = [bay for bay in bays if tops[bay] == z]
                heads |= {corner: z for bay in own for corner in self._corners(bay)}
                yield from self._floor(own, z)
            yield from (self._column(k, storey, feet[k], z) for k, z in heads.items())
            yield from self._extras(storey, bottom, top)
            feet |= heads

    @staticmethod
    def _corners(bay):
        i, j = bay
        return [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]

    def _edges(self, bays):
        rings = (self._corners(bay) for bay in bays)
        return sorted({tuple(sorted((r[k - 1], r[k]))) for r in rings for k in range(4)})

    def _column(self, key, storey, bottom, top):
        step = 100 * storey * ("stepped columns" in self.has)
        size, (x, y) = max(self.size - step, 300), self.at[key]
        section = Section.rectangle(size, size + 200 * (self.shapes[key] > 0.8))
        if "round columns" in self.has and self.shapes[key] < 0.4:
            section = Section.circle(size + 50)
        elif "flanged columns" in self.has and key == (0, 0):
            section = _ell(size + 200, 250)
        flush = (self.size - size) / 2 * (key[0] == 0)
        return column(x - flush, y, bottom, top, section=section)

    def _floor(self, bays, z):
        rng, has = self.rng, self.has
        for a, b in self._edges(bays):
            outer = a[1] == b[1] == 0 and "eccentric beams" in has
            out = (self.size - self.b) / 2 * outer
            start, end = ((self.at[k][0], self.at[k][1] - out) for k in (a, b))
            h, drop = self.h, 0
            if "mixed depths" in has:
                h, drop = h + rng.choice((-100, 0, 0, 150)), rng.choice((0, 0, 0, 0, 50))
            yield beam(start, end, z - drop, self.b, h)
        for bay in bays:
            yield from self._in_bay([self.at[k] for k in self._corners(bay)], z)
        plates = [Polygon([self.at[k] for k in self._corners(bay)]) for bay in bays]
        if "cantilevers" in has:
            reach = rng.choice((900, 1500, 2200))
            for i in (i for i, j in bays[:1] if j == 0):
                roots = self.at[i, 0], self.at[i + 1, 0]
                tips = [(x, y - reach) for x, y in roots]
                yield from (beam(r, t, z, self.b, self.h) for r, t in zip(roots, tips, strict=True))
                if rng.random() < 0.6:
                    yield beam(*tips, z, 200, 350)
                plates.append(Polygon([*roots, *tips[::-1]]))
        if "no slabs" not in has:
            yield from self._slabs(plates, z)

    def _in_bay(self, corners, z):
        a, b, c, d = corners
        if "secondary beams" in self.has and self.rng.random() < 0.6:
            share = self.rng.choice((0.5, 0.5, 0.35))
            start, end = _between(a, b, share), _between(d, c, share)
            yield beam(start, end, z, 200, self.h - 50)
            if self.rng.random() < 0.4:
                yield beam(_between(start, end), _between(b, c), z, 200, 300)
        elif "diagonal beam" in self.has and self.rng.random() < 0.5:
            yield beam(*self.rng.choice(((a, c), (_between(a, b), _between(b, c)))), z, 250, 400)

    def _slabs(self, plates, z):
        rng = self.rng
        if "slab by bay" in self.has:
            parts = [(p, z - rng.choice((0, 0, 0, 50)), rng.choice((self.t, 150))) for p in plates]
        else:
            past = rng.choice((400, 800, 1200)) if "overhang" in self.has else self.b / 2
            whole = shapely.union_all(plates).buffer(past, join_style="mitre")
            parts = [(part, z, self.t) for part in shapely.get_parts(whole)]
        for outline, top, thickness in parts:
            for _ in range(rng.randint(0, 3) * ("openings" in self.has)):
                cut = outline - self._opening(rng.choice(plates))
                outline = cut if isinstance(cut, Polygon) and cut.area > 1e6 else outline
            yield slab(outline, top, thickness)

    def _opening(self, plate):
        rng, clear = self.rng, plate.buffer(-self.b / 2, join_style="mitre")
        x0, y0, x1, y1 = clear.bounds
        x, y = rng.uniform(x0, x1), rng.uniform(y0, y1)
        shapes = (
            Point(x, y).buffer(rng.choice((100, 400, 900)), 6),
            box(x, y, x + rng.randint(200, 2000), y + rng.randint(200, 1200)),
            Polygon([(x, y), (x + 1500, y + 300), (x + 200, y + 1100)]),
            box(x0, y0, x0 + 1200, y0 + 2400),
        )
        return rng.choice(shapes) & clear

    def _extras(self, storey, bottom, top):
        has, rng, at = self.has, self.rng, self.at
        a, b, c, d = (at[k] for k in self._corners((0, 0)))
        if "planted column" in has and storey:
            yield column(*_between(a, b, 0.4), bottom, top, 300)
        if "landing beam" in has:
            yield beam(a, d, (bottom + top) / 2, 200, 350)
        elif "wall" in has:
            door = [Opening(900, 1700, bottom, bottom + 2100)] * rng.randint(0, 1)
            yield wall(a, _between(a, d, rng.choice((1, 1, 0.8))), bottom, top, openings=door)
        if "masonry" in has and storey:
            x, y = _between(a, c, rng.uniform(0.2, 0.6))
            yield weight("masonry", (x, y, x + 150, y + 1000), bottom, bottom + 2800, 7000)
        if "floating members" in has:
            x, y = _between(a, c, rng.choice((0.3, -0.6)))
            for member in (
                beam((x, y), (x + 1000, y), top - rng.choice((0, 900)), 150, 200),
                replace(column(x, y + 700, bottom + 900, top - 900, 200), angle=math.pi / 6),
            ):
                yield replace(member, element=replace(member.element, type_name=FLOATING))
        if "gable" in has and top == self.levels[-1]:
            for eaves in ((a, b), (d, c)):
                ridge = (*_between(*eaves), top + 1200)
                yield from (beam((*foot, top), ridge, b=200, h=300) for foot in eaves)
            yield beam(_between(a, b), _between(d, c), top + 1200, 200, 300)
