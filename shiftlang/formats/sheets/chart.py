"""A workbook's chart of cover against demand: one for each week, above the figures it draws."""

from typing import Any

from shiftlang.judge.curve import EXCESS, MOST_DAYS_CHARTED, SHORTAGE, ClockCover
from shiftlang.model.clock import DAY, HOUR

_SERIES = {"Demand met": "#9DB8EE", "Shortage": "#B3261E", "Excess": "#F2C14E"}
_GRID = {"visible": True, "line": {"color": "#DDE2EA"}}
_FINEST = 15
# A chart's size in pixels, and the rows and columns of the usual size that it covers.
_SIZE, _ROWS, _COLUMNS = {"width": 1020, "height": 280}, 15, 16


def draw(book: Any, sheet: Any, clock: ClockCover, top: int) -> None:
    """Fills the sheet from the row `top`."""
    step = clock.grain if clock.grain % _FINEST == 0 else _FINEST
    days = clock.days[:MOST_DAYS_CHARTED]
    weeks = [days[first : first + 7] for first in range(0, len(days), 7)]
    header = row = top + _ROWS * len(weeks)
    sheet.write_row(header, 0, ["Time", *_SERIES], book.add_format({"bold": True}))
    for number, week in enumerate(weeks):
        first = row + 1
        for day in week:
            for each in day.at_worst(step):
                row += 1
                figures = each.met, each.gap(SHORTAGE), each.gap(EXCESS)
                sheet.write_row(row, 0, [f"{day.name} {each.times[0]}", *figures])
        chart = book.add_chart({"type": "column", "subtype": "stacked"})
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
        chart.set_size(_SIZE)
        sheet.insert_chart(top + _ROWS * number, 0, chart)
    sheet.set_column(0, 0, 18)
    sheet.set_column(1, len(_SERIES), 12)
    sheet.set_landscape()
    sheet.print_area(0, 0, header - 1, _COLUMNS - 2)
    sheet.fit_to_pages(1, 0)
