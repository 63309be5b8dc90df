"""`shiftlang export`."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shiftlang.ui.cli import options, streams
from shiftlang.ui.cli.check import reviewed
from shiftlang.ui.cli.solve import Format, chosen_format, warn_of_calendar
from shiftlang.ui.cli.status import ExitStatus

if TYPE_CHECKING:
    from shiftlang.formats.write import Dates
    from shiftlang.judge.review import Review

EACH_CREW = "{crew}"


def export(
    spec: options.SpecArgument,
    rota: Annotated[Path, typer.Argument(metavar="ROTA", help=options.ROTA_HELP, readable=False)],
    format: Annotated[
        Format | None,
        typer.Option(case_sensitive=False, help="By default what -o's suffix says, or a table."),
    ] = None,
    output: options.OutputOption = None,
    start: options.StartOption = None,
    weeks: options.WeeksOption = None,
    timezone: options.TimezoneOption = None,
    crew: options.CrewOption = None,
    calendar_id: options.CalendarIdOption = None,
    days_off: Annotated[
        bool,
        typer.Option(
            "--days-off", help="Put free days in a calendar too, to replace shifts imported before."
        ),
    ] = False,
    encoding: options.EncodingOption = None,
) -> None:
    """Write a saved rota as a page, workbook, calendar or other file.

    Nothing is solved. A rota that breaks a rule is still written, with a warning and exit
    status 1. Only a calendar needs --start; with {crew} in its name, each crew gets its own.

    Example:
      shiftlang export plant.shift plant.rota -o plant.html --start 2027-01-04
      shiftlang export plant.shift plant.rota -o payroll.csv --start 2027-01-04 --weeks 4
      shiftlang export plant.shift plant.xlsx -o 'crew-{crew}.ics' --start 2027-01-04
    """
    from shiftlang.formats.saved import saved_result
    from shiftlang.formats.write import Dates, check_request, render
    from shiftlang.language.load import load

    rules = load(spec, encoding=encoding)
    streams.check_output(output, spec)
    chosen = chosen_format(format, output)
    dates = Dates(options.parse_date(start), weeks, timezone, crew, days_off, calendar_id)
    check_request(rules, chosen, dates)
    review = reviewed(rota, rules, encoding)
    result = saved_result(rules, review)
    for path, own in _targets(output, chosen, dates, review):
        if chosen is Format.TABLE:
            from shiftlang.ui.terminal.report import review_views

            streams.deliver_views(partial(review_views, rules, str(rota), review), path)
        else:
            streams.deliver(render(result, chosen.value, own), path)
        if path:
            streams.say(f"Wrote {path}.", errors=True)
    warn_of_calendar(rules, chosen, dates)
    if review.violations:
        from shiftlang.model.words import counted

        places = counted(len(review.violations), "place")
        listing = f"`shiftlang check {spec} {rota}` shows where"
        said = f"{rota} is not valid: it breaks the rules in {places}; {listing}."
        streams.say(said, "warning: ", errors=True)
        ExitStatus.FAILED.exit()


def _targets(
    output: Path | None, format: Format, dates: "Dates", review: "Review"
) -> list[tuple[Path | None, "Dates"]]:
    """Each file with its dates: one file, or with {crew} in a calendar's name one for each crew."""
    from shiftlang.formats.names import chosen_crews

    if not (output and review.report and format is Format.ICS and EACH_CREW in output.name):
        return [(output, dates)]
    return [
        (output.with_name(output.name.replace(EACH_CREW, crew.key)), replace(dates, crew=crew.key))
        for crew in chosen_crews(review.report.spec, dates.crew)
    ]
