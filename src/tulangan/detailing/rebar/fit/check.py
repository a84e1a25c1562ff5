"""The product's own check of the placed bars, reported member by member."""

from collections import defaultdict
from collections.abc import Iterable

from tulangan.detailing.model.bars import Bars, BarSet
from tulangan.detailing.model.design import Design
from tulangan.detailing.model.fit import Clash, Fit, LowCover
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.geometry import Point3
from tulangan.detailing.model.schedule import KIND_NAMES, ROLE_NAMES
from tulangan.detailing.model.text import Language, Notice, Text
from tulangan.detailing.rebar.fit.clashes import find_clashes
from tulangan.detailing.rebar.fit.cover import find_low_cover
from tulangan.detailing.rebar.fit.poses import posed
from tulangan.detailing.rebar.members import HOST_KINDS, host_member, level_of, member_designs
from tulangan.detailing.settings.schema import Settings


def check_fit(bars: Bars, frame: Frame, design: Design, settings: Settings) -> Fit:
    """Members that share a mark share a notice, which lists their GlobalIds."""
    poses, materials = posed(bars.sets), settings.materials
    clashes = find_clashes(bars.sets, poses)
    low_cover = find_low_cover(bars.sets, frame, materials.cover, materials.slab_cover, poses)

    designs = member_designs(design)

    def name(index: int) -> Text:
        kind, member = host_member(bars.sets[index].member, frame)
        word, mark = KIND_NAMES[HOST_KINDS[kind]], designs[kind][member].mark
        return Text(f"{word.en} {mark}", f"{word.id} {mark}")

    clashing: dict[Text, list[Clash]] = defaultdict(list)
    for clash in clashes.found:
        clashing[name(clash.sets[0])].append(clash)
    exposed: dict[Text, list[LowCover]] = defaultdict(list)
    for fault in low_cover:
        exposed[name(fault.set)].append(fault)
    notices = [_clash_notice(member, found, bars, frame) for member, found in clashing.items()]
    notices += [_cover_notice(member, found, bars, frame) for member, found in exposed.items()]
    return Fit(clashes, low_cover, tuple(notices))


def _bar(bars: Bars, index: int, language: Language) -> str:
    bar_set = bars.sets[index]
    role = ROLE_NAMES[bar_set.role].of(language).lower()
    return f"{role} D{bar_set.shape.diameter:g} ({bars.marks[index]})"


def _place(bar_set: BarSet, at: Point3, frame: Frame) -> str:
    storey = frame.levels[level_of(host_member(bar_set.member, frame), frame)].name
    return f"{storey} (x {at[0]:.0f}, y {at[1]:.0f}, z {at[2]:.0f} mm)"


def _hosts(bars: Bars, indices: Iterable[int]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(bars.sets[i].host for i in indices))


def _clash_notice(member: Text, found: list[Clash], bars: Bars, frame: Frame) -> Notice:
    pairs, worst = sum(c.pairs for c in found), max(found, key=lambda c: c.overlap)
    a, b = worst.sets
    place = _place(bars.sets[a], worst.at, frame)
    message = Text(
        f"{member.en}: bars clash in {pairs} {'pair' if pairs == 1 else 'pairs'} and must be "
        f"moved apart. The worst overlap is {worst.overlap:.0f} mm, between "
        f"{_bar(bars, a, 'en')} and {_bar(bars, b, 'en')} at {place}.",
        f"{member.id}: {pairs} pasang tulangan berbenturan dan harus digeser. Benturan terbesar "
        f"{worst.overlap:.0f} mm, antara {_bar(bars, a, 'id')} dan {_bar(bars, b, 'id')} "
        f"di {place}.",
    )
    return Notice("bars-clash", message, _hosts(bars, (i for c in found for i in c.sets)))


def _cover_notice(member: Text, found: list[LowCover], bars: Bars, frame: Frame) -> Notice:
    count, worst = sum(f.bars for f in found), min(found, key=lambda f: f.cover)
    place = _place(bars.sets[worst.set], worst.at, frame)
    least = (
        Text(f"has only {worst.cover:.0f} mm", f"hanya berselimut {worst.cover:.0f} mm")
        if worst.cover > 0
        else Text("leaves the concrete", "keluar dari beton")
    )
    message = Text(
        f"{member.en}: the cover is under {worst.required:g} mm on {count} of its bars; "
        f"{_bar(bars, worst.set, 'en')} {least.en} at {place}.",
        f"{member.id}: selimut {count} batang kurang dari {worst.required:g} mm; "
        f"{_bar(bars, worst.set, 'id')} {least.id} di {place}.",
    )
    return Notice("low-cover", message, _hosts(bars, (f.set for f in found)))
