"""The search for the best rota of a lowered problem.

The main line takes turns between the guide, trades, neighbourhoods and clingo's complete search,
with budgets that are counted, not timed, so that it repeats. A second thread runs plain clingo, or
for a large program the guide: its proofs are used at once, but its rota only if the time runs out.
"""

import itertools
import math
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from shiftlang import limits
from shiftlang.engine import tuning
from shiftlang.engine.asp import Answer, Solver
from shiftlang.engine.best import Best, Found
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.engine.threads import beside
from shiftlang.model.rules import Fix
from shiftlang.rota.evaluate import Evaluation
from shiftlang.rota.neighbourhoods import Neighbourhoods
from shiftlang.rota.problem import Problem
from shiftlang.rota.program import found_in, program
from shiftlang.rota.size import ground_size
from shiftlang.rota.tally import Cells, Constraint

if TYPE_CHECKING:
    from shiftlang.rota.guide.advice import Advice, Guide

CLINGO = "clingo"
GUIDE = "the counting guide"
GUIDED = "clingo from the counting guide's start"
SWAPPED = "clingo from a start that trades had mended"


def search(
    problem: Problem,
    budget: Budget,
    *,
    starts: Sequence[Cells] = (),
    known: Best[Cells] | None = None,
    turn: Callable[[Cells], Cells] = lambda cells: cells,
    share_to_find: float = 1.0,
    ceiling: Sequence[float] = (math.inf,),
) -> Best[Cells]:
    """`starts` are tried first, and `known` holds bounds on the first levels, proven elsewhere.

    `turn` may make another start of each that the guide gives. The search gives up early if it has
    no rota after `share_to_find` of the time, or once it has proven that none costs less than
    `ceiling`.
    """
    shared = Best[Cells](problem.scales, problem.least_costs(), budget.report)
    own = Best(problem.scales, problem.least_costs(), parent=shared)
    own.prove(problem.least_costs() or [0], CLINGO)
    if known is not None:
        own.prove(known.bounds, known.proved_by or CLINGO)
    hopeless = _Hopeless(budget.share(share_to_find), tuple(ceiling), shared)
    with suppress(OutOfTime):
        budget = budget.until(own.over).until(hopeless)
        _Search(problem, budget, own, shared, turn, hopeless.ceiling).run(starts)
    shared.adopt(own)
    return shared


def decide(problem: Problem, budget: Budget) -> Best[Cells]:
    """Any rota will do."""
    return search(problem.with_goals(()), budget.quiet())


class _Hopeless(threading.Event):
    """Set while the bounds reach the ceiling, or the first budget is spent with no rota found."""

    def __init__(self, first: Budget, ceiling: tuple[float, ...], best: Best[Cells]) -> None:
        super().__init__()
        self._first, self.ceiling, self._best = first, ceiling, best

    def is_set(self) -> bool:
        reached = self.ceiling < (math.inf,) and self._best.bounds >= self.ceiling
        return reached or (self._best.found is None and self._first.spent)


class _Search:
    def __init__(
        self,
        problem: Problem,
        budget: Budget,
        best: Best[Cells],
        shared: Best[Cells],
        turn: Callable[[Cells], Cells],
        ceiling: tuple[float, ...],
    ) -> None:
        self._ceiling, self._shared, self._second_thread = ceiling, shared, ExitStack()
        self._problem, self._budget, self._best, self._turn = problem, budget, best, turn
        self._size = ground_size(problem, given=budget.engine != CLINGO)
        self._held: Found[Cells] | None = None
        self._heeded: set[Constraint] = set()
        self._sharpened = 0
        self._advice: Advice | None = None

    def run(self, starts: Sequence[Cells]) -> None:
        if self._problem.plainly_impossible:
            self._best.prove([math.inf], GUIDE)
        for cells in starts:
            self._consider(cells, CLINGO)
        self._confirm()
        if self._budget.engine == CLINGO:
            self._exhaust(None)
            return
        if self._has_few_choices() and self._size <= limits.GROUND_SIZE:
            self._exhaust(tuning.ROTA_CONFLICTS)
        elif self._size <= tuning.SMALL_GROUND_SIZE:
            self._exhaust(tuning.FIRST_TRY_CONFLICTS)
        self._budget.check()
        with self._second_thread:
            if self._size <= tuning.SECOND_THREAD_GROUND_SIZE:
                self._beside(self._search_plainly)
            self._take_turns()

    def _beside(self, work: Callable[[Budget], None]) -> None:
        """Start the second thread, unless it is at work already or there is none."""
        if self._budget.threads > 1:
            second = beside(work, self._budget, delay=tuning.SECOND_THREAD_DELAY_SECONDS)
            self._budget = replace(self._second_thread.enter_context(second), threads=1)

    def _has_few_choices(self) -> bool:
        problem = self._problem
        pinned = sum(
            len(requirement.constraints) * len(requirement.cycles)
            for requirement in problem.requirements
            if isinstance(requirement.rule, Fix)
        )
        return problem.kinds**problem.days <= tuning.FEW_ROTAS or 2 * pinned > problem.days

    def _take_turns(self) -> None:
        for turn in itertools.count():
            more = 3**turn
            learnt = self._consult_guide(turn)
            length = math.sqrt(self._problem.days / tuning.SWAP_PATIENCE_DAYS)
            self._swap(math.ceil(tuning.SWAP_PATIENCE * more * length))
            conflicts = min(tuning.ROTA_CONFLICTS * more, limits.CLINGO_INTEGER)
            if small := self._size <= tuning.MODEST_GROUND_SIZE:
                self._exhaust(conflicts)
            if learnt and turn < tuning.SHARPENING_TURNS:
                continue  # A sharper guide is a better next step than grounding the program.
            if self._size > tuning.TURN_GROUND_SIZE * more:
                continue
            if self._size <= tuning.NEIGHBOURHOOD_GROUND_SIZE:
                self._improve(tuning.NEIGHBOURHOOD_STEPS * more // 3)
            if not small and self._size <= limits.GROUND_SIZE:
                self._exhaust(conflicts // 3)

    @property
    def _cutoff(self) -> tuple[float, ...]:
        """What a rota must cost less than to be of any use; empty if any will do."""
        found = self._best.found
        cutoff = min(self._ceiling, found.costs) if found else self._ceiling
        return () if cutoff[:1] == (math.inf,) else cutoff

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

    def _consider(self, cells: Cells, by: str = GUIDED) -> None:
        """Hold a rota for clingo's check, if it seems valid and better than all so far."""
        self._held = self._if_better(cells, by, self._held or self._best.found) or self._held

    def _if_better(self, cells: Cells, by: str, known: Found[Cells] | None) -> Found[Cells] | None:
        evaluation = Evaluation(self._problem, cells)
        costs = evaluation.costs()
        better = (known is None or costs < known.costs) and evaluation.valid()
        return Found(cells, costs, by) if better else None

    def _confirm(self) -> None:
        """Keep the held rota if it is an answer set. Given as facts, it grounds to far less."""
        held, self._held = self._held, None
        if held is not None and not self._best.closed:
            self._best.offer(self._confirmed(held, self._budget))

    def _confirmed(self, held: Found[Cells], budget: Budget) -> Found[Cells]:
        cells, by = held.answer, held.by
        seconds, more = tuning.CONFIRM_SECONDS
        deadline = time.monotonic() + budget.seconds_left + seconds + more * self._size
        budget = replace(budget, deadline=deadline, stops=())
        given = " ".join(f"given({day},{kind})." for day, kind in enumerate(cells))
        solver = Solver(f"{self._program}\n{given}", budget, reads=False)
        run = solver.optimize(budget, enough=lambda _: True)
        if run.last is None:
            budget.check()
            raise AssertionError(f"clingo refuses a rota that meets every tally: {cells}")
        return found_in(Answer({"cell": [*enumerate(cells)]}, run.last.costs), self._problem, by)

    def _take_start(self, cells: Cells) -> None:
        for start in dict.fromkeys([cells, self._turn(cells)]):
            self._consider(start)

    def _consult_guide(self, turn: int) -> bool:
        """Whether its starts broke rules that it has not yet been asked to heed."""
        self._begin("counting")
        from shiftlang.rota.guide.advice import Guide
        from shiftlang.rota.guide.coverage import Detail

        earlier, last = self._advice, len(tuning.GUIDE_ARCS) - 1
        if earlier and earlier.missed and self._sharpened < last:
            self._sharpened += 1
        elif earlier and earlier.complete:
            return False
        arcs = tuning.GUIDE_ARCS[self._sharpened]
        if not self._sharpened:
            arcs = min(arcs, tuning.FIRST_GUIDE_ARCS_PER_DAY * self._problem.days)
        detail = Detail(arcs, tuning.GUIDE_CLASSES[self._sharpened], frozenset(self._heeded))
        prove = partial(self._best.prove, by=GUIDE)
        pivots = min(tuning.GUIDE_PIVOTS, tuning.GUIDE_PIVOTS_PER_GROUND_SIZE * self._size)
        budget = self._budget.counting(pivots * 3**turn)
        guide = Guide(detail, tuning.GUIDE_NODES * 3**turn, budget, self._take_start, prove)
        try:
            self._advice = advice = guide.advise(self._problem, self._cutoff, earlier)
            prove(advice.bounds)
        finally:
            self._confirm()
        self._heeded |= advice.missed
        if not (advice.complete or advice.missed):
            self._beside(partial(self._finish, guide, advice, self._cutoff))
        return bool(advice.missed)

    def _finish(
        self, guide: "Guide", advice: "Advice", cutoff: tuple[float, ...], budget: Budget
    ) -> None:
        """The same guide, with no limit on its work."""

        def offer(cells: Cells) -> None:
            if found := self._if_better(cells, GUIDED, self._shared.found):
                self._shared.offer(self._confirmed(found, budget))

        guide = replace(guide, nodes=tuning.SECOND_THREAD_NODES, budget=budget, offer=offer)
        guide.prove(guide.advise(self._problem, cutoff, advice).bounds)

    def _swap(self, patience: int) -> None:
        """Mend the guide's cheapest start, and failing that go on from the best rota."""
        self._begin("trading shifts")
        from shiftlang.rota.swaps.walk import SwapSearch

        assert self._advice is not None
        # Not the best known bounds, which depend on how far the second thread has got.
        starts, bounds = self._advice.starts[-1:], self._advice.bounds
        starts += [self._best.found.answer] if self._best.found else []
        for start in dict.fromkeys(starts if self._problem.days else ()):
            search = SwapSearch(self._problem, self._budget)
            for cells in search.walk(start, bounds, patience):
                self._consider(cells, SWAPPED)
                if self._held and self._held.costs <= self._best.bounds:
                    break
            self._confirm()
            self._budget.check()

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

    def _search_plainly(self, budget: Budget) -> None:
        shared = self._shared
        last: Found[Cells] | None = None

        def keep(answer: Answer) -> bool:
            nonlocal last
            shared.offer(last := found_in(answer, self._problem, CLINGO))
            return last.costs <= shared.bounds

        solver = Solver(self._program, budget, ["--configuration=trendy"])
        if solver.optimize(budget, enough=keep).exhausted:
            self._best.prove(last.costs if last else [math.inf], CLINGO)
