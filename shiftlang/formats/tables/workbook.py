"""Excel workbooks, as sheets of the text that their cells show."""

import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from functools import cache
from io import BytesIO
from itertools import islice
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.cell import range_boundaries

from shiftlang import limits
from shiftlang.diagnostics import InputError, Source, Span, input_error
from shiftlang.formats.tables.sheet import Cell, Sheet, row_of
from shiftlang.model.clock import HOUR

_EXCEL_ROWS = 1_048_576
# Outside the sheets, openpyxl makes a slow object of each tag, and of each style and merged range
# most of all.
_TAG_COST = 6
_STYLE_TAG_COST = 12
_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_SEPARATOR = " | "
# Excel takes 1900 for a leap year, so its first days count from one day later than the rest.
_EARLY_DAY_ZERO = datetime(1899, 12, 31)

Texts = dict[int, list[str]]


def read_workbook(data: bytes, name: str) -> list[Sheet]:
    """The visible sheets."""
    try:
        _check_size(data, name)
        with warnings.catch_warnings():
            # They are about features that a reader of values does not need.
            warnings.simplefilter("ignore")
            return list(_Workbook(data, name).sheets())
    except InputError:
        raise
    except Exception:  # A damaged file raises nearly every kind, from zlib to the XML parser.
        hint = "open it in Excel or LibreOffice, and save it as .xlsx or CSV"
        raise input_error(f"{name} is damaged, or is not an .xlsx workbook.", hint=hint) from None


def _check_size(data: bytes, name: str) -> None:
    with zipfile.ZipFile(BytesIO(data)) as archive:
        parts = [part for part in archive.infolist() if "/media/" not in part.filename]
        if sum(part.file_size for part in parts) > limits.TABLE_BYTES:
            raise _too_large(name, f"{limits.TABLE_BYTES:,} bytes unpacked")
        tags = 0
        for part in parts:
            with archive.open(part) as file:
                content = file.read(part.file_size)
            if b"<!ENTITY" in content:
                raise ValueError("No spreadsheet program writes XML entities.")
            if "/worksheets/" in part.filename or "calcChain" in part.filename:
                # A sheet with formulas is read twice.
                cost = 2 if _FORMULA.search(content) else 1
            else:
                cost = _STYLE_TAG_COST if "styles" in part.filename else _TAG_COST
            tags += cost * (content.count(b"<") + content.count(b"/>"))
            tags += _STYLE_TAG_COST * content.count(b"mergeCell ")
        if tags > limits.WORKBOOK_TAGS:
            raise _too_large(name, f"about {limits.WORKBOOK_TAGS // 4:,} cells")


def _too_large(name: str, limit: str) -> InputError:
    hint = "copy the table into a new workbook, or save its sheet as CSV"
    return input_error(f"{name} is larger than the limit of {limit}.", hint=hint)


def _opened(data: bytes, *, values: bool) -> Any:
    """What `load_workbook` does, but keeping the reader, which knows each sheet's part."""
    reader = ExcelReader(BytesIO(data), read_only=True, data_only=values, keep_links=False)
    reader.read()
    return reader


class _Workbook:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        self.cells_left = limits.TABLE_CELLS
        self.with_values = _opened(data, values=True)
        self.with_formulas = cache(lambda: _opened(data, values=False))
        self.day_zero: datetime = self.with_values.wb.epoch

    def sheets(self) -> Iterator[Sheet]:
        worksheets: list[Any] = self.with_values.wb.worksheets
        if len(worksheets) > limits.WORKBOOK_SHEETS:
            raise _too_large(self.name, f"{limits.WORKBOOK_SHEETS} sheets")
        parts = {entry.name: link.target for entry, link in self.with_values.parser.find_sheets()}
        for index, worksheet in enumerate(worksheets):
            if worksheet.sheet_state != "visible":
                continue
            # The streaming reader does not give the merged ranges.
            with self.with_values.archive.open(parts[worksheet.title]) as file:
                xml = file.read(limits.TABLE_BYTES)
            texts = self._values(worksheet)
            if _FORMULA.search(xml):
                self._show_uncomputed(self.with_formulas().wb.worksheets[index], texts)
            for merged in _MERGE.findall(xml):
                self._fill_merged(merged.decode(), texts)
            yield self._sheet(worksheet.title, texts)

    def _count_cells(self, cells: int) -> None:
        self.cells_left -= cells
        if self.cells_left < 0:
            raise _too_large(self.name, f"{limits.TABLE_CELLS:,} cells, empty ones included")

    def _rows(self, worksheet: Any) -> Iterator[tuple[int, Any]]:
        # Many programs state a sheet's size wrongly, which would cut rows off.
        worksheet.reset_dimensions()
        for number, row in enumerate(islice(worksheet.iter_rows(), _EXCEL_ROWS)):
            if row:
                self._count_cells(len(row))
                yield number, row

    def _values(self, worksheet: Any) -> Texts:
        # A space marks a formula whose result is the empty text.
        return {
            number: [_text(c.value, self.day_zero) or " " * (c.data_type == "str") for c in row]
            for number, row in self._rows(worksheet)
        }

    def _show_uncomputed(self, worksheet: Any, texts: Texts) -> None:
        """Put in the text of each formula that has no saved result, so that it is not blank."""
        for number, row in self._rows(worksheet):
            for column, cell in enumerate(row):
                if cell.data_type == "f" and not texts[number][column]:
                    texts[number][column] = cell.value if isinstance(cell.value, str) else "="

    def _fill_merged(self, merged: str, texts: Texts) -> None:
        """Every cell of a merged range shows its value, unless it is a heading or a remark."""
        left, top, right, bottom = (int(edge or 1) - 1 for edge in range_boundaries(merged))
        first = texts.get(top, [])
        self._count_cells(len(first))
        text = first[left].strip() if left < len(first) else ""
        if not text or (" " in text and sum(map(bool, first)) == 1):
            return
        for number in range(top, bottom + 1):
            self._count_cells(max(right, 0) + 1)
            row = texts.setdefault(number, [])
            row.extend([""] * (right + 1 - len(row)))
            row[left : right + 1] = [text] * (right + 1 - left)

    def _sheet(self, title: str, texts: Texts) -> Sheet:
        last = max((number for number, row in texts.items() if any(row)), default=-1)
        # Formatted rows just below the last value may be a crew's free week.
        while last + 1 in texts:
            last += 1
        width = max(map(_used_width, texts.values()), default=0)
        self._count_cells((last + 1) * (width + 3))
        rows = [row_of(n, [*texts.get(n, ()), *[""] * width][:width]) for n in range(last + 1)]

        @cache
        def source() -> Source:
            lines = (_SEPARATOR.join(cell.text for cell in row).rstrip(" |") for row in rows)
            return Source(self.name, "\n".join(lines))

        def span(cell: Cell) -> Span:
            before = rows[cell.row][: cell.column]
            start = 1 + sum(len(other.text) + len(_SEPARATOR) for other in before)
            return Span(source(), cell.row + 1, start, start + max(len(cell.text), 1))

        return Sheet(rows, span, title, day_zero=self.day_zero.date())


def _used_width(row: list[str]) -> int:
    return next((column + 1 for column in reversed(range(len(row))) if row[column]), 0)


def _text(value: object, day_zero: datetime) -> str:
    match value:
        case None:
            return ""
        case str():
            return unicodedata.normalize("NFC", value)
        case float():
            return f"{value:.9f}".rstrip("0").rstrip(".")
        case timedelta():
            return _clock(value.total_seconds())
        case time():
            return _clock(value.hour * 3600 + value.minute * 60 + value.second)
        case datetime() if value < (midnight := max(day_zero, _EARLY_DAY_ZERO)) + timedelta(2):
            # 24:00 and later, in a cell formatted as a time of day.
            return _clock((value - midnight).total_seconds())
        case datetime():
            return value.isoformat(" ", "minutes").removesuffix(" 00:00")
    return str(value)


def _clock(seconds: float) -> str:
    # Filling a column downwards leaves times such as 06:59:59.999.
    hours, minutes = divmod(round(seconds / 60), HOUR)
    return f"{hours:02d}:{minutes:02d}"
