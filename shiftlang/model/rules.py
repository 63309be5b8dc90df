"""Rules and objectives as written, with names resolved. docs/meaning.md defines each."""

from dataclasses import dataclass, field
from fractions import Fraction

from shiftlang.diagnostics import Span
from shiftlang.model.measures import MeasureKind, WindowKind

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


@dataclass(frozen=True)
class Window:
    kind: WindowKind = WindowKind.CYCLE
    size: int = 0


@dataclass(frozen=True)
class Measure:
    """`name` is how outputs call it, such as "weekends off" or "count N on Fri"."""

    kind: MeasureKind
    name: str = field(compare=False)
    pattern: Pattern | None = None
    # Set by the solver alone, for `shifts` as a design counts them: all the people's in a week.
    of_design: bool = False


@dataclass(frozen=True)
class Preference:
    weight: Fraction = Fraction(1)
    priority: int = 1


@dataclass(frozen=True, kw_only=True)
class RuleBase:
    """A statement, or one row of a table. It is hard unless it has a `soft` preference.

    `span` covers the statement without its comment. Equal rules mean the same, wherever they stand.
    `staffs` names the staffs that it is about, and is empty for all. Demand, `cost` and `crews`
    count those staffs together; any other rule holds for each of their crews.
    """

    span: Span = field(compare=False)
    soft: Preference | None = None
    staffs: frozenset[str] = frozenset()

    def concerns(self, staff: str | None) -> bool:
        return not self.staffs or staff in self.staffs

    @property
    def name(self) -> str:
        return self.span.words


@dataclass(frozen=True, kw_only=True)
class Objective(RuleBase):
    """Always soft: its cost is the measure, or the negative of it where it is maximized."""

    measure: Measure
    maximize: bool

    @property
    def name(self) -> str:
        return self.measure.name


@dataclass(frozen=True, kw_only=True)
class Demand(RuleBase):
    """A bound on people for each weekday; None on days that it leaves out or another line took."""

    label: str = field(compare=False)
    day: DaySet
    bounds: tuple[Bound | None, ...]


@dataclass(frozen=True, kw_only=True)
class Block(RuleBase):
    """Each of `days` is bounded on its own; `labels` are their spellings."""

    labels: tuple[str, ...] = field(compare=False)
    days: tuple[DaySet, ...]
    bound: Bound


@dataclass(frozen=True, kw_only=True)
class BlockEdge(RuleBase):
    """Each run of each of `days` begins on one of the weekdays, or `ends` on one."""

    labels: tuple[str, ...] = field(compare=False)
    days: tuple[DaySet, ...]
    ends: bool
    weekdays: frozenset[int]


@dataclass(frozen=True, kw_only=True)
class SameShift(RuleBase):
    """One shift all through each work block, or each week."""

    per_week: bool


@dataclass(frozen=True, kw_only=True)
class Forbid(RuleBase):
    pattern: Pattern


@dataclass(frozen=True, kw_only=True)
class Bounded(RuleBase):
    """A measure with a bound, `count` and `hours` among them.

    `condition` is the day after `if`. In a dated plan the rule holds only for those who work it.
    """

    measure: Measure
    bound: Bound
    window: Window = Window()
    condition: DaySet = field(default=frozenset(), compare=False)


@dataclass(frozen=True, kw_only=True)
class Rest(RuleBase):
    """Rest after every shift, or only after a pattern."""

    minutes: int
    after: Pattern | None = None


@dataclass(frozen=True, kw_only=True)
class RestWithin(RuleBase):
    """So much unbroken rest lies in the `within` minutes from the start of each shift."""

    minutes: int
    within: int


@dataclass(frozen=True, kw_only=True)
class RestInWindow(RuleBase):
    """So much unbroken rest lies inside each window, which is of days or of weeks."""

    minutes: int
    window: Window


@dataclass(frozen=True, kw_only=True)
class WeeklyRest(RuleBase):
    """`minutes` is at most a week."""

    minutes: int


@dataclass(frozen=True, kw_only=True)
class RecurringRest(RuleBase):
    minutes: int
    every_days: int


@dataclass(frozen=True, kw_only=True)
class Fix(RuleBase):
    """`row` counts from 0. `days` pins the start of the row, and is no longer than a row."""

    row: int
    days: tuple[DaySet, ...]


@dataclass(frozen=True, kw_only=True)
class CyclePattern(RuleBase):
    """The cycle is these days, a whole number of times."""

    days: tuple[DaySet, ...]


@dataclass(frozen=True, kw_only=True)
class Blocks(RuleBase):
    lengths: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Order(RuleBase):
    lengths: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class OneOf(RuleBase):
    """Each crew meets at least one of these hard rules all the way round its cycle.

    None of them is a `OneOf`, or counts several crews together.
    """

    options: tuple["Rule", ...]

    @property
    def name(self) -> str:
        return f"one of {{ {'; '.join(option.name for option in self.options)} }}"


@dataclass(frozen=True, kw_only=True)
class Relief(RuleBase):
    """In each staff, these shifts make at least the absent share of all paid hours."""

    label: str = field(compare=False)
    shifts: DaySet


@dataclass(frozen=True, kw_only=True)
class Duties(RuleBase):
    """Shifts a week for each worker of `weekly_minutes`. Designs only."""

    bound: Bound
    weekly_minutes: int


@dataclass(frozen=True, kw_only=True)
class Closed(RuleBase):
    """Nobody works for `minutes` from `start` on each of the weekdays. Designs only."""

    start: int
    minutes: int
    weekdays: frozenset[int]


AnyRest = Rest | RestWithin | RestInWindow | WeeklyRest | RecurringRest
# Each `match` over rules ends in `assert_never`, so mypy lists what a new one still lacks.
Rule = (
    Objective
    | Demand
    | Block
    | BlockEdge
    | SameShift
    | Forbid
    | Bounded
    | AnyRest
    | Fix
    | CyclePattern
    | Blocks
    | Order
    | OneOf
    | Relief
    | Duties
    | Closed
)
