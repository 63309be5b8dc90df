"""The report on a dated plan."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from rich.cells import cell_len
from rich.console import Group, RenderableType
from rich.text import Text

from shiftlang.judge.cover import Staffing
from shiftlang.judge.dated.report import DatedReport, rule_text, when_text
from shiftlang.judge.judge import Violation
from shiftlang.judge.tables import money
from shiftlang.judge.words import bound_text, date_text
from shiftlang.model.clock import WEEKDAYS
from shiftlang.ui.terminal.columns import Columns
from shiftlang.ui.terminal.report import clock_views, opening_views, table_view
from shiftlang.ui.terminal.rota import BROKEN, shift_styles
from shiftlang.ui.terminal.text import (
    INDENT,
    Caption,
    Lines,
    Paragraph,
    heading,
    outcome,
    plain,
    section,
)

# A larger plan is better seen on a page, and would push its faults off the screen.
_MOST_CELLS_SHOWN = 1_000
_MOST_FAULTS_EACH = 25
_MOST_FAULTS = 500
_LONGEST_NAME = 24
_ALL = "-o report.html and --format json list them all"


def dated_views(report: DatedReport, width: int) -> Iterator[RenderableType]:
    yield Group(heading(report.title), Paragraph("", plain(report.extent, "dim")), "")
    if len(report.plan.people) * len(report.shown_dates) <= _MOST_CELLS_SHOWN:
        yield from _grid_views(report, width)
    if report.violations:
        yield heading("Broken rules")
        yield from _faults_views(report)
    if untested := report.untested_table.rows:
        lines = (
            _two_lines(Text(f"{INDENT}! ", "yellow"), *map(str, row[::-1])) for row in untested
        )
        yield section("Not tested", *lines)
    yield table_view(report.people_table)
    if report.terms_table.rows:
        yield table_view(report.terms_table)
    if (cost := report.judged.cost) is not None:
        yield Group(Paragraph("", f"The pay comes to {money(cost)} for a mean week."), "")
    yield _cover_view(report)
    yield from opening_views(report.spec, None, width)
    yield from clock_views(report.judged.clock, width)
    yield outcome(not report.violations, report.outcome)


def _grid_views(report: DatedReport, width: int) -> Iterator[RenderableType]:
    """As many whole weeks across as fit. A cell that breaks a rule is bracketed."""
    plan, spec = report.plan, report.spec
    names = [plain(person.name) for person in plan.people]
    for name in names:
        name.truncate(_LONGEST_NAME, overflow="ellipsis")
    label = max(name.cell_len for name in names)
    cell = 2 + max(2, *(cell_len(name or "") for person in plan.people for name in person.days))
    room = max((width - len(INDENT) - label - 1) // cell, 1)
    step, lead = room - room % 7 or room, (plan.first.weekday() - spec.week_start) % 7
    styles = shift_styles(spec)

    def line(name: Text, cells: Sequence[tuple[str, str]]) -> Text:
        text = Text.assemble(INDENT, name, " " * (label + 1 - name.cell_len))
        for word, style in cells:
            before, odd = divmod(cell - cell_len(word), 2)
            text.append(" " * before + word + " " * (before + odd), style)
        return text

    def shown(row: int, day: int) -> tuple[str, str]:
        name = plan.people[row].days[day] or ""
        if (row, day) in report.marks:
            return f"[{name}]", BROKEN
        return name, styles.get(name, "")

    for _, group in groupby(report.shown_dates, lambda each: (each[0] + lead) // step):
        part = list(group)
        lines = [
            plain(f"{INDENT}{date_text(part[0][1])} to {date_text(part[-1][1])}", "dim"),
            line(Text(), [(WEEKDAYS[when.weekday()][:2], "dim") for _, when in part]),
            line(Text(), [(str(when.day), "dim") for _, when in part]),
        ]
        lines += (
            line(name, [shown(row, day) for day, _ in part]) for row, name in enumerate(names)
        )
        yield Group(Lines(lines), "")


def _faults_views(report: DatedReport) -> Iterator[RenderableType]:
    """Everybody with a fault is named, however many there are."""
    each = max(min(_MOST_FAULTS_EACH, _MOST_FAULTS // len(report.faults_by_name)), 1)
    for name, faults in report.faults_by_name:
        views = [_fault_view(fault) for fault in faults[:each]]
        if more := len(faults) - len(views):
            views.append(Paragraph(f"{INDENT * 2}… ", f"and {more} more; {_ALL}"))
        yield Group(Paragraph(INDENT, plain(name, "bold")), *views, "")


def _fault_view(fault: Violation) -> RenderableType:
    text = Text.assemble(plain(f"{when_text(fault)}: ", "bold"), plain(fault.message))
    if fault.missed_by:
        text.append(f" That is {fault.missed_by}.")
    return _two_lines(Text(f"{INDENT * 2}✗ ", "red"), text, rule_text(fault.span))


def _two_lines(lead: Text, first: Text | str, second: str) -> RenderableType:
    return Group(Paragraph(lead, first), Paragraph(" " * lead.cell_len, plain(second, "dim")))


def _cover_view(report: DatedReport) -> RenderableType:
    rows = [
        [Text(date_text(when)), *(_cover_cell(line, day) for line in report.cover)]
        for day, when in report.shown_dates
    ]
    columns = Columns(("", *(line.label for line in report.cover)), rows)
    if not any(any(line.demand) for line in report.cover):
        return section("Cover", columns)
    return section(
        "Cover against demand", columns, Caption("People / demand. ▼ too few, ▲ too many.")
    )


def _cover_cell(line: Staffing, day: int) -> Text:
    people, demand = line.people[day], line.demand[day]
    if demand is None:
        return Text(str(people))
    if sign := line.mark(day):
        return Text(f"{sign}{people} / {bound_text(demand)}", "bold red")
    return Text.assemble(str(people), (f" / {bound_text(demand)}", "dim"))
