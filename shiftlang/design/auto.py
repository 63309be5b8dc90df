"""The default engine: the flow and tabu search for a design at once, then proof beside search.

One line of work is steered by budgets alone, and ends in a proof. A second looks for better
designs meanwhile. Its finds count only if the first does not finish, so a finished search repeats.
"""

import math
import random
from contextlib import suppress
from functools import partial

from shiftlang.design.best import BestDesign
from shiftlang.design.branching import NAME, branch, branch_level
from shiftlang.design.coarse import coarsened
from shiftlang.design.flow import least_flow
from shiftlang.design.formulation import Detail
from shiftlang.design.lower import without_duties
from shiftlang.design.narrow import Prices, narrowed
from shiftlang.design.neighbourhoods import Pools, improve
from shiftlang.design.problem import Problem
from shiftlang.design.tabu import Tabu
from shiftlang.engine import tuning
from shiftlang.engine.best import Costs
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.engine.threads import beside


def auto_engine(best: BestDesign, budget: Budget) -> None:
    if settle(best, budget) and not best.impossible:
        _break_ties(best, budget)


def opening(best: BestDesign, budget: Budget) -> None:
    """A good design, quickly, and the flow's bounds."""
    least_flow(best, best.problem, budget, tuning.FLOW_NODES)
    if not best.closed:
        best.enter("choosing shift types")
        tabu = Tabu(best, budget)
        tabu.run(tabu.thinned(), patience=0)


def settle(shared: BestDesign, budget: Budget) -> bool:
    """Search until there is a proof or the time is up. True says that the search finished."""
    own = BestDesign(shared.problem, budget.quiet(), shared)
    with suppress(OutOfTime):
        opening(own, budget)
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
    if not problem.rejected and (relaxed := without_duties(problem)):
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
    """A rule that ties the whole week together makes a proof slow, and is often met anyway."""
    easy = BestDesign(relaxed, budget.quiet())
    with suppress(OutOfTime):
        opening(easy, budget)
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
    """A quick bound, then a better design, which narrows the proof, and then the proof."""
    level = len(above)
    held = narrowed(best.problem, above, budget)
    prices = Prices(held, above, Detail.STEPS, budget)
    best.note_bound(above, prices.least, NAME)
    if best.open_level == level:
        Pools(best, held, above, prices, budget, random.Random(budget.seed)).run()
    if best.found and best.open_level == level:
        cost = best.found.costs[level]
        better = prices.narrowed(cost - prices.step)
        outcome = branch_level(best, better, above, budget, None, NAME, below=cost)
        best.note_bound(above, min(outcome.bound, cost), NAME)


def _break_ties(best: BestDesign, budget: Budget) -> None:
    """Where the objectives leave shortage or excess free, still do not waste it."""
    problem = best.problem
    if best.found and best.found.answer and not problem.prices_deviation:
        Tabu(best, budget).run(best.types_in_use, tuning.TABU_TIE_PATIENCE, ties=True)
        pool = problem.within(best.types_in_use)
        branch_level(best, pool, best.found.costs, budget, tuning.FINAL_POOL_NODES, NAME)
