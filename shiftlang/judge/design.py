"""Judge a shift design from its shifts alone. Nothing here comes from the compiler."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from shiftlang.diagnostics import Span
from shiftlang.judge.curve import ClockCover, ClockDay, Stretch, joined_up
from shiftlang.judge.judge import Violation, values_and_costs
from shiftlang.judge.words import limit_missed, rounded_outside
from shiftlang.model.clock import DAY, FRIDAY, HOUR, WEEK, WEEKDAYS, number_text
from shiftlang.model.defaults import default_objectives
from shiftlang.model.design import Design, Plan
from shiftlang.model.measures import MeasureKind, Unit
from shiftlang.model.result import ObjectiveValue
from shiftlang.model.rules import Bounded, Closed, Duties, Objective, Rule

# The week by which workers are counted where no `duties` rule states one.
USUAL_WEEK = 40 * HOUR


@dataclass(frozen=True)
class PlanVerdict:
    """`values` has the default objectives first; `costs` go by falling priority.

    `workers_needed` is the paid hours divided by a week of `weekly_minutes`, and `duties` the
    shifts of each such worker: None where nobody works.
    """

    violations: tuple[Violation, ...]
    values: tuple[ObjectiveValue, ...]
    costs: dict[int, Fraction]
    clock: ClockCover
    shortage_hours: Fraction
    excess_hours: Fraction
    shift_types: int
    shifts: int
    variation: int
    hours: Fraction
    weekly_minutes: int
    workers_needed: Fraction
    duties: Fraction | None


def judge_plan(design: Design, plan: Plan) -> PlanVerdict:
    clock = _cover(design, plan)
    measures = _measures(plan, clock)
    shifts = int(measures[MeasureKind.SHIFTS])
    unpaid = {(each.start, each.minutes): each.unpaid for each in design.candidates}
    minutes = sum(
        (shift.minutes - unpaid.get((shift.start, shift.minutes), 0)) * sum(shift.workers)
        for shift in plan.shifts
    )
    violations = list(_misfits(design, plan))
    scored = []
    for rule in (*default_objectives(design), *design.rules):
        if isinstance(rule, Closed):
            violations.extend(_work_while_closed(rule, plan))
            continue
        value, message = _assess(rule, measures, minutes)
        if rule.soft:
            scored.append((rule, value))
        elif value:
            violations.append(_of_whole_design(rule.span, message))
    values, costs = values_and_costs(scored)
    week = next((r.weekly_minutes for r in design.rules if isinstance(r, Duties)), USUAL_WEEK)
    return PlanVerdict(
        violations=tuple(violations),
        values=values,
        costs=costs,
        clock=clock,
        shortage_hours=measures[MeasureKind.SHORTAGE],
        excess_hours=measures[MeasureKind.EXCESS],
        shift_types=int(measures[MeasureKind.SHIFT_TYPES]),
        shifts=shifts,
        variation=int(measures[MeasureKind.VARIATION]),
        hours=Fraction(minutes, HOUR),
        weekly_minutes=week,
        workers_needed=Fraction(minutes, week),
        duties=Fraction(shifts * week, minutes) if minutes else None,
    )


def _cover(design: Design, plan: Plan) -> ClockCover:
    cover = [0] * len(design.demand)
    for shift in plan.shifts:
        for day, workers in enumerate(shift.workers):
            start = day * DAY + shift.start
            for minute in range(start, start + shift.minutes, design.slot):
                cover[minute % WEEK // design.slot] += workers
    days = []
    for day, name in enumerate(WEEKDAYS):
        slots = enumerate(range(0, DAY, design.slot), day * DAY // design.slot)
        pieces = (Stretch(at, at + design.slot, design.demand[n], cover[n]) for n, at in slots)
        days.append(ClockDay(day, name, joined_up(pieces)))
    return ClockCover(tuple(days))


def _measures(plan: Plan, clock: ClockCover) -> dict[MeasureKind, Fraction]:
    changes = sum(
        bool(shift.workers[day]) != bool(shift.workers[day + 1])
        for shift in plan.shifts
        for day in range(FRIDAY)
    )
    return {
        MeasureKind.SHORTAGE: clock.hours(MeasureKind.SHORTAGE),
        MeasureKind.EXCESS: clock.hours(MeasureKind.EXCESS),
        MeasureKind.SHIFT_TYPES: Fraction(sum(any(shift.workers) for shift in plan.shifts)),
        MeasureKind.SHIFTS: Fraction(sum(sum(shift.workers) for shift in plan.shifts)),
        MeasureKind.VARIATION: Fraction(changes),
    }


def _assess(
    rule: Rule, measures: dict[MeasureKind, Fraction], minutes: int
) -> tuple[Fraction, str]:
    """An objective's measure, or the amount by which a rule is missed and a sentence on that."""
    if isinstance(rule, Objective):
        return measures[rule.measure.kind], ""
    if isinstance(rule, Duties):
        workers = Fraction(minutes, rule.weekly_minutes)
        if not workers:
            return Fraction(0), ""
        value = measures[MeasureKind.SHIFTS] / workers
        missed = Fraction(math.ceil(rule.bound.miss(value) * workers))
        subject, unit = "Duties a week come to", ""
    else:
        assert isinstance(rule, Bounded)
        kind = rule.measure.kind
        value = measures[kind]
        missed = rule.bound.miss(value)
        unit = "h" if kind.traits.unit is Unit.HOURS else ""
        subject = f"{kind.capitalize()} {'come' if kind.startswith('shift') else 'comes'} to"
    if not missed:
        return missed, ""
    shown = number_text(rounded_outside(value, rule.bound))
    return missed, f"{subject} {shown}{unit}; {limit_missed(rule.bound, value, unit)}."


def _misfits(design: Design, plan: Plan) -> Iterator[Violation]:
    allowed = {(candidate.start, candidate.minutes) for candidate in design.candidates}
    seen = set()
    for shift in plan.shifts:
        times = shift.start, shift.minutes
        if times not in allowed:
            yield _of_whole_design(design.demand_span, f"{shift.described} fits no template.")
        elif times in seen:
            yield _of_whole_design(design.demand_span, f"{shift.described} is listed twice.")
        seen.add(times)


def _work_while_closed(rule: Closed, plan: Plan) -> Iterator[Violation]:
    closings = [weekday * DAY + rule.start for weekday in rule.weekdays]
    for row, shift in enumerate(plan.shifts, 1):
        for day, workers in enumerate(shift.workers):
            start = day * DAY + shift.start
            overlaps = any(
                (closing - start) % WEEK < shift.minutes or (start - closing) % WEEK < rule.minutes
                for closing in closings
            )
            if workers and overlaps:
                message = f"{shift.described} is worked on {WEEKDAYS[day]}, into closed hours."
                place = f"shift type {shift.name}, {WEEKDAYS[day]}"
                yield Violation(rule.span, message, row, day + 1, (), place)


def _of_whole_design(span: Span, message: str) -> Violation:
    return Violation(span, message, 1, 1, (), "whole design")
