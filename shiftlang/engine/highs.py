"""The one place that calls HiGHS. It reads every status that HiGHS returns."""

import math
from collections.abc import Callable, Mapping, Sequence
from enum import Enum, auto
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from shiftlang.engine.budget import Budget
from shiftlang.engine.threads import on_own_thread, wait_for
from shiftlang.engine.tuning import GRACE_SECONDS

Vector = NDArray[np.float64]
Options = Mapping[str, bool | int | float | str]
# A row's weights by column, and the least and the most that their sum may be.
RowData = tuple[Mapping[int, int], float, float]


class Ending(Enum):
    """How a run ended. After FAILED, nothing that HiGHS holds may be believed."""

    OPTIMAL = auto()
    INFEASIBLE = auto()
    STOPPED = auto()
    FAILED = auto()


_ENDINGS = {
    highspy.HighsModelStatus.kOptimal: Ending.OPTIMAL,
    highspy.HighsModelStatus.kInfeasible: Ending.INFEASIBLE,
    highspy.HighsModelStatus.kTimeLimit: Ending.STOPPED,
    highspy.HighsModelStatus.kIterationLimit: Ending.STOPPED,
    highspy.HighsModelStatus.kSolutionLimit: Ending.STOPPED,
    highspy.HighsModelStatus.kInterrupt: Ending.STOPPED,
}


class Highs:
    """A quiet, repeatable solver. A request that it refuses is our fault: an AssertionError."""

    def __init__(self, budget: Budget, options: Options) -> None:
        self._budget, self._rows, self._whole = budget, 1, False
        self._highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._set(
            {
                "output_flag": False,
                "threads": 1,
                "random_seed": budget.seed % 2**31,
                "time_limit": max(budget.seconds_left, 0.001),
                **options,
            }
        )
        # Simplex would call back at every step, so `cancel` ends that.
        for callback in (highs.cbMipInterrupt, highs.cbIpmInterrupt):
            callback.subscribe(lambda event: event.interrupt(budget.spent))

    def load(
        self,
        costs: Vector,
        low: Sequence[float],
        high: Sequence[float],
        rows: Sequence[RowData],
        whole: Sequence[bool] = (),
    ) -> None:
        """`whole` says of each column whether it is a whole number. Without it, none is."""
        program, self._rows, self._whole = highspy.HighsLp(), len(rows) or 1, any(whole)
        program.num_col_, program.num_row_ = len(costs), len(rows)
        program.col_cost_, program.col_lower_, program.col_upper_ = costs, list(low), list(high)
        program.row_lower_ = [least for _, least, _ in rows]
        program.row_upper_ = [most for _, _, most in rows]
        starts, columns, weights = [0], list[int](), list[float]()
        for terms, _, _ in rows:
            columns += terms
            weights += terms.values()
            starts.append(len(columns))
        matrix = program.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_, matrix.index_, matrix.value_ = starts, columns, weights
        types = (highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger)
        program.integrality_ = [types[flag] for flag in whole]
        _accepted(self._highs.passModel(program), "the program")

    def set_costs(self, costs: Vector) -> None:
        columns = np.arange(len(costs), dtype=np.int32)
        _accepted(self._highs.changeColsCost(len(costs), columns, costs), "the costs")

    def set_bounds(self, columns: ArrayLike, low: ArrayLike, high: ArrayLike) -> None:
        at = np.asarray(columns, np.int32)
        ends = np.asarray(low, float), np.asarray(high, float)
        _accepted(self._highs.changeColsBounds(len(at), at, *ends), "the bounds")

    def start_from(self, values: Sequence[int]) -> None:
        solution = highspy.HighsSolution()
        solution.col_value = [float(value) for value in values]
        _accepted(self._highs.setSolution(solution), "the start")

    def on_improvement(self, hear: Callable[[Sequence[float]], None]) -> None:
        def heard(event: Any) -> None:
            hear(event.data_out.mip_solution)

        self._highs.cbMipImprovingSolution.subscribe(heard)

    def run(self, *, quick: bool = False) -> Ending:
        """Solve, from the last basis if there is one. Raises OutOfTime if it cannot stop in time.

        A `quick` run is too short to need watching. Even so it never runs on a thread of the host
        program: the first run on a thread fixes the `threads` option there, and any other fails.
        """
        if not self._whole:
            pivots = min(self._budget.pivots_left / self._rows, 2**31 - 1)
            self._set({"simplex_iteration_limit": int(pivots)})
        if quick and on_own_thread():
            status = self._highs.run()
        else:
            status = wait_for(self._highs.run, self._budget, GRACE_SECONDS, cancel=self.cancel)
        if counted := self._budget.pivots:
            counted.left -= max(self._highs.getInfo().simplex_iteration_count, 0) * self._rows
        if status == highspy.HighsStatus.kError:
            return Ending.FAILED
        return _ENDINGS.get(self._highs.getModelStatus(), Ending.FAILED)

    @property
    def values(self) -> list[float] | None:
        solution = self._highs.getSolution()
        return list(solution.col_value) if solution.value_valid else None

    @property
    def reduced_costs(self) -> list[float]:
        return list(self._highs.getSolution().col_dual)

    @property
    def row_duals(self) -> list[float] | None:
        solution = self._highs.getSolution()
        return list(solution.row_dual) if solution.dual_valid else None

    @property
    def cost(self) -> float:
        return self._highs.getObjectiveValue()

    @property
    def bound(self) -> float:
        """What branch and bound has proven, or -infinity."""
        info = self._highs.getInfo()
        known = info.valid and math.isfinite(info.mip_dual_bound)
        return info.mip_dual_bound if known else -math.inf

    def cancel(self) -> None:
        """Simplex and presolve read the time limit as they go."""
        self._set({"time_limit": 0.0})

    def _set(self, options: Options) -> None:
        for name, value in options.items():
            _accepted(self._highs.setOptionValue(name, value), f"{name} = {value}")


def _accepted(status: highspy.HighsStatus, what: str) -> None:
    if status == highspy.HighsStatus.kError:
        raise AssertionError(f"HiGHS refused {what}")
