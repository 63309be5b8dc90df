"""The people on each shift, day by day, beside the demand for them."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import gcd, lcm
from typing import NamedTuple

from shiftlang.judge.demand import people_on, staffing_days
from shiftlang.judge.tables import Entry, ReportTable
from shiftlang.judge.walk import WorkedCycle
from shiftlang.judge.words import bound_text, day_name, staffs_text
from shiftlang.limits import STAGGER_DAYS
from shiftlang.model.rules import Bound, DaySet, Demand
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff

STAFFING_TITLE = "Staffing against demand"
# Cycles that no demand joins may take centuries to line up. One cycle never takes longer than this.
MOST_DAYS_SHOWN = 7 * STAGGER_DAYS


class DayHeading(NamedTuple):
    """A column's heading, such as "Mon", "Mon 2" or "Day 3". The last has no weekday."""

    text: str
    weekday: int | None


@dataclass(frozen=True)
class Staffing:
    """The people on a shift or group on each day, and the demand for them.

    The demand is the hard one where there is one, else the soft one, else None.
    """

    label: str
    people: tuple[int, ...]
    demand: tuple[Bound | None, ...]

    def mark(self, day: int) -> str:
        """▼ for too few people on that day, ▲ for too many, and else nothing."""
        people, demand = self.people[day], self.demand[day]
        if not (demand and demand.miss(people)):
            return ""
        return "▼" if people < (demand.low or 0) else "▲"


@dataclass(frozen=True)
class Cover:
    """Lines of staffing, over the days from the start until they repeat."""

    days: tuple[DayHeading, ...]
    lines: tuple[Staffing, ...]

    def table(self, title: str = STAFFING_TITLE) -> ReportTable:
        rows: list[tuple[Entry, ...]] = []
        for line in self.lines:
            rows.append((line.label, *line.people))
            if any(line.demand):
                wanted = (bound_text(bound) if bound else "" for bound in line.demand)
                rows.append((f"{line.label} demand", *wanted))
        return ReportTable(title, ("Shift", *(day.text for day in self.days)), tuple(rows))


def day_headings(days: int, week_start: int | None) -> tuple[DayHeading, ...]:
    """Weekdays, or "Day 1" and so on where the days are no whole weeks or have no `week_start`."""
    first = None if days % 7 else week_start
    return tuple(
        DayHeading(
            day_name(days, d, first).capitalize(), None if first is None else (first + d) % 7
        )
        for d in range(days)
    )


class Subject(NamedTuple):
    """What a line of cover counts, and the demand on it."""

    label: str
    day: DaySet
    staffs: frozenset[str | None]
    rules: list[Demand]


def cover_subjects(spec: Spec, staffs: frozenset[str | None]) -> list[Subject]:
    """Each shift, each group with demand, and each demand on only some of these staffs."""
    shifts = ((spec.named_by(code), shift.name) for code, shift in enumerate(spec.shifts, 1))
    subjects = {(day, staffs): Subject(name, day, staffs, []) for day, name in shifts}
    everybody = staffs | {staff.name for staff in spec.staffs}
    for rule in spec.rules:
        if isinstance(rule, Demand):
            counted = frozenset(filter(rule.concerns, everybody))
            if counted <= staffs:
                source = "" if counted == staffs else f" from {staffs_text(spec, rule.staffs)}"
                new = Subject(rule.label + source, rule.day, counted, [])
                subjects.setdefault((rule.day, counted), new).rules.append(rule)
    return list(subjects.values())


def cover(spec: Spec, staffs: Sequence[Staff], cycles: Sequence[WorkedCycle]) -> Cover:
    """The cover that some of the spec's staffs give, against the demand that counts no others."""
    subjects = cover_subjects(spec, frozenset(staff.name for staff in staffs))
    by_weekday = spec.splits_a_shift(*(subject.day for subject in subjects))
    days = min(lcm(staffing_days(cycles), 7 if by_weekday else 1), MOST_DAYS_SHOWN)
    lines = []
    for label, day_set, counted, rules in subjects:
        present = people_on([w for w in cycles if w.cycle.staff.name in counted], day_set, days)
        demand = (demand_on(rules, spec.weekday(day), gcd(days, 7)) for day in range(days))
        lines.append(Staffing(label, tuple(present), tuple(demand)))
    return Cover(day_headings(days, spec.week_start), tuple(lines))


def demand_on(rules: list[Demand], weekday: int, step: int = 7) -> Bound | None:
    """What the rules ask together on a weekday or, with a `step` of 1, on all weekdays."""
    for hard in (True, False):
        bounds = [
            bound
            for rule in rules
            if (rule.soft is None) == hard
            for bound in rule.bounds[weekday % step :: step]
            if bound
        ]
        if bounds:
            lows = [bound.low for bound in bounds if bound.low is not None]
            highs = [bound.high for bound in bounds if bound.high is not None]
            return Bound(max(lows, default=None), min(highs, default=None))
    return None
