"""`shiftlang check`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shiftlang.ui.cli import common

if TYPE_CHECKING:
    from shiftlang.judge.review import Review
    from shiftlang.model.spec import Spec


def check(
    spec: common.SpecArgument,
    rota: Annotated[
        Path | None,
        typer.Argument(
            metavar="[ROTA]", help="A rota or design as .rota, JSON, CSV or Excel.", readable=False
        ),
    ] = None,
    format: common.ReportFormatOption = common.ReportFormat.TABLE,
    encoding: common.EncodingOption = None,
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
    if format is common.ReportFormat.JSON:
        from shiftlang.formats.json.review import review_json
        from shiftlang.formats.json.write import dumps

        common.write(dumps(review_json(rules, review)))
    else:
        from shiftlang.ui.terminal.report import review_views, valid_spec_view

        if rota:
            common.show(*review_views(rules, str(rota), review, common.console().width))
        else:
            common.show(valid_spec_view(rules))
    if review.violations:
        raise typer.Exit(common.ExitStatus.FAILED)


def reviewed(path: Path, spec: "Spec", encoding: str | None) -> "Review":
    """Read a saved answer and judge it. What the reader had to interpret goes to standard error."""
    from shiftlang.formats.read import read_plan, read_rota
    from shiftlang.judge.design import judge_plan
    from shiftlang.judge.report import report
    from shiftlang.judge.review import Review

    if spec.design and not spec.crews:
        shifts = read_plan(path, spec.design, encoding=encoding)
        return Review(shifts, judge_plan(spec.design, shifts))
    stored = read_rota(path, spec, encoding=encoding)
    common.show_notes(stored.notes)
    verdict = judge_plan(spec.design, stored.plan) if spec.design and stored.plan else None
    return Review(stored.plan, verdict, report(stored.spec, stored.rota))
