"""Time and memory of the command, beside IfcOpenShell opening and meshing the same file."""

import json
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
WITHOUT_PDFS, WITH_PDFS = "ifc,dxf,bbs", "ifc,dxf,bbs,pdf,report"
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


def _drawing_seconds(model: Path) -> float:
    """Of the last job's stages that make PDFs. A whole job varies by more than the PDFs take."""
    timings = json.loads((model.with_suffix("") / "results.json").read_bytes())["timings_s"]
    return float(timings["drawings"] + timings["report"])


def meshing(model: Path) -> tuple[float, int]:
    """Seconds, without the library's import, and the number of elements."""
    start = time.perf_counter()
    file = ifcopenshell.open(model)
    count = sum(1 for _ in ifcopenshell.geom.iterate(ifcopenshell.geom.settings(), file, 1))
    return time.perf_counter() - start, count


@dataclass(frozen=True)
class Medians:
    """`pdfs` and `meshing` are seconds, the first being what both PDFs add to the `job`."""

    job: Cost
    pdfs: float
    meshing: float
    elements: int


def in_turn(model: Path, project: Path, repeats: int) -> Medians:
    """A shared machine's speed drifts, so the job and its peer take turns."""
    seconds, elements = meshing(model)
    peers, jobs, pdfs = [seconds], [], []
    for _ in range(repeats):
        jobs.append(job(model, project, WITHOUT_PDFS))
        without = _drawing_seconds(model)
        peers.append(meshing(model)[0])
        job(model, project, WITH_PDFS)
        pdfs.append(_drawing_seconds(model) - without)
    cost = Cost(median(own.seconds for own in jobs), max(own.bytes for own in jobs))
    return Medians(cost, median(pdfs), median(peers), elements)
