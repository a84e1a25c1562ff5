"""Spans and lifts as bars, and the stations at which their forces are read."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from tulangan.detailing.analysis.fem.algebra import upright_axes
from tulangan.detailing.analysis.fem.beam_element import (
    BeamElements,
    bar_stiffness,
    rectangle_torsion,
    section_torsion,
)
from tulangan.detailing.model.forces import Action
from tulangan.detailing.model.frame import Frame, Span
from tulangan.detailing.model.geometry import Array, Flags, Indices, Section
from tulangan.detailing.settings.schema import AnalysisOptions
from tulangan.detailing.sni.sni2847.materials import concrete_modulus

STATIONS = 21
_SHORTEST = 2.0  # mm of flexible length; a shorter bar would only spoil the conditioning
_IN_FLOOR_PLANE = [Action.AXIAL, Action.SHEAR_Y, Action.BEND_Y]


@dataclass(frozen=True)
class Nodes:
    """`diaphragm` is -1 outside one. A fixed node is outside: beams tie the floor to it."""

    points: Array
    diaphragm: Indices
    fixed: Flags

    @staticmethod
    def of(frame: Frame) -> "Nodes":
        floors = [-1 if n.fixed or n.diaphragm is None else n.diaphragm for n in frame.nodes]
        return Nodes(
            np.array([n.at for n in frame.nodes], dtype=float).reshape(-1, 3),
            np.array(floors, dtype=np.intp),
            np.array([n.fixed for n in frame.nodes], dtype=bool),
        )


@dataclass(frozen=True)
class Stations:
    """[member, station]: the bar that holds each, and its distance from that bar's middle."""

    bar: Indices
    distance: Array


@dataclass(frozen=True)
class Segments:
    """The spans cut at their nodes: one bar each. Distances are in plan, along the run.

    A segment takes the loads that lie within `reach`, and bends within `half` of `middle`.
    Those of span i start at `first[i]`. `bending_share` is the part of a segment's sway
    flexibility that is not shear.
    """

    bars: BeamElements
    first: Indices
    at_nodes: Array
    reach: Array
    middle: Array
    half: Array
    cos: Array
    sin: Array
    bending_share: Array
    in_floor: Flags
    positions: Array
    stations: Stations


def cut_spans(frame: Frame, nodes: Nodes, options: AnalysisOptions) -> Segments:
    """A beam's axis lies at the level of its nodes, so that no floor acts as its flange."""
    spans = frame.spans
    counts = np.array([len(s.nodes) - 1 for s in spans], dtype=np.intp)
    first, owner = (
        np.concatenate([[0], np.cumsum(counts)]),
        np.repeat(np.arange(len(spans)), counts),
    )
    pairs = np.array([(*a, *b) for s in spans for a, b in pairwise(s.nodes)]).reshape(-1, 4)
    ends, at_nodes = pairs[:, ::2].astype(np.intp), pairs[:, 1::2]
    table = np.array([_span_row(frame, s) for s in spans]).reshape(-1, 10)
    start, end, b, h, modulus, x, y, angle, slope, z = table[owner].T

    faces = np.stack([np.maximum(at_nodes[:, 0], start), np.minimum(at_nodes[:, 1], end)], axis=1)
    faces = np.clip(faces, at_nodes[:, :1], at_nodes[:, 1:])
    flexible = at_nodes + options.rigid_zone * (faces - at_nodes)
    middle, half = flexible.mean(axis=1), np.maximum(np.diff(flexible)[:, 0], _SHORTEST) / 2
    reach = at_nodes.copy()
    reach[first[:-1], 0], reach[first[1:] - 1, 1] = -np.inf, np.inf

    floors = nodes.diaphragm[ends]
    in_floor = (floors[:, 0] >= 0) & (floors[:, 0] == floors[:, 1])
    pitch = np.where(in_floor, 0.0, np.arctan(slope))
    cos, sin, east, north = np.cos(pitch), np.sin(pitch), np.cos(angle), np.sin(angle)
    ahead = np.stack([east * cos, north * cos, sin], axis=1)
    left = np.stack([-north, east, np.zeros_like(east)], axis=1)
    centre = np.stack([x + east * middle, y + north * middle, z + slope * middle], axis=1)

    second = np.zeros((len(b), 2, 2))
    second[:, 0, 0], second[:, 1, 1] = h * b**3 / 12, b * h**3 / 12
    length, torsion = 2 * half / cos, options.torsion_stiffness * rectangle_torsion(b, h)
    stiffness = bar_stiffness(length, modulus, b * h, torsion, options.beam_stiffness * second)
    for action in _IN_FLOOR_PLANE:
        stiffness[in_floor, action, action] = 0
    sway, bend = (stiffness[:, a, a] for a in (Action.SHEAR_Z, Action.BEND_Z))

    positions, own = _span_stations(spans)
    bar = first[:-1, None] + own
    return Segments(
        bars=BeamElements(
            ends, centre, np.stack([ahead, left, np.cross(ahead, left)], axis=1), stiffness
        ),
        first=first,
        at_nodes=at_nodes,
        reach=reach,
        middle=middle,
        half=half,
        cos=cos,
        sin=sin,
        bending_share=sway * length**2 / (12 * bend),
        in_floor=in_floor,
        positions=positions,
        stations=Stations(bar, (positions - middle[bar]) / cos[bar]),
    )


def _span_row(frame: Frame, span: Span) -> tuple[float, ...]:
    """Ends with the axis: its point at distance 0, its angle in plan, its slope and its height."""
    run = frame.runs[span.run]
    slope = (span.top[1] - span.top[0]) / span.clear if span.clear > 0 else 0.0
    z = sum(frame.nodes[node].at[2] - slope * at for node, at in span.nodes) / len(span.nodes)
    modulus = concrete_modulus(span.fc)
    origin = run.point(0.0, span.offset)
    return span.start, span.end, span.b, span.h, modulus, *origin, run.angle, slope, z


def _span_stations(spans: tuple[Span, ...]) -> tuple[Array, Indices]:
    """Their distances, and the span's own segment that each lies on."""
    count = max([STATIONS, *(2 * (len(span.nodes) - 1) for span in spans)])
    laid = [
        _lay_stations(s.start, s.end, tuple(at for _, at in s.nodes[1:-1]), count) for s in spans
    ]
    return (
        np.array([positions for positions, _ in laid]).reshape(-1, count),
        np.array([segments for _, segments in laid], dtype=np.intp).reshape(-1, count),
    )


@lru_cache(maxsize=4096)
def _lay_stations(
    start: float, end: float, inner: tuple[float, ...], count: int
) -> tuple[Array, Indices]:
    """Both ends of every stretch between nodes get one; the rest go to the widest gaps."""
    cuts = [start, *(at for at in inner if start < at < end), end]
    lengths = np.diff(cuts)
    gaps = np.ones(len(lengths), dtype=np.intp)
    for _ in range(count - 2 * len(lengths)):
        gaps[np.argmax(lengths / gaps)] += 1
    positions = [np.linspace(a, b, n + 1) for (a, b), n in zip(pairwise(cuts), gaps, strict=True)]
    skipped = sum(at <= start for at in inner)
    return np.concatenate(positions), skipped + np.repeat(np.arange(len(gaps)), gaps + 1)


def lift_bars(
    frame: Frame, nodes: Nodes, options: AnalysisOptions, softening: float
) -> tuple[BeamElements, Array]:
    """The bars, and the distances of the two faces from their middles.

    `softening` multiplies their stiffness, but a lift that edges or carries a wall keeps its area.
    """
    lifts = frame.lifts
    ends = np.array([lift.nodes for lift in lifts], dtype=np.intp).reshape(-1, 2)
    rows = [
        (*c.centre, c.angle, c.bottom, c.soffit, concrete_modulus(c.fc), *_properties(c.section))
        for c in lifts
    ]
    table = np.array(rows).reshape(-1, 12)
    x, y, angle, _, _, modulus, area, torsion = table[:, :8].T
    levels = nodes.points[ends, 2]
    faces = np.clip(table[:, 3:5], levels[:, :1], levels[:, 1:])
    flexible = levels + options.rigid_zone * (faces - levels)
    middle, length = flexible.mean(axis=1), np.maximum(np.diff(flexible)[:, 0], _SHORTEST)
    second = table[:, 8:].reshape(-1, 2, 2) * options.column_stiffness * softening
    torsion = torsion * options.torsion_stiffness * softening
    stiffness = bar_stiffness(length, modulus, area, torsion, second)
    on_walls = [node for pier in frame.piers for node in (*pier.bottom_nodes, *pier.top_nodes)]
    stiffness[~np.isin(ends[:, 1], on_walls), Action.AXIAL, Action.AXIAL] *= softening
    bars = BeamElements(ends, np.stack([x, y, middle], axis=1), upright_axes(angle), stiffness)
    return bars, faces - middle[:, None]


@lru_cache(maxsize=1024)
def _properties(section: Section) -> tuple[float, ...]:
    yy, zz, yz = section.second_moments
    return section.area, section_torsion(section), yy, yz, yz, zz
