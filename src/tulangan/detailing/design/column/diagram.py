"""A lift's interaction diagram, for the report."""

import numpy as np

from tulangan.detailing.design.column.demands import lift_demands
from tulangan.detailing.design.context import Context
from tulangan.detailing.design.section.interaction import Reinforced, surface
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.reinforcement import Interaction
from tulangan.detailing.model.result import Result
from tulangan.detailing.sni.sni2847.columns import most_axial


class Diagrams:
    """Works out the columns' demands once, for all the diagrams of a report."""

    def __init__(self, result: Result) -> None:
        self._result = result
        self._demands = lift_demands(Context(result.frame, result.analysis, result.settings))

    def of(self, lift: int) -> Interaction:
        """In the direction of the governing moment.

        Each other demand is scaled to that direction, so that it keeps its share of the strength.
        """
        column, own = self._result.frame.lifts[lift], self._result.design.lifts[lift]
        fy, outline = self._result.settings.materials.fy, (column.section.outline,)
        ends = [tuple((y, z, bar_area(bar)) for y, z in own.bars) for bar in own.end_diameters]
        surfaces = [
            surface(Reinforced(outline, bars, column.fc, fy), spiral=own.spiral) for bars in ends
        ]
        # [P My Mz, combination, end, pairing]
        loads = self._demands.points(np.array([lift]), symmetric=False)[:, 0]
        strengths = np.stack([surfaces[end].strength(*loads[:, :, end]) for end in (0, 1)], axis=1)
        moments = np.hypot(loads[1], loads[2])
        ratios = moments / np.maximum(strengths, 1.0)
        worst = np.unravel_index(ratios.argmax(), ratios.shape)
        shown, my, mz = surfaces[worst[1]], loads[1][worst], loads[2][worst]

        steel = sum(area for *_, area in ends[worst[1]])
        cap = most_axial(column.section.area, steel, column.fc, fy, spiral=own.spiral)
        axial = np.r_[shown.axial[shown.axial < cap], cap]
        curve = np.vstack([np.column_stack([shown.strength(axial, my, mz), axial]), [0.0, cap]])
        scaled = np.where(strengths > 1.0, ratios * shown.strength(loads[0], my, mz), moments)
        demands = np.column_stack([scaled.ravel(), loads[0].ravel()])
        return Interaction(curve, np.unique(demands, axis=0))
