"""Large-neighbourhood search: clingo solves a few stretches afresh while the rest is assumed."""

import random
from collections.abc import Iterator

from shiftlang.engine import tuning
from shiftlang.engine.asp import Solver
from shiftlang.engine.best import Found
from shiftlang.engine.budget import Budget
from shiftlang.rota.evaluate import Evaluation
from shiftlang.rota.problem import Problem
from shiftlang.rota.program import found_in, program
from shiftlang.rota.tally import Cells, Tally

_FEWEST_FREE_DAYS = 10
_GROWTH = 1.08


class Neighbourhoods:
    """A given `solver` holds the problem's program, and may have further rules."""

    def __init__(self, problem: Problem, budget: Budget, solver: Solver | None = None) -> None:
        self.problem = problem
        self._budget = budget
        self._solver = solver or Solver(program(problem), budget)
        self._cells = self._solver.literals("cell", 2)
        self._random = random.Random(budget.seed)
        self._free_days = 28.0
        self._current: Found[Cells] | None = None
        self._crews = [(c, at) for c, each in enumerate(problem.rotations) for at in each.offsets]
        self._costly: list[tuple[int, range]] = []

    def offer(self, cells: Cells) -> None:
        """Go on from this rota, if it is allowed and better than the current one."""
        self._solve([self._cells[day, kind] for day, kind in enumerate(cells)], None, strict=True)

    def start_from(self, found: Found[Cells]) -> None:
        """Go on from this rota, allowed or not. With no costs, the next may cost anything."""
        self._current, self._costly = found, _costly_windows(self.problem, found.answer)

    def wander(self, steps: int) -> Iterator[Found[Cells]]:
        """Each step may move to a rota that is better or just as good."""
        for _ in range(steps):
            if self._current is None or self._budget.spent or not self._crews:
                return
            cells, free = self._current.answer, self._stretches()
            assume = [self._cells[day, kind] for day, kind in enumerate(cells) if day not in free]
            moved = self._random.choice(sorted(free))
            easy = self._solve(
                [*assume, -self._cells[moved, cells[moved]]], tuning.NEIGHBOURHOOD_CONFLICTS
            )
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
            self.start_from(found_in(run.last, self.problem, "clingo's neighbourhood search"))
        return run.exhausted

    def _stretches(self) -> set[int]:
        """The same dates for several crews, who can then trade shifts and keep the cover."""
        problem, chance = self.problem, self._random
        count = chance.choice((2, 2, 3, 4, 6))
        length = max(3, round(self._free_days / count))
        cycle, offset = chance.choice(self._crews)
        middle = chance.randrange(problem.rotations[cycle].days)
        if self._costly and chance.random() < 0.8:
            cycle, days = chance.choice(self._costly)
            offset, middle = chance.choice(problem.rotations[cycle].offsets), chance.choice(days)
        first = middle - offset - length // 2
        return {
            problem.starts[cycle] + (offset + first + day) % problem.rotations[cycle].days
            for cycle, offset in [(cycle, offset), *chance.choices(self._crews, k=count - 1)]
            for day in range(length)
        }


def _costly_windows(problem: Problem, cells: Cells) -> list[tuple[int, range]]:
    """The cycle and days of each window that pays, at the highest priority at which any does."""
    evaluation = Evaluation(problem, cells)
    for priority in problem.scales:
        windows = [
            (cycle, _window_days(tally, anchor))
            for goal in problem.goals
            if goal.priority == priority
            for view in goal.views
            for tally in view
            if isinstance(tally, Tally) and tally.terms and (tally.unbounded or not tally.pooled)
            for cycle in goal.cycles
            for anchor, value in enumerate(evaluation.at_anchors(tally, cycle))
            if tally.units(value) * (tally.price or 0) > 0
        ]
        if windows:
            return windows
    return []


def _window_days(tally: Tally, anchor: int) -> range:
    day, terms = tally.first + anchor * tally.step, tally.terms
    return range(
        day + min(t.offset for t in terms), day + max(t.offset + len(t.days) for t in terms)
    )
