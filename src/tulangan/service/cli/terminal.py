"""Progress, tables and files on the user's terminal. Names from a model are never markup.

rich is loaded only for a table or a progress bar, which a run from a script does not show.
"""

import json
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import typer

from tulangan.detailing.errors import InputError
from tulangan.detailing.model.check import Check
from tulangan.detailing.model.result import Verdict
from tulangan.detailing.outcomes import shown_ratio

_PIPE_WIDTH = 160
_VERDICT_COLOURS = {"pass": "green", "fail": "red", "incomplete": "yellow"}


def say(text: str = "", colour: str | None = None, bold: bool = False) -> None:
    text = _printable(text)
    if (colour or bold) and not os.environ.get("NO_COLOR"):
        text = typer.style(text, fg=colour, bold=bold or None)
    typer.echo(text)


def say_heading(title: str) -> None:
    say()
    say(title, bold=True)


def say_verdict(verdict: Verdict, meaning: str) -> None:
    say(f"{verdict.upper()}: {meaning}", _VERDICT_COLOURS[verdict], bold=True)


def show_json(data: object) -> None:
    print(json.dumps(data, indent=2, allow_nan=False))


def show_table(title: str, heads: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A head that starts with ">" sets its column to the right."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text as Styled

    table = Table(box=None, header_style="dim", padding=(0, 0, 0, 2))
    for head in heads:
        name, right = Styled(_printable(head.lstrip(">"))), head.startswith(">")
        table.add_column(name, justify="right" if right else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Styled(_printable(str(cell))) for cell in row))
    if table.row_count:
        say_heading(title)
        Console(width=None if sys.stdout.isatty() else _PIPE_WIDTH, highlight=False).print(table)


@contextmanager
def progress() -> Iterator[Callable[[str, float | None], None]]:
    """Yields a function to call with each step and the share done. It writes to standard error."""
    if not sys.stderr.isatty():
        yield lambda step, done: print(f"{_printable(step)} ...", file=sys.stderr, flush=True)
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    console = Console(stderr=True)
    columns = SpinnerColumn(), TextColumn("{task.description}", markup=False), BarColumn()
    with Progress(*columns, TimeElapsedColumn(), console=console, transient=True) as bar:
        task = bar.add_task("Starting", total=None)
        yield lambda step, done: bar.update(
            task, description=_printable(step), total=None if done is None else 1, completed=done
        )


def failure_lines(check: Check, where: str) -> list[str]:
    """The clause, the worst ratio, where, and what would mend it."""
    rule = check.rule
    head = f"  {rule.title.en} ({rule.clause}): ratio {shown_ratio(check.ratio):.2f}{where}"
    return [head, f"      {check.remedy.en}"] if check.remedy else [head]


def some(names: Sequence[str], most: int = 6) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def refuse_to_overwrite(path: Path, force: bool, model: Path | None = None) -> None:
    if path.is_dir():
        raise InputError(f"{path} is a folder; give a file name with --out.", "out")
    if model and model.exists() and path.exists() and path.samefile(model):
        raise InputError(f"{path} is the model itself; give another name with --out.", "out")
    if path.exists() and path.stat().st_size and not force:
        raise InputError(
            f"{path} exists; give another place with --out, or add --force to overwrite it.", "out"
        )


def _printable(text: str) -> str:
    return re.sub("[\x00-\x1f\x7f-\x9f]", " ", text)
