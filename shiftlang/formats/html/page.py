"""HTML: one page with no scripts and no links outside it, for a wall or a phone."""

from collections.abc import Iterator, Sequence
from datetime import date

from jinja2 import Environment, PackageLoader, StrictUndefined
from rich.cells import cell_len

from shiftlang.formats.handout import Handout, clean, details
from shiftlang.formats.html import chart
from shiftlang.formats.schedule import crew_title
from shiftlang.judge.words import bound_text
from shiftlang.model.clock import SATURDAY, WEEKDAYS, number_text
from shiftlang.model.spec import OFF_NAME
from shiftlang.model.words import counted

# Two weeks fit across the page with names of up to this many letters, and else one.
_SHORT_NAME = 4
# The fewest and the most letters for which the first column has room.
_CREW_COLUMN = (6, 12)


def page(handout: Handout) -> bytes:
    templates = Environment(
        loader=PackageLoader("shiftlang.formats.html"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: clean(value) if type(value) is str else value,
    )
    templates.filters.update(
        bound=bound_text, counted=counted, crew=crew_title, details=details, number=number_text
    )
    design, verdict = handout.result.spec.design, handout.review.plan_verdict
    stagger, report = handout.spec.stagger, handout.review.report
    letters = max(map(cell_len, handout.colours))
    crews = report.row_names if report else ()
    across = 14 if letters <= _SHORT_NAME else 7
    text = templates.get_template("page.html").render(
        handout=handout,
        grid=handout.grid,
        classes={name: f"s{number}" for number, name in enumerate(handout.colours)},
        letters=letters,
        crew_letters=min(max(letters, _CREW_COLUMN[0], *map(cell_len, crews)), _CREW_COLUMN[1]),
        off=OFF_NAME,
        weekdays=WEEKDAYS,
        weekend=WEEKDAYS[SATURDAY:],
        parts=[range(stagger)[at : at + across] for at in range(0, stagger, across)],
        faults={cell for fault in report.verdict.violations for cell in fault.cells}
        if report
        else set(),
        weeks=list(_weeks(handout.schedule.days)) if handout.schedule else [],
        charts=chart.charts(design.demand, verdict.cover) if design and verdict else [],
        width=chart.WIDTH,
        height=chart.HEIGHT,
    )
    return text.encode()


def _weeks(days: Sequence[date]) -> Iterator[list[int | None]]:
    """The places in `days` of each week from Monday, with None outside them."""
    for monday in range(-days[0].weekday(), len(days), 7):
        yield [at if 0 <= at < len(days) else None for at in range(monday, monday + 7)]
