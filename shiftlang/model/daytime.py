"""Which part of the day a shift belongs to. Each shift with times belongs to just one."""

from shiftlang.model.clock import DAY, HOUR
from shiftlang.model.shift import Times


def night_minutes(times: Times) -> int:
    """How much of the shift lies within 23:00-06:00."""
    nights = ((midnight - HOUR, midnight + 6 * HOUR) for midnight in (0, DAY, 2 * DAY))
    return sum(max(0, min(times.end, end) - max(times.start, start)) for start, end in nights)


def is_night(times: Times) -> bool:
    return night_minutes(times) >= 3 * HOUR


def is_afternoon(times: Times) -> bool:
    return not is_night(times) and times.start >= 12 * HOUR


def is_morning(times: Times) -> bool:
    return not is_night(times) and not is_afternoon(times)
