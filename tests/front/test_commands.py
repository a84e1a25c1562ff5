import json
import sys
from dataclasses import replace
from pathlib import Path

import ifcopenshell
import openpyxl
import pytest
from ifcopenshell.util.element import get_psets
from small_job import HUT, SITE, SLENDER, SOUND, designed, write_hut

import tulangan
from tulangan.detailing.examples.catalog import DEMO, EXAMPLES
from tulangan.detailing.examples.grid import grid_building
from tulangan.detailing.examples.ifc_writer import write_building
from tulangan.detailing.model.check import Check
from tulangan.service.cli import main
from tulangan.service.results import results_data, write_results

SETS = [word for assignment in SITE for word in ("--set", assignment)]


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    folder = tmp_path_factory.mktemp("my models")
    write_building(grid_building(SOUND), folder / "sound.IFC")
    write_hut(folder / "hut.ifc")
    write_hut(folder / "thin-hut.ifc", replace(HUT, columns=SLENDER.columns))
    timber = (folder / "hut.ifc").read_text().replace("Beton fc", "Kayu fc")
    (folder / "timber.ifc").write_text(timber)
    (folder / "text.ifc").write_text("not a model")
    return folder


@pytest.fixture
def command(monkeypatch, capsys, tmp_path):
    """Runs a command in an empty folder, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OMP_NUM_THREADS", "1")

    def run(*words):
        monkeypatch.setattr(sys, "argv", ["tulangan", *map(str, words)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code, *capsys.readouterr()

    return run


def results(folder):
    return json.loads(Path(folder, "results.json").read_text(), parse_constant=pytest.fail)


def files(folder):
    return {p.relative_to(folder).as_posix() for p in Path(folder).rglob("*") if p.is_file()}


def test_a_sound_model_exits_0_with_every_file_and_a_second_run_replaces_them(command, models):
    status, said, _ = command("run", models / "sound.IFC", *SETS, "--out", "out")
    first = results("out")
    assert (status, first["status"]) == (0, "pass")
    assert said.startswith("PASS") and f"{first['steel']['mass_kg'] / 1000:.2f} t" in said
    assert files("out") == set(first["files"])
    assert {name for name in files("out") if not name.startswith("drawings/")} == {
        "reinforced.ifc", "drawings.pdf", "report.pdf", "bbs.xlsx", "bbs.csv", "bars.abs",
        "results.json",
    }  # fmt: skip

    command("run", models / "sound.IFC", *SETS, "--out", "out", "--only", "IFC, json")
    assert sorted(path.name for path in Path("out").iterdir()) == ["reinforced.ifc", "results.json"]
    varying = dict.fromkeys(("files", "timings_s"))
    assert results("out") | varying == first | varying


def test_a_failing_model_exits_3_and_names_each_failure_by_clause_with_a_remedy(command, models):
    status, said, _ = command("run", models / "thin-hut.ifc", *SETS, "--out", "o", "--only", "json")
    found = results("o")
    assert (status, found["status"]) == (3, "fail")
    # A special frame's column needs 300 mm at the least.
    assert any("18.7.2.1" in failure["clause"] for failure in found["failures"])
    assert all(f["clause"] in said and f["remedy"] in said for f in found["failures"])
    for element in found["elements"]:
        assert (element["status"] == "fail") == any(not c["ok"] for c in element["checks"])


@pytest.mark.parametrize(
    ("model", "words", "told"),
    [
        ("absent.ifc", SETS, "absent.ifc"),
        ("text.ifc", SETS, "IFC"),
        ("timber.ifc", SETS, "no concrete frame"),
        ("absent.ifc", ["--set", "site.ss=0.9"], "S1 is missing"),
        ("hut.ifc", [], "Ss and S1 are missing"),
        ("sound.IFC", [*SETS, "--only", "dwg"], "'dwg' is no output"),
        ("sound.IFC", [*SETS, "--set", "materials.fc=300"], "K-300"),
        ("sound.IFC", ["--project", "absent.toml"], "absent.toml"),
    ],
)
def test_refused_input_exits_2_with_one_sentence_and_no_file(command, models, model, words, told):
    status, said, errors = command("run", models / model, *words, "--out", "out")
    assert (status, said) == (2, "")
    assert told in errors.splitlines()[-1] and "Traceback" not in errors
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("fault", "expected", "told"),
    [(KeyError("bug"), 1, "a fault in Tulangan"), (OSError(28, "No space left"), 2, "No space")],
)
def test_a_run_that_breaks_midway_leaves_the_earlier_files(
    command, models, monkeypatch, fault, expected, told
):
    def broken(*_):
        raise fault

    command("run", models / "hut.ifc", *SETS, "--out", "out", "--only", "json")
    before = results("out")
    monkeypatch.setattr("tulangan.detailing.rebar.schedule.bvbs.write_bvbs", broken)
    status, _, errors = command("run", models / "hut.ifc", *SETS, "--out", "out", "--only", "bbs")
    assert status == expected and told in errors
    assert (files("."), results("out")) == ({"out/results.json"}, before)


def test_inspect_needs_no_site_data(command, models):
    status, said, _ = command("inspect", models / "sound.IFC", "--json")
    found = json.loads(said)
    assert (status, found["size_m"]) == (0, [10, 4.5, 7.2])
    assert found["counts"] == {"beam": 14, "column": 12, "slab": 2, "wall": 0, "footing": 0}
    assert [level["elevation_m"] for level in found["levels"]] == [0, 3.6, 7.2]
    assert "Kolom 550 x 550" in command("inspect", models / "sound.IFC")[1]


def test_init_writes_a_file_that_loads_and_never_overwrites_unasked(command, models):
    assert command("init", models / "sound.IFC", "--set", "site.ss=0,9")[0] == 0
    assert tulangan.load_settings("sound.toml").site.ss == 0.9
    assert '"Kolom 550 x 550"' in Path("sound.toml").read_text(encoding="utf-8")
    assert command("init", models / "sound.IFC")[0] == 2
    assert tulangan.load_settings("sound.toml").site.ss == 0.9
    assert command("init", models / "sound.IFC", "--force")[0] == 0
    assert tulangan.load_settings("sound.toml").site.ss is None
    assert command("init", models / "text.ifc", "--out", models / "text.ifc", "--force")[0] == 2


def test_examples_are_listed_and_written_out(command):
    assert all(name in command("example")[1] for name in EXAMPLES)
    assert command("example", DEMO)[0] == 0
    assert files(".") == {f"{DEMO}.ifc", f"{DEMO}.toml"}
    assert command("example", DEMO)[0] == command("demo", "castle")[0] == 2


def test_compare_gives_the_change_from_the_first_case(command, models):
    # Padang, class SE: SDS is 0.828 by the 2012 tables and 0.780 by those of 2019.
    padang = ["--set", "site.ss=1.38", "--set", "site.s1=0.6", "--set", "site.class=SE"]
    cases = ["--case", "building.edition=2012 materials.fy=400", "--case", "building.edition=2019"]
    found = json.loads(command("compare", models / "hut.ifc", *padang, *cases, "--json")[1])
    rows = {(row["part"], row["name"]): row for row in found["rows"]}
    assert rows["Earthquake", "SDS"]["texts"] == ["0.828", "0.780"]
    assert rows["Earthquake", "Static base shear X"]["changes_pct"] == [
        pytest.approx(-5.8, abs=0.1)
    ]
    assert {("Column 500 x 500", "Main bars"), ("Slab 130", "Top bars"), ("Steel", "Total")} <= set(
        rows
    )
    assert "-5.8 %" in command("compare", models / "hut.ifc", *padang, *cases)[1]
    assert command("compare", models / "sound.IFC", *padang)[0] == 2


def test_size_writes_a_complete_project_under_which_the_model_passes(command, models):
    status, said, _ = command("size", models / "thin-hut.ifc", *SETS)
    assert status == 0 and "Kolom 250 x 300" in said
    assert command("size", models / "thin-hut.ifc", *SETS)[0] == 2
    project = ["--project", "thin-hut.sized.toml", "--only", "bbs"]
    status, said, _ = command("run", models / "thin-hut.ifc", *project, "--out", "out")
    assert status == 0 and "differ from the model" in said
    assert any(element["resized"] for element in results("out")["elements"])
    assert "@rRESIZED-BBS@" in Path("out/bars.abs").read_text()
    assert "differ from the model" in openpyxl.load_workbook("out/bbs.xlsx").active["A3"].value


def test_every_file_says_so_when_only_the_building_fails(command, models):
    # SNI 1726 Tabel 12 does not permit an intermediate frame in design category D.
    words = [*SETS, "--set", "building.system=SRPMM", "--only", "ifc,bbs", "--out", "out"]
    assert command("run", models / "hut.ifc", *words)[0] == 3
    assert results("out")["counts"]["fail"] == 0
    model = ifcopenshell.open("out/reinforced.ifc")
    said = get_psets(model.by_type("IfcBuilding")[0])["Tulangan_Result"]
    notes = [said["Note"], *(sheet["A3"].value for sheet in openpyxl.load_workbook("out/bbs.xlsx"))]
    assert said["Status"] == "fail"
    assert all(note.startswith("NOT FOR CONSTRUCTION") for note in notes)
    rows = Path("out/bbs.csv").read_text(encoding="utf-8").splitlines()[1:]
    assert {row.rpartition(",")[2] for row in rows} == {"BUILDING FAILS"}
    assert all("@rFAILS-BBS@" in line for line in Path("out/bars.abs").read_text().splitlines())


def test_the_summary_names_doubtful_and_assumed_settings(command, models):
    words = ["--set", "site.ss=0.9", "--set", "site.s1=0.4", "--set", "building.occupancy=school"]
    said = command("run", models / "hut.ifc", *words, "--only", "json", "--out", "out")[1]
    assert "risk category IV" in said and "class SE is assumed" in said


def test_the_python_api_reports_rising_progress(models, tmp_path):
    heard = []
    settings = tulangan.load_settings(None, SITE)
    job = tulangan.run_job(
        models / "hut.ifc", settings, tmp_path, ["bbs"], lambda *a: heard.append(a)
    )
    stages, shares = zip(*heard, strict=True)
    assert stages == ("read", "frame", "analysis", "design", "bars", "bbs")
    assert list(shares) == sorted(set(shares)) and shares[0] == 0 and shares[-1] < 1
    assert job.results == results(tmp_path)


def test_a_number_that_could_not_be_computed_is_null_and_its_check_fails(tmp_path):
    sound = designed(SOUND)
    broken = Check(sound.checks[0].rule, float("nan"), float("inf"))
    result = replace(sound, analysis=replace(sound.analysis, checks=(broken,)))
    write_results(results_data(result), tmp_path / "results.json")
    (check,) = results(tmp_path)["checks"]
    assert (check["demand"], check["capacity"], check["ok"]) == (None, None, False)
