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
from shiftlang.rota.lowering.frame import Frame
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

    firsts, seconds = (
        {c: frozenset({c}) for c in days} for days in (frame.on_duty, frame.spec.any_day)
    )
    pairs = _weighted_pairs(firsts, seconds, shortfall)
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
    for start, shifts in frame.grouped(frame.on_duty, lambda times: times.start).items():
        asking = Term((shifts,))
        if rule.soft:
            asking = _both(frame, _free_stretch(frame, start - rule.minutes, start), asking)
        closes = start + rule.every_days * DAY + rule.minutes
        rests = _free_stretches(frame, start, closes, rule.minutes)
        yield Draft(_after(frame, asking, rests), low=0)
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

    Such a rest begins at the first moment or where a shift ends. A pattern that another includes
    is left out.
    """
    ends = {frame.times(code).end % DAY for code in frame.on_duty}
    moments = (day * DAY + end for day in range(opens // DAY, closes // DAY + 1) for end in ends)
    kept: list[Term] = []
    for begins in sorted(at for at in {opens, *moments} if opens <= at <= closes - minutes):
        stretch = _free_stretch(frame, begins, begins + minutes)
        if kept and _both(frame, kept[-1], stretch) == stretch:
            continue
        while kept and _both(frame, kept[-1], stretch) == kept[-1]:
            kept.pop()
        kept.append(stretch)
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
    for (first, second), weight in _weighted_pairs(ends, starts, weigh):
        yield (first, *[frame.resting] * days_off, second), weight


def _weighted_pairs(
    firsts: dict[int, DaySet], seconds: dict[int, DaySet], weigh: Callable[[int, int], int]
) -> Iterator[tuple[Days, int]]:
    """As few disjoint pairs of days as plain merging gives, each with its weight if it has one."""
    earlier: dict[tuple[DaySet, int], DaySet] = {}
    for first_key, first in firsts.items():
        by_weight: dict[int, DaySet] = {}
        for second_key, second in seconds.items():
            if weight := int(weigh(first_key, second_key)):
                by_weight[weight] = by_weight.get(weight, frozenset()) | second
        for weight, second in by_weight.items():
            earlier[second, weight] = earlier.get((second, weight), frozenset()) | first
    for (second, weight), first in earlier.items():
        yield (first, second), weight
