"""The structure as it is analysed and designed. Records refer to each other by index.

Members keep their true positions. A node may lie off a member's axis; the gap is a rigid link.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from shapely import Polygon

from tulangan.detailing.model.building import Element, GridLine, LeftOut, Opening
from tulangan.detailing.model.geometry import Point2, Point3, Section
from tulangan.detailing.model.text import Notice

SpanRole = Literal["frame", "secondary", "cantilever", "tie", "coupling"]


@dataclass(frozen=True, slots=True)
class Level:
    """A top of structural floor. Levels rise from the base, which is the first."""

    name: str
    elevation: float


@dataclass(frozen=True, slots=True)
class Node:
    """At the top of the floor that it belongs to. A fixed node is held in all six directions."""

    at: Point3
    level: int
    diaphragm: int | None = None
    fixed: bool = False


@dataclass(frozen=True, slots=True)
class Diaphragm:
    """One connected floor, rigid in its plane."""

    level: int
    outline: Polygon


@dataclass(frozen=True, slots=True)
class Support:
    """What a run meets at a span's end.

    Its concrete reaches from `near` to `far` along the run, and a "free" end has none. `index` is
    the joint of a "column", the span of a "beam" or the pier of a "wall". Two beams that meet in
    a corner with nothing under them are each other's "beam" support.
    """

    kind: Literal["column", "beam", "wall", "footing", "free"]
    node: int
    near: float
    far: float
    index: int | None = None


@dataclass(frozen=True, slots=True)
class Flange:
    """The slab on one side of a span, `reach` being the clear distance to the next web or edge."""

    thickness: float
    top: float
    reach: float
    ends_free: bool = False


@dataclass(frozen=True, slots=True)
class Carried:
    """A beam or column that bears on a span, `at` a distance along its run."""

    kind: Literal["beam", "column"]
    at: float
    width: float
    node: int


@dataclass(frozen=True, slots=True)
class Span:
    """A beam from support to support, whatever it carries between them.

    `start` and `end` are the faces, as plan distances along the run. `offset` is that of the
    centre line to the left of the run's axis, and `top` the elevation of the top face at `start`
    and `end`. `nodes` lists every node on the span in order, with its distance along the run.
    `twisted` is set where equilibrium needs the span's torsion.

    A "frame" span has a column or wall at one end at least, a "tie" lies at the base or on the
    ground, and a "coupling" span joins two piers in their plane.
    """

    elements: tuple[Element, ...]
    run: int
    level: int
    role: SpanRole
    start: float
    end: float
    offset: float
    top: tuple[float, float]
    b: float
    h: float
    fc: float
    nodes: tuple[tuple[int, float], ...]
    left: Flange | None = None
    right: Flange | None = None
    carried: tuple[Carried, ...] = ()
    perimeter: bool = False
    twisted: bool = False

    @property
    def clear(self) -> float:
        return self.end - self.start


@dataclass(frozen=True, slots=True)
class Run:
    """Spans in one straight line in plan; span i lies between supports i and i + 1.

    `angle` lies in (-45°, 135°], so runs point along +X or +Y.
    """

    origin: Point2
    angle: float
    spans: tuple[int, ...]
    supports: tuple[Support, ...]

    def point(self, along: float, left: float = 0.0) -> Point2:
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return self.origin[0] + along * cos - left * sin, self.origin[1] + along * sin + left * cos


@dataclass(frozen=True, slots=True)
class Lift:
    """A column between two joints.

    It stands on `bottom`, is clear up to `soffit`, and its concrete ends at `top`, which is the
    top of the joint above and the next lift's `bottom`.
    """

    elements: tuple[Element, ...]
    stack: int
    level: int
    nodes: tuple[int, int]
    centre: Point2
    angle: float
    section: Section
    fc: float
    bottom: float
    soffit: float
    top: float

    @property
    def clear(self) -> float:
        return self.soffit - self.bottom


@dataclass(frozen=True, slots=True)
class Stack:
    """Lifts on top of each other, lowest first.

    `depth` is that of the modelled concrete under it, 0 where the model has none. `index` is the
    span or pier that it stands on.
    """

    lifts: tuple[int, ...]
    stands_on: Literal["base", "beam", "wall"]
    depth: float = 0.0
    index: int | None = None


@dataclass(frozen=True, slots=True)
class Joint:
    """Where beams meet a column. `ends` holds (span, 0 for its start or 1 for its end)."""

    node: int
    below: int | None
    above: int | None
    bottom: float
    top: float
    ends: tuple[tuple[int, int], ...]

    @property
    def lift(self) -> int:
        """The column that it is part of: the one under it, or else the one on it."""
        own = self.above if self.below is None else self.below
        assert own is not None
        return own


@dataclass(frozen=True, slots=True)
class Pier:
    """A straight, solid piece of wall, one storey high, given by its centre line.

    `start` and `end` bound its own concrete: it stops at a column's face, and one pier of a corner
    takes the corner. Its end nodes lie further on, at the centre of the column or wall it meets.
    `bottom_nodes` and `top_nodes` pair up, in order from `start` to `end`, and are shared with
    whatever touches the wall. Piers joined into an L, T, C or box in a storey share a `core`.
    `below` lists the piers that it stands on, and `depth` is that of the modelled footing under
    it. `holes` are the openings too small to split it, by distances from `start`.
    """

    elements: tuple[Element, ...]
    level: int
    core: int
    start: Point2
    end: Point2
    thickness: float
    fc: float
    bottom: float
    top: float
    bottom_nodes: tuple[int, ...]
    top_nodes: tuple[int, ...]
    below: tuple[int, ...] = ()
    depth: float = 0.0
    holes: tuple[Opening, ...] = ()

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)


@dataclass(frozen=True, slots=True)
class LineShare:
    """An amount per mm of plan length, linear between two distances along a span's run.

    It may reach past the faces. It acts `lever` to the left of the span's centre line.
    """

    span: int
    start: float
    end: float
    at_start: float
    at_end: float
    lever: float = 0.0

    @property
    def amount(self) -> float:
        return (self.at_start + self.at_end) / 2 * (self.end - self.start)


@dataclass(frozen=True, slots=True)
class NodeShare:
    node: int
    amount: float


@dataclass(frozen=True, slots=True)
class Spread:
    """How an area (mm²) or a weight (N) reaches the frame, without loss."""

    lines: tuple[LineShare, ...] = ()
    nodes: tuple[NodeShare, ...] = ()

    @property
    def amount(self) -> float:
        return sum(s.amount for s in self.lines) + sum(s.amount for s in self.nodes)


@dataclass(frozen=True, slots=True)
class Edge:
    """A straight piece of a panel's boundary, on the face of what supports it.

    `index` is the span, pier or lift; `beyond` is the panel across it, if the slab goes on.
    """

    start: Point2
    end: Point2
    support: Literal["beam", "wall", "column", "free"]
    index: int | None = None
    beyond: int | None = None


@dataclass(frozen=True, slots=True)
class Panel:
    """Slab between the faces of its supports; the holes of `outline` are its openings.

    `edges` go anticlockwise round the outside, and then clockwise round each hole that has a
    support on it, so the panel is always on their left. `area` spreads the floor area that the
    panel answers for, its part over the beams included, and takes the floor loads. `finishes` is
    in N/mm². `standing` gives the footprint and weight, in N, of each wall or other thing that
    stands on the panel; like the slab's own weight, these are already in `Frame.burdens`.
    """

    element: Element
    level: int
    outline: Polygon
    edges: tuple[Edge, ...]
    top: float
    thickness: float
    fc: float
    is_roof: bool
    area: Spread
    finishes: float = 0.0
    standing: tuple[tuple[Polygon, float], ...] = ()


@dataclass(frozen=True, slots=True)
class Burden:
    """Modelled dead weight of one source, in N: "concrete", "skipped" or a `Weight.source`."""

    source: str
    spread: Spread


@dataclass(frozen=True, slots=True)
class Roofing:
    """A roof that is no panel, such as a pitched one; `area` takes the roof's live load."""

    element: Element
    area: Spread
    top: float


@dataclass(frozen=True)
class Frame:
    """A stable structure: whatever has no load path is in `left_out`, with its weight kept.

    `modelled_weight` is the sum of the weights, in N, that `burdens` must carry. It is added up
    from the solids, not from the burdens, so that a lost load shows in the equilibrium check.
    A lift's or pier's `level` is the one at its top. `leaning` is mass only: the upper half of
    modelled walls that stand on the ground.
    """

    levels: tuple[Level, ...]
    nodes: tuple[Node, ...]
    diaphragms: tuple[Diaphragm, ...]
    spans: tuple[Span, ...]
    runs: tuple[Run, ...]
    lifts: tuple[Lift, ...]
    stacks: tuple[Stack, ...]
    joints: tuple[Joint, ...]
    piers: tuple[Pier, ...]
    panels: tuple[Panel, ...]
    burdens: tuple[Burden, ...]
    modelled_weight: float
    roofings: tuple[Roofing, ...] = ()
    grids: tuple[GridLine, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    notices: tuple[Notice, ...] = ()
    leaning: Spread = field(default_factory=Spread)


def guids_of(members: Iterable[Span | Lift | Pier]) -> tuple[str, ...]:
    """The GlobalIds of the elements that the members are made from, each once."""
    return tuple(dict.fromkeys(e.guid for member in members for e in member.elements))
