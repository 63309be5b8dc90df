"""Large-neighbourhood search: clingo solves a few stretches afresh while the rest is assumed."""

import random
from collections.abc import Iterator, Set
from dataclasses import replace
from fractions import Fraction

from shiftlang.engine.asp import Solver
from shiftlang.engine.budget import Budget
from shiftlang.rota.problem import BlockOrder, Cells, Constraint, Goal, Problem
from shiftlang.rota.program import program
from shiftlang.rota.standing import Found

_CONFLICTS = 300
_FEWEST_FREE_DAYS = 10
_GROWTH = 1.08

# Where a rota pays, so that the search can go there.
_SORE_DAYS = """
reaches(Tally, Days) :-
    tally(Tally, _, _, _), Days = #max { 0; Offset : term(Tally, _, Offset, _) }.
sore(Priority, Window, Days) :-
    misses(Tally, Window, _), not pooled(Tally), reaches(Tally, Days),
    tally(Tally, Rule, _, _), goal(Rule, Priority).
sore(Priority, Day, 0) :-
    charge(Rule, _, Amount, (_, _, Day, _, 0)), Amount > 0, goal(Rule, Priority).
#show sore/3.
"""


def softened(problem: Problem, constraints: Set[Constraint]) -> Problem:
    """The problem in which breaking these is allowed, but is the first thing to be minimized."""
    priority = max(problem.scales, default=0) + 1
    requirements, goals = [], list(problem.goals)
    for requirement in problem.requirements:
        soft = [
            c for c in requirement.constraints if c in constraints and not isinstance(c, BlockOrder)
        ]
        hard = tuple(c for c in requirement.constraints if c not in soft)
        requirements.append(replace(requirement, constraints=hard))
        view = tuple(replace(counted, price=Fraction(1)) for counted in soft)
        goals.append(Goal((view,), priority, requirement.span))
    return replace(problem, requirements=tuple(requirements), goals=tuple(goals))


class Neighbourhoods:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem = problem
        self._budget = budget
        self._solver = Solver(program(problem, _SORE_DAYS), budget)
        self._cells = self._solver.literals("cell", 2)
        self._random = random.Random(budget.seed)
        self._free_days = 28.0
        self._current: Found | None = None
        self._sore: list[tuple[int, ...]] = []

    def offer(self, cells: Cells) -> None:
        """Go on from this rota, if it is allowed and better than the current one."""
        self._solve([self._cells[day, kind] for day, kind in enumerate(cells)], None, strict=True)

    def wander(self, steps: int) -> Iterator[Found]:
        """Each step may move to a rota that is better or just as good."""
        for _ in range(steps):
            if self._current is None or self._budget.spent:
                return
            cells, free = self._current.cells, self._stretches()
            assume = [self._cells[day, kind] for day, kind in enumerate(cells) if day not in free]
            moved = self._random.choice(sorted(free))
            easy = self._solve([*assume, -self._cells[moved, cells[moved]]], _CONFLICTS)
            self._free_days *= _GROWTH if easy else 1 / _GROWTH**2
            self._free_days = min(max(self._free_days, _FEWEST_FREE_DAYS), len(cells))
            yield self._current

    def _solve(self, assume: list[int], conflicts: int | None, *, strict: bool = False) -> bool:
        at_most = list(self._current.costs) if self._current else []
        if strict and at_most:
            at_most[-1] -= 1
        run = self._solver.optimize(
            self._budget, assume=assume, at_most=at_most, conflicts=conflicts
        )
        if run.last is not None:
            self._current = Found.of(run.last, self.problem, "clingo's neighbourhood search")
            sore = sorted(run.last.atoms.get("sore", []))
            self._sore = [place for place in sore if place[0] == sore[-1][0]]
        return run.exhausted

    def _stretches(self) -> set[int]:
        """Stretches share their weekdays, so that crews can trade shifts and keep the staffing."""
        cycle, stagger = self.problem.cycle, self.problem.stagger
        count = self._random.choice((2, 2, 3, 4, 6))
        length = max(3, round(self._free_days / count))
        middle = self._random.randrange(cycle)
        if self._sore and self._random.random() < 0.8:
            _, day, days = self._random.choice(self._sore)
            middle = day + self._random.randint(0, days)
        rows = [0, *(self._random.randrange(self.problem.crews) for _ in range(count - 1))]
        first = middle - length // 2
        return {(first + row * stagger + day) % cycle for row in rows for day in range(length)}
