"""Write a problem as the facts that rota.lp reads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from shiftlang.diagnostics import Span
from shiftlang.model.rules import DaySet
from shiftlang.rota.lowering.blocks import work_block
from shiftlang.rota.problem import (
    OFF_DAY,
    BlockOrder,
    Counted,
    Days,
    Goal,
    Problem,
    Tally,
    WeekendGap,
    weeks_in,
)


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
        self._sets: dict[DaySet, int] = {}
        self._patterns: dict[tuple[int, DaySet], int] = {}
        self._tallies = 0
        for number, requirement in enumerate(problem.requirements, 1):
            self.groups.append(Group(requirement.span, requirement.note))
            if number not in watched:
                self._add(f"hard({number}).")
            for constraint in requirement.constraints:
                if isinstance(constraint, BlockOrder):
                    self._order(number, constraint)
                elif isinstance(constraint, Tally) and constraint.ban and constraint.step == 1:
                    for term in constraint.terms:
                        self._add(f"ban({number},{self._pattern(term.days)}).", term.days)
                else:
                    self._counted(number, constraint)
        for number, goal in enumerate(problem.goals, len(problem.requirements) + 1):
            self.groups.append(Group(goal.span, goal.note))
            self._goal(number, goal)

    @property
    def heading(self) -> str:
        return f"cycle({self.problem.cycle}). kind(0..{self.problem.kinds - 1})."

    def text(self) -> str:
        return "\n".join([self.heading, *(fact for g in self.groups for fact, _ in g.facts)])

    def _add(self, fact: str, days: Days | None = None) -> None:
        self.groups[-1].facts.append((fact, days))

    def _pattern(self, days: Days) -> int:
        pattern = 0
        for length, day in enumerate(days, 1):
            if day not in self._sets:
                self._sets[day] = len(self._sets) + 1
                self._add(" ".join(f"member({len(self._sets)},{k})." for k in sorted(day)), (day,))
            key = pattern, day
            if key not in self._patterns:
                self._patterns[key] = number = len(self._patterns) + 1
                self._add(f"pattern({number},{pattern},{self._sets[day]}).", days[:length])
            pattern = self._patterns[key]
        return pattern

    def _counted(self, rule: int, counted: Counted) -> int:
        self._tallies += 1
        number, cycle = self._tallies, self.problem.cycle
        facts = []
        if isinstance(counted, WeekendGap):
            weekend = self._pattern((OFF_DAY, OFF_DAY))
            facts.append(f"tally({number},{rule},0,{cycle}).")
            facts.append(f"gap({number},{weekend},{counted.first + 1},{weeks_in(cycle)}).")
        else:
            facts.append(f"tally({number},{rule},{counted.first},{counted.step}).")
            if counted.pooled:
                facts.append(f"pooled({number}).")
            if counted.multiple_of > 1:
                most = counted.reach(cycle)[1] // counted.multiple_of
                facts.append(f"multiple_of({number},{counted.multiple_of},{most}).")
        if counted.low is not None:
            facts.append(f"at_least({number},{counted.low}).")
        if counted.high is not None:
            facts.append(f"at_most({number},{counted.high}).")
        self._add(" ".join(facts))
        if isinstance(counted, Tally):
            # Whole cycles are added so that no offset is negative; offsets must stay apart.
            earliest = min((term.offset for term in counted.terms), default=0)
            lead = -(earliest // cycle) * cycle if earliest < 0 else 0
            for term in counted.terms:
                ends = lead + term.offset + len(term.days) - 1
                pattern = self._pattern(term.days)
                self._add(f"term({number},{pattern},{ends},{term.weight}).", term.days)
        return number

    def _order(self, rule: int, order: BlockOrder) -> None:
        work = self.problem.work
        self._add(f"block_end({self._pattern((work, OFF_DAY))}).", (work, OFF_DAY))
        for index, length in enumerate(order.lengths):
            days = work_block(work, length).days
            before = (index - 1) % len(order.lengths)
            self._add(f"order({rule},{index},{before},{self._pattern(days)}).", days)

    def _goal(self, rule: int, goal: Goal) -> None:
        self._add(f"goal({rule},{goal.priority}).")
        cycle = self.problem.cycle
        for view, parts in enumerate(goal.views):
            for counted in parts:
                number = self._counted(rule, counted)
                facts = [f"price({number},{view},{self.problem.whole_price(goal, counted)})."]
                least, most = counted.reach(cycle)
                if counted.high is not None:
                    facts += [f"digit({number},1,{d})." for d in _digits(most - counted.high)]
                if counted.low is not None:
                    facts += [f"digit({number},-1,{d})." for d in _digits(counted.low - least)]
                self._add(" ".join(facts))
        if len(goal.views) > 1:
            self._worst(rule, goal)

    def _worst(self, rule: int, goal: Goal) -> None:
        ranges = [self.problem.cost_range(goal, view) for view in goal.views]
        least, most = min(low for low, _ in ranges), max(high for _, high in ranges)
        unit = math.gcd(*(self.problem.whole_price(goal, c) for v in goal.views for c in v)) or 1
        digits = [f"worst_digit({rule},{unit * d})." for d in _digits((most - least) // unit)]
        self._add(" ".join([f"worst_of({rule},{least}).", *digits]))


def _digits(most: int) -> list[int]:
    return [1 << place for place in range(max(most, 0).bit_length())]
