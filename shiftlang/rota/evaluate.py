"""What tallies come to on given cells, to steer a search. The judge has the last word."""

from collections import Counter
from typing import assert_never

from shiftlang.model.rules import OFF, DaySet
from shiftlang.rota.problem import Problem
from shiftlang.rota.tally import (
    BlockOrder,
    Cells,
    Constraint,
    Counted,
    Days,
    Either,
    Tally,
    Total,
    WeekendGap,
)


class Evaluation:
    """A set of days is the bits of a number, so that a pattern is sought on all days at once."""

    def __init__(self, problem: Problem, cells: Cells) -> None:
        self._problem, self._cells = problem, cells
        self._days_in: dict[tuple[int, DaySet], int] = {}

    def holds(self, constraint: Constraint, cycle: int) -> bool:
        match constraint:
            case Either():
                return any(all(self.holds(c, cycle) for c in each) for each in constraint.options)
            case BlockOrder():
                lengths, size = self._block_lengths(cycle), len(constraint.lengths)
                laps, turns = constraint.lengths * (len(lengths) // size + 1), range(size)
                return any(lengths == laps[turn : turn + len(lengths)] for turn in turns) and (
                    len(lengths) % size == 0
                )
            case Tally() if constraint.multiple_of > 1:
                (value,) = self.sums(constraint, cycle)
                return not constraint.units(value) and value % constraint.multiple_of == 0
            case Tally() | WeekendGap() | Total():
                return not self.units(constraint, cycle)
        assert_never(constraint)

    def valid(self) -> bool:
        return all(
            self.holds(constraint, cycle)
            for requirement in self._problem.requirements
            for constraint in requirement.constraints
            for cycle in requirement.cycles or [0]
        )

    def costs(self) -> tuple[int, ...]:
        problem = self._problem
        costs = dict.fromkeys(problem.scales, 0)
        for goal in problem.goals:
            costs[goal.priority] += max(
                sum(
                    problem.whole_price(goal, counted) * self.units(counted, cycle)
                    for counted in view
                    for cycle in goal.cycles or [0]
                )
                for view in goal.views
            )
        return tuple(costs.values())

    def units(self, counted: Counted, cycle: int) -> int:
        sums = Counter(self.sums(counted, cycle))
        return sum(counted.units(value) * windows for value, windows in sums.items())

    def sums(self, counted: Counted, cycle: int) -> list[int]:
        """One for each window."""
        if isinstance(counted, WeekendGap):
            return [counted.value(self._problem.cycle_of(self._cells, cycle))]
        if isinstance(counted, Total):
            parts = ((part, each) for part in counted.parts for each in part.cycles or [0])
            return [sum(part.weight * self.units(part.counted, each) for part, each in parts)]
        at_anchors = self.at_anchors(counted, cycle)
        return [sum(at_anchors)] if counted.pooled else at_anchors

    def at_anchors(self, tally: Tally, cycle: int) -> list[int]:
        anchors = range(tally.first, self._problem.rotations[cycle].days, tally.step)
        sums = [0] * len(anchors)
        for days, offset, weight in tally.terms:
            if found := self._occurrences(days, offset, cycle):
                bits = f"{found:0{anchors.stop}b}"[::-1][anchors.start :: anchors.step]
                sums = [n + weight if bit == "1" else n for n, bit in zip(sums, bits, strict=True)]
        return sums

    def _occurrences(self, days: Days, offset: int, cycle: int) -> int:
        """The days from which the pattern begins `offset` days later."""
        length = self._problem.rotations[cycle].days
        found = (1 << length) - 1
        for later, day in enumerate(days, offset):
            if (cycle, day) not in self._days_in:
                twice = self._problem.cycle_of(self._cells, cycle) * 2
                self._days_in[cycle, day] = int("".join("01"[k in day] for k in twice[::-1]), 2)
            found &= self._days_in[cycle, day] >> later % length
        return found

    def _block_lengths(self, cycle: int) -> tuple[int, ...]:
        marks = "".join("w-"[kind == OFF] for kind in self._problem.cycle_of(self._cells, cycle))
        first, _, others = marks.partition("-")
        return tuple(len(block) for block in f"{others}{first}".split("-") if block and others)
