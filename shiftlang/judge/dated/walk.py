"""A person's dates as they stand. What lies beyond them is taken as suits the rule."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import groupby, pairwise

from shiftlang.judge.walk import Pause, Run, Walk
from shiftlang.model.clock import DAY
from shiftlang.model.dated import DatedPlan, Person
from shiftlang.model.rules import OFF, Pattern
from shiftlang.model.spec import Spec

_FOR_EVER = 10**9


class DatedWalk(Walk):
    """Known days in a row, from day `start` of the plan. Days beyond them read as days off."""

    repeats = False

    def __init__(self, spec: Spec, plan: DatedPlan, person: Person, days: range) -> None:
        first_weekday = plan.date(days.start).weekday()
        shifts = {shift.name: code for code, shift in enumerate(spec.shifts, 1)}
        leave = {each.name: each.paid for each in spec.leaves}
        names = [name or "" for name in person.days[days.start : days.stop]]
        codes = [
            spec.codes_by_weekday[day % 7][shifts.get(name, OFF)]
            for day, name in enumerate(names, first_weekday)
        ]
        staff = next((each for each in spec.staffs if each.name == person.staff), None)
        super().__init__(spec, staff, codes, first_weekday)
        self.start = days.start
        self.leave = {day: leave[name] for day, name in enumerate(names) if name in leave}

    def code(self, day: int) -> int:
        return self.codes[day] if 0 <= day < self.days else OFF

    def shows(self, first: int, last: int) -> bool:
        return first >= 0 and last < self.days

    def occurrences(self, pattern: Pattern) -> list[int]:
        codes = self.codes
        firsts = self._starting_on(pattern.weekdays, range(self.days - len(pattern.days) + 1))
        for step, allowed in enumerate(pattern.days):
            firsts = [day for day in firsts if codes[day + step] in allowed]
        return firsts

    def runs_of(self, flags: Sequence[bool]) -> list[Run]:
        return [Run(days.start, len(days)) for days in stretches(flags)]

    def rests_after(self, moment: int) -> Iterator[Pause]:
        rests, ends = self._open_rests
        return map(rests.__getitem__, range(bisect_right(ends, moment), len(rests)))

    def possible_rests(self, wanted: int) -> list[Pause]:
        if not self.duty_days:
            return []
        first, *inner, last = self._open_rests[0]
        # The first rest began before the first day, or after a night shift that ran into it.
        overhang = max(times.end - DAY for times in self.spec.times if times)
        starts = sorted({min(first.end - wanted, latest) for latest in (0, max(overhang, 0))})
        end = max(last.start + wanted, self.days * DAY)
        return [*(first._replace(start=at) for at in starts), *inner, last._replace(end=end)]

    def windows_from(self, moments: list[int], minutes: int) -> list[int]:
        latest = self.days * DAY - minutes
        return list(dict.fromkeys(min(at, latest) for at in moments)) if latest >= 0 else []

    def _with_next(self, worked: list[int]) -> Iterable[tuple[int, int]]:
        return pairwise(worked)

    @cached_property
    def _open_rests(self) -> tuple[list[Pause], list[int]]:
        """The rests, with one before the first shift and one after the last; and their ends."""
        first, last = self.duty_days[0], self.duty_days[-1]
        first_times, last_times = self.times(first), self.times(last)
        assert first_times and last_times
        rests = [
            Pause(-1, first, -_FOR_EVER, first * DAY + first_times.start),
            *self.rests,
            Pause(last, self.days, last * DAY + last_times.end, _FOR_EVER),
        ]
        return rests, [rest.end for rest in rests]


def walks_of(spec: Spec, plan: DatedPlan, person: Person) -> list[DatedWalk]:
    """One for each stretch of days that the plan shows of the person."""
    known = stretches(name is not None for name in person.days)
    return [DatedWalk(spec, plan, person, days) for days in known]


def stretches(flags: Iterable[bool]) -> Iterator[range]:
    """The places of true flags in a row: yes, yes, no, yes gives range(0, 2) and range(3, 4)."""
    first = 0
    for flag, run in groupby(flags):
        end = first + len(list(run))
        if flag:
            yield range(first, end)
        first = end
