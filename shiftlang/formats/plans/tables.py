"""The tables of a file, whatever their layout, as lines of cells under dates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from shiftlang.files import fold
from shiftlang.formats.plans.grid_dates import Heads, grid_dates
from shiftlang.formats.plans.grids import Knows, find_grids
from shiftlang.formats.plans.lists import ListedShift, ShiftList, find_list
from shiftlang.formats.plans.people import Doubts, GridRows, Line
from shiftlang.formats.plans.stamps import SHORTEST_MONTH, mentions
from shiftlang.formats.tables.sheet import Cell, Sheet, filled


class Table(NamedTuple):
    """`heads` are the cells that give the `dates`."""

    sheet: Sheet
    heads: Sequence[Cell]
    dates: Sequence[date]
    lines: Sequence[Line]
    is_list: bool = False


class _Listed(NamedTuple):
    shift_list: ShiftList
    entries: Sequence[ListedShift]
    heads: Sequence[Cell]
    lines: Sequence[Line]


@dataclass(frozen=True)
class Tables:
    """A file's tables, before it is settled what their dates are."""

    grids: Sequence[tuple[Heads, Sequence[Line]]]
    lists: Sequence[_Listed]

    @property
    def found(self) -> bool:
        return bool(self.grids or self.lists)

    def dated(self, month_first: bool, start: date | None) -> list[Table]:
        dates = grid_dates([heads for heads, _ in self.grids], month_first, start)
        tables = [
            Table(heads.sheet, heads.cells, own, lines)
            for (heads, lines), own in zip(self.grids, dates, strict=True)
        ]
        for shift_list, entries, cells, lines in self.lists:
            by_text = shift_list.dates(entries, month_first, start)
            own = [by_text[cell.text] for cell in cells]
            tables.append(Table(shift_list.sheet, cells, own, lines, is_list=True))
        return tables


def find_tables(sheets: Sequence[Sheet], knows: Knows, doubts: Doubts) -> Tables:
    lists, grids = [], []
    for sheet in sheets:
        if shift_list := find_list(sheet, knows):
            lists += [listed] if (listed := _listed(shift_list, knows)).lines else []
            continue
        earlier = None
        for grid in find_grids(sheet, knows):
            grids.append(rows := GridRows(grid, knows, earlier))
            earlier = rows.columns
    # The months of a year's workbook that are still blank say nothing of days off.
    used = [at for at, rows in enumerate(grids) if rows.names]
    grids = grids[used[0] : used[-1] + 1] if used else []
    if lists or any(rows.grid.has_dates and rows.names for rows in grids):
        grids = [rows for rows in grids if rows.grid.has_dates]
    return Tables(list(_with_lines(grids, doubts)), lists)


def _with_lines(grids: Sequence[GridRows], doubts: Doubts) -> Iterator[tuple[Heads, list[Line]]]:
    everybody = {name for rows in grids for name in rows.names}
    taken: set[tuple[int, int]] = set()
    sheet = None
    for rows in grids:
        grid = rows.grid
        if grid.sheet is not sheet:
            sheet, taken = grid.sheet, set()
            rows.refuse_rows_above()
        # What stands above a header, and below the last person of the grid before, is a title.
        people = [at for at, row in enumerate(grid.above) if any(c[1:] in taken for c in row)]
        above = [cell for row in grid.above[max(people, default=-1) + 1 :] for cell in filled(row)]
        corner = [c for at, c in enumerate(grid.header) if c.text and at not in grid.days]
        titles = [c.text for c in (*above, *corner) if fold(c.text) not in everybody]
        labels = [c.text for c in grid.header[: min(grid.days)]] + [c.text for c in above[::-1]]
        lines = rows.lines(everybody, [*labels, sheet.name or ""], doubts)
        taken |= {line.name[1:] for line in lines}
        titles += rows.months
        if lines:
            cells, stamps = [grid.header[at] for at in grid.days], list(grid.days.values())
            names = frozenset(fold(line.name.text) for line in lines)
            yield _without_spare_days(Heads(sheet, cells, stamps, titles, names), lines)


def _without_spare_days(heads: Heads, lines: list[Line]) -> tuple[Heads, list[Line]]:
    """Without the last columns of a form for 31 days, where a shorter month leaves them empty."""
    said = mentions([*heads.titles, heads.sheet.name or ""])
    months = {month.month for month in said.months}
    if len(months) != 1 or heads.stamps[-1].parts.month:
        return heads, lines
    (month,) = months
    leap = any(year % 4 == 0 for year in said.years)
    last = SHORTEST_MONTH + leap if month == 2 else 30 if month in (4, 6, 9, 11) else 31
    end = len(heads.stamps)
    while (heads.stamps[end - 1].parts.day or 0) > last and end > 1:
        if any(line.cells[end - 1].text for line in lines):
            break
        end -= 1
    cut = [line._replace(cells=line.cells[:end]) for line in lines]
    return replace(heads, cells=heads.cells[:end], stamps=heads.stamps[:end]), cut


def _listed(shift_list: ShiftList, knows: Knows) -> _Listed:
    entries = list(shift_list.entries(knows))
    heads = {entry.day.text: entry.day for entry in reversed(entries)}
    heads = dict(reversed(heads.items()))
    places = {text: at for at, text in enumerate(heads)}
    people: dict[tuple[str, str], list[ListedShift]] = {}
    for entry in entries:
        people.setdefault((entry.name.text, shift_list.names.number(entry.row)), []).append(entry)
    # A number that differs from row to row is the row's, and not a person's.
    numbered = len(people) < len(entries)
    lines = [
        Line(
            own[0].name,
            number * numbered,
            shift_list.labels(own[0]),
            [entry.shift for entry in own],
            [places[entry.day.text] for entry in own],
        )
        for (_, number), own in people.items()
    ]
    return _Listed(shift_list, entries, list(heads.values()), lines)
