"""The best design that a search has found, and what it has proven."""

import math
import threading
from dataclasses import dataclass
from fractions import Fraction

from shiftlang.design.problem import Costs, Problem, Staffing
from shiftlang.engine.budget import Budget
from shiftlang.model.result import Progress


@dataclass(frozen=True)
class Found:
    staffing: Staffing
    costs: Costs
    deviation: int
    by: str

    @property
    def rank(self) -> tuple[int, ...]:
        """Among designs that cost the same, the one closer to demand is the better."""
        return (*self.costs, self.deviation)


class Record:
    """Safe to share between threads. What it is told goes on to its `parent`, and never back."""

    def __init__(self, problem: Problem, budget: Budget, parent: "Record | None" = None) -> None:
        self.problem = problem
        self.best: Found | None = None
        self.impossible = False
        self.proved_by: str | None = None
        self._budget, self._parent = budget, parent
        # A level's bound holds among designs that cost no more than its key on the levels above.
        self._bounds: dict[Costs, int] = {}
        self._stage = "designing"
        self._lock = threading.Lock()

    def offer(self, staffing: Staffing, by: str) -> bool:
        """Keep a design if it is allowed and better than the best."""
        totals = self.problem.totals(staffing)
        found = Found(staffing, self.problem.costs(totals), totals.deviation, by)
        with self._lock:
            if (self.best and self.best.rank <= found.rank) or not self.problem.allows(staffing):
                return False
            self.best = found
        if self._parent:
            self._parent.offer(staffing, by)
        self._report()
        return True

    def prove(self, above: Costs, bound: float, by: str) -> None:
        """Note a bound on the level after `above`."""
        if self._parent:
            self._parent.prove(above, bound, by)
        with self._lock:
            if math.isfinite(bound) and bound > self._bounds.get(above, -math.inf):
                self._bounds[above], self.proved_by = int(bound), by
        self._report()

    def refute(self, by: str) -> None:
        """Note that there is no design, unless one in hand shows that the solver has erred."""
        if self._parent:
            self._parent.refute(by)
        if self.best is None:
            self.impossible, self.proved_by = True, by

    def bounds(self, costs: Costs = ()) -> Costs:
        """The bounds for a design of these costs. Below a gap, only the floors are known."""
        bounds = [self.problem.floor(priority) for priority in self.problem.priorities]
        for level, floor in enumerate(bounds):
            above = tuple(bounds[:level])
            if costs[:level] != above:
                break
            bounds[level] = max(floor, self._bounds.get(above, floor))
        return tuple(bounds)

    @property
    def open_level(self) -> int | None:
        """The first level on which the best design is not proven best."""
        best = self.best
        if best is None:
            return 0
        pairs = enumerate(zip(best.costs, self.bounds(best.costs), strict=True))
        return next((level for level, (cost, bound) in pairs if cost != bound), None)

    @property
    def finished(self) -> bool:
        return self.impossible or self.open_level is None

    def enter(self, stage: str) -> None:
        self._stage = stage
        if self._parent:
            self._parent.enter(stage)
        self._report()

    def _report(self) -> None:
        if self._parent is None:
            best = self.best
            costs = true_costs(self.problem, best.costs) if best else ()
            bounds = true_costs(self.problem, self.bounds(best.costs)) if best else ()
            self._budget.report(Progress(self._stage, best is not None, costs, bounds))


def true_costs(problem: Problem, costs: Costs) -> tuple[Fraction, ...]:
    return tuple(map(Fraction, costs, problem.scales.values()))
