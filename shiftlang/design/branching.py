"""Branch and bound on a design's integer program."""

from shiftlang.design.formulation import Formulation
from shiftlang.design.problem import Costs, Problem
from shiftlang.design.record import Record
from shiftlang.solving.effort import Effort
from shiftlang.solving.mip import Outcome

NAME = "highs"
OPTIONS: dict[str, object] = {}


def branch_level(
    record: Record, problem: Problem, above: Costs, effort: Effort, nodes: int | None, by: str
) -> Outcome:
    """Minimize the level after `above` over `problem`, which may be a part of the record's.

    After the last level comes the deviation, which breaks ties.
    """
    model = Formulation(problem)
    model.hold(above)
    level, best = len(above), record.best
    objective = model.cost(level) if level < len(problem.priorities) else model.deviation
    start = model.values(best.staffing) if best and best.costs[:level] == above else None

    def found(values: list[int]) -> None:
        record.offer(model.staffing(values), by)

    outcome = model.mip.minimize(
        objective, effort, nodes=nodes, start=start, improved=found, options=OPTIONS
    )
    if outcome.values is not None:
        found(outcome.values)
    return outcome


def branch(record: Record, problem: Problem, effort: Effort, nodes: int, by: str) -> None:
    """Seek a better design in a part of the record's problem, on each level that is open."""
    for level in range(record.open_level or 0, max(len(problem.priorities), 1)):
        above = record.best.costs[:level] if record.best else ()
        if branch_level(record, problem, above, effort, nodes, by).values is None:
            return
