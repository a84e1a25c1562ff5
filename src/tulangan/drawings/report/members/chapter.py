"""The form of a chapter on members: a list of the types, then their calculations."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import ClassVar, NamedTuple

from tulangan.detailing.model.bars import MemberKind
from tulangan.detailing.model.result import Result
from tulangan.detailing.model.text import Text
from tulangan.detailing.rebar.members import MemberDesign, level_of, member_designs
from tulangan.drawings.locations import Locator
from tulangan.drawings.members import failed_rules
from tulangan.drawings.report.document import Cell, Document, toned
from tulangan.drawings.report.formulas import calculation, calculations, ratio, symbols
from tulangan.drawings.report.members.types import MemberType, member_types, worked_in_full

# In mm: the height of a type's chart where it is worked in full, and where in brief.
_CHART, _SMALL_CHART = 54.0, 41.0


class Chart(NamedTuple):
    svg: bytes
    caption: str


class MemberChapter(ABC):
    """A subclass describes one kind of member. Its methods take a member's index."""

    kind: ClassVar[MemberKind]
    title: ClassVar[Text]
    heads: ClassVar[Text]  # of the list of types, as `Document.heads` takes them
    columns: ClassVar[str]  # and as `Document.table` does
    notation: ClassVar[Text]  # names in braces are set as symbols
    most_in_full: ClassVar[int]  # types that are worked through every rule

    def __init__(self, doc: Document, result: Result) -> None:
        self.doc, self.result, self.frame = doc, result, result.frame
        self.locator = Locator(result.frame)

    @abstractmethod
    def row(self, index: int) -> list[str]:
        """Its cells under `heads`."""

    @abstractmethod
    def place(self, index: int) -> str:
        """Its level and grid lines."""

    @abstractmethod
    def likeness(self, index: int) -> Hashable:
        """Equal for types so alike that the calculation of one stands for the others."""

    def introduce(self, index: int) -> None:
        """Writes what comes before a full calculation."""
        return

    def chart(self, index: int, height: float) -> Chart | None:
        return None

    def designs(self) -> Sequence[MemberDesign]:
        return member_designs(self.result.design)[self.kind]

    def place_name(self, index: int, grid: str) -> str:
        level = level_of((self.kind, index), self.frame)
        return f"{self.frame.levels[level].name}, {self.doc.t('grid', 'as')} {grid}"

    @classmethod
    def write(cls, doc: Document, result: Result) -> None:
        """The list of types, the chosen ones in full, and the governing rule of the rest."""
        chapter = cls(doc, result)
        if not (types := member_types(chapter.designs())):
            return
        doc.heading(1, cls.title.en, cls.title.id)
        chapter._list(types)
        chosen = worked_in_full(types, chapter.likeness, cls.most_in_full)
        for type_ in types:
            if type_.mark in chosen:
                chapter._in_full(type_)
        if rest := [type_ for type_ in types if type_.mark not in chosen]:
            chapter._in_brief(rest)

    def _list(self, types: Sequence[MemberType]) -> None:
        """A type may fail by a rule that is worked in another chapter; a note then names it."""
        doc, failed = self.doc, failed_rules(self.result, self.kind)
        rows: list[list[Cell]] = []
        elsewhere: defaultdict[str, list[str]] = defaultdict(list)
        for type_ in types:
            rules = {rule.id: rule for index in type_.members for rule in failed.get(index, ())}
            for rule in (rules[name] for name in rules if name not in type_.failing):
                elsewhere[f"{doc.say(rule.title)} ({rule.clause})"].append(type_.mark)
            mark, count = toned(type_.mark, "strong"), str(len(type_.members))
            used = ratio(doc, type_.utilisation, not type_.failing)
            rows.append([mark, count, *self.row(type_.member), used, doc.verdict(not rules)])
        heads = doc.heads(f"Type|No.|{self.heads.en}|Ratio|", f"Tipe|Jml|{self.heads.id}|Rasio|")
        doc.table(f"< > {self.columns} > <", heads, rows)
        label = doc.t("Fails in another chapter", "Gagal pada bab lain")
        for name, marks in elsewhere.items():
            doc.add("note", text=toned(f"{label}: {name}: {', '.join(marks)}", "fail"))
        doc.add("note", text=symbols(doc.say(self.notation)))

    def _in_full(self, type_: MemberType) -> None:
        self.doc.heading(2, f"Type {type_.mark}", f"Tipe {type_.mark}")
        self.introduce(type_.member)
        self._figure(type_, _CHART)
        calculations(self.doc, ((check, self.place(index)) for check, index in type_.checks))

    def _in_brief(self, types: Sequence[MemberType]) -> None:
        self.doc.heading(2, "The other types", "Tipe lainnya")
        self.doc.text(
            "The governing rule of each. results.json holds every rule for every element.",
            "Ketentuan yang menentukan pada tiap tipe. Semua ketentuan untuk tiap elemen ada di "
            "results.json.",
        )
        for type_ in types:
            check, member = type_.worst
            also = [other for other, _ in type_.checks if not other.ok and other is not check]
            calculation(self.doc, check, self.place(member), type_.mark, also)
            self._figure(type_, _SMALL_CHART)

    def _figure(self, type_: MemberType, height: float) -> None:
        if chart := self.chart(type_.member, height):
            caption = f"{type_.mark}, {self.place(type_.member)}: {chart.caption}"
            self.doc.figure(chart.svg, caption, caption)
