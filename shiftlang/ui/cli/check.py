"""`shiftlang check`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shiftlang.ui.cli import options, streams
from shiftlang.ui.cli.status import ExitStatus

if TYPE_CHECKING:
    from shiftlang.judge.review import Review
    from shiftlang.model.spec import Spec


def check(
    spec: options.SpecArgument,
    rota: Annotated[
        Path | None, typer.Argument(metavar="[ROTA]", help=options.ROTA_HELP, readable=False)
    ] = None,
    format: options.ReportFormatOption = options.ReportFormat.TABLE,
    encoding: options.EncodingOption = None,
) -> None:
    """Check a spec, or judge a rota by it.

    With a rota, it marks each broken rule in the grid, reports on hours, rest and weekends, and
    exits with 1 if a hard rule is broken. Nothing is solved.

    Example:
      shiftlang check plant.shift
      shiftlang check plant.shift current.xlsx
    """
    from shiftlang.judge.review import Review
    from shiftlang.language.load import load

    rules = load(spec, encoding=encoding)
    review = reviewed(rota, rules, encoding) if rota else Review()
    if format is options.ReportFormat.JSON:
        from shiftlang.formats.json.review import review_json

        streams.write_json(review_json(rules, review))
    else:
        from shiftlang.ui.terminal.report import review_views, valid_spec_view

        if rota:
            streams.show(*review_views(rules, str(rota), review, streams.console().width))
        else:
            streams.show(valid_spec_view(rules))
    if review.violations:
        ExitStatus.FAILED.exit()


def reviewed(path: Path, spec: "Spec", encoding: str | None) -> "Review":
    """Read a saved answer and judge it. What the reader had to interpret goes to standard error."""
    from shiftlang.formats.read import read_plan, read_rota
    from shiftlang.judge.design import judge_plan
    from shiftlang.judge.report import report
    from shiftlang.judge.review import Review

    if spec.design and not spec.staffs:
        shifts = read_plan(path, spec.design, encoding=encoding)
        return Review(shifts, judge_plan(spec.design, shifts))
    stored = read_rota(path, spec, encoding=encoding)
    streams.show_notes(stored.notes)
    verdict = judge_plan(spec.design, stored.plan) if spec.design and stored.plan else None
    return Review(stored.plan, verdict, report(stored.spec, stored.rota))
