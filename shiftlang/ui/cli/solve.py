"""`shiftlang solve`."""

import sys
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shiftlang.diagnostics import InputError, input_error
from shiftlang.ui.cli import options, streams
from shiftlang.ui.cli.status import ExitStatus

if TYPE_CHECKING:
    from shiftlang.formats.write import Dates
    from shiftlang.model.result import Result
    from shiftlang.model.spec import Rota, Spec

MOST_ALTERNATIVES = 100


class Format(StrEnum):
    TABLE = "table"
    ROTA = "rota"
    JSON = "json"
    CSV = "csv"
    XLSX = "xlsx"
    HTML = "html"
    ICS = "ics"


class Engine(StrEnum):
    AUTO = "auto"
    CLINGO = "clingo"
    FLOW = "flow"
    TABU = "tabu"


def solve(
    spec: options.SpecArgument,
    format: Annotated[
        Format | None,
        typer.Option(case_sensitive=False, help="By default a table, or what -o's suffix says."),
    ] = None,
    output: options.OutputOption = None,
    time_limit: options.TimeLimitOption = options.DEFAULT_SECONDS,
    engine: Annotated[
        Engine, typer.Option(case_sensitive=False, help="flow and tabu are for designs only.")
    ] = Engine.AUTO,
    alternatives: Annotated[
        int,
        typer.Option(
            metavar="K", min=1, max=MOST_ALTERNATIVES, help="Give K rotas that differ in substance."
        ),
    ] = 1,
    earlier: Annotated[
        Path | None,
        typer.Option(
            "--from", metavar="ROTA", readable=False, help="Of the best, the nearest to this rota."
        ),
    ] = None,
    explain: Annotated[bool, typer.Option(help="Work out why a spec is impossible.")] = True,
    verbose: Annotated[
        bool, typer.Option("--verbose", "-v", help="Also name the engines, and the time they took.")
    ] = False,
    seed: options.SeedOption = 0,
    threads: options.ThreadsOption = options.DEFAULT_THREADS,
    start: options.StartOption = None,
    weeks: options.WeeksOption = None,
    timezone: options.TimezoneOption = None,
    crew: options.CrewOption = None,
    calendar_id: options.CalendarIdOption = None,
    encoding: options.EncodingOption = None,
) -> None:
    """Find the best rota or design, or say why there is none.

    At the time limit, or on Ctrl-C, it gives the best answer found so far. The same spec and seed
    give the same answer whenever the search finishes.

    Example:
      shiftlang solve plant.shift
      shiftlang solve plant.shift -o plant.xlsx --start 2027-01-04
      shiftlang solve plant.shift --from plant.rota -o plant.rota
    """
    from shiftlang import api
    from shiftlang.formats.write import Dates, check_request
    from shiftlang.language.load import load
    from shiftlang.ui.cli.search import watched_search

    rules = load(spec, encoding=encoding)
    rules.require_crews()
    streams.check_output(output, spec)
    chosen = chosen_format(format, output)
    if output and chosen is Format.ICS and "{crew}" in output.name:
        hint = "save the rota with -o NAME.rota, then give this name to `shiftlang export`"
        raise input_error("`solve` writes one file, not a calendar for each crew.", hint=hint)
    dates = Dates(options.parse_date(start), weeks, timezone, crew, calendar_id=calendar_id)
    if chosen is not Format.TABLE:
        check_request(rules, chosen, dates)
    elif dates != Dates():
        streams.show_notes(["The table has no dates; for those, write html, xlsx, csv or ics."])
    old_rota = _read_earlier(earlier, rules, encoding, dates) if earlier else None
    with watched_search(time_limit, seed, threads) as budget:
        result = api.solve(
            rules,
            time_limit=time_limit,
            engine=engine.value,
            seed=seed,
            threads=threads,
            alternatives=alternatives,
            earlier=old_rota,
            explain=explain,
            progress=budget.report,
            stop=budget.stops[0],
        )
    _hand_over(result, chosen, output, dates, verbose)
    if result.rota:
        warn_of_calendar(rules, chosen, dates)
    _status(result).exit(interrupted=budget.interrupted)


def chosen_format(format: Format | None, output: Path | None) -> Format:
    from shiftlang.formats.write import format_for

    if output is None:
        if format is Format.XLSX and sys.stdout.isatty():
            raise input_error("A workbook cannot be shown in a terminal.", hint="add -o rota.xlsx")
        return format or Format.TABLE
    if format:
        return format
    if output.suffix.lower() == ".txt":
        return Format.TABLE
    if by_suffix := format_for(output):
        return Format(by_suffix)
    hint = "end it in .rota, .json, .csv, .xlsx, .html, .ics or .txt, or add --format"
    raise input_error(f"The name {output} does not say which format to write.", hint=hint)


def warn_of_calendar(spec: "Spec", format: Format, dates: "Dates") -> None:
    from shiftlang.formats.write import calendar_warning

    if format is Format.ICS and (warning := calendar_warning(spec, dates)):
        streams.say(warning, "warning: ", errors=True)


def _read_earlier(path: Path, spec: "Spec", encoding: str | None, dates: "Dates") -> "Rota":
    from shiftlang.formats.read import read_rota

    try:
        stored = read_rota(path, spec, encoding=encoding, any_size=True)
    except InputError as refusal:
        from shiftlang.formats.plans.earlier import rota_of
        from shiftlang.formats.plans.instead import plan_instead

        saved = plan_instead(refusal, path, encoding, spec, lambda _: spec, dates.start)
        rota, note = rota_of(spec, saved.plan)
        streams.show_notes([*saved.notes, note])
        return rota
    streams.show_notes(stored.notes)
    return stored.rota


def _status(result: "Result") -> ExitStatus:
    return ExitStatus.of_search(
        result.status in ("optimal", "feasible"), result.status != "unknown"
    )


def _hand_over(
    result: "Result", format: Format, output: Path | None, dates: "Dates", verbose: bool
) -> None:
    """Without an answer, only JSON may replace a file: the old rota is worth more than none."""
    from shiftlang.formats.write import render

    writes = _status(result) is ExitStatus.OK or format is Format.JSON
    if format is Format.TABLE and (writes or output is None):
        from shiftlang.ui.terminal.result import result_views

        streams.deliver_views(partial(result_views, result, verbose=verbose), output)
    elif writes:
        streams.deliver(render(result, format.value, dates), output)
    if format in (Format.TABLE, Format.JSON) and output is None:
        return
    # A script that gets just what it asked for hears nothing more.
    if output or verbose or result.status != "optimal" or result.notes:
        from shiftlang.ui.terminal.result import summary_views

        streams.show(*summary_views(result, verbose=verbose), errors=True)
    if result.alternatives and format not in (Format.TABLE, Format.JSON):
        streams.show_notes(["Only the table and JSON hold alternatives; this is the first rota."])
    if output:
        said = f"Wrote {output}." if writes else f"Nothing was written to {output}."
        streams.say(said, errors=True)
