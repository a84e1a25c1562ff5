"""Turns the planned rows of each floor into bars. Rows with like surroundings are fitted once."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from tulangan.detailing.model.bars import BarSet, BarShape
from tulangan.detailing.model.frame import Panel
from tulangan.detailing.model.geometry import Array, Point3, turned
from tulangan.detailing.model.slab_plan import AsPlaced, DeckPlace, MatName
from tulangan.detailing.rebar.obstacles import Obstacles
from tulangan.detailing.rebar.slab.fitting import Clearances, Fitted, RowFitter, Site
from tulangan.detailing.rebar.slab.row import LaidRow, Row
from tulangan.detailing.settings.schema import Materials
from tulangan.detailing.sni.sni2847.anchorage import clear_spacing

_MOST_HOOK_PLAY = 15.0


@dataclass(frozen=True, slots=True)
class _Posed:
    """A row in the building's axes, with heights from the top of its slab."""

    laid: LaidRow
    fitter: RowFitter
    origin: Point3
    angle: float


class Placer:
    """Holds every bar placed so far, those of the slabs included."""

    def __init__(
        self, placed: Sequence[BarSet], panels: Sequence[Panel], materials: Materials
    ) -> None:
        self.sets: list[BarSet] = []
        self._panels, self._materials = panels, materials
        self._obstacles = Obstacles(placed)
        # A thick bar's hook starts a little nearer to the face than the hoops are.
        spare = materials.cover - materials.slab_cover - 5.0
        self._play = min(max(spare, 0.0), _MOST_HOOK_PLAY)
        self._fitters: dict[Row, RowFitter] = {}
        self._posed: dict[tuple[int, float], tuple[list[_Posed], Array]] = {}
        self._shared: dict[int, list[tuple[BarShape, tuple[Point3, ...]]]] = {}
        self._shapes: dict[BarShape, BarShape] = {}
        self._offsets: dict[tuple[Point3, ...], tuple[Point3, ...]] = {}

    def place(self, where: DeckPlace, rows: Sequence[LaidRow]) -> list[dict[MatName, AsPlaced]]:
        """Adds the deck's bars to `sets`, and says for each bay how its mats came to lie."""
        outcomes: list[dict[MatName, AsPlaced]] = [{} for _ in where.panels]
        if not rows:
            return outcomes
        if (where.deck, where.angle) not in self._posed:
            self._posed[where.deck, where.angle] = self._pose(rows, where.angle)
        posed, boxes = self._posed[where.deck, where.angle]
        boxes = boxes + np.array([0.0, 0.0, where.top])
        floor = self._obstacles.within(boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0))
        first = len(self.sets)
        for row, box in zip(posed, boxes, strict=True):
            origin = row.origin[0], row.origin[1], row.origin[2] + where.top
            fitted = row.fitter.fit(Site(floor, origin, row.angle, box))
            sets = self._sets(row, origin, fitted, where.panels[row.laid.bays[0]])
            floor.add(sets)
            self.sets += sets
            if row.laid.name is not None:
                for b in row.laid.bays:
                    held = outcomes[b].get(row.laid.name)
                    outcomes[b][row.laid.name] = (
                        held.joined(fitted.placed) if held else fitted.placed
                    )
        self._obstacles.add(self.sets[first:])
        return outcomes

    def _pose(self, rows: Sequence[LaidRow], deck_angle: float) -> tuple[list[_Posed], Array]:
        posed, boxes = [], []
        for laid in rows:
            (x, y), angle = turned(laid.origin, deck_angle), laid.angle + deck_angle
            origin = round(x, 2), round(y, 2), -laid.row.mat.depth
            fitter = self._fitter(laid.row)
            low, high = fitter.box()
            plan = [turned(p, angle) for p in product((low[0], high[0]), (low[1], high[1]))]
            xs, ys = zip(*plan, strict=True)
            boxes.append(np.add([(min(xs), min(ys), low[2]), (max(xs), max(ys), high[2])], origin))
            posed.append(_Posed(laid, fitter, origin, angle))
        return posed, np.array(boxes)

    def _fitter(self, row: Row) -> RowFitter:
        if row not in self._fitters:
            diameter = row.mat.diameter
            gap = diameter + clear_spacing(diameter, self._materials.aggregate)
            self._fitters[row] = RowFitter(row, Clearances(gap, self._play))
        return self._fitters[row]

    def _groups(self, fitted: Fitted) -> list[tuple[BarShape, tuple[Point3, ...]]]:
        """Equal shapes and offsets become the same objects, which the outputs store once."""
        if id(fitted) not in self._shared:
            self._shared[id(fitted)] = [
                (self._shapes.setdefault(shape, shape), self._offsets.setdefault(offsets, offsets))
                for shape, offsets in fitted.groups
            ]
        return self._shared[id(fitted)]

    def _sets(self, row: _Posed, origin: Point3, fitted: Fitted, panel: int) -> list[BarSet]:
        laid, fy, host = row.laid, self._materials.fy, self._panels[panel].element.guid
        spacing = laid.row.mat.spacing if laid.name else None
        return [
            BarSet(
                shape, offsets, origin, row.angle, laid.role, fy, ("panel", panel), host, spacing
            )
            for shape, offsets in self._groups(fitted)
        ]
