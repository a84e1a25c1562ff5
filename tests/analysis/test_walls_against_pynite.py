"""Walls against PyNite shell models of 150 to 300 mm squares, whose Y is up."""

import math
from itertools import pairwise

import numpy as np
import pytest
from Pynite import FEModel3D
from shapely import box
from stick_frames import E, G, Sticks

from tulangan.detailing.model.forces import Action

TOLERANCE = 0.10
STOREY, THICKNESS, PUSH = 3000.0, 250.0, 1e5


class Shells:
    def __init__(self):
        self.model, self.names, self.lowest = FEModel3D(), {}, {}
        self.model.add_material("concrete", E, G, 0.2, 0.0)

    def node(self, x, y, z):
        key = round(x), round(y), round(z)
        if key not in self.names:
            self.names[key] = name = self.model.add_node(f"n{len(self.names)}", x, z, -y)
            if z == 0:
                self.model.def_support(name, *[True] * 6)
        return self.names[key]

    def sheet(self, start, end, bottom, top, size=300.0):
        plan = np.linspace(start, end, round(math.dist(start, end) / size) + 1)
        for low, high in pairwise(np.linspace(bottom, top, round((top - bottom) / size) + 1)):
            for a, b in pairwise(plan):
                corners = [self.node(*p, z) for p, z in ((a, low), (b, low), (b, high), (a, high))]
                name = f"q{len(self.model.quads)}"
                self.model.add_quad(name, *corners, THICKNESS, "concrete")
                if low == 0:
                    self.lowest.setdefault((start, end), []).append(self.model.quads[name])

    def solve(self, forces):
        for at, (x, y, _) in forces.items():
            self.model.add_node_load(self.node(*at), "FX", x)
            self.model.add_node_load(self.node(*at), "FZ", -y)
        self.model.analyze_linear(check_stability=False)

    def moved(self, at):
        node = self.model.nodes[self.node(*at)]
        return np.array([node.DX["Combo 1"], -node.DZ["Combo 1"]])

    def base(self, start, end):
        """Axial force, shear and in-plane moment on the lowest quads of one straight sheet."""
        along = np.subtract(end, start) / math.dist(start, end)
        total = np.zeros(3)
        for quad in self.lowest[start, end]:
            for node, (x, up, z) in zip(
                (quad.i_node, quad.j_node), quad.F().reshape(4, 6)[:2, :3], strict=True
            ):
                arm = ((node.X, -node.Z) - np.add(start, end) / 2) @ along
                total += up, along @ (x, -z), up * arm
        return total


def levels(count):
    return list(pairwise(STOREY * np.arange(count + 1)))


def in_plane(pier):
    return pier[0, [Action.AXIAL, Action.SHEAR_Y, Action.BEND_Y]]


def agree(record_property, **pairs):
    errors = {name: ours / theirs - 1 for name, (ours, theirs) in pairs.items()}
    record_property("errors", str(errors))
    assert all(abs(error) < TOLERANCE for error in errors.values()), errors


@pytest.mark.parametrize("storeys", [1, pytest.param(4, marks=pytest.mark.slow)])
def test_a_cantilever_wall(storeys, record_property):
    """A floor spreads our push along the wall, so theirs is spread too."""
    sticks, shells, ends, top = Sticks(), Shells(), ((0, 0), (3000, 0)), storeys * STOREY
    for extent in levels(storeys):
        sticks.wall(*ends, *extent)
        sticks.floor(extent[1], box(0, -1, 3000, 1))
    shells.sheet(*ends, 0, top)
    floors = [z for _, z in levels(storeys)]
    shells.solve({(x, 0, z): (PUSH / 11, 0, 0) for x in range(0, 3001, 300) for z in floors})
    ours, theirs = sticks.pushed({(0, 0, z): (PUSH, 0, 0) for z in floors}), shells.base(*ends)
    agree(
        record_property,
        top=(ours.displacements[sticks.node((0, 0, top)), 0], shells.moved((1500, 0, top))[0]),
        shear=(in_plane(ours.piers[0])[1], theirs[1]),
        moment=(in_plane(ours.piers[0])[2], theirs[2]),
    )


@pytest.mark.slow
@pytest.mark.parametrize("axis", [0, 1], ids=["along the web", "along the flanges"])
def test_a_c_core(axis, record_property):
    """Pushed along its web, it twists about its shear centre and its flanges bend apart."""
    sticks, shells, top = Sticks(), Shells(), 4 * STOREY
    corners = [(0, 2100), (0, 0), (3600, 0), (3600, 2100)]
    for ends in pairwise(corners):
        shells.sheet(*ends, 0, top)
        for extent in levels(4):
            sticks.wall(*ends, *extent)
    forces = {(*p, z): PUSH * np.eye(3)[axis] for p in corners[1:3] for _, z in levels(4)}
    shells.solve(forces)
    ours, tip = sticks.pushed(forces), (0, 2100, top)
    flange, web = shells.base(*corners[:2]), shells.base(*corners[1:3])
    agree(
        record_property,
        top=(ours.displacements[sticks.node((0, 0, top)), axis], shells.moved((0, 0, top))[axis]),
        tip=(ours.displacements[sticks.node(tip), 1], shells.moved(tip)[1]),
        flange_moment=(in_plane(ours.piers[0])[2], flange[2]),
        shear=(in_plane(ours.piers[4 - 4 * axis])[1], (web, flange)[axis][1]),
        flange_axial=(in_plane(ours.piers[0])[0], flange[0]),
        web=(in_plane(ours.piers[4])[2 - 2 * axis], web[2 - 2 * axis]),
    )
    # A flange across the push takes about 3 % of it, half of that from Poisson's effect at the
    # clamped base, which we leave out. So its shear is measured against the whole push.
    assert abs(in_plane(ours.piers[0])[1] - flange[1]) < 0.02 * 8 * PUSH
    shear, moment = np.abs(ours.reactions[0, [axis, 4 - axis]])
    assert (shear, moment) == pytest.approx((8 * PUSH, 2 * PUSH * 10 * STOREY))


@pytest.mark.slow
@pytest.mark.parametrize(("gap", "depth"), [(1200, 900), (1800, 600)])
def test_a_coupled_wall(gap, depth, record_property):
    sticks, shells, top = Sticks(), Shells(), 4 * STOREY
    left, right = ((0, 0), (2400, 0)), ((2400 + gap, 0), (4800 + gap, 0))
    for ends in (left, right):
        shells.sheet(*ends, 0, top, 150.0)
        for extent in levels(4):
            sticks.wall(*ends, *extent)
    for _, z in levels(4):
        shells.sheet(left[1], right[0], z - depth, z, 150.0)
        sticks.beam((*left[1], z), (*right[0], z), b=THICKNESS, h=depth, role="coupling")
    forces = {(*p, z): (PUSH, 0, 0) for p in (left[0], right[1]) for _, z in levels(4)}
    shells.solve(forces)
    ours, theirs = sticks.pushed(forces), shells.base(*left)
    agree(
        record_property,
        top=(ours.displacements[sticks.node((0, 0, top)), 0], shells.moved((0, 0, top))[0]),
        **dict(
            zip(
                ("axial", "shear", "moment"),
                zip(in_plane(ours.piers[0]), theirs, strict=True),
                strict=True,
            )
        ),
    )
