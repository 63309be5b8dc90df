"""A dated plan: who works what on which date, with no cycle."""

from dataclasses import dataclass, field
from datetime import date, timedelta

from shiftlang.diagnostics import Span


@dataclass(frozen=True)
class Leave:
    """A code for time off that a plan may hold. It counts for `paid` minutes."""

    name: str
    label: str | None
    paid: int
    span: Span = field(compare=False)


@dataclass(frozen=True)
class Person:
    """One line of a plan. It stands for `size` people where it is a crew of the spec.

    Each of the `days` is the name of a shift or of leave, "-" for a day off, or None where the
    file does not say.
    """

    name: str
    days: tuple[str | None, ...]
    staff: str | None = None
    size: int = 1


@dataclass(frozen=True)
class DatedPlan:
    """Everybody's days begin on the `first` date, and are equally many."""

    first: date
    people: tuple[Person, ...]

    @property
    def days(self) -> int:
        return len(self.people[0].days)

    @property
    def dates(self) -> list[date]:
        return [self.date(day) for day in range(self.days)]

    def date(self, day: int) -> date:
        return self.first + timedelta(day)
