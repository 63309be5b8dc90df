"""The classes that are not yet listed, as regions that the counting guide can bound.

A region bounds the number of blocks of some lengths. Listing a class splits its region into
disjoint parts that hold everything else, as in Lawler's method for the k best solutions.
"""

import math
from collections import Counter
from dataclasses import dataclass

from shiftlang.engine import tuning
from shiftlang.engine.best import Found
from shiftlang.engine.budget import Budget
from shiftlang.rota.lowering.blocks import work_block
from shiftlang.rota.problem import Problem
from shiftlang.rota.stages.outline import work_blocks
from shiftlang.rota.stages.unlisted import NONE_LEFT, Bounds, Unlisted
from shiftlang.rota.tally import OFF_DAY, Cells, Tally, Term

_ANY_LENGTH = 0


@dataclass
class _Region:
    """`counts` holds the fewest and the most blocks by length.

    `effort` is the most that the guide has had for it, and infinite once more would not help.
    """

    counts: dict[int, tuple[int, int]]
    bound: Bounds = ()
    effort: float = 0
    found: Found[Cells] | None = None

    def holds(self, counts: Counter[int]) -> bool:
        return all(low <= counts[length] <= high for length, (low, high) in self.counts.items())


class Regions:
    def __init__(self, problem: Problem, cycle: int, budget: Budget) -> None:
        self._problem, self._cycle, self._budget = problem, cycle, budget
        self._regions = [_Region({})]

    @property
    def floor(self) -> Bounds:
        return min((region.bound for region in self._regions), default=NONE_LEFT)

    def floor_of(self, cells: Cells) -> Bounds:
        return self._region_of(self._counts(cells)).bound

    def remove(self, cells: Cells) -> None:
        whole = self._region_of(counts := self._counts(cells))
        self._regions.remove(whole)
        same = dict(whole.counts)
        for length, count in counts.items():
            low, high = same.get(length, (0, self._problem.days))
            # With the counts of all its lengths the same, another class can only have more blocks.
            for part in [(low, count - 1)] * (length != _ANY_LENGTH) + [(count + 1, high)]:
                if part[0] <= part[1]:
                    self._regions.append(_Region(same | {length: part}, whole.bound))
            same[length] = count, count

    def cheapest(self, unlisted: Unlisted, enough: Bounds, effort: int) -> Found[Cells] | None:
        """Ask the guide about the most promising regions, until one has a rota that will do."""
        patience = tuning.REGION_PATIENCE * effort
        while True:
            enough = max(enough, self.floor)
            known = (region.found for region in self._regions if region.found)
            best = min(known, key=lambda found: found.costs, default=None)
            ceiling = best.costs if best else NONE_LEFT
            untried = [r for r in self._regions if r.effort < effort and r.bound < ceiling]
            if not untried or (best and (best.costs <= enough or patience <= 0)):
                return best
            region = min(untried, key=lambda region: max(enough, region.bound))
            self._ask_guide(region, unlisted, effort)
            patience -= region.bound < NONE_LEFT

    def _counts(self, cells: Cells) -> Counter[int]:
        lengths = sorted(map(len, work_blocks(self._problem.cycle_of(cells, self._cycle))))
        return Counter([*lengths, *[_ANY_LENGTH] * len(lengths)])

    def _region_of(self, counts: Counter[int]) -> _Region:
        return next(region for region in self._regions if region.holds(counts))

    def _ask_guide(self, region: _Region, unlisted: Unlisted, effort: int) -> None:
        from shiftlang.rota.guide.advice import Guide
        from shiftlang.rota.guide.coverage import Detail

        problem, tallies = self._problem, []
        for length, (low, high) in region.counts.items():
            block = work_block(problem.work, length) if length else Term((problem.work, OFF_DAY))
            tallies.append(Tally(terms=(block,), low=low, high=high, pooled=True))
        guide = Guide(Detail(tuning.REGION_ARCS), tuning.REGION_NODES * effort, self._budget)
        advice = guide.advise(problem.requiring(tallies, problem.crews_span, (self._cycle,)))
        region.effort = math.inf if advice.complete else effort
        region.bound = max(region.bound, advice.bounds)
        starts = (cells for cells in reversed(advice.starts) if region.holds(self._counts(cells)))
        region.found = next(filter(None, map(unlisted.confirmed, starts)), region.found)
