"""What the workbooks of a rota and of a dated plan share: styles, a sheet's head, the chart."""

from collections.abc import Sequence
from functools import cache
from io import BytesIO
from typing import Any

from rich.cells import cell_len
from xlsxwriter import Workbook

from shiftlang.formats.handout import clean
from shiftlang.judge.curve import EXCESS, MOST_DAYS_CHARTED, SHORTAGE, ClockCover
from shiftlang.judge.tables import Entry
from shiftlang.model.clock import DAY, HOUR

# The title, the verdict and a remark come first.
HEADER_ROW = 3
CELL = {"border": 1, "border_color": "#B8C0CC", "valign": "vcenter"}
CENTRED = CELL | {"align": "center"}
HEADER = CENTRED | {"bold": True, "bg_color": "#25324A", "font_color": "#FFFFFF"}
WEEKEND_HEADER = HEADER | {"bg_color": "#566B94"}
REMARK = {"font_color": "#566074", "valign": "top"}
_FAULT = {"bold": True, "font_color": "#B3261E"}
_A4 = 9
_WIDEST = 60

_SERIES = {"Demand met": "#9DB8EE", "Shortage": "#B3261E", "Excess": "#F2C14E"}
_GRID = {"visible": True, "line": {"color": "#DDE2EA"}}
_FINEST = 15
# A chart's size in pixels, and the rows and columns of the usual size that it covers.
_CHART_SIZE, _CHART_ROWS, _CHART_COLUMNS = {"width": 1020, "height": 280}, 15, 16


class Book:
    """Each sheet begins with the title and the verdict, which is red if a rule is `broken`."""

    def __init__(self, title: str, verdict: str, *, broken: bool) -> None:
        self._title, self._verdict, self._broken = title, verdict, broken
        self._buffer = BytesIO()
        self.book = Workbook(self._buffer, {"in_memory": True})
        self.book.set_properties({"title": clean(title)})
        self.style = cache(lambda **properties: self.book.add_format(properties))

    def saved(self) -> bytes:
        self.book.close()
        return self._buffer.getvalue()

    def add_sheet(self, name: str, remark: str) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_paper(_A4)
        sheet.set_row(0, 28)
        put(sheet, 0, 0, self._title, self.style(bold=True, font_size=18))
        put(sheet, 1, 0, self._verdict, self.style(**(_FAULT if self._broken else {})))
        put(sheet, 2, 0, remark, self.style(**REMARK))
        return sheet

    def draw_chart(self, sheet: Any, clock: ClockCover) -> None:
        """Cover against demand: a chart for each week, above the figures that it draws."""
        step = clock.grain if clock.grain % _FINEST == 0 else _FINEST
        days = clock.days[:MOST_DAYS_CHARTED]
        weeks = [days[first : first + 7] for first in range(0, len(days), 7)]
        header = row = HEADER_ROW + _CHART_ROWS * len(weeks)
        sheet.write_row(header, 0, ["Time", *_SERIES], self.book.add_format({"bold": True}))
        for number, week in enumerate(weeks):
            first = row + 1
            for day in week:
                for each in day.at_worst(step):
                    row += 1
                    figures = each.met, each.gap(SHORTAGE), each.gap(EXCESS)
                    sheet.write_row(row, 0, [f"{day.name} {each.times[0]}", *figures])
            chart = self.book.add_chart({"type": "column", "subtype": "stacked"})
            for column, colour in enumerate(_SERIES.values(), 1):
                series = {
                    "name": [sheet.name, header, column],
                    "categories": [sheet.name, first, 0, row, 0],
                    "values": [sheet.name, first, column, row, column],
                }
                chart.add_series(series | {"fill": {"color": colour}, "gap": 0})
            labelled = DAY // 2 // step
            chart.set_x_axis({"interval_unit": labelled, "interval_tick": 6 * HOUR // step})
            chart.set_y_axis({"name": "People", "major_gridlines": _GRID})
            chart.set_legend({"position": "bottom"})
            chart.set_size(_CHART_SIZE)
            sheet.insert_chart(HEADER_ROW + _CHART_ROWS * number, 0, chart)
        sheet.set_column(0, 0, 18)
        sheet.set_column(1, len(_SERIES), 12)
        sheet.set_landscape()
        sheet.print_area(0, 0, header - 1, _CHART_COLUMNS - 2)
        sheet.fit_to_pages(1, 0)


def put(sheet: Any, row: int, column: int, value: Entry, style: Any) -> None:
    if not isinstance(value, str):
        sheet.write_number(row, column, value, style)
        return
    # XlsxWriter would copy text between these tags into the file as markup.
    text = clean(value) + " " * value.endswith("</r>")
    if text:
        sheet.write_string(row, column, text, style)


def width(texts: Sequence[Entry], least: int) -> int:
    return min(max([least, *(cell_len(str(text)) + 3 for text in texts)]), _WIDEST)
