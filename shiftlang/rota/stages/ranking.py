"""One rota for each choice, cheapest first.

clingo's complete search lists small problems. On large ones it finds nothing, so the first rota
comes from the guided search and the others from its neighbourhood or from the guide. Budgets are
counted, not timed, so that a list repeats.
"""

import itertools
import math
import random
from collections import deque
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

from shiftlang.engine.best import Best, Found
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.model.spec import Spec
from shiftlang.rota.problem import Problem
from shiftlang.rota.search import decide, search
from shiftlang.rota.stages.census import Census, Sample
from shiftlang.rota.stages.dearer import dearer_starts
from shiftlang.rota.stages.regions import Regions
from shiftlang.rota.stages.remainder import Costs, Remainder
from shiftlang.rota.stages.runs import TooMany
from shiftlang.rota.stages.sameness import Sameness, SameOrder
from shiftlang.rota.stages.shape import reshuffled
from shiftlang.rota.tally import Cells

_FIRST_SHARE = 0.2
_SMALL_CYCLE = 70
_CONFLICTS = 4_000
_TWIN_CONFLICTS = 1_500
_NEAR_CONFLICTS = 300
_NEAR_STEPS = 20
_STRETCH_DAYS = 10
_MOST_TURNS = 10
_STEPS_DOWN = 3
_RESHUFFLES = 200


class Ranked(NamedTuple):
    """`in_order`: no later choice is cheaper. `proven`: no rota of this choice is."""

    found: Found[Cells]
    in_order: bool
    proven: bool


def first_rota(problem: Problem, budget: Budget) -> Best[Cells]:
    """The best that a share of the time gives, or else any. Raises OutOfTime if undecided."""
    standing = search(problem, budget.quiet().share(_FIRST_SHARE if problem.goals else 1))
    if standing.possible is None:
        decided = decide(problem, budget)
        if decided.found is None:
            standing = decided
        else:
            soon = budget.quiet().share(_FIRST_SHARE)
            standing = search(problem, soon, starts=[decided.found.answer], known=standing)
    if standing.possible is None:
        raise OutOfTime
    return standing


class Ranking:
    """Ends only when every choice is listed; otherwise it raises OutOfTime."""

    def __init__(
        self,
        spec: Spec,
        problem: Problem,
        sameness: Sameness,
        budget: Budget,
        regions: Regions | None = None,
    ) -> None:
        self._problem = problem
        self._sameness = sameness
        self._budget = budget
        self._regions = regions
        self._rest = Remainder(spec, problem, sameness, budget)
        self._random = random.Random(budget.seed)
        self._listed: list[Found[Cells]] = []
        # No rota of a choice that is still to come costs less.
        self._floor: Costs = (-math.inf,)
        self._stretches = 3.0
        ways: list[Callable[[int], Found[Cells] | None]] = [self._nearby, self._counted]
        if regions is None:
            ways.insert(0, self._reshuffled)
        small = problem.days <= _SMALL_CYCLE
        self._ways = [self._anywhere, *ways] if small else [*ways, self._anywhere]
        if small and sameness.by_days_off:
            self._ways.insert(0, self._sampled)

    def beginning_with(self, first: Best[Cells]) -> Iterator[Ranked]:
        self._floor = first.bounds or (0,)
        return self._starting_at(first.found)

    def after(self, cells: Cells) -> Iterator[Ranked]:
        """The choices besides that of a given rota."""
        first = self._rest.confirmed(cells)
        if first is None:
            raise OutOfTime
        self._rule_out(first)
        return self._starting_at(self._next())

    def _starting_at(self, found: Found[Cells] | None) -> Iterator[Ranked]:
        while found is not None:
            ranked = self._polished(found)
            yield ranked
            self._rule_out(ranked.found)
            found = self._next()

    def _rule_out(self, found: Found[Cells]) -> None:
        self._listed.append(found)
        self._rest.rule_out(found.answer)
        if self._regions:
            self._regions.rule_out(found.answer)

    def _polished(self, found: Found[Cells]) -> Ranked:
        floor, proven = self._floor, False
        if self._regions:
            floor = max(floor, self._regions.floor_of(found.answer))
        if found.costs > floor and self._sameness.by_days_off:
            better, proven = self._rest.best_twin(found, _TWIN_CONFLICTS, floor)
            found = better or found
        return Ranked(found, found.costs <= self._floor, proven or found.costs <= floor)

    @property
    def _enough(self) -> Costs:
        """A choice that is as good as the last one needs no proof before it is listed."""
        return max(self._floor, self._listed[-1].costs)

    def _next(self) -> Found[Cells] | None:
        for turn in itertools.count():
            scale = 3 ** min(turn, _MOST_TURNS)
            candidates: list[Found[Cells]] = []
            for way in self._ways:
                # What a search of the whole has found, one of a neighbourhood seldom beats.
                if candidates and way == self._nearby:
                    continue
                candidates += filter(None, [way(scale)])
                best = min(candidates, key=lambda found: found.costs, default=None)
                if best is None and self._floor[:1] == (math.inf,):
                    return None
                if best is not None and best.costs <= self._enough:
                    if self._problem.days <= _SMALL_CYCLE or way == self._counted:
                        self._ways.sort(key=lambda other: other != way)
                    return best
            if self._problem.goals and not candidates:
                dearer = self._step_down(scale) or self._nearby(scale, dearer=True)
                candidates += filter(None, [dearer])
            if candidates:
                return min(candidates, key=lambda found: found.costs)
        raise AssertionError

    def _anywhere(self, scale: int) -> Found[Cells] | None:
        level, conflicts = self._listed[-1].costs, _CONFLICTS * scale
        if level >= self._floor and self._problem.goals:
            found, exhausted = self._rest.cheapest(conflicts, level, level)
            if found or not exhausted:
                return found
            self._floor = (*level[:-1], level[-1] + 1)
        found, exhausted = self._rest.cheapest(conflicts, self._enough)
        if exhausted:
            self._floor = found.costs if found else (math.inf,)
        return found

    def _sampled(self, _: int) -> Found[Cells] | None:
        samples = self._samples
        if samples is None:
            return None
        while samples and self._sameness.twin(samples[0].cells):
            samples.popleft()
        self._floor = max(self._floor, samples[0].costs if samples else (math.inf,))
        return self._rest.confirmed(samples[0].cells) if samples else None

    @cached_property
    def _samples(self) -> deque[Sample] | None:
        try:
            census = Census(self._problem, self._budget)
            return deque(census.samples(ordered=isinstance(self._sameness, SameOrder)))
        except TooMany:
            return None

    def _counted(self, scale: int) -> Found[Cells] | None:
        if self._regions is None:
            return None
        found = self._regions.cheapest(self._enough, scale, self._rest.confirmed)
        self._floor = max(self._floor, self._regions.floor)
        return found

    def _reshuffled(self, scale: int) -> Found[Cells] | None:
        level = self._listed[-1].costs
        if level < self._floor:
            return None
        starts = self._random.choices(self._listed[-_NEAR_STEPS:], k=_RESHUFFLES * scale)
        tries = (
            reshuffled(start.answer, self._problem.rotations[0].row_days, self._random)
            for start in starts
        )
        new = (cells for cells in tries if cells and not self._sameness.twin(cells))
        confirmed = map(self._rest.confirmed, itertools.islice(new, _NEAR_STEPS * scale))
        return next((found for found in confirmed if found and found.costs <= level), None)

    def _step_down(self, scale: int) -> Found[Cells] | None:
        """Where rotas are rigid, no neighbourhood leads to the next costs, but the guide does."""
        starts = dearer_starts(self._problem, self._listed[-1].costs, self._budget)
        for cells in itertools.islice(starts, _STEPS_DOWN * scale):
            if not self._sameness.twin(cells) and (found := self._rest.confirmed(cells)):
                return found
        return None

    def _nearby(self, scale: int, *, dearer: bool = False) -> Found[Cells] | None:
        level = self._listed[-1].costs
        if level < self._floor and not dearer:
            return None
        best = None
        for _ in range(_NEAR_STEPS * scale):
            start = self._random.choice(self._listed[-_NEAR_STEPS:])
            at_most = best.costs if best else () if dearer else level
            found, exhausted = self._rest.near(
                start.answer, self._free_days(), _NEAR_CONFLICTS, self._enough, at_most
            )
            best = found or best
            if best and best.costs <= self._enough:
                break
            grown = self._stretches * (1.15 if exhausted else 0.8)
            self._stretches = min(max(grown, 2), self._problem.days)
        return best

    def _free_days(self) -> set[int]:
        """Stretches in the same columns, where crews can trade days and keep the staffing."""
        cycle, stagger = self._problem.days, self._problem.rotations[0].row_days
        column = self._random.randrange(stagger)
        rows = self._random.choices(
            range(len(self._problem.rotations[0].offsets)), k=round(self._stretches)
        )
        firsts = (row * stagger + column for row in rows)
        return {(first + day) % cycle for first in firsts for day in range(_STRETCH_DAYS)}
