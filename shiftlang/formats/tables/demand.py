"""Demand from a CSV or Excel file: a row for each shift, or for each time of day."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from shiftlang import limits
from shiftlang.diagnostics import Diagnostic, Span
from shiftlang.files import fold
from shiftlang.formats.tables import values
from shiftlang.formats.tables.read import pick_sheet, read_sheets
from shiftlang.formats.tables.sheet import Cell, Sheet, SheetRow, cell_at, filled, raise_any
from shiftlang.formats.tables.week import (
    HEADER_ROWS,
    WeekTable,
    count_problems,
    header_at,
    week_at,
    weekday_count,
)
from shiftlang.model.clock import DAY
from shiftlang.model.rules import Bound

_SHEETS = ("Demand", "Bedarf")
_NAME_HEADINGS = ("shift", "schicht", "code", "kürzel", "dienst")
_START_HEADINGS = ("from", "start", "begin", "von", "ab", "beginn", "anfang")
_END_HEADINGS = ("to", "end", "until", "till", "bis", "ende")
_TIME_HEADINGS = ("time", "times", "hour", "period", "slot", "interval", "zeit", "uhrzeit")
_DERIVED_HEADINGS = ("week", "woche", "hours", "stunden", "average", "mean", "min", "max")


@dataclass(frozen=True)
class DemandRow:
    """`period` is the start and end in minutes, each up to 24:00, where the row gives times."""

    span: Span
    label: str
    period: tuple[int, int] | None
    bounds: tuple[Bound, ...]


@dataclass(frozen=True)
class _Line:
    """A row of the table. A curve may give only a `start`, and leave the `end` to the next row."""

    label: Cell
    days: list[Cell]
    start: int | None = None
    end: int | None = None


def read_demand(
    data: bytes,
    name: str,
    encoding: str | None,
    names: Collection[str] = (),
    *,
    decimals: bool = False,
) -> list[DemandRow]:
    """`names` are the spec's shifts and groups, so that one called Total is not taken for a sum.

    `decimals` are allowed in the rows that give times, where these hold calls and not people.
    """
    sheet = pick_sheet(read_sheets(data, name, encoding), name, _SHEETS, _has_week)
    week = _week(sheet)
    known = set(map(fold, names))
    rows = [row for row in week.body if _is_demand(week, row, known)]
    if not rows:
        raise sheet.error(filled(week.header)[0], "no row of demand follows the header")
    if len(rows) > DAY + limits.SHIFTS:
        raise sheet.error(rows[-1][0], "the table has more rows than a day has minutes")
    raise_any(problem for row in rows for problem in _stray_numbers(sheet, week, row))
    lines = _with_ends(sheet, [_line(sheet, week, row) for row in rows])

    def decimal(line: _Line, cell: Cell) -> Bound | None:
        value = values.decimal(cell.text) if decimals and line.start is not None else None
        return None if value is None or value > limits.NUMBER else Bound(value, value)

    whole = [cell for line in lines for cell in line.days if not decimal(line, cell)]
    raise_any(count_problems(sheet, whole, ranges=True))
    return [
        DemandRow(
            sheet.span(line.label),
            line.label.text,
            None if line.start is None or line.end is None else (line.start, line.end),
            tuple(filter(None, (decimal(line, c) or values.bound(c.text) for c in line.days))),
        )
        for line in lines
    ]


def _has_week(sheet: Sheet) -> bool:
    return any(weekday_count(row) > 1 for row in sheet.rows[:HEADER_ROWS])


def _week(sheet: Sheet) -> WeekTable:
    rows = sheet.rows
    if not _has_week(sheet):
        # The weekdays may run down the side.
        width = min(max(map(len, rows[:HEADER_ROWS])), DAY + limits.SHIFTS)
        lines = [row for row in rows[:HEADER_ROWS] if len({c.text for c in filled(row)}) > 1]
        turned = [[cell_at(row, column) for row in lines] for column in range(width)]
        if any(weekday_count(row) > 1 for row in turned[:HEADER_ROWS]):
            rows = turned
    at = header_at(rows, weekday_count)
    if at is None:
        first = next(sheet.cells)
        hint = "put a row such as Shift,Mon,Tue,Wed,Thu,Fri,Sat,Sun above the numbers"
        raise sheet.error(first, "there is no header that names the weekdays", hint)
    return week_at(sheet, rows, at)


def _is_demand(week: WeekTable, row: SheetRow, names: set[str]) -> bool:
    """False for what carries no demand: an empty row, a remark, a total or the header again."""
    texts = [cell.text for cell in filled(row)]
    others = [cell.text for _, cell in week.others(row)]
    if not texts or texts[0].startswith("#") or texts == [c.text for c in filled(week.header)]:
        return False
    if any(fold(text) in names for text in others):
        return True
    if others and values.is_total(others[0]):
        return False
    counts = [cell for cell in filled(week.days(row)) if values.bound(cell.text)]
    if not others and row is week.body[0] and all(values.is_dash(c.text) for c in counts):
        # Units or dates, as a second line of the header.
        return False
    if counts:
        return True
    return (
        len(set(texts)) > 1 or bool(values.period(texts[0])) or values.clock(texts[0]) is not None
    )


def _heading(cell: Cell) -> str:
    return values.word(cell.text).rstrip(":").removesuffix(" time")


def _describing(week: WeekTable, row: SheetRow) -> list[tuple[str, Cell]]:
    """The cells that may name a row or give its times, each after its heading."""
    known = (*_NAME_HEADINGS, *_START_HEADINGS, *_END_HEADINGS, *_TIME_HEADINGS)
    cells = [(_heading(heading), cell) for heading, cell in week.others(row)]
    left = min(week.columns)
    found = [(head, cell) for head, cell in cells if head in known or cell in row[:left]]
    return [(head, cell) for head, cell in found or cells[:1] if not values.is_total(head)]


def _stray_numbers(sheet: Sheet, week: WeekTable, row: SheetRow) -> Iterator[Diagnostic]:
    """An error for each number under a heading such as "Holiday", which would else be lost."""
    describing = [cell for _, cell in _describing(week, row)]
    for heading, cell in week.others(row):
        derived = values.is_total(heading.text) or _heading(heading) in _DERIVED_HEADINGS
        if cell not in describing and not derived and values.bound(cell.text):
            hint = "remove the column, or head it Total; a decimal comma needs semicolons or quotes"
            yield sheet.problem(cell, f"{cell.quoted} stands under no weekday", hint)


def _line(sheet: Sheet, week: WeekTable, row: SheetRow) -> _Line:
    days, cells = week.days(row), _describing(week, row)
    if not cells:
        hint = "name its shift or its time; a row of sums is headed Total"
        raise sheet.error(row[0], "this row of numbers has no name", hint)
    ranges = [(cell, period) for _, cell in cells if (period := values.period(cell.text))]
    names = [(head, cell) for head, cell in cells if cell.text[0].isalpha()]
    names = [(head, cell) for head, cell in names if values.clock(cell.text) is None]
    named = [cell for head, cell in names if head in _NAME_HEADINGS] or [c for _, c in names]
    if ranges:
        cell, (start, end) = ranges[0]
        return _Line((named or [cell])[0], days, start, end)

    starts = [cell for head, cell in cells if head in _START_HEADINGS + _TIME_HEADINGS]
    ends = [cell for head, cell in cells if head in _END_HEADINGS]
    if named and not (starts and ends):
        return _Line(named[0], days)
    times = starts[:1] + ends[:1] if starts and ends else [cell for _, cell in cells]
    times = [cell for cell in times if not values.is_dash(cell.text)] or times
    for cell in times:
        if values.clock(cell.text) is None or len(times) > 2:
            hint = "write a shift's name, a time such as 06:00, or a period such as 06:00-14:00"
            raise sheet.error(cell, f"{cell.quoted} is neither a name nor a time of day", hint)
    if len(times) == 1 and any(_heading(cell) in _END_HEADINGS for cell in week.header):
        raise sheet.error(times[0], "the row needs both a start and an end")
    return _Line((named or times)[0], days, *(values.clock(cell.text) for cell in times))


def _with_ends(sheet: Sheet, lines: Sequence[_Line]) -> list[_Line]:
    """End each row that gives only its start where the next one begins."""
    starts = [line.start for line in lines if line.start is not None and line.end is None]
    if not starts:
        return list(lines)
    if len(starts) < len(lines):
        odd = next(line for line in lines if line.start is not None and line.end is None)
        hint = "give every row a period such as 06:00-14:00, or every row only its start"
        raise sheet.error(odd.label, f"{odd.label.quoted} has no end, unlike other rows", hint)

    steps = [(after - before) % DAY for before, after in pairwise(starts)]
    passed = 0
    for step, line in zip(steps, lines[1:], strict=True):
        passed += step
        if not step or passed > DAY:
            hint = "list each time once, in order, on the 24-hour clock or with am and pm"
            raise sheet.error(line.label, f"{line.label.quoted} is repeated or out of order", hint)

    last = lines[-1]
    if steps and all(not c.text or values.bound(c.text) == values.bound("0") for c in last.days):
        # A last row that needs nobody only says where the one before it ends.
        lines = lines[:-1]
    elif len(set(steps)) == 1 and passed + steps[0] <= DAY:
        steps.append(steps[0])
    elif starts[0] % DAY == 0 and passed < DAY:
        steps.append(DAY - passed)
    else:
        hint = "add a last row with the time at which it ends and no demand, or write periods"
        raise sheet.error(last.label, f"it is not clear when {last.label.quoted} ends", hint)
    return [
        replace(line, end=(start + step - 1) % DAY + 1)
        for line, start, step in zip(lines, starts, steps, strict=False)
    ]
