"""Concrete strength from the ways in which a grade is written."""

import re
from dataclasses import dataclass
from functools import lru_cache

from tulangan.detailing.ifc.reading.vocabulary import CONCRETE_WORDS, plain, size_in
from tulangan.detailing.settings.measures import is_strength_class, k_grade_strength

DEFAULT_FC = 25.0
_WEAKEST, _STRONGEST = 8.0, 100.0
# A lone C30 or M30 is a cube strength; paired classes such as C20/25 and C40/50 have this ratio.
_CYLINDER_PER_CUBE = 0.8
_KG_PER_CM2 = 0.0981
_PSI = 0.006895
_NUMBER = r"(?<![\d.,])(\d+(?:[.,]\d+)?)"
_NO_SIZE = r"(?![\d]|\s*[x×*/]\s*\d|\s*[mc]m)"
_FC = re.compile(rf"(?<![a-z])f\W{{0,2}}ck?\W{{0,4}}{_NUMBER}{_NO_SIZE}(?!\s*(?:psi|ksi|kg))")
_WITH_UNIT = re.compile(rf"{_NUMBER}\s*(mpa|n/mm|psi|ksi)")
_KG = re.compile(rf"(?<![a-z])f\W{{0,2}}c\W{{0,4}}{_NUMBER}\s*kgf?/cm")
_PAIR = re.compile(r"(?<![a-z])c ?(\d\d)/(\d\d)(?!\d)")
_K = re.compile(rf"(?<![a-z])k[-. ]{{0,3}}([1-8](?:00|25|50|75)){_NO_SIZE}")
_C = re.compile(rf"(?<![a-z])[cm]-?([1-8][05]){_NO_SIZE}")
_AFTER_CONCRETE = re.compile(rf"(?:{CONCRETE_WORDS}|mutu|grade|bertulang)\W{{0,3}}$")
_UNITS = {"mpa": 1.0, "n/mm": 1.0, "psi": _PSI, "ksi": 1000 * _PSI}


@dataclass(frozen=True, slots=True)
class Grade:
    """`fc` is the cylinder strength in MPa, and `written` what it was read from."""

    fc: float
    written: str


@lru_cache(maxsize=4096)
def grade_in(text: str, of_material: bool) -> Grade | None:
    """In an element's name, C30 or K300 may be a column's mark, so more is asked of them there."""
    words = plain(text)

    def after_concrete(found: re.Match[str]) -> bool:
        return of_material or _AFTER_CONCRETE.search(words[: found.start()]) is not None

    if found := _KG.search(words):
        return _grade(_number(found) * _KG_PER_CM2, found)
    if found := _WITH_UNIT.search(words):
        return _grade(_number(found) * _UNITS[found[2]], found)
    if found := _FC.search(words):
        return _grade(_number(found), found)
    for found in _PAIR.finditer(words):
        if after_concrete(found) and is_strength_class(int(found[1]), int(found[2])):
            return _grade(_number(found), found)
    for found in _K.finditer(words):
        size = size_in(words)
        if after_concrete(found) or (size and "-" in found[0] and found.start() > 0):
            return _grade(k_grade_strength(_number(found)), found)
    for found in _C.finditer(words):
        if after_concrete(found):
            return _grade(_CYLINDER_PER_CUBE * _number(found), found)
    return None


def grade_of_number(value: float, pascals: float | None) -> Grade | None:
    """A strength in the file's unit of pressure or, as that is often wrong, in MPa or Pa."""
    scales = (*([pascals / 1e6] if pascals else []), 1.0, 1e-6)
    fc = next((value * s for s in scales if _WEAKEST <= value * s <= _STRONGEST), None)
    return None if fc is None else Grade(round(fc, 1), f"{round(fc, 1):g} MPa")


def _number(found: re.Match[str]) -> float:
    return float(found[1].replace(",", "."))


def _grade(fc: float, found: re.Match[str]) -> Grade | None:
    return (
        Grade(round(fc, 1), found[0].upper().replace("MPA", "MPa"))
        if _WEAKEST <= fc <= _STRONGEST
        else None
    )
