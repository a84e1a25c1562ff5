"""One span, with all that is known of it once its band is planned."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tulangan.detailing.design.beam.bands import FACES, Band, length_of
from tulangan.detailing.design.beam.counts import design_moments, tube_of
from tulangan.detailing.design.beam.demands import SpanDemands
from tulangan.detailing.design.beam.records import BandPlan, StripPlan
from tulangan.detailing.design.beam.section import SpanSection
from tulangan.detailing.design.beam.steel import SpanSteel, span_steel
from tulangan.detailing.design.beam.twist import Tube
from tulangan.detailing.design.context import Context
from tulangan.detailing.design.joint.geometry import Meeting, limb_along
from tulangan.detailing.model.analysis import FrameClass
from tulangan.detailing.model.frame import Span
from tulangan.detailing.model.geometry import Array


@dataclass(frozen=True, eq=False)
class Member:
    """It is span `n` of its band. `moments` are the design moments, [face, station]."""

    context: Context
    demands: SpanDemands
    band: Band
    plan: BandPlan
    n: int
    moments: Array

    @property
    def index(self) -> int:
        return self.band.spans[self.n]

    @cached_property
    def span(self) -> Span:
        return self.context.frame.spans[self.index]

    @property
    def section(self) -> SpanSection:
        return self.plan.sections[self.n]

    @property
    def frame_class(self) -> FrameClass | None:
        return self.band.classes[self.n]

    @property
    def hinged(self) -> bool:
        """Whether its ends are detailed to yield in an earthquake."""
        return self.frame_class not in (None, "SRPMB")

    @cached_property
    def stations(self) -> Array:
        stations: Array = self.demands.stations[self.index]
        return stations

    @property
    def width(self) -> float:
        """Between the corner bars."""
        return self.plan.lanes[-1] - self.plan.lanes[0]

    @cached_property
    def tube(self) -> Tube:
        return tube_of(self.section, self.width, self.plan.hoop)

    def strip(self, face: int) -> StripPlan:
        return self.plan.strips[self.band.strip_at[self.n, FACES[face]]]

    @property
    def side(self) -> StripPlan:
        return self.plan.strips[self.band.strip_at[self.n, "side"]]

    @cached_property
    def steel(self) -> SpanSteel:
        present, effective = (
            tuple(zip(*counts[self.n].tolist(), strict=True))
            for counts in (self.plan.present, self.plan.effective)
        )
        return span_steel(self.section, present, effective)

    @cached_property
    def columns_met(self) -> list[Meeting]:
        return [
            limb_along(self.context, self.context.frame.joints[support.index], self.index)
            for support in self.band.supports[self.n : self.n + 2]
            if support.kind == "column" and support.index is not None
        ]

    def integral(self, values: Array) -> Array:
        """At each station, the area so far under values that run straight between the stations."""
        return np.concatenate([[0.0], np.cumsum(self._steps * (values[:-1] + values[1:]) / 2)])

    @cached_property
    def _steps(self) -> Array:
        """Between stations, along the beam."""
        return np.diff(self.stations) * length_of(self.span) / max(self.span.clear, 1.0)


def members(context: Context, demands: SpanDemands, band: Band, plan: BandPlan) -> Iterator[Member]:
    width = plan.lanes[-1] - plan.lanes[0]
    moments = design_moments(context, demands, band, plan.strips, plan.sections, width, plan.hoop)
    return (Member(context, demands, band, plan, n, moments[n]) for n in range(len(band.spans)))
