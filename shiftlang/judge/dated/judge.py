"""Judge a dated plan, one person after another."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from shiftlang.diagnostics import Span
from shiftlang.judge import measures, pay, rests
from shiftlang.judge.bounds import relief_misses, total_misses, whole_misses
from shiftlang.judge.crew_rules import crew_misses
from shiftlang.judge.curve import ClockCover, measures_cover
from shiftlang.judge.dated.reach import obstacle
from shiftlang.judge.dated.totals import Headcount, PersonFigures, dated_cover, person_figures
from shiftlang.judge.dated.walk import DatedWalk, walks_of
from shiftlang.judge.judge import (
    Verdict,
    Violation,
    counts_people_together,
    only_staff,
    values_and_costs,
)
from shiftlang.judge.walk import Miss
from shiftlang.judge.words import date_text, limit_missed, missed_by, staffs_text
from shiftlang.model.clock import HOUR
from shiftlang.model.dated import DatedPlan, Person
from shiftlang.model.defaults import names
from shiftlang.model.measures import MeasureKind, WindowKind
from shiftlang.model.rules import Bounded, DaySet, Demand, Objective, Relief, Rule
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted

_WHOLE = (WindowKind.CYCLE, WindowKind.AVERAGE, WindowKind.YEAR)


class Untested(NamedTuple):
    rule: Rule
    reason: str


@dataclass(frozen=True)
class DatedVerdict:
    """Violations go by person and date, and those of everybody together come last.

    `scored` has the value of each objective and soft rule that could be tested. `cost` is the pay
    for a mean week, or None where none is declared.
    """

    violations: tuple[Violation, ...]
    scored: tuple[tuple[Rule, Fraction], ...]
    untested: tuple[Untested, ...]
    figures: tuple[PersonFigures, ...]
    headcount: Headcount
    cost: Fraction | None
    clock: ClockCover | None

    @property
    def verdict(self) -> Verdict:
        return Verdict(self.violations, *values_and_costs(self.scored))


def judge_dated(spec: Spec, plan: DatedPlan) -> DatedVerdict:
    """The faults and figures of a plan, all of whose shifts and leave the spec must declare."""
    return _Judge(spec, plan).verdict()


class _Judge:
    """Keeps what it learns of a rule under the rule's number, as two lines may be equal."""

    def __init__(self, spec: Spec, plan: DatedPlan) -> None:
        self.spec, self.plan = spec, plan
        self.violations: list[Violation] = []
        self.values = [Fraction(0)] * len(spec.rules)
        self.tested: set[int] = set()
        self.reasons: dict[int, str] = {}
        self.headcount = Headcount(plan.days)
        self.pay: dict[str | None, Fraction] = {}

    def verdict(self) -> DatedVerdict:
        figures = []
        for row, person in enumerate(self.plan.people):
            walks = walks_of(self.spec, self.plan, person)
            self.violations += _by_date(self._faults_of(row, walks))
            self.headcount.add(person, walks)
            self._add_pay(person, walks)
            figures.append(person_figures(person, walks))
        clock = dated_cover(self.spec, self.plan, self.headcount) if self.spec.curve else None
        self.violations += _by_date(self._shared_faults(clock))
        scored, untested = [], []
        for number, rule in enumerate(self.spec.rules):
            if number not in self.tested:
                staffs = staffs_text(self.spec, rule.staffs)
                nobody = f"Nobody in the plan is known to be of {staffs}."
                untested.append(Untested(rule, self.reasons.get(number, nobody)))
            elif rule.soft:
                scored.append((rule, self.values[number]))
        cost = sum(self.pay.values(), Fraction(0)) if self.pay else None
        found = tuple(self.violations), tuple(scored), tuple(untested), tuple(figures)
        return DatedVerdict(*found, self.headcount, cost, clock)

    def _faults_of(self, row: int, walks: Sequence[DatedWalk]) -> Iterator[Violation]:
        spec, person = self.spec, self.plan.people[row]
        longest, days = max(walks, key=lambda walk: walk.days), sum(walk.days for walk in walks)
        for walk in walks:
            for miss in rests.overlaps(walk):
                yield self._fault(walk.shift(miss.days[0]).span, row, walk, miss)
        for number, rule in enumerate(spec.rules):
            if not rule.concerns(person.staff):
                continue
            if hindered := obstacle(longest, days, rule):
                self.reasons[number] = hindered.reason
                if not hindered.anyway:
                    continue
            else:
                self.tested.add(number)
            if counts_people_together(rule):
                continue
            if isinstance(rule, Objective):
                self.values[number] += _measured(walks, rule)
            else:
                for walk, miss in _misses(walks, rule):
                    self.tested.add(number)
                    if rule.soft:
                        self.values[number] += miss.amount
                    else:
                        yield self._fault(rule.span, row, walk, miss)

    def _fault(self, span: Span, row: int, walk: DatedWalk, miss: Miss) -> Violation:
        person, day = self.plan.people[row], walk.start + miss.days[0] if miss.days else 0
        when = self.plan.date(day) if miss.days else None
        place = f"{person.name}, {date_text(when)}" if when else person.name
        cells = tuple((row, walk.start + each) for each in miss.marked or miss.days)
        where = row + 1, day + 1, cells, place, person.staff, person.name, when
        return Violation(span, miss.message, *where, miss.by)

    def _add_pay(self, person: Person, walks: Sequence[DatedWalk]) -> None:
        if (staff := walks[0].staff) and staff.pay:
            earned = sum(pay.earned(walk, line) for walk in walks for line in staff.pay)
            weekly = Fraction(person.size * earned * 7, self.plan.days)
            self.pay[person.staff] = self.pay.get(person.staff, 0) + weekly

    def _shared_faults(self, clock: ClockCover | None) -> Iterator[Violation]:
        for number, rule in enumerate(self.spec.rules):
            if number not in self.tested or not counts_people_together(rule):
                continue
            if names(rule, MeasureKind.COST) and not self.pay:
                self.tested.remove(number)
                self.reasons[number] = "Nobody in the plan is known to be of a paid staff."
            elif rule.soft:
                self.values[number] = self._shared_value(rule, clock)
            else:
                yield from (self._shared_fault(rule, m) for m in self._shared_misses(rule, clock))

    def _shared_value(self, rule: Rule, clock: ClockCover | None) -> Fraction:
        if clock and measures_cover(rule):
            return clock.value(rule)
        if isinstance(rule, Objective):
            return self._together(rule)
        return Fraction(sum(miss.amount for miss in self._shared_misses(rule, clock)))

    def _shared_fault(self, rule: Rule, miss: Miss) -> Violation:
        day = miss.days[0] if miss.days else 0
        when = self.plan.date(day) if miss.days else None
        place, staff = date_text(when) if when else "whole plan", only_staff(self.spec, rule)
        return Violation(rule.span, miss.message, 1, day + 1, (), place, staff, None, when, miss.by)

    def _together(self, rule: Bounded | Objective) -> Fraction:
        if rule.measure.kind is MeasureKind.COST:
            return sum((n for staff, n in self.pay.items() if rule.concerns(staff)), Fraction(0))
        return Fraction(sum(each.size for each in self.plan.people if rule.concerns(each.staff)))

    def _shared_misses(self, rule: Rule, clock: ClockCover | None) -> Iterator[Miss]:
        if clock and measures_cover(rule):
            yield from (miss for _, miss in clock.misses(rule))
        elif isinstance(rule, Demand):
            yield from self._demand_misses(rule)
        elif isinstance(rule, Bounded):
            yield from total_misses(rule, self._together(rule))
        elif isinstance(rule, Relief):
            for staff in (each for each in self.spec.staffs if rule.concerns(each.name)):
                hours = (self._hours(staff.name, each) for each in (self.spec.work, rule.shifts))
                yield from relief_misses(staff, rule, *hours)

    def _hours(self, staff: str | None, shifts: DaySet) -> Fraction:
        """Those of the whole staff on these shifts, in a mean week."""
        paid = {code: times.paid for code in shifts if (times := self.spec.times[code])}
        minutes = sum(each * sum(self.headcount.on({code}, {staff})) for code, each in paid.items())
        return Fraction(minutes * 7, self.plan.days * HOUR)

    def _demand_misses(self, rule: Demand) -> Iterator[Miss]:
        staffs = set(filter(rule.concerns, self.headcount.staffs))
        source = f" from {staffs_text(self.spec, rule.staffs)}" if rule.staffs else ""
        shown = self.headcount.shown(staffs)
        for day, people in enumerate(self.headcount.on(rule.day, staffs)):
            bound = rule.bounds[self.plan.date(day).weekday()]
            if shown[day] and bound and (amount := bound.miss(people)):
                found = f"{rule.label} has {counted(people, 'person', 'people')}{source}"
                message = f"{found}; {limit_missed(bound, people)}."
                yield Miss(amount, message, (day,), by=missed_by(bound, people))


def _by_date(faults: Iterable[Violation]) -> list[Violation]:
    return sorted(faults, key=lambda fault: (fault.date is None, fault.day))


def _misses(walks: Sequence[DatedWalk], rule: Rule) -> Iterable[tuple[DatedWalk, Miss]]:
    if isinstance(rule, Bounded):
        if rule.condition and not any(code in rule.condition for w in walks for code in w.codes):
            return ()
        if rule.window.kind in _WHOLE and rule.measure.kind is not MeasureKind.WEEKEND_GAP:
            return ((walks[0], miss) for miss in whole_misses(walks, rule))
    return ((walk, miss) for walk in walks for miss in crew_misses(walk, rule))


def _measured(walks: Sequence[DatedWalk], rule: Objective) -> Fraction:
    if rule.measure.kind is MeasureKind.ADJUSTED_HOURS:
        return measures.adjusted_hours(*walks)
    totals = [measures.total(walk, rule.measure) for walk in walks]
    return max(totals) if rule.measure.kind is MeasureKind.WEEKEND_GAP else sum(totals, Fraction(0))
