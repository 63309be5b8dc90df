"""A dated plan as a workbook, with the faulty cells marked."""

from typing import Any

from shiftlang.formats.handout import PROSE_COLUMNS, clean
from shiftlang.formats.plans import look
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
from shiftlang.judge.dated.report import DatedReport
from shiftlang.judge.tables import ReportTable
from shiftlang.judge.words import bound_text
from shiftlang.model.clock import SATURDAY, WEEKDAYS

_MARKED = {"bold": True, "bg_color": "#B3261E", "font_color": "#FFFFFF", "underline": 1}
# Spreadsheets grow slow with many more notes on cells. The sheet of broken rules has them all.
_MOST_NOTES = 2_000
_MONTH_COLUMNS = 31


def workbook(report: DatedReport) -> bytes:
    sheets = _Sheets(report)
    sheets.plan()
    notes = ReportTable("Notes", ("What",), tuple((note,) for note in report.notes))
    for table in (*report.tables, notes):
        if table.rows:
            sheets.table(table)
    sheets.cover()
    if clock := report.judged.clock:
        sheets.table(clock.table)
        sheets.draw_chart(sheets.sheet("Chart"), clock)
    return sheets.saved()


class _Sheets(Book):
    def __init__(self, report: DatedReport) -> None:
        super().__init__(report.title, report.outcome, broken=bool(report.violations))
        self.report = report

    def plan(self) -> None:
        report, sheet = self.report, self.sheet("Plan")
        colours, people = look.colours(report), report.plan.people
        styles = {name: self.style(**CENTRED, bg_color=each) for name, each in colours.items()}
        marked, notes = self.style(**CENTRED | _MARKED), 0
        top = HEADER_ROW + 2
        for row in (HEADER_ROW, HEADER_ROW + 1):
            sheet.write_blank(row, 0, None, self.style(**HEADER))
        put(sheet, top - 1, 0, "Name", self.style(**HEADER))
        for column, (_, when) in enumerate(report.shown_dates, 1):
            head = WEEKEND_HEADER if when.weekday() >= SATURDAY else HEADER
            put(sheet, top - 2, column, WEEKDAYS[when.weekday()], self.style(**head))
            sheet.write_datetime(top - 1, column, when, self.style(**head, num_format="d mmm"))
        for row, person in enumerate(people):
            put(sheet, top + row, 0, person.name, self.style(**CELL, bold=True))
            for column, (day, _) in enumerate(report.shown_dates, 1):
                if name := person.days[day]:
                    faults = report.marks.get((row, day))
                    sheet.write_string(top + row, column, name, marked if faults else styles[name])
                    if faults and (notes := notes + 1) <= _MOST_NOTES:
                        remark = clean(look.remark(faults))
                        sheet.write_comment(top + row, column, remark, {"x_scale": 2})
        key = [f"{name} = {text}" for name, text in look.key(report).items()]
        at = top + len(people) + 1
        put(sheet, at, 0, "Key", self.style(bold=True))
        for number, text in enumerate(key, at + 1):
            put(sheet, number, 0, text.rstrip(" ="), self.style())
        if report.marks:
            put(sheet, at + len(key) + 1, 0, "Breaks a rule", marked)
        used = [name or "" for person in people for name in set(person.days)]
        sheet.set_column(0, 0, width([person.name for person in people], 14))
        sheet.set_column(1, len(report.shown_dates), width(used, 7))
        sheet.freeze_panes(top, 1)
        sheet.repeat_rows(top - 2, top - 1)
        sheet.repeat_columns(0, 0)
        sheet.fit_to_pages(-(-len(report.shown_dates) // _MONTH_COLUMNS), 0)

    def table(self, table: ReportTable) -> None:
        sheet = self.sheet(table.title)
        for column, heading in enumerate(table.header):
            put(sheet, HEADER_ROW, column, heading, self.style(**HEADER))
            prose = column == 0 or heading in PROSE_COLUMNS
            style = self.style(**CELL, text_wrap=True) if prose else self.style(**CENTRED)
            for number, row in enumerate(table.rows, HEADER_ROW + 1):
                put(sheet, number, column, row[column], style)
            sheet.set_column(column, column, width([heading, *{r[column] for r in table.rows}], 9))
        last = HEADER_ROW + len(table.rows)
        put(sheet, last + 2, 0, table.note, self.style(**REMARK))
        sheet.autofilter(HEADER_ROW, 0, last, len(table.header) - 1)
        sheet.freeze_panes(HEADER_ROW + 1, 0)

    def cover(self) -> None:
        sheet, plain = self.sheet("Cover"), self.style(**CENTRED)
        header = ["Date", "Day"]
        for line in self.report.cover:
            header += [f"On {line.label}", *[f"Demand for {line.label}"] * any(line.demand)]
        for column, heading in enumerate(header):
            put(sheet, HEADER_ROW, column, heading, self.style(**HEADER))
            sheet.set_column(column, column, width([heading], 12))
        for row, (day, when) in enumerate(self.report.shown_dates, HEADER_ROW + 1):
            sheet.write_datetime(row, 0, when, self.style(**CENTRED, num_format="yyyy-mm-dd"))
            put(sheet, row, 1, WEEKDAYS[when.weekday()], plain)
            column = 2
            for line in self.report.cover:
                people, demand = line.people[day], line.demand[day]
                style = self.style(**CENTRED | _MARKED) if line.mark(day) else plain
                put(sheet, row, column, people, style)
                if demand:
                    text = bound_text(demand)
                    put(sheet, row, column + 1, int(text) if text.isdigit() else text, plain)
                column += 1 + any(line.demand)
        sheet.freeze_panes(HEADER_ROW + 1, 2)

    def sheet(self, name: str) -> Any:
        sheet = self.add_sheet(name, self.report.extent)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet
