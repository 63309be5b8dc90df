"""A ward's plan, and the means to save and check it."""

import csv
import json
from datetime import date, timedelta
from pathlib import Path

from openpyxl import Workbook

from tests.ui.commands import run

SPEC = """\
shift E "Early" 06:00-14:00
shift L "Late"  14:00-22:00
shift N "Night" 22:00-06:00
leave AL "Annual leave" paid 8h
leave S "Sick"
rest at least 11h
block work 2..6
block off at most 4
"""
FEBRUARY = {
    "Ada Obi": "E - - E E L L - - N N N - - E E E L - - - E E L L - - E",
    "Jan May": "L L N N - - E E E - - L L E E - - N N - - L L L - - E E",
    "Zoë Li": "- E E L L - - AL AL AL AL AL - - L L N N - - E E E E E E E -",
}
HOURS = {"E": (6, 14), "L": (14, 22), "N": (22, 6)}
LABELS = {"E": "Early", "L": "Late", "N": "Night", "AL": "Annual leave"}
GERMAN_DAYS = ("Mo", "Di", "Mi", "Do", "Fr", "Sa", "So")
BLANK = {"-": ""}
KEYS = {
    "rows": [["Key"], ["E", "Early", "06:00-14:00"], ["L", "Late", "14:00-22:00"], ["AL", "Leave"]],
    "untitled": [["E", "Early"], ["L", "Late"], ["N", "Night"], ["AL", "Annual leave"]],
    "of times": [["E", "06:00-14:00"], ["L", "14:00-22:00"], ["N", "22:00-06:00"]],
    "one cell": [["Key: E = Early, L = Late, N = Night, AL = annual leave"]],
    "one row": [["Legend:", "E = Early", "L = Late", "N = Night", "X = off"]],
    "pairs": [["Key", "E", "Early", "L", "Late", "N", "Night", "AL", "Annual leave"]],
    "dashes": [["E - Early 6-14"], ["L - Late 14-22"], ["N - Night 22-6"]],
    "indented": [["", "", "E", "Early"], ["", "", "L", "Late"], ["", "", "N", "Night"]],
    "headed": [["Code", "Meaning", "Start", "End"], ["E", "Early", "06:00", "14:00"]],
    "words first": [["Shifts"], ["Early", "E"], ["Late", "L"], ["Night", "N"]],
    "other codes": [["Key"], ["E", "Early"], ["TR", "Training"], ["ML", "Maternity leave"]],
    "signed": [["Prepared by", "J. Smith", "", "Date", "15/01/2027"], ["Swaps need approval."]],
    "notes": [["Notes:"], ["Ada Obi", "no nights in March, please"], ["Bleep 4411"]],
}


class Plan:
    """February's days over and over, from any date. `words` says how the sheet writes each."""

    def __init__(self, first=date(2027, 2, 1), days=28, words=None, names=tuple(FEBRUARY)):
        self.dates = [first + timedelta(day) for day in range(days)]
        rows = (row.split() for row in FEBRUARY.values())
        self.days = {
            name: [row[day % 28] for day in range(days)]
            for name, row in zip(names, rows, strict=True)
        }
        self.words = words or {}

    def cell(self, name, when):
        code = self.days[name][self.dates.index(when)]
        return self.words.get(code, code)

    def heads(self, style, dates=None):
        """By `strftime`, where "{d}" and "{m}" have no leading zero; or as date cells."""
        return [stamp(when, style) for when in dates or self.dates]

    def rows(self, dates=None, before=lambda n, name: [name], after=()):
        return [
            [*before(n, name), *(self.cell(name, when) for when in dates or self.dates), *after]
            for n, name in enumerate(self.days, 1)
        ]

    def on(self, when):
        return [self.cell(name, when) for name in self.days]

    def worked(self):
        """(name, date, code) of each day that is not off, by date."""
        return [
            (name, when, days[day])
            for day, when in enumerate(self.dates)
            for name, days in self.days.items()
            if days[day] != "-"
        ]


def stamp(when, style):
    if style is None:
        return when
    return when.day if style == "{d}" else when.strftime(style).format(d=when.day, m=when.month)


def save(name, sheets, merged=()):
    """Rows, or rows by the sheet's name. As CSV, sheets stand one under another."""
    sheets = sheets if isinstance(sheets, dict) else {"Sheet1": sheets}
    if name.endswith(".csv"):
        with Path(name).open("w", encoding="utf-8", newline="") as file:
            for title, rows in sheets.items():
                csv.writer(file).writerows(rows if title == "Sheet1" else [[title], *rows, []])
        return name
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    for cells in merged:
        book.worksheets[0].merge_cells(cells)
    book.save(name)
    return name


def checked(file, *options, spec=SPEC, status=1):
    Path("ward.shift").write_text(spec, "utf-8")
    return json.loads(run("check ward.shift --format json", file, *options, status=status).stdout)


def refusal(file, *options, spec=SPEC):
    Path("ward.shift").write_text(spec, "utf-8")
    return " ".join(run("check ward.shift", file, *options, status=2).stderr.split())


def days_of(report):
    return {person["name"]: person["days"] for person in report["plan"]["people"]}
