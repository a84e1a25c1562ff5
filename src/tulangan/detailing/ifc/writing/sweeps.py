"""A bar's solid: a disk swept along straights and true arcs."""

import math

import numpy as np

from tulangan.detailing.ifc.emit import listed, real, reals
from tulangan.detailing.ifc.writing.target import Target
from tulangan.detailing.model.bars import BarShape
from tulangan.detailing.model.geometry import Array

_SHORTEST = 2.0  # mm: Revit drops shorter curves
_DIRECTION_DECIMALS = 9

_Piece = list[Array]  # the two ends of a straight, or the start, middle and end of an arc


def swept_solid(target: Target, shape: BarShape) -> str:
    pieces = [[point * target.length for point in piece] for piece in _pieces(shape)]
    radius = real(shape.diameter / 2 * target.length, target.decimals + 2)
    if len(pieces) == 1 and len(pieces[0]) == 2:
        curve, end = _straight(target, pieces[0]), 1.0
    elif target.old_schema:
        curve, end = _composite(target, pieces)
    else:
        curve, end = _indexed(target, pieces), 0.0
    limits = f"0.,{real(end)}" if target.old_schema else "$,$"
    return target.out.add(f"IFCSWEPTDISKSOLID({curve},{radius},$,{limits})")


def point(target: Target, at: Array | list[float]) -> str:
    return target.out.shared(f"IFCCARTESIANPOINT({reals(at, target.decimals)})")


def direction(target: Target, along: Array | list[float]) -> str:
    return target.out.shared(f"IFCDIRECTION({reals(along, _DIRECTION_DECIMALS)})")


def _pieces(shape: BarShape) -> list[_Piece]:
    """Each starts where the last one ends; one that is too short is taken up by the next."""
    corners = np.array(shape.corners, float)
    pieces: list[_Piece] = []
    at = corners[0]
    for start, middle, end in shape.arcs if len(corners) > 2 else ():
        is_arc = math.dist(start, end) >= _SHORTEST
        until = start if is_arc else middle
        if math.dist(at, until) >= _SHORTEST:
            pieces.append([at, until])
            at = until
        if is_arc:
            pieces.append([at, middle, end])
            at = end
    if not pieces or math.dist(at, corners[-1]) >= _SHORTEST:
        pieces.append([at, corners[-1]])
    return pieces


def _straight(target: Target, piece: _Piece) -> str:
    return target.out.shared(f"IFCPOLYLINE({listed(point(target, at) for at in piece)})")


def _indexed(target: Target, pieces: list[_Piece]) -> str:
    points, segments = [pieces[0][0]], []
    for piece in pieces:
        indices = listed(str(len(points) + i) for i in range(len(piece)))
        segments.append(f"{'IFCARCINDEX' if len(piece) == 3 else 'IFCLINEINDEX'}({indices})")
        points += piece[1:]
    rows = listed(reals(at.tolist(), target.decimals + 1) for at in points)
    tags = "" if target.model.schema == "IFC4" else ",$"
    table = target.out.shared(f"IFCCARTESIANPOINTLIST3D({rows}{tags})")
    return target.out.shared(f"IFCINDEXEDPOLYCURVE({table},{listed(segments)},.F.)")


def _composite(target: Target, pieces: list[_Piece]) -> tuple[str, float]:
    """The curve and its end parameter.

    Revit counts arcs in degrees whatever the file's unit, and too large a value does no harm.
    """
    segments, end = [], 0.0
    for i, piece in enumerate(pieces, 1):
        curve, span = _arc(target, piece) if len(piece) == 3 else (_straight(target, piece), 1.0)
        joint = "CONTINUOUS" if i < len(pieces) else "DISCONTINUOUS"
        segments.append(target.out.shared(f"IFCCOMPOSITECURVESEGMENT(.{joint}.,.T.,{curve})"))
        end += span
    return target.out.shared(f"IFCCOMPOSITECURVE({listed(segments)},.F.)"), end


def _arc(target: Target, piece: _Piece) -> tuple[str, float]:
    start, middle, end = piece
    u, v = middle - start, end - start
    uu, uv, vv = float(u @ u), float(u @ v), float(v @ v)
    area = uu * vv - uv * uv
    inward = (vv * (uu - uv) * u + uu * (vv - uv) * v) / (2 * area)
    radius = math.hypot(*inward)
    normal = (u[[1, 2, 0]] * v[[2, 0, 1]] - u[[2, 0, 1]] * v[[1, 2, 0]]) / math.sqrt(area)
    sweep = 2 * math.asin(min(math.sqrt(vv) / (2 * radius), 1.0))
    share = target.out.shared
    axes = f"{direction(target, normal)},{direction(target, -inward / radius)}"
    position = share(f"IFCAXIS2PLACEMENT3D({point(target, start + inward)},{axes})")
    circle = share(f"IFCCIRCLE({position},{real(radius, target.decimals + 1)})")
    trims = f"(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE({real(sweep * target.angle)}))"
    trimmed = share(f"IFCTRIMMEDCURVE({circle},{trims},.T.,.PARAMETER.)")
    return trimmed, max(math.degrees(sweep), sweep * target.angle)
