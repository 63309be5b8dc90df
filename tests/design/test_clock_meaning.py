"""Demand by the clock, with declared shifts or with a design and its rota, against brute force."""

import random
from dataclasses import replace
from functools import cache

import pytest

from shiftlang.api import compile_spec, solve
from shiftlang.design.joint import joint_spec
from shiftlang.engine.asp import Solver
from shiftlang.engine.budget import Budget
from shiftlang.judge.report import report
from shiftlang.model.measures import COVER_MEASURES
from shiftlang.model.result import Status
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.program import cells_of
from tests.oracle import seeds
from tests.random_clock import clock_spec, ranked_rotas, simulated_gaps

BOTH = pytest.mark.parametrize("designed", [False, True], ids=["declared", "designed"])


@cache
def case(seed, designed):
    spec, days = clock_spec(seed, designed=designed)
    return spec, ranked_rotas(spec, days)


def in_order(people, ahead, behind):
    return (*ahead, people, *behind)


@pytest.mark.parametrize("seed", seeds(40))
def test_the_judge_counts_what_a_simulation_counts(seed):
    spec, rng = clock_spec(seed, designed=False)[0], random.Random(seed)
    spec = spec.with_staffs(staff.with_crews(staff.crews.most) for staff in spec.staffs)
    cells = [rng.randrange(3) for cycle in spec.cycles for _ in range(cycle.rotation.days)]
    clock = report(spec, spec.rota(cells)).clock
    assert tuple(map(clock.hours, COVER_MEASURES)) == simulated_gaps(spec, cells)


@BOTH
@pytest.mark.parametrize("seed", seeds(25))
def test_the_answer_is_the_best_of_all_rotas(seed, designed):
    spec, rotas = case(seed, designed)
    result = solve(spec, time_limit=600, explain=False)
    assert result.status is (Status.OPTIMAL if rotas else Status.INFEASIBLE), spec.source.text
    if rotas:
        people, ahead, behind = min(rotas.values(), key=lambda rank: in_order(*rank))
        found = sum(staff.people for staff in result.rota_spec.staffs)
        costs = tuple(level.cost for level in result.levels)
        assert (found, costs) == (people, (*ahead, *behind)), spec.source.text


@BOTH
@pytest.mark.parametrize("seed", seeds(25))
def test_the_compiled_programs_answer_sets_are_the_valid_rotas(seed, designed):
    spec, rotas = case(seed, designed)
    crews = tuple(staff.crews.most for staff in spec.staffs)
    spec = spec.with_staffs(staff.with_crews(staff.crews.most) for staff in spec.staffs)
    scales, budget = lower(joint_spec(spec) if designed else spec).scales, Budget.lasting(600)
    answers = [
        (cells_of(answer), tuple(answer.costs[priority] for priority in scales))
        for answer in Solver(compile_spec(spec), budget).enumerate(budget)
    ]
    expected = [
        (cells, tuple(c * n for c, n in zip((*ahead, *behind), scales.values(), strict=True)))
        for (counts, cells), (_, ahead, behind) in rotas.items()
        if counts == crews
    ]
    assert sorted(answers) == sorted(expected), spec.source.text


@pytest.mark.parametrize("seed", seeds(25))
def test_the_lines_that_are_blamed_for_a_design_do_clash(seed):
    spec, rotas = case(seed, True)
    if rotas:
        return
    why = solve(spec, time_limit=600).explanation
    assert why.minimal

    def blamed(rules):
        return tuple(rule for rule in rules if rule.span in why.conflict)

    design = replace(spec.design, rules=blamed(spec.design.rules), rota_objectives=())
    rest = replace(spec, design=design, rules=blamed(spec.rules))
    assert rest.rules or design.rules
    assert solve(rest, time_limit=600, explain=False).status is Status.INFEASIBLE, spec.source.text
