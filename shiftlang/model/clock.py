"""Weekdays and clock times. Weekdays count from Monday as 0; times are minutes."""

import re
from collections.abc import Container, Sequence
from fractions import Fraction
from itertools import count

# A minute in seconds, in which only calls are timed. The others are in minutes.
MINUTE = 60
HOUR = 60
DAY = 24 * HOUR
WEEK = 7 * DAY
YEAR_DAYS = Fraction(1461, 4)

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
FRIDAY, SATURDAY, SUNDAY = 4, 5, 6
_MOST_TIMES_NAMED = 12


def weekdays_text(days: Container[int]) -> str:
    """Weekdays as the language spells them."""
    marks = "".join("x" if day in days else " " for day in range(7))
    runs = (WEEKDAYS[run.start() : run.end()] for run in re.finditer("x+", marks))
    return ", ".join(f"{run[0]}..{run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)


def clock_text(minute: int) -> str:
    return f"{minute % DAY // HOUR:02d}:{minute % HOUR:02d}"


def end_text(minute: int) -> str:
    """The end of a period, for which midnight is 24:00."""
    return "24:00" if minute == DAY else clock_text(minute)


def period_length(start: int, end: int) -> int:
    """22:00-06:00 is 8 hours, and 06:00-06:00 is 24."""
    return (end - start) % DAY or DAY


def period_text(start: int, end: int) -> str:
    return f"{clock_text(start)}-{clock_text(end)}"


def marked_times_text(marked: Sequence[bool], slot: int) -> str:
    """The marked slots of the week, as stretches with the weekdays on which each starts."""
    week = len(marked)
    days: dict[tuple[int, int], list[str]] = {}
    for first in (at for at in range(week) if marked[at] and not marked[at - 1]):
        length = next(n for n in count(1) if not marked[(first + n) % week])
        day, start = divmod(first * slot, DAY)
        days.setdefault((start, length * slot), []).append(WEEKDAYS[day])
    times = []
    for (start, minutes), on in sorted(days.items()):
        when = "every day" if len(on) == len(WEEKDAYS) else f"on {', '.join(on)}"
        if minutes <= DAY:
            times.append(f"{period_text(start, start + minutes)} {when}")
        else:
            times.append(f"{clock_text(start)} {when} and for {duration_text(minutes)} after")
    if len(times) > _MOST_TIMES_NAMED:
        times[_MOST_TIMES_NAMED:] = [f"and {len(times) - _MOST_TIMES_NAMED} more"]
    return "; ".join(times) or "any time of the week"


def duration_text(minutes: int) -> str:
    """A duration as the language spells it."""
    hours, rest = divmod(minutes, HOUR)
    if not rest:
        return f"{hours}h"
    return f"{hours}h{rest:02d}" if hours else f"{rest}min"


def number_text(value: Fraction | int) -> str:
    """A figure for people: at most two decimals, and none that are not needed."""
    text = f"{float(value):.2f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text
