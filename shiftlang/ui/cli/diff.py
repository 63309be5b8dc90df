"""`shiftlang diff`."""

from typing import Annotated

import typer

from shiftlang.diagnostics import Diagnostic, InputError
from shiftlang.ui.cli import options, streams
from shiftlang.ui.cli.status import ExitStatus


def diff(
    old: Annotated[
        str, typer.Argument(metavar="OLD", help="A .shift file, or REVISION:PATH in git.")
    ],
    new: Annotated[str, typer.Argument(metavar="NEW", help="The same, after the change.")],
    format: options.ReportFormatOption = options.ReportFormat.TABLE,
    time_limit: options.TimeLimitOption = options.DEFAULT_SECONDS,
    seed: options.SeedOption = 0,
    threads: options.ThreadsOption = options.DEFAULT_THREADS,
    encoding: options.EncodingOption = None,
) -> None:
    """Say what a change to the rules allows or rules out.

    It decides whether the new rules are the same, tighter, looser or neither, shows a rota that
    only one side allows, and compares the objectives and the best results. It exits with 0 only if
    the meaning is proven to be the same, with 1 on a difference, and with 3 if time runs out first.

    Example:
      shiftlang diff plant.shift proposed.shift
      shiftlang diff HEAD~1:plant.shift plant.shift
    """
    from shiftlang.diff.compare import compare_specs
    from shiftlang.diff.difference import Meaning
    from shiftlang.diff.revision import load_version
    from shiftlang.ui.cli.search import watched_search

    specs = []
    problems: list[Diagnostic] = []
    for name in (old, new):
        try:
            version = load_version(name, encoding)
            streams.show_notes(version.notes)
            specs.append(version.spec)
        except InputError as error:
            problems.extend(error.diagnostics)
    if problems:
        raise InputError(dict.fromkeys(problems))

    with watched_search(time_limit, seed, threads) as budget:
        difference = compare_specs(specs[0], specs[1], budget)
    if format is options.ReportFormat.JSON:
        from shiftlang.formats.json.difference import difference_json

        streams.deliver_json(difference_json(difference))
    else:
        from shiftlang.ui.terminal.diff import difference_views

        streams.show(*difference_views(difference))
    same, decided = difference.meaning is Meaning.SAME, difference.meaning is not Meaning.UNKNOWN
    ExitStatus.of_search(same, decided).exit(interrupted=difference.interrupted)
