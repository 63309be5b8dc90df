"""A staff: crews with a cycle and rules of their own, such as a grade or a contract."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from shiftlang.diagnostics import Span
from shiftlang.model.pay import Absence, HourlyPay, Pay
from shiftlang.model.rotation import Layout, Offsets, Rotation, Staggered, rotations


@dataclass(frozen=True)
class Crews:
    """From `fewest` to `most` crews, of `size` people each. Equal numbers are `fixed`."""

    fewest: int
    most: int
    span: Span = field(compare=False)
    names: tuple[str, ...] = ()
    auto: bool = False
    size: int = 1

    @property
    def fixed(self) -> bool:
        return self.fewest == self.most

    def name(self, crew: int) -> str:
        return self.names[crew] if self.names else str(crew + 1)


@dataclass(frozen=True)
class Staff:
    """A spec with no `staff` line has one staff, which has no name.

    `relieved` says that a relief shift covers for the absent, so that their colleagues need not.
    """

    crews: Crews
    layout: Layout = field(default_factory=Staggered)
    name: str | None = None
    label: str | None = None
    absences: tuple[Absence, ...] = ()
    relieved: bool = False
    pay: tuple[Pay, ...] = ()
    span: Span | None = field(default=None, compare=False)

    @property
    def stagger_is_open(self) -> bool:
        return isinstance(self.layout, Staggered) and self.layout.auto

    @property
    def settled(self) -> bool:
        """Whether the number of crews and the length of a row are both known."""
        return self.crews.fixed and not self.stagger_is_open

    @property
    def row_days(self) -> int:
        return 7 if isinstance(self.layout, Offsets) else self.layout.days

    @cached_property
    def rotations(self) -> tuple[Rotation, ...]:
        assert self.settled
        return rotations(self.layout, self.crews.fewest)

    @property
    def people(self) -> int:
        assert self.crews.fixed
        return self.crews.fewest * self.crews.size

    @property
    def absent_share(self) -> Fraction:
        return sum((absence.share for absence in self.absences), Fraction(0))

    @property
    def hourly_rate(self) -> Fraction:
        return sum((pay.amount for pay in self.pay if isinstance(pay, HourlyPay)), Fraction(0))

    def with_crews(self, count: int) -> "Staff":
        names = self.crews.names if len(self.crews.names) == count else ()
        crews = replace(self.crews, fewest=count, most=count, names=names, auto=False)
        return replace(self, crews=crews)

    def with_stagger(self, days: int) -> "Staff":
        return replace(self, layout=Staggered(days, span=self.layout.span))
