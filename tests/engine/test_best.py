"""The best answer so far, and what its bounds prove."""

import itertools
import math
import random
from fractions import Fraction

import pytest

from shiftlang.engine.best import Best, Found
from shiftlang.model.result import Level, Progress, Status
from tests.oracle import seeds

SCALES = {5: 1, 1: 4}


@pytest.mark.parametrize("seed", seeds(30))
def test_true_bounds_in_any_order_close_on_the_optimum_alone(seed):
    rng, best = random.Random(seed), Best({3: 1, 2: 1, 1: 1}, (0, 0, 0))
    points = list(itertools.product(range(3), repeat=3))
    answers = rng.sample(points, 4)
    news = [(True, a) for a in answers] + [(False, p) for p in points if p <= min(answers)]
    for is_answer, costs in rng.sample(news, len(news)):
        if is_answer:
            best.offer(Found(None, costs, "finder"))
        else:
            best.prove(costs, "prover")
        assert best.bounds <= min(answers)
        assert best.closed == best.over.is_set()
        assert not best.closed or best.found.costs == min(answers)
    assert best.status is Status.OPTIMAL


def test_a_lower_levels_bound_counts_once_the_gap_above_is_closed():
    reports = []
    best = Best(SCALES, (0, -2), reports.append)
    best.offer(Found("rota", (3, 6), "finder"))
    best.prove_level((3,), 5, "early")
    assert best.levels((3, 6)) == (Level(5, 3, 0), Level(1, Fraction(3, 2), Fraction(-1, 2)))
    best.prove([3], "late")
    assert (best.open_level, best.proved_by) == (1, "late")
    assert reports[-1] == Progress("searching", True, (3, Fraction(3, 2)), (3, Fraction(5, 4)))


@pytest.mark.parametrize("scales", [{}, SCALES])
def test_an_infinite_bound_is_impossible(scales):
    best = Best(scales, [0] * len(scales))
    assert (best.status, best.possible) == (Status.UNKNOWN, None)
    best.prove([math.inf], "prover")
    assert (best.status, best.possible) == (Status.INFEASIBLE, False)


@pytest.mark.parametrize("bounds", [[math.inf], [4], [3, 7]])
def test_a_bound_that_an_answer_beats_is_a_fault(bounds):
    best = Best(SCALES, (0, 0))
    best.offer(Found("rota", (3, 6), "finder"))
    with pytest.raises(AssertionError, match="finder found an answer that prover rules out"):
        best.prove(bounds, "prover")


def test_a_second_threads_answer_counts_only_if_the_main_line_does_not_finish():
    shared = Best(SCALES, (0, 0))
    own = Best(SCALES, (0, 0), parent=shared)
    shared.offer(Found("second", (1, 1), "finder"))
    own.prove((1, 1), "prover")
    shared.adopt(own)
    assert (own.found, shared.found.answer, shared.status) == (None, "second", Status.OPTIMAL)
    own.offer(Found("main", (1, 1), "finder"))
    shared.adopt(own)
    assert shared.found.answer == "main"
