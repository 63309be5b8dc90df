"""Resolve the staffs, and say which of them each line is about."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from shiftlang import limits
from shiftlang.diagnostics import Diagnostic, Related, Span, input_error
from shiftlang.files import fold
from shiftlang.language.resolve import declarations, pay, values
from shiftlang.language.resolve.gather import Entry, Gathered
from shiftlang.language.resolve.names import Names, declare
from shiftlang.language.resolve.problems import UNKNOWN, Consequence, Problems, clash
from shiftlang.language.syntax.phrases import closest, quoted
from shiftlang.language.syntax.tree import Node
from shiftlang.model.pay import Extra, HourlyPay, Overtime, Pay
from shiftlang.model.rotation import Layout, Offsets, Staggered
from shiftlang.model.rules import DaySet
from shiftlang.model.staff import Crews, Staff
from shiftlang.model.words import counted

T = TypeVar("T")
LAYOUTS = ("stagger", "cycle", "fixed_rows")
# Declarations that become rules. Like any declaration, one in a staff replaces the one outside.
_RULES = ("cycle_pattern", "works", "relief")


def single(entries: Sequence[Entry], read: Callable[[Entry], T], problems: Problems) -> T | None:
    """The value of a declaration that may stand only once. None if it is missing or in error."""
    for entry in entries[1:]:
        message = f"`{entry.word}` is given twice."
        if entry.word != entries[0].word:
            message = f"`{entry.word}` and `{entries[0].word}` both say how the crews rotate."
        first = Related(entries[0].span, "first given here")
        problems.add(message, entry.span, "keep one of them", first)
    if entries:
        with problems.guard(entries[0].word):
            value = read(entries[0])
            return None if entries[1:] else value
    return None


def of_staff(name: str | None) -> str:
    """Words to follow a noun in a message: " of staff `seniors`", or none for the only staff."""
    return f" of staff {quoted(name)}" if name else ""


def no_crews(head: Entry) -> Diagnostic:
    message = f"The staff {quoted(head.body.get('NAME').text)} has no `crews` line."
    return Diagnostic(message, head.span, "add one, such as `crews 4` or `crews auto`")


class Staffs:
    """`names` has each staff's name, which is None for that of a spec with no `staff` line.

    `by_name` leaves out a staff whose crews or rotation are missing or in error. In a spec
    `for_plans`, which has no `crews` line at all, every number of crews is open.
    """

    def __init__(self, gathered: Gathered, days: Names, for_plans: bool) -> None:
        self._problems, self._days = gathered.problems, days
        self._open_crews = Span(gathered.source, 1, 1, 1) if for_plans else None
        self._lines: dict[str | None, dict[str, list[Entry]]] = {None: {}}
        for entry in gathered.entries:
            if not (entry.body.kind == "works" and entry.statement.prefer):
                lines = self._lines.setdefault(entry.staff, {})
                kind = "stagger" if entry.body.kind in LAYOUTS else entry.body.kind
                lines.setdefault(kind, []).append(entry)
        self._declared: dict[str, Node] = {}
        heads: dict[str | None, Entry | None] = {}
        for entry in gathered.of_kind("staff"):
            with self._problems.guard("staff"):
                declare(entry.body.get("NAME"), self._declared)
                heads[entry.body.get("NAME").text] = entry
        self.names = list(heads) or [None]
        self._absences = dict(self._each(gathered.of_kind("absence"), pay.absence))
        self._pay = dict(self._each(gathered.of_kind("pay"), lambda line: pay.pay(line, days)))
        self.works = {name: self._shifts(name, "works", days.work) for name in self.names}
        self.relief = {name: self._shifts(name, "relief", frozenset()) for name in self.names}
        self.by_name: dict[str | None, Staff] = {}
        for name in self.names:
            with self._problems.guard():
                self.by_name[name] = self._staff(name, heads.get(name))
        self._check_outer_lines(gathered)

    def under(self, entry: Entry) -> list[str | None]:
        """The names of the staffs that a line is about."""
        if clause := entry.body.find("from_staffs"):
            return self._named(clause, entry)
        if entry.staff:
            return [entry.staff]
        kind = entry.body.kind
        if kind not in _RULES or entry not in self._applying(None, kind):
            return self.names
        names = [name for name in self.names if entry in self._applying(name, kind)]
        return [name for name in names if kind != "relief" or self._applying(name, "absence")]

    def marked(self, entry: Entry, names: Sequence[str | None]) -> frozenset[str]:
        """A rule's `staffs`, which is empty where a line outside is about all of them."""
        if len(names) == len(self.names) and not (entry.staff or entry.body.find("from_staffs")):
            return frozenset()
        return frozenset(filter(None, names))

    def known(self, names: Sequence[str | None]) -> list[Staff]:
        return [self.by_name[name] for name in names if name in self.by_name]

    def _applying(self, name: str | None, kind: str) -> list[Entry]:
        """A staff's own declarations of a kind, or else those outside."""
        return self._lines.get(name, {}).get(kind) or self._lines[None].get(kind, [])

    def _each(self, lines: list[Entry], read: Callable[[Entry], T]) -> Iterator[tuple[Entry, T]]:
        for entry in lines:
            with self._problems.guard(entry.word):
                yield entry, read(entry)

    def _shifts(self, name: str | None, kind: str, default: DaySet) -> DaySet:
        lines = self._applying(name, kind)
        found = single(lines, lambda entry: pay.shifts(entry, self._days), self._problems)
        return default if found is None else found

    def _staff(self, name: str | None, head: Entry | None) -> Staff:
        lines = self._applying(name, "absence")
        absences = tuple(self._absences[line] for line in lines if line in self._absences)
        pay.check_absences(absences, self._problems)
        layout, crews = self._layout(name), self._crews(name, head)
        if layout is None or crews is None:
            raise Consequence
        relieved = bool(absences and self._applying(name, "relief"))
        label, span = (values.label(head.body), head.span) if head else (None, None)
        staff = Staff(crews, layout, name, label, absences, relieved, self._pay_of(name), span)
        return _with_offsets(staff, layout) if isinstance(layout, Offsets) else staff

    def _layout(self, name: str | None) -> Layout | None:
        patterns = self._applying(name, "cycle_pattern")
        single(patterns, lambda entry: entry, self._problems)
        if lines := self._applying(name, "stagger"):
            return single(lines, lambda entry: declarations.layout(entry.body), self._problems)
        if self._problems.damaged("stagger", "cycle", "fixed"):
            return None
        return Staggered(auto=bool(patterns))

    def _crews(self, name: str | None, head: Entry | None) -> Crews | None:
        lines = self._applying(name, "crews")
        least = 0 if len(self.names) > 1 else 1
        if self._open_crews:
            return Crews(least, limits.AUTO_CREWS, self._open_crews, auto=True)
        if head and not lines and not self._problems.damaged(UNKNOWN, "crews"):
            self._problems.extend((no_crews(head),))
        return single(lines, lambda entry: declarations.crews(entry.body, least), self._problems)

    def _pay_of(self, name: str | None) -> tuple[Pay, ...]:
        """Kind by kind: an inner hourly rate replaces the outer one, and keeps outer extras."""
        own = {type(line) for entry, line in self._pay.items() if name and entry.staff == name}
        lines = [
            line
            for entry, line in self._pay.items()
            if entry.staff == (name if type(line) in own else None)
        ]
        hourly = any(isinstance(line, HourlyPay) for line in lines)
        return tuple(line for line in lines if hourly or not isinstance(line, Extra | Overtime))

    def _check_outer_lines(self, gathered: Gathered) -> None:
        """Report lines that the staffs which they are about can make no use of."""
        problems = self._problems
        if self._declared:
            for entry in self._lines[None].get("crews", []):
                hint = "move it into a staff; each has crews of its own"
                problems.add("`crews` cannot stand outside, beside staffs.", entry.span, hint)
        if problems.damaged(UNKNOWN, "pay", "absence"):
            return
        for entry in gathered.of_kind("relief"):
            names = [entry.staff] if entry.staff else self.names
            if not any(self._applying(name, "absence") for name in names):
                whose = of_staff(entry.staff)
                message = f"`relief` covers for the absent, but no absence{whose} is given."
                problems.add(message, entry.span, "add a line such as `absence 20%`")
        rated = {entry.staff for entry, line in self._pay.items() if isinstance(line, HourlyPay)}
        for entry, line in self._pay.items():
            has_rate = rated & {None, entry.staff} if entry.staff else rated
            if isinstance(line, Extra | Overtime) and not has_rate:
                whose = of_staff(entry.staff)
                message = f"An extra is a share of the hourly rate{whose}, but there is none."
                problems.add(message, entry.span, "add a line such as `pay 20 per hour`")

    def _named(self, clause: Node, entry: Entry) -> list[str | None]:
        if entry.staff:
            hint = f"remove {quoted(clause.text)}, or move the line out of the staff"
            raise input_error("Demand inside a staff counts that staff.", clause.span, hint)
        known = [token.text for token in self._declared.values()]
        for token in clause.all("NAME"):
            if fold(token.text) not in self._declared:
                if self._problems.damaged():
                    raise Consequence
                hint = f"declare it with `staff {token.text} {{ … }}`"
                if close := closest(token.text, known):
                    hint = f"did you mean `{close}`?"
                raise input_error(f"There is no staff {quoted(token.text)}.", token.span, hint)
        return list(dict.fromkeys(self._declared[fold(t.text)].text for t in clause.all("NAME")))


def _with_offsets(staff: Staff, layout: Offsets) -> Staff:
    """The offsets settle an open number of crews."""
    crews, count = staff.crews, len(layout.offsets)
    if not crews.fewest <= count <= crews.most:
        number = counted(crews.fewest if count < crews.fewest else crews.most, "crew")
        if not crews.fixed:
            number = f"at {'least' if count < crews.fewest else 'most'} {number}"
        message = f"This gives {counted(count, 'offset')} for {number}{of_staff(staff.name)}."
        hint = "give one offset for each crew; two crews may have the same"
        raise clash(message, layout.span, hint, crews.span, "the crews are set here")
    return replace(staff, crews=replace(crews, fewest=count, most=count, auto=False))
