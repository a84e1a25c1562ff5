"""The result as the views need it: indexed, in one language, and with its verdicts at hand."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from tulangan.detailing.model.check import Rule
from tulangan.detailing.model.frame import Run
from tulangan.detailing.model.result import Result
from tulangan.detailing.rebar.members import Member, member_designs
from tulangan.drawings.locations import Locator
from tulangan.drawings.members import failed_rules
from tulangan.drawings.naming import listed_names
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import PAPERS
from tulangan.drawings.sheet.lettering import NORMAL, one_line
from tulangan.drawings.sheet.signs import Style
from tulangan.drawings.views.geometry.bar_index import BarIndex


class Context:
    """One for a whole set of sheets."""

    def __init__(self, result: Result) -> None:
        self.result, self.frame, self.design = result, result.frame, result.design
        self.language = result.settings.project.language
        self.paper = PAPERS[result.settings.project.sheet]
        self.bar_index = BarIndex(result.bars)
        self._designs = member_designs(result.design)
        self.locator = Locator(result.frame)

    def say(self, english: str, indonesian: str) -> str:
        return indonesian if self.language == "id" else english

    def number(self, value: float, decimals: int | None = None) -> str:
        text = f"{round(value, 2):g}" if decimals is None else f"{value:.{decimals}f}"
        return text.replace(".", ",") if self.language == "id" else text

    def grades(self, strengths: Iterable[float]) -> str:
        """Of concrete, each once."""
        return f"f'c {' / '.join(map(self.number, sorted(set(strengths))))} MPa"

    def elevation(self, z: float) -> str:
        sign = "±" if abs(z) < 0.5 else "+" if z > 0 else "-"
        return sign + self.number(abs(z) / 1000, 3)

    def level_name(self, level: int) -> str:
        return one_line(self.frame.levels[level].name)

    def storeys(self, ends: Iterable[tuple[int, int]]) -> str:
        """Pairs of levels from floor to floor, as "Level 1 to Level 4"."""
        spans: list[tuple[int, int]] = []
        for low, high in sorted(set(ends)):
            if spans and low <= spans[-1][1]:
                spans[-1] = spans[-1][0], max(high, spans[-1][1])
            else:
                spans.append((low, high))
        to = self.say("to", "s.d.")
        return ", ".join(f"{self.level_name(a)} {to} {self.level_name(b)}" for a, b in spans)

    def mark(self, member: Member) -> str:
        return self._designs[member[0]][member[1]].mark

    @cached_property
    def faults(self) -> dict[Member, list[Rule]]:
        """The rules that each failing member breaks."""
        return {
            (kind, index): rules
            for kind in self._designs
            for index, rules in failed_rules(self.result, kind).items()
        }

    @cached_property
    def spans_at(self) -> dict[int, list[int]]:
        """The spans on each node."""
        spans: defaultdict[int, list[int]] = defaultdict(list)
        for index, span in enumerate(self.frame.spans):
            for node, _ in span.nodes:
                spans[node].append(index)
        return dict(spans)

    @cached_property
    def piers_at(self) -> dict[int, list[int]]:
        piers: defaultdict[int, list[int]] = defaultdict(list)
        for index, pier in enumerate(self.frame.piers):
            for node in (*pier.bottom_nodes, *pier.top_nodes):
                piers[node].append(index)
        return dict(piers)

    def whereabouts(self, beams: Sequence[tuple[Run, range]]) -> str:
        """How many there are of these like stretches of beams, and where."""
        spans = self.frame.spans
        found = [(spans[run.spans[at[0]]].level, self.locator.beams(run, at)) for run, at in beams]
        places = self.locator.by_level(found, self.say("grid", "as"))
        return f"{len(found)} {self.say('no.', 'buah')} · {places}"

    def fails(self, members: Iterable[Member]) -> bool:
        return any(member in self.faults for member in members)

    def flagged(self, text: str, failing: bool) -> str:
        return f"{text} {self.say('FAILS', 'GAGAL')}" if failing else text

    def starred(self, member: Member) -> str:
        """Its mark on a plan, where there is no room for a word."""
        return self.mark(member) + "*" * (member in self.faults)

    def fault_lines(self, members: Iterable[Member]) -> list[str]:
        """Each rule that fails, with its clause and the marks that fail it; the commonest first."""
        marks: defaultdict[str, set[str]] = defaultdict(set)
        for member in members:
            for rule in self.faults.get(member, ()):
                marks[f"{rule.title.of(self.language)} ({rule.clause})"].add(self.mark(member))
        ranked = sorted(marks, key=lambda rule: -len(marks[rule]))
        return [
            f"* {self.say('FAILS', 'GAGAL')}: {rule}: {listed_names(marks[rule])}"
            for rule in ranked
        ]


def member_style(failing: bool, size: float = NORMAL, angle: float = 0.0) -> Style:
    return Style(size, angle=angle, bold=True, layer=Layer.FAIL if failing else Layer.TEXT)
