"""A bar as a string of beads: balls so close together that what misses them misses the bar."""

import numpy as np

from tulangan.detailing.model.geometry import Array

_STEP = 7.0


def beads(line: Array, diameter: float) -> Array:
    """Rows of x, y, z and radius, for a centre line of [point, xyz]."""
    lengths = np.zeros(len(line))
    np.cumsum(np.linalg.norm(line[1:] - line[:-1], axis=1), out=lengths[1:])
    count = int(lengths[-1] / _STEP) + 1
    along = np.arange(count + 1) * (lengths[-1] / count)
    string = np.full((4, count + 1), diameter / 2)
    string[:3] = [np.interp(along, lengths, line[:, axis]) for axis in range(3)]
    return string
