"""How badly each of many rotas breaks the rules, and what it costs."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from shiftlang.rota.problem import Problem
from shiftlang.rota.swaps.counts import Array, Counts, Cycles, only_counts
from shiftlang.rota.swaps.windows import Place, Windows, outside
from shiftlang.rota.tally import Constraint, Counted, Either, Tally, Total, WeekendGap

# A miss counts this much for being there at all, beside its size in days' worth.
_PER_MISS = 0.5
# A count of single days in more cycles than this is no longer quicker as a row of the matrix.
_MOST_COUNTED_DAYS = 60


@dataclass(frozen=True)
class Scores:
    """By requirement or level, and rota. `places` go by requirement, with all goals' last."""

    broken: Array
    costs: Array
    places: list[list[Place]]


@dataclass
class _Sum:
    """Units added up: rows of the counts, and what has windows, each with its weight."""

    rows: list[int] = field(default_factory=list)
    weights: list[float] = field(default_factory=list)
    others: list[tuple[Constraint, Cycles, float]] = field(default_factory=list)


class Scorer:
    """An order of blocks is not heeded, so a rota that looks valid must still be checked."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._counts = Counts(problem)
        self._parts: dict[Total, _Sum] = {}
        self._requirements = [
            self._sum((each, needed.cycles, 1 / grain(each)) for each in needed.constraints)
            for needed in problem.requirements
        ]
        self._goals = [
            [
                self._sum((each, goal.cycles, problem.whole_price(goal, each)) for each in view)
                for view in goal.views
            ]
            for goal in problem.goals
        ]

    def scores(self, cells: Array) -> Scores:
        """`cells` is by day and rota."""
        problem, batch = self._problem, _Batch(self._problem, cells, self._counts, self._parts)
        broken, places = np.zeros((len(self._requirements), cells.shape[1])), []
        for row, needed in zip(broken, self._requirements, strict=True):
            places.append(batch.windows.new_places())
            row += batch.add_up(needed, hard=True)
        places.append(batch.windows.new_places())
        costs = {priority: np.zeros(cells.shape[1]) for priority in problem.scales}
        for goal, views in zip(problem.goals, self._goals, strict=True):
            costs[goal.priority] += np.maximum.reduce([batch.add_up(view) for view in views])
        return Scores(broken, np.array([*costs.values()]).reshape(-1, cells.shape[1]), places)

    def _sum(self, weighted: Iterable[tuple[Constraint, Cycles, float]]) -> _Sum:
        total = _Sum()
        for each, cycles, weight in weighted:
            pinned = isinstance(each, Tally) and each.step > _MOST_COUNTED_DAYS
            if isinstance(each, Counted) and only_counts(each) and not pinned:
                for own in [cycles] if each.unbounded or not cycles else [(c,) for c in cycles]:
                    total.rows.append(self._counts.row(each, own))
                    total.weights.append(weight)
                continue
            total.others.append((each, cycles, weight))
            if isinstance(each, Total):
                self._parts[each] = self._sum((p.counted, p.cycles, p.weight) for p in each.parts)
        return total


class _Batch:
    def __init__(
        self, problem: Problem, cells: Array, counts: Counts, parts: dict[Total, _Sum]
    ) -> None:
        self.windows = Windows(problem, cells)
        self._units, self._parts, self._rotas = counts.units(cells), parts, cells.shape[1]

    def add_up(self, total: _Sum, *, hard: bool = False) -> Array:
        amounts: Array = np.dot(total.weights, self._units[total.rows])
        for each, cycles, weight in total.others:
            amounts += self._amounts(each, cycles, weight, hard).sum(0)
        return amounts

    def _amounts(self, each: Constraint, cycles: Cycles, weight: float, hard: bool) -> Array:
        """By cycle and rota."""
        amounts = np.zeros((len(cycles) or 1, self._rotas))
        if isinstance(each, Total):
            amounts += weight * outside(each, self.add_up(self._parts[each]))
        elif isinstance(each, Either):
            amounts += np.minimum.reduce(
                [
                    sum((self._amounts(c, cycles, 1 / grain(c), hard) for c in option), amounts)
                    for option in each.options
                ]
            )
        elif isinstance(each, Tally | WeekendGap):
            misses = self.windows.misses(each, cycles)
            amounts += weight * misses.sum(1)
            if hard and weight < 1:
                amounts += _PER_MISS * (misses > 0).sum(1)
        return amounts


def grain(constraint: Constraint) -> int:
    """What one day usually adds to the sum."""
    weights = [1]
    if isinstance(constraint, Tally) and constraint.terms:
        weights = sorted(abs(term.weight) for term in constraint.terms)
    if isinstance(constraint, Total) and constraint.parts:
        weights = sorted(abs(part.weight) * grain(part.counted) for part in constraint.parts)
    return weights[len(weights) // 2]
