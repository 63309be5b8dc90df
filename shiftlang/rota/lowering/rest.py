"""Rest rules. A rest is a shift, some days off and the next shift; or a stretch that none meets."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from itertools import pairwise

from shiftlang.model.clock import DAY, HOUR, WEEK
from shiftlang.model.measures import WindowKind
from shiftlang.model.rules import (
    DaySet,
    Pattern,
    RecurringRest,
    Rest,
    RestInWindow,
    RestWithin,
    WeeklyRest,
)
from shiftlang.rota.lowering.draft import Draft, banned
from shiftlang.rota.lowering.frame import Frame, merged_pairs
from shiftlang.rota.lowering.measures import Events
from shiftlang.rota.tally import Days, Term

_PER_MINUTE = Fraction(1, HOUR)


def rest_drafts(frame: Frame, rule: Rest) -> Iterator[Draft]:
    duty = frame.on_duty
    after = rule.after or Pattern((duty,))
    *lead, last = after.days

    def shortfall(ends: int, starts: int) -> int:
        short = max(0, rule.minutes - (starts - ends))
        return short if rule.soft else min(short, 1)

    terms = []
    for days_off in range(_days_off_for(frame, rule.minutes)):
        # The rest follows the end of a run, so the next day is no repeat of the last.
        repeats = last if rule.after and days_off == 0 else frozenset()
        for (*before, following), weight in _rests(frame, last & duty, days_off, shortfall):
            terms.append(Term((*lead, *before, following - repeats), 0, weight))
    weekly = after.weekdays is not None
    placed = Events(tuple(terms), after.weekdays).within(7 if weekly else 1)
    yield banned(placed, weekly=weekly, unit=_PER_MINUTE)


def rest_within_drafts(frame: Frame, rule: RestWithin) -> Iterator[Draft]:
    if rule.within <= DAY:
        yield _rest_within_a_day(frame, rule)
        return
    for start, shifts in frame.grouped(frame.on_duty, lambda times: times.start).items():
        closes = start + rule.within
        # A soft rule pays for each step, from one possible length of rest to the next, not reached.
        steps = _possible_lengths(frame, closes, rule.minutes) if rule.soft else [0, rule.minutes]
        for shorter, minutes in pairwise(steps):
            rests = _free_stretches(frame, start, closes, minutes)
            unit = (minutes - shorter) * _PER_MINUTE
            yield Draft(_after(frame, Term((shifts,)), rests), low=0, unit=unit)


def _rest_within_a_day(frame: Frame, rule: RestWithin) -> Draft:
    """Only a shift and the next day's can reach into the window, so each pair has its shortfall."""

    def shortfall(code: int, next_code: int) -> int:
        first = frame.times(code)
        closes = first.start + rule.within
        longest = closes - first.end
        if next_code in frame.on_duty:
            second = frame.times(next_code)
            before = min(DAY + second.start, closes) - first.end
            longest = max(before, closes - max(DAY + second.end, first.end))
        short = max(0, rule.minutes - max(longest, 0))
        return short if rule.soft else min(short, 1)

    pairs = frame.weighted_pairs(frame.on_duty, frame.spec.any_day, shortfall)
    return banned((Term(pair, 0, weight) for pair, weight in pairs), unit=_PER_MINUTE)


def rest_in_window_drafts(frame: Frame, rule: RestInWindow) -> Iterator[Draft]:
    weekly = rule.window.kind is WindowKind.WEEKS
    closes = rule.window.size * (WEEK if weekly else DAY)
    rests = tuple(_free_stretches(frame, 0, closes, rule.minutes))
    yield Draft(rests, low=1, first=frame.spec.week_start * weekly, weekly=weekly)


def weekly_rest_drafts(frame: Frame, rule: WeeklyRest) -> Iterator[Draft]:
    """A rest that has its midpoint in the week, and does not cover it, is within a week of it."""

    def counts(midnight: int, ends: int, starts: int) -> bool:
        ends, starts = ends + midnight, starts + midnight
        covers = ends <= 0 and starts >= WEEK
        return starts - ends >= rule.minutes and 0 <= ends + starts < 2 * WEEK and not covers

    terms = [_free_stretch(frame, 0, WEEK)]
    for day in range(-9, 7):
        for days_off in range(14 - day):
            rests = _rests(frame, frame.on_duty, days_off, partial(counts, day * DAY))
            terms += [Term(days, day) for days, _ in rests]
    yield Draft(tuple(terms), low=1, first=frame.spec.week_start, weekly=True)


def recurring_rest_drafts(frame: Frame, rule: RecurringRest) -> Iterator[Draft]:
    """From the start of a shift, a long rest must begin in time.

    The hard rule asks this of every shift. The soft one asks it only of the first shift after a
    long rest, so that each gap is paid for once, and pays once more if there is no such rest.
    """
    by_start, days = frame.grouped(frame.on_duty, lambda times: times.start), rule.every_days * DAY
    asking = [Term((shifts,), 0, -1) for shifts in by_start.values()]
    if rule.soft:
        rests = (_free_stretch(frame, start - rule.minutes, start) for start in by_start)
        asking = [
            _both(frame, *pair)._replace(weight=-1) for pair in zip(rests, asking, strict=True)
        ]

    def in_time(begins: int) -> Term:
        """A rest from this moment, after those shifts of the first day for which it counts."""
        rest = _free_stretch(frame, begins, begins + rule.minutes)
        others = frame.where(frame.on_duty, lambda times: not 0 <= begins - times.start <= days)
        return _both(frame, rest, Term((frame.on_duty - others,))) if others else rest

    moments = _ends_between(frame, min(by_start, default=0), max(by_start, default=0) + days)
    yield Draft((*asking, *_widest(frame, map(in_time, moments))), low=0)
    if rule.soft:
        anywhere = _free_stretches(frame, 0, DAY + rule.minutes, rule.minutes)
        yield Draft(tuple(anywhere), low=1, pooled=True)


def overlap_draft(frame: Frame, code: int) -> Draft:
    timed = frozenset(code for code in frame.spec.work if frame.spec.times[code])
    ends = frame.times(code).end
    too_early = frame.where(timed, lambda times: DAY + times.start < ends)
    return banned([Term((frozenset({code}), too_early))])


def _free_stretch(frame: Frame, opens: int, closes: int) -> Term:
    """The days on which no shift meets this stretch: for 06:00 to 24:00, `(not N) -`."""
    every, first = frame.spec.any_day, opens // DAY - 1

    def free(day: int) -> DaySet:
        since, until = opens - day * DAY, closes - day * DAY
        return every - frame.where(frame.on_duty, lambda t: t.start < until and t.end > since)

    days = [free(day) for day in range(first, closes // DAY + 1)]
    while len(days) > 1 and days[0] == every:
        days, first = days[1:], first + 1
    while len(days) > 1 and days[-1] == every:
        days.pop()
    return Term(tuple(days), first)


def _free_stretches(frame: Frame, opens: int, closes: int, minutes: int) -> list[Term]:
    """Patterns of which one occurs just where so much unbroken rest lies between two moments.

    Such a rest begins at the first moment or where a shift ends.
    """
    moments = (
        {opens, *_ends_between(frame, opens, closes - minutes)} if opens + minutes <= closes else ()
    )
    return _widest(frame, (_free_stretch(frame, at, at + minutes) for at in sorted(moments)))


def _ends_between(frame: Frame, first: int, last: int) -> list[int]:
    """The moments at which a shift can end."""
    ends = {frame.times(code).end % DAY for code in frame.on_duty}
    moments = (day * DAY + end for day in range(first // DAY, last // DAY + 1) for end in ends)
    return sorted(at for at in moments if first <= at <= last)


def _widest(frame: Frame, patterns: Iterable[Term]) -> list[Term]:
    """The patterns without each that occurs only where its neighbour in the list does too."""
    kept: list[Term] = []
    for pattern in patterns:
        if not all(pattern.days) or (kept and _both(frame, kept[-1], pattern) == pattern):
            continue
        while kept and _both(frame, kept[-1], pattern) == kept[-1]:
            kept.pop()
        kept.append(pattern)
    return kept


def _both(frame: Frame, one: Term, other: Term) -> Term:
    """The pattern that occurs where two do."""
    days = dict(enumerate(one.days, one.offset))
    for at, day in enumerate(other.days, other.offset):
        days[at] = days.get(at, day) & day
    span = range(min(days), max(days) + 1)
    return Term(tuple(days.get(at, frame.spec.any_day) for at in span), span.start)


def _after(frame: Frame, asking: Term, answers: Iterable[Term]) -> tuple[Term, ...]:
    """Terms that add up to less than 0 just where `asking` occurs and none of the answers does."""
    possible = (term for term in answers if all(_both(frame, asking, term).days))
    return (asking._replace(weight=-1), *possible)


def _possible_lengths(frame: Frame, closes: int, most: int) -> list[int]:
    """0, `most`, and each length between that a rest can have when it ends by `closes`."""
    times = [frame.times(code) for code in frame.on_duty]
    parts = {(until - t.end) % DAY for t in times for until in (closes, *(t.start for t in times))}
    return sorted({0, most, *(n for part in parts for n in range(part, most, DAY))})


def _days_off_for(frame: Frame, minutes: int) -> int:
    """The fewest days off that give this rest between any two shifts."""
    times = [frame.times(code) for code in frame.on_duty]
    if not times:
        return 0
    tightest = DAY + min(t.start for t in times) - max(t.end for t in times)
    return max(0, -((tightest - minutes) // DAY))


def _rests(
    frame: Frame, before: DaySet, days_off: int, weigh: Callable[[int, int], int]
) -> Iterator[tuple[Days, int]]:
    """Disjoint patterns, such as `N - (D | A)`, for the rests that have a weight.

    `weigh` gets the end of one shift and the start of the next, from midnight of the first's day.
    """
    ends = frame.grouped(before, lambda times: times.end)
    starts = frame.grouped(frame.on_duty, lambda times: (days_off + 1) * DAY + times.start)
    for (first, second), weight in merged_pairs(ends, starts, weigh):
        yield (first, *[frame.resting] * days_off, second), weight
