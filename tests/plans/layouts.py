"""The ways in which planners lay out the same plan. Each gives a plan, its rows and any merges."""

from datetime import date, time
from itertools import groupby

from tests.plans.ward import BLANK, GERMAN_DAYS, HOURS, KEYS, LABELS, Plan, stamp

LAYOUTS = {}


def layout(*variants):
    def register(function):
        for variant in variants or [()]:
            arguments = variant if isinstance(variant, tuple) else (variant,)
            name = " ".join([function.__name__, *map(str, arguments)])
            LAYOUTS[name] = lambda arguments=arguments: function(*arguments)

    return register


def weeks(plan):
    return [list(days) for _, days in groupby(plan.dates, lambda when: when.isocalendar()[1])]


def months(plan):
    return [list(days) for _, days in groupby(plan.dates, lambda when: when.month)]


def plain(plan, style="%Y-%m-%d"):
    return [["Name", *plan.heads(style)], *plan.rows()]


DATE_STYLES = (
    *(None, "%d/%m/%Y", "{m}/{d}/%Y", "%d.%m.%y", "%d-%b-%y", "%a {d} %b %Y", "%A, %B {d}, %Y"),
    *("%a\n%d/%m/%Y", "%Y/%m/%d", "%Y-%m-%d 00:00:00", "%d/%m/%y (%a)", "{d}. %B %Y", "%b-%d-%y"),
)


@layout(*DATE_STYLES)
def across(style):
    return (plan := Plan()), plain(plan, style)


@layout(*DATE_STYLES)
def down(style):
    plan = Plan(words={"-": "OFF"})
    return plan, [["Date", *plan.days], *([stamp(d, style), *plan.on(d)] for d in plan.dates)]


@layout(*("X", "x", "OFF", "Off", "RD", "WO", "frei", "", "--", "—", "Rest day", "O", "D/O"))
def days_off(word):
    return (plan := Plan(words={"-": word})), plain(plan)


@layout(
    *("{}-{}", "{:02}00-{:02}00", "{:02}:00 – {:02}:00", "{}.00-{}.00", "{}h-{}h", "{}-{} Uhr"),
    *("{:02}:00\n{:02}:00", "{:02}:00 to {:02}:00", "{:02}00/{:02}00", "{}00-{}00"),
)
def times(style):
    words = {code: style.format(*hours) for code, hours in HOURS.items()}
    return (plan := Plan(words=words | BLANK)), plain(plan)


@layout(
    ("6am-2pm", "2pm-10pm", "10pm-6am"),
    ("6:00 AM - 2:00 PM", "2:00 PM - 10:00 PM", "10:00 PM - 6:00 AM"),
    ("6a-2p", "2p-10p", "10p-6a"),
    ("6-2", "2-10", "10-6"),
    ("early", "LATE", "Night"),
    ("E 06:00-14:00", "L (14-22)", "Night\n22:00-06:00"),
    ("06:00-14:00 (E)", "14:00-22:00 Late", "22:00-06:00 (+1)"),
    ("E - Early", "L (Late)", "Night shift"),
)
def shifts(*words):
    return (plan := Plan(words=dict(zip("ELN", words, strict=True)))), plain(plan)


@layout(
    *("February 2027", "Ward 3 rota - Feb 2027", "Dienstplan Februar 2027", "Roster 02/2027"),
    *("2027-02", "FEB-27", "Rota 1 February - 28 February 2027", "01.02.2027 - 28.02.2027"),
    *("Month:|February|Year:|2027", "Monat|2|Jahr|2027", "Rota 2026/27: February 2027"),
)
def titled(title):
    plan = Plan(words=BLANK)
    return plan, [title.split("|"), [], *plain(plan, "{d}")]


@layout(*((a, b) for a in ("above", "below") for b in ("%a", "letter", "German")))
def weekday_row(where, style):
    plan = Plan(words=BLANK)
    names = {"letter": "MTWTFSS", "German": GERMAN_DAYS}.get(style)
    weekdays = [names[d.weekday()] for d in plan.dates] if names else plan.heads(style)
    header = [["", "", *weekdays], ["No.", "Name", *plan.heads("{d}"), "Total"]]
    rows = plan.rows(before=lambda n, name: [n, name], after=[136])
    return plan, [["February 2027"], *header[:: 1 if where == "above" else -1], *rows], ["A1:AE1"]


@layout("%a {d}", "{d} %a", "%a %d/%m", "%d-%b", "%b {d}", "{m}/{d}", "%d.%m.", "%a\n%d")
def year_in_title(style):
    return (plan := Plan()), [["Ward 3, February 2027"], *plain(plan, style)]


@layout()
def month_as_a_date_cell():
    return (plan := Plan()), [["Ward 3", date(2027, 2, 1)], *plain(plan, "{d}")]


@layout()
def month_in_the_corner():
    return (plan := Plan()), [["February 2027", *plan.heads("{d}")], *plan.rows()]


@layout()
def form_of_31_days():
    plan = Plan(words=BLANK)
    rows = plan.rows(after=["", "", "", 136])
    return plan, [["February 2027"], ["Name", *range(1, 32), "Hours"], *rows]


@layout("%B %Y", "%b-%y")
def months_across(style):
    plan = Plan(date(2026, 12, 21), 56)
    above = [stamp(d, style) * (d.day == 1 or d == plan.dates[0]) for d in plan.dates]
    return plan, [["", *above], *plain(plan, "{d}")], ["B1:L1", "M1:AQ1"]


@layout("%B %Y", "%b %y", "%Y-%m", "%m.%Y", "%b%y", "%B")
def sheet_for_each_month(style):
    plan = Plan(date(2027, 1, 1), 90, BLANK)
    title = [["Ward 3 rota 2027"]] * (style == "%B")
    return plan, {
        stamp(days[0], style): [*title, ["Name", *plan.heads("{d}", days)], *plan.rows(days)]
        for days in months(plan)
    }


@layout()
def latest_month_first_beside_other_sheets():
    plan = Plan(date(2026, 12, 1), 90)
    sheets = {"Key": KEYS["rows"], "Staff": [["Name", "Joined"], ["Ada Obi", date(2020, 1, 6)]]}
    for days in months(plan)[::-1]:
        sheets[stamp(days[0], "%B %Y")] = [["Name", *plan.heads("{d}", days)], *plan.rows(days)]
    return plan, sheets


@layout(*KEYS)
def key_below(kind):
    return (plan := Plan(words=BLANK)), [*plain(plan), [], *KEYS[kind]]


@layout("rows", "one cell", "one row", "untitled")
def key_straight_below(kind):
    return (plan := Plan()), [*plain(plan), *KEYS[kind]]


@layout("rows", "pairs")
def key_above(kind):
    return (plan := Plan()), [["February 2027"], *KEYS[kind], [], *plain(plan, "{d}")]


@layout("across", "down")
def key_beside(way):
    plan = Plan()
    rows = plain(plan) if way == "across" else list(zip(*plain(plan), strict=True))
    key = [*KEYS["rows"], *[[]] * len(rows)]
    return plan, [[*row, "", *more] for row, more in zip(rows, key, strict=False)]


@layout(
    ("ID", "Employee", "Grade", "Department"),
    ("Department", "Grade", "ID", "Employee"),
    ("Employee", "FTE", "Team", "Phone"),
    ("Grade", "", "ID"),
    ("Role", "Staff"),
)
def beside_the_names(*heads):
    def before(n, name):
        cells = {"ID": f"E{n:04}", "Grade": f"Band {n + 4}", "Department": "Ward 3", "FTE": 0.8}
        cells |= {
            "Team": "NEL"[n - 1],
            "Phone": f"555-01{n:02}",
            "Role": ("RN", "HCA", "SR")[n - 1],
        }
        return [cells.get(head, name) for head in heads]

    return (plan := Plan()), [[*heads, *plan.heads(None)], *plan.rows(before=before)]


@layout(("E", "L", "N", "AL", "Off"), ("Hours", "Nights", "+/-"), ("Soll", "Ist", "Saldo"))
def totals_after(*heads):
    plan = Plan(words=BLANK)
    rows = plan.rows(after=[0, "7,5", "-8:00", 12, 0][: len(heads)])
    totals = [[label, *(day % 3 for day in range(28))] for label in ("E", "Late", "Total", "")]
    return plan, [["February 2027"], ["Name", *plan.heads("{d}"), *heads], *rows, *totals]


@layout(*((a, b) for a in ("{d}", None) for b in ("Total", "Wk {}", "KW{}", "Hrs", "", "Σ")))
def totals_between(style, head):
    plan = Plan()
    rows = [["Name"], *([name] for name in plan.days)]
    for number, days in enumerate(weeks(plan), 5):
        part = [plan.heads(style, days), *plan.rows(days, lambda *_: [])]
        for row, cells, total in zip(rows, part, (head.format(number), 40, 32, 0), strict=True):
            row += [*cells, total]
    return plan, [["February 2027"], *rows]


@layout(*((a, b) for a in ("Week {}", "{}") for b in ("above", "below")))
def week_numbers(style, where):
    plan = Plan()
    numbers = [style.format(d.isocalendar()[1]) * (d.weekday() == 0) for d in plan.dates]
    header = [["Week", *numbers], ["Name", *plan.heads("{d}")]][:: 1 if where == "above" else -1]
    at = 2 if where == "above" else 3
    return plan, [["February 2027"], *header, *plan.rows()], [f"B{at}:H{at}", f"I{at}:O{at}"]


@layout("bare", "merged", "header again", "subtotals")
def sections(kind):
    plan = Plan(words=BLANK)
    header, ada, jan, zoe = plain(plan)
    between = {"header again": [[], header], "subtotals": [["Nurses on duty", *[2] * 28], []]}
    rows = [header, ["NURSES"], ada, jan, *between.get(kind, ()), ["Night team"], zoe]
    return plan, rows, ["A2:AC2", "A5:AC5"] * (kind == "merged")


@layout()
def hours_under_each_name():
    plan = Plan()
    hours = [["", *(8 * (code != "-") for code in days)] for days in plan.days.values()]
    pairs = zip(plan.rows(), hours, strict=True)
    return plan, [plain(plan)[0], *(row for pair in pairs for row in pair)], ["A2:A3", "A4:A5"]


@layout()
def away_from_the_corner():
    plan = Plan()
    return plan, [[], [], *(["", "", *row] for row in plain(plan, None))]


@layout()
def people_by_number():
    plan = Plan(names=("1001", "1002", "1003"))
    return plan, [["Staff no.", *plan.heads(None)], *plan.rows()]


@layout(
    ("A", "B", "C"), ("Crew 1", "Crew 2", "Crew 3"), ("May", "April", "Jan"), ("JD", "AL", "Mo")
)
def short_names(*names):
    return (plan := Plan(names=names, words=BLANK)), [["", *plan.heads(None)], *plan.rows()]


@layout(("A", "B", "C"), ("May", "April", "Jan"), ("Min Park", "Day, Tom", "Hope Weeks"))
def short_names_down(*names):
    plan = Plan(names=names)
    rows = ([stamp(d, "%a"), d.day, *plan.on(d)] for d in plan.dates)
    return plan, [["February 2027"], ["", "", *names], *rows]


@layout()
def first_and_last_name():
    plan = Plan()
    rows = plan.rows(before=lambda n, name: name.split()[::-1])
    return plan, [["Surname", "First name", *plan.heads(None)], *rows]


@layout()
def leave_merged_over_its_days():
    plan = Plan(words={"AL": "Annual leave"})
    return plan, plain(plan), ["I4:M4"]


@layout(
    ("Week {week}", None),
    ("Week commencing %d/%m/%Y", "%a"),
    ("W/C {d} %B %Y", "%A"),
    ("Week {week}: %d %b %Y", "%a {d}"),
    ("KW {week}", "%d.%m."),
    ("", "{d}"),
    ("", "%a %d/%m"),
)
def week_blocks(title, style):
    plan, rows = Plan(words=BLANK), [["February 2027"]]
    for days in weeks(plan):
        heading = stamp(days[0], title.replace("{week}", str(days[0].isocalendar()[1])))
        rows += [[heading], ["Name", *plan.heads(style, days), "Hours"]]
        rows += [*plan.rows(days, after=[40]), ["Total", *[2] * 7], []]
    return plan, rows


@layout("{d}", None)
def tight_week_blocks_of_a_month(style):
    plan, rows = Plan(date(2027, 5, 1), 31), [["May 2027"]]
    for number, days in enumerate(weeks(plan), 1):
        lead = [""] * days[0].weekday()
        rows.append([f"Week {number}", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"])
        rows.append(["", *lead, *plan.heads(style, days)])
        rows += plan.rows(days, lambda n, name, lead=lead: [name, *lead])
    return plan, rows


@layout()
def week_blocks_in_changing_order():
    plan, rows = Plan(), []
    for number, days in enumerate(weeks(plan)):
        rows += [["", *plan.heads("%d/%m/%Y", days)], *plan.rows(days)[:: (-1) ** number]]
    return plan, rows


@layout()
def weeks_in_a_column():
    plan = Plan()
    rows = (plan.rows(days, lambda n, name, days=days: [days[0], name]) for days in weeks(plan))
    header = ["Week starting", "Name", *plan.heads("%a")[:7]]
    return plan, [header, *(row for week in rows for row in week)]


@layout()
def sheet_for_each_week():
    plan = Plan()
    return plan, {
        f"Week {n}": [["Name", *plan.heads(None, days)], *plan.rows(days)]
        for n, days in enumerate(weeks(plan), 1)
    }


@layout("columns", "rows")
def start_and_end_apart(way):
    plan = Plan()
    ends = {code: [time(hour) for hour in hours] for code, hours in HOURS.items()}
    ends |= {"-": ["", ""], "AL": ["AL", ""]}
    if way == "rows":
        rows = [
            [name * (end == 0), ("Start", "End")[end], *(ends[code][end] for code in days)]
            for name, days in plan.days.items()
            for end in (0, 1)
        ]
        return plan, [["Name", "", *plan.dates], *rows], ["A2:A3"]
    header = [["Name", *(c for d in plan.dates for c in (d, ""))], ["", *["In", "Out"] * 28]]
    rows = [[name, *(c for code in days for c in ends[code])] for name, days in plan.days.items()]
    return plan, [*header, *rows], ["B1:C1", "D1:E1"]


@layout("{d}", None)
def down_with_extras(style):
    plan = Plan(words=BLANK)
    rows = [["February 2027"], ["Week", "Day", "Date", *plan.days, "On duty", "Notes"]]
    rows.append(["", "", "", "Band 5", "Band 6", "Band 5"])
    for days in weeks(plan):
        for d in days:
            week, note = d.isocalendar()[1] if d == days[0] else "", "Audit" * (d.day == 9)
            rows.append([week, stamp(d, "%a"), stamp(d, style), *plan.on(d), 2, note])
        rows.append(["", "", "Hours", 40, 32, 40])
    return plan, [*rows, [], *KEYS["rows"]]


@layout()
def down_under_months():
    plan, rows = Plan(date(2027, 1, 1), 59), []
    for days in months(plan):
        rows += [[stamp(days[0], "%B %Y")], ["Day", *plan.days]]
        rows += [*([d.day, *plan.on(d)] for d in days), []]
    return plan, rows


@layout()
def down_with_a_column_of_months():
    plan = Plan(date(2027, 1, 1), 59)
    rows = ([stamp(d, "%B %Y") * (d.day == 1), d.day, *plan.on(d)] for d in plan.dates)
    return plan, [["Month", "Day", *plan.days], *rows]


@layout(("Shift", "Hours"), ("Start", "End"))
def down_with_two_columns_each(*heads):
    plan = Plan()
    cells = {code: [code, 8 * (code != "-")] for code in (*LABELS, "-")}
    if "Start" in heads:
        cells = {code: [code, ""] for code in cells} | {c: map(time, h) for c, h in HOURS.items()}
    cells = {code: list(two) for code, two in cells.items()}
    header = [["", *(cell for name in plan.days for cell in (name, ""))], ["Date", *heads * 3]]
    rows = ([d, *(cell for code in plan.on(d) for cell in cells[code])] for d in plan.dates)
    return plan, [*header, *rows], ["B1:C1", "D1:E1", "F1:G1"]


@layout(*((date(2027, month, 15), style) for month in (1, 4, 12) for style in ("{d}", "%a {d}")))
def over_the_end_of_a_month(first, style):
    plan = Plan(first)
    title = f"{plan.dates[0]:%d %B} - {plan.dates[-1]:%d %B %Y}"
    return plan, [[title], *plain(plan, style)]


@layout("February 2027", "Jan/Feb/Mar 2027")
def with_the_days_around_the_month(title):
    plan = Plan(date(2027, 1, 29), 34)
    return plan, [[title], ["", *plan.heads("%a")], *plain(plan, "{d}")]
