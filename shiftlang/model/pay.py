"""Absence and pay as declared. Shares are fractions of 1, and money has no currency."""

from dataclasses import dataclass, field
from fractions import Fraction

from shiftlang.diagnostics import Span
from shiftlang.model.rules import DaySet


@dataclass(frozen=True)
class Absence:
    """A share of rostered time that is lost. `excused_minutes` of an absent week need no cover."""

    label: str | None
    share: Fraction
    excused_minutes: int
    span: Span = field(compare=False)


@dataclass(frozen=True)
class PayLine:
    """`amount` is money, but for an extra or overtime a share of the hourly rate."""

    amount: Fraction
    span: Span = field(compare=False)


@dataclass(frozen=True)
class HourlyPay(PayLine):
    pass


@dataclass(frozen=True)
class WeeklyPay(PayLine):
    pass


@dataclass(frozen=True)
class ShiftPay(PayLine):
    shifts: DaySet


@dataclass(frozen=True)
class Extra(PayLine):
    """For each paid minute whose time of day and calendar weekday both fit.

    The period runs for `minutes` from `start`, and is a whole day where none was written.
    """

    start: int
    minutes: int
    weekdays: frozenset[int]


@dataclass(frozen=True)
class Overtime(PayLine):
    """For each paid hour of a week beyond `weekly_minutes`."""

    weekly_minutes: int


Pay = HourlyPay | WeeklyPay | ShiftPay | Extra | Overtime
