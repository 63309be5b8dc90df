"""`shiftlang import`."""

from pathlib import Path
from typing import Annotated

import typer

from shiftlang.ui.cli import options, streams


def importing(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The benchmark.", readable=False)],
    output: options.OutputOption = None,
    encoding: options.EncodingOption = None,
) -> None:
    """Print a benchmark file as a spec.

    It reads the rotating workforce instances as text or as MiniZinc .dzn, and the shift design
    instances as text.

    Example:
      shiftlang import Example2.txt -o example2.shift
    """
    from shiftlang.formats.instances.detect import import_file

    streams.check_output(output, file)
    streams.deliver(import_file(file, encoding).encode(), output)
