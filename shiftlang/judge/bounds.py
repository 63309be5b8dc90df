"""Judge a measure against its bound, in every window."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from shiftlang.judge import measures
from shiftlang.judge.walk import Miss, Walk, cyclic_runs
from shiftlang.judge.words import limit_missed, rounded_outside
from shiftlang.model.clock import DAY, SATURDAY, YEAR_DAYS, duration_text
from shiftlang.model.measures import MeasureKind, WindowKind
from shiftlang.model.rules import Bound, Bounded, Measure
from shiftlang.model.words import counted

_NOUNS = {
    MeasureKind.WEEKENDS_OFF: ("weekend off", "weekends off"),
    MeasureKind.FULL_WEEKENDS_OFF: ("full weekend off", "full weekends off"),
    MeasureKind.LONG_WEEKENDS: ("long weekend", "long weekends"),
    MeasureKind.SUNDAYS_OFF: ("free Sunday", "free Sundays"),
    MeasureKind.SHIFTS: ("shift", "shifts"),
    MeasureKind.HOURS: ("hour", "hours"),
}


def bound_misses(walk: Walk, rule: Bounded) -> Iterator[Miss]:
    if rule.measure.kind is MeasureKind.WEEKEND_GAP:
        return _gap_misses(walk, rule.bound)
    match rule.window.kind:
        case WindowKind.DAYS | WindowKind.WEEKS:
            return _calendar_misses(walk, rule)
        case WindowKind.CLOCK:
            return _clock_misses(walk, rule)
    return _whole_misses(walk, rule)


def _sentence(measure: Measure, bound: Bound, value: Fraction, where: str) -> str:
    shown = rounded_outside(value, bound)
    if measure.kind is MeasureKind.COUNT:
        amount = f"{measure.name.removeprefix('count ')} occurs {counted(shown, 'time')}"
    else:
        amount = counted(shown, *_NOUNS[measure.kind])
    return f"{amount} {where}; {limit_missed(bound, value)}."


def _gap_misses(walk: Walk, bound: Bound) -> Iterator[Miss]:
    first, weeks = measures.weekend_gap(walk)
    if amount := bound.miss(weeks):
        saturdays = range(first * 7 + SATURDAY, (first + weeks) * 7, 7)
        days = [day for saturday in saturdays for day in (saturday, saturday + 1)]
        gap = f"The longest run with no weekend off is {counted(weeks, 'week')}"
        yield Miss(amount, f"{gap}; {limit_missed(bound, weeks)}.", days)


def _whole_misses(walk: Walk, rule: Bounded) -> Iterator[Miss]:
    ring = measures.daily(walk, rule.measure)
    value = Fraction(ring.total, measures.unit(rule.measure))
    if rule.window.kind is WindowKind.AVERAGE:
        value, where = value * 7 / ring.days, "a week on average"
    elif rule.window.kind is WindowKind.YEAR:
        value, where = value * YEAR_DAYS / ring.days, "a year"
    elif ring.days == walk.cycle:
        where = "in the cycle"
    else:
        where = f"in {ring.days // 7} weeks"
    if amount := rule.bound.miss(value):
        yield Miss(amount, _sentence(rule.measure, rule.bound, value, where), ())


def _calendar_misses(walk: Walk, rule: Bounded) -> Iterator[Miss]:
    ring, size = measures.daily(walk, rule.measure), rule.window.size
    if rule.window.kind is WindowKind.WEEKS:
        firsts, days = range(0, walk.period, 7), size * 7
        where = "in one week" if size == 1 else f"in {size} weeks"
    else:
        firsts, days = range(ring.days), size
        where = f"in {counted(size, 'day')}"
    # An occurrence that starts later than this sticks out of the window.
    room = days - (len(rule.measure.pattern.days) - 1 if rule.measure.pattern else 0)
    return _window_misses(
        rule.measure,
        rule.bound,
        [ring.within(first, room) for first in firsts],
        lambda index: range(firsts[index], firsts[index] + min(days, walk.cycle)),
        where,
        overlapping=size > 1,
    )


def _clock_misses(walk: Walk, rule: Bounded) -> Iterator[Miss]:
    clock, size = measures.Clock(walk), rule.window.size

    def misses(bound: Bound, moments: list[int]) -> Iterator[Miss]:
        def days(index: int) -> range:
            start = moments[index]
            return range(start // DAY, (start + size - 1) // DAY + 1)[: walk.cycle]

        amounts = [clock.paid(moment, size) for moment in moments]
        where = f"within {duration_text(size)}"
        return _window_misses(rule.measure, bound, amounts, days, where, overlapping=True)

    if rule.bound.high is not None:
        yield from misses(Bound(high=rule.bound.high), clock.shift_starts())
    if rule.bound.low is not None:
        yield from misses(Bound(low=rule.bound.low), clock.work_ends())


def _window_misses(
    measure: Measure,
    bound: Bound,
    amounts: Sequence[int],
    days: Callable[[int], range],
    where: str,
    *,
    overlapping: bool,
) -> Iterator[Miss]:
    """Overlapping windows that fail one after another make one miss, shown at the worst."""
    unit = measures.unit(measure)
    missed_by = {amount: bound.miss(Fraction(amount, unit)) for amount in set(amounts)}
    failing = {amount for amount, miss in missed_by.items() if miss}
    if not failing:
        return
    if overlapping:
        runs = cyclic_runs([amount in failing for amount in amounts])
        groups = [[(first + step) % len(amounts) for step in range(n)] for first, n in runs]
    else:
        groups = [[index] for index, amount in enumerate(amounts) if amount in failing]
    for group in groups:
        worst = max(group, key=lambda index: missed_by[amounts[index]])
        cost = sum(missed_by[amounts[index]] for index in group)
        sentence = _sentence(measure, bound, Fraction(amounts[worst], unit), where)
        if len(group) > 1:
            sentence += f" It is the worst of {len(group)} such windows in a row."
        yield Miss(cost, sentence, days(worst))
