"""The extra reaction on a beam over which a cantilever slab runs on into the slab behind.

Tributary areas give the beam the cantilever's weight, but not its moment. The slab behind holds
that moment with a couple: it presses down on the beam and lifts off its other supports. Each couple
here adds up to no force, so it changes neither the total load nor the mass.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from tulangan.detailing.analysis.fem.beam_element import POISSON
from tulangan.detailing.framing.floors.layout import reach_across
from tulangan.detailing.framing.geometry.plan import SAMPLE_STEP, Axis, sample_points
from tulangan.detailing.framing.tolerances import SAME_TOP, SNAP
from tulangan.detailing.model.frame import Edge, Frame, LineShare, NodeShare, Panel, Spread
from tulangan.detailing.sni.sni2847.materials import CONCRETE_WEIGHT


@dataclass(frozen=True, slots=True)
class Overhang:
    """The couples of one panel: under a unit `pressure`, and under its own and standing weight."""

    pressure: Spread
    weight: Spread


@dataclass(frozen=True, slots=True)
class _Root:
    """A span that a cantilever runs over, with `axis` on its centre line.

    `reach` is that of the cantilever and `back` that of the slab behind, both from the axis.
    `press` is the reaction for each unit of moment. `near` are the span's end nodes, and `far`
    those across the slab behind.
    """

    span: int
    axis: Axis
    stretch: tuple[float, float]
    reach: float
    back: float
    press: float
    near: tuple[int, int]
    far: tuple[int, int]

    def couple(self, moment: LineShare) -> Spread:
        """What holds a moment that is spread along the span."""
        low, high = self.stretch
        press, lift = self.press, 1 / self.back
        line = LineShare(
            self.span, moment.start, moment.end, press * moment.at_start, press * moment.at_end
        )
        along = min(max(((moment.start + moment.end) / 2 - low) / (high - low), 0.0), 1.0)
        # What a two-way slab presses beyond M/L comes back up at the beam's own ends.
        nodes = [
            NodeShare(node, -force * share * moment.amount)
            for ends, force in ((self.far, lift), (self.near, press - lift))
            for node, share in zip(ends, (1 - along, along), strict=True)
        ]
        return Spread((line,), tuple(nodes))


def edge_reaction(length: float, depth: float) -> float:
    """The reaction along one edge of a simply supported plate, per unit of moment on that edge.

    This is the first term of Lévy's series. For a long edge it tends to 1/depth.
    """
    wave = math.pi / length
    coth = 1 / math.tanh(wave * depth)
    return wave * ((1 + POISSON) * coth + (1 - POISSON) * wave * depth * (coth**2 - 1)) / 2


def overhangs(frame: Frame) -> dict[int, Overhang]:
    """By panel."""
    found = {}
    for i, panel in enumerate(frame.panels):
        if roots := _roots(frame, panel):
            dead = CONCRETE_WEIGHT * panel.thickness
            weights = [*_under_pressure(panel, roots, dead), *_under_standing(panel, roots)]
            found[i] = Overhang(joined(*_under_pressure(panel, roots, 1.0)), joined(*weights))
    return found


def joined(*spreads: Spread) -> Spread:
    return Spread(
        tuple(line for spread in spreads for line in spread.lines),
        tuple(node for spread in spreads for node in spread.nodes),
    )


def _roots(frame: Frame, panel: Panel) -> dict[int, _Root]:
    """By span. At a step the top bars cannot run on, and the beam's torsion holds the moment."""
    if all(edge.support != "free" for edge in panel.edges):
        return {}
    roots = {}
    for edge in panel.edges:
        if edge.support != "beam" or edge.index is None or edge.beyond is None:
            continue
        behind = frame.panels[edge.beyond]
        runs_on = behind is not panel and abs(behind.top - panel.top) <= SAME_TOP
        if runs_on and (root := _root(frame, edge.index, panel, edge, behind)):
            roots[edge.index] = root
    return roots


def _root(frame: Frame, index: int, panel: Panel, edge: Edge, behind: Panel) -> _Root | None:
    """None unless the panel ends free across from the edge, and the slab behind has a span."""
    width, ends_free = reach_across(panel.edges, (), edge)
    if not ends_free:
        return None
    span = frame.spans[index]
    run = frame.runs[span.run]
    axis = Axis.at(run.point(0.0, span.offset), run.angle)
    # A panel lies to the left of its edges.
    outwards = math.copysign(1.0, axis.local(edge.end)[0] - axis.local(edge.start)[0])
    held = [e for e in behind.edges if e.support in ("beam", "wall") and e.index is not None]
    if all(abs(axis.local(p)[1]) <= span.b / 2 + SNAP for e in held for p in (e.start, e.end)):
        return None
    furthest = max(outwards * axis.local(point)[1] for point in panel.outline.exterior.coords)
    # A panel may go on round a corner. Beside this edge it is at most twice its middle width.
    reach = min(furthest, 2 * width + span.b / 2)
    alongs = [axis.local(point)[0] for point in behind.outline.exterior.coords]
    length = max(alongs) - min(alongs)
    back = shapely.Polygon(behind.outline.exterior).area / length + span.b
    low, high = span.nodes[0][1], span.nodes[-1][1]
    press = edge_reaction(max(length, high - low), back)
    own, tips = _nodes_of(frame, edge), set().union(*(_tips(frame, e) for e in held))
    nodes = sorted({node for e in held for node in _nodes_of(frame, e)} - tips) or own

    def across(along: float) -> int:
        point = axis.point(along, -outwards * back)
        return min(nodes, key=lambda node: round(math.dist(frame.nodes[node].at[:2], point)))

    far = across(low), across(high)
    return _Root(index, axis, (low, high), reach, back, press, (own[0], own[-1]), far)


def _nodes_of(frame: Frame, edge: Edge) -> tuple[int, ...]:
    """Those of its beam or wall, less any free tip: lifting that would relieve a cantilever."""
    assert edge.index is not None
    if edge.support == "wall":
        return frame.piers[edge.index].top_nodes
    tips = _tips(frame, edge)
    return tuple(node for node, _ in frame.spans[edge.index].nodes if node not in tips)


def _tips(frame: Frame, edge: Edge) -> set[int]:
    if edge.support != "beam" or edge.index is None:
        return set()
    supports = frame.runs[frame.spans[edge.index].run].supports
    return {support.node for support in supports if support.kind == "free"}


def _under_pressure(panel: Panel, roots: dict[int, _Root], pressure: float) -> Iterator[Spread]:
    """A strip of floor acts at half its width, or at half the reach where it takes in a corner."""
    for share in panel.area.lines:
        a, b = share.at_start, share.at_end
        if (root := roots.get(share.span)) and a + b > 0:
            arm = pressure * min((a * a + a * b + b * b) / (3 * (a + b)), root.reach / 2)
            yield root.couple(LineShare(share.span, share.start, share.end, a * arm, b * arm))


def _under_standing(panel: Panel, roots: dict[int, _Root]) -> Iterator[Spread]:
    """Each part of a weight bears on the support that is nearest to it."""
    held = [edge for edge in panel.edges if edge.support in ("beam", "wall")]
    faces = shapely.linestrings([(edge.start, edge.end) for edge in held])
    for footprint, weight in panel.standing:
        points = sample_points(footprint)
        nearest = shapely.distance(shapely.points(points)[:, None], faces).argmin(axis=1)
        for n in np.unique(nearest).tolist():
            index = held[n].index if held[n].support == "beam" else None
            if index is not None and (root := roots.get(index)):
                alongs, levers = np.array([root.axis.local(p) for p in points[nearest == n]]).T
                ends = alongs.min() - SAMPLE_STEP / 2, alongs.max() + SAMPLE_STEP / 2
                low, high = root.stretch
                start = min(max(ends[0], low), high - SAMPLE_STEP)
                end = max(min(ends[1], high), low + SAMPLE_STEP)
                moment = weight * abs(levers).sum() / len(points) / (end - start)
                yield root.couple(LineShare(index, start, end, moment, moment))
