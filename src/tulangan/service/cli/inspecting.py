"""`tulangan inspect`."""

from collections import defaultdict
from pathlib import Path
from typing import Any

from tulangan.detailing.settings.schema import Settings
from tulangan.service.cli.terminal import counted, say, show_json, show_table, some
from tulangan.service.inspection import inspect_model


def show_inspection(model: Path, settings: Settings, as_json: bool) -> None:
    found = inspect_model(model, settings, "en")
    if as_json:
        show_json(found)
        return
    say(found["name"] or model.name, bold=True)
    say("  " + ", ".join(counted(n, kind) for kind, n in found["counts"].items() if n))
    size = " x ".join(f"{metres:.2f}" for metres in found["size_m"])
    say(f"  {size} m; modelled weight {found['weight_kN']:,.0f} kN")
    for title, key in (("Beam spans", "beam_roles"), ("Only as load", "loads")):
        if found[key]:
            say(f"  {title}: " + ", ".join(f"{n:,} {what}" for what, n in found[key].items()))
    members = ("columns", "beams", "panels", "piers")
    show_table(
        "Levels",
        ("Name", ">Elevation, m", ">Columns under", ">Beam spans", ">Slab panels", ">Wall piers"),
        (
            (level["name"], f"{level['elevation_m']:+.3f}", *(level[key] for key in members))
            for level in reversed(found["levels"])
        ),
    )
    show_table(
        "Sections",
        ("Kind", "Size, mm", ">f'c, MPa", ">Count"),
        ((s["kind"], s["section"], f"{s['fc']:g}", s["count"]) for s in found["sections"]),
    )
    show_table(
        "Types, as an [[override]] names them",
        ("Kind", ">Count", "Type"),
        ((row["kind"], row["count"], row["name"]) for row in found["types"] if row["name"]),
    )
    show_table("Storeys, as an [[override]] names them", ("Storey",), zip(found["storeys"]))
    show_table("Not designed", (">Count", "Kind", "Status", "Why", "Such as"), _left_out(found))
    show_table(
        "Repairs and assumptions",
        (">Elements", "What"),
        ((len(warning["guids"]) or "", warning["message"]) for warning in found["warnings"]),
    )
    say()
    say("--json gives every GlobalId. An [[override]] in the project file corrects any decision.")


def _left_out(found: dict[str, Any]) -> list[tuple[object, ...]]:
    names: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    for left in found["left_out"]:
        names[left["kind"], left["status"], left["reason"]].append(left["name"] or left["guid"])
    ordered = sorted(names.items(), key=lambda item: item[0][1] != "skipped")
    return [(len(group), *why, some(group, 1)) for why, group in ordered]
