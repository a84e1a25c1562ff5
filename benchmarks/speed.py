"""Every speed figure beside its peer, in one run. Use `make benchmark`, on an idle machine."""

import tempfile
from pathlib import Path

import columns
import jobs
import modes
from rich.console import Console
from rich.table import Table
from towers import TOWERS, write_tower

REPEATS = {"10 storeys": 7, "40 storeys": 3}


def main() -> None:
    table = Table("Figure", "Tulangan", "Peer", "Ratio", "Aim")

    def row(name: str, own: float, peer: float, unit: str, aim: str) -> None:
        table.add_row(name, f"{own:.3g} {unit}", f"{peer:.3g} {unit}", f"{own / peer:.3g}", aim)

    helping = min(jobs.command("--help").seconds for _ in range(5))
    table.add_row("--help", f"{helping:.2f} s", "", "", "≤ 0.5 s")
    each = []
    with tempfile.TemporaryDirectory() as folder:
        for name, plan in TOWERS.items():
            found = jobs.in_turn(*write_tower(plan, Path(folder)), REPEATS[name])
            job, count = found.job, found.elements
            row(f"{name}, {count} elements: job / meshing", job.seconds, found.meshing, "s", "≤ 10")
            row(f"{name}: both PDFs / the rest", found.pdfs, job.seconds, "s", "≤ 1")
            table.add_row(f"{name}: memory", f"{job.bytes / 1e9:.2f} GB", "", "", "< 4 GB")
            each.append((job.seconds / count * 1e3, job.bytes / count / 1e6))
    (small_time, small_memory), (large_time, large_memory) = each
    row("Time per element, large / small", large_time, small_time, "ms", "≤ 1.5")
    row("Memory per element, large / small", large_memory, small_memory, "MB", "≤ 1.5")
    row("Assembly and modes / OpenSeesPy", *modes.seconds_for_modes(), "s", "≤ 1")
    own, peer = columns.seconds_a_point()
    row("Column check / concreteproperties", own * 1e3, peer * 1e3, "ms", "≤ 0.001")
    Console(width=110).print(table)


if __name__ == "__main__":
    main()
