"""The entries of a dated sheet: a row for each crew and date, or a column for each crew."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from shiftlang import limits
from shiftlang.diagnostics import Diagnostic, InputError
from shiftlang.formats.names import CREW_HEADINGS
from shiftlang.formats.sheets.staffs import STAFF_HEADINGS
from shiftlang.formats.tables import values
from shiftlang.formats.tables.dates import ISO_HINT, any_date, date_of
from shiftlang.formats.tables.sheet import Cell, Sheet, SheetRow, cell_at, filled, raise_any
from shiftlang.formats.tables.week import HEADER_ROWS, weekday_count
from shiftlang.model.clock import WEEKDAYS

_DATE_HEADINGS = ("date", "datum")
_SHIFT_HEADINGS = ("shift", "schicht", "dienst")
_WEEKDAY_HEADINGS = ("weekday", "day", "wochentag", "tag")


class CrewDay(NamedTuple):
    """`staff` is the cell in a column of that name, if there is one."""

    crew: Cell
    day: date
    shift: Cell
    staff: Cell | None = None


class _Columns(NamedTuple):
    """`crew` and `shift` are None where each crew has a column."""

    at: int
    date: int
    weekday: int | None
    crew: int | None
    shift: int | None
    staff: int | None = None


def is_dated(sheet: Sheet) -> bool:
    return _find_columns(sheet) is not None


def _find_columns(sheet: Sheet) -> _Columns | None:
    for at, row in enumerate(sheet.rows[:HEADER_ROWS]):
        headings = [values.word(cell.text) for cell in row]
        day, weekday, crew, shift = (
            next((headings.index(word) for word in words if word in headings), None)
            for words in (_DATE_HEADINGS, _WEEKDAY_HEADINGS, CREW_HEADINGS, _SHIFT_HEADINGS)
        )
        if day is None:
            continue
        below = [cell_at(other, day).text for other in sheet.rows[at + 1 : at + HEADER_ROWS]]
        # A row of a grid may read the same, where shifts or crews have such names.
        if not any(text[:1].isdigit() or any_date(text) for text in below):
            continue
        if crew is None and shift is not None:
            crew = next(
                (c.column for c in filled(row[:shift]) if c.column not in (day, weekday)), None
            )
        if crew is not None and shift is not None:
            staff = next((n for n, word in enumerate(headings) if word in STAFF_HEADINGS), None)
            return _Columns(at, day, weekday, crew, shift, None if staff == crew else staff)
        if any(map(any_date, below[:2])) and weekday_count(row) < 7 and len(filled(row)) > 1:
            return _Columns(at, day, weekday, None, None)
    return None


def crew_days(sheet: Sheet) -> list[CrewDay]:
    """One for each crew and date of a dated sheet, and at least one."""
    columns = _find_columns(sheet)
    assert columns is not None
    header = sheet.rows[columns.at]
    rows = [row for row in sheet.rows[columns.at + 1 :] if _is_entry(row, header, columns)]
    if not rows:
        raise sheet.error(header[columns.date], "no dates follow the header")
    each = (
        1 if columns.crew is not None else len(filled(header)) - 1 - (columns.weekday is not None)
    )
    if len(rows) * each > limits.CREW_DAYS:
        message = f"the table lists more days than the limit of {limits.CREW_DAYS:,} over all crews"
        raise sheet.error(rows[-1][0], message)
    days = _dates(sheet, rows, columns)
    if columns.crew is None or columns.shift is None:
        crews = [c for c in filled(header) if c.column not in (columns.date, columns.weekday)]
        entries = [
            CrewDay(crew, day, cell_at(row, crew.column))
            for row, day in zip(rows, days, strict=True)
            for crew in crews
        ]
    else:
        staffs = (None if columns.staff is None else cell_at(row, columns.staff) for row in rows)
        entries = [
            CrewDay(cell_at(row, columns.crew), day, cell_at(row, columns.shift), staff)
            for row, day, staff in zip(rows, days, staffs, strict=True)
        ]
    raise_any(sheet.problem(e.crew, "the crew is missing") for e in entries if not e.crew.text)
    return entries


def _is_entry(row: SheetRow, header: SheetRow, columns: _Columns) -> bool:
    day = cell_at(row, columns.date).text
    if day[:1].isdigit() or any_date(day):
        return True
    texts = [cell.text for cell in filled(row)]
    remark = len(set(texts)) < 2 or texts[0].startswith("#") or values.is_total(texts[0])
    return not remark and day != header[columns.date].text


def _dates(sheet: Sheet, rows: Sequence[SheetRow], columns: _Columns) -> list[date]:
    """Each row's date. The other dates and the weekdays must tell if 01/02/2027 is in January."""
    cells = [cell_at(row, columns.date) for row in rows]
    either_way = [
        [date_of(cell.text, month_first, sheet.day_zero) for cell in cells]
        for month_first in (False, True)
    ]
    whole = [list(filter(None, days)) for days in either_way if None not in days]
    if not whole:
        cell = cells[min(either_way, key=lambda days: days.count(None)).index(None)]
        raise sheet.error(cell, f"{cell.quoted} is not a date", ISO_HINT)

    def wrong_weekday(days: list[date]) -> Diagnostic | None:
        for row, day in zip(rows, days, strict=True) if columns.weekday is not None else ():
            cell = cell_at(row, columns.weekday or 0)
            if values.weekday(cell.text) not in (None, day.weekday()):
                return sheet.problem(cell, f"{day} is a {WEEKDAYS[day.weekday()]}")
        return None

    if len(whole) == 2 and whole[0] == whole[1]:
        del whole[1]
    fitting = [days for days in whole if not wrong_weekday(days)]
    if not fitting:
        raise InputError(filter(None, [wrong_weekday(whole[0])]))
    # A rota's dates leave no gaps, so at most one reading of two or more can be right.
    unbroken = [days for days in fitting if (max(days) - min(days)).days < len(set(days))]
    if len(unbroken or fitting) > 1:
        cell = next(c for c, one, other in zip(cells, *fitting, strict=True) if one != other)
        raise sheet.error(cell, f"{cell.quoted} may begin with the day or the month", ISO_HINT)
    return (unbroken or fitting)[0]
