"""The min-cost flow: the best staffing where any number of shift types may be used."""

import math
from dataclasses import replace

from shiftlang.design.best import BestDesign
from shiftlang.design.formulation import Detail, Formulation
from shiftlang.design.problem import USE_MEASURES, Problem, Staffing
from shiftlang.diagnostics import input_error
from shiftlang.engine.best import Costs
from shiftlang.engine.budget import Budget
from shiftlang.engine.mip import Outcome, Sum
from shiftlang.model.rules import Duties

NAME = "flow"


def flow_engine(best: BestDesign, budget: Budget) -> None:
    """The least weighted shortage, excess and shifts, whatever the other wishes are."""
    problem = best.problem
    limits = [x for x in problem.limits if x.priority is None or not isinstance(x.rule, Duties)]
    staffing = least_flow(best, replace(problem, limits=tuple(limits)), budget)
    broken = [] if staffing is None else problem.broken(problem.totals(staffing))
    if broken and broken[0].measure in USE_MEASURES:
        raise input_error(
            f"The flow engine takes no account of {broken[0].measure}, and breaks this rule.",
            broken[0].rule.span,
            "use `--engine auto`",
        )


def least_flow(
    best: BestDesign, problem: Problem, budget: Budget, nodes: int | None = None
) -> Staffing | None:
    """Solve the flow level by level, and note its designs and bounds.

    `problem` may leave out some soft limits of the whole problem. The wrap from Sunday to Monday
    and the limits are rows beside the flow, so a relaxed solution may have to be branched on.
    """
    best.enter("finding the least deviation")
    model = Formulation(problem, Detail.FLOW)
    staffing = None
    above: Costs = ()

    def solve(objective: Sum) -> Outcome:
        nonlocal staffing
        outcome = model.mip.relax(objective, budget)
        if outcome.relaxed is not None and not outcome.optimal:
            best.consider(model.staffing(outcome.relaxed), NAME)
            whole = model.mip.minimize(objective, budget, nodes=nodes, start=model.values(staffing))
            outcome = replace(whole, bound=max(whole.bound, outcome.bound))
        if outcome.values is not None:
            staffing = model.staffing(outcome.values)
            best.consider(staffing, NAME)
        return outcome

    for level, offset in enumerate(model.offsets):
        objective = model.cost(level)
        if objective:
            outcome = solve(objective)
            if outcome.infeasible and staffing is None:
                best.note_bound((), math.inf, NAME)
            elif not outcome.infeasible:
                best.note_bound(above, outcome.bound + offset, NAME)
            if outcome.cost is None:
                return staffing
            model.mip.require(objective, high=outcome.cost)
            offset += outcome.cost
        above += (offset,)
    if not problem.prices_deviation and solve(model.deviation).infeasible and staffing is None:
        best.note_bound((), math.inf, NAME)
    return staffing
