"""Integer programs against brute force, and what becomes of errors from HiGHS."""

import itertools
import math
import random

import highspy
import pytest

from shiftlang.api import solve
from shiftlang.engine.budget import Budget
from shiftlang.engine.mip import Mip, Outcome, total
from shiftlang.language.load import loads
from shiftlang.model.result import Status
from tests.oracle import seeds

BUDGET = Budget.lasting(1e6)
DESIGN = """\
slot 2h
template D start 08:00..12:00 length 4h..12h
demand 08:00-12:00 1
demand 12:00-16:00 3
demand 16:00-20:00 2
"""


def at_least_three_halves():
    mip = Mip()
    mip.require({mip.variable(0, 5): 2, mip.variable(0, 5): 2}, low=3)
    return mip


@pytest.mark.parametrize("seed", seeds(30))
def test_costs_near_ten_billion_are_proven_to_the_unit(seed):
    rng, mip = random.Random(seed), Mip()
    variables = [mip.variable(0, 3) for _ in range(5)]
    for _ in range(3):
        mip.require({v: rng.randint(1, 9) for v in variables}, low=rng.randint(15, 45))
    step = rng.choice([1, 1, 100])
    prices = {v: step * (rng.choice([1, 2]) * 10**9 + rng.randrange(4)) for v in variables}
    points = filter(mip.holds, itertools.product(range(4), repeat=5))
    least = min((total(prices, point) for point in points), default=math.inf)
    assert mip.minimize(prices, BUDGET).bound == least
    assert mip.relax(prices, BUDGET, dive=20).bound <= least
    if least < math.inf:
        assert mip.minimize(prices, BUDGET, below=least + 1).cost == least
        assert mip.minimize(prices, BUDGET, below=least).bound >= least


@pytest.mark.parametrize(("prices", "bound"), [((600, 900), 900), ((600, 600), 1200), ((0, 0), 0)])
def test_a_bound_is_rounded_up_to_a_cost_that_can_occur(prices, bound):
    assert at_least_three_halves().relax(dict(enumerate(prices)), BUDGET).bound == bound


@pytest.fixture(params=["kOptimal", "kInfeasible"])
def failing_runs(request, monkeypatch):
    """Each run fails, and leaves behind a status that would prove something."""
    status = getattr(highspy.HighsModelStatus, request.param)
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda _: status)


def test_a_failed_run_is_no_bound(failing_runs):
    mip = at_least_three_halves()
    assert mip.relax({0: 1}, BUDGET) == mip.minimize({0: 1}, BUDGET) == Outcome()


@pytest.mark.parametrize("engine", ["flow", "tabu"])
def test_failed_runs_decide_no_design(failing_runs, engine):
    assert solve(loads(DESIGN), engine=engine).status is Status.UNKNOWN


@pytest.mark.parametrize(
    "call", ["setOptionValue", "passModel", "setSolution", "changeColsBounds", "changeColsCost"]
)
def test_a_refused_request_is_raised(monkeypatch, call):
    monkeypatch.setattr(highspy.Highs, call, lambda *_: highspy.HighsStatus.kError)
    with pytest.raises(AssertionError, match="HiGHS refused"):
        at_least_three_halves().minimize({0: 1}, BUDGET, start=[1, 1])
        solve(loads(DESIGN))


def test_more_nodes_than_highs_can_count_are_no_limit():
    assert at_least_three_halves().minimize({0: 1, 1: 1}, BUDGET, nodes=2**40).cost == 2
