"""The sections that the code's rules of thumb give, before any analysis."""

from collections import defaultdict

from tulangan.detailing.design.remedies import SIZE_STEP
from tulangan.detailing.design.sizing.growth import Sizes
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.geometry import round_up
from tulangan.detailing.settings.schema import Settings
from tulangan.detailing.sni.sni2847 import deflection, seismic

_NARROWEST = {"frame": 250.0}
_NARROWEST_OTHER = 200.0
_SHALLOWEST = 300.0


def preliminary_sizes(frame: Frame, settings: Settings, modelled: Sizes) -> Sizes:
    """Beams by Tabel 9.3.1.1 as simple spans, and columns by 18.7.2.1 and 18.8.2.3.

    Slabs and walls keep the model's thickness, and so does a coupling beam, which is part of its
    wall.
    """
    sizes: Sizes = defaultdict(lambda: (0.0, 0.0))
    for run in frame.runs:
        for n, index in enumerate(run.spans):
            span, (start, end) = frame.spans[index], run.supports[n : n + 2]
            if span.role == "coupling":
                continue
            length = span.clear + sum(min(s.far - s.near, span.h) / 2 for s in (start, end))
            free = span.role == "cantilever"
            depth = deflection.least_depth(length, 0, settings.materials.fy, cantilever=free)
            h = round_up(max(depth, _SHALLOWEST), SIZE_STEP)
            b = round_up(max(h / 2, _NARROWEST.get(span.role, _NARROWEST_OTHER)), SIZE_STEP)
            for element in span.elements:
                sizes[element.guid] = tuple(map(max, sizes[element.guid], (b, h)))
    smallest_bar = sorted(settings.materials.main_bars)[:2][-1]
    side = max(seismic.SPECIAL_COLUMN_SIDE, seismic.THROUGH_BAR_DEPTHS * smallest_bar)
    for lift in frame.lifts:
        sizes |= {e.guid: (round_up(side, SIZE_STEP),) * 2 for e in lift.elements}
    return {guid: size[: len(modelled[guid])] for guid, size in sizes.items() if guid in modelled}
