"""Time and memory of the command, beside IfcOpenShell opening and meshing the same file."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import ifcopenshell
import ifcopenshell.geom

ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "RAYON_NUM_THREADS": "1"}
_FINISHED = (0, 3)


@dataclass(frozen=True)
class Cost:
    seconds: float
    bytes: int


def command(*arguments: object) -> Cost:
    """A whole process, from its start to its exit, on one thread."""
    line = [sys.executable, "-m", "tulangan", *map(str, arguments)]
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    start = time.perf_counter()
    quiet = subprocess.DEVNULL
    child = subprocess.Popen(line, env=environment | ONE_THREAD, stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in _FINISHED:
        raise SystemExit(f"{' '.join(line)} ended with status {child.returncode}")
    return Cost(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))


def job(model: Path, project: Path, only: str) -> Cost:
    return command(
        "run", model, "--project", project, "--only", only, "--out", model.with_suffix("")
    )


def meshing(model: Path) -> tuple[float, int]:
    """Seconds, without the library's import, and the number of elements."""
    start = time.perf_counter()
    file = ifcopenshell.open(model)
    count = sum(1 for _ in ifcopenshell.geom.iterate(ifcopenshell.geom.settings(), file, 1))
    return time.perf_counter() - start, count


def in_turn(model: Path, project: Path, only: str, repeats: int) -> tuple[Cost, float, int]:
    """The median job, the median meshing, and the number of elements.

    A shared machine's speed drifts, so the peer runs before, between and after the jobs.
    """
    seconds, elements = meshing(model)
    peers, costs = [seconds], []
    for _ in range(repeats):
        costs.append(job(model, project, only))
        peers.append(meshing(model)[0])
    cost = Cost(median(cost.seconds for cost in costs), max(cost.bytes for cost in costs))
    return cost, median(peers), elements
