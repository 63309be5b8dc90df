"""A design: its shift types by weekday, cover against demand, and its figures."""

from collections.abc import Iterator

from rich.console import Group, RenderableType
from rich.text import Text

from shiftlang.judge.design import PlanVerdict, judge_plan
from shiftlang.model.clock import WEEKDAYS, duration_text, number_text
from shiftlang.model.design import Design, Plan
from shiftlang.model.rules import Objective
from shiftlang.model.words import counted
from shiftlang.ui.terminal.chart import chart_view
from shiftlang.ui.terminal.columns import Columns
from shiftlang.ui.terminal.text import INDENT, Lines, Paragraph, labelled, plain, section


def design_view(design: Design, plan: Plan, width: int) -> RenderableType:
    verdict = judge_plan(design, plan)
    return Group(
        _table(plan),
        chart_view(verdict.clock, width),
        Paragraph("", Text("Design figures", "bold")),
        Lines(_figures(design, verdict)),
    )


def _table(plan: Plan) -> RenderableType:
    if not plan.shifts:
        return section("Shift types", Paragraph(INDENT, "None: nobody works."))
    rows = [
        [
            plain(shift.name, "bold"),
            Text(shift.period),
            Text(duration_text(shift.minutes)),
            *(Text(str(n)) if n else Text("·", "dim") for n in shift.workers),
        ]
        for shift in plan.shifts
    ]
    daily = map(sum, zip(*(shift.workers for shift in plan.shifts), strict=True))
    rows.append([Text("All", "dim"), Text(), Text(), *(Text(str(n), "dim") for n in daily)])
    return section("Shift types", Columns(("", "Times", "Length", *WEEKDAYS), rows))


def _figures(design: Design, verdict: PlanVerdict) -> Iterator[Text]:
    week = duration_text(verdict.weekly_minutes)
    figures = [
        ("Shift types", str(verdict.shift_types)),
        ("Shortage", counted(verdict.shortage_hours, "worker-hour")),
        ("Excess", counted(verdict.excess_hours, "worker-hour")),
        ("Shifts worked", str(verdict.shifts)),
        ("Hours", number_text(verdict.hours)),
        ("Workers needed", f"{number_text(verdict.workers_needed)} at {week} a week"),
        ("Duties a week", "none" if verdict.duties is None else number_text(verdict.duties)),
        ("Variation", str(verdict.variation)),
    ]
    yield from labelled(figures)
    wishes = {rule.span for rule in design.rules if not isinstance(rule, Objective)}
    for value in verdict.values:
        if value.span in wishes:
            outcome = f"missed by {number_text(value.value)}" if value.value else "met"
            yield plain(f"{INDENT}{value.name}: {outcome}")
