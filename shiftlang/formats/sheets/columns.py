"""Find which columns of a grid are its days, and which names its crews."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from shiftlang.files import fold
from shiftlang.formats.cells import RotaReader
from shiftlang.formats.sheets.crews import CREW_HEADINGS
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, Sheet, SheetRow, cell_at, filled
from shiftlang.formats.tables.week import header_at
from shiftlang.model.clock import WEEKDAYS
from shiftlang.model.words import counted

_DAY_NUMBER = re.compile(r"(day|tag)? ?(\d{1,3})(?:[.,]0*)?", re.ASCII)
_WEEK_NUMBER = re.compile(r"(\D+?) ?(\d{1,2})", re.ASCII)
_ROW_HEADINGS = ("row", "week", "woche", "zeile")


@dataclass(frozen=True)
class Columns:
    """`days` go in the order of the row. `header` is None where the file has none."""

    header: SheetRow | None
    days: Sequence[int]
    label: int | None
    body: Sequence[SheetRow]


def find_header(reader: RotaReader, sheet: Sheet) -> int | None:
    names = {fold(shift.name) for shift in reader.spec.shifts}

    def score(row: SheetRow) -> int:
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

    at = header_at(sheet.rows, score)
    above = (cell for row in sheet.rows[: at or 0] for cell in filled(row)[1:])
    # Numbers below the rota are its staffing, even if they happen to count upwards.
    if at is not None and score(sheet.rows[at]) < 3 and any(map(reader.names_a_day, above)):
        return None
    return at


def find_columns(reader: RotaReader, sheet: Sheet) -> Columns:
    at = find_header(reader, sheet)
    if at is None:
        return _without_header(reader, sheet)
    header, stagger = sheet.rows[at], reader.spec.stagger
    numbers = _day_numbers(header)
    if len(numbers) == stagger or not _weekdays(header):
        days = _ordered(sheet, header, numbers, stagger)
    else:
        days = _ordered(sheet, header, _weekday_places(sheet, header, stagger), stagger)
        if days[6:7] < days[:1] and stagger > 6:
            note = "each Sunday was read as the end of its own row, after the Saturday"
            reader.notes.append(sheet.problem(header[days[6]], note).message)
    body = sheet.rows[at + 1 :]
    others = [cell for cell in header if cell.column not in days]
    labels = [
        *(cell for cell in others if values.word(cell.text) in CREW_HEADINGS),
        *(cell for cell in others if values.word(cell.text) in _ROW_HEADINGS),
        *(cell for cell in others if cell.column < min(days)),
    ]
    used = (c.column for c in labels if any(cell_at(row, c.column).text for row in body))
    return Columns(header, days, next(used, None), body)


def _day_numbers(row: SheetRow) -> dict[Cell, int]:
    found = ((cell, _DAY_NUMBER.fullmatch(values.word(cell.text))) for cell in filled(row))
    return {cell: int(number[2]) - 1 for cell, number in found if number}


def _weekdays(row: SheetRow) -> dict[Cell, tuple[int, int | None]]:
    """Each weekday heading's day, and its number where it reads "Mon 2"."""
    days = {}
    for cell in filled(row):
        numbered = _WEEK_NUMBER.fullmatch(values.word(cell.text))
        if (day := values.weekday(numbered[1] if numbered else cell.text)) is not None:
            days[cell] = (day, int(numbered[2]) if numbered else None)
    return days


def _weekday_places(sheet: Sheet, header: SheetRow, stagger: int) -> dict[Cell, int]:
    weekdays = _weekdays(header)
    if stagger % 7:
        message = f"the columns are weekdays, but the spec's rows have {counted(stagger, 'day')}"
        hint = "give each crew's first days under Day 1, Day 2 and so on"
        raise sheet.error(next(iter(weekdays)), message, hint)
    # A number may also be the day of the month, and then only the order tells the week.
    by_number = {week for _, week in weekdays.values()} == set(range(1, stagger // 7 + 1))
    seen: Counter[int] = Counter()
    places = {}
    for cell, (day, week) in weekdays.items():
        places[cell] = day + 7 * (week - 1 if by_number and week else seen[day])
        seen[day] += 1
    return places


def _ordered(sheet: Sheet, header: SheetRow, places: dict[Cell, int], stagger: int) -> list[int]:
    hint = f"the spec's rows have {counted(stagger, 'day')}"
    columns: dict[int, int] = {}
    for cell, place in places.items():
        if not 0 <= place < stagger or columns.setdefault(place, cell.column) != cell.column:
            raise sheet.error(cell, f"{cell.quoted} is one day too many", hint)
    for place in range(stagger):
        if place not in columns:
            day = WEEKDAYS[place] if stagger == 7 else f"day {place + 1}"
            raise sheet.error(filled(header)[0], f"the header has no column for {day}", hint)
    return [columns[place] for place in range(stagger)]


def _without_header(reader: RotaReader, sheet: Sheet) -> Columns:
    stagger = reader.spec.stagger
    worked = [at for at, row in enumerate(sheet.rows) if any(map(reader.names_a_day, row))]
    if not worked:
        first = next(cell for row in sheet.rows for cell in filled(row))
        hint = "give each crew a row of the spec's shifts, under a header such as Crew,Mon,Tue,…"
        raise sheet.error(first, "there is no rota here", hint)
    rows = [sheet.rows[at] for at in worked]
    left = min(filled(row)[0].column for row in rows)
    right = max(filled(row)[-1].column for row in rows)
    firsts = [cell_at(row, left) for row in rows]
    distinct = len({cell.text for cell in filled(firsts)}) == len(firsts)
    named = not any(map(reader.names_a_day, firsts)) or (distinct and right - left == stagger)
    if not named and left and right - left + 1 < stagger:
        if sheet.name is not None or max(map(len, rows)) != stagger:
            message = "empty columns at the edge leave open which day this column is"
            raise sheet.error(firsts[0], message, "add a header, or write - for a day off")
        left = 0
    # A title is what stands above the first row that is as wide as the rota.
    start = worked[0]
    while start and _may_be_crew(sheet.rows[start - 1], left, named, stagger):
        start -= 1
    begin = left + named
    return Columns(None, range(begin, begin + stagger), left if named else None, sheet.rows[start:])


def _may_be_crew(row: SheetRow, left: int, named: bool, stagger: int) -> bool:
    cells = filled(row)
    if len({cell.text for cell in cells}) > 1 or len(row) < left + named + stagger:
        return False
    return [cell.column for cell in cells] == [left] * named
