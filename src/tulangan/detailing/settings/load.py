"""The project file and `--set`, turned into validated settings."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from tulangan.detailing.errors import InputError
from tulangan.detailing.model.text import Text
from tulangan.detailing.settings.keys import canonical
from tulangan.detailing.settings.measures import UnfitError
from tulangan.detailing.settings.schema import Settings
from tulangan.detailing.settings.source import decode, read_tables, read_value

LARGEST_PROJECT = 2_000_000  # bytes: an override for each element of a 40-storey building fits


def load_settings(path: Path | str | None = None, sets: Iterable[str] = ()) -> Settings:
    """Read a project file, if there is one, and lay `sets` such as "site.ss=0.8" over it."""
    if path is None:
        return settings_from_data({}, sets)
    try:
        with Path(path).open("rb") as file:
            content = file.read(LARGEST_PROJECT + 1)
    except OSError as error:
        raise InputError(
            f"The project file {path} cannot be opened ({error.strerror}); check the path, or "
            "write one with `tulangan init MODEL.ifc`.",
            "project",
        ) from None
    return parse_settings(content, sets)


def parse_settings(content: bytes | str, sets: Iterable[str] = ()) -> Settings:
    if len(content) > LARGEST_PROJECT:
        raise InputError(
            Text(
                f"The project file is over {LARGEST_PROJECT // 10**6} MB; check that it is the "
                "TOML file and not the model.",
                f"Berkas proyek melebihi {LARGEST_PROJECT // 10**6} MB; pastikan itu berkas TOML, "
                "bukan modelnya.",
            ),
            "project",
        )
    text = decode(content) if isinstance(content, bytes) else content
    return settings_from_data(read_tables(text), sets)


def settings_from_data(data: Mapping[str, Any], sets: Iterable[str] = ()) -> Settings:
    """Settings from tables of values, as a form or JSON gives them. A blank value is not given."""
    tables = canonical(data)
    for assignment in [sets] if isinstance(sets, str) else sets:
        _assign(tables, assignment)
    given = {
        name: [_filled(entry) for entry in table] if name == "override" else _filled(table)
        for name, table in tables.items()
    }
    try:
        return Settings.model_validate(given)
    except ValidationError as error:
        raise _refusal(error) from None


def require_site(settings: Settings) -> None:
    """Site data is never guessed."""
    missing = [key for key in ("ss", "s1") if getattr(settings.site, key) is None]
    if missing:
        names = [key.capitalize() for key in missing]
        sets = " ".join(f"--set site.{key}=VALUE" for key in missing)
        message = Text(
            f"The site's {' and '.join(names)} {'are' if len(missing) > 1 else 'is'} missing; "
            "look up the mapped value in g for the site (rsa.ciptakarya.pu.go.id) and give it "
            f"under [site] in the project file or as {sets}.",
            f"{' dan '.join(names)} lokasi belum diisi; cari nilainya dalam g pada peta gempa "
            "(rsa.ciptakarya.pu.go.id), lalu isikan di bawah [site] pada berkas proyek atau "
            f"sebagai {sets}.",
        )
        raise InputError(message, f"site.{missing[0]}")


def _assign(tables: dict[str, Any], assignment: str) -> None:
    key, equals, value = assignment.partition("=")
    table, dot, name = key.strip().rpartition(".")
    if not equals or not name:
        raise InputError(f"--set {assignment!r} is not TABLE.KEY=VALUE; write like site.ss=0.8.")
    said = canonical({table: {name: read_value(value)}} if dot else {name: read_value(value)})
    for name, entries in said.items():
        if name != "override":
            tables.setdefault(name, {}).update(entries)
        elif dot:
            raise InputError(
                f"--set {key} would apply to every element; put an [[override]] in the project "
                "file instead.",
                "override",
            )
        else:
            tables.setdefault(name, []).extend(entries)


def _filled(table: Mapping[str, Any]) -> dict[str, Any]:
    """Without its blanks. A blank selector stays, to be refused: it would select everything."""
    return {
        key: value
        for key, value in table.items()
        if key in ("guid", "type", "storey")
        or not (value is None or (isinstance(value, str) and not value.strip()))
    }


def _refusal(error: ValidationError) -> InputError:
    first = error.errors()[0]
    field = "".join(f"[{p + 1}]" if isinstance(p, int) else f".{p}" for p in first["loc"])[1:]
    cause = first.get("ctx", {}).get("error")
    why = cause.text if isinstance(cause, UnfitError) else Text(first["msg"], first["msg"])
    is_table = isinstance(first["input"], Mapping) and "." not in field
    subject = field if is_table else f"{field} = {_shown(first['input'])}"
    return InputError(Text(f"{subject} {why.en}.", f"{subject} {why.id}."), field)


def _shown(value: object) -> str:
    text = f'"{value}"' if isinstance(value, str) else str(value)
    text = "".join(filter(str.isprintable, text))
    return text if len(text) <= 60 else text[:57] + "..."
