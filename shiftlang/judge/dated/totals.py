"""What a plan adds up to: for each person, and on each date."""

from collections import defaultdict
from collections.abc import Collection, Container, Sequence
from fractions import Fraction
from typing import NamedTuple

from shiftlang.judge import measures
from shiftlang.judge.curve import ClockCover, ClockDay, covering, day_cover
from shiftlang.judge.dated.walk import DatedWalk
from shiftlang.judge.words import date_text
from shiftlang.model.clock import DAY, HOUR, SATURDAY
from shiftlang.model.dated import DatedPlan, Person
from shiftlang.model.rules import OFF
from shiftlang.model.shift import is_night
from shiftlang.model.spec import Spec

# Those on leave are counted apart, as they meet no demand, not even one for days off.
_ON_LEAVE = -1


class PersonFigures(NamedTuple):
    """The fields' names are JSON keys. Hours and nights are None where a shift has no times.

    `weekends` are those of which the plan shows both days.
    """

    name: str
    staff: str | None
    days: int
    shifts: int
    leave_days: int
    hours: Fraction | None
    hours_per_week: Fraction | None
    nights: int | None
    weekends: int
    weekends_off: int
    work_days_in_a_row: int
    shortest_rest_hours: Fraction | None


def person_figures(person: Person, walks: Sequence[DatedWalk]) -> PersonFigures:
    spec, days = walks[0].spec, sum(walk.days for walk in walks)
    timed = all(shift.times for shift in spec.shifts)
    nights = {code for code, times in enumerate(spec.times) if times and is_night(times)}
    weekends = [
        measures.weekend_off(walk, day)
        for walk in walks
        for day in walk.days_on(SATURDAY)
        if walk.shows(day, day + 1)
    ]
    mean = measures.mean_hours(*walks)
    rest = min((each.minutes for walk in walks for each in walk.rests), default=None)
    return PersonFigures(
        name=person.name,
        staff=person.staff,
        days=days,
        shifts=days - sum(walk.codes.count(OFF) for walk in walks),
        leave_days=sum(len(walk.leave) for walk in walks),
        hours=mean * days / 7 if timed else None,
        hours_per_week=mean if timed else None,
        nights=sum(walk.codes.count(code) for walk in walks for code in nights) if timed else None,
        weekends=len(weekends),
        weekends_off=sum(weekends),
        work_days_in_a_row=max((n for walk in walks for _, n in walk.runs(spec.work)), default=0),
        shortest_rest_hours=Fraction(rest, HOUR) if timed and rest is not None else None,
    )


class Headcount:
    """The people of each staff on each shift, day by day."""

    def __init__(self, days: int) -> None:
        self.days = days
        self._people: dict[str | None, dict[int, list[int]]] = {}

    @property
    def staffs(self) -> frozenset[str | None]:
        """Those that have people. None stands for the people of no staff."""
        return frozenset(self._people)

    def add(self, person: Person, walks: Sequence[DatedWalk]) -> None:
        people = self._people.setdefault(person.staff, defaultdict(lambda: [0] * self.days))
        for walk in walks:
            for day, code in enumerate(walk.codes):
                people[_ON_LEAVE if day in walk.leave else code][walk.start + day] += person.size

    def on(self, codes: Container[int], staffs: Collection[str | None]) -> list[int]:
        """The people of these staffs who work one of the codes, on each day."""
        own = (self._people.get(staff, {}) for staff in staffs)
        lines = [line for people in own for code, line in people.items() if code in codes]
        return [sum(day) for day in zip([0] * self.days, *lines, strict=True)]

    def shown(self, staffs: Collection[str | None]) -> list[bool]:
        """For each day, whether the plan says anything of these staffs."""
        codes = {code for people in self._people.values() for code in people}
        return list(map(bool, self.on(codes, staffs)))


def dated_cover(spec: Spec, plan: DatedPlan, headcount: Headcount) -> ClockCover:
    """After a date that is not shown, the hours that its night shifts could reach are left out."""
    staffs, shifts = headcount.staffs, covering(spec)
    on_duty = {code: [*headcount.on({code}, staffs), 0] for code in shifts}
    shown, days = [*headcount.shown(staffs), False], []
    for day, when in filter(lambda each: shown[each[0]], enumerate(plan.dates)):
        before, today = ({c: people[d] for c, people in on_duty.items()} for d in (day - 1, day))
        unseen = () if shown[day - 1] else spec.codes_by_weekday[when.weekday() - 1]
        known = max([DAY, *(shifts[code].end for code in unseen if code in shifts)]) - DAY
        every = day_cover(spec, when.weekday(), before, today)
        stretches = (s._replace(start=max(s.start, known)) for s in every if s.end > known)
        days.append(ClockDay(day, date_text(when, year=False), tuple(stretches)))
    return ClockCover(tuple(days))
