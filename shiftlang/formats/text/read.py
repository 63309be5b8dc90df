"""The .rota format: one row a line, cells apart by spaces."""

import re
from collections import Counter
from collections.abc import Container, Sequence

from shiftlang import limits
from shiftlang.diagnostics import Source, Span, input_error
from shiftlang.files import check_size, fold
from shiftlang.formats.cells import RotaReader
from shiftlang.formats.names import staff_named, staffs_hint
from shiftlang.formats.owners import by_numbers, row_text, staff_headings
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, Sheet, SheetRow, filled, row_of
from shiftlang.model.clock import DAY, period_length
from shiftlang.model.design import ShiftType
from shiftlang.model.spec import Rota

_SHIFT_TYPE = re.compile(r"\s*#\s*shift\s+type\s+(\S+)\s+(.*)", re.IGNORECASE)
_WORKERS = re.compile(r"\bworkers((?:\s+[0-9]{1,6}){7})\s*$", re.IGNORECASE)
_HEADING = re.compile(r"\[.*\]|.*[:{]|staff .*", re.IGNORECASE)


def read_text(reader: RotaReader, source: Source) -> Rota:
    sheet = text_sheet(source)
    if not staff_headings(reader, sheet.rows):
        sheet = _with_headings_in_comments(reader, source) or sheet
    found, rows = staff_headings(reader, sheet.rows), sheet.rows
    for at, row in enumerate(rows):
        heading = row[0]._replace(text=row_text(row))
        if at not in found and _HEADING.fullmatch(heading.text) and not reader.names_a_day(row[0]):
            raise sheet.error(heading, f"{heading.quoted} is not a staff", staffs_hint(reader.spec))
    hint = f"put a line such as [{reader.staff.name}] above each staff's rows"
    parts: Sequence[Sequence[SheetRow]]
    if not found:
        parts = by_numbers(reader, sheet, rows, hint)
    elif 0 not in found:
        raise sheet.error(rows[0][0], "this row belongs to no staff", hint)
    else:
        owned: dict[str | None, list[SheetRow]] = {staff.name: [] for staff in reader.spec.staffs}
        for at, row in enumerate(rows):
            if at in found:
                own = owned[found[at].name]
            elif row_text(row) != "}":
                own.append(row)
        parts = list(owned.values())
    readers = zip(reader.for_each_staff(), parts, strict=True)
    return Rota.of_staffs([each.rows(sheet, own) for each, own in readers])


def _with_headings_in_comments(reader: RotaReader, source: Source) -> Sheet | None:
    """Comments such as `# seniors` are headings where there are several, and one comes first."""
    lines = {
        number
        for number, line in enumerate(source.lines)
        if line.lstrip().startswith("#") and staff_named(reader.spec, line.strip())
    }
    sheet = text_sheet(source, lines) if len(lines) > 1 else None
    return sheet if sheet and sheet.rows[0][0].row in lines else None


def text_shift_types(source: Source) -> list[tuple[ShiftType, Span]] | None:
    """A design's shift types stand in comments. Without `workers`, the rows give their staffing."""
    rows = text_sheet(source).rows
    staffing = [Counter(fold(row[day % len(row)].text) for row in rows) for day in range(7)]
    shifts = []
    for number, line in enumerate(source.lines, 1):
        if found := _SHIFT_TYPE.match(line):
            span = Span(source, number)
            if (times := values.period(_WORKERS.sub("", found[2]).strip())) is None:
                hint = "write it like `# shift type E1 07:00-15:00`"
                raise input_error("This shift type has no start and end.", span, hint)
            start, minutes = times[0] % DAY, period_length(*times)
            workers = tuple(day[fold(found[1])] for day in staffing)
            if stated := _WORKERS.search(found[2]):
                workers = tuple(map(int, stated[1].split()))
            shifts.append((ShiftType(found[1], start, minutes, workers), span))
    nobody_works = all(values.is_dash(c.text) or c.text[0] == "[" for row in rows for c in row)
    return shifts if shifts or nobody_works else None


def text_sheet(source: Source, comments: Container[int] = ()) -> Sheet:
    """The words of each line that has any. Only the lines in `comments` keep their comment."""
    check_size(len(source.text), source.name, limits.FILE_BYTES)
    lines = (
        (line.replace("#", " ") if number in comments else line.partition("#")[0]).split()
        for number, line in enumerate(source.lines)
    )
    rows = (filled(row_of(number, words)) for number, words in enumerate(lines) if words)

    def span(cell: Cell) -> Span:
        found = list(re.finditer(r"[^\s#]+", source.lines[cell.row]))[cell.column]
        return Span(source, cell.row + 1, found.start() + 1, found.end() + 1)

    sheet = Sheet([row for row in rows if row], span, addressed=False)
    if not sheet.rows:
        hint = "write one row a line, such as D D D - - N N"
        raise input_error(f"{source.name} holds no rota.", hint=hint)
    return sheet
