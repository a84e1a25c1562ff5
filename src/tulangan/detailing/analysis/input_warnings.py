"""Inputs that ask less of the building than the codes do. They are used, with a warning."""

from collections.abc import Iterator

from tulangan.detailing.analysis.loads.gravity import KPA
from tulangan.detailing.model.analysis import LoadsUsed
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.text import Notice, Text
from tulangan.detailing.settings.schema import Settings
from tulangan.detailing.sni.sni1727.live import LEAST_ROOF_LIVE, USES
from tulangan.detailing.sni.sni2847 import stiffness

_MOST_STIFFNESS = {
    "beam_stiffness": stiffness.BEAM,
    "column_stiffness": stiffness.COLUMN,
    "wall_stiffness": stiffness.UNCRACKED_WALL,
}
_ROUNDING = 0.97  # 240 kg/m² stands for 2.40 kPa


def input_warnings(frame: Frame, settings: Settings, loads: LoadsUsed) -> Iterator[Notice]:
    light = sorted(
        {
            floor.use
            for floor in loads.floors
            if (floor.load.live - floor.partitions + floor.load.roof) / KPA
            < _ROUNDING * (USES[floor.use].live if floor.use in USES else LEAST_ROOF_LIVE)
        }
    )
    if light:
        names = ", ".join(light)
        message = Text(
            f"The live load given is below the least of SNI 1727 Tabel 4.3-1 for: {names}. "
            "It is used as given.",
            f"Beban hidup yang diberikan kurang dari minimum SNI 1727 Tabel 4.3-1 untuk: {names}. "
            "Nilai itu dipakai apa adanya.",
        )
        yield Notice("live-load-low", message)
    stiff = [key for key, most in _MOST_STIFFNESS.items() if getattr(settings.analysis, key) > most]
    if stiff:
        keys = ", ".join(f"analysis.{key}" for key in stiff)
        message = Text(
            f"{keys}: stiffer than the sections of SNI 2847 6.6.3.1.1, so drift and P-delta "
            "effects come out smaller. SNI 1726 7.7.3 asks for cracked sections.",
            f"{keys}: lebih kaku daripada penampang SNI 2847 6.6.3.1.1, sehingga simpangan dan "
            "efek P-delta mengecil. SNI 1726 7.7.3 mensyaratkan penampang retak.",
        )
        yield Notice("stiffness-high", message)
    if frame.panels and not carries_walls(frame, settings):
        message = Text(
            "No masonry or facade loads the frame: none is modelled, and neither "
            "loads.perimeter_wall nor a line_load is given. Give them, unless floor_dead holds "
            "their weight.",
            "Tidak ada dinding pasangan atau fasad yang membebani rangka: tidak dimodelkan, dan "
            "loads.perimeter_wall maupun line_load tidak diisi. Isikan, kecuali beratnya sudah "
            "termasuk dalam floor_dead.",
        )
        yield Notice("no-wall-load", message)


def carries_walls(frame: Frame, settings: Settings) -> bool:
    """Whether the model or the project file puts non-structural walls on the frame."""
    return bool(
        settings.loads.perimeter_wall
        or any(entry.line_load for entry in settings.override)
        or any(burden.source in ("masonry", "wall") for burden in frame.burdens)
    )
