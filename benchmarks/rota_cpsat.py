"""A CP-SAT model of a rota to compare with: one Boolean for each day and kind of day.

It gets the same lowered rules as clingo, the implied count of days off included, and both cores.
"""

from ortools.sat.python import cp_model

from shiftlang.model.result import Status
from shiftlang.model.spec import Rota, Spec
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.problem import Problem
from shiftlang.rota.tally import Counted, Days, Tally, WeekendGap, weeks_in

_STATUSES = {
    cp_model.OPTIMAL: Status.OPTIMAL,
    cp_model.FEASIBLE: Status.FEASIBLE,
    cp_model.INFEASIBLE: Status.INFEASIBLE,
}


class _Model:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.model = cp_model.CpModel()
        kinds = range(problem.kinds)
        self.cells = [[self.model.new_bool_var("") for _ in kinds] for _ in range(problem.cycle)]
        self._matches: dict[tuple[Days, int], cp_model.IntVar] = {}
        for day in self.cells:
            self.model.add_exactly_one(day)
        for constraint in problem.constraints():
            if not isinstance(constraint, Tally) or constraint.multiple_of > 1:
                raise ValueError("the comparison model takes no `order` and no least weekend gap")
            self._require(constraint)
        objective = 0
        for priority in problem.scales:
            goals = [goal for goal in problem.goals if goal.priority == priority]
            spans = (problem.cost_range(goal, goal.views[0]) for goal in goals)
            objective *= 1 + sum(most - least for least, most in spans)
            for goal in goals:
                objective += sum(
                    problem.whole_price(goal, c) * self._units(c) for c in goal.views[0]
                )
        if problem.goals:
            self.model.minimize(objective)

    def _differences(self, days: Days, start: int) -> list[cp_model.LiteralT]:
        """Literals of which one holds just where the pattern does not occur."""
        literals: list[cp_model.LiteralT] = []
        for offset, allowed in enumerate(days):
            cell = self.cells[(start + offset) % self.problem.cycle]
            if len(allowed) == 1:
                literals.append(~cell[min(allowed)])
            else:
                literals += [cell[kind] for kind in range(len(cell)) if kind not in allowed]
        return literals

    def _match(self, days: Days, start: int) -> cp_model.LinearExprT:
        start %= self.problem.cycle
        if len(days) == 1:
            return sum(self.cells[start][kind] for kind in days[0])
        if (days, start) not in self._matches:
            match = self._matches[days, start] = self.model.new_bool_var("")
            differences = self._differences(days, start)
            self.model.add_bool_or([*differences, match])
            self.model.add_bool_and([~literal for literal in differences]).only_enforce_if(match)
        return self._matches[days, start]

    def _sums(self, tally: Tally) -> list[cp_model.LinearExprT]:
        sums = [
            sum(term.weight * self._match(term.days, anchor + term.offset) for term in tally.terms)
            for anchor in range(tally.first, self.problem.cycle, tally.step)
        ]
        return [sum(sums)] if tally.pooled else sums

    def _require(self, tally: Tally) -> None:
        if tally.ban:
            for anchor in range(tally.first, self.problem.cycle, tally.step):
                for term in tally.terms:
                    self.model.add_bool_or(self._differences(term.days, anchor + term.offset))
            return
        least, most = tally.reach(self.problem.cycle)
        low = least if tally.low is None else tally.low
        for total in self._sums(tally):
            self.model.add_linear_constraint(total, low, most if tally.high is None else tally.high)

    def _units(self, counted: Counted) -> cp_model.LinearExprT:
        if not counted.unbounded:
            raise ValueError("the comparison model takes objectives, but no soft bounds")
        return self._gap(counted) if isinstance(counted, WeekendGap) else self._sums(counted)[0]

    def _gap(self, gap: WeekendGap) -> cp_model.IntVar:
        weeks = weeks_in(self.problem.cycle)
        longest = self.model.new_int_var(0, weeks, "")
        runs = [self.model.new_int_var(0, weeks, "") for _ in range(weeks)]
        for week, run in enumerate(runs):
            free = self._match((frozenset({0}),) * 2, gap.first + 7 * week)
            self.model.add(run >= runs[week - 1] + 1 - (weeks + 1) * free)
            self.model.add(longest >= run)
        return longest


def solve_with_cpsat(spec: Spec, seconds: float) -> tuple[Status, Rota | None]:
    model = _Model(lower(spec))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 2
    status = _STATUSES.get(solver.solve(model.model), Status.UNKNOWN)
    if status not in (Status.OPTIMAL, Status.FEASIBLE):
        return status, None
    return status, spec.rota([[solver.value(x) for x in day].index(1) for day in model.cells])
