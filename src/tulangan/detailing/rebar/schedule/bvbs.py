"""The schedule in BVBS, the format that bending machines read."""

import math
import unicodedata
from pathlib import Path

import numpy as np

from tulangan.detailing.model.schedule import BentForm, Caveats, Position, Schedule
from tulangan.detailing.settings.schema import Settings


def write_bvbs(path: Path | str, schedule: Schedule, caveats: Caveats, settings: Settings) -> None:
    project = settings.project
    job, revision = project.number or project.name or "Tulangan", project.revision
    lines = (
        _record(position, job, _drawing_number(position, caveats), revision) + "\r\n"
        for position in schedule.positions
    )
    Path(path).write_bytes("".join(lines).encode("ascii"))


def _drawing_number(position: Position, caveats: Caveats) -> str:
    """The format has no field for a note, so the warning goes in the drawing's number."""
    if position.failing or caveats.building_fails:
        return "FAILS-BBS"
    if caveats.elements_fail:
        # Mending one member changes the forces in the others.
        return "HOLD-BBS"
    if caveats.gaps:
        return "INCOMPLETE-BBS"
    return "RESIZED-BBS" if caveats.resized else "BBS"


def _record(position: Position, job: str, drawing: str, revision: str) -> str:
    form = position.form
    kind, geometry = _geometry(form, position.diameter)
    header = {
        "j": job,
        "r": drawing,
        "i": revision,
        "p": position.mark,
        "l": f"{position.cut_length:.0f}",
        "n": str(position.count),
        "e": f"{position.bar_mass:.3f}",
        "d": f"{position.diameter:g}",
        "g": position.grade.replace(" ", ""),
        "s": f"{form.mandrel:.0f}",
        "v": "",
    }
    fields = "".join(f"{key}{_plain(value)}@" for key, value in header.items())
    return with_checksum(f"{kind}@H{fields}G{geometry}")


def with_checksum(text: str) -> str:
    return f"{text}C{96 - sum(f'{text}C'.encode('ascii')) % 32}@"


def _plain(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if " " <= c <= "~" and c != "@")


def _geometry(form: BentForm, diameter: float) -> tuple[str, str]:
    if form.code == "SPIRAL":
        return "BFWE", _spiral(form)
    if form.code == "3D":
        return "BF3D", _spatial(form, diameter)
    fields = []
    for leg in form.legs:
        if leg.radius:
            sweep = math.degrees(leg.length / leg.radius)
            fields.append(f"r{abs(leg.radius):.0f}@w{sweep:.0f}@")
        else:
            fields.append(f"l{leg.length:.0f}@")
        fields.append(f"w{leg.bend:g}@")
    return "BF2D", "".join(fields)


def _spiral(form: BentForm) -> str:
    """The radius of one turn, then the number of turns and their pitch."""
    curves = [leg for leg in form.legs if leg.radius]
    radius = abs(curves[0].radius)
    turns = sum(leg.length for leg in curves) / math.hypot(math.tau * radius, form.pitch)
    return f"r{radius:.0f}@w360@n{round(turns, 2):g}@g{form.pitch:.0f}@"


def _spatial(form: BentForm, diameter: float) -> str:
    """Each leg as a vector between the corners of the centre line."""
    along, left, up = np.eye(3)
    radius, fields, before = (form.mandrel + diameter) / 2, [], 0.0
    for leg in form.legs:
        half = math.radians(abs(leg.bend)) / 2
        after = radius * math.tan(half) - (radius + diameter / 2) * min(math.tan(half), 1.0)
        x, y, z = (round(value) for value in (along * (before + leg.length + after)).tolist())
        before = after
        fields.append(f"x{x}@y{y}@z{z}@")
        cos, sin = math.cos(math.radians(leg.twist)), math.sin(math.radians(leg.twist))
        left, up = cos * left + sin * up, cos * up - sin * left
        cos, sin = math.cos(math.radians(leg.bend)), math.sin(math.radians(leg.bend))
        along, left = cos * along + sin * left, cos * left - sin * along
    return "".join(fields)
