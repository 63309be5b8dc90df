"""The classes that are not yet listed, as regions that the counting guide can bound.

A region bounds the number of blocks of some lengths. Listing a class splits its region into
disjoint parts that hold everything else, as in Lawler's method for the k best solutions.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from shiftlang.diagnostics import Span
from shiftlang.engine.best import Found
from shiftlang.engine.budget import Budget
from shiftlang.rota.lowering.blocks import work_block
from shiftlang.rota.problem import Problem
from shiftlang.rota.stages.remainder import Costs
from shiftlang.rota.stages.shape import block_ends, work_blocks
from shiftlang.rota.tally import Cells, Tally

_ARCS = 16_000
_NODES = 50
# With a rota in hand, so many regions with dearer ones are tried before its rank is left unproven.
_PATIENCE = 3
# Stands for blocks of any length.
_ALL = 0


@dataclass
class _Region:
    """`counts` holds the fewest and the most blocks by length."""

    counts: dict[int, tuple[int, int]]
    bound: Costs
    # The largest budget with which the guide was asked; endless once more would not help.
    asked: float = 0
    found: Found[Cells] | None = None

    def holds(self, counts: Counter[int]) -> bool:
        return all(low <= counts[length] <= high for length, (low, high) in self.counts.items())


class Regions:
    def __init__(self, problem: Problem, span: Span, budget: Budget) -> None:
        self._problem = problem
        self._span = span
        self._budget = budget
        self._regions = [_Region({}, (-math.inf,))]

    @property
    def floor(self) -> Costs:
        return min((region.bound for region in self._regions), default=(math.inf,))

    def floor_of(self, cells: Cells) -> Costs:
        """No rota of this one's class costs less."""
        return self._region_of(_counts(cells)).bound

    def rule_out(self, cells: Cells) -> None:
        counts = _counts(cells)
        whole = self._region_of(counts)
        self._regions.remove(whole)
        self._regions += self._parts(whole, counts)

    def cheapest(
        self, enough: Costs, scale: int, confirmed: Callable[[Cells], Found[Cells] | None]
    ) -> Found[Cells] | None:
        """Ask the guide about the most promising regions, until one has a rota that will do."""
        patience = _PATIENCE * scale
        while True:
            enough = max(enough, self.floor)
            known = (region.found for region in self._regions if region.found)
            best = min(known, key=lambda found: found.costs, default=None)
            if best and best.costs <= enough:
                return best
            ceiling = best.costs if best else (math.inf,)
            open_ = [r for r in self._regions if r.asked < scale and r.bound < ceiling]
            if not open_ or (best and patience <= 0):
                return best
            region = min(open_, key=lambda region: max(enough, region.bound))
            self._ask(region, scale, confirmed)
            patience -= region.bound[0] < math.inf

    def _region_of(self, counts: Counter[int]) -> _Region:
        return next(region for region in self._regions if region.holds(counts))

    def _parts(self, whole: _Region, counts: Counter[int]) -> Iterator[_Region]:
        same = dict(whole.counts)
        for length, count in counts.items():
            low, high = same.get(length, (0, self._problem.days))
            # With the counts of all its lengths the same, another class can only have more blocks.
            for part in [(low, count - 1)] * (length != _ALL) + [(count + 1, high)]:
                if part[0] <= part[1]:
                    yield _Region(same | {length: part}, whole.bound)
            same[length] = count, count

    def _ask(
        self, region: _Region, scale: int, confirmed: Callable[[Cells], Found[Cells] | None]
    ) -> None:
        from shiftlang.rota.guide.advice import Guide

        work = self._problem.work
        tallies = [
            Tally(
                terms=(work_block(work, length),) if length != _ALL else block_ends(work, 0).terms,
                low=low,
                high=high,
                pooled=True,
            )
            for length, (low, high) in region.counts.items()
        ]
        guide = Guide(_ARCS, _NODES * scale, self._budget, lambda _: None)
        advice = guide.advise(self._problem.requiring(tallies, self._span))
        region.asked = math.inf if advice.complete else scale
        region.bound = max(region.bound, advice.bounds)
        for cells in reversed(advice.starts):
            if region.holds(_counts(cells)) and (found := confirmed(cells)):
                region.found = found
                break


def _counts(cells: Cells) -> Counter[int]:
    counts = Counter(sorted(map(len, work_blocks(cells))))
    counts[_ALL] = counts.total()
    return counts
