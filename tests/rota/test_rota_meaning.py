"""The compiled program, the guide and both evaluators mean what the judge means."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest

from shiftlang.engine.asp import Solver
from shiftlang.engine.budget import Budget
from shiftlang.judge.judge import judge
from shiftlang.language.load import loads
from shiftlang.rota.evaluate import Evaluation
from shiftlang.rota.guide.advice import Guide
from shiftlang.rota.guide.coverage import Detail
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.program import cells_of, found_in, program, program_text
from shiftlang.rota.swaps.scores import Scorer
from shiftlang.rota.tally import WeekendGap
from tests.oracle import level_costs, random_spec, seeds, small_spec, valid_rotas
from tests.random_specs import random_rota_spec

KINDS = ({}, {"varied": True}, {"varied": True}, {"weekly_crews": True, "varied": True})


def true_costs(problem, costs):
    return tuple(map(Fraction, costs, problem.scales.values()))


def assert_guide_is_sound(problem, rotas, detail):
    advice = Guide(detail, 100_000, Budget.lasting(600)).advise(problem)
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


@pytest.mark.parametrize("seed", seeds(80))
def test_answer_sets_are_the_valid_rotas_and_the_guide_agrees(seed):
    spec = small_spec(seed, max_days=7, **KINDS[seed % 4])
    problem, budget, rotas = lower(spec), Budget.lasting(600), valid_rotas(spec)
    solver = Solver(program_text(spec), budget)
    answers = (found_in(answer, problem, "clingo") for answer in solver.enumerate(budget))
    assert sorted((a.answer, true_costs(problem, a.costs)) for a in answers) == sorted(
        rotas.items()
    )
    # In full; with hardly any automaton; and with all shifts merged into one class.
    for detail in (Detail(1500), Detail(12), Detail(1500, classes=2)):
        assert_guide_is_sound(problem, rotas, detail)


@pytest.mark.parametrize("seed", seeds(80))
def test_long_cycles_get_the_judges_verdict(seed):
    """Too long for brute force, so rotas near an answer set are compared instead."""
    spec = random_spec(seed, max_days=42 if seed % 2 else 14, max_shifts=3, varied=seed % 4 > 0)
    problem, budget, rng = lower(spec), Budget.lasting(600), random.Random(seed)
    solver = Solver(program(problem), budget)
    literals = solver.literals("cell", 2)
    first = solver.optimize(budget, conflicts=2000, enough=lambda _: True).last
    cells = list(cells_of(first)) if first else [0] * problem.days
    for _ in range(20 if cells else 1):
        trial = list(cells)
        start, kind = rng.randrange(len(cells) or 1), rng.randrange(problem.kinds)
        for day in range(rng.choice((0, 1, 1, 2, 4, 9)) if cells else 0):
            trial[(start + day) % len(cells)] = kind
        verdict = judge(spec, spec.rota(trial))
        answers = list(solver.enumerate(budget, assume=[literals[c] for c in enumerate(trial)]))
        costs = [true_costs(problem, found_in(a, problem, "clingo").costs) for a in answers]
        assert costs == ([] if verdict.violations else [level_costs(verdict)])
        assert_evaluators_agree(problem, tuple(trial), verdict)
        cells = cells if verdict.violations else trial


def assert_evaluators_agree(problem, cells, verdict):
    evaluation = Evaluation(problem, cells)
    assert evaluation.valid() == (not verdict.violations)
    if not verdict.violations:
        assert true_costs(problem, evaluation.costs()) == level_costs(verdict)
        scored = Scorer(problem).scores(np.array(cells, np.intp)[:, None])
        assert not scored.broken.any()
        if not any(isinstance(counted, WeekendGap) for counted in problem.priced()):
            assert tuple(scored.costs[:, 0]) == evaluation.costs()


@pytest.mark.parametrize("seed", seeds(8))
def test_cases_that_are_kept_between_turns_lose_no_rota(seed):
    """Each turn is sharper, heeds what the last one missed, and may have a cutoff to stay under."""
    rng, budget = random.Random(seed), Budget.lasting(600)
    text = random_rota_spec(rng, max_days=21, max_shifts=3, varied=True, weekly_crews=seed % 2)
    problem = lower(loads(f"{text}minimize weekend gap priority {rng.randint(1, 3)}"))
    best = Solver(program(problem), budget).optimize(budget, conflicts=5000).last
    costs = found_in(best, problem, "clingo").costs if best else (math.inf,)
    advice, heeded = None, frozenset()
    for arcs, classes in ((12, 2), (100, 3), (400, 5)):
        cutoff = (costs[0] + rng.randrange(2), *costs[1:]) if best and rng.random() < 0.5 else ()
        guide = Guide(Detail(arcs, classes, heeded), 20, budget.counting(1e6))
        advice = guide.advise(problem, cutoff, advice)
        heeded |= advice.missed
        assert advice.bounds[: len(costs)] <= costs, text
