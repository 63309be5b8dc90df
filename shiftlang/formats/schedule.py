"""A rota laid on the calendar: which crew works what on which date."""

from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta
from math import lcm

from shiftlang import limits
from shiftlang.diagnostics import input_error
from shiftlang.formats.names import Crew, chosen_crews
from shiftlang.model.spec import Rota, Spec
from shiftlang.model.staff import Staff

_YEAR_WEEKS = 53


@dataclass(frozen=True)
class Dates:
    """What the dated views show. With `days_off`, a calendar has events for free days too.

    `calendar_id` takes the title's place in a calendar's identifiers, and `asked_at` numbers its
    revision.
    """

    start: date | None = None
    weeks: int | None = None
    timezone: str | None = None
    crew: str | None = None
    days_off: bool = False
    calendar_id: str | None = None
    asked_at: datetime = field(default_factory=lambda: datetime.now(UTC), compare=False)


@dataclass(frozen=True)
class Schedule:
    """`crews` holds each crew's cell for each of the `days`. The rota starts on `origin`."""

    origin: date
    days: tuple[date, ...]
    crews: dict[Crew, tuple[str, ...]]


def schedule(spec: Spec, rota: Rota, dates: Dates) -> Schedule | None:
    """The rota of a settled spec from the start date on, or None where there is no start."""
    if dates.start is None:
        return None
    chosen = chosen_crews(spec, dates.crew)
    count = day_count(dates, lcm(*(cycle.rotation.days for cycle in spec.cycles)), len(chosen))
    origin = start_of_week(spec, dates.start)
    days = range((dates.start - origin).days, (dates.start - origin).days + count)
    cells = {
        staff.name: [cell for row in rows for cell in row]
        for staff, rows in zip(spec.staffs, rota.by_staff, strict=True)
    }
    crews = {
        crew: tuple(cells[crew.staff.name][staff_day(crew.staff, crew.number, d)] for d in days)
        for crew in chosen
    }
    return Schedule(origin, tuple(origin + timedelta(day) for day in days), crews)


def staff_day(staff: Staff, crew: int, day: int) -> int:
    """Which of a staff's cells, counted row by row, a crew works so many days after the start."""
    rotation = staff.rotations[0]
    cycle, crew = divmod(crew, len(rotation.offsets))
    return cycle * rotation.days + rotation.cycle_day(crew, day)


def start_of_week(spec: Spec, day: date) -> date:
    """The Monday on or before a day, or the weekday that `week starts` names."""
    return day - timedelta((day.weekday() - spec.week_start) % 7)


def day_count(dates: Dates, period: int, crews: int) -> int:
    """Unless told, the views run until `period` and week line up again, and at most a year."""
    fitting = limits.CREW_DAYS // (7 * max(crews, 1))
    days = 7 * (dates.weeks or min(lcm(period, 7) // 7, _YEAR_WEEKS, max(fitting, 1)))
    if days * crews > limits.CREW_DAYS or days > 7 * limits.DATED_WEEKS:
        raise input_error(
            f"Dated views are limited to {limits.DATED_WEEKS:,} weeks, and to "
            f"{limits.CREW_DAYS:,} days over all crews; this is {days * crews:,}.",
            hint="give fewer --weeks, or one --crew",
        )
    return days
