"""The rotas that repeat no listed choice, as a clingo program that grows with the list."""

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

from shiftlang.engine.asp import Solver
from shiftlang.engine.best import Found
from shiftlang.engine.budget import Budget
from shiftlang.model.rules import OFF
from shiftlang.model.spec import Spec
from shiftlang.rota.problem import Problem
from shiftlang.rota.program import found_in, program
from shiftlang.rota.stages.sameness import Sameness
from shiftlang.rota.stages.shape import turns
from shiftlang.rota.stages.symmetry import least_turn_rules
from shiftlang.rota.tally import Cells

Costs = tuple[float, ...]


class Attempt(NamedTuple):
    """`exhausted` says that there is no such rota, or no cheaper one."""

    found: Found[Cells] | None
    exhausted: bool


class Remainder:
    """A listed rota is ruled out at once; the costlier rules for its twins, when one turns up."""

    def __init__(self, spec: Spec, problem: Problem, sameness: Sameness, budget: Budget) -> None:
        self._spec = spec
        self._problem = problem
        self._sameness = sameness
        self._budget = budget
        self._numbers = 0

    @cached_property
    def _solver(self) -> Solver:
        return Solver(program(self._problem, self._sameness.shared_rules), self._budget)

    @cached_property
    def _cells(self) -> dict[tuple[int, ...], int]:
        return self._solver.literals("cell", 2)

    @cached_property
    def _one_turn(self) -> list[int]:
        """What to assume for a proof. A search near a rota needs that rota's own turn."""
        rules = least_turn_rules(self._spec, days_off_only=True)
        if rules is not None:
            self._solver.extend(f"{rules} {{ least_turn(1) }}.", self._budget)
        return list(self._solver.literals("least_turn", 1).values())

    def rule_out(self, cells: Cells) -> None:
        self._sameness.remember(cells)
        literals = self._cells
        for turn in dict.fromkeys(turns(cells, self._problem.rotations[0].row_days)):
            if self._sameness.by_days_off:
                signs = (1 if kind == OFF else -1 for kind in turn)
                self._solver.forbid([sign * literals[day, OFF] for day, sign in enumerate(signs)])
            else:
                self._solver.forbid([literals[cell] for cell in enumerate(turn)])

    def cheapest(
        self, conflicts: int | None, enough: Costs, at_most: Sequence[int] = ()
    ) -> Attempt:
        return self._attempt(self._one_turn, conflicts, enough, at_most)

    def near(
        self,
        cells: Cells,
        free: Collection[int],
        conflicts: int | None,
        enough: Costs,
        at_most: Sequence[int] = (),
    ) -> Attempt:
        """The same among the rotas that differ from this one only on the free days."""
        kept = [self._cells[day, kind] for day, kind in enumerate(cells) if day not in free]
        return self._attempt(kept, conflicts, enough, at_most)

    def confirmed(self, cells: Cells) -> Found[Cells] | None:
        return self.near(cells, (), None, ()).found

    def best_twin(self, found: Found[Cells], conflicts: int, enough: Costs) -> Attempt:
        """The same among the rotas of one choice, which is not yet listed."""
        return self._attempt(
            [*self._one_turn, self._same_as(found.answer)], conflicts, enough, found.costs
        )

    def _attempt(
        self, assume: list[int], conflicts: int | None, enough: Costs, at_most: Sequence[int]
    ) -> Attempt:
        problem = self._problem
        while True:
            self._budget.check()
            run = self._solver.optimize(
                self._budget,
                assume=assume,
                at_most=at_most if problem.goals else (),
                conflicts=conflicts,
                enough=lambda answer: found_in(answer, problem, "").costs <= enough,
            )
            found = found_in(run.last, problem, "clingo") if run.last else None
            twin = found and self._sameness.twin(found.answer)
            if not twin:
                return Attempt(found, run.exhausted)
            self._solver.forbid([self._same_as(twin)])

    def _same_as(self, cells: Cells) -> int:
        self._numbers += 1
        self._solver.extend(self._sameness.rules(cells, self._numbers), self._budget)
        return self._solver.literals("same", 1)[self._numbers,]
