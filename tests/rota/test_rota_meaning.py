"""The compiled program and the guide mean what the judge means."""

import math
import random
from fractions import Fraction

import pytest

from shiftlang.engine.asp import Solver
from shiftlang.engine.budget import Budget
from shiftlang.judge.judge import judge
from shiftlang.rota.guide.advice import Guide
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.program import cells_of, program, program_text
from shiftlang.rota.tally import WeekendGap
from tests.oracle import level_costs, random_spec, seeds, valid_rotas


def true_costs(problem, answer):
    return tuple(Fraction(answer.costs[p], scale) for p, scale in problem.scales.items())


def assert_guide_is_sound(problem, rotas, most_arcs):
    advice = Guide(most_arcs, 100_000, Budget.lasting(600)).advise(problem)
    scales = list(problem.scales.values())
    bounds = tuple(
        bound if math.isinf(bound) else Fraction(int(bound), scale)
        for bound, scale in zip(advice.bounds, scales or [1], strict=True)
    )
    optimum = (min(rotas.values()) or (0,)) if rotas else (math.inf,)
    assert bounds[: len(optimum)] <= optimum
    wants_gap = any(isinstance(c, WeekendGap) and (c.price < 0 or c.low) for c in problem.priced())
    if not advice.left_out and advice.complete and not wants_gap:
        assert bounds[: len(optimum)] == optimum
        assert all(start in rotas for start in advice.starts)
        assert not rotas or min(rotas[start] for start in advice.starts) == min(rotas.values())


@pytest.mark.parametrize("seed", seeds(120))
def test_answer_sets_are_the_valid_rotas_and_the_guide_agrees(seed):
    spec = random_spec(seed, max_days=7 + seed % 2)
    problem, budget, rotas = lower(spec), Budget.lasting(600), valid_rotas(spec)
    solver = Solver(program_text(spec), budget)
    answers = [(cells_of(a), true_costs(problem, a)) for a in solver.enumerate(budget)]
    assert sorted(answers) == sorted(rotas.items())
    assert_guide_is_sound(problem, rotas, most_arcs=1500)
    assert_guide_is_sound(problem, rotas, most_arcs=12)


@pytest.mark.parametrize("seed", seeds(60))
def test_long_cycles_get_the_judges_verdict(seed):
    """Too long for brute force, so rotas near an answer set are compared instead."""
    spec, rng = random_spec(seed, max_days=42, max_shifts=3), random.Random(seed)
    problem, budget = lower(spec), Budget.lasting(600)
    solver = Solver(program(problem), budget)
    literals = solver.literals("cell", 2)
    first = solver.optimize(budget, conflicts=2000, enough=lambda _: True).last
    cells = list(cells_of(first)) if first else [0] * problem.days
    for _ in range(25):
        trial = list(cells)
        start, kind = rng.randrange(problem.days), rng.randrange(problem.kinds)
        for day in range(rng.choice((0, 1, 1, 2, 4, 9))):
            trial[(start + day) % problem.days] = kind
        verdict = judge(spec, spec.rota(trial))
        answers = list(solver.enumerate(budget, assume=[literals[c] for c in enumerate(trial)]))
        expected = [] if verdict.violations else [level_costs(verdict)]
        assert [true_costs(problem, answer) for answer in answers] == expected
        cells = cells if verdict.violations else trial
