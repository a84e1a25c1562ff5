"""Gives like bays one mark and the same spacings, within a limit on the extra steel."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from tulangan.detailing.design.slab.task import Task
from tulangan.detailing.model.slab_design import Mat, PanelSteel

_Spacings = tuple[float, ...]


@dataclass(frozen=True)
class _Group:
    """`extents[i]` is the plan area that mat i covers, and `own` the steel before any sharing."""

    members: tuple[int, ...]
    spacings: _Spacings
    extents: tuple[float, ...]
    own: float

    def joined(self, other: "_Group") -> "_Group":
        return _Group(
            self.members + other.members,
            tuple(map(min, self.spacings, other.spacings)),
            tuple(a + b for a, b in zip(self.extents, other.extents, strict=True)),
            self.own + other.own,
        )

    @property
    def extra(self) -> float:
        return _amount(self.extents, self.spacings) / self.own - 1


def share_marks(
    tasks: Sequence[Task], steels: Sequence[PanelSteel], repeats: Sequence[int], allowance: float
) -> list[tuple[str, PanelSteel]]:
    """`repeats` counts the panels of each bay; `allowance` is a share. S1 covers the most floor."""
    classes: dict[object, dict[_Spacings, _Group]] = {}
    for i, (task, steel, count) in enumerate(zip(tasks, steels, repeats, strict=True)):
        diameters = tuple(mat.diameter for mat in _mats(steel))
        through = tuple(reach is None for reach in steel.reach)
        key = task.bay.thickness, task.spans.kind, task.outer, diameters, through
        like = classes.setdefault(key, {})
        spacings = tuple(mat.spacing for mat in _mats(steel))
        extents = tuple(count * extent for extent in _extents(task, steel))
        group = _Group((i,), spacings, extents, _amount(extents, spacings))
        like[spacings] = like[spacings].joined(group) if spacings in like else group
    groups = [g for like in classes.values() for g in _merged(list(like.values()), allowance)]

    def floor_area(group: _Group) -> float:
        return float(sum(repeats[i] * tasks[i].bay.outline.polygon.area for i in group.members))

    marked = {
        i: (f"S{number}", _respaced(steels[i], group.spacings))
        for number, group in enumerate(sorted(groups, key=floor_area, reverse=True), 1)
        for i in group.members
    }
    return [marked[i] for i in range(len(tasks))]


def _mats(steel: PanelSteel) -> list[Mat]:
    return [mat for mat in (*steel.bottom, *steel.top, *steel.distribution) if mat is not None]


def _extents(task: Task, steel: PanelSteel) -> list[float]:
    outline = task.bay.outline
    top = [1.0 if r is None else 2 * r / n for r, n in zip(steel.reach, outline.size, strict=True)]
    between = [(1 - top[a]) * top[1 - a] for a in (0, 1) if steel.distribution[a] is not None]
    shares = zip([1.0, 1.0, *top, *between], _mats(steel), strict=True)
    return [share * outline.polygon.area * mat.diameter**2 for share, mat in shares]


def _amount(extents: tuple[float, ...], spacings: _Spacings) -> float:
    return sum(extent / spacing for extent, spacing in zip(extents, spacings, strict=True))


def _merged(groups: list[_Group], allowance: float) -> list[_Group]:
    while len(groups) > 1:
        one, other = min(combinations(groups, 2), key=lambda pair: pair[0].joined(pair[1]).extra)
        if one.joined(other).extra > allowance + 1e-9:
            break
        groups = [g for g in groups if g is not one and g is not other] + [one.joined(other)]
    return groups


def _respaced(steel: PanelSteel, spacings: _Spacings) -> PanelSteel:
    mats = [replace(m, spacing=s) for m, s in zip(_mats(steel), spacings, strict=True)]
    first = mats[4] if steel.distribution[0] else None
    second = mats[-1] if steel.distribution[1] else None
    return PanelSteel((mats[0], mats[1]), (mats[2], mats[3]), (first, second), steel.reach)
