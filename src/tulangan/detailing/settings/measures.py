"""Numbers as people write them: with units, decimal commas and customary grades."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real

from tulangan.detailing.model.text import Text

_KGF = 9.81  # N
_CYLINDER_OVER_CUBE = 0.83

# For each unit of the project file, what one of each other unit is worth in it. Where a value is
# out of range, the first of them that brings it within is offered as the likely unit.
_UNITS: Mapping[str, Mapping[str, float]] = {
    "": {"%": 0.01},
    "%": {"persen": 1, "percent": 1},
    "g": {"%": 0.01, "%g": 0.01, "gal": 0.01 / _KGF, "m/s2": 1 / _KGF},
    "s": {"sec": 1, "detik": 1, "dt": 1},
    "m": {"mm": 0.001, "cm": 0.01, "meter": 1},
    "mm": {"cm": 10, "m": 1000},
    "m/s": {"km/h": 1 / 3.6, "km/jam": 1 / 3.6, "m/detik": 1, "m/dt": 1, "knot": 0.514444},
    "MPa": {"kg/cm2": _KGF / 100, "psi": 0.00689476, "kPa": 1e-3, "ksi": 6.89476, "N/mm2": 1},
    "kPa": {"kg/m2": _KGF / 1000, "N/m2": 1e-3, "Pa": 1e-3, "kN/m2": 1, "t/m2": _KGF},
    "kN/m": {"kg/m": _KGF / 1000, "N/m": 1e-3, "t/m": _KGF, "N/mm": 1},
}
_CHECK = Text("check the value and its unit", "periksa nilai dan satuannya")
_NUMBER = re.compile(r"([+-]?[\d.,]*\d[\d.,]*)(e[+-]?\d+)?(.*)")


class UnfitError(ValueError):
    """What is wrong with a value, as the rest of a sentence that begins with the key and value."""

    def __init__(self, en: str, id: str) -> None:
        super().__init__(en)
        self.text = Text(en, id)


@dataclass(frozen=True)
class Measure:
    """A number in `unit` that makes sense from `least` to `most`."""

    unit: str
    least: float
    most: float

    def read(self, given: object) -> float:
        """The value in `unit`. An UnfitError says what is wrong with it."""
        if isinstance(given, bool) or not isinstance(given, Real | str):
            raise self._no_number()
        number, factor = self._from_text(given) if isinstance(given, str) else (_real(given), 1.0)
        if not math.isfinite(number):
            raise self._no_number()
        if not self._holds(number * factor):
            hint = self._likely(number) if factor == 1 else _CHECK
            raise UnfitError(
                f"lies outside {self._span('to')}; {hint.en}",
                f"berada di luar {self._span('sampai')}; {hint.id}",
            )
        return number if factor == 1 else round(number * factor, 9)

    def _span(self, to: str) -> str:
        return f"{self.least:g} {to} {self.most:g} {self.unit}".strip()

    def _no_number(self) -> UnfitError:
        return UnfitError(
            f"is not a number; write one from {self._span('to')}",
            f"bukan angka; tulis angka dari {self._span('sampai')}",
        )

    def _holds(self, value: float) -> bool:
        return self.least <= value <= self.most

    def _likely(self, number: float) -> Text:
        for unit, factor in _UNITS[self.unit].items():
            if self._holds(number * factor):
                meant = f'"{number:g} {unit}"'
                return Text(
                    f"if it is in {unit}, write {meant}", f"bila satuannya {unit}, tulis {meant}"
                )
        return _CHECK

    def _from_text(self, text: str) -> tuple[float, float]:
        found = _NUMBER.fullmatch(squeezed(text))
        if not found or re.search(r"\d\s+\d", text):
            raise self._no_number()
        digits, exponent, unit = found.groups()
        factor = self._factor(unit)
        readings = [float(plain + (exponent or "")) for plain in _readings(digits)]
        if not readings:
            raise UnfitError(
                "is not one number; write it without thousands separators",
                "bukan satu angka; tulis tanpa pemisah ribuan",
            )
        sensible = [number for number in readings if self._holds(number * factor)]
        if len(sensible) > 1:
            first, second = sensible
            raise UnfitError(
                f"could mean {first:g} or {second:g}; write one of those",
                f"dapat berarti {first:g} atau {second:g}; tulis salah satunya",
            )
        return (sensible or readings)[0], factor

    def _factor(self, unit: str) -> float:
        known = {"": 1.0, self.unit: 1.0, **_UNITS[self.unit]}
        unit = re.sub(r"^(ton|tf)", "t", unit.replace("kgf", "kg")).replace("^", "").rstrip("'")
        for name, factor in known.items():
            if name.casefold() == unit:
                return factor
        names = ", ".join(name for name in known if name)
        raise UnfitError(
            f"has a unit that does not fit this key; use one of {names}",
            f"memakai satuan yang tidak sesuai; pakai salah satu dari {names}",
        )


class ConcreteGrade(Measure):
    """f'c, a K grade (the cube strength in kg/cm²), or a class such as C25/30."""

    def _from_text(self, text: str) -> tuple[float, float]:
        name = re.sub(r"^(mutu)?(beton)?", "", squeezed(text))
        if cube := re.fullmatch(r"k[-.]?(\d{1,4})(kg/cm2)?", name):
            return k_grade_strength(int(cube[1])), 1.0
        pair = re.fullmatch(r"c(\d\d)/(\d{2,3})", name)
        if pair and is_strength_class(int(pair[1]), int(pair[2])):
            return float(pair[1]), 1.0
        if "kg" in name:
            raise UnfitError(
                'could be a cube or a cylinder strength; write a K grade such as "K-300", '
                "or f'c in MPa",
                'dapat berarti kuat tekan kubus atau silinder; tulis mutu K seperti "K-300", '
                "atau f'c dalam MPa",
            )
        return super()._from_text(re.sub(r"(?i)^\s*f['’]?c['’]?\s*[=-]?", "", text))

    def _likely(self, number: float) -> Text:
        if 100 <= number <= 1000:
            return Text(
                f'if it is a K grade in kg/cm2, write "K-{number:g}"',
                f'bila maksudnya mutu K dalam kg/cm2, tulis "K-{number:g}"',
            )
        return super()._likely(number)


class SteelGrade(Measure):
    """A yield strength, or a grade of SNI 2052."""

    def _from_text(self, text: str) -> tuple[float, float]:
        name = squeezed(text).replace("-", "")
        if grade := re.fullmatch(r"(?:bjts|ts|bjtd)?(\d{3})[ab]?", name):
            return float(grade[1]), 1.0
        if name.startswith(("bjtp", "tp")):
            raise _plain_bar("BjTS 420B")
        if re.fullmatch(r"(u|bjtd|bjts)\d\d", name):
            raise UnfitError(
                "is a withdrawn grade that is read in several ways; write fy in MPa",
                "adalah mutu lama yang dapat diartikan berbeda-beda; tulis fy dalam MPa",
            )
        return super()._from_text(re.sub(r"(?i)^\s*fyt?\s*=?", "", text))


class BarSize(Measure):
    """A diameter, or a deformed bar's name such as D16."""

    def _from_text(self, text: str) -> tuple[float, float]:
        if squeezed(text).startswith(("ø", "p", "φ", "⌀", "∅")):
            raise _plain_bar("D10")
        return super()._from_text(re.sub(r"(?i)^\s*[ds]-?", "", text))

    def read(self, given: object) -> float:
        size = super().read(given)
        if not size.is_integer():
            raise UnfitError(
                "is not a bar size; write whole millimetres, such as 16",
                "bukan diameter tulangan; tulis dalam milimeter bulat, misalnya 16",
            )
        return size

    def _likely(self, number: float) -> Text:
        return Text("write a diameter in mm, such as 16", "tulis diameter dalam mm, misalnya 16")


def k_grade_strength(k: float) -> float:
    """f'c in MPa of a K grade, which is the cube strength in kg/cm²."""
    return round(k * _CYLINDER_OVER_CUBE * _KGF / 100, 1)


def is_strength_class(cylinder: int, cube: int) -> bool:
    """Whether the two strengths of a name such as C25/30 are in the ratio that the classes have."""
    return 1.1 * cylinder < cube < 1.34 * cylinder


def _plain_bar(instead: str) -> UnfitError:
    return UnfitError(
        "is a plain bar, which SNI 2847 allows in spirals only; name a deformed one such as "
        f'"{instead}"',
        "adalah tulangan polos, yang menurut SNI 2847 hanya boleh untuk spiral; pakai tulangan "
        f'ulir seperti "{instead}"',
    )


def squeezed(text: str) -> str:
    """Lower case, without spaces, and with ², full-width digits and dashes made plain."""
    plain = unicodedata.normalize("NFKC", text).casefold()
    return re.sub(r"[\s\u200b\ufeff]", "", re.sub("[−–‐]", "-", plain))


def _real(number: Real) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf


def _readings(digits: str) -> list[str]:
    """What the digits mean if the point is the decimal sign, and if the comma is."""
    readings = []
    for decimal, group in ((".", ","), (",", ".")):
        if re.fullmatch(rf"[+-]?(\d*|[1-9]\d{{0,2}}([{group}]\d{{3}})+)([{decimal}]\d*)?", digits):
            readings.append(digits.replace(group, "").replace(decimal, "."))
    return sorted(set(readings), key=lambda plain: (abs(float(plain)), plain))
