"""What every member's design is made from."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from tulangan.detailing.design.slab.plan import SlabPlan, plan_slabs
from tulangan.detailing.model.analysis import Analysis, FrameClass
from tulangan.detailing.model.building import Element
from tulangan.detailing.model.forces import Combination, distinct
from tulangan.detailing.model.frame import Frame, Joint
from tulangan.detailing.model.geometry import Section
from tulangan.detailing.settings.schema import Materials, Override, Settings

# Hoop spacings that a bar fixer can set out.
SPACINGS = (50.0, 60.0, 75.0, 90.0, 100.0, 125.0, 150.0, 175.0, 200.0, 250.0, 300.0)
# Concrete must pass between two sets of hoops.
HOOP_GAP = 25.0
_NOTHING = Override()


@dataclass(frozen=True)
class Context:
    """A `draft` is for its checks alone: its hooks are not kept clear of other bars."""

    frame: Frame
    analysis: Analysis
    settings: Settings
    draft: bool = False

    @property
    def materials(self) -> Materials:
        return self.settings.materials

    @property
    def stock(self) -> float:
        return self.settings.detailing.stock_length * 1000

    @cached_property
    def special(self) -> bool:
        return is_special(self.analysis.basis.frame_class)

    @cached_property
    def combinations(self) -> tuple[Combination, ...]:
        return distinct(self.analysis.combinations)

    @cached_property
    def with_overstrength(self) -> tuple[Combination, ...]:
        return self.combinations + distinct(self.analysis.overstrength)

    @cached_property
    def slabs(self) -> SlabPlan:
        """Planned first, as the beams count the slabs' steel and lay their bars clear of it."""
        return plan_slabs(self.frame, self.analysis, self.settings)

    def floor_grade(self, joint: Joint) -> float:
        """The least f'c of a joint's beams, as the joint may be cast with them."""
        return min((self.frame.spans[span].fc for span, _ in joint.ends), default=math.inf)

    def has_spiral(self, section: Section) -> bool:
        return section.shape == "round" and self.settings.detailing.round_columns == "spiral"

    def override(self, elements: Sequence[Element]) -> Override:
        """The bars that the project file fixes for a member, through any of its elements."""
        for element in elements:
            if element.guid not in self._overrides:
                self._overrides[element.guid] = self.settings.override_for(element)
            found = self._overrides[element.guid]
            if found.bar or found.hoop or found.bars:
                return found
        return _NOTHING

    @cached_property
    def _overrides(self) -> dict[str, Override]:
        return {}

    def quakes_times(self, factor: float) -> tuple[Combination, ...]:
        """The seismic combinations with their earthquake multiplied."""
        return tuple(
            replace(c, quake_x=c.quake_x * factor, quake_y=c.quake_y * factor)
            for c in self.combinations
            if c.seismic
        )

    @cached_property
    def lifts_at(self) -> dict[int, list[int]]:
        """By node."""
        lifts: dict[int, list[int]] = {}
        for i, lift in enumerate(self.frame.lifts):
            for node in lift.nodes:
                lifts.setdefault(node, []).append(i)
        return lifts

    @cached_property
    def wall_columns(self) -> frozenset[int]:
        """The lifts that are part of a special wall, and so its boundary elements (18.10.6.4)."""
        if self.analysis.basis.wall_class != "special":
            return frozenset()
        tops = {node for pier in self.frame.piers for node in pier.top_nodes}
        return frozenset(i for i, lift in enumerate(self.frame.lifts) if lift.nodes[1] in tops)

    @cached_property
    def joint_above(self) -> dict[int, int]:
        return {j.below: i for i, j in enumerate(self.frame.joints) if j.below is not None}

    @cached_property
    def joint_below(self) -> dict[int, int]:
        return {j.above: i for i, j in enumerate(self.frame.joints) if j.above is not None}


def round_spacing(widest: float, closest: float = SPACINGS[0]) -> float:
    """The widest round spacing within `widest`, but none closer than `closest`."""
    possible = [s for s in SPACINGS if s >= closest] or [SPACINGS[-1]]
    return max((s for s in possible if s <= widest + 1e-6), default=possible[0])


def is_special(frame_class: FrameClass | None) -> bool:
    """Frames outside the seismic system get the same details, which meets 18.14.3.3."""
    return frame_class in ("SRPMK", "gravity")
