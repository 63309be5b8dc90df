"""Brute force with the judge: what every part of the solver is compared with."""

import itertools
import os
import random

from shiftlang.judge.judge import judge
from shiftlang.language.load import loads
from tests.random_specs import random_rota_spec


def seeds(count):
    """SHIFTLANG_SEEDS=first:last runs a property test on other and more cases."""
    wanted = os.environ.get("SHIFTLANG_SEEDS")
    return range(*map(int, wanted.split(":"))) if wanted else range(count)


def random_spec(seed, **sizes):
    return loads(random_rota_spec(random.Random(seed), **sizes))


def level_costs(verdict):
    return tuple(cost for _, cost in sorted(verdict.costs.items(), reverse=True))


def valid_rotas(spec):
    """Each rota that the judge accepts, as cells, with its costs by falling priority."""
    kinds, days = range(len(spec.shifts) + 1), spec.crews.fewest * spec.stagger
    verdicts = (
        (cells, judge(spec, spec.rota(cells))) for cells in itertools.product(kinds, repeat=days)
    )
    return {cells: level_costs(verdict) for cells, verdict in verdicts if not verdict.violations}
