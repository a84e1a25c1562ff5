import csv
import math

import openpyxl
import pytest
from sample_cages import bar_set, beam_cage, coil, hoop, portal

from tulangan.detailing.model.bars import BarShape
from tulangan.detailing.model.schedule import Caveats
from tulangan.detailing.rebar.schedule.build import build_schedule
from tulangan.detailing.rebar.schedule.bvbs import with_checksum, write_bvbs
from tulangan.detailing.rebar.schedule.cutting import plan_cutting
from tulangan.detailing.rebar.schedule.marks import mark_bars
from tulangan.detailing.rebar.schedule.table import write_csv
from tulangan.detailing.rebar.schedule.workbook import write_workbook
from tulangan.detailing.settings.schema import Project, Settings

BARS = mark_bars(
    [
        *beam_cage(300, 600, 6000, (0, 0, 4000), 0.0),
        bar_set(hoop(10, 420, 420), [(0, 0, 0), (0, 0, 100)], role="hoop", member=("joint", 0)),
        bar_set(hoop(10, 420, 420), role="hoop", member=("lift", 1)),
    ]
)
FORMULAS = ["=1+1", "+SUM(A1)", "-1.50", "@A1", " =1+1", "\t=1+1", "a;=1+1", "<r>Lt & 2</r>"]


def rows_of(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.reader(stream, delimiter=delimiter))


def workbook(path, schedule, **project):
    settings = Settings(project=Project(**project))
    write_workbook(path, schedule, plan_cutting(schedule, 12_000), Caveats(), settings)
    return openpyxl.load_workbook(path)


def test_every_way_of_adding_up_gives_the_mass_of_the_bars():
    schedule = build_schedule(BARS, *portal())
    groups = schedule.by_diameter, schedule.by_storey, schedule.by_kind
    for parts in (schedule.positions, schedule.lines, *(group.values() for group in groups)):
        assert sum(part.mass for part in parts) == pytest.approx(BARS.mass, rel=1e-3)
    assert schedule.total.bars == BARS.count
    # SNI 2052 gives 0.617 and 2.226 kg/m.
    per_metre = {p.diameter: round(p.kg_per_m, 3) for p in schedule.positions}
    assert (per_metre[10], per_metre[19]) == (0.617, 2.226)


def test_each_cubic_metre_of_concrete_counts_once():
    schedule = build_schedule(BARS, *portal())
    volumes = {"beam": 0.3 * 0.6 * 5.5, "column": 2 * 0.25 * 4, "slab": (5.5 * 2.85 - 1) * 0.12}
    assert {kind: t.concrete for kind, t in schedule.by_kind.items()} == pytest.approx(volumes)
    assert schedule.by_storey["Lantai 1"].concrete == pytest.approx(2.0)


def test_a_failing_joint_flags_the_bars_of_its_column_alone(tmp_path):
    schedule = build_schedule(BARS, *portal(failing=True))
    assert [(line.member, line.count) for line in schedule.lines if line.failing] == [("K1", 2)]
    write_csv(tmp_path / "bbs.csv", schedule, Caveats(), "id")
    assert [row[2] for row in rows_of(tmp_path / "bbs.csv") if row[-1] == "GAGAL"] == ["K1"]
    sheet = workbook(tmp_path / "bbs.xlsx", schedule, language="en")["By member"]
    assert [row[2] for row in sheet.values if row[-1] == "FAILS"] == ["K1"]
    write_bvbs(tmp_path / "bars.abs", schedule, Caveats(), Settings())
    assert (tmp_path / "bars.abs").read_text().count("@rFAILS") == 1


def test_the_mass_column_of_the_csv_adds_up_to_the_total(tmp_path):
    write_csv(tmp_path / "bbs.csv", build_schedule(BARS, *portal()), Caveats(), "en")
    head, *rows = rows_of(tmp_path / "bbs.csv")
    mass = sum(float(row[head.index("Mass (kg)")]) for row in rows)
    assert mass == pytest.approx(BARS.mass, rel=1e-3)


@pytest.mark.parametrize("name", FORMULAS)
def test_names_from_the_model_stay_text(tmp_path, name):
    schedule = build_schedule(BARS, *portal(storey=name, span_mark=name))
    write_csv(tmp_path / "bbs.csv", schedule, Caveats(), "en")
    for delimiter in ",;":
        cells = [cell for row in rows_of(tmp_path / "bbs.csv", delimiter) for cell in row]
        assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in cells)
    book = workbook(tmp_path / "bbs.xlsx", schedule, name=name)
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert name.strip() in {str(cell.value).strip() for cell in cells}


def test_the_workbook_sketches_each_mark_and_is_the_same_every_time(tmp_path):
    schedule = build_schedule(BARS, *portal())
    sheet = workbook(tmp_path / "a.xlsx", schedule)["Daftar tulangan"]
    assert len(sheet._images) == len(schedule.positions) == 4
    assert sheet.cell(sheet.max_row, 12).value == pytest.approx(BARS.mass, rel=1e-3)
    assert sheet["A3"].value is None
    workbook(tmp_path / "b.xlsx", schedule)
    assert (tmp_path / "a.xlsx").read_bytes() == (tmp_path / "b.xlsx").read_bytes()


def test_a_schedule_without_bars_can_be_written(tmp_path):
    schedule = build_schedule(mark_bars([]), *portal())
    assert workbook(tmp_path / "bbs.xlsx", schedule)["Daftar tulangan"]["J5"].value == 0


def test_the_checksum_is_that_of_the_bvbs_guideline():
    # Guideline 3.1, BF2D example 1, as quoted in public test suites.
    line = "BF2D@HjTestPDF@r417@ia@p1@l1000@n10@e0.888@d12@gB500A@s48@v@Gl400@w90@l600@w0@"
    assert with_checksum(line) == f"{line}C72@"


@pytest.mark.parametrize(
    ("shape", "kind", "geometry"),
    [
        (BarShape(12, ((0.0, 0, 0), (594, 0, 0), (594, 394, 0)), 30), "BF2D", "l600@w90@l400@w0@"),
        (coil(10, 200, 1.25, 10), "BF2D", "r200@w450@w0@"),
        (coil(10, 200, 20, 60), "BFWE", "r200@w360@n20@g60@"),
        (
            BarShape(12, ((0.0, 0, 0), (494, 0, 0), (494, 288, 0), (494, 288, 294)), 30),
            "BF3D",
            "x494@y0@z0@x0@y288@z0@x0@y0@z294@",
        ),
    ],
)
def test_a_bvbs_record_gives_the_shape(tmp_path, shape, kind, geometry):
    schedule = build_schedule(mark_bars([bar_set(shape)]), *portal())
    write_bvbs(
        tmp_path / "bars.abs", schedule, Caveats(), Settings(project=Project(name="Café @ 塔\r\n1"))
    )
    [line, end] = (tmp_path / "bars.abs").read_bytes().decode("ascii").split("\r\n")
    assert line.startswith(f"{kind}@HjCafe   1@rBBS@i0@p1@l{math.floor(shape.length + 0.5)}@n1@")
    assert f"@G{geometry}C" in line
    assert end == ""
