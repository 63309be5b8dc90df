"""Find the dates of a grid, across or down, and turn it so that each person is a row."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from shiftlang.formats.plans import headings
from shiftlang.formats.plans.codes import is_clock
from shiftlang.formats.plans.stamps import SHORTEST_MONTH, Parts, Stamp, stamp_of, weekdays_of
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, Sheet, SheetRow, cell_at, filled

# Dates down stand in one of the first columns.
_SIDE_COLUMNS = 12
# Fewer plain numbers in a row could well be totals.
_LEAST_NUMBERS = 5
# Rows of dates, day numbers and weekdays belong together if they are no further apart.
_HEADER_DEPTH = 2

# Whether a cell's text is a shift, leave, times or a day off.
Knows = Callable[[str], bool]
# The heading of each day, by its place in a row.
_Days = dict[int, Stamp]


@dataclass(frozen=True)
class Grid:
    """One header of days, and the rows under it. Where dates go down, a row is a sheet's column.

    A place counts along a row. `header` also heads the places beside the days, and `above` holds
    the rows between this header and the top or the header before.
    """

    sheet: Sheet
    header: SheetRow
    days: _Days
    rows: Sequence[SheetRow]
    above: Sequence[SheetRow]

    @property
    def has_dates(self) -> bool:
        """False where only weekdays head the days."""
        return _detail(self.days) > 0


def find_grids(sheet: Sheet, knows: Knows) -> list[Grid]:
    rows = sheet.rows
    across = _headers(sheet, rows)
    width = min(max(map(len, rows), default=0), _SIDE_COLUMNS)
    columns = [[cell_at(row, at) for row in rows] for at in range(width)]
    down = _headers(sheet, columns)
    # Numbered people look like day numbers too, so the headings that say more win.
    best = max(down, key=lambda at: _rank(down[at]), default=None)
    across = across or {at: days for at, row in enumerate(rows) if (days := _weekdays_only(row))}
    to_beat = max([*map(_detail, across.values()), bool(across)])
    if best is not None and to_beat == 1 and _is_headed_as_days(columns[best], down[best]):
        to_beat = 0
    if best is not None and _detail(down[best]) > to_beat:
        return list(map(_with_ends, _down(sheet, best, down[best], knows)))
    return [_with_ends(part) for grid in _across(sheet, across) for part in _side_by_side(grid)]


def _is_headed_as_days(column: SheetRow, days: _Days) -> bool:
    """Whether a whole month of numbers stands under a word such as "Day"."""
    head = headings.heading(column[max(min(days) - 1, 0)].text)
    return head in headings.DATE | headings.WEEKDAY and len(days) >= SHORTEST_MONTH


def _detail(days: _Days) -> int:
    """1 for day numbers, and more for each of weekday, month and year."""
    stamp = next(iter(days.values()))
    parts = sum(part is not None for part in stamp.parts)
    return parts and 2 * parts - 1 + (stamp.weekday is not None)


def _rank(days: _Days) -> tuple[int, int]:
    return _detail(days), len(days)


def _headers(sheet: Sheet, rows: Sequence[SheetRow]) -> dict[int, _Days]:
    """The rows that head days, each with the weekdays of a row next to it."""
    found: dict[int, _Days] = {}
    last = None
    for at, row in enumerate(rows):
        days = _days_of(sheet, row, None if last is None else found[last])
        if not (days := days or _first_days(rows, at)):
            continue
        for other in (at - 1, at + 1, at - 2, at + 2):
            texts = [cell_at(rows[other], n).text for n in days] if 0 <= other < len(rows) else []
            if texts and (weekdays := weekdays_of(texts)):
                stamps = zip(days.items(), weekdays, strict=True)
                days = {n: s._replace(weekday=s.weekday or day) for (n, s), day in stamps}
                break
        between = rows[(last or 0) + 1 : at]
        if last is not None and len(between) < _HEADER_DEPTH and _all_weekdays(between, days):
            if _rank(days) <= _rank(found[last]):
                continue
            del found[last]
        found[last := at] = days
    return found


def _first_days(rows: Sequence[SheetRow], at: int) -> _Days | None:
    """The few numbers of a month that begins late in the week, next to that week's weekdays."""
    texts = [cell.text for cell in rows[at][:_SIDE_COLUMNS]]
    if "1" not in texts and "01" not in texts:
        return None
    for week in filter(None, map(_weekdays_only, rows[max(at - 1, 0) : at + 2])):
        days = {place: stamp_of(text) for place in week if (text := cell_at(rows[at], place).text)}
        numbers = [stamp and stamp.parts.day for stamp in days.values()]
        if max(week) in days and numbers == list(range(1, len(days) + 1)):
            return {place: stamp for place, stamp in days.items() if stamp}
    return None


def _all_weekdays(rows: Sequence[SheetRow], days: _Days) -> bool:
    return all(weekdays_of([cell_at(row, at).text for at in days]) for row in rows)


def _days_of(sheet: Sheet, row: SheetRow, before: _Days | None) -> _Days | None:
    """The row's stamps, if most of them follow each other day by day."""
    stamps = {
        at: s for at, c in enumerate(row) if c.text and (s := stamp_of(c.text, sheet.day_zero))
    }
    if not stamps:
        return None
    days = _without_strays(stamps)
    places, order = list(days), list(days.values())
    steps = [one.leads_to(other) for one, other in pairwise(order)]
    goes_on = before is not None and next(iter(before)) == places[0]
    goes_on = goes_on and before is not None and [*before.values()][-1].leads_to(order[0])
    if any(stamp.parts.month is None and stamp.weekday is None for stamp in order):
        side_by_side = sum(b - a <= 3 for a, b in pairwise(places)) * 2 >= len(steps)
        label = next((cell.text for cell in row[: places[0]] if cell.text), "")
        is_count = headings.is_count(label) or (headings.is_week(label) and label.isalpha())
        enough = len(days) >= _LEAST_NUMBERS or (goes_on and all(steps) and order[0].parts.day != 1)
        return days if enough and side_by_side and not is_count and _mostly(steps, 0.7) else None
    if not steps:
        return days if goes_on else None
    # Dates in full may also be those of weekends alone.
    return days if _mostly(steps, 0.4 if order[0].parts.year else 0.6) else None


def _mostly(flags: Sequence[bool], share: float) -> bool:
    return sum(flags) >= share * len(flags)


def _without_strays(stamps: _Days) -> _Days:
    """Without a month's or a week's number among the days, or a day merged over two places."""
    with_month = sum(stamp.parts.month is not None for stamp in stamps.values())
    if with_month * 2 > len(stamps):
        stamps = {at: stamp for at, stamp in stamps.items() if stamp.parts.month}
    items = [(at, s) for at, s in stamps.items() if stamps.get(at - 1) != s]
    if len(items) > 2 and not items[0][1].leads_to(items[1][1]):
        first, second = items[0][1].parts, items[1][1].parts
        if (first.month is None) != (second.month is None) or first == second:
            del items[0]
    days: _Days = {}
    before = None
    for (at, stamp), (_, after) in zip(items, [*items[1:], (0, None)], strict=True):
        is_stray = before and after and stamp.parts.month is None and before.leads_to(after)
        # The 30th may lead to the 1st, but so may a 31st between them.
        if is_stray and not (before and after and before.leads_to(stamp) and stamp.leads_to(after)):
            continue
        days[at] = before = stamp
    return days


def _weekdays_only(row: SheetRow) -> _Days | None:
    found = ((at, values.weekday(cell.text)) for at, cell in enumerate(row) if cell.text)
    days = {at: Stamp((Parts(), Parts()), day) for at, day in found if day is not None}
    days = {at: stamp for at, stamp in days.items() if days.get(at - 1) != stamp}
    steps = [one.leads_to(other) for one, other in pairwise(days.values())]
    return days if len(days) >= _LEAST_NUMBERS and _mostly(steps, 0.7) else None


def _across(sheet: Sheet, headers: dict[int, _Days]) -> Iterator[Grid]:
    rows, edges = sheet.rows, [-1, *headers, len(sheet.rows)]
    for before, at, after in zip(edges, edges[1:], edges[2:], strict=False):
        days = headers[at]
        # "Name" may stand in the row of weekdays, above or below the dates.
        near = [rows[n] for n in (at + 1, at - 1) if before < n < after]
        near = [row for row in near if _all_weekdays([row], days) or _days_of(sheet, row, None)]
        header = [
            next((c for row in (rows[at], *near) if (c := cell_at(row, place)).text), own)
            if place not in days
            else own
            for place in range(max(map(len, [rows[at], *near])))
            for own in [cell_at(rows[at], place)]
        ]
        grid = Grid(sheet, header, days, rows[at + 1 : after], rows[before + 1 : at])
        yield from [grid] if grid.has_dates else _by_week(grid)


def _by_week(grid: Grid) -> Iterator[Grid]:
    """A grid for each week, where a column gives each row the date of its week."""
    for place, cell in enumerate(grid.header[: min(grid.days)]):
        name = headings.heading(cell.text)
        if name.startswith(("week", "w c", "wc", "woche", "date", "datum")):
            weeks: dict[str, list[SheetRow]] = {}
            week = ""
            for row in grid.rows:
                stamp = stamp_of(text := cell_at(row, place).text, grid.sheet.day_zero)
                week = text if stamp and stamp.parts.month else week
                weeks.setdefault(week, []).append(row)
            if weeks.keys() - {""}:
                for rows in weeks.values():
                    yield replace(grid, rows=rows, above=[[cell_at(rows[0], place)]])
                return
    yield grid


def _side_by_side(grid: Grid) -> Iterator[Grid]:
    """A grid for each time that the names stand again between the days."""
    first, last = min(grid.days), max(grid.days)
    texts = {headings.heading(cell.text) for cell in grid.header[:first]}
    texts &= headings.NAME | headings.PERHAPS_NAME
    cuts = [at for at in range(first, last) if headings.heading(grid.header[at].text) in texts]
    if not cuts:
        yield grid
        return
    for start, end in pairwise([0, *cuts, len(grid.header)]):
        if days := {at - start: stamp for at, stamp in grid.days.items() if start <= at < end}:
            rows = [[cell_at(row, at) for at in range(start, end)] for row in grid.rows]
            yield replace(grid, header=grid.header[start:end], days=days, rows=rows)


def _with_ends(grid: Grid) -> Grid:
    """With each day's start and end made one cell, where the end stands beside or under it."""
    rows: list[SheetRow] = []
    starts: list[int] = []
    for row in grid.rows:
        texts = set(filter(is_clock, {cell.text for cell in row}))
        clocks = [at for at in grid.days if cell_at(row, at).text in texts] if texts else []
        beside = [at + 1 for at in clocks if at + 1 not in grid.days]
        ends = [cell_at(row, at).text for at in beside]
        if clocks and len(ends) == len(clocks) and all(map(is_clock, ends)):
            rows.append(_until(row, dict(zip(clocks, ends, strict=True))))
        elif clocks and clocks == starts:
            rows[-1] = _until(rows[-1], {at: row[at].text for at in clocks})
        else:
            rows.append(row)
        starts = clocks if rows[-1] is row else []
    return replace(grid, rows=rows)


def _until(row: SheetRow, ends: dict[int, str]) -> SheetRow:
    return [
        cell._replace(text=f"{cell.text}-{ends[at]}") if at in ends else cell
        for at, cell in enumerate(row)
    ]


def _down(sheet: Sheet, column: int, days: _Days, knows: Knows) -> Iterator[Grid]:
    """A grid for each time that the names stand above the dates."""
    rows, places = sheet.rows, list(days)
    names = {cell.text for row in rows[: places[0]] for cell in filled(row) if not knows(cell.text)}
    starts = [0]
    for before, after in pairwise(places):
        for at in range(before + 1, after):
            texts = {cell.text for cell in filled(rows[at]) if not values.is_figure(cell.text)}
            if len(texts & names) > 1 or (texts & names and not cell_at(rows[at], column).text):
                starts.append(before + 1)
                break
    for start, end in pairwise([*starts, len(rows)]):
        own = [at for at in places if start <= at < end]
        top = [row for row in rows[start : own[0]] if filled(row)]
        sides = [row for row in top[:-1] if _is_side(row, column)] + top[-1:]
        block = [*sides, *rows[own[0] : end]]
        lines = [[cell_at(row, at) for row in block] for at in range(max(map(len, block)))]
        header, shift = lines.pop(column), len(sides) - own[0]
        yield Grid(sheet, header, {at + shift: days[at] for at in own}, lines, top)


def _is_side(row: SheetRow, column: int) -> bool:
    """Whether a row above dates that go down says something of each person, unlike a title."""
    cells: list[Cell] = filled(row)
    return len({cell.text for cell in cells}) > 1 or cells[0].column > column
