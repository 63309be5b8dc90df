"""The default engine: the flow and tabu search for a design at once, then proof beside search.

The main line counts its effort, and ends in a proof. A second thread looks for better designs
meanwhile. They count only if the main line does not finish, so a finished search repeats.
"""

import math
import random
from contextlib import suppress
from functools import partial

from shiftlang.design.best import BestDesign
from shiftlang.design.branching import NAME, branch, branch_level
from shiftlang.design.coarse import coarsened
from shiftlang.design.lower import without_duties
from shiftlang.design.narrow import ReducedCosts
from shiftlang.design.neighbourhoods import Neighbourhoods, improve
from shiftlang.design.problem import Problem
from shiftlang.design.tabu import Tabu, flow_then_tabu
from shiftlang.engine import tuning
from shiftlang.engine.best import Costs
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.engine.threads import beside


def auto_engine(best: BestDesign, budget: Budget) -> None:
    if search_to_proof(best, budget) and not best.impossible:
        _break_ties(best, budget)


def search_to_proof(shared: BestDesign, budget: Budget) -> bool:
    """Search until there is a proof or the time is up. True says that the search finished."""
    own = BestDesign(shared.problem, budget.quiet(), shared)
    with suppress(OutOfTime):
        flow_then_tabu(own, budget)
        if not own.closed:
            _prove_while_improving(own, shared, budget)
    shared.adopt(own)
    return own.closed


def _prove_while_improving(own: BestDesign, shared: BestDesign, budget: Budget) -> None:
    if budget.threads == 1:
        with suppress(OutOfTime):
            _prove(own, budget.share(tuning.DESIGN_PROOF_SHARE))
        if not own.closed:
            improve(shared, budget)
        return
    with beside(partial(improve, shared), budget) as main_line:
        _prove(own, main_line)
        # Where the proof gives up, the second thread has the rest of the time.
        while not (shared.closed or main_line.spent):
            shared.over.wait(tuning.POLL_SECONDS)


def _prove(best: BestDesign, budget: Budget) -> None:
    """Close the levels in turn, each over all the designs that could match the best."""
    problem = best.problem
    best.enter("improving and proving")
    if relaxed := without_duties(problem):
        _learn_from(coarsened(relaxed), best, budget)
    if best.found is None and not best.impossible:
        outcome = branch_level(best, problem, (), budget, None, NAME)
        best.note_bound((), outcome.bound, NAME)
    while best.found and (level := best.open_level) is not None:
        above = best.found.costs[:level]
        _close_level(best, above, budget)
        if best.open_level == level:
            return


def _learn_from(relaxed: Problem, best: BestDesign, budget: Budget) -> None:
    """Take bounds and a design from the problem without `duties`.

    That rule ties the whole week together, which makes a proof slow, and is often met anyway.
    """
    easy = BestDesign(relaxed, budget.quiet())
    with suppress(OutOfTime):
        flow_then_tabu(easy, budget)
        if not easy.closed:
            _prove(easy, budget)
    if easy.impossible:
        best.note_bound((), math.inf, NAME)
    if easy.found:
        best.consider(easy.found.answer, easy.found.by)
        best.prove(easy.bounds, NAME)
        if not best.closed:
            pool = best.problem.within(easy.types_in_use)
            branch(best, pool, budget, tuning.FINAL_POOL_NODES, NAME)


def _close_level(best: BestDesign, above: Costs, budget: Budget) -> None:
    """Prove the level after `above`. Better designs come first, since they leave less to search."""
    level = len(above)
    reduced = ReducedCosts.after(best.problem, above, budget)
    best.note_bound(above, reduced.least, NAME)
    if best.open_level == level:
        Neighbourhoods(best, reduced, budget, random.Random(budget.seed)).run()
    if best.found and best.open_level == level:
        cost = best.found.costs[level]
        better = reduced.narrowed(cost - reduced.step)
        outcome = branch_level(best, better, above, budget, None, NAME, below=cost)
        best.note_bound(above, min(outcome.bound, cost), NAME)


def _break_ties(best: BestDesign, budget: Budget) -> None:
    """Where the objectives leave shortage or excess free, still do not waste it."""
    problem = best.problem
    if best.found and best.found.answer and not problem.prices_deviation:
        Tabu(best, budget).run(best.types_in_use, tuning.TABU_TIE_PATIENCE, ties=True)
        pool = problem.within(best.types_in_use)
        branch_level(best, pool, best.found.costs, budget, tuning.FINAL_POOL_NODES, NAME)
