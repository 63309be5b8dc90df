"""CSV: the grid and a design's shift types, or a row for each crew and date."""

import csv
from collections.abc import Iterator, Sequence
from fractions import Fraction
from io import StringIO

from shiftlang.formats.handout import Handout, clean
from shiftlang.formats.schedule import Schedule
from shiftlang.judge.report import Entry, entry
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
    for number, table in enumerate(filter(None, (handout.grid, handout.shift_types))):
        yield from [()] * number
        yield table.header
        yield from table.rows


def _dated(handout: Handout, schedule: Schedule) -> Iterator[Sequence[Entry]]:
    yield _DATED_HEADER
    facts = {name: _facts(shift) for name, shift in handout.shifts.items()}
    facts[OFF_NAME] = ("", "", "", 0)
    days = [(day.isoformat(), WEEKDAYS[day.weekday()]) for day in schedule.days]
    for crew, cells in schedule.crews.items():
        for day, cell in zip(days, cells, strict=True):
            yield (crew, *day, cell, *facts[cell])


def _facts(shift: Shift) -> tuple[Entry, ...]:
    label, times = _inert(clean(shift.label or "")), shift.times
    if times is None:
        return label, "", "", ""
    return label, clock_text(times.start), clock_text(times.end), entry(Fraction(times.paid, HOUR))


def _inert(text: str) -> str:
    """Text that no spreadsheet runs, even one that splits at semicolons: =1+1 gives '=1+1."""
    parts = text.split(";")
    return ";".join("'" * part.lstrip(' "').startswith(tuple("=+-@")) + part for part in parts)
