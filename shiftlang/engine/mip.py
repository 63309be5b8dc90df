"""Integer programs with whole coefficients, and what HiGHS proves of them, in whole numbers."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from shiftlang.engine.budget import Budget
from shiftlang.engine.highs import Ending, Highs, Options
from shiftlang.engine.threads import wait_for

Sum = Mapping[int, int]
INFINITY = math.inf
# Taken off a floating-point bound before it is rounded up, so that noise never proves too much.
_SLACK = 1e-3
_RELATIVE_SLACK = 1e-11
_WHOLE = 1e-6
# HiGHS may stop once its bound is within a gap of its best cost. The slack must fit in the rest of
# the step to the next whole cost, and with prices as large as these it needs more room.
_GAP, _LARGE_PRICE, _GAP_AT_LARGE_PRICES = 1 - 10 * _SLACK, 10_000, 0.5
_MOST_NODES = 2**31 - 1


@dataclass(frozen=True)
class Row:
    terms: Sum
    low: float = -INFINITY
    high: float = INFINITY


@dataclass(frozen=True)
class Outcome:
    """`bound` is a proven lower bound: infinite where nothing is feasible, -infinity if unknown.

    `values` is the best solution found, checked in exact arithmetic. `relaxed` is the solver's own,
    which may have fractions.
    """

    bound: float = -INFINITY
    values: list[int] | None = None
    cost: int | None = None
    relaxed: list[float] | None = None

    @property
    def infeasible(self) -> bool:
        return self.bound == INFINITY

    @property
    def optimal(self) -> bool:
        return self.cost is not None and self.cost <= self.bound


@dataclass
class Mip:
    """Variables are whole numbers unless they are listed in `continuous`."""

    low: list[float] = field(default_factory=list)
    high: list[float] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    continuous: set[int] = field(default_factory=set)

    def variable(self, low: float = 0, high: float = INFINITY) -> int:
        self.low.append(low)
        self.high.append(high)
        return len(self.low) - 1

    def require(self, terms: Sum, low: float = -INFINITY, high: float = INFINITY) -> None:
        self.rows.append(Row(terms, low, high))

    def copy(self) -> "Mip":
        return Mip(list(self.low), list(self.high), list(self.rows), set(self.continuous))

    def relax(
        self,
        objective: Sum,
        budget: Budget,
        options: Options | None = None,
        *,
        dive: int = 0,
        up_to: float = INFINITY,
    ) -> Outcome:
        """Solve the linear relaxation. `values` is set too where its solution is whole.

        With `dive`, so many further solves seek a whole solution that costs just the bound, unless
        that is above `up_to`.
        """
        if not self.low:
            return self._without_variables()
        step, in_steps = _in_steps(objective)
        highs = self.loaded(in_steps, budget, options or {})
        ending = highs.run()
        if ending is Ending.INFEASIBLE:
            return Outcome(INFINITY)
        if ending is not Ending.OPTIMAL:
            budget.check()
            return Outcome()
        rounded = relaxed = highs.values
        bound = _whole_bound(highs.cost)
        if dive and bound * step <= up_to:
            rounded = wait_for(
                lambda: self._dive(highs, bound, dive, budget), budget, cancel=highs.cancel
            )
        values = self._exact(rounded)
        return Outcome(bound * step, values, _cost(objective, values), relaxed)

    def minimize(
        self,
        objective: Sum,
        budget: Budget,
        *,
        nodes: int | None = None,
        start: Sequence[int] | None = None,
        below: float = INFINITY,
        options: Options | None = None,
        improved: Callable[[list[int]], None] | None = None,
    ) -> Outcome:
        """Branch and bound, for at most `nodes`. Raises OutOfTime if it cannot stop in time.

        Only costs under `below` are sought, so a bound above it says just that there are none.
        """
        if not self.low:
            return self._without_variables()
        step, in_steps = _in_steps(objective)
        large = any(abs(price) >= _LARGE_PRICE for price in in_steps.values())
        settings = {
            "mip_rel_gap": 0.0,
            "mip_abs_gap": _GAP_AT_LARGE_PRICES if large else _GAP,
            "mip_max_nodes": _MOST_NODES if nodes is None else min(nodes, _MOST_NODES),
        }
        if below < INFINITY:
            # The next whole cost down, and room for the solver's rounding.
            most = -(-below // step) - 1
            settings["objective_bound"] = most + min(0.01 + 1e-6 * abs(most + 1), 0.5)
        highs = self.loaded(in_steps, budget, {**settings, **(options or {})}, whole=True)
        if start is not None:
            highs.start_from(start)
        if improved is not None:

            def tell(solution: Sequence[float]) -> None:
                if (values := self._exact(solution)) is not None:
                    improved(values)

            highs.on_improvement(tell)
        ending = highs.run()
        if ending is Ending.INFEASIBLE:
            return Outcome(INFINITY)
        if ending is Ending.FAILED:
            return Outcome()
        values = self._exact(highs.values)
        cost = _cost(objective, values)
        bound = _whole_bound(highs.bound) * step if highs.bound > -INFINITY else -INFINITY
        return Outcome(bound if cost is None else min(bound, cost), values, cost, highs.values)

    def loaded(
        self, objective: Sum, budget: Budget, options: Options, *, whole: bool = False
    ) -> Highs:
        """A solver that holds this program if `whole`, and otherwise its linear relaxation."""
        highs = Highs(budget, options)
        costs = np.zeros(len(self.low))
        costs[list(objective)] = list(objective.values())
        rows = [(row.terms, row.low, row.high) for row in self.rows]
        flags = [v not in self.continuous for v in range(len(self.low))] if whole else []
        highs.load(costs, self.low, self.high, rows, flags)
        return highs

    def _dive(self, highs: Highs, most: int, solves: int, budget: Budget) -> list[float] | None:
        """Depth first from the last basis, rounding the largest fraction up. It proves nothing."""
        low, high = list(self.low), list(self.high)
        # A column, its bounds before it was rounded, and its value rounded down if that is untried.
        trail: list[tuple[int, float, float, int | None]] = []
        ending = Ending.OPTIMAL
        for _ in range(solves):
            if ending is Ending.OPTIMAL and _whole_bound(highs.cost) <= most:
                solution = np.array(highs.values)
                parts = solution - np.floor(solution + _WHOLE)
                column = int(parts.argmax())
                if parts[column] < _WHOLE:
                    return list(solution)
                below = math.floor(solution[column])
                trail.append((column, low[column], high[column], below))
                low[column] = below + 1
            else:
                while trail and trail[-1][3] is None:
                    column, low[column], high[column], _ = trail.pop()
                    highs.set_bounds([column], [low[column]], [high[column]])
                if not trail or budget.spent:
                    break
                column, low[column], ceiling, other = trail.pop()
                trail.append((column, low[column], ceiling, None))
                high[column] = other or 0
            highs.set_bounds([column], [low[column]], [high[column]])
            ending = highs.run(quick=True)
        return None

    def _exact(self, solution: Sequence[float] | None) -> list[int] | None:
        """The rounded solution, if it holds without any tolerance."""
        if solution is None:
            return None
        values = [round(value) for value in solution]
        return values if self.holds(values) else None

    def holds(self, values: Sequence[int]) -> bool:
        within = all(a <= v <= b for a, v, b in zip(self.low, values, self.high, strict=True))
        return within and all(row.low <= total(row.terms, values) <= row.high for row in self.rows)

    def _without_variables(self) -> Outcome:
        return Outcome(INFINITY) if self._exact([]) is None else Outcome(0, [], 0, [])


def total(terms: Sum, values: Sequence[int]) -> int:
    return sum(weight * values[variable] for variable, weight in terms.items())


def _in_steps(objective: Sum) -> tuple[int, Sum]:
    """The step of which every cost is a multiple, and the prices in steps: 6, 9 is 3 times 2, 3."""
    step = math.gcd(*objective.values()) or 1
    return step, {variable: price // step for variable, price in objective.items()}


def _whole_bound(value: float) -> int:
    return math.ceil(value - _SLACK - abs(value) * _RELATIVE_SLACK)


def _cost(objective: Sum, values: Sequence[int] | None) -> int | None:
    return None if values is None else total(objective, values)
