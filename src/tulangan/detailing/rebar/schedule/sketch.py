"""The small picture of a bent form that stands in a bending schedule."""

import math
from functools import lru_cache
from itertools import pairwise
from typing import Literal

import numpy as np

from tulangan.detailing.model.geometry import Array
from tulangan.detailing.model.schedule import BentForm, Leg, Sketch, SketchLabel

_BOX = np.array([2.0, 1.0])
_SHORTEST = 0.22  # of the longest leg, so that a hook on a long bar can be seen
_GENTLEST = 25.0  # degrees, so that a crank can be seen
_HOOK_GAP = 0.09  # of a hoop's longest leg, between its two hooks

_Side = Literal["above", "below", "left", "right", "centre"]
_Label = tuple[str, Array, _Side]


@lru_cache(maxsize=4096)
def sketch(form: BentForm) -> Sketch:
    """The longest leg lies level. Lengths are in mm; only a hoop's second hook has no label."""
    draw = {"SPIRAL": _spiral, "RING": _ring, "HOOP": _hoop}.get(form.code, _open)
    line, labels = draw(form)
    low, high = line.min(axis=0), line.max(axis=0)
    scale = float((_BOX / np.maximum(high - low, 1e-9)).min())

    def fitted(point: Array) -> tuple[float, float]:
        x, y = (point - (low + high) / 2) * scale + _BOX / 2
        return round(float(x), 4), round(float(y), 4)

    return Sketch(
        tuple(map(fitted, line)),
        tuple(SketchLabel(text, fitted(at), side) for text, at, side in labels),
    )


def _walk(lengths: list[float], bends: list[float], level: int) -> Array:
    headings = np.radians(np.cumsum([0.0, *bends[:-1]]))
    headings -= headings[level]
    steps = np.c_[np.cos(headings), np.sin(headings)] * np.array(lengths)[:, None]
    return np.vstack([[0.0, 0.0], np.cumsum(steps, axis=0)])


def _outside(start: Array, end: Array, turn: float) -> _Side:
    """The side of a leg that faces away from a bend of the given sign."""
    dx, dy = (end - start) * (1 if turn >= 0 else -1)
    if abs(dx) > 1.1 * abs(dy):
        return "below" if dx > 0 else "above"
    return "right" if dy > 0 else "left"


def _length(leg: Leg) -> str:
    return f"{leg.length:.0f}" + (f" R{abs(leg.radius):.0f}" if leg.radius else "")


def _open(form: BentForm) -> tuple[Array, list[_Label]]:
    legs = form.legs
    longest = max(range(len(legs)), key=lambda i: legs[i].length)
    shares = [max(leg.length, 0) / max(legs[longest].length, 1) for leg in legs]
    lengths = [max(math.sqrt(share) * 1.2 - 0.2, _SHORTEST) for share in shares]
    # Labels of legs that lie nearly in line stand side by side, and need room.
    for i, leg in enumerate(legs[:-1]):
        if abs(leg.bend) < 45:
            lengths[i], lengths[i + 1] = max(lengths[i], 0.5), max(lengths[i + 1], 0.5)
    bends = [
        math.copysign(max(abs(leg.bend), _GENTLEST), leg.bend) if leg.bend else 0.0 for leg in legs
    ]
    line = _walk(lengths, bends, longest)
    labels: list[_Label] = []
    for i, (start, end) in enumerate(pairwise(line)):
        before = bends[i - 1] if i else 0.0
        side = _outside(start, end, (before or bends[i]) if len(legs) > 1 else -1)
        if 0 < i < len(legs) - 1 and max(abs(before), abs(bends[i])) < 45 and before * bends[i] < 0:
            # A crank's label goes beside that of the longer of its neighbours, which leaves room.
            side = _outside(start, end, before if lengths[i - 1] >= lengths[i + 1] else bends[i])
        hook = i in (0, len(legs) - 1) and abs(before + bends[i]) > 100
        if hook:
            at = start if i == 0 else end
            side = "above" if at[1] > (start[1] + end[1]) / 2 else "below"
        else:
            at = (start + end) / 2
            if side in ("above", "below"):
                at[1] = (max if side == "above" else min)(start[1], end[1])
        labels.append((_length(legs[i]), at, side))
    return line, labels


def _hoop(form: BentForm) -> tuple[Array, list[_Label]]:
    legs = form.legs
    longest = max(range(len(legs)), key=lambda i: legs[i].length)
    size = legs[longest].length
    lengths = [max(leg.length, 0.45 * size) for leg in legs]
    lengths[0] = lengths[-1] = 0.2 * size
    # The hooks would hide each other, so the bar is drawn a little short at both ends.
    lengths[1] -= _HOOK_GAP * size
    lengths[-2] -= _HOOK_GAP * size
    line = _walk(lengths, [leg.bend for leg in legs], longest)
    labels: list[_Label] = [
        (_length(legs[i]), (line[i] + line[i + 1]) / 2, _outside(line[i], line[i + 1], 1))
        for i in range(1, len(legs) - 1)
    ]
    tips, middle = (line[0] + line[-1]) / 2, (line.min(axis=0) + line.max(axis=0)) / 2
    hooks = " / ".join(dict.fromkeys((_length(legs[0]), _length(legs[-1]))))
    inward = np.array([math.copysign(0.07 * size, middle[0] - tips[0]), 0.0])
    labels.append((hooks, tips + inward, "right" if inward[0] > 0 else "left"))
    return line, labels


def _curve(form: BentForm) -> Leg:
    return max((leg for leg in form.legs if leg.radius), key=lambda leg: leg.length)


def _ring(form: BentForm) -> tuple[Array, list[_Label]]:
    curve = _curve(form)
    sweep = max(curve.length / abs(curve.radius), math.tau + 0.5)
    angles = np.linspace(-sweep / 2, sweep / 2, 49) - math.pi / 2
    line = np.c_[np.cos(angles), np.sin(angles)] * np.linspace(1, 0.88, 49)[:, None]
    labels: list[_Label] = [
        (f"R{abs(curve.radius):.0f}", np.array([0.96, 0.0]), "right"),
        (f"{curve.length:.0f}", np.array([0.0, -0.96]), "below"),
    ]
    if not form.legs[0].radius:
        line = np.vstack([line[0] * 0.55, line, line[-1] * 0.55])
        labels.append((_length(form.legs[0]), np.array([-0.96, 0.5]), "left"))
    return line, labels


def _spiral(form: BentForm) -> tuple[Array, list[_Label]]:
    curve = _curve(form)
    turns = curve.length / math.hypot(math.tau * curve.radius, form.pitch)
    line = np.array([(i / 6, 0.8 * (i % 2)) for i in range(13)])
    return line, [
        (f"{turns:.1f} × {form.pitch:.0f}", np.array([1.0, 0.0]), "below"),
        (f"R{abs(curve.radius):.0f}", np.array([2.0, 0.4]), "right"),
    ]
