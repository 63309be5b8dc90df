"""Find which columns of a grid are its days, and which names its crews."""

import re
from calendar import day_name
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from shiftlang import limits
from shiftlang.files import fold
from shiftlang.formats.cells import RotaReader
from shiftlang.formats.names import CREW_HEADINGS
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, Sheet, SheetRow, cell_at, filled
from shiftlang.formats.tables.week import header_at
from shiftlang.model.clock import WEEKDAYS
from shiftlang.model.words import counted

_DAY_NUMBER = re.compile(r"(day|tag)? ?(\d{1,3})(?:[.,]0*)?", re.ASCII)
_WEEK_NUMBER = re.compile(r"(\D+?) ?(\d{1,2})", re.ASCII)
_ROW_HEADINGS = ("row", "week", "woche", "zeile")
_SOME_WEEKDAYS, _DAY_NUMBERS, _ALL_WEEKDAYS = 1, 2, 3


@dataclass(frozen=True)
class Columns:
    """`days` go in the order of the row. `header` is None where the file has none."""

    header: SheetRow | None
    days: Sequence[int]
    label: int | None
    body: Sequence[SheetRow]


def find_header(reader: RotaReader, sheet: Sheet) -> int | None:
    at = header_at(sheet.rows, lambda row: _header_score(reader, row))
    if at is None or _header_score(reader, sheet.rows[at]) == _ALL_WEEKDAYS:
        return at
    # Numbers below the rota are its staffing, even if they happen to count upwards.
    above = (cell for row in sheet.rows[:at] for cell in filled(row)[1:])
    return None if any(map(reader.names_a_day, above)) else at


def is_header(reader: RotaReader, row: SheetRow) -> bool:
    return _header_score(reader, row) > 0


def _header_score(reader: RotaReader, row: SheetRow) -> int:
    """The surer it is that the row heads the days, the higher; 0 where it does not."""
    cells, weekdays = filled(row), {day for day, _ in _weekdays(row).values()}
    if len(weekdays) == 7:
        return _ALL_WEEKDAYS
    # Shifts may be named Mo or Di, and crews 1 or 2, so anything less must hold no shift.
    names = {fold(shift.name) for shift in reader.spec.shifts}
    shifts = [cell for cell in cells if fold(cell.text) in names or values.is_dash(cell.text)]
    if shifts and (len(shifts) > 1 or shifts[0] != cells[0]):
        return 0
    numbers = _day_numbers(row)
    whole = sorted(numbers.values()) == list(range(len(numbers)))
    if numbers and whole and (len(numbers) > 1 or not values.is_figure(cells[-1].text)):
        return _DAY_NUMBERS
    return _SOME_WEEKDAYS if len(weekdays) > 2 else 0


def uses_dashes(cells: Iterable[Cell]) -> bool:
    """Whether days off are written out, so that a blank is likely no day at all."""
    return any(values.is_dash(cell.text) or fold(cell.text) == "off" for cell in cells)


def find_columns(reader: RotaReader, sheet: Sheet) -> Columns:
    at = find_header(reader, sheet)
    if at is None:
        return _without_header(reader, sheet)
    header, body = sheet.rows[at], sheet.rows[at + 1 :]
    numbers, weekdays = _day_numbers(header), _weekday_places(header, reader.spec.week_start)
    width = _row_days(reader, weekdays or numbers, body)
    places = numbers if len(numbers) == width or not weekdays else weekdays
    if places is weekdays and width % 7 and not reader.cycle_days:
        message = f"the columns are weekdays, but {reader.whose_rows} have {counted(width, 'day')}"
        hint = "give each crew's first days under Day 1, Day 2 and so on"
        raise sheet.error(next(iter(weekdays)), message, hint)
    if len(reader.spec.staffs) > 1:
        # One header may serve staffs whose rows differ in length.
        places = {c: place for c, place in places.items() if place < width or _is_used(c, body)}
    days = _ordered(reader, sheet, header, places, width)
    if weekdays and width > 6 and days[6] < days[0]:
        first, last = (day_name[reader.spec.weekday(day)] for day in (0, 6))
        note = f"each row was read from its {first} to its {last}, as the spec's weeks run"
        reader.notes.append(sheet.problem(header[days[6]], note).message)
    others = [cell for cell in header if cell.column not in days]
    labels = [
        *(cell for cell in others if values.word(cell.text) in CREW_HEADINGS),
        *(cell for cell in others if values.word(cell.text) in _ROW_HEADINGS),
        *(cell for cell in others if cell.column < min(days)),
    ]
    return Columns(header, days, next((c.column for c in labels if _is_used(c, body)), None), body)


def _is_used(heading: Cell, body: Sequence[SheetRow]) -> bool:
    return any(cell_at(row, heading.column).text for row in body)


def _row_days(reader: RotaReader, places: dict[Cell, int], body: Sequence[SheetRow]) -> int:
    """The spec's length of a row or, where that is open, the header's."""
    if not (reader.staff.stagger_is_open or reader.cycle_days):
        return reader.staff.row_days
    if len(reader.spec.staffs) > 1 and uses_dashes(cell for row in body for cell in row):
        places = {cell: place for cell, place in places.items() if _is_used(cell, body)}
    days = min(max([0, *places.values()]) + 1, limits.CYCLE_DAYS)
    if reader.cycle_days not in (None, days):
        # Any other length would let a lost column move every later day of the cycle.
        return -(-days // 7) * 7
    return days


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


def _weekday_places(header: SheetRow, week_start: int) -> dict[Cell, int]:
    """The day of the row, from 0, that each weekday heading stands for."""
    weekdays = _weekdays(header)
    # A number may also be the day of the month, and then only the order tells the week.
    by_number = {week for _, week in weekdays.values()} == set(range(1, len(weekdays) // 7 + 1))
    seen: Counter[int] = Counter()
    places = {}
    for cell, (day, week) in weekdays.items():
        places[cell] = (day - week_start) % 7 + 7 * (week - 1 if by_number and week else seen[day])
        seen[day] += 1
    return places


def _ordered(
    reader: RotaReader, sheet: Sheet, header: SheetRow, places: dict[Cell, int], width: int
) -> list[int]:
    """The column of each day of a row."""
    hint = f"{reader.whose_rows} have {counted(width, 'day')}"
    columns: dict[int, int] = {}
    for cell, place in places.items():
        if not 0 <= place < width or columns.setdefault(place, cell.column) != cell.column:
            raise sheet.error(cell, f"{cell.quoted} is one day too many", hint)
    for place in range(width):
        if place not in columns:
            day = WEEKDAYS[reader.spec.weekday(place)] if width == 7 else f"day {place + 1}"
            raise sheet.error(filled(header)[0], f"the header has no column for {day}", hint)
    return [columns[place] for place in range(width)]


def _without_header(reader: RotaReader, sheet: Sheet) -> Columns:
    worked = [at for at, row in enumerate(sheet.rows) if any(map(reader.names_a_day, row))]
    if not worked:
        first = next(sheet.cells)
        hint = "give each crew a row of the spec's shifts, under a header such as Crew,Mon,Tue,…"
        raise sheet.error(first, "there is no rota here", hint)
    rows = [sheet.rows[at] for at in worked]
    left = min(filled(row)[0].column for row in rows)
    right = max(filled(row)[-1].column for row in rows)
    firsts = [cell_at(row, left) for row in rows]
    distinct = len({cell.text for cell in filled(firsts)}) == len(firsts)
    width, named = reader.staff.row_days, not any(map(reader.names_a_day, firsts))
    if reader.staff.stagger_is_open or (reader.cycle_days and len(rows) == 1):
        right = max(cell.column for row in rows for cell in row if reader.names_a_day(cell))
        width = reader.cycle_days or right - left + 1 - named
        inside = [cell_at(row, column) for row in rows for column in range(left, right + 1)]
        if not (reader.cycle_days or uses_dashes(inside) or filled(inside) == inside):
            message = "blank cells leave open how many days a row has"
            raise sheet.error(firsts[0], message, "add a header, or write - for a day off")
    named = named or (distinct and right - left == width)
    if not named and left and right - left + 1 < width:
        if sheet.name is not None or max(map(len, rows)) != width:
            message = "empty columns at the edge leave open which day this column is"
            raise sheet.error(firsts[0], message, "add a header, or write - for a day off")
        left = 0
    # A title is what stands above the first row that is as wide as the rota.
    start = worked[0]
    while start and _may_be_crew(sheet.rows[start - 1], left, named, width):
        start -= 1
    begin = left + named
    return Columns(None, range(begin, begin + width), left if named else None, sheet.rows[start:])


def _may_be_crew(row: SheetRow, left: int, named: bool, width: int) -> bool:
    cells = filled(row)
    if len({cell.text for cell in cells}) > 1 or len(row) < left + named + width:
        return False
    return [cell.column for cell in cells] == [left] * named
