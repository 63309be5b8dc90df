"""The report on a rota: in brief for `solve`, in full for `check`, and beside others."""

from collections.abc import Iterator, Sequence

from rich.console import Group, RenderableType
from rich.text import Text

from shiftlang.judge.comparison import compare
from shiftlang.judge.curve import ClockCover, agents_table
from shiftlang.judge.judge import Violation
from shiftlang.judge.report import Report
from shiftlang.judge.review import Review
from shiftlang.judge.staff_report import StaffReport
from shiftlang.judge.tables import ReportTable, entry
from shiftlang.model.clock import number_text
from shiftlang.model.defaults import is_default
from shiftlang.model.design import Plan
from shiftlang.model.measures import COVER_MEASURES
from shiftlang.model.result import ObjectiveValue
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted, first_names
from shiftlang.ui.terminal.chart import chart_view
from shiftlang.ui.terminal.columns import Columns
from shiftlang.ui.terminal.design import design_view
from shiftlang.ui.terminal.diagnostics import source_lines
from shiftlang.ui.terminal.rota import rota_view
from shiftlang.ui.terminal.text import (
    INDENT,
    Caption,
    Lines,
    Paragraph,
    heading,
    labelled,
    outcome,
    plain,
    section,
)

MOST_PLACES_SHOWN = 10
_BRIEF = (
    "hours_per_week",
    "most_hours_in_168",
    "work_days_in_a_row",
    "nights_in_a_row",
    "shortest_rest_hours",
    "weekends_off",
)


def title_view(spec: Spec) -> RenderableType:
    return Group(heading(spec.title or spec.source.name), "")


def value_name(value: ObjectiveValue) -> str:
    """Such as "weekends off", or "weekends off (seniors)"."""
    return value.name + (f" ({first_names(sorted(value.staffs))})" if value.staffs else "")


def table_view(table: ReportTable) -> RenderableType:
    """A last column of words, such as the working, is set as remarks beside the figures."""
    worded = table.header[-1] == "Working"
    end = -1 if worded else None
    rows = [[plain(str(cell)) for cell in row[:end]] for row in table.rows]
    remarks = [str(row[-1]) for row in table.rows if worded]
    note = [Caption(table.note)] if table.note else []
    return section(table.title, Columns(("", *table.header[1:end]), rows, remarks), *note)


def report_views(report: Report, *, brief: bool = False) -> Iterator[RenderableType]:
    """What follows the grid: objectives, figures, and the working for people and cost."""
    if report.terms:
        yield table_view(report.terms_table)
    if staffs := [staff for staff in report.staffs if staff.rows]:
        yield _figures_view(staffs, brief)
    if not brief:
        yield from map(_rows_view, staffs)
    yield from map(table_view, report.workforce.tables)


def opening_views(spec: Spec, plan: Plan | None, width: int) -> Iterator[RenderableType]:
    """What comes before the rota: the agents for any calls, and a design."""
    if spec.forecast:
        yield table_view(agents_table(spec.forecast))
    if spec.design and plan:
        yield Group(design_view(spec.design, plan, width), "")


def clock_views(clock: ClockCover | None, width: int) -> Iterator[RenderableType]:
    """Where declared shifts meet demand by the clock."""
    if clock:
        short, over = (number_text(clock.hours(kind)) for kind in COVER_MEASURES)
        week = "a week" if len(clock.days) == 7 else "a mean week"
        totals = f"Shortage {short} and excess {over} worker-hours in {week}."
        yield chart_view(clock, width, totals)


def _figures_view(staffs: Sequence[StaffReport], brief: bool) -> RenderableType:
    """A list for one staff, and a column for each of several."""
    lines = [
        figures
        for figures in zip(*(staff.figures for staff in staffs), strict=True)
        if not brief or (figures[0].key in _BRIEF and any(f.value is not None for f in figures))
    ]
    if len(staffs) == 1:
        return section("Figures", Lines(labelled([(f.label, f.text) for (f,) in lines])))
    rows = [[Text(figures[0].label), *(Text(f.text) for f in figures)] for figures in lines]
    return section("Figures", Columns(("", *(staff.title for staff in staffs)), rows))


def _rows_view(staff: StaffReport) -> RenderableType:
    """A column for each row of the rota, since figures have long names and short values."""
    rows = [
        [Text(figure.label), *(Text(str(entry(value))) for value in figure.rows)]
        for figure in staff.figures
        if figure.rows
    ]
    return section(staff.titled("Row by row"), Columns(("Row", *staff.row_names), rows))


def faults_views(faults: Sequence[Violation]) -> Iterator[RenderableType]:
    """Each broken line once, with the places where it is broken."""
    for same_line in _by_line(faults):
        places = [_place_view(fault) for fault in same_line[:MOST_PLACES_SHOWN]]
        if more := len(same_line) - len(places):
            rest = f"and {more} more; --format json lists them all"
            places.append(Paragraph(f"{INDENT * 2}… ", rest))
        yield Group(source_lines([same_line[0].span]), *places, "")


def _place_view(fault: Violation) -> RenderableType:
    text = Text.assemble(plain(f"{fault.place}: ", "bold"), plain(fault.message))
    return Paragraph(Text(f"{INDENT * 2}✗ ", "red"), text)


def _by_line(faults: Sequence[Violation]) -> list[list[Violation]]:
    lines: dict[tuple[str, int], list[Violation]] = {}
    for fault in faults:
        lines.setdefault((fault.span.file, fault.span.line), []).append(fault)
    return list(lines.values())


def verdict_view(name: str, faults: Sequence[Violation]) -> RenderableType:
    if not faults:
        return outcome(True, f"{name} meets every hard rule.")
    rules, places = counted(len(_by_line(faults)), "rule"), counted(len(faults), "place")
    return outcome(False, f"{name} breaks {rules} in {places}.")


def review_views(spec: Spec, name: str, review: Review, width: int) -> Iterator[RenderableType]:
    yield title_view(spec)
    yield from opening_views(spec, review.plan, width)
    if review.report:
        yield rota_view(review.report, by_clock=review.clock is not None)
        yield from clock_views(review.report.clock, width)
    if review.violations:
        yield Text("Broken rules", "bold")
        yield from faults_views(review.violations)
    if review.report:
        yield from report_views(review.report)
    yield verdict_view(name, review.violations)


def valid_spec_view(spec: Spec) -> RenderableType:
    rules = (*spec.rules, *(spec.design.rules if spec.design else ()))
    lines = {
        (rule.span.file, rule.span.line): rule.soft is None
        for rule in rules
        if not is_default(spec, rule)
    }
    parts = []
    if spec.design:
        parts.append(counted(len(spec.design.candidates), "possible shift type"))
    if len(spec.staffs) > 1:
        parts.append(counted(len(spec.staffs), "staff"))
    if spec.has_crews:
        crews = [staff.crews for staff in spec.staffs]
        fewest, most = sum(each.fewest for each in crews), sum(each.most for each in crews)
        parts.append(f"{fewest} to " * (fewest < most) + counted(most, "crew"))
    if not spec.design:
        parts.append(counted(len(spec.shifts), "shift"))
    if spec.leaves:
        parts.append(counted(len(spec.leaves), "leave code"))
    hard = sum(lines.values())
    parts.append(counted(hard, "hard rule"))
    parts.append(counted(len(lines) - hard, "objective or soft rule", "objectives or soft rules"))
    if spec.crews_missing:
        rest = f"{', '.join(parts)}. To `solve` it, add a `crews` line."
        return outcome(True, f"{spec.source.name} is valid for checking plans:", rest)
    return outcome(True, f"{spec.source.name} is valid:", f"{', '.join(parts)}.")


def comparison_view(names: Sequence[str], reviews: Sequence[Review]) -> RenderableType:
    rows = [
        [
            plain(line.label),
            *(
                Text(f"{text} *", "bold green") if index in line.best else Text(f"{text}  ")
                for index, text in enumerate(line.texts)
            ),
        ]
        for line in compare(reviews)
    ]
    header = ("", *(f"{name}  " for name in names))
    workforces = [review.report.workforce for review in reviews if review.report]
    notes = dict.fromkeys(table.note for each in workforces for table in each.tables)
    return Group(Columns(header, rows), "", *map(Caption, ["* best, where they differ", *notes]))
