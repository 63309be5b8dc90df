"""CSV: each staff's grid and a design's shift types, or a row for each crew and date."""

import csv
from collections.abc import Iterator, Sequence
from fractions import Fraction
from io import StringIO

from shiftlang.formats.handout import Handout, clean
from shiftlang.formats.schedule import Schedule
from shiftlang.judge.cover import STAFFING_TITLE
from shiftlang.judge.tables import Entry, entry
from shiftlang.model.clock import HOUR, WEEKDAYS, clock_text
from shiftlang.model.shift import Shift
from shiftlang.model.spec import OFF_NAME

_DATED_HEADER = ("Crew", "Date", "Weekday", "Shift", "Label", "Start", "End", "Hours")


def csv_file(handout: Handout) -> bytes:
    buffer = StringIO()
    rows = _dated(handout, handout.schedule) if handout.schedule else _undated(handout)
    csv.writer(buffer).writerows(rows)
    text = buffer.getvalue()
    # Excel needs the mark to read anything but ASCII rightly; other programs do better without.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _undated(handout: Handout) -> Iterator[Sequence[Entry]]:
    """Staffs with the same columns make one table."""
    header: Sequence[str] = ()
    for table in filter(None, (*handout.grids, handout.shift_types)):
        if table.header != header:
            yield from [()] * bool(header)
            yield (header := table.header)
        yield from table.rows
    if handout.review.report and len(handout.staffs) > 1:
        cover = handout.review.report.cover.table()
        yield from ((), (STAFFING_TITLE,), cover.header)
        yield from ((_inert(str(label)), *figures) for label, *figures in cover.rows)


def _dated(handout: Handout, schedule: Schedule) -> Iterator[Sequence[Entry]]:
    named, several = bool(handout.spec.staffs[0].name), len(handout.staffs) > 1
    yield (*_DATED_HEADER, *["Staff"] * named, *["Cover", "Demand"] * several)
    facts = [
        {name: _facts(shift) for name, shift in shifts.items()} | {OFF_NAME: ("", "", "", 0)}
        for shifts in handout.shifts_by_weekday
    ]
    for crew, cells in schedule.crews.items():
        key, staff = crew.key, [crew.staff.name] if crew.staff.name else []
        for day, cell in zip(schedule.days, cells, strict=True):
            cover = handout.cover_on(day, cell) or [""] * 2 * several
            when = day.isoformat(), WEEKDAYS[day.weekday()]
            yield (key, *when, cell, *facts[day.weekday()][cell], *staff, *cover)


def _facts(shift: Shift) -> tuple[Entry, ...]:
    label, times = _inert(clean(shift.label or "")), shift.times
    if times is None:
        return label, "", "", ""
    return label, clock_text(times.start), clock_text(times.end), entry(Fraction(times.paid, HOUR))


def _inert(text: str) -> str:
    """Text that no spreadsheet runs, even one that splits at semicolons: =1+1 gives '=1+1."""
    parts = text.split(";")
    return ";".join("'" * part.lstrip(' "').startswith(tuple("=+-@")) + part for part in parts)
