"""The envelopes that each span is designed for."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tulangan.detailing.design.beam.bands import length_of
from tulangan.detailing.design.column.slenderness import sway_factors
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.forces import Action, Case, Combination, combine
from tulangan.detailing.model.geometry import Array, Indices
from tulangan.detailing.sni.sni1726.systems import is_severe
from tulangan.detailing.sni.sni2847 import seismic, torsion
from tulangan.detailing.sni.sni2847.flexure import PHI_TENSION
from tulangan.detailing.sni.sni2847.shear import PHI_SHEAR

# A tie in high tension has no threshold at all; round-off must not pass for torsion there.
_NO_TORQUE = 1e5
# An axial force or a sideways shear below this gets no check.
NO_FORCE = 1e3


@dataclass(frozen=True)
class SpanDemands:
    """Arrays of [span, station], and of [span] from `lateral_shear` on.

    `moments` is [span, hogging or sagging, station], negative where that face is never in tension.
    The `_by` arrays index `names`. `gravity_shear` is [span, least or most, station]: that of a
    simple span in the seismic combinations. `torsion` is 0 where it may be neglected.
    """

    names: tuple[str, ...]
    stations: Array
    moments: Array
    moments_by: Indices
    shear: Array
    shear_by: Indices
    gravity_shear: Array
    doubled_quake_shear: Array
    lateral_moment: Array
    lateral_shear: Array
    torsion: Array
    tension: Array
    compression: Array

    def face_moments(
        self, spans: Sequence[int], lever: Array, width: float, torsion_force: Array
    ) -> Array:
        """[span, face, station]: the moments, with what else pulls on a face's bars added.

        Axial tension, sideways bending and torsion each need a force in the bars, and that force
        times the `lever` between the faces is a moment. `width` is between the corner bars.
        """
        rows = list(spans)
        force = (self.tension[rows] / 2 + torsion_force)[:, None]
        force = force + self.lateral_moment[rows] / max(width, 1.0)
        total: Array = np.maximum(self.moments[rows] + (force * lever[:, None])[:, None], 0.0)
        return total


def torsion_face_force(steel: float, fy: float) -> float:
    """The factored force that uses up `steel` in one face."""
    return PHI_TENSION * steel * fy


def span_demands(context: Context) -> SpanDemands:
    forces, spans = context.analysis.forces, context.frame.spans
    combinations, sway = context.with_overstrength, _sway_factors(context)
    plain = [i for i in range(len(spans)) if i not in context.analysis.overstrength_spans]

    def cases(action: Action) -> Array:
        magnified: Array = forces.spans[..., [action]] * sway[..., None, None]
        return magnified

    def bounds(action: Action) -> tuple[Array, Array]:
        centre, swing = (a[..., 0] for a in combine(cases(action), combinations))
        extra = slice(len(context.combinations), None)
        centre[plain, extra], swing[plain, extra] = centre[plain, :1], swing[plain, :1]
        return centre - swing, centre + swing

    def size(action: Action) -> Array:
        least, most = bounds(action)
        return np.maximum(-least, most)

    least, most = bounds(Action.BEND_Z)
    by_face, (down, up) = np.stack([-least, most], axis=1), bounds(Action.SHEAR_Z)
    moments, moments_by = by_face.max(axis=2), by_face.argmax(axis=2)
    _release(context, moments, down, up)
    uplift = _cantilever_uplift(context)
    moments_by[:, 1][uplift > moments[:, 1]] = len(combinations)
    moments[:, 1] = np.maximum(moments[:, 1], uplift)
    shear, axial = np.maximum(-down, up), bounds(Action.AXIAL)
    doubled = context.quakes_times(seismic.INTERMEDIATE_BEAM_QUAKE)
    centre, swing = combine(cases(Action.SHEAR_Z), doubled)
    tension = np.maximum(-axial[0].min(axis=(1, 2)), _tie_forces(context))
    return SpanDemands(
        names=(*(c.name for c in combinations), f"-{seismic.CANTILEVER_UPLIFT}D"),
        stations=forces.stations,
        moments=moments,
        moments_by=moments_by,
        shear=shear.max(axis=1),
        shear_by=shear.argmax(axis=1),
        gravity_shear=_gravity_shear(context, context.quakes_times(0.0)),
        doubled_quake_shear=(abs(centre) + swing)[..., 0].max(axis=1, initial=0.0),
        lateral_moment=size(Action.BEND_Y).max(axis=1),
        lateral_shear=size(Action.SHEAR_Y).max(axis=(1, 2)),
        torsion=_design_torsion(context, size(Action.TORSION).max(axis=(1, 2)), tension),
        tension=tension,
        compression=np.maximum(axial[1].max(axis=(1, 2)), 0.0),
    )


def _sway_factors(context: Context) -> Array:
    """[span, case]: a beam takes the magnified moments of its columns, 6.6.4.6.3."""
    frame, by_lift = context.frame, sway_factors(context)
    by_node = np.ones((len(frame.nodes), len(Case)))
    for end in (0, 1):
        np.maximum.at(by_node, np.array([c.nodes[end] for c in frame.lifts], np.intp), by_lift)
    ends = np.array([(s.nodes[0][0], s.nodes[-1][0]) for s in frame.spans], np.intp)
    factors: Array = by_node[ends.reshape(-1, 2)].max(axis=1)
    return factors


def _cantilevers(context: Context) -> list[int]:
    return [
        span
        for run in context.frame.runs
        for n, span in enumerate(run.spans)
        if any(support.kind == "free" for support in run.supports[n : n + 2])
    ]


def _cantilever_uplift(context: Context) -> Array:
    """[span, station]: the sagging moment of a cantilever that is thrown upwards."""
    dead = context.analysis.forces.spans[:, Case.DEAD, :, Action.BEND_Z]
    uplift = np.full(dead.shape, -np.inf)
    if is_severe(context.analysis.basis.category):
        rows = _cantilevers(context)
        uplift[rows] = -seismic.CANTILEVER_UPLIFT * dead[rows]
    return uplift


def _release(context: Context, moments: Array, down: Array, up: Array) -> None:
    """A girder that cracks in torsion lets go of the beam that ends on it (22.7.3.3).

    So such a span is also designed as if that end were pinned: the end moment moves into the span,
    and half of it to a far end that is held. `down` and `up` are the least and the most shear.
    """
    frame, stations = context.frame, context.analysis.forces.stations
    hogging = np.maximum(moments[:, 0], 0.0)
    for run in frame.runs:
        for end, other in ((0, 1), (-1, -2)):
            span = run.spans[end]
            if run.supports[end].kind != "beam" or run.supports[other].kind == "free":
                continue
            away = abs(stations[span] - stations[span, end]) / max(frame.spans[span].clear, 1.0)
            held = hogging[span, end]
            far_end_held = len(run.spans) > 1 or run.supports[other].kind != "beam"
            slope = 1.5 if far_end_held else 1.0
            moments[span, 1] += held * (1 - away)
            moments[span, 0] += held * np.maximum(slope * away - 1, 0.0)
            shear = slope * held / length_of(frame.spans[span])
            if end:
                up[span] += shear
            else:
                down[span] -= shear


def _gravity_shear(context: Context, combinations: Sequence[Combination]) -> Array:
    cases = context.analysis.forces.spans[:, [Case.DEAD, Case.LIVE]]
    lengths = np.array([length_of(span) for span in context.frame.spans])
    bends = cases[..., Action.BEND_Z]
    simple = (
        cases[..., Action.SHEAR_Z] - (bends[..., -1:] - bends[..., :1]) / lengths[:, None, None]
    )
    factors = np.array([(c.dead, c.live) for c in combinations] or [(0.0, 0.0)])
    combined = factors @ simple
    return np.stack([combined.min(axis=1), combined.max(axis=1)], axis=1)


def _design_torsion(context: Context, torques: Array, tension: Array) -> Array:
    """Torsion that only keeps a joint from turning is held to the cracking torque, 22.7.3.2.

    A cantilever has no other way to carry its own, nor has a beam that a column stands on.
    """
    design, cantilevers = np.zeros(len(torques)), set(_cantilevers(context))
    for i, span in enumerate(context.frame.spans):
        stress = -tension[i] / (span.b * span.h)
        threshold = PHI_SHEAR * torsion.threshold_torsion(span.b, span.h, span.fc, stress)
        if torques[i] >= max(threshold, _NO_TORQUE):
            cracking = PHI_SHEAR * torsion.cracking_torsion(span.b, span.h, span.fc)
            transfer = any(carried.kind == "column" for carried in span.carried)
            needed = span.twisted or transfer or i in cantilevers
            design[i] = torques[i] if needed else min(torques[i], cracking)
    return design


def _tie_forces(context: Context) -> Array:
    frame, basis = context.frame, context.analysis.basis
    forces = np.zeros(len(frame.spans))
    if basis.category in ("A", "B"):
        return forces
    axial = context.analysis.forces.lifts[:, :, :1, :1]
    centre, swing = combine(axial, [c for c in context.combinations if not c.seismic])
    loads = (centre + swing).max(axis=(1, 2, 3), initial=0.0)
    for run in frame.runs:
        for n, span in enumerate(run.spans):
            ends = run.supports[n : n + 2]
            if frame.spans[span].role != "tie" or any(s.kind in ("beam", "free") for s in ends):
                continue
            joints = [
                frame.joints[s.index] for s in ends if s.kind == "column" and s.index is not None
            ]
            lifts = [i for j in joints for i in (j.below, j.above) if i is not None]
            forces[span] = seismic.tie_beam_force(basis.sds, max(loads[lifts], default=0.0))
    return forces
