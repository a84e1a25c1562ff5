"""Views, and how they are packed onto sheets. Positions on a sheet are in mm from its corner."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from tulangan.detailing.model.geometry import Point2
from tulangan.drawings.sheet.primitives import Box, Item

SCALES = (10, 20, 25, 50, 75, 100, 200, 250, 500, 1000, 2000)
_GAP = 8.0  # between groups
_WIDEST_STRETCH = 1.15  # of the distances between groups, on a sheet with room to spare
_DEEPEST_MARGIN = 40.0  # above them
_MOST_GROUPS = 20  # of up to three views: AutoCAD shows 63 viewports of a layout at a time


@dataclass(frozen=True)
class Paper:
    """`strip` is the width of the title block, which runs down the right side."""

    name: str
    width: float
    height: float
    strip: float

    @property
    def frame(self) -> Box:
        return 20.0, 10.0, self.width - 10.0, self.height - 10.0

    @property
    def area(self) -> Box:
        """What the views may fill."""
        x0, y0, x1, y1 = self.frame
        return x0 + 4.0, y0 + 4.0, x1 - self.strip - 4.0, y1 - 4.0

    @property
    def room(self) -> Point2:
        x0, y0, x1, y1 = self.area
        return x1 - x0, y1 - y0

    def holds(self, size: Point2) -> bool:
        return size[0] <= self.room[0] and size[1] <= self.room[1]

    def copies(self, size: Point2) -> int:
        """How many things of that size the sheet holds."""
        across, down = (
            (room + _GAP) // (own + _GAP) for room, own in zip(self.room, size, strict=True)
        )
        return int(across * down)


PAPERS = {
    "A3": Paper("A3", 420.0, 297.0, 66.0),
    "A1": Paper("A1", 841.0, 594.0, 100.0),
    "A0": Paper("A0", 1189.0, 841.0, 100.0),
}


@dataclass(frozen=True, eq=False)
class View:
    """`names` are what the drawing list calls it. A table or a note is not `to_scale`."""

    names: tuple[str, ...]
    scale: float
    items: tuple[Item, ...]
    box: Box
    to_scale: bool = True
    failing: bool = False

    @property
    def size(self) -> Point2:
        x0, y0, x1, y1 = self.box
        return (x1 - x0) / self.scale, (y1 - y0) / self.scale


@dataclass(frozen=True)
class Group:
    """Views that stay together, each with its top left corner's distance right and down."""

    views: tuple[tuple[View, Point2], ...]

    @staticmethod
    def of(view: View) -> "Group":
        return Group(((view, (0.0, 0.0)),))

    @property
    def size(self) -> Point2:
        ends = [(x + view.size[0], y + view.size[1]) for view, (x, y) in self.views]
        return max(x for x, _ in ends), max(y for _, y in ends)

    def beside(self, view: View) -> "Group":
        return Group((*self.views, (view, (self.size[0] + _GAP / 2, 0.0))))

    def above(self, view: View) -> "Group":
        return Group((*self.views, (view, (0.0, self.size[1] + _GAP / 4))))


@dataclass(frozen=True)
class Page:
    """Each view with the place of its bottom left corner."""

    paper: Paper
    views: tuple[tuple[View, Point2], ...]


@dataclass(frozen=True)
class Sheet:
    """`border` holds the frame and the title block, in mm on paper."""

    number: str
    title: str
    page: Page
    border: tuple[Item, ...]


def fitted(draw: Callable[[float], View], largest: float, paper: Paper) -> View:
    """The view at the largest standard scale, from 1:`largest` down, at which it fits."""
    for scale in (s for s in SCALES if s >= largest):
        view = draw(scale)
        if paper.holds(view.size):
            break
    return view


def even_parts(starts: Sequence[float], ends: Sequence[float], room: float) -> list[range]:
    """Splits a row of spans or storeys into the fewest parts that fit `room`, about equally."""

    def parts(limit: float) -> list[range]:
        firsts = [0]
        for i in range(1, len(starts)):
            if ends[i] - starts[firsts[-1]] > limit:
                firsts.append(i)
        return [range(*pair) for pair in pairwise([*firsts, len(starts)])]

    options = [parts(share * room) for share in (0.55, 0.65, 0.75, 0.85, 0.92, 1.0)]
    return next(option for option in options if len(option) == len(options[-1]))


def together(views: Sequence[View], paper: Paper) -> list[Group]:
    """The views side by side or one under another, as far as one sheet holds them."""
    groups = [Group.of(views[0])]
    for view in views[1:]:
        options = groups[-1].beside(view), groups[-1].above(view)
        joined = next((group for group in options if paper.holds(group.size)), None)
        if joined:
            groups[-1] = joined
        else:
            groups.append(Group.of(view))
    return groups


def pack(groups: Sequence[Group], paper: Paper, downwards: bool = False) -> list[Page]:
    """In their order, row by row, or column by column if `downwards`.

    What the paper cannot hold gets a larger sheet to itself.
    """
    pages: list[Page] = []
    placed: list[tuple[Group, Box]] = []
    for group in groups:
        width, height = size = group.size
        if not paper.holds(size):
            larger = next((p for p in PAPERS.values() if p.holds(size)), None)
            pages.append(_page([(group, (0.0, 0.0, width, height))], larger or _cut_to_size(size)))
            continue
        spot = _free_spot([box for _, box in placed], size, paper, downwards)
        if spot is None:
            pages.append(_page(placed, paper))
            placed = []
        x, y = spot or (0.0, 0.0)
        placed.append((group, (x, y, x + width, y + height)))
    return [*pages, _page(placed, paper)] if placed else pages


def _free_spot(taken: Sequence[Box], size: Point2, paper: Paper, downwards: bool) -> Point2 | None:
    """Boxes are measured right and down from the top left corner. Small ones pile up in a row."""
    if len(taken) >= _MOST_GROUPS:
        return None
    if not taken:
        return 0.0, 0.0
    along, across = (1, 0) if downwards else (0, 1)
    last = taken[-1]
    row = taken[max(i for i, box in enumerate(taken) if not box[along]) :]
    start, end = row[0][across], max(box[across + 2] for box in row)
    spots = [(max(box[along + 2] for box in row) + _GAP, start), (0.0, end + _GAP)]
    if last[along] and last[across + 2] + _GAP + size[across] <= end:
        spots.insert(0, (last[along], last[across + 2] + _GAP))
    for x, y in (spot[::-1] if downwards else spot for spot in spots):
        if paper.holds((x + size[0], y + size[1])):
            return x, y
    return None


def _cut_to_size(size: Point2) -> Paper:
    a0 = PAPERS["A0"]
    more = [max(need - room, 0.0) for need, room in zip(size, a0.room, strict=True)]
    return Paper("A0+", a0.width + more[0], a0.height + more[1], a0.strip)


def _page(placed: Sequence[tuple[Group, Box]], paper: Paper) -> Page:
    """Spare room goes between the groups, up to a point, and then around them."""
    stretch, margin = [], []
    for i, room in enumerate(paper.room):
        spans = [(box[i], box[i + 2] - box[i]) for _, box in placed]
        most = min(((room - size) / at for at, size in spans if at), default=1.0)
        stretch.append(min((1 + most) / 2, _WIDEST_STRETCH))
        margin.append((room - max(at * stretch[i] + size for at, size in spans)) / 2)
    left, top = paper.area[0] + margin[0], paper.area[3] - min(margin[1], _DEEPEST_MARGIN)
    views = (
        (view, (left + box[0] * stretch[0] + dx, top - box[1] * stretch[1] - dy - view.size[1]))
        for group, box in placed
        for view, (dx, dy) in group.views
    )
    return Page(paper, tuple(views))
