"""Members that share a mark, with the worst check of each rule among them."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

from tulangan.detailing.model.check import Check
from tulangan.detailing.rebar.members import MemberDesign
from tulangan.drawings.naming import natural


@dataclass(frozen=True)
class MemberType:
    """`checks` holds the worst of each rule with its member, which is given by its index."""

    mark: str
    members: tuple[int, ...]
    checks: tuple[tuple[Check, int], ...]

    @property
    def worst(self) -> tuple[Check, int]:
        return max(self.checks, key=lambda c: (not c[0].ok, c[0].rule.strength, c[0].ratio))

    @property
    def member(self) -> int:
        """The one that stands for the type: the worst in bending, or else in anything."""
        bending = [c for c in self.checks if c[0].rule.strength and "kNm" in c[0].rule.unit]
        return max(bending, key=lambda c: c[0].ratio, default=self.worst)[1]

    @property
    def failing(self) -> frozenset[str]:
        return frozenset(check.rule.id for check, _ in self.checks if not check.ok)

    @property
    def utilisation(self) -> float:
        return self.worst[0].ratio


def member_types(designs: Sequence[MemberDesign]) -> list[MemberType]:
    members: defaultdict[str, list[int]] = defaultdict(list)
    worst: defaultdict[str, dict[str, tuple[float, Check, int]]] = defaultdict(dict)
    for index, design in enumerate(designs):
        if design.checks:
            members[design.mark].append(index)
        for check in design.checks:
            held, value = worst[design.mark].get(check.rule.id), check.ratio
            if held is None or value > held[0]:
                worst[design.mark][check.rule.id] = value, check, index
    return [
        MemberType(mark, tuple(members[mark]), tuple(found[1:] for found in worst[mark].values()))
        for mark in sorted(members, key=natural)
    ]


def worked_in_full(
    found: Sequence[MemberType], likeness: Callable[[int], Hashable], most: int
) -> set[str]:
    """First those that fail in a new way, then one of each likeness, then the most used."""
    by_use = sorted(found, key=lambda type_: -type_.utilisation)
    failing: set[str] = set()
    chosen = []
    for type_ in by_use:
        if type_.failing - failing:
            failing |= type_.failing
            chosen.append(type_)
    shown = {likeness(type_.member) for type_ in chosen}
    for type_ in by_use:
        if likeness(type_.member) not in shown:
            shown.add(likeness(type_.member))
            chosen.append(type_)
    return set(list(dict.fromkeys(type_.mark for type_ in (*chosen, *by_use)))[:most])
