"""Gives like beams the same bars, where that costs little steel."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Sequence

import numpy as np

from tulangan.detailing.design.beam.bands import tops_its_columns
from tulangan.detailing.design.beam.records import Arrangement, Counts
from tulangan.detailing.design.context import Context

# Of the allowance. Stronger beams also need more hoops and stronger columns, and sharing a
# diameter has a cost of its own.
_FOR_COUNTS = 0.8
# Spans of one band are alike where neither is this many times the other's length.
_LIKE_LENGTH = 1.3


def grouped(
    context: Context,
    arrangements: Sequence[Arrangement],
    needed: Sequence[Counts],
    apart: Collection[int],
) -> list[Counts]:
    """Raises whole bands to a common envelope, then like spans within it; but not `apart`."""
    allowed = 1 + _FOR_COUNTS * context.settings.detailing.grouping / 100
    pools: dict[Hashable, list[int]] = defaultdict(list)
    for i, arranged in enumerate(arrangements):
        if i not in apart and not tops_its_columns(context, arranged.band):
            pools[_likeness(context, arranged)].append(i)
    result = list(needed)
    for pool in pools.values():
        clusters: list[tuple[list[int], Counts, float]] = []
        for i, own in sorted(((i, _weight(needed[i])) for i in pool), key=lambda pair: -pair[1]):
            for n, (members, envelope, total) in enumerate(clusters):
                joined = np.maximum(envelope, needed[i])
                if _weight(joined) * (len(members) + 1) <= allowed * (total + own):
                    clusters[n] = ([*members, i], joined, total + own)
                    break
            else:
                clusters.append(([i], needed[i], own))
        for members, envelope, total in clusters:
            even = _evened(
                context, arrangements[members[0]], envelope, allowed * total / len(members)
            )
            for i in members:
                result[i] = even
    return result


def _weight(counts: Counts) -> float:
    """In proportion to the steel, with a bar's extension past the last station that needs it."""
    spread = counts.copy()
    for shift in range(1, counts.shape[-1] // 5 + 1):
        np.maximum(spread[..., shift:], counts[..., :-shift], out=spread[..., shift:])
        np.maximum(spread[..., :-shift], counts[..., shift:], out=spread[..., :-shift])
    return float(spread.sum())


def _likeness(context: Context, arranged: Arrangement) -> Hashable:
    band, spans = arranged.band, [context.frame.spans[i] for i in arranged.band.spans]
    shape = tuple((round(s.clear / 100), s.h, s.role, len(s.carried)) for s in spans)
    return band.b, arranged.sizes.diameter, arranged.sections[0].per_layer, shape


def _evened(context: Context, arranged: Arrangement, counts: Counts, most: float) -> Counts:
    """The boldest of these that stays within `most`: all like spans equal, or only the inner."""
    spans = [context.frame.spans[i] for i in arranged.band.spans]
    for rows in (range(len(spans)), range(1, len(spans) - 1)):
        even = counts.copy()
        for n in rows:
            like = [
                m
                for m in rows
                if (spans[m].h, spans[m].role) == (spans[n].h, spans[n].role)
                and 1 / _LIKE_LENGTH < spans[m].clear / max(spans[n].clear, 1.0) < _LIKE_LENGTH
            ]
            if like and spans[n].role != "cantilever":
                envelope = counts[like].max(axis=0)
                even[n] = np.maximum(envelope, envelope[:, ::-1])
        if _weight(even) <= most:
            return even
    return counts
