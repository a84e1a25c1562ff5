"""Checks that a bay is thick enough, and that its beams are stiff enough to hold it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tulangan.detailing.design.slab import rules
from tulangan.detailing.design.slab.continuity import rigidity
from tulangan.detailing.design.slab.section import effective_depth
from tulangan.detailing.design.slab.task import Task
from tulangan.detailing.model.check import Check
from tulangan.detailing.model.geometry import round_up
from tulangan.detailing.model.slab_design import Mat, PanelSteel
from tulangan.detailing.model.slab_plan import CONTINUOUS, Bearing, Side
from tulangan.detailing.model.text import Text
from tulangan.detailing.sni.sni2847 import deflection, slabs
from tulangan.detailing.sni.sni2847.materials import concrete_modulus

_WALL_ALPHA = 10.0  # stands for a wall in the mean αfm, which stops counting at 2
_DEPTH_STEP = 50.0


@dataclass(frozen=True, slots=True)
class _Held:
    """A supported side. `across` is the slab's span from it, centre to centre."""

    side: Side
    bearing: Bearing
    continuous: bool
    across: float

    def slab_inertia(self, thickness: float) -> float:
        width = self.across if self.continuous else (self.across + self.bearing.width) / 2
        return width * thickness**3 / 12

    def beam_inertia(self, thickness: float, depth: float) -> float:
        flanges = 2 if self.continuous else 1
        upstand = max(self.bearing.depth - self.bearing.soffit, 0.0)
        return slabs.beam_inertia(self.bearing.width, depth, thickness, flanges, upstand)

    def alpha(self, thickness: float) -> float:
        if self.bearing.kind == "wall":
            return _WALL_ALPHA
        return self.beam_inertia(thickness, self.bearing.depth) / self.slab_inertia(thickness)


def _held(task: Task) -> list[_Held]:
    outline = task.bay.outline
    corners = np.array([side.start for side in outline.rings[0]])
    held = []
    for side, index, share in zip(outline.sides, task.bay.bearings, task.restrained, strict=True):
        if index is not None:
            bearing, (cos, sin) = task.deck.bearings[index], side.direction
            across = float(((corners - side.start) @ [-sin, cos]).max()) + bearing.width
            held.append(_Held(side, bearing, share >= CONTINUOUS, max(across, bearing.width)))
    return held


def support_check(task: Task) -> Iterator[Check]:
    """The plate solution and the beams' loads both take the supports as rigid."""
    t = task.bay.thickness
    beams = [held for held in _held(task) if held.bearing.kind == "beam"]
    if not beams:
        return

    def relative(held: _Held, depth: float) -> float:
        ratio = held.across / max(held.bearing.length, held.bearing.width)
        return held.beam_inertia(t, depth) / held.slab_inertia(t) * ratio

    worst = min(beams, key=lambda held: relative(held, held.bearing.depth))
    b, h = worst.bearing.width, worst.bearing.depth
    found, remedy = relative(worst, h), None
    if found < slabs.RIGID_SUPPORT:
        deeper = round_up(h, _DEPTH_STEP)
        while relative(worst, deeper) < slabs.RIGID_SUPPORT:
            deeper += _DEPTH_STEP
        remedy = Text(
            f"its {b:.0f} x {h:.0f} beam needs to be {deeper:.0f} deep",
            f"balok {b:.0f} x {h:.0f} perlu setinggi {deeper:.0f}",
        )
    values = {
        "Ib": worst.beam_inertia(t, h),
        "Is": worst.slab_inertia(t),
        "αf": worst.alpha(t),
        "l1": max(worst.bearing.length, b),
        "l2": worst.across,
        "αf·l2/l1": found,
    }
    yield Check(rules.SUPPORT_STIFFNESS, slabs.RIGID_SUPPORT, found, "", values, remedy)


def thickness_checks(task: Task, t: float, steel: PanelSteel, fy: float) -> Iterator[Check]:
    """By the tables where they apply. Deflection is also worked out where they may not."""
    spans = task.spans
    if spans.kind == "cantilever":
        yield _one_way(spans.reach, slabs.cantilever_thickness(spans.reach, fy), t, fy)
    elif spans.enclosed and spans.kind == "two-way":
        yield _two_way(task, t, fy)
    elif spans.enclosed:
        span, ends = _one_way_span(task)
        yield _one_way(span, slabs.one_way_thickness(span, ends, fy), t, fy)
    under_walls = bool(task.bay.standing) and spans.kind != "two-way"  # outside 7.3.1.1
    if under_walls or not (task.bay.outline.is_box or spans.kind == "cantilever"):
        yield from _deflections(task, t, steel)


def _one_way(span: float, least: float, t: float, fy: float) -> Check:
    factor = slabs.yield_factor(fy)
    values = {"l": span, "n": round(span * factor / least), "ky": factor, "hmin": least}
    return Check(rules.ONE_WAY_THICKNESS, least, t, "", values)


def _one_way_span(task: Task) -> tuple[float, int]:
    """Centre to centre, and how many of the two long edges are continuous."""
    held = _held(task)
    cos, sin = max(held, key=lambda one: one.side.length).side.direction
    span, ends = task.spans.short, 0
    for way in (1, -1):
        edge = [
            h for h in held if way * (h.side.direction[0] * cos + h.side.direction[1] * sin) > 0.7
        ]
        span += max(h.bearing.width for h in edge or held) / 2
        continuous = sum(h.side.length for h in edge if h.continuous)
        ends += continuous > CONTINUOUS * sum(h.side.length for h in edge)
    return span, ends


def _two_way(task: Task, t: float, fy: float) -> Check:
    held, long, short = _held(task), task.spans.long, task.spans.short
    mean = sum(one.alpha(t) for one in held) / len(held)
    weak = any(not one.continuous and slabs.is_weak_edge(one.alpha(t)) for one in held)
    least = slabs.two_way_thickness(long, short, mean, fy, weak_edge=weak)
    values = {
        "ln": long,
        "β": long / short,
        "αfm": mean,
        "fy": fy,
        "k": slabs.edge_factor(weak_edge=weak),
        "n": slabs.two_way_divisor(long / short, mean),
        "h0": slabs.two_way_floor(mean),
        "hmin": least,
    }
    return Check(rules.TWO_WAY_THICKNESS, least, t, "", values)


def _deflections(task: Task, t: float, steel: PanelSteel) -> Iterator[Check]:
    service, spans, fc = task.demand.service, task.spans, task.bay.fc

    def cracked_share(mats: tuple[Mat, Mat], peaks: list[float], moment: float, top: bool) -> float:
        mat, gross = mats[int(np.argmax(peaks))], t**3 / 12
        d = effective_depth(mat, t, top=top)
        cracked = deflection.cracked_inertia(1.0, d, mat.area, concrete_modulus(fc))
        cracking = deflection.cracking_moment(1.0, t, fc)
        return deflection.effective_inertia(gross, cracked, cracking, moment) / gross

    span = cracked_share(
        steel.bottom, [p.value for p in task.demand.sagging], service.sagging, False
    )
    root = cracked_share(steel.top, [p.value for p in task.demand.hogging], service.hogging, True)
    hangs = spans.kind == "cantilever"
    share = root if hangs else min(span, (span + root) / 2)  # 24.2.3.6 and 24.2.3.7
    length = spans.reach if hangs else min(2 * spans.reach, spans.long)
    dead, live = (w / rigidity(t, fc) for w in (service.dead, service.live))
    sustained = dead + deflection.SUSTAINED_LIVE * live
    creep = deflection.long_term_factor(0.0)
    brittle = deflection.LONG_TERM_LIMIT_UNDER_MASONRY
    lasting = brittle if task.bay.standing else deflection.LONG_TERM_LIMIT
    for rule, moved, limit in (
        (rules.LIVE_DEFLECTION, live, deflection.LIVE_LIMIT),
        (rules.LONG_TERM_DEFLECTION, creep * sustained + live, lasting),
    ):
        values = {"Δs": sustained, "ΔL": live, "λ": creep, "Ie/Ig": share, "l": length, "n": limit}
        values |= {"Δ": moved / share, "Δmax": length / limit}
        yield Check(rule, moved / share, length / limit, "", values)
