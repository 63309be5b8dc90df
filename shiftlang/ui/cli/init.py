"""`shiftlang init`."""

import os
import shlex
from pathlib import Path
from typing import Annotated

import typer

from shiftlang.ui.cli import streams

_DEFAULT = Path("rota.shift")


def init(
    path: Annotated[
        Path, typer.Argument(metavar="[PATH]", help="The new file, or its folder.", readable=False)
    ] = _DEFAULT,
) -> None:
    """Write a commented starter spec.

    It solves as it stands. No file is ever overwritten.

    Example:
      shiftlang init plant.shift
    """
    from shiftlang.files import write_atomically

    if os.path.isdir(path):
        path /= _DEFAULT
    streams.check_new(path, "name another: shiftlang init NEW.shift")
    write_atomically(path, Path(__file__).with_name("starter.shift").read_bytes())
    streams.say(str(path), "Wrote ")
    streams.say(f"shiftlang solve {shlex.quote(str(path))}", "Next: ")
