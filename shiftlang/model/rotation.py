"""How crews rotate. Only `Rotation` knows who works which day of a cycle on a date."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import assert_never

from shiftlang.diagnostics import Span


@dataclass(frozen=True)
class Rotation:
    """A cycle of `days`, and how many days into it each crew starts.

    Four crews a week apart are `Rotation(28, (0, 7, 14, 21), 7)`. The cycle is shown in rows of
    `row_days`, of which the last may be short.
    """

    days: int
    offsets: tuple[int, ...]
    row_days: int

    def cycle_day(self, crew: int, day: int) -> int:
        """The day of the cycle that a crew works, so many days after the start."""
        return (self.offsets[crew] + day) % self.days

    @property
    def row_starts(self) -> range:
        return range(0, self.days, self.row_days)

    @cached_property
    def staffing_days(self) -> int:
        """The days after which the crews have only traded places: 7 for crews a week apart."""
        crews = Counter(self.offsets)
        steps = sorted((offset - self.offsets[0]) % self.days or self.days for offset in crews)
        return next(
            step
            for step in steps
            if all(crews[(offset + step) % self.days] == n for offset, n in crews.items())
        )


@dataclass(frozen=True)
class Staggered:
    """One cycle with a row of `days` for each crew. With `auto`, the days are still to be found.

    `span` is None where nobody wrote a `stagger` line.
    """

    days: int = 7
    auto: bool = False
    span: Span | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Offsets:
    """One cycle of `days`, with an offset below that for each crew."""

    days: int
    offsets: tuple[int, ...]
    span: Span = field(compare=False)


@dataclass(frozen=True)
class FixedRows:
    """Each crew repeats a cycle of its own. `days` is a whole number of weeks."""

    days: int
    span: Span = field(compare=False)


Layout = Staggered | Offsets | FixedRows


def rotations(layout: Layout, crews: int) -> tuple[Rotation, ...]:
    """The cycles that so many crews work: one, one each on fixed rows, and none for no crews."""
    match layout:
        case Staggered(days=row):
            cycle = crews * row
            return (Rotation(cycle, tuple(range(0, cycle, row)), row),) if crews else ()
        case Offsets():
            return (Rotation(layout.days, layout.offsets, 7),)
        case FixedRows():
            return (Rotation(layout.days, (0,), layout.days),) * crews
    assert_never(layout)
