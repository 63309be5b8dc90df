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


class Prices:
    """What each worker, and each unit of shortage or excess, adds to the level after `above`.

    Any row prices at all give a true bound of that kind, since it is summed here and not taken from
    the solver. Those of an interior point rule out the most; zero prices cap plain deviation.
    """

    def __init__(self, problem: Problem, above: Costs, detail: Detail, budget: Budget) -> None:
        self._model = model = Formulation(problem, detail)
        model.hold(above)
        level = len(above)
        self._objective = model.cost(level)
        # Any two costs differ by a multiple of this.
        self.step = math.gcd(*self._objective.values()) or 1
        self._offset = model.offsets[level]
        self._high = np.array(model.mip.high, dtype=float)
        self._views: list[tuple[float, Vector]] = []
        if not self._objective:
            return
        self._add_view([0.0] * len(model.mip.rows))
        options = {"solver": "ipm", "run_crossover": "off", "presolve": "off"}
        highs = model.mip.loaded(self._objective, budget, options)
        if highs.run() is Ending.OPTIMAL and (duals := highs.row_duals) is not None:
            self._add_view(duals)

    @property
    def least(self) -> int:
        """A bound on the level's cost, which is all but the relaxation's own."""
        bound = max((bound for bound, _ in self._views), default=0)
        return self._offset + self.step * math.ceil(bound / self.step)

    def _add_view(self, duals: list[float]) -> None:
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
        self._views.append((math.fsum(parts) - noise, rates))

    def narrowed(self, ceiling: int) -> Problem:
        """The problem with only the room that a cost of at most `ceiling` leaves."""
        model, high = self._model, self._high.copy()
        for bound, rates in self._views:
            dear = rates > 1e-9
            room = max(ceiling - self._offset - bound, 0)
            high[dear] = np.minimum(high[dear], np.floor(room / rates[dear]))
        most = [int(value) for value in high]
        periods = tuple(
            replace(period, most_short=most[short], most_over=most[over])
            for period, short, over in zip(
                model.problem.periods, model.short, model.over, strict=True
            )
        )
        cover = [period.demand + period.most_over for period in periods] * 2
        caps = {}
        for cell, variable in model.workers.items():
            reach = model.problem.reach(cell)
            cap = min(most[variable], *cover[reach.start : reach.stop])
            if cap and (cell[0] not in model.used or most[model.used[cell[0]]]):
                caps[cell] = cap
        return replace(model.problem, periods=periods, caps=caps)


def narrowed(problem: Problem, costs: Costs, budget: Budget) -> Problem:
    """Keep every design that is no worse than `costs` on any of the first levels."""
    for level, cost in enumerate(costs):
        problem = Prices(problem, costs[:level], Detail.STEPS, budget).narrowed(cost)
    return problem
