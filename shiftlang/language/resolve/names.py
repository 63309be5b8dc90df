"""Shifts, templates and groups by name, and the days and patterns made of them."""

import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from shiftlang import limits
from shiftlang.diagnostics import Related, Span, input_error
from shiftlang.files import fold
from shiftlang.language.resolve import values
from shiftlang.language.resolve.builtin import BUILTIN_GROUPS
from shiftlang.language.resolve.gather import Entry, Gathered
from shiftlang.language.resolve.problems import Consequence, clash
from shiftlang.language.syntax.phrases import closest, listed, quoted
from shiftlang.language.syntax.tree import Node
from shiftlang.model.clock import duration_text, period_length
from shiftlang.model.rules import OFF, DaySet, Pattern
from shiftlang.model.shift import Shift, Times, Variant

_DAY_OFF = frozenset({OFF})
# The longest unknown name that is tried as days written with no spaces.
_MOST_LETTERS = 56


def declare(token: Node, known: dict[str, Node]) -> None:
    """Add a name to a name space, unless it is unfit or taken."""
    name = token.text
    first = known.setdefault(fold(name), token)
    if first is not token:
        hint = "choose another name" + ("" if first.text == name else "; letter case is ignored")
        message = f"The name {quoted(name)} is declared twice."
        raise clash(message, token.span, hint, first.span, "first declared here")
    if len(name) > limits.NAME_LENGTH:
        message = f"This name is longer than the limit of {limits.NAME_LENGTH} characters."
        raise input_error(message, token.span)
    if any(unicodedata.category(c)[0] not in "LMN" and c not in "_\u200c\u200d" for c in name):
        raise input_error("A name holds only letters, digits and `_`.", token.span)


def _names_in(node: Node) -> list[str]:
    return [fold(token.text) for token in node.tokens() if token.kind == "NAME"]


class Names:
    """`members` holds the names of shifts and templates, and `declared` also groups and leave."""

    def __init__(
        self,
        gathered: Gathered,
        declared: Mapping[str, Node],
        shifts: Sequence[Shift],
        members: Mapping[str, DaySet],
        variants: Sequence[Variant],
    ) -> None:
        self.shifts = shifts
        self.variants = variants
        self._gathered = gathered
        self._problems = gathered.problems
        self.declared = declared
        self._members = dict(members)
        leave = (entry.body.get("NAME") for entry in gathered.of_kind("leave"))
        self._leave = {fold(name.text) for name in leave if declared[fold(name.text)] is name}
        self._builtin: dict[str, DaySet] = {}
        self._times = dict(enumerate([s.times for s in shifts] + [v.times for v in variants], 1))
        self.work = frozenset(self._times)
        self._any = self.work | _DAY_OFF
        # The groups of shipped rule sets, by file and name.
        self._shipped: dict[tuple[str, str], DaySet] = {}
        self._untimed = [shift for shift in shifts if shift.times is None]
        self._times_asked = False
        self._members_made = 0
        self._define_groups()

    def day(self, node: Node, entry: Entry) -> DaySet:
        first = node.children[0]
        match first.kind:
            case "NAME":
                return self.named(first.text, first.span, entry)
            case "DASH" | "OFF":
                return _DAY_OFF
            case "WORK":
                return self.work
            case "ANY":
                return self._any
            case "NOT":
                return self._counted(self._any - self.day(node.get("day"), entry), node)
        return self.union(node, entry)

    def days(self, nodes: Iterable[Node], entry: Entry) -> list[DaySet]:
        """Each is tried, so that two unknown names on a line make two errors."""
        nodes, found = list(nodes), []
        for node in nodes:
            with self._problems.guard():
                found.append(self.day(node, entry))
        if len(found) < len(nodes):
            raise Consequence
        return found

    def sequence(self, holder: Node, entry: Entry) -> tuple[DaySet, ...]:
        items = holder.all("item")
        counts = (item.find("NUMBER") for item in items)
        repeats = [values.whole(count, "A repeat") if count else 1 for count in counts]
        values.within(sum(repeats), holder.span, "A pattern's length", 1, limits.PATTERN_DAYS)
        days = self.days((item.get("day") for item in items), entry)
        return tuple(day for day, times in zip(days, repeats, strict=True) for _ in range(times))

    def pattern(self, node: Node, entry: Entry) -> Pattern:
        return Pattern(self.sequence(node, entry), values.on(node))

    def named(self, name: str, span: Span, entry: Entry) -> DaySet:
        """A shipped rule set sees only its own and built-in groups, so no name can weaken a law."""
        key = fold(name)
        if entry.shipped_by and (span.file, key) in self._shipped:
            return self._shipped[span.file, key]
        if key in self.declared and not entry.shipped_by:
            if key in self._leave:
                message = f"{quoted(name)} is leave, which rules see as a day off."
                raise input_error(message, span, "write `off`")
            if key not in self._members:
                raise Consequence
            return self._members[key]
        if key in BUILTIN_GROUPS:
            self.need_times(f"The group `{key}`", entry)
            return self._builtin_group(key)
        if key in self._gathered.doubtful_names or self._problems.damaged() or not self.declared:
            raise Consequence
        hint = self._advice(name)
        if entry.body.kind == "cycle_pattern" and not hint.startswith("did you mean"):
            hint += "; `shiftlang patterns` lists the well-known rotations"
        raise input_error(f"There is no shift or group {quoted(name)}.", span, hint)

    def need_times(self, what: str, entry: Entry) -> None:
        """Missing times are one mistake, however many rules need them."""
        if not self._untimed or self._times_asked:
            return
        self._times_asked = True
        names = values.names_text([shift.name for shift in self._untimed])
        lack = f"shift {names} has" if len(self._untimed) == 1 else f"shifts {names} have"
        message = f"{'This rule set' if entry.shipped_by else what} needs times, but {lack} none."
        hint = f"add them, as in `shift {self._untimed[0].name} 06:00-14:00`"
        places = [Related(shift.span, "declared without times") for shift in self._untimed[:3]]
        self._problems.add(message, entry.blame, hint, *places)

    def _builtin_group(self, key: str) -> DaySet:
        if key not in self._builtin:
            self._builtin[key] = self._whose_times(BUILTIN_GROUPS[key].holds)
        return self._builtin[key]

    def _whose_times(self, fit: Callable[[Times], bool]) -> DaySet:
        return frozenset(code for code, times in self._times.items() if times and fit(times))

    def _group(self, entry: Entry) -> DaySet:
        node = entry.body.children[-1]
        if node.kind == "days":
            return self.union(node, entry)
        self.need_times(f"`{node.kind}`", entry)
        minutes = values.duration(node.get("DURATION"))
        if node.kind == "lasting":
            return self._counted(self._whose_times(lambda times: times.length > minutes), node)
        start, end = values.period(node.get("period"))
        length = period_length(start, end)
        if not 0 < minutes <= length:
            message = f"A shift can cover from 1min to {duration_text(length)} of this period."
            raise input_error(message, node.get("DURATION").span)
        found = self._whose_times(lambda times: times.minutes_in(start, length) >= minutes)
        return self._counted(found, node)

    def _advice(self, name: str) -> str:
        labels = {shift.label: shift.name for shift in self.shifts if shift.label}
        known = [token.text for token in self.declared.values()]
        stem = name.rstrip("0123456789")
        if sum(fold(shift.name) == fold(stem) for shift in self.shifts) > 1:
            return f"shift types are numbered only after the design; name the template, `{stem}`"
        if meant := {"max": "at most", "min": "at least"}.get(fold(name)):
            return f"did you mean `{meant}`?"
        if fold(stem) == "x" and stem != name:
            return f"did you mean `*{name[1:]}`?"
        # Written rotas often mark a day off with O or X.
        days = [c if fold(c) in self.declared else "-" if c in "OXox" else "" for c in name]
        if 1 < len(name) <= _MOST_LETTERS and all(days) and set(days) != {"-"}:
            return f"did you mean `{' '.join(days)}`?"
        if close := closest(name, [*labels, *BUILTIN_GROUPS, "work", "off", "any", *known]):
            return f"did you mean `{close if close in known else labels.get(close, close)}`?"
        return f"the spec declares {values.names_text(known)}"

    def union(self, holder: Node, entry: Entry) -> DaySet:
        parts = {id(day): day for day in self.days(holder.all("day"), entry)}
        return self._counted(frozenset().union(*parts.values()), holder)

    def _counted(self, day: DaySet, node: Node) -> DaySet:
        """A design can have thousands of shift types, and each set of them takes memory."""
        self._members_made += len(day)
        if self._members_made > limits.DAY_SET_MEMBERS:
            message = (
                f"Groups, brackets and `not` hold more than the limit of "
                f"{limits.DAY_SET_MEMBERS:,} shifts in all."
            )
            raise input_error(message, node.span, "name each set once, with `group`")
        return day

    def _define_groups(self) -> None:
        """Groups may hold groups, in any order of declaration."""
        groups = {}
        for each in self._gathered.of_kind("group"):
            token = each.body.get("NAME")
            if each.shipped_by:
                self._shipped[each.span.file, fold(token.text)] = self._group(each)
            elif self.declared[fold(token.text)] is token:
                groups[fold(token.text)] = each
        needs = {
            key: [name for name in _names_in(entry.body.children[-1]) if name in groups]
            for key, entry in groups.items()
        }
        while True:
            try:
                order = list(TopologicalSorter(needs).static_order())
                break
            except CycleError as error:
                circle = error.args[1][:0:-1]
                self._report_circle([self.declared[key] for key in circle])
                caught: dict[str, list[str]] = {key: [] for key in circle}
                needs.update(caught)
                groups = {key: entry for key, entry in groups.items() if key not in caught}
        for key in order:
            if entry := groups.get(key):
                with self._problems.guard():
                    self._members[key] = self._group(entry)

    def _report_circle(self, circle: Sequence[Node]) -> None:
        others = listed([quoted(token.text) for token in circle[1:]])
        message = f"The group {quoted(circle[0].text)} holds itself"
        message += f", through {others}." if others else "."
        self._problems.add(message, circle[0].span, "list its shifts instead")
