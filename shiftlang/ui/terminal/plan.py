"""A design: its shift types by weekday, cover against demand, and its figures."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from rich.console import Group, RenderableType
from rich.text import Text

from shiftlang.judge.design import PlanVerdict, judge_plan
from shiftlang.model.clock import DAY, HOUR, WEEKDAYS, clock_text, duration_text, number_text
from shiftlang.model.design import Design, Plan
from shiftlang.model.rules import Objective
from shiftlang.model.words import counted
from shiftlang.ui.terminal.columns import Columns
from shiftlang.ui.terminal.text import INDENT, Lines, Paragraph, labelled, plain, section

_MET, _SHORT, _OVER = Text("█", "cyan"), Text("▼", "bold red"), Text("▲", "bold yellow")
_HOURS = DAY // HOUR
_MOST_HEIGHT = 8
_GAP = " "

# The workers present, and those needed.
Moment = tuple[int, int]


def plan_view(design: Design, plan: Plan, width: int) -> RenderableType:
    verdict = judge_plan(design, plan)
    return Group(
        _table(plan),
        section("Cover against demand", Lines(_chart(design, verdict, width)), _key(design)),
        Paragraph("", Text("Design figures", "bold")),
        Lines(_figures(design, verdict)),
    )


def _table(plan: Plan) -> RenderableType:
    if not plan.shifts:
        return section("Shift types", Paragraph(INDENT, "None: nobody works."))
    rows = [
        [
            plain(shift.name, "bold"),
            Text(f"{clock_text(shift.start)}-{clock_text(shift.start + shift.minutes)}"),
            Text(duration_text(shift.minutes)),
            *(Text(str(n)) if n else Text("·", "dim") for n in shift.workers),
        ]
        for shift in plan.shifts
    ]
    daily = map(sum, zip(*(shift.workers for shift in plan.shifts), strict=True))
    rows.append([Text("All", "dim"), Text(), Text(), *(Text(str(n), "dim") for n in daily)])
    return section("Shift types", Columns(("", "Times", "Length", *WEEKDAYS), rows))


def _chart(design: Design, verdict: PlanVerdict, width: int) -> Iterator[Text]:
    """A panel for each day and a column for each hour, as many days abreast as fit."""
    moments = list(zip(verdict.cover, design.demand, strict=True))
    peak = max(1, *map(max, moments))
    step = math.ceil(peak / _MOST_HEIGHT)
    height = math.ceil(peak / step)
    margin = len(INDENT) + len(str(height * step))
    abreast = max(1, (width - margin) // (_HOURS + len(_GAP)))
    slots = DAY // design.slot
    panels = [
        _panel(name, moments[day * slots : (day + 1) * slots], design.slot, step, height)
        for day, name in enumerate(WEEKDAYS)
    ]
    labels = ["", *(str(row * step) for row in range(height, 0, -1)), ""]
    for first in range(0, len(panels), abreast):
        for label, *lines in zip(labels, *panels[first : first + abreast], strict=True):
            yield Text(_GAP).join([Text(f"{label:>{margin}}", "dim"), *lines])
        yield Text()


def _panel(name: str, moments: Sequence[Moment], slot: int, step: int, height: int) -> list[Text]:
    title = Text.assemble((name, "bold"))
    for mark, sign in ((_SHORT, -1), (_OVER, 1)):
        if slots := sum(max(0, sign * (present - needed)) for present, needed in moments):
            title = Text.assemble(title, " ", mark, f"{number_text(Fraction(slots * slot, HOUR))}h")
    title.truncate(_HOURS, pad=True)
    hours = (moments[h * HOUR // slot : -(-(h + 1) * HOUR // slot)] for h in range(_HOURS))
    columns = [_column(*max(hour, key=_badness), step, height) for hour in hours]
    rows = [Text().join(column[row] for column in columns) for row in reversed(range(height))]
    return [title, *rows, Text("".join(f"{hour:<6}" for hour in range(0, _HOURS, 6)), "dim")]


def _badness(moment: Moment) -> tuple[int, int, int]:
    """A key by which any shortage is worse than any excess."""
    present, needed = moment
    return max(0, needed - present), max(0, present - needed), present


def _column(present: int, needed: int, step: int, height: int) -> list[Text]:
    """One hour's bar, bottom first, with `step` workers to a mark. Any deviation gets a mark."""
    top = math.ceil(max(present, needed) / step)
    met = top if present == needed else min(math.ceil(min(present, needed) / step), top - 1)
    mark = _SHORT if present < needed else _OVER
    return [_MET] * met + [mark] * (top - met) + [Text(" ")] * (height - top)


def _key(design: Design) -> RenderableType:
    worst = "   each hour at its worst" if design.slot % HOUR else ""
    key = Text.assemble(_MET, " covered   ", _SHORT, " shortage   ", _OVER, " excess", worst)
    return Paragraph(INDENT, key)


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
