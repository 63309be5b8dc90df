"""Measures in their windows: counts, hours, weekends and Sundays."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import assert_never

from shiftlang.model.clock import DAY, HOUR, SATURDAY, SUNDAY, YEAR_DAYS
from shiftlang.model.measures import MeasureKind, WindowKind
from shiftlang.model.rules import OFF, Bound, Measure, Pattern, Window
from shiftlang.model.shift import Times
from shiftlang.rota.lowering.draft import Draft, banned
from shiftlang.rota.lowering.frame import Frame
from shiftlang.rota.tally import OFF_DAY, Term, reach, weeks_in


@dataclass(frozen=True)
class Events:
    """What a measure counts on one day, on which weekdays, and the days that it must fit in."""

    terms: tuple[Term, ...]
    weekdays: frozenset[int] | None = None
    length: int = 1
    unit: Fraction = Fraction(1)

    def within(self, starts: int, weekday: int = 0) -> tuple[Term, ...]:
        """The terms of all events that begin in so many days, from a day that is `weekday`."""
        return tuple(
            Term(term.days, term.offset + day, term.weight)
            for day in range(starts)
            if self.weekdays is None or (weekday + day) % 7 in self.weekdays
            for term in self.terms
        )


def occurrences(pattern: Pattern) -> Events:
    return Events((Term(pattern.days),), pattern.weekdays, len(pattern.days))


def measure_drafts(frame: Frame, measure: Measure, bound: Bound, window: Window) -> Iterator[Draft]:
    if window.kind is WindowKind.CLOCK:
        yield from _hours_by_the_clock(frame, bound, window.size)
        return
    events = _events(frame, measure)
    weekly = events.weekdays is not None
    unit = events.unit
    days = 7 * weeks_in(frame.cycle) if weekly else frame.cycle
    if window.kind is WindowKind.AVERAGE or measure.kind is MeasureKind.ADJUSTED_HOURS:
        unit *= Fraction(7, days)
    elif window.kind is WindowKind.YEAR:
        unit *= YEAR_DAYS / days
    low = None if bound.low is None else bound.low / unit
    high = None if bound.high is None else bound.high / unit

    if window.kind is WindowKind.WEEKS:
        first = frame.spec.week_start
        terms = events.within(7 * window.size - events.length + 1, first)
        yield Draft(terms, low, high, first, weekly=True, unit=unit)
    elif window.kind is WindowKind.DAYS:
        for weekday in range(7 if weekly else 1):
            terms = events.within(window.size - events.length + 1, weekday)
            yield Draft(terms, low, high, first=weekday, weekly=weekly, unit=unit)
    else:
        terms = events.within(7 if weekly else 1)
        mean = unit != events.unit or window.kind is not WindowKind.CYCLE
        yield Draft(terms, low, high, weekly=weekly, pooled=True, unit=unit, mean=mean)


def _events(frame: Frame, measure: Measure) -> Events:
    work, off = frame.spec.work, OFF_DAY
    saturday = frozenset({SATURDAY})
    match measure.kind:
        case MeasureKind.WEEKENDS_OFF:
            return Events((Term((off, off)),), saturday)
        case MeasureKind.FULL_WEEKENDS_OFF:
            return Events((Term((frame.over_by_midnight(work), off, off), -1),), saturday)
        case MeasureKind.LONG_WEEKENDS:
            return Events((Term((off, off, off), -1), Term((work, off, off, off), -1)), saturday)
        case MeasureKind.SUNDAYS_OFF:
            free = Term((frame.over_by_midnight(frame.on_duty), frame.resting), -1)
            return Events((free,), frozenset({SUNDAY}))
        case MeasureKind.SHIFTS:
            return Events((Term((work,)),))
        case MeasureKind.HOURS:
            return paid_hours(frame)
        case MeasureKind.ADJUSTED_HOURS:
            return _adjusted_hours(frame)
        case MeasureKind.COUNT:
            assert measure.pattern is not None
            return occurrences(measure.pattern)
        case MeasureKind.WEEKEND_GAP | MeasureKind.COST | MeasureKind.CREWS:
            raise AssertionError(f"{measure.name} has a form of its own")
        case (
            MeasureKind.SHORTAGE
            | MeasureKind.EXCESS
            | MeasureKind.SHIFT_TYPES
            | MeasureKind.VARIATION
        ):
            raise AssertionError(f"{measure.name} is no measure of a crew")
    assert_never(measure.kind)


def paid_hours(frame: Frame) -> Events:
    by_pay = frame.grouped(frame.spec.work, lambda times: times.paid)
    terms = tuple(Term((shifts,), 0, paid) for paid, shifts in by_pay.items())
    return Events(terms, unit=Fraction(1, HOUR))


def _adjusted_hours(frame: Frame) -> Events:
    """The paid hours, less a seventh of the excused ones on every day, for those who are there."""
    staff, hours = frame.staff, paid_hours(frame)
    if staff.relieved:
        return hours
    excused = Fraction(sum(each.share * each.excused_minutes for each in staff.absences), 7)
    parts = excused.denominator
    terms = [term._replace(weight=term.weight * parts) for term in hours.terms]
    terms.append(Term((frame.spec.any_day,), 0, -excused.numerator))
    return Events(tuple(terms), unit=hours.unit / parts / (1 - staff.absent_share))


def _hours_by_the_clock(frame: Frame, bound: Bound, minutes: int) -> Iterator[Draft]:
    """One tally for each time at which a window opens. A large weight mutes it on other days."""
    work, unit = frame.spec.work, Fraction(1, HOUR)
    if bound.high is not None and minutes <= DAY:
        yield _hours_within_a_day(frame, bound.high * HOUR, minutes)
    elif bound.high is not None:
        for (start, paid), shifts in frame.grouped(work, _paid_period).items():
            later = _paid_on_later_days(frame, start, start + minutes)
            _, mute = reach(later)
            opening = Term((shifts,), 0, min(paid, minutes) + mute)
            yield Draft((opening, *later), high=bound.high * HOUR + mute, unit=unit)
    if bound.low:
        by_end = frame.grouped(work, lambda times: sum(_paid_period(times)))
        by_end[DAY] = by_end.get(DAY, frozenset()) | OFF_DAY
        for end, days in by_end.items():
            muted = Term((frame.spec.any_day - days,), 0, math.ceil(bound.low * HOUR))
            later = _paid_on_later_days(frame, end, end + minutes)
            yield Draft((muted, *later), low=bound.low * HOUR, unit=unit)


def _hours_within_a_day(frame: Frame, most: Fraction, minutes: int) -> Draft:
    """Only a shift and the next day's can reach into its window, so each pair has its excess."""

    def excess(code: int, next_code: int) -> int:
        start, paid = _paid_period(frame.times(code))
        worked = min(paid, minutes)
        if next_code != OFF:
            begins, more = _paid_period(frame.times(next_code))
            worked += max(min(more, start + minutes - DAY - begins), 0)
        return max(worked - int(most), 0)

    pairs = frame.weighted_pairs(frame.spec.work, frame.spec.any_day, excess)
    return banned((Term(pair, 0, weight) for pair, weight in pairs), unit=Fraction(1, HOUR))


def _paid_period(times: Times) -> tuple[int, int]:
    return times.start, times.paid_on_clock


def _paid_on_later_days(frame: Frame, opens: int, closes: int) -> list[Term]:
    terms = []
    by_times = frame.grouped(frame.spec.work, _paid_period)
    for day in range(1, closes // DAY + 1):
        by_overlap: dict[int, frozenset[int]] = {}
        for (start, paid), shifts in by_times.items():
            begins = day * DAY + start
            overlap = min(begins + paid, closes) - max(begins, opens)
            if overlap > 0:
                by_overlap[overlap] = by_overlap.get(overlap, frozenset()) | shifts
        terms += [Term((shifts,), day, overlap) for overlap, shifts in by_overlap.items()]
    return terms
