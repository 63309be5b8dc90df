"""Every way in which a few crews can meet an exact demand: a search over runs, with a memory.

Where block lengths must add up just so, clingo and branch and bound both need very long to show
that there are no more rotas. Here a state is only the demand that is left, and it is dropped once
one shift's runs cannot cover their part, or the days off cannot close the cycle. Like the guide,
the census gives starts, bounds and counts, and no rota is shown before clingo confirms it.
"""

import gc
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from operator import add
from typing import NamedTuple

from shiftlang.engine.budget import Budget
from shiftlang.model.rules import OFF
from shiftlang.rota.problem import Problem
from shiftlang.rota.stages.choices import Lengths
from shiftlang.rota.stages.runs import Run, Runs, TooMany
from shiftlang.rota.tally import Cells

_MOST_STEPS = 500_000
_STEPS_PER_CHECK = 2_000


class Sample(NamedTuple):
    costs: tuple[int, ...]
    cells: Cells


class _State:
    """`ways` lead on to the end of a walk, in `walks` ways in all. The end itself has none."""

    __slots__ = ("walks", "ways")

    def __init__(self, ways: list[tuple[Run, "_State"]]) -> None:
        self.ways = ways
        self.walks: int = 0 if ways else 1
        for _, state in ways:
            self.walks += state.walks


# For each list of block lengths, the least costs and the runs that have them.
_Bests = dict[Lengths, tuple[tuple[int, ...], tuple[Run, ...]]]


@contextmanager
def _without_collector() -> Iterator[None]:
    """The garbage collector would go through the growing tables again and again, for nothing."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class Census:
    """It answers one question, and raises TooMany where it does not apply or takes too long."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._budget = budget
        self._levels = len(problem.scales) or 1
        self._runs = runs = Runs(problem, budget)
        self._steps_left = _MOST_STEPS
        self._covers = {runs.guards & field: True for field in runs.fields}
        self._shapes = [
            {
                column: sorted({run.uses & field for run in runs.over(column)}, reverse=True)
                for column in columns
            }
            for field, columns in zip(runs.fields, runs.columns, strict=True)
        ]
        self._leaving = [
            [run for run in way if run.kind == OFF or self._fits(run, runs.stock)]
            for way in runs.leaving
        ]
        # Each walk begins with a run off that covers the day on which the fewest crews are off.
        self._crews_off, self._anchor = min(
            (crews, runs.columns[OFF][day])
            for (kind, day), crews in runs.demand.items()
            if kind == OFF and crews
        )

    @_without_collector()
    def count(self) -> int:
        """Where demand has no common factor, no rota repeats itself, so each has as many walks."""
        if not self._runs.exact or math.gcd(*self._runs.demand.values()) > 1:
            raise TooMany
        root = self._root(every_start=True)
        # A run that is longer than a row can hold several of the days off that begin a walk.
        one_day = self._anchor & -self._anchor
        ways = root.ways if root else []
        starts = sum((run.uses & self._anchor) // one_day * state.walks for run, state in ways)
        return starts // self._crews_off

    @_without_collector()
    def samples(self, *, ordered: bool) -> list[Sample]:
        """A cheapest walk for each class or order, cheapest first. An order may come up again."""
        known: dict[_State, _Bests] = {}

        def bests(state: _State) -> _Bests:
            """The first length is that of the block under way."""
            if not state.ways:
                return {(0,): ((0,) * self._levels, ())}
            if state not in known:
                table = known[state] = {}
                for run, after in state.ways:
                    for lengths, (costs, path) in bests(after).items():
                        self._step()
                        if run.kind != OFF:
                            key = lengths[0] + run.length, *lengths[1:]
                        else:
                            key = 0, *(lengths if ordered else sorted(lengths, reverse=True))
                        total = tuple(map(add, costs, run.costs)) if any(run.costs) else costs
                        if key not in table or total < table[key][0]:
                            table[key] = total, (run, *path)
            return known[state]

        root = self._root(every_start=False)
        by_lengths = sorted(bests(root).items(), reverse=True) if root else []
        by_cost = sorted((best for _, best in by_lengths), key=lambda best: best[0])
        return [Sample(costs, _cells(path)) for costs, path in by_cost]

    def _step(self) -> None:
        self._steps_left -= 1
        if self._steps_left % _STEPS_PER_CHECK == 0:
            self._budget.check()
            if self._steps_left <= 0:
                raise TooMany

    def _root(self, *, every_start: bool) -> _State | None:
        """Without `every_start`, later walks avoid the runs that earlier ones began with."""
        ways = []
        for home, leaving in enumerate(self._leaving):
            if any(run.uses & self._anchor for run in leaving):
                state = self._walks_from(home)
                ways += state.ways if state else []
                if not every_start:
                    self._leaving[home] = [run for run in leaving if not run.uses & self._anchor]
        return _State(ways) if ways else None

    def _walks_from(self, home: int) -> _State | None:
        runs, closes, end = self._runs, self._closing_test(home), _State([])
        guards, outline, days = runs.guards, runs.outline, runs.days & ~runs.guards
        seen: list[dict[int, _State | None]] = [{} for _ in self._leaving]
        # By junction and kind: the runs, and those of them that fit each part of the stock.
        menus = [
            [
                (field, of_kind, dict[int, list[Run]]())
                for kind, field in enumerate(runs.fields)
                if (of_kind := [run for run in way if run.kind == kind])
            ]
            for way in self._leaving
        ]

        def after(stock: int, junction: int) -> _State | None:
            if not stock & days:
                return end if runs.used_up(stock) else None
            self._step()
            ways = []
            for field, of_kind, fitting in menus[junction]:
                if (menu := fitting.get(stock & field)) is None:
                    menu = fitting[stock & field] = [r for r in of_kind if self._fits(r, stock)]
                for run in menu:
                    left = stock - run.uses
                    if left & guards == guards and closes(left & outline, run.target):
                        states = seen[run.target]
                        if left not in states:
                            states[left] = after(left, run.target)
                        if state := states[left]:
                            ways.append((run, state))
            return _State(ways) if ways else None

        firsts = (run for run in self._leaving[home] if run.uses & self._anchor)
        ways = [
            (run, state)
            for run in firsts
            if closes(runs.stock - run.uses & outline, run.target)
            and (state := after(runs.stock - run.uses, run.target))
        ]
        return _State(ways) if ways else None

    def _closing_test(self, home: int) -> Callable[[int, int], bool]:
        """Whether a walk can get home with just these days off and days, whatever its shifts."""
        outline, off = self._runs.outline, self._runs.fields[OFF]
        guards = self._runs.guards & outline
        moves = [sorted({(run.uses & outline, run.target) for run in way}) for way in self._leaving]
        known = [{guards: junction == home} for junction in range(len(moves))]

        def closes(part: int, junction: int) -> bool:
            answer = known[junction].get(part)
            if answer is None:
                self._step()
                answer = False
                for uses, target in moves[junction]:
                    left = part - uses
                    possible = left & guards == guards and self._coverable(left & off, OFF)
                    if answer := possible and closes(left, target):
                        break
                known[junction][part] = answer
            return answer

        return closes

    def _fits(self, run: Run, stock: int) -> bool:
        field = self._runs.fields[run.kind]
        left, guards = (stock & field) - (run.uses & field), self._runs.guards & field
        return left & guards == guards and self._coverable(left, run.kind)

    def _coverable(self, part: int, kind: int) -> bool:
        """Whether runs of this kind, in any order, add up to its part of the stock."""
        answer = self._covers.get(part)
        if answer is None:
            self._step()
            guards = self._runs.guards & self._runs.fields[kind]
            answer = False
            for shape in next(s for column, s in self._shapes[kind].items() if part & column):
                left = part - shape
                if answer := left & guards == guards and self._coverable(left, kind):
                    break
            self._covers[part] = answer
        return answer


def _cells(path: Sequence[Run]) -> Cells:
    cells = tuple(run.kind for run in path for _ in range(run.length))
    return cells[-path[0].phase :] + cells[: -path[0].phase]
