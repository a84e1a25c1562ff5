"""Which parts of a view are taken, so that a new text can find a free one."""

from functools import lru_cache
from math import floor

from tulangan.detailing.model.geometry import Point2
from tulangan.drawings.sheet.primitives import Box, bounds, corners

Quad = tuple[Point2, ...]

_CELL = 16.0  # mm on paper: the side of the squares by which patches are filed
_ROW = 1 << 16  # numbers the squares; two that share a number are merely searched together


class Patch:
    """A rectangle on a view of that `scale`. It is `slanted` only if it does not fill its box.

    It is `lettered` if a text or symbol stands on it, and not if it is merely kept clear.
    """

    __slots__ = "box", "cells", "lettered", "scale", "slanted"

    def __init__(
        self, box: Box, scale: float, slanted: Quad | None = None, lettered: bool = False
    ) -> None:
        self.box, self.scale, self.slanted, self.lettered = box, scale, slanted, lettered
        (x0, y0, x1, y1), side = box, _CELL * scale
        first, last = floor(y0 / side), floor(y1 / side)
        self.cells: list[int] = []
        for i in range(floor(x0 / side), floor(x1 / side) + 1):
            self.cells += range(i * _ROW + first, i * _ROW + last + 1)

    @property
    def quad(self) -> Quad:
        return self.slanted or corners(self.box)


@lru_cache(maxsize=16384)
def patch_of(quad: Quad, scale: float) -> Patch:
    (ax, ay), (bx, by) = quad[:2]
    return Patch(bounds(quad), scale, None if min(abs(bx - ax), abs(by - ay)) < 1e-6 else quad)


@lru_cache(maxsize=65536)
def patch_at(patch: Patch, point: Point2) -> Patch:
    """A sign's room at that point. Like views try the same sign at the same points."""
    (dx, dy), (x0, y0, x1, y1) = point, patch.box
    slanted = patch.slanted and tuple([(x + dx, y + dy) for x, y in patch.slanted])
    return Patch((x0 + dx, y0 + dy, x1 + dx, y1 + dy), patch.scale, slanted, True)


class Occupancy:
    """Add to `patches` freely. They are filed by cell at the next question; a table asks none."""

    def __init__(self) -> None:
        self.patches: list[Patch] = []
        self._cells: dict[int, tuple[Patch, ...]] = {}
        self._filed = 0

    def copy(self) -> "Occupancy":
        self._file()
        twin = Occupancy()
        twin.patches, twin._cells, twin._filed = [*self.patches], dict(self._cells), self._filed
        return twin

    def is_free(self, patch: Patch) -> bool:
        if self._filed < len(self.patches):
            self._file()
        x0, y0, x1, y1 = patch.box
        for cell in patch.cells:
            for other in self._cells.get(cell, ()):
                a0, b0, a1, b1 = other.box
                if a0 < x1 and x0 < a1 and b0 < y1 and y0 < b1 and _meet(patch, other):
                    return False
        return True

    def lettering_on(self, patch: Patch) -> frozenset[Patch]:
        """The lettered patches that it meets."""
        self._file()
        (x0, y0, x1, y1), found = patch.box, []
        for cell in patch.cells:
            for other in self._cells.get(cell, ()):
                a0, b0, a1, b1 = other.box
                if other.lettered and a0 < x1 and x0 < a1 and b0 < y1 and y0 < b1:
                    found.append(other)
        return frozenset(other for other in found if _meet(patch, other))

    def _file(self) -> None:
        cells = self._cells
        for patch in self.patches[self._filed :]:
            for cell in patch.cells:
                cells[cell] = (*cells[cell], patch) if cell in cells else (patch,)
        self._filed = len(self.patches)


def _meet(a: Patch, b: Patch) -> bool:
    """For patches whose boxes overlap."""
    return not (a.slanted and _parted(a.slanted, b.quad)) and not (
        b.slanted and _parted(b.slanted, a.quad)
    )


def _parted(quad: Quad, other: Quad) -> bool:
    """Whether one of the first rectangle's two axes separates it from the other."""
    x, y = quad[0]
    for ex, ey in (quad[1], quad[3]):
        dx, dy = ex - x, ey - y
        along = [(px - x) * dx + (py - y) * dy for px, py in other]
        if max(along) <= 0 or min(along) >= dx * dx + dy * dy:
            return True
    return False
