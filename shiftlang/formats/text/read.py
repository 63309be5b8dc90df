"""The .rota format: one row a line, cells apart by spaces."""

import re
from collections import Counter

from shiftlang import limits
from shiftlang.diagnostics import Source, Span, input_error
from shiftlang.files import check_size, fold
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, Sheet, filled, row_of
from shiftlang.model.clock import DAY
from shiftlang.model.design import ShiftType

_SHIFT_TYPE = re.compile(r"\s*#\s*shift\s+type\s+(\S+)\s+(.*)", re.IGNORECASE)


def text_shift_types(source: Source) -> list[tuple[ShiftType, Span]] | None:
    """A design's shift types stand in comments, and are staffed as the rows say."""
    rows = text_sheet(source).rows
    staffing = [Counter(fold(row[day % len(row)].text) for row in rows) for day in range(7)]
    shifts = []
    for number, line in enumerate(source.lines, 1):
        if found := _SHIFT_TYPE.match(line):
            span = Span(source, number)
            if (times := values.period(found[2].strip())) is None:
                hint = "write it like `# shift type E1 07:00-15:00`"
                raise input_error("This shift type has no start and end.", span, hint)
            start, minutes = times[0] % DAY, (times[1] - times[0]) % DAY or DAY
            workers = tuple(day[fold(found[1])] for day in staffing)
            shifts.append((ShiftType(found[1], start, minutes, workers), span))
    return shifts or None


def text_sheet(source: Source) -> Sheet:
    check_size(len(source.text), source.name, limits.FILE_BYTES)
    lines = (line.partition("#")[0].split() for line in source.lines)
    rows = (filled(row_of(number, words)) for number, words in enumerate(lines) if words)

    def span(cell: Cell) -> Span:
        found = list(re.finditer(r"[^\s#]+", source.lines[cell.row]))[cell.column]
        return Span(source, cell.row + 1, found.start() + 1, found.end() + 1)

    sheet = Sheet([row for row in rows if row], span, addressed=False)
    if not sheet.rows:
        hint = "write one row a line, such as D D D - - N N"
        raise input_error(f"{source.name} holds no rota.", hint=hint)
    return sheet
