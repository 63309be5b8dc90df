"""A rota laid on the calendar: which crew works what on which date."""

from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta
from math import lcm

from shiftlang import limits
from shiftlang.diagnostics import input_error
from shiftlang.files import fold
from shiftlang.model.spec import Rota, Spec
from shiftlang.model.staff import Crews
from shiftlang.model.words import first_names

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
    """`crews` holds each crew's cell for each of the `days`."""

    days: tuple[date, ...]
    crews: dict[str, tuple[str, ...]]


def schedule(spec: Spec, rota: Rota, dates: Dates) -> Schedule | None:
    """Crew k starts row k on the Monday of the week of the start."""
    if dates.start is None:
        return None
    crews = spec.with_crews(len(rota.rows)).crews
    assert crews is not None
    rows = range(crews.most) if dates.crew is None else [crew_row(crews, dates.crew)]
    cycle = [cell for row in rota.rows for cell in row]
    count = day_count(dates, len(cycle), len(rows))
    since_monday = range(dates.start.weekday(), dates.start.weekday() + count)
    return Schedule(
        tuple(dates.start + timedelta(day) for day in range(count)),
        {
            crews.name(row): tuple(
                cycle[(row * spec.stagger + day) % len(cycle)] for day in since_monday
            )
            for row in rows
        },
    )


def day_count(dates: Dates, cycle: int, crews: int) -> int:
    """Unless told, the views run until cycle and week line up again, and at most a year."""
    fitting = limits.CREW_DAYS // (7 * crews)
    days = 7 * (dates.weeks or min(lcm(cycle, 7) // 7, _YEAR_WEEKS, fitting))
    if days * crews > limits.CREW_DAYS or days > 7 * limits.DATED_WEEKS:
        raise input_error(
            f"Dated views are limited to {limits.DATED_WEEKS:,} weeks, and to "
            f"{limits.CREW_DAYS:,} days over all crews; this is {days * crews:,}.",
            hint="give fewer --weeks, or one --crew",
        )
    return days


def crew_row(crews: Crews, wanted: str) -> int:
    """A crew goes by its name or its number."""
    key = fold(wanted).strip().removeprefix("crew ")
    for row in range(crews.most):
        if key in (fold(crews.name(row)), str(row + 1)):
            return row
    hint = f"the crews are {first_names(crews.names) or f'1 to {crews.most}'}"
    raise input_error(f"There is no crew {wanted!r}.", hint=hint)


def crew_title(name: str) -> str:
    return f"Crew {name}" if name.isdigit() else name
