"""What each measure of a rota comes to: in all, as a mean and in windows."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import accumulate

from shiftlang.judge.walk import Run, Walk, cyclic_runs
from shiftlang.model.clock import DAY, HOUR, SATURDAY, SUNDAY
from shiftlang.model.measures import MeasureKind
from shiftlang.model.rules import OFF, Measure


def weekend_off(walk: Walk, saturday: int) -> bool:
    return walk.is_off(saturday) and walk.is_off(saturday + 1)


def full_weekend_off(walk: Walk, saturday: int) -> bool:
    return weekend_off(walk, saturday) and not walk.passes_midnight(saturday - 1)


def long_weekend(walk: Walk, saturday: int) -> bool:
    return weekend_off(walk, saturday) and (walk.is_off(saturday - 1) or walk.is_off(saturday + 2))


def sunday_off(walk: Walk, sunday: int) -> bool:
    return walk.is_off(sunday) and not walk.passes_midnight(sunday - 1)


# The weekday to which each weekly event belongs, and the test for it.
WEEKLY_EVENTS: dict[MeasureKind, tuple[int, Callable[[Walk, int], bool]]] = {
    MeasureKind.WEEKENDS_OFF: (SATURDAY, weekend_off),
    MeasureKind.FULL_WEEKENDS_OFF: (SATURDAY, full_weekend_off),
    MeasureKind.LONG_WEEKENDS: (SATURDAY, long_weekend),
    MeasureKind.SUNDAYS_OFF: (SUNDAY, sunday_off),
}


class Ring:
    """Amounts for each day, repeated for ever."""

    def __init__(self, amounts: Sequence[int]) -> None:
        self.amounts = amounts
        self.days = len(amounts)
        self._sums = [0, *accumulate(amounts)]
        self.total = self._sums[-1]

    def before(self, day: int) -> int:
        turns, rest = divmod(day, self.days)
        return turns * self.total + self._sums[rest]

    def within(self, first: int, days: int) -> int:
        return self.before(first + max(days, 0)) - self.before(first)


def names_weekdays(measure: Measure) -> bool:
    if measure.pattern:
        return measure.pattern.weekdays is not None
    return measure.kind not in (MeasureKind.SHIFTS, MeasureKind.HOURS)


def unit(measure: Measure) -> int:
    """How many of a ring's amounts make one of the measure."""
    return HOUR if measure.kind is MeasureKind.HOURS else 1


def paid_minutes(walk: Walk) -> Ring:
    paid = [0, *(shift.times.paid if shift.times else 0 for shift in walk.spec.shifts)]
    return Ring([paid[code] for code in walk.cells])


def daily(walk: Walk, measure: Measure) -> Ring:
    """The measure on each day that is counted. A pattern stands on its first day."""
    if measure.kind is MeasureKind.HOURS:
        return paid_minutes(walk)
    if measure.kind is MeasureKind.SHIFTS:
        return Ring([code != OFF for code in walk.cells])
    if measure.pattern:
        days = walk.days_counted(measure.pattern)
        firsts = set(walk.occurrences(measure.pattern, days))
        return Ring([day in firsts for day in range(days)])
    weekday, happens = WEEKLY_EVENTS[measure.kind]
    return Ring([day % 7 == weekday and happens(walk, day) for day in range(walk.period)])


def total(walk: Walk, measure: Measure) -> Fraction:
    if measure.kind is MeasureKind.WEEKEND_GAP:
        return Fraction(weekend_gap(walk).length)
    return Fraction(daily(walk, measure).total, unit(measure))


def weekend_gap(walk: Walk) -> Run:
    """The longest run of worked weekends, counted in weeks."""
    worked = [not weekend_off(walk, day) for day in range(SATURDAY, walk.period, 7)]
    return max(cyclic_runs(worked), key=lambda run: run.length, default=Run(0, 0))


class Clock:
    """Paid minutes between any two moments."""

    def __init__(self, walk: Walk) -> None:
        self._walk = walk
        self._paid = paid_minutes(walk)

    def paid(self, start: int, minutes: int) -> int:
        return self._paid_before(start + minutes) - self._paid_before(start)

    def _paid_before(self, moment: int) -> int:
        # No shift lasts over a day, so only yesterday's and today's can still be running.
        today = moment // DAY
        minutes = self._paid.before(today - 1)
        for day in (today - 1, today):
            if times := self._walk.times(day):
                minutes += min(max(moment - day * DAY - times.start, 0), times.paid)
        return minutes

    def shift_starts(self) -> list[int]:
        """The moments from which a window can hold the most."""
        days = range(self._walk.cycle)
        return [day * DAY + times.start for day in days if (times := self._walk.times(day))]

    def work_ends(self) -> list[int]:
        """The moments from which a window can hold the least."""
        ends = []
        for day in range(self._walk.cycle):
            times = self._walk.times(day)
            ends.append(day * DAY + (times.start + times.paid if times else DAY))
        return ends
