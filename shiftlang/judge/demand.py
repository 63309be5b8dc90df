"""Count the people on each shift, and judge them against demand."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from shiftlang.judge.walk import Cell, WorkedCycle, cell_at
from shiftlang.judge.weekdays import follows_weekdays
from shiftlang.judge.words import day_name, limit_missed, staffs_text
from shiftlang.model.clock import WEEKDAYS
from shiftlang.model.rules import DaySet, Demand
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted


class DemandMiss(NamedTuple):
    """A day with too few or too many people. `cells` are theirs, or with none everybody's."""

    amount: Fraction
    message: str
    cells: tuple[Cell, ...]
    place: str


def staffing_days(cycles: Sequence[WorkedCycle]) -> int:
    """The days after which the same cells are worked again: 28 for rows of 7 and of 4.

    With no cycle at all, it is a week.
    """
    return lcm(*(worked.cycle.rotation.staffing_days for worked in cycles)) if cycles else 7


def people_on(cycles: Sequence[WorkedCycle], day_set: DaySet, days: int) -> list[int]:
    """The people who work one of the set's shifts, on each of the first days."""
    # Cycles whose staffing repeats alike are added up first, as a hundred fixed rows are.
    by_period: dict[int, list[int]] = {}
    for worked in cycles:
        rotation, size = worked.cycle.rotation, worked.cycle.staff.crews.size
        period = lcm(rotation.staffing_days, 7 if worked.spec.splits_a_shift(day_set) else 1)
        people, crews = by_period.setdefault(period, [0] * period), range(len(rotation.offsets))
        for day in range(period):
            people[day] += size * sum(worked.code(crew, day) in day_set for crew in crews)
    return [sum(each[day % len(each)] for each in by_period.values()) for day in range(days)]


def demand_misses(spec: Spec, cycles: Sequence[WorkedCycle], rule: Demand) -> Iterator[DemandMiss]:
    """The days on which these cycles together give too few people, or too many."""
    repeat, by_weekday = staffing_days(cycles), follows_weekdays(spec, rule)
    days = lcm(repeat, 7) if by_weekday else repeat
    for day, people in enumerate(people_on(cycles, rule.day, days)):
        bound = rule.bounds[spec.weekday(day)]
        if bound is None or not (amount := bound.miss(people)):
            continue
        place = day_name(repeat, day % repeat, spec.week_start)
        if repeat % 7 and by_weekday:
            place += f" on a {WEEKDAYS[spec.weekday(day)]}"
        message = f"{rule.label} has {_people_text(spec, rule, people)}"
        cells = cells_on(cycles, day, rule.day if people else spec.any_day)
        yield DemandMiss(amount, f"{message}; {limit_missed(bound, people)}.", cells, place)


def _people_text(spec: Spec, rule: Demand, people: int) -> str:
    if len(spec.staffs) == 1 and spec.staff.crews.size == 1:
        return counted(people, "crew")
    source = f" from {staffs_text(spec, rule.staffs)}" if rule.staffs else ""
    return counted(people, "person", "people") + source


def cells_on(cycles: Sequence[WorkedCycle], day: int, day_set: DaySet) -> tuple[Cell, ...]:
    """The cells that are worked on a day and hold one of the set."""
    cells = {
        cell_at(worked.cycle, worked.cycle.rotation.cycle_day(crew, day))
        for worked in cycles
        for crew in range(len(worked.cycle.rotation.offsets))
        if worked.code(crew, day) in day_set
    }
    return tuple(sorted(cells))
