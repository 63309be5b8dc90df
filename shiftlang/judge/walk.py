"""A rota as one crew lives it, day after day from the start.

Rules read days only through `Walk`, so the same rules judge a cycle and a dated plan.
"""

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import count, pairwise
from math import lcm
from operator import attrgetter
from typing import ClassVar, NamedTuple

from shiftlang.model.clock import DAY
from shiftlang.model.rules import OFF, DaySet, Pattern
from shiftlang.model.shift import Shift, Times
from shiftlang.model.spec import OFF_NAME, Cycle, Rota, Spec
from shiftlang.model.staff import Staff

# A row of the whole rota and a day of that row, both counted from 0.
Cell = tuple[int, int]


class Run(NamedTuple):
    """Neighbouring days, weeks or windows. In a cycle, a run may go on round the wrap."""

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

    def later(self, days: int) -> "Pause":
        before, after, start, end = self
        return Pause(before + days, after + days, start + days * DAY, end + days * DAY)


class Miss(NamedTuple):
    """One place where a crew does not meet a rule: by how much, in words, and on which days.

    A fault of the whole cycle has no days. `marked` holds the days to mark, if not all of them.
    `by` is the distance to the limit in words, such as "3h too little", where there is a limit.
    """

    amount: Fraction | int
    message: str
    days: Sequence[int]
    marked: Sequence[int] = ()
    by: str = ""


class Walk(ABC):
    """What one crew works on `days` days in a row. A subclass knows what lies beyond them."""

    # Whether the first day follows the last.
    repeats: ClassVar[bool]

    def __init__(
        self, spec: Spec, staff: Staff | None, codes: Sequence[int], first_weekday: int
    ) -> None:
        self.spec, self.staff, self.codes = spec, staff, codes
        self.first_weekday = first_weekday
        self.days = len(codes)
        # The paid minutes of each day of leave. Its code is that of a day off.
        self.leave: Mapping[int, int] = {}

    @abstractmethod
    def code(self, day: int) -> int: ...

    @abstractmethod
    def shows(self, first: int, last: int) -> bool:
        """Whether it is known what the crew works on these two days, and between them."""

    @abstractmethod
    def occurrences(self, pattern: Pattern) -> list[int]:
        """The days on which the pattern begins."""

    @abstractmethod
    def runs_of(self, flags: Sequence[bool]) -> list[Run]:
        """The maximal runs of true flags, which stand for the walk's days, weeks or windows."""

    @abstractmethod
    def rests_after(self, moment: int) -> Iterator[Pause]:
        """The rests that end after this minute, in order. The crew must work at some time."""

    @abstractmethod
    def possible_rests(self, wanted: int) -> list[Pause]:
        """The rests, and any whose other end is not known as if it lasted the `wanted` minutes."""

    @abstractmethod
    def windows_from(self, moments: list[int], minutes: int) -> list[int]:
        """The starts of windows of this length, each moved back as far as it must be to fit."""

    @abstractmethod
    def _with_next(self, worked: list[int]) -> Iterable[tuple[int, int]]:
        """Each of these days, and the next of them."""

    @property
    def first_turn(self) -> "Walk":
        """The days that a rule sees if it does not follow weekdays."""
        return self

    def weekday(self, day: int) -> int:
        return (self.first_weekday + day) % 7

    def is_off(self, day: int) -> bool:
        return self.code(day) == OFF

    def shift(self, day: int) -> Shift:
        """The shift of a day that is worked."""
        return self.spec.shifts[shift_of(self.spec, self.code(day)) - 1]

    def name(self, day: int) -> str:
        return OFF_NAME if self.is_off(day) else self.shift(day).name

    def times(self, day: int) -> Times | None:
        return self.spec.times[self.code(day)]

    def on_standby(self, day: int) -> bool:
        times = self.times(day)
        return times is not None and times.standby

    def passes_midnight(self, day: int) -> bool:
        times = self.times(day)
        return times is not None and times.end > DAY

    def days_on(self, weekday: int) -> range:
        return range((weekday - self.first_weekday) % 7, self.days, 7)

    def windows(self, days: int, *, by_week: bool) -> list[range]:
        """The windows of so many days: one from each day, or from the start of each week."""
        firsts = self.days_on(self.spec.week_start) if by_week else range(self.days)
        return [range(day, day + days) for day in firsts if self.shows(day, day + days - 1)]

    def runs(self, day_set: DaySet) -> list[Run]:
        return self.runs_of([code in day_set for code in self.codes])

    def is_endless(self, run: Run) -> bool:
        return self.repeats and run.length == self.days

    @cached_property
    def pauses(self) -> list[Pause]:
        """The time from each shift to the next, where both have times."""
        return self._between([day for day, code in enumerate(self.codes) if code != OFF])

    @cached_property
    def duty_days(self) -> list[int]:
        """The days that rules on rest see as worked, which those of standby are not."""
        times = self.spec.times
        rest = {OFF} | {code for code, each in enumerate(times) if each and each.standby}
        return [day for day, code in enumerate(self.codes) if code not in rest]

    @cached_property
    def rests(self) -> list[Pause]:
        """The pauses as rules on rest see them: they run on through standby."""
        if not any(times and times.standby for times in self.spec.times):
            return self.pauses
        return self._between(self.duty_days)

    def _between(self, worked: list[int]) -> list[Pause]:
        pauses = []
        for day, next_day in self._with_next(worked):
            before, after = self.times(day), self.times(next_day)
            if before and after:
                start, end = day * DAY + before.end, next_day * DAY + after.start
                pauses.append(Pause(day, next_day, start, end))
        return pauses

    def _starting_on(self, weekdays: frozenset[int] | None, days: range) -> list[int]:
        return [day for day in days if weekdays is None or self.weekday(day) in weekdays]


class CycleWalk(Walk):
    """One crew's first `days` days, which repeat for ever in both directions.

    Day 0 is the first day of a week. The walk stands for `crews` crews that live the same days.
    """

    repeats = True

    def __init__(
        self, spec: Spec, cycle: Cycle, crew: int, crews: int, codes: Sequence[int]
    ) -> None:
        super().__init__(spec, cycle.staff, codes, spec.week_start)
        self.cycle, self.crew, self.crews = cycle, crew, crews

    @property
    def people(self) -> int:
        return self.crews * self.cycle.staff.crews.size

    @property
    def first_turn(self) -> "CycleWalk":
        codes = self.codes[: self.cycle.rotation.days]
        return CycleWalk(self.spec, self.cycle, self.crew, self.crews, codes)

    def code(self, day: int) -> int:
        return self.codes[day % self.days]

    def shows(self, first: int, last: int) -> bool:
        return True

    def cell(self, day: int) -> Cell:
        return cell_at(self.cycle, self.cycle.rotation.cycle_day(self.crew, day))

    def days_at(self, cycle_day: int) -> range:
        """The days on which this crew works that day of the cycle."""
        rotation = self.cycle.rotation
        first = (cycle_day - rotation.offsets[self.crew]) % rotation.days
        return range(first, self.days, rotation.days)

    def occurrences(self, pattern: Pattern) -> list[int]:
        codes, days = self.codes, self.days
        firsts = self._starting_on(pattern.weekdays, range(days))
        for step, allowed in enumerate(pattern.days):
            firsts = [day for day in firsts if codes[(day + step) % days] in allowed]
        return firsts

    def runs_of(self, flags: Sequence[bool]) -> list[Run]:
        return cyclic_runs(flags)

    def rests_after(self, moment: int) -> Iterator[Pause]:
        rests = self.rests
        first_turn, within = divmod(moment - rests[0].end, self.days * DAY)
        passed = bisect_right(rests, rests[0].end + within, key=attrgetter("end"))
        for number in count(first_turn * len(rests) + passed):
            turn, index = divmod(number, len(rests))
            yield rests[index].later(turn * self.days)

    def possible_rests(self, wanted: int) -> list[Pause]:
        return self.rests

    def windows_from(self, moments: list[int], minutes: int) -> list[int]:
        return moments

    def _with_next(self, worked: list[int]) -> Iterable[tuple[int, int]]:
        return pairwise(worked + [day + self.days for day in worked[:1]])


class WorkedCycle:
    """A cycle of a settled spec, with the shift that a rota puts on each of its days."""

    def __init__(self, spec: Spec, cycle: Cycle, cells: Sequence[int]) -> None:
        self.spec, self.cycle, self.cells = spec, cycle, cells

    def code(self, crew: int, day: int) -> int:
        """What a crew works so many days after the start, with that weekday's times."""
        cell = self.cells[self.cycle.rotation.cycle_day(crew, day)]
        return self.spec.codes_by_weekday[self.spec.weekday(day)][cell]

    @cached_property
    def rows_are_weeks(self) -> bool:
        """Whether each column falls on one weekday, for every crew and in every turn."""
        rotation = self.cycle.rotation
        return all(days % 7 == 0 for days in (rotation.days, rotation.row_days, *rotation.offsets))

    @cached_property
    def once_round(self) -> CycleWalk:
        """One turn of the cycle, which is all that a rule sees unless it follows weekdays."""
        return CycleWalk(self.spec, self.cycle, 0, len(self.cycle.rotation.offsets), self._turn(0))

    @cached_property
    def by_weekday(self) -> list[CycleWalk]:
        """Walks until cycle and week line up: one for each way in which crews meet the week.

        Four crews four days apart give one walk of 112 days; seven such crews, seven of 28.
        """
        rotation = self.cycle.rotation
        ways = [offset % 7 if rotation.days % 7 == 0 else 0 for offset in rotation.offsets]
        days, walks = lcm(rotation.days, 7), []
        for way, crews in Counter(ways).items():
            crew = ways.index(way)
            if self.spec.variants:
                codes = tuple(self.code(crew, day) for day in range(days))
            else:
                codes = self._turn(crew) * (days // rotation.days)
            walks.append(CycleWalk(self.spec, self.cycle, crew, crews, codes))
        return walks

    def walks(self, follows_weekdays: bool) -> list[CycleWalk]:
        return self.by_weekday if follows_weekdays else [self.once_round]

    @property
    def by_clock(self) -> list[CycleWalk]:
        """The walks for whatever reads times, which may differ from weekday to weekday."""
        return self.walks(bool(self.spec.variants))

    def _turn(self, crew: int) -> tuple[int, ...]:
        offset = self.cycle.rotation.offsets[crew]
        return (*self.cells[offset:], *self.cells[:offset])


def settled(spec: Spec, rota: Rota) -> Spec:
    """As `spec.settled_by(rota)`, but a spec that fits already is kept, with its caches."""
    fits = spec.settled and [*map(row_count, spec.staffs)] == [*map(len, rota.by_staff)]
    return spec if fits else spec.settled_by(rota)


def row_count(staff: Staff) -> int:
    cycles = staff.rotations
    return len(cycles) * len(cycles[0].row_starts) if cycles else 0


def worked_cycles(spec: Spec, rota: Rota) -> list[WorkedCycle]:
    """Each cycle of a settled spec, with its part of the rota."""
    cells = spec.cells(rota)
    return [WorkedCycle(spec, cycle, cells[cycle.cells]) for cycle in spec.cycles]


def shift_of(spec: Spec, code: int) -> int:
    """The code of the shift itself, where `code` may be that of its times on some weekdays."""
    variant = code - len(spec.shifts) - 1
    return code if variant < 0 else spec.variants[variant].shift


def cell_at(cycle: Cycle, cycle_day: int) -> Cell:
    row, day = divmod(cycle_day, cycle.rotation.row_days)
    return cycle.first_row + row, day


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
