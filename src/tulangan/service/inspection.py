"""What was understood of a model, as JSON data. It needs no site data."""

import re
from collections import Counter
from pathlib import Path
from typing import Any, get_args

import numpy as np

from tulangan.detailing.framing.build import build_frame
from tulangan.detailing.ifc.read import read_building
from tulangan.detailing.model.building import Building, Kind
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.text import Language
from tulangan.detailing.outcomes import modelled_elements
from tulangan.detailing.settings.doubts import doubts
from tulangan.detailing.settings.schema import Settings
from tulangan.detailing.settings.selection import require_effect
from tulangan.service.results import warnings_data


def inspect_model(
    model: Path | str, settings: Settings | None = None, language: Language | None = None
) -> dict[str, Any]:
    """Levels, sections, counts, repairs and what was left out; `language` overrules the project."""
    settings = settings or Settings()
    return inspect_building(read_building(Path(model), settings), settings, language)


def inspect_building(
    building: Building, settings: Settings, language: Language | None = None
) -> dict[str, Any]:
    language = language or settings.project.language
    frame = build_frame(building, settings)
    require_effect(frame, settings)
    elements = {element.guid: (element, kind) for element, kind in modelled_elements(building)}
    kinds = Counter(kind for _, kind in elements.values())
    types = Counter((kind, element.type_name) for element, kind in elements.values())
    left_out = {left.element.guid: left for left in (*building.left_out, *frame.left_out)}
    notices = (*doubts(settings), *building.notices, *frame.notices)
    return {
        "format": 1,
        "name": building.name,
        "counts": {kind: kinds[kind] for kind in get_args(Kind)},
        "size_m": (np.ptp([node.at for node in frame.nodes], axis=0) / 1000).round(3).tolist(),
        "weight_kN": round(frame.modelled_weight / 1000, 1),
        "levels": _levels(frame),
        "storeys": list(dict.fromkeys(e.storey for e, _ in elements.values() if e.storey)),
        "sections": _sections(building),
        "types": [{"kind": k, "name": name, "count": n} for (k, name), n in sorted(types.items())],
        "beam_roles": dict(sorted(Counter(span.role for span in frame.spans).items())),
        "loads": dict(sorted(Counter(weight.source for weight in building.weights).items())),
        "left_out": [
            {
                "guid": guid,
                "name": left.element.name,
                "kind": elements[guid][1] if guid in elements else left.kind,
                "status": left.status,
                "reason": left.reason.of(language),
            }
            for guid, left in left_out.items()
        ],
        "warnings": warnings_data(notices, language),
    }


def _levels(frame: Frame) -> list[dict[str, Any]]:
    counts = {
        "columns": Counter(lift.level for lift in frame.lifts),
        "beams": Counter(span.level for span in frame.spans),
        "panels": Counter(panel.level for panel in frame.panels),
        "piers": Counter(pier.level for pier in frame.piers),
    }
    return [
        {"name": level.name, "elevation_m": round(level.elevation / 1000, 3)}
        | {name: count[index] for name, count in counts.items()}
        for index, level in enumerate(frame.levels)
    ]


def _sections(building: Building) -> list[dict[str, Any]]:
    found = [
        *(("column", c.section.label, c.fc, c.element.guid) for c in building.columns),
        *(("beam", f"{b.b:.0f} x {b.h:.0f}", b.fc, b.element.guid) for b in building.beams),
        *(("slab", f"{s.thickness:.0f}", s.fc, s.element.guid) for s in building.slabs),
        *(("wall", f"{w.thickness:.0f}", w.fc, w.element.guid) for w in building.walls),
    ]
    counts = Counter(row[:3] for row in set(found))
    return [
        {"kind": kind, "section": section, "fc": round(fc, 1), "count": count}
        for (kind, section, fc), count in sorted(counts.items(), key=_by_size)
    ]


def _by_size(counted: tuple[tuple[str, str, float], int]) -> tuple[str, list[int], float]:
    (kind, section, fc), _ = counted
    return kind, list(map(int, re.findall(r"\d+", section))), fc
