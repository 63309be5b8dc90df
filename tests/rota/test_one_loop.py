"""Flows that fall apart, decided by clingo, against plain clingo on the days themselves."""

import random

import pytest

import shiftlang
from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.engine.mip import INFINITY, total
from shiftlang.judge.judge import judge
from shiftlang.rota.guide.coverage import Detail
from shiftlang.rota.guide.flows import Flows
from shiftlang.rota.guide.one_loop import cheapest_loops
from shiftlang.rota.lowering.lower import lower
from tests.oracle import seeds


def tight_spec(seed):
    rng = random.Random(seed)

    def lengths(least):
        low = rng.randint(least, least + 1)
        return f"{low}..{low + rng.randint(1, 3)}"

    lines = [f"crews {rng.randint(3, 4)}", "shift D", "shift N", "demand D 1", "demand N 1"]
    lines += [f"block work {lengths(2)}", f"block off {lengths(1)}", f"block D, N {lengths(1)}"]
    lines += ["forbid N D", rng.choice(["maximize weekends off", "prefer block N 3", ""])]
    return shiftlang.loads("\n".join(lines))


@pytest.mark.parametrize("seed", seeds(25))
def test_the_cheapest_loop_is_the_best_rota(seed, monkeypatch):
    monkeypatch.setattr(tuning, "ONE_LOOP_CONFLICTS", None)
    spec, budget = tight_spec(seed), Budget.lasting(600)
    problem = lower(spec)
    flows = Flows(problem, Detail(100_000), budget)
    objective = flows.objectives[0] if flows.objectives else {}
    values, closed = cheapest_loops(flows.mip, flows.circulations, objective, -INFINITY, budget)
    plain = shiftlang.solve(spec, engine="clingo", explain=False, time_limit=600)
    assert closed
    assert (values is None) == (plain.rota is None)
    if values is not None:
        assert not judge(spec, spec.rota(flows.cells(values))).violations
        assert total(objective, values) == sum(level.cost for level in plain.levels)
