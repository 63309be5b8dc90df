"""A resolved spec, and a rota for it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from shiftlang.diagnostics import Source, Span
from shiftlang.model.design import Design
from shiftlang.model.rules import OFF, DaySet, Rule

OFF_NAME = "-"


@dataclass(frozen=True)
class Times:
    """Minutes: `start` is before 24:00, and `length` is at most a day."""

    start: int
    length: int
    unpaid: int = 0

    @property
    def end(self) -> int:
        """From midnight of the day on which the shift starts, so it may pass 24:00."""
        return self.start + self.length

    @property
    def paid(self) -> int:
        return self.length - self.unpaid


@dataclass(frozen=True)
class Shift:
    name: str
    label: str | None
    times: Times | None
    span: Span = field(compare=False)


@dataclass(frozen=True)
class Crews:
    """From `fewest` to `most` crews; the two are equal unless the number is to be found."""

    fewest: int
    most: int
    span: Span = field(compare=False)
    names: tuple[str, ...] = ()
    auto: bool = False

    @property
    def fixed(self) -> bool:
        return self.fewest == self.most

    def name(self, row: int) -> str:
        return self.names[row] if self.names else str(row + 1)


@dataclass(frozen=True)
class Rota:
    """One row for each crew. A cell is a shift's name as declared, or "-" for a day off."""

    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Spec:
    """A rota spec, a shift design, or a design that is then rostered.

    `rules` holds the rota's rules and objectives in source order. With a `design`, `shifts` are its
    candidates in order, until `model.roster.rostered` narrows them to a plan. Only a design may
    have no `crews`.
    """

    source: Source = field(compare=False)
    title: str | None
    crews: Crews | None
    stagger: int
    shifts: tuple[Shift, ...]
    rules: tuple[Rule, ...]
    design: Design | None = None

    @property
    def work(self) -> DaySet:
        return frozenset(range(1, len(self.shifts) + 1))

    @property
    def any_day(self) -> DaySet:
        return self.work | {OFF}

    def with_crews(self, count: int) -> "Spec":
        assert self.crews is not None
        names = self.crews.names if len(self.crews.names) == count else ()
        return replace(self, crews=Crews(count, count, self.crews.span, names))

    def with_rules(self, rules: Sequence[Rule]) -> "Spec":
        return replace(self, rules=tuple(rules))

    def rota(self, cells: Sequence[int]) -> Rota:
        names = [OFF_NAME, *(shift.name for shift in self.shifts)]
        starts = range(0, len(cells), self.stagger)
        return Rota(tuple(tuple(names[c] for c in cells[at : at + self.stagger]) for at in starts))

    def cells(self, rota: Rota) -> tuple[int, ...]:
        codes = {OFF_NAME: OFF} | {shift.name: code for code, shift in enumerate(self.shifts, 1)}
        return tuple(codes[name] for row in rota.rows for name in row)
