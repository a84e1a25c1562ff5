"""Hubs: the places where drafts meet, before they are numbered as nodes.

Each draft makes hubs of its own. Those that turn out to be one node are joined.
"""

from dataclasses import dataclass, field

from tulangan.detailing.framing.geometry.groups import Groups
from tulangan.detailing.model.geometry import Point3


@dataclass
class Hubs:
    """Joined hubs lie where the earliest does.

    The first `uprights` belong to columns, then walls. `held` are fixed to the ground, and `joins`
    counts the joins so far.
    """

    places: list[Point3] = field(default_factory=list)
    held: list[int] = field(default_factory=list)
    groups: Groups = field(default_factory=Groups)
    uprights: int = 0
    joins: int = 0

    def add(self, at: Point3, fixed: bool = False) -> int:
        hub = self.groups.add()
        self.places.append(at)
        if fixed:
            self.held.append(hub)
        return hub

    def find(self, hub: int) -> int:
        return self.groups.find(hub)

    def join(self, one: int, other: int) -> None:
        self.joins += self.find(one) != self.find(other)
        self.groups.join(one, other)

    def attach(self, one: int, other: int) -> None:
        """Joins them unless both are a column's or a wall's, which would fold the structure."""
        if max(self.find(one), self.find(other)) >= self.uprights:
            self.join(one, other)

    def at(self, hub: int) -> Point3:
        return self.places[self.find(hub)]

    def fixed(self) -> set[int]:
        return {self.find(hub) for hub in self.held}
