"""From a solid to the straight rectangular beams that it stands for."""

import math
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np
import shapely
from shapely import Geometry

from tulangan.detailing.ifc.reading.findings import UnfitError
from tulangan.detailing.ifc.reading.form import PARALLEL, Form
from tulangan.detailing.model.geometry import Point3, turned

# All sizes are in mm. A gap up to this long is where a column or a girder cut the beam.
_LONGEST_CUT = 1200.0
_THICKEST_SLAB = 300.0  # that may have notched the beam's top
_SHORTEST_PITCH = 600.0  # a shorter slope is the cut end of the beam
_MOST_PITCHES = 8  # more make an arch
_WIDEST_USUAL = 500.0
_TAPER_STEP = 250.0  # between the sections taken along a taper
_THINNEST = 40.0  # a thinner solid is a steel section or a scrap
_FILM = 3.5  # the thickness of what a wall in line with the beam may leave of it
_SAME = 5.0  # sides that differ by less are in line
_OFF_CENTRE = 0.137  # of a step of rounding, so that no usual size lies on the edge between two


@dataclass(frozen=True, slots=True)
class BeamShape:
    """`start` and `end` are the middle of the top face, from the form's origin."""

    start: Point3
    end: Point3
    b: float
    h: float


@dataclass(frozen=True, slots=True)
class _Stretch:
    """A length of a beam that lies along X, with its slope taken out."""

    start: float
    end: float
    right: float
    left: float
    bottom: float
    top: float
    fill: float = 1.0
    tapers: bool = False

    @property
    def length(self) -> float:
        return self.end - self.start


def beam_shapes(
    form: Form, facing: float, named: tuple[float, float] | None
) -> tuple[list[BeamShape], set[str]]:
    """The prisms, and the codes of the repairs made.

    The element's own X axis and the size in its name tell which way a very short beam runs.
    """
    try:
        return _straight(form, _direction(form, facing, named))
    except UnfitError as error:
        if len(form.parts) == 1 or error.reason != "curved":
            raise
    fits = [beam_shapes(Form((part,)), facing, named) for part in form.parts]
    return [shape for shapes, _ in fits for shape in shapes], {c for _, cs in fits for c in cs}


def _direction(form: Form, facing: float, named: tuple[float, float] | None) -> float:
    length, width, depth = form.aligned.size
    # Not every export lays X along a beam, so X alone gives one only a usual width.
    usual = length <= min(2.5 * width, depth, _WIDEST_USUAL) + 1
    across = abs(math.sin(facing - form.heading)) > 0.99 and usual
    if named:
        along_named, across_named = (min(abs(s - n) for n in named) < 2 for s in (length, width))
        across = along_named if along_named != across_named else across
        across = across and length < 4 * width
    return form.heading + (math.pi / 2 if across or width > 2.5 * length else 0.0)


def _straight(form: Form, angle: float) -> tuple[list[BeamShape], set[str]]:
    """Of a beam that is straight in plan; it may be cranked in elevation."""
    along = form.aligned if angle == form.heading else form.turned(-angle)
    (x0, y0, z0), (x1, y1, z1) = along.low, along.high
    if along.is_box:
        shapes = [_shape(_Stretch(x0, x1, y0, y1, z0, z1), angle, 0.0)]
    else:
        shapes = [
            _shape(prism, angle, slope)
            for start, end, slope in _pitches(along)
            for piece in _pieces(along, start, end, slope)
            for prism in _prisms(piece)
            if prism.length >= _THINNEST
        ]
    if not shapes or any(min(s.b, s.h) < _THINNEST for s in shapes):
        raise UnfitError("shape")
    held = sum(math.dist(s.start, s.end) * s.b * s.h for s in shapes)
    repairs = {"section-simplified"} if along.volume > 1.01 * held else set()
    if len(form.parts) > 1:
        repairs.add("solids-joined")
    elif along.volume < 0.99 * held:
        repairs.add("notches-filled")
    return shapes, repairs


def _shape(prism: _Stretch, angle: float, slope: float) -> BeamShape:
    middle = (prism.right + prism.left) / 2
    start, end = (
        (*turned((x, middle), angle), prism.top + slope * x) for x in (prism.start, prism.end)
    )
    depth = (prism.top - prism.bottom) / math.hypot(1, slope)
    return BeamShape(start, end, prism.left - prism.right, depth)


def _pitches(form: Form) -> list[tuple[float, float, float]]:
    """(start, end, rise of the top face) for each length along X between cranks."""
    x, y, z = form.normals.T
    top = (z > 0.3 * form.areas) & (np.abs(y) < PARALLEL * form.areas)
    xs, slopes = form.triangles[top][:, :, 0], -x[top] / z[top]
    starts, ends, areas = xs.min(axis=1), xs.max(axis=1), form.areas[top]
    stretches = []
    for start, end in form.stations(0):
        here = (starts < (start + end) / 2) & (ends > (start + end) / 2)
        if here.any():
            slope = float(slopes[here][np.argmax(areas[here])])
            stretches.append((start, end, slope if abs(slope) * form.size[0] > 1 else 0.0))
    runs = [list(run) for _, run in groupby(stretches, _gradient)]
    lengths = [run[-1][1] - run[0][0] for run in runs]
    least = min(_SHORTEST_PITCH, max(lengths, default=0.0))
    long = [run[0] for run, length in zip(runs, lengths, strict=True) if length >= least]
    long = [next(run) for _, run in groupby(long, _gradient)]
    if not long or len(runs) > _MOST_PITCHES:
        raise UnfitError("shape")
    cranks = [form.low[0], *(start for start, _, _ in long[1:]), form.high[0]]
    return [(a, b, run[2]) for run, (a, b) in zip(long, pairwise(cranks), strict=True)]


def _gradient(stretch: tuple[float, float, float]) -> int:
    """In steps of 1 in 200."""
    return round(stretch[2] * 200 + _OFF_CENTRE)


def _pieces(form: Form, first: float, last: float, slope: float) -> list[list[_Stretch]]:
    """The stretches that hold concrete, in groups parted by long gaps."""
    level = form.mapped(np.array([[1.0, 0, 0], [0, 1, 0], [-slope, 0, 1]])) if slope else form
    pieces: list[list[_Stretch]] = []
    for start, end in level.stations(0):
        if not first < (start + end) / 2 < last:
            continue
        for stretch in _stretches(level, start, end):
            if not pieces or start - pieces[-1][-1].end > _LONGEST_CUT:
                pieces.append([])
            pieces[-1].append(stretch)
    return pieces


def _stretches(form: Form, start: float, end: float) -> list[_Stretch]:
    """One if the section is the same throughout, and several short ones if it tapers."""
    xs, x = form.triangles[:, :, 0], (start + end) / 2
    here = (xs.min(axis=1) < x) & (xs.max(axis=1) > x)
    tapers = (np.abs(form.normals[here, 0]) * (end - start) > form.areas[here]).any()
    count = math.ceil((end - start) / _TAPER_STEP) if tapers else 1
    cuts = pairwise(np.linspace(start, end, min(count, 100) + 1).tolist())
    sections = ((form.cut(0, (a + b) / 2), a, b) for a, b in cuts)
    solid = (s for s in sections if s[0].area > _FILM / 2 * s[0].length)
    return [_web(section, a, b, bool(tapers)) for section, a, b in solid]


def _web(section: Geometry, start: float, end: float, tapers: bool) -> _Stretch:
    """The rectangle that a section stands for: a slab's notch is filled, a flange left off."""
    right, bottom, left, top = section.bounds
    depth = top - bottom
    fill = section.area / ((left - right) * depth)
    if fill < 0.99:
        levels = [bottom + depth * (i + 0.5) / 9 for i in range(9)]
        rows = shapely.intersection(section, [shapely.box(right, z, left, z + 0.1) for z in levels])
        widths = shapely.area(rows) * 10
        narrow = widths < 0.9 * (left - right)
        cut_by_slab = not narrow[0] and narrow.mean() * depth <= _THICKEST_SLAB
        if narrow.mean() > 0.5 and not cut_by_slab:
            row = rows[int(np.argsort(widths)[2])]
            if not row.is_empty:
                right, _, left, _ = row.bounds
            fill = section.intersection(shapely.box(right, bottom, left, top)).area / (
                (left - right) * depth
            )
    return _Stretch(start, end, right, left, bottom, top, fill, tapers)


def _prisms(stretches: list[_Stretch]) -> list[_Stretch]:
    start, end = stretches[0].start, stretches[-1].end
    widest = max(s.left - s.right for s in stretches)
    spread = max(s.left for s in stretches) - min(s.right for s in stretches)
    lengths = np.array([s.length for s in stretches])
    usual = np.average([s.left - s.right for s in stretches], weights=lengths**2)
    if spread > 1.15 * widest + _SAME or widest > max(3 * usual, 1000):
        raise UnfitError("curved")
    if usual < _THINNEST or np.average([s.fill for s in stretches], weights=lengths) < 0.5:
        raise UnfitError("hollow")
    runs = [list(run) for _, run in groupby(stretches, _sides)]
    depth = max(s.top - s.bottom for s in stretches)
    # A shorter run is a notch, a haunch or a mitred end.
    least = min(2 * depth, (end - start) / 3)
    long = [s for run in runs if sum(s.length for s in run if not s.tapers) >= least for s in run]
    if not long:
        return [_tapered(stretches)]
    steps = [next(step) for _, step in groupby(long, _sides)]
    ends = pairwise([start, *(step.start for step in steps[1:]), end])
    return [replace(step, start=a, end=b) for step, (a, b) in zip(steps, ends, strict=True)]


def _sides(stretch: _Stretch) -> tuple[int, ...]:
    sides = (stretch.right, stretch.left, stretch.bottom, stretch.top)
    return tuple(round(side / _SAME + _OFF_CENTRE) for side in sides)


def _tapered(stretches: list[_Stretch]) -> _Stretch:
    """The prism that fits inside all but the very ends."""
    start, end = stretches[0].start, stretches[-1].end
    margin = (end - start) / 10
    inner = [s for s in stretches if s.end > start + margin and s.start < end - margin] or stretches
    right, left = max(s.right for s in inner), min(s.left for s in inner)
    if left - right < 0.5 * max(s.left - s.right for s in inner):
        raise UnfitError("curved")
    return _Stretch(
        start, end, right, left, max(s.bottom for s in inner), min(s.top for s in inner)
    )
