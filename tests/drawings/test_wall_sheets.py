"""What a bar fixer reads on the wall sheets is what `Result.bars` holds."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest
from sheet_audit import copies, texts

from tulangan.detailing.examples.core import CORE, core_building
from tulangan.detailing.pipeline import design_building
from tulangan.detailing.settings.load import load_settings
from tulangan.drawings.report.build import compose
from tulangan.drawings.sheet.primitives import Circle
from tulangan.drawings.views.beams.coupling import coupling_details
from tulangan.drawings.views.context import Context
from tulangan.drawings.views.walls.elevation import wall_elevations
from tulangan.drawings.views.walls.legs import Walls
from tulangan.drawings.views.walls.section import wall_sections


@pytest.fixture(scope="module")
def walls():
    grid = replace(CORE.grid, bays_x=(3000, 6000, 3000), bays_y=(3000,) * 3, heights=(4000,) * 3)
    sets = ["site.ss=2", "site.s1=0.7", "site.class=SD", "loads.floor_dead=12"]
    building = core_building(replace(CORE, grid=grid))
    return Walls(Context(design_building(building, load_settings(None, sets))))


def listed(groups):
    counts = Counter()
    for view, _ in (group.views[0] for group in groups):
        for mark, text in pairwise(texts(view)):
            if found := re.match(r"(\d+)D(\d+) L=", text):
                counts[mark, int(found[2])] += copies(view) * int(found[1])
    return counts


def placed(result, chosen):
    counts = Counter()
    for bars, mark in zip(result.bars.sets, result.bars.marks, strict=True):
        if chosen(bars):
            counts[mark, round(bars.shape.diameter)] += bars.count
    assert counts
    return counts


def test_the_lists_beside_the_elevations_hold_every_wall_bar(walls):
    in_walls = placed(walls.context.result, lambda bars: bars.member[0] == "pier")
    assert listed(wall_elevations(walls)) == in_walls


def test_the_coupling_beams_details_hold_their_diagonal_and_level_bars(walls):
    result = walls.context.result

    def in_detail(bars):
        kind, index = bars.member
        long = bars.role not in ("hoop", "crosstie")
        return long and kind == "span" and result.design.spans[index].diagonals

    assert listed(coupling_details(walls.context)) == placed(result, in_detail)


def test_a_section_cuts_and_names_each_vertical_bar_once(walls):
    for typical, group in zip(walls.sections, wall_sections(walls), strict=True):
        view = group.views[0][0]
        dots = Counter(2 * i.radius for i in view.items if isinstance(i, Circle) and i.filled)
        named = Counter()
        for found in filter(None, (re.match(r"(\d+)D(\d+)( \(|$)", text) for text in texts(view))):
            named[int(found[2])] += int(found[1])
        assert named == dots
        for core in (walls.cores[index] for index in typical.indices):
            assert Counter(2 * [bar for leg in core for bar in walls.steel[leg].diameters]) <= dots


def test_the_report_works_each_type_of_wall_and_gives_the_walls_share(walls):
    result = walls.context.result
    blocks = compose(result).blocks
    captions = " ".join(block["caption"] for block in blocks if block["kind"] == "figure")
    assert all(f"{pier.mark}, " in captions for pier in result.design.piers)
    (shares,) = (block for block in blocks if "Dinding X" in block.get("heads", ()))
    for row in shares["rows"]:
        wall, frame = (float(cell[:-2].replace(",", ".").replace("−", "-")) for cell in row[1:3])
        assert wall + frame == pytest.approx(100, abs=0.11)
