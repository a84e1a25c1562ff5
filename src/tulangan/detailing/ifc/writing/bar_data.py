"""The types, materials, properties and links of the bars and their hosts.

Objects that say the same thing share one property set and one relationship.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from tulangan.detailing.ifc.emit import guid, label, listed, quoted, real
from tulangan.detailing.ifc.writing.target import Floor, Target
from tulangan.detailing.model.bars import BarRole, BarSet, bar_area
from tulangan.detailing.model.result import Outcome, Verdict
from tulangan.detailing.model.schedule import ROLE_NAMES, Position
from tulangan.detailing.model.text import Language, Text
from tulangan.detailing.outcomes import shown_ratio
from tulangan.detailing.rebar.schedule.forms import bends_text, legs_text

IFC_ROLES: dict[BarRole, str] = {
    "top": "MAIN",
    "bottom": "MAIN",
    "side": "MAIN",
    "vertical": "MAIN",
    "dowel": "MAIN",
    "diagonal": "MAIN",
    "distribution": "MAIN",
    "horizontal": "SHEAR",
    "hoop": "LIGATURE",
    "crosstie": "LIGATURE",
    "spiral": "LIGATURE",
    "trimming": "EDGE",
}
FAILING = Text("FAILS: not for construction", "GAGAL: bukan untuk pelaksanaan")


@dataclass(frozen=True, slots=True)
class SetKind:
    """Sets of one mark, role, count and spacing: the attributes that they share, as STEP text.

    `attributes` are those from the tag on, and `bars` gathers the references of the sets.
    """

    name: str
    object_type: str
    attributes: str
    bars: list[str] = field(default_factory=list)


class Data:
    """Gathers what is said of each object; `finish` then writes each statement once."""

    def __init__(self, target: Target, language: Language) -> None:
        self._target, self._out, self._language = target, target.out, language
        self._sets: dict[tuple[str, BarRole, int, float | None], SetKind] = {}
        self._positions: dict[str, Position] = {}
        self._floors: dict[Floor, list[str]] = defaultdict(list)
        self._verdicts: dict[tuple[tuple[str, str], ...], list[tuple[str, str]]] = defaultdict(list)

    def kind_of(self, bar_set: BarSet, position: Position) -> SetKind:
        role, count, spacing = bar_set.role, len(bar_set.offsets), bar_set.spacing
        key = position.mark, role, count, spacing
        kind = self._sets.get(key)
        if kind is None:
            self._positions[position.mark] = position
            kind = self._sets[key] = SetKind(
                label(f"{count}D{position.diameter:g}" + (f"-{spacing:.0f}" if spacing else "")),
                label(_type_name(position)) if self._target.old_schema else "$",
                f"{label(position.mark)},{label(position.grade)},{self._sizes(position)},"
                f".{IFC_ROLES[role]}.,.TEXTURED.",
            )
        return kind

    def contain(self, bars: list[str], floor: Floor) -> None:
        self._floors[floor] += bars

    def link(self, bars: list[str], host: str, host_guid: str, host_mark: str) -> None:
        self._root("IFCRELASSIGNSTOPRODUCT", host_guid, f"$,$,{listed(bars)},$,{host}")
        said = {"HostGlobalId": _label(host_guid), "HostMark": _label(host_mark)}
        self._attach("Tulangan_Host", host_guid, said, bars)

    def add_verdict(self, host: str, outcome: Outcome, section: str | None) -> None:
        """`section` is the one designed, where it is not the one modelled."""
        language = self._language
        said = {"Mark": _label(outcome.mark), "Status": _label(outcome.status)}
        if outcome.checks:
            said["Utilisation"] = f"IFCREAL({real(shown_ratio(outcome.utilisation), 2)})"
        if outcome.status == "fail":
            said["Warning"] = _label(FAILING.of(language))
            said["FailingChecks"] = _text(
                "; ".join(
                    f"{check.rule.title.of(language)} ({check.rule.clause}): "
                    f"{shown_ratio(check.ratio):.2f}"
                    + (f", {check.remedy.of(language)}" if check.remedy else "")
                    for check in outcome.checks
                    if not check.ok
                )
            )
        if outcome.reason:
            said["Reason"] = _text(outcome.reason.of(language))
        if section:
            said["Resized"], said["DesignedSection"] = "IFCBOOLEAN(.T.)", _label(section)
        self._verdicts[tuple(said.items())].append((host, outcome.element.guid))

    def add_run(self, status: Verdict, note: str) -> None:
        """On the building: drift, for one, can fail where every member passes."""
        if whole := self._target.floor_of(None):
            said = {"Status": _label(status), "Note": _text(note)}
            self._attach("Tulangan_Result", whole.guid, said, [whole.reference])

    def finish(self) -> None:
        by_mark: dict[str, list[str]] = defaultdict(list)
        for (mark, role, count, spacing), kind in self._sets.items():
            by_mark[mark] += kind.bars
            self._describe_set(self._positions[mark], role, count, spacing, kind.bars)
        by_grade: dict[str, list[str]] = defaultdict(list)
        roles = {mark: role for mark, role, _, _ in self._sets}
        for mark, bars in by_mark.items():
            position = self._positions[mark]
            by_grade[position.grade] += [*bars, *self._describe_mark(position, roles[mark], bars)]
        for grade, objects in by_grade.items():
            rest = "" if self._target.old_schema else ",$,'steel'"
            material = self._out.add(f"IFCMATERIAL({label(grade)}{rest})")
            self._root("IFCRELASSOCIATESMATERIAL", grade, f"$,$,{listed(objects)},{material}")
        for floor, bars in self._floors.items():
            rest = f"$,$,{listed(bars)},{floor.reference}"
            self._root("IFCRELCONTAINEDINSPATIALSTRUCTURE", floor.guid, rest)
        for verdict, hosts in self._verdicts.items():
            self._attach("Tulangan_Design", hosts[0][1], dict(verdict), [h for h, _ in hosts])

    def _describe_set(
        self, position: Position, role: BarRole, count: int, spacing: float | None, bars: list[str]
    ) -> None:
        key, share = f"{position.mark}/{role}/{count}/{spacing}", self._out.shared
        said = {
            "Role": _label(ROLE_NAMES[role].of(self._language)),
            "Count": f"IFCINTEGER({count})",
        }
        if spacing:
            said["Spacing"] = self._measure(spacing)
        self._attach("Tulangan_Set", f"{role}/{count}/{spacing}/{position.mark}", said, bars)
        tail = "" if self._target.old_schema else ",$"
        number = str(count) if self._target.model.schema == "IFC4X3" else f"{count}."
        kilogram = share("IFCSIUNIT(*,.MASSUNIT.,.KILO.,.GRAM.)")
        length, mass = self._length(count * position.cut_length), count * position.bar_mass
        quantities = (
            share(f"IFCQUANTITYCOUNT('Count',$,$,{number}{tail})"),
            share(f"IFCQUANTITYLENGTH('Length',$,$,{length}{tail})"),
            share(f"IFCQUANTITYWEIGHT('Weight',$,{kilogram},{real(mass, 3)}{tail})"),
        )
        name = "'Qto_ReinforcingElementBaseQuantities'"
        found = self._root("IFCELEMENTQUANTITY", key, f"{name},$,$,{listed(quantities)}")
        self._root("IFCRELDEFINESBYPROPERTIES", f"Qto/{key}", f"$,$,{listed(bars)},{found}")

    def _describe_mark(self, position: Position, role: BarRole, bars: list[str]) -> list[str]:
        """Returns the bars' type, where the schema has one."""
        form, mark = position.form, position.mark
        said = {
            "Mark": _label(mark),
            "Diameter": self._measure(position.diameter),
            "Grade": _label(position.grade),
            "CutLength": self._measure(position.cut_length),
            "Shape": _label(form.code),
        }
        if len(form.legs) > 1 or form.legs[0].radius:
            said["Legs"] = _text(legs_text(form))
        if form.mandrel:
            said["Bends"], said["Mandrel"] = _text(bends_text(form)), self._measure(form.mandrel)
        self._attach("Tulangan_Bar", mark, said, bars)
        if self._target.old_schema:
            return []
        kind = self._root(
            "IFCREINFORCINGBARTYPE",
            mark,
            f"{label(_type_name(position))},$,$,$,$,{label(mark)},$,.{IFC_ROLES[role]}.,"
            f"{self._sizes(position)},.TEXTURED.,{label(form.code)},$",
        )
        self._root("IFCRELDEFINESBYTYPE", mark, f"$,$,{listed(bars)},{kind}")
        return [kind]

    def _attach(self, name: str, key: str, said: Mapping[str, str], objects: list[str]) -> None:
        values = listed(
            self._out.shared(f"IFCPROPERTYSINGLEVALUE('{what}',$,{value},$)")
            for what, value in said.items()
        )
        found = self._root("IFCPROPERTYSET", f"{name}/{key}", f"'{name}',$,{values}")
        self._root("IFCRELDEFINESBYPROPERTIES", f"{name}/{key}", f"$,$,{listed(objects)},{found}")

    def _root(self, kind: str, key: str, rest: str) -> str:
        identity = guid(f"{self._target.project}/{kind}/{key}")
        return self._out.add(f"{kind}({identity},{self._target.owner},{rest})")

    def _length(self, value: float) -> str:
        return real(value * self._target.length, self._target.decimals + 2)

    def _measure(self, value: float) -> str:
        return f"IFCPOSITIVELENGTHMEASURE({self._length(value)})"

    def _sizes(self, position: Position) -> str:
        area = bar_area(position.diameter) * self._target.area
        sizes = self._length(position.diameter), real(area, 2 if area > 1 else 8)
        return f"{','.join(sizes)},{self._length(position.cut_length)}"


def _type_name(position: Position) -> str:
    return f"D{position.diameter:g} ({position.mark})"


def _label(text: str) -> str:
    return f"IFCLABEL({label(text)})"


def _text(text: str) -> str:
    return f"IFCTEXT({quoted(text)})"
