"""The reaction that a cantilever slab's moment adds to the beam under its root.

The floor is a long strip with a balcony along y = 0, so that statics gives the answer: a moment M
at the root presses M/L on that beam, L being the span of the slab behind.
"""

import numpy as np
import pytest
from shapely import box
from small_buildings import bay, beam, frame_of, slab, weight

from tulangan.detailing.analysis.loads.overhangs import edge_reaction, overhangs
from tulangan.detailing.analysis.run import analyse
from tulangan.detailing.design.slab.plate import solve_plate
from tulangan.detailing.model.forces import Action, Case
from tulangan.detailing.model.slab_plan import Outline, Side
from tulangan.detailing.settings.load import load_settings

LENGTH, BACK, REACH = 12000, 2000, 1500
BALCONY = slab((0, -REACH, LENGTH, BACK))
ROOF_LIVE = 2e-3
SETTINGS = ("site.ss=0.6", "site.s1=0.3", "site.class=SD", "loads.roof_live=2")


def edge_beam_load(case, *members):
    """Per mm, from the fall of the shear over the middle of the beam under the balcony."""
    frame = frame_of(*bay(LENGTH, BACK), *members)
    forces = analyse(frame, load_settings(None, SETTINGS)).forces
    (run,) = (run for run in frame.runs if run.angle == 0 and abs(run.origin[1]) < 1)
    at, shear = forces.stations[run.spans[0]], forces.spans[run.spans[0], case, :, Action.SHEAR_Z]
    first, last = np.searchsorted(at, np.quantile(at[[0, -1]], [0.3, 0.7]))
    return (shear[first] - shear[last]) / (at[last] - at[first])


def test_the_edge_beam_takes_the_reaction_of_an_overhanging_strip():
    by_statics = ROOF_LIVE * (BACK + REACH) ** 2 / (2 * BACK)
    assert edge_beam_load(Case.ROOF, BALCONY) == pytest.approx(by_statics, rel=0.01)


def test_a_parapet_at_the_tip_acts_through_its_lever():
    parapet = weight("masonry", (0, -REACH, LENGTH, 100 - REACH), 3000, 4000, 2.5 * LENGTH)
    added = edge_beam_load(Case.DEAD, BALCONY, parapet) - edge_beam_load(Case.DEAD, BALCONY)
    assert added == pytest.approx(2.5 * (BACK + REACH - 50) / BACK, rel=0.02)


def test_the_couple_has_no_force_and_the_moment_of_the_balcony():
    frame = frame_of(*bay(LENGTH, BACK), BALCONY)
    (overhang,) = overhangs(frame).values()
    moment = -sum(share.amount * frame.nodes[share.node].at[1] for share in overhang.pressure.nodes)
    assert overhang.pressure.amount == pytest.approx(0, abs=1e-3)
    assert moment == pytest.approx(LENGTH * REACH**2 / 2, rel=0.02)
    assert overhang.weight.lines[0].amount == pytest.approx(
        24e-6 * 120 * overhang.pressure.lines[0].amount
    )


def test_a_canopy_all_round_presses_on_every_beam():
    frame = frame_of(*bay(), slab(box(0, 0, 6000, 4000).buffer(REACH, join_style="mitre")))
    pressed = {line.span for own in overhangs(frame).values() for line in own.pressure.lines}
    assert pressed == set(range(4))


def test_the_tip_of_a_cantilever_beam_is_never_lifted():
    arms = [beam((6000, y), (8250, y)) for y in (0, 4000)]
    frame = frame_of(*bay(), *arms, slab((-1000, -1000, 8250, 5000)))
    lifted = {share.node for own in overhangs(frame).values() for share in own.pressure.nodes}
    assert lifted == {lift.nodes[1] for lift in frame.lifts}


def test_a_dropped_balcony_hangs_on_torsion_and_gets_no_couple():
    dropped = slab((0, -REACH, LENGTH, 0), z=2950)
    assert not overhangs(frame_of(*bay(LENGTH, BACK), slab((0, 0, LENGTH, BACK)), dropped))


@pytest.mark.parametrize("depth", [2000.0, 6000.0])
def test_the_edge_reaction_is_that_of_a_plate_by_finite_elements(depth):
    corners = [(0.0, 0.0), (6000.0, 0.0), (6000.0, depth), (0.0, depth)]
    sides = tuple(Side(corners[i], corners[(i + 1) % 4], True) for i in range(4))
    plate = solve_plate(Outline((sides,)))
    x = plate.mesh.nodes[plate.links, 0]
    on_edge = plate.link_sides == 0
    pitch = 6000 / (on_edge.sum() + 1)
    turns = plate.flexibility(()) @ (np.sin(np.pi * x / 6000) * pitch * on_edge)
    middle = abs(plate.mesh.nodes[: len(plate.shears)] - (3000, 0)).sum(axis=1).argmin()
    reaction = abs(plate.shears[middle, 2:] @ turns)
    assert edge_reaction(6000, depth) == pytest.approx(reaction, rel=0.05)
