"""Excel: sheets for the rota, the dated plan, a design and the report."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import accumulate, count
from textwrap import wrap
from typing import Any

from shiftlang.formats.handout import PROSE_COLUMNS, Handout
from shiftlang.formats.schedule import Schedule
from shiftlang.formats.sheets.book import (
    CELL,
    CENTRED,
    HEADER,
    HEADER_ROW,
    REMARK,
    WEEKEND_HEADER,
    Book,
    put,
    width,
)
from shiftlang.judge.curve import COVER_TITLE
from shiftlang.judge.tables import Entry, ReportTable
from shiftlang.model.clock import SATURDAY, WEEKDAYS
from shiftlang.model.spec import OFF_NAME

# Excel's limits on a drop-down list, and on the columns that one page shows legibly.
_LONGEST_LIST = 255
_PAGE_COLUMNS = 18
_REPORT_WIDTH = 13
_NOTE_COLUMNS = 5

_WEEKEND = {"bg_color": "#DDE2EA", "bold": True}
_MONEY = {"num_format": "#,##0.00"}


def workbook(handout: Handout) -> bytes:
    sheets = _Sheets(handout)
    if handout.staffs:
        sheets.rota()
    if handout.schedule:
        sheets.plan(handout.schedule)
    if shift_types := handout.shift_types:
        sheets.listing("Design", shift_types)
    if clock := handout.review.clock:
        sheets.listing("Cover", clock.table)
        sheets.draw_chart(sheets.add_sheet("Chart", f"{COVER_TITLE}. {clock.remark()}"), clock)
    sheets.report()
    return sheets.saved()


class _Sheets(Book):
    def __init__(self, handout: Handout) -> None:
        super().__init__(handout.title, handout.validity, broken=bool(handout.review.violations))
        self.handout = handout
        self.shift_styles = {
            name: self.style(**CENTRED, bg_color=colour, bold=name != OFF_NAME)
            for name, colour in handout.colours.items()
        }

    def rota(self) -> None:
        grids, labels = self.handout.grids, 2 if self.handout.spec.staffs[0].name else 1
        sheet, at = self.add_sheet("Rota", ""), HEADER_ROW
        for grid in grids:
            remark = f"{grid.title}. {grid.note}" if labels > 1 else grid.note
            put(sheet, at - 1, 0, remark, self.style(**REMARK))
            self._grid(sheet, at, grid, labels)
            at += len(grid.rows) + 3
        columns = max((len(grid.header) for grid in grids), default=labels + 1)
        for column in range(labels):
            names = [row[column] for grid in grids for row in grid.rows]
            sheet.set_column(column, column, width(names, 9))
        sheet.set_column(labels, columns - 1, width(list(self.handout.shifts), 9))

        # The key stands beside the grid, where a row added for another crew does not meet it.
        key = {name: f"{name}: {text}" for name, text in self.handout.key.items() if text}
        captions = set(accumulate((len(grid.rows) + 3 for grid in grids), initial=HEADER_ROW - 1))
        free = (n for n in count(HEADER_ROW + 1) if n not in captions and n - 1 not in captions)
        for number, (name, line) in zip(free, key.items(), strict=False):
            colour = self.handout.colours[name]
            put(sheet, number, columns + 1, line, self.style(**CELL, bg_color=colour, indent=1))
        sheet.set_column(columns, columns, 2)
        sheet.set_column(columns + 1, columns + 1, width(list(key.values()), 2))
        if len(grids) > 1:
            sheet.freeze_panes(0, labels)
            _fit_pages(sheet, columns + 2)
        else:
            self._frame(sheet, labels, columns + 2)
        if at - HEADER_ROW - 3 <= _PAGE_COLUMNS:
            sheet.set_landscape()

    def _grid(self, sheet: Any, top: int, grid: ReportTable, labels: int) -> None:
        """The header is in row `top`, and the first `labels` columns name the rows."""
        self._header(sheet, top, grid.header)
        for number, row in enumerate(grid.rows, top + 1):
            sheet.set_row(number, 22)
            for column, cell in enumerate(map(str, row)):
                if column < labels:
                    name = int(cell) if cell.isdigit() else cell
                    put(sheet, number, column, name, self.style(**CENTRED, bold=True))
                elif cell:
                    sheet.write_string(number, column, cell, self.shift_styles[cell])
        self._ease_editing(sheet, (top + 1, labels, top + len(grid.rows), len(grid.header) - 1))

    def _ease_editing(self, sheet: Any, area: tuple[int, int, int, int]) -> None:
        """A changed cell takes its new shift's colour, and a list offers the shifts."""
        colours = self.handout.colours
        for name, colour in colours.items():
            rule = {"type": "cell", "criteria": "==", "value": f'"{name}"'}
            sheet.conditional_format(*area, rule | {"format": self.style(bg_color=colour)})
        sheet.conditional_format(
            *area, {"type": "blanks", "format": self.style(bg_color=colours[OFF_NAME])}
        )
        names = [*self.handout.shifts, OFF_NAME]
        if len(",".join(names)) <= _LONGEST_LIST:
            sheet.data_validation(*area, {"validate": "list", "source": names, "show_error": False})

    def plan(self, schedule: Schedule) -> None:
        sheet = self.add_sheet(
            "Plan", "To change the rota, edit the sheet Rota and export it again."
        )
        crews = [f"Crew {crew.key}" for crew in schedule.crews]
        self._header(sheet, HEADER_ROW, ["Date", "Day", *crews])
        for number, day in enumerate(schedule.days, HEADER_ROW + 1):
            look = CENTRED | (_WEEKEND if day.weekday() >= SATURDAY else {})
            sheet.write_datetime(number, 0, day, self.style(**look, num_format="yyyy-mm-dd"))
            sheet.write_string(number, 1, WEEKDAYS[day.weekday()], self.style(**look))
        for column, cells in enumerate(schedule.crews.values(), 2):
            for number, cell in enumerate(cells, HEADER_ROW + 1):
                sheet.write_string(number, column, cell, self.shift_styles[cell])
        sheet.set_column(0, 0, 12)
        sheet.set_column(1, 1, 6)
        sheet.set_column(2, len(crews) + 1, width([*crews, *self.handout.shifts], 8))
        self._frame(sheet, 2, len(crews) + 2)

    def listing(self, name: str, table: ReportTable) -> None:
        sheet = self.add_sheet(name, table.title)
        self._header(sheet, HEADER_ROW, table.header)
        colours = self.shift_styles if name == "Design" else {}
        plain = self.style(**CENTRED)
        for number, row in enumerate(table.rows, HEADER_ROW + 1):
            for column, value in enumerate(row):
                put(sheet, number, column, value, colours.get(str(value), plain))
        sheet.set_column(0, len(table.header) - 1, 10)
        self._frame(sheet, 1, len(table.header))

    def report(self) -> None:
        sheet = self.add_sheet("Report", "")
        tables, report = self.handout.tables, self.handout.review.report
        staffs = [each for each in self.handout.staffs if each.rows]
        tables += [report.cover.table()] if report else []
        if len(self.handout.staffs) > 1:
            tables += (each.cover.table(each.titled("Staffing")) for each in staffs)
        tables += (each.rows_table for each in staffs)
        label, figure = self.style(**CELL), self.style(**CENTRED, text_wrap=True)
        number = HEADER_ROW
        for table in tables:
            put(sheet, number, 0, table.title, self.style(bold=True, font_size=12))
            # A last column of sentences runs on across the page.
            prose = table.header[-1] in PROSE_COLUMNS
            self._header(sheet, number + 1, table.header)
            _fit_height(sheet, number + 1, table.header[1:])
            for at, row in enumerate(table.rows, number + 2):
                _fit_height(sheet, at, row[1 : -1 if prose else None])
                for column, value in enumerate(row):
                    style = label if column == 0 else figure
                    if isinstance(value, Decimal):
                        style = self.style(**CENTRED, **_MONEY)
                    if prose and column == len(row) - 1:
                        style = self.style(valign="vcenter", indent=1)
                    put(sheet, at, column, value, style)
            number += len(table.rows) + 3
            if table.note:
                put(sheet, number - 1, 0, table.note, self.style(**REMARK))
                number += 1
        for at, note in enumerate(self.handout.notes, number):
            sheet.merge_range(at, 0, at, _NOTE_COLUMNS - 1, "", self.style())
            put(sheet, at, 0, note, self.style(text_wrap=True, valign="top"))
            _fit_height(sheet, at, [note], _NOTE_COLUMNS)
        columns = max(len(table.header) for table in tables)
        sheet.set_column(0, 0, width([row[0] for table in tables for row in table.rows], 20))
        sheet.set_column(1, columns - 1, _REPORT_WIDTH)
        sheet.freeze_panes(HEADER_ROW - 1, 0)
        _fit_pages(sheet, columns)

    def add_sheet(self, name: str, remark: str) -> Any:
        sheet = super().add_sheet(name, remark)
        sheet.set_margins(left=0.5, right=0.5)
        sheet.set_footer("&L&A&R&P / &N")
        sheet.set_row(1, 18)
        sheet.set_row(2, 22)
        return sheet

    def _header(self, sheet: Any, row: int, headings: Sequence[str]) -> None:
        for column, heading in enumerate(headings):
            look = WEEKEND_HEADER if heading.split()[0] in WEEKDAYS[SATURDAY:] else HEADER
            put(sheet, row, column, heading, self.style(**look, text_wrap=True))

    def _frame(self, sheet: Any, labels: int, columns: int) -> None:
        """The header and the first `labels` columns stay in view, and are on every page."""
        sheet.set_row(HEADER_ROW, 20)
        sheet.freeze_panes(HEADER_ROW + 1, labels)
        sheet.repeat_rows(HEADER_ROW)
        sheet.repeat_columns(0, labels - 1)
        _fit_pages(sheet, columns)


def _fit_pages(sheet: Any, columns: int) -> None:
    if columns > _PAGE_COLUMNS * 2 // 3:
        sheet.set_landscape()
    sheet.fit_to_pages(-(-columns // _PAGE_COLUMNS), 0)


def _fit_height(sheet: Any, row: int, values: Sequence[Entry], columns: int = 1) -> None:
    """Make the row tall enough for wrapped text, which not every program does by itself."""
    lines = max(len(wrap(str(value), _REPORT_WIDTH * columns - 1)) for value in values)
    if lines > 1:
        sheet.set_row(row, 15 * lines)
