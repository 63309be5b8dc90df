"""Improve a design by solving exactly over small pools of shift types around it."""

import random

from shiftlang.design.best import BestDesign
from shiftlang.design.branching import branch, branch_level
from shiftlang.design.formulation import Detail
from shiftlang.design.narrow import ReducedCosts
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
    by_level: dict[Costs, Neighbourhoods] = {}
    while not best.closed:
        budget.check()
        tabu.run(
            best.types_in_use if best.found else tabu.starting_pool(), tuning.TABU_TURN_PATIENCE
        )
        # This also serves the lower levels, which wait for a proof that may never come.
        pool = _pool_around(best.types_in_use, best.problem, chance)
        branch(best, best.problem.within(pool), budget, tuning.NEIGHBOURHOOD_NODES, NAME)
        found, level = best.found, best.open_level
        if found and level is not None:
            above = found.costs[:level]
            if above not in by_level:
                reduced = ReducedCosts.after(best.problem, above, budget)
                by_level[above] = Neighbourhoods(best, reduced, budget, chance)
            by_level[above].run()


class Neighbourhoods:
    """The search on the level that `reduced` is for. A neighbourhood is a pool to solve exactly."""

    def __init__(
        self, best: BestDesign, reduced: ReducedCosts, budget: Budget, chance: random.Random
    ) -> None:
        self._best, self._above, self._reduced = best, reduced.above, reduced
        self._budget, self._chance = budget, chance
        flow = ReducedCosts(reduced.problem, reduced.above, Detail.FLOW, budget)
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
                part = self._reduced.narrowed(found.costs[level])
            part = part.within(_pool_around(used, part, self._chance))
            branch_level(best, part, self._above, self._budget, tuning.NEIGHBOURHOOD_NODES, NAME)
            failures = failures + 1 if best.found is found else 0


def _pool_around(used: frozenset[int], problem: Problem, chance: random.Random) -> frozenset[int]:
    """The used types and some near a random time, above all those that meet a used one's edge."""
    candidates = problem.design.candidates
    edges = [(each.start, (each.start + each.minutes) % DAY) for each in candidates]
    known = {edge for type_id in used for edge in edges[type_id]}
    centre = chance.randrange(DAY)

    def remoteness(type_id: int) -> float:
        distance = min(min((e - centre) % DAY, (centre - e) % DAY) for e in edges[type_id]) / HOUR
        new_edges = sum(edge not in known for edge in edges[type_id])
        return (1 + distance) * (1 + 3 * new_edges) * chance.random()

    others = sorted((type_id for type_id in problem.types if type_id not in used), key=remoteness)
    return used.union(others[: tuning.NEIGHBOURHOOD_NEW_TYPES])
