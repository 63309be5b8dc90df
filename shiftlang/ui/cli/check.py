"""`shiftlang check`."""

from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shiftlang.diagnostics import Diagnostic, InputError, input_error
from shiftlang.ui.cli import options, streams
from shiftlang.ui.cli.status import ExitStatus

if TYPE_CHECKING:
    from shiftlang.formats.plans.read import SavedPlan
    from shiftlang.judge.review import Review
    from shiftlang.language.resolve.gather import Gathered
    from shiftlang.model.spec import Spec

_REPORTS = {".html": "html", ".htm": "html", ".xlsx": "xlsx", ".json": "json", ".txt": "table"}
_AS_DATED = (
    "is no rota of the spec's crews, so its dates are judged as they stand, as with --dated."
)


def check(
    spec: options.SpecArgument,
    rota: Annotated[
        Path | None,
        typer.Argument(
            metavar="[FILE]",
            help="A dated plan as CSV or Excel; or a rota or design, also as .rota or JSON.",
            readable=False,
        ),
    ] = None,
    format: Annotated[
        options.ReportFormat | None,
        typer.Option(case_sensitive=False, help="By default a table, or what -o's suffix says."),
    ] = None,
    output: options.OutputOption = None,
    dated: Annotated[
        bool,
        typer.Option("--dated", help="Judge each person's dates as they stand, with no cycle."),
    ] = False,
    start: options.PlanStartOption = None,
    encoding: options.EncodingOption = None,
) -> None:
    """Check a spec, or judge a plan or a rota by it.

    It marks each broken rule, reports on hours, rest and weekends, and exits with 1 if a hard rule
    is broken. A spec with no `crews` line judges dated plans. Nothing is solved.

    Example:
      shiftlang check plant.shift
      shiftlang check plant.shift current.rota
      shiftlang check ward.shift february.xlsx -o report.html
    """

    from shiftlang.judge.review import Review
    from shiftlang.language.load import gather
    from shiftlang.language.resolve.resolve import resolve

    gathered = gather(spec, encoding)
    rules, first = resolve(gathered), options.parse_date(start)
    streams.check_output(output, spec)
    streams.check_not_input(output, rota)
    chosen = _chosen_format(format, output)
    if rota is None:
        if dated or first or chosen in ("html", "xlsx"):
            hint = f"name it after the spec, as in `shiftlang check {spec} february.xlsx`"
            raise input_error("No plan is given to check.", hint=hint)
        _hand_over_review(rules, None, Review(), chosen, output)
    elif dated or first or rules.crews_missing:
        _hand_over_plan(_read_plan(rota, gathered, rules, first), rota, chosen, output)
    else:
        try:
            review = reviewed(rota, rules, encoding)
        except InputError as refusal:
            from shiftlang.formats.plans.instead import plan_instead

            saved = plan_instead(refusal, rota, encoding, rules, partial(resolve, gathered))
            streams.show_notes([f"{rota} {_AS_DATED}"])
            _hand_over_plan(saved, rota, chosen, output)
        else:
            _hand_over_review(rules, rota, review, chosen, output)


def reviewed(path: Path, spec: "Spec", encoding: str | None) -> "Review":
    """Read a saved answer and judge it. What the reader had to interpret goes to standard error."""
    from shiftlang.formats.read import read_design_alone, read_rota
    from shiftlang.judge.report import report
    from shiftlang.judge.review import Review

    if spec.design and not spec.staffs:
        return Review.of(spec.design, read_design_alone(path, spec.design, encoding=encoding))
    stored = read_rota(path, spec, encoding=encoding)
    streams.show_notes(stored.notes)
    return Review.of(spec.design, stored.plan, report(stored.spec, stored.rota))


def _chosen_format(format: options.ReportFormat | None, output: Path | None) -> str:

    by_suffix = _REPORTS.get(output.suffix.lower()) if output else "table"
    if format and by_suffix in ("html", "xlsx"):
        raise input_error(f"--format {format} cannot go into {output}.", hint="leave --format out")
    if chosen := format or by_suffix:
        return chosen
    hint = "end the name in .html, .xlsx, .json or .txt"
    raise input_error(f"It is not clear in which format to write {output}.", hint=hint)


def _read_plan(path: Path, gathered: "Gathered", spec: "Spec", start: date | None) -> "SavedPlan":

    from shiftlang.formats.plans.grid_dates import Undated
    from shiftlang.formats.plans.read import open_sheets, read_dated_plan
    from shiftlang.language.resolve.resolve import resolve

    if spec.design:
        hint = "declare the designed shifts with `shift` in a spec of their own"
        raise input_error("A shift design cannot judge a dated plan.", hint=hint)
    try:
        if path.suffix.lower() in (".rota", ".json"):
            raise Undated([Diagnostic(f"{path} holds a rota with no dates.")])
        sheets = open_sheets(path, gathered.encoding)
        return read_dated_plan(sheets, str(path), spec, partial(resolve, gathered), start)
    except Undated as undated:
        last = Diagnostic("To judge a rota that repeats, leave out --dated and --start.")
        if missing := spec.crews_missing:
            hint = "to judge a rota that repeats, add one, such as `crews auto`"
            last = Diagnostic(
                f"{missing.message[:-1]}, so it judges dated plans.", missing.span, hint
            )
        raise InputError([*undated.diagnostics, last]) from None


def _hand_over_plan(saved: "SavedPlan", path: Path, format: str, output: Path | None) -> None:
    from shiftlang.judge.dated.report import DatedReport

    report = DatedReport(saved.spec, saved.plan, str(path), saved.notes)
    streams.show_notes(saved.notes)
    if format == "json":
        from shiftlang.formats.plans.write_json import report_json

        streams.deliver_json(report_json(report), output)
    elif format == "html":
        from shiftlang.formats.plans.write_html import page

        streams.deliver(page(report), output)
    elif format == "xlsx":
        from shiftlang.formats.plans.write_xlsx import workbook

        streams.deliver(workbook(report), output)
    else:
        from shiftlang.ui.terminal.dated import dated_views

        streams.deliver_views(partial(dated_views, report), output)
    if output:
        from shiftlang.ui.terminal.text import outcome

        streams.show(outcome(not report.violations, report.outcome, f"The report is in {output}."))
    if report.violations:
        ExitStatus.FAILED.exit()


def _hand_over_review(
    spec: "Spec", path: Path | None, review: "Review", format: str, output: Path | None
) -> None:
    if format == "json":
        from shiftlang.formats.json.review import review_json

        streams.deliver_json(review_json(spec, review), output)
    elif format == "table":
        from shiftlang.ui.terminal.report import review_views, valid_spec_view

        if path:
            streams.deliver_views(partial(review_views, spec, str(path), review), output)
        else:
            streams.deliver_views(lambda _: [valid_spec_view(spec)], output)
    else:
        from shiftlang.formats.saved import saved_result
        from shiftlang.formats.write import Dates, render

        streams.deliver(render(saved_result(spec, review), format, Dates()), output)
    if output and path:
        from shiftlang.ui.terminal.report import verdict_view

        streams.show(verdict_view(str(path), review.violations))
    if review.violations:
        ExitStatus.FAILED.exit()
