"""One mark for members that have the same size and the same steel."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from tulangan.detailing.model.frame import Frame, Span
from tulangan.detailing.model.reinforcement import BeamCut, JointDesign, LiftDesign, SpanDesign

_PREFIXES = {"frame": "B", "secondary": "BA", "cantilever": "BK", "tie": "TB", "coupling": "BP"}


def _numbered(
    prefixes: Sequence[str], sizes: Sequence[float], keys: Sequence[Hashable]
) -> list[str]:
    """The largest section first, and within a size in the Frame's order."""
    marks: dict[Hashable, str] = {}
    counts = dict.fromkeys(prefixes, 0)
    for i in sorted(range(len(keys)), key=lambda i: -sizes[i]):
        if (prefixes[i], keys[i]) not in marks:
            counts[prefixes[i]] += 1
            marks[prefixes[i], keys[i]] = f"{prefixes[i]}{counts[prefixes[i]]}"
    return [marks[pair] for pair in zip(prefixes, keys, strict=True)]


def _steel(cut: BeamCut) -> Hashable:
    faces = (cut.top, cut.bottom, cut.side)
    bars = tuple(tuple((layer.diameter, len(layer.lanes)) for layer in face) for face in faces)
    return bars, cut.hoop_diameter, cut.legs, cut.spacing


def _span_key(span: Span, design: SpanDesign) -> Hashable:
    """A span that is another turned end for end gets a mark of its own, so neither is misread."""
    return span.b, span.h, span.fc, design.cover, tuple(map(_steel, design.cuts))


def marked_spans(frame: Frame, designs: Sequence[SpanDesign]) -> tuple[SpanDesign, ...]:
    marks = _numbered(
        [_PREFIXES[span.role] for span in frame.spans],
        [span.b * span.h for span in frame.spans],
        list(map(_span_key, frame.spans, designs)),
    )
    return tuple(replace(design, mark=mark) for design, mark in zip(designs, marks, strict=True))


def marked_lifts(frame: Frame, designs: Sequence[LiftDesign]) -> tuple[LiftDesign, ...]:
    keys = []
    for lift, d in zip(frame.lifts, designs, strict=True):
        spacings = {zone.kind: zone.spacing for zone in d.zones}
        end = spacings.get("end")
        hoops = (d.hoop_diameter, d.legs, end, spacings.get("middle", end), spacings.get("joint"))
        keys.append((lift.section, lift.fc, len(d.bars), d.end_diameters, hoops))
    marks = _numbered(["K"] * len(keys), [lift.section.area for lift in frame.lifts], keys)
    return tuple(replace(design, mark=mark) for design, mark in zip(designs, marks, strict=True))


def marked_joints(
    frame: Frame,
    designs: Sequence[JointDesign],
    spans: Sequence[SpanDesign],
    lifts: Sequence[LiftDesign],
) -> tuple[JointDesign, ...]:
    """Joints of one kind between the same sections share a detail."""
    keys = []
    for joint, design in zip(frame.joints, designs, strict=True):
        columns = tuple(
            None if i is None else frame.lifts[i].section for i in (joint.below, joint.above)
        )
        hoops = (
            None
            if joint.below is None
            else (lifts[joint.below].hoop_diameter, lifts[joint.below].legs)
        )
        beams = sorted(
            (frame.spans[i].b, frame.spans[i].h, spans[i].cuts[0].top[0].diameter)
            for i, _ in joint.ends
        )
        keys.append((design.place, columns, hoops, tuple(beams)))
    marks = _numbered(["J"] * len(keys), [0.0] * len(keys), keys)
    return tuple(replace(design, mark=mark) for design, mark in zip(designs, marks, strict=True))
