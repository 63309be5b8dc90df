"""`shiftlang import`."""

from pathlib import Path
from typing import Annotated

import typer

from shiftlang.ui.cli import common


def importing(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The benchmark.", readable=False)],
    output: common.OutputOption = None,
    encoding: common.EncodingOption = None,
) -> None:
    """Print a benchmark file as a spec.

    It reads the rotating workforce instances as text or as MiniZinc .dzn, and the shift design
    instances as text.

    Example:
      shiftlang import Example2.txt -o example2.shift
    """
    from shiftlang.formats.instances.detect import import_file

    common.check_output(output, file)
    common.deliver(import_file(file, encoding).encode(), output)
