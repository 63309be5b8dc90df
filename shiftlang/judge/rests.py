"""Judge the time between shifts."""

from collections.abc import Iterator
from fractions import Fraction

from shiftlang.judge.walk import Miss, Pause, Walk
from shiftlang.model.clock import DAY, HOUR, WEEK, duration_text
from shiftlang.model.rules import RecurringRest, Rest, WeeklyRest
from shiftlang.model.words import counted


def overlaps(walk: Walk) -> Iterator[Miss]:
    for pause in walk.pauses:
        if pause.minutes < 0:
            before, after = walk.name(pause.day_before), walk.name(pause.day_after)
            early = duration_text(-pause.minutes)
            yield Miss(1, f"{after} starts {early} before the {before} shift ends.", pause.days)


def rest_misses(walk: Walk, rule: Rest) -> Iterator[Miss]:
    for pause in _pauses_ruled(walk, rule):
        if pause.minutes < rule.minutes:
            rest = f"Only {duration_text(pause.minutes)} of" if pause.minutes > 0 else "No"
            between = f"between {walk.name(pause.day_before)} and {walk.name(pause.day_after)}"
            message = f"{rest} rest {between}; the minimum is {duration_text(rule.minutes)}."
            yield Miss(Fraction(rule.minutes - pause.minutes, HOUR), message, pause.days)


def _pauses_ruled(walk: Walk, rule: Rest) -> list[Pause]:
    if rule.after is None:
        return walk.pauses
    days, length = walk.days_counted(rule.after), len(rule.after.days)
    last_days = {
        (first + length - 1) % days
        for first in walk.occurrences(rule.after, days)
        if walk.code(first + length) not in rule.after.days[-1]
    }
    return [pause for pause in _repeated(walk, days) if pause.day_before in last_days]


def _repeated(walk: Walk, days: int) -> list[Pause]:
    """The pauses of as many cycles as fill these days."""
    return [
        Pause(before + shift, after + shift, start + shift * DAY, end + shift * DAY)
        for shift in range(0, days, walk.cycle)
        for before, after, start, end in walk.pauses
    ]


def weekly_rest_misses(walk: Walk, rule: WeeklyRest) -> Iterator[Miss]:
    if not walk.pauses:
        return
    weeks = walk.period // 7
    longest = [0] * weeks
    for pause in _repeated(walk, walk.period):
        middle_week = (pause.start + pause.end) // (2 * WEEK)
        weeks_inside = range(-(-pause.start // WEEK), pause.end // WEEK)
        for week in (middle_week, *weeks_inside):
            longest[week % weeks] = max(longest[week % weeks], pause.minutes)
    needed = duration_text(rule.minutes)
    for week, minutes in enumerate(longest):
        if minutes < rule.minutes:
            message = f"No rest of {needed} has its midpoint in this week"
            message += f"; the longest that does is {duration_text(minutes)}." if minutes else "."
            yield Miss(1, message, range(week * 7, week * 7 + 7))


def recurring_rest_misses(walk: Walk, rule: RecurringRest) -> Iterator[Miss]:
    needed = duration_text(rule.minutes)
    rests = [pause for pause in walk.pauses if pause.minutes >= rule.minutes]
    if walk.pauses and not rests:
        yield Miss(1, f"No rest lasts {needed}.", ())
    for index, rest in enumerate(rests):
        turns, following = divmod(index + 1, len(rests))
        days_on = turns * walk.cycle
        gap = rests[following].start + days_on * DAY - rest.end
        if gap > rule.every_days * DAY:
            limit = f"{counted(rule.every_days, 'day')} ({duration_text(rule.every_days * DAY)})"
            message = f"{duration_text(gap)} pass with no rest of {needed}; the maximum is {limit}."
            yield Miss(1, message, range(rest.day_after, rests[following].day_before + days_on + 1))
