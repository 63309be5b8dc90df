"""One rota for each choice, cheapest first.

clingo's complete search lists small problems. On large ones it finds nothing, so the first rota
comes from the guided search, and the others from those listed or from the guide.
"""

import random
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from shiftlang import limits
from shiftlang.engine import tuning
from shiftlang.engine.best import Best, Found
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.model.rules import OFF
from shiftlang.rota.problem import Problem
from shiftlang.rota.search import decide, search
from shiftlang.rota.stages.census import cheapest_walks
from shiftlang.rota.stages.regions import Regions
from shiftlang.rota.stages.sameness import SameClass, Sameness, SameOrder
from shiftlang.rota.stages.unlisted import NONE_LEFT, Bounds, Unlisted
from shiftlang.rota.tally import Cells

# It looks for a further choice with so much effort.
_Way = Callable[[int], Found[Cells] | None]


class Ranked(NamedTuple):
    """`in_order`: no later choice is cheaper. `proven`: no rota of this choice is."""

    found: Found[Cells]
    in_order: bool
    proven: bool


def first_rota(problem: Problem, budget: Budget) -> Best[Cells]:
    """The best that a share of the time gives, or else any. Raises OutOfTime if undecided."""
    share = tuning.FIRST_CHOICE_SHARE if problem.goals else 1
    best = search(problem, budget.quiet().share(share))
    if best.possible is None:
        decided = decide(problem, budget)
        starts = [decided.found.answer] if decided.found else []
        soon = budget.quiet().share(share)
        best = search(problem, soon, starts=starts, known=best) if starts else decided
    if best.possible is None:
        raise OutOfTime
    return best


class Ranking:
    """A list ends only when it has every choice; otherwise it raises OutOfTime."""

    def __init__(self, problem: Problem, sameness: Sameness, budget: Budget) -> None:
        self._problem, self._sameness, self._budget = problem, sameness, budget
        self._unlisted = Unlisted(problem, sameness, budget)
        self._random = random.Random(budget.seed)
        self._listed: list[Found[Cells]] = []
        # No rota of a choice that is still to come costs less.
        self._floor: Bounds = ()
        self._small = problem.days <= tuning.SMALL_ROTA_DAYS
        self._regions = self._census = None
        if type(sameness) is SameClass:
            self._regions = Regions(problem, sameness.cycles[0], budget)
        if isinstance(sameness, SameClass) and self._small:
            self._census = cheapest_walks(problem, budget, ordered=isinstance(sameness, SameOrder))
        near: list[_Way] = [self._reshuffled, self._nearby]
        near = [self._nearby, self._by_region] if self._regions else near
        self._ways = [self._anywhere, *near] if self._small else [*near, self._anywhere]

    def all(self) -> Iterator[Ranked]:
        found = self._from_census()
        if found is None and self._floor != NONE_LEFT:
            best = first_rota(self._problem, self._budget)
            self._raise_floor(best.bounds)
            found = best.found
        return self._from(found)

    def after(self, first: Found[Cells]) -> Iterator[Ranked]:
        """The choices besides that of a given rota."""
        return self._from(self._next_after(first))

    def _from(self, found: Found[Cells] | None) -> Iterator[Ranked]:
        while found is not None:
            floor, proven = self._floor, False
            if self._regions:
                floor = max(floor, self._regions.floor_of(found.answer))
            if found.costs > floor and isinstance(self._sameness, SameClass):
                better, proven = self._unlisted.same_choice_as(found, floor)
                found = better or found
            yield Ranked(found, found.costs <= self._floor, proven or found.costs <= floor)
            found = self._next_after(found)

    def _next_after(self, last: Found[Cells]) -> Found[Cells] | None:
        """Try each way in turn, with three times the effort in each round."""
        self._listed.append(last)
        self._sameness.remember(last.answer)
        if self._regions:
            self._regions.remove(last.answer)
        best, effort = self._from_census(), 1
        while best is None and self._floor != NONE_LEFT:
            for way in self._ways:
                self._budget.check()
                best = min(filter(None, [best, way(effort)]), key=lambda f: f.costs, default=None)
                if self._floor == NONE_LEFT or (best and best.costs <= self._enough):
                    if self._small or way == self._by_region:
                        self._ways.sort(key=lambda other: other != way)
                    return best
            best = best or (self._nearby(effort, any_cost=True) if last.costs else None)
            effort *= 3
        return best

    @property
    def _enough(self) -> Bounds:
        """A choice that is as good as the last one needs no proof before it is listed."""
        return max(self._floor, self._listed[-1].costs)

    def _raise_floor(self, bounds: Bounds) -> None:
        levels = NONE_LEFT if bounds[:1] == NONE_LEFT else bounds[: len(self._problem.scales)]
        self._floor = max(self._floor, levels)

    def _from_census(self) -> Found[Cells] | None:
        """A walk that clingo refuses, for a rule that the census left out, is still a floor."""
        if (walks := self._census) is None:
            return None
        while walks and self._sameness.repeated(walks[-1][1]):
            walks.pop()
        self._raise_floor(walks[-1][0] if walks else NONE_LEFT)
        return self._unlisted.confirmed(walks[-1][1]) if walks else None

    def _anywhere(self, effort: int) -> Found[Cells] | None:
        costs = self._listed[-1].costs
        conflicts = min(tuning.NEXT_CHOICE_CONFLICTS * effort, limits.CLINGO_INTEGER)
        if costs and costs >= self._floor:
            found, exhausted = self._unlisted.anywhere(conflicts, costs, at_most=costs)
            if found or not exhausted:
                return found
            self._raise_floor((*costs[:-1], costs[-1] + 1))
        found, exhausted = self._unlisted.anywhere(conflicts, self._enough)
        if exhausted:
            self._raise_floor(found.costs if found else NONE_LEFT)
        return found

    def _by_region(self, effort: int) -> Found[Cells] | None:
        assert self._regions is not None
        found = self._regions.cheapest(self._unlisted, self._enough, effort)
        self._raise_floor(self._regions.floor)
        return found

    def _nearby(self, effort: int, *, any_cost: bool = False) -> Found[Cells] | None:
        costs = self._listed[-1].costs
        if costs < self._floor and not any_cost:
            return None
        start = replace(self._random.choice(self._listed), costs=() if any_cost else costs)
        return self._unlisted.near(start, tuning.NEXT_CHOICE_STEPS * effort, self._enough)

    def _reshuffled(self, effort: int) -> Found[Cells] | None:
        """Two stretches of whole blocks trade places. Staffing stays, and often all else does."""
        chance, spec = self._random, self._sameness.spec
        for _ in range(tuning.NEXT_CHOICE_RESHUFFLES * effort):
            self._budget.check()
            cells = chance.choice(self._listed).answer
            cycle = spec.cycles[chance.choice(self._sameness.cycles)]
            days, step = range(cycle.first_cell + 1, cycle.cells.stop), cycle.rotation.staffing_days
            starts = [day for day in days if cells[day - 1] == OFF != cells[day]]
            column = chance.choice(starts or [0]) % step
            starts = [day for day in starts if day % step == column]
            if len(starts) >= 3:
                first, middle, end = sorted(chance.sample(starts, 3))
                cells = cells[:first] + cells[middle:end] + cells[first:middle] + cells[end:]
                found = None if self._sameness.repeated(cells) else self._unlisted.confirmed(cells)
                if found and found.costs <= self._enough:
                    return found
        return None
