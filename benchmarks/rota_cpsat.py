"""A CP-SAT model of a rota to compare with: one Boolean for each day and kind of day.

It gets the same lowered rules as clingo, soft bounds and the implied count of days off included.
"""

from collections.abc import Sequence

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import IntVar, LinearExprT, LiteralT

from shiftlang.model.result import Status
from shiftlang.model.spec import Rota, Spec
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.problem import Goal, Problem
from shiftlang.rota.tally import (
    OFF_DAY,
    Constraint,
    Counted,
    Days,
    Either,
    Tally,
    Total,
    WeekendGap,
    weeks_in,
)

_STATUSES = {
    cp_model.OPTIMAL: Status.OPTIMAL,
    cp_model.FEASIBLE: Status.FEASIBLE,
    cp_model.INFEASIBLE: Status.INFEASIBLE,
}
_add_up = cp_model.LinearExpr.sum


class _Model:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.model = cp_model.CpModel()
        kinds = range(problem.kinds)
        self.cells = [[self.model.new_bool_var("") for _ in kinds] for _ in range(problem.days)]
        self._matches: dict[tuple[Days, int, int], IntVar] = {}
        for day in self.cells:
            self.model.add_exactly_one(day)
        for requirement in problem.requirements:
            for constraint in requirement.constraints:
                for cycle in requirement.cycles or [0]:
                    self._require(constraint, cycle, [])
        objective: LinearExprT = 0
        for priority, (least, most) in zip(problem.scales, problem.cost_ranges, strict=True):
            costs = [self._cost(goal) for goal in problem.goals if goal.priority == priority]
            objective = objective * (1 + most - least) + _add_up(costs)
        if problem.goals:
            self.model.minimize(objective)

    def _cell(self, cycle: int, day: int) -> list[IntVar]:
        return self.cells[self.problem.starts[cycle] + day % self.problem.rotations[cycle].days]

    def _differences(self, days: Days, cycle: int, start: int) -> list[LiteralT]:
        """Literals of which one holds just where the pattern does not occur."""
        literals: list[LiteralT] = []
        for day, allowed in enumerate(days, start):
            cell = self._cell(cycle, day)
            if len(allowed) == 1:
                literals.append(~cell[min(allowed)])
            else:
                literals += [cell[kind] for kind in range(len(cell)) if kind not in allowed]
        return literals

    def _match(self, days: Days, cycle: int, start: int) -> LinearExprT:
        if len(days) == 1:
            return _add_up([self._cell(cycle, start)[kind] for kind in days[0]])
        key = days, cycle, start % self.problem.rotations[cycle].days
        if key not in self._matches:
            match = self._matches[key] = self.model.new_bool_var("")
            differences = self._differences(days, cycle, start)
            self.model.add_bool_or([*differences, match])
            self.model.add_bool_and([~literal for literal in differences]).only_enforce_if(match)
        return self._matches[key]

    def _anchors(self, tally: Tally, cycle: int) -> range:
        return range(tally.first, self.problem.rotations[cycle].days, tally.step)

    def _sums(self, counted: Counted, cycle: int) -> list[LinearExprT]:
        if isinstance(counted, WeekendGap):
            return [self._gap(counted, cycle)]
        if isinstance(counted, Total):
            return [_add_up([p.weight * self._units(p.counted, p.cycles) for p in counted.parts])]
        sums = [
            _add_up([t.weight * self._match(t.days, cycle, at + t.offset) for t in counted.terms])
            for at in self._anchors(counted, cycle)
        ]
        return [_add_up(sums)] if counted.pooled else sums

    def _require(self, constraint: Constraint, cycle: int, when: list[LiteralT]) -> None:
        if isinstance(constraint, Either):
            chosen = [self.model.new_bool_var("") for _ in constraint.options]
            self.model.add_bool_or(chosen).only_enforce_if(when)
            for option, holds in zip(constraint.options, chosen, strict=True):
                for each in option:
                    self._require(each, cycle, [holds])
        elif isinstance(constraint, Tally) and constraint.ban:
            for anchor in self._anchors(constraint, cycle):
                for term in constraint.terms:
                    differences = self._differences(term.days, cycle, anchor + term.offset)
                    self.model.add_bool_or(differences).only_enforce_if(when)
        elif isinstance(constraint, Counted) and getattr(constraint, "multiple_of", 1) == 1:
            for total in self._sums(constraint, cycle):
                self._bound(total, constraint, 0, when)
        else:
            raise ValueError("the comparison model takes no `order`")

    def _bound(
        self, total: LinearExprT, bounds: Counted, slack: LinearExprT, when: list[LiteralT]
    ) -> None:
        if bounds.low is not None:
            self.model.add(total + slack >= bounds.low).only_enforce_if(when)
        if bounds.high is not None:
            self.model.add(total - slack <= bounds.high).only_enforce_if(when)

    def _units(self, counted: Counted, cycles: Sequence[int]) -> LinearExprT:
        sums = [total for cycle in cycles or [0] for total in self._sums(counted, cycle)]
        if counted.unbounded:
            return _add_up(sums)
        most = max(map(counted.units, counted.reach(self.problem.length(cycles))))
        misses = [self.model.new_int_var(0, most, "") for _ in sums]
        for total, miss in zip(sums, misses, strict=True):
            self._bound(total, counted, counted.per * miss, [])
            # Whether a shift type is unused earns a reward, and so must not be overstated.
            if isinstance(counted, Total) and (counted.low, counted.high, most) == (1, None, 1):
                self.model.add(total == 0).only_enforce_if(miss)
        return _add_up(misses)

    def _cost(self, goal: Goal) -> LinearExprT:
        views = [
            _add_up([self.problem.whole_price(goal, c) * self._units(c, goal.cycles) for c in view])
            for view in goal.views
        ]
        if len(views) == 1:
            return views[0]
        ends = [end for view in goal.views for end in self.problem.cost_range(goal, view)]
        dearest = self.model.new_int_var(min(ends), max(ends), "")
        self.model.add_max_equality(dearest, views)
        return dearest

    def _gap(self, gap: WeekendGap, cycle: int) -> IntVar:
        """At least the gap, which will do for a maximum or a cost."""
        weeks = weeks_in(self.problem.rotations[cycle].days)
        longest = self.model.new_int_var(0, weeks, "")
        runs = [self.model.new_int_var(0, weeks, "") for _ in range(weeks)]
        for week, run in enumerate(runs):
            free = self._match((OFF_DAY, OFF_DAY), cycle, gap.first + 7 * week)
            self.model.add(run >= runs[week - 1] + 1 - (weeks + 1) * free)
            self.model.add(longest >= run)
        return longest


def solve_with_cpsat(spec: Spec, seconds: float, workers: int) -> tuple[Status, Rota | None]:
    """The spec must have fixed numbers of crews."""
    model = _Model(lower(spec))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    status = _STATUSES.get(solver.solve(model.model), Status.UNKNOWN)
    if status not in (Status.OPTIMAL, Status.FEASIBLE):
        return status, None
    return status, spec.rota([[solver.value(x) for x in day].index(1) for day in model.cells])
