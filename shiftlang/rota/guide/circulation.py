"""The integer program: a flow on each arc, conserved at each node, and a row for each tally."""

import math
from collections import Counter
from dataclasses import replace

from shiftlang.engine.mip import INFINITY, Mip
from shiftlang.rota.guide.coverage import Coverage, base_period, readable
from shiftlang.rota.guide.network import network, stretch_over
from shiftlang.rota.problem import Goal, Problem, Tally, Term

# Arcs for single days carry one unit each, which makes them far cheaper than shared ones.
_PINNED_ARCS_PER_ARC = 20


class Circulation:
    """Variable i is the flow on arc i. Nothing here says that the flow is connected.

    `objectives` has one sum for each level, without the weekend gap.
    """

    def __init__(self, problem: Problem, coverage: Coverage, most_arcs: int) -> None:
        self.problem = problem
        self._coverage = coverage
        self.left_out = set(coverage.left_out)
        self.mip = Mip()
        hard = [c for c in dict.fromkeys(problem.constraints()) if isinstance(c, Tally)]
        self._lay_out([*hard, *(c for c in problem.priced() if isinstance(c, Tally))], most_arcs)
        self._conserve()
        for tally in hard:
            self._require(tally)
        levels: dict[int, Counter[int]] = {priority: Counter() for priority in problem.scales}
        for goal in problem.goals:
            levels[goal.priority].update(self._cost(goal))
        self.objectives = [{v: w for v, w in level.items() if w} for level in levels.values()]

    def _lay_out(self, tallies: list[Tally], most_arcs: int) -> None:
        automaton, cycle = self._coverage.automaton, self.problem.cycle
        base = base_period(self.problem)
        pins = [tally for tally in tallies if base % tally.step]
        period = math.lcm(automaton.period, *(t.step for t in tallies if base % t.step == 0))
        days = [(pin.first + term.offset) % cycle for pin in pins for term in pin.terms]
        stretch = stretch_over(days, period, cycle)
        if len(stretch) * automaton.arcs > automaton.period * most_arcs * _PINNED_ARCS_PER_ARC:
            self.left_out.update(pins)
            stretch = []
        self.network = network(automaton, period, cycle, stretch)
        self._by_phase: dict[tuple[int, int], list[int]] = {}
        self._by_day: dict[tuple[int, int], list[int]] = {}
        self._counts: dict[int, dict[int, int]] = {}
        for index, arc in enumerate(self.network.arcs):
            self.mip.variable(0, (cycle - len(stretch)) // period if arc.day is None else 1)
            self._by_phase.setdefault((arc.phase, arc.kind), []).append(index)
            if arc.day is not None:
                self._by_day.setdefault((arc.day, arc.kind), []).append(index)
            for place, units in arc.counts:
                self._counts.setdefault(place, {})[index] = units

    def _conserve(self) -> None:
        net = self.network
        balance: list[dict[int, int]] = [{} for _ in range(net.nodes)]
        for index, arc in enumerate(net.arcs):
            if arc.source != arc.target:
                balance[arc.source][index] = -1
                balance[arc.target][index] = 1
        for row in balance:
            self.mip.require(row, 0, 0)
        laps = net.cycle // net.period
        self.mip.require({i: 1 for i, arc in enumerate(net.arcs) if arc.phase == 0}, laps, laps)
        if net.origin is not None:
            self.mip.require(
                {i: 1 for i, arc in enumerate(net.arcs) if arc.day == net.origin}, 1, 1
            )

    def _read(self, tally: Tally) -> dict[int, int] | None:
        part = readable(tally)
        place = None if part is None else self._coverage.places.get(part)
        return None if place is None else self._counts.get(place, {})

    def _sum(self, tally: Tally) -> Counter[int]:
        """A pooled tally's value. A part that the network does not track may be anything."""
        terms: Counter[int] = Counter()
        period = self.network.period
        pinned = period % tally.step != 0
        untracked: list[Term] = []
        for term in tally.terms:
            first = (tally.first + term.offset) % tally.step
            if len(term.days) > 1 or (pinned and self.network.origin is None):
                untracked.append(term)
                continue
            slots = [first] if pinned else range(first, period, tally.step)
            arcs = self._by_day if pinned else self._by_phase
            for key in ((slot, kind) for slot in slots for kind in term.days[0]):
                for index in arcs.get(key, ()):
                    terms[index] += term.weight
        if untracked:
            rest = replace(tally, terms=tuple(untracked), low=None, high=None)
            read = self._read(rest)
            terms.update(
                {self.mip.variable(*rest.reach(self.problem.cycle)): 1} if read is None else read
            )
        return terms

    def _require(self, tally: Tally) -> None:
        if (tally.ban or not tally.pooled) and self._enforced(tally):
            return
        pooled = tally if tally.pooled else tally.pool(self.problem.cycle)
        terms = self._sum(pooled)
        low = -INFINITY if pooled.low is None else pooled.low
        self.mip.require(terms, low, INFINITY if pooled.high is None else pooled.high)
        if tally.multiple_of > 1:
            times = self.mip.variable(0, self.problem.cycle)
            self.mip.require({**terms, times: -tally.multiple_of}, 0, 0)

    def _enforced(self, tally: Tally) -> bool:
        part = readable(tally)
        return part is not None and not part.unbounded and part in self._coverage.places

    def _units(self, tally: Tally) -> dict[int, int]:
        if not tally.pooled and (read := self._read(tally)) is not None:
            return read
        pooled = tally if tally.pooled else tally.pool(self.problem.cycle)
        terms = self._sum(pooled)
        if pooled.unbounded:
            return terms
        miss = self.mip.variable(0, max(map(pooled.units, pooled.reach(self.problem.cycle))))
        if pooled.low is not None:
            self.mip.require({**terms, miss: 1}, low=pooled.low)
        if pooled.high is not None:
            self.mip.require({**terms, miss: -1}, high=pooled.high)
        return {miss: 1}

    def _cost(self, goal: Goal) -> dict[int, int]:
        views: list[Counter[int]] = [Counter() for _ in goal.views]
        for cost, view in zip(views, goal.views, strict=True):
            for tally in view:
                if isinstance(tally, Tally):
                    price = self.problem.whole_price(goal, tally)
                    cost.update({v: price * units for v, units in self._units(tally).items()})
        if len(views) == 1 or not any(views):
            return views[0]
        ranges = [self.problem.cost_range(goal, view) for view in goal.views]
        dearest = self.mip.variable(min(low for low, _ in ranges), max(high for _, high in ranges))
        for cost in views:
            self.mip.require({**cost, dearest: -1}, high=0)
        return {dearest: 1}
