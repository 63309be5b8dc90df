"""CSV with commas, semicolons, tabs or bars."""

import csv
import re

from shiftlang import limits
from shiftlang.diagnostics import Source, Span, input_error
from shiftlang.formats.tables.sheet import Cell, Sheet, row_of

_DELIMITERS = "\t;,|"
_SAMPLE_LINES = 200
# Excel takes the delimiter from such a first line.
_DECLARED = re.compile(r'"?sep=(.)"?[\t;, ]*', re.IGNORECASE)
_FOREIGN = re.compile(r"[\t;|]|(?<!\d),|,(?!\d)")
# A row costs about as much time and memory as this many cells.
_ROW_COST = 3


def read_delimited(source: Source) -> Sheet:
    lines = source.lines[: -1 if source.text.endswith("\n") else None]
    if declared := _DECLARED.fullmatch(lines[0]):
        delimiter = declared[1] if declared[1] in _DELIMITERS else ","
        lines[0] = ""
    else:
        delimiter = max(_DELIMITERS, key=lambda mark: _clean_cells(lines[:_SAMPLE_LINES], mark))
    if source.text.count(delimiter) + _ROW_COST * len(lines) > limits.TABLE_CELLS:
        raise input_error(f"{source.name} has more cells than the limit of {limits.TABLE_CELLS:,}.")

    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    rows, first_lines = [], [1]
    try:
        for number, texts in enumerate(reader):
            if any(text.count("\n") and text.count(delimiter) > 2 for text in texts):
                # Such a cell has swallowed the rows below it.
                raise csv.Error
            rows.append(row_of(number, texts))
            first_lines.append(reader.line_num + 1)
    except csv.Error:
        message = "A quotation mark in this row is never closed, or a cell is far too long."
        raise input_error(message, Span(source, first_lines[-1])) from None

    mark = re.escape(delimiter)
    field = re.compile(f'( *"[^"]*(?:""[^"]*)*"[^{mark}]*|[^{mark}]*)(?:{mark}|$)')

    def span(cell: Cell) -> Span:
        line = first_lines[cell.row]
        text = source.lines[line - 1]
        for column, found in enumerate(field.finditer(text)):
            if column == cell.column:
                start, end = found.span(1)
                return Span(source, line, start + 1, max(end, start + 1) + 1)
        return Span(source, line, len(text) + 1, len(text) + 2)

    return Sheet(rows, span)


def _clean_cells(lines: list[str], delimiter: str) -> int:
    """How many cells come out free of other delimiters. A decimal comma is none."""
    try:
        rows = [next(csv.reader([line[:10_000]], delimiter=delimiter), []) for line in lines]
    except csv.Error:
        return 0
    return sum(not _FOREIGN.search(text) for row in rows if len(row) > 1 for text in row)
