"""Find which columns of a grid are its days, and which names its crews."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from shiftlang.files import fold
from shiftlang.formats.cells import Reading
from shiftlang.formats.sheets.crews import CREW_HEADINGS
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, Row, Table, cell_at, filled
from shiftlang.formats.tables.week import header_at
from shiftlang.model.clock import WEEKDAYS
from shiftlang.model.words import counted

_DAY_NUMBER = re.compile(r"(day|tag)? ?(\d{1,3})(?:[.,]0*)?", re.ASCII)
_WEEK_NUMBER = re.compile(r"(\D+?) ?(\d{1,2})", re.ASCII)
_ROW_HEADINGS = ("row", "week", "woche", "zeile")


@dataclass(frozen=True)
class Columns:
    """`days` go in the order of the row. `header` is None where the file has none."""

    header: Row | None
    days: Sequence[int]
    label: int | None
    body: Sequence[Row]


def find_header(reading: Reading, table: Table) -> int | None:
    names = {fold(shift.name) for shift in reading.spec.shifts}

    def score(row: Row) -> int:
        cells = filled(row)
        shifts = [cell for cell in cells if fold(cell.text) in names or values.is_dash(cell.text)]
        if len(weekdays := _weekdays(row)) > 1 and len({day for day, _ in weekdays.values()}) == 7:
            return 3
        # Shifts may be named Mo or Di, and crews 1 or 2, so anything less must hold no shift.
        if shifts and (len(shifts) > 1 or shifts[0] != cells[0]):
            return 0
        numbers = _day_numbers(row)
        whole = sorted(numbers.values()) == list(range(len(numbers)))
        if numbers and whole and (len(numbers) > 1 or not values.is_figure(cells[-1].text)):
            return 2
        return int(len({day for day, _ in weekdays.values()}) > 2)

    at = header_at(table.rows, score)
    above = (cell for row in table.rows[: at or 0] for cell in filled(row)[1:])
    # Numbers below the rota are its staffing, even if they happen to count upwards.
    if at is not None and score(table.rows[at]) < 3 and any(map(reading.names_a_day, above)):
        return None
    return at


def find_columns(reading: Reading, table: Table) -> Columns:
    at = find_header(reading, table)
    if at is None:
        return _without_header(reading, table)
    header, stagger = table.rows[at], reading.spec.stagger
    numbers = _day_numbers(header)
    if len(numbers) == stagger or not _weekdays(header):
        days = _ordered(table, header, numbers, stagger)
    else:
        days = _ordered(table, header, _weekday_places(table, header, stagger), stagger)
        if days[6:7] < days[:1] and stagger > 6:
            note = "each Sunday was read as the end of its own row, after the Saturday"
            reading.notes.append(table.problem(header[days[6]], note).message)
    body = table.rows[at + 1 :]
    others = [cell for cell in header if cell.column not in days]
    labels = [
        *(cell for cell in others if values.word(cell.text) in CREW_HEADINGS),
        *(cell for cell in others if values.word(cell.text) in _ROW_HEADINGS),
        *(cell for cell in others if cell.column < min(days)),
    ]
    used = (c.column for c in labels if any(cell_at(row, c.column).text for row in body))
    return Columns(header, days, next(used, None), body)


def _day_numbers(row: Row) -> dict[Cell, int]:
    found = ((cell, _DAY_NUMBER.fullmatch(values.word(cell.text))) for cell in filled(row))
    return {cell: int(number[2]) - 1 for cell, number in found if number}


def _weekdays(row: Row) -> dict[Cell, tuple[int, int | None]]:
    """Each weekday heading's day, and its number where it reads "Mon 2"."""
    days = {}
    for cell in filled(row):
        numbered = _WEEK_NUMBER.fullmatch(values.word(cell.text))
        if (day := values.weekday(numbered[1] if numbered else cell.text)) is not None:
            days[cell] = (day, int(numbered[2]) if numbered else None)
    return days


def _weekday_places(table: Table, header: Row, stagger: int) -> dict[Cell, int]:
    weekdays = _weekdays(header)
    if stagger % 7:
        message = f"the columns are weekdays, but the spec's rows have {counted(stagger, 'day')}"
        hint = "give each crew's first days under Day 1, Day 2 and so on"
        raise table.error(next(iter(weekdays)), message, hint)
    # A number may also be the day of the month, and then only the order tells the week.
    by_number = {week for _, week in weekdays.values()} == set(range(1, stagger // 7 + 1))
    seen: Counter[int] = Counter()
    places = {}
    for cell, (day, week) in weekdays.items():
        places[cell] = day + 7 * (week - 1 if by_number and week else seen[day])
        seen[day] += 1
    return places


def _ordered(table: Table, header: Row, places: dict[Cell, int], stagger: int) -> list[int]:
    hint = f"the spec's rows have {counted(stagger, 'day')}"
    columns: dict[int, int] = {}
    for cell, place in places.items():
        if not 0 <= place < stagger or columns.setdefault(place, cell.column) != cell.column:
            raise table.error(cell, f"{cell.quoted} is one day too many", hint)
    for place in range(stagger):
        if place not in columns:
            day = WEEKDAYS[place] if stagger == 7 else f"day {place + 1}"
            raise table.error(filled(header)[0], f"the header has no column for {day}", hint)
    return [columns[place] for place in range(stagger)]


def _without_header(reading: Reading, table: Table) -> Columns:
    stagger = reading.spec.stagger
    worked = [at for at, row in enumerate(table.rows) if any(map(reading.names_a_day, row))]
    if not worked:
        first = next(cell for row in table.rows for cell in filled(row))
        hint = "give each crew a row of the spec's shifts, under a header such as Crew,Mon,Tue,…"
        raise table.error(first, "there is no rota here", hint)
    rows = [table.rows[at] for at in worked]
    left = min(filled(row)[0].column for row in rows)
    right = max(filled(row)[-1].column for row in rows)
    firsts = [cell_at(row, left) for row in rows]
    distinct = len({cell.text for cell in filled(firsts)}) == len(firsts)
    named = not any(map(reading.names_a_day, firsts)) or (distinct and right - left == stagger)
    if not named and left and right - left + 1 < stagger:
        if table.sheet is not None or max(map(len, rows)) != stagger:
            message = "empty columns at the edge leave open which day this column is"
            raise table.error(firsts[0], message, "add a header, or write - for a day off")
        left = 0
    # A title is what stands above the first row that is as wide as the rota.
    start = worked[0]
    while start and _may_be_crew(table.rows[start - 1], left, named, stagger):
        start -= 1
    begin = left + named
    return Columns(None, range(begin, begin + stagger), left if named else None, table.rows[start:])


def _may_be_crew(row: Row, left: int, named: bool, stagger: int) -> bool:
    cells = filled(row)
    if len({cell.text for cell in cells}) > 1 or len(row) < left + named + stagger:
        return False
    return [cell.column for cell in cells] == [left] * named
