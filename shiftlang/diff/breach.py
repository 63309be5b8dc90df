"""Find a rota that meets a problem but breaks one more constraint, or show that there is none.

Each method is complete on its own. Most state the breach as a tally, so that the guide can count.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple, assert_never

from shiftlang.diagnostics import InputError, Span
from shiftlang.engine.asp import Solver, encoding
from shiftlang.engine.budget import Budget
from shiftlang.rota import program
from shiftlang.rota.facts import Facts
from shiftlang.rota.problem import Goal, Problem
from shiftlang.rota.search import decide, search
from shiftlang.rota.size import ground_size
from shiftlang.rota.tally import BlockOrder, Cells, Constraint, Either, Tally, Total, WeekendGap


class Claim(NamedTuple):
    """A constraint that may or may not follow from a problem. It is on one cycle, or is a total."""

    constraint: Constraint
    cycles: tuple[int, ...]
    span: Span


class Breach(NamedTuple):
    """The `cells` of a rota that breaks the claim. With none, `settled` says that none exists."""

    cells: Cells | None
    settled: bool


Method = Callable[[Budget], Breach]


def ways_to_break(problem: Problem, claim: Claim) -> list[Method]:
    """The methods that suit the claim. The likeliest to succeed comes first."""
    asked, cycle = claim.constraint, problem.length(claim.cycles)
    if isinstance(asked, Total):
        return [partial(_meeting_one, problem, claim, _opposites(asked))]
    if not isinstance(asked, Tally) or asked.multiple_of > 1:
        return [partial(_by_clingo, problem, claim)]
    if asked.ban and not asked.pooled:
        asked = asked.pool(cycle)
    if asked.pooled:
        return [partial(_meeting_one, problem, claim, _opposites(asked))]
    # Turning a rota by this many days changes no verdict, so later windows add nothing.
    period = math.lcm(*_steps([asked, *problem.constraints()]))
    windows = (
        replace(asked, first=day, step=cycle, pooled=True)
        for day in range(asked.first, math.gcd(period, cycle), asked.step)
    )
    misses = [miss for window in windows for miss in _opposites(window)]
    methods: list[Method] = [partial(_meeting_one, problem, claim, misses)]
    if rewarding := _rewarding(problem, asked, claim):
        methods.append(partial(_earning, rewarding))
    # The guide can pin single days, but it reads longer patterns only in every window at once.
    return methods if all(len(term.days) == 1 for term in asked.terms) else methods[::-1]


def breaking(
    problem: Problem, constraints: Sequence[Constraint], cycles: tuple[int, ...], budget: Budget
) -> Solver:
    """A solver whose answers meet the problem, and break one of the constraints."""
    watching = problem.requiring(constraints, problem.crews_span, cycles)
    last = len(watching.requirements)
    facts = Facts(watching, [last]).text(), f"to_break({last})."
    rules = program.encoding(), encoding("shiftlang.diff", "breach.lp")
    return Solver("\n".join([*rules, *facts]), budget)


def _steps(constraints: Iterable[Constraint]) -> Iterator[int]:
    """The days after which each sum among the constraints is taken again."""
    for each in constraints:
        match each:
            case Tally():
                yield each.step
            case WeekendGap():
                yield 7
            case Total():
                yield from _steps(part.counted for part in each.parts)
            case Either():
                yield from _steps(inner for option in each.options for inner in option)
            case BlockOrder():
                yield 1
            case _:
                assert_never(each)


def _opposites(one_sum: Tally | Total) -> list[Constraint]:
    """The ways to miss its bounds: for `2..4`, at most 1 and at least 5."""
    low, high = one_sum.low, one_sum.high
    under = [] if low is None else [replace(one_sum, low=None, high=low - 1)]
    over = [] if high is None else [replace(one_sum, low=high + 1, high=None)]
    return [*under, *over]


def _meeting_one(
    problem: Problem, claim: Claim, misses: Iterable[Constraint], budget: Budget
) -> Breach:
    for miss in misses:
        best = decide(problem.requiring([miss], claim.span, claim.cycles), budget)
        if best.found:
            return Breach(best.found.answer, settled=True)
        if not best.closed:
            return Breach(None, settled=False)
    return Breach(None, settled=True)


def _rewarding(problem: Problem, tally: Tally, claim: Claim) -> Problem | None:
    """The problem in which missing the tally earns 1. None where it would pass a limit."""
    # The dearer view counts, so one that always earns 1 ends the search at the first miss.
    cap = Tally(terms=(), low=1, pooled=True)
    views = tuple((replace(each, price=Fraction(-1)),) for each in (tally, cap))
    rewarding = problem.with_goals([Goal(views, 1, claim.span, claim.cycles)])
    try:
        ground_size(rewarding)
        rewarding.least_costs()
    except InputError:
        return None
    return rewarding


def _earning(problem: Problem, budget: Budget) -> Breach:
    best = search(problem, budget.quiet())
    if best.found and best.found.costs < (0,):
        return Breach(best.found.answer, settled=True)
    return Breach(None, settled=best.bounds >= (0,))


def _by_clingo(problem: Problem, claim: Claim, budget: Budget) -> Breach:
    """Leave the search to clingo alone, for a breach that no tally can state."""
    ground_size(problem.requiring([claim.constraint], claim.span, claim.cycles))
    run = breaking(problem, [claim.constraint], claim.cycles, budget).optimize(budget)
    return Breach(program.cells_of(run.last) if run.last else None, run.exhausted)
