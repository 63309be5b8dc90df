"""What a search knows so far: its best rota, and a bound that no rota beats."""

import math
from dataclasses import dataclass
from fractions import Fraction

from shiftlang.engine.asp import Answer
from shiftlang.model.result import Level, Status
from shiftlang.rota.problem import Cells, Problem
from shiftlang.rota.program import cells_of


@dataclass(frozen=True)
class Found:
    """An answer set. A problem with no goals has one level, which costs nothing."""

    cells: Cells
    costs: tuple[int, ...]
    by: str

    @staticmethod
    def of(answer: Answer, problem: Problem, by: str) -> "Found":
        costs = tuple(answer.costs[priority] for priority in problem.scales)
        return Found(cells_of(answer), costs or (0,), by)


@dataclass(frozen=True)
class Standing:
    """`bounds` is lexicographic, and begins with infinity where no rota exists."""

    best: Found | None
    bounds: tuple[float, ...]
    bounded_by: str

    @property
    def status(self) -> Status:
        if self.best is None:
            return Status.INFEASIBLE if self.bounds[0] == math.inf else Status.UNKNOWN
        return Status.OPTIMAL if self.best.costs <= self.bounds else Status.FEASIBLE

    @property
    def closed(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.INFEASIBLE)

    @property
    def possible(self) -> bool | None:
        return None if self.status is Status.UNKNOWN else self.best is not None

    def with_rota(self, found: Found) -> "Standing":
        """The first rota of each cost is kept, so a bound that comes early or late changes none."""
        if self.best is not None and self.best.costs <= found.costs:
            return self
        return Standing(found, self.bounds, self.bounded_by)._checked()

    def with_bounds(self, bounds: tuple[float, ...], by: str) -> "Standing":
        return self if bounds <= self.bounds else Standing(self.best, bounds, by)._checked()

    def _checked(self) -> "Standing":
        if self.best is not None and self.best.costs < self.bounds:
            raise AssertionError(f"{self.best.by} found a rota that {self.bounded_by} rules out")
        return self

    def levels(self, problem: Problem) -> tuple[Level, ...]:
        assert self.best is not None
        costs, levels = self.best.costs, []
        for index, (least, (priority, scale)) in enumerate(
            zip(problem.least_costs(), problem.scales.items(), strict=True)
        ):
            settled_above = costs[:index] == self.bounds[:index]
            bound = int(max(least, self.bounds[index])) if settled_above else least
            levels.append(Level(priority, Fraction(costs[index], scale), Fraction(bound, scale)))
        return tuple(levels)
