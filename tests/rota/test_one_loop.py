"""Flows that fall apart, decided by clingo, against plain clingo on the days themselves."""

import random

import pytest

import shiftlang
from shiftlang.engine.budget import Budget
from shiftlang.engine.mip import total
from shiftlang.judge.judge import judge
from shiftlang.rota.guide.coverage import Detail
from shiftlang.rota.guide.flows import Flows
from shiftlang.rota.guide.one_loop import as_one_loop
from shiftlang.rota.lowering.lower import lower
from tests.oracle import seeds


def tight_spec(seed):
    rng = random.Random(seed)

    def lengths(least):
        low = rng.randint(least, least + 1)
        return f"{low}..{low + rng.randint(1, 3)}"

    lines = [f"crews {rng.randint(3, 4)}", "shift D", "shift N", "demand D 1", "demand N 1"]
    lines += [f"block work {lengths(2)}", f"block off {lengths(1)}", f"block D, N {lengths(1)}"]
    return shiftlang.loads("\n".join([*lines, "forbid N D", "maximize weekends off"]))


@pytest.mark.parametrize("seed", seeds(25))
def test_the_cheapest_loop_is_the_best_rota(seed):
    spec, budget = tight_spec(seed), Budget.lasting(600)
    flows = Flows(lower(spec), Detail(100_000), budget)
    (objective,), costs = flows.objectives, []
    while (found := as_one_loop(flows.mip, flows.circulations, 10**9, budget)) != (None, True):
        assert not judge(spec, spec.rota(flows.cells(found[0]))).violations
        costs = [total(objective, found[0])]
        flows.mip.require(objective, high=costs[0] - 1)
    plain = shiftlang.solve(spec, engine="clingo", explain=False, time_limit=600)
    assert costs == [level.cost for level in plain.levels]
