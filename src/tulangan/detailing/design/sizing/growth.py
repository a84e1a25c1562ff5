"""One round of sizing: the sections that the failing checks ask for.

Sizes are kept by GlobalId, as an override gives them: (b, h), or a diameter or thickness alone.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import pairwise

from tulangan.detailing.design import remedies
from tulangan.detailing.design.remedies import SIZE_STEP
from tulangan.detailing.design.slab.rules import SUPPORT_STIFFNESS
from tulangan.detailing.model.analysis import Analysis
from tulangan.detailing.model.building import Element
from tulangan.detailing.model.check import Check
from tulangan.detailing.model.design import Design
from tulangan.detailing.model.frame import Frame, Lift, Span
from tulangan.detailing.model.geometry import round_up
from tulangan.detailing.sni.sni2847.seismic import special_beam_width

Sizes = dict[str, tuple[float, ...]]

# A round's step is small because nothing ever shrinks again.
_MOST_STEP = 100.0
_LARGEST = 2000.0
# Deeper frame beams leave no room for a lap between their hinges.
_SPAN_TO_DEPTH = 6.2
_STOREYS_OF_ONE_SIZE = 3
_MOST_STIFFENING = 1.5
# A deeper beam is kept at least this wide for its depth, so that it has lanes for its bars.
_DEPTH_TO_WIDTH = 2.5
# Shares of a storey's sway: beams grow above the first, and columns while the beams have less
# than the second.
_BEAMS_MATTER, _ONLY_BEAMS_MATTER = 0.35, 0.7


class Growth:
    """Collects what is asked of each element. `likes` are the keys of those that stay alike."""

    def __init__(self, frame: Frame, sizes: Sizes, likes: Mapping[str, Hashable]) -> None:
        self._frame, self._sizes, self._likes = frame, sizes, likes
        self._asked = dict(sizes)

    def _ask(self, elements: Iterable[Element], size: Sequence[float]) -> None:
        for guid in (e.guid for e in elements if e.guid in self._sizes):
            sides = zip(self._asked[guid], size, self._sizes[guid], strict=False)
            self._asked[guid] = tuple(
                max(asked, min(wanted, now + _MOST_STEP, _LARGEST)) for asked, wanted, now in sides
            )

    def _beam(self, span: Span, b: float, h: float) -> None:
        """What a frame beam cannot gain in depth, it gains in width; its columns keep up."""
        deepest = span.clear / _SPAN_TO_DEPTH // SIZE_STEP * SIZE_STEP
        if span.role == "frame" and h > max(deepest, span.h):
            b, h = max(b, span.b + SIZE_STEP), max(deepest, span.h)
        frame, run = self._frame, self._frame.runs[span.run]
        ends = [s for s in run.supports if s.near - 1 <= span.end and span.start <= s.far + 1]
        walls = [frame.piers[s.index or 0].thickness for s in ends if s.kind == "wall"]
        if h > span.h:
            # Width beyond a wall's gives no more lanes into it.
            useful = min(b, max(min(walls, default=b), span.b))
            b = max(useful, round_up(max(special_beam_width(h), h / _DEPTH_TO_WIDTH), SIZE_STEP))
        self._ask(span.elements, (b, h))
        for joint in (frame.joints[s.index or 0] for s in ends if s.kind == "column"):
            if joint.below is not None and b > span.b:
                self._ask(frame.lifts[joint.below].elements, (b, b))

    def _column(self, lift: Lift, growth: float) -> None:
        sides = (lift.section.b, lift.section.h)
        self._ask(lift.elements, [round_up(side + growth, SIZE_STEP) for side in sides])

    def stiffen(self, analysis: Analysis) -> None:
        """Each storey that fails its drift or its stability limit."""
        frame, seismic, lowest = self._frame, analysis.seismic, 0
        for row in seismic.storeys:
            levels, lowest = range(lowest + 1, row.level + 1), row.level
            sways = (row.x, row.y)
            ratio = max(
                max(s.drift / row.drift_limit, s.theta / seismic.theta_limit) for s in sways
            )
            if ratio <= 1:
                continue
            factor = min(ratio, _MOST_STIFFENING)
            if max(sway.wall_share for sway in sways) > 0.5:
                for pier in (p for p in frame.piers if p.level <= row.level):
                    self._ask(pier.elements, (round_up(pier.thickness + 1, SIZE_STEP),))
            self._stiffen_frame(levels, factor)

    def _stiffen_frame(self, levels: range, factor: float) -> None:
        """A storey sways by its columns and by its beams; the softer of the two grows more."""
        frame = self._frame
        lifts = [lift for lift in frame.lifts if lift.level in levels]
        spans = [
            s for s in frame.spans if s.role == "frame" and levels[0] - 1 <= s.level <= levels[-1]
        ]
        columns = sum(2 * min(c.section.second_moments[:2]) / (c.top - c.bottom) for c in lifts)
        floors = max(len({span.level for span in spans}), 1)
        beams = sum(s.b * s.h**3 / 12 / max(s.clear, s.h) for s in spans) / 2 / floors
        beam_share = columns / max(columns + beams, 1.0)
        for span in spans if beam_share > _BEAMS_MATTER else ():
            self._beam(span, span.b, round_up(span.h * factor ** (beam_share / 2), SIZE_STEP))
        for lift in lifts if beam_share < _ONLY_BEAMS_MATTER or floors == 1 else ():
            self._column(lift, lift.section.b * (factor ** ((1 - beam_share) / 2) - 1))

    def strengthen_frame(self, design: Design) -> None:
        """By the sizes that the remedies of the failing checks give."""
        frame = self._frame
        for span, own in zip(frame.spans, design.spans, strict=True):
            for values in _failing(own.checks):
                if remedies.WIDTH in values:
                    self._beam(span, values[remedies.WIDTH], values[remedies.DEPTH])
                if remedies.SUPPORT in values:
                    self._support(span, int(values[remedies.NODE]), values[remedies.SUPPORT])
        columns = [(lift, own.checks) for lift, own in zip(frame.lifts, design.lifts, strict=True)]
        for joint, checked in zip(frame.joints, design.joints, strict=True):
            if joint.below is not None:
                columns.append((frame.lifts[joint.below], checked.checks))
        for lift, checks in columns:
            for values in _failing(checks):
                if remedies.GROWTH in values:
                    self._column(lift, values[remedies.GROWTH])
                if remedies.JOINT in values:
                    self._deepen(int(values[remedies.NODE]), values[remedies.JOINT])

    def strengthen_slabs(self, design: Design) -> None:
        """A slab on beams that are too soft gets the softest of them deeper."""
        frame = self._frame
        for panel, slab in zip(frame.panels, design.panels, strict=True):
            if slab.needs_thickness:
                self._ask([panel.element], (slab.needs_thickness,))
            if any(check.rule is SUPPORT_STIFFNESS and not check.ok for check in slab.checks):
                beams = (e.index for e in panel.edges if e.support == "beam")
                spans = (frame.spans[i] for i in beams if i is not None)
                span = min(spans, key=lambda s: s.b * s.h**3 / s.clear)
                self._beam(span, span.b, span.h + SIZE_STEP)

    def thicken_walls(self, design: Design) -> None:
        """A stub that is thickened only draws more force, so it is left alone."""
        for pier, wall in zip(self._frame.piers, design.piers, strict=True):
            if wall.needs_thickness and 2 * pier.thickness < math.dist(wall.start, wall.end):
                self._ask(pier.elements, (wall.needs_thickness,))

    def _support(self, span: Span, node: int, more: float) -> None:
        frame = self._frame
        for support in frame.runs[span.run].supports:
            if support.node != node or support.index is None:
                continue
            if support.kind == "column":
                joint = frame.joints[support.index]
                self._column(frame.lifts[joint.lift], more)
            elif support.kind == "beam":
                girder = frame.spans[support.index]
                self._beam(girder, girder.b + more, girder.h)
            elif support.far - support.near <= frame.piers[support.index].thickness + SIZE_STEP:
                pier = frame.piers[support.index]
                self._ask(pier.elements, (round_up(pier.thickness + more, SIZE_STEP),))
            else:
                # A wall's length is not ours to change; a larger beam can do with smaller bars.
                self._beam(span, span.b + SIZE_STEP, span.h)

    def _deepen(self, node: int, more: float) -> None:
        for span in self._frame.spans:
            if any(at == node for at, _ in span.nodes):
                self._ask(span.elements, (span.b, span.h + more))

    def sizes(self) -> Sizes:
        """Like members take the largest of their sizes, and no column outgrows the one under it."""
        frame, asked = self._frame, self._asked
        blocks = _blocks(frame)
        kinds = {guid: (self._likes[guid], blocks[guid]) for guid in asked if guid in blocks}
        before: Sizes = {}
        while before != asked:
            before = dict(asked)
            largest: dict[Hashable, tuple[float, ...]] = defaultdict(lambda: (0.0, 0.0))
            for guid, kind in kinds.items():
                largest[kind] = tuple(map(max, largest[kind], asked[guid]))
            asked |= {guid: largest[kind] for guid, kind in kinds.items()}
            for stack in frame.stacks:
                for upper, lower in pairwise(reversed(stack.lifts)):
                    self._carry_down(frame.lifts[upper], frame.lifts[lower])
        return asked

    def _carry_down(self, upper: Lift, lower: Lift) -> None:
        above, asked = upper.elements[0].guid, self._asked
        if above not in asked or asked[above] == self._sizes[above]:
            return
        turned = abs(math.sin(upper.angle - lower.angle)) > 0.5
        size = asked[above][::-1] if turned else asked[above]
        for guid in (e.guid for e in lower.elements if e.guid in asked):
            asked[guid] = tuple(map(max, asked[guid], size * 2))


def _blocks(frame: Frame) -> dict[str, int]:
    """By GlobalId, the storeys that keep one size: a few for uprights, one floor for the rest."""
    tall = _STOREYS_OF_ONE_SIZE
    return (
        {e.guid: max(lift.level - 1, 0) // tall for lift in frame.lifts for e in lift.elements}
        | {e.guid: pier.level // tall for pier in frame.piers for e in pier.elements}
        | {e.guid: span.level for span in frame.spans for e in span.elements}
        | {panel.element.guid: panel.level for panel in frame.panels}
    )


def _failing(checks: Iterable[Check]) -> list[Mapping[str, float]]:
    return [check.values for check in checks if not check.ok]
