"""A rota as a grid in a spreadsheet: a row for each crew and a column for each day."""

from collections.abc import Iterator, Sequence

from shiftlang import limits
from shiftlang.diagnostics import Diagnostic
from shiftlang.files import fold
from shiftlang.formats.cells import RotaReader
from shiftlang.formats.owners import crew_rows, numbered, own_key
from shiftlang.formats.sheets.columns import Columns, find_columns, uses_dashes
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, Sheet, SheetRow, cell_at, filled, raise_any
from shiftlang.model.spec import Row

_REMARK_HEADINGS = ("note", "notes", "comment", "remark", "bemerkung", "kommentar", "notiz")
_KEY_HEADINGS = {"key", "legend", "legende"}
_MOST_NOTES = 5
# Room for empty rows between the crews.
_MOST_ROWS = 4 * limits.CREWS


def read_grid(reader: RotaReader, sheet: Sheet) -> tuple[Row, ...]:
    """The rows of the reader's staff, which has the sheet to itself."""
    if not sheet.rows:
        return reader.no_rows()
    return _Grid(reader, sheet, find_columns(reader, sheet)).rows()


class _Grid:
    def __init__(self, reader: RotaReader, sheet: Sheet, columns: Columns) -> None:
        self.reader, self.sheet, self.columns = reader, sheet, columns
        self.crew_names = set(map(fold, reader.staff.crews.names))
        self.day_columns = set(columns.days)

    def rows(self) -> tuple[Row, ...]:
        if len(self.columns.body) > _MOST_ROWS:
            last = self.columns.body[-1][0]
            raise self.sheet.error(last, f"the grid has more rows than the limit of {_MOST_ROWS:,}")
        body = [row for row in self._above_key() if not self._is_extra(row)]
        worked = [row for row in body if self._filled_days(row)]
        idle = [row for row in body if not self._filled_days(row)]
        rows = sorted([*worked, *self._free_rows(worked, idle)], key=lambda row: row[0].row)
        if not rows and len(self.reader.spec.staffs) > 1:
            return self.reader.no_rows()
        if not rows:
            first = (self.columns.header or self.columns.body[0])[0]
            raise self.sheet.error(first, "no crew's row follows")
        if not self.reader.cycle_days:
            raise_any(self.reader.count_problems(self.sheet, [row[0] for row in rows]))
        raise_any(self._shape_problems(rows, worked))
        labels = list(map(self._label, rows))
        days = [[cell_at(row, column) for column in self.columns.days] for row in rows]
        if self.reader.cycle_days and len(rows) > 1 and all(map(self._names_a_crew, rows)):
            hint = "write the cycle once, in rows of a week; the offsets say where each crew starts"
            raise self.sheet.error(labels[0], "with offsets, a row is no crew's own", hint)
        if places := crew_rows(self.reader, self.sheet, labels):
            days = [row for _, row in sorted(zip(places, days, strict=True))]
        return self.reader.rows(self.sheet, days)

    def _above_key(self) -> Sequence[SheetRow]:
        body = self.columns.body
        for at, row in enumerate(body):
            match filled(row):
                case [cell] if (
                    values.word(cell.text).rstrip(":") in _KEY_HEADINGS - self.crew_names
                ):
                    if at and not self.reader.names_a_day(cell):
                        self._note(cell, "and all below it was read as a key, not as crews")
                        return body[:at]
        return body

    def _filled_days(self, row: SheetRow) -> list[Cell]:
        return [cell for cell in filled(row) if cell.column in self.day_columns]

    def _label(self, row: SheetRow) -> Cell:
        column = self.columns.label
        return row[0]._replace(text="") if column is None else cell_at(row, column)

    def _names_a_crew(self, row: SheetRow) -> bool:
        return own_key(self.reader, self._label(row)) in self.crew_names

    def _is_extra(self, row: SheetRow) -> bool:
        """True for a row that is no crew's: a comment, totals, staffing or the header again."""
        texts = [cell.text for cell in filled(row)]
        days, label = self._filled_days(row), self._label(row).text
        if texts and texts == [cell.text for cell in filled(self.columns.header or ())]:
            return True
        if not texts or self._names_a_crew(row):
            return False
        marks = [cell for cell in days if not values.is_dash(cell.text)]
        summed = values.is_total(texts[0]) or texts[0].startswith("#")
        staffed = bool(label and self.reader.shift(label))
        if any(map(self.reader.names_a_day, marks)) or (numbered(label) and not staffed):
            return False
        if summed and (marks or not days):
            return True
        if label and marks and len(set(texts)) == 1:
            self._note(self._label(row), "was read as a heading, not as a crew")
            return True
        if not marks or not all(values.is_figure(cell.text) for cell in marks):
            return False
        if not staffed and any(cell.text.startswith("=") for cell in marks):
            return False
        if label and not staffed:
            self._note(self._label(row), "was read as a row of figures, not as a crew")
        return True

    def _note(self, cell: Cell, predicate: str) -> None:
        if len(self.reader.notes) < _MOST_NOTES:
            note = self.sheet.problem(cell, f"{cell.quoted} {predicate}")
            self.reader.notes.append(note.message)

    def _free_rows(self, worked: Sequence[SheetRow], idle: Sequence[SheetRow]) -> list[SheetRow]:
        """Which rows without any day are a crew's free week, and not spacing or a remark."""
        crews = self.reader.staff.crews
        missing = crews.most - len(worked) if crews.fixed else None
        if days := self.reader.cycle_days:
            missing = -(-days // len(self.columns.days)) - len(worked)
        if self.columns.label is None:
            return self._unnamed_free_rows(worked, [r for r in idle if not filled(r)], missing)
        named = [row for row in idle if self._label(row).text]
        series = {number[0] for row in worked if (number := numbered(self._label(row).text))}

        def is_crew(row: SheetRow) -> bool:
            number = numbered(self._label(row).text)
            return self._names_a_crew(row) or bool(number and number[0] in series)

        sure = [row for row in named if is_crew(row)]
        doubtful = [row for row in named if not is_crew(row)]
        known = series or any(map(is_crew, worked))
        if not known and (missing is None or len(sure) < missing):
            if missing is not None and len(named) > missing:
                # Remarks stand below the rota.
                sure, doubtful = named[:missing], named[missing:]
            else:
                sure, doubtful = named, []
        for row in doubtful:
            self._note(self._label(row), "was read as a remark, not as a crew with no shifts")
        return sure

    def _unnamed_free_rows(
        self, worked: Sequence[SheetRow], blank: Sequence[SheetRow], missing: int | None
    ) -> list[SheetRow]:
        """The blank rows that are free weeks: with no names, as many as crews are `missing`."""
        # An empty line of a CSV file has no cells, as a free week has.
        ruled = [row for row in blank if len(row) > max(self.columns.days)]
        if missing == 0 or not ruled or (missing or 0) < 0:
            return []
        if missing == len(ruled):
            return ruled
        last = worked[-1][0].row if worked else -1
        if missing is not None and ruled[-1][0].row - ruled[0][0].row + 1 == len(ruled) > missing:
            return ruled[:missing]
        if missing is None and self.sheet.name is not None and ruled[0][0].row > last:
            return []
        hint = "write - in each day of a free week, name the crews in a column, or delete the row"
        raise self.sheet.error(ruled[0][0], "this row may be a free week or just empty", hint)

    def _shape_problems(
        self, rows: Sequence[SheetRow], worked: Sequence[SheetRow]
    ) -> Iterator[Diagnostic]:
        header, last = self.columns.header, max(self.columns.days)
        days = [cell for row in worked for cell in self._filled_days(row)]
        # Some programs drop the empty cells at a row's end, but none drops a dash.
        dashes = uses_dashes(days)
        widest = max(map(len, rows))
        for row in rows:
            # The last row of a cycle with offsets may be short.
            needed = (self.reader.cycle_days or 0) if row is rows[-1] else 0
            end = max(self.columns.days[: needed % len(self.columns.days) or None])
            if len(row) <= end and (dashes or (header is None and widest <= end)):
                hint = "write one cell for each day, and - for a day off"
                yield self.sheet.problem(cell_at(row, len(row)), "the row ends too soon", hint)
            for cell in filled(row):
                if cell.column in self.day_columns or cell.column == self.columns.label:
                    continue
                heading = values.word(cell_at(header, cell.column).text) if header else ""
                named = cell.column < min(self.columns.days) and heading
                # A single word just after the last day is more likely a day too many than a remark.
                trailing = cell.column == last + 1 and not heading and cell.text.isidentifier()
                if (
                    (self.reader.names_a_day(cell) or trailing)
                    and not named
                    and heading not in _REMARK_HEADINGS
                ):
                    hint = f"{self.reader.whose_rows} have {len(self.columns.days)} days"
                    yield self.sheet.problem(cell, f"{cell.quoted} stands under no day", hint)
