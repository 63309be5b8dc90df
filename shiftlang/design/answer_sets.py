"""clingo on the compiled program: as an engine, and to confirm what any engine found."""

import itertools
import math
from dataclasses import replace

from shiftlang import limits
from shiftlang.design.best import BestDesign
from shiftlang.design.problem import Problem, Staffing, periods_of
from shiftlang.design.program import ground_size, program, staffing_of
from shiftlang.diagnostics import input_error
from shiftlang.engine import tuning
from shiftlang.engine.asp import Answer, Solver, encoding
from shiftlang.engine.best import Costs, Found
from shiftlang.engine.budget import Budget

NAME = "clingo"
# In turn: any design soon; a proof where deviation is small; good designs on the way down.
_CORES = ("--opt-strategy=usc",)
_STRATEGIES = (
    ((), tuning.PLAIN_DESIGN_CONFLICTS),
    (_CORES, tuning.CORE_DESIGN_CONFLICTS),
    (("--heuristic=Domain", "--dom-mod=false,opt"), tuning.DESCENDING_DESIGN_CONFLICTS),
)


def clingo_engine(best: BestDesign, budget: Budget) -> None:
    problem = best.problem
    size = ground_size(problem)
    if size > limits.GROUND_SIZE:
        raise input_error(
            f"This design grounds to about {size:,} literals; "
            f"the limit for `--engine clingo` is {limits.GROUND_SIZE:,}.",
            problem.design.demand_span,
            "use `--engine auto`, a longer `slot` or narrower templates",
        )
    text = program(problem)
    # Each strategy grounds the program for itself.
    strategies = _STRATEGIES[: limits.GROUND_SIZE // max(size, 1)]
    solvers: dict[tuple[str, ...], Solver] = {}

    def note(answer: Answer) -> bool:
        best.consider(staffing_of(answer), NAME)
        return best.closed

    for turn, (options, conflicts) in enumerate(itertools.cycle(strategies)):
        if options not in solvers:
            best.enter("grounding")
            solvers[options] = Solver(text, budget, options)
        best.enter("solving")
        outcome = solvers[options].optimize(
            budget,
            at_most=best.found.costs if best.found and options != _CORES else (),
            conflicts=min(conflicts * 2 ** (turn // len(strategies)), limits.CLINGO_INTEGER),
            enough=note,
        )
        if outcome.last:
            note(outcome.last)
        if outcome.exhausted:
            best.prove(best.found.costs if best.found else [math.inf], NAME)
        if best.closed:
            return
        budget.check()


def confirm(problem: Problem, found: Found[Staffing]) -> None:
    """Raise unless the design is an answer set, at its costs, of the program over its shifts."""
    staffing = found.answer
    most_over = max(period.most_over for period in problem.periods)
    own = replace(problem, caps=staffing, periods=periods_of(problem.design, staffing, most_over))
    budget = Budget.lasting(tuning.DESIGN_CHECK_SECONDS)
    text = program(own, encoding("shiftlang.design", "confirm.lp"))
    answer = Solver(text, budget).optimize(budget, enough=lambda _: True).last
    if answer is None or staffing_of(answer) != staffing or _costs(problem, answer) != found.costs:
        raise AssertionError("the design is no answer set of the compiled program")


def _costs(problem: Problem, answer: Answer) -> Costs:
    return tuple(answer.costs[priority] for priority in problem.priorities)
