"""Rules and objectives as written, with names resolved. docs/meaning.md defines each."""

from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction

from shiftlang.diagnostics import Span

# A cell is a code: 0 for a day off, and n for the spec's nth shift.
OFF = 0
DaySet = frozenset[int]


@dataclass(frozen=True)
class Bound:
    """Both ends are inclusive; None is open. Hours are in hours."""

    low: Fraction | None = None
    high: Fraction | None = None

    def miss(self, value: Fraction | int) -> Fraction:
        if self.low is not None and value < self.low:
            return self.low - value
        if self.high is not None and value > self.high:
            return value - self.high
        return Fraction(0)


@dataclass(frozen=True)
class Pattern:
    """Days in a row. `weekdays` are those allowed for the first; None where there is no `on`."""

    days: tuple[DaySet, ...]
    weekdays: frozenset[int] | None = None


class WindowKind(StrEnum):
    CYCLE = "cycle"
    DAYS = "days"
    WEEKS = "weeks"  # `per week` is one week
    CLOCK = "clock"  # its size is in minutes; only `hours` takes it
    AVERAGE = "on average"
    YEAR = "per year"


@dataclass(frozen=True)
class Window:
    kind: WindowKind = WindowKind.CYCLE
    size: int = 0


class MeasureKind(StrEnum):
    WEEKENDS_OFF = "weekends off"
    FULL_WEEKENDS_OFF = "full weekends off"
    LONG_WEEKENDS = "long weekends"
    WEEKEND_GAP = "weekend gap"
    SUNDAYS_OFF = "sundays off"
    SHIFTS = "shifts"
    HOURS = "hours"
    COUNT = "count"
    SHORTAGE = "shortage"
    EXCESS = "excess"
    SHIFT_TYPES = "shift types"
    VARIATION = "variation"


@dataclass(frozen=True)
class Measure:
    """`name` is how outputs call it, such as "weekends off" or "count N on Fri"."""

    kind: MeasureKind
    name: str = field(compare=False)
    pattern: Pattern | None = None


@dataclass(frozen=True)
class Preference:
    weight: Fraction = Fraction(1)
    priority: int = 1


@dataclass(frozen=True, kw_only=True)
class Rule:
    """A statement, or one row of a table. It is hard unless it has a `soft` preference.

    `span` covers the statement without its comment. Equal rules mean the same, wherever they stand.
    """

    span: Span = field(compare=False)
    soft: Preference | None = None

    @property
    def name(self) -> str:
        return " ".join(self.span.text.split())


@dataclass(frozen=True, kw_only=True)
class Objective(Rule):
    """Always soft: its cost is the measure, or the negative of it where it is maximized."""

    measure: Measure
    maximize: bool

    @property
    def name(self) -> str:
        return self.measure.name


@dataclass(frozen=True, kw_only=True)
class Demand(Rule):
    """One bound for each weekday; None on days that the line leaves out or that another took."""

    label: str = field(compare=False)
    day: DaySet
    bounds: tuple[Bound | None, ...]


@dataclass(frozen=True, kw_only=True)
class Block(Rule):
    """Each of `days` is bounded on its own; `labels` are their spellings."""

    labels: tuple[str, ...] = field(compare=False)
    days: tuple[DaySet, ...]
    bound: Bound


@dataclass(frozen=True, kw_only=True)
class Forbid(Rule):
    pattern: Pattern


@dataclass(frozen=True, kw_only=True)
class Bounded(Rule):
    """A measure with a bound, `count` and `hours` among them."""

    measure: Measure
    bound: Bound
    window: Window = Window()


@dataclass(frozen=True, kw_only=True)
class Rest(Rule):
    """Rest after every shift, or only after a pattern."""

    minutes: int
    after: Pattern | None = None


@dataclass(frozen=True, kw_only=True)
class WeeklyRest(Rule):
    """`minutes` is at most a week."""

    minutes: int


@dataclass(frozen=True, kw_only=True)
class RecurringRest(Rule):
    minutes: int
    every_days: int


@dataclass(frozen=True, kw_only=True)
class Fix(Rule):
    """`row` counts from 0. `days` pins the start of the row, and is no longer than a row."""

    row: int
    days: tuple[DaySet, ...]


@dataclass(frozen=True, kw_only=True)
class Blocks(Rule):
    lengths: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Order(Rule):
    lengths: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Duties(Rule):
    """Shifts a week for each worker of `weekly_minutes`. Designs only."""

    bound: Bound
    weekly_minutes: int


@dataclass(frozen=True, kw_only=True)
class Closed(Rule):
    """Nobody works for `minutes` from `start` on each of the weekdays. Designs only."""

    start: int
    minutes: int
    weekdays: frozenset[int]
