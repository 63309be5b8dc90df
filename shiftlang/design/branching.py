"""Branch and bound on a design's integer program."""

import math
from dataclasses import replace

from shiftlang.design.best import BestDesign
from shiftlang.design.formulation import Detail, Formulation
from shiftlang.design.problem import USE_MEASURES, Problem
from shiftlang.engine.best import Costs
from shiftlang.engine.budget import Budget
from shiftlang.engine.mip import Outcome

NAME = "highs"
# Tabu search brings the designs, so HiGHS is to spend its time on nodes.
_OPTIONS = {
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 1,
}


def branch_level(
    best: BestDesign,
    problem: Problem,
    above: Costs,
    budget: Budget,
    nodes: int | None,
    by: str,
    *,
    below: float = math.inf,
) -> Outcome:
    """Minimize the level after `above` over `problem`, which may be a part of the whole problem.

    After the last level comes the deviation, which breaks ties. Only costs under `below` are
    sought, so a bound above it says no more than that there are none.
    """
    model = Formulation(problem, Detail.EXACT)
    model.hold(above)
    level = len(above)
    objective = model.cost(level) if level < len(problem.priorities) else model.deviation

    def keep(values: list[int]) -> None:
        best.consider(model.staffing(values), by)

    def minimize() -> Outcome:
        found = best.found
        start = model.values(found.answer) if found and found.costs[:level] == above else None
        outcome = model.mip.minimize(
            objective,
            budget,
            nodes=nodes,
            start=start,
            below=below,
            improved=keep,
            options=_OPTIONS,
        )
        if outcome.values is not None:
            keep(outcome.values)
        return outcome

    outcome = Outcome()
    if _staffed_by_flow(problem):
        # Once the types are chosen, the workers nearly always come out whole by themselves.
        model.mip.continuous = {*model.workers.values(), *model.short, *model.over}
        outcome = minimize()
        model.mip.continuous = set()
    cut_short = budget.spent or (nodes is not None and outcome.values is not None)
    if not (outcome.optimal or outcome.infeasible or cut_short):
        whole = minimize()
        outcome = replace(whole, bound=max(whole.bound, outcome.bound))
    return outcome


def branch(best: BestDesign, problem: Problem, budget: Budget, nodes: int, by: str) -> None:
    """Seek a better design in a part of the whole problem, on each level that is open."""
    for level in range(best.open_level or 0, max(len(problem.priorities), 1)):
        above = best.found.costs[:level] if best.found else ()
        if branch_level(best, problem, above, budget, nodes, by).values is None:
            return


def _staffed_by_flow(problem: Problem) -> bool:
    return all(limit.measure in USE_MEASURES for limit in problem.limits)
