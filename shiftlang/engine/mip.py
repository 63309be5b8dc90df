"""The one wrapper around HiGHS, for programs with whole coefficients and whole objective values."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import highspy
import numpy as np

from shiftlang.engine.budget import Budget
from shiftlang.engine.tuning import GRACE_SECONDS

Sum = Mapping[int, int]
INFINITY = math.inf
# Taken off a floating-point bound before it is rounded up, so that noise never proves too much.
_SLACK = 1e-3
_RELATIVE_SLACK = 1e-9
_WHOLE = 1e-6


@dataclass(frozen=True)
class Row:
    terms: Sum
    low: float = -INFINITY
    high: float = INFINITY


@dataclass(frozen=True)
class Outcome:
    """`bound` is a proven lower bound: infinite where nothing is feasible, -infinity if unknown.

    `values` is the best solution found, checked in exact arithmetic. `relaxed` is the solution of
    a linear relaxation, where one was asked for.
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
        options: Mapping[str, Any] | None = None,
        *,
        dive: int = 0,
    ) -> Outcome:
        """Solve the linear relaxation. `values` is set too where its solution is whole.

        With `dive`, so many further solves seek a whole solution that costs just the bound.
        """
        if not self.low:
            return self._without_variables()
        highs = self.loaded(objective, budget, options, whole=False)
        budget.wait_for(highs.run, GRACE_SECONDS)
        status = highs.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return Outcome(INFINITY)
        if status != highspy.HighsModelStatus.kOptimal:
            budget.check()
            return Outcome()
        relaxed = list(highs.getSolution().col_value)
        bound = whole_bound(highs.getInfo().objective_function_value)
        rounded = (
            budget.wait_for(lambda: self._dive(highs, bound, dive, budget)) if dive else relaxed
        )
        values = None if rounded is None else self._exact(rounded)
        return Outcome(bound, values, _cost(objective, values), relaxed)

    def minimize(
        self,
        objective: Sum,
        budget: Budget,
        *,
        nodes: int | None = None,
        start: Sequence[int] | None = None,
        options: Mapping[str, Any] | None = None,
        improved: Callable[[list[int]], None] | None = None,
    ) -> Outcome:
        """Branch and bound, for at most `nodes`. Raises OutOfTime if it cannot stop in time."""
        if not self.low:
            return self._without_variables()
        highs = self.loaded(objective, budget, options)
        if nodes is not None:
            highs.setOptionValue("mip_max_nodes", nodes)
        if start is not None:
            solution = highspy.HighsSolution()
            solution.col_value = [float(value) for value in start]
            highs.setSolution(solution)

        def found(event: Any) -> None:
            values = self._exact(event.data_out.mip_solution)
            if values is not None and improved is not None:
                improved(values)

        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(budget.spent))
        if improved is not None:
            highs.cbMipImprovingSolution.subscribe(found)
        budget.wait_for(highs.run, GRACE_SECONDS)
        return self._outcome(highs, objective)

    def loaded(
        self,
        objective: Sum,
        budget: Budget,
        options: Mapping[str, Any] | None = None,
        *,
        whole: bool = True,
    ) -> highspy.Highs:
        """A quiet, repeatable HiGHS that holds this program."""
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        settings = {
            "output_flag": False,
            "threads": 1,
            "random_seed": budget.seed % 2**31,
            "time_limit": max(budget.seconds_left, 0.001),
            "mip_rel_gap": 0.0,
            "mip_abs_gap": 1 - 10 * _SLACK,
        }
        for name, value in (settings | dict(options or {})).items():
            highs.setOptionValue(name, value)
        program = highspy.HighsLp()
        program.num_col_, program.num_row_ = len(self.low), len(self.rows)
        costs = np.zeros(len(self.low))
        costs[list(objective)] = list(objective.values())
        program.col_cost_ = costs
        program.col_lower_, program.col_upper_ = self.low, self.high
        program.row_lower_ = [row.low for row in self.rows]
        program.row_upper_ = [row.high for row in self.rows]
        starts, columns, values = [0], list[int](), list[float]()
        for row in self.rows:
            columns += row.terms
            values += row.terms.values()
            starts.append(len(columns))
        matrix = program.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_, matrix.index_, matrix.value_ = starts, columns, values
        if whole:
            kinds = (highspy.HighsVarType.kInteger, highspy.HighsVarType.kContinuous)
            program.integrality_ = [kinds[v in self.continuous] for v in range(len(self.low))]
        if highs.passModel(program) == highspy.HighsStatus.kError:
            raise AssertionError("HiGHS refused the program")
        return highs

    def _dive(
        self, highs: highspy.Highs, most: int, solves: int, budget: Budget
    ) -> list[float] | None:
        """Depth first from the last basis, rounding the largest fraction up. It proves nothing."""
        low, high = list(self.low), list(self.high)
        trail: list[tuple[int, float, float, int | None]] = []
        for _ in range(solves):
            solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
            if solved and whole_bound(highs.getObjectiveValue()) <= most:
                solution = np.array(highs.getSolution().col_value)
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
                    highs.changeColBounds(column, low[column], high[column])
                if not trail or budget.spent:
                    break
                column, low[column], ceiling, other = trail.pop()
                trail.append((column, low[column], ceiling, None))
                high[column] = other or 0
            highs.changeColBounds(column, low[column], high[column])
            highs.run()
        return None

    def _outcome(self, highs: highspy.Highs, objective: Sum) -> Outcome:
        states = highspy.HighsModelStatus
        status, info = highs.getModelStatus(), highs.getInfo()
        if status == states.kInfeasible:
            return Outcome(INFINITY)
        stopped = (states.kTimeLimit, states.kSolutionLimit, states.kInterrupt)
        if status != states.kOptimal and status not in stopped:
            return Outcome()
        solution = highs.getSolution()
        values = self._exact(solution.col_value) if solution.value_valid else None
        cost = _cost(objective, values)
        bound = (
            whole_bound(info.mip_dual_bound) if math.isfinite(info.mip_dual_bound) else -INFINITY
        )
        return Outcome(bound if cost is None else min(bound, cost), values, cost)

    def _exact(self, solution: Sequence[float]) -> list[int] | None:
        """The rounded solution, if it holds without any tolerance."""
        values = [round(value) for value in solution]
        return values if self.holds(values) else None

    def holds(self, values: Sequence[int]) -> bool:
        within = all(a <= v <= b for a, v, b in zip(self.low, values, self.high, strict=True))
        return within and all(row.low <= total(row.terms, values) <= row.high for row in self.rows)

    def _without_variables(self) -> Outcome:
        return Outcome(INFINITY) if self._exact([]) is None else Outcome(0, [], 0, [])


def total(terms: Sum, values: Sequence[int]) -> int:
    return sum(weight * values[variable] for variable, weight in terms.items())


def whole_bound(value: float) -> int:
    return math.ceil(value - _SLACK - abs(value) * _RELATIVE_SLACK)


def _cost(objective: Sum, values: Sequence[int] | None) -> int | None:
    return None if values is None else total(objective, values)
