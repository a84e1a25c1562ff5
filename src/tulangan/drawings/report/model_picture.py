"""The model as it was understood, seen from above a corner and coloured by verdict."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

import numpy as np

from tulangan.detailing.model.bars import MemberKind
from tulangan.detailing.model.geometry import Point2
from tulangan.detailing.model.result import Result
from tulangan.detailing.rebar.members import member_designs
from tulangan.drawings.members import failed_rules
from tulangan.drawings.report.document import Document
from tulangan.drawings.report.svg import WIDTH, Svg, attributes
from tulangan.drawings.views.geometry.concrete import (
    lift_outline,
    panel_outline,
    pier_outline,
    span_outline,
)

_COLOURS = {"pass": (143, 180, 217), "fail": (224, 88, 77), "skipped": (240, 184, 79)}
_TURN, _TILT = math.radians(32), math.radians(24)
_RIGHT = np.array([math.cos(_TURN), math.sin(_TURN), 0.0])
_AWAY = np.array([-math.sin(_TURN), math.cos(_TURN), 0.0])
_UP = _AWAY * math.sin(_TILT) + (0.0, 0.0, math.cos(_TILT))
_SLAB_OPACITY = 0.3
# In mm.
_TALLEST = 125.0
_LEGEND = 7.0


@dataclass(frozen=True)
class _Prism:
    """An anticlockwise outline with the elevations of its corners. A slab has no `bottoms`.

    Low `layer`s are drawn first.
    """

    layer: tuple[int, int]
    outline: Sequence[Point2]
    bottoms: Sequence[float]
    tops: Sequence[float]
    status: str


def model_picture(doc: Document, result: Result) -> bytes:
    """Floor by floor and from the back, so that nearer faces cover farther ones."""
    prisms = sorted(_prisms(result), key=lambda p: (p.layer, -_distance(p.outline)))
    faces = [(prism, face, light) for prism in prisms for face, light in _faces(prism)]
    points = np.array([point for _, face, _ in faces for point in face]) @ np.c_[_RIGHT, -_UP]
    low, size = points.min(axis=0), np.ptp(points, axis=0)
    scale = min((WIDTH - 2) / size[0], _TALLEST / size[1])
    svg = Svg(size[1] * scale + _LEGEND + 1)
    placed = iter(((points - low) * scale + ((WIDTH - size[0] * scale) / 2, _LEGEND)).tolist())
    for prism, face, light in faces:
        svg.polygon(islice(placed, len(face)), _paint(prism.status, light, bool(prism.bottoms)))
    names = [doc.t("Passes", "Memenuhi"), doc.t("Fails", "Gagal")]
    names.append(doc.t("Not designed", "Tidak didesain"))
    for status, (x, y) in zip(_COLOURS, svg.legend(names), strict=True):
        svg.path(((x - 2.5, y), (x + 2.5, y)), stroke=_shade(status, 1.0), stroke_width=2)
    _compass(svg, 8.0, svg.height - 5.0)
    return svg.encode()


@lru_cache(maxsize=1024)
def _paint(status: str, light: float, solid: bool) -> str:
    opacity = {} if solid else {"fill_opacity": _SLAB_OPACITY}
    return attributes(fill=_shade(status, light), **opacity)


def _shade(status: str, light: float) -> str:
    return "#{:02x}{:02x}{:02x}".format(*(round(part * light) for part in _COLOURS[status]))


def _compass(svg: Svg, x: float, y: float) -> None:
    for name, dx, dy in zip("XY", 7 * _RIGHT, -7 * _UP, strict=False):
        svg.path(((x, y), (x + dx, y + dy)), stroke="black", stroke_width=0.2)
        svg.text(name, x + 1.3 * dx, y + 1.3 * dy)


def _distance(outline: Sequence[Point2]) -> float:
    xs, ys = zip(*outline, strict=True)
    return float(sum(ys) * math.cos(_TURN) - sum(xs) * math.sin(_TURN)) / len(outline)


def _faces(prism: _Prism) -> Iterator[tuple[list[tuple[float, float, float]], float]]:
    """The sides that face the viewer, then the top, each with its brightness."""
    tops = [(*point, z) for point, z in zip(prism.outline, prism.tops, strict=True)]
    for i in range(len(prism.bottoms)):
        (x0, y0), (x1, y1) = prism.outline[i - 1], prism.outline[i]
        outward = math.atan2(x0 - x1, y1 - y0)
        if math.sin(outward - _TURN) < 0:
            side = [
                (x0, y0, prism.bottoms[i - 1]),
                (x1, y1, prism.bottoms[i]),
                tops[i],
                tops[i - 1],
            ]
            yield side, 0.72 - 0.17 * math.cos(outward - _TURN)
    yield tops, 1.0


def _statuses(result: Result, kind: MemberKind) -> list[str]:
    """Each member's own: an element may be a whole floor, of which one panel fails."""
    failed, designs = failed_rules(result, kind), member_designs(result.design)[kind]
    return [
        "fail" if index in failed else "pass" if design.checks else "skipped"
        for index, design in enumerate(designs)
    ]


def _prisms(result: Result) -> Iterator[_Prism]:
    frame = result.frame
    for lift, status in zip(frame.lifts, _statuses(result, "lift"), strict=True):
        outline = lift_outline(lift)[:: 4 if lift.section.shape == "round" else 1]
        bottom, soffit, top = ([z] * len(outline) for z in (lift.bottom, lift.soffit, lift.top))
        yield _Prism((lift.level, 0), outline, bottom, soffit, status)
        yield _Prism((lift.level, 1), outline, soffit, top, status)
    for pier, status in zip(frame.piers, _statuses(result, "pier"), strict=True):
        yield _Prism((pier.level, 0), pier_outline(pier), [pier.bottom] * 4, [pier.top] * 4, status)
    for span, status in zip(frame.spans, _statuses(result, "span"), strict=True):
        outline = span_outline(frame, span, span.start, span.end)
        tops = [span.top[end] for end in (0, 1, 1, 0)]
        yield _Prism((span.level, 1), outline, [z - span.h for z in tops], tops, status)
    for panel, status in zip(frame.panels, _statuses(result, "panel"), strict=True):
        outline = panel_outline(panel)
        yield _Prism((panel.level, 2), outline, (), [panel.top] * len(outline), status)
