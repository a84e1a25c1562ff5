"""What the outputs say of the member that a set of bars belongs to."""

from collections.abc import Sequence

from tulangan.detailing.model.bars import MemberKind
from tulangan.detailing.model.design import Design
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.reinforcement import JointDesign, LiftDesign, SpanDesign
from tulangan.detailing.model.schedule import HostKind
from tulangan.detailing.model.slab_design import PanelDesign
from tulangan.detailing.model.wall_design import PierDesign

Member = tuple[MemberKind, int]
MemberDesign = SpanDesign | LiftDesign | JointDesign | PanelDesign | PierDesign

HOST_KINDS: dict[MemberKind, HostKind] = {
    "span": "beam",
    "lift": "column",
    "joint": "column",
    "panel": "slab",
    "pier": "wall",
}


def host_member(member: Member, frame: Frame) -> Member:
    """A joint is part of the column under it, or of the one on it if there is none."""
    kind, index = member
    return ("lift", frame.joints[index].lift) if kind == "joint" else member


def level_of(member: Member, frame: Frame) -> int:
    """The floor that it is part of; a column or wall goes with the floor that it stands on."""
    kind, index = member
    if kind == "span":
        return frame.spans[index].level
    if kind == "panel":
        return frame.panels[index].level
    if kind == "pier":
        return frame.nodes[frame.piers[index].bottom_nodes[0]].level
    if kind == "lift":
        return frame.nodes[frame.lifts[index].nodes[0]].level
    return frame.nodes[frame.joints[index].node].level


def member_designs(design: Design) -> dict[MemberKind, Sequence[MemberDesign]]:
    return {
        "span": design.spans,
        "lift": design.lifts,
        "joint": design.joints,
        "panel": design.panels,
        "pier": design.piers,
    }
