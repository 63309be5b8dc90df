"""Solve a design spec, and roster the design where the spec has crews."""

from collections.abc import Iterator
from dataclasses import replace

from shiftlang.design.coarse import coarsened
from shiftlang.design.explain import explanation, unreachable_demand
from shiftlang.design.lower import lower, spare_workers
from shiftlang.design.problem import EXCESS, SHIFTS, Costs, Problem
from shiftlang.design.record import Found, Record, true_costs
from shiftlang.design.search import checked, search
from shiftlang.engine.budget import Budget
from shiftlang.model.result import Level, Result, Status
from shiftlang.model.rules import Duties
from shiftlang.model.spec import Spec

# The rest of the time is for the rota.
_SHARE_OF_DESIGN = 0.5


def solve_design(spec: Spec, budget: Budget, *, explain: bool = True) -> Result:
    design = spec.design
    assert design is not None
    problem = lower(design)
    searched = problem if budget.engine == "clingo" else coarsened(problem)
    record = search(searched, budget.share(_SHARE_OF_DESIGN) if spec.crews else budget)
    if record.impossible:
        why = explanation(design, budget) if explain else None
        return Result(Status.INFEASIBLE, spec, explanation=why, proved_by=record.proved_by)
    unreachable = unreachable_demand(design, design.rules)
    notes: tuple[str, ...] = (unreachable,) if unreachable else ()
    if record.best is None:
        if not budget.spent and budget.engine == "tabu":
            notes += ("Tabu search gave up with no design that meets the rules; try `auto`.",)
        return Result(Status.UNKNOWN, spec, notes=notes)
    if spec.crews is None:
        return _result(spec, record, record.best, notes)

    from shiftlang.design.rostering import roster

    rostered = roster(spec, problem, record.best, budget)
    result, rota = _result(spec, record, rostered.found, (*notes, *rostered.notes)), rostered.rota
    if rota.rota is None:
        return replace(result, status=Status.UNKNOWN, proved_by=None)
    optimal = result.status is Status.OPTIMAL and rota.status is Status.OPTIMAL
    return replace(
        result,
        status=Status.OPTIMAL if optimal else Status.FEASIBLE,
        rota=rota.rota,
        rota_spec=rota.rota_spec,
        objectives=result.objectives + rota.objectives,
        levels=result.levels + rota.levels,
        proved_by=result.proved_by if optimal else None,
    )


def _result(spec: Spec, record: Record, found: Found, notes: tuple[str, ...]) -> Result:
    problem = record.problem
    plan, verdict = checked(problem, found)
    bounds = record.bounds(found.costs)
    optimal = found.costs == bounds
    if not problem.counted & {EXCESS, SHIFTS} and verdict.excess_hours:
        notes += ("No objective or rule limits excess; `minimize excess` may give less.",)
    if optimal and _may_gain_beyond_limit(problem, found):
        notes += (
            f"The proof covers designs with up to {spare_workers(problem.design)} workers "
            "beyond demand, which is the limit under a `duties` rule.",
        )
    return Result(
        Status.OPTIMAL if optimal else Status.FEASIBLE,
        spec,
        design=plan,
        objectives=verdict.values,
        levels=tuple(_levels(problem, found.costs, bounds)),
        notes=notes,
        found_by=found.by,
        proved_by=record.proved_by if optimal else None,
    )


def _levels(problem: Problem, costs: Costs, bounds: Costs) -> Iterator[Level]:
    """Below a gap, a bound on what is maximized would rest on caps that only the best obeys."""
    figures = zip(true_costs(problem, costs), true_costs(problem, bounds), strict=True)
    for level, (cost, bound) in enumerate(figures):
        known = costs[:level] == bounds[:level] or bound >= 0
        yield Level(problem.priorities[level], cost, bound if known else None)


def _may_gain_beyond_limit(problem: Problem, found: Found) -> bool:
    """Whether the first level that can be bettered leaves room for that many idle workers."""
    if not any(isinstance(limit.rule, Duties) for limit in problem.limits):
        return False
    # A design beyond the limit has that many workers, each for a whole shift, that nobody needs.
    shortest = min(map(problem.length, problem.types), default=1)
    spare = spare_workers(problem.design)
    beyond = {EXCESS: spare * shortest, SHIFTS: spare}
    if any(
        limit.priority is None and limit.weight * beyond.get(limit.measure, 0) > max(limit.most, 0)
        for limit in problem.limits
        if not limit.per_slot
    ):
        return False
    for priority, cost in zip(problem.priorities, found.costs, strict=True):
        least = problem.floor(priority) + sum(
            goal.price * beyond.get(goal.measure, 0)
            for goal in problem.goals
            if goal.priority == priority and goal.price > 0
        )
        if least != cost:
            return least < cost
    return False
