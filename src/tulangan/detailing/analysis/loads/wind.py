"""Wind on the outline of each storey, shared among the tops of its columns and walls."""

import numpy as np

from tulangan.detailing.analysis.fem.structure import Response
from tulangan.detailing.analysis.seismic.dynamics import Dynamics
from tulangan.detailing.model.analysis import Wind
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.settings.schema import Loads
from tulangan.detailing.sni.sni1727.wind import net_pressure, velocity_pressure


def wind_cases(dynamics: Dynamics, settings: Loads) -> tuple[Wind | None, list[Response]]:
    """The summary, and the responses to wind along X and along Y, which are zero without one."""
    wind, loads = _wind_loads(dynamics, settings)
    moved = dynamics.structure.solver.solve(loads)
    return wind, [dynamics.structure.response(moved[:, axis], loads[:, axis]) for axis in (0, 1)]


def _wind_loads(dynamics: Dynamics, settings: Loads) -> tuple[Wind | None, Array]:
    """The summary, and the [node and direction, axis] loads."""
    layout, storeys, lines = dynamics.structure.layout, dynamics.storeys, dynamics.storeys.lines
    loads = np.zeros((6 * len(layout.mesh.nodes.points), 2))
    if not settings.wind:
        return None, loads
    base = layout.frame.levels[0].elevation
    top = max([layout.nodes.points[:, 2].max(), *(r.top for r in layout.frame.roofings)])
    qh = velocity_pressure(top - base, settings.wind, settings.exposure)
    exposed = np.diff([*(storeys.elevations - storeys.heights / 2), top])
    extents = _extents(dynamics)
    for storey, elevation in enumerate(storeys.elevations):
        qz = velocity_pressure(elevation - base, settings.wind, settings.exposure)
        size, on = np.ptp(extents[storey], axis=0), lines.storey == storey
        for axis in (0, 1):
            width = size[1 - axis]
            force = net_pressure(qz, qh, size[axis] / max(width, 1.0)) * width * exposed[storey]
            shares = _tributary(lines.places[on, 1 - axis], *extents[storey, :, 1 - axis])
            np.add.at(loads[:, axis], 6 * lines.top[on] + axis, force * shares)
    x, y = loads.sum(axis=0).tolist()
    return Wind(settings.wind, settings.exposure, qh, (x, y)), loads


def _extents(dynamics: Dynamics) -> Array:
    """[storey, low or high, axis], round the storey's floors and lines."""
    storeys, lines = dynamics.storeys, dynamics.storeys.lines
    corners = [list(lines.places[lines.storey == i]) for i in range(len(storeys.levels))]
    for diaphragm in dynamics.structure.layout.frame.diaphragms:
        if (storey := storeys.of_level[diaphragm.level]) >= 0:
            corners[storey] += list(np.reshape(diaphragm.outline.bounds, (2, 2)))
    return np.array([(np.min(each, axis=0), np.max(each, axis=0)) for each in corners])


def _tributary(positions: Array, low: float, high: float) -> Array:
    """Each position's share of the width; equal positions share alike."""
    distinct, which, counts = np.unique(positions.round(), return_inverse=True, return_counts=True)
    widths = np.maximum(np.diff([low, *(distinct[1:] + distinct[:-1]) / 2, high]), 1e-6)
    return np.asarray((widths / widths.sum() / counts)[which])
