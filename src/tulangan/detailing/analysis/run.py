"""Frame to Analysis: every load case, its combinations and the checks of the whole building."""

from collections.abc import Sequence

import numpy as np

from tulangan.detailing.analysis.checks import building_checks
from tulangan.detailing.analysis.fem.structure import Layout, Response, Structure
from tulangan.detailing.analysis.input_warnings import input_warnings
from tulangan.detailing.analysis.loads.gravity import GravityLoads, gravity_loads
from tulangan.detailing.analysis.loads.gravity_cases import (
    carried_by_storey,
    gravity_cases,
    unstable_members,
)
from tulangan.detailing.analysis.loads.wind import wind_cases
from tulangan.detailing.analysis.remarks import analysis_notices, unchecked_rules
from tulangan.detailing.analysis.seismic.blocks import count_blocks
from tulangan.detailing.analysis.seismic.dynamics import Dynamics
from tulangan.detailing.analysis.seismic.irregularities import overstrength_members
from tulangan.detailing.analysis.seismic.mass import seismic_masses
from tulangan.detailing.analysis.seismic.member_forces import in_storeys
from tulangan.detailing.analysis.seismic.modes import find_modes
from tulangan.detailing.analysis.seismic.run import analyse_earthquake
from tulangan.detailing.analysis.seismic.storeys import find_storeys
from tulangan.detailing.analysis.seismic.system import load_sharing
from tulangan.detailing.errors import InputError
from tulangan.detailing.model.analysis import (
    Analysis,
    DesignBasis,
    Equilibrium,
    LoadsUsed,
    Reaction,
)
from tulangan.detailing.model.forces import Case, Combination, Forces
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.model.seismic import Seismic
from tulangan.detailing.model.text import Text
from tulangan.detailing.settings.schema import Settings
from tulangan.detailing.sni.sni1726 import combinations as combined
from tulangan.detailing.sni.sni1726.hazard import site_hazard
from tulangan.detailing.sni.sni1726.systems import is_severe


def analyse(frame: Frame, settings: Settings) -> Analysis:
    hazard = site_hazard(settings)
    layout = Layout.of(frame, settings.analysis)
    loads = gravity_loads(frame, settings, layout.segments)
    dynamics = build_dynamics(layout, loads)
    cases = gravity_cases(dynamics.structure, loads)
    wind, wind_responses = wind_cases(dynamics, settings.loads)
    cases[Case.WIND_X], cases[Case.WIND_Y] = wind_responses

    sharing = load_sharing(dynamics, cases[Case.DEAD])
    carried = carried_by_storey(dynamics, loads)
    dead, live, roof, _ = carried
    quake = analyse_earthquake(dynamics, hazard, settings, sharing, dead + live + roof)
    cases[Case.QUAKE_X], cases[Case.QUAKE_Y] = quake.responses
    seismic, sds = quake.seismic, hazard.spectrum.sds
    combinations = (
        *combined.gravity_combinations(),
        *(combined.wind_combinations() if wind else ()),
        *combined.seismic_combinations(sds, seismic.rho),
    )
    stacked = Response(*(np.stack(v, axis=1) for v in zip(*(cases[c] for c in Case), strict=True)))
    held_up = stacked.reactions[:, [Case.DEAD, Case.LIVE], 2].sum(axis=0).tolist()
    dead_load = frame.modelled_weight + loads.added_dead
    equilibrium = Equilibrium(dead_load, held_up[0], loads.live_total, held_up[1])
    used = LoadsUsed(loads.uses, loads.totals, bool(loads.reducible.any()), wind)
    unstable = unstable_members(dynamics.structure, cases[Case.DEAD])
    spans, lifts = overstrength_members(frame)
    blocks = count_blocks(frame, dynamics.storeys)
    feet = zip(layout.supports.feet, stacked.reactions, strict=True)
    return Analysis(
        basis=_basis(seismic),
        forces=_forces(dynamics, stacked, seismic, _heaviest(carried, combinations)),
        combinations=combinations,
        overstrength=combined.seismic_combinations(sds, seismic.system.omega0),
        overstrength_spans=spans,
        overstrength_lifts=lifts,
        panel_loads=tuple(floor.load for floor in loads.floors),
        checks=building_checks(seismic, sharing, equilibrium, len(unstable), blocks),
        unchecked=unchecked_rules(frame, settings, seismic, used, blocks),
        notices=(
            *analysis_notices(settings, seismic, sharing, unstable),
            *input_warnings(frame, settings, used),
        ),
        seismic=seismic,
        loads=used,
        equilibrium=equilibrium,
        reactions=tuple(Reaction(foot.kind, foot.guids, foot.at, forces) for foot, forces in feet),
        unstable=unstable,
        walls=layout.walls,
    )


def build_dynamics(layout: Layout, loads: GravityLoads) -> Dynamics:
    """Assembles the cracked structure and finds its modes."""
    masses, freedoms = seismic_masses(layout, loads)
    structure = Structure(layout, freedoms)
    storeys = (
        find_storeys(layout, masses) if structure.solver.moving[masses.unknown].any() else None
    )
    if storeys is None:
        raise InputError(
            Text(
                "No floor of the model stands on a support above the base: model the columns or "
                "walls down to the foundations, or correct building.base.",
                "Tidak ada lantai yang bertumpu di atas dasar bangunan: modelkan kolom atau "
                "dinding sampai ke fondasi, atau perbaiki building.base.",
            )
        )
    return Dynamics(structure, masses, find_modes(structure.solver, masses), storeys)


def _heaviest(carried: Array, combinations: Sequence[Combination]) -> Array:
    """ΣPu of each storey."""
    factors = np.array([(c.dead, c.live, c.roof, c.rain) for c in combinations])
    return np.asarray((factors @ carried).max(axis=0))


def _forces(dynamics: Dynamics, stacked: Response, seismic: Seismic, factored: Array) -> Forces:
    layout, rows = dynamics.structure.layout, seismic.storeys
    softest = np.array([min(row.x.stiffness, row.y.stiffness) * row.height for row in rows])
    amplified = np.array([min(row.x.amplifier, row.y.amplifier) for row in rows])
    extents = [(lift.bottom, lift.top) for lift in layout.frame.lifts]
    return Forces(
        stations=layout.segments.positions,
        spans=stacked.spans,
        lifts=stacked.lifts,
        displacements=stacked.displacements,
        stability=in_storeys(dynamics, factored / softest, extents),
        amplified=in_storeys(dynamics, amplified, extents),
        legs=stacked.legs,
        lines=stacked.lines,
    )


def _basis(seismic: Seismic) -> DesignBasis:
    hazard, system = seismic.hazard, seismic.system
    severe = is_severe(hazard.category)
    return DesignBasis(
        frame_class="SRPMB" if system.frame == "gravity" and not severe else system.frame,
        wall_class=system.wall or ("special" if severe or system.frame == "SRPMK" else "ordinary"),
        category=hazard.category,
        sds=hazard.spectrum.sds,
        importance=hazard.importance,
        rho=seismic.rho,
        omega0=system.omega0,
    )
