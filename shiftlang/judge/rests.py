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
            yield _too_short(rest.minutes, f"rest {between}", rule.minutes, rest.days)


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
    for day in walk.duty_days:
        times = walk.times(day)
        assert times
        start = day * DAY + times.start
        end = start + rule.within
        if not walk.shows(day, last_day := (end - 1) // DAY):
            break
        longest = _longest_rest(walk, start, end, enough=rule.minutes)
        if longest < rule.minutes:
            where = f"in the {duration_text(rule.within)} from the start of {walk.name(day)}"
            days = range(day, last_day + 1)[: walk.days]
            yield _too_short(longest, f"unbroken rest {where}", rule.minutes, days)


def rest_in_window_misses(walk: Walk, rule: RestInWindow) -> Iterator[Miss]:
    windows = calendar_windows(walk, rule.window) if walk.duty_days else []
    longest = [_longest_rest(walk, w.start * DAY, w.stop * DAY, rule.minutes) for w in windows]

    def describe(index: int) -> Miss:
        what = f"unbroken rest {window_text(rule.window)}"
        return _too_short(longest[index], what, rule.minutes, windows[index][: walk.days])

    missed_by = [max(rule.minutes - minutes, 0) for minutes in longest]
    return window_misses(walk, missed_by, describe, overlapping=rule.window.size > 1, cost_each=1)


def _longest_rest(walk: Walk, start: int, end: int, enough: int) -> int:
    """The most minutes of one rest that lie between two moments, or the first that are `enough`."""
    longest = 0
    for rest in walk.rests_after(start):
        longest = max(longest, min(rest.end, end) - max(rest.start, start))
        if longest >= enough or rest.end >= end:
            break
    return longest


def _too_short(minutes: int, what: str, needed: int, days: range) -> Miss:
    found = f"Only {duration_text(minutes)} of" if minutes > 0 else "No"
    message = f"{found} {what}; the minimum is {duration_text(needed)}."
    short = needed - minutes
    return Miss(Fraction(short, HOUR), message, days, by=f"{duration_text(short)} too little")


def weekly_rest_misses(walk: Walk, rule: WeeklyRest) -> Iterator[Miss]:
    weeks = walk.windows(7, by_week=True)
    if not (weeks and walk.duty_days):
        return
    longest, origin = [0] * len(weeks), weeks[0].start * DAY
    for rest in walk.possible_rests(rule.minutes):
        start, end = rest.start - origin, rest.end - origin
        middle_week, weeks_inside = (
            (start + end) // (2 * WEEK),
            range(-(-start // WEEK), end // WEEK),
        )
        for week in (middle_week, *weeks_inside):
            if walk.repeats or 0 <= week < len(weeks):
                longest[week % len(weeks)] = max(longest[week % len(weeks)], rest.minutes)
    needed = duration_text(rule.minutes)
    for days, minutes in zip(weeks, longest, strict=True):
        if minutes < rule.minutes:
            message = f"No rest of {needed} has its midpoint in this week"
            message += f"; the longest that does is {duration_text(minutes)}." if minutes else "."
            yield Miss(1, message, days, by=f"{duration_text(rule.minutes - minutes)} too little")


def recurring_rest_misses(walk: Walk, rule: RecurringRest) -> Iterator[Miss]:
    needed = duration_text(rule.minutes)
    rests = walk.possible_rests(rule.minutes)
    long_rests = {rest.end: rest for rest in rests if rest.minutes >= rule.minutes}.values()
    if rests and not long_rests:
        yield Miss(1, f"No rest lasts {needed}.", ())
    for rest in long_rests:
        following = next(r for r in walk.rests_after(rest.end) if r.minutes >= rule.minutes)
        gap = following.start - rest.end
        if gap > rule.every_days * DAY:
            limit = f"{counted(rule.every_days, 'day')} ({duration_text(rule.every_days * DAY)})"
            message = f"{duration_text(gap)} pass with no rest of {needed}; the maximum is {limit}."
            by = f"{duration_text(gap - rule.every_days * DAY)} too long"
            yield Miss(1, message, range(rest.day_after, following.day_before + 1), by=by)
