"""A beam checked by hand from its placed bars. Each rule yields demand over capacity."""

import math
from itertools import pairwise, product

import numpy as np
from hand_formulas import QUAKES, beam_strength, combinations, ld, ldc, ldh, sway_factor
from placed_steel import area

from tulangan.detailing.model.forces import Action, Case


class Beam:
    def __init__(self, built, index):
        self.built, self.index, self.span = built, index, built.frame.spans[index]
        span, run = self.span, built.frame.runs[self.span.run]
        self.supports = run.supports[run.spans.index(index) :][:2]
        self.lines, self.hoops = built.beam_lines(index), built.beam_hoops(index)
        self.fy, self.fyt = built.settings.materials.fy, min(built.settings.materials.fyt, 420)
        self.system = built.analysis.basis.frame_class if span.role == "frame" else None
        self.secant = math.hypot(1, (span.top[1] - span.top[0]) / span.clear)
        sides = [side for side in (span.left, span.right) if side]
        times, part = (8, 8) if len(sides) == 2 else (6, 12)
        self.overhangs = [
            side
            and min(times * side.thickness, side.reach / (2 - side.ends_free), span.clear / part)
            for side in (span.left, span.right)
        ]
        thickness = min((side.thickness for side in sides), default=0)
        self.flange = (sum(filter(None, self.overhangs)), thickness)
        self.stations = built.analysis.forces.stations[index]
        self.cases = built.analysis.forces.spans[index]
        ends = {span.nodes[0][0], span.nodes[-1][0]}
        columns = [i for i, lift in enumerate(built.frame.lifts) if ends & set(lift.nodes)]
        self.sway = min((sway_factor(built, i) for i in columns), default=1.0)

    def envelope(self, action, at, quake=None):
        found = combinations(self.cases[..., action], self.built.analysis.basis, self.sway, quake)
        found = found[QUAKES] if quake else found
        return [np.interp(at, self.stations, v) for v in (found.min((0, 1)), found.max((0, 1)))]

    def is_top(self, line):
        return self.span.h - line.across[1] > 300 + line.diameter

    def developed(self, line, x):
        """The share of a bar's strength that it has gained by `x`."""
        straight = max(ld(line.diameter, self.fy, self.span.fc, self.is_top(line)), 300)
        hooked = ldh(line.diameter, self.fy, self.span.fc, False)
        reaches = ((x - line.ends[0]) * self.secant, (line.ends[1] - x) * self.secant)
        shares = (r / (hooked if h else straight) for r, h in zip(reaches, line.hooks, strict=True))
        return max(min(1.0, *shares), 0.0)

    def crossing(self, x, role):
        return [
            line for line in self.lines if line.role == role and line.ends[0] <= x <= line.ends[1]
        ]

    def strength(self, x, role, *, developed=True, fy=None, slab=()):
        """Mn and phi with the `role` face in tension."""
        steel = [
            (line.across[1], area(line.diameter) * (self.developed(line, x) if developed else 1))
            for line in self.crossing(x, "top") + self.crossing(x, "bottom")
        ]
        layers = tuple(
            sorted(
                (round(self.span.h - down if role == "top" else down, 1), round(amount, 1))
                for down, amount in (*steel, *slab)
                if amount > 0
            )
        )
        flange = self.flange if role == "bottom" else (0, 0)
        return beam_strength(self.span.b, layers, self.span.fc, fy or self.fy, flange)

    def d(self, x, role):
        depth = np.mean([line.across[1] for line in self.crossing(x, role)])
        return self.span.h - depth if role == "top" else depth

    def face(self, end):
        return self.span.end - 1 if end else self.span.start + 1

    def at_face(self, end, role, factor=1.0, with_slab=False):
        slab, (left, right) = [], (width or 0 for width in self.overhangs)
        if with_slab and role == "top":
            half = self.span.b / 2
            bars = self.built.slab_bars(self.index, self.face(end))
            slab = [
                (z, a) for y, z, a in bars if half < y < half + left or half < -y < half + right
            ]
        fy = factor * self.fy
        return self.strength(self.face(end), role, developed=False, fy=fy, slab=slab)[0]

    def flexure(self):
        span = self.span
        reach = [100 * (support.kind == "free") + 1 for support in self.supports]
        at = np.linspace(span.start + reach[0], span.end - reach[1], 41)
        least, most = self.envelope(Action.BEND_Z, at)
        at_face, anywhere = {"SRPMK": (2, 4), "SRPMM": (3, 5)}.get(self.system, (0, 0))
        faces = [self.at_face(*each) for each in product((0, 1), ("top", "bottom")) if anywhere]
        for role, moments in (("top", -least), ("bottom", most)):
            for x, moment in zip(at, moments, strict=True):
                nominal, factor = self.strength(x, role)
                yield "flexure", moment / (factor * nominal)
                yield "two bars", 2 / max(len(self.crossing(x, role)), 1)
                if anywhere:
                    yield "moment balance", max(faces) / anywhere / nominal
                steel = sum(area(line.diameter) for line in self.crossing(x, role))
                ratio = steel / (span.b * self.d(x, role))
                provided = math.prod(self.strength(x, role, developed=False))
                if self.system == "SRPMK" or provided < 4 / 3 * moment:
                    yield "least steel", max(0.25 * span.fc**0.5, 1.4) / self.fy / ratio
                if self.system == "SRPMK":
                    yield "most steel", ratio / 0.025
        for end in (0, 1) if at_face else ():
            sagging = self.strength(self.face(end), "bottom")[0]
            yield "moment balance", self.at_face(end, "top") / at_face / sagging

    def design_shear(self, at):
        """The shear at each place, and whether the hinges lose their concrete's share."""
        vu = np.abs(self.envelope(Action.SHEAR_Z, at)).max(axis=0)
        if self.system not in ("SRPMK", "SRPMM"):
            return vu, False
        factor, length = 1.25 if self.system == "SRPMK" else 1.0, self.span.clear * self.secant
        sways = [
            (self.at_face(0, a, factor) + self.at_face(1, b, factor)) / length
            for a, b in (("top", "bottom"), ("bottom", "top"))
        ]
        dead = 1.2 + 0.2 * self.built.analysis.basis.sds
        loaded = dead * self.cases[Case.DEAD] + self.cases[Case.LIVE]
        chord = (loaded[-1, Action.BEND_Z] - loaded[0, Action.BEND_Z]) / length
        simple = loaded[:, Action.SHEAR_Z] - chord
        gravity = np.interp(at, self.stations, simple)
        ve = np.maximum(sways[0] + gravity, sways[1] - gravity)
        if self.system == "SRPMM":
            doubled = np.abs(self.envelope(Action.SHEAR_Z, at, quake=2.0)).max(axis=0)
            return np.maximum(vu, np.minimum(ve, doubled)), False
        return np.maximum(vu, ve), sways[0] >= simple[0] or sways[1] >= -simple[-1]

    def shear(self):
        span, hoops, root = self.span, self.hoops, self.span.fc**0.5
        middles = [(a.at + b.at) / 2 for a, b in pairwise(hoops)]
        shears, lost = self.design_shear(middles)
        db = min(line.diameter for line in self.lines)
        # Plumb hoops in a sloped beam stand at 90° plus the slope to it, 22.5.10.5.4.
        angle = math.pi / 2 + math.acos(1 / self.secant)
        for (a, b), x, vu in zip(pairwise(hoops), middles, shears, strict=True):
            s, d = (b.at - a.at) * self.secant, min(self.d(x, "top"), self.d(x, "bottom"))
            hinge = min(x - span.start, span.end - x) <= 2 * span.h
            av = max(a.legs[1], b.legs[1]) * area(a.diameter)
            vc = 0.0 if hinge and lost else 0.17 * root * span.b * d
            vs = av * self.fyt * d / s * (math.sin(angle) + math.cos(angle))
            yield "beam shear", vu / (0.75 * (vc + min(vs, 0.66 * root * span.b * d)))
            limits = [d / (4 if vu / 0.75 - vc > 0.33 * root * span.b * d else 2)]
            limits.append(av * self.fyt / (max(0.062 * root, 0.35) * span.b))
            if hinge and self.system == "SRPMK":
                limits += [d / 4, 6 * db, 150]
            if hinge and self.system == "SRPMM":
                limits += [d / 4, 8 * db, 24 * a.diameter, 300]
            yield "beam hoop spacing", s / min(limits)
        for end, hoop in ((0, hoops[0]), (1, hoops[-1])):
            if self.system in ("SRPMK", "SRPMM"):
                yield "first hoop", (abs(hoop.at - self.face(end)) - hoop.diameter / 2) / 50

    def laps(self):
        span = self.span
        own = [(ln, lap) for ln in self.lines for lap in ln.laps if span.start < lap[0] < span.end]
        for line, (low, high, db) in own:
            gaps = [b.at - a.at for a, b in pairwise(self.hoops) if b.at > low and a.at < high]
            beside = [o for o, lap in own if o.role == line.role and abs(lap[0] - low) < 1]
            pitch = min(
                (math.dist(line.across, o.across) for o in beside if o is not line), default=1e9
            )
            down, side = line.across[1], span.b / 2 - abs(line.across[0])
            cb = min(pitch / 2, down, span.h - down, side)
            ktr = 40 * 2 * area(self.hoops[0].diameter) / (max(gaps) * len(beside))
            needed = 1.3 * ld(db, self.fy, span.fc, self.is_top(line), max((cb + ktr) / db, 1.5))
            yield "beam lap", max(needed, 300) / ((high - low) * self.secant)
            if self.system == "SRPMK":
                yield "beam lap place", 2 * span.h / min(low - span.start, span.end - high)
                yield "beam lap hoops", max(gaps) / min(self.d(low, line.role) / 4, 100)

    def anchorage(self):
        for line, end in product(self.lines, (0, 1)):
            support, db, fc = self.supports[end], line.diameter, self.span.fc
            past = (line.ends[end] - (self.span.start, self.span.end)[end]) * (1 if end else -1)
            if hook := line.hooks[end]:
                yield "hook shape", max(12 * db / hook[0], (6 if db <= 25 else 8) * db / hook[1])
            if not 0 < past < support.far - support.near:
                continue
            if self.system == "SRPMK" and support.kind == "column":
                needed = max(
                    ldh(db, self.fy, fc, True) * (1 if hook else 2.5), ldc(db, self.fy, fc)
                )
            elif self.system:
                needed = ldh(db, self.fy, fc, False) if hook else ld(db, self.fy, fc)
            else:
                needed = 150
            yield "beam anchorage", needed / (past * self.secant)


def probable(beam, end, role):
    return beam.at_face(end, role, 1.25)


def senses(built, beams, joint, angle):
    """For each sense of sway: the beams along `angle`, with their ends and faces in tension."""
    for sense in (1, -1):
        found = []
        for index, end in joint.ends:
            beam = beams[index]
            facing = math.cos(built.frame.runs[beam.span.run].angle - angle) * (-1 if end else 1)
            role = "top" if facing * sense > 0 else "bottom"
            if abs(facing) > 0.9 and (role == "top" or beam.span.role != "cantilever"):
                found.append((beam, end, role))
        yield found


def beam_sum(built, beams, joint, angle, of):
    return max(sum(of(*each) for each in found) for found in senses(built, beams, joint, angle))
