"""Staff a pool of shift types by the flow, again and again, each time from the last basis."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from shiftlang.design.formulation import Detail, Formulation
from shiftlang.design.problem import (
    TYPES,
    USE_MEASURES,
    VARIATION,
    Problem,
    Staffing,
    Totals,
    variation_of,
)
from shiftlang.engine.budget import Budget
from shiftlang.engine.highs import Ending, Options, Vector

# One objective stands in for all levels. This much spread is safe in floating point.
_LEVEL_RATIO = 1e3
_TOTAL_RATIO = 1e7
_PRESENT = 1e-6
# A larger pool may take long enough to need watching.
_QUICK_POOL = 500


@dataclass(frozen=True)
class StaffedPool:
    """`pool` holds the shift types that got workers, and `workers` goes by cell.

    A lower `score` is better. It holds how far hard rules on shift types and variation are broken,
    then each level's cost, and then the deviation.
    """

    pool: frozenset[int]
    workers: Vector
    score: tuple[float, ...]


class PoolFlow:
    """Its figures steer a search. They prove nothing, and its staffings may be rounded."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        self._model = model = Formulation(problem, Detail.FLOW)
        self._use_rules = replace(
            problem,
            goals=tuple(goal for goal in problem.goals if goal.measure in USE_MEASURES),
            limits=tuple(limit for limit in problem.limits if limit.measure in USE_MEASURES),
        )
        sums = [*map(model.cost, range(len(problem.priorities))), model.deviation]
        self._levels = np.zeros((len(sums), len(model.mip.low)))
        for row, terms in zip(self._levels, sums, strict=True):
            row[list(terms)] = list(terms.values())
        self._blend, self.type_price = self._blended()
        self._cells = list(model.workers)
        self._cell_types = np.array([type_id for type_id, _ in self._cells], dtype=int)
        self._caps = np.array(list(problem.caps.values()), dtype=float)
        self._open = self._caps.copy()
        options: Options = {"presolve": "off", "time_limit": math.inf}
        self._highs = model.mip.loaded({}, budget, options)
        self.charge(None)

    def _blended(self) -> tuple[Vector, float]:
        """All levels as one objective, and what a shift type costs in its terms."""
        problem = self._problem
        type_prices = [
            sum(g.price for g in problem.goals if g.measure is TYPES and g.priority == priority)
            for priority in problem.priorities
        ]
        count = len(type_prices) + (not problem.prices_deviation)
        ratio = min(_LEVEL_RATIO, _TOTAL_RATIO ** (1 / max(count - 1, 1)))
        blend, type_price = np.zeros(self._levels.shape[1]), 0.0
        for level, price in enumerate([*type_prices, 0][:count]):
            rates = np.abs(self._levels[level])
            unit = rates[rates > 0].min() if rates.any() else abs(price) or 1
            weight = ratio ** (count - 1 - level) / unit
            blend += weight * self._levels[level]
            type_price += weight * price
        return blend, type_price

    def charge(self, fees: Vector | None) -> None:
        """Add a fee for each worker by candidate, in place of any earlier fees."""
        costs = self._blend.copy()
        if fees is not None:
            costs[: len(self._cells)] += fees[self._cell_types]
        self._highs.set_costs(costs)

    def staff(self, pool: Collection[int]) -> StaffedPool | None:
        """None where the pool cannot meet the hard rules, or the solver fails on it."""
        self._budget.check()
        member = np.zeros(len(self._problem.design.candidates), dtype=bool)
        member[list(pool)] = True
        wanted = self._caps * member[self._cell_types]
        changed = np.flatnonzero(wanted != self._open)
        self._open = wanted
        self._highs.set_bounds(changed, np.zeros(len(changed)), wanted[changed])
        if self._highs.run(quick=len(pool) <= _QUICK_POOL) is not Ending.OPTIMAL:
            return None
        values = np.array(self._highs.values)
        present = np.flatnonzero(values[: len(self._cells)] > _PRESENT)
        used = frozenset(self._cell_types[present].tolist())
        use = {TYPES: len(used)}
        if VARIATION in self._problem.counted:
            use[VARIATION] = variation_of({self._cells[at] for at in present})
        totals = Totals(use, 0)
        broken = sum(limit.missed(totals) for limit in self._use_rules.broken(totals))
        costs = self._levels @ values + (*self._use_rules.costs(totals), 0)
        return StaffedPool(used, values[: len(self._cells)], (broken, *np.round(costs, 4).tolist()))

    def staffing(self, staffed: StaffedPool) -> Staffing:
        workers = np.round(staffed.workers)
        return {self._cells[at]: int(workers[at]) for at in np.flatnonzero(workers)}

    def workers(self, staffed: StaffedPool) -> Vector:
        """Each candidate's shifts in the week."""
        count = len(self._problem.design.candidates)
        return np.bincount(self._cell_types, staffed.workers, count).astype(float)

    def promising(self, pool: Collection[int], count: int) -> list[int]:
        """The shift types outside the pool whose workers would lower its cost the fastest."""
        if self.staff(pool) is None:
            return []
        rates = np.array(self._highs.reduced_costs)[: len(self._cells)]
        gains = np.bincount(self._cell_types, np.minimum(rates, 0))
        ranked = np.argsort(gains, kind="stable").tolist()
        return [each for each in ranked if gains[each] < -_PRESENT and each not in pool][:count]
