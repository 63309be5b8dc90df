"""`shiftlang fmt`."""

from pathlib import Path
from typing import Annotated

import typer

from shiftlang.diagnostics import Diagnostic, InputError
from shiftlang.ui.cli import options, streams
from shiftlang.ui.cli.status import ExitStatus


def fmt(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="The .shift files.", readable=False)
    ],
    check: Annotated[
        bool, typer.Option("--check", help="Change nothing; exit 1 if a file would change.")
    ] = False,
    encoding: options.EncodingOption = None,
) -> None:
    """Rewrite specs in the one standard layout.

    It keeps every comment and the meaning. A file with errors is reported and left as it is.

    Example:
      shiftlang fmt plant.shift site.shift
    """
    from shiftlang.files import read_bytes, write_atomically
    from shiftlang.language.reformat import reformatted

    problems: list[Diagnostic] = []
    changed = False
    for path in files:
        try:
            old = read_bytes(path)
            new = reformatted(old, str(path), encoding)
            if new != old:
                changed = True
                if not check:
                    write_atomically(path, new)
                streams.say(str(path), "Would format " if check else "Formatted ")
        except InputError as error:
            problems.extend(error.diagnostics)
    if problems:
        raise InputError(dict.fromkeys(problems))
    if check and changed:
        ExitStatus.FAILED.exit()
