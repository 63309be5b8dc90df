"""What `list designs` prints: how closely each number of shift types can meet demand."""

from rich.console import RenderableType
from rich.text import Text

from shiftlang.design.tradeoff import TradeOff
from shiftlang.model.clock import number_text
from shiftlang.model.words import counted
from shiftlang.ui.terminal.columns import Columns
from shiftlang.ui.terminal.text import INDENT, Paragraph, outcome, section


def trade_off_views(found: TradeOff, limit: int | None) -> list[RenderableType]:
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
        said = f"stopped after {counted(len(found.steps), 'design')}; --all lists the rest."
        ending = outcome(None, "Incomplete:", said)
    else:
        ending = outcome(None, "Incomplete:", "a longer --time-limit may find or prove more.")
    advice = "To choose one, add `shift types at most N` to the spec."
    title = "Worker-hours of deviation, with at most so many shift types"
    return [section(title, Columns(header, rows)), ending, Paragraph(INDENT, advice)]
