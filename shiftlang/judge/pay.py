"""The hours and the pay of many people together, for a mean week. Every figure is exact."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from typing import assert_never

from shiftlang.judge import measures
from shiftlang.judge.walk import Walk, WorkedCycle
from shiftlang.model.clock import DAY, HOUR
from shiftlang.model.pay import Extra, HourlyPay, Overtime, Pay, ShiftPay, WeeklyPay
from shiftlang.model.rules import DaySet
from shiftlang.model.shift import Times


def paid_hours(cycles: Iterable[WorkedCycle], shifts: DaySet) -> Fraction:
    """The hours for which all the people of these cycles are paid on these shifts."""
    hours = Fraction(0)
    for walk in (walk for worked in cycles for walk in worked.by_clock):
        times = (walk.spec.times[code] for code in walk.codes if code in shifts)
        minutes = sum(each.paid for each in times if each)
        hours += Fraction(walk.people * minutes * 7, walk.days * HOUR)
    return hours


def weekly_cost(cycles: Iterable[WorkedCycle]) -> Fraction:
    """The pay of all the people of these cycles."""
    costs = (line_cost([worked], line) for worked in cycles for line in worked.cycle.staff.pay)
    return sum(costs, Fraction(0))


def line_cost(cycles: Iterable[WorkedCycle], line: Pay) -> Fraction:
    """What one `pay` line of their staff comes to for all the people of these cycles."""
    walks = (walk for worked in cycles for walk in worked.by_weekday)
    return sum((walk.people * earned(walk, line) * 7 / walk.days for walk in walks), Fraction(0))


def earned(walk: Walk, line: Pay) -> Fraction:
    """What one person earns by this line in the whole walk."""
    assert walk.staff
    by_minute = walk.staff.hourly_rate / HOUR
    match line:
        case HourlyPay():
            return line.amount * measures.paid_minutes(walk).total / HOUR
        case WeeklyPay():
            return line.amount * walk.days / 7
        case ShiftPay():
            return line.amount * sum(code in line.shifts for code in walk.codes)
        case Extra():
            shifts = Counter((walk.times(day), walk.weekday(day)) for day in range(walk.days))
            minutes = sum(
                number * _extra_minutes(line, times, weekday)
                for (times, weekday), number in shifts.items()
                if times
            )
            return line.amount * by_minute * minutes
        case Overtime():
            paid = measures.paid_minutes(walk)
            weeks = (paid.within(week.start, 7) for week in walk.windows(7, by_week=True))
            return line.amount * by_minute * sum(max(0, w - line.weekly_minutes) for w in weeks)
    assert_never(line)


def _extra_minutes(extra: Extra, times: Times, weekday: int) -> int:
    """The minutes that earn the extra: `on Sun` pays for 360 of a Saturday's 22:00-06:00."""
    minutes = 0
    for day in (0, 1):
        if (weekday + day) % 7 in extra.weekdays:
            start = max(times.start, day * DAY)
            end = min(times.start + times.paid_on_clock, (day + 1) * DAY)
            # The period that began the day before may still be running.
            for opens in ((day - 1) * DAY + extra.start, day * DAY + extra.start):
                minutes += max(0, min(end, opens + extra.minutes) - max(start, opens))
    return minutes
