"""Gather every table of a file into the text that each person has on each date."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import pairwise

from shiftlang import limits
from shiftlang.diagnostics import Diagnostic, InputError, input_error
from shiftlang.files import fold
from shiftlang.formats.plans.grid_dates import START_HINT, MixedOrder, Undated
from shiftlang.formats.plans.grids import Knows
from shiftlang.formats.plans.people import Doubts
from shiftlang.formats.plans.tables import Table, Tables, find_tables
from shiftlang.formats.tables.sheet import Cell, Sheet
from shiftlang.judge.dated.walk import stretches
from shiftlang.judge.words import date_text, joined
from shiftlang.model.clock import SATURDAY, SUNDAY, WEEKDAYS
from shiftlang.model.words import counted, first_names

# A list with no row for longer than this has left those days out, as no workplace closes so long.
_LONGEST_CLOSURE = 31
_GAPS_SHOWN = 3


@dataclass
class PersonDays:
    """One person. A day is None where the file does not show it. `labels` may name a staff."""

    name: str
    labels: list[tuple[str, ...]]
    texts: list[str | None]


@dataclass
class Timesheet:
    """`places` has the first cell with each text."""

    first: date
    people: list[PersonDays] = field(default_factory=list)
    places: dict[str, tuple[Sheet, Cell]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    doubts: Doubts = field(default_factory=Doubts)

    def counts(self) -> Counter[str]:
        return Counter(text for person in self.people for text in person.texts if text)


def read_timesheet(
    sheets: Sequence[Sheet], file: str, knows: Knows, start: date | None
) -> Timesheet:
    """Everybody's cells by date. Raises Undated where the file has no dates."""
    doubts = Doubts()
    # The other sheets of our own report have names, dates and times too, but hold no shifts.
    is_report = {sheet.name for sheet in sheets} >= {"Plan", "People", "Cover"}
    tables = find_tables([s for s in sheets if s.name == "Plan" or not is_report], knows, doubts)
    if not tables.found:
        hint = (
            "a plan has names and dates: dates that rise across or down, or a row for each shift; "
            "weekdays and months are read in English or German"
        )
        if any(cell.text[:1] == "=" for sheet in sheets for cell in sheet.cells):
            hint = "its formulas were saved without their results; open it and save it again"
        raise Undated([Diagnostic(f"{file} holds no dated plan.", None, hint)])
    dated = _dated(tables, start)
    dates = sorted({day for table in dated for day in table.dates})
    _check_size(file, dates[0], dates[-1], len({fold(n.name.text) for t in dated for n in t.lines}))
    timesheet = Timesheet(dates[0], doubts=doubts)
    _Gathering(timesheet, dated, dates).gather()
    read = {id(table.sheet) for table in dated}
    unread = [sheet for sheet in sheets if id(sheet) not in read and any(sheet.cells)]
    if names := [repr(sheet.name) for sheet in unread]:
        timesheet.notes.append(f"No dated plan was found on these sheets: {first_names(names)}.")
    return timesheet


def _check_size(file: str, first: date, last: date, people: int) -> None:
    days = (last - first).days + 1
    if days > limits.PLAN_DAYS:
        message = f"{file} runs from {first} to {last}, and the limit is {limits.PLAN_DAYS:,} days."
        raise input_error(message, hint="check the years of these dates")
    if days * people > limits.PLAN_CELLS:
        message = f"{file} has {people:,} people on {days:,} days."
        raise input_error(f"{message} The limit is {limits.PLAN_CELLS:,} days over all people.")
    if not date.min.year < first.year <= last.year < date.max.year:
        raise input_error(f"{file} runs from {first} to {last}.", hint="check the years")


def _dated(tables: Tables, start: date | None) -> list[Table]:
    """The tables with the day first or with the month first, whichever the file bears out."""
    found, errors = [], []
    for month_first in (False, True):
        try:
            found.append(tables.dated(month_first, start))
        except InputError as error:
            errors.append(error)
    if not found:
        raise min(errors, key=lambda error: isinstance(error, MixedOrder))
    if start:
        if fitting := [each for each in found if min(min(t.dates) for t in each) == start]:
            return fitting[0]
        first = min(min(table.dates) for table in found[0])
        raise input_error(f"The plan begins on {first}, but --start is {start}.")
    if len(found) == 1 or [t.dates for t in found[0]] == [t.dates for t in found[1]]:
        return found[0]
    if len(unbroken := [each for each in found if _day_by_day(each)]) == 1:
        return unbroken[0]
    sheet, cell = next(
        (one.sheet, cell)
        for one, other in zip(*found, strict=True)
        for cell, day, other_day in zip(one.heads, one.dates, other.dates, strict=True)
        if day != other_day
    )
    raise sheet.error(cell, f"{cell.quoted} may begin with the day or the month", START_HINT)


def _day_by_day(tables: Sequence[Table]) -> bool:
    dates = sorted({day for table in tables for day in table.dates})
    return sum((b - a).days == 1 for a, b in pairwise(dates)) * 2 >= max(len(dates), 3)


class _Gathering:
    def __init__(self, timesheet: Timesheet, tables: Sequence[Table], dates: list[date]) -> None:
        self.timesheet, self.tables, self.first = timesheet, tables, dates[0]
        self.days = (dates[-1] - dates[0]).days + 1
        self.shown = {(day - self.first).days for day in dates}
        self.people: dict[str, PersonDays] = {}
        self.notes = timesheet.notes

    def gather(self) -> None:
        shared = self._shared_names()
        for table in self.tables:
            days = [(day - self.first).days for day in table.dates]
            for line in table.lines:
                name = line.name.text
                if fold(name) in shared and line.number:
                    name = f"{name} ({line.number})"
                if not (person := self.people.get(fold(name))):
                    person = self.people[fold(name)] = PersonDays(name, [], [None] * self.days)
                person.labels.append(line.labels)
                own = [days[at] for at in line.days] if line.days else days
                self._enter(table.sheet, person, zip(own, line.cells, strict=True))
        self.timesheet.people = list(self.people.values())
        self._fill_lists()
        self._fill_closed_weekdays()
        self._note_gaps()

    def _shared_names(self) -> set[str]:
        """The names that stand in one table beside different numbers."""
        shared = set()
        for table in self.tables:
            numbered = {(fold(line.name.text), line.number) for line in table.lines if line.number}
            shared |= {name for name, n in Counter(name for name, _ in numbered).items() if n > 1}
        return shared

    def _enter(self, sheet: Sheet, person: PersonDays, cells: Iterable[tuple[int, Cell]]) -> None:
        texts, places = person.texts, self.timesheet.places
        for day, cell in cells:
            if (earlier := texts[day]) and cell.text and fold(earlier) != fold(cell.text):
                when = date_text(self.first + timedelta(day))
                message = f"{person.name} has both {earlier!r} and {cell.quoted} on {when}"
                hint = "a plan holds one shift for each person and day, and each name is one person"
                raise sheet.error(cell, message, hint)
            texts[day] = earlier or cell.text
            if cell.text not in places:
                places[cell.text] = sheet, cell

    def _fill_lists(self) -> None:
        """In a list, a date with no row is a day off."""
        if not (lists := [table for table in self.tables if table.is_list]):
            return
        listed = sorted({(day - self.first).days for table in lists for day in table.dates})
        days = [d for a, b in pairwise(listed) if b - a <= _LONGEST_CLOSURE for d in range(a, b)]
        names = {fold(line.name.text) for table in lists for line in table.lines}
        only_lists = len(lists) == len(self.tables)
        self._free(
            [p for key, p in self.people.items() if only_lists or key in names], days + listed
        )
        if len(listed) * 2 < len(days):
            worked = f"{len(listed)} of the {self.days} dates"
            self.notes.append(f"Only {worked} have a row. Check that day and month are in order.")

    def _fill_closed_weekdays(self) -> None:
        """A grid that never shows a Sunday, or a Saturday, is of a place that is closed then."""
        by_weekday: dict[int, list[int]] = {SATURDAY: [], SUNDAY: []}
        for day in range(self.days):
            by_weekday.get((self.first.weekday() + day) % 7, []).append(day)
        closed = {w: days for w, days in by_weekday.items() if days and self.shown.isdisjoint(days)}
        for person in self.people.values():
            for day in sorted(day for days in closed.values() for day in days):
                before, after = person.texts[day - 1], person.texts[day + 1 : day + 3]
                if before is not None and set(after) != {None}:
                    person.texts[day] = ""
                    self.shown.add(day)
        if names := [WEEKDAYS[w] for w, days in closed.items() if not self.shown.isdisjoint(days)]:
            self.notes.append(f"The plan leaves out every {joined(names)}, read as days off.")

    def _free(self, people: Iterable[PersonDays], days: Sequence[int]) -> None:
        self.shown.update(days)
        for person in people:
            for day in days:
                person.texts[day] = person.texts[day] or ""

    def _note_gaps(self) -> None:
        gaps = [
            " to ".join(dict.fromkeys(date_text(self.first + timedelta(gap[n])) for n in (0, -1)))
            for gap in stretches(day not in self.shown for day in range(self.days))
        ]
        if gaps:
            more = len(gaps) - _GAPS_SHOWN
            text = "; ".join(gaps[:_GAPS_SHOWN]) + f"; and {counted(more, 'more gap')}" * (more > 0)
            self.notes.append(f"The plan does not show {text}. No rule is tested across a gap.")
        unknown = self.days - len(self.shown)
        if partly := [p.name for p in self.people.values() if p.texts.count(None) > unknown]:
            who = first_names(partly)
            self.notes.append(f"Judged only on the dates under which they are listed: {who}.")
