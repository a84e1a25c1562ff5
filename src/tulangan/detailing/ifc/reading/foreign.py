"""Bars that the model already had, and that this program did not make."""

from typing import Any

from tulangan.detailing.ifc.emit import OWN_PREFIX
from tulangan.detailing.model.text import Notice, Text


def foreign_bars_notice(model: Any) -> Notice | None:
    """`model` is a file from `open_model`."""
    found = (str(element.GlobalId) for element in model.by_type("IfcReinforcingElement"))
    guids = tuple(guid for guid in found if not guid.startswith(OWN_PREFIX))
    if not guids:
        return None
    message = Text(
        f"The model already holds reinforcement from another program ({len(guids)} in all). It is "
        "left as it is, and is not counted in the design, the clash check or the schedule.",
        f"Model sudah memuat tulangan dari program lain ({len(guids)} objek). Tulangan itu "
        "dibiarkan, dan tidak diperhitungkan dalam desain, cek benturan, maupun daftar tulangan.",
    )
    return Notice("foreign-bars", message, guids)
