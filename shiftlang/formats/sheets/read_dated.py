"""A rota as a list of dates: a row for each crew and date, or a column for each crew."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from shiftlang import limits
from shiftlang.diagnostics import Diagnostic, InputError, Related
from shiftlang.formats.cells import RotaReader
from shiftlang.formats.sheets.crews import CREW_HEADINGS, crew_key, crew_rows
from shiftlang.formats.tables import values
from shiftlang.formats.tables.dates import any_date, date_of
from shiftlang.formats.tables.sheet import Cell, Sheet, SheetRow, cell_at, filled, raise_any
from shiftlang.formats.tables.week import HEADER_ROWS, weekday_count
from shiftlang.model.clock import WEEKDAYS
from shiftlang.model.spec import OFF_NAME, Rota

_DATE_HEADINGS = ("date", "datum")
_SHIFT_HEADINGS = ("shift", "schicht", "dienst")
_WEEKDAY_HEADINGS = ("weekday", "day", "wochentag", "tag")
_ISO_HINT = "write dates as 2027-01-31"


class _CrewDay(NamedTuple):
    crew: Cell
    day: date
    shift: Cell


class _Header(NamedTuple):
    """`crew` and `shift` are None where each crew has a column."""

    at: int
    date: int
    weekday: int | None
    crew: int | None
    shift: int | None


def is_dated(sheet: Sheet) -> bool:
    return _find_header(sheet) is not None


def read_dated(reader: RotaReader, sheet: Sheet) -> Rota:
    """Crew k starts row k on the Monday of the week of the first date."""
    entries = _entries(sheet)
    raise_any(reader.unknown_shifts(sheet, (entry.shift for entry in entries)))
    by_crew: dict[str, list[_CrewDay]] = {}
    for entry in entries:
        by_crew.setdefault(crew_key(entry.crew.text), []).append(entry)
    labels = [own[0].crew for own in by_crew.values()]
    first, last = min(e.day for e in entries), max(e.day for e in entries)
    raise_any(problem for own in by_crew.values() for problem in _gaps(sheet, own, first, last))
    count, rows = _rows(reader, sheet, labels)

    stagger = reader.spec.stagger
    monday = first.toordinal() - first.weekday()
    cycle: dict[int, _CrewDay] = {}
    for row, own in zip(rows, by_crew.values(), strict=True):
        for entry in own:
            place = (row * stagger + entry.day.toordinal() - monday) % (count * stagger)
            earlier = cycle.setdefault(place, entry)
            if reader.shift(earlier.shift.text) != reader.shift(entry.shift.text):
                raise _clash(sheet, earlier, entry)
    if len(cycle) < count * stagger:
        message = f"the dates cover only {len(cycle)} of the cycle's {count * stagger} days"
        raise sheet.error(entries[-1].shift, message, "export all crews, or more --weeks")
    names = [reader.shift(cycle[place].shift.text) or OFF_NAME for place in range(len(cycle))]
    return Rota(tuple(tuple(names[at : at + stagger]) for at in range(0, len(names), stagger)))


def first_difference(reader: RotaReader, sheet: Sheet, rota: Rota) -> Cell | None:
    """The first cell of a dated sheet that does not follow `rota`."""
    entries = _entries(sheet)
    first = min(entry.day for entry in entries)
    monday = first.toordinal() - first.weekday()
    cycle = [name for row in rota.rows for name in row]
    crews = reader.spec.with_crews(len(rota.rows)).crews
    assert crews is not None
    rows = {crew_key(crews.name(row)): row for row in range(len(rota.rows))}
    for crew, day, shift in entries:
        row = rows.get(crew_key(crew.text))
        if row is not None:
            place = row * reader.spec.stagger + day.toordinal() - monday
            if cycle[place % len(cycle)] != reader.shift(shift.text):
                return shift
    return None


def _find_header(sheet: Sheet) -> _Header | None:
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
            return _Header(at, day, weekday, crew, shift)
        if any(map(any_date, below[:2])) and weekday_count(row) < 7 and len(filled(row)) > 1:
            return _Header(at, day, weekday, None, None)
    return None


def _entries(sheet: Sheet) -> list[_CrewDay]:
    layout = _find_header(sheet)
    assert layout is not None
    header = sheet.rows[layout.at]
    rows = [row for row in sheet.rows[layout.at + 1 :] if _is_entry(row, header, layout)]
    if not rows:
        raise sheet.error(header[layout.date], "no dates follow the header")
    each = 1 if layout.crew is not None else len(filled(header)) - 1 - (layout.weekday is not None)
    if len(rows) * each > limits.CREW_DAYS:
        message = f"the table lists more days than the limit of {limits.CREW_DAYS:,} over all crews"
        raise sheet.error(rows[-1][0], message)
    days = _dates(sheet, rows, layout)
    if layout.crew is None or layout.shift is None:
        crews = [c for c in filled(header) if c.column not in (layout.date, layout.weekday)]
        entries = [
            _CrewDay(crew, day, cell_at(row, crew.column))
            for row, day in zip(rows, days, strict=True)
            for crew in crews
        ]
    else:
        entries = [
            _CrewDay(cell_at(row, layout.crew), day, cell_at(row, layout.shift))
            for row, day in zip(rows, days, strict=True)
        ]
    raise_any(sheet.problem(e.crew, "the crew is missing") for e in entries if not e.crew.text)
    return entries


def _is_entry(row: SheetRow, header: SheetRow, layout: _Header) -> bool:
    day = cell_at(row, layout.date).text
    if day[:1].isdigit() or any_date(day):
        return True
    texts = [cell.text for cell in filled(row)]
    remark = len(set(texts)) < 2 or texts[0].startswith("#") or values.is_total(texts[0])
    return not remark and day != header[layout.date].text


def _dates(sheet: Sheet, rows: Sequence[SheetRow], layout: _Header) -> list[date]:
    """Each row's date. The other dates and the weekdays must tell if 01/02/2027 is in January."""
    cells = [cell_at(row, layout.date) for row in rows]
    either_way = [
        [date_of(cell.text, month_first, sheet.day_zero) for cell in cells]
        for month_first in (False, True)
    ]
    whole = [list(filter(None, days)) for days in either_way if None not in days]
    if not whole:
        cell = cells[min(either_way, key=lambda days: days.count(None)).index(None)]
        raise sheet.error(cell, f"{cell.quoted} is not a date", _ISO_HINT)

    def wrong_weekday(days: list[date]) -> Diagnostic | None:
        for row, day in zip(rows, days, strict=True) if layout.weekday is not None else ():
            cell = cell_at(row, layout.weekday or 0)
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
        raise sheet.error(cell, f"{cell.quoted} may begin with the day or the month", _ISO_HINT)
    return (unbroken or fitting)[0]


def _gaps(sheet: Sheet, own: Sequence[_CrewDay], first: date, last: date) -> Iterator[Diagnostic]:
    """The first date that a crew lacks. It is an error, as it may or may not be a day off."""
    days = {entry.day for entry in own}
    if len(days) <= (last - first).days:
        missing = next(
            day for n in range(len(days) + 1) if (day := first + timedelta(n)) not in days
        )
        near = min(own, key=lambda entry: abs(entry.day - missing))
        message = f"crew {near.crew.quoted} has no row for {missing}"
        yield sheet.problem(near.shift, message, "list every date, with - for a day off")


def _rows(reader: RotaReader, sheet: Sheet, labels: Sequence[Cell]) -> tuple[int, Sequence[int]]:
    """The number of crews, and the row on which each labelled one starts."""
    crews = reader.crews
    if crews.fixed and len(labels) < crews.most and (len(labels) == 1 or not reader.any_size):
        known = {crew_key(crews.name(row)): row for row in range(crews.most)}
        if all(crew_key(label.text) in known for label in labels):
            return crews.most, [known[crew_key(label.text)] for label in labels]
    if len(labels) == 1 and not crews.fixed:
        message = "the dates of one crew do not tell how many crews there are"
        raise sheet.error(labels[0], message, "export all crews, or fix their number in the spec")
    raise_any(reader.count_problems(sheet, labels))
    return len(labels), crew_rows(reader, sheet, labels) or range(len(labels))


def _clash(sheet: Sheet, earlier: _CrewDay, entry: _CrewDay) -> InputError:
    def described(one: _CrewDay) -> str:
        return f"crew {one.crew.quoted} has {one.shift.text or OFF_NAME} on {one.day}"

    message = f"{described(entry)}, but on the same day of the cycle {described(earlier)}"
    hint = "a rota repeats, so change every such date alike, or edit the grid instead"
    related = Related(sheet.span(earlier.shift), "the same day of the cycle")
    return InputError([replace(sheet.problem(entry.shift, message, hint), related=(related,))])
