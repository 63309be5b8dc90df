"""Split a sheet that holds several staffs into a grid for each."""

from collections.abc import Sequence
from dataclasses import replace

from shiftlang.formats.cells import RotaReader
from shiftlang.formats.names import staff_and_crew, staff_named, staffs_hint
from shiftlang.formats.owners import by_numbers, row_text, staff_headings
from shiftlang.formats.sheets.columns import is_header
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, Sheet, SheetRow, cell_at, filled
from shiftlang.formats.tables.week import HEADER_ROWS
from shiftlang.judge.cover import STAFFING_TITLE
from shiftlang.model.staff import Staff

STAFF_HEADINGS = ("staff", "grade", "role", "personal")
_HINT = "add a column Staff, or put each staff's name in a row above its crews"


def without_cover(sheet: Sheet) -> Sheet:
    """Without the table of staffing, which follows the grids in a CSV file."""
    titles = (at for at, row in enumerate(sheet.rows) if row[0].text == STAFFING_TITLE)
    return replace(sheet, rows=sheet.rows[: next(filter(None, titles), None)])


def staff_sheets(reader: RotaReader, sheet: Sheet) -> list[Sheet]:
    """A sheet for each of the spec's staffs, with its rows under the header that stood above them.

    A staff that the file leaves out gets no rows.
    """
    staffs = reader.spec.staffs
    if staffs[0].name is None:
        return [sheet]
    rows = sheet.rows
    if (column := _staff_column(reader, rows)) is not None:
        owners = _by_column(reader, sheet, rows, column)
        rows = [_blanked(row, column) for row in rows]
    elif found := staff_headings(reader, rows):
        owners = dict(found)
        rows = [() if at in found else row for at, row in enumerate(rows)]
    elif len(staffs) == 1:
        return [sheet]
    else:
        owners = _by_crews(reader, sheet, rows)

    parts: dict[str | None, list[SheetRow]] = {staff.name: [] for staff in staffs}
    headers: dict[str | None, SheetRow] = {}
    header: SheetRow = ()
    owner = None
    for at, row in enumerate(rows):
        owner = owners.get(at, owner)
        if is_header(reader, row):
            header = row
        elif _has_days(reader, row) and owner is None:
            raise sheet.error(filled(row)[0], "this row belongs to no staff", _HINT)
        elif owner and row:
            parts[owner.name].append(row)
            first = headers.setdefault(owner.name, header) if _has_days(reader, row) else header
            if row_text(first) != row_text(header):
                message = f"the rows of {owner.name} stand under different headers"
                raise sheet.error(filled(row)[0], message, "keep a staff's rows together")
    return [
        replace(sheet, rows=_under(headers.get(name, header), own)) for name, own in parts.items()
    ]


def _under(header: SheetRow, rows: Sequence[SheetRow]) -> Sequence[SheetRow]:
    if not any(map(filled, rows)):
        return []
    return [header, *(row for row in rows if row[0].row > header[0].row)] if header else rows


def _has_days(reader: RotaReader, row: SheetRow) -> bool:
    """False also for a title that is a shift's label, and for a shift's row of staffing."""
    return any(map(reader.names_a_day, filled(row)[1:]))


def _blanked(row: SheetRow, column: int) -> SheetRow:
    return [cell._replace(text="") if cell.column == column else cell for cell in row]


def _staff_column(reader: RotaReader, rows: Sequence[SheetRow]) -> int | None:
    """The column in which staffs are named beside their crews' days."""
    top = [cell for row in rows[:HEADER_ROWS] for cell in row]
    headed = [cell.column for cell in top if values.word(cell.text) in STAFF_HEADINGS]
    for column in dict.fromkeys([*headed, 0]):
        for row in rows:
            cell = cell_at(row, column)
            if not (cell.text and staff_named(reader.spec, cell.text)):
                continue
            days = [other for other in row if other.text != cell.text and reader.names_a_day(other)]
            if (days and not reader.names_a_day(cell)) or (column in headed and filled(row)[1:]):
                return column
    return None


def _by_column(
    reader: RotaReader, sheet: Sheet, rows: Sequence[SheetRow], column: int
) -> dict[int, Staff]:
    """A blank cell leaves its row to the staff above."""
    owners = {}
    for at, row in enumerate(rows):
        cell, rest = cell_at(row, column), _blanked(row, column)
        if not cell.text or is_header(reader, rest):
            continue
        if staff := staff_named(reader.spec, cell.text):
            owners[at] = staff
        elif any(map(reader.names_a_day, rest)) and not _is_sum(reader, cell):
            raise sheet.error(cell, f"{cell.quoted} is not a staff", staffs_hint(reader.spec))
    return owners


def _is_sum(reader: RotaReader, label: Cell) -> bool:
    return values.is_total(label.text) or label.text.startswith("#") or reader.names_a_day(label)


def _by_crews(reader: RotaReader, sheet: Sheet, rows: Sequence[SheetRow]) -> dict[int, Staff]:
    """By the crews' names where each tells its staff, and else by the spec's numbers."""
    worked = {
        at: row
        for at, row in enumerate(rows)
        if _has_days(reader, row) and not is_header(reader, row)
    }
    if not worked:
        hint = "give each crew a row of the spec's shifts"
        raise sheet.error(next(sheet.cells), "there is no rota here", hint)
    named = {
        at: staff
        for at, row in enumerate(rows)
        if filled(row) and (staff := staff_and_crew(reader.spec, filled(row)[0].text)[0])
    }
    if named.keys() >= worked.keys():
        return named
    places = {row[0].row: at for at, row in worked.items()}
    parts = zip(
        reader.spec.staffs, by_numbers(reader, sheet, [*worked.values()], _HINT), strict=True
    )
    owners = {places[row[0].row]: staff for staff, own in parts for row in own}
    for at in sorted(named.keys() & owners.keys()):
        label = filled(rows[at])[0]
        if named[at] is not owners[at] and not reader.names_a_day(label):
            message = f"{label.quoted} stands among the rows of {owners[at].name}"
            raise sheet.error(label, message, _HINT)
    return owners
