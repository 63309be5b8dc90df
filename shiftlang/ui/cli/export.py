"""`shiftlang export`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shiftlang.ui.cli import common
from shiftlang.ui.cli.check import reviewed
from shiftlang.ui.cli.solve import FILE_WIDTH, Format, chosen_format

if TYPE_CHECKING:
    from shiftlang.formats.write import Dates
    from shiftlang.judge.review import Review
    from shiftlang.model.spec import Spec

EACH_CREW = "{crew}"


def export(
    spec: common.SpecArgument,
    rota: Annotated[
        Path,
        typer.Argument(
            metavar="ROTA", help="A rota or design as .rota, JSON, CSV or Excel.", readable=False
        ),
    ],
    format: Annotated[
        Format | None,
        typer.Option(case_sensitive=False, help="By default what -o's suffix says, or a table."),
    ] = None,
    output: common.OutputOption = None,
    start: common.StartOption = None,
    weeks: common.WeeksOption = None,
    timezone: common.TimezoneOption = None,
    crew: common.CrewOption = None,
    days_off: Annotated[
        bool,
        typer.Option(
            "--days-off", help="Put free days in a calendar too, to replace shifts imported before."
        ),
    ] = False,
    encoding: common.EncodingOption = None,
) -> None:
    """Write a saved rota as a page, workbook, calendar or in another format.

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
    common.check_output(output, spec)
    chosen = chosen_format(format, output)
    dates = Dates(common.parse_date(start), weeks, timezone, crew, days_off)
    check_request(rules, chosen, dates)
    review = reviewed(rota, rules, encoding)
    result = saved_result(rules, review)
    for path, own in _targets(output, chosen, dates, review):
        if chosen is Format.TABLE:
            _write_table(rules, rota, review, path)
        else:
            common.deliver(render(result, chosen.value, own), path)
        if path:
            _say("", f"Wrote {path}.")
    if review.violations:
        from shiftlang.model.words import counted

        places = counted(len(review.violations), "place")
        listing = f"`shiftlang check {spec} {rota}` shows them"
        _say("warning: ", f"{rota} is not valid: it breaks the rules in {places}; {listing}.")
        raise typer.Exit(common.ExitStatus.FAILED)


def _targets(
    output: Path | None, format: Format, dates: "Dates", review: "Review"
) -> list[tuple[Path | None, "Dates"]]:
    if not (output and review.report and format is Format.ICS and EACH_CREW in output.name):
        return [(output, dates)]
    return [
        (output.with_name(output.name.replace(EACH_CREW, name)), replace(dates, crew=name))
        for name in ([dates.crew] if dates.crew else review.report.row_names)
    ]


def _write_table(spec: "Spec", rota: Path, review: "Review", output: Path | None) -> None:
    from shiftlang.ui.terminal.report import review_views
    from shiftlang.ui.terminal.text import as_plain_text

    if output is None:
        common.show(*review_views(spec, str(rota), review, common.console().width))
    else:
        views = review_views(spec, str(rota), review, FILE_WIDTH)
        common.deliver(as_plain_text(views, FILE_WIDTH).encode(), output)


def _say(lead: str, text: str) -> None:
    from shiftlang.ui.terminal.text import Paragraph

    common.show(Paragraph(lead, text), errors=True)
