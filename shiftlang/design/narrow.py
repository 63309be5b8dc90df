"""Shrink a problem to the designs that can stay within given costs, by reduced costs."""

import math
from dataclasses import replace

import numpy as np

from shiftlang.design.formulation import Detail, Formulation
from shiftlang.design.problem import Problem
from shiftlang.engine.best import Costs
from shiftlang.engine.budget import Budget
from shiftlang.engine.highs import Ending, Vector

# Room for rounding in the sums below, so that noise never rules a design out.
_MARGIN = 1e-4
_RELATIVE_MARGIN = 1e-9


class ReducedCosts:
    """The least that each worker, and each unit short or over, adds to the level after `above`.

    If the level costs at least 10 and each worker on some shift adds 3, then a design that costs 17
    or less has at most 2 of them. The figures are summed here from a price for each row, so they
    are true whatever the solver's prices are. Two sets are used: all zeros, which caps plain
    deviation, and those of an interior point, which rule out the most.
    """

    @staticmethod
    def after(problem: Problem, above: Costs, budget: Budget) -> "ReducedCosts":
        """Those for just the designs that cost no more than `above` on any of the first levels."""
        for level, cost in enumerate(above):
            problem = ReducedCosts(problem, above[:level], Detail.STEPS, budget).narrowed(cost)
        return ReducedCosts(problem, above, Detail.STEPS, budget)

    def __init__(self, problem: Problem, above: Costs, detail: Detail, budget: Budget) -> None:
        self.problem, self.above = problem, above
        self._model = model = Formulation(problem, detail)
        model.hold(above)
        level = len(above)
        self._objective = model.cost(level)
        # Any two costs differ by a multiple of this.
        self.step = math.gcd(*self._objective.values()) or 1
        self._offset = model.offsets[level]
        self._high = np.array(model.mip.high, dtype=float)
        # For each set of row prices: the least cost, and what a unit of each variable adds to it.
        self._bounds: list[tuple[float, Vector]] = []
        if not self._objective:
            return
        self._add_bound([0.0] * len(model.mip.rows))
        options = {"solver": "ipm", "run_crossover": "off", "presolve": "off"}
        highs = model.mip.loaded(self._objective, budget, options)
        if highs.run() is Ending.OPTIMAL and (duals := highs.row_duals) is not None:
            self._add_bound(duals)

    @property
    def least(self) -> int:
        """A proven bound on the level's cost."""
        bound = max((bound for bound, _ in self._bounds), default=0)
        return self._offset + self.step * math.ceil(bound / self.step)

    def _add_bound(self, duals: list[float]) -> None:
        reduced = [0.0] * len(self._high)
        for variable, price in self._objective.items():
            reduced[variable] = price
        parts = []
        for row, dual in zip(self._model.mip.rows, duals, strict=True):
            side = row.low if dual > 0 else row.high
            if dual and math.isfinite(side):
                parts.append(dual * side)
                for variable, weight in row.terms.items():
                    reduced[variable] -= dual * weight
        rates = np.array(reduced)
        parts.extend(np.minimum(rates, 0) * self._high)
        noise = _MARGIN + _RELATIVE_MARGIN * sum(map(abs, parts))
        self._bounds.append((math.fsum(parts) - noise, rates))

    def narrowed(self, ceiling: int) -> Problem:
        """The problem with only the room that a cost of at most `ceiling` leaves."""
        model, high = self._model, self._high.copy()
        for bound, rates in self._bounds:
            costly = rates > 1e-9
            room = max(ceiling - self._offset - bound, 0)
            high[costly] = np.minimum(high[costly], np.floor(room / rates[costly]))
        most = [int(value) for value in high]
        periods = tuple(
            replace(period, most_short=most[short], most_over=most[over])
            for period, short, over in zip(
                self.problem.periods, model.short, model.over, strict=True
            )
        )
        cover = [period.demand + period.most_over for period in periods] * 2
        caps = {}
        for cell, variable in model.workers.items():
            reach = self.problem.reach(cell)
            cap = min(most[variable], *cover[reach.start : reach.stop])
            if cap and (cell[0] not in model.used or most[model.used[cell[0]]]):
                caps[cell] = cap
        return replace(self.problem, periods=periods, caps=caps)
