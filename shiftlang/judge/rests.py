"""Judge the time between one crew's shifts."""

from collections.abc import Iterator
from fractions import Fraction

from shiftlang.judge.walk import Miss, Pause, Walk
from shiftlang.judge.windows import calendar_windows, window_misses, window_text
from shiftlang.model.clock import DAY, HOUR, WEEK, duration_text
from shiftlang.model.rules import OFF, RecurringRest, Rest, RestInWindow, RestWithin, WeeklyRest
from shiftlang.model.words import counted


def overlaps(walk: Walk) -> Iterator[Miss]:
    for pause in walk.pauses:
        if pause.minutes < 0:
            before, after = walk.name(pause.day_before), walk.name(pause.day_after)
            early = duration_text(-pause.minutes)
            yield Miss(1, f"{after} starts {early} before the {before} shift ends.", pause.days)


def rest_misses(walk: Walk, rule: Rest) -> Iterator[Miss]:
    for rest in _rests_concerned(walk, rule):
        if rest.minutes < rule.minutes:
            between = f"between {walk.name(rest.day_before)} and {walk.name(rest.day_after)}"
            message = _too_short(rest.minutes, f"rest {between}", rule.minutes)
            yield Miss(Fraction(rule.minutes - rest.minutes, HOUR), message, rest.days)


def _rests_concerned(walk: Walk, rule: Rest) -> list[Pause]:
    """All rests, or those after the pattern: for `after N`, after the last night of each run."""
    if rule.after is None:
        return walk.rests
    following = (first + len(rule.after.days) for first in walk.occurrences(rule.after))
    last_days = {
        (day - 1) % walk.days
        for day in following
        if (OFF if walk.on_standby(day) else walk.code(day)) not in rule.after.days[-1]
    }
    return [rest for rest in walk.rests if rest.day_before in last_days]


def rest_within_misses(walk: Walk, rule: RestWithin) -> Iterator[Miss]:
    for rest in walk.rests:
        day, times = rest.day_before, walk.times(rest.day_before)
        assert times
        start = day * DAY + times.start
        end = start + rule.within
        longest = _longest_rest(walk, start, end, enough=rule.minutes)
        if longest < rule.minutes:
            where = f"in the {duration_text(rule.within)} from the start of {walk.name(day)}"
            message = _too_short(longest, f"unbroken rest {where}", rule.minutes)
            days = range(day, (end - 1) // DAY + 1)[: walk.days]
            yield Miss(Fraction(rule.minutes - longest, HOUR), message, days)


def rest_in_window_misses(walk: Walk, rule: RestInWindow) -> Iterator[Miss]:
    windows = calendar_windows(walk, rule.window) if walk.rests else []
    longest = [_longest_rest(walk, w.start * DAY, w.stop * DAY, rule.minutes) for w in windows]

    def describe(index: int) -> Miss:
        what = f"unbroken rest {window_text(rule.window)}"
        return Miss(1, _too_short(longest[index], what, rule.minutes), windows[index][: walk.days])

    missed_by = [max(rule.minutes - minutes, 0) for minutes in longest]
    return window_misses(missed_by, describe, overlapping=rule.window.size > 1, cost_each=1)


def _longest_rest(walk: Walk, start: int, end: int, enough: int) -> int:
    """The most minutes of one rest that lie between two moments, or the first that are `enough`."""
    longest = 0
    for rest in walk.rests_after(start):
        longest = max(longest, min(rest.end, end) - max(rest.start, start))
        if longest >= enough or rest.end >= end:
            break
    return longest


def _too_short(minutes: int, what: str, needed: int) -> str:
    found = f"Only {duration_text(minutes)} of" if minutes > 0 else "No"
    return f"{found} {what}; the minimum is {duration_text(needed)}."


def weekly_rest_misses(walk: Walk, rule: WeeklyRest) -> Iterator[Miss]:
    if not walk.rests:
        return
    weeks = walk.windows(7, by_week=True)
    longest = [0] * len(weeks)
    for rest in walk.rests:
        middle_week = (rest.start + rest.end) // (2 * WEEK)
        weeks_inside = range(-(-rest.start // WEEK), rest.end // WEEK)
        for week in (middle_week, *weeks_inside):
            longest[week % len(weeks)] = max(longest[week % len(weeks)], rest.minutes)
    needed = duration_text(rule.minutes)
    for days, minutes in zip(weeks, longest, strict=True):
        if minutes < rule.minutes:
            message = f"No rest of {needed} has its midpoint in this week"
            message += f"; the longest that does is {duration_text(minutes)}." if minutes else "."
            yield Miss(1, message, days)


def recurring_rest_misses(walk: Walk, rule: RecurringRest) -> Iterator[Miss]:
    needed = duration_text(rule.minutes)
    long_rests = [rest for rest in walk.rests if rest.minutes >= rule.minutes]
    if walk.rests and not long_rests:
        yield Miss(1, f"No rest lasts {needed}.", ())
    for rest in long_rests:
        following = next(r for r in walk.rests_after(rest.end) if r.minutes >= rule.minutes)
        gap = following.start - rest.end
        if gap > rule.every_days * DAY:
            limit = f"{counted(rule.every_days, 'day')} ({duration_text(rule.every_days * DAY)})"
            message = f"{duration_text(gap)} pass with no rest of {needed}; the maximum is {limit}."
            yield Miss(1, message, range(rest.day_after, following.day_before + 1))
