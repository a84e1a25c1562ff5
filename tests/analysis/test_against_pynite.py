"""Irregular space frames against PyNite, whose Y is up: its X, Y, Z are our X, Z, -Y."""

import math
from itertools import pairwise, product

import numpy as np
import pytest
from Pynite import FEModel3D
from stick_frames import E, G, Sticks

from tulangan.detailing.analysis.fem import beam_element
from tulangan.detailing.analysis.seismic.modes import find_modes
from tulangan.detailing.model.frame import LineShare
from tulangan.detailing.model.geometry import Section
from tulangan.detailing.sni.sni1726.static import GRAVITY

TOLERANCE = 0.005
TO_THEIRS = np.array([[1, 0, 0], [0, 0, 1], [0, -1, 0]])
SEEDS = range(3)


@pytest.fixture(autouse=True)
def no_shear_deformation(monkeypatch):
    """PyNite's bars have none; the closed forms cover ours."""
    monkeypatch.setattr(beam_element, "SHEAR_AREA", 1e9)


def irregular(seed):
    """Three storeys on a skewed grid, with turned columns, a setback and a sloped roof."""
    rng, sticks = np.random.default_rng(seed), Sticks()
    plan = {
        key: 5000 * np.array(key) + rng.uniform(-900, 900, 2) for key in product(range(3), range(2))
    }
    tops = {}
    for (i, j), (x, y) in plan.items():
        levels = [0, 4000, 7500, 10500 + 900 * i][: 4 if i < 2 else 3]
        for storey, (bottom, top) in enumerate(pairwise(levels)):
            section = Section.rectangle(*rng.uniform(300, 600, 2))
            sticks.column(x, y, bottom, top, section, rng.uniform(0, math.pi))
            tops[i, j, storey] = (x, y, top)
    for (i, j, storey), start in tops.items():
        for end in filter(None, (tops.get((i + 1, j, storey)), tops.get((i, j + 1, storey)))):
            span = sticks.beam(start, end, b=rng.uniform(250, 400), h=rng.uniform(400, 700))
            ends = np.sort(rng.uniform(0, sticks.spans[span].end, 2))
            sticks.lines.append(LineShare(span, *ends, *rng.uniform(5, 40, 2)))
    return sticks, {at: rng.uniform(-5e4, 5e4, 3) for at in tops.values()}


def twin(sticks):
    model = FEModel3D()
    model.add_material("concrete", E, G, 0.2, 0.0)
    for at, node in sticks.points.items():
        model.add_node(f"n{node}", *TO_THEIRS @ at)
        if at[2] == 0:
            model.def_support(f"n{node}", *[True] * 6)

    def member(name, nodes, width, depth, rotation=0.0):
        a, b = sorted((width, depth))
        odd = np.arange(1, 40, 2)
        series = (np.tanh(odd * math.pi * b / (2 * a)) / odd**5).sum()
        torsion = b * a**3 / 3 * (1 - 192 * a / (math.pi**5 * b) * series)
        model.add_section(
            name, width * depth, depth * width**3 / 12, width * depth**3 / 12, torsion
        )
        model.add_member(name, *(f"n{n}" for n in nodes), "concrete", name, rotation)

    for i, span in enumerate(sticks.spans):
        member(f"b{i}", [node for node, _ in span.nodes], span.b, span.h)
    for i, lift in enumerate(sticks.lifts):
        member(f"c{i}", lift.nodes, lift.section.h, lift.section.b, math.degrees(lift.angle))
    return model


def error(ours, theirs):
    """The largest difference in any component, over that component's largest value."""
    ours, theirs = (np.reshape(values, (-1, 6)) for values in (ours, theirs))
    return (np.abs(ours - theirs).max(axis=0) / np.abs(theirs).max(axis=0)).max()


def static_errors(sticks, model, ours):
    model.analyze_linear(check_stability=False)
    keys = ("DX", "DY", "DZ", "RX", "RY", "RZ")
    moved = [[getattr(node, key)["Combo 1"] for key in keys] for node in model.nodes.values()]

    def end_actions(name, our_y):
        """The forces on its two ends, in our axes and order."""
        (piece,) = model.members[name].sub_members.values()
        x = TO_THEIRS.T @ piece.T()[0, :3]
        axes = np.array([x, our_y, np.cross(x, our_y)])
        ends = (piece.F().reshape(4, 3) @ TO_THEIRS @ axes.T).reshape(2, 6) * [[1], [-1]]
        return ends[:, [0, 1, 2, 3, 5, 4]] * [1, 1, 1, 1, -1, 1]

    spans = [
        end_actions(f"b{i}", [-math.sin(r.angle), math.cos(r.angle), 0])
        for i, r in enumerate(sticks.runs)
    ]
    lifts = [
        end_actions(f"c{i}", [math.cos(c.angle), math.sin(c.angle), 0])
        for i, c in enumerate(sticks.lifts)
    ]
    return (
        error(ours.displacements, np.reshape(moved, (-1, 3)) @ TO_THEIRS),
        error(ours.spans[:, [0, -1]], spans),
        error(ours.lifts, lifts),
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_displacements_and_end_forces_under_nodal_loads(seed, record_property):
    sticks, forces = irregular(seed)
    model = twin(sticks)
    for at, force in forces.items():
        for direction, value in zip(("FX", "FY", "FZ"), TO_THEIRS @ force, strict=True):
            model.add_node_load(f"n{sticks.node(at)}", direction, value)
    errors = static_errors(sticks, model, sticks.pushed(forces))
    record_property("errors", str(errors))
    assert max(errors) < TOLERANCE


@pytest.mark.parametrize("seed", SEEDS)
def test_displacements_and_end_forces_under_partial_trapezoids(seed, record_property):
    sticks, _ = irregular(seed)
    model = twin(sticks)
    for line in sticks.lines:
        name = f"b{line.span}"
        cos = sticks.spans[line.span].end / model.members[name].L()
        pressures = -line.at_start * cos, -line.at_end * cos
        model.add_member_dist_load(name, "FY", *pressures, line.start / cos, line.end / cos)
    errors = static_errors(sticks, model, sticks.loaded())
    record_property("errors", str(errors))
    assert max(errors) < TOLERANCE


@pytest.mark.parametrize("seed", SEEDS)
def test_periods_exactly_and_from_ritz_vectors(seed, record_property):
    sticks, forces = irregular(seed)
    model = twin(sticks)
    sticks.lines.clear()
    for at, force in forces.items():
        sticks.weigh(at, 1e5 + force[0])
        model.add_node_load(f"n{sticks.node(at)}", "FY", -1e5 - force[0])
    model.analyze_modal(6, gravity=GRAVITY, check_stability=False)
    theirs = np.sort(1 / model.frequencies)[::-1]
    dynamics = sticks.dynamics()
    record_property("errors", str(np.abs(dynamics.modes.periods[:6] / theirs - 1).max()))
    assert dynamics.modes.periods[:6] == pytest.approx(theirs, rel=TOLERANCE)
    few = find_modes(dynamics.structure.solver, dynamics.masses, most=21)
    assert few.ritz
    assert few.periods[:6] == pytest.approx(theirs, rel=TOLERANCE)
    assert few.shares.sum(axis=0) == pytest.approx([1, 1, 1])
