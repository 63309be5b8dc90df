"""Judge a rota against a spec's rules as written. Nothing here comes from the compiler."""

import datetime
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import attrgetter

from shiftlang.diagnostics import Span
from shiftlang.judge import measures, pay, rests
from shiftlang.judge.bounds import relief_misses, total_misses
from shiftlang.judge.crew_rules import crew_misses
from shiftlang.judge.curve import ClockCover, measures_cover, rota_cover, under_way
from shiftlang.judge.demand import DemandMiss, cells_on, demand_misses
from shiftlang.judge.sequences import missing_row
from shiftlang.judge.walk import Cell, CycleWalk, Miss, WorkedCycle, settled, worked_cycles
from shiftlang.judge.weekdays import follows_weekdays
from shiftlang.judge.words import day_name
from shiftlang.model.clock import DAY, WEEKDAYS
from shiftlang.model.measures import MeasureKind, Scope
from shiftlang.model.result import ObjectiveValue
from shiftlang.model.rotation import FixedRows
from shiftlang.model.rules import Bounded, Demand, Fix, Measure, Objective, Relief, Rule
from shiftlang.model.spec import Rota, Spec


@dataclass(frozen=True)
class Violation:
    """A hard rule broken in one place.

    `row` and `day` count from 1 and say where it begins; a fault with no cells begins at the first
    cell. `row` counts within the `staff` where there is one. `cells` are those to mark, counted
    from 0 over the whole rota. `crew` is None where every crew of the staff meets the same fault.
    `place` says all this for people. In a dated plan a row is a person, who is also the `crew`, and
    `missed_by` is the distance to the limit in words.
    """

    span: Span
    message: str
    row: int
    day: int
    cells: tuple[Cell, ...] = ()
    place: str = ""
    staff: str | None = None
    crew: str | None = None
    date: datetime.date | None = None
    missed_by: str = ""


@dataclass(frozen=True)
class Verdict:
    """`values` has an entry for each objective and soft rule; `costs` go by falling priority."""

    violations: tuple[Violation, ...]
    values: tuple[ObjectiveValue, ...]
    costs: dict[int, Fraction]


def judge(spec: Spec, rota: Rota) -> Verdict:
    """The hard rules that a rota breaks, and its costs. A design must be `rostered` first.

    The rota's rows give the number of crews, and an open stagger.
    """
    spec = settled(spec, rota)
    cycles = worked_cycles(spec, rota)
    violations = [fault for worked in cycles for fault in overlap_violations(worked)]
    clock = rota_cover(spec, cycles) if spec.curve else None
    scored = []
    for rule in spec.rules:
        concerned = [worked for worked in cycles if rule.concerns(worked.cycle.staff.name)]
        if clock and measures_cover(rule) and rule.soft:
            scored.append((rule, clock.value(rule)))
        elif clock and measures_cover(rule):
            violations.extend(_cover_violations(spec, cycles, clock, rule))
        elif rule.soft:
            scored.append((rule, _value(spec, concerned, rule)))
        else:
            violations.extend(_violations(spec, concerned, rule))
    return Verdict(tuple(violations), *values_and_costs(scored))


def values_and_costs(
    scored: Sequence[tuple[Rule, Fraction]],
) -> tuple[tuple[ObjectiveValue, ...], dict[int, Fraction]]:
    """The values of objectives and soft rules by name, and the cost of each priority, top first."""
    costs: dict[int, Fraction] = {}
    for rule, value in scored:
        assert rule.soft is not None
        costs[rule.soft.priority] = costs.get(rule.soft.priority, 0) + cost_of(rule, value)
    values = (ObjectiveValue(rule.name, value, rule.span, rule.staffs) for rule, value in scored)
    return tuple(values), dict(sorted(costs.items(), reverse=True))


def cost_of(rule: Rule, value: Fraction) -> Fraction:
    """What an objective or a soft rule with this value adds to the cost of its priority."""
    assert rule.soft is not None
    gain = isinstance(rule, Objective) and rule.maximize
    return rule.soft.weight * (-value if gain else value)


def counts_people_together(rule: Rule) -> bool:
    """Whether the rule is about many crews at once, as demand is, and not about each alone."""
    if isinstance(rule, Bounded | Objective):
        return rule.measure.kind.traits.scope is not Scope.CREW
    return isinstance(rule, Demand | Relief)


def _value(spec: Spec, cycles: Sequence[WorkedCycle], rule: Rule) -> Fraction:
    """An objective's measure, or the amount by which a soft rule is missed."""
    if isinstance(rule, Demand):
        return Fraction(sum(miss.amount for miss in demand_misses(spec, cycles, rule)))
    if isinstance(rule, Objective) and counts_people_together(rule):
        return _together(cycles, rule.measure)
    value = Fraction(sum(miss.amount for _, miss in _staff_misses(spec, cycles, rule)))
    for worked in _judged_alone(cycles, rule):
        walks = worked.walks(follows_weekdays(spec, rule))
        if isinstance(rule, Objective):
            totals = [measures.total(walk, rule.measure) for walk in walks]
            value += min(totals) if rule.maximize else max(totals)
        else:
            value += max(sum(miss.amount for miss in crew_misses(walk, rule)) for walk in walks)
    return value


def _violations(spec: Spec, cycles: Sequence[WorkedCycle], rule: Rule) -> Iterator[Violation]:
    if isinstance(rule, Demand):
        misses = demand_misses(spec, cycles, rule)
        faults = {_demand_violation(spec, cycles, rule, miss): None for miss in misses}
        yield from sorted(faults, key=attrgetter("row", "day"))
    for staff, miss in _staff_misses(spec, cycles, rule):
        yield Violation(rule.span, miss.message, 1, 1, (), _whole_of(staff), staff)
    for worked in _judged_alone(cycles, rule):
        weekly = follows_weekdays(spec, rule)
        found = ((walk, miss) for walk in worked.walks(weekly) for miss in crew_misses(walk, rule))
        yield from _placed(worked, ((rule.span, *each) for each in found), weekly=weekly)


def _cover_violations(
    spec: Spec, cycles: Sequence[WorkedCycle], clock: ClockCover, rule: Rule
) -> Iterator[Violation]:
    """A gap marks the cells of those who are at work then, or with none everybody's on that day."""
    for gap, miss in clock.misses(rule):
        if gap is None:
            yield Violation(rule.span, miss.message, 1, 1, (), _whole_of(None))
            continue
        day, cells = miss.days[0], list[Cell]()
        for back in (1, 0) if gap.present else (0,):
            codes = under_way(spec, gap.start + back * DAY) if gap.present else spec.any_day
            cells += cells_on(cycles, day - back, codes)
        row, column = min(cells, default=(0, 0))
        marked, place = tuple(sorted(set(cells))), clock.days[day].name
        yield Violation(rule.span, miss.message, row + 1, column + 1, marked, place)


def overlap_violations(worked: WorkedCycle) -> Iterable[Violation]:
    """Shifts that overlap, each against the line that declares the earlier shift."""
    found = (
        (walk.shift(miss.days[0]).span, walk, miss)
        for walk in worked.by_clock
        for miss in rests.overlaps(walk)
    )
    return _placed(worked, found, weekly=bool(worked.spec.variants))


def _judged_alone(cycles: Sequence[WorkedCycle], rule: Rule) -> Sequence[WorkedCycle]:
    """The cycles of which the rule asks something on their own."""
    if isinstance(rule, Fix):
        return [worked for worked in cycles if not missing_row(worked.cycle.staff, rule)]
    return () if counts_people_together(rule) else cycles


def _staff_misses(
    spec: Spec, cycles: Sequence[WorkedCycle], rule: Rule
) -> Iterator[tuple[str | None, Miss]]:
    """The misses that have no place in the grid, each with its staff if it has just one."""
    if isinstance(rule, Bounded) and counts_people_together(rule):
        for miss in total_misses(rule, _together(cycles, rule.measure)):
            yield only_staff(spec, rule), miss
    for staff in (staff for staff in spec.staffs if rule.concerns(staff.name)):
        if isinstance(rule, Fix) and (absent := missing_row(staff, rule)):
            yield staff.name, absent
        elif isinstance(rule, Relief):
            own = [worked for worked in cycles if worked.cycle.staff is staff]
            hours = (pay.paid_hours(own, shifts) for shifts in (spec.work, rule.shifts))
            yield from ((staff.name, miss) for miss in relief_misses(staff, rule, *hours))


def _together(cycles: Sequence[WorkedCycle], measure: Measure) -> Fraction:
    if measure.kind is MeasureKind.COST:
        return pay.weekly_cost(cycles)
    assert measure.kind is MeasureKind.CREWS
    return Fraction(sum(worked.once_round.people for worked in cycles))


def only_staff(spec: Spec, rule: Rule) -> str | None:
    names = [staff.name for staff in spec.staffs if rule.concerns(staff.name)]
    return names[0] if len(names) == 1 else None


def _whole_of(staff: str | None) -> str:
    return f"all of {staff}" if staff else "whole rota"


def _demand_violation(
    spec: Spec, cycles: Sequence[WorkedCycle], rule: Demand, miss: DemandMiss
) -> Violation:
    staff = only_staff(spec, rule)
    top = cycles[0].cycle.first_row if staff and cycles else 0
    row, day = miss.cells[0] if miss.cells else (top, 0)
    return Violation(rule.span, miss.message, row - top + 1, day + 1, miss.cells, miss.place, staff)


def _placed(
    worked: WorkedCycle, found: Iterable[tuple[Span, CycleWalk, Miss]], *, weekly: bool
) -> Iterable[Violation]:
    """One violation for each place, however many crews or turns of the cycle meet it there."""
    dated = weekly and not worked.rows_are_weeks
    faults: dict[tuple[str, int, int], Violation] = {}
    for span, walk, miss in found:
        fault = _violation(span, worked, walk, miss, dated=dated)
        faults.setdefault((fault.message, fault.row, fault.day), fault)
    return faults.values() if dated else sorted(faults.values(), key=attrgetter("row", "day"))


def _violation(
    span: Span, worked: WorkedCycle, walk: CycleWalk, miss: Miss, *, dated: bool
) -> Violation:
    """Where rows are not weeks, a `dated` fault also says which crew meets it, and when."""
    spec, cycle, staff = walk.spec, walk.cycle, walk.cycle.staff
    fixed = isinstance(staff.layout, FixedRows)
    crew = staff.crews.name(cycle.first_crew + walk.crew)
    within = f"{staff.name}, " if staff.name else ""
    if not miss.days:
        place = f"{within}crew {crew}" if fixed else _whole_of(staff.name)
        row = cycle.first_crew + 1
        return Violation(span, miss.message, row, 1, (), place, staff.name, crew if fixed else None)
    row, day = walk.cell(miss.days[0])
    row += cycle.first_crew - cycle.first_row + 1
    week_start = spec.week_start if worked.rows_are_weeks else None
    place = within + (f"crew {crew}" if fixed else f"row {row}")
    place += f", {day_name(cycle.rotation.row_days, day, week_start)}"
    if dated:
        first = miss.days[0] % walk.days
        place += f" (crew {crew}, {WEEKDAYS[spec.weekday(first)]} of week {first // 7 + 1})"
    cells = tuple(dict.fromkeys(map(walk.cell, miss.marked or miss.days)))
    named = crew if fixed or dated else None
    return Violation(span, miss.message, row, day + 1, cells, place, staff.name, named)
