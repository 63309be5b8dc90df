"""Ask the guide about a problem: level by level, and case by case where no flow can tell.

A flow sees neither which option of a `one of` holds nor the longest weekend gap. So it is solved
without them, and split into cases only where its rota turns out to break the one or pay the other.
"""

import heapq
import itertools
import math
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.engine.mip import INFINITY, total
from shiftlang.rota.evaluate import Evaluation
from shiftlang.rota.guide.connected import ConnectedSearch
from shiftlang.rota.guide.coverage import Detail
from shiftlang.rota.guide.flows import Flows, alike_cycles
from shiftlang.rota.problem import Problem
from shiftlang.rota.tally import Cells, Constraint, Either, WeekendGap, weeks_in

# A lexicographic bound on the costs. A problem with no goals has one level that costs nothing.
Bounds = tuple[float, ...]


@dataclass
class Advice:
    """`bounds` is infinite where no rota exists. `starts` keep all rules but those `left_out`.

    `missed` is what of those some start breaks or pays for.
    `complete` says that a larger budget of nodes would not change the advice.
    `cases` hold all rotas between them, so that a sharper guide need not split them again.
    """

    bounds: Bounds
    starts: list[Cells] = field(default_factory=list)
    left_out: set[Constraint] = field(default_factory=set)
    missed: set[Constraint] = field(default_factory=set)
    complete: bool = True
    cases: list["_Case"] = field(default_factory=list)


@dataclass(frozen=True)
class _Case:
    """Some of the rotas. `flow_bounds` leave out the weekend gaps, of which `gaps` has the least.

    `start` is the cheapest flow's rota, once that is known. `hint` is a looser problem with a
    smaller automaton, which may be enough to rule the case out.
    """

    problem: Problem
    flow_bounds: Bounds
    gaps: dict[int, int]
    start: Cells | None = None
    hint: Problem | None = None
    # The cycles whose gap a rule already caps. The flow may not heed it, but no split would help.
    capped: frozenset[int] = frozenset()
    caps: frozenset[Constraint] = frozenset()


@dataclass(frozen=True)
class Guide:
    """`offer` hears of each start, and `prove` of better bounds, as soon as they are found."""

    detail: Detail
    nodes: int
    budget: Budget
    offer: Callable[[Cells], None] = lambda _: None
    prove: Callable[[Bounds], None] = lambda _: None

    def advise(self, problem: Problem, cutoff: Bounds = (), after: Advice | None = None) -> Advice:
        """With a `cutoff` it looks only for flows that cost less, and proves no more than that."""
        return _Cases(self, problem, cutoff, after.cases if after else ()).advice()


class _Cases:
    """The case with the least bound is solved or split, until none is below the best."""

    def __init__(
        self, guide: Guide, problem: Problem, cutoff: Bounds, cases: Sequence[_Case]
    ) -> None:
        self._guide = guide
        # On rows the flow heeds both by itself, or not at all.
        self._cycles = [alike.cycles[0] for alike in alike_cycles(problem) if not alike.as_rows]
        self._gap_costs = {c: costs for c in self._cycles if (costs := _gap_costs(problem, c))}
        levels = len(problem.scales) or 1
        self._advice = Advice(
            (*cutoff, *[-INFINITY] * levels)[:levels] if cutoff else (INFINITY,) * levels
        )
        self._open: list[tuple[Bounds, int, _Case]] = []
        self._order = itertools.count()
        whole = _Case(problem, (-INFINITY,) * levels, dict.fromkeys(self._gap_costs, 0))
        if len(cases) > tuning.FEW_CASES:
            # What the sharper guide says of them all saves asking each.
            with suppress(OutOfTime):
                whole = replace(whole, flow_bounds=self._relaxed(problem))
        self._push(
            [
                replace(case, start=None, flow_bounds=max(case.flow_bounds, whole.flow_bounds))
                for case in cases or [whole]
            ]
        )

    def advice(self) -> Advice:
        advice = self._advice
        while self._open and self._open[0][0] < advice.bounds:
            bounds, _, case = heapq.heappop(self._open)
            self._guide.prove(bounds)
            try:
                if case.start is None:
                    self._solve(case)
                elif not self._push(list(self._by_option(case)) or list(self._by_gap(case))):
                    self._leave(case)
            except OutOfTime:
                self._leave(case)
                advice.complete = False
        advice.cases += [case for _, _, case in sorted(self._open)]
        return advice

    def _relaxed(self, problem: Problem) -> Bounds:
        """A quick bound on the first level, from a flow that need not be whole."""
        flows = Flows(problem, self._guide.detail, self._guide.budget)
        first, *others = flows.objectives or [{}]
        return flows.mip.relax(first, self._guide.budget).bound, *(-INFINITY for _ in others)

    def _leave(self, case: _Case) -> None:
        """No more can be learnt of it with this guide."""
        self._advice.bounds = min(self._advice.bounds, self._bounds(case))
        self._advice.cases.append(case)

    def _bounds(self, case: _Case) -> Bounds:
        costs = (self._gap_costs[cycle][gap] for cycle, gap in case.gaps.items())
        return tuple(map(sum, zip(case.flow_bounds, *costs, strict=True)))

    def _push(self, cases: list[_Case]) -> bool:
        """Of equal bounds, the newest cases go first, and among those the first."""
        for case in reversed(cases):
            heapq.heappush(self._open, (self._bounds(case), -next(self._order), case))
        return bool(cases)

    def _solve(self, case: _Case) -> None:
        guide, advice = self._guide, self._advice
        gap_costs = self._bounds(replace(case, flow_bounds=(0,) * len(advice.bounds)))
        cutoff = tuple(best - cost for best, cost in zip(advice.bounds, gap_costs, strict=True))
        if case.hint is not None:
            least = self._relaxed(case.hint)
            if least[0] > min(cutoff[0], sys.float_info.max):
                self._leave(replace(case, flow_bounds=least))
                return
        flows = Flows(case.problem, guide.detail.heeding(case.caps), guide.budget)
        advice.left_out |= flows.left_out
        # A case is not worth rounding to a rota while another may still be cheaper.
        worth = self._open[0][0][0] - gap_costs[0] if self._open else INFINITY
        bounds, start = self._levels(flows, case.flow_bounds, cutoff, worth)
        solved = replace(case, flow_bounds=max(bounds, case.flow_bounds), start=start, hint=None)
        if start is not None:
            advice.missed |= flows.missed_by(start)
        if start is not None or bounds[0] > worth:
            self._push([solved])
        else:
            self._leave(solved)

    def _levels(
        self, flows: Flows, known: Bounds, cutoff: Bounds, worth: float
    ) -> tuple[Bounds, Cells | None]:
        """The lexicographic minimum, which need only be exact below the cutoff, and its rota."""
        guide, objectives = self._guide, flows.objectives or [{}]
        bounds: Bounds = ()
        values = start = None
        for level, objective in enumerate(objectives):
            if known[: level + 1] == cutoff[: level + 1] and level + 1 < len(objectives):
                # No flow is cheaper here, and only one that is as cheap can win further down.
                flows.mip.require(objective, high=cutoff[level])
                bounds, worth = known[: level + 1], INFINITY
                continue
            limit = INFINITY
            if bounds == cutoff[:level]:
                limit = cutoff[level] + any(below > -INFINITY for below in cutoff[level + 1 :])
            cheapest = ConnectedSearch(
                flows, objective, guide.nodes, guide.budget, values, limit, worth
            ).run()
            bounds += (cheapest.bound,)
            self._advice.complete &= cheapest.complete or cheapest.bound > worth
            worth = INFINITY
            if cheapest.values is not None and cheapest.values is not values:
                start = flows.cells(cheapest.values)
                guide.offer(start)
            values = cheapest.values
            if values is None or total(objective, values) >= limit:
                break
            flows.mip.require(objective, high=total(objective, values))
        return bounds + (-INFINITY,) * (len(objectives) - len(bounds)), start

    def _by_option(self, case: _Case) -> Iterator[_Case]:
        """A case for each option of the first choice that the start breaks."""
        assert case.start is not None
        problem, evaluation = case.problem, Evaluation(case.problem, case.start)
        for at, requirement in enumerate(problem.requirements):
            for choice in requirement.constraints:
                cycle = requirement.cycles[0] if isinstance(choice, Either) else None
                if isinstance(choice, Either) and cycle in self._cycles and cycle is not None:
                    if evaluation.holds(choice, cycle):
                        continue
                    others = tuple(each for each in requirement.constraints if each is not choice)
                    for option in choice.options:
                        chosen = list(problem.requirements)
                        chosen[at] = replace(requirement, constraints=(*others, *option))
                        narrowed = replace(problem, requirements=tuple(chosen))
                        yield replace(case, problem=narrowed, start=None, hint=None)
                    return
        if case.start not in self._advice.starts:
            self._advice.starts.append(case.start)

    def _by_gap(self, case: _Case) -> Iterator[_Case]:
        """For one cycle, a case for each cheaper gap than the start's, and one for the rest."""
        assert case.start is not None
        problem = case.problem
        for cycle, least in case.gaps.items():
            gaps, costs = _priced_gaps(problem, cycle), self._gap_costs[cycle]
            cells = problem.cycle_of(case.start, cycle)
            reached = max(gap.value(cells) for gap in gaps)
            if costs[reached] <= costs[least] or cycle in case.capped:
                continue
            for weeks in range(least, reached):
                if costs[weeks] != costs[weeks + 1]:
                    rules = [gap.at_most(weeks, len(cells)) for gap in gaps]
                    span, counts = problem.goals[0].span, (r.pool(len(cells)) for r in rules)
                    narrowed = problem.requiring(rules, span, (cycle,))
                    hint = problem.requiring(counts, span, (cycle,))
                    least_gaps, capped = case.gaps | {cycle: weeks}, case.capped | {cycle}
                    caps = case.caps.union(rules)
                    yield _Case(narrowed, case.flow_bounds, least_gaps, None, hint, capped, caps)
            yield replace(case, gaps=case.gaps | {cycle: reached})
            return


def _priced_gaps(problem: Problem, cycle: int) -> list[WeekendGap]:
    views = (view for goal in problem.goals if cycle in goal.cycles for view in goal.views)
    return [counted for view in views for counted in view if isinstance(counted, WeekendGap)]


def _gap_costs(problem: Problem, cycle: int) -> list[Bounds]:
    """For each gap of a cycle, the least that it or a longer one adds to each level."""
    if not _priced_gaps(problem, cycle):
        return []
    weeks = weeks_in(problem.rotations[cycle].days)
    levels = {priority: [0.0] * (weeks + 1) for priority in problem.scales}
    for goal in problem.goals:
        gaps = [c for c in goal.views[0] if isinstance(c, WeekendGap) and cycle in goal.cycles]
        least = math.inf
        for gap in range(weeks, -1, -1) if gaps else ():
            least = min(least, sum(problem.whole_price(goal, g) * g.units(gap) for g in gaps))
            levels[goal.priority][gap] += least
    return list(zip(*levels.values(), strict=True))
