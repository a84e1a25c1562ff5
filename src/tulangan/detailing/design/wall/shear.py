"""The shear of a leg: in its plane, along its construction joints, and across it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tulangan.detailing.design.wall import rules
from tulangan.detailing.design.wall.demands import Demands, PierKind
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.check import Check
from tulangan.detailing.model.forces import Action
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.model.wall_design import BoundaryZone
from tulangan.detailing.model.walls import Leg, WallLine
from tulangan.detailing.sni.sni2847 import seismic, shear, walls
from tulangan.detailing.sni.sni2847.materials import root_fc, shear_yield
from tulangan.detailing.sni.sni2847.shear import PHI_SHEAR


@dataclass(frozen=True)
class LegShear:
    """Arrays here are flat over [combination, station].

    `at_strength` is the shear when the wall reaches Mn, `sway` that of a pier's Mpr, and `hinged`
    the leg's share of that with Mn at both ends of the storey. All are infinite, which is their
    worst, until the vertical bars are known.
    """

    demands: Demands
    index: int
    at_strength: float = math.inf
    sway: float = math.inf
    hinged: float = math.inf

    def with_strength(self, strengths: tuple[float, ...], overstrength: float) -> "LegShear":
        """With the flanged section's Mn each way, and its Mn/Mu."""
        both_ends = sum(strengths) / self.demands.on_line_of(self.index).sway_height
        share = self._leg.area / sum(part.area for part in self._line.parts if part.kind == "web")
        known = replace(self, hinged=share * both_ends)
        if self._pier:
            return replace(known, at_strength=both_ends, sway=seismic.OVERSTRENGTH * both_ends)
        return replace(known, at_strength=max(overstrength, 1.0) * float(self._analysed.max()))

    @property
    def _leg(self) -> Leg:
        return self.demands.plan.legs[self.index]

    @property
    def _line(self) -> WallLine:
        return self.demands.plan.lines[self.demands.line_of[self.index]]

    @cached_property
    def _pier(self) -> PierKind | None:
        return self.demands.on_line_of(self.index).pier

    @cached_property
    def _analysed(self) -> Array:
        return self.demands.legs[self.index].envelope.size[..., Action.SHEAR_Y].ravel()

    @cached_property
    def _axial(self) -> Array:
        return self.demands.legs[self.index].envelope.least[..., Action.AXIAL].ravel()

    @cached_property
    def _vu(self) -> Array:
        """A wall pier takes the shear of its end moments, up to that with Ω0 in place of ρ.

        One that is like a column has no such limit (18.10.8.1).
        """
        if not self._pier:
            return self._analysed
        basis = self.demands.context.analysis.basis
        most = basis.omega0 / basis.rho * self._analysed
        unlimited = self._pier == "column" and math.isfinite(self.sway)
        sway = self.sway if unlimited else np.minimum(most, self.sway)
        return np.asarray(np.maximum(self._analysed, np.repeat(self.demands.seismic, 2) * sway))

    @cached_property
    def _sizes(self) -> dict[str, float]:
        """The length counts the walls that the leg runs into, through which its bars go."""
        legs, leg = self.demands.plan.legs, self._leg
        through = (j for j in leg.ends if j and j.kind == "leg")
        lw = leg.length + sum(min(j.depth, legs[j.index].thickness) for j in through)
        depth = lw if self._special else walls.DEPTH_SHARE * lw
        return {
            "t": leg.thickness,
            "lw": lw,
            "Acv": leg.thickness * depth,
            "f'c": root_fc(leg.fc) ** 2,
            "fy": shear_yield(self.demands.context.materials.fy),
            "hw/lw": leg.height / self._line.length,
        }

    @property
    def _special(self) -> bool:
        """Whether 18.10.4 gives its Acv and αc. A pier like a column has a column's d and Vc."""
        return self.demands.special and self._pier != "column"

    @cached_property
    def _concrete_lost(self) -> bool:
        """18.7.6.2.1, with all of the shear taken to come from the earthquake."""
        leg, pu = self._leg, float(self._axial.min())
        return seismic.concrete_shear_lost(1.0, 1.0, pu, leg.area, leg.fc)

    @cached_property
    def _alpha(self) -> Array:
        """Net tension takes from the concrete's part in every wall, as in an ordinary one."""
        alpha = walls.shear_coefficient(self._sizes["hw/lw"], special=self._special)
        if self._pier == "column" and self._concrete_lost:
            alpha = 0.0
        return alpha * walls.tension_factor(self._axial / self._leg.area)

    @cached_property
    def _cap(self) -> float:
        return walls.shear_cap(special=self.demands.special)

    def _nominal(self, rho: float) -> Array:
        v = self._sizes
        stress = walls.shear_stress(
            self._alpha, rho, v["f'c"], v["fy"], special=self.demands.special
        )
        return v["Acv"] * stress

    @cached_property
    def needed_ratio(self) -> float:
        """The least rho_t, but no more than the section can use."""
        v, nominal = self._sizes, self._vu / PHI_SHEAR
        if self.demands.special:
            brittle = self._vu / walls.PHI_BRITTLE_SHEAR
            nominal = np.minimum(brittle, np.maximum(nominal, self.at_strength))
        root = math.sqrt(v["f'c"])
        stress = np.minimum(nominal / v["Acv"], self._cap * root) - self._alpha * root
        return max(float(stress.max()) / v["fy"] * (1 + 1e-9), walls.LEAST_RATIO)

    def least_vertical_ratio(self) -> float:
        aspect = self.demands.on_line_of(self.index).height / self._line.length
        return walls.least_vertical_ratio(self.needed_ratio, aspect, special=self.demands.special)

    @cached_property
    def most_spacings(self) -> tuple[float, float]:
        """Of the vertical and of the horizontal bars."""
        vertical = horizontal = walls.most_spacing(self._sizes["t"])
        if self._pier:
            horizontal = min(horizontal, walls.PIER_HOOP_SPACING)
        if not self.demands.special and (self._vu > PHI_SHEAR * self._nominal(0.0)).any():
            limits = walls.shear_spacings(self._sizes["lw"])
            vertical, horizontal = min(vertical, limits[0]), min(horizontal, limits[1])
        return vertical, horizontal

    def lateral_strength(self, rho: float) -> float:
        """The nominal shear at which it gives way, in shear or in bending, with no net tension."""
        return min(float(self._nominal(rho).max()), self.hinged)

    def in_plane(self, area: float, spacing: float) -> Check:
        """`area` is that of both curtains' horizontal bars."""
        rho = area / (self._sizes["t"] * spacing)
        nominal = self._nominal(rho)
        brittle = self.demands.special & (nominal < self.at_strength)
        phi = np.where(brittle, walls.PHI_BRITTLE_SHEAR, PHI_SHEAR)
        worst = int((self._vu / (phi * nominal)).argmax())
        values = {**self._sizes, "Av": area, "s": spacing, "ρt": rho, "kmax": self._cap}
        values |= {"αc": float(self._alpha[worst]), "Vn": float(nominal[worst]) / 1e3}
        values |= {"φ": float(phi[worst]), "φVn": float(phi[worst] * nominal[worst]) / 1e3}
        name = self.demands.names[worst // 2]
        return Check(rules.SHEAR, float(self._vu[worst]) / 1e3, values["φVn"], name, values)

    @cached_property
    def sliding_steel(self) -> float:
        """Avf, for as much of the shear as the concrete allows."""
        most = self._sizes["t"] * self._sizes["lw"] * self._most_sliding
        clamping = np.minimum(self._analysed / PHI_SHEAR, most) - self._axial
        return max(float(clamping.max()), 0.0) / self._sizes["fy"]

    @property
    def _most_sliding(self) -> float:
        return walls.most_sliding_stress(self._leg.fc)

    def sliding(self, steel: float) -> Check:
        v = self._sizes
        most = v["t"] * v["lw"] * self._most_sliding
        strength = PHI_SHEAR * np.clip(steel * v["fy"] + self._axial, 1.0, most)
        worst = int((self._analysed / strength).argmax())
        values = {"Avf": steel, "fy": v["fy"], "Nu": float(self._axial[worst]) / 1e3}
        values |= {"Vmax": most / 1e3, "φVn": float(strength[worst]) / 1e3}
        vu, name = float(self._analysed[worst]) / 1e3, self.demands.names[worst // 2]
        return Check(rules.SLIDING, vu, values["φVn"], name, values)

    def across(self, d: float, ties: float = 0.0) -> Check:
        """`ties` is the crossties' area per mm of height. Compression is not counted on."""
        leg, demand = self._leg, self.demands.legs[self.index]
        vu = demand.envelope.size[..., Action.SHEAR_Z].ravel()
        factor = walls.tension_factor(self._axial / leg.area)
        vc = factor * shear.concrete_shear(leg.length, d, leg.fc)
        vs = shear.steel_shear(ties, 1.0, d, self.demands.context.materials.fyt)
        vs = min(vs, shear.most_steel_shear(leg.length, d, leg.fc) / 2)
        worst = int((vu / np.maximum(vc + vs, 1.0)).argmax())
        values = {"kc": float(factor[worst]), "f'c": self._sizes["f'c"], "l": leg.length, "d": d}
        values |= {"Vc": float(vc[worst]) / 1e3, "Vs": vs / 1e3}
        values["φVn"] = PHI_SHEAR * (values["Vc"] + values["Vs"])
        name = self.demands.names[worst // 2]
        return Check(rules.CROSS_SHEAR, float(vu[worst]) / 1e3, values["φVn"], name, values)

    def capacity_across(self, probable: float, d: float, hoops: BoundaryZone) -> Check:
        """Of a pier that is like a column, with the moment `probable` at both ends (18.7.6)."""
        leg, lu = self._leg, self.demands.on_line_of(self.index).cross_height
        fyt, area = self.demands.context.materials.fyt, hoops.legs[0] * bar_area(hoops.diameter)
        factor = 0.0 if self._concrete_lost else 1.0
        vc = factor * shear.concrete_shear(leg.length, d, leg.fc)
        # Hoops more than d/4 apart count for half of the most, Tabel 10.7.6.5.2.
        most = shear.most_steel_shear(leg.length, d, leg.fc) / (1 if hoops.spacing <= d / 4 else 2)
        vs = min(shear.steel_shear(area, hoops.spacing, d, fyt), most)
        values = {"Mpr": probable / 1e6, "lu": lu, "kc": factor, "l": leg.length, "d": d}
        values |= {"f'c": self._sizes["f'c"], "fyt": shear_yield(fyt), "Av": area}
        values |= {"s": hoops.spacing, "kmax": most / (root_fc(leg.fc) * leg.length * d)}
        values |= {"Ve": seismic.sway_shear(probable, probable, lu) / 1e3}
        values |= {"Vc": vc / 1e3, "Vs": vs / 1e3, "φVn": PHI_SHEAR * (vc + vs) / 1e3}
        return Check(rules.PIER_CROSS_SHEAR, values["Ve"], values["φVn"], "", values)
