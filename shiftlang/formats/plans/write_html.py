"""A dated plan as one page, with the faulty cells marked."""

from itertools import groupby

from rich.cells import cell_len

from shiftlang.formats.html.views import Look, templates
from shiftlang.formats.plans import look
from shiftlang.judge.dated.report import DatedReport
from shiftlang.judge.words import date_text
from shiftlang.model.clock import WEEKDAYS

# A month fits across the page with codes of up to this many letters, and else a week.
_SHORT_CODE = 3
_NAME_COLUMN = (6, 22)


def page(report: DatedReport) -> bytes:
    colours, plan = look.colours(report), report.plan
    letters = max(cell_len(name or "") for person in plan.people for name in set(person.days))
    longest = max(cell_len(person.name) for person in plan.people)
    names = min(max(longest, _NAME_COLUMN[0]), _NAME_COLUMN[1])
    monthly = letters <= _SHORT_CODE
    parts = groupby(
        report.shown_dates,
        lambda each: (
            (each[1].year, each[1].month) * (plan.days > 31)
            if monthly
            else (each[0] + plan.first.weekday() - report.spec.week_start) // 7
        ),
    )
    template = templates().get_template("plan.html")
    text = template.render(
        report=report,
        look=Look(colours, look.key(report), letters, names),
        parts=[list(days) for _, days in parts],
        across=min(plan.days, 31) if monthly else 7,
        remark=look.remark,
        date_text=date_text,
        weekdays=WEEKDAYS,
    )
    return text.encode()
