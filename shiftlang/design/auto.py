"""The default engine: the flow and tabu search for a design at once, then proof beside search.

One line of work is steered by budgets alone, and ends in a proof. A second looks for better
designs meanwhile. Its finds count only if the first does not finish, so a finished search repeats.
"""

import random
import threading
from concurrent.futures import Future, wait
from contextlib import suppress

from shiftlang.design.branching import NAME, branch, branch_level
from shiftlang.design.coarse import coarsened
from shiftlang.design.flow import least_flow
from shiftlang.design.formulation import Detail
from shiftlang.design.lower import without_duties
from shiftlang.design.narrow import Prices, narrowed
from shiftlang.design.neighbourhoods import Pools, improve
from shiftlang.design.problem import Costs, Problem, types_of
from shiftlang.design.record import Record
from shiftlang.design.tabu import FLOW_NODES, Tabu
from shiftlang.engine.budget import GRACE_SECONDS, POLL_SECONDS, Budget, OutOfTime

_OPENING_PATIENCE = 0
_TIE_PATIENCE = 30
_POOL_NODES = 50


def auto_engine(record: Record, budget: Budget) -> None:
    if settle(record, budget) and not record.impossible:
        _break_ties(record, budget)


def opening(record: Record, budget: Budget) -> None:
    """A good design, quickly, and the flow's bounds."""
    least_flow(record, record.problem, budget, FLOW_NODES)
    if not record.finished:
        record.enter("choosing shift types")
        tabu = Tabu(record, budget)
        tabu.run(tabu.thinned(), _OPENING_PATIENCE)


def settle(shared: Record, budget: Budget) -> bool:
    """Search until there is a proof or the time is up. True says that the search finished."""
    own = Record(shared.problem, budget, shared)
    if shared.best:
        own.offer(shared.best.staffing, shared.best.by)
    with suppress(OutOfTime):
        opening(own, budget)
        if not own.finished:
            _prove_while_improving(own, shared, budget)
    if own.finished:
        shared.best = own.best
    return own.finished


def _prove_while_improving(own: Record, shared: Record, budget: Budget) -> None:
    def prove(budget: Budget) -> None:
        with suppress(OutOfTime):
            _prove(own, budget)

    if budget.threads == 1:
        prove(budget.share(0.5))
        if not own.finished:
            improve(shared, budget)
        return
    done = threading.Event()
    ending: Future[None] = Future()

    def search() -> None:
        try:
            improve(shared, budget.until(done))
        except OutOfTime:
            pass
        except BaseException as error:
            ending.set_exception(error)
            return
        ending.set_result(None)

    threading.Thread(target=search).start()
    try:
        prove(budget)
        while not (own.finished or ending.done() or budget.spent):
            wait([ending], POLL_SECONDS)
    finally:
        done.set()
    # A late find must not replace a finished search's design, but may come after the time limit.
    if wait([ending], None if own.finished else GRACE_SECONDS).done:
        ending.result()


def _prove(record: Record, budget: Budget) -> None:
    """Close the levels in turn, each over all the designs that could match the best."""
    problem = record.problem
    record.enter("improving and proving")
    if not problem.rejected and (relaxed := without_duties(problem)):
        _learn_from(coarsened(relaxed), record, budget)
    if record.best is None and not record.impossible:
        outcome = branch_level(record, problem, (), budget, None, NAME)
        if outcome.infeasible:
            record.refute(NAME)
        record.prove((), outcome.bound, NAME)
    while record.best and (level := record.open_level) is not None:
        above = record.best.costs[:level]
        _close_level(record, above, budget)
        if record.open_level == level:
            return


def _learn_from(relaxed: Problem, record: Record, budget: Budget) -> None:
    """A rule that ties the whole week together makes a proof slow, and is often met anyway."""
    easy = Record(relaxed, budget.quiet())
    with suppress(OutOfTime):
        opening(easy, budget)
        if not easy.finished:
            _prove(easy, budget)
    if easy.impossible:
        record.refute(NAME)
    if easy.best:
        record.offer(easy.best.staffing, easy.best.by)
        bounds = easy.bounds(easy.best.costs)
        for level, bound in enumerate(bounds):
            record.prove(bounds[:level], bound, NAME)
        if not record.finished:
            pool = record.problem.within(types_of(easy.best.staffing))
            branch(record, pool, budget, _POOL_NODES, NAME)


def _close_level(record: Record, above: Costs, budget: Budget) -> None:
    """A quick bound, then a better design, which narrows the proof, and then the proof."""
    level = len(above)
    held = narrowed(record.problem, above, budget)
    prices = Prices(held, above, Detail.STEPS, budget)
    record.prove(above, prices.least, NAME)
    if record.open_level == level:
        Pools(record, held, above, prices, budget, random.Random(budget.seed)).run()
    if record.best and record.open_level == level:
        cost = record.best.costs[level]
        better = prices.narrowed(cost - prices.step)
        outcome = branch_level(record, better, above, budget, None, NAME, below=cost)
        record.prove(above, min(outcome.bound, cost), NAME)


def _break_ties(record: Record, budget: Budget) -> None:
    """Where the objectives leave shortage or excess free, still do not waste it."""
    problem = record.problem
    if record.best and record.best.staffing and not problem.prices_deviation:
        Tabu(record, budget).run(types_of(record.best.staffing), _TIE_PATIENCE, ties=True)
        pool = problem.within(types_of(record.best.staffing))
        branch_level(record, pool, record.best.costs, budget, _POOL_NODES, NAME)
