"""The walls' stiffness, and the forces on piers as a linear map of displacement."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from tulangan.detailing.analysis.fem import shell_element
from tulangan.detailing.analysis.fem.algebra import (
    TO_ACTIONS,
    block_matrix,
    carry,
    turn,
    upright_axes,
)
from tulangan.detailing.analysis.fem.beam_element import SHEAR_OVER_YOUNG
from tulangan.detailing.analysis.fem.wall_mesh import ROWS, WallMesh
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.sni.sni2847.materials import concrete_modulus

# A beam of depth d turns against the wall on a spring of this times E·t·d², for the local give of
# the wall at its end. Coupled walls so modelled agree with fine shell meshes.
_BEAM_SPRING = 0.4
# Times G·t·area: enough to hold a rotation that nothing else holds.
_IDLE_SPRING = 1e-4


@dataclass(frozen=True, slots=True)
class WallFactors:
    """On the gross stiffness: stretching and shear in the wall's plane, and bending out of it."""

    stretch: float
    shear: float
    plate: float


@dataclass(frozen=True)
class Walls:
    """The rows of `piers` run over pier, station and action."""

    stiffness: sparse.csr_array
    piers: sparse.csr_array


def assemble_walls(frame: Frame, mesh: WallMesh, factors: WallFactors) -> Walls:
    count = len(mesh.nodes.points)
    if not frame.piers:
        return Walls(sparse.csr_array((6 * count, 6 * count)), sparse.csr_array((0, 6 * count)))
    blocks = _shell_blocks(frame, mesh, factors)
    rows, columns = mesh.corners[:, :, None], mesh.corners[:, None, :]
    resultants = _resultants(mesh, blocks, _pier_centres(frame))
    own = np.arange(2 * len(frame.piers)).reshape(-1, 2)
    to_pier = TO_ACTIONS @ turn(upright_axes(pier_angles(frame)))
    turned = block_matrix(np.stack([to_pier] * 2, axis=1), own, own, (own.size, own.size))
    return Walls(block_matrix(blocks, rows, columns, (count, count)), turned @ resultants)


def pier_angles(frame: Frame) -> Array:
    return np.array([math.atan2(p.end[1] - p.start[1], p.end[0] - p.start[0]) for p in frame.piers])


def _shell_blocks(frame: Frame, mesh: WallMesh, factors: WallFactors) -> Array:
    """[shell, corner, corner, 6, 6] in X, Y and Z."""
    table = np.array([(*p.start, p.thickness, concrete_modulus(p.fc)) for p in frame.piers])
    x, y, thickness, modulus = table[mesh.pier].T
    stretch, outline = modulus * thickness, mesh.outline
    shear = SHEAR_OVER_YOUNG * stretch
    springs = (_IDLE_SPRING * factors.shear * shear * np.ptp(outline, axis=1).prod(axis=1))[:, None]
    springs = springs + (
        _BEAM_SPRING * factors.stretch * stretch[:, None] * _beam_depths(frame, mesh) ** 2
    )
    local = shell_element.membrane(outline, factors.stretch * stretch, factors.shear * shear)
    local += shell_element.drilling(outline, springs)
    local += shell_element.plate(outline, factors.plate * stretch, factors.plate * shear, thickness)

    axes = upright_axes(pier_angles(frame))[mesh.pier][:, [1, 0, 2]] * [[1], [1], [-1]]
    origin = np.stack([x, y, np.zeros_like(x)], axis=1)
    points = origin[:, None] + outline @ axes[:, :2]
    links = turn(axes)[:, None] @ carry(points - mesh.nodes.points[mesh.corners])
    blocks = local.reshape(-1, 4, 6, 4, 6).transpose(0, 1, 3, 2, 4)
    return np.asarray(links.swapaxes(-1, -2)[:, :, None] @ blocks @ links[:, None])


def _beam_depths(frame: Frame, mesh: WallMesh) -> Array:
    """[shell, corner]: the depth of a beam that meets the top of the wall there, in its plane."""
    meeting: dict[int, list[tuple[float, float]]] = {}
    for span in frame.spans:
        for node, _ in span.nodes:
            meeting.setdefault(node, []).append((frame.runs[span.run].angle, span.h))
    angles, depths = pier_angles(frame), np.zeros(mesh.corners.shape)
    for index in np.flatnonzero(mesh.row == ROWS - 1):
        for corner in (2, 3):
            beams = meeting.get(mesh.corners[index, corner], ())
            along = (h * abs(math.cos(angle - angles[mesh.pier[index]])) for angle, h in beams)
            depths[index, corner] = max(along, default=0.0)
    return depths


def _pier_centres(frame: Frame) -> Array:
    """[pier, station, 3]."""
    return np.array(
        [[(*np.add(p.start, p.end) / 2, z) for z in (p.bottom, p.top)] for p in frame.piers]
    )


def _resultants(mesh: WallMesh, blocks: Array, centres: Array) -> sparse.csr_array:
    """What the part below gives the part above at each station, about the pier's centre."""
    shape = (2 * len(centres), len(mesh.nodes.points))
    cuts = []
    for station, (row, edge, sign) in enumerate(((0, [0, 1], 1), (ROWS - 1, [2, 3], -1))):
        on = mesh.row == row
        pier, corners = mesh.pier[on], mesh.corners[on]
        arms = mesh.nodes.points[corners[:, edge]] - centres[pier, station][:, None]
        gathered = (carry(arms).swapaxes(-1, -2)[:, :, None] @ blocks[on][:, edge]).sum(axis=1)
        cuts.append(block_matrix(sign * gathered, 2 * pier[:, None] + station, corners, shape))
    return cuts[0] + cuts[1]
