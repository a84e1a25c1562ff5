"""The size of a main bar's 90° hook."""

from tulangan.detailing.sni.sni2847.anchorage import main_bend_diameter, main_hook_tail


def hook_radius(diameter: float) -> float:
    """Of the centre line."""
    return (main_bend_diameter(diameter) + diameter) / 2


def hook_leg(diameter: float) -> float:
    """From the corner of a 90° hook to its tip."""
    return hook_radius(diameter) + main_hook_tail(diameter)
