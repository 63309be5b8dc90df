"""What `solve` prints: the answer and how good it is, or why there is none."""

from collections.abc import Iterator
from functools import partial

from rich.console import Group, RenderableType
from rich.text import Text

from shiftlang.diagnostics import Span
from shiftlang.judge.report import Report, report
from shiftlang.model.clock import number_text
from shiftlang.model.result import Explanation, Result, Status
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.model.words import counted, first_names
from shiftlang.ui.terminal.columns import Columns
from shiftlang.ui.terminal.diagnostics import source_lines
from shiftlang.ui.terminal.report import clock_views, opening_views, report_views, title_view
from shiftlang.ui.terminal.rota import grids_view, rota_view
from shiftlang.ui.terminal.text import INDENT, Paragraph, outcome, plain, section


def result_views(result: Result, width: int, *, verbose: bool = False) -> Iterator[RenderableType]:
    if result.design or result.rota:
        yield title_view(result.spec)
    yield from opening_views(result.spec, result.design, width)
    if result.rota:
        spec = result.rota_spec or result.spec
        best = report(spec, result.rota)
        yield rota_view(best, result.changed or (), by_clock=bool(best.clock or result.design))
        yield from clock_views(best.clock, width)
        yield from report_views(best, brief=True)
        for number, rota in enumerate(result.alternatives, 2):
            yield _alternative_view(number, report(spec, rota))
    yield from summary_views(result, verbose=verbose)


def summary_views(result: Result, *, verbose: bool = False) -> Iterator[RenderableType]:
    """All but the answer itself, for when that goes to a file."""
    if result.status is Status.FEASIBLE and result.levels:
        yield _levels_view(result)
    yield _status_view(result)
    for note in (*_changes(result), *result.notes, *([_engines(result)] if verbose else [])):
        yield Paragraph(INDENT, note)
    if result.explanation:
        yield from _explanation_views(result.spec, result.explanation)


def _alternative_view(number: int, other: Report) -> RenderableType:
    values = "; ".join(f"{term.label}: {number_text(term.value)}" for term in other.terms)
    grid = grids_view(other, cover=False)
    return section(f"Alternative {number}", grid, *([Paragraph(INDENT, values)] if values else []))


def _levels_view(result: Result) -> RenderableType:
    rows = [
        [
            Text(f"Priority {level.priority}"),
            Text(number_text(level.cost)),
            Text("?" if level.bound is None else number_text(level.bound)),
            Text("?" if level.bound is None else number_text(level.cost - level.bound)),
        ]
        for level in result.levels
    ]
    header = ("", "Cost", "Proven bound", "Gap")
    return section("How much better it could be", Columns(header, rows))


def _status_view(result: Result) -> RenderableType:
    answer = "design" if result.spec.design else "rota"
    ended = "The search was interrupted" if result.interrupted else "The time ran out"
    more_time = "" if result.interrupted else " A longer --time-limit may settle it."
    match result.status:
        case Status.OPTIMAL if result.levels:
            return outcome(True, "Optimal:", f"no {answer} is better.")
        case Status.OPTIMAL:
            return outcome(True, "Optimal:", "every rule holds, and there is nothing to optimize.")
        case Status.FEASIBLE:
            said = f"every hard rule holds, but this {answer} is not proven best."
            return outcome(None, "Feasible:", said + (more_time or f" {ended}."))
        case Status.INFEASIBLE:
            return outcome(False, "Infeasible:", f"no {answer} meets these rules.")
    said = f"{ended.lower()} before a {answer} was found or ruled out.{more_time}"
    return outcome(None, "Unknown:", said)


def _engines(result: Result) -> str:
    deeds = (("Found", result.found_by), ("Proved", result.proved_by))
    credits = [f"{deed} by {engine}." for deed, engine in deeds if engine]
    return " ".join([*credits, f"The search took {result.seconds:.2f} s."])


def _changes(result: Result) -> Iterator[str]:
    if result.changed:
        cells = counted(len(result.changed), "cell differs", "cells differ")
        yield f"{cells} from the earlier rota; the table marks each change with stars."
    elif result.changed is not None:
        yield "No cell differs from the earlier rota."


def _explanation_views(spec: Spec, why: Explanation) -> Iterator[RenderableType]:
    if why.conflict:
        if len({(span.file, span.line) for span in why.conflict}) == 1:
            title = "This line cannot be met"
        else:
            title = "These lines clash"
        lines = source_lines(why.conflict, partial(_staffs_text, spec))
        yield Group("", Text(title, "bold"), lines)
        if not why.minimal:
            yield Paragraph(INDENT, "The search ended early, so this set may not be minimal.")
    elif not why.reasons:
        yield Paragraph(INDENT, "The search ended before it found the lines that clash.")
    if why.reasons:
        yield Group("", Text("Why", "bold"), *(Paragraph(INDENT, text) for text in why.reasons))
    if why.remedies:
        title = "Any one of these helps" if len(why.remedies) > 1 else "This helps"
        yield Group("", Text(title, "bold"))
        for remedy in why.remedies:
            place = plain(f"{remedy.span.file}:{remedy.span.line}", "dim")
            yield Paragraph(f"{INDENT}→ ", Text.assemble(plain(remedy.message), "  ", place))


def _staffs_text(spec: Spec, span: Span) -> str:
    """Whom a line is about, as "staff seniors". It is empty for a line that is about everybody."""

    def is_about(staff: Staff) -> bool:
        own = [staff.span, staff.crews.span, staff.layout.span]
        own += (rule.span for rule in spec.rules if staff.name in rule.staffs)
        return any(each and (each.file, each.line) == (span.file, span.line) for each in own)

    names = [staff.name or "" for staff in spec.staffs if is_about(staff)]
    if not 0 < len(names) < len(spec.staffs):
        return ""
    return f"{'staffs' if len(names) > 1 else 'staff'} {first_names(names)}"
