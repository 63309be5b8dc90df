"""Write a problem as the facts that rota.lp reads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import assert_never

from shiftlang.diagnostics import Span
from shiftlang.model.rules import DaySet
from shiftlang.rota.lowering.blocks import work_block
from shiftlang.rota.problem import Goal, Problem
from shiftlang.rota.tally import (
    OFF_DAY,
    BlockOrder,
    Constraint,
    Counted,
    Days,
    Either,
    Tally,
    Total,
    WeekendGap,
    merged,
    weeks_in,
)

Cycles = tuple[int, ...]


@dataclass
class Group:
    """The facts of one rule, each with the pattern that it speaks of, if any."""

    span: Span
    note: str | None
    facts: list[tuple[str, Days | None]] = field(default_factory=list)


class Facts:
    """Rules are numbered from 1: first the problem's requirements, then its goals.

    A requirement in `watched` may be broken, and `broken(Rule)` then says so.
    """

    def __init__(self, problem: Problem, watched: Sequence[int] = ()) -> None:
        self.problem = problem
        self.groups: list[Group] = []
        self._scopes: dict[Cycles, int] = {}
        self._sets: dict[DaySet, int] = {}
        self._patterns: dict[tuple[int, DaySet], int] = {}
        self._tallies = count(1)
        self._options = count(len(problem.requirements) + len(problem.goals) + 1)
        for number, requirement in enumerate(problem.requirements, 1):
            self.groups.append(Group(requirement.span, requirement.note))
            if number not in watched:
                self._add(f"hard({number}).")
            for constraint in requirement.constraints:
                self._require(number, constraint, requirement.cycles)
        for number, goal in enumerate(problem.goals, len(problem.requirements) + 1):
            self.groups.append(Group(goal.span, goal.note))
            self._goal(number, goal)

    @property
    def heading(self) -> str:
        cycles = enumerate(zip(self.problem.starts, self.problem.rotations, strict=False))
        facts = [f"cycle({cycle},{first},{rotation.days})." for cycle, (first, rotation) in cycles]
        return " ".join([*facts, f"kind(0..{self.problem.kinds - 1})."])

    def text(self) -> str:
        return "\n".join([self.heading, *(fact for g in self.groups for fact, _ in g.facts)])

    def _add(self, fact: str, days: Days | None = None) -> None:
        self.groups[-1].facts.append((fact, days))

    def _scope(self, cycles: Cycles) -> int:
        if cycles not in self._scopes:
            number = self._scopes[cycles] = len(self._scopes) + 1
            self._add(" ".join(f"scope({number},{cycle})." for cycle in cycles))
        return self._scopes[cycles]

    def _pattern(self, days: Days, cycles: Cycles) -> int:
        """Patterns share their prefixes. The empty one of a scope is its number, negated."""
        pattern = -self._scope(cycles)
        for length, day in enumerate(days, 1):
            if day not in self._sets:
                self._sets[day] = len(self._sets) + 1
                self._add(" ".join(f"member({len(self._sets)},{k})." for k in sorted(day)), (day,))
            key = pattern, day
            if key not in self._patterns:
                self._patterns[key] = number = len(self._patterns) + 1
                name = "opening" if pattern < 0 else "pattern"
                self._add(f"{name}({number},{abs(pattern)},{self._sets[day]}).", days[:length])
            pattern = self._patterns[key]
        return pattern

    def _require(self, rule: int, constraint: Constraint, cycles: Cycles) -> None:
        match constraint:
            case Tally(ban=True, step=1):
                for term in constraint.terms:
                    self._add(f"ban({rule},{self._pattern(term.days, cycles)}).", term.days)
            case Tally() | WeekendGap() | Total():
                self._add(f"keeps({rule},{self._sum(constraint, cycles)}).")
            case BlockOrder():
                self._order(rule, constraint, cycles)
            case Either():
                choice = next(self._options)
                self._add(f"choice({rule},{choice},{self._scope(cycles)}).")
                for option in constraint.options:
                    number = next(self._options)
                    self._add(f"option({choice},{number}).")
                    for each in option:
                        self._require(number, each, cycles)
            case _:
                assert_never(constraint)

    def _sum(self, counted: Counted, cycles: Cycles) -> int:
        """State a sum and its bounds, and give its number."""
        number, cycle = next(self._tallies), self.problem.length(cycles)
        ends = {"at_least": counted.low, "at_most": counted.high}
        bounds = "".join(f" {name}({number},{n})." for name, n in ends.items() if n is not None)
        match counted:
            case Total():
                self._add(f"total({number}).{bounds}")
                for part in counted.parts:
                    inner = self._units(part.counted, part.cycles)
                    self._add(f"part({number},{inner},{part.weight}).")
            case WeekendGap():
                weekend = self._pattern((OFF_DAY, OFF_DAY), cycles)
                self._add(f"tally({number},{self._scope(cycles)},0,{cycle}).{bounds}")
                self._add(f"gap({number},{weekend},{counted.first + 1},{weeks_in(cycle)}).")
            case Tally():
                head = f"tally({number},{self._scope(cycles)},{counted.first},{counted.step})."
                self._add(head + f" pooled({number})." * counted.pooled + bounds)
                if (factor := counted.multiple_of) > 1:
                    self._add(
                        f"multiple_of({number},{factor},{counted.reach(cycle)[1] // factor})."
                    )
                for days, offset, weight in merged(counted.terms, cycle):
                    pattern = self._pattern(days, cycles)
                    self._add(f"term({number},{pattern},{offset + len(days) - 1},{weight}).", days)
        return number

    def _units(self, counted: Counted, cycles: Cycles) -> int:
        """The same for a sum that may miss its bounds."""
        number = self._sum(counted, cycles)
        least, most = counted.reach(self.problem.length(cycles))
        ends = [(1, max(most, counted.high))] if counted.high is not None else []
        ends += [(-1, min(least, counted.low))] if counted.low is not None else []
        digits = [
            f"digit({number},{side},{value},{counted.per})."
            for side, end in ends
            for value in _digits(counted.units(end))
        ]
        if digits:
            self._add(" ".join(digits))
        return number

    def _order(self, rule: int, order: BlockOrder, cycles: Cycles) -> None:
        end = self.problem.work, OFF_DAY
        self._add(f"block_end({rule},{self._pattern(end, cycles)}).", end)
        for index, length in enumerate(order.lengths):
            days = work_block(self.problem.work, length).days
            before = (index - 1) % len(order.lengths)
            self._add(f"order({rule},{index},{before},{self._pattern(days, cycles)}).", days)

    def _goal(self, rule: int, goal: Goal) -> None:
        self._add(f"goal({rule},{goal.priority}).")
        for view, parts in enumerate(goal.views):
            for counted in parts:
                number = self._units(counted, goal.cycles)
                self._add(
                    f"price({rule},{view},{number},{self.problem.whole_price(goal, counted)})."
                )
        if len(goal.views) > 1:
            self._worst(rule, goal)

    def _worst(self, rule: int, goal: Goal) -> None:
        ranges = [self.problem.cost_range(goal, view) for view in goal.views]
        least, most = min(low for low, _ in ranges), max(high for _, high in ranges)
        unit = math.gcd(*(self.problem.whole_price(goal, c) for v in goal.views for c in v)) or 1
        digits = [f"worst_digit({rule},{unit * d})." for d in _digits((most - least) // unit)]
        views = f"view({rule},0..{len(goal.views) - 1})."
        self._add(" ".join([f"worst_of({rule},{least}).", views, *digits]))


def _digits(most: int) -> list[int]:
    return [1 << place for place in range(max(most, 0).bit_length())]
