"""Find a table with a column for each weekday, and read its head counts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from shiftlang import limits
from shiftlang.diagnostics import Diagnostic
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, Sheet, SheetRow, cell_at, filled
from shiftlang.model.clock import WEEKDAYS
from shiftlang.model.rules import Bound

# A header is looked for this far down, below any title and notes.
HEADER_ROWS = 100
_WIDEST_HEADER = 2 * limits.STAGGER_DAYS


@dataclass(frozen=True)
class WeekTable:
    """`columns` holds the place in a row of each weekday from Monday."""

    header: SheetRow
    columns: tuple[int, ...]
    body: Sequence[SheetRow]

    def days(self, row: SheetRow) -> list[Cell]:
        return [cell_at(row, column) for column in self.columns]

    def others(self, row: SheetRow) -> list[tuple[Cell, Cell]]:
        """Each filled cell outside the weekdays' columns, after its heading."""
        return [
            (cell_at(self.header, column), cell)
            for column, cell in enumerate(row)
            if cell.text and column not in self.columns
        ]


def header_at(rows: Sequence[SheetRow], score: Callable[[SheetRow], int]) -> int | None:
    """The index of the first row with the top score above 0. A title of one cell loses a tie."""
    ranked = [
        (score(row[:_WIDEST_HEADER]), len(filled(row)) > 1, -index)
        for index, row in enumerate(rows[:HEADER_ROWS])
    ]
    best, _, index = max(ranked, default=(0, False, 0))
    return -index if best else None


def weekday_count(row: SheetRow) -> int:
    """How many different weekday headings the row has: 1 for "Mon-Fri" merged over five cells."""
    return len({values.weekdays(cell.text) for cell in filled(row)} - {None})


def week_at(sheet: Sheet, rows: Sequence[SheetRow], at: int) -> WeekTable:
    header = rows[at]
    columns: dict[int, int] = {}
    for column, cell in enumerate(header):
        for day in values.weekdays(cell.text) or ():
            if columns.setdefault(day, column) != column:
                raise sheet.error(cell, f"{WEEKDAYS[day]} heads a second column", "keep only one")
    if missing := [name for day, name in enumerate(WEEKDAYS) if day not in columns]:
        hint = "head the columns Mon to Sun, in English or German, with 0 where nobody is needed"
        message = f"the header has no column for {', '.join(missing)}"
        raise sheet.error(header[min(columns.values())], message, hint)
    return WeekTable(header, tuple(columns[day] for day in range(7)), rows[at + 1 :])


def count_problems(sheet: Sheet, cells: Sequence[Cell], *, ranges: bool) -> Iterator[Diagnostic]:
    for cell in dict.fromkeys(cells):
        if cause := _fault(cell, values.bound(cell.text), ranges):
            yield sheet.problem(cell, *cause)


def _fault(cell: Cell, bound: Bound | None, ranges: bool) -> tuple[str, str] | None:
    if not cell.text:
        return "the number of people is missing", "write 0 where nobody is needed"
    if cell.text.startswith("="):
        return "the formula was saved without its result", "open the file and save it again"
    if bound is None and values.decimal(cell.text) is not None:
        return f"{cell.quoted} is not a whole number of people", "round it up, as ROUNDUP does"
    if bound is None or not (ranges or bound.low == bound.high):
        forms = "a whole number, or a range such as 2..4" if ranges else "a whole number"
        return f"{cell.quoted} is not a number of people", f"write {forms}, with no thousands mark"
    if bound.low is not None and bound.high is not None and bound.low > bound.high:
        return f"the range {cell.quoted} is reversed", f"write {bound.high}..{bound.low}"
    if max(bound.low or 0, bound.high or 0) > limits.NUMBER:
        return f"{cell.quoted} is above the limit of {limits.NUMBER:,}", "check the number"
    return None
