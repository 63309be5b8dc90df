"""The best design so far, which every engine hands its staffings and bounds to."""

import math

from shiftlang.design.problem import Problem, Staffing, types_of
from shiftlang.engine.best import Best, Costs, Found
from shiftlang.engine.budget import Budget


class BestDesign(Best[Staffing]):
    def __init__(
        self, problem: Problem, budget: Budget, parent: "BestDesign | None" = None
    ) -> None:
        floors = [problem.floor(priority) for priority in problem.priorities]
        super().__init__(problem.scales, floors, budget.report, parent)
        self.problem = problem

    def consider(self, staffing: Staffing, by: str) -> None:
        """Keep a staffing if it is allowed and costs less, or the same and is closer to demand."""
        totals = self.problem.totals(staffing)
        found = Found(staffing, self.problem.costs(totals), by, totals.deviation)
        if (self.found is None or found.rank < self.found.rank) and self.problem.allows(staffing):
            self.offer(found)

    def note_bound(self, above: Costs, bound: float, by: str) -> None:
        """As `prove_level`, but a design in hand outweighs a solver's word that there is none."""
        if bound < math.inf or not (above or self.found):
            self.prove_level(above, bound, by)

    @property
    def types_in_use(self) -> frozenset[int]:
        return types_of(self.found.answer if self.found else ())
