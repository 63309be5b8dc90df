"""The guide's network as streaks: days in a row of one kind, each of which uses up some demand."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.model.rules import OFF
from shiftlang.rota.problem import Problem
from shiftlang.rota.tally import BlockOrder, Constraint, Tally, Term

# The census makes a call for each streak, and Python's stack is short.
_LONGEST_CYCLE = 200


class NoCensus(Exception):
    """The problem is too loose or too large to be gone through streak by streak."""


class Streak(NamedTuple):
    """It begins on day `column` of a row, and ends at the junction `target`."""

    uses: int
    kind: int
    target: int
    column: int
    length: int
    costs: tuple[int, ...]


class Streaks:
    """A rota is a closed walk of streaks that uses up the `stock`. `leaving` goes by junction.

    The stock is one integer, so that one subtraction takes off all that a streak `uses`. It has a
    field of bits for the demand of each kind and column, one for the days, and one for each other
    sum with a maximum. A field's top bit is a guard: `left & guards != guards` tells an overdraft.
    Unless this is `exact`, some rules are left out, and so a walk need not be a rota.
    """

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.demand = _exact_demand(problem)
        from shiftlang.rota.guide.coverage import Detail
        from shiftlang.rota.guide.flows import Flows

        flows = Flows(problem, Detail(tuning.CENSUS_ARCS, merges=False), budget)
        network, variables = flows.circulations[0].network, flows.circulations[0].arcs
        arcs = self._arcs = dict(enumerate(network.arcs, variables.start))
        in_rows = network.origin is None and network.period == problem.rotations[0].staffing_days
        if not in_rows or any(goal.keys() - arcs.keys() for goal in flows.objectives):
            raise NoCensus
        self.exact = not flows.left_out and all(map(_fits_the_stock, problem.constraints()))
        self.exact &= len(flows.mip.low) == variables.stop
        self._objectives, self._days = flows.objectives, problem.days

        self.stock = self.guards = 0
        self._uses = Counter[int]()
        self._slack: list[tuple[int, int]] = []
        self.columns: list[list[int]] = [[] for _ in range(problem.kinds)]
        for (kind, column), crews in self.demand.items():
            users = {v: 1 for v, arc in arcs.items() if (arc.kind, arc.phase) == (kind, column)}
            self.columns[kind].append(self._field(users, crews, crews))
        self.kinds = list(map(sum, self.columns))
        self.days = self._field(dict.fromkeys(arcs, 1), 0, problem.days)
        sums = {(frozenset(row.terms.items()), row.low, row.high) for row in flows.mip.rows}
        for terms, low, high in sums:
            if 0 <= high < math.inf and all(v in arcs and weight > 0 for v, weight in terms):
                self._field(dict(terms), int(max(low, 0)), int(high))

        self._arcs_from: list[list[int]] = [[] for _ in range(network.nodes)]
        for variable, arc in arcs.items():
            self._arcs_from[arc.source].append(variable)
        # Nodes with the same ways on to another kind are one junction.
        self._junctions: dict[object, tuple[int, list[int]]] = {}
        for arc in arcs.values():
            self._junction(arc.target, arc.kind)
        ways_on = [firsts for _, firsts in self._junctions.values()]
        self.leaving = [[s for first in firsts for s in self._from(first)] for firsts in ways_on]

    def used_up(self, stock: int) -> bool:
        """Whether each sum has reached its minimum."""
        return all(stock & field <= most_left for field, most_left in self._slack)

    def _field(self, users: Mapping[int, int], low: int, high: int) -> int:
        """Add a field for a sum of arcs, and return its mask, which includes its guard."""
        # Wide enough that not even a streak as long as the cycle borrows from the next field.
        width = max(high, self._days * max(users.values(), default=0)).bit_length()
        at = self.guards.bit_length()
        guard = 1 << at + width
        self._uses.update({variable: weight << at for variable, weight in users.items()})
        self._slack.append((guard - (1 << at), high - low << at))
        self.guards, self.stock = self.guards | guard, self.stock | guard | high << at
        return 2 * guard - (1 << at)

    def _junction(self, node: int, kind: int) -> tuple[int, list[int]]:
        """Its number, and the arcs that begin a streak there."""
        firsts = [v for v in self._arcs_from[node] if self._arcs[v].kind != kind]
        key = tuple(
            (arc.kind, arc.target, arc.counts) for arc in map(self._arcs.__getitem__, firsts)
        )
        return self._junctions.setdefault(key, (len(self._junctions), firsts))

    def _from(self, first: int) -> Iterator[Streak]:
        kind, column = self._arcs[first].kind, self._arcs[first].phase
        variable: int | None = first
        uses, costs = 0, (0,) * len(self._objectives)
        for length in range(1, self._days):
            if variable is None:
                return
            uses += self._uses[variable]
            if self.stock - uses & self.guards != self.guards:
                return
            costs = tuple(
                c + o.get(variable, 0) for c, o in zip(costs, self._objectives, strict=True)
            )
            target, ways_on = self._junction(node := self._arcs[variable].target, kind)
            if ways_on:
                yield Streak(uses, kind, target, column, length, costs)
            variable = next((v for v in self._arcs_from[node] if self._arcs[v].kind == kind), None)


def _exact_demand(problem: Problem) -> dict[tuple[int, int], int]:
    """The crews by kind and column. The rules must settle them, for one cycle of several rows."""
    step = problem.rotations[0].staffing_days if len(problem.rotations) == 1 else problem.days
    places = [(kind, column) for kind in range(problem.kinds) for column in range(step)]
    lows, highs = dict.fromkeys(places, 0), dict.fromkeys(places, problem.days // step)
    for tally in problem.constraints():
        match tally:
            case Tally(pooled=True, terms=[Term([day], offset, 1)]) if tally.step == step:
                if len(day) == 1:
                    place = min(day), (tally.first + offset) % step
                    lows[place] = max(lows[place], tally.low or 0)
                    if tally.high is not None:
                        highs[place] = min(highs[place], tally.high)
    days_off = sum(highs[OFF, column] for column in range(step))
    settled = lows == highs and sum(lows.values()) == problem.days
    if not (settled and days_off and max(step, days_off) < problem.days <= _LONGEST_CYCLE):
        raise NoCensus
    return highs


def _fits_the_stock(constraint: Constraint) -> bool:
    """The network keeps the rules on windows and orders. A sum over the cycle needs a field."""
    if not (isinstance(constraint, Tally) and constraint.pooled):
        return isinstance(constraint, Tally | BlockOrder)
    rising = all(term.weight > 0 for term in constraint.terms) and constraint.multiple_of == 1
    return rising and constraint.high is not None and constraint.high >= 0
