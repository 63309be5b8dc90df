"""A lowered rota problem: cycles of days, and the tallies that must hold or are paid for."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from shiftlang.diagnostics import Span
from shiftlang.engine.levels import Price, level_scales
from shiftlang.model.rotation import Rotation
from shiftlang.model.rules import DaySet, Rule
from shiftlang.rota.tally import (
    Cells,
    Constraint,
    Counted,
    Tally,
    Total,
    most_units,
    most_units_at_once,
)


@dataclass(frozen=True)
class Requirement:
    """What one hard rule asks of each of `cycles`, which are equally long.

    A total names its own cycles, and stands under none. What nobody wrote has a `note`.
    """

    constraints: tuple[Constraint, ...]
    span: Span = field(compare=False)
    cycles: tuple[int, ...] = (0,)
    rule: Rule | None = field(default=None, compare=False)
    note: str | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Goal:
    """What a soft rule or an objective costs on each of `cycles`.

    Where the crews of a cycle differ, each has a view, and the dearest counts.
    """

    views: tuple[tuple[Counted, ...], ...]
    priority: int
    span: Span = field(compare=False)
    cycles: tuple[int, ...] = (0,)
    note: str | None = field(default=None, compare=False)

    @property
    def copies(self) -> int:
        return len(self.cycles) or 1


@dataclass(frozen=True)
class Problem:
    """`kinds` counts the shifts and the day off. Costs go by falling priority, times `scales`.

    An answer's cells hold each cycle in turn. Every rota meets what is `implied`, which is only
    there to sharpen the guide's bounds.
    """

    rotations: tuple[Rotation, ...]
    kinds: int
    requirements: tuple[Requirement, ...]
    goals: tuple[Goal, ...]
    crews_span: Span = field(compare=False)
    implied: tuple[Total, ...] = field(default=(), compare=False)

    @cached_property
    def starts(self) -> list[int]:
        """The first cell of each cycle, and last the number of cells."""
        return list(accumulate((rotation.days for rotation in self.rotations), initial=0))

    @property
    def days(self) -> int:
        return self.starts[-1]

    @property
    def work(self) -> DaySet:
        return frozenset(range(1, self.kinds))

    def length(self, cycles: Sequence[int]) -> int:
        """The days of each of these cycles."""
        return self.rotations[cycles[0]].days if cycles else 1

    def cycle_of(self, cells: Cells, cycle: int) -> Cells:
        return cells[self.starts[cycle] : self.starts[cycle + 1]]

    def constraints(self) -> Iterator[Constraint]:
        for requirement in self.requirements:
            yield from requirement.constraints

    def priced(self) -> Iterator[Counted]:
        for goal in self.goals:
            for view in goal.views:
                yield from view

    @property
    def plainly_impossible(self) -> bool:
        """Whether the bounds on one sum cross, as demand by weekday does on rows of four days."""
        known: dict[object, tuple[int, int]] = {}
        for requirement in self.requirements:
            for each in requirement.constraints:
                if isinstance(each, Total) or (isinstance(each, Tally) and each.pooled):
                    key = replace(each, low=None, high=None), requirement.cycles[:1]
                    low, high = known.get(key) or each.reach(self.length(requirement.cycles))
                    low = low if each.low is None else max(low, each.low)
                    high = high if each.high is None else min(high, each.high)
                    if low > high:
                        return True
                    known[key] = low, high
        return False

    @cached_property
    def follows(self) -> list[set[int]]:
        """For each kind, those that no rule on all cycles bans on the next day."""
        follows = [set(range(self.kinds)) for _ in range(self.kinds)]
        everywhere = (r for r in self.requirements if len(r.cycles) == len(self.rotations))
        for tally in (each for requirement in everywhere for each in requirement.constraints):
            if isinstance(tally, Tally) and tally.ban and tally.step == 1:
                for first, second in (term.days for term in tally.terms if len(term.days) == 2):
                    for kind in first:
                        follows[kind] -= second
        return follows

    def requiring(
        self, constraints: Iterable[Constraint], span: Span, cycles: tuple[int, ...] = (0,)
    ) -> "Problem":
        extra = Requirement(tuple(constraints), span, cycles, note="a choice")
        return replace(self, requirements=(*self.requirements, extra))

    def with_goals(self, goals: Sequence[Goal]) -> "Problem":
        return replace(self, goals=tuple(goals))

    @cached_property
    def scales(self) -> dict[int, int]:
        """clingo adds costs in 64 bits, but an atom's cost and a sum of views must fit in 32."""
        prices = [Price(goal.priority, Fraction(0), 0, goal.span) for goal in self.goals]
        for goal in self.goals:
            size = most_units if len(goal.views) > 1 else most_units_at_once
            for counted in (counted for view in goal.views for counted in view):
                assert counted.price is not None
                units = size(counted, self.length(goal.cycles))
                prices.append(Price(goal.priority, counted.price, units, goal.span))
        return level_scales(prices)

    def whole_price(self, goal: Goal, counted: Counted) -> int:
        assert counted.price is not None
        return int(counted.price * self.scales[goal.priority])

    def cost_range(self, goal: Goal, view: Sequence[Counted]) -> tuple[int, int]:
        """Bounds on what one view of a goal can cost."""
        least = most = 0
        for counted in view:
            price = self.whole_price(goal, counted) * goal.copies
            ends = [price * units for units in counted.unit_range(self.length(goal.cycles))]
            least, most = least + min(ends), most + max(ends)
        return least, most

    @cached_property
    def cost_ranges(self) -> tuple[tuple[int, int], ...]:
        """Bounds on each level that need no search."""
        levels = dict.fromkeys(self.scales, (0, 0))
        for goal in self.goals:
            ends = [self.cost_range(goal, view) for view in goal.views]
            least, most = levels[goal.priority]
            levels[goal.priority] = least + max(ends)[0], most + max(high for _, high in ends)
        return tuple(levels.values())

    def least_costs(self) -> tuple[int, ...]:
        return tuple(least for least, _ in self.cost_ranges)
