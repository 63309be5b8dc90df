"""clingo on the compiled program: as an engine, and to confirm what any engine found."""

from dataclasses import replace

from shiftlang import limits
from shiftlang.design.problem import Costs, Problem, periods_of
from shiftlang.design.program import ground_size, program, staffing_of
from shiftlang.design.record import Found, Record
from shiftlang.diagnostics import input_error
from shiftlang.solving.asp import Answer, Solver
from shiftlang.solving.effort import Effort

NAME = "clingo"
# The check of one design has no search in it, and is owed also after the time limit.
_CONFIRM_SECONDS = 60
_FULLY_STAFFED = """
:- shift(Type, Day, _, _, Most), #sum { N, Part : part(workers(Type, Day), Part, N) } < Most.
"""


def clingo_engine(record: Record, effort: Effort) -> None:
    problem = record.problem
    size = ground_size(problem)
    if size > limits.GROUND_SIZE:
        raise input_error(
            f"This design grounds to about {size:,} literals; "
            f"the limit for `--engine clingo` is {limits.GROUND_SIZE:,}.",
            problem.design.demand_span,
            "use `--engine auto`, a longer `slot` or narrower templates",
        )
    record.enter("grounding")
    solver = Solver(program(problem), effort)
    record.enter("solving")

    def note(answer: Answer) -> bool:
        record.offer(staffing_of(answer), NAME)
        return record.finished

    run = solver.optimize(effort, enough=note)
    if run.last:
        note(run.last)
    if run.exhausted and run.last is None:
        record.refute(NAME)
    elif run.exhausted and run.last:
        costs = _costs(problem, run.last)
        for level, cost in enumerate(costs):
            record.prove(costs[:level], cost, NAME)


def confirm(problem: Problem, found: Found) -> None:
    """The design is an answer set, at the same costs, of the program over its own shifts."""
    staffing = found.staffing
    most_over = max(period.most_over for period in problem.periods)
    own = replace(problem, caps=staffing, periods=periods_of(problem.design, staffing, most_over))
    effort = Effort.lasting(_CONFIRM_SECONDS)
    answer = (
        Solver(program(own, _FULLY_STAFFED), effort).optimize(effort, enough=lambda _: True).last
    )
    if answer is None or staffing_of(answer) != staffing or _costs(problem, answer) != found.costs:
        raise AssertionError("the design is no answer set of the compiled program")


def _costs(problem: Problem, answer: Answer) -> Costs:
    return tuple(answer.costs[priority] for priority in problem.priorities)
