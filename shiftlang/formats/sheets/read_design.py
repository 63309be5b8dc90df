"""A design's shift types, from their table in a workbook or CSV, or from a dated sheet."""

from collections.abc import Sequence
from dataclasses import replace

from shiftlang import limits
from shiftlang.diagnostics import Span, input_error
from shiftlang.files import fold
from shiftlang.formats.sheets.crew_days import crew_days, is_dated
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Sheet, SheetRow, cell_at, filled, raise_any
from shiftlang.formats.tables.week import (
    HEADER_ROWS,
    WeekTable,
    count_problems,
    week_at,
    weekday_count,
)
from shiftlang.model.clock import DAY, period_length
from shiftlang.model.design import Design, Plan, ShiftType

_HEADINGS = ("shift", "start", "end")


def split_shift_types(sheet: Sheet) -> tuple[Sheet, list[tuple[ShiftType, Span]] | None]:
    """The rows above the table of shift types, and those types if there is such a table."""
    for at, row in enumerate(sheet.rows[: 2 * limits.CREWS]):
        columns, dated = _columns(row), any(values.word(cell.text) == "date" for cell in row)
        if columns and not dated and weekday_count(row):
            week = week_at(sheet, sheet.rows, at)
            rows = [row for row in week.body if _is_shift_type(week, row, columns)]
            shifts = [_shift_type(sheet, week, row, columns) for row in rows]
            return replace(sheet, rows=sheet.rows[:at]), shifts
    return sheet, None


def _columns(header: SheetRow) -> list[int] | None:
    """The places of a shift's name, start and end, if the row heads all three."""
    words = [values.word(cell.text) for cell in header]
    return list(map(words.index, _HEADINGS)) if set(_HEADINGS) <= set(words) else None


def _is_shift_type(week: WeekTable, row: SheetRow, columns: Sequence[int]) -> bool:
    name, start, end = (cell_at(row, column).text for column in columns)
    return bool(start or end or (filled(week.days(row)) and not values.is_total(name)))


def _shift_type(
    sheet: Sheet, week: WeekTable, row: SheetRow, columns: Sequence[int]
) -> tuple[ShiftType, Span]:
    raise_any(count_problems(sheet, week.days(row), ranges=False))
    bounds = filter(None, (values.bound(cell.text) for cell in week.days(row)))
    shift, span = _unstaffed(sheet, row, columns)
    return replace(shift, workers=tuple(int(bound.low or 0) for bound in bounds)), span


def dated_shift_types(sheet: Sheet, design: Design) -> list[tuple[ShiftType, Span]] | None:
    """The types in a sheet with a row for each crew and date, with no workers counted yet."""
    headers = sheet.rows[:HEADER_ROWS] if is_dated(sheet) else ()
    if not (columns := next(filter(None, map(_columns, headers)), None)):
        return None
    dated = {entry.shift for entry in crew_days(sheet)}
    found: dict[tuple[str, int, int], tuple[ShiftType, Span]] = {}
    for row in sheet.rows:
        name, *times = (cell_at(row, column) for column in columns)
        if name in dated and not all(values.is_dash(cell.text) for cell in filled(times)):
            shift, span = _unstaffed(sheet, row, columns)
            found.setdefault((fold(shift.name), shift.start, shift.minutes), (shift, span))
    order = {(each.start, each.minutes): at for at, each in enumerate(design.candidates)}
    return [found[key] for key in sorted(found, key=lambda key: order.get(key[1:], 0))]


def _unstaffed(sheet: Sheet, row: SheetRow, columns: Sequence[int]) -> tuple[ShiftType, Span]:
    name, *times = (cell_at(row, column) for column in columns)
    minutes = []
    for cell in times:
        if (minute := values.clock(cell.text)) is None:
            raise sheet.error(cell, f"{cell.quoted} is not a time of day", "write it as 06:00")
        minutes.append(minute)
    start, end = minutes
    return ShiftType(name.text, start % DAY, period_length(start, end), (0,) * 7), sheet.span(name)


def plan_of(design: Design, shifts: Sequence[tuple[ShiftType, Span]]) -> Plan:
    allowed = {(candidate.start, candidate.minutes) for candidate in design.candidates}
    seen: set[str | tuple[int, int]] = set()
    for shift, span in shifts:
        name, times = shift.name, (shift.start, shift.minutes)
        if not (name[:1].isalpha() and name.isidentifier()) or fold(name) == "off":
            hint = "begin with a letter, and go on with letters, digits or _"
            raise input_error(f"{name!r} cannot be the name of a shift type.", span, hint)
        described = f"Shift type {shift.described}"
        if times not in allowed:
            hint = "change its times, or widen a template of the spec"
            raise input_error(f"{described} fits no template.", span, hint)
        if seen & {fold(name), times}:
            raise input_error(f"{described} has the name or the times of an earlier one.", span)
        seen |= {fold(name), times}
    return Plan(tuple(shift for shift, _ in shifts))
