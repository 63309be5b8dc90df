"""Run an engine on a design, and check what it found."""

from contextlib import suppress

from shiftlang.design.answer_sets import clingo_engine, confirm
from shiftlang.design.auto import auto_engine
from shiftlang.design.best import BestDesign
from shiftlang.design.flow import flow_engine
from shiftlang.design.problem import Problem, Staffing
from shiftlang.design.tabu import tabu_engine
from shiftlang.engine.best import Found
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.engine.threads import wait_for
from shiftlang.judge.design import PlanVerdict, judge_plan
from shiftlang.model.design import Plan

ENGINES = {"auto": auto_engine, "clingo": clingo_engine, "flow": flow_engine, "tabu": tabu_engine}


def search(problem: Problem, budget: Budget) -> BestDesign:
    best = BestDesign(problem, budget)
    with suppress(OutOfTime):
        # From the caller's thread, each of many quick runs of HiGHS would need a new thread.
        wait_for(lambda: ENGINES[budget.engine](best, budget), budget, grace=None)
    return best


def checked(problem: Problem, found: Found[Staffing]) -> tuple[Plan, PlanVerdict]:
    """The plan, once clingo and the judge both accept it at the costs that the engine gave."""
    confirm(problem, found)
    plan = problem.plan(found.answer)
    verdict = judge_plan(problem.design, plan)
    if verdict.violations or tuple(verdict.costs.values()) != problem.true_costs(found.costs):
        raise AssertionError(f"the judge rejects the design: {verdict.violations or verdict.costs}")
    return plan, verdict
