"""Frames put together node by node, and small grid buildings, for the tests of the analysis."""

import math
from dataclasses import replace

import numpy as np

from tulangan.detailing.analysis.fem.solver import Freedoms
from tulangan.detailing.analysis.fem.span_loads import place
from tulangan.detailing.analysis.fem.structure import Layout, Structure
from tulangan.detailing.analysis.loads.gravity import gravity_loads
from tulangan.detailing.analysis.run import build_dynamics
from tulangan.detailing.examples.grid import GridPlan, grid_building, named_element
from tulangan.detailing.model.frame import (
    Burden,
    Diaphragm,
    Frame,
    Level,
    Lift,
    Node,
    NodeShare,
    Pier,
    Run,
    Span,
    Spread,
)
from tulangan.detailing.model.geometry import Section
from tulangan.detailing.settings.schema import AnalysisOptions, Settings

FC = 25.0
E = 4700 * math.sqrt(FC)
G = E / 2.4
GROSS = {
    "rigid_zone": 0,
    "beam_stiffness": 1,
    "column_stiffness": 1,
    "wall_stiffness": 1,
    "torsion_stiffness": 1,
}


def settings(**tables):
    """Category D unless `site` says otherwise: SDS 0.684 and SD1 0.507."""
    return Settings.model_validate({"site": {"ss": 0.9, "s1": 0.4, "class": "SD"}, **tables})


def grid(storeys=3, x=2, y=2, **changes):
    column = (Section.rectangle(500, 500),)
    plan = GridPlan(
        "grid", (6000.0,) * x, (5000.0,) * y, (3600.0,) * storeys, column, (300.0, 600.0), 120.0, FC
    )
    return grid_building(replace(plan, **changes))


class Sticks:
    """Members run between points. Points at z = 0 are fixed, and each z is a level."""

    def __init__(self):
        self.points, self.floors, self.held = {}, {}, set()
        self.spans, self.runs, self.lifts, self.piers = [], [], [], []
        self.weights, self.lines = [], []

    def node(self, at):
        return self.points.setdefault(tuple(map(float, at)), len(self.points))

    def fix(self, *points):
        self.held.update(map(self.node, points))

    def weigh(self, at, weight):
        self.weights.append(NodeShare(self.node(at), weight))

    def beam(self, *points, b=300.0, h=600.0, faces=(0.0, 0.0), offset=0.0, role="frame"):
        first, last = points[0], points[-1]
        nodes = tuple((self.node(p), math.dist(p[:2], first[:2])) for p in points)
        start, end = faces[0], nodes[-1][1] - faces[1]
        top = tuple(np.interp((start, end), (0, nodes[-1][1]), (first[2], last[2])))
        angle, n = math.atan2(last[1] - first[1], last[0] - first[0]), len(self.spans)
        self.runs.append(Run(first[:2], angle, (n,), ()))
        own = (named_element(f"beam {n}", "", ""),)
        self.spans.append(Span(own, n, 0, role, start, end, offset, top, b, h, FC, nodes))
        return n

    def column(self, x, y, bottom, top, section=None, angle=0.0, joint=0.0):
        nodes, n = (self.node((x, y, bottom)), self.node((x, y, top))), len(self.lifts)
        own, section = (
            (named_element(f"column {n}", "", ""),),
            section or Section.rectangle(400, 400),
        )
        self.lifts.append(
            Lift(own, n, 0, nodes, (x, y), angle, section, FC, bottom, top - joint, top)
        )
        return n

    def wall(self, start, end, bottom, top, thickness=250.0):
        below, above = (tuple(self.node((*p, z)) for p in (start, end)) for z in (bottom, top))
        n = len(self.piers)
        own = (named_element(f"wall {n}", "", ""),)
        self.piers.append(Pier(own, 0, n, start, end, thickness, FC, bottom, top, below, above))
        return n

    def floor(self, z, outline):
        self.floors[z, outline] = len(self.floors)

    def frame(self):
        zs = sorted({z for _, _, z in self.points})
        nodes = tuple(
            Node(at, zs.index(at[2]), self._floor_of(at), at[2] == 0 or i in self.held)
            for at, i in self.points.items()
        )
        spread = Spread(tuple(self.lines), tuple(self.weights))
        return Frame(
            levels=tuple(Level(f"{z:+.0f}", z) for z in zs),
            nodes=nodes,
            diaphragms=tuple(Diaphragm(zs.index(z), outline) for z, outline in self.floors),
            spans=tuple(replace(s, level=nodes[s.nodes[0][0]].level) for s in self.spans),
            runs=tuple(self.runs),
            lifts=tuple(replace(c, level=zs.index(c.top)) for c in self.lifts),
            stacks=(),
            joints=(),
            piers=tuple(replace(p, level=zs.index(p.top)) for p in self.piers),
            panels=(),
            burdens=(Burden("other", spread),),
            modelled_weight=spread.amount,
        )

    def _floor_of(self, at):
        for (z, outline), index in self.floors.items():
            x0, y0, x1, y1 = outline.bounds
            if z == at[2] and x0 <= at[0] <= x1 and y0 <= at[1] <= y1:
                return index
        return None

    def structure(self, **options):
        layout = Layout.of(self.frame(), AnalysisOptions(**GROSS | options))
        return Structure(layout, Freedoms.of(layout.mesh.nodes, np.zeros((len(self.floors), 2))))

    def dynamics(self, **options):
        frame, given = self.frame(), settings(analysis=GROSS | options)
        layout = Layout.of(frame, given.analysis)
        return build_dynamics(layout, gravity_loads(frame, given, layout.segments))

    def loaded(self, **options):
        """The response to `lines` and `weights`."""
        structure = self.structure(**options)
        layout = structure.layout
        return next(
            structure.under_gravity([place([layout.frame.burdens[0].spread], layout.segments)])
        )

    def pushed(self, forces, **options):
        """The response to {point: (Fx, Fy, Fz)}."""
        structure = self.structure(**options)
        loads = np.zeros((len(structure.layout.mesh.nodes.points), 6))
        for at, force in forces.items():
            loads[self.node(at), :3] = force
        return structure.response(structure.solver.solve(loads.reshape(-1, 1))[:, 0], loads.ravel())
