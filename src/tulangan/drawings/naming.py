"""Marks and names put in order and listed."""

import re
from collections.abc import Iterable
from functools import lru_cache


@lru_cache(maxsize=8192)
def natural(name: str) -> tuple[str, ...]:
    """Sorts B2 before B10."""
    return tuple(part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", name))


def listed_names(names: Iterable[str]) -> str:
    """Each once and in order, with three or more in a row as "B1–B5"."""
    rows: list[list[str]] = []
    following = None
    for name in sorted(set(names), key=natural):
        if name == following:
            rows[-1].append(name)
        else:
            rows.append([name])
        following = re.sub(r"\d+$", lambda number: str(int(number[0]) + 1), name)
    return ", ".join(_range(row[0], row[-1]) if len(row) > 2 else ", ".join(row) for row in rows)


def _range(first: str, last: str) -> str:
    return f"{first}–{last}" if first.isalnum() else f"{first} – {last}"
