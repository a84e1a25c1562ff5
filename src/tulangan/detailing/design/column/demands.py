"""The forces that each lift is designed for, with slenderness in its moments."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from tulangan.detailing.design.column.slenderness import SHEARS, magnify, sway_factors
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.forces import Action, combine
from tulangan.detailing.model.geometry import Array, Flags, Indices


@dataclass(frozen=True)
class LiftDemands:
    """Arrays over the lifts. Ends are bottom and top, and axes are y and z.

    `axial` is [lift, combination, end, 2] and `moments` [lift, combination, end, axis, 2]: the
    least and the most, which may occur in any pairing. `shear` is [lift, combination, axis].
    `seismic` marks the combinations with an earthquake. `second_order` has the working of each
    lift's greatest moment magnifier, and `second_order_by` its combination.
    """

    names: tuple[str, ...]
    seismic: Flags
    axial: Array
    moments: Array
    shear: Array
    overstrength_shear: Array
    torsion: Array
    second_order: dict[str, Array]
    second_order_by: Indices

    def points(self, lifts: Indices, *, symmetric: bool) -> Array:
        """[3, lift, combination, end, pairing]: P, My and Mz for every pairing of signs."""
        axial, moments = self.axial[lifts], self.moments[lifts]
        if symmetric:
            moments = abs(moments).max(axis=-1, keepdims=True)
        sides = range(moments.shape[-1])
        return np.stack(
            [
                [axial[..., p], moments[..., 0, y], moments[..., 1, z]]
                for p, y, z in product((0, 1), sides, sides)
            ],
            axis=-1,
        )


def lift_demands(context: Context) -> LiftDemands:
    forces, basis = context.analysis.forces, context.analysis.basis
    combinations, usual = context.with_overstrength, len(context.combinations)
    by_case = forces.lifts.copy()
    by_case[..., Action.BEND_Y :] *= sway_factors(context)[..., None, None]
    centre, swing = combine(by_case, combinations)
    # Overstrength combinations apply to a few lifts; for the rest they repeat the first one.
    plain = [i for i in range(len(by_case)) if i not in context.analysis.overstrength_lifts]
    centre[plain, usual:], swing[plain, usual:] = centre[plain, :1], swing[plain, :1]
    axial, reach = centre[..., Action.AXIAL], swing[..., Action.AXIAL]
    size, magnified = abs(centre) + swing, magnify(context, centre, swing)
    raised = combine(forces.lifts, context.quakes_times(basis.omega0 / basis.rho))
    overstrength = (abs(raised[0]) + raised[1])[..., SHEARS].max(axis=2)
    is_round = np.array([lift.section.shape == "round" for lift in context.frame.lifts], np.bool_)
    return LiftDemands(
        names=tuple(c.name for c in combinations),
        seismic=np.array([c.seismic and n < usual for n, c in enumerate(combinations)]),
        axial=np.stack([axial - reach, axial + reach], axis=-1),
        moments=magnified.moments,
        shear=_resolved(size[..., SHEARS].max(axis=2), is_round),
        overstrength_shear=_resolved(overstrength, is_round).max(axis=1, initial=0),
        torsion=size[..., Action.TORSION].max(axis=(1, 2)),
        second_order=magnified.working,
        second_order_by=magnified.by,
    )


def _resolved(shear: Array, is_round: Flags) -> Array:
    """[lift, combination, axis]. The same rings resist both shears, so they get the resultant."""
    return np.where(is_round[:, None, None], np.linalg.norm(shear, axis=2, keepdims=True), shear)
