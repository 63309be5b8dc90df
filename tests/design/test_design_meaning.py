"""Every design engine, and the compiled program, means what the judge means."""

import math
import random
from dataclasses import replace

import pytest

from shiftlang.api import solve
from shiftlang.design.coarse import coarsened
from shiftlang.design.lower import lower
from shiftlang.design.problem import USE_MEASURES
from shiftlang.design.program import program, program_text, staffing_of
from shiftlang.design.search import search
from shiftlang.diagnostics import InputError
from shiftlang.engine.asp import Solver
from shiftlang.engine.budget import Budget
from shiftlang.language.load import loads
from shiftlang.model.result import Status
from tests.oracle import seeds
from tests.random_designs import MOST_WORKERS, random_design_spec, valid_staffings


def random_spec(seed):
    rng = random.Random(seed)
    while True:
        spec = loads(random_design_spec(rng))
        try:
            lower(spec.design)
        except InputError as error:
            assert "No design is best" in str(error)
        else:
            return spec


def costs_of(result):
    return tuple(level.cost for level in result.levels)


@pytest.mark.parametrize("seed", seeds(20))
def test_answer_sets_are_the_valid_designs(seed):
    design = random_spec(seed).design
    valid = valid_staffings(design)
    problem = lower(design)
    most = MOST_WORKERS - 1
    caps = {cell: min(cap, most) for cell, cap in problem.caps.items()}
    budget = Budget.lasting(600)
    solver = Solver(program(replace(problem, caps=caps)), budget)
    answers = [
        (
            frozenset(staffing_of(answer).items()),
            problem.true_costs(tuple(answer.costs[p] for p in problem.priorities)),
        )
        for answer in solver.enumerate(budget)
    ]
    expected = {key: costs for key, costs in valid.items() if problem.allows(dict(key))}
    assert len(answers) == len(dict(answers))
    assert dict(answers) == {k: c for k, c in expected.items() if all(n <= most for _, n in k)}
    # The caps on workers lose no best design.
    assert min(expected.values(), default=None) == min(valid.values(), default=None)


@pytest.mark.parametrize("seed", seeds(25))
def test_engines_agree_with_brute_force(seed):
    spec = random_spec(seed)
    valid = valid_staffings(spec.design)
    best = solve(spec, time_limit=600)
    if best.status is Status.INFEASIBLE:
        assert not valid
    else:
        assert best.status is Status.OPTIMAL
        # Brute force tries only so many workers, so a best design that has more may beat it.
        assert all(costs_of(best) <= costs for costs in valid.values())
    for engine in ("clingo", "tabu", "flow"):
        try:
            result = solve(spec, time_limit=600, engine=engine)
        except InputError:
            assert engine == "flow"
            assert lower(spec.design).counted & USE_MEASURES
            continue
        if engine == "clingo" or result.status in (Status.OPTIMAL, Status.INFEASIBLE):
            assert (result.status, costs_of(result)) == (best.status, costs_of(best))
        elif result.design:
            bounds = (-math.inf if level.bound is None else level.bound for level in result.levels)
            assert tuple(bounds) <= costs_of(best)
            assert costs_of(best) <= costs_of(result)


@pytest.mark.parametrize("seed", seeds(25))
def test_a_coarser_grid_loses_nothing(seed):
    rng = random.Random(seed)
    text = random_spec(seed).source.text.replace("slot 6h", "slot 3h")
    if rng.random() < 0.3:
        same_break = " break 45min" * ("break" in text)
        text += f"template Z start {rng.choice(['03:00', '06:00'])} length 9h{same_break}\n"
    try:
        problem = lower(loads(text).design)
    except InputError as error:
        assert "No design is best" in str(error)
        return
    if coarsened(problem) is not problem:
        fine, coarse = (search(p, Budget.lasting(600)).found for p in (problem, coarsened(problem)))
        assert (fine and fine.costs) == (coarse and coarse.costs)


@pytest.mark.parametrize("seed", seeds(10))
def test_the_compiled_programs_costs_are_the_levels(seed):
    spec = random_spec(seed)
    result, budget = solve(spec, time_limit=600), Budget.lasting(600)
    run = Solver(program_text(spec), budget).optimize(budget)
    scales = lower(spec.design).scales
    assert run.exhausted
    assert (run.last.costs if run.last else {}) == {
        level.priority: level.cost * scales[level.priority] for level in result.levels
    }


@pytest.mark.parametrize("seed", seeds(50))
def test_a_conflict_is_impossible_and_minimal(seed):
    spec = random_spec(seed)
    hard = tuple(rule for rule in spec.design.rules if rule.soft is None)

    def solved(rules):
        return solve(replace(spec, design=replace(spec.design, rules=tuple(rules))), time_limit=600)

    result = solved(hard)
    if result.status is Status.OPTIMAL:
        return
    why = result.explanation
    clash = [rule for rule in hard if rule.span in why.conflict]
    assert why.minimal
    assert solved(clash).status is Status.INFEASIBLE
    for dropped in clash:
        assert solved(rule for rule in clash if rule is not dropped).design is not None
