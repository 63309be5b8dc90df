"""The search for the best rota of a lowered problem.

The main line takes turns between the guide, neighbourhood search and clingo's complete search, with
budgets that are counted, not timed, so that it repeats. A second thread runs plain clingo: its
proofs are used at once, but its rota only if the time runs out.
"""

import contextlib
import itertools
import math
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from shiftlang.diagnostics import InputError
from shiftlang.engine.asp import Answer, Solver
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.model.result import Progress
from shiftlang.rota.neighbourhoods import Neighbourhoods, softened
from shiftlang.rota.problem import Cells, Problem
from shiftlang.rota.program import program
from shiftlang.rota.size import ground_size
from shiftlang.rota.standing import Found, Standing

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
    known: Standing | None = None,
) -> Standing:
    """`starts` are tried first, and `known` holds bounds that were proven elsewhere."""
    return _Search(problem, budget, known).run(starts)


def decide(problem: Problem, budget: Budget) -> Standing:
    """Any rota will do."""
    return search(problem.with_goals(()), budget.quiet())


class _Search:
    def __init__(self, problem: Problem, budget: Budget, known: Standing | None) -> None:
        self._problem = problem
        self._size = ground_size(problem)
        self._over = threading.Event()
        self._budget = budget.until(self._over)
        self._lock = threading.Lock()
        self._standing = Standing(None, problem.least_costs() or (0,), CLINGO)
        if known is not None:
            self._standing = self._standing.with_bounds(known.bounds, known.bounded_by)
        self._reserve: Found | None = None
        self._failures: list[BaseException] = []
        self._advice: Advice | None = None
        self._repairs: Neighbourhoods | None = None
        self._stage = "searching"

    def run(self, starts: Sequence[Cells]) -> Standing:
        try:
            with contextlib.suppress(OutOfTime):
                for cells in starts:
                    self._confirm(cells, CLINGO)
                if self._budget.engine == CLINGO:
                    self._exhaust(None)
                else:
                    self._take_turns()
        finally:
            self._over.set()
        if self._failures:
            raise self._failures[0]
        with self._lock:
            return self._with_reserve()

    def _take_turns(self) -> None:
        if self._problem.kinds**self._problem.cycle <= _FEW_ROTAS:
            self._exhaust(_CONFLICTS)
        elif self._size <= _SMALL_GROUND_SIZE:
            self._exhaust(_FIRST_CONFLICTS)
        self._budget.check()
        if self._budget.threads > 1 and self._size <= _SECOND_THREAD_GROUND_SIZE:
            threading.Thread(target=self._second_thread).start()
        for turn in itertools.count():
            self._consult_guide(turn)
            if self._size <= _NEIGHBOURHOOD_GROUND_SIZE:
                self._repair(_STEPS * 3**turn)
                self._improve(_STEPS * 3**turn)
            self._exhaust(min(_CONFLICTS * 3**turn, 2**31 - 1))

    def _begin(self, stage: str) -> None:
        self._budget.check()
        self._stage = stage
        self._update(lambda standing: standing)

    def _update(self, change: Callable[[Standing], Standing]) -> None:
        with self._lock:
            self._standing = change(self._standing)
            shown = self._with_reserve()
            if self._standing.closed:
                self._over.set()
        levels = shown.levels(self._problem) if shown.best else ()
        costs, bounds = (tuple(level.cost for level in levels), tuple(x.bound for x in levels))
        self._budget.report(Progress(self._stage, shown.best is not None, costs, bounds))

    def _with_reserve(self) -> Standing:
        return self._standing.with_rota(self._reserve) if self._reserve else self._standing

    def _keep(self, found: Found) -> None:
        best = self._standing.best
        if best is None or found.costs < best.costs:
            self._update(lambda standing: standing.with_rota(found))

    def _prove(self, bounds: tuple[float, ...], by: str) -> None:
        self._update(lambda standing: standing.with_bounds(bounds, by))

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
        if self._standing.closed:
            return
        deadline = time.monotonic() + self._budget.seconds_left + _CONFIRM_SECONDS
        budget = replace(self._budget, deadline=deadline, stops=())
        given = " ".join(f"given({day},{kind})." for day, kind in enumerate(cells))
        run = Solver(f"{self._program}\n{given}", budget).optimize(budget, enough=lambda _: True)
        if run.last is not None:
            self._keep(Found.of(run.last, self._problem, by))

    def _consult_guide(self, turn: int) -> None:
        self._begin("counting")
        from shiftlang.rota.guide.advice import Guide

        earlier = self._advice
        if earlier and earlier.complete and not (earlier.left_out and turn < len(_GUIDE_ARCS)):
            return
        arcs = _GUIDE_ARCS[min(turn, len(_GUIDE_ARCS) - 1)]
        if turn == 0:
            arcs = min(arcs, _FIRST_ARCS_PER_DAY * self._problem.cycle)
        prove = partial(self._prove, by=GUIDE)
        guide = Guide(arcs, _GUIDE_NODES * 3**turn, self._budget, self._confirm, prove)
        self._advice = guide.advise(self._problem)
        prove(self._advice.bounds)

    def _repair(self, steps: int) -> None:
        """Mend a start that breaks only what the guide left out."""
        advice = self._advice
        if (
            not advice
            or not advice.starts
            or advice.left_out.isdisjoint(self._problem.constraints())
        ):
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
                self._confirm(found.cells, found.by)
                return

    def _improve(self, steps: int) -> None:
        if self._standing.best is not None:
            self._begin("improving")
            self._neighbourhoods.offer(self._standing.best.cells)
            for found in self._neighbourhoods.wander(steps):
                self._keep(found)

    def _exhaust(self, conflicts: int | None) -> None:
        self._begin("searching")
        best = self._standing.best

        def keep(answer: Answer) -> bool:
            self._keep(Found.of(answer, self._problem, CLINGO))
            return self._standing.closed

        better = [*best.costs[:-1], best.costs[-1] - 1] if best else []
        run = self._solver.optimize(self._budget, at_most=better, conflicts=conflicts, enough=keep)
        if run.exhausted:
            best = self._standing.best
            self._prove(best.costs if best else (math.inf,), CLINGO)

    def _second_thread(self) -> None:
        def keep(answer: Answer) -> bool:
            self._reserve = Found.of(answer, self._problem, CLINGO)
            self._update(lambda standing: standing)
            return self._reserve.costs <= self._standing.bounds

        try:
            if not self._over.wait(_SECOND_THREAD_DELAY):
                solver = Solver(self._program, self._budget, ["--configuration=trendy"])
                if solver.optimize(self._budget, enough=keep).exhausted:
                    self._prove(self._reserve.costs if self._reserve else (math.inf,), CLINGO)
        except OutOfTime:
            pass
        except BaseException as error:
            self._failures.append(error)
            self._over.set()
