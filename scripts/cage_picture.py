"""A shaded picture of the bars placed in one beam-column joint."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from PIL import Image, ImageDraw
from scipy.ndimage import gaussian_filter

from tulangan.detailing.model.geometry import Array
from tulangan.detailing.rebar.members import Member
from tulangan.drawings.sheet.primitives import corners
from tulangan.drawings.views.geometry.concrete import footprint
from tulangan.drawings.views.geometry.pieces import Piece
from tulangan.drawings.views.joints.parts import JointParts

_BEAMS, _COLUMNS = 1000.0, 620.0  # mm shown beyond the joint
_TURN, _TILT = math.radians(33), math.radians(23)
_RIGHT = np.array([math.cos(_TURN), math.sin(_TURN), 0.0])
_TOWARDS = np.array([*(math.cos(_TILT) * _RIGHT[1::-1] * (1, -1)), math.sin(_TILT)])
_CAMERA = np.array([_RIGHT, np.cross(_RIGHT, _TOWARDS), _TOWARDS]).T  # right, down, nearer
_LIGHT = np.array([-0.42, -0.62, 0.66])
_COLOURS = {
    "column": (122, 132, 150),
    "along": (36, 104, 214),
    "across": (232, 128, 30),
    "hoop": (58, 168, 112),
}
_OVERSAMPLING = 2


@dataclass(frozen=True)
class _Rod:
    start: Array
    end: Array
    radius: float
    colour: tuple[int, int, int]


def cage_picture(parts: JointParts, width: int) -> Image.Image:
    axes, joint, frame = parts.axes(0), parts.joint, parts.context.frame
    x0, y0, x1, y1 = footprint(frame, ("lift", parts.lifts[0]), axes).bounds
    low = np.array([x0 - _BEAMS, y0 - _BEAMS, joint.bottom - _COLUMNS])
    high = np.array([x1 + _BEAMS, y1 + _BEAMS, joint.top + _COLUMNS])
    members: list[Member] = [("lift", lift) for lift in frame.stacks[parts.column.stack].lifts]
    boxes = [np.array([(x0, y0, low[2]), (x1, y1, high[2])])]
    rods = list(_rods(parts, members, "column", low, high))
    for index, _ in joint.ends:
        span, (a, b, c, d) = frame.spans[index], footprint(frame, ("span", index), axes).bounds
        boxes.append(np.clip([(a, b, span.top[0] - span.h), (c, d, span.top[0])], low, high))
    for run, index in {frame.spans[index].run: index for index, _ in joint.ends}.items():
        members = [("span", span) for span in frame.runs[run].spans]
        way = "along" if parts.lies_along(index, axes) else "across"
        rods += _rods(parts, members, way, low, high)
    return _render(rods, boxes, width)


def _rods(
    parts: JointParts, members: list[Member], way: str, low: Array, high: Array
) -> Iterator[_Rod]:
    bar_index = parts.context.bar_index
    for piece in bar_index.pieces(bar_index.of(members), parts.axes(0)):
        colour = _COLOURS["hoop" if piece.transverse else way]
        for start, end in _legs(piece, low, high):
            yield _Rod(start, end, piece.diameter / 2, colour)


def _legs(piece: Piece, low: Array, high: Array) -> Iterator[tuple[Array, Array]]:
    """Hoops are shown whole or not at all; other bars are cut off at the box."""
    for line in piece.pose.line + piece.shifts[:, None]:
        if piece.transverse and not ((low <= line) & (line <= high)).all():
            continue
        for start, end in pairwise(line):
            step = np.where(end == start, 1e-9, end - start)
            shares = np.sort([(low - start) / step, (high - start) / step], axis=0)
            first, last = max(shares[0].max(), 0.0), min(shares[1].min(), 1.0)
            if first < last:
                yield start + first * step, start + last * step


def _render(rods: list[_Rod], boxes: list[Array], width: int) -> Image.Image:
    solids = [
        np.array([(*p, z) for z in box[:, 2] for p in corners(tuple(box[:, :2].ravel()))]) @ _CAMERA
        for box in boxes
    ]
    low, size = np.vstack(solids).min(axis=0), np.ptp(np.vstack(solids), axis=0)
    margin = 0.04 * size[0]
    scale = _OVERSAMPLING * width / (size[0] + 2 * margin)
    height = round((size[1] + 2 * margin) * scale / _OVERSAMPLING)
    paper = Image.new("RGB", (_OVERSAMPLING * width, _OVERSAMPLING * height), "white")
    _concrete(paper, [(solid - low + margin) * scale for solid in solids])
    pixels = np.array(paper, dtype=float)
    depth = np.full(pixels.shape[:2], -np.inf)
    for rod in rods:
        ends = (np.array([rod.start, rod.end]) @ _CAMERA - low + margin) * scale
        _paint(pixels, depth, ends, rod.radius * scale, rod.colour)
    _shadows(pixels, depth, scale)
    image = Image.fromarray(pixels.clip(0, 255).astype(np.uint8))
    return image.resize((width, height), Image.Resampling.BOX)


def _concrete(paper: Image.Image, solids: list[Array]) -> None:
    """A pale ghost behind the bars."""
    draw = ImageDraw.Draw(paper)
    faces = [(0, 1, 2, 3), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]
    outlines = [[tuple(solid[i, :2]) for i in face] for solid in solids for face in faces]
    for outline in outlines:
        draw.polygon(outline, fill=(241, 242, 244))
    for outline in outlines:
        draw.line([*outline, outline[0]], fill=(196, 200, 206), width=_OVERSAMPLING)


def _paint(
    pixels: Array, depth: Array, ends: Array, radius: float, colour: tuple[int, int, int]
) -> None:
    """A round bar, as the spheres along its axis."""
    left, top = np.maximum(ends.min(axis=0)[:2] - radius, 0).astype(int)
    right, bottom = (ends.max(axis=0)[:2] + radius + 2).astype(int)
    y, x = np.ogrid[top:bottom, left:right]
    (ax, ay, az), (dx, dy, dz) = ends[0], ends[1] - ends[0]
    share = np.clip(((x - ax) * dx + (y - ay) * dy) / max(dx * dx + dy * dy, 1e-9), 0, 1)
    u, v = (x - ax - share * dx) / radius, (y - ay - share * dy) / radius
    w = np.sqrt(np.maximum(1 - u * u - v * v, 0))
    z, window = az + share * dz + w * radius, np.s_[top:bottom, left:right]
    seen = (w > 0) & (z > depth[window])
    light = np.maximum(np.column_stack([u[seen], v[seen], w[seen]]) @ _LIGHT, 0)[:, None]
    depth[window][seen] = z[seen]
    pixels[window][seen] = np.array(colour) * (0.36 + 0.74 * light) + 90 * light**14


def _shadows(pixels: Array, depth: Array, scale: float) -> None:
    """A bar darkens where others stand in front of it."""
    steel = np.isfinite(depth)
    own = np.where(steel, depth, 0.0)
    near, share = (gaussian_filter(values, 14 * scale) for values in (own, steel.astype(float)))
    behind = (near[steel] / share[steel] - own[steel]) / (450 * scale)
    pixels[steel] *= 1 - 0.55 * np.clip(behind, 0, 1)[:, None]
