"""`shiftlang patterns`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from shiftlang.ui.cli import options, streams

if TYPE_CHECKING:
    from shiftlang.ui.patterns.catalog import KnownRotation

_FIGURES = ("hours_per_week", "work_days_in_a_row", "weekends_off")


def patterns(
    name: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME]", help="The rotation to print as a spec.")
    ] = None,
    format: options.ReportFormatOption = options.ReportFormat.TABLE,
    output: options.OutputOption = None,
) -> None:
    """List the well-known rotations, or print one as a spec.

    The spec solves as it stands, and is a start for your own.

    Example:
      shiftlang patterns
      shiftlang patterns dupont -o plant.shift
    """
    from shiftlang.formats.json.write import FORMAT
    from shiftlang.ui.patterns.catalog import known_rotation, known_rotations

    streams.check_output(output)
    chosen = [known_rotation(" ".join(name))] if name else known_rotations()
    if output and name:
        streams.check_new(output, "name another, so that no spec of yours is lost")
    if format is options.ReportFormat.JSON:
        listing = {"format": FORMAT, "patterns": [_json(each) for each in chosen]}
        streams.deliver_json(listing, output)
    elif name:
        streams.deliver(chosen[0].text.encode(), output)
    else:
        from shiftlang.ui.terminal.patterns import patterns_views

        streams.deliver_views(lambda _: patterns_views(chosen), output)
    if output:
        streams.say(f"Wrote {output}.", errors=True)


def _json(known: "KnownRotation") -> dict[str, Any]:
    report = known.report()
    figures = {figure.key: figure for figure in report.figures}
    return {
        "name": known.name,
        "title": known.title,
        "crews": report.crews,
        "cycle_days": report.spec.cycles[0].rotation.days,
        **{key: figures[key].value for key in _FIGURES},
        "weeks": figures["weekends_off"].out_of,
        "spec": known.text,
    }
