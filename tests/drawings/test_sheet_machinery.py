import random

import ezdxf
import pytest
import shapely
from sheet_audit import plot, text_outline

from tulangan.detailing.settings.schema import Project
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.clipping import clipped
from tulangan.drawings.sheet.dxf import write_dxf
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import PAPERS, Group, Sheet, View, even_parts, pack
from tulangan.drawings.sheet.lettering import text_width, wrapped
from tulangan.drawings.sheet.primitives import Block, Insert, Label
from tulangan.drawings.sheet.signs import Style
from tulangan.drawings.sheet.title_block import Heading, border
from tulangan.drawings.views.common.titles import closed

IN_A_BLOCK = Label("two", (0, 0), 100, Layer.TEXT)


def plotted(views, tmp_path, project=None):
    sheets = []
    for n, page in enumerate(pack([Group.of(view) for view in views], PAPERS["A3"])):
        heading = Heading(f"T-{n}", "Test", "1 / 1", ["A note."], [])
        sheets.append(Sheet(f"T-{n}", "Test", page, border(page, heading, project or Project())))
    write_dxf(sheets, tmp_path / "test.dxf")
    return plot(tmp_path / "test.dxf")


def frame_of(width, height):
    canvas = Canvas(50)
    canvas.rectangle((0, 0, 50 * width, 50 * height), Layer.CONCRETE)
    return closed(canvas)


@pytest.mark.parametrize("seed", range(3))
def test_labels_that_all_want_one_place_never_overlap(seed, tmp_path):
    dice, canvas = random.Random(seed), Canvas(50)
    for n in range(60):
        style = Style(
            dice.choice([2, 3.5]),
            dice.choice(["left", "centre", "right"]),
            dice.choice([0, 90, 27, -61]),
            n % 2 == 0,
        )
        text = "".join(dice.choices("WMÅgjy0-Ø ", k=dice.randint(1, 12))) + "x"
        canvas.label(text, [(dice.uniform(0, 300), dice.uniform(0, 300))], style)
    canvas.chain([0, 20, 45, 50, 300, 320], 100)
    (sheet,), faults = plotted([closed(canvas)], tmp_path)
    assert faults == []
    assert sum(text.endswith("x") for text, _, _ in sheet.texts) == 60


@pytest.mark.parametrize(
    ("second", "complaint"),
    [
        (Label("two", (100, 50), 100, Layer.TEXT), "'one' overlaps 'two'"),
        (Label("two", (0, 500), 90, Layer.TEXT), "'two' is 1.8 mm high"),
        (Insert(Block("B", (IN_A_BLOCK,), (0, 0, 300, 100)), (100, 50)), "'one' overlaps 'two'"),
        (Label("two", (1950, 500), 100, Layer.TEXT), "is in 0 viewports"),
    ],
)
def test_the_audit_finds_overlaps_small_text_and_text_that_is_cut_off(second, complaint, tmp_path):
    items = Label("one", (0, 0), 100, Layer.TEXT), second
    _, faults = plotted([View((), 50, items, (-100, -100, 2000, 1000))], tmp_path)
    assert len(faults) == 1
    assert complaint in faults[0]


@pytest.mark.parametrize("angle", [0, 90, 27])
def test_a_grid_line_is_broken_where_a_label_stands_on_it_and_a_bar_is_not(angle, tmp_path):
    canvas, ends = Canvas(50), ((-2000, 0), (2000, 0))
    canvas.line(ends, Layer.GRID)
    canvas.line(ends, Layer.MAIN)
    canvas.keep_clear(((1000, -50), (1500, -50), (1500, 50), (1000, 50)))
    canvas.label("LB-12", [(0, 0)], Style(angle=angle))
    canvas.break_lines({Layer.GRID})
    plotted([closed(canvas)], tmp_path)
    model = ezdxf.readfile(tmp_path / "test.dxf").modelspace()
    text = shapely.Polygon(text_outline(model.query("TEXT")[0]))
    lines = [
        (e.dxf.layer, shapely.LineString([e.dxf.start, e.dxf.end])) for e in model.query("LINE")
    ]
    crossing = [(layer, line.intersects(text)) for layer, line in lines]
    assert crossing == [("S-GRID", False), ("S-GRID", False), ("S-RBAR-MAIN", True)]


def test_views_of_any_size_are_packed_apart_and_inside_the_frame(tmp_path):
    dice = random.Random(1)
    views = [frame_of(dice.uniform(10, 250), dice.uniform(10, 200)) for _ in range(25)]
    sheets, faults = plotted(views, tmp_path)
    assert faults == []
    assert 1 < len(sheets) < len(views)


def test_views_are_packed_in_reading_order():
    views = [frame_of(width, height) for width, height in ((200, 40), (150, 150), (60, 30))]
    (page,) = pack(list(map(Group.of, views)), PAPERS["A3"])
    first, second, third = ((x, y + view.size[1]) for view, (x, y) in page.views)
    assert first[1] > second[1] == pytest.approx(third[1])
    assert first[0] == second[0] < third[0]


@pytest.mark.parametrize("seed", range(20))
def test_a_line_is_clipped_as_shapely_clips_it(seed):
    dice, window = random.Random(seed), (-40, -30, 50, 60)
    points = tuple((dice.uniform(-100, 100), dice.uniform(-100, 100)) for _ in range(6))
    theirs = shapely.clip_by_rect(shapely.LineString(points), *window)
    ours = shapely.MultiLineString(clipped(points, window))
    assert ours.length == pytest.approx(theirs.length)
    assert shapely.get_num_geometries(ours) == shapely.get_num_geometries(theirs)


def test_a_view_that_no_a3_holds_gets_a_larger_sheet(tmp_path):
    views = [frame_of(500, 100), frame_of(1500, 100)]
    assert [page.paper.name for page in pack(list(map(Group.of, views)), PAPERS["A3"])] == [
        "A1",
        "A0+",
    ]
    assert plotted(views, tmp_path)[1] == []


def test_long_entries_stay_in_the_title_block(tmp_path):
    texts = ["name", "location", "owner", "consultant", "drawn_by", "number", "date", "revision"]
    project = Project(**dict.fromkeys(texts, "W" * 90 + " panjang sekali" * 25))
    assert plotted([frame_of(50, 50)], tmp_path, project)[1] == []


def test_a_dimension_measures_what_its_text_says(tmp_path):
    canvas = Canvas(20)
    canvas.dimension(100, 750, 0)
    canvas.dimension(-40, 360, -200, vertical=True)
    plotted([closed(canvas)], tmp_path)
    dimensions = ezdxf.readfile(tmp_path / "test.dxf").query("DIMENSION")
    assert [round(d.get_measurement(), 1) for d in dimensions] == [650, 400]
    assert [d.get_geometry_block().query("TEXT")[0].dxf.text for d in dimensions] == ["650", "400"]
    assert [d.override().get("dimscale") for d in dimensions] == [20, 20]


def test_wrapping_breaks_a_word_that_is_too_long_and_loses_nothing():
    lines = wrapped("Gedung " + "A" * 60 + " Timur", 30, 2)
    assert "".join(lines).replace(" ", "") == "Gedung" + "A" * 60 + "Timur"
    assert all(text_width(line, 2) <= 30 for line in lines)


def test_a_long_member_is_drawn_in_about_equal_parts():
    starts, ends = [0, 6, 12, 18, 24, 30], [6, 12, 18, 24, 30, 36]
    assert even_parts(starts, ends, 31) == [range(3), range(3, 6)]
    assert even_parts(starts, ends, 36) == [range(6)]
