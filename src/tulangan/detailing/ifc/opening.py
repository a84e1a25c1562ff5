"""The one place that opens an IFC file: mends its text, and refuses what cannot be trusted."""

import codecs
import re
import zipfile
import zlib
from pathlib import Path
from typing import Any

import ifcopenshell

from tulangan.detailing.errors import InputError
from tulangan.detailing.ifc.emit import escaped
from tulangan.detailing.model.text import Text

MOST_BYTES = 1_000_000_000
MOST_ELEMENTS = 100_000

_EXPORT = Text("export the model as IFC (2x3, 4 or 4.3)", "ekspor model sebagai IFC (2x3, 4, 4.3)")
_AGAIN = Text("export it again", "ekspor ulang modelnya")
_NO_IFC = Text("is not an IFC file", "bukan berkas IFC")
_FOREIGN = (
    (
        b"\xd0\xcf\x11\xe0",
        Text("is a Revit or Office document", "adalah dokumen Revit atau Office"),
    ),
    (b"AC10", Text("is an AutoCAD drawing", "adalah gambar AutoCAD")),
    (b"%PDF", Text("is a PDF document", "adalah dokumen PDF")),
    (b"<?xml", Text("is XML, which is not read", "adalah XML, yang tidak didukung")),
)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"I\0S\0O\0", "utf-16-le"),
    (b"\0I\0S\0O", "utf-16-be"),
)
_START = re.compile(rb"(?:\s|/\*.*?\*/)*+ISO-10303-21\s*;", re.DOTALL)
_END = b"END-ISO-10303-21"
_SCHEMA = re.compile(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'")
# Drafts and addenda of a schema describe a building's elements as the schema itself does.
_SCHEMAS = (
    ("IFC2X3", b"IFC2X3"),
    ("IFC4X3", b"IFC4X3_ADD2"),
    ("IFC4X2", b"IFC4X3_ADD2"),
    ("IFC4", b"IFC4"),
)
_CLASSES = ("IfcBeam", "IfcColumn", "IfcSlab", "IfcWall", "IfcFooting")
_MEMBER = re.compile(
    rb"=\s*IFC(?:BEAM|COLUMN|SLAB|WALL|FOOTING)(?:STANDARDCASE|ELEMENTEDCASE)?\s*\(\s*'"
)
_CONTAINED = re.compile(
    rb"IFCRELCONTAINEDINSPATIALSTRUCTURE\s*\((?:'[^']*+'|[^'(;])*+\(([#\d,\s]*+)\)"
)
_COMMENT = re.compile(rb"('[^']*+')|/\*.*?\*/", re.DOTALL)
_BACKSLASH = re.compile(
    r"\\(?:\\|X[24]\\(?:[0-9A-Fa-f]{4})*+\\X0\\|X\\[0-9A-Fa-f]{2}|S\\[^\\']|S\\|P[A-I]\\)?"
)
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")


def open_model(path: Path | str) -> Any:
    """The parsed file. Raises `InputError` unless it is a whole IFC file within the limits."""
    path = Path(path)
    data = _step_text(_content(path), path.name)
    declared = len(_MEMBER.findall(data))
    if declared > MOST_ELEMENTS:
        raise _refusal(
            path.name,
            Text(
                f"has {declared:,} beams, columns, slabs, walls and footings, over the limit of "
                f"{MOST_ELEMENTS:,}",
                f"memuat {declared} balok, kolom, pelat, dinding, dan fondasi, melebihi batas "
                f"{MOST_ELEMENTS}",
            ),
            Text("export one building at a time", "ekspor satu bangunan saja"),
        )
    damaged = _refusal(
        path.name,
        Text("is damaged and cannot be read in full", "rusak dan tidak terbaca utuh"),
        _AGAIN,
    )
    try:
        model = ifcopenshell.file.from_string(_for_parser(data))
        parsed = sum(len(model.by_type(name)) for name in _CLASSES)
    except Exception as error:  # the parser raises several unrelated types
        raise damaged from error
    if parsed < declared:
        declared = len(_MEMBER.findall(_COMMENT.sub(rb"\1", data)))
    if parsed < declared or _lacks_elements(data, model):
        raise damaged
    return model


def _refusal(name: str, cause: Text, advice: Text) -> InputError:
    message = Text(f"{name} {cause.en}; {advice.en}.", f"{name} {cause.id}; {advice.id}.")
    return InputError(message, "model")


def _lacks_elements(data: bytes, model: Any) -> bool:
    """Whether a storey lists an element that the text does not hold; the parser lets that pass."""
    for listed in _CONTAINED.findall(data):
        for number in re.findall(rb"\d{1,9}", listed):
            try:
                model.by_id(int(number))
            except RuntimeError:
                if not re.search(rb"#%s\s*=" % number, data):
                    return True
    return False


def _content(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise InputError(f"There is no file {path}; give the path of an IFC model.", "model")
        _check_size(path.stat().st_size, path.name)
        with path.open("rb") as stream:
            if stream.read(2) == b"PK":
                return _unpacked(path)
        return path.read_bytes()
    except OSError as error:
        raise InputError(
            f"{path.name} cannot be read ({error.strerror}); check that you may open it.", "model"
        ) from error


def _check_size(size: int, name: str) -> None:
    if size > MOST_BYTES:
        held, most = f"{size / 1e6:.0f} MB", f"{MOST_BYTES / 1e6:.0f} MB"
        raise _refusal(
            name,
            Text(f"holds {held}, over the limit of {most}", f"berisi {held}, melebihi {most}"),
            Text("export the structure alone", "ekspor strukturnya saja"),
        )


def _unpacked(path: Path) -> bytes:
    try:
        with zipfile.ZipFile(path) as archive:
            models = [
                entry
                for entry in archive.infolist()
                if entry.filename.lower().endswith(".ifc") and "__MACOSX/" not in entry.filename
            ]
            if len(models) != 1:
                raise _refusal(
                    path.name,
                    Text(
                        f"is an archive with {len(models)} IFC files",
                        f"adalah arsip berisi {len(models)} berkas IFC",
                    ),
                    Text(
                        "give one IFC file, or an archive that holds exactly one",
                        "berikan satu berkas IFC, atau arsip yang berisi tepat satu",
                    ),
                )
            _check_size(models[0].file_size, path.name)
            with archive.open(models[0]) as stream:
                return stream.read(models[0].file_size + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise _refusal(
            path.name,
            Text("is a damaged or locked archive", "adalah arsip yang rusak atau terkunci"),
            Text("unpack it and give the IFC file", "buka arsipnya, lalu berikan berkas IFC-nya"),
        ) from error


def _step_text(data: bytes, name: str) -> bytes:
    """The STEP text from its first keyword to its last, in an encoding that extends ASCII."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            data = data.decode(encoding, errors="replace").encode()
            break
    data = data.removeprefix(codecs.BOM_UTF8)
    if not data or data.isspace():
        raise _refusal(name, Text("is empty", "kosong"), _AGAIN)
    start = _START.match(data)
    if start is None:
        known = (what for magic, what in _FOREIGN if data.startswith(magic))
        raise _refusal(name, next(known, _NO_IFC), _EXPORT)
    end = data.rfind(_END)
    if end < 0:
        cause = Text(
            "is cut short, as its last line is missing", "terpotong: baris akhirnya hilang"
        )
        raise _refusal(name, cause, _AGAIN)
    schema = _SCHEMA.search(data)
    found = schema[1].decode("ascii", errors="replace")[:30] if schema else "none"
    known_as = next((as_ for prefix, as_ in _SCHEMAS if found.upper().startswith(prefix)), None)
    if schema is None or known_as is None:
        cause = Text(
            f"has the schema {found!r}, which is not read",
            f"memakai skema {found!r}, yang tidak didukung",
        )
        raise _refusal(name, cause, _EXPORT)
    header, rest = data[start.end() : schema.start(1)], data[schema.end(1) : end]
    return b"".join((b"ISO-10303-21;", header, known_as, rest, _END, b";\n"))


def _for_parser(data: bytes) -> str:
    """Raw letters outside ASCII, and lone backslashes, become the escapes that the parser needs."""
    try:
        text = data.decode()
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    text = _BACKSLASH.sub(lambda m: m[0] * 2 if m[0] == "\\" else m[0], text.replace("\0", ""))
    return text if text.isascii() else _NOT_ASCII.sub(lambda run: escaped(run[0]), text)
