"""Every way in which a few crews can meet an exact demand, by dynamic programming over streaks.

Where block lengths must add up just so, clingo and the guide both need very long to show that there
are no more rotas. Here a state is only the demand that is left. It is dropped once one shift's
streaks cannot cover their part of it, or the days off cannot close the cycle.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from operator import add

from shiftlang.engine import tuning
from shiftlang.engine.best import Costs
from shiftlang.engine.budget import Budget
from shiftlang.model.rules import OFF
from shiftlang.rota.problem import Problem
from shiftlang.rota.stages.choices import Lengths
from shiftlang.rota.stages.streaks import NoCensus, Streak, Streaks
from shiftlang.rota.tally import Cells

PricedCells = tuple[Costs, Cells]
_ByLengths = dict[Lengths, tuple[Costs, tuple[Streak, ...]]]
_STEPS_PER_LOOK_AT_CLOCK = 2_000


def cheapest_walks(problem: Problem, budget: Budget, *, ordered: bool) -> list[PricedCells] | None:
    """One for each class or order, the cheapest last. None where there is no census."""
    with suppress(NoCensus):
        return Census(problem, budget).by_blocks(ordered=ordered)
    return None


class _State:
    """`ways` lead on to the end of a walk, in `walks` ways in all. The end itself has none."""

    def __init__(self, ways: list[tuple[Streak, "_State"]]) -> None:
        self.ways = ways
        self.walks: int = sum([state.walks for _, state in ways]) or 1


class Census:
    """It answers one question, and raises NoCensus where it does not apply or takes too long."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._budget, self._levels, self._steps = budget, len(problem.scales), 0
        self._all = streaks = Streaks(problem, budget)
        self._coverable = [self._cover_test(kind) for kind in range(problem.kinds)]
        self._leaving = [
            [s for s in way if self._fits(s, streaks.stock)] for way in streaks.leaving
        ]
        # Each walk begins with the days off in the column in which the fewest crews are off.
        off = ((crews, column) for (kind, column), crews in streaks.demand.items() if kind == OFF)
        self._crews_off, column = min(each for each in off if each[0])
        self._start = streaks.columns[OFF][column]

    def count(self) -> int:
        """The rotas. Each is one walk for each of its days off in the starting column."""
        # Where demand has a common factor, a rota may repeat itself, and then has fewer walks.
        if not self._all.exact or math.gcd(*self._all.demand.values()) > 1:
            raise NoCensus
        one_day, firsts = self._start & -self._start, self._first_steps(every_start=True)
        walks = sum((first.uses & self._start) // one_day * rest.walks for first, rest in firsts)
        return walks // self._crews_off

    def by_blocks(self, *, ordered: bool) -> list[PricedCells]:
        @cache
        def cheapest(state: _State) -> _ByLengths:
            """The cheapest way on for each list of lengths. The first is of the block under way."""
            table: _ByLengths = {} if state.ways else {(0,): ((0,) * self._levels, ())}
            for streak, after in state.ways:
                for lengths, (costs, path) in cheapest(after).items():
                    self._step()
                    if streak.kind != OFF:
                        key = lengths[0] + streak.length, *lengths[1:]
                    else:
                        key = 0, *(lengths if ordered else sorted(lengths, reverse=True))
                    total = tuple(map(add, costs, streak.costs)) if any(streak.costs) else costs
                    if key not in table or total < table[key][0]:
                        table[key] = total, (streak, *path)
            return table

        firsts = self._first_steps(every_start=False)
        walks = [walk for _, walk in sorted(cheapest(_State(firsts)).items())] if firsts else []
        walks.sort(key=lambda walk: walk[0], reverse=True)
        return [(costs, _cells(path)) for costs, path in walks]

    def _step(self) -> None:
        self._steps += 1
        if self._steps % _STEPS_PER_LOOK_AT_CLOCK == 0:
            self._budget.check()
            if self._steps >= tuning.CENSUS_STEPS:
                raise NoCensus

    def _first_steps(self, *, every_start: bool) -> list[tuple[Streak, _State]]:
        """Without `every_start`, later walks avoid the streaks that earlier ones began with."""
        ways = []
        for home, leaving in enumerate(self._leaving):
            if firsts := [streak for streak in leaving if streak.uses & self._start]:
                ways += self._walks(home, firsts)
                if not every_start:
                    self._leaving[home] = [streak for streak in leaving if streak not in firsts]
        return ways

    def _walks(self, home: int, firsts: list[Streak]) -> list[tuple[Streak, _State]]:
        """The walks that leave this junction by one of these streaks, and come back to it."""
        streaks, guards, end = self._all, self._all.guards, _State([])
        outline, days = streaks.kinds[OFF] | streaks.days, streaks.days & ~guards
        moves = [sorted({(s.uses & outline, s.target) for s in way}) for way in self._leaving]
        kinds = [sorted({streak.kind for streak in way}) for way in self._leaving]

        @cache
        def closes(part: int, junction: int) -> bool:
            """Whether a walk can get home with just these days and days off, on any shifts."""
            self._step()
            if part & guards != outline & guards or part & ~guards == 0:
                return part == outline & guards and junction == home
            if self._coverable[OFF](part & streaks.kinds[OFF]):
                for uses, target in moves[junction]:
                    if (left := part - uses) & guards == part & guards and closes(left, target):
                        return True
            return False

        @cache
        def fitting(junction: int, kind: int, part: int) -> list[Streak]:
            return [s for s in self._leaving[junction] if s.kind == kind and self._fits(s, part)]

        def ways_on(stock: int, options: list[Streak]) -> list[tuple[Streak, _State]]:
            return [
                (streak, state)
                for streak in options
                if (left := stock - streak.uses) & guards == guards
                and closes(left & outline, streak.target)
                and (state := after(left, streak.target))
            ]

        @cache
        def after(stock: int, junction: int) -> _State | None:
            if not stock & days:
                return end if streaks.used_up(stock) else None
            self._step()
            ways = []
            for kind in kinds[junction]:
                if options := fitting(junction, kind, stock & streaks.kinds[kind]):
                    ways += ways_on(stock, options)
            return _State(ways) if ways else None

        return ways_on(streaks.stock, firsts)

    def _fits(self, streak: Streak, stock: int) -> bool:
        field = self._all.kinds[streak.kind]
        return self._coverable[streak.kind]((stock & field) - (streak.uses & field))

    def _cover_test(self, kind: int) -> Callable[[int], bool]:
        """Whether streaks of this kind, in any order, add up to what is left of its demand."""
        field = self._all.kinds[kind]
        guards = self._all.guards & field
        shapes = sorted({s.uses & field for way in self._all.leaving for s in way}, reverse=True)
        over = {
            c & ~guards: [shape for shape in shapes if shape & c] for c in self._all.columns[kind]
        }

        @cache
        def coverable(part: int) -> bool:
            if part & guards != guards or part == guards:
                return part == guards
            self._step()
            first_open = next(column for column in over if part & column)
            return any(coverable(part - shape) for shape in over[first_open])

        return coverable


def _cells(path: Sequence[Streak]) -> Cells:
    cells = tuple(streak.kind for streak in path for _ in range(streak.length))
    return cells[-path[0].column :] + cells[: -path[0].column]
