"""The guide's network as whole runs of one kind of day, each of which uses up some demand."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from shiftlang.engine.budget import Budget
from shiftlang.model.rules import OFF
from shiftlang.rota.problem import Problem
from shiftlang.rota.tally import Constraint, Tally

if TYPE_CHECKING:
    from shiftlang.engine.mip import Row
    from shiftlang.rota.guide.flows import Flows

_ARCS = 4_000
# The search makes a call for each run, and Python's stack is short.
_LONGEST_CYCLE = 300
# The ways on after a run, as (kind, node reached, what the arc counts). Many nodes share them.
_Junction = tuple[tuple[int, int, object], ...]


class TooMany(Exception):
    """The problem is too loose or too large to be searched run by run."""


class Run(NamedTuple):
    """`uses` is packed like the stock, and `target` is the junction at which the run ends."""

    uses: int
    kind: int
    target: int
    phase: int
    length: int
    costs: tuple[int, ...]


class Runs:
    """A rota is a closed walk of runs that uses up the stock.

    The stock is one integer with a field for the demand of each kind and phase, and one for each
    other sum that has a maximum. The top bit of a field is a guard, which overdrawing clears.
    Unless this is `exact`, some rules are left out, and so a walk need not be a rota.
    """

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.demand = _exact_demand(problem)
        self._flows = flows = _circulation(problem, budget)
        self._arcs = arcs = flows.circulations[0].network.arcs
        self.exact = not flows.left_out and all(map(_is_kept, problem.constraints()))
        self.exact &= len(flows.mip.low) == len(arcs) + 1
        self._lay_out_stock(problem)
        self._leaving: list[list[int]] = [[] for _ in range(flows.circulations[0].network.nodes)]
        for index, arc in enumerate(arcs):
            self._leaving[arc.source].append(index)
        self._junctions: dict[_Junction, int] = {}
        self._firsts: list[list[int]] = []
        for arc in arcs:
            self._junction(arc.target, arc.kind)
        self.leaving = [[r for i in firsts for r in self._runs(i)] for firsts in self._firsts]

    def over(self, column: int) -> Iterator[Run]:
        return (run for way in self.leaving for run in way if run.uses & column)

    def used_up(self, stock: int) -> bool:
        """Whether each sum has reached its minimum."""
        return all(stock >> at & mask <= spare for at, mask, spare in self._spare)

    def _lay_out_stock(self, problem: Problem) -> None:
        """`fields` and `days` are masks with their guards, and `columns` masks without."""
        arcs = self._arcs
        self._uses = [0] * len(arcs)
        self._bits = self.stock = self.guards = 0
        self._spare: list[tuple[int, int, int]] = []
        self._added: set[object] = set()
        self.fields = [0] * problem.kinds
        self.columns: list[list[int]] = [[] for _ in self.fields]
        for (kind, phase), crews in self.demand.items():
            users = {i: 1 for i, arc in enumerate(arcs) if (arc.kind, arc.phase) == (kind, phase)}
            field = self._add_field(users, crews, crews)
            self.fields[kind] |= field
            self.columns[kind].append(field & ~self.guards)
        self.days = self._add_field(dict.fromkeys(range(len(arcs)), 1), 0, problem.days)
        self.outline = self.fields[OFF] | self.days
        for row in self._flows.mip.rows:
            if 0 <= row.high < math.inf and _adds_up_arcs(row, len(arcs)):
                self._add_field(
                    {v - 1: w for v, w in row.terms.items()}, int(max(row.low, 0)), int(row.high)
                )

    def _add_field(self, users: Mapping[int, int], low: int, high: int) -> int:
        if (key := (frozenset(users.items()), low, high)) in self._added and users:
            return 0
        self._added.add(key)
        # Wide enough that not even a run as long as the cycle borrows from the next field.
        width = max(high, self._flows.problem.days * max(users.values(), default=0)).bit_length()
        for index, weight in users.items():
            self._uses[index] += weight << self._bits
        self._spare.append((self._bits, (1 << width) - 1, high - low))
        self.guards |= 1 << self._bits + width
        self.stock |= (1 << width | high) << self._bits
        self._bits += width + 1
        return ((1 << width + 1) - 1) << self._bits - width - 1

    def _junction(self, node: int, kind: int) -> int:
        firsts = [i for i in self._leaving[node] if self._arcs[i].kind != kind]
        key = tuple(
            (self._arcs[i].kind, self._arcs[i].target, self._arcs[i].counts) for i in firsts
        )
        if key not in self._junctions:
            self._junctions[key] = len(self._firsts)
            self._firsts.append(firsts)
        return self._junctions[key]

    def _runs(self, first: int) -> Iterator[Run]:
        kind, phase = self._arcs[first].kind, self._arcs[first].phase
        objectives = self._flows.objectives or [{}]
        index: int | None = first
        uses, costs = 0, (0,) * len(objectives)
        for length in range(1, self._flows.problem.days):
            if index is None:
                return
            uses += self._uses[index]
            if self.stock - uses & self.guards != self.guards:
                return
            costs = tuple(
                c + goal.get(index + 1, 0) for c, goal in zip(costs, objectives, strict=True)
            )
            node = self._arcs[index].target
            if self._firsts[target := self._junction(node, kind)]:
                yield Run(uses, kind, target, phase, length, costs)
            index = next((i for i in self._leaving[node] if self._arcs[i].kind == kind), None)


def _exact_demand(problem: Problem) -> dict[tuple[int, int], int]:
    """The crews by kind and day of the row, which the rules must settle."""
    days = [
        (kind, day) for kind in range(problem.kinds) for day in range(problem.rotations[0].row_days)
    ]
    lows, highs = Counter[tuple[int, int]](), dict.fromkeys(days, len(problem.rotations[0].offsets))
    for tally in problem.constraints():
        if (
            isinstance(tally, Tally)
            and tally.pooled
            and tally.step == problem.rotations[0].row_days
        ):
            match tally.terms:
                case [term] if len(term.days) == len(term.days[0]) == term.weight == 1:
                    key = min(term.days[0]), (tally.first + term.offset) % tally.step
                    lows[key] = max(lows[key], tally.low or 0)
                    highs[key] = min(
                        highs[key],
                        len(problem.rotations[0].offsets) if tally.high is None else tally.high,
                    )
    days_off = sum(highs[OFF, day] for day in range(problem.rotations[0].row_days))
    settled = all(lows[key] == highs[key] for key in days) and lows.total() == problem.days
    if not (settled and 0 < days_off < problem.days <= _LONGEST_CYCLE):
        raise TooMany
    return highs


def _circulation(problem: Problem, budget: Budget) -> "Flows":
    """Its phases must be the days of a row, with none pinned, and its costs must lie on arcs."""
    from shiftlang.rota.guide.flows import Flows

    flows = Flows(problem, _ARCS, budget)
    network = flows.circulations[0].network
    on_arcs = all(0 < index <= len(network.arcs) for goal in flows.objectives for index in goal)
    if network.origin is not None or network.period != problem.rotations[0].row_days or not on_arcs:
        raise TooMany
    return flows


def _adds_up_arcs(row: "Row", arcs: int) -> bool:
    return all(0 < variable <= arcs and weight > 0 for variable, weight in row.terms.items())


def _is_kept(constraint: Constraint) -> bool:
    """The automaton keeps the other constraints; these need a field."""
    if not isinstance(constraint, Tally) or not constraint.pooled:
        return True
    rising = all(term.weight > 0 for term in constraint.terms)
    return (
        rising
        and constraint.high is not None
        and constraint.high >= 0
        and constraint.multiple_of == 1
    )
