"""report.pdf. The fonts come with typst and matplotlib, so none need be installed."""

import json
import re
import shutil
import tempfile
from importlib.resources import files
from pathlib import Path
from typing import Any

import typst

from tulangan import __version__
from tulangan.detailing.model.result import Result
from tulangan.detailing.outcomes import REVIEW
from tulangan.drawings.report import (
    basis,
    building_checks,
    closing,
    earthquake,
    first_page,
    reactions,
)
from tulangan.drawings.report.document import Document
from tulangan.drawings.report.members.beams import Beams
from tulangan.drawings.report.members.columns import Columns
from tulangan.drawings.report.members.joints import Joints
from tulangan.drawings.report.members.slabs import Slabs
from tulangan.drawings.report.members.walls import Walls
from tulangan.drawings.sheet.lettering import font_file, one_line, printable

_CHAPTERS = (
    first_page.verdict,
    first_page.contents,
    basis.model,
    basis.loads,
    earthquake.site,
    earthquake.base_shear,
    earthquake.shear_share,
    building_checks.storey_checks,
    basis.combinations,
    reactions.reactions,
    Beams.write,
    Columns.write,
    Joints.write,
    Slabs.write,
    Walls.write,
    closing.quantities,
    closing.open_points,
    closing.defaults,
    closing.signatures,
)


def write_report(result: Result, path: Path) -> None:
    doc = compose(result)
    name = one_line(result.settings.project.name or result.building.name)
    title = doc.t("Structural calculation report", "Laporan perhitungan struktur")
    data = {
        "language": doc.language,
        "title": f"{title}: {name}" if name else title,
        "header": f"{title} · {name[:60]}" if name else title,
        "stamp": doc.say(first_page.STAMPS[result.status]),
        "tone": first_page.TONES[result.status],
        "footer": f"Tulangan {__version__} · {doc.say(REVIEW)}",
        "blocks": doc.blocks,
    }
    path.write_bytes(_typeset(_settable(data), doc.images))


def compose(result: Result) -> Document:
    doc = Document(result.settings.project.language)
    for chapter in _CHAPTERS:
        chapter(doc, result)
    return doc


def _settable(data: Any) -> Any:
    """Every string on one line, in letters that the fonts have, and able to break."""
    if isinstance(data, str):
        text = printable(re.sub("[\x00-\x1f\x7f-\x9f\u2028\u2029]", " ", data))
        return re.sub(r"\S{30}(?=\S)", "\\g<0>\u200b", text) if len(text) > 30 else text
    if isinstance(data, dict):
        return {key: _settable(value) for key, value in data.items()}
    return [_settable(item) for item in data] if isinstance(data, list | tuple) else data


def _typeset(data: object, images: dict[str, bytes]) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        template = files(__package__).joinpath("template.typ").read_bytes()
        contents = {"report.typ": template, "report.json": json.dumps(data).encode(), **images}
        for name, content in contents.items():
            (folder / name).write_bytes(content)
        for bold in (False, True):
            shutil.copy(font_file(bold), folder)
        return typst.compile(
            str(folder / "report.typ"),
            font_paths=[scratch],
            ignore_system_fonts=True,
            pdf_tags=False,
        )
