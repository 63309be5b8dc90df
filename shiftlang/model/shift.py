"""Shifts and their times. Times are minutes."""

from dataclasses import dataclass, field

from shiftlang.diagnostics import Span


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
