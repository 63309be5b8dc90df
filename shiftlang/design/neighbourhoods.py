"""Improve a design by solving exactly over small pools of shift types around it."""

import random

from shiftlang.design.best import BestDesign
from shiftlang.design.branching import branch, branch_level
from shiftlang.design.formulation import Detail
from shiftlang.design.narrow import Prices, narrowed
from shiftlang.design.problem import Problem, types_of
from shiftlang.design.tabu import Tabu
from shiftlang.engine import tuning
from shiftlang.engine.best import Costs
from shiftlang.engine.budget import Budget
from shiftlang.model.clock import DAY, HOUR

NAME = "neighbourhood search"


def improve(best: BestDesign, budget: Budget) -> None:
    """Take turns with tabu search, until the best design is proven or the time is up."""
    chance = random.Random(budget.seed + 1)
    tabu = Tabu(best, budget)
    pools: dict[Costs, Pools] = {}
    while not best.closed:
        budget.check()
        tabu.run(best.types_in_use if best.found else tabu.thinned(), tuning.TABU_TURN_PATIENCE)
        used = best.types_in_use
        # This also serves the lower levels, which wait for a proof that may never come.
        pool = used.union(_newcomers(best.problem, used, chance))
        branch(best, best.problem.within(pool), budget, tuning.NEIGHBOURHOOD_NODES, NAME)
        found, level = best.found, best.open_level
        if found and level is not None:
            above = found.costs[:level]
            if above not in pools:
                held = narrowed(best.problem, above, budget)
                prices = Prices(held, above, Detail.STEPS, budget)
                pools[above] = Pools(best, held, above, prices, budget, chance)
            pools[above].run()


class Pools:
    """The search on the level after `above`, for which `held` and `prices` are made."""

    def __init__(
        self,
        best: BestDesign,
        held: Problem,
        above: Costs,
        prices: Prices,
        budget: Budget,
        chance: random.Random,
    ) -> None:
        self._best, self._above, self._prices = best, above, prices
        self._budget, self._chance = budget, chance
        flow = Prices(held, above, Detail.FLOW, budget)
        self._least_deviation = flow.narrowed(flow.least)

    @property
    def _patience(self) -> int:
        """Enough pools to give most shift types a turn or two, within reason."""
        turns = 2 * len(self._least_deviation.types) // tuning.NEIGHBOURHOOD_NEW_TYPES
        least, most = tuning.NEIGHBOURHOOD_PATIENCE
        return min(max(turns, least), most)

    def run(self) -> None:
        """Try pools until many in a row bring nothing better.

        Among the designs of least deviation a pool is solved far faster, so they get most turns.
        """
        best, level = self._best, len(self._above)
        failures = 0
        while failures < self._patience and best.open_level == level and (found := best.found):
            self._budget.check()
            used = types_of(found.answer)
            part = self._least_deviation
            turn = tuning.WIDE_NEIGHBOURHOOD_TURNS if part.allows(found.answer) else 2
            if (failures + 1) % turn == 0:
                part = self._prices.narrowed(found.costs[level])
            pool = used.union(_newcomers(part, used, self._chance))
            branch_level(
                best,
                part.within(pool),
                self._above,
                self._budget,
                tuning.NEIGHBOURHOOD_NODES,
                NAME,
            )
            failures = failures + 1 if best.found is found else 0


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

    return sorted((kind for kind in problem.types if kind not in used), key=remoteness)[
        : tuning.NEIGHBOURHOOD_NEW_TYPES
    ]
