"""List the declarations that differ between two specs: crews, shifts, absence, pay and the like."""

import itertools
import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple, assert_never

from shiftlang.diagnostics import Span
from shiftlang.diff.alignment import common_codes, crew_range, plain_layout, shift_keys, staff_key
from shiftlang.diff.difference import Change, Subject, Topic
from shiftlang.files import fold
from shiftlang.model.clock import DAY, WEEKDAYS, clock_text, duration_text, end_text, weekdays_text
from shiftlang.model.design import Curve, Design
from shiftlang.model.pay import Extra, HourlyPay, Overtime, Pay, ShiftPay, WeeklyPay
from shiftlang.model.rotation import Staggered
from shiftlang.model.rules import DaySet, Relief
from shiftlang.model.shift import Times
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.model.words import counted


class _Line(NamedTuple):
    """A declaration, taken apart into `facts` that each have an `amount`.

    `pay 30% extra on Sat, Sun` has a fact for each day, at 0.3. `name` pairs the line with its
    counterpart in the other spec. `words` stand in where the spec may not spell it out.
    """

    subject: Subject
    name: Hashable
    facts: Sequence[Hashable]
    span: Span | None
    words: str = ""
    amount: Fraction = Fraction(1)
    staff: str | None = None

    @property
    def key(self) -> Hashable:
        return self.subject, staff_key(self.staff), self.name

    @property
    def said(self) -> dict[Hashable, Fraction]:
        return {(self.subject, staff_key(self.staff), fact): self.amount for fact in self.facts}


def changed_declarations(old: Spec, new: Spec) -> Iterator[Change]:
    """The lines with a fact whose amounts add up otherwise, each old one before its successor."""
    shared = list(set(shift_keys(old)).intersection(shift_keys(new)))
    pairs: dict[Hashable, tuple[list[_Line], list[_Line]]] = {}
    gained: dict[Hashable, Fraction] = {}
    for added, spec in ((False, old), (True, new)):
        for line in _lines(spec, common_codes(spec, shared)):
            pairs.setdefault(line.key, ([], []))[added].append(line)
            for fact, amount in line.said.items():
                gained[fact] = gained.get(fact, 0) + (amount if added else -amount)
    staffs: dict[Change, list[str | None]] = {}
    for before, after in pairs.values():
        if any(gained[fact] for line in before + after for fact in line.said):
            for added, lines in ((False, _less(before, after)), (True, _less(after, before))):
                for line in lines:
                    text = line.words or (line.span.words if line.span else "")
                    change = Change(Topic.DECLARATION, added, text, line.span, line.subject)
                    staffs.setdefault(change, []).append(line.staff)
    for change, names in staffs.items():
        everybody = 1 < len(names) == len((new if change.added else old).staffs)
        alone = everybody or change.subject is Subject.STAFF
        yield change if alone else replace(change, staffs=tuple(filter(None, names)))


def _less(lines: list[_Line], others: list[_Line]) -> Iterator[_Line]:
    unpaired = [line.said for line in others]
    for line in lines:
        if line.said in unpaired:
            unpaired.remove(line.said)
        else:
            yield line


def _lines(spec: Spec, common: Callable[[DaySet], DaySet]) -> Iterator[_Line]:
    for staff in spec.staffs:
        yield from (line._replace(staff=staff.name) for line in _staff_lines(spec, staff, common))
    if spec.week_start:
        words = f"week starts {WEEKDAYS[spec.week_start]}"
        yield _Line(Subject.WEEK, None, [spec.week_start], None, words)
    for leave in spec.leaves:
        yield _Line(Subject.LEAVE, fold(leave.name), [(fold(leave.name), leave.paid)], leave.span)
    yield from _design_lines(spec, spec.design) if spec.design else _shift_lines(spec)


def _staff_lines(spec: Spec, staff: Staff, common: Callable[[DaySet], DaySet]) -> Iterator[_Line]:
    crews, layout, words = staff.crews, staff.layout, ""
    if staff.name:
        yield _Line(Subject.STAFF, None, [None], staff.span, f"staff {staff.name}")
    yield _Line(Subject.CREWS, None, [(crew_range(staff), crews.size)], crews.span)
    if isinstance(layout, Staggered):
        words = f"stagger {'auto' if layout.auto else counted(layout.days, 'day')}"
    yield _Line(Subject.LAYOUT, None, [plain_layout(layout)], layout.span, words)
    for each in staff.absences:
        yield _Line(Subject.ABSENCE, None, [each.excused_minutes], each.span, amount=each.share)
    # Besides being a rule, `relief` changes what absence does to hours and to the people needed.
    for rule in spec.rules:
        if isinstance(rule, Relief) and rule.concerns(staff.name):
            yield _Line(Subject.ABSENCE, Relief, [Relief], rule.span)
    for pay in staff.pay:
        kind = type(pay).__name__
        yield _Line(Subject.PAY, kind, _paid_for(pay, common), pay.span, amount=pay.amount)


def _paid_for(pay: Pay, common: Callable[[DaySet], DaySet]) -> Sequence[Hashable]:
    match pay:
        case ShiftPay():
            return sorted(common(pay.shifts))
        case Extra():
            start = pay.start if pay.minutes < DAY else 0
            return [(weekday, start, pay.minutes) for weekday in pay.weekdays]
        case HourlyPay() | WeeklyPay() | Overtime():
            return [replace(pay, amount=Fraction(1))]
    assert_never(pay)


def _shift_lines(spec: Spec) -> Iterator[_Line]:
    for shift in spec.shifts:
        name = fold(shift.name)
        yield _Line(Subject.SHIFT, name, [(name, _plain_times(shift.times))], shift.span)
    for variant in spec.variants:
        name, times = fold(spec.shifts[variant.shift - 1].name), _plain_times(variant.times)
        facts = [(name, times, weekday) for weekday in variant.weekdays]
        yield _Line(Subject.SHIFT, name, facts, variant.span)


def _plain_times(times: Times | None) -> Times | None:
    """`paid 8h` on a shift of eight hours says nothing new."""
    return times and replace(times, paid_as=times.paid)


def _design_lines(spec: Spec, design: Design) -> Iterator[_Line]:
    """A design's slot and templates. Moving a shift type to another template changes nothing."""
    yield _Line(Subject.SLOT, None, [design.slot], None, f"slot {duration_text(design.slot)}")
    offered: dict[str, list[Hashable]] = {}
    for candidate, shift in zip(design.candidates, spec.shifts, strict=True):
        offered.setdefault(fold(candidate.template), []).append(shift.times)
    for template in design.templates:
        name = fold(template.name)
        yield _Line(Subject.SHIFT, name, offered.get(name, ()), template.span)


def changed_demand(before: Spec, after: Spec) -> Iterator[Change]:
    """The periods in which demand by the clock differs, such as "demand 06:00-22:00 2 on Sat"."""
    old, new = _curve(before), _curve(after)
    slot = math.gcd(old.slot, new.slot)
    periods: dict[tuple[int, int, tuple[int, ...]], list[int]] = {}
    for day in range(7):
        minutes = range(day * DAY, (day + 1) * DAY, slot)
        needs = (tuple(side.demand[at // side.slot] for side in (old, new)) for at in minutes)
        start = 0
        for pair, run in itertools.groupby(needs):
            end = start + slot * len(list(run))
            if pair[0] != pair[1]:
                periods.setdefault((start, end, pair), []).append(day)
            start = end
    for (start, end, pair), days in periods.items():
        times = f"{clock_text(start)}-{end_text(end)}"
        for added, curve, need in zip((False, True), (old, new), pair, strict=True):
            if any(curve.demand):
                text = f"demand {times} {need} on {weekdays_text(days)}"
                yield Change(Topic.DECLARATION, added, text, curve.span, Subject.DEMAND)


def _curve(spec: Spec) -> Curve:
    if spec.design:
        return Curve(spec.design.slot, spec.design.demand, spec.design.demand_span)
    return spec.curve or Curve(DAY, (0,) * 7, Span(spec.source))
