"""Judge one crew's measure against its bound, in every window."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import assert_never

from shiftlang.judge import measures
from shiftlang.judge.walk import Miss, Walk
from shiftlang.judge.windows import calendar_windows, window_misses, window_text
from shiftlang.judge.words import limit_missed, rounded_outside
from shiftlang.model.clock import DAY, SATURDAY, SUNDAY, YEAR_DAYS, duration_text
from shiftlang.model.measures import MeasureKind, WindowKind
from shiftlang.model.rules import Bound, Bounded, Measure
from shiftlang.model.words import counted


def bound_misses(walk: Walk, rule: Bounded) -> Iterator[Miss]:
    if rule.measure.kind is MeasureKind.WEEKEND_GAP:
        return _gap_misses(walk, rule.bound)
    match rule.window.kind:
        case WindowKind.DAYS | WindowKind.WEEKS:
            return _calendar_misses(walk, rule)
        case WindowKind.CLOCK:
            return _clock_misses(walk, rule)
        case WindowKind.CYCLE | WindowKind.AVERAGE | WindowKind.YEAR:
            return _whole_misses(walk, rule)
    assert_never(rule.window.kind)


def bound_sentence(measure: Measure, bound: Bound, value: Fraction, where: str) -> str:
    """Such as "6 shifts in one week; the maximum is 5."."""
    traits = measure.kind.traits
    amount = counted(rounded_outside(value, bound), traits.one, traits.many)
    if measure.pattern:
        amount = f"{measure.name.removeprefix('count ')} occurs {amount}"
    return f"{amount} {where}; {limit_missed(bound, value)}."


def _gap_misses(walk: Walk, bound: Bound) -> Iterator[Miss]:
    first, weeks = measures.weekend_gap(walk)
    if amount := bound.miss(weeks):
        gap = f"The longest run with no weekend off is {counted(weeks, 'week')}"
        days = _weekends(walk, range(first * 7, (first + weeks) * 7))
        yield Miss(amount, f"{gap}; {limit_missed(bound, weeks)}.", days)


def _whole_misses(walk: Walk, rule: Bounded) -> Iterator[Miss]:
    value = measures.total(walk, rule.measure)
    if rule.measure.kind is MeasureKind.ADJUSTED_HOURS:
        where = "a week on average"
    elif rule.window.kind is WindowKind.AVERAGE:
        value, where = value * 7 / walk.days, "a week on average"
    elif rule.window.kind is WindowKind.YEAR:
        value, where = value * YEAR_DAYS / walk.days, "a year"
    elif walk.days == walk.cycle.rotation.days:
        where = "in the cycle"
    else:
        where = f"in {counted(walk.days // 7, 'week')}"
    if amount := rule.bound.miss(value):
        yield Miss(amount, bound_sentence(rule.measure, rule.bound, value, where), ())


def _calendar_misses(walk: Walk, rule: Bounded) -> Iterator[Miss]:
    daily, windows = measures.daily(walk, rule.measure), calendar_windows(walk, rule.window)
    # An occurrence that starts on one of the last days would stick out of the window.
    last_days = len(rule.measure.pattern.days) - 1 if rule.measure.pattern else 0
    amounts = [daily.within(days.start, len(days) - last_days) for days in windows]
    where, overlapping = window_text(rule.window), rule.window.size > 1
    return _misses(walk, rule.measure, rule.bound, windows, amounts, where, overlapping=overlapping)


def _clock_misses(walk: Walk, rule: Bounded) -> Iterator[Miss]:
    clock, size = measures.Clock(walk), rule.window.size

    def misses(bound: Bound, moments: list[int]) -> Iterator[Miss]:
        windows = [range(start // DAY, (start + size - 1) // DAY + 1) for start in moments]
        amounts = [clock.paid(start, size) for start in moments]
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
    missed_by = {amount: bound.miss(Fraction(amount, unit)) for amount in set(amounts)}

    def describe(index: int) -> Miss:
        amount, days = amounts[index], windows[index][: walk.days]
        sentence = bound_sentence(measure, bound, Fraction(amount, unit), where)
        return Miss(missed_by[amount], sentence, days, _days_measured(walk, measure, days))

    return window_misses([missed_by[each] for each in amounts], describe, overlapping=overlapping)


def _days_measured(walk: Walk, measure: Measure, days: range) -> Sequence[int]:
    """The days of a window that the measure looks at: for `weekends off`, its weekends."""
    if measure.kind is MeasureKind.SUNDAYS_OFF:
        return [day for day in days if walk.spec.weekday(day) == SUNDAY]
    return _weekends(walk, days) if measure.kind.traits.weekly else days


def _weekends(walk: Walk, days: range) -> list[int]:
    """Each Saturday among the days, and the Sunday after it."""
    saturdays = (day for day in days if walk.spec.weekday(day) == SATURDAY)
    return [day for saturday in saturdays for day in (saturday, saturday + 1)]
