"""The rotas whose choice is not yet listed, as a clingo program that grows with the list."""

import math
from collections.abc import Sequence
from functools import cached_property

from shiftlang.engine import tuning
from shiftlang.engine.best import Found
from shiftlang.engine.budget import Budget
from shiftlang.rota.neighbourhoods import Neighbourhoods
from shiftlang.rota.problem import Problem
from shiftlang.rota.program import found_in
from shiftlang.rota.search import CLINGO
from shiftlang.rota.stages.sameness import SameClass, Sameness
from shiftlang.rota.stages.solver import StageSolver
from shiftlang.rota.tally import Cells

Bounds = tuple[float, ...]
NONE_LEFT = (math.inf,)
# The cheapest rota that a search found, and whether it has shown that there is none cheaper.
Attempt = tuple[Found[Cells] | None, bool]


class Unlisted:
    """A listed choice gets its rules only when clingo comes upon it again, which many never do."""

    def __init__(self, problem: Problem, sameness: Sameness, budget: Budget) -> None:
        self._problem, self._sameness, self._budget = problem, sameness, budget

    def confirmed(self, cells: Cells) -> Found[Cells] | None:
        """These cells with their costs, if they are such a rota."""
        return self._cheapest([self._solver.cells[cell] for cell in enumerate(cells)], None, ())[0]

    def anywhere(self, conflicts: int, enough: Bounds, at_most: Sequence[int] = ()) -> Attempt:
        """It stops at a rota that costs no more than `enough`."""
        return self._cheapest(self._one_arrangement, conflicts, enough, at_most)

    def same_choice_as(self, found: Found[Cells], enough: Bounds) -> Attempt:
        assume = [*self._one_arrangement, *self._literals(found.answer)]
        return self._cheapest(assume, tuning.SAME_CHOICE_CONFLICTS, enough, found.costs)

    def near(self, start: Found[Cells], steps: int, enough: Bounds) -> Found[Cells] | None:
        """The cheapest one on a walk from a listed rota. None costs more than `start.costs`."""
        self._neighbourhoods.start_from(start)
        best, last = None, start
        for found in self._neighbourhoods.wander(steps):
            if found is not last and not self._rules_out(last := found):
                best = found
                if found.costs <= enough:
                    break
        return best

    @cached_property
    def _solver(self) -> StageSolver:
        solver = StageSolver(self._sameness.spec, self._problem, self._budget)
        if isinstance(self._sameness, SameClass):
            solver.read_blocks_of(self._sameness.staffs[0])
        return solver

    @cached_property
    def _neighbourhoods(self) -> Neighbourhoods:
        return Neighbourhoods(self._problem, self._budget, self._solver)

    @cached_property
    def _one_arrangement(self) -> list[int]:
        kinds = 1 if isinstance(self._sameness, SameClass) else self._problem.kinds - 1
        return self._solver.one_arrangement(kinds)

    def _cheapest(
        self, assume: list[int], conflicts: int | None, enough: Bounds, at_most: Sequence[int] = ()
    ) -> Attempt:
        problem = self._problem
        while True:
            self._budget.check()
            run = self._solver.optimize(
                self._budget,
                assume=assume,
                at_most=at_most,
                conflicts=conflicts,
                enough=lambda answer: found_in(answer, problem, CLINGO).costs <= enough,
            )
            found = found_in(run.last, problem, CLINGO) if run.last else None
            if found is None or not self._rules_out(found):
                return found, run.exhausted

    def _rules_out(self, found: Found[Cells]) -> bool:
        """Whether the rota repeats a listed choice. If so, clingo will not give it again."""
        repeated = self._sameness.repeated(found.answer)
        if repeated is not None:
            self._solver.forbid(self._literals(repeated))
        return repeated is not None

    def _literals(self, cells: Cells) -> list[int]:
        literals = self._sameness.literals(cells, self._solver)
        assert None not in literals, "a rota is the same choice as itself"
        return list(filter(None, literals))
