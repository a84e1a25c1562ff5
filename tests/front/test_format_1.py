"""What version 0.1.0 wrote and offered still works. The fixtures are never made anew."""

import json
import re
import shutil
from pathlib import Path

import pytest
from serving import DONE, unpack_format_1
from typer.main import get_command

import tulangan
from tulangan.service.api.app import create_app
from tulangan.service.api.context import PUBLIC
from tulangan.service.cli.commands import app
from tulangan.service.config import Config

FIXTURES = Path(__file__).parents[1] / "fixtures"
OPTIONS = {
    "run": "--out --project --set --only",
    "inspect": "--project --set --json",
    "init": "--out --set --force",
    "demo": "--out --set --only",
    "example": "--out --force",
    "size": "--project --set --from-code --out --force",
    "compare": "--project --case --set --json",
    "serve": "--host --port --data",
    "worker": "--data",
}
ROUTES = {
    "POST /api/jobs",
    "GET /api/jobs",
    "GET /api/jobs/{id}",
    "DELETE /api/jobs/{id}",
    "GET /api/jobs/{id}/files/{name}",
    "GET /api/jobs/{id}/archive",
    "GET /api/jobs/{id}/project",
    "GET /healthz",
}


def undocumented(names, page):
    """The names that the page of the manual does not have in code type."""
    text = (Path(__file__).parents[2] / "docs" / page).read_text(encoding="utf-8")
    code = " ".join(re.findall(r"```.*?```|`[^`]+`", text, re.DOTALL))
    return {name for name in names if not re.search(rf"(?<![\w-]){re.escape(name)}(?!\w)", code)}


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    return unpack_format_1(tmp_path_factory.mktemp("data")) / "jobs" / DONE


@pytest.fixture(scope="module")
def again(stored, tmp_path_factory):
    """The stored reinforced.ifc, designed anew into a copy of the stored output folder."""
    out = shutil.copytree(stored / "result" / "files", tmp_path_factory.mktemp("again") / "out")
    settings = tulangan.load_settings(stored / "project.toml")
    return tulangan.run_job(stored / "result/files/reinforced.ifc", settings, out, ["ifc"])


def test_a_stored_reinforced_file_gives_what_its_bare_model_gives(stored, again, tmp_path):
    settings = tulangan.load_settings(stored / "project.toml")
    bare = tulangan.run_job(stored / "model" / "pos-jaga.ifc", settings, tmp_path, ["ifc"])
    assert (again.out / "reinforced.ifc").read_bytes() == (tmp_path / "reinforced.ifc").read_bytes()
    assert again.results["warnings"] == bare.results["warnings"]


def test_a_stored_output_folder_is_known_as_ours_and_replaced(again):
    assert again.kept == ()
    assert sorted(path.name for path in again.out.iterdir()) == ["reinforced.ifc", "results.json"]


def shape(value, path=""):
    """Every path through the data, with the kind of value at its end."""
    if isinstance(value, dict):
        return set().union(*(shape(item, f"{path}.{key}") for key, item in value.items()))
    if isinstance(value, list):
        return set().union(*(shape(item, f"{path}[]") for item in value))
    kind = "number" if type(value) in (int, float) else type(value).__name__
    return set() if value is None else {(path, kind)}


def test_every_key_of_results_json_is_still_there_with_its_type(again):
    promised = json.loads((FIXTURES / "results-format-1.json").read_text())
    assert shape(promised) - shape(again.results) == set()


def test_every_command_keeps_its_options():
    commands = get_command(app).commands
    for name, options in OPTIONS.items():
        assert set(options.split()) <= {o for param in commands[name].params for o in param.opts}


def test_the_python_api_keeps_its_names():
    names = {"InputError", "Job", "inspect_model", "load_settings", "parse_settings", "run_job"}
    assert names <= set(tulangan.__all__)
    assert all(callable(getattr(tulangan, name)) for name in tulangan.__all__)


def test_the_public_routes_are_kept_and_the_manual_names_them_and_their_fields(tmp_path):
    described = create_app(tmp_path, Config()).openapi()
    public = {
        f"{method.upper()} {path}"
        for path, methods in described["paths"].items()
        for method, route in methods.items()
        if PUBLIC in route["tags"]
    }
    assert public == ROUTES
    records = (described["components"]["schemas"][name] for name in ("Job", "Health", "Problem"))
    fields = {field for record in records for field in record["properties"]}
    assert undocumented(public | fields, "service.md") == set()


def test_the_manual_names_every_option_function_and_key(stored, again):
    commands = get_command(app).commands
    flags = (opt for command in commands.values() for param in command.params for opt in param.opts)
    inspected = tulangan.inspect_model(stored / "model" / "pos-jaga.ifc")
    names = {*commands, *(f for f in flags if f.startswith("--")), *tulangan.__all__, *inspected}
    assert undocumented(names, "commands.md") == set()
    results = again.results
    tables = [results[key] for key in ("seismic", "steel", "equilibrium", "timings_s")]
    rows = [results[key][0] for key in ("storeys", "elements", "checks", "rules", "defaults")]
    keys = {key for table in (results, *tables, *rows) for key in table}
    assert undocumented(keys, "results.md") == set()
