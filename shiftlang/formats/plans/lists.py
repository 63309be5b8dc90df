"""A plan as a list: one row for each shift worked."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from shiftlang.formats.plans import headings
from shiftlang.formats.plans.codes import looks_like_leave
from shiftlang.formats.plans.grid_dates import START_HINT, check_weekday, parts_in_order
from shiftlang.formats.plans.grids import Knows
from shiftlang.formats.plans.headings import NameColumns, name_columns
from shiftlang.formats.plans.stamps import mentions, stamp_of
from shiftlang.formats.tables import values
from shiftlang.formats.tables.dates import ISO_HINT, any_date
from shiftlang.formats.tables.sheet import Cell, Sheet, SheetRow, cell_at, filled
from shiftlang.formats.tables.week import HEADER_ROWS

_ROWS_SAMPLED = 200
# The shift's date, its start and its end.
_MOST_DATES_IN_A_ROW = 3
_AFTER_A_DATE = re.compile(
    r".{6,}?[ T,]+([0-9]{1,2}:[0-9]{2})(?::[0-9.]+)?( ?[APap][Mm])?(?:Z|[-+][0-9:]{4,5})?"
)


class ListedShift(NamedTuple):
    """`section` is the heading that the row stands under."""

    name: Cell
    day: Cell
    shift: Cell
    row: SheetRow
    section: str


@dataclass(frozen=True)
class ShiftList:
    """The places of the columns. `start` and `end` give times, as one column of `times` may."""

    sheet: Sheet
    first_row: int
    names: NameColumns
    day: int
    weekday: int | None = None
    shift: int | None = None
    times: int | None = None
    start: int | None = None
    end: int | None = None
    absence: int | None = None
    last_day: int | None = None

    def labels(self, entry: ListedShift) -> tuple[str, ...]:
        """The words of a row that may name a staff."""
        used = {self.day, self.weekday, self.shift, self.start, self.end, *self.names.names}
        beside = (cell.text for at, cell in enumerate(entry.row) if at not in used)
        return (*beside, entry.section, self.sheet.name or "")

    def entries(self, knows: Knows) -> Iterator[ListedShift]:
        """A blank date is that of the row above, and so is a blank name where none repeats."""
        sheet, rows = self.sheet, self.sheet.rows[self.first_row :]
        header = [cell.text for cell in sheet.rows[self.first_row - 1]] if self.first_row else []
        names = [self.names.name(row) for row in rows]
        written = [name.text for name in names if name.text]
        grouped = len(set(written)) == len(written)
        above: ListedShift | None = None
        # Where no column has names, they are the headings, or else the sheet's name or title.
        title = [c.text for row in sheet.rows[: self.first_row - 1][-1:] for c in filled(row)]
        section, owner = "", next(iter(title or [sheet.name or ""])) * (not self.names.names)
        for row, name in zip(rows, names, strict=True):
            day, shift = cell_at(row, self.day), self._shift(row)
            if not (name.text and day.text and stamp_of(day.text, sheet.day_zero)):
                texts = [cell.text for cell in filled(row)]
                if len(set(texts)) == 1 and not knows(texts[0]):
                    section = texts[0]
                    if (name.text or not self.names.names) and not stamp_of(section):
                        owner = section
                if self._is_extra(texts, header, day, shift, knows):
                    continue
                if above and not day.text:
                    day = above.day
                if not name.text and grouped:
                    name = name._replace(text=owner)
                if not name.text:
                    hint = "give each row a name, or delete the shifts that nobody works"
                    raise sheet.error(name, f"{shift.quoted} stands beside no name", hint)
                if not stamp_of(day.text, sheet.day_zero):
                    raise sheet.error(day, f"{day.quoted} is not a date", ISO_HINT)
            owner = name.text
            yield (above := ListedShift(name, day, shift, row, section))

    def _is_extra(
        self, texts: list[str], header: list[str], day: Cell, shift: Cell, knows: Knows
    ) -> bool:
        """True for a blank row, a heading, the header again, totals and a key."""
        if len(set(texts)) < 2 or not shift.text or texts == list(filter(None, header)):
            return True
        if texts[0].startswith("#") or any(map(headings.is_count, texts[:2])):
            return True
        is_key = headings.is_key(texts[0]) or (knows(texts[0]) and texts[0] != shift.text)
        return not day.text[:1].isdigit() and (is_key or not knows(shift.text))

    def _shift(self, row: SheetRow) -> Cell:
        """The shift's name, its times, or both as "Early 06:00-14:00"."""
        places = self.shift, self.times, self.start
        cell = cell_at(row, next(at for at in places if at is not None))
        absence = None if self.absence is None else cell_at(row, self.absence)
        if absence and absence.text and (not cell.text or looks_like_leave(absence.text)):
            return absence
        if self.start is not None and self.end is not None:
            start, end = cell_at(row, self.start).text, cell_at(row, self.end).text
            if self.shift is not None and any_date(start) and any_date(end):
                return cell
            # "OFF" may stand in both.
            same = start == end and not start[:1].isdigit()
            times = start if same else "-".join(filter(None, (_clock(start), _clock(end))))
        elif self.times is not None:
            times = cell_at(row, self.times).text
        else:
            return cell
        if self.shift is None or not cell.text:
            return cell._replace(text=times)
        both = values.period(times) and times != cell.text and not values.period(cell.text)
        return cell._replace(text=f"{cell.text} {times}") if both else cell

    def dates(
        self, entries: Sequence[ListedShift], month_first: bool, start: date | None
    ) -> dict[str, date]:
        """The date of each text in the column of dates."""
        sheet, found = self.sheet, {}
        titles = [cell.text for row in sheet.rows[: max(self.first_row - 1, 0)] for cell in row]
        said = mentions([*titles, sheet.name or ""], month_first)
        months = {start.month} if start else {month.month or 0 for month in said.months}
        years = {start.year} if start else said.years
        seen = set()
        for entry in entries:
            cell = entry.day
            weekday = "" if self.weekday is None else cell_at(entry.row, self.weekday).text
            if (cell.text, weekday) in seen:
                continue
            seen.add((cell.text, weekday))
            stamp = stamp_of(cell.text, sheet.day_zero)
            parts = parts_in_order(sheet, cell, stamp, month_first)
            for what, own, others in (("month", parts.month, months), ("year", parts.year, years)):
                if not own and len(others) != 1:
                    message = f"nothing says in which {what} {cell.quoted} lies"
                    raise sheet.error(cell, message, START_HINT)
            month, year = parts.month or min(months), parts.year or min(years)
            year += bool(start and not parts.year and (month, parts.day) < (start.month, start.day))
            try:
                day = found[cell.text] = date(year, month, parts.day or 0)
            except ValueError:
                raise sheet.error(cell, f"{cell.quoted} is not a date", ISO_HINT) from None
            for written in (stamp and stamp.weekday, values.weekday(weekday)):
                check_weekday(sheet, cell, day, written)
        yearless = [d for text, d in found.items() if (s := stamp_of(text)) and not s.parts.year]
        if not start and {day.month for day in yearless} >= {1, 12}:
            message = "the dates have no year, and may pass the end of one"
            raise sheet.error(entries[0].day, message, START_HINT)
        self._refuse_spans(entries, found, month_first)
        return found

    def _refuse_spans(
        self, entries: Sequence[ListedShift], dates: dict[str, date], month_first: bool
    ) -> None:
        """A row from one date to another would count for its first day alone."""
        if self.last_day is None:
            return
        for entry in entries:
            cell, first = cell_at(entry.row, self.last_day), dates[entry.day.text]
            stamp = stamp_of(cell.text, self.sheet.day_zero)
            if stamp and (last := stamp.readings[month_first]) and last.year:
                overnight = first + timedelta(first < date.max)
                if last[::-1] > overnight.timetuple()[:3]:
                    message = f"{entry.shift.quoted} runs from {first} to {cell.quoted}"
                    raise self.sheet.error(cell, message, "give each day a row of its own")


def _clock(text: str) -> str:
    """The time of day in a cell that may hold a date too."""
    if found := _AFTER_A_DATE.fullmatch(text):
        return found[1] + (found[2] or "")
    return "00:00" if len(text) > 6 and (s := stamp_of(text)) and s.parts.year else text


def find_list(sheet: Sheet, knows: Knows) -> ShiftList | None:
    """By the headings, or else by a column in which dates repeat beside one column of shifts."""
    for at, row in enumerate(sheet.rows[:HEADER_ROWS]):
        if found := _by_headings(sheet, at, row):
            return found
    return _by_content(sheet, knows)


def _by_headings(sheet: Sheet, at: int, header: SheetRow) -> ShiftList | None:
    heads = [headings.heading(cell.text) for cell in header]

    def place(words: frozenset[str]) -> int | None:
        return next((number for number, head in enumerate(heads) if head in words), None)

    shift, start, end = place(headings.SHIFT), place(headings.START), place(headings.END)
    times, weekday = place(headings.TIMES), place(headings.WEEKDAY)
    # Where dates go down, each person's column may be headed "Shift" or "Start".
    if any(heads.count(heads[n]) > 1 for n in (shift, start) if n is not None):
        return None
    below = sheet.rows[at + 1 : at + 1 + _ROWS_SAMPLED]
    if times is not None and not any(values.period(cell_at(r, times).text) for r in below):
        times = None
    if shift is None and times is None and None in (start, end):
        return None
    places = (n for n in (place(headings.DATE), weekday, start) if n is not None)
    day = next((n for n in places if _dated(sheet, below, n, in_full=n == start)), None)
    if day is None or any((s := stamp_of(c.text)) and s.parts.month for c in header):
        return None
    absence, last = place(headings.ABSENCE), place(headings.LAST_DATE) or end
    used = {day, weekday, shift, times, start, end, absence, last}
    used |= {
        n for n, head in enumerate(heads) if headings.is_count(head) or headings.is_remark(head)
    }
    names = name_columns(header, below, [n for n in range(len(header)) if n not in used])
    if names is None and not (sheet.name or any(len(filled(row)) == 1 for row in sheet.rows)):
        return None
    names = names or NameColumns((), None)
    weekday = None if weekday == day else weekday
    return ShiftList(sheet, at + 1, names, day, weekday, shift, times, start, end, absence, last)


def _dated(sheet: Sheet, rows: Sequence[SheetRow], place: int, *, in_full: bool) -> list[int]:
    """The rows that have a date there, if most that have any text do."""
    texts = {at: text for at, row in enumerate(rows) if (text := cell_at(row, place).text)}
    stamps = {at: stamp_of(text, sheet.day_zero) for at, text in texts.items()}
    dated = [at for at, stamp in stamps.items() if stamp and (stamp.parts.year or not in_full)]
    return dated if len(dated) * 2 > len(texts) else []


def _by_content(sheet: Sheet, knows: Knows) -> ShiftList | None:
    top = sheet.rows[:_ROWS_SAMPLED]
    places = range(min(max(map(len, top), default=0), HEADER_ROWS))
    for day in places:
        if not (dated := _dated(sheet, top, day, in_full=True)):
            continue
        rows, header = [top[at] for at in dated], top[dated[0] - 1] if dated[0] else top[0][:1]
        if sum(any_date(cell.text) for cell in rows[0]) > _MOST_DATES_IN_A_ROW:
            return None
        shifts = [n for n in places if _most([knows(cell_at(row, n).text) for row in rows])]
        names = name_columns(header, rows, [n for n in places if n != day and n not in shifts])
        headed = names and headings.heading(names.name(header).text) in headings.NAME
        repeat = len({cell_at(row, day).text for row in rows}) < len(rows) * 0.9
        if names and len(shifts) == 1 and (headed or repeat):
            return ShiftList(sheet, dated[0], names, day, shift=shifts[0])
    return None


def _most(flags: Sequence[bool]) -> bool:
    return sum(flags) * 2 > len(flags)
