"""Designs beams, columns and joints together.

The beams' strength decides the columns' bars, and the columns' bars decide the lanes and so the
depth and strength of the beams. The two are planned in turn until neither changes. The checks are
made last, on the bars as placed, so they hold whether or not the turns have settled.
"""

from dataclasses import dataclass

from tulangan.detailing.design.beam.bands import find_bands
from tulangan.detailing.design.beam.demands import span_demands
from tulangan.detailing.design.beam.faces import face_strengths, flange_bars
from tulangan.detailing.design.beam.plan import BeamPlanner
from tulangan.detailing.design.beam.records import BandPlan
from tulangan.detailing.design.column.crossings import Crossings
from tulangan.detailing.design.column.demands import lift_demands
from tulangan.detailing.design.column.plan import ColumnPlanner, LiftPlan
from tulangan.detailing.design.context import Context
from tulangan.detailing.design.frame import marks, records, remarks
from tulangan.detailing.design.joint.actions import Faces
from tulangan.detailing.design.joint.checks import joint_checks
from tulangan.detailing.model.design import Detailed
from tulangan.detailing.model.reinforcement import JointDesign, LiftDesign, SpanDesign
from tulangan.detailing.rebar.frame.cages import build_cages
from tulangan.detailing.rebar.frame.column_steel import column_steel

_MOST_TURNS = 6


@dataclass(frozen=True)
class FrameDesign:
    spans: tuple[SpanDesign, ...]
    lifts: tuple[LiftDesign, ...]
    joints: tuple[JointDesign, ...]
    detailed: Detailed


def design_frame(context: Context) -> FrameDesign:
    planner = _Planner(context)
    beams, columns, faces = planner.settle()
    cages = build_cages(context, planner.span_demands, planner.bands, beams, columns)
    frame, demands = context.frame, planner.lift_demands
    spans = marks.marked_spans(frame, records.span_designs(context, cages))
    lifts = marks.marked_lifts(frame, records.lift_designs(context, demands, columns, cages))
    joints = records.joint_designs(context, demands, columns, faces, cages)
    unchecked = tuple(remarks.unchecked(context, demands, cages))
    detailed = Detailed(cages.sets, unchecked, tuple(remarks.notices(cages)))
    return FrameDesign(spans, lifts, marks.marked_joints(frame, joints, spans, lifts), detailed)


class _Planner:
    def __init__(self, context: Context) -> None:
        self.context, self.bands = context, find_bands(context)
        self.span_demands, self.lift_demands = span_demands(context), lift_demands(context)
        self._beams = BeamPlanner(context, self.span_demands, self.bands)
        self._band_of = {span: b for b, band in enumerate(self.bands) for span in band.spans}

    def settle(self) -> tuple[tuple[BandPlan, ...], tuple[LiftPlan, ...], Faces]:
        context, apart, flanges = self.context, set[int](), flange_bars(self.context)
        beams = self._beams.plan({}, range(len(self.bands)))
        planner = ColumnPlanner(context, self.lift_demands, Crossings(context, self.bands, beams))
        faces = face_strengths(self.bands, beams, flanges)
        columns = planner.plan(faces)
        steel = column_steel(context, columns)
        for _ in range(_MOST_TURNS):
            beams = self._beams.plan(steel, apart)
            faces = face_strengths(self.bands, beams, flanges)
            columns = planner.plan(faces)
            before, steel = steel, column_steel(context, columns)
            overloading = self._overloading(columns, faces) - apart
            if steel == before and not overloading:
                break
            apart |= overloading
        return beams, columns, faces

    def _overloading(self, columns: tuple[LiftPlan, ...], faces: Faces) -> set[int]:
        """The bands that were given more steel than they need and meet in a joint that fails."""
        if not self._beams.raised:
            return set()
        checks = joint_checks(self.context, self.lift_demands, columns, faces, {})
        joints = zip(self.context.frame.joints, checks, strict=True)
        failing = (joint for joint, own in joints if not all(check.ok for check in own))
        bands = {self._band_of[span] for joint in failing for span, _ in joint.ends}
        return bands & self._beams.raised
