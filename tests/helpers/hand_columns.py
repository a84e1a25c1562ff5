"""A column checked by hand from its placed bars. Each rule yields demand over capacity."""

import math
from itertools import pairwise, product

import numpy as np
import shapely
from hand_beams import beam_sum, probable
from hand_formulas import QUAKES, column_strength, combinations, ld, ldh, sway_factor
from placed_steel import area

from tulangan.detailing.model.forces import Action


class Column:
    def __init__(self, built, index):
        self.built, self.index, self.lift = built, index, built.frame.lifts[index]
        lift, basis = self.lift, built.analysis.basis
        self.section, self.system = lift.section, basis.frame_class
        self.fy, self.fyt = built.settings.materials.fy, built.settings.materials.fyt
        self.bars = [built.column_bars(index, z) for z in (lift.bottom + 1, lift.soffit - 1)]
        self.hoops, self.lines = built.column_hoops(index), built.column_lines(index)
        self.cases = built.analysis.forces.lifts[index]
        self.forces = combinations(self.cases, basis)
        self.spiral = any(bars.role == "spiral" for bars, _ in built.bars["lift", index])

    def strength(self, end, axial, turn, fy=None, least_phi=None):
        section = (self.section.outline, self.bars[end], self.lift.fc, fy or self.fy)
        return column_strength(*section, axial, turn, least_phi)

    def in_a_quake(self, end, angle, fy=None):
        """Nominal strengths towards a plan angle and away, over the range of axial force."""
        axial = self.forces[QUAKES, :, end, Action.AXIAL]
        axial, turn = np.linspace(axial.min(), axial.max(), 12), angle - self.lift.angle
        return np.array([self.strength(end, axial, turn + back, fy) for back in (0, math.pi)])

    def bending(self):
        """Steel ratio (10.6.1.1), φPn,max (22.4.2.1) and P-M, at both ends."""
        fc, gross, basis = self.lift.fc, self.section.area, self.built.analysis.basis
        swayed = combinations(self.cases, basis, sway_factor(self.built, self.index))
        least_phi, cap = (0.75, 0.85) if self.spiral else (0.65, 0.8)
        for end, bars in enumerate(self.bars):
            steel = sum(bar[2] for bar in bars)
            yield "column steel", max(0.01 * gross / steel, steel / (0.06 * gross))
            axial, my, mz = np.array(
                [
                    point
                    for plain, own in zip(self.forces[:, :, end], swayed[:, :, end], strict=True)
                    for point in product(plain[:, Action.AXIAL], *own[:, Action.BEND_Y :].T)
                ]
            ).T
            squash = 0.85 * fc * (gross - steel) + self.fy * steel
            yield "column axial", axial.max() / (least_phi * cap * squash)
            strengths = self.strength(end, axial, np.arctan2(mz, my), least_phi=least_phi)
            yield "column bending", (np.hypot(my, mz) / strengths).max()

    def design_shear(self, axis, beams):
        """The shear from the analysis, and the capacity shear of 18.3.3, 18.4.3.1 or 18.7.6.1."""
        lift, basis = self.lift, self.built.analysis.basis
        action, angle = Action.SHEAR_Y + axis, lift.angle + axis * math.pi / 2
        vu = abs(self.forces[..., action]).max()
        if self.system == "SRPMK":
            moments = [self.in_a_quake(end, angle, 1.25 * self.fy).max() for end in (0, 1)]
            for end, node in enumerate(lift.nodes):
                for joint in (j for j in self.built.frame.joints if j.node == node):
                    total = beam_sum(self.built, beams, joint, angle, probable)
                    if total and joint.below is not None:
                        moments[end] = min(moments[end], total / (1 + (joint.above is not None)))
            return vu, sum(moments) / lift.clear
        if self.system == "SRPMB" and lift.clear > 5 * (self.section.b, self.section.h)[axis]:
            return vu, 0.0
        raised = abs(combinations(self.cases, basis, quake=basis.omega0)[QUAKES, ..., action]).max()
        return vu, min(sum(self.in_a_quake(e, angle).max() for e in (0, 1)) / lift.clear, raised)

    def unbroken_hoops(self):
        """With the next one of the column above, so that each gap in a stack is someone's.

        Where a column steps in, the hoops of the upper one begin under the floor.
        """
        stack = self.built.frame.stacks[self.lift.stack].lifts
        place = stack.index(self.index)
        own = [hoop for hoop in self.hoops if place or hoop.at > self.lift.bottom]
        for above in stack[place + 1 : place + 2]:
            own += [hoop for hoop in self.built.column_hoops(above) if hoop.at > own[-1].at][:1]
        return own

    def transverse(self, beams):
        """Spacing (25.7.2.1, 18.4.3.3, 18.7.5.3) and shear, for rectangles and circles."""
        lift, section, root = self.lift, self.section, self.lift.fc**0.5
        is_round, sides = section.shape == "round", (section.b, section.h)
        db = math.sqrt(min(bar[2] for bars in self.bars for bar in bars) * 4 / math.pi)
        lo, axial = max(*sides, lift.clear / 6, 450), self.forces[..., Action.AXIAL]
        pu = self.forces[QUAKES, ..., Action.AXIAL].max()
        shears = [self.design_shear(axis, beams) for axis in (0, 1)]
        laps = [lap for line in self.lines for lap in line.laps]
        own = self.unbroken_hoops()
        yield "first hoop", min(h.at - lift.bottom for h in own if h.at > lift.bottom) / 75
        # A spiral confines by its volume, so the gap to the ring that ends it is evened out.
        gaps = np.diff([hoop.at for hoop in own])
        gaps = np.convolve(gaps, np.ones(3) / 3, "same") if self.spiral else gaps
        for (a, b), gap in zip(pairwise(own), gaps, strict=True):
            s, middle, hoop = b.at - a.at, (a.at + b.at) / 2, a.diameter
            at_end = not lift.bottom + lo < middle < lift.soffit - lo
            lapped = any(low < middle < high for low, high, _ in laps)
            limits = [16 * db, 48 * hoop, min(sides)]
            if self.system == "SRPMK":
                # The mean distance between legs, from corner bar to corner bar.
                between = ((a.size[i] - 2 * hoop - db) / (a.legs[1 - i] - 1) for i in (0, 1))
                hx = 0 if is_round else max(between)
                so = min(max(100 + (350 - hx) / 3, 100), 150)
                limits += [6 * db, 150] + [min(sides) / 4, so] * (at_end or lapped)
            if self.system == "SRPMM" and at_end:
                limits += [8 * db, 24 * hoop, min(sides) / 2, 300]
            yield "column hoop spacing", s / min(limits)
            if self.system == "SRPMK" and at_end:
                yield "confinement", self.confinement(a, gap, pu)
            for axis, (vu, ve) in enumerate(shears if b.at < lift.soffit else ()):
                bw, far = sides[1 - axis], max(bar[axis] for bar in self.bars[0])
                d = 0.8 * bw if is_round else sides[axis] / 2 + far
                stress = axial.min() / section.area
                vc = 0.17 * max(1 + stress / (14 if stress > 0 else 3.5), 0) * root * bw * d
                if self.system == "SRPMK" and at_end and ve >= vu / 2 and stress < lift.fc / 20:
                    vc = 0.0
                vs = a.legs[axis] * area(hoop) * min(self.fyt, 420) * d / s
                yield "column shear", max(vu, ve) / (0.75 * (vc + min(vs, 0.66 * root * bw * d)))

    def confinement(self, hoop, s, pu):
        """Tabel 18.7.5.4."""
        fc, gross, one = self.lift.fc, self.section.area, area(hoop.diameter)
        kf, heavy = max(fc / 175 + 0.6, 1), pu > 0.3 * gross * fc
        if self.section.shape == "round":
            dc = self.section.b - 2 * self.built.settings.materials.cover
            core = area(dc)
            needed = max(0.45 * (gross / core - 1) * fc, 0.12 * fc, heavy * 0.35 * kf * pu / core)
            return needed / self.fyt / (one * math.pi * (dc - hoop.diameter) / (core * s))
        core, held = hoop.size[0] * hoop.size[1], 2 * sum(hoop.legs) - 4
        loaded = heavy * 0.2 * kf * held / (held - 2) * pu / core
        needed = max(0.3 * (gross / core - 1) * fc, 0.09 * fc, loaded) / self.fyt
        return max(needed * s * hoop.size[i] / (hoop.legs[1 - i] * one) for i in (0, 1))

    def ends_and_laps(self):
        """Class B laps, in the middle half in SRPMK (18.7.4.3), and bars that end in a joint."""
        lift, fc = self.lift, self.lift.fc
        pitch = min(math.dist(a[:2], b[:2]) for a, b in product(self.bars[1], repeat=2) if a != b)
        bars = shapely.MultiPoint([bar[:2] for bar in self.bars[1]])
        cover = shapely.LinearRing(self.section.outline).distance(bars)
        topped = any(joint.below == self.index for joint in self.built.frame.joints)
        for line in self.lines:
            for low, high, db in (lap for lap in line.laps if lift.bottom < lap[0] < lift.soffit):
                needed = 1.3 * ld(db, self.fy, fc, False, max(min(pitch / 2, cover) / db, 1.5))
                yield "column lap", needed / (high - low)
                if self.system == "SRPMK":
                    margin = min(low - lift.bottom, lift.soffit - high)
                    yield "column lap place", lift.clear / 4 / max(margin, 1)
            db, special = line.diameter, self.system == "SRPMK"
            if topped and line.ends[1] < lift.top:
                hook = line.hooks[1]
                needed = ldh(db, self.fy, fc, special) if hook else ld(db, self.fy, fc)
                yield "column anchorage", needed / max(line.ends[1] - lift.soffit, 1)
