"""A rota as one crew lives it: day after day, from the Monday on which it starts its row."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import NamedTuple

from shiftlang.model.clock import DAY
from shiftlang.model.rules import OFF, DaySet, Pattern
from shiftlang.model.shift import Times
from shiftlang.model.spec import OFF_NAME, Rota, Spec

# A row and a day of it, both counted from 0.
Cell = tuple[int, int]


class Run(NamedTuple):
    first: int
    length: int


class Pause(NamedTuple):
    """The time between two shifts: their days, and minutes from the walk's first midnight."""

    day_before: int
    day_after: int
    start: int
    end: int

    @property
    def minutes(self) -> int:
        return self.end - self.start

    @property
    def days(self) -> range:
        return range(self.day_before, self.day_after + 1)


class Miss(NamedTuple):
    """One place where a rule is not met: by how much, in words, and the days that show it.

    A fault of the whole rota has no days. `place` names days that are not one stretch.
    """

    amount: Fraction | int
    message: str
    days: Sequence[int]
    place: str | None = None


class Walk:
    """Days count from 0, a Monday, and go on for ever in both directions."""

    def __init__(self, spec: Spec, cells: Sequence[int], crew: int = 0) -> None:
        self.spec = spec
        self.crew = crew
        self.offset = crew * spec.stagger
        self.cells = (*cells[self.offset :], *cells[: self.offset])
        self.cycle = len(cells)
        self.rows = self.cycle // spec.stagger
        self.period = lcm(self.cycle, 7)

    def code(self, day: int) -> int:
        return self.cells[day % self.cycle]

    def is_off(self, day: int) -> bool:
        return self.code(day) == OFF

    def name(self, day: int) -> str:
        code = self.code(day)
        return OFF_NAME if code == OFF else self.spec.shifts[code - 1].name

    def times(self, day: int) -> Times | None:
        code = self.code(day)
        return None if code == OFF else self.spec.shifts[code - 1].times

    def passes_midnight(self, day: int) -> bool:
        times = self.times(day)
        return times is not None and times.end > DAY

    def cell(self, day: int) -> Cell:
        return divmod((day + self.offset) % self.cycle, self.spec.stagger)

    def days_counted(self, pattern: Pattern | None) -> int:
        return self.cycle if pattern is None or pattern.weekdays is None else self.period

    def occurrences(self, pattern: Pattern, days: int) -> list[int]:
        """The days, among the first `days`, on which the pattern begins."""
        weekdays, cells, cycle = pattern.weekdays, self.cells, self.cycle
        firsts = [day for day in range(days) if weekdays is None or day % 7 in weekdays]
        for step, allowed in enumerate(pattern.days):
            firsts = [day for day in firsts if cells[(day + step) % cycle] in allowed]
        return firsts

    def runs(self, kind: DaySet) -> list[Run]:
        return cyclic_runs([code in kind for code in self.cells])

    @cached_property
    def pauses(self) -> list[Pause]:
        """The rest after each shift of one cycle, where it and the next shift have times."""
        worked = [day for day, code in enumerate(self.cells) if code != OFF]
        following = worked[1:] + [day + self.cycle for day in worked[:1]]
        pauses = []
        for day, next_day in zip(worked, following, strict=True):
            before, after = self.times(day), self.times(next_day)
            if before and after:
                start, end = day * DAY + before.end, next_day * DAY + after.start
                pauses.append(Pause(day, next_day, start, end))
        return pauses

    def staffing(self, kind: DaySet) -> list[int]:
        """The crews on such a day, for each day of a row."""
        stagger = self.spec.stagger
        return [sum(code in kind for code in self.cells[day::stagger]) for day in range(stagger)]


def distinct_walks(spec: Spec, rota: Rota) -> list[Walk]:
    """The first crew's walk, and those of crews that meet the cycle on other weekdays than it."""
    cells = spec.cells(rota)
    crews_differ = len(cells) % 7 == 0 and spec.stagger % 7 != 0
    return [Walk(spec, cells, crew) for crew in range(7 if crews_differ else 1)]


def cyclic_runs(flags: Sequence[bool]) -> list[Run]:
    """The maximal runs of true flags round a ring. Only an endless run is as long as the ring."""
    size = len(flags)
    if all(flags):
        return [Run(0, size)]
    runs = []
    for first in range(size):
        if flags[first] and not flags[first - 1]:
            length = 1
            while flags[(first + length) % size]:
                length += 1
            runs.append(Run(first, length))
    return runs
