"""Shifts, their times in minutes, and the one part of the day that each belongs to."""

from dataclasses import dataclass, field

from shiftlang.diagnostics import Span
from shiftlang.model.clock import DAY, HOUR


@dataclass(frozen=True)
class Times:
    """`start` is before 24:00, and `length` is at most a day. `paid_as` is a `paid` clause.

    The time of a `standby` shift counts as rest, though its day is no day off.
    """

    start: int
    length: int
    unpaid: int = 0
    paid_as: int | None = None
    standby: bool = False

    @property
    def end(self) -> int:
        """From midnight of the day on which the shift starts, so it may pass 24:00."""
        return self.start + self.length

    @property
    def paid(self) -> int:
        return self.length - self.unpaid if self.paid_as is None else self.paid_as

    @property
    def paid_on_clock(self) -> int:
        """For what follows the clock, paid time runs from the start, and at most to the end."""
        return min(self.paid, self.length)

    def minutes_in(self, start: int, length: int) -> int:
        """How much of the shift lies in a period that comes each day."""
        starts = (start - DAY, start, start + DAY)
        return sum(max(0, min(self.end, at + length) - max(self.start, at)) for at in starts)


@dataclass(frozen=True)
class Shift:
    name: str
    label: str | None
    times: Times | None
    span: Span = field(compare=False)


@dataclass(frozen=True)
class Variant:
    """The times of the shift with the code `shift` when it starts on one of these weekdays."""

    shift: int
    weekdays: frozenset[int]
    times: Times
    span: Span = field(compare=False)


def night_minutes(times: Times) -> int:
    """How much of the shift lies within 23:00-06:00."""
    return times.minutes_in(23 * HOUR, 7 * HOUR)


def is_night(times: Times) -> bool:
    return night_minutes(times) >= 3 * HOUR


def is_afternoon(times: Times) -> bool:
    return not is_night(times) and times.start >= 12 * HOUR


def is_morning(times: Times) -> bool:
    return not is_night(times) and not is_afternoon(times)
