"""HTML: one page with no scripts and no links outside it, for a wall or a phone."""

from collections.abc import Iterator

from shiftlang.formats.handout import Handout
from shiftlang.formats.html.views import look_of, templates
from shiftlang.formats.schedule import Schedule
from shiftlang.model.clock import WEEKDAYS


def page(handout: Handout) -> bytes:
    template = templates().get_template("page.html")
    text = template.render(
        handout=handout,
        look=look_of(handout),
        weekdays=[WEEKDAYS[handout.spec.weekday(day)] for day in range(7)],
        weeks=list(_weeks(handout.schedule)) if handout.schedule else [],
    )
    return text.encode()


def _weeks(schedule: Schedule) -> Iterator[list[int | None]]:
    """The places in the schedule's days of each week, with None outside them."""
    days = len(schedule.days)
    for start in range((schedule.origin - schedule.days[0]).days, days, 7):
        yield [at if 0 <= at < days else None for at in range(start, start + 7)]
