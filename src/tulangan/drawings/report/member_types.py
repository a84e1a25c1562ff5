"""Members that share a mark, and their calculations. The same form serves every kind of member."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from tulangan.detailing.model.check import Check
from tulangan.detailing.model.text import Text
from tulangan.detailing.outcomes import sorted_marks
from tulangan.drawings.report.document import Cell, Document, toned
from tulangan.drawings.report.formulas import calculation, calculations, ratio, symbols

# In mm: the height of a type's chart where it is worked in full, and where in brief.
_CHART, _SMALL_CHART = 54.0, 41.0


class Designed(Protocol):
    @property
    def mark(self) -> str: ...
    @property
    def checks(self) -> tuple[Check, ...]: ...


@dataclass(frozen=True)
class MemberType:
    """`checks` holds the worst of each rule with its member, and `worst` the worst of those."""

    mark: str
    members: tuple[int, ...]
    checks: tuple[tuple[Check, int], ...]

    @property
    def worst(self) -> tuple[Check, int]:
        return max(self.checks, key=lambda c: (not c[0].ok, c[0].rule.strength, c[0].ratio))

    @property
    def member(self) -> int:
        """The one that stands for the type: the worst in bending, or else in anything."""
        bending = [c for c in self.checks if c[0].rule.strength and "kNm" in c[0].rule.unit]
        return max(bending, key=lambda c: c[0].ratio, default=self.worst)[1]

    @property
    def failing(self) -> frozenset[str]:
        return frozenset(check.rule.id for check, _ in self.checks if not check.ok)

    @property
    def utilisation(self) -> float:
        return self.worst[0].ratio


@dataclass(frozen=True)
class Presenter:
    """How one kind of member is shown; each function takes a member's index.

    `row` fills `heads` in the list of types. `likeness` names what types have in common that makes
    the calculation of one stand for the others. At most `in_full` types are worked in full,
    each after `introduce`. `chart` also takes a height, and gives a figure with its caption.
    """

    title: Text
    heads: Sequence[Cell]
    columns: str
    row: Callable[[int], Sequence[Cell]]
    place: Callable[[int], str]
    likeness: Callable[[int], object]
    in_full: int
    notation: Text
    introduce: Callable[[int], None] | None = None
    chart: Callable[[int, float], tuple[bytes, str] | None] | None = None


def member_types(designs: Sequence[Designed]) -> list[MemberType]:
    members: defaultdict[str, list[int]] = defaultdict(list)
    worst: defaultdict[str, dict[str, tuple[float, Check, int]]] = defaultdict(dict)
    for index, design in enumerate(designs):
        if design.checks:
            members[design.mark].append(index)
        for check in design.checks:
            held, value = worst[design.mark].get(check.rule.id), check.ratio
            if held is None or value > held[0]:
                worst[design.mark][check.rule.id] = value, check, index
    return [
        MemberType(mark, tuple(members[mark]), tuple(found[1:] for found in worst[mark].values()))
        for mark in (*sorted_marks(members), *([""] if "" in members else []))
    ]


def present(doc: Document, designs: Sequence[Designed], presenter: Presenter) -> None:
    """The list of types, the chosen ones in full, and the governing rule of each of the rest."""
    if not (found := member_types(designs)):
        return
    doc.heading(1, presenter.title.en, presenter.title.id)
    heads = [*doc.heads("Type|No.", "Tipe|Jml"), *presenter.heads, doc.t("Ratio", "Rasio"), ""]
    rows = (
        [
            toned(member_type.mark, "strong"),
            str(len(member_type.members)),
            *presenter.row(member_type.member),
            ratio(doc, member_type.utilisation, not member_type.failing),
            doc.verdict(not member_type.failing),
        ]
        for member_type in found
    )
    doc.table(f"< > {presenter.columns} > <", heads, rows)
    doc.add("note", text=symbols(doc.say(presenter.notation)))
    chosen = worked_in_full(found, presenter.likeness, presenter.in_full)
    for member_type in found:
        if member_type.mark in chosen:
            doc.heading(2, f"Type {member_type.mark}", f"Tipe {member_type.mark}")
            if presenter.introduce:
                presenter.introduce(member_type.member)
            _chart(doc, member_type, presenter, _CHART)
            calculations(doc, ((check, presenter.place(i)) for check, i in member_type.checks))
    if rest := [member_type for member_type in found if member_type.mark not in chosen]:
        _in_brief(doc, rest, presenter)


def _chart(doc: Document, member_type: MemberType, presenter: Presenter, height: float) -> None:
    if drawn := presenter.chart and presenter.chart(member_type.member, height):
        figure, caption = drawn
        caption = f"{member_type.mark}, {presenter.place(member_type.member)}: {caption}"
        doc.figure(figure, caption, caption)


def _in_brief(doc: Document, rest: Sequence[MemberType], presenter: Presenter) -> None:
    doc.heading(2, "The other types", "Tipe lainnya")
    doc.text(
        "The governing rule of each. results.json holds every rule for every element.",
        "Ketentuan yang menentukan pada tiap tipe. Semua ketentuan untuk tiap elemen ada di "
        "results.json.",
    )
    for member_type in rest:
        check, member = member_type.worst
        also = [other for other, _ in member_type.checks if not other.ok and other is not check]
        calculation(doc, check, presenter.place(member), member_type.mark, also)
        _chart(doc, member_type, presenter, _SMALL_CHART)


def worked_in_full(
    found: Sequence[MemberType], likeness: Callable[[int], object], most: int
) -> set[str]:
    """First those that fail in a new way, then one of each likeness, then the most used."""
    by_use = sorted(found, key=lambda member_type: -member_type.utilisation)
    failing: set[str] = set()
    chosen = []
    for member_type in by_use:
        if member_type.failing - failing:
            failing |= member_type.failing
            chosen.append(member_type)
    shown = {likeness(member_type.member) for member_type in chosen}
    for member_type in by_use:
        if likeness(member_type.member) not in shown:
            shown.add(likeness(member_type.member))
            chosen.append(member_type)
    return set(list(dict.fromkeys(member_type.mark for member_type in (*chosen, *by_use)))[:most])
