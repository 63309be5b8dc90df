"""The report on a rota: in brief for `solve`, and in full for `check`."""

from collections.abc import Iterable, Iterator, Sequence

from rich.console import Group, RenderableType
from rich.text import Text

from shiftlang.judge.judge import Violation
from shiftlang.judge.report import Report, entry
from shiftlang.judge.review import Review
from shiftlang.judge.walk import Cell
from shiftlang.model.design import Plan
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted
from shiftlang.ui.terminal.columns import Columns
from shiftlang.ui.terminal.diagnostics import source_lines
from shiftlang.ui.terminal.grid import grid_view, legend_view, weeks_view
from shiftlang.ui.terminal.text import INDENT, Lines, Paragraph, labelled, outcome, plain, section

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
    return Group(Paragraph("", plain(spec.title or spec.source.name, "bold")), "")


def rota_views(report: Report, changed: Iterable[Cell] = ()) -> Iterator[RenderableType]:
    """The grid with its marks, and what helps to read it."""
    grid = grid_view(report, changed=frozenset(changed))
    for view in (grid, weeks_view(report), legend_view(report.spec)):
        if view is not None:
            yield Group(view, "")


def terms_views(report: Report) -> Iterator[RenderableType]:
    if report.terms:
        table = report.terms_table
        rows = [[plain(str(cell)) for cell in row] for row in table.rows]
        yield section(table.title, Columns(("", *table.header[1:]), rows))


def plan_views(spec: Spec, plan: Plan | None, width: int) -> Iterator[RenderableType]:
    if spec.design and plan:
        from shiftlang.ui.terminal.plan import plan_view

        yield Group(plan_view(spec.design, plan, width), "")


def figures_view(report: Report, *, brief: bool = False) -> RenderableType:
    figures = [
        (figure.label, figure.text)
        for figure in report.figures
        if not brief or (figure.key in _BRIEF and figure.value is not None)
    ]
    return section("Figures", Lines(labelled(figures)))


def _rows_view(report: Report) -> RenderableType:
    """A column for each row of the rota, since figures have long names and short values."""
    rows = [
        [Text(figure.label), *(Text(str(entry(value))) for value in figure.rows)]
        for figure in report.figures
        if figure.rows
    ]
    return section("Row by row", Columns(("Row", *report.row_names), rows))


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


def _verdict_view(name: str, faults: Sequence[Violation]) -> RenderableType:
    if not faults:
        return outcome(True, f"{name} meets every hard rule.")
    rules, places = counted(len(_by_line(faults)), "rule"), counted(len(faults), "place")
    return outcome(False, f"{name} breaks {rules} in {places}.")


def review_views(spec: Spec, name: str, review: Review, width: int) -> Iterator[RenderableType]:
    yield title_view(spec)
    yield from plan_views(spec, review.plan, width)
    if review.report:
        yield from rota_views(review.report)
    if review.violations:
        yield Text("Broken rules", "bold")
        yield from faults_views(review.violations)
    if review.report:
        yield from terms_views(review.report)
        yield figures_view(review.report)
        yield _rows_view(review.report)
    yield _verdict_view(name, review.violations)


def valid_spec_view(spec: Spec) -> RenderableType:
    rules = (*spec.rules, *(spec.design.rules if spec.design else ()))
    lines = {(rule.span.file, rule.span.line): rule.soft is None for rule in rules}
    parts = []
    if spec.design:
        parts.append(counted(len(spec.design.candidates), "possible shift type"))
    if crews := spec.crews:
        parts.append(f"{crews.fewest} to " * (not crews.fixed) + counted(crews.most, "crew"))
    if not spec.design:
        parts.append(counted(len(spec.shifts), "shift"))
    hard = sum(lines.values())
    parts.append(counted(hard, "hard rule"))
    parts.append(counted(len(lines) - hard, "objective or soft rule", "objectives or soft rules"))
    return outcome(True, f"{spec.source.name} is valid:", f"{', '.join(parts)}.")
