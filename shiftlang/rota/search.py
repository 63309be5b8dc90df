"""The search for the best rota of a lowered problem.

The main line takes turns between the guide, neighbourhood search and clingo's complete search, with
budgets that are counted, not timed, so that it repeats. A second thread runs plain clingo: its
proofs are used at once, but its rota only if the time runs out.
"""

import itertools
import math
import time
from collections.abc import Callable, Sequence
from contextlib import nullcontext, suppress
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from shiftlang import limits
from shiftlang.diagnostics import InputError
from shiftlang.engine.asp import Answer, Solver
from shiftlang.engine.best import Best, Found
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.engine.threads import beside
from shiftlang.rota.neighbourhoods import Neighbourhoods, softened
from shiftlang.rota.problem import Problem
from shiftlang.rota.program import found_in, program
from shiftlang.rota.size import ground_size
from shiftlang.rota.tally import Cells, Counted

if TYPE_CHECKING:
    from shiftlang.rota.guide.advice import Advice

CLINGO = "clingo"
GUIDE = "the counting guide"
GUIDED = "clingo from the counting guide's start"

# Below this size, clingo gets a short try before HiGHS is even imported.
_SMALL_GROUND_SIZE = 6_500
_FIRST_CONFLICTS = 300
# With no more choices than this, counting rarely pays, and clingo gets a whole turn first.
_FEW_ROTAS = 2**64
# Each further method grounds the program again, which larger ones have no memory for.
_NEIGHBOURHOOD_GROUND_SIZE = 1_800_000
_SECOND_THREAD_GROUND_SIZE = 500_000
_SECOND_THREAD_DELAY = 0.5
_GUIDE_ARCS = (4_000, 8_000, 20_000, 50_000)
# A flow that leaves nearly all arcs empty is a poor guide, so short cycles start with fewer.
_FIRST_ARCS_PER_DAY = 16
_GUIDE_NODES = 500
_STEPS = 100
_CONFLICTS = 10_000
# A start that arrives as the time ends is still worth handing to clingo.
_CONFIRM_SECONDS = 1.0


def search(
    problem: Problem,
    budget: Budget,
    *,
    starts: Sequence[Cells] = (),
    known: Best[Cells] | None = None,
    turn: Callable[[Cells], Cells] = lambda cells: cells,
) -> Best[Cells]:
    """`starts` are tried first, and `known` holds bounds on the first levels, proven elsewhere.

    `turn` may make another start of each that the guide gives.
    """
    shared = Best[Cells](problem.scales, problem.least_costs(), budget.report)
    own = Best(problem.scales, problem.least_costs(), parent=shared)
    own.prove(problem.least_costs() or [0], CLINGO)
    if known is not None:
        own.prove(known.bounds, known.proved_by or CLINGO)
    with suppress(OutOfTime):
        _Search(problem, budget.until(own.over), own, turn).run(starts, shared)
    shared.adopt(own)
    return shared


def decide(problem: Problem, budget: Budget) -> Best[Cells]:
    """Any rota will do."""
    return search(problem.with_goals(()), budget.quiet())


class _Search:
    def __init__(
        self, problem: Problem, budget: Budget, best: Best[Cells], turn: Callable[[Cells], Cells]
    ) -> None:
        self._problem, self._budget, self._best, self._turn = problem, budget, best, turn
        self._size = ground_size(problem)
        self._advice: Advice | None = None
        self._repairs: Neighbourhoods | None = None

    def run(self, starts: Sequence[Cells], shared: Best[Cells]) -> None:
        if self._problem.plainly_impossible:
            self._best.prove([math.inf], GUIDE)
        for cells in starts:
            self._confirm(cells, CLINGO)
        if self._budget.engine == CLINGO:
            self._exhaust(None)
            return
        if self._problem.kinds**self._problem.days <= _FEW_ROTAS:
            self._exhaust(_CONFLICTS)
        elif self._size <= _SMALL_GROUND_SIZE:
            self._exhaust(_FIRST_CONFLICTS)
        self._budget.check()
        two = self._budget.threads > 1 and self._size <= _SECOND_THREAD_GROUND_SIZE
        second = partial(self._second_thread, shared)
        both = (
            beside(second, self._budget, delay=_SECOND_THREAD_DELAY)
            if two
            else nullcontext(self._budget)
        )
        with both as self._budget:
            self._take_turns()

    def _take_turns(self) -> None:
        for turn in itertools.count():
            self._consult_guide(turn)
            if self._size <= _NEIGHBOURHOOD_GROUND_SIZE:
                self._repair(_STEPS * 3**turn)
                self._improve(_STEPS * 3**turn)
            self._exhaust(min(_CONFLICTS * 3**turn, limits.CLINGO_INTEGER))

    def _begin(self, stage: str) -> None:
        self._budget.check()
        self._best.enter(stage)

    @cached_property
    def _program(self) -> str:
        return program(self._problem)

    @cached_property
    def _solver(self) -> Solver:
        return Solver(self._program, self._budget)

    @cached_property
    def _neighbourhoods(self) -> Neighbourhoods:
        return Neighbourhoods(self._problem, self._budget)

    def _confirm(self, cells: Cells, by: str = GUIDED) -> None:
        """Keep a start if it is an answer set. Given as facts, it grounds to next to nothing."""
        if self._best.closed:
            return
        deadline = time.monotonic() + self._budget.seconds_left + _CONFIRM_SECONDS
        budget = replace(self._budget, deadline=deadline, stops=())
        given = " ".join(f"given({day},{kind})." for day, kind in enumerate(cells))
        run = Solver(f"{self._program}\n{given}", budget).optimize(budget, enough=lambda _: True)
        if run.last is not None:
            self._best.offer(found_in(run.last, self._problem, by))

    def _take_start(self, cells: Cells) -> None:
        for start in dict.fromkeys([cells, self._turn(cells)]):
            self._confirm(start)

    def _consult_guide(self, turn: int) -> None:
        self._begin("counting")
        from shiftlang.rota.guide.advice import Guide

        earlier = self._advice
        if earlier and earlier.complete and not (earlier.left_out and turn < len(_GUIDE_ARCS)):
            return
        arcs = _GUIDE_ARCS[min(turn, len(_GUIDE_ARCS) - 1)]
        if turn == 0:
            arcs = min(arcs, _FIRST_ARCS_PER_DAY * self._problem.days)
        prove = partial(self._best.prove, by=GUIDE)
        guide = Guide(arcs, _GUIDE_NODES * 3**turn, self._budget, self._take_start, prove)
        self._advice = guide.advise(self._problem)
        prove(self._advice.bounds)

    def _repair(self, steps: int) -> None:
        """Mend a start that breaks only what the guide left out."""
        advice = self._advice
        if not advice or not advice.starts:
            return
        if not any(isinstance(each, Counted) and each.price is None for each in advice.left_out):
            return
        self._begin("repairing")
        if self._repairs is None:
            try:
                lenient = softened(self._problem, advice.left_out)
                ground_size(lenient)
                self._repairs = Neighbourhoods(lenient, self._budget)
            except InputError:
                return  # Too large or too dear as soft rules; the complete search remains.
        for cells in advice.starts:
            self._repairs.offer(cells)
        for found in self._repairs.wander(steps):
            if found.costs[0] == 0:
                self._confirm(found.answer, found.by)
                return

    def _improve(self, steps: int) -> None:
        if self._best.found is not None:
            self._begin("improving")
            self._neighbourhoods.offer(self._best.found.answer)
            for found in self._neighbourhoods.wander(steps):
                self._best.offer(found)

    def _exhaust(self, conflicts: int | None) -> None:
        self._begin("searching")
        best = self._best

        def keep(answer: Answer) -> bool:
            best.offer(found_in(answer, self._problem, CLINGO))
            return best.closed

        better = [*best.found.costs[:-1], best.found.costs[-1] - 1] if best.found else []
        run = self._solver.optimize(self._budget, at_most=better, conflicts=conflicts, enough=keep)
        if run.exhausted:
            best.prove(best.found.costs if best.found else [math.inf], CLINGO)

    def _second_thread(self, shared: Best[Cells], budget: Budget) -> None:
        last: Found[Cells] | None = None

        def keep(answer: Answer) -> bool:
            nonlocal last
            shared.offer(last := found_in(answer, self._problem, CLINGO))
            return last.costs <= shared.bounds

        solver = Solver(self._program, budget, ["--configuration=trendy"])
        if solver.optimize(budget, enough=keep).exhausted:
            self._best.prove(last.costs if last else [math.inf], CLINGO)
