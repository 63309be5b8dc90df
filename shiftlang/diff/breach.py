"""Ways to find a rota that meets a problem but breaks one more constraint, or to rule it out.

Each way is complete on its own. Most state the breach as a tally, so that the guide can count.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from shiftlang.diagnostics import InputError, Span
from shiftlang.diff.implication import breaking
from shiftlang.engine.budget import Budget
from shiftlang.rota.problem import Goal, Problem
from shiftlang.rota.program import cells_of
from shiftlang.rota.search import decide, search
from shiftlang.rota.size import ground_size
from shiftlang.rota.tally import BlockOrder, Cells, Constraint, Tally, WeekendGap


class Breach(NamedTuple):
    """Without `cells`, `settled` says that no rota breaks the constraint."""

    cells: Cells | None
    settled: bool


Way = Callable[[Budget], Breach]


def ways_to_break(problem: Problem, claim: Constraint, span: Span) -> list[Way]:
    """The likeliest to succeed comes first."""
    if not isinstance(claim, Tally) or claim.multiple_of > 1:
        return [partial(_watched, problem, claim, span)]
    if claim.ban and not claim.pooled:
        claim = claim.pool(problem.cycle)
    if claim.pooled:
        return [partial(_any_of, problem, _misses(claim), span)]
    # Turning a rota by this many days changes no verdict, so later windows add nothing.
    period = math.lcm(claim.step, *(_period(each) for each in problem.constraints()))
    windows = (
        replace(claim, first=day, step=problem.cycle, pooled=True)
        for day in range(claim.first, math.gcd(period, problem.cycle), claim.step)
    )
    pinned = partial(_any_of, problem, [miss for one in windows for miss in _misses(one)], span)
    rewarded = _rewarding(problem, claim, span)
    ways: list[Way] = [pinned] if rewarded is None else [pinned, partial(_rewarded, rewarded)]
    # The guide can pin single days, but it reads longer patterns only in every window at once.
    return ways if all(len(term.days) == 1 for term in claim.terms) else ways[::-1]


def _period(constraint: Constraint) -> int:
    if isinstance(constraint, BlockOrder):
        return 1
    return 7 if isinstance(constraint, WeekendGap) else constraint.step


def _misses(tally: Tally) -> list[Tally]:
    under = [] if tally.low is None else [replace(tally, low=None, high=tally.low - 1)]
    over = [] if tally.high is None else [replace(tally, low=tally.high + 1, high=None)]
    return under + over


def _any_of(problem: Problem, misses: Iterable[Tally], span: Span, budget: Budget) -> Breach:
    for miss in misses:
        standing = decide(problem.requiring([miss], span), budget)
        if standing.best:
            return Breach(standing.best.cells, settled=True)
        if not standing.closed:
            return Breach(None, settled=False)
    return Breach(None, settled=True)


def _rewarding(problem: Problem, claim: Tally, span: Span) -> Problem | None:
    """The problem in which a miss earns 1. None where its sums or its size pass a limit."""
    # The dearer view counts, so one that always earns 1 ends the search at the first miss.
    cap = Tally(terms=(), low=1, pooled=True)
    views = tuple((replace(tally, price=Fraction(-1)),) for tally in (claim, cap))
    rewarded = problem.with_goals([Goal(views, 1, span)])
    try:
        ground_size(rewarded)
        rewarded.least_costs()
    except InputError:
        return None
    return rewarded


def _rewarded(problem: Problem, budget: Budget) -> Breach:
    standing = search(problem, budget.quiet())
    if standing.best and standing.best.costs < (0,):
        return Breach(standing.best.cells, settled=True)
    return Breach(None, settled=standing.bounds >= (0,))


def _watched(problem: Problem, claim: Constraint, span: Span, budget: Budget) -> Breach:
    """clingo alone, for a breach that no tally can state."""
    ground_size(problem.requiring([claim], span))
    run = breaking(problem, [claim], budget).optimize(budget)
    return Breach(cells_of(run.last) if run.last else None, run.exhausted)
