"""The brute force that the solver is compared with leaves out no rota that the judge accepts."""

from itertools import product

import pytest

from shiftlang.judge.judge import judge
from shiftlang.model.measures import MEASURES, Scope
from shiftlang.model.rules import Bounded, Objective
from tests.oracle import level_costs, random_spec, seeds, valid_rotas


@pytest.mark.parametrize("seed", seeds(12))
def test_pruning_loses_no_valid_rota(seed):
    spec = random_spec(seed, varied=True, staffs=2 * (seed % 2), max_days=(5, 3)[seed % 2])
    size = sum(cycle.rotation.days for cycle in spec.cycles)
    every = product(range(len(spec.shifts) + 1), repeat=size)
    verdicts = {cells: judge(spec, spec.rota(cells)) for cells in every}
    valid = {cells: level_costs(v) for cells, v in verdicts.items() if not v.violations}
    assert valid_rotas(spec) == valid


def test_random_specs_draw_every_measure_of_a_rota():
    """One that tests/random_rules.py never writes would not be compared with brute force."""
    rules = (rule for seed in range(300) for rule in random_spec(seed, varied=True).rules)
    undrawn = {kind for kind, traits in MEASURES.items() if traits.scope is not Scope.DESIGN}
    for rule in rules:
        if isinstance(rule, Bounded | Objective):
            undrawn.discard(rule.measure.kind)
        if not undrawn:
            break
    assert not undrawn, "add these to tests/random_rules.py"
