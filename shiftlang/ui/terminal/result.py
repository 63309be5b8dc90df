"""What `solve` prints: the answer and how good it is, or why there is none."""

from collections.abc import Iterator

from rich.console import Group, RenderableType
from rich.text import Text

from shiftlang.judge.report import Report, report
from shiftlang.model.clock import number_text
from shiftlang.model.result import Explanation, Result, Status
from shiftlang.model.words import counted
from shiftlang.ui.terminal.columns import Columns
from shiftlang.ui.terminal.diagnostics import source_lines
from shiftlang.ui.terminal.grid import grid_view
from shiftlang.ui.terminal.report import (
    figures_view,
    plan_views,
    rota_views,
    terms_views,
    title_view,
)
from shiftlang.ui.terminal.text import INDENT, Paragraph, outcome, plain, section


def result_views(result: Result, width: int) -> Iterator[RenderableType]:
    if result.design or result.rota:
        yield title_view(result.spec)
    yield from plan_views(result.spec, result.design, width)
    if result.rota:
        spec = result.rota_spec or result.spec
        best = report(spec, result.rota)
        yield from rota_views(best, result.changed or ())
        yield from terms_views(best)
        yield figures_view(best, brief=True)
        for number, rota in enumerate(result.alternatives, 2):
            yield _alternative_view(number, report(spec, rota))
    yield from summary_views(result)


def summary_views(result: Result) -> Iterator[RenderableType]:
    """All but the answer itself, for when that goes to a file."""
    if result.status is Status.FEASIBLE and result.levels:
        yield _levels_view(result)
    yield _status_view(result)
    for note in (*_changes(result), *result.notes):
        yield Paragraph(INDENT, note)
    if result.explanation:
        yield from _explanation_views(result.explanation)


def _alternative_view(number: int, other: Report) -> RenderableType:
    values = "; ".join(f"{term.rule.name}: {number_text(term.value)}" for term in other.terms)
    grid = grid_view(other, staffing=False)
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
            return outcome(True, "Optimal:", f"no {answer} is better. {_credits(result)}".strip())
        case Status.OPTIMAL:
            said = "every rule holds, and there is nothing to optimize."
            return outcome(True, "Optimal:", f"{said} {_credits(result)}".strip())
        case Status.FEASIBLE:
            said = f"every hard rule holds, but this {answer} is not proven best."
            if result.interrupted:
                said += f" {ended}."
            return outcome(None, "Feasible:", f"{said} {_credits(result)}".strip())
        case Status.INFEASIBLE:
            said = f"no {answer} meets these rules. {_credits(result)}"
            return outcome(False, "Infeasible:", said.strip())
    if result.design:
        return outcome(
            None, "Unknown:", "this design has no rota to show, but the spec is not ruled out."
        )
    said = f"{ended.lower()} before a {answer} was found or ruled out.{more_time}"
    return outcome(None, "Unknown:", said)


def _credits(result: Result) -> str:
    found, proved = result.found_by, result.proved_by
    if found and proved:
        both = f"Found and proved by {found}."
        return both if found == proved else f"Found by {found}, proved by {proved}."
    if found or proved:
        return f"Found by {found}." if found else f"Proved by {proved}."
    return ""


def _changes(result: Result) -> Iterator[str]:
    if result.changed is not None:
        cells = counted(len(result.changed), "cell differs", "cells differ")
        marks = "; the table marks them with stars" if result.changed else ""
        yield f"{cells} from the earlier rota{marks}."


def _explanation_views(why: Explanation) -> Iterator[RenderableType]:
    if why.conflict:
        if len({(span.file, span.line) for span in why.conflict}) == 1:
            title = "This line cannot be met"
        else:
            title = "These lines clash"
        yield Group("", Text(title, "bold"), source_lines(why.conflict))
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
