"""`tulangan demo` and `tulangan example`."""

import tempfile
from collections.abc import Collection, Iterable
from pathlib import Path

from tulangan.detailing.examples.catalog import DEMO, EXAMPLES
from tulangan.detailing.settings.load import load_settings
from tulangan.service.cli.running import run_model
from tulangan.service.cli.terminal import refuse_to_overwrite, say, show_table
from tulangan.service.example_files import example_paths, write_example


def run_example(
    name: str | None, sets: Iterable[str], out: Path, only: Collection[str] | None
) -> int:
    name = name or DEMO
    with tempfile.TemporaryDirectory() as folder:
        model, project = write_example(name, Path(folder))
        say(EXAMPLES[name].title.en, bold=True)
        status = run_model(model, load_settings(project, sets), out, only)
    say(f"`tulangan example {name}` writes this building's model and project file.")
    return status


def list_examples() -> None:
    rows = ((name, e.title.en + " (the demo)" * (name == DEMO)) for name, e in EXAMPLES.items())
    show_table("Built-in buildings", ("Name", "What"), rows)


def save_example(name: str, folder: Path, force: bool) -> None:
    for path in example_paths(name, folder):
        refuse_to_overwrite(path, force)
    model, project = write_example(name, folder)
    say(f"Wrote {model} and {project}. Design it with:")
    say(f'  tulangan run "{model}" --project "{project}" --out out')
