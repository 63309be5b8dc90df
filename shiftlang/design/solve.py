"""Solve a design spec, and roster the design where the spec has crews."""

import math
from collections.abc import Iterator
from dataclasses import replace

from shiftlang.design.best import BestDesign
from shiftlang.design.coarse import coarsened
from shiftlang.design.explain import explanation, unreachable_demand
from shiftlang.design.lower import lower, spare_workers
from shiftlang.design.problem import EXCESS, SHIFTS, SHORTAGE, TYPES, Problem, Staffing
from shiftlang.design.search import checked, search
from shiftlang.engine import tuning
from shiftlang.engine.best import Costs, Found
from shiftlang.engine.budget import Budget
from shiftlang.model.defaults import DEVIATION_NOTE, default_objectives, names
from shiftlang.model.design import Design
from shiftlang.model.result import Level, Progress, Result, Status
from shiftlang.model.rules import Duties, Objective
from shiftlang.model.spec import Spec


def solve_design(spec: Spec, budget: Budget, *, explain: bool = True) -> Result:
    design = spec.design
    assert design is not None
    problem = lower(design)
    searched = problem if budget.engine == "clingo" else coarsened(problem)
    best = search(searched, _before_the_rota(spec, budget) if spec.staffs else budget)
    if best.impossible:
        why = explanation(design, budget) if explain else None
        return Result(Status.INFEASIBLE, spec, explanation=why, proved_by=best.proved_by)
    unreachable = unreachable_demand(design, design.rules)
    notes: tuple[str, ...] = (unreachable,) if unreachable else ()
    if spec.staffs:
        from shiftlang.design.rostering import roster

        result = roster(spec, best, budget, explain=explain)
        said = (*notes, *_notes_on_defaults(design)) if result.design else ()
        return replace(result, notes=(*said, *result.notes))
    if best.found is None:
        if not budget.spent and budget.engine == "tabu":
            notes += ("Tabu search gave up with no design that meets the rules; try `auto`.",)
        return Result(Status.UNKNOWN, spec, notes=notes)
    return _result(spec, best, best.found, notes)


def _before_the_rota(spec: Spec, budget: Budget) -> Budget:
    """A design without its rota is no answer yet, so nobody hears of it."""
    most = tuning.GIVEN_CREWS_DESIGN_SECONDS if spec.settled else math.inf
    budget.report(Progress("designing the shifts"))
    return budget.quiet().share(tuning.DESIGN_SHARE).for_at_most(most)


def _result(spec: Spec, best: BestDesign, found: Found[Staffing], notes: tuple[str, ...]) -> Result:
    problem = best.problem
    plan, verdict = checked(problem, found)
    optimal = found.costs == best.bounds
    if not problem.counted & {EXCESS, SHIFTS} and verdict.excess_hours:
        notes += ("No objective or rule limits excess; `minimize excess` may give less.",)
    notes += tuple(_notes_on_defaults(problem.design))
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
        levels=tuple(_levels(best, found.costs)),
        notes=notes,
        found_by=found.by,
        proved_by=best.proved_by if optimal else None,
    )


def _notes_on_defaults(design: Design) -> Iterator[str]:
    """The objectives that nobody wrote, and the one that a written objective has replaced."""
    defaults = {objective.measure.kind for objective in default_objectives(design)}
    if defaults >= {SHORTAGE, TYPES}:
        yield "By default, the aims are least shortage plus excess first, fewest shift types last."
    elif SHORTAGE in defaults:
        yield DEVIATION_NOTE
    elif TYPES in defaults:
        yield "By default, the last aim is fewest shift types."
    rules = (*design.rules, *design.rota_objectives)
    written = [rule for rule in rules if isinstance(rule, Objective)]
    if written and not any(names(objective, TYPES) for objective in written):
        lowest = min(rule.soft.priority for rule in rules if rule.soft)
        room = "" if lowest else "raise each priority by 1 and "
        yield (
            f"`{' '.join(written[0].span.text.split())}` drops the default of fewest shift types; "
            f"to keep it, {room}add `minimize shift types priority {max(lowest - 1, 0)}`."
        )


def _levels(best: BestDesign, costs: Costs) -> Iterator[Level]:
    """The levels, with no bound on what is maximized below a level that is not proven.

    Such a bound would rest on the caps on workers, which only a best design is sure to keep.
    """
    for at, level in enumerate(best.levels(costs)):
        known = costs[:at] == best.bounds[:at] or (level.bound or 0) >= 0
        yield level if known else replace(level, bound=None)


def _may_gain_beyond_limit(problem: Problem, found: Found[Staffing]) -> bool:
    """Whether a design with more idle workers than `spare_workers` might be better."""
    if not any(isinstance(limit.rule, Duties) for limit in problem.limits):
        return False
    # A design beyond the limit has that many workers, each for a whole shift, that nobody needs.
    shortest = min(map(problem.length, problem.types), default=1)
    spare = spare_workers(problem.design)
    beyond = {EXCESS: spare * shortest, SHIFTS: spare}
    if any(
        limit.priority is None and limit.weight * beyond.get(limit.measure, 0) > max(limit.most, 0)
        for limit in problem.limits
        if not limit.per_paid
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
