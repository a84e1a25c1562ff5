"""Figures as SVG text, in mm. A plotting library would take longer than the rest of the report."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import Literal

from tulangan.drawings.sheet.lettering import font

WIDTH = 170.0
_TEXT = 2.5  # the size of the font

Points = Iterable[Sequence[float]]


def text_width(text: str) -> float:
    return float(font(False).stringWidth(text, _TEXT))


class Svg:
    """Y points down. Keyword arguments are SVG attributes, with underscores for hyphens."""

    def __init__(self, height: float) -> None:
        self.height = height
        self._parts: list[str] = []

    def path(self, points: Points, closed: bool = False, /, **looks: object) -> None:
        self._parts.append(f'<path d="M{_steps(points)}{"Z" * closed}"{attributes(**looks)}/>')

    def polygon(self, points: Points, looks: str) -> None:
        """For figures with thousands: `looks` come ready from `attributes`."""
        self._parts.append(f'<path d="M{_steps(points)}Z"{looks}/>')

    def circle(self, x: float, y: float, radius: float, /, **looks: object) -> None:
        self._parts.append(
            f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{radius:.2f}"{attributes(**looks)}/>'
        )

    def text(
        self,
        text: str,
        x: float,
        y: float,
        anchor: Literal["start", "middle", "end"] = "middle",
        upright: bool = False,
    ) -> None:
        """`y` is at mid-height."""
        place = f"translate({x:.2f} {y:.2f})" + " rotate(-90)" * upright
        self._parts.append(
            f'<text transform="{place}" y="{0.36 * _TEXT}" text-anchor="{anchor}" fill="black">'
            f"{escape(text)}</text>"
        )

    def legend(self, names: Sequence[str]) -> list[tuple[float, float]]:
        """Writes them in a row along the top. Returns the middle of the room for each sample."""
        sample, gap, y = 7.0, 5.0, 2.5
        x = (WIDTH + gap - sum(sample + text_width(name) + gap for name in names)) / 2
        places = []
        for name in names:
            places.append((x + sample / 2 - 0.7, y))
            self.text(name, x + sample, y, "start")
            x += sample + text_width(name) + gap
        return places

    def encode(self) -> bytes:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {self.height:.2f}" '
            f'font-family="DejaVu Sans" font-size="{_TEXT}" fill="none" stroke-linejoin="round">'
            f"{''.join(self._parts)}</svg>"
        ).encode()


def _steps(points: Points) -> str:
    return " ".join([f"{x:.2f},{y:.2f}" for x, y in points])


def attributes(**looks: object) -> str:
    return "".join(f' {name.replace("_", "-")}="{value}"' for name, value in looks.items())
