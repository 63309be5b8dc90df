"""Rest rules. A rest is the pattern: a shift, some days off, the next shift."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from shiftlang.model.clock import DAY, HOUR, WEEK
from shiftlang.model.rules import DaySet, Pattern, RecurringRest, Rest, WeeklyRest
from shiftlang.rota.lowering.draft import Draft, Frame, banned
from shiftlang.rota.lowering.measures import Events
from shiftlang.rota.problem import OFF_DAY, Days, Term


def rest_drafts(frame: Frame, rule: Rest) -> Iterator[Draft]:
    work = frame.spec.work
    after = rule.after or Pattern((work,))
    *lead, last = after.days

    def shortfall(ends: int, starts: int) -> int:
        short = max(0, rule.minutes - (starts - ends))
        return short if rule.soft else min(short, 1)

    terms = []
    for days_off in range(_days_off_for(frame, rule.minutes)):
        following = work - last if rule.after and days_off == 0 else work
        for days, weight in _rests(frame, last, days_off, following, shortfall):
            terms.append(Term((*lead, *days), 0, weight))
    weekly = after.weekdays is not None
    placed = Events(tuple(terms), after.weekdays).within(7 if weekly else 1)
    yield banned(placed, weekly=weekly, unit=Fraction(1, HOUR))


def weekly_rest_drafts(frame: Frame, rule: WeeklyRest) -> Iterator[Draft]:
    # The patterns are many, and the same for every number of crews that is tried.
    yield _weekly_rest(Frame(replace(frame.spec, staffs=(), rules=()), 0), rule.minutes)


@lru_cache(maxsize=8)
def _weekly_rest(frame: Frame, minutes: int) -> Draft:
    """A rest that has its midpoint in the week, and does not cover it, is within a week of it."""
    work = frame.spec.work
    terms = [Term((frame.over_by_midnight, *[OFF_DAY] * 7), -1)]
    for day in range(-9, 7):
        counts = _CountsForWeek(day * DAY, minutes)
        for days_off in range(14 - day):
            terms += [Term(days, day) for days, _ in _rests(frame, work, days_off, work, counts)]
    return Draft(tuple(terms), low=1, weekly=True)


@dataclass(frozen=True)
class _CountsForWeek:
    midnight: int
    minutes: int

    def __call__(self, ends: int, starts: int) -> bool:
        ends, starts = ends + self.midnight, starts + self.midnight
        covers = ends <= 0 and starts >= WEEK
        return starts - ends >= self.minutes and 0 <= ends + starts < 2 * WEEK and not covers


def recurring_rest_drafts(frame: Frame, rule: RecurringRest) -> Iterator[Draft]:
    """From the start of a shift, a long rest must begin in time.

    The hard rule asks this of every shift. The soft one asks it only of the first shift after a
    long rest, so that each gap is paid for once.
    """
    work = frame.spec.work
    enough_days = (OFF_DAY,) * _days_off_for(frame, rule.minutes)
    close_rests = [
        days
        for days_off in range(len(enough_days))
        for days, _ in _rests(frame, work, days_off, work, lambda a, b: b - a >= rule.minutes)
    ]
    for start, shifts in frame.grouped(work, lambda times: times.start).items():
        terms = [Term((shifts,), 0, -1)]
        if rule.soft:
            terms = [
                Term((*days[:-1], days[-1] & shifts), 1 - len(days), -1)
                for days in [*close_rests, (*enough_days, work)]
            ]
        ends = frame.grouped(work, lambda times: times.end)
        for day in range(rule.every_days + 1):
            latest = start + (rule.every_days - day) * DAY
            in_time = frozenset().union(*(codes for end, codes in ends.items() if end <= latest))
            for days in [*close_rests, (work, *enough_days)]:
                terms.append(Term((days[0] & in_time, *days[1:]), day))
        yield Draft(tuple(terms), low=0)
    if rule.soft and enough_days:
        yield Draft(tuple(map(Term, [*close_rests, enough_days])), low=1, pooled=True)


def overlap_draft(frame: Frame, code: int) -> Draft:
    timed = frozenset(c for c, shift in enumerate(frame.spec.shifts, 1) if shift.times)
    ends = frame.times(code).end
    too_early = frame.where(timed, lambda times: DAY + times.start < ends)
    return banned([Term((frozenset({code}), too_early))])


def _days_off_for(frame: Frame, minutes: int) -> int:
    """The fewest days off that give this rest between any two shifts."""
    times = [frame.times(code) for code in frame.spec.work]
    if not times:
        return 0
    tightest = DAY + min(t.start for t in times) - max(t.end for t in times)
    return max(0, -((tightest - minutes) // DAY))


def _rests(
    frame: Frame, before: DaySet, days_off: int, after: DaySet, weigh: Callable[[int, int], int]
) -> Iterator[tuple[Days, int]]:
    """Disjoint patterns for the rests that have a weight.

    `weigh` gets the end of one shift and the start of the next, from midnight of the first's day.
    """
    starts = frame.grouped(after, lambda times: (days_off + 1) * DAY + times.start)
    earlier: dict[tuple[DaySet, int], DaySet] = {}
    for ends, first in frame.grouped(before, lambda times: times.end).items():
        by_weight: dict[int, DaySet] = {}
        for begins, second in starts.items():
            if weight := int(weigh(ends, begins)):
                by_weight[weight] = by_weight.get(weight, frozenset()) | second
        for weight, second in by_weight.items():
            earlier[second, weight] = earlier.get((second, weight), frozenset()) | first
    for (second, weight), first in earlier.items():
        yield (first, *[OFF_DAY] * days_off, second), weight
