"""HTML: the views of a result as macros, and the page that puts them together."""

from collections.abc import Iterator, Sequence, Sized
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache, cached_property
from itertools import groupby

from jinja2 import Environment, PackageLoader, StrictUndefined
from rich.cells import cell_len

from shiftlang.formats.handout import PROSE_COLUMNS, Handout, clean
from shiftlang.formats.html import chart
from shiftlang.formats.schedule import Schedule
from shiftlang.judge.cover import Cover, day_headings
from shiftlang.judge.staff_report import StaffReport
from shiftlang.judge.tables import Entry, ReportTable
from shiftlang.judge.words import bound_text
from shiftlang.model.clock import SATURDAY, WEEKDAYS, number_text
from shiftlang.model.spec import OFF_NAME

# Two weeks fit across the page with names of up to this many letters, and else one.
_SHORT_NAME = 4
# The fewest and the most letters for which the first column has room.
_CREW_COLUMN = (6, 12)
# With more rows than this, they are set closer.
_ROOMY_ROWS = 14


@dataclass(frozen=True)
class Look:
    """What all views of a result share: its shifts' colours and CSS classes, and its sizes.

    With `cells_addressed`, each cell of a grid names its row and day, for a script to find it.
    """

    colours: dict[str, str]
    key: dict[str, str]
    letters: int
    crew_letters: int
    long: bool = False
    cells_addressed: bool = False

    @cached_property
    def classes(self) -> dict[str, str]:
        return {name: f"s{number}" for number, name in enumerate(self.colours)}

    def parts(self, days: Sized) -> list[range]:
        """The days in stretches that each fit across the page."""
        across = 14 if self.letters <= _SHORT_NAME else 7
        return [range(len(days))[at : at + across] for at in range(0, len(days), across)]


def look_of(handout: Handout) -> Look:
    letters = max(map(cell_len, handout.colours))
    names = [name for staff in handout.staffs for name in staff.row_names]
    names += [staff.name for staff in handout.spec.staffs if staff.name]
    crew_letters = min(max(letters, _CREW_COLUMN[0], *map(cell_len, names)), _CREW_COLUMN[1])
    look = Look(handout.colours, handout.key, letters, crew_letters)
    rows = sum(len(staff.rows) * len(look.parts(staff.days)) for staff in handout.staffs)
    return replace(look, long=rows > _ROOMY_ROWS or len(handout.staffs) > 1)


@cache
def templates() -> Environment:
    """`templates().get_template("rota.html").module.grid(look, staff)` renders one view."""
    environment = Environment(
        loader=PackageLoader("shiftlang.formats.html"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    environment.filters.update(
        bound=bound_text, by_staff=_by_staff, number=number_text, in_brief=_in_brief
    )
    environment.globals.update(
        off=OFF_NAME,
        weekend=WEEKDAYS[SATURDAY:],
        prose=PROSE_COLUMNS,
        charts=chart.charts,
        width=chart.WIDTH,
        height=chart.HEIGHT,
    )
    return environment


def _shown(value: object) -> object:
    """Money gets its thousands marked. Markup, which is a subclass of str, stays as it is."""
    if isinstance(value, Decimal):
        return f"{value:,}"
    return clean(value) if type(value) is str else value


def _by_staff(
    table: ReportTable, staffs: Sequence[StaffReport]
) -> Iterator[tuple[str, list[tuple[Entry, ...]]]]:
    """Runs of rows, each after its staff's title or "": "Porters: Leave" is "Leave" of Porters."""

    def title(row: tuple[Entry, ...]) -> str:
        return next((s.title for s in staffs if str(row[0]).startswith(f"{s.title}: ")), "")

    for own, rows in groupby(table.rows, title):
        yield own, [(str(label).removeprefix(f"{own}: "), *rest) for label, *rest in rows]


def _in_brief(cover: Cover, *, own: bool = False, whole: bool = False) -> Cover:
    """Just one week where all are alike, unless it is wanted `whole`.

    Of a staff's `own` cover, only the lines with demand are kept.
    """
    lines = tuple(line for line in cover.lines if any(line.demand) or not own)
    start = None if whole else cover.days[0].weekday
    if start is None or any(s[7:] != s[:-7] for line in lines for s in (line.people, line.demand)):
        return Cover(cover.days, lines)
    week = (replace(line, people=line.people[:7], demand=line.demand[:7]) for line in lines)
    return Cover(day_headings(7, start), tuple(week))


def page(handout: Handout) -> bytes:
    """One page with no scripts and no links outside it, for a wall or a phone."""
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
