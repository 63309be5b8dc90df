"""clingo on the compiled program: as an engine, and to confirm what any engine found."""

import itertools
from dataclasses import replace

from shiftlang import limits
from shiftlang.design.problem import Costs, Problem, periods_of
from shiftlang.design.program import ground_size, program, staffing_of
from shiftlang.design.record import Found, Record
from shiftlang.diagnostics import input_error
from shiftlang.engine.asp import Answer, Solver
from shiftlang.engine.budget import Budget

NAME = "clingo"
# In turn: any design soon; a proof where deviation is small; good designs on the way down.
# Each has its first budget of conflicts, and plain search is the slowest to spend one.
_CORES = ("--opt-strategy=usc",)
_STRATEGIES = (((), 200), (_CORES, 6_000), (("--heuristic=Domain", "--dom-mod=false,opt"), 12_000))
# The check of one design has no search in it, and is owed also after the time limit.
_CONFIRM_SECONDS = 60
_FULLY_STAFFED = """
:- shift(Type, Day, _, _, Most), #sum { N, Part : part(workers(Type, Day), Part, N) } < Most.
"""


def clingo_engine(record: Record, budget: Budget) -> None:
    problem = record.problem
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
        record.offer(staffing_of(answer), NAME)
        return record.finished

    for turn, (options, conflicts) in enumerate(itertools.cycle(strategies)):
        if options not in solvers:
            record.enter("grounding")
            solvers[options] = Solver(text, budget, options)
        record.enter("solving")
        run = solvers[options].optimize(
            budget,
            at_most=record.best.costs if record.best and options != _CORES else (),
            conflicts=min(conflicts * 2 ** (turn // len(strategies)), limits.CLINGO_INTEGER),
            enough=note,
        )
        if run.last:
            note(run.last)
        if run.exhausted:
            _note_proof(record)
        if record.finished:
            return
        budget.check()


def _note_proof(record: Record) -> None:
    if record.best is None:
        record.refute(NAME)
        return
    for level, cost in enumerate(record.best.costs):
        record.prove(record.best.costs[:level], cost, NAME)


def confirm(problem: Problem, found: Found) -> None:
    """The design is an answer set, at the same costs, of the program over its own shifts."""
    staffing = found.staffing
    most_over = max(period.most_over for period in problem.periods)
    own = replace(problem, caps=staffing, periods=periods_of(problem.design, staffing, most_over))
    budget = Budget.lasting(_CONFIRM_SECONDS)
    answer = (
        Solver(program(own, _FULLY_STAFFED), budget).optimize(budget, enough=lambda _: True).last
    )
    if answer is None or staffing_of(answer) != staffing or _costs(problem, answer) != found.costs:
        raise AssertionError("the design is no answer set of the compiled program")


def _costs(problem: Problem, answer: Answer) -> Costs:
    return tuple(answer.costs[priority] for priority in problem.priorities)
