"""Writes the user's own file again, with the bars and the verdicts added."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from tulangan.detailing.ifc import emit
from tulangan.detailing.ifc.emit import Entities, label
from tulangan.detailing.ifc.opening import open_model
from tulangan.detailing.ifc.writing.bar_bodies import Bodies
from tulangan.detailing.ifc.writing.bar_data import FAILING, IFC_ROLES, Data
from tulangan.detailing.ifc.writing.earlier import split_text
from tulangan.detailing.ifc.writing.target import Target
from tulangan.detailing.model.bars import BarRole, Bars
from tulangan.detailing.model.building import Building
from tulangan.detailing.model.result import Outcome, Result, Verdict
from tulangan.detailing.model.schedule import Position
from tulangan.detailing.model.text import Language
from tulangan.detailing.outcomes import REVIEW, cautions
from tulangan.detailing.rebar.members import HOST_KINDS


def write_reinforced(source: Path | str, target: Path | str, result: Result) -> None:
    """Bars from an earlier run are replaced. All else in the source is kept, with its numbers."""
    language = result.settings.project.language
    positions = result.schedule.positions
    note = " ".join(text.of(language) for text in (*cautions(result), REVIEW))
    write_bars(
        source,
        target,
        result.bars,
        positions,
        result.building,
        result.outcomes,
        language,
        (result.status, note),
    )


def write_bars(
    source: Path | str,
    path: Path | str,
    bars: Bars,
    positions: Sequence[Position],
    building: Building,
    outcomes: Sequence[Outcome],
    language: Language,
    verdict: tuple[Verdict, str],
) -> None:
    """`verdict` is the status of the whole run, and its note."""
    model = open_model(source)
    head, kept = split_text(model)
    out = Entities(max(kept, default=0) + 1)
    target = Target(model, kept, out, building.placement)
    data = Data(target, language)
    by_guid = {outcome.element.guid: outcome for outcome in outcomes}
    _add_bars(target, data, bars, {p.mark: p for p in positions}, by_guid, language)
    sections = _resized(building)
    for host_guid, outcome in by_guid.items():
        if outcome.status != "other" and (host := target.element(host_guid)) is not None:
            data.add_verdict(f"#{host.id()}", outcome, sections.get(host_guid))
    data.add_run(*verdict)
    data.finish()
    with Path(path).open("w", encoding="utf-8", newline="\n") as stream:
        stream.write(head)
        stream.writelines(f"#{number}={body};\n" for number, body in kept.items())
        stream.writelines(out.lines)
        stream.write("ENDSEC;\nEND-ISO-10303-21;\n")


def _add_bars(
    target: Target,
    data: Data,
    bars: Bars,
    positions: Mapping[str, Position],
    outcomes: Mapping[str, Outcome],
    language: Language,
) -> None:
    bodies, warning = Bodies(target), label(FAILING.of(language))
    hosts: dict[str, _Host] = {}
    for bar_set, mark in zip(bars.sets, bars.marks, strict=True):
        host, role = hosts.get(bar_set.host), bar_set.role
        if host is None:
            host = _Host(target, bar_set.host, outcomes.get(bar_set.host))
            hosts[bar_set.host] = host
        colour = "link" if IFC_ROLES[role] == "LIGATURE" else HOST_KINDS[bar_set.member[0]]
        kind = data.kind_of(bar_set, positions[mark])
        bar = target.out.add(
            f"IFCREINFORCINGBAR({host.next_guid(role)},{target.owner},{kind.name},"
            f"{warning if host.fails else '$'},{kind.object_type},"
            f"{bodies.placement(bar_set, host.floor)},"
            f"{bodies.body(bar_set, 'failing' if host.fails else colour)},{kind.attributes})"
        )
        kind.bars.append(bar)
        host.bars.append(bar)
    for host in hosts.values():
        if host.floor:
            data.contain(host.bars, host.floor)
        if host.reference:
            data.link(host.bars, host.reference, host.guid, host.mark)


class _Host:
    """An element of the file, and the references of the bars that it has been given so far."""

    def __init__(self, target: Target, guid: str, outcome: Outcome | None) -> None:
        element = target.element(guid)
        self.guid = guid
        self.reference = None if element is None else f"#{element.id()}"
        self.floor = target.floor_of(element)
        self.mark = outcome.mark if outcome else ""
        self.fails = outcome is not None and outcome.status == "fail"
        self.bars: list[str] = []
        self._ranks: dict[BarRole, int] = {}

    def next_guid(self, role: BarRole) -> str:
        """A set keeps its GlobalId when its bars, or those of any other member, change."""
        rank = self._ranks[role] = self._ranks.get(role, 0) + 1
        return emit.guid(f"{self.guid}/{role}/{rank}")


def _resized(building: Building) -> dict[str, str]:
    sections = {
        **{column.element.guid: column.section.label for column in building.columns},
        **{beam.element.guid: f"{beam.b:.0f} x {beam.h:.0f}" for beam in building.beams},
        **{slab.element.guid: f"t = {slab.thickness:.0f}" for slab in building.slabs},
        **{wall.element.guid: f"t = {wall.thickness:.0f}" for wall in building.walls},
    }
    return {key: section for key, section in sections.items() if key in building.resized}
