"""`shiftlang list designs`."""

import time
from typing import TYPE_CHECKING, Any

import typer

from shiftlang.ui.cli import common

if TYPE_CHECKING:
    from rich.console import RenderableType

    from shiftlang.design.tradeoff import Step, TradeOff
    from shiftlang.model.design import Design


def designs(
    spec: common.SpecArgument,
    limit: common.LimitOption = None,
    count: common.CountOption = False,
    every: common.AllOption = False,
    format: common.ReportFormatOption = common.ReportFormat.TABLE,
    time_limit: common.TimeLimitOption = common.DEFAULT_SECONDS,
    seed: common.SeedOption = 0,
    threads: common.ThreadsOption = common.DEFAULT_THREADS,
    encoding: common.EncodingOption = None,
) -> None:
    """List the least shortage plus excess for each number of shift types.

    The design's hard rules hold. The list ends where more shift types gain nothing.

    Example:
      shiftlang list designs call-centre.shift --time-limit 60
    """
    from shiftlang.design.tradeoff import trade_off
    from shiftlang.diagnostics import input_error
    from shiftlang.engine.budget import Budget
    from shiftlang.formats.json.write import FORMAT, dumps
    from shiftlang.language.load import load

    rules = load(spec, encoding=encoding)
    design = rules.design
    if design is None:
        hint = "a design has `slot` and `template` lines; for a rota, try `shiftlang list rotas`"
        raise input_error(f"{spec} is a rota, not a shift design.", hint=hint)
    if limit is None and not (count or every):
        limit = common.DEFAULT_LIMIT
    with common.watched_search(time_limit) as search:
        deadline = time.monotonic() + time_limit
        budget = Budget(deadline, "auto", seed, threads, (search.stop,), search.progress)
        found = trade_off(design, budget, limit=limit, prove=not count)
    if format is common.ReportFormat.JSON:
        complete = found.whole and (count or all(step.proven for step in found.steps))
        items = [] if count else [_item(design, step) for step in found.steps]
        listing = {"complete": complete, "count": len(found.steps), "items": items}
        common.write(dumps({"format": FORMAT, **listing}))
    elif count:
        common.write(f"{len(found.steps)}\n")
        common.show_notes([] if found.whole else ["The count is not proven."])
    else:
        common.show(*_views(found, limit))
    if search.stop.is_set():
        raise typer.Exit(common.ExitStatus.INTERRUPTED)
    if not found.steps:
        raise typer.Exit(common.ExitStatus.FAILED if found.whole else common.ExitStatus.OUT_OF_TIME)


def _item(design: "Design", step: "Step") -> dict[str, Any]:
    from shiftlang.formats.json.write import design_json

    return {
        "shift_types": step.shift_types,
        "deviation_hours": step.deviation,
        "bound_hours": step.bound,
        "proven": step.proven,
        **design_json(design, step.plan),
    }


def _views(found: "TradeOff", limit: int | None) -> list["RenderableType"]:
    from rich.text import Text

    from shiftlang.model.clock import number_text
    from shiftlang.ui.terminal.columns import Columns
    from shiftlang.ui.terminal.text import INDENT, Paragraph, outcome, section

    if not found.steps and found.whole:
        return [outcome(False, "Infeasible:", "no design meets these rules; `solve` says why.")]
    if not found.steps:
        return [outcome(None, "Unknown:", "the search ended before a design was found.")]
    rows = []
    for step in found.steps:
        verdict = step.verdict
        figures = step.shift_types, step.deviation, verdict.shortage_hours, verdict.excess_hours
        least = "proven" if step.proven else f"at least {number_text(step.bound)}"
        rows.append([*(Text(number_text(figure)) for figure in figures), Text(least)])
    header = "Shift types", "Deviation", "Shortage", "Excess", "Least?"
    if found.whole and all(step.proven for step in found.steps):
        ending = outcome(True, "Complete:", "more shift types gain nothing.")
    elif len(found.steps) == limit and not found.whole:
        ending = outcome(None, "Incomplete:", f"these are the first {limit}; --all lists the rest.")
    else:
        ending = outcome(None, "Incomplete:", "a longer --time-limit may find or prove more.")
    advice = "To choose one, add `shift types at most N` to the spec."
    title = "Worker-hours of deviation, with at most so many shift types"
    return [section(title, Columns(header, rows)), ending, Paragraph(INDENT, advice)]
