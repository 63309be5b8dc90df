"""A rotating workforce instance, and the spec that says the same."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from shiftlang import limits
from shiftlang.diagnostics import Source, Span, input_error
from shiftlang.files import fold
from shiftlang.formats.spec_lines import demand_table, is_shift_name, title_line
from shiftlang.language.resolve.values import within
from shiftlang.language.syntax.phrases import quoted
from shiftlang.model.clock import DAY, period_text
from shiftlang.model.words import counted


@dataclass(frozen=True)
class InstanceShift:
    """`times` and `block` are spelt as in a spec."""

    name: str
    demand: Sequence[int]
    times: str
    block: str


def words_by_line(source: Source) -> Iterator[Iterator[Span]]:
    """The words of each line, without its comment."""
    for number, line in enumerate(source.lines, 1):
        found = re.finditer(r"\S+", line.partition("#")[0])
        yield (Span(source, number, word.start() + 1, word.end() + 1) for word in found)


def integer(word: Span, what: str, least: int = 0, most: int = limits.NUMBER) -> int:
    if not re.fullmatch("[0-9]{1,12}", word.text):
        raise input_error(f"{what} must be a whole number, not {quoted(word.text)}.", word)
    return within(int(word.text), word, what, least, most)


def length_range(shortest: Span, longest: Span) -> str:
    low = integer(shortest, "The shortest block")
    return f"{low}..{integer(longest, 'The longest block', low)}"


def shift_times(start: Span, length: Span) -> str:
    minute = integer(start, "A shift's start in minutes", 0, DAY - 1)
    minutes = integer(length, "A shift's length in minutes", 1, DAY)
    return period_text(minute, minute + minutes)


def shift_name(word: Span, earlier: Iterable[str]) -> str:
    name = word.text.strip('"')
    if not is_shift_name(name) or len(name) > limits.NAME_LENGTH:
        hint = "a name is a letter, then letters, digits or `_`, and no reserved word"
        raise input_error(f"{quoted(name)} cannot be the name of a shift.", word, hint)
    if fold(name) in map(fold, earlier):
        raise input_error(f"Two shifts are called {quoted(name)}.", word)
    return name


@dataclass(frozen=True)
class Instance:
    """`days` is the number that gives the length of a row."""

    days: Span
    crews: int
    shifts: Sequence[InstanceShift]
    work: str
    off: str
    forbidden: Sequence[Sequence[str]]

    def lines(self) -> list[str]:
        return [
            title_line(self.days.file),
            f"crews {self.crews}",
            "",
            *(f"shift {shift.name} {shift.times}" for shift in self.shifts),
            "",
            *self._demand(),
            "",
            f"block work {self.work}",
            f"block off {self.off}",
            *(f"block {shift.name} {shift.block}" for shift in self.shifts),
            "",
            *(f"forbid {' '.join(sequence)}" for sequence in self.forbidden),
        ]

    def _demand(self) -> list[str]:
        days = len(self.shifts[0].demand)
        if days == 7:
            return demand_table({shift.name: shift.demand for shift in self.shifts})
        if any(len(set(shift.demand)) > 1 for shift in self.shifts):
            message = f"Rows of {counted(days, 'day')} have demand that differs from day to day."
            raise input_error(message, self.days, "a spec gives demand by weekday")
        demand = (f"demand {shift.name} {shift.demand[0]}" for shift in self.shifts)
        return [f"stagger {counted(days, 'day')}", *demand]
