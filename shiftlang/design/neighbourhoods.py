"""Improve a design by solving exactly over small pools of shift types around it."""

import random

from shiftlang.design.branching import branch, branch_level
from shiftlang.design.formulation import Detail
from shiftlang.design.narrow import Prices, narrowed
from shiftlang.design.problem import Costs, Problem, types_of
from shiftlang.design.record import Record
from shiftlang.design.tabu import Tabu
from shiftlang.engine.budget import Budget
from shiftlang.model.clock import DAY, HOUR

NAME = "neighbourhood search"
_TABU_PATIENCE = 8
_LEAST_PATIENCE, _MOST_PATIENCE = 2, 20
_NEWCOMERS = 25
_NODES = 30
_WIDE_TURN = 6


def improve(record: Record, budget: Budget) -> None:
    """Take turns with tabu search, until the record is finished or the time is up."""
    chance = random.Random(budget.seed + 1)
    tabu = Tabu(record, budget)
    pools: dict[Costs, Pools] = {}
    while not record.finished:
        budget.check()
        tabu.run(types_of(record.best.staffing) if record.best else tabu.thinned(), _TABU_PATIENCE)
        used = types_of(record.best.staffing) if record.best else frozenset()
        # This also serves the lower levels, which wait for a proof that may never come.
        pool = used.union(_newcomers(record.problem, used, chance))
        branch(record, record.problem.within(pool), budget, _NODES, NAME)
        best, level = record.best, record.open_level
        if best and level is not None:
            above = best.costs[:level]
            if above not in pools:
                held = narrowed(record.problem, above, budget)
                prices = Prices(held, above, Detail.STEPS, budget)
                pools[above] = Pools(record, held, above, prices, budget, chance)
            pools[above].run()


class Pools:
    """The search on the level after `above`, for which `held` and `prices` are made."""

    def __init__(
        self,
        record: Record,
        held: Problem,
        above: Costs,
        prices: Prices,
        budget: Budget,
        chance: random.Random,
    ) -> None:
        self._record, self._above, self._prices = record, above, prices
        self._budget, self._chance = budget, chance
        flow = Prices(held, above, Detail.FLOW, budget)
        self._least_deviation = flow.narrowed(flow.least)

    @property
    def _patience(self) -> int:
        """Enough pools to give most shift types a turn or two, within reason."""
        turns = 2 * len(self._least_deviation.types) // _NEWCOMERS
        return min(max(turns, _LEAST_PATIENCE), _MOST_PATIENCE)

    def run(self) -> None:
        """Try pools until many in a row bring nothing better.

        Among the designs of least deviation a pool is solved far faster, so they get most turns.
        """
        record, level = self._record, len(self._above)
        failures = 0
        while failures < self._patience and record.open_level == level and (best := record.best):
            self._budget.check()
            used = types_of(best.staffing)
            part = self._least_deviation
            turn = _WIDE_TURN if part.allows(best.staffing) else 2
            if (failures + 1) % turn == 0:
                part = self._prices.narrowed(best.costs[level])
            pool = used.union(_newcomers(part, used, self._chance))
            branch_level(record, part.within(pool), self._above, self._budget, _NODES, NAME)
            failures = failures + 1 if record.best is best else 0


def _newcomers(problem: Problem, used: frozenset[int], chance: random.Random) -> list[int]:
    """Shift types near one time of day, those first that start or end where another does."""
    candidates = problem.design.candidates
    edges = {kind: (c.start, (c.start + c.minutes) % DAY) for kind, c in enumerate(candidates)}
    known = {edge for kind in used for edge in edges[kind]}
    centre = chance.randrange(DAY)

    def remoteness(kind: int) -> float:
        distance = min(min((e - centre) % DAY, (centre - e) % DAY) for e in edges[kind]) / HOUR
        strangers = sum(edge not in known for edge in edges[kind])
        return (1 + distance) * (1 + 3 * strangers) * chance.random()

    return sorted((kind for kind in problem.types if kind not in used), key=remoteness)[:_NEWCOMERS]
