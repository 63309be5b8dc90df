"""Ask the guide about a problem: level by level, and for each weekend gap that could be best."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.engine.mip import INFINITY, total
from shiftlang.rota.guide.circulation import Circulation
from shiftlang.rota.guide.connected import ConnectedSearch, Flow
from shiftlang.rota.guide.coverage import cover
from shiftlang.rota.guide.walks import cells_along
from shiftlang.rota.problem import Cells, Constraint, Problem, Tally, WeekendGap, weeks_in

# A lexicographic bound on the costs. A problem with no goals has one level that costs nothing.
Bounds = tuple[float, ...]


@dataclass
class Advice:
    """`bounds` is infinite where no rota exists. `starts` keep all rules but those `left_out`.

    `complete` says that a larger budget of nodes would not change the advice.
    """

    bounds: Bounds
    starts: list[Cells] = field(default_factory=list)
    left_out: set[Constraint] = field(default_factory=set)
    complete: bool = True


@dataclass(frozen=True)
class Guide:
    """`offer` hears of each start, and `prove` of the first bounds, as soon as they are found."""

    most_arcs: int
    nodes: int
    budget: Budget
    offer: Callable[[Cells], None] = lambda _: None
    prove: Callable[[Bounds], None] = lambda _: None

    def advise(self, problem: Problem) -> Advice:
        advice = self._levels(problem, self._circulation(problem), None)
        gaps = [counted for counted in problem.priced() if isinstance(counted, WeekendGap)]
        if gaps and advice.bounds[0] < INFINITY:
            self._narrow_gap(problem, gaps, advice)
        return advice

    def _circulation(self, problem: Problem) -> Circulation:
        return Circulation(problem, cover(problem, self.most_arcs, self.budget), self.most_arcs)

    def _levels(self, problem: Problem, flows: Circulation, cutoff: Bounds | None) -> Advice:
        """The lexicographic minimum, which need only be exact where it is below the cutoff."""
        objectives = flows.objectives or [{}]
        advice = Advice((), left_out=flows.left_out)
        flow: Flow | None = None
        for level, objective in enumerate(objectives):
            limit = INFINITY
            if cutoff is not None and advice.bounds == cutoff[:level]:
                limit = cutoff[level] + (level + 1 < len(objectives))
            search = ConnectedSearch(flows.network, flows.mip, objective, self.nodes, self.budget)
            search.best, search.cutoff = flow, limit
            cheapest = search.run()
            advice.bounds += (cheapest.bound,)
            advice.complete &= cheapest.complete
            if cheapest.flow is not None and cheapest.flow is not flow:
                advice.starts.append(cells_along(flows.network, cheapest.flow.walk))
                self.offer(advice.starts[-1])
            flow = cheapest.flow
            if flow is None or total(objective, flow.values) >= limit:
                break
            flows.mip.require(objective, high=total(objective, flow.values))
        advice.bounds += (-INFINITY,) * (len(objectives) - len(advice.bounds))
        return advice

    def _narrow_gap(self, problem: Problem, gaps: list[WeekendGap], advice: Advice) -> None:
        """Each gap is a case of its own, with that gap as a rule and as a fixed cost."""
        cycle, others = problem.cycle, advice.bounds
        costs = _gap_costs(problem)
        reached = max(g.value(advice.starts[-1]) for g in gaps) if advice.starts else 0
        best = _plus(others, costs[reached])
        self.prove(_plus(others, costs[0]))
        weeks = 0
        try:
            for weeks in range(reached):
                if _plus(others, costs[weeks]) >= best:
                    break
                if costs[weeks] == costs[weeks + 1]:
                    continue
                cutoff = _plus(best, tuple(-cost for cost in costs[weeks]))
                rules = [gap.at_most(weeks, cycle) for gap in gaps]
                if self._too_few_weekends(problem, rules, cutoff):
                    continue
                narrowed = problem.requiring(rules, problem.goals[0].span)
                case = self._levels(narrowed, self._circulation(narrowed), cutoff)
                best = min(best, _plus(case.bounds, costs[weeks]))
                advice.starts += case.starts
                advice.left_out |= case.left_out
                advice.complete &= case.complete
        except OutOfTime:
            best = min(best, _plus(others, costs[weeks]))
        advice.bounds = best

    def _too_few_weekends(self, problem: Problem, rules: list[Tally], cutoff: Bounds) -> bool:
        """A quick refusal, before the automaton is made to remember the weeks."""
        counts = [rule.pool(problem.cycle) for rule in rules]
        flows = self._circulation(problem.requiring(counts, problem.goals[0].span))
        return flows.mip.relax(flows.objectives[0], self.budget).bound > cutoff[0]


def _gap_costs(problem: Problem) -> list[Bounds]:
    """For each gap, the least that it or a longer one adds to each level."""
    weeks = weeks_in(problem.cycle)
    levels = {priority: [0.0] * (weeks + 1) for priority in problem.scales}
    for goal in problem.goals:
        gaps = [counted for counted in goal.views[0] if isinstance(counted, WeekendGap)]
        least = math.inf
        for gap in range(weeks, -1, -1) if gaps else ():
            least = min(least, sum(problem.whole_price(goal, g) * g.units(gap) for g in gaps))
            levels[goal.priority][gap] += least
    return list(zip(*levels.values(), strict=True))


def _plus(left: Bounds, right: Bounds) -> Bounds:
    return tuple(a + b for a, b in zip(left, right, strict=True))
