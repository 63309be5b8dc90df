"""`shiftlang diff`."""

import time
from typing import Annotated

import typer

from shiftlang.ui.cli import common


def diff(
    old: Annotated[
        str, typer.Argument(metavar="OLD", help="A .shift file, or REVISION:PATH in git.")
    ],
    new: Annotated[str, typer.Argument(metavar="NEW", help="The same, after the change.")],
    format: common.ReportFormatOption = common.ReportFormat.TABLE,
    time_limit: common.TimeLimitOption = common.DEFAULT_SECONDS,
    seed: common.SeedOption = 0,
    threads: common.ThreadsOption = common.DEFAULT_THREADS,
    encoding: common.EncodingOption = None,
) -> None:
    """Say what a change to the rules allows or rules out.

    It decides whether the new rules are the same, tighter, looser or neither, shows a rota that
    only one side allows, and compares the objectives and the best results. It exits with 0 only if
    the meaning is proven to be the same, with 1 on a difference, and with 3 if time runs out first.

    Example:
      shiftlang diff plant.shift proposed.shift
      shiftlang diff HEAD~1:plant.shift plant.shift
    """
    from shiftlang.diagnostics import Diagnostic, InputError
    from shiftlang.diff.compare import compare_specs
    from shiftlang.diff.difference import Meaning
    from shiftlang.diff.revision import load_version
    from shiftlang.engine.budget import Budget

    specs = []
    problems: list[Diagnostic] = []
    for name in (old, new):
        try:
            version = load_version(name, encoding)
            common.show_notes(version.notes)
            specs.append(version.spec)
        except InputError as error:
            problems.extend(error.diagnostics)
    if problems:
        raise InputError(dict.fromkeys(problems))

    with common.watched_search(time_limit) as search:
        deadline = time.monotonic() + time_limit
        budget = Budget(deadline, "auto", seed, threads, (search.stop,), search.progress)
        difference = compare_specs(specs[0], specs[1], budget)
    if format is common.ReportFormat.JSON:
        from shiftlang.formats.json.difference import difference_json
        from shiftlang.formats.json.write import dumps

        common.write(dumps(difference_json(difference)))
    else:
        from shiftlang.ui.terminal.diff import difference_views

        common.show(*difference_views(difference))
    status = {
        Meaning.SAME: common.ExitStatus.OK,
        Meaning.DIFFERENT: common.ExitStatus.FAILED,
        Meaning.UNKNOWN: common.ExitStatus.OUT_OF_TIME,
    }[difference.meaning]
    raise typer.Exit(common.ExitStatus.INTERRUPTED if difference.interrupted else status)
