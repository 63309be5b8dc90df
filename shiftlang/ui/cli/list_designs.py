"""`shiftlang list designs`."""

from typing import TYPE_CHECKING, Any

from shiftlang.diagnostics import input_error
from shiftlang.ui.cli import options, streams
from shiftlang.ui.cli.status import ExitStatus

if TYPE_CHECKING:
    from shiftlang.design.tradeoff import Step
    from shiftlang.model.design import Design


def designs(
    spec: options.SpecArgument,
    limit: options.LimitOption = None,
    count: options.CountOption = False,
    every: options.AllOption = False,
    format: options.ReportFormatOption = options.ReportFormat.TABLE,
    time_limit: options.TimeLimitOption = options.DEFAULT_SECONDS,
    seed: options.SeedOption = 0,
    threads: options.ThreadsOption = options.DEFAULT_THREADS,
    encoding: options.EncodingOption = None,
) -> None:
    """List the least shortage plus excess for each number of shift types.

    The design's hard rules hold. The list ends where more shift types gain nothing.

    Example:
      shiftlang list designs call-centre.shift --time-limit 60
    """
    from shiftlang.design.tradeoff import trade_off
    from shiftlang.formats.json.write import FORMAT
    from shiftlang.language.load import load
    from shiftlang.ui.cli.search import watched_search

    rules = load(spec, encoding=encoding)
    design = rules.design
    if design is None:
        hint = "a design has `slot` and `template` lines; for a rota, try `shiftlang list rotas`"
        raise input_error(f"{spec} is a rota, not a shift design.", hint=hint)
    limit = options.list_limit(limit, unlimited=count or every)
    with watched_search(time_limit, seed, threads) as budget:
        found = trade_off(design, budget, limit=limit, prove=not count)
    if format is options.ReportFormat.JSON:
        complete = found.whole and (count or all(step.proven for step in found.steps))
        items = [] if count else [_item(design, step) for step in found.steps]
        listing = {"complete": complete, "count": len(found.steps), "items": items}
        streams.deliver_json({"format": FORMAT, **listing})
    elif count:
        streams.write(f"{len(found.steps)}\n")
        streams.show_notes([] if found.whole else ["The count is not proven."])
    else:
        from shiftlang.ui.terminal.trade_off import trade_off_views

        streams.show(*trade_off_views(found, limit))
    ExitStatus.of_search(bool(found.steps), found.whole).exit(interrupted=budget.interrupted)


def _item(design: "Design", step: "Step") -> dict[str, Any]:
    from shiftlang.formats.json.write import design_json

    return {
        "shift_types": step.shift_types,
        "deviation_hours": step.deviation,
        "bound_hours": step.bound,
        "proven": step.proven,
        **design_json(design, step.plan),
    }
