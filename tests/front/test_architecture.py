import ast
import graphlib
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from small_job import PROJECT, write_hut

ROOT = Path(__file__).parents[2]
SOURCE = ROOT / "src"


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import, which these tests cannot follow"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


IMPORTS = [
    (".".join(path.relative_to(SOURCE).with_suffix("").parts), imported)
    for path in sorted(SOURCE.rglob("*.py"))
    for imported in imports_of(path)
]


def within(module, *packages):
    return any(f"{module}.".startswith(f"{package}.") for package in packages)


def users(package):
    found = {module for module, imported in IMPORTS if within(imported, package)}
    assert found, f"nothing imports {package}"
    return found


@pytest.mark.parametrize(
    ("package", "allowed"),
    [
        ("tulangan.service", ["service", "__init__", "__main__"]),
        ("tulangan.drawings", ["service", "drawings"]),
        ("ifcopenshell", ["detailing.ifc"]),
        ("ezdxf", ["drawings"]),
        ("typst", ["drawings", "service"]),
        ("celery", ["service"]),
        ("fastapi", ["service"]),
        ("typer", ["service.cli"]),
    ],
)
def test_a_package_is_imported_only_from_its_place(package, allowed):
    places = [f"tulangan.{place}" for place in allowed]
    assert {module for module in users(package) if not within(module, *places)} == set()


# Each row may import itself and the rows above it. Design and rebar work together: a member is
# planned in the one, placed in the other, and checked as placed.
STEPS = [
    ["model", "sni", "settings", "errors"],
    ["framing"],
    ["analysis"],
    ["design", "rebar"],
    ["outcomes"],
    ["ifc"],
    ["pipeline", "examples"],
]


def imports_beyond(package, allowed):
    """What a package of detailing/ takes from the rest of the product."""
    packages = [f"tulangan.detailing.{name}" for name in (package, *allowed)]
    imports = [(module, name) for module, name in IMPORTS if within(module, packages[0])]
    assert imports, f"there is no {package}"
    return [
        (m, name) for m, name in imports if within(name, "tulangan") and not within(name, *packages)
    ]


def test_every_part_of_detailing_has_its_place_among_the_steps():
    parts = {module.split(".")[2] for module, _ in IMPORTS if within(module, "tulangan.detailing")}
    assert parts == {part for step in STEPS for part in step}


@pytest.mark.parametrize("step", range(len(STEPS)), ids=["+".join(step) for step in STEPS])
def test_a_step_knows_nothing_of_those_after_it(step):
    allowed = [part for parts in STEPS[: step + 1] for part in parts]
    assert [found for part in STEPS[step] for found in imports_beyond(part, allowed)] == []


@pytest.mark.parametrize(
    ("package", "allowed"),
    [
        ("ifc.read", ["ifc.opening", "ifc.reading"]),
        ("ifc.reading", ["ifc.emit"]),
        ("ifc.author", []),
        ("rebar.schedule", ["rebar.members"]),
    ],
)
def test_reading_and_scheduling_need_only_the_records(package, allowed):
    assert imports_beyond(package, [*STEPS[0], *allowed]) == []


def test_no_modules_import_each_other_in_a_circle():
    """Imports inside functions count too. The top package only names its API, lazily."""
    uses = {module: set() for module, _ in IMPORTS}
    for module, name in IMPORTS:
        holder = name.rpartition(".")[0]
        meant = next((m for m in (name, holder, f"{holder}.__init__") if m in uses), None)
        if meant not in (None, "tulangan.__init__", module):
            uses[module].add(meant)
    # This raises CycleError, with the modules of the circle.
    order = list(graphlib.TopologicalSorter(uses).static_order())
    assert order.index("tulangan.detailing.pipeline") < order.index("tulangan.service.job")


def plain(name):
    return re.sub("[-_.]+", "-", re.match(r"[\w.-]+", name)[0]).lower()


def test_every_library_that_the_product_imports_is_declared_and_pinned():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = set(map(plain, project["dependencies"]))
    homes = packages_distributions()
    tops = {imported.split(".")[0] for _, imported in IMPORTS}
    libraries = tops - sys.stdlib_module_names - {"tulangan"}
    assert {top for top in libraries if not declared & set(map(plain, homes[top]))} == set()
    pins = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", pin) for pin in pins)
    assert declared | set(map(plain, project["optional-dependencies"]["dev"])) <= set(
        map(plain, pins)
    )


@pytest.mark.slow
def test_a_run_loads_no_library_of_an_output_that_was_not_asked_for(tmp_path):
    (tmp_path / "hut.toml").write_text(PROJECT)
    model = write_hut(tmp_path / "hut.ifc")
    command = [sys.executable, "-X", "importtime", "-m", "tulangan", "run", model, "--only", "ifc"]
    command += ["--project", tmp_path / "hut.toml", "--out", tmp_path / "out"]
    log = subprocess.run(command, capture_output=True, text=True).stderr
    loaded = set(re.findall(r"\| +([\w.]+)$", log, re.MULTILINE))
    assert "tulangan.detailing.ifc.write" in loaded
    unwanted = {"celery", "ezdxf", "fastapi", "matplotlib", "PIL", "reportlab", "rich", "typst"}
    assert not loaded & {*unwanted, "xlsxwriter"}


def test_help_loads_none_of_the_heavy_libraries():
    code = "import sys, tulangan.service.cli; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"numpy", "pydantic", "ifcopenshell", "celery"} & set(loaded.stdout.split())
