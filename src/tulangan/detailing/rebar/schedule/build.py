"""The bar bending schedule: what to bend, where it goes and what it weighs."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import NamedTuple, TypeVar, get_args

from tulangan.detailing.model.bars import BarRole, Bars, BarSet
from tulangan.detailing.model.design import Design
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.schedule import HostKind, Line, Position, Schedule, Total, mark_order
from tulangan.detailing.rebar.members import (
    HOST_KINDS,
    Member,
    host_member,
    level_of,
    member_designs,
)
from tulangan.detailing.rebar.schedule.forms import bent_form, whole

_Key = TypeVar("_Key", bound=Hashable)
_KINDS: tuple[HostKind, ...] = get_args(HostKind)


class _Place(NamedTuple):
    """What the members whose bars share a line have in common."""

    level: int
    kind: HostKind
    mark: str
    failing: bool


def build_schedule(bars: Bars, frame: Frame, design: Design) -> Schedule:
    places = _places(frame, design)
    counts: Counter[tuple[_Place, str, BarRole]] = Counter()
    samples: dict[str, BarSet] = {}
    for bar_set, mark in zip(bars.sets, bars.marks, strict=True):
        counts[places[bar_set.member], mark, bar_set.role] += len(bar_set.offsets)
        samples.setdefault(mark, bar_set)
    positions = _positions(samples, counts)

    def order(key: tuple[_Place, str, BarRole]) -> tuple[object, ...]:
        (level, kind, member, failing), mark, role = key
        return level, _KINDS.index(kind), mark_order(member), failing, mark_order(mark), role

    lines = []
    for key in sorted(counts, key=order):
        (level, kind, member, failing), mark, role = key
        storey = frame.levels[level].name
        lines.append(Line(storey, kind, member, role, positions[mark], counts[key], failing))

    by_storey: dict[str, float] = {level.name: 0.0 for level in frame.levels}
    by_kind: dict[HostKind, float] = dict.fromkeys(_KINDS, 0.0)
    for member_key, volume in _volumes(frame, design):
        by_storey[frame.levels[places[member_key].level].name] += volume
        by_kind[HOST_KINDS[member_key[0]]] += volume
    diameters = dict.fromkeys(sorted({p.diameter for p in positions.values()}), 0.0)
    return Schedule(
        tuple(positions.values()),
        tuple(lines),
        _totals(lines, lambda line: line.position.diameter, diameters),
        _totals(lines, lambda line: line.storey, by_storey),
        _totals(lines, lambda line: line.kind, by_kind),
        _total(lines, sum(by_kind.values())),
    )


def _places(frame: Frame, design: Design) -> dict[Member, _Place]:
    verdicts = {
        (kind, index): (member.mark, not all(check.ok for check in member.checks))
        for kind, designs in member_designs(design).items()
        for index, member in enumerate(designs)
    }
    hosts = {member: host_member(member, frame) for member in verdicts}
    failing = {hosts[member] for member, (_, fails) in verdicts.items() if fails}
    return {
        member: _Place(
            level_of(host, frame), HOST_KINDS[host[0]], verdicts[host][0], host in failing
        )
        for member, host in hosts.items()
    }


def _positions(
    samples: dict[str, BarSet], counts: Counter[tuple[_Place, str, BarRole]]
) -> dict[str, Position]:
    bars: Counter[str] = Counter()
    for (_, mark, _), count in counts.items():
        bars[mark] += count
    failing = {mark for place, mark, _ in counts if place.failing}
    positions = {}
    for mark in sorted(samples, key=mark_order):
        shape, fy = samples[mark].shape, samples[mark].fy
        form, length = bent_form(shape), whole(shape.length)
        positions[mark] = Position(
            mark, shape.diameter, fy, form, length, bars[mark], mark in failing
        )
    return positions


def _volumes(frame: Frame, design: Design) -> Iterator[tuple[Member, float]]:
    """In m³, of the members that were designed: beams and slabs between their supports' faces."""
    for i, span in enumerate(frame.spans):
        yield ("span", i), span.b * span.h * span.clear / 1e9
    for i, lift in enumerate(frame.lifts):
        yield ("lift", i), lift.section.area * (lift.top - lift.bottom) / 1e9
    for i, (panel, slab) in enumerate(zip(frame.panels, design.panels, strict=True)):
        if not slab.skipped:
            yield ("panel", i), panel.outline.area * panel.thickness / 1e9
    for i, pier in enumerate(frame.piers):
        yield ("pier", i), pier.length * pier.thickness * (pier.top - pier.bottom) / 1e9


def _total(lines: Iterable[Line], concrete: float) -> Total:
    lines = list(lines)
    return Total(sum(line.count for line in lines), sum(line.mass for line in lines), concrete)


def _totals(
    lines: list[Line], key: Callable[[Line], _Key], concrete: dict[_Key, float]
) -> dict[_Key, Total]:
    groups: dict[_Key, list[Line]] = defaultdict(list)
    for line in lines:
        groups[key(line)].append(line)
    return {k: _total(groups[k], volume) for k, volume in concrete.items() if groups[k] or volume}
