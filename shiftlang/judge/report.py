"""All that there is to say of one rota, as data and as labelled tables for any output."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from shiftlang.judge.cover import Cover, cover
from shiftlang.judge.curve import ClockCover, rota_cover
from shiftlang.judge.figures import Figure, cycle_figures, pooled
from shiftlang.judge.judge import Verdict, cost_of, judge
from shiftlang.judge.staff_report import StaffReport, figures_table, staff_report
from shiftlang.judge.tables import ReportTable, entry, exact
from shiftlang.judge.walk import settled, worked_cycles
from shiftlang.judge.words import staffs_text
from shiftlang.judge.workforce import Workforce
from shiftlang.model.defaults import is_default
from shiftlang.model.rules import Objective, Rule
from shiftlang.model.spec import Rota, Spec


@dataclass(frozen=True)
class ScoredRule:
    """An objective with its measure, or a soft rule with the amount by which it is missed.

    `staffs` names those that it is about, and is empty for all.
    """

    rule: Rule
    staffs: str
    value: Fraction
    priority: int
    weight: Fraction
    cost: Fraction
    by_default: bool = False

    @property
    def label(self) -> str:
        label = self.rule.name
        if isinstance(self.rule, Objective):
            label = f"{'maximize' if self.rule.maximize else 'minimize'} {label}"
        remark = "by default" if self.by_default else self.staffs
        return f"{label} ({remark})" if remark else label


@dataclass(frozen=True)
class Report:
    """`spec` is settled by the rota. `cover` and `figures` are those of all the staffs together.

    `clock` is the cover by time of day, where the spec has a curve.
    """

    spec: Spec
    rota: Rota
    verdict: Verdict
    staffs: tuple[StaffReport, ...]
    cover: Cover
    figures: tuple[Figure, ...]
    terms: tuple[ScoredRule, ...]
    workforce: Workforce
    clock: ClockCover | None = None

    @property
    def people(self) -> int:
        return self.workforce.people

    @property
    def crews(self) -> int:
        return sum(staff.crews.fewest for staff in self.spec.staffs)

    @property
    def terms_table(self) -> ReportTable:
        return terms_table(self.terms)

    @property
    def figures_table(self) -> ReportTable:
        return figures_table("Figures", self.figures)


def report(spec: Spec, rota: Rota) -> Report:
    """The verdict on a rota, with its cover and figures. A design must be `rostered` first."""
    spec = settled(spec, rota)
    cycles, verdict = worked_cycles(spec, rota), judge(spec, rota)
    figures = {worked: cycle_figures(worked) for worked in cycles}
    staffs = []
    for staff, rows in zip(spec.staffs, rota.by_staff, strict=True):
        own = [worked for worked in cycles if worked.cycle.staff is staff]
        own_figures = pooled([figures[worked] for worked in own])
        staffs.append(staff_report(spec, staff, own, rows, own_figures, verdict.violations))
    together = staffs[0].cover if len(staffs) == 1 else cover(spec, spec.staffs, cycles)
    soft, values = (rule for rule in spec.rules if rule.soft), (v.value for v in verdict.values)
    workforce, terms = Workforce(spec, cycles), scored_rules(spec, zip(soft, values, strict=True))
    clock = rota_cover(spec, cycles) if spec.curve else None
    every = pooled(list(figures.values())) + workforce.figures + (clock.figures if clock else ())
    return Report(spec, rota, verdict, tuple(staffs), together, every, terms, workforce, clock)


def scored_rules(spec: Spec, values: Iterable[tuple[Rule, Fraction]]) -> tuple[ScoredRule, ...]:
    terms = []
    for rule, value in values:
        assert rule.soft
        staffs, cost = staffs_text(spec, rule.staffs), cost_of(rule, value)
        priced = rule.soft.priority, rule.soft.weight, cost
        terms.append(ScoredRule(rule, staffs, value, *priced, is_default(spec, rule)))
    return tuple(terms)


def terms_table(terms: Iterable[ScoredRule]) -> ReportTable:
    rows = tuple(
        (term.label, entry(term.value), term.priority, exact(term.weight), entry(term.cost))
        for term in terms
    )
    header = ("Objective or soft rule", "Value", "Priority", "Weight", "Cost")
    return ReportTable("Objectives and soft rules", header, rows)
