"""The strength of a mat, and the lightest mat that has enough."""

from dataclasses import dataclass
from functools import lru_cache

from tulangan.detailing.model.slab_design import Mat
from tulangan.detailing.sni.sni2847.flexure import strength_reduction
from tulangan.detailing.sni.sni2847.materials import CRUSHING_STRAIN, STRESS_BLOCK, beta1
from tulangan.detailing.sni.sni2847.slabs import LEAST_STRAIN

_SPACINGS = (400.0, 350.0, 300.0, 250.0, 200.0, 175.0, 150.0, 125.0, 100.0)
# A mat is chosen with a little to spare, for the bars that must step aside from others.
_ROOM_TO_SHIFT = 20.0
_SPARE_STRENGTH = 1.03


@dataclass(frozen=True, slots=True)
class Strength:
    """`block` is the depth a, `strain` is εt, and `moment` is φMn per mm of width."""

    block: float
    strain: float
    phi: float
    moment: float


def strength(area: float, d: float, fc: float, fy: float) -> Strength:
    """Of tension steel alone, `area` being per mm of width."""
    block = area * fy / (STRESS_BLOCK * fc)
    strain = CRUSHING_STRAIN * (d * beta1(fc) / block - 1)
    phi = float(strength_reduction(strain, fy))
    return Strength(block, strain, phi, max(phi * area * fy * (d - block / 2), 0.0))


@dataclass(frozen=True, slots=True)
class Layer:
    """Where a mat lies: `under` is all that is between it and its face of the slab."""

    thickness: float
    under: float
    top: bool

    def mat(self, diameter: float, spacing: float) -> Mat:
        inset = self.under + diameter / 2
        return Mat(diameter, spacing, inset if self.top else self.thickness - inset)


def effective_depth(mat: Mat, thickness: float, *, top: bool) -> float:
    return thickness - mat.depth if top else mat.depth


def lightest_mat(
    layer: Layer,
    bars: tuple[float, ...],
    moment: float,
    least_area: float,
    widest: float,
    fc: float,
    fy: float,
) -> Mat:
    """The thinnest bar at its widest spacing that will do; else the strongest that yields."""
    choices = _ductile_mats(layer, bars, widest, fc, fy)
    for mat, resisted in choices:
        if resisted >= _SPARE_STRENGTH * moment and mat.area >= least_area:
            return mat
    return max(choices, key=lambda choice: (choice[0].area >= least_area, choice[1]))[0]


@lru_cache(maxsize=256)
def _ductile_mats(
    layer: Layer, bars: tuple[float, ...], widest: float, fc: float, fy: float
) -> tuple[tuple[Mat, float], ...]:
    """The mats to choose from, in order of preference, each with its φMn."""
    spacings = [s for s in _SPACINGS if s <= widest - _ROOM_TO_SHIFT] or [_SPACINGS[-1]]
    mats = [layer.mat(diameter, spacing) for diameter in bars for spacing in spacings]
    found = {
        mat: strength(mat.area, effective_depth(mat, layer.thickness, top=layer.top), fc, fy)
        for mat in mats
    }
    ductile = [mat for mat in mats if found[mat].strain >= LEAST_STRAIN] or mats[:1]
    return tuple((mat, found[mat].moment) for mat in ductile)
