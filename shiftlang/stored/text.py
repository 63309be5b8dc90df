"""The .rota format: one row a line, cells apart by spaces."""

import re

from shiftlang import limits
from shiftlang.diagnostics import Source, Span, input_error
from shiftlang.files import check_size
from shiftlang.tables.table import Cell, Table, filled, row_of


def text_table(source: Source) -> Table:
    check_size(len(source.text), source.name, limits.FILE_BYTES)
    lines = (line.partition("#")[0].split() for line in source.lines)
    rows = (filled(row_of(number, words)) for number, words in enumerate(lines) if words)

    def span(cell: Cell) -> Span:
        found = list(re.finditer(r"[^\s#]+", source.lines[cell.row]))[cell.column]
        return Span(source, cell.row + 1, found.start() + 1, found.end() + 1)

    table = Table([row for row in rows if row], span, addressed=False)
    if not table.rows:
        hint = "write one row a line, such as D D D - - N N"
        raise input_error(f"{source.name} holds no rota.", hint=hint)
    return table
