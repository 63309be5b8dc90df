"""Give each heading of a grid its date, from what the whole file says. Nothing is guessed."""

from calendar import monthrange
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import pairwise

from shiftlang.diagnostics import InputError
from shiftlang.formats.plans.stamps import SHORTEST_MONTH, Mentions, Parts, Stamp, mentions
from shiftlang.formats.tables.dates import ISO_HINT
from shiftlang.formats.tables.sheet import Cell, Sheet
from shiftlang.judge.words import date_text
from shiftlang.model.clock import WEEKDAYS

START_HINT = "give the plan's first date with --start, as in --start 2027-01-04"
# A block with no year of its own takes that of the block beside it, if it then lies this near.
_NEAR_DAYS = 62
# Day numbers may leave out a long weekend at the end of a month.
_LONGEST_SKIP = 5


class Undated(InputError):
    """The file shows no dates at all, as a rota that repeats does not."""


class MixedOrder(InputError):
    """A date has the day first where the month was expected first, or the reverse."""


def parts_in_order(sheet: Sheet, cell: Cell, stamp: Stamp | None, month_first: bool) -> Parts:
    if stamp and (parts := stamp.readings[month_first]):
        return parts
    message = f"{cell.quoted} does not have day and month in the order of the others"
    raise MixedOrder([sheet.problem(cell, message, ISO_HINT)])


def check_weekday(sheet: Sheet, cell: Cell, day: date, written: int | None) -> None:
    if written is not None and written != day.weekday():
        message = f"{day} is a {WEEKDAYS[day.weekday()]}, but the sheet has {WEEKDAYS[written]}"
        raise sheet.error(cell, message, "correct the weekday or the date")


@dataclass(frozen=True, eq=False)
class Heads:
    """The headings of one grid's days, with the titles above them and the names of its people."""

    sheet: Sheet
    cells: Sequence[Cell]
    stamps: Sequence[Stamp]
    titles: Sequence[str]
    names: frozenset[str]


@dataclass
class _Series:
    """Grids that go on from one another under the same title, as the weeks of a month do."""

    said: Mentions
    grids: list[Heads]
    # Grids that have the days of an earlier one, for other people.
    repeats: dict[Heads, Heads] = field(default_factory=dict)
    dates: list[date] = field(default_factory=list)

    @property
    def heads(self) -> list[tuple[Sheet, Cell, Stamp]]:
        return [
            (g.sheet, *each) for g in self.grids for each in zip(g.cells, g.stamps, strict=True)
        ]


def grid_dates(grids: Sequence[Heads], month_first: bool, start: date | None) -> list[list[date]]:
    """The dates of each grid, in rising order. `start` is the first of the first grid."""
    series = _in_series(grids, month_first)
    waiting = []
    for number, each in enumerate(series):
        own_start = start if number == 0 else None
        if own_start or each.said.years or any(stamp.parts.year for _, _, stamp in each.heads):
            each.dates = _Reading(each, month_first).dates(own_start, None)
        else:
            waiting.append(number)
    known = next((number for number, each in enumerate(series) if each.dates), 0)
    for number in sorted(waiting, key=lambda number: abs(number - known)):
        beside = series[number - 1 if number > known else min(number + 1, known)].dates
        near = beside[-1 if number > known else 0] if beside else None
        series[number].dates = _Reading(series[number], month_first).dates(None, near)
    found: dict[Heads, list[date]] = {}
    for each in series:
        dates = iter(each.dates)
        found |= {grid: [next(dates) for _ in grid.stamps] for grid in each.grids}
        found |= {grid: found[earlier] for grid, earlier in each.repeats.items()}
    return [found[grid] for grid in grids]


def _in_series(grids: Sequence[Heads], month_first: bool) -> list[_Series]:
    series: list[_Series] = []
    for grid in grids:
        said, last = _said(grid, month_first), series[-1] if series else None
        says_more = (said.months or said.weeks) and (last is None or said != last.said)
        kinds = {_kind(each) for each in (grid, *(last.grids[:1] if last else ()))}
        if last is None or says_more or len(kinds) > 1 or grid.stamps[0].parts.year:
            series.append(_Series(said, [grid]))
            continue
        same = [each for each in last.grids if each.stamps == grid.stamps]
        shared = [each for each in (*last.grids, *last.repeats) if _same_people(each, grid)]
        earlier = [each for each in shared if each.stamps == grid.stamps]
        if len(same) > len(earlier):
            last.repeats[grid] = same[len(earlier)]
        else:
            last.grids.append(grid)
    return series


def _kind(grid: Heads) -> tuple[bool, bool]:
    return grid.stamps[0].parts.day is None, grid.stamps[0].parts.year is None


def _same_people(one: Heads, other: Heads) -> bool:
    return len(one.names & other.names) * 2 > min(len(one.names), len(other.names))


def _said(grid: Heads, month_first: bool) -> Mentions:
    """What the titles say, and the sheet's name of what they leave out."""
    said, name = mentions(grid.titles, month_first), mentions([grid.sheet.name or ""], month_first)
    months, years = said.months or name.months, said.years or name.years
    numbers, first = [month.day or 0 for month in months], grid.stamps[0].parts.day
    # Above a month or more that begin on another day, the 27 of "Feb 27" is a year.
    long = len(grid.stamps) >= SHORTEST_MONTH and (first == 1 or len(months) > 1)
    if long and not years and min(numbers, default=0) >= 20 and numbers[0] != first:
        months = tuple(Parts(None, month, 2000 + (day or 0)) for day, month, _ in months)
        years = frozenset(2000 + number for number in numbers)
    if any(month.year for month in months) and len({m.month for m in months if not m.year}) == 1:
        # Beside "March 2027", the "Jan" of "Manager: Jan Smith" is no month, unless it is next.
        dated = {month.month or 0 for month in months if month.year}
        near = {(number + step - 1) % 12 + 1 for number in dated for step in (-1, 0, 1)}
        months = tuple(month for month in months if month.month in near)
    return Mentions(months, years, said.weeks or name.weeks)


class _Reading:
    """The one way to read a series of headings, with the day or with the month first."""

    def __init__(self, series: _Series, month_first: bool) -> None:
        self.said, self.heads = series.said, series.heads
        self.parts = [parts_in_order(*head, month_first) for head in self.heads]

    def dates(self, start: date | None, near: date | None) -> list[date]:
        """`near` is a date of the grid before or after, for one that has no year."""
        sheet, cell, _ = self.heads[0]
        firsts = [start] if start and not self.parts[0].year else list(self._firsts(near))
        found, errors = [], []
        for first in firsts:
            dates: list[date] = []
            try:
                self._fill(first, dates)
            except InputError as error:
                errors.append((self._in_titles(dates or [first]) > 0, len(dates), error))
            else:
                found.append(dates)
        if not (start or self.parts[0].year):
            found = self._likeliest(found, near)
        if len(found) == 1:
            return found[0]
        errors = [each for each in errors if each[0] or start or self.parts[0].year]
        if errors and not found:
            raise max(errors, key=lambda each: each[:2])[2]
        raise self._unsettled(sheet, cell, bool(found))

    def _firsts(self, near: date | None) -> Iterator[date]:
        """Each date that the first heading may have."""
        day, month, year = self.parts[0]
        years = {part.year for part in self.parts if part.year} or set(self.said.years)
        years = years or ({near.year} if near else set())
        if day is None:
            yield from self._week_starts(years, near)
            return
        for each in [year] if year else sorted({y + step for y in years for step in (-1, 0, 1)}):
            for number in [month] if month else range(1, 13):
                with suppress(ValueError):
                    yield date(each, number, day)

    def _week_starts(self, years: set[int], near: date | None) -> set[date]:
        """From a title such as "Week commencing 1 Feb 2027", "w/e 7 Feb 2027" or "KW 5 2027"."""
        weekdays = [stamp.weekday or 0 for _, _, stamp in self.heads[:7]]
        firsts, days = set(), []
        if near:
            years = {near.year - 1, near.year, near.year + 1}
        for year in years:
            for day, month, own_year in self.said.months:
                with suppress(ValueError):
                    days.append(date(own_year or year, month or 0, day or 0))
            for week in self.said.weeks:
                with suppress(ValueError):
                    monday = date.fromisocalendar(year, week, 1)
                    firsts.add(monday + timedelta(weekdays[0] if weekdays[0] < 6 else -1))
        starts = {day for day in days if day.weekday() == weekdays[0]}
        ends = {day - timedelta(6) for day in days if day.weekday() == (weekdays[0] - 1) % 7}
        return starts or ends or firsts

    def _fill(self, first: date, dates: list[date]) -> None:
        for (sheet, cell, stamp), parts in zip(self.heads, self.parts, strict=True):
            day = _next(dates[-1], parts, stamp.weekday) if dates else first
            if day is None:
                message = f"{cell.quoted} cannot follow {date_text(dates[-1])}"
                raise sheet.error(cell, message, "correct the date, or the month in the title")
            if any(a not in (None, b) for a, b in zip(parts, (day.day, day.month), strict=False)):
                raise sheet.error(cell, f"the plan begins with {cell.quoted}, but --start is {day}")
            check_weekday(sheet, cell, day, stamp.weekday)
            dates.append(day)

    def _in_titles(self, dates: Sequence[date]) -> int:
        """How many of the months that the file names the dates touch."""
        years, touched = self.said.years, {(day.month, day.year) for day in dates}
        named = [(m.month, m.year) for m in self.said.months]
        named += [(part.month, part.year) for part in self.parts if part.year]
        if any(part.month for part in self.parts) and not any(year for _, year in named):
            # With no month to tie the year to, dates that pass New Year fit it either way.
            return int(not years or any(year in years for _, year in touched))
        # In "Dec - Jan 2027" the year is January's alone.
        loose = not years or any(year for _, year in named)
        return sum(
            any(m == month and (y == year if year else loose or y in years) for m, y in touched)
            for month, year in set(named)
        )

    def _likeliest(self, found: list[list[date]], near: date | None) -> list[list[date]]:
        if near:
            found = [d for d in found if min(abs(d[n] - near).days for n in (0, -1)) <= _NEAR_DAYS]
        if self.parts[0].day is None:
            return found
        found = [dates for dates in found if self._in_titles(dates)]
        days = {(m.day, m.month) for m in self.said.months}
        tests = (
            self._in_titles,
            lambda dates: -sum((b - a).days for a, b in pairwise(dates)),
            lambda dates: (dates[0].day, dates[0].month) in days,
            lambda dates: any(_holds_whole(dates, month) for month in self.said.months),
        )
        for test in tests:
            best = max(map(test, found), default=0)
            found = [dates for dates in found if test(dates) == best]
        return found

    def _unsettled(self, sheet: Sheet, cell: Cell, several: bool) -> InputError:
        has_month = bool(self.said.months or any(part.month for part in self.parts))
        if self.parts[0].day is None:
            message = "the days have weekdays, but no dates"
            return Undated([sheet.problem(cell, message, START_HINT)])
        if several:
            return sheet.error(
                cell, f"the titles leave open which date {cell.quoted} is", START_HINT
            )
        message = f"nothing says in which {'year' if has_month else 'month'} {cell.quoted} lies"
        problem = sheet.problem(cell, message, START_HINT)
        numbered = self.heads[0][2].weekday is None and len(self.parts) < SHORTEST_MONTH
        return Undated([problem]) if numbered and not has_month else InputError([problem])


def _next(before: date, parts: Parts, weekday: int | None) -> date | None:
    """The first later date that fits the heading, unless that is too far off for a day's number."""
    day, month, year = parts
    if day is None:
        return before + timedelta(((weekday or 0) - before.weekday() - 1) % 7 + 1)
    turns = day <= before.day
    number = month or (before.month % 12 + 1 if turns else before.month)
    try:
        found = date(year or before.year + (number < before.month), number, day)
    except ValueError:
        return None
    skip = (found - before).days
    too_far = skip > _NEAR_DAYS if month else turns and skip > _LONGEST_SKIP
    return None if skip < 1 or too_far else found


def _holds_whole(dates: Sequence[date], month: Parts) -> bool:
    own = [day for day in dates if day.month == month.month]
    return bool(own) and len(own) == monthrange(own[0].year, own[0].month)[1]
