"""What each measure comes to for one crew: in all, as a mean and in windows."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import assert_never

from shiftlang.judge.walk import Run, Walk
from shiftlang.model.clock import DAY, HOUR, SATURDAY, SUNDAY
from shiftlang.model.measures import MeasureKind, Unit
from shiftlang.model.rules import OFF, Measure


def weekend_off(walk: Walk, saturday: int) -> bool:
    return walk.is_off(saturday) and walk.is_off(saturday + 1)


def full_weekend_off(walk: Walk, saturday: int) -> bool:
    return weekend_off(walk, saturday) and not walk.passes_midnight(saturday - 1)


def long_weekend(walk: Walk, saturday: int) -> bool:
    return weekend_off(walk, saturday) and (walk.is_off(saturday - 1) or walk.is_off(saturday + 2))


def sunday_off(walk: Walk, sunday: int) -> bool:
    saturday_runs_on = walk.passes_midnight(sunday - 1) and not walk.on_standby(sunday - 1)
    return (walk.is_off(sunday) or walk.on_standby(sunday)) and not saturday_runs_on


class DailyAmounts:
    """An amount for each day of a walk, with sums over any days. Past its end, it starts again."""

    def __init__(self, amounts: Sequence[int]) -> None:
        self.days = len(amounts)
        self._sums = [0, *accumulate(amounts)]
        self.total = self._sums[-1]

    def before(self, day: int) -> int:
        turns, rest = divmod(day, self.days)
        return turns * self.total + self._sums[rest]

    def within(self, first: int, days: int) -> int:
        return self.before(first + max(days, 0)) - self.before(first)


def unit(measure: Measure) -> int:
    """How many of the daily amounts make one of the measure: hours are counted in minutes."""
    return HOUR if measure.kind.traits.unit is Unit.HOURS else 1


def paid_minutes(walk: Walk) -> DailyAmounts:
    paid = [times.paid if times else 0 for times in walk.spec.times]
    minutes = [paid[code] for code in walk.codes]
    for day, leave in walk.leave.items():
        minutes[day] = leave
    return DailyAmounts(minutes)


def mean_hours(*walks: Walk) -> Fraction:
    """Paid hours in a mean week. Several walks are parts of one person's days."""
    minutes = sum(paid_minutes(walk).total for walk in walks)
    return Fraction(minutes * 7, sum(walk.days for walk in walks) * HOUR)


def adjusted_hours(*walks: Walk) -> Fraction:
    """The mean week of those who cover for the absent: 40 hours are 50 with a fifth absent."""
    staff = walks[0].staff
    if staff is None or staff.relieved:
        return mean_hours(*walks)
    excused = sum(each.share * Fraction(each.excused_minutes, HOUR) for each in staff.absences)
    return (mean_hours(*walks) - excused) / (1 - staff.absent_share)


def daily(walk: Walk, measure: Measure, *, surely: bool = False) -> DailyAmounts:
    """A measure that adds up day by day. A pattern counts on its first day.

    A weekend that depends on a day that is not known counts, unless it must be `surely` off.
    """

    def weekly(
        weekday: int, happens: Callable[[Walk, int], bool], before: int, after: int
    ) -> DailyAmounts:
        amounts = [0] * walk.days
        for day in walk.days_on(weekday):
            known = walk.shows(day - before, day + after)
            amounts[day] = happens(walk, day) and (known or not surely)
        return DailyAmounts(amounts)

    match measure.kind:
        case MeasureKind.HOURS:
            return paid_minutes(walk)
        case MeasureKind.SHIFTS:
            return DailyAmounts([code != OFF for code in walk.codes])
        case MeasureKind.COUNT:
            assert measure.pattern
            firsts = set(walk.occurrences(measure.pattern))
            return DailyAmounts([day in firsts for day in range(walk.days)])
        case MeasureKind.WEEKENDS_OFF:
            return weekly(SATURDAY, weekend_off, before=0, after=1)
        case MeasureKind.FULL_WEEKENDS_OFF:
            return weekly(SATURDAY, full_weekend_off, before=1, after=1)
        case MeasureKind.LONG_WEEKENDS:
            return weekly(SATURDAY, long_weekend, before=1, after=2)
        case MeasureKind.SUNDAYS_OFF:
            return weekly(SUNDAY, sunday_off, before=1, after=0)
        case (
            MeasureKind.WEEKEND_GAP
            | MeasureKind.ADJUSTED_HOURS
            | MeasureKind.COST
            | MeasureKind.CREWS
            | MeasureKind.SHORTAGE
            | MeasureKind.EXCESS
            | MeasureKind.SHIFT_TYPES
            | MeasureKind.VARIATION
        ):
            raise TypeError(f"`{measure.kind}` does not add up over a crew's days")
    assert_never(measure.kind)


def total(walk: Walk, measure: Measure) -> Fraction:
    """The measure over the whole walk, which is the value of an objective."""
    if measure.kind is MeasureKind.WEEKEND_GAP:
        return Fraction(weekend_gap(walk).length)
    if measure.kind is MeasureKind.ADJUSTED_HOURS:
        return adjusted_hours(walk)
    return Fraction(daily(walk, measure).total, unit(measure))


def weekend_gap(walk: Walk) -> Run:
    """The longest run of worked weekends, counted in weeks."""
    worked = [not weekend_off(walk, day) for day in walk.days_on(SATURDAY)]
    return max(walk.runs_of(worked), key=lambda run: run.length, default=Run(0, 0))


class Clock:
    """Paid minutes between any two moments."""

    def __init__(self, walk: Walk) -> None:
        self._walk = walk
        paid = [times.paid_on_clock if times else 0 for times in walk.spec.times]
        self._paid = DailyAmounts([paid[code] for code in walk.codes])

    def paid(self, start: int, minutes: int) -> int:
        return self._paid_before(start + minutes) - self._paid_before(start)

    def _paid_before(self, moment: int) -> int:
        # No shift lasts over a day, so only yesterday's and today's can still be running.
        today = moment // DAY
        minutes = self._paid.before(today - 1) if self._walk.shows(today - 1, today - 1) else 0
        for day in (today - 1, today):
            if times := self._walk.times(day):
                minutes += min(max(moment - day * DAY - times.start, 0), times.paid_on_clock)
        return minutes

    def shift_starts(self) -> list[int]:
        """The moments from which a window can hold the most."""
        days = range(self._walk.days)
        return [day * DAY + times.start for day in days if (times := self._walk.times(day))]

    def work_ends(self) -> list[int]:
        """The moments from which a window can hold the least."""
        ends = []
        for day in range(self._walk.days):
            times = self._walk.times(day)
            ends.append(day * DAY + (times.start + times.paid_on_clock if times else DAY))
        return ends
