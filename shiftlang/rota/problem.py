"""A lowered rota problem. The encoding and the guide know these few forms, and no rule."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from shiftlang.diagnostics import Span
from shiftlang.engine.levels import Price, level_scales
from shiftlang.model.rules import OFF, DaySet, Rule

Cells = tuple[int, ...]
Days = tuple[DaySet, ...]
OFF_DAY: DaySet = frozenset({OFF})


@dataclass(frozen=True)
class Term:
    """Adds `weight` where `days` occur, beginning `offset` days after the tally's anchor."""

    days: Days
    offset: int = 0
    weight: int = 1


@dataclass(frozen=True, kw_only=True)
class Limited:
    """A whole number with bounds. It is hard unless it has a price.

    The price is for each unit outside the bounds or, where there are none, for each unit.
    """

    low: int | None = None
    high: int | None = None
    price: Fraction | None = None

    @property
    def unbounded(self) -> bool:
        return self.low is None and self.high is None

    def units(self, value: int) -> int:
        """How many times the price is due for this value."""
        if self.unbounded:
            return value
        under = 0 if self.low is None else self.low - value
        over = 0 if self.high is None else value - self.high
        return max(under, over, 0)


@dataclass(frozen=True, kw_only=True)
class Tally(Limited):
    """A weighted count of patterns at every `step`th day from `first`; `step` divides the cycle.

    Each such anchor has a sum of its own, unless the tally is `pooled` into one.
    """

    terms: tuple[Term, ...]
    first: int = 0
    step: int = 1
    pooled: bool = False
    multiple_of: int = 1

    @property
    def ban(self) -> bool:
        """Whether it simply says that none of its patterns occurs."""
        forbids = self.price is None and self.high == 0 and self.low is None
        return forbids and all(term.weight > 0 for term in self.terms)

    def windows(self, cycle: int) -> int:
        return 1 if self.pooled else cycle // self.step

    def reach(self, cycle: int) -> tuple[int, int]:
        """Bounds on one sum that hold for every rota."""
        least, most = self._reach_at_one_anchor
        anchors = cycle // self.step if self.pooled else 1
        return least * anchors, most * anchors

    @cached_property
    def _reach_at_one_anchor(self) -> tuple[int, int]:
        return reach(self.terms)

    def pool(self, cycle: int) -> "Tally":
        """The sum of all its windows: weaker, but it needs no memory of any."""
        count = self.windows(cycle)
        return replace(
            self,
            terms=merged(replace(term, offset=term.offset % self.step) for term in self.terms),
            pooled=True,
            low=None if self.low is None else self.low * count,
            high=None if self.high is None else self.high * count,
        )


@dataclass(frozen=True, kw_only=True)
class WeekendGap(Limited):
    """The longest run of weeks with no weekend off, for a crew with a Saturday on day `first`."""

    first: int

    def windows(self, cycle: int) -> int:
        return 1

    def reach(self, cycle: int) -> tuple[int, int]:
        return 0, weeks_in(cycle)

    def at_most(self, weeks: int, cycle: int) -> Tally:
        """The same bound as a tally, for fewer weeks than the period has."""
        step = math.gcd(7, cycle)
        terms = tuple(Term((OFF_DAY, OFF_DAY), 7 * week) for week in range(weeks + 1))
        return Tally(terms=terms, first=self.first % step, step=step, low=1)

    def value(self, cells: Cells) -> int:
        cycle = len(cells)
        longest = run = 0
        for week in range(2 * weeks_in(cycle)):
            saturday = self.first + 7 * week
            worked = cells[saturday % cycle] != OFF or cells[(saturday + 1) % cycle] != OFF
            run = run + 1 if worked else 0
            longest = max(longest, run)
        return min(longest, weeks_in(cycle))


@dataclass(frozen=True)
class BlockOrder:
    """Work blocks follow these lengths round and round. They repeat no shorter list."""

    lengths: tuple[int, ...]


Counted = Tally | WeekendGap
Constraint = Counted | BlockOrder


@dataclass(frozen=True)
class Requirement:
    """What one hard rule comes to. One that nobody wrote has a `note` in place of a rule."""

    constraints: tuple[Constraint, ...]
    span: Span = field(compare=False)
    rule: Rule | None = field(default=None, compare=False)
    note: str | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Goal:
    """A soft rule or an objective. Where crews differ each has a view, and the dearest counts."""

    views: tuple[tuple[Counted, ...], ...]
    priority: int
    span: Span = field(compare=False)
    note: str | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Problem:
    """`kinds` counts the shifts and the day off. Costs go by falling priority, times `scales`."""

    crews: int
    stagger: int
    kinds: int
    requirements: tuple[Requirement, ...]
    goals: tuple[Goal, ...]
    crews_span: Span = field(compare=False)

    @property
    def cycle(self) -> int:
        return self.crews * self.stagger

    @property
    def work(self) -> DaySet:
        return frozenset(range(1, self.kinds))

    def constraints(self) -> Iterator[Constraint]:
        for requirement in self.requirements:
            yield from requirement.constraints

    def priced(self) -> Iterator[Counted]:
        for goal in self.goals:
            for view in goal.views:
                yield from view

    def requiring(self, constraints: Iterable[Constraint], span: Span) -> "Problem":
        extra = Requirement(tuple(constraints), span, note="a choice")
        return replace(self, requirements=(*self.requirements, extra))

    def with_goals(self, goals: Sequence[Goal]) -> "Problem":
        return replace(self, goals=tuple(goals))

    @cached_property
    def scales(self) -> dict[int, int]:
        prices = [Price(goal.priority, Fraction(0), 0, goal.span) for goal in self.goals]
        for goal in self.goals:
            for view in goal.views:
                for counted in view:
                    assert counted.price is not None
                    units = most_units(counted, self.cycle)
                    prices.append(Price(goal.priority, counted.price, units, goal.span))
        return level_scales(prices)

    def whole_price(self, goal: Goal, counted: Counted) -> int:
        assert counted.price is not None
        return int(counted.price * self.scales[goal.priority])

    def cost_range(self, goal: Goal, view: Sequence[Counted]) -> tuple[int, int]:
        """Bounds on what one view of a goal can cost."""
        least = most = 0
        for counted in view:
            units = [counted.units(end) for end in counted.reach(self.cycle)]
            if not counted.unbounded:
                units.append(0)
            price = self.whole_price(goal, counted) * counted.windows(self.cycle)
            least += min(price * amount for amount in units)
            most += max(price * amount for amount in units)
        return least, most

    def least_costs(self) -> tuple[int, ...]:
        """A bound on each level that needs no search."""
        least = dict.fromkeys(self.scales, 0)
        for goal in self.goals:
            least[goal.priority] += max(self.cost_range(goal, view)[0] for view in goal.views)
        return tuple(least.values())


def weeks_in(cycle: int) -> int:
    """Weeks until the cycle and the week line up again."""
    return cycle // math.gcd(7, cycle)


def merged(terms: Iterable[Term]) -> tuple[Term, ...]:
    weights: dict[tuple[Days, int], int] = {}
    for term in terms:
        if all(term.days):
            key = term.days, term.offset
            weights[key] = weights.get(key, 0) + term.weight
    return tuple(Term(days, offset, weight) for (days, offset), weight in weights.items() if weight)


def reach(terms: Sequence[Term]) -> tuple[int, int]:
    """Bounds on a sum of terms, knowing only that a day is of one kind."""
    sums: dict[tuple[int, bool], dict[int, int]] = {}
    for term in terms:
        by_kind = sums.setdefault((term.offset, term.weight > 0), {})
        for kind in term.days[0]:
            by_kind[kind] = by_kind.get(kind, 0) + term.weight
    least = sum(min(by_kind.values()) for (_, gain), by_kind in sums.items() if not gain)
    most = sum(max(by_kind.values()) for (_, gain), by_kind in sums.items() if gain)
    return least, most


def gross(counted: Counted, cycle: int) -> int:
    """The size of one sum if every term counted at once, which is what clingo must hold."""
    if isinstance(counted, WeekendGap):
        return weeks_in(cycle)
    anchors = cycle // counted.step if counted.pooled else 1
    return anchors * sum(abs(term.weight) for term in counted.terms)


def most_units(counted: Counted, cycle: int) -> int:
    """The most priced units that the encoding could add up. Its binary digits can double a miss."""
    if counted.unbounded:
        return gross(counted, cycle) * counted.windows(cycle)
    misses = sum(counted.units(end) for end in counted.reach(cycle))
    return 2 * misses * counted.windows(cycle)
