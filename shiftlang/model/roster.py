"""Turn a design spec and a plan for it into an ordinary rota spec."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import assert_never

from shiftlang.diagnostics import input_error
from shiftlang.model import rules
from shiftlang.model.design import Plan
from shiftlang.model.pay import ShiftPay
from shiftlang.model.rules import OFF, Bound, DaySet, Pattern, Rule
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff


def rostered(spec: Spec, plan: Plan) -> Spec:
    """The plan's shift types become the shifts, and its workers their exact demand."""
    design = spec.design
    assert design is not None
    old_codes = {(c.start, c.minutes): code for code, c in enumerate(design.candidates, 1)}
    kept: list[int] = []
    demand = []
    for code, shift in enumerate(plan.shifts, 1):
        old = old_codes.get((shift.start, shift.minutes))
        if old is None or old in kept:
            problem = "fits no template" if old is None else "is listed twice"
            raise input_error(f"Shift type {shift.described} {problem}.", design.demand_span)
        kept.append(old)
        bounds = tuple(Bound(Fraction(n), Fraction(n)) for n in shift.workers)
        demand.append(
            rules.Demand(
                span=design.demand_span, label=shift.name, day=frozenset({code}), bounds=bounds
            )
        )
    spec = narrowed(spec, kept)
    shifts = (replace(s, name=own.name) for s, own in zip(spec.shifts, plan.shifts, strict=True))
    return replace(spec, shifts=tuple(shifts), rules=(*demand, *spec.rules), design=None)


def narrowed(spec: Spec, kept: Sequence[int]) -> Spec:
    """The spec with only the shifts of these codes, in this order. It has no variants."""
    codes = list(enumerate([OFF, *kept]))

    def narrow(day: DaySet) -> DaySet:
        return frozenset(new for new, old in codes if old in day)

    return replace(
        spec,
        staffs=tuple(renumbered_staff(staff, narrow) for staff in spec.staffs),
        shifts=tuple(spec.shifts[code - 1] for code in kept),
        rules=tuple(renumbered(rule, narrow) for rule in spec.rules),
    )


def renumbered(rule: Rule, narrow: Callable[[DaySet], DaySet]) -> Rule:
    def pattern(old: Pattern) -> Pattern:
        return replace(old, days=tuple(map(narrow, old.days)))

    match rule:
        case rules.Demand():
            return replace(rule, day=narrow(rule.day))
        case rules.Block() | rules.BlockEdge() | rules.Fix() | rules.CyclePattern():
            return replace(rule, days=tuple(map(narrow, rule.days)))
        case rules.Forbid():
            return replace(rule, pattern=pattern(rule.pattern))
        case rules.Rest():
            return replace(rule, after=rule.after and pattern(rule.after))
        case rules.Bounded() | rules.Objective():
            counted = rule.measure.pattern and pattern(rule.measure.pattern)
            return replace(rule, measure=replace(rule.measure, pattern=counted))
        case rules.OneOf():
            return replace(rule, options=tuple(renumbered(each, narrow) for each in rule.options))
        case rules.Relief():
            return replace(rule, shifts=narrow(rule.shifts))
        case rules.RestWithin() | rules.RestInWindow() | rules.WeeklyRest() | rules.RecurringRest():
            return rule
        case rules.SameShift() | rules.Blocks() | rules.Order() | rules.Duties() | rules.Closed():
            return rule
    assert_never(rule)


def day_sets(rule: Rule) -> list[DaySet]:
    """Every set of days that the rule names."""
    found: list[DaySet] = []

    def note(day: DaySet) -> DaySet:
        found.append(day)
        return day

    renumbered(rule, note)
    return found


def renumbered_staff(staff: Staff, narrow: Callable[[DaySet], DaySet]) -> Staff:
    pay = (replace(p, shifts=narrow(p.shifts)) if isinstance(p, ShiftPay) else p for p in staff.pay)
    return replace(staff, pay=tuple(pay))
