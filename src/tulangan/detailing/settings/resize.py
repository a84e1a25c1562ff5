"""Gives a building's members the sections of the project file's `[[override]]` entries."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from tulangan.detailing.errors import InputError
from tulangan.detailing.model.building import Beam, Building, Column, Slab, Wall
from tulangan.detailing.model.geometry import Section
from tulangan.detailing.model.text import Notice, Text
from tulangan.detailing.settings.schema import Settings
from tulangan.detailing.settings.selection import selections

Size = tuple[float, ...]


def resized(building: Building, settings: Settings) -> Building:
    """With the sections that the project file gives; later entries win.

    Two numbers are b and h of a beam or column, and one is a column's diameter or the thickness of
    a slab or wall. Beams and slabs keep their top, and every member its centre in plan.
    """
    if not building.resized and not any(entry.section for entry in settings.override):
        return building
    members: list[Column | Beam | Slab | Wall]
    members = [*building.columns, *building.beams, *building.slabs, *building.walls]
    sizes = _sizes(members, settings)
    columns = tuple(_column(c, sizes.get(c.element.guid)) for c in building.columns)
    beams = tuple(
        replace(b, b=size[0], h=size[1]) if (size := sizes.get(b.element.guid)) else b
        for b in building.beams
    )
    slabs = tuple(
        replace(s, thickness=size[0]) if (size := sizes.get(s.element.guid)) else s
        for s in building.slabs
    )
    walls = tuple(
        replace(w, thickness=size[0]) if (size := sizes.get(w.element.guid)) else w
        for w in building.walls
    )
    pairs = zip(members, (*columns, *beams, *slabs, *walls), strict=True)
    changed = building.resized | {old.element.guid for old, new in pairs if old != new}
    if not changed:
        return building
    notices = (*(n for n in building.notices if n.code != "resized"), _notice(changed))
    return replace(
        building,
        columns=columns,
        beams=beams,
        slabs=slabs,
        walls=walls,
        resized=changed,
        notices=notices,
    )


def _sizes(members: Sequence[Column | Beam | Slab | Wall], settings: Settings) -> dict[str, Size]:
    takes: dict[int, set[str]] = defaultdict(set)
    for member in members:
        if not isinstance(member, Beam):
            takes[1].add(member.element.guid)
        if isinstance(member, Beam | Column):
            takes[2].add(member.element.guid)
    sizes: dict[str, Size] = {}
    for number, (entry, chosen) in enumerate(selections([m.element for m in members], settings), 1):
        if entry.section is None or entry.within is not None:
            continue
        size = tuple(float(side) for side in entry.section)
        fitting = chosen & takes[len(size)]
        if not fitting:
            raise InputError(
                Text(
                    f"The section of [[override]] {number} fits no member that it selects; give "
                    "[b, h] for beams and columns, or one number for a diameter or a thickness.",
                    f"Penampang pada [[override]] {number} tidak sesuai untuk komponen yang "
                    "dipilih; isi [b, h] untuk balok dan kolom, atau satu angka untuk diameter "
                    "atau tebal.",
                ),
                "override.section",
            )
        sizes.update(dict.fromkeys(fitting, size))
    return sizes


def _column(column: Column, size: Size | None) -> Column:
    if size is None:
        return column
    if len(size) == 1:
        return replace(column, section=Section.circle(size[0]))
    section = column.section
    if section.shape in ("rect", "round"):
        return replace(column, section=Section.rectangle(*size))
    if math.dist(size, (section.b, section.h)) < 0.5:
        return column
    # An L or a T keeps its shape, stretched to the new overall sizes.
    y, z = size[0] / section.b, size[1] / section.h
    outline = tuple((y * u, z * v) for u, v in section.outline)
    return replace(column, section=Section(section.shape, size[0], size[1], outline))


def _notice(guids: frozenset[str]) -> Notice:
    message = Text(
        f"{len(guids)} member(s) are designed with sections from the project file that differ "
        "from the model's; change the model to match.",
        f"{len(guids)} komponen dirancang dengan penampang dari berkas proyek yang berbeda dari "
        "model; sesuaikanlah modelnya.",
    )
    return Notice("resized", message, tuple(sorted(guids)))
