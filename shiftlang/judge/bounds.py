"""Judge a measure against its bound: one crew's in every window, or that of many together."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil
from typing import assert_never

from shiftlang.judge import measures
from shiftlang.judge.walk import CycleWalk, Miss, Walk
from shiftlang.judge.windows import calendar_windows, window_misses, window_text
from shiftlang.judge.words import limit_missed, missed_by, percent_text, rounded_outside
from shiftlang.model.clock import DAY, YEAR_DAYS, duration_text, number_text
from shiftlang.model.measures import MeasureKind, Unit, WindowKind
from shiftlang.model.rules import Bound, Bounded, Measure, Relief
from shiftlang.model.staff import Staff
from shiftlang.model.words import counted


def bound_misses(walk: Walk, rule: Bounded) -> Iterator[Miss]:
    if rule.measure.kind is MeasureKind.WEEKEND_GAP:
        return _gap_misses(walk, rule)
    match rule.window.kind:
        case WindowKind.DAYS | WindowKind.WEEKS:
            return _calendar_misses(walk, rule)
        case WindowKind.CLOCK:
            return _clock_misses(walk, rule)
        case WindowKind.CYCLE | WindowKind.AVERAGE | WindowKind.YEAR:
            return whole_misses([walk], rule)
    assert_never(rule.window.kind)


def _sentence(measure: Measure, bound: Bound, value: Fraction, where: str) -> str:
    """Such as "6 shifts in one week; the maximum is 5."."""
    traits = measure.kind.traits
    amount = counted(rounded_outside(value, bound), traits.one, traits.many)
    if measure.pattern:
        amount = f"{measure.name.removeprefix('count ')} occurs {amount}"
    return f"{amount} {where}; {limit_missed(bound, value)}."


def _gap_misses(walk: Walk, rule: Bounded) -> Iterator[Miss]:
    bound = rule.bound
    first, weeks = measures.weekend_gap(walk)
    # Before or after the days of a plan there may be a longer run.
    if amount := (bound if walk.repeats else Bound(high=bound.high)).miss(weeks):
        gap = f"The longest run with no weekend off is {counted(weeks, 'week')}"
        days = _days_measured(walk, rule.measure, range(first * 7, (first + weeks) * 7))
        by = missed_by(bound, weeks, "week")
        yield Miss(amount, f"{gap}; {limit_missed(bound, weeks)}.", days, by=by)


def whole_misses(walks: Sequence[Walk], rule: Bounded) -> Iterator[Miss]:
    """The miss of a bound on a total or a mean. Several walks are parts of one person's days."""
    measure, walk, days = rule.measure, walks[0], sum(each.days for each in walks)
    if rule.window.kind is WindowKind.AVERAGE or measure.kind is MeasureKind.ADJUSTED_HOURS:
        scale, where = Fraction(7, days), "a week on average"
    elif rule.window.kind is WindowKind.YEAR:
        scale, where = YEAR_DAYS / days, "a year"
    elif not isinstance(walk, CycleWalk):
        scale, where = Fraction(1), f"in {counted(days, 'day')}"
    elif days == walk.cycle.rotation.days:
        scale, where = Fraction(1), "in the cycle"
    else:
        scale, where = Fraction(1), f"in {counted(days // 7, 'week')}"
    if measure.kind is MeasureKind.ADJUSTED_HOURS:
        value = measures.adjusted_hours(*walks)
    else:
        scale /= measures.unit(measure)
        most = sum(measures.daily(each, measure).total for each in walks)
        value = most * scale
        if _has_doubt(walk, measure):
            least = sum(measures.daily(each, measure, surely=True).total for each in walks)
            value = min(max(least * scale, rule.bound.low or Fraction(0)), value)
    if amount := rule.bound.miss(value):
        sentence = _sentence(measure, rule.bound, value, where)
        yield Miss(amount, sentence, (), by=_missed_by(measure, rule.bound, value))


def total_misses(rule: Bounded, value: Fraction) -> Iterator[Miss]:
    """A bound on what many people come to together, such as their cost."""
    if amount := rule.bound.miss(value):
        sentence = _sentence(rule.measure, rule.bound, value, "a week")
        yield Miss(amount, sentence, (), by=missed_by(rule.bound, value))


def relief_misses(staff: Staff, rule: Relief, hours: Fraction, relief: Fraction) -> Iterator[Miss]:
    """`hours` are all that the staff is paid for in a mean week, and `relief` those of relief."""
    bound = Bound(low=staff.absent_share * hours)
    if amount := bound.miss(relief):
        found = f"{rule.label} has {number_text(rounded_outside(relief, bound))}h"
        absent = f"{percent_text(staff.absent_share)} absent {limit_missed(bound, relief, 'h')}"
        yield Miss(amount, f"{found} of {number_text(hours)}h a week; with {absent}.", ())


def _has_doubt(walk: Walk, measure: Measure) -> bool:
    """Whether a weekend may reach past the known days. It then counts as suits the bound."""
    return measure.kind.traits.weekly and not walk.repeats


def _missed_by(measure: Measure, bound: Bound, value: Fraction) -> str:
    return missed_by(bound, value, "h" if measure.kind.traits.unit is Unit.HOURS else "")


def _calendar_misses(walk: Walk, rule: Bounded) -> Iterator[Miss]:
    daily, windows = measures.daily(walk, rule.measure), calendar_windows(walk, rule.window)
    # An occurrence that starts on one of the last days would stick out of the window.
    last_days = len(rule.measure.pattern.days) - 1 if rule.measure.pattern else 0
    amounts = [daily.within(days.start, len(days) - last_days) for days in windows]
    if _has_doubt(walk, rule.measure):
        sure, low = measures.daily(walk, rule.measure, surely=True), ceil(rule.bound.low or 0)
        amounts = [
            min(max(sure.within(days.start, len(days)), low), most)
            for days, most in zip(windows, amounts, strict=True)
        ]
    where, overlapping = window_text(rule.window), rule.window.size > 1
    return _misses(walk, rule.measure, rule.bound, windows, amounts, where, overlapping=overlapping)


def _clock_misses(walk: Walk, rule: Bounded) -> Iterator[Miss]:
    clock, size = measures.Clock(walk), rule.window.size

    def misses(bound: Bound, moments: list[int]) -> Iterator[Miss]:
        moments = walk.windows_from(moments, size)
        windows = [range(start // DAY, (start + size - 1) // DAY + 1) for start in moments]
        amounts = [clock.paid(start, size) for start in moments]
        if walk.leave and bound.low is not None:
            # Leave has no place on the clock, so it only helps to reach a minimum.
            leave = (sum(walk.leave.get(day, 0) for day in days) for days in windows)
            amounts = [worked + more for worked, more in zip(amounts, leave, strict=True)]
        where = f"within {duration_text(size)}"
        return _misses(walk, rule.measure, bound, windows, amounts, where, overlapping=True)

    if rule.bound.high is not None:
        yield from misses(Bound(high=rule.bound.high), clock.shift_starts())
    if rule.bound.low is not None:
        yield from misses(Bound(low=rule.bound.low), clock.work_ends())


def _misses(
    walk: Walk,
    measure: Measure,
    bound: Bound,
    windows: Sequence[range],
    amounts: Sequence[int],
    where: str,
    *,
    overlapping: bool,
) -> Iterator[Miss]:
    """`amounts` holds what lies in each window, in the measure's daily amounts."""
    unit = measures.unit(measure)
    # A plain 0 is much quicker to test than a fraction.
    costs = {amount: bound.miss(Fraction(amount, unit)) or 0 for amount in set(amounts)}

    def describe(index: int) -> Miss:
        value, days = Fraction(amounts[index], unit), windows[index][: walk.days]
        sentence, by = _sentence(measure, bound, value, where), _missed_by(measure, bound, value)
        return Miss(bound.miss(value), sentence, days, _days_measured(walk, measure, days), by)

    return window_misses(walk, [costs[each] for each in amounts], describe, overlapping=overlapping)


def _days_measured(walk: Walk, measure: Measure, days: range) -> Sequence[int]:
    """The days of a window that the measure looks at: for `weekends off`, its weekends."""
    weekdays = measure.kind.traits.weekdays
    if not weekdays:
        return days
    firsts = (day for day in days if walk.weekday(day) == weekdays[0])
    runs = (range(first, first + len(weekdays)) for first in firsts)
    return [day for run in runs for day in run if walk.shows(day, day)]
