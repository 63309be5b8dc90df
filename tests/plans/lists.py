"""The layouts of a plan that have a row for each shift."""

from datetime import datetime, time, timedelta
from itertools import groupby

from tests.plans.layouts import LAYOUTS, layout
from tests.plans.ward import HOURS, KEYS, LABELS, Plan, stamp

# With those of the grids, which register themselves in the same place.
__all__ = ["LAYOUTS"]


@layout(
    ("Employee", "Date", "Shift"),
    ("Date", "Day", "Shift", "Name", "Ward"),
    ("ID", "Name", "Ward", "Date", "Start", "End", "Hours"),
    ("Name", "Date", "Shift", "Start Time", "End Time", "Break"),
    ("Staff", "Starts", "Ends", "Absence"),
    ("Name", "Start Date", "Start Time", "End Date", "End Time", "Shift"),
    ("Datum", "Mitarbeiter", "Dienst", "Von", "Bis"),
    ("Resource", "When", "Assignment"),
    ("Name", "Date", "Time"),
)
def listed(*heads):
    plan, rows = Plan(), [heads]
    for name, when, code in plan.worked():
        start, end = (datetime.combine(when, time(hour)) for hour in HOURS.get(code, (0, 0)))
        end += timedelta(end < start)
        clock = (start.time(), end.time()) if code in HOURS else ("", "")
        if code == "AL" and not {"Shift", "Dienst"} & set(heads):
            clock = ("AL", "")
        cells = {
            "Date|Datum|When|Start Date": when,
            "End Date": end.date(),
            "Day": stamp(when, "%a"),
            "Shift|Dienst|Assignment": LABELS[code],
            "Start|Start Time|Von": clock[0],
            "End|End Time|Bis": clock[1],
            "Starts": start,
            "Ends": end,
            "Absence": "AL" * (code == "AL"),
            "Time": f"{start:%H%M}-{end:%H%M}" if code in HOURS else code,
            "ID": list(plan.days).index(name) + 100,
            "Ward": "Ward 3",
            "Hours|Break": 8,
        }
        by_head = {head: cell for each, cell in cells.items() for head in each.split("|")}
        rows.append([by_head.get(head, name) for head in heads])
    return plan, rows


@layout("by name", "by date", "no header", "titled", "backwards")
def listed_in_groups(kind):
    plan = Plan()
    rows = [[name, stamp(when, "%d/%m/%Y"), code] for name, when, code in plan.worked()]
    if column := {"by name": 1, "by date": 2}.get(kind):
        groups = groupby(sorted(rows, key=lambda r: r[column - 1]), lambda r: r[column - 1])
        rows = [list(row) for _, group in groups for row in group]
        for row, above in list(zip(rows[1:], rows, strict=False))[::-1]:
            row[column - 1] *= row[column - 1] != above[column - 1]
    top = [["Roster export"], ["Period", "01/02/2027", "28/02/2027"], []] * (kind == "titled")
    header = [["Name", "Date", "Shift"]] * (kind != "no header")
    end = [[], ["Total", "", 55], *KEYS["rows"]] * (kind == "titled")
    return plan, [*top, *header, *rows[:: -1 if kind == "backwards" else 1], *end]


@layout()
def listed_under_each_name():
    plan, rows = Plan(), [["Date", "Shift", "Hours"]]
    for name in plan.days:
        rows += [[name], *([when, code, 8] for who, when, code in plan.worked() if who == name), []]
    return plan, rows


@layout()
def sheet_for_each_person():
    plan = Plan()
    return plan, {
        name: [["Date", "Shift"], *([d, plan.cell(name, d)] for d in plan.dates)]
        for name in plan.days
    }
