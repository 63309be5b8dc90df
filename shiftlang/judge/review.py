"""A saved answer under review: a design, a rota, or a design and its rota."""

from dataclasses import dataclass
from fractions import Fraction

from shiftlang.judge.curve import ClockCover
from shiftlang.judge.design import PlanVerdict, judge_plan
from shiftlang.judge.figures import Better, Figure
from shiftlang.judge.judge import Violation
from shiftlang.judge.report import Report
from shiftlang.model.design import Design, Plan
from shiftlang.model.result import Level, ObjectiveValue


@dataclass(frozen=True)
class Review:
    """`plan` and `plan_verdict` are there for a design, and `report` for a rota."""

    plan: Plan | None = None
    plan_verdict: PlanVerdict | None = None
    report: Report | None = None

    @staticmethod
    def of(design: Design | None, plan: Plan | None, report: Report | None = None) -> "Review":
        """It judges the plan, where there is one."""
        return Review(plan, judge_plan(design, plan) if design and plan else None, report)

    @property
    def violations(self) -> tuple[Violation, ...]:
        of_design = self.plan_verdict.violations if self.plan_verdict else ()
        return of_design + (self.report.verdict.violations if self.report else ())

    @property
    def values(self) -> tuple[ObjectiveValue, ...]:
        of_design = self.plan_verdict.values if self.plan_verdict else ()
        return of_design + (self.report.verdict.values if self.report else ())

    @property
    def clock(self) -> ClockCover | None:
        if self.plan_verdict:
            return self.plan_verdict.clock
        return self.report.clock if self.report else None

    def levels(self, design: Design | None) -> tuple[Level, ...]:
        """A design's come first, with the rota's objectives that only add up shifts."""
        shared = {rule.span for rule in design.rota_objectives} if design else set()
        first = dict(self.plan_verdict.costs) if self.plan_verdict else {}
        then: dict[int, Fraction] = {}
        for term in self.report.terms if self.report else ():
            costs = first if term.rule.span in shared else then
            costs[term.priority] = costs.get(term.priority, 0) + term.cost
        ranked = (sorted(costs.items(), reverse=True) for costs in (first, then))
        return tuple(Level(*cost) for costs in ranked for cost in costs)

    @property
    def figures(self) -> tuple[Figure, ...]:
        of_design = _plan_figures(self.plan_verdict) if self.plan_verdict else ()
        return of_design + (self.report.figures if self.report else ())


def _plan_figures(verdict: PlanVerdict) -> tuple[Figure, ...]:
    return (
        Figure("shift_types", "Shift types", verdict.shift_types, Better.LESS),
        Figure("shortage_hours", "Shortage", verdict.shortage_hours, Better.LESS, "h"),
        Figure("excess_hours", "Excess", verdict.excess_hours, Better.LESS, "h"),
        Figure("variation", "Variation", verdict.variation, Better.LESS),
        Figure("design_shifts", "Shifts in the week", verdict.shifts, Better.NEITHER),
        Figure("design_hours", "Hours in the week", verdict.hours, Better.NEITHER, "h"),
        Figure("workers_needed", "Workers needed", verdict.workers_needed, Better.NEITHER),
        Figure("duties_per_week", "Duties a week", verdict.duties, Better.NEITHER),
    )
